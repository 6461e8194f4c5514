//! A long-lived process that is asked for coverage, one line of JSON at a time.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use gentree_core::{Configuration, InputFile, Space};
use serde_json::Value;

use super::process::{self, Waited};
use super::sources::Sources;
use super::worker::{Ran, Worker};
use crate::args::Recipe;
use crate::failure::{Failure, tell};
use crate::halt::Halt;
use crate::threads::background;

/// How long the first answer may take before the user is told the usual cause.
const PATIENCE: Duration = Duration::from_secs(10);
/// How long it has to end by itself once its input is closed.
const GRACE: Duration = Duration::from_secs(2);

pub struct Harness {
    command: String,
    timeout: Option<Duration>,
    sources: Sources,
    /// It is started when it is first needed, and again after a time-out.
    conversation: Option<Conversation>,
}

struct Conversation {
    child: Child,
    /// The pipes belong to a thread, so that waiting for an answer can be given up.
    questions: Option<Sender<String>>,
    answers: Receiver<Vec<u8>>,
    asked: usize,
}

impl Harness {
    pub fn new(command: &str, recipe: &Recipe) -> Result<Self, Failure> {
        Ok(Self {
            command: command.to_owned(),
            timeout: recipe.timeout,
            sources: Sources::new(recipe, Vec::new())?,
            conversation: None,
        })
    }
}

impl Worker for Harness {
    fn run(
        &mut self,
        space: &Space,
        config: &Configuration,
        halt: Halt,
    ) -> Result<Option<Ran>, Failure> {
        let Self { command, timeout, sources, conversation } = self;
        let started = conversation.take().map_or_else(|| Conversation::start(command), Ok);
        let mut talk = started.map_err(|cause| {
            Failure::Other(format!("cannot start the harness `{command}`: {cause}"))
        })?;
        let fields = Vec::from_iter(
            space
                .spell(config)
                .map(|(name, value)| format!("{}:{}", Value::from(name), Value::from(value))),
        );
        let question = format!("{{{}}}", fields.join(","));
        let waited = talk.ask(&question, *timeout, halt);
        let line = talk.asked;
        let about =
            |what: &str| format!("the harness `{command}` {what} to line {line}: {question}");
        let answer = match waited {
            Waited::Got(answer) => answer,
            Waited::Closed => {
                return Err(Failure::Other(about(&format!("{} and gave no answer", talk.end()))));
            }
            Waited::TimedOut | Waited::Halted => {
                process::end_group(talk.child.id(), false);
                return Ok(matches!(waited, Waited::TimedOut)
                    .then(|| Ran::unknown(about("gave no answer in time"))));
            }
        };
        *conversation = Some(talk);
        let mut covered: Option<Vec<String>> = serde_json::from_slice(&answer).map_err(|_| {
            let start = String::from_utf8_lossy(&answer[..answer.len().min(200)]);
            Failure::Other(about(&format!(
                "answered `{}`, which is not a JSON array of strings,",
                start.trim_end()
            )))
        })?;
        covered.iter_mut().for_each(|names| names.retain(|name| sources.admits_location(name)));
        Ok(Some(Ran { covered, ..Ran::default() }))
    }

    fn finish(&mut self) -> Result<(), Failure> {
        let Some(mut talk) = self.conversation.take() else { return Ok(()) };
        talk.end();
        let rest = talk.answers.recv_timeout(GRACE).unwrap_or_default();
        match serde_json::from_slice::<Vec<String>>(&rest) {
            Ok(_) => Err(Failure::Other(format!(
                "the harness `{}` answered more than the {} lines that it was asked",
                self.command, talk.asked
            ))),
            Err(_) => Ok(()),
        }
    }
}

impl Conversation {
    fn start(command: &str) -> io::Result<Self> {
        let mut child =
            process::start(process::shell(command).stdin(Stdio::piped()).stdout(Stdio::piped()))?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let ((questions, to_ask), (answered, answers)) = (channel(), channel());
        background(move || {
            pipes.and_then(|(stdin, stdout)| converse(stdin, stdout, &to_ask, &answered))
        })?;
        Ok(Self { child, questions: Some(questions), answers, asked: 0 })
    }

    fn ask(&mut self, question: &str, timeout: Option<Duration>, halt: Halt) -> Waited<Vec<u8>> {
        self.asked += 1;
        // If the thread has ended, the wait below says so.
        let _ = self.questions.as_ref().map(|questions| questions.send(format!("{question}\n")));
        if self.asked == 1 && timeout.is_none() {
            match process::wait(&self.answers, Some(PATIENCE), halt) {
                Waited::TimedOut => tell(
                    "warning: the harness has not answered yet; it must flush its output after each line",
                ),
                waited => return waited,
            }
        }
        process::wait(&self.answers, timeout, halt)
    }

    /// Closes its input, waits a little, and says how it ended.
    fn end(&mut self) -> String {
        self.questions = None;
        let started = Instant::now();
        let mut ended = None;
        while ended.is_none() && started.elapsed() < GRACE {
            std::thread::sleep(Duration::from_millis(1));
            ended = self.child.try_wait().ok().flatten();
        }
        // What it started goes too.
        process::end_group(self.child.id(), false);
        let _ = self.child.wait();
        ended.map_or("closed its output".to_owned(), |status| format!("ended ({status})"))
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        if self.questions.is_some() {
            self.end();
        }
    }
}

fn converse(
    mut stdin: ChildStdin,
    stdout: ChildStdout,
    questions: &Receiver<String>,
    answers: &Sender<Vec<u8>>,
) -> Option<()> {
    let mut stdout = BufReader::new(stdout);
    let mut pass_on_line = || {
        let mut answer = Vec::new();
        let mut limited = stdout.by_ref().take(InputFile::MOST_BYTES as u64);
        limited.read_until(b'\n', &mut answer).ok().filter(|&length| length > 0)?;
        answers.send(answer).ok()
    };
    for question in questions {
        // A harness that has ended may still have written something worth showing.
        let _ = stdin.write_all(question.as_bytes());
        pass_on_line()?;
    }
    drop(stdin);
    // One that is left over shows that the answers were out of step with the questions.
    pass_on_line()
}
