//! Applying the fixes that format findings carry.
//!
//! No fix is trusted. Each batch is applied to a copy, the round is read again, and the batch is
//! kept only if every value is as it was and nothing has been made worse.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Error, Session, Snapshot};
use crate::round::{Attempt, Round};
use crate::text::{Edit, Finding, Level, Mask, Source, fold};

/// A fix can uncover another, as when a table row gets its heading and then its score line.
const MAX_PASSES: usize = 8;
/// How many findings are tried one by one, when their fixes do not work together.
const MAX_SINGLES: usize = 60;

#[derive(Debug)]
pub struct FixedFile {
    pub before: Arc<Source>,
    pub after: String,
    /// How many format findings it removes.
    pub fixed: usize,
}

#[derive(Debug, Default)]
pub struct Fix {
    pub files: Vec<FixedFile>,
    /// The violations and format findings that need a person, at their lines before any fix.
    pub left: Vec<Finding>,
}

impl Session {
    /// Works out the fixes. It writes nothing.
    pub fn plan_fix(&self) -> Fix {
        let snapshot = self.load();
        let mut fix = Fix::default();
        let mut seen = BTreeSet::new();
        for finding in faults(&snapshot.round) {
            let source = &finding.place.source;
            if seen.insert(&source.name) {
                let (text, after) = self.fix_file(source, &snapshot);
                let in_file =
                    |round| faults(round).filter(|fault| fault.place.file() == source.name).collect::<Vec<_>>();
                let (was, now) =
                    (in_file(&snapshot.round), in_file(after.as_ref().map_or(&snapshot.round, |after| &after.round)));
                let original = |left: &Finding| {
                    was.iter().find(|old| old.rule == left.rule && old.message == left.message).copied()
                };
                fix.left.extend(now.iter().map(|left| original(left).unwrap_or(left).clone()));
                if text.stored() != source.stored() {
                    let fixed = was.len().saturating_sub(now.len()).max(1);
                    fix.files.push(FixedFile { before: Arc::clone(source), after: text.text.clone(), fixed });
                }
            }
        }
        fix
    }

    pub fn apply_fix(&self, fix: &Fix) -> Result<(), Error> {
        for file in &fix.files {
            if let Some(error) = self.save(&file.before, &file.after, "fix", false)?.unlogged {
                return Err(error);
            }
        }
        Ok(())
    }

    fn fix_file(&self, original: &Arc<Source>, snapshot: &Snapshot) -> (Arc<Source>, Option<Snapshot>) {
        let (mut source, mut latest): (_, Option<Snapshot>) = (Arc::clone(original), None);
        // A rewrite must leave alone every byte that it does not fix.
        let passes = if original.encoding.can_restore(&original.text) { MAX_PASSES + MAX_SINGLES } else { 0 };
        let mut trials = 0;
        for _ in 0..passes {
            let round = &latest.as_ref().unwrap_or(snapshot).round;
            let is_fixable = |fault: &&Finding| {
                fault.level() == Level::Format && fault.place.file() == source.name && !fault.edits.is_empty()
            };
            let fixable: Vec<&Finding> = faults(round).filter(is_fixable).collect();
            let batches = std::iter::once(fixable.as_slice()).chain(fixable.chunks(1).filter(|_| fixable.len() > 1));
            let mut accepted = batches.take_while(|batch| !batch.is_empty()).map_while(|batch| {
                trials += 1;
                (trials <= MAX_PASSES + MAX_SINGLES).then(|| self.try_fixes(&source, round, batch))
            });
            let Some((draft, trial)) = accepted.find_map(|accepted| accepted) else { break };
            (source, latest) = (draft, Some(trial));
        }
        (source, latest)
    }

