//! The Phase 1 plan.

mod fields;
pub mod leak;
mod paraphrase;
mod structure;

pub use fields::PlanField;
pub use structure::{TAG, is_tag};

use super::lint::Lint;
use super::outline::Outline;
use super::{Context, Ending, additions, page};
use crate::contract::{DimensionId, Score};
use crate::text::{Document, Finding, Rule, Span, Spanned};

pub(super) fn rules() -> impl Iterator<Item = &'static Rule> {
    [structure::RULES, paraphrase::RULES, fields::RULES, leak::RULES].into_iter().flatten().copied()
}

/// What a seat committed to before it saw the paper.
#[derive(Debug)]
pub struct Plan {
    pub document: Document,
    pub entries: Vec<PlanEntry>,
    pub ending: Ending,
}

#[derive(Debug)]
pub struct PlanEntry {
    pub dimension: DimensionId,
    pub heading: Span,
    pub fields: Vec<(PlanField, Spanned<String>)>,
}

impl Plan {
    /// `card_follows` says that the seat's card comes next in the same file.
    pub fn read(document: &Document, context: Context<'_>, card_follows: bool) -> (Self, Vec<Finding>) {
        let page = page::read(document);
        let mut lint = Lint::new(context, &page);
        if additions::has_no_answer(&mut lint) {
            return (Self { document: document.clone(), entries: Vec::new(), ending: Ending::Whole }, lint.finish());
        }
        let before_tag = structure::before_tag(&mut lint, card_follows);
        let outline = Outline::of_plan(before_tag);
        additions::check(&mut lint);
        structure::sections(&mut lint, &outline, before_tag);
        paraphrase::check(&mut lint, &outline);
        let entries = fields::read(&mut lint, &outline);
        leak::check(&mut lint);
        let is_closed = card_follows || before_tag.len() < page.lines.len();
        let ending = if is_closed { Ending::Whole } else { structure::ending(&mut lint, &outline, &entries) };
        (Self { document: document.clone(), entries, ending }, lint.finish())
    }

    pub fn entry(&self, dimension: DimensionId) -> Option<&PlanEntry> {
        self.entries.iter().find(|entry| entry.dimension == dimension)
    }

    pub fn trigger(&self, dimension: DimensionId, score: Score) -> Option<&Spanned<String>> {
        self.entry(dimension)?.triggers().find(|(of, _)| *of == score).map(|(_, text)| text)
    }
}

impl PlanEntry {
    pub fn triggers(&self) -> impl Iterator<Item = (Score, &Spanned<String>)> {
        self.fields.iter().filter_map(|(field, text)| Some((field.score()?, text)))
    }
}
