//! The prompt for each call. The wording is in `prompts/`.

mod blind;
mod sighted;
mod wrapper;

use serde::Serialize;

use crate::contract::Role;
use crate::round::{AttemptId, Phase, Round};
use crate::session::Error;
use crate::text::words::is_unspaced;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Prompt {
    /// The seat's role, the phase's task and the output grammar.
    pub system: String,
    /// The material to work on.
    pub user: String,
}

impl Prompt {
    /// The prompt for `id`, an attempt that is due.
    pub fn for_attempt(round: &Round, id: AttemptId) -> Result<Self, Error> {
        let (contract, seat) =
            round.contract().zip(round.seat(id.role)).ok_or_else(|| refuse("the round has no such seat"))?;
        if id.phase == Phase::Plan {
            if round.inputs.is_metadata_damaged {
                return Err(refuse("metadata.json cannot be read, so no Phase 1 prompt is given; fix it first"));
            }
            let failed = round.attempt(AttemptId { number: id.number - 1, ..id }).filter(|_| id.is_retry());
            let complaints = failed.map(|plan| blind::complaints(&plan.findings)).unwrap_or_default();
            return Ok(blind::prompt(contract, &round.inputs.metadata, id, &complaints));
        }
        let plan = seat.held_plan().ok_or_else(|| refuse("Phase 2 needs a plan that has passed"))?;
        card_with(round, id.role, plan.document().without_reasoning().trim_start())
    }

    pub fn words(&self) -> usize {
        word_count(&self.system) + word_count(&self.user)
    }

    /// About how many tokens it takes.
    pub fn tokens(&self) -> usize {
        (self.system.len() + self.user.len()) / 4
    }

    /// Both parts as one text, for a chat window or an agent that takes only one.
    pub fn whole(&self) -> String {
        format!("{}\n{}", self.system, self.user)
    }
}

/// Three letters of a script with no spaces count as one word, as some tokenizers pack them tightly.
fn word_count(text: &str) -> usize {
    let spaced = text.split_whitespace().filter(|word| word.contains(char::is_alphanumeric)).count();
    spaced + text.chars().filter(|c| is_unspaced(*c)).count() / 3
}

fn refuse(reason: &str) -> Error {
    Error::Refused(reason.to_owned())
}

/// The Phase 2 prompt for a seat that has this plan.
pub(super) fn card_with(round: &Round, role: Role, plan: &str) -> Result<Prompt, Error> {
    if round.paper_changed {
        return Err(refuse(
            "the paper has changed since a card was logged, so no further Phase 2 prompt is given; restore it, or \
             review the revision with `paneldesk new DIR --from OLD --paper FILE`",
        ));
    }
    let found = round.contract().zip(round.inputs.paper.as_ref());
    let (contract, paper) = found.ok_or_else(|| refuse("Phase 2 needs the paper; put it in the folder as paper.md"))?;
    Ok(sighted::prompt(contract, role, plan, &paper.source.text))
}

/// Who the seat is, and the lens through which it reads.
fn seat(role: Role) -> String {
    let lens = match role {
        Role::Eic => include_str!("prompts/seat-eic.md"),
        Role::Methodology => include_str!("prompts/seat-methodology.md"),
        Role::Domain => include_str!("prompts/seat-domain.md"),
        Role::Perspective => include_str!("prompts/seat-perspective.md"),
        Role::Da => include_str!("prompts/seat-da.md"),
        Role::Extra(_) => include_str!("prompts/seat-extra.md"),
    };
    format!(
        "You hold the `{role}` seat on a review panel. The seats work apart and never see each other's answers.\n\n\
         {lens}"
    )
}