    /// The file and the round after the fixes of `batch`, if they do some good and no harm.
    fn try_fixes(&self, source: &Source, round: &Round, batch: &[&Finding]) -> Option<(Arc<Source>, Snapshot)> {
        let draft = Some(source.rewritten(apply(source, batch))).filter(|draft| draft.text != source.stored())?;
        // A legacy code page is guessed from the bytes, so an edit can change how the rest is read.
        Source::decode(&draft.name, draft.encoding.encode(&draft.text))
            .ok()
            .filter(|saved| saved.text == draft.text)?;
        let trial = Self { draft: Some(Arc::clone(&draft)), ..self.clone() }.load();
        is_harmless(round, &trial.round, batch).then_some((draft, trial))
    }
}

fn faults(round: &Round) -> impl Iterator<Item = &Finding> {
    round.findings().map(|listed| listed.finding).filter(|finding| finding.level() != Level::Note)
}

/// Applies the edits of each finding whose edits overlap none taken before. The rest wait a pass.
fn apply(source: &Source, findings: &[&Finding]) -> String {
    let mut taken: std::collections::BTreeMap<(usize, usize, usize), &Edit> = std::collections::BTreeMap::new();
    for finding in findings {
        let overlaps = |edit: &Edit| {
            let before_end = taken.range(..(edit.span.end, 0, 0)).next_back();
            before_end.is_some_and(|(_, other)| other.span.end > edit.span.start || other.span.start > edit.span.start)
        };
        if !finding.edits.iter().any(overlaps) {
            for edit in &finding.edits {
                taken.insert((edit.span.start, edit.span.end, taken.len()), edit);
            }
        }
    }
    let (mut text, mut at) = (String::with_capacity(source.text.len()), 0);
    for edit in taken.into_values() {
        // An edit that would swallow a comment or reasoning is dropped: that is someone's text.
        let swallows = |mask| {
            let hidden = source.hidden(mask);
            let next = hidden.get(hidden.partition_point(|span| span.end <= edit.span.start));
            next.is_some_and(|span| span.start < edit.span.end)
        };
        if let Some(kept) =
            source.text.get(at..edit.span.start).filter(|_| !swallows(Mask::Comment) && !swallows(Mask::Reasoning))
        {
            text.push_str(kept);
            text.push_str(&edit.text.replace('\n', source.line_end()));
            at = edit.span.end;
        }
    }
    text + source.text.get(at..).unwrap_or_default()
}

/// The values and violations are the same, and at least one of the findings in `batch` is gone.
fn is_harmless(before: &Round, after: &Round, batch: &[&Finding]) -> bool {
    let violations = |round| {
        let mut names: Vec<_> =
            faults(round).filter(|fault| fault.level() == Level::Violation).map(|fault| fault.rule.name).collect();
        names.sort_unstable();
        names
    };
    let count = |round, like: &Finding| {
        faults(round)
            .filter(|fault| {
                fault.rule == like.rule && fault.message == like.message && fault.place.file() == like.place.file()
            })
            .count()
    };
    before.attempts().map(values).eq(after.attempts().map(values))
        && (before.strict || violations(before) == violations(after))
        && violations(after).len() <= violations(before).len()
        && batch.iter().any(|finding| count(after, finding) < count(before, finding))
}

/// All that a reader takes from an attempt, without its spelling.
fn values(attempt: &Attempt) -> Vec<String> {
    let mut values = vec![attempt.id.to_string()];
    for entry in attempt.plan().into_iter().flat_map(|plan| &plan.entries) {
        values.extend(
            entry
                .fields
                .iter()
                .map(|(field, text)| format!("{} {} {}", entry.dimension, field.key(), fold::one_line(&text.value))),
        );
    }
    if let Some(card) = attempt.card() {
        for (entry, score) in card.scores.iter().filter_map(|entry| Some((entry, entry.value.score()?))) {
            values.push(format!(
                "{} {score} {:?}",
                entry.dimension,
                entry.quote.as_ref().map(|quote| fold::letters(&quote.value))
            ));
        }
        values.extend(card.dissents.iter().map(|dissent| format!("dissent {}", dissent.value)));
        values.extend(card.issues.iter().map(|issue| format!("{} {:?}", issue.id, issue.severity)));
        values.push(format!("{:?} {:?}", card.checks, card.decision));
    }
    values
}
