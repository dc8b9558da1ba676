//! The two generations of contract, and all that differs between them.
//!
//! Code elsewhere asks for the difference that it means, and never which generation it has.

use std::fmt;

/// Generation 1 is ARS's Schema 13. Generation 2 is Schema 13.2, whose dimensions belong to roles.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Generation {
    One,
    Two,
}

#[derive(Debug, Clone, Copy)]
pub struct Protocol {
    pub counting: Counting,
    pub card: CardKind,
    /// A block on a mandatory dimension may be fatal, and a plan has a trigger for that.
    pub has_fatal_blocks: bool,
    /// A seat may leave a dimension `not_assessed`.
    pub allows_abstention: bool,
    /// ARS has a program that checks such rounds, so each spelling that it rejects is a format finding.
    pub has_gate: bool,
    /// Under strictness, a plan that leaks is still retried.
    pub retries_leaks: bool,
    /// A synthesis states each dimension's verdict, and adjudicates the critical issues of `da`.
    pub adjudicates: bool,
}

/// The order in which a condition's quantifier and its expression are applied.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counting {
    /// The expression to each seat's scores, and then the quantifier across the seats.
    BySeat,
    /// The quantifier to each dimension's scores, and then the expression across the dimensions.
    ByDimension,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CardKind {
    /// It scores every dimension, echoes its triggers in prose, checks the conditions and gives a decision.
    Deciding,
    /// It scores its seat's own dimensions, quotes its triggers, anchors its weaknesses and decides nothing.
    Quoting,
}

impl Generation {
    pub const fn protocol(self) -> Protocol {
        match self {
            Self::One => Protocol {
                counting: Counting::BySeat,
                card: CardKind::Deciding,
                has_fatal_blocks: false,
                allows_abstention: false,
                has_gate: false,
                retries_leaks: true,
                adjudicates: false,
            },
            Self::Two => Protocol {
                counting: Counting::ByDimension,
                card: CardKind::Quoting,
                has_fatal_blocks: true,
                allows_abstention: true,
                has_gate: true,
                retries_leaks: false,
                adjudicates: true,
            },
        }
    }

    pub fn other(self) -> Self {
        if self == Self::One { Self::Two } else { Self::One }
    }
}

impl fmt::Display for Generation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::One { "generation 1" } else { "generation 2" })
    }
}
