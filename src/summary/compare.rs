//! Two rounds compared, in words and as `compare --json` prints it.

use serde_json::{Value, json};

use super::{Tone, Verdict};
use crate::contract::{Keyword, Score};
use crate::review::{ScoreValue, Value as _};
use crate::round::Round;
use crate::round::issues::{Comparison, Group, Status};
use crate::text::printable;
use crate::text::words::listed;

/// A heading and the lines under it.
#[derive(Debug, Clone)]
pub struct Section {
    pub title: String,
    pub lines: Vec<(Option<Tone>, String)>,
}

pub fn sections(old: &Round, new: &Round, comparison: &Comparison) -> Vec<Section> {
    let decision = |name: &str, round: &Round| {
        let verdict = Verdict::of(round);
        (Some(verdict.tone), format!("{name} {}: {}", verdict.brief(), verdict.reason))
    };
    let mut decisions = vec![decision("before:", old), decision("now:   ", new)];
    if old.contract().map(|contract| &contract.baseline) != new.contract().map(|contract| &contract.baseline) {
        decisions
            .push((Some(Tone::Caution), "The contracts differ, so the scores are not on the same terms.".to_owned()));
    }
    if !comparison.unheard.is_empty() {
        let text =
            format!("There is no card yet from {}, so what is not raised may still be.", listed(&comparison.unheard));
        decisions.push((Some(Tone::Caution), text));
    }
    let scores = comparison.scores.iter().map(|moved| {
        let name =
            new.contract().and_then(|contract| contract.dimension(moved.dimension)).map_or("", |terms| &terms.name);
        let tone =
            moved.from.score().zip(moved.to.score()).map(|(from, to)| if to < from { Tone::Good } else { Tone::Bad });
        (tone, format!("{:<12} {} {name}: {} → {}", moved.role, moved.dimension, word(moved.from), word(moved.to)))
    });
    let titled = |title: &str, lines: Vec<_>| Section { title: format!("{title} ({})", lines.len()), lines };
    let with_status = |status| {
        let fates = comparison.issues.iter().filter(|fate| fate.status == status);
        let lines = fates.filter_map(|fate| {
            let group = fate.old.as_ref().or(fate.new.as_ref())?;
            let (tone, passage) = passage(status, fate.passage_changed);
            let severity = super::issues::severity_word(fate.new.as_ref().unwrap_or(group).severity());
            Some((tone, format!("{severity:<8} {} ({passage})", group.title())))
        });
        lines.collect()
    };
    vec![
        Section { title: "Decision".to_owned(), lines: decisions },
        titled("Scores that moved", scores.collect()),
        titled("Raised again", with_status(Status::RaisedAgain)),
        titled("Not raised", with_status(Status::NotRaised)),
        titled("New", with_status(Status::New)),
    ]
}

fn passage(status: Status, has_changed: Option<bool>) -> (Option<Tone>, &'static str) {
    match (status, has_changed) {
        (Status::NotRaised, Some(false)) => {
            (Some(Tone::Caution), "the passage is the same, so this is not known to be fixed")
        }
        (Status::New, Some(true)) => (None, "in new text"),
        (_, Some(true)) => (None, "the passage changed"),
        (_, Some(false)) => (None, "the passage is the same"),
        (_, None) => (None, "no passage to compare"),
    }
}

fn word(mark: ScoreValue) -> &'static str {
    mark.score().map_or(mark.canonical(), Score::word)
}

pub fn json(old: &Round, new: &Round, comparison: &Comparison) -> Value {
    let ids = |group: &Option<Group>| group.as_ref().map(Group::ids).unwrap_or_default();
    let scores = comparison.scores.iter().map(|moved| {
        json!({ "role": moved.role, "dimension": moved.dimension.to_string(), "from": word(moved.from), "to": word(moved.to) })
    });
    let issues = comparison.issues.iter().map(|fate| {
        json!({
            "status": fate.status,
            "title": fate.old.as_ref().or(fate.new.as_ref()).map(|group| printable(group.title())),
            "old": ids(&fate.old),
            "new": ids(&fate.new),
            "passage_changed": fate.passage_changed,
        })
    });
    let decision = |round: &Round| round.outcome().map(|outcome| outcome.decision);
    json!({
        "version": 1,
        "decisions": { "old": decision(old), "new": decision(new) },
        "caveats": { "old": old.caveats(), "new": new.caveats() },
        "scores": scores.collect::<Vec<_>>(),
        "issues": issues.collect::<Vec<_>>(),
    })
}
