//! What the scores of an undecided round give, in words that cannot pass for a decision.

use crate::round::{Round, State};
use crate::text::words::{alternatives, counted};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PossibleText {
    /// For a list: `scores give major_revision`.
    pub brief: String,
    pub sentence: String,
}

/// There is nothing to say of a decided round, of one with no usable conditions, or before any score.
pub fn of(round: &Round) -> Option<PossibleText> {
    let (contract, possible) = (round.contract()?, &round.possible);
    if round.state == State::Decided || possible.decisions.is_empty() || round.seats.iter().all(|s| s.card().is_none())
    {
        return None;
    }
    let decisions = alternatives(&possible.decisions);
    let ground = match Vec::from_iter(&possible.deciding)[..] {
        [Some(at)] => format!(" by {}", contract.conditions[*at].id),
        [None] => " by default, no condition fired".to_owned(),
        _ => String::new(),
    };
    let unread = counted(possible.unread.len(), "unread score");
    let is_one_seat = possible.unread.windows(2).all(|pair| pair[0].seat == pair[1].seat);
    let sentence = match (possible.unread.len(), possible.decisions.len()) {
        (0, _) => format!("All {} were read, and they give {decisions}{ground}.", counted(possible.scores, "score")),
        (_, 1) if round.state == State::InProgress => {
            let who = if is_one_seat { "it scores" } else { "they score" };
            format!("Whatever {who}, the decision is {decisions}{ground}.")
        }
        (_, 1) => format!("Whatever the {unread} may be, the scores give {decisions}{ground}."),
        _ => format!("With {unread}, it could be {decisions}."),
    };
    let brief = format!("{} {decisions}", if possible.decisions.len() == 1 { "scores give" } else { "could be" });
    Some(PossibleText { brief, sentence })
}
