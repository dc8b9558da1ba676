//! What the audit log remembers of a round, held against what the files say now.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Attempt, AttemptId};
use crate::contract::{Contract, Role};
use crate::review::{Paper, Plan};
use crate::text::{Document, Finding, Level, Place, Rule, Span, fold, split_lines};

pub static RULES: &[&Rule] =
    &[&CONTRACT_CHANGED, &TRIGGER_REWRITTEN, &PLAN_AFTER_CARD, &PAPER_CHANGED, &EDITED_AFTER_SUBMISSION];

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
    why: "A plan's trigger has changed since the seat's card was first seen. A commitment that is edited to fit the \
          verdict is no commitment.",
    wrong: "editing what_triggers_warn so that the card passes",
    right: "leaving the plan as it was written",
    advice: "Restore the trigger. The finding quotes it as it was, and the seat is usable again once it is back.",
    ars_tags: &[],
};

static PLAN_AFTER_CARD: Rule = Rule {
    name: "plan-after-card",
    level: Level::Violation,
    why: "The plan first appeared after the card that it would govern. What is written after the verdict is no \
          commitment.",
    wrong: "eic.phase2.a1.md, then eic.phase1.a1.md",
    right: "eic.phase1.a1.md, then eic.phase2.a1.md",
    advice: "If the plan was only copied in late, copy the plans and cards together into a folder with no audit log. \
             Otherwise have the seat start again.",
    ars_tags: &[],
};

static PAPER_CHANGED: Rule = Rule {
    name: "paper-changed",
    level: Level::Note,
    why: "The paper is not the one that was there when a card was logged. The seats would not all be judging the \
          same text, so no further Phase 2 prompt is given.",
    wrong: "editing paper.md after the first card",
    right: "paneldesk new round-2 --from round-1 --paper revised.md",
    advice: "Restore the paper. A revised paper gets a round of its own.",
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
pub struct LogState {
    /// The hash of the contract's baseline when the round began.
    pub baseline: Option<String>,
    /// Each attempt as it was first logged.
    pub attempts: BTreeMap<AttemptId, Logged>,
    /// For each card, the plans of its cycle that were there when it was first seen, by name.
    pub commitments: BTreeMap<AttemptId, BTreeMap<String, Commitment>>,
    /// The hash of the paper when the first card was seen.
    pub paper: Option<String>,
    pub acts: super::Acts,
}

#[derive(Debug, Clone)]
pub struct Logged {
    pub sha256: String,
}

/// A plan as it stood at one moment.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Commitment {
    pub sha256: String,
    /// By dimension and score, as in `D1 warn`. `None` where the log does not have them.
    pub triggers: Option<BTreeMap<String, String>>,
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
        Self { plan: id.to_string(), triggers: trigger_texts(plan) }
    }
}

impl Commitment {
    pub fn of(plan: &Plan) -> Self {
        Self { sha256: digest(&plan.document), triggers: Some(trigger_texts(plan)) }
    }

    /// The first trigger that `plan` does not have as it was, with its old text and its place now.
    fn first_change(&self, plan: &Plan) -> Option<(String, Option<&str>, Span)> {
        // The same bytes are the same commitment, however another release read them.
        let before = self.triggers.as_ref().filter(|_| self.sha256 != digest(&plan.document))?;
        let now: BTreeMap<String, (&str, Span)> = triggers(plan).map(|(key, text, span)| (key, (text, span))).collect();
        before.keys().chain(now.keys()).find_map(|key| {
            let (was, is) = (before.get(key).map(String::as_str), now.get(key));
            let span = is.map_or(Span::at(plan.document.span.start), |(_, span)| *span);
            (was.map(fold::case_and_space) != is.map(|(text, _)| fold::case_and_space(text)))
                .then(|| (key.clone(), was, span))
        })
    }
}

fn trigger_texts(plan: &Plan) -> BTreeMap<String, String> {
    triggers(plan).map(|(key, text, _)| (key, fold::one_line(text))).collect()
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
    sha256(document.source.encoding.encode(document.stored()))
}

/// The hash of a paper's text, whatever its encoding and line ends.
pub fn paper_digest(paper: &Paper) -> String {
    let text = paper.source.text.trim_end();
    if text.contains('\r') { sha256(split_lines(text).collect::<Vec<_>>().join("\n")) } else { sha256(text) }
}

impl LogState {
    pub(super) fn changed_paper(&self, paper: Option<&Paper>) -> Option<Finding> {
        let logged = self.paper.as_ref()?;
        let (name, what) = match paper {
            Some(paper) if paper_digest(paper) == *logged => return None,
            Some(paper) => (paper.source.name.as_str(), "changed"),
            None => ("paper.md", "gone"),
        };
        Some(Finding::new(&PAPER_CHANGED, Place::named(name), format!("the paper has {what} since a card was logged")))
    }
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

    /// The plans of `role` that are not as they were when their card was first seen, or were not there.
    pub(super) fn broken_commitments(&self, role: Role, attempts: &[Attempt]) -> Vec<(AttemptId, Finding)> {
        let mut broken = Vec::new();
        for (card, before) in self.commitments.iter().filter(|(card, _)| card.role == role) {
            let held_to = attempts.iter().find(|attempt| attempt.id == *card).and_then(|card| card.held_to);
            for (id, plan) in attempts.iter().filter_map(|attempt| Some((attempt.id, attempt.plan()?))) {
                let finding = match before.get(&id.to_string()) {
                    Some(commitment) => rewritten(commitment, plan, *card),
                    // A plan that is slipped in is best shown by the trigger that it would replace.
                    None if held_to == Some(id) => {
                        let replaced = before.values().last().and_then(|commitment| rewritten(commitment, plan, *card));
                        replaced.or_else(|| Some(late(plan, *card)))
                    }
                    None => None,
                };
                broken.extend(finding.map(|finding| (id, finding)));
            }
        }
        broken
    }
}

fn rewritten(commitment: &Commitment, plan: &Plan, card: AttemptId) -> Option<Finding> {
    let (key, was, span) = commitment.first_change(plan)?;
    let was = was.map_or("not there".to_owned(), |text| format!("\"{}\"", text.chars().take(2000).collect::<String>()));
    let message = format!("the {key} trigger has changed since {card} was first seen; it was {was}");
    Some(Finding::new(&TRIGGER_REWRITTEN, Place::new(&plan.document.source, span), message))
}

fn late(plan: &Plan, card: AttemptId) -> Finding {
    let place = Place::new(&plan.document.source, Span::at(plan.document.span.start));
    Finding::new(&PLAN_AFTER_CARD, place, format!("this plan first appeared after {card}, so it is no commitment"))
}
