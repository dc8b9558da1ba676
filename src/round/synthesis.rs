//! A stated synthesis, held against the computed decision.

use super::{Matrix, Outcome, Tag};
use crate::contract::{ConditionId, Contract, Decision};
use crate::review::synthesis::{Adjudication, Stated, Statements, verdicts_line};
use crate::text::words::{brief, listed};
use crate::text::{Document, Finding, Findings, Level, Rule, Span};

pub static RULES: &[&Rule] = &[&SYNTHESIS_MISMATCH, &SYNTHESIS_SLIP, &SILENT_SYNTHESIS, &LOOSE_SYNTHESIS];

static SYNTHESIS_MISMATCH: Rule = Rule {
    name: "synthesis-mismatch",
    level: Level::Violation,
    why: "The synthesis states other conditions or another decision than the scores give. The computed decision \
          stands. A common cause is taking a majority of five to be four; it is three.",
    wrong: "fired_conditions: []\neditorial_decision=accept",
    right: "fired_conditions: [F2]\neditorial_decision=major_revision",
    advice: "Do not send the synthesis as it is. Have it written again, as the next `synthesis.aN.md`.",
    ars_tags: &["PANEL-SYNTHESIS-MISMATCH", "SYNTHESIS-MISMATCH", "SYNTHESIS-PARSE"],
};

static SYNTHESIS_SLIP: Rule = Rule {
    name: "synthesis-slip",
    level: Level::Violation,
    why: "A generation 2 synthesis misstates a dimension's verdict or mishandles a critical issue. Each verdict is \
          the dimension's worst score. Each critical issue is adjudicated, a rejection is explained, and an accept \
          over open issues is marked.",
    wrong: "da_critical_adjudications: [C1=REJECTED]",
    right: "da_critical_adjudications: [C1=REJECTED]\nC1 rejection rationale: the control is in Table 2",
    advice: "Have the synthesis written again, as the next `synthesis.aN.md`. The decision is not affected.",
    ars_tags: &["SYNTHESIS-PARSE", "DA-CRITICAL-ADJUDICATION-MISMATCH", "DA-CRITICAL-VS-ACCEPT"],
};

static SILENT_SYNTHESIS: Rule = Rule {
    name: "silent-synthesis",
    level: Level::Format,
    why: "The synthesis lacks a machine line that states its result. A decision or a flag in a heading, a field or a \
          list is still compared, but a mention inside a sentence is not.",
    wrong: "The panel recommends a major revision.",
    right: "fired_conditions: [F2]\neditorial_decision=major_revision",
    advice: "Read the synthesis against the computed decision, or have it written again with these lines.",
    ars_tags: &["SYNTHESIS-PARSE"],
};

static LOOSE_SYNTHESIS: Rule = Rule {
    name: "loose-synthesis",
    level: Level::Format,
    why: "A machine line of the synthesis is plain but is not spelled as ARS reads it.",
    wrong: "dimension_verdicts: [D1=WARN]\nda_critical_adjudications: [DA-C1=VALIDATED]",
    right: "dimension_verdicts: [D1=warn]\nda_critical_adjudications: [C1=VALIDATED]",
    advice: "Write the line that the finding gives.",
    ars_tags: &["SYNTHESIS-PARSE"],
};

/// What the synthesis should have found.
pub struct Facts<'a> {
    pub contract: &'a Contract,
    pub matrix: &'a Matrix,
    pub outcome: &'a Outcome,
    pub criticals: &'a [String],
}

struct Comparison<'a> {
    document: &'a Document,
    findings: Findings,
    tags: Vec<Tag>,
}

pub fn compare(document: &Document, facts: &Facts<'_>) -> (Vec<Finding>, Vec<Tag>) {
    let stated = Stated::read(document);
    let mut comparison = Comparison { document, findings: Findings::new(&document.source), tags: Vec::new() };
    let mut fired: Vec<_> = facts.outcome.fired_conditions(facts.contract).map(|condition| condition.id).collect();
    let fired_line = format!("[{}]", listed(&fired));
    fired.sort();
    comparison.agree(&stated.decision, &facts.outcome.decision, facts.outcome.decision.to_string());
    comparison.agree(&stated.fired, &fired, fired_line);
    comparison.agree_loosely(&stated, facts, &fired);
    for line in &stated.misspelled {
        let message = format!("this is read as `{}`", brief(&line.value));
        comparison.findings.add(&LOOSE_SYNTHESIS, line.span, message).fix(line.span, &line.value);
    }

    let mut absent =
        vec![("fired_conditions:", stated.fired.is_empty()), ("editorial_decision=", stated.decision.is_empty())];
    let is_silent = absent.iter().all(|(_, is_absent)| *is_absent);
    if facts.contract.protocol().adjudicates {
        absent.push(("dimension_verdicts:", stated.verdicts.is_empty()));
        absent.push(("da_critical_adjudications:", stated.adjudications.is_empty()));
        comparison.verdicts(&stated, facts);
        comparison.criticals(&stated, facts, is_silent);
    }
    let absent: Vec<String> =
        absent.into_iter().filter(|(_, is_absent)| *is_absent).map(|(key, _)| format!("`{key}`")).collect();
    if !absent.is_empty() {
        comparison.findings.add(
            &SILENT_SYNTHESIS,
            stated.top,
            format!("the synthesis has no line for {}", listed(absent)),
        );
    }
    (comparison.findings.finish(), comparison.tags)
}

