//! The protocol's sections, and how a heading or its content gives one away.

use super::{Reading, Resolution, ScoreValue, Value, entries, group_by_id};
use crate::contract::{Decision, DimensionId};
use crate::text::markup::{after_words, has_words, is_words, open, plain, strip_words, unlisted};
use crate::text::{Field, Line, table};

/// A longer title is a sentence that happens to use the words.
const TITLE_BYTES: usize = 90;

/// In the order in which they are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum SectionKind {
    Paraphrase,
    Plan,
    Dissent,
    Scores,
    Checks,
    Body,
    Decision,
    Receipts,
}

/// How close a heading is to the canonical one, closest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TitleMatch {
    Canonical,
    /// The same words in another case, at another level, numbered or in bold.
    Exact,
    /// The words with a prefix or a suffix.
    Affixed,
    /// Some of the words.
    Short,
    /// Known only by the ids under it.
    ByContent,
}

impl SectionKind {
    /// The dissent comes before the plan here, because its title holds the plan's.
    pub const ALL: [Self; 8] = [
        Self::Dissent,
        Self::Paraphrase,
        Self::Plan,
        Self::Scores,
        Self::Checks,
        Self::Body,
        Self::Decision,
        Self::Receipts,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Paraphrase => "Contract Paraphrase",
            Self::Plan => "Scoring Plan",
            Self::Dissent => "Scoring Plan Dissent",
            Self::Scores => "Dimension Scores",
            Self::Checks => "Failure Condition Checks",
            Self::Body => "Review Body",
            Self::Decision => "Editorial Decision",
            Self::Receipts => "Arithmetic Receipts",
        }
    }

    pub fn heading(self) -> String {
        format!("## {}", self.title())
    }

    pub fn is_of_plan(self) -> bool {
        self <= Self::Plan
    }

    fn short_titles(self) -> &'static [&'static str] {
        match self {
            Self::Paraphrase => &["paraphrase", "paraphrases", "restatement"],
            Self::Plan => &["plan", "plans"],
            Self::Dissent => &["dissent", "dissents"],
            Self::Scores => &["scores", "score", "scoring"],
            Self::Checks => &["conditions", "condition"],
            Self::Decision => &["decision"],
            Self::Body | Self::Receipts => &[],
        }
    }

    /// The section that `line` may open, going by its words.
    pub fn titled(line: &Line<'_>) -> Option<(Self, TitleMatch)> {
        let text = Some(line.text()).filter(|text| text.len() <= TITLE_BYTES && line.is_statement())?;
        let words = open(text).trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, '.' | ')' | '#' | ' '));
        let words = plain(words).trim_end_matches([':', '：']);
        if let Some(kind) = Self::ALL.into_iter().find(|kind| is_words(words, kind.title())) {
            let canonical = line.level() == Some(2) && text == kind.title();
            return Some((kind, if canonical { TitleMatch::Canonical } else { TitleMatch::Exact }));
        }
        line.level()?;
        let affixed =
            Self::ALL.into_iter().find(|kind| has_words(text, kind.title())).map(|kind| (kind, TitleMatch::Affixed));
        let is_short = |kind: &Self| kind.short_titles().iter().any(|word| has_words(text, word));
        affixed.or_else(|| Self::ALL.into_iter().find(is_short).map(|kind| (kind, TitleMatch::Short)))
    }

    /// Whether `lines` hold what this kind of section is for.
    pub fn has_content_in(self, lines: &[Line<'_>]) -> bool {
        let mut statements = lines.iter().filter(|line| line.is_statement()).map(Line::text);
        match self {
            Self::Paraphrase => statements.any(|text| DimensionId::mentions(text).next().is_some()),
            Self::Plan => {
                statements.any(|text| is_trigger_field(text, "warn") || is_trigger_field(text, "block"))
                    || has_level_labels(lines)
            }
            Self::Dissent => !super::dissent::dissents(lines).is_empty(),
            Self::Scores => gives::<ScoreValue, 'D'>(lines),
            Self::Checks => gives::<bool, 'F'>(lines),
            Self::Decision => statements.any(|text| {
                after_words(text, Decision::KEY).is_some()
                    || Reading::<Decision>::at_start(text).is_some()
                    || text.contains("[x]")
            }),
            Self::Body | Self::Receipts => true,
        }
    }

    /// Whether `lines` hold a canonical value line, which is never ignored under any heading.
    pub fn has_canonical_line_in(self, lines: &[Line<'_>]) -> bool {
        let key = match self {
            Self::Scores => "score:",
            Self::Checks => "fired:",
            Self::Decision => "editorial_decision=",
            Self::Dissent => "dimension_id:",
            _ => return false,
        };
        lines.iter().any(|line| line.is_text() && line.raw.starts_with(key))
    }
}

/// A field, a label or a column for one score's trigger. A review that cites the key in a sentence has none.
fn is_trigger_field(text: &str, score: &str) -> bool {
    let key = ["what_triggers_", score].concat();
    let is_column = || text.starts_with('|') && table::cells(text).any(|cell| is_words(cell, &key));
    strip_words(open(unlisted(text)), &key).is_some() || is_column()
}

/// Entries that give their triggers under the scores' own names: `- **block:** …`, `- **warn:** …`.
fn has_level_labels(lines: &[Line<'_>]) -> bool {
    entries::<'D'>(lines).iter().any(|entry| {
        let has = |key| entry.lines.iter().any(|line| Field::parse(line.raw, key).is_some());
        has("warn") && has("block") && !has(ScoreValue::KEY)
    })
}

fn gives<T: Value, const LETTER: char>(lines: &[Line<'_>]) -> bool {
    group_by_id(entries::<LETTER>(lines)).values().any(|group| matches!(group.value::<T>(), Resolution::Value(_)))
}
