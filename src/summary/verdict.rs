//! The one line that says where a round stands, and what must be said along with it.

use super::possible::{self, PossibleText};
use super::{CaveatText, caveat, step};
use crate::contract::{Contract, Decision, Keyword};
use crate::round::{Outcome, Round, SeatState, State, Tag, Tally};
use crate::text::words::listed;
use crate::text::{Level, printable};

/// How a thing should feel, for whatever shows it to turn into a colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Good,
    Caution,
    Bad,
    Pending,
}

impl Tone {
    pub fn of_decision(decision: Decision) -> Self {
        match decision {
            Decision::Accept => Self::Good,
            Decision::MinorRevision | Decision::MajorRevision => Self::Caution,
            Decision::RejectOrMajorRevision | Decision::Reject => Self::Bad,
        }
    }

    pub fn of_level(level: Level) -> Self {
        match level {
            Level::Violation => Self::Bad,
            Level::Format => Self::Caution,
            Level::Note => Self::Pending,
        }
    }

    pub fn of_seat(state: SeatState) -> Self {
        match state {
            SeatState::Usable => Self::Good,
            SeatState::Unusable => Self::Bad,
            SeatState::RetryPhase1 | SeatState::RestartPhase1 => Self::Caution,
            SeatState::AwaitingPhase1 | SeatState::AwaitingPhase2 => Self::Pending,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Verdict {
    /// The decision, or the state when there is none.
    pub label: &'static str,
    pub tone: Tone,
    /// It reads on from the label: "accept" + "by default, no condition fired".
    pub reason: String,
    /// What the scores give, when there is no decision.
    pub possible: Option<PossibleText>,
    pub caveats: Vec<CaveatText>,
}

impl Verdict {
    pub fn of(round: &Round) -> Self {
        let (label, tone, reason) = match (round.contract().zip(round.outcome()), round.state) {
            (Some((contract, outcome)), _) => {
                return Self { caveats: caveat::all(round), ..Self::of_outcome(contract, outcome, &round.tallies) };
            }
            (None, State::Aborted) => ("aborted", Tone::Bad, abort_reason(round)),
            (None, State::InProgress) => ("in progress", Tone::Pending, step::whose_turn(round)),
            (None, _) => {
                ("invalid", Tone::Bad, round.invalid_because().map(|fault| fault.message.clone()).unwrap_or_default())
            }
        };
        Self { label, tone, reason: printable(&reason), possible: possible::of(round), caveats: caveat::all(round) }
    }

    pub fn of_outcome(contract: &Contract, outcome: &Outcome, tallies: &[Tally]) -> Self {
        let (tone, reason) = match outcome.deciding {
            Some(at) => (
                Tone::of_decision(outcome.decision),
                format!("by {}, met by {}", contract.conditions[at].id, tallies[at]),
            ),
            None => (Tone::Caution, "by default, no condition fired".to_owned()),
        };
        Self { label: outcome.decision.word(), tone, reason, possible: None, caveats: Vec::new() }
    }
}

fn abort_reason(round: &Round) -> String {
    if round.lacks_all_plans() {
        return "the plans were not kept, so the commitments cannot be checked".to_owned();
    }
    let lost = round.seats.iter().filter(|seat| seat.state == SeatState::Unusable).map(step::why_lost);
    let unassessed = round.tags.iter().filter_map(|tag| match tag {
        Tag::Unassessed(id) => Some(format!("no seat scored {id}")),
        _ => None,
    });
    listed(lost.chain(unassessed))
}
