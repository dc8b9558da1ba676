//! The questions asked before anything could be lost.

use super::App;
use crate::tui::event::Effect;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Dialog {
    Unsaved,
    /// The answer fails, for this reason, and storing it uses up the attempt.
    WouldFail(String),
    ChangedOnDisk,
    AttemptTaken,
    QuitWhileRunning,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    Store,
    Insist,
    Keep,
    Discard,
    Quit,
    Return,
}

impl Dialog {
    pub fn question(&self) -> String {
        match self {
            Self::Unsaved => "The text is not saved.".to_owned(),
            Self::WouldFail(reason) => format!("This answer fails: {reason}. Submitting it uses up the attempt."),
            Self::ChangedOnDisk => "The file has changed on disk since you opened it.".to_owned(),
            Self::AttemptTaken => "Someone else has stored this attempt since you began it.".to_owned(),
            Self::QuitWhileRunning => "Calls are still under way, and would be cancelled.".to_owned(),
        }
    }

    /// Each answer's key, its words, and what it does.
    pub fn choices(&self) -> &'static [(&'static str, &'static str, Choice)] {
        const BACK: (&str, &str, Choice) = ("esc", "go back", Choice::Return);
        const KEEP: (&str, &str, Choice) = ("k", "keep my text under history/ and close", Choice::Keep);
        match self {
            Self::Unsaved => &[("s", "save it", Choice::Store), KEEP, ("d", "discard it", Choice::Discard), BACK],
            Self::WouldFail(_) => &[("y", "submit it as it is", Choice::Insist), BACK],
            Self::ChangedOnDisk => &[("o", "overwrite it; theirs goes under history/", Choice::Insist), KEEP, BACK],
            Self::AttemptTaken => &[KEEP, BACK],
            Self::QuitWhileRunning => &[("y", "quit", Choice::Quit), BACK],
        }
    }
}

impl App {
    pub(super) fn answer(&mut self, dialog: Dialog, key: &str) {
        let key = if key == "n" { "esc" } else { key };
        match dialog.choices().iter().find(|(wanted, _, _)| *wanted == key).map(|(_, _, choice)| *choice) {
            Some(Choice::Store) => self.store(false),
            Some(Choice::Insist) => self.store(true),
            Some(Choice::Keep) => self.keep_aside(),
            Some(Choice::Discard) => self.editor = None,
            Some(Choice::Quit) => self.effects.push(Effect::Quit),
            Some(Choice::Return) => {}
            None => self.dialog = Some(dialog),
        }
    }
}
