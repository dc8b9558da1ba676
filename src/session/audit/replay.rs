//! From the log's events to what they say of the round.

use std::collections::BTreeMap;

use super::{Entry, Event};
use crate::round::{AttemptId, Commitment, Held, Logged, Phase, Record};

/// If something was logged twice, the first event wins: a later one is a change to it.
pub fn record(entries: &[Entry]) -> Record {
    let mut record = Record::default();
    // The hash that each file was last logged with.
    let mut hashes: BTreeMap<&str, &str> = BTreeMap::new();
    for entry in entries {
        match &entry.event {
            Event::Start { baseline_sha256, .. } => _ = record.baseline.get_or_insert_with(|| baseline_sha256.clone()),
            Event::Attempt { attempt, sha256, held_to, .. } => {
                let Some(id) = AttemptId::from_file_name(attempt) else { continue };
                hashes.insert(attempt, sha256);
                record.attempts.entry(id).or_insert_with(|| Logged { sha256: sha256.clone() });
                if id.phase == Phase::Card {
                    record.commitments.entry(id).or_insert_with(|| plans_before(id, held_to.as_ref(), &hashes));
                }
            }
            Event::CardSeen { attempt, plans, paper_sha256 } => {
                let Some(id) = AttemptId::from_file_name(attempt) else { continue };
                record.commitments.entry(id).or_insert_with(|| plans.clone());
                record.paper = record.paper.take().or_else(|| paper_sha256.clone());
                for (plan, commitment) in
                    plans.iter().filter_map(|(name, plan)| Some((AttemptId::from_file_name(name)?, plan)))
                {
                    record.attempts.entry(plan).or_insert_with(|| Logged { sha256: commitment.sha256.clone() });
                }
            }
            Event::Edit { file, sha256, .. } => _ = hashes.insert(file, sha256.as_deref().unwrap_or_default()),
            _ => {}
        }
    }
    record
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
