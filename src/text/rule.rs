//! What a finding is a finding of.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How much a finding matters, worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Level {
    /// The commitment is broken, or a value is missing or ambiguous. The attempt fails.
    Violation,
    /// The meaning is plain but the spelling is not canonical. The attempt fails only when strict.
    Format,
    /// Worth a person's look. It has no effect.
    Note,
}

impl Level {
    pub(crate) const ALL: [Self; 3] = [Self::Violation, Self::Format, Self::Note];

    pub(crate) fn fails(self, strict: bool) -> bool {
        self == Self::Violation || (strict && self == Self::Format)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Violation => "violation",
            Self::Format => "format",
            Self::Note => "note",
        })
    }
}

/// A named problem and its explanation. Each one is declared beside the check that reports it.
#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub level: Level,
    /// Why it matters. The first sentence says what the problem is.
    pub why: &'static str,
    pub wrong: &'static str,
    pub right: &'static str,
    /// What to do about it.
    pub advice: &'static str,
    /// The tags under which ARS reports the same problem.
    pub ars_tags: &'static [&'static str],
}

impl Rule {
    /// The problem in one sentence.
    pub fn summary(&self) -> &'static str {
        self.why.find(". ").map_or(self.why, |stop| &self.why[..=stop])
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
