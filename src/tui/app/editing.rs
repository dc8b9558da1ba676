//! Opening the editor, and what becomes of its text.

use std::sync::Arc;

use super::{App, Dialog, Wait};
use crate::contract::{Keyword, Stock};
use crate::dispatch::skeleton;
use crate::round::{Phase, State};
use crate::session::Session;
use crate::summary::{Tone, next_step};
use crate::text::{Document, Source};
use crate::tui::content::Content;
use crate::tui::editor::Editor;
use crate::tui::event::{Effect, Job, Stored, Target};
use crate::tui::keys::Action;
use crate::tui::round_view::{Pane, Tab};

impl App {
    pub(super) fn edit_selected(&mut self, outside: bool) {
        let Some(view) = &mut self.view else { return };
        let is_stock = |source: &Source| Stock::ALL.iter().any(|stock| stock.source().name == source.name);
        match view.selected_file() {
            None => self.say(Tone::Caution, "there is no file here to edit; a starts the seat's next answer"),
            Some((source, _)) if is_stock(&source) => {
                self.say(Tone::Caution, "a stock contract is built in, and cannot be edited")
            }
            Some((source, _)) if source.name == crate::session::AUDIT_FILE => {
                self.say(Tone::Caution, "the audit log is append-only")
            }
            Some((source, _)) if source.is_converted => {
                self.say(Tone::Caution, format!("this text was made from {}; edit that file itself", source.name))
            }
            Some((base, offset)) => {
                let is_card =
                    view.attempt_in(Phase::Card).is_some_and(|card| Arc::ptr_eq(&card.document().source, &base));
                let plan = (is_card && view.focus != Pane::Plan).then(|| view.phases.plan.viewer.content.clone());
                self.open_editor(Editor::open(Target { base, new_attempt: None }, offset, plan));
                if outside {
                    self.edit_outside();
                }
            }
        }
    }

    /// Starts the selected seat's next attempt, from pasted text or else from a skeleton.
    pub(super) fn answer_with(&mut self, pasted: Option<&str>) {
        let Some((id, view)) = self.due().zip(self.view.as_ref()) else { return };
        let Some(contract) = view.contract() else { return };
        let base = Source::new(id.to_string(), skeleton(&contract, id.role, id.phase));
        let first_blank = base.text.find(": \n").map_or(0, |at| at + 2);
        let held = view.seat().and_then(|seat| seat.held_plan()).filter(|_| id.phase == Phase::Card);
        let content = |title: &str, document| Content::file(title, document, std::iter::empty());
        let reference = held.map_or_else(
            || content("Contract", Document::whole(contract.source.clone())),
            |plan| content("Phase 1", plan.document().clone()),
        );
        let mut editor = Editor::open(Target { base, new_attempt: Some(id) }, first_blank, Some(reference));
        if let Some(text) = pasted {
            editor.replace(text);
        }
        self.open_editor(editor);
    }

    fn open_editor(&mut self, editor: Editor) {
        (self.overlay, self.editor) = (None, Some(editor));
        self.edit_with(|_| true);
    }

    /// Applies `change`, and lints the text again if it says that it changed any.
    pub(super) fn edit_with(&mut self, change: impl FnOnce(&mut Editor) -> bool) {
        if let (Some(editor), Some(view)) = (&mut self.editor, &self.view)
            && change(editor)
        {
            let draft = Some(editor.target.base.rewritten(editor.text()));
            self.effects.push(Effect::Lint(Session { draft, ..view.session.clone() }));
        }
    }

    pub(super) fn act_in_editor(&mut self, action: Action) {
        let Some(editor) = &mut self.editor else { return };
        match action {
            Action::Save => self.store(false),
            Action::Finding(_) => editor.next_finding(),
            Action::EditOutside => self.edit_outside(),
            Action::Reset => self.edit_with(|editor| editor.area.undo()),
            Action::Back if editor.is_dirty() => self.dialog = Some(Dialog::Unsaved),
            Action::Back => self.editor = None,
            _ => {}
        }
    }

