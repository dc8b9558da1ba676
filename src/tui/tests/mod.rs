//! The whole workbench, driven by keys, with its effects carried out on the spot.

mod acting;
mod habits;
mod judging;
mod live;
mod screens;
mod starting;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossterm::event::{self as input, KeyCode, KeyEvent, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;
use tempfile::TempDir;
use unicode_width::UnicodeWidthStr;

use super::Settings;
use super::app::App;
use super::event::{Effect, Event, Loaded};
use super::runtime::jobs;
use crate::round::analysis::Analysis;
use crate::session::{Options, Session, discover};
use crate::summary::analysis;
use crate::summary::stats::RoundSummary;

struct Harness {
    app: App,
    followed: Option<Session>,
    clipboard: String,
    has_quit: bool,
    _scratch: Option<TempDir>,
}

fn example(name: &str) -> String {
    fs::read_to_string(Path::new("sessions").join(name)).unwrap()
}

impl Harness {
    /// Opens a scratch copy of an example at 80×24.
    fn on(example: &str) -> Self {
        Self::prepared(example, |_| {})
    }

    fn prepared(example: &str, prepare: impl FnOnce(&Path)) -> Self {
        let scratch = tempfile::tempdir().unwrap();
        let path = scratch.path().join(example);
        fs::create_dir(&path).unwrap();
        for entry in fs::read_dir(Path::new("sessions").join(example)).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), path.join(entry.file_name())).unwrap();
        }
        prepare(&path);
        Self { _scratch: Some(scratch), ..Self::at(path) }
    }

    fn at(path: impl Into<PathBuf>) -> Self {
        let settings =
            Settings { path: path.into(), options: Options::default(), routes: Default::default(), poll: false };
        let app = App::new(settings, Rect::new(0, 0, 80, 24));
        let mut harness = Self { app, followed: None, clipboard: String::new(), has_quit: false, _scratch: None };
        harness.perform();
        harness
    }

    fn tell(&mut self, event: Event) -> &mut Self {
        self.app.update(event);
        self.perform();
        self
    }

    fn perform(&mut self) {
        for effect in self.app.take_effects() {
            match effect {
                Effect::Probe(session) if discover::is_round(&session.path) => _ = self.tell(Event::IsRound),
                Effect::Probe(_) => _ = self.tell(Event::IsFolder),
                Effect::Follow(session) => {
                    self.followed = session;
                    self.reload();
                }
                Effect::Scan(root, options) => self.scan(&root, &options),
                Effect::Lint(session) => _ = self.tell(Event::Linted(Arc::new(session.load()))),
                Effect::Job(job) => jobs::perform(job).into_iter().for_each(|event| _ = self.tell(event)),
                Effect::Copy { text, .. } => self.clipboard = text,
                Effect::Paste => _ = self.paste(&self.clipboard.clone()),
                Effect::Quit => self.has_quit = true,
                Effect::EditOutside { text, .. } => _ = self.tell(Event::Edited { text, trouble: None }),
                Effect::Run(..) | Effect::Cancel | Effect::Suspend => {}
            }
        }
    }

    fn scan(&mut self, root: &Path, options: &Options) {
        let mut paths = Vec::new();
        discover::rounds(root, &mut |path| {
            paths.push(path);
            true
        });
        self.tell(Event::Listed(paths.clone()));
        for path in paths {
            let summary = RoundSummary::of(&Session::new(&path, options.clone()).load().round);
            self.tell(Event::Summarised(path, summary));
        }
    }

    fn reload(&mut self) -> &mut Self {
        let Some(loaded) = self.followed.as_ref().map(Loaded::now) else { return self };
        let contract = loaded.snapshot.round.contract().cloned();
        self.tell(Event::Loaded(loaded));
        let Some(contract) = contract else { return self };
        let sentences = analysis::sentences(&contract, &Analysis::of(&contract));
        self.tell(Event::Analysed { baseline: contract.baseline.clone(), sentences })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.app.settings.path.join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Saves a file as another program would.
    fn write(&mut self, name: &str, text: &str) -> &mut Self {
        fs::write(self.path(name), text).unwrap();
        self.reload()
    }

    fn edit(&mut self, name: &str, old: &str, new: &str) -> &mut Self {
        let text = self.read(name);
        assert!(text.contains(old), "{name} lacks {old}");
        self.write(name, &text.replacen(old, new, 1))
    }

    /// Presses keys, named as the help page names them and parted by spaces.
    fn press(&mut self, keys: &str) -> &mut Self {
        for name in keys.split_whitespace() {
            let code = match name {
                "enter" => KeyCode::Enter,
                "esc" => KeyCode::Esc,
                "tab" => KeyCode::Tab,
                "shift-tab" => KeyCode::BackTab,
                "backspace" => KeyCode::Backspace,
                "space" => KeyCode::Char(' '),
                "↑" => KeyCode::Up,
                "↓" => KeyCode::Down,
                "←" => KeyCode::Left,
                "→" => KeyCode::Right,
                "pgup" => KeyCode::PageUp,
                "pgdn" => KeyCode::PageDown,
                "home" => KeyCode::Home,
                "end" => KeyCode::End,
                _ => KeyCode::Char(name.chars().next_back().unwrap()),
            };
            let modifiers = if name.starts_with('^') { KeyModifiers::CONTROL } else { KeyModifiers::NONE };
            self.tell(Event::Input(input::Event::Key(KeyEvent::new(code, modifiers))));
        }
        self
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.tell(Event::Input(input::Event::Paste(text.to_owned())))
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.tell(Event::Input(input::Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })))
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.tell(Event::Input(input::Event::Resize(width, height)))
    }

    fn buffer(&mut self, colour: bool) -> Buffer {
        let mut buffer = Buffer::empty(self.app.screen);
        self.app.arrange();
        super::draw::draw(&self.app, &mut buffer, colour);
        buffer
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer(true);
        let row = |cells: &[ratatui::buffer::Cell]| {
            let mut row = String::new();
            for (column, cell) in cells.iter().enumerate() {
                if row.width() <= column {
                    row += cell.symbol();
                }
            }
            row.trim_end().to_owned() + "\n"
        };
        buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(row).collect()
    }

    /// The runs of text in reverse video, as they are drawn without colour.
    fn lit(&mut self) -> Vec<String> {
        let buffer = self.buffer(false);
        let is_lit = |cell: &ratatui::buffer::Cell| cell.modifier.contains(Modifier::REVERSED);
        let runs = buffer.content.chunk_by(|a, b| is_lit(a) == is_lit(b)).filter(|run| is_lit(&run[0]));
        runs.map(|run| run.iter().map(|cell| cell.symbol()).collect::<String>().trim().to_owned()).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not on\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is on\n{screen}");
        self
    }
}
