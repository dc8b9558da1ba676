//! Numbered ids such as `D1` and `F0`.

use std::fmt;

use serde::Deserialize;

/// A letter and a number with no leading zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(try_from = "String")]
pub struct Id<const LETTER: char>(pub u16);

pub type DimensionId = Id<'D'>;
pub type ConditionId = Id<'F'>;

impl<const LETTER: char> Id<LETTER> {
    /// Reads an id from the start of `text` and returns what follows it.
    pub fn strip(text: &str) -> Option<(Self, &str)> {
        let number = text.strip_prefix(LETTER)?;
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &number[..number.len() - rest.len()];
        if (digits.len() > 1 && digits.starts_with('0')) || rest.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        Some((Self(digits.parse().ok()?), rest))
    }

    pub fn parse(text: &str) -> Option<Self> {
        Self::strip(text).and_then(|(id, rest)| rest.is_empty().then_some(id))
    }

    /// Every id that stands as a word in `text`.
    pub fn mentions(text: &str) -> impl Iterator<Item = Self> {
        text.match_indices(LETTER)
            .filter(|(at, _)| !text[..*at].ends_with(|c: char| c.is_ascii_alphanumeric()))
            .filter_map(|(at, _)| Some(Self::strip(&text[at..])?.0))
    }
}

impl<const LETTER: char> TryFrom<String> for Id<LETTER> {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text).ok_or_else(|| format!("{text:?} is not an id like {LETTER}1"))
    }
}

impl<const LETTER: char> fmt::Display for Id<LETTER> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{LETTER}{}", self.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_stand_as_whole_words() {
        let found: Vec<_> = DimensionId::mentions("D1, (D12) D01 3D2 D4x D5的").map(|id| id.0).collect();
        assert_eq!(found, [1, 12, 5]);
    }
}
