//! Generation 2: are the words that a card quotes really in the paper?

use super::Excerpt;
use crate::review::Whereabouts;
use crate::review::lint::Lint;
use crate::text::words::brief;
use crate::text::{Level, Rule};

pub static RULES: &[&Rule] = &[&EXCERPT_NOT_IN_PAPER];

static EXCERPT_NOT_IN_PAPER: Rule = Rule {
    name: "excerpt-not-in-paper",
    level: Level::Note,
    why: "A quoted excerpt is not in the paper, even with case, punctuation, markup and line numbers set aside. \
          Numbers, signs and comparisons count, pieces must be in order, and an ellipsis may not drop a bare \
          negation. The reviewer may have reworded it or made it up. ARS does not check this.",
    wrong: "text: §3 \"yield doubled\"        (the paper says \"yield rose by a third\")",
    right: "text: §3 \"yield rose by a third\"",
    advice: "Check the weakness against the paper before it goes to the authors.",
    ars_tags: &[],
};

/// Looks each excerpt up, piece by piece between its ellipses. The result is in the card's order.
pub fn look_up(lint: &mut Lint<'_>, quoted: &[&str]) -> Vec<Excerpt> {
    let paper = lint.context.paper.filter(|_| !quoted.is_empty());
    let found = paper.map_or_else(|| vec![Whereabouts::Unknown; quoted.len()], |paper| paper.look_up(quoted));
    let mut excerpts = Vec::new();
    for (text, whereabouts) in quoted.iter().zip(found) {
        let fault = match whereabouts {
            Whereabouts::Missing => Some("is not in the paper"),
            Whereabouts::Negated(_) => Some("leaves out a negation, so the paper says the opposite"),
            Whereabouts::Found(_) | Whereabouts::Unknown => None,
        };
        if let Some(fault) = fault {
            lint.flag(&EXCERPT_NOT_IN_PAPER, text, format!("\"{}\" {fault}", brief(text)));
        }
        excerpts.push(Excerpt { span: lint.span(text), whereabouts });
    }
    excerpts.sort_by_key(|excerpt| excerpt.span);
    excerpts
}
