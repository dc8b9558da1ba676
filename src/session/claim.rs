//! One caller at a time for each seat.

use std::fs::{File, TryLockError};

use super::{Error, Session, write};
use crate::contract::Role;

const LOCK_FOLDER: &str = ".locks";

/// The right to make a seat's next call. The system releases it when its holder ends, however it ends.
#[derive(Debug)]
pub struct Claim {
    _lock: File,
}

impl Claim {
    /// Returns `None` while another caller holds the seat.
    pub fn try_take(session: &Session, role: Role) -> Result<Option<Self>, Error> {
        let name = format!("{LOCK_FOLDER}/{role}");
        write::subfolder(session.folder(), LOCK_FOLDER)?;
        let lock = write::open_in_place(session.folder(), &name, true)?;
        match lock.try_lock() {
            Ok(()) => Ok(Some(Self { _lock: lock })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(cause)) => Err(Error::writing(&session.folder().join(name))(cause)),
        }
    }
}
