//! The editor, with its findings below it.

use ratatui::buffer::Buffer;
use ratatui::widgets::Widget;

use super::{lists, paint, viewer};
use crate::summary::Verdict;
use crate::tui::editor::Editor;
use crate::tui::layout::inner;

/// Below this, the text area has no room to wrap in.
const LEAST_WIDTH: u16 = 12;

pub fn draw(editor: &Editor, buffer: &mut Buffer) {
    let [text, lint] = editor.panes;
    let verb = if editor.target.new_attempt.is_some() { "New answer" } else { "Editing" };
    let title = format!("{verb} · {}{}", editor.target.base.name, if editor.is_dirty() { " · not saved" } else { "" });
    paint::title(buffer, text, true, title, "");
    if text.width >= LEAST_WIDTH && text.height > 1 {
        (&editor.area).render(inner(text), buffer);
    }
    if let Some(reference) = &editor.reference {
        viewer::draw(reference, false, "", buffer);
        paint::divider(buffer, reference.pane);
    }
    let findings = editor.findings();
    let would_be = editor.lint.as_ref().map(|lint| format!("the round would be: {}", Verdict::of(&lint.round).label));
    paint::title(
        buffer,
        lint,
        false,
        format!("Lint · {}", lists::counts(findings.iter().copied())),
        &would_be.unwrap_or_default(),
    );
    lists::empty(buffer, lint, findings.len(), if editor.lint.is_some() { "Nothing to report." } else { "Linting…" });
    paint::list(buffer, lint, findings.len(), editor.finding, false, |at| {
        lists::finding(findings[at], &format!("line {}", findings[at].place.line()), "")
    });
}
