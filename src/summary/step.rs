//! Each seat's attempts and next step, in plain words.

use super::Tone;
use crate::round::{Phase, Round, Seat, SeatState, Standing};
use crate::text::words::listed;

pub fn next_step(seat: &Seat) -> String {
    let cause = seat.cause().map_or("", |cause| cause.rule.name);
    let left = |is_left: bool, thing: &str| format!("{} {thing} left", if is_left { "1" } else { "no" });
    match seat.state {
        SeatState::Usable => "done".to_owned(),
        SeatState::Unusable => format!("unusable: {cause}; no attempt left"),
        SeatState::AwaitingPhase1 => format!("needs its plan; {}", left(seat.has_retry_left(), "retry")),
        SeatState::RetryPhase1 => format!("retry the plan, the last try ({cause})"),
        SeatState::RestartPhase1 => {
            format!("restart with a new plan after a multi-dissent; {}", left(seat.has_retry_left(), "retry"))
        }
        SeatState::AwaitingPhase2 => format!("needs its card; no retry, {}", left(seat.has_restart_left(), "restart")),
    }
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

pub(super) fn whose_turn(round: &Round) -> String {
    let due = round.seats.iter().filter(|seat| seat.next.is_some()).map(|seat| seat.role);
    format!("{} of {} seats done; waiting for {}", round.usable(), round.seats.len(), listed(due))
}

/// Why a seat is unusable: `da has no passing plan`, `eic's card fails (silent-deviation)`.
pub(super) fn why_lost(seat: &Seat) -> String {
    let rule = seat.cause().map_or("unusable", |cause| cause.rule.name);
    match (seat.held_plan(), seat.counted().any(|attempt| attempt.plan().is_some())) {
        (None, false) => format!("{} has no plan", seat.role),
        (None, true) => format!("{} has no passing plan ({rule})", seat.role),
        (Some(_), _) => format!("{}'s card fails ({rule})", seat.role),
    }
}
