//! The inputs of a round while its files are being read, and the note of which file is what.

use std::fmt;
use std::sync::Arc;

use super::{AUDIT_FILE, CONTRACT_FILE, METADATA_FILE, Session};
use crate::read::{self, Limit, ReadError};
use crate::round::{AttemptId, Inputs};
use crate::text::{Finding, Level, Place, Rule, Source, Span};

pub static RULES: &[&Rule] = &[&UNREADABLE_FILE, &DAMAGED_FILE];

static UNREADABLE_FILE: Rule = Rule {
    name: "unreadable-file",
    level: Level::Violation,
    why: "A file of the round cannot be read as text. It may be missing, binary, a FIFO or a device, or over the \
          limit: 4 MiB for a plan, card or contract, and 32 MiB for a paper or a whole round in one file.",
    wrong: "eic.phase2.a1.md that is really a PDF",
    right: "the answer saved as text",
    advice: "Fix what the finding names. The workbench recovers at the next save.",
    ars_tags: &["IO-ERROR"],
};

pub static DAMAGED_FILE: Rule = Rule {
    name: "damaged-file",
    level: Level::Note,
    why: "Part of a file could not be read, and the rest was. It may be half written, or mix two encodings.",
    wrong: "{ \"title\": \"Soil and se",
    right: "{ \"title\": \"Soil and seed\" }",
    advice: "Fix the line named, and save the file as UTF-8.",
    ars_tags: &[],
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Contract,
    Metadata,
    Paper,
    Attempt(AttemptId),
    Synthesis,
    Log,
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Contract => f.pad("contract"),
            Self::Metadata => f.pad("metadata"),
            Self::Paper => f.pad("paper"),
            Self::Attempt(id) => f.pad(&format!("{} {} a{}", id.role, id.phase.noun(), id.number)),
            Self::Synthesis => f.pad("synthesis"),
            Self::Log => f.pad("audit log"),
        }
    }
}

/// A file, or a part of one, and what it was taken for.
#[derive(Debug, Clone)]
pub struct UsedFile {
    pub place: Place,
    pub purpose: Purpose,
}

impl UsedFile {
    pub fn has_canonical_name(&self) -> bool {
        let name = self.place.file();
        match self.purpose {
            Purpose::Contract => name == CONTRACT_FILE,
            Purpose::Metadata => name == METADATA_FILE,
            Purpose::Paper => name.starts_with("paper."),
            Purpose::Attempt(_) => AttemptId::from_file_name(name).is_some(),
            Purpose::Synthesis => name.starts_with("synthesis."),
            Purpose::Log => name == AUDIT_FILE,
        }
    }
}

/// The files that could each be the contract, the paper or the synthesis.
#[derive(Debug, Clone)]
pub struct Candidates {
    pub purpose: Purpose,
    pub files: Vec<String>,
    /// Neither their names nor the person has settled which it is.
    pub is_open: bool,
}

pub(super) struct Loader<'a> {
    pub session: &'a Session,
    pub inputs: Inputs,
    pub files: Vec<UsedFile>,
    pub choices: Vec<Candidates>,
}

impl<'a> Loader<'a> {
    pub fn new(session: &'a Session) -> Self {
        Self { session, inputs: Inputs::default(), files: Vec::new(), choices: Vec::new() }
    }

    pub fn flag(&mut self, rule: &'static Rule, name: &str, message: impl Into<String>) {
        self.inputs.findings.push(Finding::new(rule, Place::named(name), message));
    }

    /// Reads a file that the round may do without.
    pub fn try_read(&self, name: &str, limit: Limit) -> Result<Arc<Source>, ReadError> {
        match self.session.draft.as_ref().filter(|draft| draft.name == name) {
            Some(draft) => Ok(Arc::clone(draft)),
            None => read::source(&self.session.path_of(name), name, limit),
        }
    }

    /// Reads a file that the round needs.
    pub fn read(&mut self, name: &str, limit: Limit) -> Option<Arc<Source>> {
        self.try_read(name, limit).map_err(|cause| self.unreadable(name, &cause)).ok()
    }

    pub fn unreadable(&mut self, name: &str, cause: &dyn fmt::Display) {
        self.flag(&UNREADABLE_FILE, name, format!("cannot read {name}: {cause}"));
    }

    /// Notes what a file was taken for.
    pub fn take(&mut self, source: &Arc<Source>, span: Span, purpose: Purpose) {
        let is_new = self.files.last().is_none_or(|last| last.place.file() != source.name);
        if let Some(at) = is_new.then(|| source.first_damage()).flatten() {
            let message = format!("some bytes here are not valid {}", source.encoding.name());
            self.inputs.findings.push(Finding::new(&DAMAGED_FILE, Place::new(source, Span::at(at)), message));
        }
        self.files.push(UsedFile { place: Place::new(source, span), purpose });
    }

    pub fn has_taken(&self, name: &str) -> bool {
        self.files.iter().any(|taken| taken.place.file() == name)
    }

    /// The name of the file that the person has given for `purpose`.
    pub fn given(&self, purpose: Purpose) -> Option<String> {
        self.session.options.file_for(purpose).map(|path| self.session.name_of(path))
    }

    /// Lets the person choose among `files`.
    pub fn offer(&mut self, purpose: Purpose, files: Vec<String>, is_settled: bool) {
        let is_open = !is_settled && self.given(purpose).is_none();
        self.choices.push(Candidates { purpose, files, is_open });
    }
}
