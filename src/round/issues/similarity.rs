//! How alike two issues are: the cosine of their TF-IDF vectors. Numbers and quoted words are terms
//! like any other, and weigh much because few issues share them.

use rustc_hash::FxHashMap;

use super::Member;
use crate::text::fold;
use crate::text::words::{is_stop_word, is_unspaced};

/// Each pair of issues has a cell, so any issues beyond this many are like no other.
const MOST_COMPARED: usize = 2000;
/// A title says what the fault is, so its words count this many times.
const TITLE_WEIGHT: f32 = 3.0;
/// Words that agree in this many letters are one term.
const STEM: usize = 7;
/// Only so many terms of one issue are read.
const MOST_TERMS: usize = 2000;

#[derive(Debug)]
pub struct Similarities {
    size: usize,
    cells: Vec<f32>,
}

impl Similarities {
    pub fn of(members: &[&Member]) -> Self {
        let members = &members[..members.len().min(MOST_COMPARED)];
        let size = members.len();
        let mut postings = postings(members);
        let mut squares = vec![0.0_f32; size];
        for posting in &mut postings {
            let rarity = ((size + 1) as f32 / posting.len() as f32).ln();
            for (at, weight) in posting {
                *weight = weight.ln_1p() * rarity;
                squares[*at] += *weight * *weight;
            }
        }
        let mut cells = vec![0.0; size * size];
        for posting in postings.iter_mut().filter(|posting| posting.len() > 1) {
            posting.iter_mut().for_each(|(at, weight)| *weight /= squares[*at].sqrt());
            for (nth, (a, first)) in posting.iter().enumerate() {
                posting[nth + 1..].iter().for_each(|(b, second)| cells[a * size + b] += first * second);
            }
        }
        Self { size, cells }
    }

    /// How many of the members were compared.
    pub fn size(&self) -> usize {
        self.size
    }

    /// From 0 to 1, for two different members.
    pub fn between(&self, a: usize, b: usize) -> f32 {
        if a.max(b) < self.size { self.cells[a.min(b) * self.size + a.max(b)] } else { 0.0 }
    }
}

/// For each term, the members that have it, in order, and how often.
fn postings(members: &[&Member]) -> Vec<Vec<(usize, f32)>> {
    let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
    let mut postings: Vec<Vec<(usize, f32)>> = Vec::new();
    for (at, member) in members.iter().enumerate() {
        let rest = member.anchor().into_iter().chain(member.statement()).collect::<Vec<_>>().join("\n");
        for (text, weight) in [(&member.issue.title, TITLE_WEIGHT), (&rest, 1.0)] {
            for term in terms(&fold::case_in_place(text)).take(MOST_TERMS) {
                let number = numbers.get(term).copied().unwrap_or(postings.len());
                if number == postings.len() {
                    numbers.insert(term.to_owned(), number);
                    postings.push(Vec::new());
                }
                match postings[number].last_mut() {
                    Some((last, count)) if *last == at => *count += weight,
                    _ => postings[number].push((at, weight)),
                }
            }
        }
    }
    postings
}

/// Stems of words, numbers that are not a section's, and pairs of letters in scripts with no spaces.
fn terms(folded: &str) -> impl Iterator<Item = &str> {
    let tokens = folded.split(|c: char| !c.is_alphanumeric() && !matches!(c, '.' | '§'));
    tokens.map(|token| token.trim_end_matches('.')).filter(|token| !token.starts_with('§')).flat_map(|token| {
        let is_unspaced = !token.is_ascii() && token.contains(is_unspaced);
        let starts = token.char_indices().take(if is_unspaced { token.len() } else { 0 });
        let pairs = starts.map(move |(at, _)| first_letters(&token[at..], 2));
        pairs.chain(stem(token).filter(|_| !is_unspaced))
    })
}

fn stem(token: &str) -> Option<&str> {
    if !token.starts_with(char::is_alphabetic) {
        return (token.len() > 1).then(|| token.strip_prefix("0.").map_or(token, |_| &token[1..]));
    }
    let stem = if token.len() > STEM { first_letters(token, STEM) } else { token.trim_end_matches('s') };
    (token.len() > 2 && !is_stop_word(token)).then_some(stem)
}

fn first_letters(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}
