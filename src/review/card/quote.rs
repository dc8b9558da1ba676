//! How closely a quote matches a trigger.

use crate::text::words::between_ellipses;
use crate::text::{Span, fold};

/// Words whose change leaves the meaning as it was. No negation, number or quantifier is among them.
const SMALL_WORDS: &[&str] = &[
    "a", "an", "are", "as", "at", "be", "been", "being", "by", "for", "from", "has", "have", "in", "into", "is", "it",
    "its", "of", "on", "that", "the", "their", "these", "this", "those", "to", "was", "were", "which", "with",
];
/// With fewer words in common, a small word is too large a part of the quote.
const LEAST_SHARED_WORDS: usize = 3;
/// A longer trigger is compared only letter for letter, so that the cost stays in line with the input.
const LONGEST_TRIGGER: usize = 8192;

/// Closest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match<'a> {
    /// A substring, with case and spaces folded: what ARS asks for.
    Exact,
    /// These words of the trigger, but for quote marks, dashes or escapes.
    Typography(&'a str),
    /// Several pieces, each of them in the trigger.
    Pieces,
    SmallWord,
}

impl<'a> Match<'a> {
    pub fn is_exact(quote: &str, trigger: &str) -> bool {
        fold::case_and_space(trigger).contains(&fold::case_and_space(quote))
    }

    pub fn of(quote: &str, trigger: &'a str) -> Option<Self> {
        if Self::is_exact(quote, trigger) {
            return Some(Self::Exact);
        }
        if trigger.len() > LONGEST_TRIGGER || quote.len() > 2 * LONGEST_TRIGGER {
            return None;
        }
        let (planned, quoted) = (words(trigger), words(quote));
        if let Some(start) = position(&planned, &quoted) {
            let extent = planned[start].span.to(planned[start + quoted.len() - 1].span);
            return Some(Self::Typography(extent.of(trigger)));
        }
        let pieces: Vec<Vec<Word>> = pieces(quote).map(words).filter(|piece| !is_joiner(piece)).collect();
        if !pieces.is_empty() && pieces.iter().all(|piece| piece.len() > 1 && position(&planned, piece).is_some()) {
            return Some(Self::Pieces);
        }
        let is_near = |start: usize| differs_by_a_small_word(&planned[start..], &quoted);
        (quoted.len() > LEAST_SHARED_WORDS && (0..planned.len()).any(is_near)).then_some(Self::SmallWord)
    }
}

#[derive(Debug)]
struct Word {
    folded: String,
    span: Span,
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.folded == other.folded
    }
}

impl Word {
    fn is_small(&self) -> bool {
        SMALL_WORDS.contains(&self.folded.as_str())
    }
}

/// The words of `text`, without escapes, quote marks or the punctuation that ends them.
fn words(text: &str) -> Vec<Word> {
    let is_dash = |c: char| matches!(c, '-' | '\u{2010}'..='\u{2015}' | '−');
    let is_mark =
        |c: char| matches!(c, '\\' | '"' | '\'' | '`' | '*' | '‘' | '’' | '“' | '”' | '«' | '»' | 'ʼ' | '「' | '」');
    let word = |part: &str| {
        let span = Span::within(text, part);
        // A dash before a digit may be a minus, which is meaning.
        let is_negative = text[..span.start].ends_with(is_dash) && part.starts_with(|c: char| c.is_ascii_digit());
        let letters = fold::case_and_space(part).replace(is_mark, "");
        let folded =
            format!("{}{}", if is_negative { "-" } else { "" }, letters.trim_end_matches([',', '.', ';', ':']));
        (!folded.is_empty()).then_some(Word { folded, span })
    };
    text.split(|c: char| c.is_whitespace() || is_dash(c)).filter_map(word).collect()
}

fn pieces(quote: &str) -> impl Iterator<Item = &str> {
    between_ellipses(quote)
        .flat_map(|part| part.split(['"', '“', '”', ';']))
        .map(|part| part.trim_matches(['[', ']', ' ']))
}

/// What stands between two pieces.
fn is_joiner(piece: &[Word]) -> bool {
    piece.iter().all(|word| matches!(word.folded.as_str(), "and" | "or" | "/" | "+" | "&"))
}

fn position(planned: &[Word], quoted: &[Word]) -> Option<usize> {
    quoted.first()?;
    planned.windows(quoted.len()).position(|window| window == quoted)
}

