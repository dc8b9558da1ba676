//! One call, whoever answers it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Prompt;
use crate::round::AttemptId;
use crate::session::audit::Author;

/// How often a call that is waiting looks whether it has been cancelled.
pub const TICK: Duration = Duration::from_millis(10);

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

    /// Sleeps, and returns whether the time passed with no request to stop.
    pub fn sleep(&self, time: Duration) -> bool {
        let started = Instant::now();
        while !self.is_cancelled() && started.elapsed() < time {
            std::thread::sleep(TICK);
        }
        !self.is_cancelled()
    }
}

pub struct Call<'a> {
    pub id: AttemptId,
    pub prompt: &'a Prompt,
    pub timeout: Duration,
    pub cancel: &'a Cancel,
    /// Is shown the answer as it grows. It is empty while a model only reasons.
    pub received: &'a dyn Fn(&[u8]),
}

/// What came back, whether or not it is an answer.
#[derive(Debug, Default)]
pub struct Reply {
    pub answer: Vec<u8>,
    /// The end of what an agent wrote to stderr.
    pub stderr: Vec<u8>,
    pub author: Author,
    pub failure: Option<Failure>,
}

/// A transport failure. It uses up no attempt.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure {
    /// What happened, and what to do.
    pub cause: String,
    pub retry: Retry,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Retry {
    /// The same call would fail again.
    No,
    BackOff,
    /// The server has said when.
    After(Duration),
}

impl Failure {
    pub fn lasting(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), retry: Retry::No }
    }

    pub fn passing(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), retry: Retry::BackOff }
    }

    pub fn cancelled() -> Self {
        Self::lasting("the call was cancelled")
    }

    pub fn endless() -> Self {
        Self::lasting("the answer ran to more than the 4 MiB that one may have")
    }
}

impl Call<'_> {
    /// Why a call that began at `started` must end now, if it must.
    pub fn interruption(&self, started: Instant) -> Option<Failure> {
        if self.cancel.is_cancelled() {
            return Some(Failure::cancelled());
        }
        let is_late = started.elapsed() > self.timeout;
        is_late.then(|| {
            Failure::lasting(format!("the call had not finished after {} s; raise --timeout", self.timeout.as_secs()))
        })
    }
}
