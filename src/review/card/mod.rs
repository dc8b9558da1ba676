//! The Phase 2 card.

pub(super) mod anchor;
mod checks;
mod decision;
mod deviation;
mod dissent;
mod echo;
mod excerpts;
pub(super) mod fields;
mod issue;
mod issue_tables;
mod labelled;
mod loose_issues;
pub mod quote;
pub(super) mod receipts;
mod scope;
mod scores;
pub(super) mod structure;
pub mod trigger;
pub(super) mod weaknesses;

pub use dissent::{MULTI_DISSENT, is_bare_multi_dissent};
pub use echo::Echo;
pub use issue::Issue;
pub use receipts::KEYS as RECEIPT_KEYS;
pub use structure::stated_role;

use super::lint::Lint;
use super::outline::{Outline, SectionKind};
use super::{Context, Ending, Plan, ScoreValue, Severity, Value, Whereabouts, additions, format, page};
use crate::contract::{CardKind, ConditionId, Decision, DimensionId, Role, Score};
use crate::text::markup::has_words;
use crate::text::{Document, Finding, Rule, Span, Spanned, words};

pub(super) fn rules() -> impl Iterator<Item = &'static Rule> {
    let shared = [scores::RULES, dissent::RULES, structure::RULES];
    let first = [deviation::RULES, checks::RULES, decision::RULES];
    let second = [scope::RULES, fields::RULES, trigger::RULES, weaknesses::RULES, anchor::RULES, excerpts::RULES];
    let seats = [issue_tables::RULES, receipts::RULES];
    shared.into_iter().chain(first).chain(second).chain(seats).flatten().copied()
}

/// What a seat said of the paper: every value that could be read, whether or not the card passes.
#[derive(Debug)]
pub struct Card {
    pub document: Document,
    pub scores: Vec<ScoreEntry>,
    pub dissents: Vec<Spanned<DimensionId>>,
    pub multi_dissent: bool,
    pub ending: Ending,
    /// The Review Body, or the lines of prose that stand in for it.
    pub body: Vec<Span>,
    /// The lines of prose outside the body, such as a reason under a score.
    asides: Vec<Span>,
    /// Generation 1: the seat's own view of the conditions, and its own decision.
    pub checks: Vec<(ConditionId, bool)>,
    pub decision: Option<Decision>,
    /// Generation 2: weaknesses, or the rows of the devil's advocate's tables.
    pub issues: Vec<Issue>,
    /// What stands in for those where there are none. A check seldom needs it.
    loose_issues: std::sync::OnceLock<Vec<Issue>>,
    pub excerpts: Vec<Excerpt>,
}

#[derive(Debug)]
pub struct ScoreEntry {
    pub dimension: DimensionId,
    pub value: ScoreValue,
    /// Generation 2: it is a block that may be fatal, and the card does not say whether it is.
    pub lacks_class: bool,
    /// The `score:` line, or wherever the score was found.
    pub span: Span,
    /// Generation 2: the words that the seat quotes from its trigger.
    pub quote: Option<Spanned<String>>,
}

/// Words that a card quotes from the paper.
#[derive(Debug)]
pub struct Excerpt {
    pub span: Span,
    pub whereabouts: Whereabouts,
}

impl Card {
    /// Reads a card and holds it to `plan`. With no plan, everything else is still checked.
    pub fn read(document: &Document, context: Context<'_>, plan: Option<&Plan>) -> (Self, Vec<Finding>) {
        let page = page::read(document);
        let mut lint = Lint::new(context, &page);
        let mut card = Self::empty(document);
        if let Some(tag) = is_bare_multi_dissent(&page) {
            lint.flag(&MULTI_DISSENT, tag, "the seat reports that it dissents on more than one dimension");
            card.multi_dissent = true;
            return (card, lint.finish());
        }
        if additions::has_no_answer(&mut lint) {
            return (card, lint.finish());
        }
        let outline = Outline::of(&page.lines);
        additions::check(&mut lint);
        structure::check(&mut lint, &outline);
        structure::Prose { body: card.body, elsewhere: card.asides } = structure::prose(&mut lint, &outline);
        dissent::read(&mut lint, &outline, &mut card);
        let groups = scores::read(&mut lint, &outline, &mut card);

        let decides = outline.first(SectionKind::Checks).or(outline.first(SectionKind::Decision)).is_some();
        let quotes = groups.values().any(|group| group.fields(fields::TRIGGER_KEY).next().is_some());
        let abstains = card.scores.iter().any(|entry| entry.value == ScoreValue::NotAssessed);
        let of_other_generation = if context.contract.protocol().card == CardKind::Quoting {
            let out_of_role = scope::check(&mut lint, &groups, &mut card);
            trigger::check(&mut lint, &groups, plan, &mut card);
            dissent::limit(&mut lint, &card);
            card.read_findings(&mut lint, &outline);
            decides && out_of_role && !quotes && !abstains
        } else {
            if context.contract.can_decide() {
                let fired = checks::read(&mut lint, &outline, &mut card);
                card.decision = decision::read(&mut lint, &outline, fired.as_deref());
            }
            deviation::check(&mut lint, &card, plan);
            !decides && (quotes || abstains)
        };
        card.ending = structure::ending(&mut lint, &outline, &card);
        if of_other_generation {
            format::wrong_generation(&mut lint, "card");
        }
        (card, lint.finish())
    }

