//! The panel's issues as one list, with the same fault from several seats in one group.
//!
//! A round does not hold these: only the views that show them pay for the grouping.

mod cluster;
mod compare;
mod similarity;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use compare::{Comparison, Status};

use self::similarity::Similarities;
use super::{IssueRef, Judgement, Marking, Regrouping, Round};
use crate::contract::Role;
use crate::review::card::Issue;
use crate::review::synthesis::Adjudication;
use crate::review::{Severity, Whereabouts};
use crate::text::{Source, Span};

/// How many passages of the paper one issue may point at.
const MOST_PASSAGES: usize = 8;

/// One seat's issue.
#[derive(Debug, Clone)]
pub struct Member {
    /// Such as `eic:W2`. No other in the round has it.
    pub id: String,
    pub role: Role,
    pub issue: Issue,
    pub card: Arc<Source>,
    /// What it quotes that is in the paper, and where.
    pub passages: Vec<(String, Span)>,
    /// Its anchor has an excerpt that the paper does not.
    pub misquotes: bool,
}

impl Member {
    pub fn reference(&self) -> IssueRef {
        IssueRef { member: self.id.clone(), title: self.issue.title.clone() }
    }

    pub fn statement(&self) -> impl Iterator<Item = &str> {
        self.issue.statement(&self.card)
    }

    pub fn anchor(&self) -> Option<&str> {
        self.issue.anchor(&self.card)
    }
}

/// One fault.
#[derive(Debug, Clone)]
pub struct Group {
    /// Never empty. The one that states the fault best comes first.
    pub members: Vec<Member>,
    /// The latest marking of any member.
    pub marking: Option<Marking>,
}

impl Group {
    pub fn lead(&self) -> &Member {
        &self.members[0]
    }

    pub fn title(&self) -> &str {
        &self.lead().issue.title
    }

    pub fn severity(&self) -> Option<Severity> {
        self.members.iter().filter_map(|member| member.issue.severity).min()
    }

    pub fn roles(&self) -> BTreeSet<Role> {
        self.members.iter().map(|member| member.role).collect()
    }

    pub fn ids(&self) -> Vec<String> {
        self.members.iter().map(|member| member.id.clone()).collect()
    }

    pub fn passages(&self) -> impl Iterator<Item = &(String, Span)> {
        self.members.iter().flat_map(|member| &member.passages)
    }

    pub fn mark(&self) -> Option<Judgement> {
        self.marking.as_ref()?.mark
    }

    pub fn note(&self) -> Option<&str> {
        self.marking.as_ref()?.note.as_deref()
    }
}

#[derive(Debug, Clone, Default)]
pub struct Issues {
    /// By worst severity, then by how many seats raised them.
    pub groups: Vec<Group>,
    /// The marks whose issues have all gone from the cards.
    pub stale: Vec<Marking>,
}

impl Issues {
    pub fn of(round: &Round) -> Self {
        let members = members(round);
        let similarities = Similarities::of(&members.iter().collect::<Vec<_>>());
        let by_id: FxHashMap<&str, usize> = members.iter().enumerate().map(|(at, one)| (one.id.as_str(), at)).collect();
        let find = |wanted: &IssueRef| {
            by_id.get(wanted.member.as_str()).copied().filter(|at| wanted.is(&wanted.member, &members[*at].issue.title))
        };

        let mut clusters = cluster::by_average_linkage(&members, &similarities);
        for regrouping in &round.acts().regroupings {
            match regrouping {
                Regrouping::Merge(issues) => {
                    cluster::merge(&mut clusters, &Vec::from_iter(issues.iter().filter_map(find)))
                }
                Regrouping::Split(issue) => find(issue).into_iter().for_each(|at| cluster::split(&mut clusters, at)),
            }
        }

        let markings = &round.acts().markings;
        let (mut latest, mut stale) = (vec![None; members.len()], Vec::<Marking>::new());
        for (nth, marking) in markings.iter().enumerate() {
            let marked: Vec<usize> = marking.issues.iter().filter_map(find).collect();
            stale.retain(|earlier| earlier.issues != marking.issues);
            if marked.is_empty() && (marking.mark.is_some() || marking.note.is_some()) {
                stale.push(marking.clone());
            }
            marked.into_iter().for_each(|at| latest[at] = Some(nth));
        }

        clusters.sort_by_key(|cluster| cluster.iter().min().copied());
        let group = |cluster: Vec<usize>| Group {
            marking: cluster.iter().filter_map(|at| latest[*at]).max().map(|nth| markings[nth].clone()),
            members: clearest_first(cluster, &members, &similarities).map(|at| members[at].clone()).collect(),
        };
        let mut groups: Vec<Group> = clusters.into_iter().map(group).collect();
        groups.sort_by_cached_key(|group| (group.severity().is_none(), group.severity(), Reverse(group.roles().len())));
        Self { groups, stale }
    }

    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.groups.iter().flat_map(|group| &group.members)
    }

    pub fn group_of(&self, id: &str) -> Option<&Group> {
        self.groups.iter().find(|group| group.members.iter().any(|member| member.id == id))
    }
}

/// What a synthesis says of a critical issue that has this marking.
pub fn adjudication(marking: Option<&Marking>) -> Adjudication {
    match marking.and_then(|marking| marking.mark) {
        Some(Judgement::Agree | Judgement::Done) => Adjudication::Validated,
        Some(Judgement::Dispute) => Adjudication::Rejected,
        None => Adjudication::Unresolved,
    }
}

fn members(round: &Round) -> Vec<Member> {
    let paper = round.inputs.paper.as_deref();
    let mut members = Vec::new();
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    for (role, card) in round.seats.iter().filter_map(|seat| Some((seat.role, seat.standing_card()?.card()?))) {
        let quotations: Vec<Vec<&str>> = card.all_issues().iter().map(|issue| card.quotations_of(issue)).collect();
        let mut found = paper.map(|paper| paper.look_up(&quotations.concat())).unwrap_or_default().into_iter();
        for (issue, quotations) in card.all_issues().iter().zip(quotations) {
            let id = format!("{role}:{}", issue.id);
            let nth = *uses.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1);
            let passage = |(text, place): (&str, _)| Some((text.to_owned(), paper?.span_of(place)?));
            let mut passages: Vec<_> = quotations.into_iter().zip(found.by_ref()).filter_map(passage).collect();
            passages.truncate(MOST_PASSAGES);
            let is_wrong = |place| matches!(place, Whereabouts::Missing | Whereabouts::Negated(_));
            members.push(Member {
                id: if nth > 1 { format!("{id}+{nth}") } else { id },
                role,
                issue: issue.clone(),
                card: Arc::clone(&card.document.source),
                passages,
                misquotes: card.excerpts_of(issue).iter().any(|excerpt| is_wrong(excerpt.whereabouts)),
            });
        }
    }
    members
}

/// The clearest statement has a title of its own, which a table row lacks, and is most like the others.
fn clearest_first(
    mut cluster: Vec<usize>,
    members: &[Member],
    all: &Similarities,
) -> impl Iterator<Item = usize> + use<> {
    cluster.sort_unstable();
    let rank = |at: usize| {
        let likeness: f32 = cluster.iter().filter(|other| **other != at).map(|other| all.between(at, *other)).sum();
        (members[at].role == Role::Da, members[at].issue.severity, Reverse(likeness.to_bits()))
    };
    let lead = (0..cluster.len()).min_by_key(|nth| rank(cluster[*nth])).unwrap_or(0);
    cluster[..=lead].rotate_right(1);
    cluster.into_iter()
}
