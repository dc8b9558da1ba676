//! Styles. They use only the terminal's own colours, and no meaning rests on colour alone.

use ratatui::style::{Color, Modifier, Style};

use crate::summary::Tone;
use crate::summary::diff::Change;
use crate::text::Level;

pub const PLAIN: Style = Style::new();
pub const BOLD: Style = PLAIN.add_modifier(Modifier::BOLD);
pub const DIM: Style = PLAIN.add_modifier(Modifier::DIM);
pub const ITALIC: Style = PLAIN.add_modifier(Modifier::ITALIC);
pub const SELECTED: Style = PLAIN.add_modifier(Modifier::REVERSED);
/// It has no colour: no one colour is legible on both a dark and a light background.
pub const HEADING: Style = BOLD;
pub const KEY: Style = PLAIN.fg(Color::Cyan);
pub const CODE: Style = PLAIN.fg(Color::Magenta);
pub const FOCUS: Style = BOLD.fg(Color::Cyan);
/// The words that one pane shares with the other.
pub const LIT: Style = SELECTED.fg(Color::Yellow).bg(Color::Black);
pub const MATCH: Style = SELECTED.fg(Color::Cyan).bg(Color::Black);
pub const CHANGED: Style = BOLD.fg(Color::Magenta);
pub const HYPOTHETICAL: Style = BOLD.add_modifier(Modifier::REVERSED).fg(Color::Magenta);

pub fn tone(tone: Tone) -> Style {
    PLAIN.fg(match tone {
        Tone::Good => Color::Green,
        Tone::Caution => Color::Yellow,
        Tone::Bad => Color::Red,
        Tone::Pending => Color::Cyan,
    })
}

pub fn level(level: Level) -> Style {
    tone(Tone::of_level(level))
}

/// A finding's span, in the text.
pub fn marked(of: Level) -> Style {
    level(of).add_modifier(Modifier::UNDERLINED)
}

/// A finding's sign, in a gutter or a list.
pub fn sign(level: Level) -> &'static str {
    match level {
        Level::Violation => "✗",
        Level::Format => "~",
        Level::Note => "i",
    }
}

pub fn change(change: Change) -> Style {
    match change {
        Change::Same => PLAIN,
        Change::Removed => tone(Tone::Bad),
        Change::Added => tone(Tone::Good).patch(BOLD),
    }
}
