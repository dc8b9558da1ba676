//! Generation 1: the sentence of a review that best answers a trigger. It is for a person to read, and
//! decides nothing.

use std::collections::BTreeMap;

use super::deviation::tokens;
use super::{Card, ScoreEntry};
use crate::review::Plan;
use crate::text::{Span, fold};

/// How many of a trigger's words are looked for, and how many places of each.
const MOST: usize = 200;
/// With fewer words in common, two sentences may be about different things.
const ENOUGH_WORDS: usize = 3;

#[derive(Debug)]
pub struct Echo {
    pub sentence: Span,
    /// The words that they share, in the plan and in the sentence.
    pub in_plan: Vec<Span>,
    pub in_card: Vec<Span>,
    /// They share only a word or two.
    pub is_weak: bool,
}

/// The trigger's words in one sentence.
#[derive(Default)]
struct Shared<'a> {
    words: Vec<&'a str>,
    places: Vec<Span>,
    /// A word counts for more the fewer sentences have it.
    weight: f32,
}

impl Echo {
    /// It is looked for in the card's body, and in the reasons that stand right under the score.
    pub fn of(plan: &Plan, trigger: Span, card: &Card, entry: &ScoreEntry) -> Option<Self> {
        let folded = fold::case_in_place(trigger.of(plan.document.source.visible()));
        let sentences = sentences(card, entry);
        let extent = sentences.first()?.to(*sentences.last()?);
        let review = fold::case_in_place(extent.of(card.document.source.visible()));
        let sentence_of = |place: &Span| {
            let at = sentences.partition_point(|sentence| sentence.end <= place.start);
            sentences.get(at)?.contains(place.start).then_some((at, *place))
        };

        let words = tokens(&folded);
        let mut by_sentence: BTreeMap<usize, Shared<'_>> = BTreeMap::new();
        for word in words.iter().take(MOST) {
            let found: Vec<(usize, Span)> =
                places(&review, word, extent.start).iter().filter_map(sentence_of).collect();
            let groups = || found.chunk_by(|a, b| a.0 == b.0);
            let weight = 1.0 + 1.0 / groups().count() as f32;
            for group in groups() {
                let shared = by_sentence.entry(group[0].0).or_default();
                shared.words.push(word);
                shared.places.extend(group.iter().map(|(_, place)| *place));
                shared.weight += weight;
            }
        }
        let (at, best) = by_sentence.into_iter().rev().max_by(|a, b| a.1.weight.total_cmp(&b.1.weight))?;
        Some(Self {
            sentence: sentences[at],
            in_plan: best.words.iter().flat_map(|word| places(&folded, word, trigger.start)).collect(),
            is_weak: best.words.len() < ENOUGH_WORDS.min(words.len()),
            in_card: best.places,
        })
    }
}

/// Where `text`, which is at `offset` in its file, has `word`, with at most a short ending.
fn places(text: &str, word: &str, offset: usize) -> Vec<Span> {
    let starts = memchr::memmem::find_iter(text.as_bytes(), word).take(MOST);
    let ending = |at: usize| text[at + word.len()..].bytes().take(4).take_while(u8::is_ascii_alphabetic).count();
    let starts = starts
        .filter(|at| !text[..*at].ends_with(|c: char| c.is_ascii_alphabetic()) && ending(*at) < word.len().min(8) / 2);
    starts.map(|at| Span::new(at, at + word.len()).shifted(offset)).collect()
}

/// In the card's order.
fn sentences(card: &Card, entry: &ScoreEntry) -> Vec<Span> {
    let text = card.document.source.visible();
    let next_score = card.scores.iter().map(|other| other.span.start).filter(|at| *at > entry.span.start).min();
    let own = Span::new(entry.span.start, next_score.unwrap_or(card.document.span.end));
    let mut prose: Vec<Span> =
        card.asides.iter().filter(|line| own.contains(line.start)).chain(&card.body).copied().collect();
    prose.sort();
    let mut sentences = Vec::new();
    for block in prose {
        let bytes = block.of(text).as_bytes();
        let is_end =
            |at: &usize| bytes[*at] == b'\n' || matches!(bytes.get(at + 1..at + 3), Some([b' ', b'A'..=b'Z' | b'*']));
        let ends = memchr::memchr2_iter(b'.', b'\n', bytes).filter(is_end).map(|at| at + 1).chain([bytes.len()]);
        let mut start = 0;
        for end in ends {
            sentences.extend((end > start).then(|| Span::new(start, end).shifted(block.start)));
            start = end + usize::from(bytes.get(end) == Some(&b' '));
        }
    }
    sentences
}
