//! The one line that says where a round stands, and what must be said along with it.

use super::ground::Ground;
use super::possible::{self, PossibleText};
use super::{CaveatText, caveat, step};
use crate::contract::{ConditionId, Contract, Counting, Decision, Keyword};
use crate::round::{Matrix, Outcome, Round, Seat, SeatState, State, Tag};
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
    /// The condition that decided.
    pub deciding: Option<ConditionId>,
    /// The decision that a person has signed.
    pub signed: Option<Decision>,
    /// What the scores give, when there is no decision.
    pub possible: Option<PossibleText>,
    pub caveats: Vec<CaveatText>,
}

impl Verdict {
    pub fn of(round: &Round) -> Self {
        let (label, tone, reason) = match (round.contract().zip(round.outcome()), round.state) {
            (Some((contract, outcome)), _) => {
                let signed = round.signed.as_ref().map(|signature| signature.decision);
                return Self {
                    caveats: caveat::all(round),
                    signed,
                    ..Self::of_outcome(contract, &round.matrix, outcome)
                };
            }
            (None, State::Aborted) => ("aborted", Tone::Bad, abort_reason(round)),
            (None, State::InProgress) => ("in progress", Tone::Pending, step::whose_turn(round)),
            (None, _) => {
                ("invalid", Tone::Bad, round.invalid_because().map(|fault| fault.message.clone()).unwrap_or_default())
            }
        };
        let (possible, caveats) = (possible::of(round), caveat::all(round));
        Self { label, tone, reason: printable(&reason), deciding: None, signed: None, possible, caveats }
    }

    pub fn of_outcome(contract: &Contract, matrix: &Matrix, outcome: &Outcome) -> Self {
        let condition = outcome.deciding.map(|at| &contract.conditions[at]);
        let reason = match (condition, Ground::of(contract, matrix, outcome)) {
            (Some(_), Some(ground)) if contract.protocol().counting == Counting::ByDimension => ground.brief(),
            (Some(_), Some(ground)) => {
                format!("{} of {} seats: {}", ground.seats, contract.seats.len(), ground.brief())
            }
            (Some(condition), None) => printable(&condition.expression.text),
            (None, _) => "by default, no condition fired".to_owned(),
        };
        Self {
            label: outcome.decision.word(),
            tone: if condition.is_some() { Tone::of_decision(outcome.decision) } else { Tone::Caution },
            reason,
            deciding: condition.map(|condition| condition.id),
            signed: None,
            possible: None,
            caveats: Vec::new(),
        }
    }

    /// The reason, after the id of the condition that decided.
    pub fn cited_reason(&self) -> String {
        self.deciding.map_or_else(|| self.reason.clone(), |id| format!("by {id}, {}", self.reason))
    }

    /// One line that cannot pass for a plainer result than it is.
    pub fn brief(&self) -> String {
        let by_default = (self.reason.starts_with("by default")).then_some("by default");
        let remarks = listed(by_default.into_iter().chain(self.caveats.iter().map(|caveat| caveat.brief)));
        if remarks.is_empty() { self.label.to_owned() } else { format!("{} ({remarks})", self.label) }
    }
}

fn abort_reason(round: &Round) -> String {
    if round.lacks_all_plans() {
        return "the plans were not kept, so the commitments cannot be checked".to_owned();
    }
    let lost = round.seats.iter().filter(|seat| seat.state == SeatState::Unusable).map(Seat::why_lost);
    let unassessed = round.tags.iter().filter_map(|tag| match tag {
        Tag::Unassessed(id) => Some(format!("no seat scored {id}")),
        _ => None,
    });
    listed(lost.chain(unassessed))
}
