//! From keys, clicks and pastes to actions.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{App, Dialog, Overlay, OverlayKind, Query};
use crate::session::Act;
use crate::summary::Tone;
use crate::text::fold::{case_in_place, one_line};
use crate::tui::content::Viewer;
use crate::tui::event::Effect;
use crate::tui::keys::{self, Action, Direction, Motion, Scope};
use crate::tui::pages;
use crate::tui::round_view::{Pane, Tab};

impl App {
    pub(super) fn receive(&mut self, input: Event) {
        if let Event::Resize(width, height) = input {
            self.screen = Rect::new(0, 0, width, height);
        } else if self.waiting.is_some() && self.is_surely_quit(&input) {
            self.quit();
        } else if self.waiting.is_some() {
            self.typed_ahead.push_back(input);
        } else {
            self.arrange();
            match input {
                Event::Key(key) => self.key(key),
                Event::Mouse(mouse) if self.dialog.is_none() && self.form.is_none() => self.mouse(mouse),
                Event::Paste(text) => self.paste(&text),
                _ => {}
            }
        }
    }

    /// Whether a key means "quit" on whichever screen a wait ends on.
    fn is_surely_quit(&self, input: &Event) -> bool {
        let Event::Key(key) = input else { return false };
        let takes_text = self.editor.is_some() || self.form.is_some() || self.query.is_typing;
        matches!(keys::name(*key).as_str(), "q" | "^c") && !takes_text && self.typed_ahead.is_empty()
    }

    fn shows_list(&self) -> bool {
        self.view.is_none() && self.overlay.is_none()
    }

    /// The scopes whose keys apply now, narrowest first.
    pub fn scopes(&self) -> Vec<Scope> {
        if self.editor.is_some() {
            return vec![Scope::Editor];
        }
        if self.form.is_some() {
            return vec![Scope::Form];
        }
        let mut scopes = Vec::new();
        let is_list = self.shows_list();
        if self.query.is_typing {
            scopes.extend(is_list.then_some(Scope::List));
            scopes.extend([Scope::Typing, Scope::Always]);
            return scopes;
        }
        scopes.extend(self.running.map(|_| Scope::Running));
        scopes.extend((!self.query.text.is_empty() && !is_list).then_some(Scope::Matches));
        match (self.overlay.as_ref().map(|overlay| &overlay.kind), &self.view) {
            (Some(OverlayKind::Letter(_)), _) => scopes.extend([Scope::Letter, Scope::Overlay]),
            (Some(OverlayKind::KeysNow), _) => scopes.extend([Scope::Help, Scope::Overlay]),
            (Some(OverlayKind::Prompt), _) => scopes.extend([Scope::Prompt, Scope::Overlay]),
            (Some(OverlayKind::Fix(fix)), _) if !fix.files.is_empty() => scopes.extend([Scope::Fix, Scope::Overlay]),
            (Some(_), _) => scopes.push(Scope::Overlay),
            (None, Some(view)) => scopes.extend(view.scopes()),
            (None, None) => scopes.push(Scope::List),
        }
        scopes.extend([Scope::Reading, Scope::Always]);
        scopes
    }

    fn key(&mut self, key: KeyEvent) {
        self.status = None;
        let name = keys::name(key);
        if let Some(dialog) = self.dialog.take() {
            return self.answer(dialog, &name);
        }
        let is_list = self.shows_list();
        match (keys::action(&self.scopes(), &name), key.code) {
            (Some(action), _) => self.act(action, &name),
            (None, _) if self.editor.is_some() => self.edit_with(|editor| editor.key(key)),
            (None, _) if let Some(form) = &mut self.form => form.key(key),
            (None, KeyCode::Backspace) if self.query.is_typing => self.retype(|text| _ = text.pop()),
            (None, KeyCode::Char(c))
                if (self.query.is_typing || is_list) && (key.modifiers - KeyModifiers::SHIFT).is_empty() =>
            {
                self.retype(|text| text.push(c));
            }
            _ => {}
        }
    }

