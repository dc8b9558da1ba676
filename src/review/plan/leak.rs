//! The leak check: a plan that repeats the paper was not written blind.

use rustc_hash::FxHashMap;

use crate::review::lint::Lint;
use crate::text::words::{brief, is_unspaced};
use crate::text::{Level, Place, Rule, Span, fold};

/// How many consecutive words make a leak.
const WORDS: usize = 12;
/// The same for a script with no spaces, at about two characters a word.
const CHARACTERS: usize = 2 * WORDS;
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
        let mut passages = FxHashMap::with_capacity_and_hasher(text.len() / 6, Default::default());
        each_passage(text, |hash, span| _ = passages.entry(hash).or_insert(span));
        Self(passages)
    }
}

pub fn check(lint: &mut Lint<'_>) {
    let Some(paper) = lint.context.paper else { return };
    let document = lint.page.document;
    let text = document.span.of(document.source.visible());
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

/// Case, white space, and the punctuation and markup at the edges of a word are folded.
fn each_passage(text: &str, mut visit: impl FnMut(u64, Span)) {
    roll::<WORDS>(words(text).map(|word| (hash_word(word), Span::within(text, word))), &mut visit);
    let characters = fold::non_ascii(text).filter(|(_, c)| is_unspaced(*c));
    roll::<CHARACTERS>(characters.map(|(at, c)| (mix(0, c.into()), Span::new(at, at + c.len_utf8()))), &mut visit);
}

/// The words of `text`, without what stands at their edges. This is the hottest loop of a check,
/// so it runs over bytes for as long as a word is plain ASCII.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| !c.is_alphanumeric());
        let plain = rest.bytes().position(|byte| !byte.is_ascii_graphic()).unwrap_or(rest.len());
        let end = rest[plain..].find(char::is_whitespace).map_or(rest.len(), |more| plain + more);
        let word;
        (word, rest) = rest.split_at(end);
        Some(word.trim_end_matches(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty())
    })
}

fn roll<const N: usize>(units: impl Iterator<Item = (u64, Span)>, visit: &mut impl FnMut(u64, Span)) {
    let leaving = BASE.wrapping_pow(N as u32);
    let mut window = [(0_u64, 0); N];
    let mut hash = 0_u64;
    for (index, (unit, span)) in units.enumerate() {
        let (oldest, _) = std::mem::replace(&mut window[index % N], (unit, span.start));
        hash = hash.wrapping_mul(BASE).wrapping_add(unit).wrapping_sub(oldest.wrapping_mul(leaving));
        if index + 1 >= N {
            visit(hash, Span::new(window[(index + 1) % N].1, span.end));
        }
    }
}

fn hash_word(word: &str) -> u64 {
    if word.is_ascii() {
        word.bytes().fold(0, |hash, byte| mix(hash, byte.to_ascii_lowercase().into()))
    } else {
        fold::case_and_space(word).replace('’', "'").bytes().fold(0, |hash, byte| mix(hash, byte.into()))
    }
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
