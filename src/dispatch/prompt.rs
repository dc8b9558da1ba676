//! The prompt for each call. The wording is in `prompts/`.

mod blind;
mod sighted;
mod wrapper;

use serde::Serialize;

use crate::contract::Role;
use crate::round::{AttemptId, Phase, Round};
use crate::session::Error;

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
        let refuse = |reason: &str| Error::Refused(reason.to_owned());
        let (contract, seat) =
            round.contract().zip(round.seat(id.role)).ok_or_else(|| refuse("the round has no such seat"))?;
        if id.phase == Phase::Plan {
            if round.inputs.is_metadata_damaged {
                return Err(refuse("metadata.json cannot be read, so no Phase 1 prompt is given; mend it first"));
            }
            let failed = round.attempt(AttemptId { number: id.number - 1, ..id }).filter(|_| id.is_retry());
            let complaints = failed.map(|plan| blind::complaints(&plan.findings)).unwrap_or_default();
            return Ok(blind::prompt(contract, &round.inputs.metadata, id, &complaints));
        }
        if round.paper_changed {
            return Err(refuse(
                "the paper has changed since a card was logged, so no further Phase 2 prompt is given; restore it, \
                 or review the revision with `paneldesk new DIR --from OLD --paper FILE`",
            ));
        }
        let plan = seat.held_plan().ok_or_else(|| refuse("Phase 2 needs a plan that has passed"))?;
        let paper = round
            .inputs
            .paper
            .as_ref()
            .ok_or_else(|| refuse("Phase 2 needs the paper; put it in the folder as paper.md"))?;
        Ok(sighted::prompt(contract, id.role, plan.document().without_reasoning().trim_start(), &paper.source.text))
    }

    /// Both parts as one text, for a chat window or an agent that takes only one.
    pub fn whole(&self) -> String {
        format!("{}\n{}", self.system, self.user)
    }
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
