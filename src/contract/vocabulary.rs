//! The closed sets of words in a contract.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Counting;

/// A value with one canonical spelling.
pub trait Keyword: Copy + PartialEq + 'static {
    const ALL: &'static [Self];

    fn word(self) -> &'static str;

    fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.word() == word)
    }
}

/// A seat's judgement of one dimension, best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Score {
    Pass,
    Warn,
    Block,
    /// A block that no revision can repair: `score: block` with `block_class: fatal`.
    Fatal,
}

impl Score {
    /// The word on the `score:` line.
    pub fn on_card(self) -> &'static str {
        self.min(Self::Block).word()
    }
}

impl Keyword for Score {
    const ALL: &'static [Self] = &[Self::Pass, Self::Warn, Self::Block, Self::Fatal];

    fn word(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Warn => "warn",
            Self::Block => "block",
            Self::Fatal => "fatal",
        }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Priority {
    Mandatory,
    High,
    Normal,
}

impl Keyword for Priority {
    const ALL: &'static [Self] = &[Self::Mandatory, Self::High, Self::Normal];

    fn word(self) -> &'static str {
        match self {
            Self::Mandatory => "mandatory",
            Self::High => "high",
            Self::Normal => "normal",
        }
    }
}

impl fmt::Display for Priority {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

/// How many seats must agree.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Quantifier {
    Any,
    Majority,
    All,
}

impl Quantifier {
    /// How many of `voters` it takes. A majority of one is that seat on a dimension that only it scores,
    /// and is out of reach on a panel of one.
    pub fn threshold(self, voters: usize, counting: Counting) -> usize {
        match self {
            Self::Any => 1,
            Self::Majority if voters == 1 && counting == Counting::BySeat => 2,
            Self::Majority => voters / 2 + 1,
            Self::All => voters.max(1),
        }
    }
}

impl fmt::Display for Quantifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Any => "any",
            Self::Majority => "majority",
            Self::All => "all",
        })
    }
}

/// An editorial decision.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Decision {
    /// Accept the paper.
    Accept,
    /// Ask for a minor revision.
    MinorRevision,
    /// Ask for a major revision.
    MajorRevision,
    /// Reject or ask for a major revision, at the editor's choice. Generation 1 only.
    RejectOrMajorRevision,
    /// Reject the paper.
    Reject,
}

impl Decision {
    /// Whether `stated` is this decision, or one of the two that it leaves to the editor.
    pub(crate) fn allows(self, stated: Self) -> bool {
        self == stated || (self == Self::RejectOrMajorRevision && matches!(stated, Self::Reject | Self::MajorRevision))
    }
}

impl Keyword for Decision {
    const ALL: &'static [Self] =
        &[Self::Accept, Self::MinorRevision, Self::MajorRevision, Self::RejectOrMajorRevision, Self::Reject];

    fn word(self) -> &'static str {
        match self {
            Self::Accept => "accept",
            Self::MinorRevision => "minor_revision",
            Self::MajorRevision => "major_revision",
            Self::RejectOrMajorRevision => "reject_or_major_revision",
            Self::Reject => "reject",
        }
    }
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_majority_is_more_than_half() {
        let needs = |voters, generation| Quantifier::Majority.threshold(voters, generation);
        assert_eq!([5, 4, 3, 2, 1].map(|voters| needs(voters, Counting::BySeat)), [3, 3, 2, 2, 2]);
        assert_eq!(needs(1, Counting::ByDimension), 1);
    }
}