/// Whether `planned` starts with `quoted` once one small word is added, dropped or changed.
fn differs_by_a_small_word(planned: &[Word], quoted: &[Word]) -> bool {
    let same = planned.iter().zip(quoted).take_while(|(a, b)| a == b).count();
    let (planned, quoted) = (&planned[same..], &quoted[same..]);
    let after_small = |words: &'_ [Word]| words.first().is_some_and(Word::is_small);
    let is_added = after_small(quoted) && planned.starts_with(&quoted[1..]);
    let is_dropped = after_small(planned) && planned[1..].starts_with(quoted);
    let is_changed = after_small(quoted) && after_small(planned) && planned[1..].starts_with(&quoted[1..]);
    is_added || is_dropped || is_changed
}

/// The run of words in `trigger` that has most in common with `quote`.
pub fn closest<'a>(trigger: &'a str, quote: &str) -> &'a str {
    let wanted: rustc_hash::FxHashSet<Vec<u8>> = quote.split_whitespace().map(fold::letters).collect();
    let words: Vec<&str> = trigger.split_whitespace().collect();
    let width = quote.split_whitespace().count().clamp(1, words.len().max(1));
    let mut sums = vec![0];
    for word in &words {
        sums.push(sums[sums.len() - 1] + if wanted.contains(&fold::letters(word)) { word.len() } else { 0 });
    }
    let starts = 0..(words.len() + 1).saturating_sub(width);
    match starts.rev().max_by_key(|start| sums[start + width] - sums[*start]) {
        Some(start) => {
            Span::within(trigger, words[start]).to(Span::within(trigger, words[start + width - 1])).of(trigger)
        }
        None => trigger,
    }
}

/// Where a drifted quote leaves the trigger: its own words there, and the trigger's.
/// `None` when the two have too little in common for that to help.
pub fn difference<'q, 't>(quote: &'q str, trigger: &'t str) -> Option<(&'q str, &'t str)> {
    if trigger.len().max(quote.len()) > LONGEST_TRIGGER {
        return None;
    }
    let (planned, quoted) = (words(trigger), words(quote));
    let longest =
        |shared: &dyn Fn(usize) -> usize| (0..=planned.len()).rev().map(|at| (shared(at), at)).max_by_key(|(n, _)| *n);
    let (head, start) = longest(&|at| planned[at..].iter().zip(&quoted).take_while(|(a, b)| a == b).count())?;
    let rest = &quoted[head..];
    let (tail, end) =
        longest(&|at| planned[..at].iter().rev().zip(rest.iter().rev()).take_while(|(a, b)| a == b).count())?;
    let own = &rest[..rest.len() - tail];
    let theirs = match (head, tail) {
        (0, 0) => return None,
        (0, _) => (end - tail).saturating_sub(own.len())..end - tail,
        (_, 0) => start + head..(start + head + own.len()).min(planned.len()),
        _ => start + head..end - tail,
    };
    let extent = |words: &[Word]| words.iter().map(|word| word.span).reduce(Span::to).unwrap_or_default();
    (head + tail > 1).then_some((extent(own).of(quote), extent(planned.get(theirs)?).of(trigger)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TRIGGER: &str = "the author’s headline estimate is reported without an interval — or is below -2 units";

    #[test]
    fn the_closest_part_is_as_long_as_the_quote() {
        assert_eq!(closest(TRIGGER, "estimate was reported without"), "estimate is reported without");
        assert_eq!(closest("", "x"), "");
    }

    #[test]
    fn only_a_slip_that_keeps_the_meaning_matches() {
        for (quote, wanted) in [
            ("Headline  estimate", Some(Match::Exact)),
            ("the author's headline", Some(Match::Typography("the author’s headline"))),
            ("an interval - or is", Some(Match::Typography("an interval — or is"))),
            ("headline estimate … without an interval", Some(Match::Pieces)),
            ("headline estimate\" and \"an interval", Some(Match::Pieces)),
            ("estimate was reported without", Some(Match::SmallWord)),
            ("is reported without interval", Some(Match::SmallWord)),
            ("estimate was reported without the interval", None),
            ("estimate is reported with an interval", None),
            ("estimate is not reported without", None),
            ("or is below 2 units", None),
        ] {
            assert_eq!(Match::of(quote, TRIGGER), wanted, "{quote}");
        }
    }

    #[test]
    fn a_drift_is_narrowed_to_the_words_that_differ() {
        assert_eq!(difference("estimate is given without an", TRIGGER), Some(("given", "reported")));
        assert_eq!(difference("estimate is not reported without", TRIGGER), Some(("not", "")));
        assert_eq!(difference("a sample feels small", TRIGGER), None);
    }
}
