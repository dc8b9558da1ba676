//! From the log's events to what they say of the round.

use std::collections::{BTreeMap, BTreeSet};

use super::{Entry, Event};
use crate::round::{Acts, AttemptId, Commitment, Held, LogState, Logged, Phase, Regrouping};

/// If something was logged twice, the first event wins: a later one is a change to it.
pub fn state(entries: &[Entry]) -> LogState {
    let mut state = LogState { acts: acts(entries), ..LogState::default() };
    // The hash that each file was last logged with.
    let mut hashes: BTreeMap<&str, &str> = BTreeMap::new();
    for entry in entries {
        match &entry.event {
            Event::Start { baseline_sha256, .. } => _ = state.baseline.get_or_insert_with(|| baseline_sha256.clone()),
            Event::Attempt { attempt, sha256, held_to, .. } => {
                let Some(id) = AttemptId::from_file_name(attempt) else { continue };
                hashes.insert(attempt, sha256);
                state.attempts.entry(id).or_insert_with(|| Logged { sha256: sha256.clone() });
                if id.phase == Phase::Card {
                    state.commitments.entry(id).or_insert_with(|| plans_before(id, held_to.as_ref(), &hashes));
                }
            }
            Event::CardSeen { attempt, plans, paper_sha256 } => {
                let Some(id) = AttemptId::from_file_name(attempt) else { continue };
                state.commitments.entry(id).or_insert_with(|| plans.clone());
                state.paper = state.paper.take().or_else(|| paper_sha256.clone());
                for (plan, commitment) in
                    plans.iter().filter_map(|(name, plan)| Some((AttemptId::from_file_name(name)?, plan)))
                {
                    state.attempts.entry(plan).or_insert_with(|| Logged { sha256: commitment.sha256.clone() });
                }
            }
            Event::Edit { file, sha256, .. } => _ = hashes.insert(file, sha256.as_deref().unwrap_or_default()),
            _ => {}
        }
    }
    state
}

/// The entries that no `undo` names.
pub fn standing(entries: &[Entry]) -> impl DoubleEndedIterator<Item = &Entry> {
    let undone = entries.iter().filter_map(|entry| if let Event::Undo { of } = &entry.event { Some(of) } else { None });
    let undone: BTreeSet<&String> = undone.collect();
    entries.iter().filter(move |entry| entry.id.as_ref().is_none_or(|id| !undone.contains(id)))
}

fn acts(entries: &[Entry]) -> Acts {
    let is_override = |entry: &&Entry| matches!(&entry.event, Event::Sign(signature) if signature.is_override());
    let mut acts = Acts { overrides: entries.iter().filter(is_override).count(), ..Acts::default() };
    for entry in standing(entries) {
        match &entry.event {
            Event::CarriedOver(origin) => acts.origin = Some(origin.clone()),
            Event::Waive(waiver) => acts.waivers.push(waiver.clone()),
            Event::Mark(marking) => acts.markings.push(marking.clone()),
            Event::Merge { issues } => acts.regroupings.push(Regrouping::Merge(issues.clone())),
            Event::Split { issue } => acts.regroupings.push(Regrouping::Split(issue.clone())),
            Event::Sign(signature) => acts.signature = Some(signature.clone()),
            _ => {}
        }
    }
    acts
}

/// For a log with no `card_seen`: the plans that were logged before a card, and the one that it was held to.
fn plans_before(card: AttemptId, held: Option<&Held>, hashes: &BTreeMap<&str, &str>) -> BTreeMap<String, Commitment> {
    let commitment = |name: &str, triggers| {
        (name.to_owned(), Commitment { sha256: hashes.get(name).copied().unwrap_or_default().to_owned(), triggers })
    };
    let of_cycle = card.plans_of_cycle().map(|plan| plan.to_string());
    let logged = of_cycle.iter().filter(|name| hashes.contains_key(name.as_str())).map(|name| commitment(name, None));
    logged.chain(held.map(|held| commitment(&held.plan, Some(held.triggers.clone())))).collect()
}
