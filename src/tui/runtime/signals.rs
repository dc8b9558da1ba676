//! Signals, turned into messages.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::EventSender;

pub struct Signals {
    /// Another program has the terminal, so Ctrl-C is its own and Ctrl-Z stops us both at once.
    is_yielded: Arc<AtomicBool>,
}

impl Signals {
    #[cfg(unix)]
    pub(super) fn listen(outbox: EventSender) -> io::Result<Self> {
        use signal_hook::consts::{SIGINT, SIGTSTP};

        use super::Message;

        let is_yielded = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register_conditional_default(SIGTSTP, Arc::clone(&is_yielded))?;
        let mut signals = signal_hook::iterator::Signals::new(crate::dispatch::STOP_SIGNALS.iter().chain(&[SIGTSTP]))?;
        let yielded = Arc::clone(&is_yielded);
        std::thread::spawn(move || {
            for signal in &mut signals {
                let message = match signal {
                    SIGINT | SIGTSTP if yielded.load(Ordering::Relaxed) => continue,
                    SIGTSTP => Message::Suspend,
                    _ => Message::Stop(128 + signal as u8),
                };
                _ = outbox.0.send(message);
            }
        });
        Ok(Self { is_yielded })
    }

    #[cfg(not(unix))]
    pub(super) fn listen(_: EventSender) -> io::Result<Self> {
        Ok(Self { is_yielded: Arc::default() })
    }

    pub fn yielded<T>(&self, task: impl FnOnce() -> T) -> T {
        self.is_yielded.store(true, Ordering::Relaxed);
        let result = task();
        self.is_yielded.store(false, Ordering::Relaxed);
        result
    }
}

/// Stops until the shell continues us. The whole group stops, as for Ctrl-Z in any other program,
/// so that a wrapper which started us does not keep the terminal.
pub fn stop() {
    #[cfg(unix)]
    {
        _ = rustix::process::kill_current_process_group(rustix::process::Signal::STOP);
    }
}
