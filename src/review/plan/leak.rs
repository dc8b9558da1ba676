//! The leak check: a plan that repeats the paper was not written blind.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::paper::latex::NOTHING;

use crate::review::lint::Lint;
use crate::text::words::{brief, is_unspaced};
use crate::text::{Level, Place, Rule, Span};

/// What a word counts for. A letter of a script that has no spaces counts for 1.
const WORD: usize = 2;
/// What a run of words and letters must count for to be a leak: twelve words.
const LEAK: usize = 12 * WORD;
/// Room for the longest such run, and a power of two.
const WINDOW: usize = 32;
/// An odd multiplier for the rolling hash.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

pub static RULES: &[&Rule] = &[&PAPER_LEAK];

pub static PAPER_LEAK: Rule = Rule {
    name: "paper-leak",
    level: Level::Violation,
    why: "Twelve consecutive words of the paper appear in the plan. A plan written with the paper in view commits \
          to nothing. Words that are also in the metadata or the contract do not count.",
    wrong: "what_triggers_warn: [a sentence copied from the paper's results]",
    right: "what_triggers_warn: a causal claim rests on observational data alone",
    advice: "Find out how the paper reached the call: a shared chat, or an agent with file tools. Then retry \
             Phase 1 in a fresh conversation.",
    ars_tags: &["PHASE1-MANUSCRIPT-LEAK", "phase1_lint_failed"],
};

/// Every passage of a text that is long enough to count as a leak, by its hash.
#[derive(Debug, Default)]
pub struct Passages(FxHashMap<u64, Span>);

impl Passages {
    pub fn of(text: &str) -> Self {
        let mut passages = Self(FxHashMap::with_capacity_and_hasher(text.len() / 6, Default::default()));
        passages.add(text);
        passages
    }

    pub fn add(&mut self, text: &str) {
        each_passage(text, |hash, span| _ = self.0.entry(hash).or_insert(span));
    }
}

pub fn check(lint: &mut Lint<'_>) {
    let Some(paper) = lint.context.paper else { return };
    let document = lint.page.document;
    let text = document.visible();
    let mut excused: Option<Passages> = None;
    let mut leaks: Vec<(Span, Span)> = Vec::new();
    each_passage(text, |hash, span| {
        let Some(&origin) = paper.passages().0.get(&hash) else { return };
        if excused.get_or_insert_with(|| Passages::of(&known_before_paper(lint))).0.contains_key(&hash) {
            return;
        }
        match leaks.last_mut() {
            Some((leak, _)) if leak.contains(span.start) => *leak = leak.to(span),
            _ => leaks.push((span, origin)),
        }
    });
    for (span, origin) in leaks {
        let message = format!("the plan repeats the paper: \"{}\"", brief(span.of(text)));
        lint.flag_span(&PAPER_LEAK, span.shifted(document.span.start), message)
            .see(Place::new(&paper.source, origin), "the paper says");
    }
}

fn known_before_paper(lint: &Lint<'_>) -> String {
    let (contract, metadata) = (lint.context.contract, lint.context.metadata);
    let amendments = &contract.amendments;
    let descriptions = contract.dimensions.iter().map(|dimension| &dimension.description);
    let texts = [&metadata.title, &metadata.field, &amendments.stage_specific_notes].into_iter().flatten();
    let texts =
        texts.chain(descriptions).chain(&amendments.additional_measurement_hints).chain([&contract.source.text]);
    texts.map(String::as_str).collect::<Vec<_>>().join("\n")
}

