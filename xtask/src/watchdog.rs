//! Runs tests under a time limit, which Rust's test harness lacks.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use xshell::{Cmd, Shell, cmd};

/// How Rust and Node start a line about a test. Other output may be that of a test that hangs.
const PROGRESS: [&str; 3] = ["test ", "✔", "✖"];

/// Shows each line of output, and gives it to `read`. If no test is heard of for `limit`, it ends
/// the command and all that the command started.
pub fn run(shell: &Shell, tests: Cmd, limit: Duration, mut read: impl FnMut(&str)) -> Result<()> {
    let name = tests.to_string();
    eprintln!("$ {name}");
    let (output, writer) = std::io::pipe()?;
    let mut child = Command::from(tests)
        // Colours would hide how a line starts.
        .env_remove("FORCE_COLOR")
        .stdin(Stdio::null())
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .spawn()?;
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(output).split(b'\n').map_while(Result::ok).try_for_each(|l| sender.send(l))
    });

    let mut heard = Instant::now();
    while let Some(left) = limit.checked_sub(heard.elapsed()) {
        match lines.recv_timeout(left) {
            Ok(line) => {
                let line = String::from_utf8_lossy(&line);
                println!("{line}");
                read(&line);
                if PROGRESS.iter().any(|start| line.trim_start().starts_with(start)) {
                    heard = Instant::now();
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                ensure!(child.wait()?.success(), "`{name}` failed");
                return Ok(());
            }
        }
    }
    end_family(shell, child.id()).or_else(|_| child.kill())?;
    child.wait()?;
    bail!("`{name}` was stopped: a test has not finished in {limit:?}")
}

/// Ends a process and its descendants. A process group of their own would keep Ctrl-C from them,
/// and miss those that make their own.
fn end_family(shell: &Shell, id: u32) -> xshell::Result<()> {
    let id = id.to_string();
    if cfg!(windows) {
        return cmd!(shell, "taskkill /t /f /pid {id}").run();
    }
    let table = cmd!(shell, "ps -A -o pid= -o ppid=").read()?;
    let rows = Vec::from_iter(table.lines().filter_map(|row| row.trim().split_once(' ')));
    let (mut family, mut done) = (vec![id.as_str()], 0);
    while let Some(&parent) = family.get(done) {
        family.extend(rows.iter().filter(|row| row.1.trim() == parent).map(|row| row.0));
        done += 1;
    }
    // Some may have ended by now.
    cmd!(shell, "kill -KILL {family...}").ignore_stderr().run()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn watch(script: &str, seconds: u64) -> Result<()> {
        let shell = Shell::new()?;
        run(&shell, cmd!(shell, "sh -c {script}"), Duration::from_secs(seconds), |_| ())
    }

    #[test]
    fn the_limit_is_for_each_test_and_a_failure_is_passed_on() {
        watch("for n in 1 2 3 4 5 6 7 8; do echo test $n; sleep 0.5; done", 3).unwrap();
        assert!(watch("exit 1", 60).unwrap_err().to_string().ends_with("failed"));
    }

    #[test]
    fn a_test_that_hangs_is_ended_with_its_children_however_much_it_says() {
        let shell = Shell::new().unwrap();
        let folder = shell.create_temp_dir().unwrap();
        let file = folder.path().join("beats");
        let beat = format!("echo . >> '{}'", file.display());
        let script = format!(
            "(for n in $(seq 300); do {beat}; sleep 0.1; done) & while echo busy; do sleep 0.5; done"
        );
        assert!(watch(&script, 2).unwrap_err().to_string().contains("has not finished"));
        let [first, second] = [(); 2].map(|()| {
            std::thread::sleep(Duration::from_millis(500));
            shell.read_file(&file).unwrap()
        });
        assert_eq!(first, second);
    }
}
