//! The retry state machine. It sees only verdicts, never text.

use serde::Serialize;

use super::Phase;

/// Where one seat stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum SeatState {
    /// There is no plan yet.
    AwaitingPhase1,
    /// The cycle's first plan failed.
    RetryPhase1,
    /// The cycle has a plan that passed.
    AwaitingPhase2,
    /// The first card was a multi-dissent.
    RestartPhase1,
    /// The cycle's card passed.
    Usable,
    /// The seat has failed and has no attempt left.
    Unusable,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CardVerdict {
    Passed,
    Failed,
    MultiDissent,
}

/// Why a seat is unusable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Loss {
    Plans,
    Card,
    MultiDissent,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RetryState {
    pub state: SeatState,
    /// The cycle that the seat has reached.
    pub cycle: u16,
    /// The last plan of that cycle that passed.
    pub plan: Option<u16>,
    pub next: Option<(Phase, u16)>,
    pub loss: Option<Loss>,
}

/// `plan(n)` says whether plan `n` passed, and `card(n, plan)` judges card `n` against that plan.
/// Both give `None` for an attempt that has not been made.
pub fn follow(
    plan: impl Fn(u16) -> Option<bool>,
    mut card: impl FnMut(u16, Option<u16>) -> Option<CardVerdict>,
) -> RetryState {
    use SeatState::*;
    let mut cycle = 0;
    loop {
        let (first, retry) = (2 * cycle + 1, 2 * cycle + 2);
        let held = [retry, first].into_iter().find(|number| plan(*number) == Some(true));
        let both_failed = held.is_none() && plan(first).is_some() && plan(retry).is_some();
        let (state, next, loss) = match (held, card(cycle + 1, held)) {
            _ if both_failed => (Unusable, None, Some(Loss::Plans)),
            (None, Some(_)) if plan(first).or(plan(retry)).is_some() => (Unusable, None, Some(Loss::Plans)),
            (None, Some(_)) | (Some(_), Some(CardVerdict::Failed)) => (Unusable, None, Some(Loss::Card)),
            (None, None) if plan(first).is_some() => (RetryPhase1, Some((Phase::Plan, retry)), None),
            (None, None) => (if cycle == 0 { AwaitingPhase1 } else { RestartPhase1 }, Some((Phase::Plan, first)), None),
            (Some(_), None) => (AwaitingPhase2, Some((Phase::Card, cycle + 1)), None),
            (Some(_), Some(CardVerdict::Passed)) => (Usable, None, None),
            (Some(_), Some(CardVerdict::MultiDissent)) if cycle > 0 => (Unusable, None, Some(Loss::MultiDissent)),
            (Some(_), Some(CardVerdict::MultiDissent)) => {
                cycle += 1;
                continue;
            }
        };
        return RetryState { state, cycle, plan: held, next, loss };
    }
}

#[cfg(test)]
mod tests {
    use super::SeatState::*;
    use super::*;

    /// `+` passed, `-` failed, `m` a multi-dissent, `.` not made.
    fn course(plans: &str, cards: &str) -> RetryState {
        let at = |marks: &str, number: u16| marks.chars().nth(usize::from(number) - 1).filter(|mark| *mark != '.');
        let verdict = |mark| match mark {
            '+' => CardVerdict::Passed,
            'm' => CardVerdict::MultiDissent,
            _ => CardVerdict::Failed,
        };
        follow(|number| at(plans, number).map(|mark| mark == '+'), |number, _| at(cards, number).map(verdict))
    }

    #[test]
    fn every_row_of_the_state_table() {
        for (plans, cards, state, next) in [
            ("", "", AwaitingPhase1, Some((Phase::Plan, 1))),
            ("-", "", RetryPhase1, Some((Phase::Plan, 2))),
            ("-+", "", AwaitingPhase2, Some((Phase::Card, 1))),
            ("+", "+", Usable, None),
            ("+", "m", RestartPhase1, Some((Phase::Plan, 3))),
            ("+.-", "m", RetryPhase1, Some((Phase::Plan, 4))),
            ("+.-+", "m", AwaitingPhase2, Some((Phase::Card, 2))),
            ("+.+", "m+", Usable, None),
            ("--+", "", Unusable, None),
            ("", "+", Unusable, None),
            ("+", "-+", Unusable, None),
            ("+", "m+", Unusable, None),
            ("+.+", "mm", Unusable, None),
        ] {
            let course = course(plans, cards);
            assert_eq!((course.state, course.next), (state, next), "{plans} {cards}");
        }
    }

    #[test]
    fn a_card_is_held_to_the_last_plan_that_passed() {
        assert_eq!(course("++", "+").plan, Some(2));
        assert_eq!(course("+-", "+").plan, Some(1));
    }
}
