//! A revision's round beside the earlier one: the scores that moved, and what became of each fault.

use std::cmp::Reverse;

use serde::Serialize;

use super::similarity::Similarities;
use super::{Group, Issues, Member, cluster};
use crate::contract::{DimensionId, Role};
use crate::review::{ScoreValue, Whereabouts};
use crate::round::Round;

/// Lower than within one round: a revision changes the very words that its reviewers quote.
const THRESHOLD: f32 = cluster::THRESHOLD * 0.85;

#[derive(Debug, Clone)]
pub struct Comparison {
    pub scores: Vec<ScoreMove>,
    /// The earlier round's faults in their order, then the new ones.
    pub issues: Vec<Fate>,
    /// The seats that have no card in the later round, and so have raised nothing yet.
    pub unheard: Vec<Role>,
}

#[derive(Debug, Clone, Copy)]
pub struct ScoreMove {
    pub role: Role,
    pub dimension: DimensionId,
    pub from: ScoreValue,
    pub to: ScoreValue,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    RaisedAgain,
    NotRaised,
    New,
}

/// What became of one fault.
#[derive(Debug, Clone)]
pub struct Fate {
    pub status: Status,
    pub old: Option<Group>,
    pub new: Option<Group>,
    /// Whether any words that it quotes are in only one of the papers. `None` if that cannot be known.
    pub passage_changed: Option<bool>,
}

impl Comparison {
    pub fn of(old: &Round, new: &Round, new_issues: &Issues) -> Self {
        let old_issues = Issues::of(old);
        let partners = partners(&old_issues, new_issues);
        let of_old = old_issues.groups.iter().zip(&partners).map(|(group, partner)| Fate {
            status: if partner.is_some() { Status::RaisedAgain } else { Status::NotRaised },
            old: Some(group.clone()),
            new: partner.map(|at| new_issues.groups[at].clone()),
            passage_changed: differs_in(new, group),
        });
        let unmatched = new_issues.groups.iter().enumerate().filter(|(at, _)| !partners.contains(&Some(*at)));
        let of_new = unmatched.map(|(_, group)| Fate {
            status: Status::New,
            old: None,
            new: Some(group.clone()),
            passage_changed: differs_in(old, group),
        });
        let unheard = new.seats.iter().filter(|seat| seat.standing_card().is_none()).map(|seat| seat.role);
        Self { scores: score_moves(old, new), issues: of_old.chain(of_new).collect(), unheard: unheard.collect() }
    }
}

fn score_moves(old: &Round, new: &Round) -> Vec<ScoreMove> {
    let mut moves = Vec::new();
    for seat in &new.seats {
        let cards = [old, new].map(|round| round.seat(seat.role)?.standing_card()?.card());
        let [Some(before), Some(now)] = cards else { continue };
        for entry in &now.scores {
            let from = before.entry(entry.dimension).map(|was| was.value).filter(|was| *was != entry.value);
            moves.extend(from.map(|from| ScoreMove {
                role: seat.role,
                dimension: entry.dimension,
                from,
                to: entry.value,
            }));
        }
    }
    moves
}

/// For each old group, the new group that is the same fault. The most alike pairs are taken first.
fn partners(old: &Issues, new: &Issues) -> Vec<Option<usize>> {
    let members: Vec<&Member> = old.members().chain(new.members()).collect();
    let similarities = Similarities::of(&members);
    let mut indexes = 0..similarities.size();
    let mut clusters = |issues: &Issues| -> Vec<Vec<usize>> {
        let all = issues.groups.iter().map(|group| indexes.by_ref().take(group.members.len()).collect::<Vec<_>>());
        all.take_while(|cluster| !cluster.is_empty()).collect()
    };
    let (before, now) = (clusters(old), clusters(new));
    let mut pairs = Vec::new();
    for (a, first) in before.iter().enumerate() {
        let means = now.iter().map(|second| cluster::mean(&similarities, first, second)).enumerate();
        pairs.extend(means.filter(|(_, mean)| *mean >= THRESHOLD).map(|(b, mean)| (Reverse(mean.to_bits()), a, b)));
    }
    pairs.sort_unstable();
    let (mut partners, mut is_taken) = (vec![None; old.groups.len()], vec![false; now.len()]);
    for (_, a, b) in pairs {
        if partners[a].is_none() && !is_taken[b] {
            (partners[a], is_taken[b]) = (Some(b), true);
        }
    }
    partners
}

fn differs_in(other: &Round, group: &Group) -> Option<bool> {
    let quotations: Vec<&str> = group.passages().map(|(text, _)| text.as_str()).collect();
    let found = other.inputs.paper.as_ref().filter(|_| !quotations.is_empty())?.look_up(&quotations);
    Some(found.iter().any(|place| !matches!(place, Whereabouts::Found(_))))
}
