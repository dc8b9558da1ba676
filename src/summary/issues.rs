//! The list of issues, as `issues --json` prints it and in a few words.

use serde::Serialize;

use crate::review::Severity;
use crate::round::issues::{Group, Issues};
use crate::round::{Judgement, Marking};
use crate::text::words::{counted, listed};
use crate::text::{printable, printable_lines};

#[derive(Debug, Serialize)]
pub struct IssuesJson {
    version: u32,
    groups: Vec<GroupJson>,
    stale: Vec<GroupJson>,
}

#[derive(Debug, Serialize)]
struct GroupJson {
    members: Vec<String>,
    severity: Option<String>,
    title: String,
    mark: Option<Judgement>,
    note: Option<String>,
}

impl IssuesJson {
    pub fn of(issues: &Issues) -> Self {
        let group = |group: &Group| GroupJson {
            members: group.ids(),
            severity: group.severity().map(|severity| severity_word(Some(severity)).to_owned()),
            title: printable(group.title()),
            mark: group.mark(),
            note: group.note().map(printable_lines),
        };
        let stale = |marking: &Marking| GroupJson {
            members: marking.issues.iter().map(|issue| printable(&issue.member)).collect(),
            severity: None,
            title: marking.issues.first().map(|issue| printable(&issue.title)).unwrap_or_default(),
            mark: marking.mark,
            note: marking.note.as_deref().map(printable_lines),
        };
        Self {
            version: 1,
            groups: issues.groups.iter().map(group).collect(),
            stale: issues.stale.iter().map(stale).collect(),
        }
    }
}

pub fn severity_word(severity: Option<Severity>) -> &'static str {
    match severity {
        Some(Severity::Critical) => "critical",
        Some(Severity::Major) => "major",
        Some(Severity::Minor) => "minor",
        None => "unrated",
    }
}

pub fn severity_tone(severity: Option<Severity>) -> Option<super::Tone> {
    match severity? {
        Severity::Critical => Some(super::Tone::Bad),
        Severity::Major => Some(super::Tone::Caution),
        Severity::Minor => None,
    }
}

/// `34 faults from 61 issues, 3 marked`.
pub fn counts(issues: &Issues) -> String {
    let marked = issues.groups.iter().filter(|group| group.mark().is_some()).count();
    let raised = counted(issues.members().count(), "issue");
    format!("{} from {raised}, {marked} marked", counted(issues.groups.len(), "fault"))
}

/// A mark whose issue has gone from the cards.
pub fn stale(marking: &Marking) -> String {
    let title = marking.issues.first().map_or("", |issue| &issue.title);
    let (ids, mark) =
        (listed(marking.issues.iter().map(|issue| &issue.member)), marking.mark.map_or("noted", Judgement::participle));
    let note = marking.note.as_ref().map(|note| format!(": {note}")).unwrap_or_default();
    format!("{ids} \"{title}\" was {mark}, and is no longer in the cards{note}")
}
