//! The user's own editor.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::dispatch::CommandLine;
use crate::read::{self, Limit};
use crate::tui::event::Event;

const DEFAULT_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };
/// An editor that ends this soon with nothing changed has probably only handed the file to a window.
const AT_ONCE: Duration = Duration::from_secs(3);

#[derive(Debug, Default)]
pub struct OutsideEditor {
    /// The copies that a window may still have open. They are never removed.
    left_open: Vec<Copy>,
}

#[derive(Debug)]
struct Copy {
    name: String,
    path: PathBuf,
    /// What it held when it was last read.
    text: String,
}

impl Copy {
    /// Its text, if it has been saved since it was last read.
    fn saved(&self) -> Option<String> {
        read::source(&self.path, &self.name, Limit::LARGE)
            .ok()
            .map(|source| source.text.clone())
            .filter(|text| *text != self.text)
    }
}

impl OutsideEditor {
    /// Edits a private copy of `text`, and returns what came of it. If a copy of this file that was
    /// left open has been saved since, and `text` is still what it was made of, its text is taken instead.
    pub fn edit(&mut self, name: &str, text: String) -> Event {
        for copy in self.left_open.iter_mut().rev().filter(|copy| copy.name == name && copy.text == text) {
            if let Some(saved) = copy.saved() {
                copy.text.clone_from(&saved);
                return Event::Edited { text: saved, trouble: None };
            }
        }
        match self.run(name, &text) {
            Ok((text, trouble)) => Event::Edited { text, trouble },
            Err(trouble) => Event::Edited { text, trouble: Some(trouble) },
        }
    }

    /// Word of what was saved in a window and never taken in.
    pub fn untaken(&self) -> impl Iterator<Item = String> {
        let saved = self.left_open.iter().filter(|copy| copy.saved().is_some());
        saved.map(|copy| {
            format!("your edit of {} is not in the round; it is kept in {}", copy.name, copy.path.display())
        })
    }

    fn run(&mut self, name: &str, text: &str) -> Result<(String, Option<String>), String> {
        let mut settings = ["VISUAL", "EDITOR"].into_iter().filter_map(|variable| std::env::var(variable).ok());
        let setting = settings.find(|value| !value.trim().is_empty()).unwrap_or_else(|| DEFAULT_EDITOR.to_owned());
        let editor = CommandLine::parse(&setting).map_err(|fault| format!("the editor command {fault}"))?;
        let (program, no_copy) = (editor.name(), |error| format!("cannot make a copy to edit: {error}"));
        let mut scratch = tempfile::Builder::new().prefix("paneldesk-").tempdir().map_err(no_copy)?;
        let path = scratch.path().join(name.replace(['/', '\\'], "_"));
        std::fs::write(&path, text).map_err(no_copy)?;

        let started = Instant::now();
        let status = editor.command().args(&editor.arguments).arg(&path).status();
        let status = status.map_err(|error| format!("cannot run {program}: {error}; set $VISUAL or $EDITOR"))?;
        let edited = read::source(&path, name, Limit::LARGE).map_err(|cause| {
            scratch.disable_cleanup(true);
            format!("cannot read {}: {cause}", path.display())
        })?;
        if status.success() && edited.text == text && started.elapsed() < AT_ONCE {
            scratch.disable_cleanup(true);
            let hint = format!(
                "{program} returned at once with nothing changed. If it has {} open, save there and press the same key \
                 again; give it --wait to skip this step",
                path.display()
            );
            self.left_open.push(Copy { name: name.to_owned(), path, text: text.to_owned() });
            return Err(hint);
        }
        Ok((
            edited.text.clone(),
            (!status.success()).then(|| format!("{program} ended with {status}, so nothing was saved")),
        ))
    }
}
