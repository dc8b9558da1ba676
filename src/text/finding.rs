//! Findings, and the bounded list in which one file's findings are gathered.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Level, Rule, Source, Span};

/// How many findings of one rule a document lists before the rest are only counted.
const LISTED_PER_RULE: usize = 25;

/// A span in a particular file.
#[derive(Debug, Clone)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Span,
}

impl Place {
    pub fn new(source: &Arc<Source>, span: Span) -> Self {
        Self { source: Arc::clone(source), span }
    }

    /// A file or folder as a whole, when there is no text to point into.
    pub fn named(name: impl Into<String>) -> Self {
        Self { source: Source::new(name, ""), span: Span::default() }
    }

    pub fn file(&self) -> &str {
        &self.source.name
    }

    pub fn line(&self) -> usize {
        self.source.line_of(self.span.start)
    }
}

/// A replacement that puts text into canonical form. Its line ends are `\n`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub rule: &'static Rule,
    pub place: Place,
    pub message: String,
    /// The other half of the story, such as the trigger that a score broke, with a label.
    pub related: Option<(Place, &'static str)>,
    /// How many faults it stands for. It is 1 until a rule has been broken too often to list.
    pub count: usize,
    /// What to do in this case, where the rule's own advice does not fit.
    advice: Option<&'static str>,
    /// The fix, where it is mechanical.
    pub edits: Vec<Edit>,
}

impl Finding {
    pub fn new(rule: &'static Rule, place: Place, message: impl Into<String>) -> Self {
        Self { rule, place, message: message.into(), related: None, count: 1, advice: None, edits: Vec::new() }
    }

    pub fn level(&self) -> Level {
        self.rule.level
    }

    pub fn advice(&self) -> &'static str {
        self.advice.unwrap_or(self.rule.advice)
    }

    pub fn advise(&mut self, advice: &'static str) -> &mut Self {
        self.advice = Some(advice);
        self
    }

    pub fn fix(&mut self, span: Span, text: impl Into<String>) -> &mut Self {
        self.edits.push(Edit { span, text: text.into() });
        self
    }

    pub fn see(&mut self, place: Place, label: &'static str) -> &mut Self {
        self.related = Some((place, label));
        self
    }
}

/// The findings of one document. Past a limit, one finding stands for the rest of each rule and
/// carries their edits, so that a report stays readable and a fix stays whole.
#[derive(Debug)]
pub struct Findings {
    source: Arc<Source>,
    list: Vec<Finding>,
    /// For each rule, how often it was broken and where its latest entry is in `list`.
    seen: FxHashMap<&'static str, (usize, usize)>,
}

impl Findings {
    pub fn new(source: &Arc<Source>) -> Self {
        Self { source: Arc::clone(source), list: Vec::new(), seen: FxHashMap::default() }
    }

    pub fn add(&mut self, rule: &'static Rule, span: Span, message: impl Into<String>) -> &mut Finding {
        let (count, latest) = self.seen.entry(rule.name).or_default();
        *count += 1;
        if *count <= LISTED_PER_RULE + 1 {
            *latest = self.list.len();
            self.list.push(Finding::new(rule, Place::new(&self.source, span), message));
        }
        &mut self.list[*latest]
    }

    /// The findings in the order of the text.
    pub fn finish(mut self) -> Vec<Finding> {
        for (count, latest) in self.seen.into_values() {
            if count > LISTED_PER_RULE + 1 {
                self.list[latest].count = count - LISTED_PER_RULE;
                self.list[latest].message += &format!(" (and {} more like it)", count - LISTED_PER_RULE - 1);
            }
        }
        self.list.sort_by_key(|finding| finding.place.span.start);
        self.list
    }
}
