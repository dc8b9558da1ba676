//! A few fields to fill in before an act: a reason, a note, a choice of file.

use crossterm::event::{KeyCode, KeyEvent};
use tui_textarea::{CursorMove, TextArea, WrapMode};

use super::keys::Direction;
use super::theme;
use crate::text::fold::one_line;

#[derive(Debug)]
pub struct Form<P> {
    /// What is done with the values.
    pub purpose: P,
    pub title: String,
    /// What the person should know first.
    pub intro: Vec<String>,
    pub fields: Vec<Field>,
    pub focus: usize,
    /// Why the last try came to nothing. The values stay as they were typed.
    pub error: Option<String>,
    /// Esc has been pressed once over typed text, and a second press drops it.
    pub is_closing: bool,
}

#[derive(Debug)]
pub struct Field {
    pub label: String,
    pub input: Input,
}

#[derive(Debug)]
pub enum Input {
    Text { area: Box<TextArea<'static>>, initial: String },
    Choice { options: Vec<Choice>, selected: usize },
}

#[derive(Debug, Clone)]
pub struct Choice {
    pub value: String,
    /// A line about it, shown while it is selected.
    pub about: String,
}

impl Choice {
    pub fn plain(value: impl Into<String>) -> Self {
        Self { value: value.into(), about: String::new() }
    }
}

impl Field {
    pub fn text(label: impl Into<String>, initial: &str) -> Self {
        let initial = one_line(initial);
        let mut area = TextArea::new(vec![initial.clone()]);
        area.set_wrap_mode(WrapMode::WordOrGlyph);
        area.set_cursor_line_style(theme::PLAIN);
        area.move_cursor(CursorMove::End);
        Self { label: label.into(), input: Input::Text { area: Box::new(area), initial } }
    }

    pub fn choice(label: impl Into<String>, options: Vec<Choice>, selected: usize) -> Self {
        Self { label: label.into(), input: Input::Choice { options, selected } }
    }

    pub fn value(&self) -> String {
        match &self.input {
            Input::Text { area, .. } => area.lines().join(" ").trim().to_owned(),
            Input::Choice { options, selected } => options.get(*selected).map(|o| o.value.clone()).unwrap_or_default(),
        }
    }

    fn is_typed(&self) -> bool {
        matches!(&self.input, Input::Text { initial, .. } if !self.value().is_empty() && self.value() != *initial)
    }
}

impl<P> Form<P> {
    pub fn new(purpose: P, title: impl Into<String>, intro: Vec<String>, fields: Vec<Field>) -> Self {
        let mut form = Self { purpose, title: title.into(), intro, fields, focus: 0, error: None, is_closing: false };
        form.focus_on(0);
        form
    }

    pub fn values(&self) -> Vec<String> {
        self.fields.iter().map(Field::value).collect()
    }

    /// The value of the field with this label, unless it is empty.
    pub fn value(&self, label: &str) -> Option<String> {
        self.fields.iter().find(|field| field.label == label).map(Field::value).filter(|value| !value.is_empty())
    }

    /// Whatever would be lost if the form were closed now.
    pub fn typed(&self) -> Option<String> {
        let typed = self.fields.iter().filter(|field| field.is_typed());
        let text: String = typed.map(|field| format!("{}: {}\n", field.label, field.value())).collect();
        (!text.is_empty()).then_some(text)
    }

    pub fn step(&mut self, direction: Direction) {
        self.focus_on(direction.step(self.focus, self.fields.len()));
    }

    /// Only the focused field shows a cursor.
    pub fn focus_on(&mut self, focus: usize) {
        self.focus = focus;
        for (index, field) in self.fields.iter_mut().enumerate() {
            if let Input::Text { area, .. } = &mut field.input {
                area.set_cursor_style(if index == focus { theme::SELECTED } else { theme::PLAIN });
            }
        }
    }

    pub fn key(&mut self, key: KeyEvent) {
        self.is_closing = false;
        match (self.fields.get_mut(self.focus).map(|field| &mut field.input), key.code) {
            (Some(Input::Text { area, .. }), _) => _ = area.input(key),
            (Some(Input::Choice { options, selected }), KeyCode::Right | KeyCode::Char(' ' | 'l')) => {
                *selected = Direction::Next.step(*selected, options.len());
            }
            (Some(Input::Choice { options, selected }), KeyCode::Left | KeyCode::Char('h')) => {
                *selected = Direction::Previous.step(*selected, options.len());
            }
            _ => {}
        }
    }

    pub fn paste(&mut self, text: &str) {
        if let Some(Input::Text { area, .. }) = self.fields.get_mut(self.focus).map(|field| &mut field.input) {
            area.insert_str(one_line(text));
        }
    }
}
