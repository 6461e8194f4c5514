//! A worker that starts the `--exec` commands for each configuration.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use gentree_core::{Configuration, InputFile, OptionId, Space};

use super::coverage::{self, Reader};
use super::process::{self, EXCERPT, Ended, Ending};
use super::scratch::Scratch;
use super::sources::Sources;
use super::template::{self, Filling, Folder, Word};
use super::worker::{Ran, Worker};
use crate::args::Recipe;
use crate::failure::Failure;
use crate::halt::Halt;

const USUAL_TIMEOUT: Duration = Duration::from_secs(60);
/// Within the scratch folder, where the fixture is copied.
const WORKING: &str = "work";

pub struct Exec {
    commands: Vec<Vec<Word>>,
    variables: Vec<(String, Word)>,
    placed: Vec<OptionId>,
    needs_scratch: bool,
    fixture: Option<PathBuf>,
    timeout: Duration,
    here: PathBuf,
    scratch: Scratch,
    sources: Sources,
    reader: Box<dyn Reader>,
}

impl Exec {
    pub fn new(recipe: &Recipe, space: &Space) -> Result<Self, Failure> {
        let commands: Vec<Vec<Word>> = recipe
            .exec
            .iter()
            .map(|text| template::command(text, space))
            .collect::<Result<_, _>>()?;
        let variables: Vec<(String, Word)> = recipe
            .env
            .iter()
            .map(|text| template::variable(text, space))
            .collect::<Result<_, _>>()?;
        let words = || commands.iter().flatten().chain(variables.iter().map(|(_, word)| word));
        let placed = Vec::from_iter(words().flat_map(Word::options));
        if let Some(lost) = space
            .options()
            .find(|option| !placed.contains(option))
            .filter(|_| !words().any(Word::has_list))
        {
            let name = space.name(lost);
            return Err(Failure::input(format!(
                "option `{name}` never reaches the program (put {{args}} or {{{name}}} in --exec, or use --env)"
            )));
        }
        if let Some(fixture) = recipe.fixture.as_ref().filter(|fixture| !fixture.is_dir()) {
            return Err(Failure::input(format!(
                "the fixture {} is not a folder",
                fixture.display()
            )));
        }
        let here = std::env::current_dir()
            .map_err(|cause| Failure::cannot("find", Path::new("the current folder"), cause))?;
        let scratch = Scratch::new()?;
        Ok(Self {
            needs_scratch: words().any(|word| word.names(Folder::Scratch)),
            sources: Sources::new(
                recipe,
                vec![scratch.root.join(WORKING), scratch.root.clone(), here.clone()],
            )?,
            reader: coverage::reader(recipe, &scratch)?,
            fixture: recipe.fixture.clone(),
            timeout: recipe.timeout.unwrap_or(USUAL_TIMEOUT),
            commands,
            variables,
            placed,
            here,
            scratch,
        })
    }

    /// With it comes the line that would run it in a shell.
    fn command(&self, words: &[Word], filling: &Filling, folder: &Path) -> (Command, String) {
        let words = Vec::from_iter(words.iter().flat_map(|word| word.fill(filling)));
        let variables = Vec::from_iter(
            self.variables.iter().map(|(name, word)| (name, word.fill(filling).concat())),
        );
        // A program that the fixture does not hold is looked for where the user stands.
        let places = [folder, &self.here].map(|folder| folder.join(&words[0]));
        let found = places
            .into_iter()
            .find(|path| words[0].contains(std::path::is_separator) && path.exists());
        let mut command = Command::new(found.as_deref().unwrap_or(Path::new(&words[0])));
        // It is called by the name that was typed, unless that leads elsewhere from its folder:
        // Python finds its virtual environment by that name.
        #[cfg(unix)]
        if found.is_none_or(|path| path == folder.join(&words[0])) {
            std::os::unix::process::CommandExt::arg0(&mut command, &words[0]);
        }
        command.args(&words[1..]).current_dir(folder).envs(variables.iter().cloned());
        self.reader.prepare(&mut command, filling.folders[Folder::Coverage as usize]);
        let quoted = |word: &String| shlex::try_quote(word).unwrap_or_default().into_owned();
        let settings = variables.iter().map(|(name, value)| format!("{name}={}", quoted(value)));
        (command, Vec::from_iter(settings.chain(words.iter().map(quoted))).join(" "))
    }
}

fn account(line: &str, ended: &Ended, what: &str) -> String {
    let ending = match ended.ending {
        Ending::TimedOut => "timed out".to_owned(),
        Ending::Status(_) => format!("ended with {}", ended.ending.location()),
    };
    format!("`{line}` {ending}{what}{}", ended.excerpt())
}

impl Worker for Exec {
    fn run(
        &mut self,
        space: &Space,
        config: &Configuration,
        halt: Halt,
    ) -> Result<Option<Ran>, Failure> {
        let folder = self
            .fixture
            .as_deref()
            .map_or(Ok(self.here.clone()), |fixture| self.scratch.fresh(WORKING, Some(fixture)))?;
        let scratch =
            if self.needs_scratch { self.scratch.fresh("scratch", None)? } else { PathBuf::new() };
        let data = self.scratch.root.join("coverage");
        let (mut covered, mut last) = (Vec::new(), None);
        for words in &self.commands {
            let filling = Filling {
                space,
                config,
                placed: &self.placed,
                folders: [&data, &scratch, &self.here],
            };
            let (mut command, line) = self.command(words, &filling, &folder);
            let most = if self.reader.reads_stdout() { InputFile::MOST_BYTES } else { EXCERPT };
            let ended = process::run(&mut command, self.timeout, most, halt)
                .map_err(|cause| Failure::Other(format!("cannot start `{line}`: {cause}")))?;
            let Some(ended) = ended else { return Ok(None) };
            let read = self.reader.read(&ended, &data, &self.sources);
            if halt.reason().is_some() && read.is_err() {
                return Ok(None);
            }
            if !self.reader.survives(&ended.ending) {
                return Ok(Some(Ran::unknown(account(&line, &ended, ""))));
            }
            if ended.stdout.len() == InputFile::MOST_BYTES {
                return Err(Failure::Other(account(
                    &line,
                    &ended,
                    &format!(", and printed more than the limit of {} MiB", most >> 20),
                )));
            }
            let read = read.map_err(|cause| {
                Failure::Other(account(&line, &ended, &format!(", but {cause}")))
            })?;
            let Some(names) = read else {
                let what = format!(", and yielded no coverage ({})", self.reader.advice());
                // A script passes on a crash as an exit status, and `_exit` writes no counters.
                return match ended.ending.is_success() {
                    true => Err(Failure::Other(account(&line, &ended, &what))),
                    false => Ok(Some(Ran::unknown(account(&line, &ended, &what)))),
                };
            };
            covered.extend(names);
            last = Some((line, ended));
        }
        let remark = last.and_then(|(line, ended)| {
            let what = match (covered.is_empty(), self.sources.is_narrowed()) {
                (true, true) => ", and covered nothing that --include and --exclude let through",
                (true, false) => ", and covered nothing",
                (false, _) if ended.ending.is_success() => return None,
                (false, _) => "",
            };
            Some(account(&line, &ended, what))
        });
        Ok(Some(Ran { covered: Some(covered), remark }))
    }
}
