//! Looking for many needles in time that grows with the input, not with needles × haystack.

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use memchr::memmem;
use rustc_hash::FxHashMap;

/// Below this many bytes scanned in all, one search for each needle beats building an automaton.
const SCAN_BUDGET: usize = 256 << 20;

/// Where each needle first occurs in `haystack`. The answers are worked out as they are asked for.
pub fn find_each<'a, N: AsRef<[u8]>>(
    haystack: &'a [u8],
    needles: &'a [N],
) -> Box<dyn Iterator<Item = Option<usize>> + 'a> {
    let costly = haystack.len().saturating_mul(needles.len()) > SCAN_BUDGET;
    match costly.then(|| in_one_pass(haystack, needles)).flatten() {
        Some(found) => Box::new(found.into_iter()),
        None => Box::new(needles.iter().map(|needle| memmem::find(haystack, needle.as_ref()))),
    }
}

fn in_one_pass<N: AsRef<[u8]>>(haystack: &[u8], needles: &[N]) -> Option<Vec<Option<usize>>> {
    let mut first: FxHashMap<&[u8], Option<usize>> = needles.iter().map(|needle| (needle.as_ref(), None)).collect();
    let distinct: Vec<&[u8]> = first.keys().copied().collect();
    let automaton = AhoCorasick::builder().kind(Some(AhoCorasickKind::NoncontiguousNFA)).build(&distinct).ok()?;
    let mut starts = vec![None; distinct.len()];
    for found in automaton.find_overlapping_iter(haystack) {
        starts[found.pattern().as_usize()].get_or_insert(found.start());
    }
    first.extend(distinct.into_iter().zip(starts));
    Some(needles.iter().map(|needle| first[needle.as_ref()]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_strategies_agree() {
        let needles = ["bc", "abcd", "x", "bc", "d"];
        let one_by_one: Vec<_> = find_each(b"abcdbc", &needles).collect();
        assert_eq!(one_by_one, [Some(1), Some(0), None, Some(1), Some(3)]);
        assert_eq!(in_one_pass(b"abcdbc", &needles), Some(one_by_one));
    }
}
