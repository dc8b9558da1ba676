//! One call to the user's agent command, as a child process.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use super::Prompt;
use crate::read::Limit;
use crate::round::AttemptId;

const SYSTEM_WORD: &str = "{system}";
const SCRIPT_EXTENSIONS: [&str; 8] = ["sh", "bash", "py", "js", "mjs", "ts", "rb", "pl"];
/// How much of the end of an agent's stderr is kept.
const STDERR_BYTES: usize = 4096;
/// How often a call looks up from its pipes.
const TICK: Duration = Duration::from_millis(10);
/// How long output may still arrive after the agent has ended.
const LINGER: Duration = Duration::from_millis(500);

/// A command that reads a prompt on stdin and answers on stdout.
#[derive(Debug, Clone)]
pub struct Agent {
    program: String,
    arguments: Vec<String>,
}

/// A request to stop, shared by all who may make it and all who must heed it.
#[derive(Debug, Clone, Default)]
pub struct Cancel(pub Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What came back, whether or not it is an answer.
#[derive(Debug, Default)]
pub struct Reply {
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub failure: Option<Failure>,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("cannot run {program}: {cause}")]
    Start { program: String, cause: io::Error },
    #[error("the agent ended with {0}")]
    Exit(ExitStatus),
    #[error("the agent had not finished after {} s", .0.as_secs())]
    Timeout(Duration),
    #[error("the agent wrote more than the 4 MiB that an answer may have")]
    Endless,
    #[error("the call was cancelled")]
    Cancelled,
}

enum Output {
    Stdout(Vec<u8>),
    Stderr(Vec<u8>),
}

impl FromStr for Agent {
    type Err = String;

    fn from_str(command: &str) -> Result<Self, String> {
        let words = shlex::split(command).ok_or("the agent command has an unclosed quote")?;
        let (program, arguments) = words.split_first().ok_or("the agent command is empty")?;
        // The agent runs in another directory, where a relative program or script would be lost.
        let anchored = |word: &String, is_path: bool| {
            let absolute = is_path.then(|| std::path::absolute(word).ok()).flatten().filter(|path| path.is_file());
            absolute.and_then(|path| path.into_os_string().into_string().ok()).unwrap_or_else(|| word.clone())
        };
        let is_script = |word: &str| {
            Path::new(word).extension().is_some_and(|found| SCRIPT_EXTENSIONS.iter().any(|known| found == *known))
        };
        Ok(Self {
            program: anchored(program, program.contains(std::path::is_separator)),
            arguments: arguments.iter().map(|word| anchored(word, is_script(word) || word.starts_with("./"))).collect(),
        })
    }
}

impl Agent {
    /// Makes the call. `received` is told the size of the answer as it grows.
    pub fn call(
        &self,
        prompt: &Prompt,
        id: AttemptId,
        timeout: Duration,
        cancel: &Cancel,
        received: &dyn Fn(usize),
    ) -> Reply {
        let mut reply = Reply::default();
        let outcome = tempfile::Builder::new().prefix("paneldesk-").tempdir().and_then(|scratch| {
            let mut child = self.spawn(prompt, id, scratch.path())?;
            let outcome = collect(&mut child, &mut reply, timeout, cancel, received);
            end(&mut child);
            outcome
        });
        reply.failure = outcome.unwrap_or_else(|cause| Some(Failure::Start { program: self.program.clone(), cause }));
        reply
    }

    fn spawn(&self, prompt: &Prompt, id: AttemptId, scratch: &Path) -> io::Result<Child> {
        let (folder, system_file) = (scratch.join("empty"), scratch.join("system.md"));
        std::fs::create_dir(&folder)?;
        let takes_file = self.arguments.iter().any(|word| word.contains(SYSTEM_WORD));
        if takes_file {
            std::fs::write(&system_file, &prompt.system)?;
        }
        let mut command = Command::new(&self.program);
        command
            .args(self.arguments.iter().map(|word| word.replace(SYSTEM_WORD, &system_file.to_string_lossy())))
            .current_dir(&folder)
            .env("PWD", &folder)
            .env_remove("OLDPWD")
            .env("PANELDESK_ROLE", id.role.to_string())
            .env("PANELDESK_PHASE", id.phase.number().to_string())
            .env("PANELDESK_ATTEMPT", id.number.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        let input = if takes_file { prompt.user.clone() } else { prompt.whole() };
        if let Some(mut stdin) = child.stdin.take() {
            // An agent need not read its prompt, so a closed pipe is no error.
            std::thread::spawn(move || _ = stdin.write_all(input.as_bytes()));
        }
        Ok(child)
    }
}

fn collect(
    child: &mut Child,
    reply: &mut Reply,
    timeout: Duration,
    cancel: &Cancel,
    received: &dyn Fn(usize),
) -> io::Result<Option<Failure>> {
    let (sender, outputs) = mpsc::sync_channel(16);
    forward(child.stdout.take(), sender.clone(), Output::Stdout);
    forward(child.stderr.take(), sender, Output::Stderr);
    let started = Instant::now();
    let mut ended: Option<(ExitStatus, Instant)> = None;
    loop {
        let next = outputs.recv_timeout(TICK);
        let is_drained = matches!(next, Err(RecvTimeoutError::Disconnected));
        match next {
            Ok(Output::Stdout(bytes)) => {
                reply.stdout.extend(bytes);
                received(reply.stdout.len());
            }
            Ok(Output::Stderr(bytes)) => {
                reply.stderr.extend(bytes);
                reply.stderr.drain(..reply.stderr.len().saturating_sub(STDERR_BYTES));
            }
            Err(_) => {}
        }
        if ended.is_none()
            && let Some(status) = child.try_wait()?
        {
            ended = Some((status, Instant::now()));
            // What it left behind would hold the pipes open.
            end(child);
        }
        match ended {
            _ if Limit::DOCUMENT.check(reply.stdout.len()).is_err() => return Ok(Some(Failure::Endless)),
            Some((status, at)) if is_drained || at.elapsed() > LINGER => {
                return Ok((!status.success()).then_some(Failure::Exit(status)));
            }
            None if cancel.is_cancelled() => return Ok(Some(Failure::Cancelled)),
            None if started.elapsed() > timeout => return Ok(Some(Failure::Timeout(timeout))),
            None if is_drained => std::thread::sleep(TICK / 5),
            _ => {}
        }
    }
}

fn forward(pipe: Option<impl Read + Send + 'static>, sender: SyncSender<Output>, output: fn(Vec<u8>) -> Output) {
    let Some(mut pipe) = pipe else { return };
    std::thread::spawn(move || {
        let mut buffer = vec![0; 64 * 1024];
        loop {
            match pipe.read(&mut buffer) {
                Ok(length @ 1..) if sender.send(output(buffer[..length].to_vec())).is_ok() => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
    });
}

/// Ends the agent and all that it started. Any of them may be gone already.
fn end(child: &mut Child) {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    _ = child.kill();
    _ = child.wait();
}
