//! The audit tags, spelled as ARS spells them.

use std::fmt;

use crate::contract::{DimensionId, Role};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Tag {
    Violation {
        role: Role,
        contract: String,
        failure: String,
    },
    PanelShrunk {
        usable: usize,
        panel_size: usize,
    },
    Unassessed(DimensionId),
    /// The whole tag of an expression that cannot be evaluated.
    Expression(String),
    SynthesisMismatch {
        recomputed: String,
        stated: String,
    },
    CriticalVsAccept(usize),
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Violation { role, contract, failure } => {
                write!(f, "[PROTOCOL-VIOLATION: reviewer={role}, contract={contract}, {failure}]")
            }
            Self::PanelShrunk { usable, panel_size } => {
                write!(f, "[PANEL-SHRUNK: usable={usable}, panel_size={panel_size}]")
            }
            Self::Unassessed(id) => write!(f, "[DIMENSION-UNASSESSED: {id}]"),
            Self::Expression(tag) => f.write_str(tag),
            Self::SynthesisMismatch { recomputed, stated } => {
                write!(f, "[PANEL-SYNTHESIS-MISMATCH: recomputed={recomputed}, stated={stated}]")
            }
            Self::CriticalVsAccept(count) => write!(f, "[DA-CRITICAL-VS-ACCEPT: {count} validated/unresolved]"),
        }
    }
}
