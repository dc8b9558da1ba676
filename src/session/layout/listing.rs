//! The visible names in one folder.

use std::path::Path;
use std::{fs, io};

/// Both lists are sorted. Anything that is not a folder counts as a file, so that a FIFO with a
/// canonical name is reported and not passed over.
#[derive(Debug, Default)]
pub struct Listing {
    pub files: Vec<String>,
    pub folders: Vec<String>,
}

impl Listing {
    pub fn of(folder: &Path) -> io::Result<Self> {
        let mut listing = Self::default();
        for entry in fs::read_dir(folder)?.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_folder =
                entry.file_type().is_ok_and(|kind| kind.is_dir() || (kind.is_symlink() && entry.path().is_dir()));
            if !name.starts_with('.') {
                if is_folder { &mut listing.folders } else { &mut listing.files }.push(name);
            }
        }
        listing.files.sort();
        listing.folders.sort();
        Ok(listing)
    }

    pub fn has(&self, file: &str) -> bool {
        self.files.iter().any(|name| name == file)
    }
}
