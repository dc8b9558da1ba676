//! What a synthesizer states. Its machine lines may be bare, fenced or in backticks. Without them,
//! its decision and its flags are read as a card's are.

use super::outline::{Resolution, SectionKind, Value, decision, entries, group_by_id, titled_sections};
use crate::contract::{ConditionId, Decision, DimensionId, Keyword, Score};
use crate::text::markup::{inside, plain, strip_words, unlisted};
use crate::text::words::listed;
use crate::text::{Document, Field, Line, LineKind, Page, Span, Spanned};

const FIRED_KEY: &str = "fired_conditions";
const VERDICTS_KEY: &str = "dimension_verdicts";
const ADJUDICATIONS_KEY: &str = "da_critical_adjudications";

/// Each line that states one thing, with its value if that can be read.
pub type Statements<T> = Vec<Spanned<Option<T>>>;

#[derive(Debug, Default)]
pub struct Stated {
    pub fired: Statements<Vec<ConditionId>>,
    pub decision: Statements<Decision>,
    pub verdicts: Statements<Vec<(DimensionId, Score)>>,
    pub adjudications: Statements<Vec<(String, Adjudication)>>,
    /// The critical issues whose rejection is explained.
    pub rationales: Vec<String>,
    /// The count in each `[DA-CRITICAL-VS-ACCEPT: …]` line.
    pub critical_vs_accept: Statements<usize>,
    /// The decision, where no machine line states it.
    pub loose_decision: Option<Spanned<Decision>>,
    /// Each condition that is plainly said to have fired or not, where no machine line lists them.
    pub loose_flags: Vec<Spanned<(ConditionId, bool)>>,
    /// The machine lines that are plain but not canonical, each with its canonical spelling.
    pub misspelled: Vec<Spanned<String>>,
    pub top: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Adjudication {
    Validated,
    Rejected,
    Unresolved,
}

impl Keyword for Adjudication {
    const ALL: &'static [Self] = &[Self::Validated, Self::Rejected, Self::Unresolved];

    fn word(self) -> &'static str {
        match self {
            Self::Validated => "VALIDATED",
            Self::Rejected => "REJECTED",
            Self::Unresolved => "UNRESOLVED",
        }
    }
}

impl Stated {
    pub fn read(document: &Document) -> Self {
        let page = Page::new(document);
        let mut stated = Self { top: page.top(), ..Self::default() };
        for line in page.lines.iter().filter(|line| matches!(line.kind, LineKind::Text | LineKind::Fenced)) {
            stated.read_line(line, page.span(line.raw));
        }
        if stated.decision.is_empty() {
            stated.loose_decision = loose_decision(&page);
        }
        if stated.fired.is_empty() {
            stated.loose_flags = loose_flags(&page);
        }
        stated
    }

    fn read_line(&mut self, line: &Line<'_>, span: Span) {
        let value = |key| Field::parse(line.raw, key).map(|field| plain(field.value));
        let list = |key| value(key).filter(|value| value.starts_with('[') && value.ends_with(']'));
        let is_token = |word: &&str| line.raw.contains("_decision") && !word.contains(' ');
        let mut spelled = |canonical: Option<String>| {
            let differs = |canonical: &String| canonical.replace(' ', "") != plain(line.raw).replace(' ', "");
            self.misspelled.extend(canonical.filter(differs).map(|canonical| Spanned::new(canonical, span)));
        };
        let unbracketed = || value(FIRED_KEY).filter(|value| items(value, ConditionId::parse).is_some());
        if let Some(list) = list(FIRED_KEY).or_else(unbracketed).filter(|list| !list.is_empty()) {
            let ids = items(list, ConditionId::parse);
            spelled(ids.as_deref().map(fired_line));
            self.fired.push(Spanned::new(ids.map(sorted), span));
        } else if let Some(word) = value(Decision::KEY).filter(is_token) {
            let decision = Decision::from_word(&word.trim_end_matches('.').to_ascii_lowercase());
            spelled(decision.map(decision_line));
            self.decision.push(Spanned::new(decision, span));
        } else if let Some(list) = list(VERDICTS_KEY) {
            let verdicts = items(list, verdict);
            spelled(verdicts.as_deref().map(verdicts_line));
            self.verdicts.push(Spanned::new(verdicts.map(sorted), span));
        } else if let Some(list) = list(ADJUDICATIONS_KEY) {
            let adjudications = items(list, adjudication);
            spelled(adjudications.as_deref().map(adjudications_line));
            self.adjudications.push(Spanned::new(adjudications.map(sorted), span));
        } else if let Some(rest) = plain(line.raw).strip_prefix("[DA-CRITICAL-VS-ACCEPT:").filter(|_| line.is_text()) {
            let count = rest.split_whitespace().next().and_then(|count| count.parse().ok());
            self.critical_vs_accept.push(Spanned::new(count, span));
        } else {
            self.rationales.extend(rationale(line.raw));
        }
    }
}

