//! Each seat's attempts and next step, in plain words.

use super::Tone;
use crate::contract::Role;
use crate::round::{Phase, Round, Seat, SeatState, Standing};
use crate::text::words::listed;

pub fn next_step(seat: &Seat) -> String {
    let cause = seat.cause().map_or("", |cause| cause.rule.name);

    match seat.state {
        SeatState::Usable if seat.waiver.is_some() => format!("waived: {cause}"),
        SeatState::Usable => "done".to_owned(),
        SeatState::Unusable => format!("unusable: {cause}; no attempt left"),
        SeatState::AwaitingPhase1 => "needs its plan".to_owned(),
        SeatState::RetryPhase1 => format!("retry the plan, the last try ({cause})"),
        SeatState::RestartPhase1 => "restart with a new plan after a multi-dissent".to_owned(),
        SeatState::AwaitingPhase2 => "plan passed; needs its card".to_owned(),
    }
}

/// What would happen if the seat's next answer failed.
pub fn tries_left(seat: &Seat) -> Option<&'static str> {
    Some(match seat.next?.phase {
        Phase::Plan if seat.has_retry_left() => "A plan that fails is retried once.",
        Phase::Plan => "If this plan fails too, the seat is lost.",
        Phase::Card if seat.has_restart_left() => "A card has one try. A multi-dissent restarts the seat once.",
        Phase::Card => "A card has one try.",
    })
}

/// A mark for each attempt of one phase: passed, failed, a multi-dissent, or not counted.
pub fn attempt_marks(seat: &Seat, phase: Phase, strict: bool) -> Vec<(char, Tone)> {
    let of_phase = seat.attempts.iter().filter(|attempt| attempt.id.phase == phase);
    of_phase
        .map(|attempt| match attempt.card() {
            _ if attempt.standing == Standing::Uncounted => ('+', Tone::Pending),
            Some(card) if card.multi_dissent => ('↺', Tone::Caution),
            _ if attempt.passes(strict) => ('✓', Tone::Good),
            _ => ('✗', Tone::Bad),
        })
        .collect()
}

/// What a person can do about the seats that are unusable.
#[derive(Debug)]
pub struct WaysOut {
    pub lost: Vec<Role>,
    /// Every score of theirs was read, so a waiver would do.
    pub waivable: bool,
    /// How many calls it takes to redo them.
    pub calls: usize,
}

impl WaysOut {
    pub fn of(round: &Round) -> Self {
        let lost: Vec<&Seat> = round.seats.iter().filter(|seat| seat.state == SeatState::Unusable).collect();
        let can_all = |contract: &_| !lost.is_empty() && lost.iter().all(|seat| seat.can_be_waived(contract));
        Self {
            waivable: !round.strict && round.contract().is_some_and(|contract| can_all(contract)),
            calls: 2 * round.seats.iter().filter(|seat| seat.is_lost()).count(),
            lost: lost.iter().map(|seat| seat.role).collect(),
        }
    }
}

pub(super) fn whose_turn(round: &Round) -> String {
    let due = round.seats.iter().filter(|seat| seat.next.is_some()).map(|seat| seat.role);
    format!("{} of {} seats done; waiting for {}", round.usable(), round.seats.len(), listed(due))
}
