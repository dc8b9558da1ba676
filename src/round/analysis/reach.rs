//! Which sets of thresholds can be met, when each step of a series picks one of a few choices.
//!
//! Trying every series is hopeless (3⁹⁹ for one seat), but a counter only matters up to its
//! threshold, and not at all once it cannot get there. So series that agree on the counters are
//! merged, and only the cheapest of them is kept.

use rustc_hash::FxHashMap;

/// The value of a counter that can no longer reach its threshold.
const LOST: u8 = u8::MAX;

#[derive(Debug)]
pub struct Choice {
    /// The counters that this choice adds one to.
    pub hits: Vec<bool>,
    pub cost: usize,
}

/// One way for a series to end.
#[derive(Debug)]
pub struct End {
    pub met: Vec<bool>,
    pub cost: usize,
    /// The index of the choice at each step.
    pub picks: Vec<usize>,
}

struct Partial {
    counters: Vec<u8>,
    cost: usize,
    picks: Vec<u16>,
}

/// Returns the distinct ends, cheapest first, and whether none was dropped for lack of time.
/// `work` is about how many counter updates the search may make.
pub fn ends(steps: &[&[Choice]], thresholds: &[usize], work: usize) -> (Vec<End>, bool) {
    let can_hit = |step: &[Choice], counter: usize| step.iter().any(|choice| choice.hits[counter]);
    let mut left: Vec<usize> =
        (0..thresholds.len()).map(|at| steps.iter().filter(|step| can_hit(step, at)).count()).collect();
    let choices: usize = steps.iter().map(|step| step.len()).sum();
    let width = (work / (choices.max(1) * (thresholds.len() + steps.len() + 64))).max(2);
    let mut partials = vec![Partial { counters: vec![0; thresholds.len()], cost: 0, picks: Vec::new() }];
    let mut exhaustive = true;
    for step in steps {
        left.iter_mut().enumerate().for_each(|(at, left)| *left -= usize::from(can_hit(step, at)));
        let mut cheapest: FxHashMap<Vec<u8>, (usize, usize, usize)> = FxHashMap::default();
        for (from, partial) in partials.iter().enumerate() {
            for (pick, choice) in step.iter().enumerate() {
                let counters = (0..thresholds.len())
                    .map(|at| advance(partial.counters[at], choice.hits[at], thresholds[at], left[at]));
                // On a tie, the series that paid earlier wins, so that a witness starts at the top left.
                let way = (partial.cost + choice.cost, pick, from);
                cheapest.entry(counters.collect()).and_modify(|best| *best = way.min(*best)).or_insert(way);
            }
        }
        let mut next: Vec<_> = cheapest.into_iter().collect();
        next.sort_unstable_by_key(|(_, way)| *way);
        exhaustive &= next.len() <= width;
        let extend = |(counters, (cost, pick, from)): (Vec<u8>, (usize, usize, usize))| Partial {
            counters,
            cost,
            picks: [partials[from].picks.as_slice(), &[pick as u16]].concat(),
        };
        partials = next.into_iter().take(width).map(extend).collect();
    }
    let end = |partial: Partial| End {
        met: partial.counters.iter().map(|count| *count != LOST).collect(),
        cost: partial.cost,
        picks: partial.picks.into_iter().map(usize::from).collect(),
    };
    (partials.into_iter().map(end).collect(), exhaustive)
}

fn advance(count: u8, hit: bool, threshold: usize, left: usize) -> u8 {
    let next = (usize::from(count) + usize::from(hit)).min(threshold);
    if count == LOST || next + left < threshold { LOST } else { next as u8 }
}
