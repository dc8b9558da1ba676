//! From similarities to groups. A cluster is a list of indexes of members.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::Member;
use super::similarity::Similarities;
use crate::contract::Role;

/// The mean similarity from which two clusters are one fault. A wrong merge is worse than a missed
/// one, so it is at the high end of the range that does well on labelled rounds.
pub const THRESHOLD: f32 = 0.19;

/// Joins the two most alike clusters until none are alike enough. A seat does not raise one fault
/// twice, so two issues of one seat are never joined.
pub fn by_average_linkage(members: &[Member], similarities: &Similarities) -> Vec<Vec<usize>> {
    let mut clusters: Vec<Vec<usize>> = (0..members.len()).map(|at| vec![at]).collect();
    let mut roles: Vec<BTreeSet<Role>> = members.iter().map(|member| BTreeSet::from([member.role])).collect();
    // The bits of a positive float are in the order of its value. The sizes show a pair that is out of date.
    let candidate = |clusters: &[Vec<usize>], roles: &[BTreeSet<Role>], a: usize, b: usize| {
        let mean = mean(similarities, &clusters[a], &clusters[b]);
        let is_fit = mean >= THRESHOLD && roles[a].is_disjoint(&roles[b]);
        is_fit.then(|| (mean.to_bits(), Reverse((a, b)), (clusters[a].len(), clusters[b].len())))
    };
    let pairs = (0..similarities.size()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let mut queue: BinaryHeap<_> = pairs.filter_map(|(a, b)| candidate(&clusters, &roles, a, b)).collect();
    while let Some((_, Reverse((a, b)), sizes)) = queue.pop() {
        if sizes == (clusters[a].len(), clusters[b].len()) {
            let (joined, their_roles) = (std::mem::take(&mut clusters[b]), std::mem::take(&mut roles[b]));
            clusters[a].extend(joined);
            roles[a].extend(their_roles);
            queue.extend((0..similarities.size()).filter_map(|other| candidate(&clusters, &roles, a, other)));
        }
    }
    clusters.retain(|cluster| !cluster.is_empty());
    clusters
}

pub fn mean(similarities: &Similarities, a: &[usize], b: &[usize]) -> f32 {
    let sum: f32 = a.iter().flat_map(|a| b.iter().map(|b| similarities.between(*a, *b))).sum();
    sum / (a.len() * b.len()).max(1) as f32
}

/// Makes one cluster of those that hold any of `members`.
pub fn merge(clusters: &mut Vec<Vec<usize>>, members: &[usize]) {
    let holders = clusters.extract_if(.., |cluster| cluster.iter().any(|at| members.contains(at)));
    let merged: Vec<usize> = holders.flatten().collect();
    clusters.extend((!merged.is_empty()).then_some(merged));
}

/// Gives `member` a cluster of its own.
pub fn split(clusters: &mut Vec<Vec<usize>>, member: usize) {
    clusters.iter_mut().for_each(|cluster| cluster.retain(|at| *at != member));
    clusters.retain(|cluster| !cluster.is_empty());
    clusters.push(vec![member]);
}
