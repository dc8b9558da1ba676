//! One call to the user's agent command, as a child process.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, ExitStatus, Stdio};
use std::str::FromStr;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use super::CommandLine;
use super::call::{Call, Failure, Reply, TICK};
use super::routes::KEY_VARIABLE;
use crate::read::Limit;
use crate::text::fold::one_line;

const SYSTEM_WORD: &str = "{system}";
const SCRIPT_EXTENSIONS: [&str; 8] = ["sh", "bash", "py", "js", "mjs", "ts", "rb", "pl"];
/// How much of the end of an agent's stderr is kept.
const STDERR_BYTES: usize = 4096;
/// How much of the end of each stream is shown when an agent fails.
const LAST_WORDS: usize = 300;
/// How long output may still arrive after the agent has ended.
const LINGER: Duration = Duration::from_millis(500);

/// A command that reads a prompt on stdin and answers on stdout.
#[derive(Debug, Clone)]
pub struct Agent(pub CommandLine);

enum Output {
    Stdout(Vec<u8>),
    Stderr(Vec<u8>),
}

impl FromStr for Agent {
    type Err = String;

    fn from_str(command: &str) -> Result<Self, String> {
        let CommandLine { program, arguments } =
            CommandLine::parse(command).map_err(|fault| format!("the agent command {fault}"))?;
        // The agent runs in another directory, where a relative program or script would be lost.
        let anchored = |word: &String, is_path: bool| {
            let absolute = is_path.then(|| std::path::absolute(word).ok()).flatten().filter(|path| path.is_file());
            absolute.and_then(|path| path.into_os_string().into_string().ok()).unwrap_or_else(|| word.clone())
        };
        let is_script = |word: &str| {
            Path::new(word).extension().is_some_and(|found| SCRIPT_EXTENSIONS.iter().any(|known| found == *known))
        };
        Ok(Self(CommandLine {
            program: anchored(&program, program.contains(std::path::is_separator)),
            arguments: arguments.iter().map(|word| anchored(word, is_script(word) || word.starts_with("./"))).collect(),
        }))
    }
}

impl Agent {
    pub fn call(&self, call: &Call<'_>) -> Reply {
        let mut reply = Reply::default();
        reply.author.agent = Some(self.0.name());
        let outcome = tempfile::Builder::new().prefix("paneldesk-").tempdir().and_then(|scratch| {
            let mut child = self.spawn(call, scratch.path())?;
            let outcome = collect(&mut child, &mut reply, call);
            end(&mut child);
            outcome
        });
        reply.failure =
            outcome.unwrap_or_else(|cause| Some(Failure::lasting(format!("cannot run {}: {cause}", self.0.program))));
        reply
    }

    fn spawn(&self, &Call { id, prompt, .. }: &Call<'_>, scratch: &Path) -> io::Result<Child> {
        let (folder, system_file) = (scratch.join("empty"), scratch.join("system.md"));
        std::fs::create_dir(&folder)?;
        let takes_file = self.0.arguments.iter().any(|word| word.contains(SYSTEM_WORD));
        if takes_file {
            std::fs::write(&system_file, &prompt.system)?;
        }
        let mut command = self.0.command();
        command
            .args(self.0.arguments.iter().map(|word| word.replace(SYSTEM_WORD, &system_file.to_string_lossy())))
            .current_dir(&folder)
            .env("PWD", &folder)
            .env_remove("OLDPWD")
            .env_remove(KEY_VARIABLE)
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

fn collect(child: &mut Child, reply: &mut Reply, call: &Call<'_>) -> io::Result<Option<Failure>> {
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
                reply.answer.extend(bytes);
                (call.received)(&reply.answer);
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
            _ if Limit::DOCUMENT.check(reply.answer.len()).is_err() => return Ok(Some(Failure::endless())),
            Some((status, at)) if is_drained || at.elapsed() > LINGER => {
                let cause = || format!("the agent ended with {status}{}", last_words("stdout", &reply.answer));
                return Ok((!status.success()).then(|| Failure::lasting(cause())));
            }
            None if let Some(failure) = call.interruption(started) => return Ok(Some(failure)),
            None if is_drained => std::thread::sleep(TICK / 5),
            _ => {}
        }
    }
}

/// The end of a stream, to follow a cause. Some agents print their errors on stdout.
pub fn last_words(stream: &str, bytes: &[u8]) -> String {
    let bytes = bytes.trim_ascii();
    let start = bytes.len().saturating_sub(LAST_WORDS);
    let text = one_line(&String::from_utf8_lossy(&bytes[start..]));
    let ellipsis = if start > 0 { "…" } else { "" };
    if text.is_empty() { text } else { format!(" ({stream}: {ellipsis}{text})") }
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
