//! The letter to the authors: the decision, its ground, and each fault once, with none of the
//! protocol's ids or tags.

mod opening;
mod wording;

use self::wording::{Wording, reviewer};
use crate::review::Severity;
use crate::round::Judgement;
use crate::round::issues::{Group, Issues};
use crate::session::{LETTER_TITLE, Snapshot};
use crate::text::fold::one_line;
use crate::text::markdown::inline;
use crate::text::words::all_of;

/// How many passages are quoted for one fault.
const PASSAGES: usize = 2;
const SECTIONS: [(Option<Severity>, &str); 4] = [
    (Some(Severity::Critical), "Critical points"),
    (Some(Severity::Major), "Major points"),
    (Some(Severity::Minor), "Minor points"),
    (None, "Further points"),
];

pub fn render(snapshot: &Snapshot, issues: &Issues) -> String {
    let round = &snapshot.round;
    let (disputed, standing): (Vec<&Group>, Vec<&Group>) =
        issues.groups.iter().partition(|group| group.mark() == Some(Judgement::Dispute));
    let numbered: Vec<&Group> = standing.iter().chain(&disputed).copied().collect();
    let wording = Wording::new(round, &numbered);
    let mut items = numbered.iter().zip(1..).map(|(group, number)| item(group, number, &wording));

    let mut blocks = vec![format!("{LETTER_TITLE}{}", if round.signed.is_some() { "" } else { " (draft)" })];
    blocks.extend(opening::paragraphs(snapshot));
    for (severity, title) in SECTIONS {
        let count = standing.iter().filter(|group| group.severity() == severity).count();
        if count > 0 {
            blocks.push(format!(
                "## {}",
                if count == standing.len() && severity.is_none() { "Points to address" } else { title }
            ));
            blocks.extend(items.by_ref().take(count));
        }
    }
    if !disputed.is_empty() {
        blocks.push("## Points that the editor disputes".to_owned());
        blocks.push("A reviewer raised these, and the editor does not agree. You need not act on them.".to_owned());
        blocks.extend(items);
    }
    if numbered.is_empty() {
        blocks.push("The reviews list no separate points. Ask the editor for the reviews in full.".to_owned());
    }
    blocks.join("\n\n") + "\n"
}

fn item(group: &Group, number: usize, wording: &Wording<'_>) -> String {
    let lead = group.lead();
    let check = match group.mark() {
        Some(Judgement::Dispute) => "",
        Some(Judgement::Done) => "[x] ",
        _ => "[ ] ",
    };
    let mut paragraphs = vec![format!("**{number}. {}**", wording.of(lead.role, group.title()))];
    paragraphs.extend(lead.statement().map(|line| wording.of(lead.role, line)).filter(|line| !line.is_empty()));
    let quoting = group.members.iter().find(|member| !member.passages.is_empty() && !member.misquotes);
    match (
        quoting,
        group.members.iter().find_map(|member| Some((member.role, member.anchor()?)).filter(|_| !member.misquotes)),
    ) {
        (Some(member), _) => {
            paragraphs.extend(
                member.passages.iter().take(PASSAGES).map(|(text, _)| format!("> {}", inline(&one_line(text)))),
            );
        }
        (None, Some((role, anchor))) => paragraphs.push(format!("Where: {}", wording.of(role, anchor))),
        (None, None) => {}
    }
    paragraphs.push(format!("*Raised by {}.*", all_of(group.roles().into_iter().map(reviewer))));
    paragraphs.extend(group.note().map(|note| format!("**Editor's note:** {}", inline(&one_line(note)))));
    format!("- {check}{}", paragraphs.join("\n\n  "))
}
