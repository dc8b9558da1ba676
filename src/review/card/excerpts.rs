//! Generation 2: are the words that a card quotes really in the paper?

use super::{Excerpt, Whereabouts};
use crate::review::lint::Lint;
use crate::text::words::{between_ellipses, brief};
use crate::text::{Level, Rule, Span, fold, search};

pub static RULES: &[&Rule] = &[&EXCERPT_NOT_IN_PAPER];

static EXCERPT_NOT_IN_PAPER: Rule = Rule {
    name: "excerpt-not-in-paper",
    level: Level::Note,
    why: "A quoted excerpt is not in the paper, even with case, punctuation and markup set aside. The reviewer may \
          have reworded it or made it up. ARS does not check this.",
    wrong: "text: §3 \"yield doubled\"        (the paper says \"yield rose by a third\")",
    right: "text: §3 \"yield rose by a third\"",
    advice: "Check the weakness against the paper before it goes to the authors.",
    ars_tags: &[],
};

/// Looks each excerpt up, piece by piece between its ellipses. The result is in the card's order.
pub fn look_up(lint: &mut Lint<'_>, quoted: &[&str]) -> Vec<Excerpt> {
    let pieces_of = |text: &str| -> Vec<Vec<u8>> {
        between_ellipses(text).map(fold::letters).filter(|piece| !piece.is_empty()).collect()
    };
    let mut excerpts: Vec<Excerpt> =
        quoted.iter().map(|text| Excerpt { span: lint.span(text), whereabouts: Whereabouts::Unknown }).collect();
    if let Some(paper) = lint.context.paper.filter(|_| !quoted.is_empty()) {
        let pieces: Vec<Vec<Vec<u8>>> = quoted.iter().map(|text| pieces_of(text)).collect();
        let needles: Vec<&Vec<u8>> = pieces.iter().flatten().collect();
        let mut starts = search::find_each(paper.letters(), &needles);
        for ((excerpt, pieces), text) in excerpts.iter_mut().zip(&pieces).zip(quoted) {
            let places: Vec<Option<Span>> = pieces
                .iter()
                .zip(&mut starts)
                .map(|(piece, start)| Some(Span::new(start?, start? + piece.len())))
                .collect();
            if places.contains(&None) {
                excerpt.whereabouts = Whereabouts::Missing;
                lint.flag(&EXCERPT_NOT_IN_PAPER, text, format!("\"{}\" is not in the paper", brief(text)));
            } else if let Some(longest) = places.into_iter().flatten().max_by_key(|span| span.range().len()) {
                excerpt.whereabouts = Whereabouts::Found(longest);
            }
        }
    }
    excerpts.sort_by_key(|excerpt| excerpt.span);
    excerpts
}