    /// Pasted text is only ever text: for the editor, for the query, or as a seat's answer.
    fn paste(&mut self, text: &str) {
        self.status = None;
        if self.dialog.is_some() {
            self.say(Tone::Caution, "answer this first, then paste again");
        } else if self.editor.is_some() {
            self.edit_with(|editor| {
                editor.paste(text);
                true
            });
        } else if let Some(form) = &mut self.form {
            form.paste(text);
        } else if self.query.is_typing || self.view.is_none() {
            self.retype(|query| query.extend(one_line(text).chars().take(200)));
        } else {
            self.answer_with(Some(text));
        }
    }

    fn retype(&mut self, change: impl FnOnce(&mut String)) {
        change(&mut self.query.text);
        self.query.is_typing = true;
        match (self.shows_list(), &mut self.list) {
            (true, Some(list)) => list.set_filter(&self.query.text),
            _ => self.find(None),
        }
    }

    /// The viewer that is being read, if one is.
    fn viewer(&mut self) -> Option<&mut Viewer> {
        match (&mut self.overlay, &mut self.view) {
            (Some(overlay), _) => Some(&mut overlay.viewer),
            (None, view) => view.as_mut().map(|view| view.viewer()),
        }
    }

    /// A list cannot be searched, so the focus goes to the text beside it.
    fn start_search(&mut self) {
        if let Some(view) = self.view.as_mut().filter(|view| self.overlay.is_none() && !view.focus.is_viewer()) {
            view.focus = match view.tab {
                Tab::Issues => Pane::Words,
                _ if view.phases.card.viewer.content.is_file => Pane::Card,
                _ => Pane::Plan,
            };
        }
        self.retype(String::clear);
    }

    fn find(&mut self, direction: Option<Direction>) {
        let query = case_in_place(&self.query.text);
        match self.viewer().filter(|_| !query.is_empty()).map(|viewer| viewer.find(&query, direction)) {
            Some(Some((index, count))) => self.say(Tone::Pending, format!("match {index} of {count}")),
            Some(None) => self.say(Tone::Caution, "no match in this pane"),
            None => {}
        }
    }

    fn act(&mut self, action: Action, key: &str) {
        let is_list = self.shows_list();
        match action {
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Paste => self.effects.push(Effect::Paste),
            _ if self.editor.is_some() => self.act_in_editor(action),
            _ if self.form.is_some() => self.act_in_form(action),
            Action::Choose => self.choose_files(),
            Action::Quit => self.quit(),
            Action::Help => match self.overlay.as_ref().map(|overlay| &overlay.kind) {
                None => self.cover(pages::keys_now(&self.scopes()), OverlayKind::KeysNow),
                Some(OverlayKind::KeysNow) => self.cover(pages::all_keys(), OverlayKind::AllKeys),
                Some(_) => self.overlay = None,
            },
            Action::Back => self.back(),
            Action::Strict => self.toggle_strict(),
            Action::Cancel => self.effects.push(Effect::Cancel),
            Action::Match(direction) => self.find(Some(direction)),
            Action::Search => self.start_search(),
            Action::Enter if is_list => self.open_selection(),
            Action::Enter if self.query.is_typing => {
                self.query.is_typing = false;
                self.find(None);
            }
            Action::Enter if self.overlay.is_some() => self.apply_fix(),
            Action::Move(motion) => match (&mut self.overlay, &mut self.view, &mut self.list) {
                (Some(overlay), _, _) => overlay.viewer.go(motion),
                (_, Some(view), _) => view.go(motion),
                (_, _, list) => list.iter_mut().for_each(|list| list.go(motion)),
            },
            Action::Pane(_) if is_list => {
                self.list.iter_mut().for_each(|list| list.figures_focused = !list.figures_focused)
            }
            Action::Edit | Action::EditOutside => self.edit_selected(action == Action::EditOutside),
            Action::Answer => self.answer_with(None),
            Action::AnswerOutside => {
                self.answer_with(None);
                self.edit_outside();
            }
            Action::Prompt => self.give_prompt(action),
            Action::Copy | Action::Save => self.give_text(action),
            Action::Mark(mark) => self.mark(mark),
            Action::Note => self.ask_for_note(None),
            Action::Merge => self.merge(),
            Action::Split => self.ask_to_split(),
            Action::Waive => self.ask_to_waive(),
            Action::Sign => self.ask_to_sign(),
            Action::Undo => self.perform(Act::Undo),
            Action::Letter => self.show_letter(),
            Action::NewRound => self.find_papers(),
            Action::NextRound => self.ask_for_next_round(),
            Action::Fix => self.plan_fix(),
            Action::Call | Action::CallAll => self.call(action == Action::CallAll),
            _ => self.act_on_round(action, key),
        }
    }