pub fn fired_line(ids: &[ConditionId]) -> String {
    format!("{FIRED_KEY}: [{}]", listed(ids))
}

pub fn decision_line(decision: Decision) -> String {
    format!("{}={decision}", Decision::KEY)
}

pub fn verdicts_line(verdicts: &[(DimensionId, Score)]) -> String {
    let item = |(id, score): &(DimensionId, Score)| match score {
        Score::Fatal => format!("{id}=block(fatal)"),
        _ => format!("{id}={score}"),
    };
    format!("{VERDICTS_KEY}: [{}]", listed(verdicts.iter().map(item)))
}

pub fn adjudications_line(adjudications: &[(String, Adjudication)]) -> String {
    format!("{ADJUDICATIONS_KEY}: [{}]", listed(adjudications.iter().map(|(id, how)| format!("{id}={}", how.word()))))
}

pub fn rationale_line(id: &str, reason: &str) -> String {
    format!("{} rejection rationale: {}", as_prose(id), as_prose(reason))
}

/// Someone's text as one line in which no reader, however lax, could find a machine line.
pub fn as_prose(text: &str) -> String {
    let mut line = crate::text::fold::one_line(text);
    for key in [FIRED_KEY, VERDICTS_KEY, ADJUDICATIONS_KEY, Decision::KEY, "rejection rationale", "da-critical-vs"] {
        let starts: Vec<usize> = line.to_ascii_lowercase().match_indices(key).map(|(at, _)| at).collect();
        for at in starts {
            let parted = line[at..at + key.len()].replace(['_', '-', ' '], if key.contains(' ') { "-" } else { " " });
            line.replace_range(at..at + key.len(), &parted);
        }
    }
    crate::text::markdown::inline(&line)
}

/// A `Decision:` field, or else a section of that name. A seat's recommendation is not the panel's decision.
fn loose_decision(page: &Page<'_>) -> Option<Spanned<Decision>> {
    fn statements<'a>(lines: &'a [Line<'a>]) -> Vec<&'a Line<'a>> {
        lines.iter().filter(|line| line.is_statement()).collect()
    }
    let keys = [Decision::KEY, "decision", "final decision", "panel decision"];
    let sections = titled_sections(&page.lines).into_iter().filter(|section| section.kind == SectionKind::Decision);
    let in_sections = sections.map(|section| {
        let opening = section.lines.len().min(1);
        decision::in_section(section.head.text(), &statements(&section.lines[..opening]))
    });
    let in_fields = decision::in_fields(&statements(&page.lines), &keys);
    match in_sections.fold(in_fields, |found, next| found.or_else(|| next)) {
        Resolution::Value(found) => Some(Spanned::new(found.value(), page.span(found.at()))),
        _ => None,
    }
}

fn loose_flags(page: &Page<'_>) -> Vec<Spanned<(ConditionId, bool)>> {
    let groups = group_by_id(entries::<'F'>(&page.lines));
    let flags = groups.iter().filter_map(|(id, group)| match group.value::<bool>() {
        Resolution::Value(found) => Some(Spanned::new((*id, found.value()), page.span(found.at()))),
        _ => None,
    });
    flags.collect()
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

/// The items of `[a, b]`, if every one can be read.
fn items<T>(list: &str, item: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    let parts = inside(list, "[", "]").unwrap_or(list).split(',').map(|part| plain(part).trim_matches(['"', '\'']));
    parts.filter(|part| !part.is_empty() && !part.eq_ignore_ascii_case("none")).map(item).collect()
}

fn verdict(item: &str) -> Option<(DimensionId, Score)> {
    let (id, score) = item.split_once(['=', ':'])?;
    let score = match score.replace(' ', "").to_ascii_lowercase().as_str() {
        "block(fatal)" => Score::Fatal,
        word => Score::from_word(word).filter(|score| *score != Score::Fatal)?,
    };
    Some((DimensionId::parse(id.trim())?, score))
}

fn adjudication(item: &str) -> Option<(String, Adjudication)> {
    let (id, word) = item.split_once(['=', ':'])?;
    Some((without_seat(id.trim()).to_owned(), Adjudication::from_word(&word.trim().to_ascii_uppercase())?))
}

/// `C1` for `DA-C1`: only one seat has critical ids.
fn without_seat(id: &str) -> &str {
    let rest = id.strip_prefix("DA").or_else(|| id.strip_prefix("da"));
    rest.map_or(id, |rest| rest.trim_start_matches(['-', '_', ' ', '.', '/']))
}

/// The id in a line `C1 rejection rationale: …` that gives a reason.
fn rationale(line: &str) -> Option<String> {
    let (id, rest) = crate::contract::Id::<'C'>::strip(without_seat(plain(unlisted(line))))?;
    let reason = plain(strip_words(rest.trim_start(), "rejection rationale")?).strip_prefix(':')?;
    (!plain(reason).is_empty()).then(|| id.to_string())
}