    pub(super) fn edit_outside(&mut self) {
        if let Some(editor) = &self.editor {
            self.effects.push(Effect::EditOutside { name: editor.target.base.name.clone(), text: editor.text() });
            self.waiting = Some(Wait::Job);
        }
    }

    /// The outside editor works on a copy, so its text is saved with the same care as any other.
    pub(super) fn edited(&mut self, text: &str, trouble: Option<String>) {
        self.waiting = None;
        self.edit_with(|editor| {
            editor.text() != text && {
                editor.replace(text);
                true
            }
        });
        let is_dirty = self.editor.as_ref().is_some_and(Editor::is_dirty);
        if !is_dirty {
            self.editor = None;
        }
        match trouble {
            Some(trouble) => self.say(Tone::Bad, trouble),
            None if is_dirty => self.store(false),
            None => self.say(Tone::Pending, "nothing was changed"),
        }
    }

    pub(super) fn store(&mut self, insist: bool) {
        let (Some(editor), Some(view)) = (&self.editor, &self.view) else { return };
        if !editor.is_dirty() && editor.target.new_attempt.is_none() {
            self.editor = None;
            return self.say(Tone::Pending, "nothing was changed");
        }
        self.effects.push(Effect::Job(Job::Store {
            session: view.session.clone(),
            target: editor.target.clone(),
            text: editor.text(),
            insist,
        }));
        self.waiting = Some(Wait::Job);
    }

    pub(super) fn keep_aside(&mut self) {
        if let (Some((name, text)), Some(view)) = (self.unsaved(), &self.view) {
            self.effects.push(Effect::Job(Job::Keep { session: view.session.clone(), name, text }));
            self.waiting = Some(Wait::Job);
        }
    }

    /// The editor closes only once its text is safe.
    pub(super) fn stored(&mut self, stored: Stored) {
        self.waiting = None;
        let Some(target) = self.editor.as_ref().map(|editor| editor.target.clone()) else { return };
        match stored {
            Stored::Done { loaded, warning } => {
                self.editor = None;
                self.loaded(loaded);
                self.announce(&target);
                if let Some(warning) = warning {
                    self.say(Tone::Caution, format!("saved, but the audit log is behind: {warning}"));
                }
            }
            Stored::Kept(name) => {
                self.editor = None;
                self.say(Tone::Good, format!("your text is kept as {name}"));
            }
            Stored::WouldFail(reason) => self.dialog = Some(Dialog::WouldFail(reason)),
            Stored::Conflict if target.new_attempt.is_some() => self.dialog = Some(Dialog::AttemptTaken),
            Stored::Conflict => self.dialog = Some(Dialog::ChangedOnDisk),
            Stored::Failed(reason) => self.say(Tone::Bad, format!("not saved, and your text is still here: {reason}")),
        }
    }

    /// Says what was stored and whose turn it now is, and goes there.
    fn announce(&mut self, target: &Target) {
        let Some(view) = &mut self.view else { return };
        let Some(id) = target.new_attempt else {
            return self.say(Tone::Good, format!("saved {}; the earlier text is under history/", target.base.name));
        };
        let passes = view.round().attempt(id).is_some_and(|attempt| attempt.passes(view.round().strict));
        view.show_tab(Tab::Round);
        view.focus = Pane::Matrix;
        view.select_due_seat();
        let is_over = view.round().state != State::InProgress;
        let next = view
            .seat()
            .filter(|seat| seat.next.is_some() && !is_over)
            .map(|seat| format!("; next, {}: {}", seat.role, next_step(seat)));
        let (tone, result) = if passes { (Tone::Good, "passed") } else { (Tone::Bad, "failed") };
        self.say(tone, format!("{id} {result}{}", next.unwrap_or_default()));
    }
}