    fn act_on_round(&mut self, action: Action, key: &str) {
        let Some(view) = &mut self.view else { return };
        match action {
            Action::Tab => key
                .parse()
                .ok()
                .and_then(|n: usize| Tab::ALL.get(n - 1))
                .into_iter()
                .for_each(|tab| view.show_tab(*tab)),
            Action::Pane(direction) => view.step_pane(direction),
            Action::Seat(direction) => view.step_seat(direction),
            Action::Enter => view.enter(),
            Action::Zoom => view.zoom = !view.zoom,
            Action::Json => view.toggle_json(),
            Action::Reset => view.reset_scores(),
            Action::Finding(direction) => self.status = view.step_finding(direction),
            Action::Attempt(direction) => self.status = view.step_attempt(direction),
            Action::Diff => self.status = view.toggle_diff(),
            Action::Excerpt => self.status = view.open_excerpt(),
            Action::WhatIf => self.status = view.toggle_what_if(),
            Action::HideMarked => view.toggle_marked(),
            Action::Passage(direction) => self.status = view.step_passage(direction),
            Action::IssuesHere => self.status = view.issues_of_passage(),
            Action::Cycle => self.status = view.cycle_score(),
            _ => {}
        }
    }

    pub(super) fn cover(&mut self, content: crate::tui::content::Content, kind: OverlayKind) {
        self.overlay = Some(Overlay { viewer: Viewer::of(content), kind });
    }

    fn back(&mut self) {
        let is_filter = self.view.is_none() && self.overlay.is_some() && !self.query.is_typing;
        if (self.query.is_typing || !self.query.text.is_empty()) && !is_filter {
            self.retype(String::clear);
            self.query = Query::default();
        } else if self.overlay.take().is_none() && self.view.as_mut().is_some_and(|view| !view.back()) {
            self.close_round();
        }
    }

    fn quit(&mut self) {
        match self.running {
            Some(_) => self.dialog = Some(Dialog::QuitWhileRunning),
            None => self.effects.push(Effect::Quit),
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let wheel = match mouse.kind {
            MouseEventKind::ScrollDown => Some(Motion::Down),
            MouseEventKind::ScrollUp => Some(Motion::Up),
            MouseEventKind::Down(MouseButton::Left) => None,
            _ => return,
        };
        let rows = wheel.map_or(0, |motion| 3 * motion.rows(0));
        if let Some(editor) = &mut self.editor {
            match editor.reference.as_mut().filter(|viewer| viewer.pane.contains(at)) {
                Some(viewer) => viewer.scroll(rows),
                None => editor.area.scroll((rows as i16, 0)),
            }
        } else if let Some(overlay) = &mut self.overlay {
            overlay.viewer.scroll(rows);
        } else if let Some(view) = &mut self.view {
            match (wheel, Tab::at(at.x).filter(|_| self.chrome.tabs.contains(at))) {
                (Some(motion), _) => view.wheel(at, motion),
                (None, Some(tab)) => view.show_tab(tab),
                (None, None) if self.chrome.caveats.contains(at) => self.status = view.step_finding(Direction::Next),
                (None, None) => view.click(at),
            }
        } else if let Some(list) = &mut self.list {
            list.figures_focused = list.figures.pane.contains(at);
            match wheel {
                Some(motion) => list.go(motion),
                None if list.area.contains(at) && list.click(at.y) => self.open_selection(),
                None => {}
            }
        }
    }
}
