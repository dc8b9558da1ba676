//! What a run says of each seat as it goes.

use std::fmt;
use std::time::Duration;

use crate::round::AttemptId;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Progress {
    /// Another run is making this seat's call.
    Waiting,
    Calling {
        id: AttemptId,
    },
    /// `tail` is the end of what has come. Nothing has while a model only reasons.
    Receiving {
        id: AttemptId,
        bytes: usize,
        tail: String,
    },
    /// The call failed, and is made again after `wait`.
    BackingOff {
        id: AttemptId,
        cause: String,
        wait: Duration,
    },
    /// `fault` is the rule that failed the answer, with its message.
    Stored {
        id: AttemptId,
        fault: Option<String>,
    },
    /// No attempt was used up, and the seat stops for this run.
    Failed {
        id: AttemptId,
        cause: String,
    },
}

impl Progress {
    pub fn is_under_way(&self) -> bool {
        !matches!(self, Self::Stored { .. } | Self::Failed { .. })
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Waiting => f.write_str("waiting for another run"),
            Self::Calling { id } => write!(f, "asking for {id}"),
            Self::Receiving { id, bytes: 0, .. } => write!(f, "thinking about {id}"),
            Self::Receiving { id, bytes, .. } => write!(f, "{:.1} KB of {id}", *bytes as f64 / 1000.0),
            Self::BackingOff { id, cause, wait } => write!(f, "again in {} s for {id}: {cause}", wait.as_secs()),
            Self::Stored { id, fault: None } => write!(f, "{id} passed"),
            Self::Stored { id, fault: Some(fault) } => write!(f, "{id} failed {fault}"),
            Self::Failed { id, cause } => write!(f, "no answer for {id}: {cause}"),
        }
    }
}
