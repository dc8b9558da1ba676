//! Reading a PDF where it can do no harm. A crafted file can make any reader panic, spin or take all
//! the memory, so the command has a copy of itself do the reading, and ends that if it stalls.
//!
//! The worker gets the file on stdin. It writes a line end after each page, and then its result as JSON.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::convert::Extract;
use crate::read::{self, Limit};

/// The hidden command that [`serve`] answers to.
pub const COMMAND: &str = "read-pdf";
/// How long a reader may take: this much, and a little for each page that it has finished.
const PATIENCE: Duration = Duration::from_secs(if cfg!(debug_assertions) { 10 } else { 4 });
const PER_PAGE: Duration = Duration::from_millis(if cfg!(debug_assertions) { 500 } else { 50 });
const MOST_MEMORY: u64 = 1 << 30;

static IS_AVAILABLE: AtomicBool = AtomicBool::new(false);

type Outcome = Result<Extract, String>;

enum Message {
    Page,
    Done(Outcome),
}

/// Says that this program answers to [`COMMAND`]. One that only uses the library does not, and has a
/// thread do the reading, which bounds its time but not its memory.
pub fn enable() {
    IS_AVAILABLE.store(true, Ordering::Relaxed);
}

/// The latest result is kept, as the workbench reads its round again at every change.
pub(in crate::convert) fn read(bytes: Vec<u8>) -> Outcome {
    static LATEST: Mutex<Option<(Arc<[u8]>, Outcome)>> = Mutex::new(None);
    let latest = || LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, outcome)) = latest().as_ref().filter(|(known, _)| **known == *bytes) {
        return outcome.clone();
    }
    let bytes: Arc<[u8]> = bytes.into();
    let outcome = match IS_AVAILABLE.load(Ordering::Relaxed) {
        true => {
            in_process(Arc::clone(&bytes)).unwrap_or_else(|cause| Err(format!("its reader cannot be started: {cause}")))
        }
        false => in_thread(bytes.to_vec()),
    };
    *latest() = Some((bytes, outcome.clone()));
    outcome
}

fn in_thread(bytes: Vec<u8>) -> Outcome {
    let (sender, messages) = mpsc::channel();
    std::thread::spawn(move || sender.send(Message::Done(super::read(bytes, &|| _ = sender.send(Message::Page)))));
    wait(&messages)
}

fn in_process(bytes: Arc<[u8]>) -> io::Result<Outcome> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut child = command.arg(COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let (sender, messages) = mpsc::channel();
    if let Some((mut stdin, stdout)) = child.stdin.take().zip(child.stdout.take()) {
        std::thread::spawn(move || {
            // A worker that has died shows as an outcome that cannot be read.
            _ = stdin.write_all(&bytes);
            drop(stdin);
            for line in io::BufRead::lines(io::BufReader::new(stdout.take(Limit::PACKED.bytes()))).map_while(Result::ok)
            {
                _ = sender.send(serde_json::from_str(&line).map_or(Message::Page, Message::Done));
            }
        });
    }
    let outcome = wait(&messages);
    _ = child.kill();
    child.wait()?;
    Ok(outcome)
}

fn wait(messages: &Receiver<Message>) -> Outcome {
    const ADVICE: &str = "print it to a new PDF, or use its source";
    let mut deadline = Instant::now() + PATIENCE;
    loop {
        match messages.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(Message::Page) => deadline = (deadline + PER_PAGE).min(Instant::now() + PATIENCE),
            Ok(Message::Done(outcome)) => return outcome,
            Err(RecvTimeoutError::Timeout) => return Err(format!("the PDF reader did not finish in time; {ADVICE}")),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(format!("the PDF reader failed or ran out of memory; {ADVICE}"));
            }
        }
    }
}

pub fn serve() -> io::Result<()> {
    limit_resources();
    let bytes = read::stream(io::stdin(), 0, Limit::PACKED).map_err(io::Error::other)?;
    let outcome = super::read(bytes, &|| _ = writeln!(io::stdout()));
    writeln!(io::stdout(), "{}", serde_json::to_string(&outcome)?)
}

/// The limit on processor time ends a worker whose parent has been killed.
fn limit_resources() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        for (resource, most) in [(Resource::Data, MOST_MEMORY), (Resource::Cpu, 300), (Resource::Core, 0)] {
            let limit = getrlimit(resource);
            _ = setrlimit(resource, Rlimit { current: Some(limit.current.map_or(most, |now| now.min(most))), ..limit });
        }
    }
}
