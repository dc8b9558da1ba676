//! The pages of a person's own work: a fault, the letter, and a revision compared.

use crate::round::issues::Group;
use crate::summary::issues::{severity_tone, severity_word};
use crate::summary::{Tone, compare};
use crate::text::fold::one_line;
use crate::text::words::counted;
use crate::tui::content::{Composer, Content};
use crate::tui::theme::{self, BOLD, CHANGED, DIM, KEY, PLAIN};

/// Each seat's words for one fault.
pub fn fault(group: &Group) -> Content {
    let mut page = Composer::default();
    if let Some(note) = group.note() {
        page.put(CHANGED, "Your note: ").line(PLAIN, one_line(note)).line(PLAIN, "");
    }
    for member in &group.members {
        let severity = member.issue.severity;
        page.put(KEY, &member.id)
            .put(severity_tone(severity).map_or(DIM, theme::tone), format!(" {} ", severity_word(severity)));
        page.line(BOLD, &member.issue.title);
        if member.misquotes {
            page.line(theme::tone(Tone::Bad), "An excerpt that it quotes is not in the paper.");
        }
        member.statement().for_each(|line| _ = page.line(PLAIN, line));
        member.anchor().into_iter().for_each(|anchor| _ = page.line(DIM, anchor));
        page.line(PLAIN, "");
    }
    Content { is_markdown: true, ..page.finish(&format!("Raised by {}", counted(group.roles().len(), "seat"))) }
}

pub fn letter(text: &str) -> Content {
    Content { is_markdown: true, ..Composer::default().put(PLAIN, text).finish("Letter") }
}

pub fn revision(sections: &[compare::Section]) -> Content {
    let mut page = Composer::default();
    for section in sections {
        page.heading(&section.title);
        for (tone, line) in &section.lines {
            page.item(*tone, line);
        }
    }
    page.finish("Compared with the earlier round")
}
