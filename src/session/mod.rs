//! The session folder: finding and reading its files, writing to it safely, its audit log, and
//! watching it change.

mod acts;
pub mod audit;
mod carry;
mod claim;
mod create;
pub mod discover;
mod error;
pub mod fix;
mod layout;
mod load;
mod loader;
mod manuscript;
mod sign;
mod submit;
pub mod watch;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use acts::Act;
pub use carry::NextRound;
pub use claim::Claim;
pub use create::{NewRound, Template};
pub use error::Error;
pub use layout::{LETTER_TITLE, Layout, RECORD_TITLE};
pub use load::Snapshot;
pub use loader::{Purpose, UsedFile};
pub use manuscript::{Manuscript, stored_name};
pub use sign::Signing;

use crate::text::{Rule, Source};

pub const CONTRACT_FILE: &str = "contract.json";
pub const METADATA_FILE: &str = "metadata.json";
pub const AUDIT_FILE: &str = "audit.jsonl";
pub const HISTORY_FOLDER: &str = "history";

/// Every rule about the folder and its files.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [crate::paper::hidden::RULES, layout::RULES, loader::RULES, load::RULES, audit::RULES]
        .into_iter()
        .flatten()
        .copied()
}

/// How to read and judge a round.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Let format findings fail an attempt, as ARS's own gate does.
    pub strict: bool,
    /// A contract to use in place of the folder's.
    pub contract: Option<PathBuf>,
    /// A paper to use in place of the folder's: text, LaTeX, Word or PDF.
    pub paper: Option<PathBuf>,
    /// A folder in which a LaTeX paper may have inputs, beside its own.
    pub paper_root: Option<PathBuf>,
    /// A synthesis or decision letter to use in place of the folder's.
    pub synthesis: Option<PathBuf>,
}

impl Options {
    fn file_for(&self, purpose: Purpose) -> Option<&PathBuf> {
        match purpose {
            Purpose::Contract => self.contract.as_ref(),
            Purpose::Paper => self.paper.as_ref(),
            Purpose::Synthesis => self.synthesis.as_ref(),
            _ => None,
        }
    }

    pub(crate) fn choose(&mut self, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Contract => self.contract = Some(path),
            Purpose::Paper => self.paper = Some(path),
            Purpose::Synthesis => self.synthesis = Some(path),
            _ => {}
        }
    }

    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.contract, &self.paper, &self.synthesis].into_iter().flatten()
    }
}

/// Where a round is kept: a folder, or one file that holds it all.
#[derive(Debug, Clone)]
pub struct Session {
    pub path: PathBuf,
    pub options: Options,
    /// Unsaved text that is read in place of the file of its name.
    pub draft: Option<Arc<Source>>,
}

impl Session {
    pub fn new(path: impl Into<PathBuf>, options: Options) -> Self {
        Self { path: path.into(), options, draft: None }
    }

    /// Whether the path names one file, even one that cannot be read.
    fn is_file(&self) -> bool {
        self.path.metadata().is_ok_and(|found| !found.is_dir())
    }

    /// The folder that the round's file names are relative to.
    pub fn folder(&self) -> &Path {
        match self.path.parent().filter(|_| self.is_file()) {
            Some(parent) if parent.as_os_str().is_empty() => Path::new("."),
            Some(parent) => parent,
            None => &self.path,
        }
    }

    /// The path of a file that a finding names.
    pub fn path_of(&self, name: &str) -> PathBuf {
        let given = self.options.files().find(|path| self.name_of(path) == name);
        given.cloned().unwrap_or_else(|| self.folder().join(name))
    }

    /// The name of a file given by a flag: relative to the round if it is inside, else as given.
    fn name_of(&self, path: &Path) -> String {
        path.strip_prefix(self.folder()).unwrap_or(path).to_string_lossy().into_owned()
    }

    /// The paths whose changes can change the round.
    pub fn watched(&self) -> Vec<PathBuf> {
        let given = self.options.files().filter(|path| path.exists());
        std::iter::once(self.folder().to_owned()).chain(given.cloned()).collect()
    }

    /// What people call the round: its folder's name, or its file's.
    pub fn title(&self) -> String {
        let absolute = std::path::absolute(&self.path).unwrap_or_else(|_| self.path.clone());
        absolute.file_name().unwrap_or(absolute.as_os_str()).to_string_lossy().into_owned()
    }
}
