//! What a run would do.

use super::{Prompt, Run, prompt};
use crate::round::{AttemptId, Phase};
use crate::session::{Error, Snapshot};

/// About what a plan adds to the prompt for its card.
const PLAN_TOKENS: usize = 1500;

#[derive(Debug)]
pub struct PlannedCall {
    pub id: AttemptId,
    /// Where it would go, or why it would go nowhere.
    pub route: Result<String, String>,
    pub tokens: usize,
}

impl Run {
    /// The calls that remain if no answer fails.
    pub fn forecast(&self, snapshot: &Snapshot) -> Result<Vec<PlannedCall>, Error> {
        let (round, mut calls) = (&snapshot.round, Vec::new());
        for role in self.roles(snapshot)? {
            let (id, route) = (snapshot.due(role)?, self.routes.of(role).map(|route| route.to_string()));
            calls.push(PlannedCall { id, route: route.clone(), tokens: Prompt::for_attempt(round, id)?.tokens() });
            if id.phase == Phase::Plan {
                let tokens = prompt::card_with(round, role, "")?.tokens() + PLAN_TOKENS;
                calls.push(PlannedCall {
                    id: AttemptId { role, phase: Phase::Card, number: id.cycle() + 1 },
                    route,
                    tokens,
                });
            }
        }
        calls.truncate(if self.step { 1 } else { calls.len() });
        Ok(calls)
    }
}
