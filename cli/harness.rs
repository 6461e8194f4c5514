//! A long-lived process that is asked for coverage, one line of JSON at a time.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use gentree_core::{Configuration, Locations, Outcome, Space};
use serde_json::Value;

use crate::failure::Failure;

const LONGEST_ANSWER: u64 = 256 << 20;
/// How long the first answer may take before the user is told the usual cause.
const PATIENCE: Duration = Duration::from_secs(10);
/// How long it has to end by itself once its input is closed.
const GRACE: Duration = Duration::from_secs(2);

pub struct Harness {
    command: String,
    child: Child,
    /// The pipes belong to a thread, so that waiting for an answer can end at a deadline.
    questions: Option<Sender<String>>,
    answers: Receiver<Vec<u8>>,
    asked: usize,
    pub locations: Locations,
}

impl Harness {
    pub fn start(command: &str) -> Result<Self, Failure> {
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let spawned = Command::new(shell)
            .args([flag, command])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let mut child = spawned.map_err(|cause| {
            Failure::Other(format!("cannot start the harness `{command}`: {cause}"))
        })?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let ((questions, to_ask), (answered, answers)) = (channel(), channel());
        std::thread::spawn(move || {
            pipes.and_then(|(stdin, stdout)| converse(stdin, stdout, &to_ask, &answered))
        });
        Ok(Self {
            command: command.to_owned(),
            child,
            questions: Some(questions),
            answers,
            asked: 0,
            locations: Locations::default(),
        })
    }

    /// What `config` covers, or `None` if the deadline comes first.
    pub fn run(
        &mut self,
        space: &Space,
        config: &Configuration,
        deadline: Option<Instant>,
    ) -> Result<Option<Outcome>, Failure> {
        let fields: Vec<String> = space
            .spell(config)
            .map(|(name, value)| format!("{}:{}", Value::from(name), Value::from(value)))
            .collect();
        let question = format!("{{{}}}", fields.join(","));
        self.asked += 1;
        // If the thread has ended, the wait below says so.
        let _ = self.questions.as_ref().map(|questions| questions.send(format!("{question}\n")));
        let answer = match self.wait(deadline) {
            Ok(answer) => answer,
            Err(RecvTimeoutError::Timeout) => return Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                let ending = self.end();
                return Err(self.fault(&format!("{ending} and gave no answer"), &question));
            }
        };
        match serde_json::from_slice::<Option<Vec<String>>>(&answer) {
            Ok(None) => Ok(Some(Outcome::UNKNOWN)),
            Ok(Some(names)) => Ok(Some(self.locations.outcome(names)?)),
            Err(_) => {
                let start = String::from_utf8_lossy(&answer[..answer.len().min(200)]);
                Err(self.fault(
                    &format!(
                        "answered `{}`, which is not a JSON array of strings,",
                        start.trim_end()
                    ),
                    &question,
                ))
            }
        }
    }

    fn wait(&self, deadline: Option<Instant>) -> Result<Vec<u8>, RecvTimeoutError> {
        let left = || {
            deadline.map_or(Duration::MAX, |deadline| {
                deadline.saturating_duration_since(Instant::now())
            })
        };
        if self.asked == 1 && left() > PATIENCE {
            match self.answers.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => {
                    let _ = writeln!(
                        std::io::stderr(),
                        "warning: the harness has not answered yet; it must flush its output after each line"
                    );
                }
                answer => return answer,
            }
        }
        self.answers.recv_timeout(left())
    }

    fn fault(&self, what: &str, question: &str) -> Failure {
        Failure::Other(format!(
            "the harness `{}` {what} to line {}: {question}",
            self.command, self.asked
        ))
    }

    /// Closes its input, waits a little, and says how it ended.
    fn end(&mut self) -> String {
        self.questions = None;
        let started = Instant::now();
        while started.elapsed() < GRACE {
            match self.child.try_wait() {
                Ok(Some(status)) => return format!("ended ({status})"),
                _ => std::thread::sleep(Duration::from_millis(1)),
            }
        }
        let _ = self.child.kill().and_then(|()| self.child.wait());
        "closed its output".to_owned()
    }
}

impl Drop for Harness {
    fn drop(&mut self) {
        self.end();
    }
}

fn converse(
    mut stdin: ChildStdin,
    stdout: ChildStdout,
    questions: &Receiver<String>,
    answers: &Sender<Vec<u8>>,
) -> Option<()> {
    let mut stdout = BufReader::new(stdout);
    loop {
        // A harness that has ended may still have written something worth showing.
        let _ = stdin.write_all(questions.recv().ok()?.as_bytes());
        let mut answer = Vec::new();
        stdout
            .by_ref()
            .take(LONGEST_ANSWER)
            .read_until(b'\n', &mut answer)
            .ok()
            .filter(|&length| length > 0)?;
        answers.send(answer).ok()?;
    }
}
