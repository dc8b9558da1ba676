//! Looking quotations up in the paper.

use std::borrow::Cow;
use std::sync::OnceLock;

use memchr::memmem;

use super::meaning;
use crate::text::words::between_ellipses;
use crate::text::{Span, search};

/// As [`meaning`] spells them: `nt` is what is left of "n't".
const NEGATIONS: &[&str] = &[
    "not", "no", "never", "nt", "non", "neither", "nor", "cannot", "hardly", "rarely", "without", "nolonger", "notyet",
    "didnot", "doesnot", "donot", "nicht", "kein", "keine", "pas", "不", "未", "没", "沒", "没有", "沒有", "非", "无",
    "無",
];
/// How many bytes one card's quotations may have searched again, when a first match will not do.
const SEARCH_BUDGET: usize = 1 << 30;
/// How many matches of one piece are passed over for being part of a longer number.
const MATCHES_TRIED: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Whereabouts {
    /// There is no paper to look in, or there are no words to look for.
    Unknown,
    Missing,
    Found(Location),
    /// Its pieces are there, but an ellipsis leaves out a negation and nothing else.
    Negated(Location),
}

/// A place in an [`Index`]; see [`Paper::span_of`](super::Paper::span_of).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Location {
    pub(super) span: Span,
    pub(super) is_unnumbered: bool,
}

impl Whereabouts {
    pub(super) fn location(self) -> Option<Location> {
        match self {
            Self::Found(location) | Self::Negated(location) => Some(location),
            Self::Unknown | Self::Missing => None,
        }
    }
}

#[derive(Debug)]
pub struct Index {
    meaning: Vec<u8>,
    /// For each byte of `meaning`, its offset in the text. A check has no need of these.
    origins: OnceLock<Vec<u32>>,
}

impl Index {
    pub fn of(text: &str) -> Self {
        Self { meaning: meaning::of(text), origins: OnceLock::new() }
    }

    /// Where `span` lies in the text that the index was made of, which `text` gives again.
    pub fn origin(&self, span: Span, text: impl FnOnce() -> String) -> Option<Span> {
        let origins = self.origins.get_or_init(|| {
            let mut origins = Vec::with_capacity(self.meaning.len());
            meaning::each_byte(&text(), |at, _| origins.push(at as u32));
            origins
        });
        Some(Span::new(*origins.get(span.start)? as usize, *origins.get(span.end.checked_sub(1)?)? as usize + 1))
    }

    pub fn look_up(&self, quotations: &[Cow<'_, str>], is_unnumbered: bool) -> Vec<Whereabouts> {
        let pieces_of = |text: &Cow<'_, str>| -> Vec<Vec<u8>> {
            between_ellipses(text).map(meaning::of).filter(|piece| !piece.is_empty()).collect()
        };
        let pieces: Vec<Vec<Vec<u8>>> = quotations.iter().map(pieces_of).collect();
        let needles: Vec<&Vec<u8>> = pieces.iter().flatten().collect();
        let mut first_matches = search::find_each(&self.meaning, &needles);
        let mut searches_left = SEARCH_BUDGET / self.meaning.len().max(1);
        let look_up = |pieces: &Vec<Vec<u8>>| {
            let firsts: Vec<Option<usize>> = first_matches.by_ref().take(pieces.len()).collect();
            let Some(places) = self.in_order(pieces, &firsts, &mut searches_left) else { return Whereabouts::Missing };
            let Some(&span) = places.iter().max_by_key(|span| span.range().len()) else { return Whereabouts::Unknown };
            let is_negated = pieces.iter().zip(&places[1..]).any(|(piece, next)| self.has_negation_after(piece, *next));
            let location = Location { span, is_unnumbered };
            if is_negated { Whereabouts::Negated(location) } else { Whereabouts::Found(location) }
        };
        pieces.iter().map(look_up).collect()
    }

    /// The place of each piece, each after the one before.
    fn in_order(&self, pieces: &[Vec<u8>], firsts: &[Option<usize>], searches_left: &mut usize) -> Option<Vec<Span>> {
        let mut places: Vec<Span> = Vec::new();
        for (piece, first) in pieces.iter().zip(firsts) {
            let from = places.last().map_or(0, |last| last.end);
            let at = |start: usize| Span::new(start, start + piece.len());
            let mut place = at((*first)?);
            if place.start < from || self.splits_number(place) {
                *searches_left = searches_left.checked_sub(1)?;
                let later = memmem::find_iter(&self.meaning[from..], piece).map(|start| at(from + start));
                place = later.take(MATCHES_TRIED).find(|place| !self.splits_number(*place))?;
            }
            places.push(place);
        }
        Some(places)
    }

    /// "41" is not in "41.5", nor "0.5" in "-0.5".
    fn splits_number(&self, place: Span) -> bool {
        let is_inside = |at: usize| {
            let pair = at.checked_sub(1).and_then(|before| self.meaning.get(before..=at));
            matches!(pair, Some([b'0'..=b'9' | b'.' | b'-', b'0'..=b'9' | b'.']))
        };
        is_inside(place.start) || is_inside(place.end)
    }

    /// Whether only a negation stands between `piece` and `next`.
    fn has_negation_after(&self, piece: &[u8], next: Span) -> bool {
        let before = &self.meaning[..next.start];
        NEGATIONS.iter().any(|word| before.strip_suffix(word.as_bytes()).is_some_and(|rest| rest.ends_with(piece)))
    }
}
