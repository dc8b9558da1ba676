//! What a synthesizer states. Only whole lines count: bare, fenced or in backticks.

use crate::contract::{ConditionId, Decision, DimensionId, Keyword, Score};
use crate::text::markup::{inside, plain, strip_words, unlisted};
use crate::text::{Document, Field, LineKind, Page, Span, Spanned};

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
    pub top: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Adjudication {
    Validated,
    Rejected,
    Unresolved,
}

impl Stated {
    pub fn read(document: &Document) -> Self {
        let page = Page::new(document);
        let mut stated = Self { top: page.top(), ..Self::default() };
        for line in page.lines.iter().filter(|line| matches!(line.kind, LineKind::Text | LineKind::Fenced)) {
            let span = page.span(line.raw);
            let value = |key| Field::parse(line.raw, key).map(|field| plain(field.value));
            let list = |key| value(key).filter(|value| value.starts_with('[') && value.ends_with(']'));
            if let Some(list) = list("fired_conditions") {
                stated.fired.push(Spanned::new(items(list, ConditionId::parse), span));
            } else if let Some(word) =
                value("editorial_decision").filter(|word| line.raw.contains("_decision") && !word.contains(' '))
            {
                stated.decision.push(Spanned::new(Decision::from_word(word), span));
            } else if let Some(list) = list("dimension_verdicts") {
                stated.verdicts.push(Spanned::new(items(list, verdict), span));
            } else if let Some(list) = list("da_critical_adjudications") {
                stated.adjudications.push(Spanned::new(items(list, adjudication), span));
            } else if let Some(rest) = plain(line.raw).strip_prefix("[DA-CRITICAL-VS-ACCEPT:") {
                stated
                    .critical_vs_accept
                    .push(Spanned::new(rest.split_whitespace().next().and_then(|n| n.parse().ok()), span));
            } else {
                stated.rationales.extend(rationale(line.raw));
            }
        }
        stated
    }
}

/// The items of `[a, b]`, sorted, if every one can be read.
fn items<T: Ord>(list: &str, item: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    let parts = inside(list, "[", "]")?
        .split(',')
        .map(|part| plain(part).trim_matches(['"', '\'']))
        .filter(|part| !part.is_empty());
    let mut items: Vec<T> = parts.map(item).collect::<Option<_>>()?;
    items.sort();
    Some(items)
}

fn verdict(item: &str) -> Option<(DimensionId, Score)> {
    let (id, score) = item.split_once('=')?;
    let score = match score.replace(' ', "").as_str() {
        "block(fatal)" => Score::Fatal,
        word => Score::from_word(word).filter(|score| *score != Score::Fatal)?,
    };
    Some((DimensionId::parse(id.trim())?, score))
}

fn adjudication(item: &str) -> Option<(String, Adjudication)> {
    let (id, word) = item.split_once('=')?;
    let adjudication = match word.trim() {
        "VALIDATED" => Adjudication::Validated,
        "REJECTED" => Adjudication::Rejected,
        "UNRESOLVED" => Adjudication::Unresolved,
        _ => return None,
    };
    Some((id.trim().to_owned(), adjudication))
}

/// The id in a line `C1 rejection rationale: …` that gives a reason.
fn rationale(line: &str) -> Option<String> {
    let (id, rest) = crate::contract::Id::<'C'>::strip(plain(unlisted(line)))?;
    let reason = plain(strip_words(rest.trim_start(), "rejection rationale")?).strip_prefix(':')?;
    (!plain(reason).is_empty()).then(|| id.to_string())
}
