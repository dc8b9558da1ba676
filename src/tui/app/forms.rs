//! Filling in a form, and what becomes of its values.

use super::App;
use crate::contract::{Decision, Keyword, Role};
use crate::round::Judgement;
use crate::session::{Act, NewRound, Purpose, Signing};
use crate::summary::Tone;
use crate::tui::event::Effect;
use crate::tui::form::{Choice, Field, Form};
use crate::tui::keys::Action;

const NO_FILE: &str = "(none)";

/// What a form is for.
#[derive(Debug, Clone)]
pub enum Task {
    /// One field for each of these files.
    Choose(Vec<Purpose>),
    Waive(Vec<Role>),
    Mark {
        member: String,
        mark: Judgement,
    },
    Split,
    /// After the decision and the reason, one field for each of these keys of the override ladder.
    Sign(Vec<String>),
    /// With `in_place`, the folder that is open is empty, and will be the round.
    ChoosePaper {
        in_place: bool,
    },
    NewRound(Box<NewRound>),
    NextRound,
}

impl App {
    pub(super) fn act_in_form(&mut self, action: Action) {
        let Some(form) = &mut self.form else { return };
        match action {
            Action::Pane(direction) => form.step(direction),
            Action::Back if form.typed().is_some() && !form.is_closing => {
                form.is_closing = true;
                self.say(Tone::Caution, "what you typed is not saved; esc again drops it");
            }
            Action::Back => self.form = None,
            Action::Enter => {
                let (task, values) = (form.purpose.clone(), form.values());
                self.submit_form(task, values);
            }
            _ => {}
        }
    }

    fn submit_form(&mut self, task: Task, values: Vec<String>) {
        let first = values.first().cloned().unwrap_or_default();
        match task {
            Task::Choose(purposes) => self.use_files(&purposes, &values),
            Task::Waive(roles) => self.perform(Act::Waive { roles, reason: first }),
            Task::Mark { member, mark } => self.perform(Act::Mark { member, mark: Some(mark), note: Some(first) }),
            Task::Split => self.perform(Act::Split(first)),
            Task::Sign(keys) => {
                let mut rest = values.into_iter().skip(1);
                let (decision, reason) = (Decision::from_word(&first), rest.next());
                self.perform(Act::Sign(Signing { decision, reason, fields: keys.into_iter().zip(rest).collect() }));
            }
            Task::ChoosePaper { .. } => self.read_paper(),
            Task::NewRound(round) => self.create_round(*round),
            Task::NextRound => self.create_next_round(),
        }
    }

    /// Says why something was not done. A form stays open, with all that was typed.
    pub(super) fn refuse(&mut self, reason: String) {
        match &mut self.form {
            Some(form) => form.error = Some(reason),
            None => self.say(Tone::Bad, reason),
        }
    }

    pub(super) fn choose_files(&mut self) {
        let Some(snapshot) = self.view.as_ref().map(|view| &view.snapshot) else { return };
        let (mut purposes, mut fields) = (Vec::new(), Vec::new());
        for choice in &snapshot.choices {
            let taken = snapshot.files.iter().find(|taken| taken.purpose == choice.purpose);
            let selected = choice.files.iter().position(|file| taken.is_some_and(|taken| taken.place.file() == file));
            let none = selected.is_none().then(|| Choice::plain(NO_FILE));
            let options = none.into_iter().chain(choice.files.iter().map(Choice::plain)).collect();
            purposes.push(choice.purpose);
            fields.push(Field::choice(choice.purpose.to_string(), options, selected.unwrap_or(0)));
        }
        if fields.is_empty() {
            return self.say(Tone::Pending, "there is nothing to choose; tab 7 shows which file was taken for what");
        }
        let intro = "The choice holds while this round is open. Nothing is written.".to_owned();
        self.form = Some(Form::new(Task::Choose(purposes), "Choose the files", vec![intro], fields));
    }

    fn use_files(&mut self, purposes: &[Purpose], names: &[String]) {
        let Some(session) = self.view.as_mut().map(|view| &mut view.session) else { return };
        for (purpose, name) in purposes.iter().zip(names).filter(|(_, name)| *name != NO_FILE) {
            let path = session.folder().join(name);
            session.options.choose(*purpose, path);
        }
        self.effects.push(Effect::Follow(Some(session.clone())));
        self.form = None;
    }
}
