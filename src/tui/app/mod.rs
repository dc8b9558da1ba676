//! The state of the whole workbench, and how each event changes it.

mod acting;
mod dialog;
mod editing;
mod forms;
mod input;
mod judging;
mod starting;

use std::collections::VecDeque;

use ratatui::layout::Rect;

pub use dialog::Dialog;

use super::Settings;
use super::content::Viewer;
use super::editor::Editor;
use super::event::{Effect, Event, Loaded};
use super::form::Form;
use super::layout::Chrome;
use super::list::RoundList;
use super::round_view::{RoundView, StatusLine};
use crate::session::fix::Fix;
use crate::session::{Options, Session};
use crate::summary::Tone;

/// A page that covers the round until it is closed.
#[derive(Debug)]
pub struct Overlay {
    pub viewer: Viewer,
    pub kind: OverlayKind,
}

#[derive(Debug)]
pub enum OverlayKind {
    KeysNow,
    AllKeys,
    Prompt,
    Fix(Fix),
    Letter(String),
}

/// The text after `/`: a search in a viewer, or the filter of the list.
#[derive(Debug, Default)]
pub struct Query {
    pub text: String,
    pub is_typing: bool,
}

#[derive(Debug)]
pub struct App {
    pub settings: Settings,
    pub screen: Rect,
    pub chrome: Chrome,
    pub list: Option<RoundList>,
    pub view: Option<RoundView>,
    pub overlay: Option<Overlay>,
    pub editor: Option<Editor>,
    pub form: Option<Form<forms::Task>>,
    pub dialog: Option<Dialog>,
    pub query: Query,
    pub status: Option<StatusLine>,
    pub polling: bool,
    /// While an agent works, how many moments it has.
    pub running: Option<usize>,
    waiting: Option<Wait>,
    /// Input that came during a wait. It is meant for the screen that the wait ends on.
    typed_ahead: VecDeque<crossterm::event::Event>,
    effects: Vec<Effect>,
}

/// A result that decides what the next key means.
#[derive(Debug)]
enum Wait {
    Opening(Session),
    /// `then` is a member of the fault to select once the act is done.
    Act {
        then: Option<String>,
    },
    Job,
}

impl App {
    pub fn new(settings: Settings, screen: Rect) -> Self {
        let session = Session::new(&settings.path, settings.options.clone());
        Self {
            settings,
            screen,
            chrome: Chrome::default(),
            list: None,
            view: None,
            overlay: None,
            editor: None,
            form: None,
            dialog: None,
            query: Query::default(),
            status: None,
            polling: false,
            running: None,
            effects: vec![Effect::Probe(session.clone())],
            waiting: Some(Wait::Opening(session)),
            typed_ahead: VecDeque::new(),
        }
    }

    /// What has been asked for since the last call.
    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub fn update(&mut self, event: Event) {
        match event {
            Event::Input(input) => self.receive(input),
            Event::IsRound => {
                self.effects
                    .push(Effect::Follow(Some(Session::new(&self.settings.path, self.settings.options.clone()))));
            }
            Event::IsFolder => {
                self.list = Some(RoundList::new(self.settings.path.clone()));
                self.effects.push(Effect::Scan(self.settings.path.clone(), self.settings.options.clone()));
                self.waiting = Some(Wait::Job);
            }
            Event::Listed(paths) => {
                if let Some(list) = &mut self.list {
                    self.waiting.take_if(|_| !list.is_listed);
                    list.set_rounds(paths);
                }
            }
            Event::Summarised(path, summary) => {
                if let Some(list) = &mut self.list {
                    list.set_summary(&path, summary);
                }
            }
            Event::Loaded(loaded) => self.loaded(loaded),
            Event::Analysed { baseline, sentences } => {
                if let Some(view) = &mut self.view {
                    view.analysed(baseline, sentences);
                }
            }
            Event::Watching { polling } => self.polling = polling,
            Event::Linted(snapshot) => self.editor.iter_mut().for_each(|editor| editor.lint = Some(snapshot.clone())),
            Event::Stored(stored) => self.stored(stored),
            Event::Edited { text, trouble } => self.edited(&text, trouble),
            Event::FixPlanned(fix) => self.preview_fix(fix),
            Event::Acted(result) => self.acted(result),
            Event::PapersFound(surroundings) => self.ask_for_paper(surroundings),
            Event::PaperRead(paper) => self.preview_round(paper),
            Event::Started(result) => self.started(result),
            Event::Progress(role, progress) => self.progress(role, progress),
            Event::RunEnded(result) => self.run_ended(result),
            Event::Say(tone, text) => self.say(tone, text),
            Event::Tick => self.running = self.running.map(|moments| moments + 1),
        }
        while self.waiting.is_none()
            && let Some(input) = self.typed_ahead.pop_front()
        {
            self.receive(input);
        }
    }

    /// Gives every pane its place. It comes before each draw, and before input that may need sizes.
    pub fn arrange(&mut self) {
        let caveats =
            self.view.as_ref().map_or(0, |view| view.banners().len() + usize::from(view.hypothesis.is_some()));
        self.chrome = Chrome::of(self.screen, self.view.is_some(), caveats);
        let body = self.chrome.body;
        match (&mut self.view, &mut self.list) {
            (Some(view), _) => view.arrange(body),
            (None, Some(list)) => list.arrange(body),
            (None, None) => {}
        }
        self.overlay.iter_mut().for_each(|overlay| overlay.viewer.place(body));
        self.editor.iter_mut().for_each(|editor| editor.arrange(body));
    }

    fn loaded(&mut self, loaded: Loaded) {
        if let Some(Wait::Opening(session)) =
            self.waiting.take_if(|wait| matches!(wait, Wait::Opening(session) if session.path == loaded.path))
        {
            self.view = Some(RoundView::open(session, loaded));
            self.query = Query::default();
        } else if let Some(view) = self.view.as_mut().filter(|view| view.session.path == loaded.path) {
            let remark = view.reload(loaded);
            self.status = self.status.take().filter(|(tone, _)| remark.is_none() || *tone == Tone::Bad).or(remark);
        }
    }

    fn open_selection(&mut self) {
        let Some(list) = &self.list else { return };
        match list.selection() {
            Some(path) => self.open(path.clone(), self.settings.options.clone()),
            None if list.rows.is_empty() => self.find_papers(),
            None => {}
        }
    }

    fn open(&mut self, path: std::path::PathBuf, options: Options) {
        let session = Session::new(path, options);
        self.effects.push(Effect::Follow(Some(session.clone())));
        self.waiting = Some(Wait::Opening(session));
    }

    fn close_round(&mut self) {
        match &self.list {
            Some(_) if self.running.is_some() => {
                self.say(Tone::Caution, "calls are still under way here; x cancels them")
            }
            Some(list) => {
                (self.view, self.query) = (None, Query { text: list.filter.clone(), is_typing: false });
                self.effects.push(Effect::Follow(None));
            }
            None => {}
        }
    }

    fn say(&mut self, tone: Tone, text: impl Into<String>) {
        self.status = Some((tone, text.into()));
    }

    /// The name and text of whatever would be lost if the workbench ended now.
    pub fn unsaved(&self) -> Option<(String, String)> {
        self.editor
            .as_ref()
            .filter(|editor| editor.is_dirty())
            .map(|editor| (editor.target.base.name.clone(), editor.text()))
            .or_else(|| Some(("note.txt".to_owned(), self.form.as_ref()?.typed()?)))
    }
}
