//! Reading one file, within limits and without ever blocking.

use std::fs::{File, OpenOptions};
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use crate::text::{DecodeError, Source};

/// The most that a file may hold, in MiB.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limit(u64);

impl Limit {
    /// A plan, a card or a contract.
    pub const DOCUMENT: Self = Self(4);
    /// A paper, or a whole round in one file.
    pub const LARGE: Self = Self(32);
    /// A PDF or a Word file, which is mostly images.
    pub const PACKED: Self = Self(256);
    /// The XML that holds a Word file's text.
    pub const MARKUP: Self = Self(64);
    pub const LOG: Self = Self(256);

    pub const fn bytes(self) -> u64 {
        self.0 << 20
    }

    pub fn check(self, length: usize) -> Result<(), ReadError> {
        if length as u64 > self.bytes() { Err(ReadError::TooLarge(self.0)) } else { Ok(()) }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("it does not exist")]
    Missing,
    #[error("it is {0}, not a regular file")]
    NotRegular(&'static str),
    #[error("it is over the limit of {0} MiB")]
    TooLarge(u64),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error(transparent)]
    Io(io::Error),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::NotFound { Self::Missing } else { Self::Io(error) }
    }
}

/// Reads and decodes the file at `path`, which findings will call `name`.
pub fn source(path: &Path, name: &str, limit: Limit) -> Result<Arc<Source>, ReadError> {
    Ok(Source::decode(name, bytes(path, limit)?)?)
}

pub fn bytes(path: &Path, limit: Limit) -> Result<Vec<u8>, ReadError> {
    let file = open(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Err(ReadError::NotRegular(if metadata.is_dir() { "a folder" } else { "a FIFO or a device" }));
    }
    let length = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
    limit.check(length)?;
    stream(file, length, limit)
}

/// Reads to the end of `reader`, unless that is beyond the limit.
pub fn stream(reader: impl Read, expected: usize, limit: Limit) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::with_capacity(expected + 1);
    reader.take(limit.bytes() + 1).read_to_end(&mut bytes)?;
    limit.check(bytes.len())?;
    Ok(bytes)
}

/// Opening a FIFO waits for a writer, unless it is told not to.
fn open(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, rustix::fs::OFlags::NONBLOCK.bits().cast_signed());
    options.read(true).open(path)
}
