//! The contracts in `contracts/`, compiled in.

use std::sync::Arc;

use super::{Keyword, Validation, validate};
use crate::text::Source;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stock {
    Full,
    MethodologyFocus,
    FullV2,
    MethodologyFocusV2,
}

impl Keyword for Stock {
    const ALL: &'static [Self] = &[Self::Full, Self::MethodologyFocus, Self::FullV2, Self::MethodologyFocusV2];

    fn word(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::MethodologyFocus => "methodology-focus",
            Self::FullV2 => "full-v2",
            Self::MethodologyFocusV2 => "methodology-focus-v2",
        }
    }
}

impl Stock {
    pub fn source(self) -> Arc<Source> {
        let text = match self {
            Self::Full => include_str!("../../contracts/full.json"),
            Self::MethodologyFocus => include_str!("../../contracts/methodology-focus.json"),
            Self::FullV2 => include_str!("../../contracts/full-v2.json"),
            Self::MethodologyFocusV2 => include_str!("../../contracts/methodology-focus-v2.json"),
        };
        Source::new(format!("stock contract {}", self.word()), text)
    }

    /// What it is for, in a line.
    pub fn about(self) -> &'static str {
        match self {
            Self::Full => {
                "Five seats each score five dimensions. With only one warn on a mandatory dimension, it accepts by default."
            }
            Self::MethodologyFocus => "Two seats, for a quick look at methods and clarity alone.",
            Self::FullV2 => "Five seats each score their own dimensions, with evidence. Any warn asks for a revision.",
            Self::MethodologyFocusV2 => "Two seats on methods and clarity, each on its own dimension, with evidence.",
        }
    }

    pub fn validation(self) -> Validation {
        validate(&self.source(), None)
    }

    #[cfg(test)]
    pub fn contract(self) -> Arc<super::Contract> {
        self.validation().contract.unwrap()
    }
}