    /// The parts of a generation 2 card that cannot change a score.
    fn read_findings(&mut self, lint: &mut Lint<'_>, outline: &Outline<'_>) {
        let mut quoted = Vec::new();
        let mut back_references = Vec::new();
        if let Some(body) = outline.first(SectionKind::Body) {
            if lint.context.role == Role::Da {
                self.issues = issue_tables::read(lint, body, &mut quoted);
            } else {
                (self.issues, back_references) = weaknesses::read(lint, body, &mut quoted);
            }
        }
        weaknesses::stray_severities(lint, if lint.context.role == Role::Da { &[] } else { &self.issues });
        structure::sections_inside_body(lint, outline, &self.issues);
        receipts::check(lint, outline, &back_references, &mut quoted);
        self.excerpts = excerpts::look_up(lint, &quoted);
    }

    fn empty(document: &Document) -> Self {
        Self {
            document: document.clone(),
            scores: Vec::new(),
            dissents: Vec::new(),
            multi_dissent: false,
            ending: Ending::Whole,
            body: Vec::new(),
            asides: Vec::new(),
            checks: Vec::new(),
            decision: None,
            issues: Vec::new(),
            loose_issues: std::sync::OnceLock::new(),
            excerpts: Vec::new(),
        }
    }

    pub fn entry(&self, dimension: DimensionId) -> Option<&ScoreEntry> {
        self.scores.iter().find(|entry| entry.dimension == dimension)
    }

    pub fn score(&self, dimension: DimensionId) -> Option<Score> {
        self.entry(dimension)?.value.score()
    }

    pub fn dissents_on(&self, dimension: DimensionId) -> bool {
        self.dissents.iter().any(|dissent| dissent.value == dimension)
    }

    /// The excerpts of its anchors. A card that has none gives the quoted phrases of its prose.
    pub fn quotations(&self) -> Vec<Span> {
        if !self.excerpts.is_empty() {
            return self.excerpts.iter().map(|excerpt| excerpt.span).collect();
        }
        let text = self.document.source.visible();
        let quoted = self.asides.iter().chain(&self.body).flat_map(|line| quoted_phrases(line.of(text)));
        let mut spans: Vec<Span> = quoted.map(|phrase| Span::within(text, phrase)).collect();
        spans.sort();
        spans
    }

    /// Every fault that the card lists, in whichever form.
    pub fn all_issues(&self) -> &[Issue] {
        match self.issues.is_empty() {
            true => self.loose_issues.get_or_init(|| loose_issues::read(&self.document)),
            false => &self.issues,
        }
    }

    pub fn has_critical_issue(&self) -> bool {
        // The issues of a card that lacks the word need not be read.
        has_words(self.document.visible(), Severity::Critical.canonical())
            && self.all_issues().iter().any(|issue| issue.severity == Some(Severity::Critical))
    }

    /// The excerpts of the issue's anchor, or else the phrases that it quotes.
    pub fn quotations_of(&self, issue: &Issue) -> Vec<&str> {
        let text = self.document.source.visible();
        match self.excerpts_of(issue) {
            [] => crate::text::split_lines(issue.span.of(text)).flat_map(quoted_phrases).collect(),
            excerpts => excerpts.iter().map(|excerpt| excerpt.span.of(text)).collect(),
        }
    }

    /// The excerpts of the issue's anchor.
    pub fn excerpts_of(&self, issue: &Issue) -> &[Excerpt] {
        let before = |offset| self.excerpts.partition_point(|excerpt| excerpt.span.start < offset);
        &self.excerpts[before(issue.span.start)..before(issue.span.end)]
    }
}

/// A word or two in quotes is more often a term than a quotation.
fn quoted_phrases(line: &str) -> impl Iterator<Item = &str> {
    anchor::quotations(line).0.into_iter().filter(|phrase| words::count(phrase) > 2)
}
