//! The one line that says where a round stands, and what must be said along with it.

use super::step;
use crate::contract::{Contract, Decision, Keyword};
use crate::round::{Outcome, Round, SeatState, State, Tag, Tally};
use crate::text::words::{counted, listed};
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
    pub caveats: Vec<Caveat>,
}

/// Something without which the decision must not be shown.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Caveat {
    /// Two or three words, for a list.
    pub brief: &'static str,
    pub full: String,
    /// The round's first findings are what causes it.
    pub has_findings: bool,
    pub tone: Tone,
}

impl Verdict {
    pub fn of(round: &Round) -> Self {
        let (label, tone, reason) = match (round.contract().zip(round.outcome()), round.state) {
            (Some((contract, outcome)), _) => {
                return Self { caveats: caveats(round), ..Self::of_outcome(contract, outcome, &round.tallies) };
            }
            (None, State::Aborted) => ("aborted", Tone::Bad, abort_reason(round)),
            (None, State::InProgress) => ("in progress", Tone::Pending, step::whose_turn(round)),
            (None, _) => {
                let fault =
                    round.findings().map(|listed| listed.finding).find(|finding| finding.level() == Level::Violation);
                ("invalid", Tone::Bad, fault.map(|fault| fault.message.clone()).unwrap_or_default())
            }
        };
        Self { label, tone, reason: printable(&reason), caveats: caveats(round) }
    }

    pub fn of_outcome(contract: &Contract, outcome: &Outcome, tallies: &[Tally]) -> Self {
        let (tone, reason) = match outcome.deciding {
            Some(at) => (
                Tone::of_decision(outcome.decision),
                format!("by {}, met by {}", contract.conditions[at].id, tallies[at]),
            ),
            None => (Tone::Caution, "by default, no condition fired".to_owned()),
        };
        Self { label: outcome.decision.word(), tone, reason, caveats: Vec::new() }
    }
}

fn abort_reason(round: &Round) -> String {
    let last_tag = |wanted: fn(&Tag) -> bool| round.tags.iter().find(|tag| wanted(tag)).map(Tag::to_string);
    let tag = last_tag(|tag| matches!(tag, Tag::PanelShrunk { .. })).or_else(|| last_tag(|_| true));
    let lost = round.seats.iter().filter(|seat| seat.state == SeatState::Unusable);
    let causes =
        listed(lost.map(|seat| format!("{}: {}", seat.role, seat.cause().map_or("unusable", |cause| cause.rule.name))));
    format!("{} {causes}", tag.unwrap_or_default()).trim().to_owned()
}

fn caveats(round: &Round) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    let mut add = |brief, tone, full: String| {
        caveats.push(Caveat { brief, full: printable(&full), has_findings: tone != Tone::Caution, tone })
    };
    if round.synthesis_is_wrong() {
        let fault = round.synthesis.iter().min_by_key(|finding| finding.level()).map_or("", |finding| &finding.message);
        add("wrong synthesis", Tone::Bad, format!("the stated synthesis is wrong: {fault}"));
    }
    if let Some(stock) = round.inputs.assumed {
        add(
            "assumed contract",
            Tone::Caution,
            format!("no contract was found, so the stock `{}` contract is assumed", stock.word()),
        );
    }
    if !round.edited.is_empty() {
        add("edited after submission", Tone::Caution, format!("edited after submission: {}", listed(&round.edited)));
    }
    for tag in round.tags.iter().filter(|tag| matches!(tag, Tag::CriticalVsAccept(_))) {
        add("open critical issues", Tone::Caution, format!("{tag} needs a person's look"));
    }
    let gate = round.gate_findings();
    if !gate.is_empty() {
        let mut places: Vec<String> =
            gate.iter().map(|at| at.attempt.map_or("the synthesis".to_owned(), |a| a.id.role.to_string())).collect();
        places.dedup();
        let is_ars = round.contract().is_some_and(|contract| contract.is_role_scoped());
        let who = if is_ars { "ARS's gate would reject this round" } else { "--strict would reject this round" };
        add(
            "fails strict",
            Tone::Pending,
            format!("{who}: {} in {}", counted(gate.len(), "format finding"), listed(places)),
        );
    }
    caveats
}
