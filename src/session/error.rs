//! Why a session could not be changed.

use std::io;
use std::path::{Path, PathBuf};

use crate::contract::Role;
use crate::round::Round;
use crate::text::words::listed;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: crate::read::ReadError },
    #[error("cannot write {}: {cause}{}", path.display(), next_step(cause))]
    Write { path: PathBuf, cause: io::Error },
    /// The file is no longer what the caller read.
    #[error("{0} has changed on disk since it was opened")]
    Conflict(String),
    /// The protocol or the state of the folder forbids the step.
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub fn no_seat(role: Role, round: &Round) -> Self {
        let seats = listed(round.seats.iter().map(|seat| seat.role));
        Self::Refused(format!("{role} has no seat on this panel, which is {seats}"))
    }
    pub(super) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        |cause| Self::Write { path: path.to_owned(), cause }
    }
}

fn next_step(cause: &io::Error) -> &'static str {
    match cause.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "; free some space and try again",
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => "; make it writable, or work on a copy",
        _ => "",
    }
}
