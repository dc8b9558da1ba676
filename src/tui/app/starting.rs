//! Starting a round: on a paper, or from the round that is open.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::forms::Task;
use super::{App, Wait};
use crate::contract::{Amendments, Keyword, Stock};
use crate::round::State;
use crate::session::{Manuscript, NewRound, Template};
use crate::summary::{Tone, WaysOut, start};
use crate::text::words::{all_of, counted};
use crate::tui::event::{Effect, Job, Surroundings};
use crate::tui::form::{Choice, Field, Form};

/// The labels by which the forms' values are read.
const PAPER: &str = "paper";
const OTHER_PAPER: &str = "or its path";
const CONTRACT: &str = "contract";
const FIELD: &str = "field";
const VENUE: &str = "venue";
const TITLE: &str = "title";
const FOLDER: &str = "new folder";

impl App {
    fn wait_for(&mut self, job: Job) {
        self.effects.push(Effect::Job(job));
        self.waiting = Some(Wait::Job);
    }

    pub(super) fn find_papers(&mut self) {
        self.wait_for(Job::FindPapers(self.settings.path.clone()));
    }

    pub(super) fn ask_for_paper(&mut self, surroundings: Surroundings) {
        self.waiting = None;
        let papers: Vec<Choice> =
            surroundings.papers.iter().map(|path| Choice::plain(path.to_string_lossy())).collect();
        let mut fields = match papers.is_empty() {
            true => vec![Field::text(PAPER, "")],
            false => vec![Field::choice(PAPER, papers, 0), Field::text(OTHER_PAPER, "")],
        };
        let contracts =
            Stock::ALL.iter().map(|stock| Choice { value: stock.word().to_owned(), about: stock.about().to_owned() });
        fields.extend([
            Field::choice(CONTRACT, contracts.collect(), 0),
            Field::text(FIELD, ""),
            Field::text(VENUE, ""),
        ]);
        let intro =
            "The paper may be a PDF, a Word file, the main file of a LaTeX project, or text. Nothing is written yet.";
        self.form = Some(Form::new(
            Task::ChoosePaper { in_place: surroundings.is_empty },
            "Start a round",
            vec![intro.to_owned()],
            fields,
        ));
    }

    pub(super) fn read_paper(&mut self) {
        match self.form.as_ref().and_then(|form| form.value(OTHER_PAPER).or(form.value(PAPER))) {
            Some(path) => {
                self.wait_for(Job::ReadPaper(typed_path(&path)));
                self.say(Tone::Pending, "reading the paper…");
            }
            None => self.refuse("name the paper's file".to_owned()),
        }
    }

    /// Shows what was read and what Phase 1 will see, before anything is written.
    pub(super) fn preview_round(&mut self, paper: Result<Arc<Manuscript>, String>) {
        (self.waiting, self.status) = (None, None);
        let (paper, form) = match (paper, &self.form) {
            (Ok(paper), Some(form)) => (paper, form),
            (Err(reason), _) => return self.refuse(reason),
            (_, None) => return,
        };
        let stem = Path::new(&paper.0.source.name).file_stem().unwrap_or_default().to_string_lossy();
        let folder = match form.purpose {
            Task::ChoosePaper { in_place: true } => self.settings.path.clone(),
            _ => self.settings.path.join(format!("{stem}-round")),
        };
        let round = NewRound {
            template: Template::named(Path::new(&form.value(CONTRACT).unwrap_or_default())),
            title: None,
            field: form.value(FIELD),
            amendments: Amendments::new(None, Vec::new(), form.value(VENUE).as_deref()),
            paper: Arc::clone(&paper),
        };
        let metadata = round.metadata();
        let intro = std::iter::once(start::blind_view(&metadata)).chain(start::conversion(&paper)).collect();
        let fields = vec![
            Field::text(TITLE, &metadata.title.unwrap_or_default()),
            Field::text(FOLDER, &folder.to_string_lossy()),
        ];
        self.form = Some(Form::new(Task::NewRound(Box::new(round)), "Start a round", intro, fields));
    }

    pub(super) fn create_round(&mut self, round: NewRound) {
        let Some(form) = &self.form else { return };
        match form.value(FOLDER) {
            Some(folder) => {
                self.wait_for(Job::NewRound(NewRound { title: form.value(TITLE), ..round }, typed_path(&folder)))
            }
            None => self.refuse("name a folder for the round".to_owned()),
        }
    }

    pub(super) fn ask_for_next_round(&mut self) {
        let Some(view) = self.view.as_ref().filter(|view| view.round().state != State::Invalid) else {
            return self.say(Tone::Caution, "an invalid round has nothing to start from");
        };
        if self.running.is_some() {
            return self.say(Tone::Caution, "calls are still under way here; x cancels them");
        }
        let lost: Vec<_> = view.round().seats.iter().filter(|seat| seat.is_lost()).map(|seat| seat.role).collect();
        let calls = counted(WaysOut::of(view.round()).calls, "call");
        let redo = format!(
            "Leave the paper empty, and {} would begin again with a blind plan. The rest is copied, so it takes {calls}.",
            all_of(&lost)
        );
        let revise = format!(
            "With a revised paper, only the plans are kept, and it takes {}.",
            counted(view.round().seats.len(), "call")
        );
        let intro =
            (!lost.is_empty()).then_some(redo).into_iter().chain([revise, "This round stays as it is.".to_owned()]);
        let fields =
            vec![Field::text(PAPER, ""), Field::text(FOLDER, &next_folder(&view.session.path).to_string_lossy())];
        self.form = Some(Form::new(Task::NextRound, "Start a round from this one", intro.collect(), fields));
    }

    pub(super) fn create_next_round(&mut self) {
        let (Some(form), Some(view)) = (&self.form, &self.view) else { return };
        let (old, revision) = (view.session.clone(), form.value(PAPER).as_deref().map(typed_path));
        match form.value(FOLDER) {
            Some(folder) => self.wait_for(Job::NextRound { old, revision, folder: typed_path(&folder) }),
            None => self.refuse("name a folder for the round".to_owned()),
        }
    }

    pub(super) fn started(&mut self, result: Result<(PathBuf, String), String>) {
        self.waiting = None;
        match result {
            Ok((folder, remark)) => {
                self.form = None;
                // Files that flags named were for the round that was open, and the new one has its own.
                self.open(
                    folder,
                    crate::session::Options { strict: self.settings.options.strict, ..Default::default() },
                );
                self.say(Tone::Good, remark);
            }
            Err(reason) => self.refuse(reason),
        }
    }
}

/// A path as people type it, or as a terminal pastes a file that is dropped on it.
fn typed_path(text: &str) -> PathBuf {
    let unquoted =
        ["'", "\""].into_iter().find_map(|quote| crate::text::markup::inside(text, quote, quote)).unwrap_or(text);
    let at_home = unquoted.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    at_home.unwrap_or_else(|| PathBuf::from(unquoted))
}

/// `round-2` beside `round-1`, and `basil-round-2` beside `basil`.
fn next_folder(path: &Path) -> PathBuf {
    let path = if path.file_name().is_some() { path.to_owned() } else { std::path::absolute(path).unwrap_or_default() };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match name[stem.len()..].parse::<u8>() {
        Ok(number) if stem.ends_with("round-") => path.with_file_name(format!("{stem}{}", u16::from(number) + 1)),
        _ => path.with_file_name(format!("{name}-round-2")),
    }
}
