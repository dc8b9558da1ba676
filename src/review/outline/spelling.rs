//! The words that spell a value, and whether the words after them take it back.

use crate::contract::{Decision, Keyword, Score};
use crate::text::markup::{is_mark, is_words, open, strip_words};

/// Words that leave a value in doubt when they stand right beside it.
const HEDGES: &[&str] = &[
    "after revision",
    "arguably",
    "as long as",
    "assuming",
    "draft",
    "once",
    "only if",
    "pending",
    "provided",
    "subject to",
    "upon",
    "when",
    "borderline",
    "conditional",
    "conditionally",
    "depending",
    "depends",
    "if",
    "leaning",
    "likely",
    "maybe",
    "or",
    "partial",
    "partially",
    "partly",
    "perhaps",
    "possibly",
    "probably",
    "provisional",
    "provisionally",
    "tentative",
    "tentatively",
    "uncertain",
    "unclear",
    "unless",
    "unsure",
];
/// What joins a value to another that is offered beside it.
const JOINERS: &[&str] =
    &["", "/", "／", "|", "&", "+", "-", "–", "—", "~", "to ", "and ", ":", "=", ",", "，", ";", "(", "（"];
const ARROWS: &[&str] = &["→", "⇒", "->", "=>"];
/// Within this many bytes of a value, an arrow may lead on to another.
const NEAR: usize = 40;
/// Words that take a value back, when another comes after them.
const RETRACTIONS: &[&str] = &[
    "actually",
    "changed to",
    "corrected to",
    "downgraded to",
    "lowered to",
    "no",
    "now",
    "raised to",
    "revised to",
    "upgraded to",
];
/// A remark that is just one of these denies the value: `pass (no)`.
const DENIALS: &[&str] = &[
    "denied",
    "impossible",
    "never",
    "no",
    "nope",
    "not",
    "not awarded",
    "not given",
    "not possible",
    "not quite",
    "not really",
    "not warranted",
    "not yet",
    "out of the question",
    "rejected",
    "retracted",
    "ruled out",
    "superseded",
    "withdrawn",
    "wrong",
];
/// These deny a value too, unless it is the one which says that nothing was found.
const NOTHING_FOUND: &[&str] =
    &["does not apply", "n/a", "none", "not applicable", "not met", "not reached", "not triggered"];
/// Words that begin a reason for a value.
const REASONS: &[&str] = &["because", "since", "as", "due", "given"];

/// What stands before a value that was not chosen, and so is no mere ornament.
pub const EMPTY_BOXES: [char; 4] = ['☐', '❑', '⬜', '🔲'];

/// A value from a closed set, given under a key.
pub trait Value: Copy + PartialEq + 'static {
    const KEY: &'static str;
    /// Other keys under which people give it.
    const ALIASES: &'static [&'static str] = &[];
    /// Every spelling. One that begins with another comes before it.
    const SPELLINGS: &'static [(&'static str, Self)];
    /// The canonical spellings, for a message.
    const CHOICES: &'static str;

    fn canonical(self) -> &'static str;

    /// Whether it says that nothing was found.
    fn is_neutral(self) -> bool {
        false
    }
}

/// What a card says on a `score:` line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScoreValue {
    Scored(Score),
    NotAssessed,
}

impl ScoreValue {
    pub fn score(self) -> Option<Score> {
        match self {
            Self::Scored(score) => Some(score),
            Self::NotAssessed => None,
        }
    }
}

impl Value for ScoreValue {
    const KEY: &'static str = "score";
    const ALIASES: &'static [&'static str] =
        &["final score", "revised score", "corrected score", "verdict", "rating", "result", "status"];
    const SPELLINGS: &'static [(&'static str, Self)] = &[
        ("pass", Self::Scored(Score::Pass)),
        ("warn", Self::Scored(Score::Warn)),
        ("block", Self::Scored(Score::Block)),
        ("not_assessed", Self::NotAssessed),
    ];
    const CHOICES: &'static str = "pass, warn or block";

    fn canonical(self) -> &'static str {
        self.score().map_or("not_assessed", Score::on_card)
    }

    fn is_neutral(self) -> bool {
        self.score() <= Some(Score::Pass)
    }
}

