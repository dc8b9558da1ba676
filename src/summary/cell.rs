//! What one cell of the matrix shows.

use super::Tone;
use crate::contract::{Keyword, Score};
use crate::review::ScoreValue;
use crate::round::{Cell, Round};

/// Each kind of cell has its own spelling, so none depends on colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellView {
    Ineligible,
    /// No card yet, or no score that could be read.
    Unknown,
    Abstained,
    Scored {
        score: Score,
        dissent: bool,
    },
}

impl CellView {
    pub fn of(round: &Round, cell: Cell) -> Self {
        let found = round
            .contract()
            .and_then(|contract| contract.dimensions.get(cell.dimension))
            .zip(round.seats.get(cell.seat));
        let Some((dimension, seat)) = found else { return Self::Unknown };
        match seat.card().and_then(|card| Some((card.entry(dimension.id)?.value, card.dissents_on(dimension.id)))) {
            _ if !dimension.is_open_to(seat.role) => Self::Ineligible,
            Some((ScoreValue::Scored(score), dissent)) => Self::Scored { score, dissent },
            Some((ScoreValue::NotAssessed, _)) => Self::Abstained,
            None => Self::Unknown,
        }
    }

    /// At most six columns. A star marks a dissent.
    pub fn label(self) -> String {
        match self {
            Self::Ineligible => "·".to_owned(),
            Self::Unknown => "?".to_owned(),
            Self::Abstained => "abst.".to_owned(),
            Self::Scored { score, dissent } => {
                format!(
                    "{}{}",
                    if score == Score::Fatal { "FATAL" } else { score.word() },
                    if dissent { "*" } else { "" }
                )
            }
        }
    }

    pub fn tone(self) -> Option<Tone> {
        match self {
            Self::Ineligible | Self::Unknown => None,
            Self::Abstained => Some(Tone::Pending),
            Self::Scored { score: Score::Pass, .. } => Some(Tone::Good),
            Self::Scored { score: Score::Warn, .. } => Some(Tone::Caution),
            Self::Scored { .. } => Some(Tone::Bad),
        }
    }
}