impl Comparison<'_> {
    fn agree<T: PartialEq>(&mut self, statements: &Statements<T>, computed: &T, shown: String) {
        let Some(wrong) = statements.iter().find(|statement| statement.value.as_ref() != Some(computed)) else {
            return;
        };
        let line = wrong.span.of(&self.document.source.text);
        let stated = brief(crate::text::markup::plain(line.split_once([':', '=']).map_or(line, |(_, value)| value)));
        self.mismatch(wrong.span, stated, shown);
    }

    fn agree_loosely(&mut self, stated: &Stated, facts: &Facts<'_>, fired: &[ConditionId]) {
        let computed = facts.outcome.decision;
        if let Some(wrong) = stated.loose_decision.filter(|decision| !computed.allows(decision.value)) {
            self.mismatch(wrong.span, wrong.value.to_string(), computed.to_string());
        }
        let flag = |id: ConditionId, has_fired: bool| format!("{id} {}", if has_fired { "fired" } else { "not fired" });
        for stated in &stated.loose_flags {
            let (id, has_fired) = stated.value;
            if facts.contract.conditions.iter().any(|known| known.id == id) && fired.contains(&id) != has_fired {
                self.mismatch(stated.span, flag(id, has_fired), flag(id, !has_fired));
            }
        }
    }

    fn mismatch(&mut self, span: Span, stated: String, recomputed: String) {
        let message = format!("the synthesis states {stated}, but the scores give {recomputed}");
        self.findings.add(&SYNTHESIS_MISMATCH, span, message);
        if self.tags.is_empty() {
            self.tags.push(Tag::SynthesisMismatch { recomputed, stated });
        }
    }

    fn slip(&mut self, span: Span, message: impl Into<String>) {
        self.findings.add(&SYNTHESIS_SLIP, span, message);
    }

    fn verdicts(&mut self, stated: &Stated, facts: &Facts<'_>) {
        let mut worst = facts.matrix.worst_scores(facts.contract);
        worst.sort();
        if let Some(wrong) = stated.verdicts.iter().find(|statement| statement.value.as_ref() != Some(&worst)) {
            self.slip(wrong.span, format!("the scores give `{}`", verdicts_line(&worst)));
        }
    }

    fn criticals(&mut self, stated: &Stated, facts: &Facts<'_>, is_silent: bool) {
        let mut due = facts.criticals.to_vec();
        due.sort();
        let mut open = due.len();
        if let Some(first) = stated.adjudications.first() {
            let given = first.value.as_deref().unwrap_or_default();
            if first.value.is_none() || !given.iter().map(|(id, _)| id).eq(&due) {
                let ids = if due.is_empty() { "nothing".to_owned() } else { listed(facts.criticals) };
                self.slip(
                    first.span,
                    format!("this should adjudicate exactly {}, as VALIDATED, REJECTED or UNRESOLVED", brief(&ids)),
                );
            }
            if let Some(other) = stated.adjudications.iter().find(|other| other.value != first.value) {
                self.slip(other.span, "this differs from the adjudications stated above");
            }
            let explained: std::collections::BTreeSet<&String> = stated.rationales.iter().collect();
            for (id, _) in
                given.iter().filter(|(id, how)| *how == Adjudication::Rejected && due.binary_search(id).is_ok())
            {
                open = open.saturating_sub(1);
                if !explained.contains(id) {
                    self.slip(
                        first.span,
                        format!("{id} is rejected, but there is no line `{id} rejection rationale: …`"),
                    );
                }
            }
        }
        let marker = (facts.outcome.decision == Decision::Accept && open > 0).then_some(open);
        match (stated.critical_vs_accept.iter().find(|line| marker.is_none() || line.value != marker), marker) {
            (Some(wrong), None) => {
                self.slip(wrong.span, "this line belongs only to an accept with open critical issues")
            }
            (Some(wrong), Some(open)) => {
                self.slip(wrong.span, format!("this should read `{}`", Tag::CriticalVsAccept(open)))
            }
            (None, Some(open)) if stated.critical_vs_accept.is_empty() && !is_silent => {
                let at = stated.decision.first().map_or(stated.top, |line| line.span);
                self.slip(at, format!("the synthesis must carry the line `{}`", Tag::CriticalVsAccept(open)));
            }
            (None, _) => {}
        }
        self.tags.extend(marker.map(Tag::CriticalVsAccept));
    }
}
