//! What the audit log remembers of a round, held against what the files say now.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Attempt, AttemptId};
use crate::contract::{Contract, Role};
use crate::review::Plan;
use crate::text::{Document, Finding, Level, Place, Rule, Span, fold};

pub static RULES: &[&Rule] = &[&CONTRACT_CHANGED, &TRIGGER_REWRITTEN, &EDITED_AFTER_SUBMISSION];

static CONTRACT_CHANGED: Rule = Rule {
    name: "contract-changed",
    level: Level::Violation,
    why: "The contract's baseline is not the one that the round began with. The seats committed to other terms, so \
          their scores mean nothing under these. Only generated_at and agent_amendments may change.",
    wrong: "\"severity\": 70   changed to   \"severity\": 20   after the first plan",
    right: "a new round for the new terms",
    advice: "Restore the contract, or start again: `paneldesk new NEW_DIR --paper paper.md --contract contract.json`.",
    ars_tags: &["CONTRACT-DRIFT"],
};

static TRIGGER_REWRITTEN: Rule = Rule {
    name: "trigger-rewritten",
    level: Level::Violation,
    why: "A plan's trigger has changed since the seat's card was logged. A commitment that is edited to fit the \
          verdict is no commitment.",
    wrong: "editing what_triggers_warn so that the card passes",
    right: "leaving the plan as it was written",
    advice: "Restore the trigger. The finding quotes it as it was, and the seat is usable again once it is back.",
    ars_tags: &[],
};

static EDITED_AFTER_SUBMISSION: Rule = Rule {
    name: "edited-after-submission",
    level: Level::Note,
    why: "An attempt has been changed or removed since it was logged. The round is judged as it now stands, and the \
          decision is marked so that no reader takes it for the reviewers' untouched words.",
    wrong: "score: block   changed to   score: warn",
    right: "the file as it was submitted",
    advice: "Nothing, if the edit was meant. What paneldesk itself replaced is kept under history/.",
    ars_tags: &[],
};

#[derive(Debug, Clone, Default)]
pub struct Record {
    /// The hash of the contract's baseline when the round began.
    pub baseline: Option<String>,
    /// Each attempt as it was first logged.
    pub attempts: BTreeMap<AttemptId, Logged>,
}

#[derive(Debug, Clone)]
pub struct Logged {
    pub sha256: String,
    /// Its place in the log.
    pub order: usize,
    pub held: Option<Held>,
}

/// The plan that a card was held to when it was logged.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Held {
    pub plan: String,
    /// By dimension and score, as in `D1 warn`.
    pub triggers: BTreeMap<String, String>,
}

impl Held {
    pub fn of(id: AttemptId, plan: &Plan) -> Self {
        Self {
            plan: id.to_string(),
            triggers: triggers(plan).map(|(key, text, _)| (key, fold::one_line(text))).collect(),
        }
    }

    /// The first trigger that `plan` does not have as it was logged.
    fn first_change(&self, plan: &Plan) -> Option<(&str, &str, Span)> {
        let now: BTreeMap<String, (&str, Span)> = triggers(plan).map(|(key, text, span)| (key, (text, span))).collect();
        self.triggers.iter().find_map(|(key, was)| match now.get(key) {
            Some((text, _)) if fold::case_and_space(text) == fold::case_and_space(was) => None,
            found => {
                Some((key.as_str(), was.as_str(), found.map_or(Span::at(plan.document.span.start), |(_, span)| *span)))
            }
        })
    }
}

fn triggers(plan: &Plan) -> impl Iterator<Item = (String, &str, Span)> {
    plan.entries.iter().flat_map(|entry| {
        entry.triggers().map(|(score, text)| (format!("{} {score}", entry.dimension), text.value.as_str(), text.span))
    })
}

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().fold(String::new(), |mut hex, byte| {
        _ = write!(hex, "{byte:02x}");
        hex
    })
}

/// The hash of a document as it is stored: for a whole file, what `sha256sum` prints.
pub fn digest(document: &Document) -> String {
    sha256(document.source.encoding.encode(document.text()))
}

impl Record {
    pub(super) fn changed_contract(&self, contract: &Contract) -> Option<Finding> {
        self.baseline.as_ref().filter(|logged| **logged != sha256(&contract.baseline))?;
        let message = "the contract's baseline has changed since the round began; restore it, or start a new round \
                       with `paneldesk new NEW_DIR --paper paper.md --contract contract.json`";
        Some(Finding::new(&CONTRACT_CHANGED, Place::new(&contract.source, Span::default()), message))
    }

    pub(super) fn edits(&self, attempts: &BTreeMap<AttemptId, Document>) -> Vec<(AttemptId, Finding)> {
        let edit = |(id, logged): (&AttemptId, &Logged)| {
            let (place, what) = match attempts.get(id) {
                Some(document) if digest(document) == logged.sha256 => return None,
                Some(document) => (Place::new(&document.source, Span::at(document.span.start)), "changed"),
                None => (Place::named(id.to_string()), "been removed"),
            };
            Some((
                *id,
                Finding::new(
                    &EDITED_AFTER_SUBMISSION,
                    place,
                    format!("this {} has {what} since it was logged", id.phase.noun()),
                ),
            ))
        };
        self.attempts.iter().filter_map(edit).collect()
    }

    /// For each logged card of `role`, the plan that no longer says what that card was held to. That
    /// is the plan it was held to then, or one that has been slipped in since.
    pub(super) fn rewritten_triggers(&self, role: Role, attempts: &[Attempt]) -> Vec<(AttemptId, Finding)> {
        let rewritten = |(card, logged): (&AttemptId, &Logged)| {
            let held = logged.held.as_ref().filter(|_| card.role == role)?;
            let is_late = |plan: &AttemptId| self.attempts.get(plan).is_none_or(|of_plan| of_plan.order > logged.order);
            let now = attempts.iter().find(|attempt| attempt.id == *card).and_then(|card| card.held_to).filter(is_late);
            let suspects = [AttemptId::from_file_name(&held.plan), now];
            attempts.iter().filter(|attempt| suspects.contains(&Some(attempt.id))).find_map(|attempt| {
                let (key, was, span) = held.first_change(attempt.plan()?)?;
                let was: String = was.chars().take(2000).collect();
                let message = format!("the {key} trigger has changed since {card} was logged; it was \"{was}\"");
                Some((
                    attempt.id,
                    Finding::new(&TRIGGER_REWRITTEN, Place::new(&attempt.document().source, span), message),
                ))
            })
        };
        self.attempts.iter().filter_map(rewritten).collect()
    }
}