/// Visits each shortest run that is long enough to be a leak, with its rolling hash.
fn each_passage(text: &str, mut visit: impl FnMut(u64, Span)) {
    let mut powers = [1_u64; WINDOW];
    (1..WINDOW).for_each(|at| powers[at] = powers[at - 1].wrapping_mul(BASE));
    let mut window = [Unit::default(); WINDOW];
    let (mut first, mut hash, mut weight) = (0, 0_u64, 0);
    for (last, unit) in units(text).enumerate() {
        window[last % WINDOW] = unit;
        hash = hash.wrapping_mul(BASE).wrapping_add(unit.hash);
        weight += unit.weight;
        while weight - window[first % WINDOW].weight >= LEAK {
            let leaving = window[first % WINDOW];
            hash = hash.wrapping_sub(leaving.hash.wrapping_mul(powers[(last - first) % WINDOW]));
            (first, weight) = (first + 1, weight - leaving.weight);
        }
        if weight >= LEAK {
            visit(hash, Span::new(window[first % WINDOW].span.start, unit.span.end));
        }
    }
}

/// A word, or one letter of a script that has no spaces.
#[derive(Debug, Clone, Copy, Default)]
struct Unit {
    hash: u64,
    weight: usize,
    span: Span,
}

/// Case, white space, and the punctuation and markup at the edges of a word are folded. This is the
/// hottest loop of a check, so it runs over bytes for as long as a word is plain ASCII.
fn units(text: &str) -> impl Iterator<Item = Unit> {
    let bytes = text.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = text.len() - text[at..].trim_start_matches(|c: char| !c.is_alphanumeric()).len();
        // The hash and the end of the word as far as its last letter or digit.
        let (mut running, mut hash, mut end) = (0, 0, start);
        at = start;
        while let Some(byte) = bytes.get(at).filter(|byte| byte.is_ascii_graphic()) {
            running = mix(running, byte.to_ascii_lowercase().into());
            at += 1;
            if byte.is_ascii_alphanumeric() {
                (hash, end) = (running, at);
            }
        }
        if bytes.get(at).is_some_and(|byte| !byte.is_ascii() || *byte == NOTHING as u8) {
            let unit;
            (unit, at) = unusual_unit(text, start)?;
            return Some(unit);
        }
        (end > start).then_some(Unit { hash, weight: WORD, span: Span::new(start, end) })
    })
}

/// The unit at `start`, compared after NFKC, and where the next may start.
fn unusual_unit(text: &str, start: usize) -> Option<(Unit, usize)> {
    let rest = &text[start..];
    let first = rest.chars().next()?;
    let (length, weight) = match is_unspaced(first) {
        true => (first.len_utf8(), 1),
        false => (rest.find(|c: char| c.is_whitespace() || is_unspaced(c)).unwrap_or(rest.len()), WORD),
    };
    let word = rest[..length].trim_end_matches(|c: char| !c.is_alphanumeric() && !is_combining_mark(c));
    let letters = word.chars().filter(|c| !matches!(*c, NOTHING | '\u{ad}')).nfkc().flat_map(char::to_lowercase);
    let hash = letters.fold(0, |hash, c| mix(hash, if c == '’' { '\'' } else { c }.into()));
    Some((Unit { hash, weight, span: Span::new(start, start + word.len()) }, start + length))
}

fn mix(hash: u64, unit: u64) -> u64 {
    (hash ^ unit).wrapping_mul(BASE).rotate_left(29)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shares_a_passage(paper: &str, plan: &str) -> bool {
        let paper = Passages::of(paper);
        Passages::of(plan).0.keys().any(|hash| paper.0.contains_key(hash))
    }

    #[test]
    fn twelve_words_leak_and_eleven_do_not() {
        let paper = "a b c d e f g h i j k l m n";
        assert!(shares_a_passage(paper, "x \"B c\n d e **f** g h i j k l m.\" y"));
        assert!(!shares_a_passage(paper, "x b c d e f g h i j k l y"));
    }

    #[test]
    fn unspaced_scripts_leak_by_characters() {
        let paper = "我们在温室里种植了四十株罗勒，并在每天早晨和傍晚分别浇水后称重。";
        assert!(shares_a_passage(paper, &format!("注意{paper}")));
        assert!(!shares_a_passage(paper, "我们在温室里种植了四十株罗勒"));
    }
}