impl Value for bool {
    const KEY: &'static str = "fired";
    const ALIASES: &'static [&'static str] = &["triggered", "satisfied", "result", "status", "verdict"];
    const SPELLINGS: &'static [(&'static str, Self)] = &[
        ("true", true),
        ("false", false),
        ("yes", true),
        ("no", false),
        ("fired", true),
        ("fires", true),
        ("not fired", false),
        ("does not fire", false),
        ("did not fire", false),
        ("triggered", true),
        ("not triggered", false),
        ("satisfied", true),
        ("not satisfied", false),
        ("met", true),
        ("not met", false),
    ];
    const CHOICES: &'static str = "true or false";

    fn canonical(self) -> &'static str {
        if self { "true" } else { "false" }
    }

    fn is_neutral(self) -> bool {
        !self
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BlockClass {
    Fatal,
    Repairable,
}

impl Value for BlockClass {
    const KEY: &'static str = "block_class";
    const SPELLINGS: &'static [(&'static str, Self)] = &[("fatal", Self::Fatal), ("repairable", Self::Repairable)];
    const CHOICES: &'static str = "fatal or repairable";

    fn canonical(self) -> &'static str {
        if self == Self::Fatal { "fatal" } else { "repairable" }
    }
}

impl Value for Decision {
    const KEY: &'static str = "editorial_decision";
    const ALIASES: &'static [&'static str] = &["decision", "final decision", "action", "recommendation"];
    const SPELLINGS: &'static [(&'static str, Self)] = &[
        ("accept", Self::Accept),
        ("minor_revision", Self::MinorRevision),
        ("minor_revisions", Self::MinorRevision),
        ("major_revision", Self::MajorRevision),
        ("major_revisions", Self::MajorRevision),
        ("reject_or_major_revision", Self::RejectOrMajorRevision),
        ("reject", Self::Reject),
    ];
    const CHOICES: &'static str = "one of the contract's actions";

    fn canonical(self) -> &'static str {
        self.word()
    }
}

/// How much a weakness matters, worst first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Critical,
    Major,
    Minor,
}

impl Value for Severity {
    const KEY: &'static str = "Severity";
    const SPELLINGS: &'static [(&'static str, Self)] =
        &[("critical", Self::Critical), ("major", Self::Major), ("minor", Self::Minor)];
    const CHOICES: &'static str = "Critical, Major or Minor";

    fn canonical(self) -> &'static str {
        match self {
            Self::Critical => "Critical",
            Self::Major => "Major",
            Self::Minor => "Minor",
        }
    }
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.canonical())
    }
}

/// A value at the start of some text, and the text after it.
#[derive(Debug, Clone, Copy)]
pub struct Reading<'a, T> {
    pub value: T,
    pub word: &'a str,
    pub tail: &'a str,
}

impl<'a, T: Value> Reading<'a, T> {
    /// Reads the value that `text` begins with, past any decoration, quotation mark or emoji.
    pub fn at_start(text: &'a str) -> Option<Self> {
        let is_ornament = |c: char| {
            is_mark(c)
                || c.is_whitespace()
                || matches!(c, '"' | '\'' | '“' | '‘' | '[' | '\u{2600}'..='\u{27bf}' | '\u{fe0f}' | '\u{1f300}'..)
                    && !c.is_alphanumeric()
                    && !EMPTY_BOXES.contains(&c)
        };
        let start = &text[text.char_indices().take(16).find(|(_, c)| !is_ornament(*c))?.0..];
        T::SPELLINGS.iter().find_map(|&(spelling, value)| {
            let tail = strip_words(start, spelling)?;
            Some(Self { value, word: &start[..start.len() - tail.len()], tail })
        })
    }

