//! What every check is given: the round's facts, the page, and a place for findings.

use super::{Metadata, Paper};
use crate::contract::{Contract, Role};
use crate::text::{Finding, Findings, Page, Rule, Span};

/// The facts of a round that one seat's documents are judged against.
#[derive(Debug, Clone, Copy)]
pub struct Context<'a> {
    pub contract: &'a Contract,
    pub role: Role,
    pub paper: Option<&'a Paper>,
    pub metadata: &'a Metadata,
}

pub struct Lint<'a> {
    pub context: Context<'a>,
    pub page: &'a Page<'a>,
    findings: Findings,
}

impl<'a> Lint<'a> {
    pub fn new(context: Context<'a>, page: &'a Page<'a>) -> Self {
        Self { context, page, findings: Findings::new(&page.document.source) }
    }

    #[track_caller]
    pub fn span(&self, part: &str) -> Span {
        self.page.span(part)
    }

    /// Reports `part`, a slice of the page.
    #[track_caller]
    pub fn flag(&mut self, rule: &'static Rule, part: &str, message: impl Into<String>) -> &mut Finding {
        self.flag_span(rule, self.span(part), message)
    }

    pub fn flag_span(&mut self, rule: &'static Rule, span: Span, message: impl Into<String>) -> &mut Finding {
        self.findings.add(rule, span, message)
    }

    /// Reports `part`, which is fixed by writing `canonical` in its place.
    pub fn respell(
        &mut self,
        rule: &'static Rule,
        part: &str,
        canonical: impl Into<String>,
        message: impl Into<String>,
    ) {
        let span = self.span(part);
        self.flag_span(rule, span, message).fix(span, canonical);
    }

    /// Forgets the findings so far, when one cause explains them all.
    pub fn start_over(&mut self) {
        self.findings = Findings::new(&self.page.document.source);
    }

    pub fn finish(self) -> Vec<Finding> {
        let mut findings = self.findings.finish();
        findings.iter_mut().for_each(name_unseen_cause);
        findings
    }
}

/// A line that looks canonical and is not would be a riddle.
fn name_unseen_cause(finding: &mut Finding) {
    let unseen = |text: &str| text.matches('\u{a0}').count();
    if finding.edits.iter().any(|edit| unseen(edit.span.of(&finding.place.source.text)) > unseen(&edit.text)) {
        finding.message += "; it has a non-breaking space";
    }
}