    /// The tail without the marks that close the value's own decoration.
    pub fn remark(&self) -> &'a str {
        self.tail.trim_start_matches(|c| is_mark(c) || matches!(c, '"' | '\'' | '”' | '’' | ']')).trim_start()
    }

    /// Whether a sentence runs on, so that the word is only its first: "no dimension blocks".
    pub fn runs_on(&self) -> bool {
        let remark = self.remark();
        let hyphenated = self.tail.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
        // After a bold word, a capital starts a new sentence.
        let starts_anew = self.tail.starts_with("**") && !remark.starts_with(char::is_lowercase);
        let continues = remark.starts_with(char::is_alphanumeric) && !starts_anew;
        hyphenated || (continues && !REASONS.iter().any(|reason| strip_words(remark, reason).is_some()))
    }

    /// Whether what follows puts the value in doubt.
    pub fn is_hedged(&self) -> bool {
        let remark = self.remark();
        !remark.is_empty() && (self.offers_another() || self.is_taken_back() || self.is_denied() || self.is_unsure())
    }

    /// The remark without the punctuation that sets it off.
    fn next_words(&self) -> &'a str {
        let next = open(self.remark().trim_start_matches([',', ';', '(', '（', '[', '—', '–', '-', '.', '…', ' ']));
        strip_words(next, "but").map_or(next, str::trim_start)
    }

    fn other_at_start(&self, text: &'a str) -> Option<Self> {
        Self::at_start(text).filter(|other| other.value != self.value)
    }

    /// "warn/block", "pass (at first) → warn".
    fn offers_another(&self) -> bool {
        let remark = self.remark();
        let mut joined =
            JOINERS.iter().chain(ARROWS).filter_map(|joiner| self.other_at_start(remark.strip_prefix(joiner)?));
        let near = &remark[..remark.floor_char_boundary(NEAR)];
        let mut led_to =
            ARROWS.iter().filter_map(|arrow| self.other_at_start(&remark[near.find(arrow)? + arrow.len()..]));
        joined.any(|other| !other.runs_on()) || led_to.any(|other| other.ends_text())
    }

    /// "block (revised to warn)". "No block" denies a value, where "no, block" puts one forward.
    fn is_taken_back(&self) -> bool {
        RETRACTIONS.iter().any(|words| {
            let after = strip_words(self.next_words(), words);
            let rest = after.and_then(|after| after.strip_prefix([',', ':']).or((*words != "no").then_some(after)));
            rest.is_some_and(|rest| self.other_at_start(rest).is_some())
        })
    }

    /// "pass (no)", "~~pass~~".
    fn is_denied(&self) -> bool {
        let next = self.next_words();
        let clause = next[..next.floor_char_boundary(NEAR)]
            .split([')', '）', ']', '.', ',', ';', '!', ':'])
            .next()
            .unwrap_or_default();
        let is_one_of = |list: &[&str]| list.iter().any(|words| is_words(clause, words));
        self.remark().starts_with("~~") || is_one_of(DENIALS) || (!self.value.is_neutral() && is_one_of(NOTHING_FOUND))
    }

    /// "warn?", "true, probably". A new sentence may open with any word.
    fn is_unsure(&self) -> bool {
        let remark = self.remark();
        let is_hedge = |hedge: &&str| strip_words(self.next_words(), hedge).is_some();
        remark.starts_with('?') || (!remark.starts_with('.') && HEDGES.iter().any(is_hedge))
    }

    /// Whether `text` is a value and no more.
    pub fn is_all_of(text: &'a str) -> bool {
        Self::at_start(text).is_some_and(|reading| reading.ends_text())
    }

    /// Whether nothing follows the value but a full stop.
    fn ends_text(&self) -> bool {
        matches!(self.remark(), "" | ".")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn firm<T: Value>(text: &str) -> Option<T> {
        Reading::<T>::at_start(text)
            .filter(|reading| !reading.runs_on() && !reading.is_hedged())
            .map(|reading| reading.value)
    }

    #[test]
    fn a_reason_does_not_unsettle_a_value() {
        for text in ["warn", "**WARN** — not a block", "`warn` because of n", "⚠️ warn (block is too harsh)"] {
            assert_eq!(firm(text), Some(ScoreValue::Scored(Score::Warn)), "{text}");
        }
        for text in ["warn (downgraded from block)", "warn. No block is due.", "warn. If fixed, it would pass."] {
            assert_eq!(firm(text), Some(ScoreValue::Scored(Score::Warn)), "{text}");
        }
        assert_eq!(firm("not fired: no dimension blocks"), Some(false));
        assert_eq!(firm("Reject or Major Revision."), Some(Decision::RejectOrMajorRevision));
    }

    #[test]
    fn a_hedge_or_a_sentence_is_not_a_value() {
        for text in
            ["warn/block", "warn or block", "pass → warn", "warn (borderline)", "warn?", "pass rate", "warn-ish"]
        {
            assert_eq!(firm::<ScoreValue>(text), None, "{text}");
        }
        for text in ["block (revised to warn)", "block... no, warn", "**block** (at first) → warn", "block／warn"] {
            assert_eq!(firm::<ScoreValue>(text), None, "{text}");
        }
        for text in ["no dimension blocks", "true, probably", "triggered: no", "true if others agree"] {
            assert_eq!(firm::<bool>(text), None, "{text}");
        }
    }
}
