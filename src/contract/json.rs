//! Positions in JSON text: where a path leads, and which keys are given twice.

use std::fmt;

use rustc_hash::FxHashSet;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::text::{Source, Span, split_lines};

/// Something wrong or doubtful at one place in a contract.
#[derive(Debug, Clone)]
pub struct Problem {
    /// A JSON pointer. It is empty for the contract as a whole.
    pub path: String,
    pub message: String,
    /// Even the stock contracts have it, so it is no finding of a round.
    pub is_routine: bool,
    pub part: Part,
    /// Set when the text does not parse, so that no path leads there.
    span: Option<Span>,
}

/// The part of a contract that a problem lies in, which says how much of a round survives it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The seats or the dimensions. No card can be read without them.
    Panel,
    /// The conditions. The scores can be read, but give no decision.
    Conditions,
    /// Anything that decides nothing, such as a description or an unknown key.
    Incidental,
}

impl Part {
    pub fn at(path: &str) -> Self {
        match path.split('/').skip(1).collect::<Vec<_>>()[..] {
            ["acceptance_dimensions", _, "name" | "description" | "owner_role"] => Self::Incidental,
            [] | ["panel_size" | "acceptance_dimensions", ..] => Self::Panel,
            ["measurement_procedure", "paraphrase_minimum_dimensions"] => Self::Panel,
            ["failure_conditions", ..] => Self::Conditions,
            _ => Self::Incidental,
        }
    }
}

impl Problem {
    pub fn new(path: impl Into<String>, message: impl Into<String>) -> Self {
        let path = path.into();
        Self { part: Part::at(&path), path, message: message.into(), is_routine: false, span: None }
    }

    pub fn in_part(self, part: Part) -> Self {
        Self { part, ..self }
    }

    pub fn syntax(text: &str, error: &serde_json::Error) -> Self {
        let line_start: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = text.floor_char_boundary(line_start + error.column().saturating_sub(1)).min(text.trim_end().len());
        let hint = if error.is_eof() { "; the file may be only half written" } else { "" };
        Self { span: Some(Span::at(at)), ..Self::new("", format!("not valid JSON: {error}{hint}")) }
    }

    /// The first line of the value at this problem's path, or of the nearest parent that exists.
    pub fn span(&self, source: &Source) -> Span {
        self.span.unwrap_or_else(|| {
            let value = locate(&source.text, &self.path);
            Span::within(&source.text, split_lines(value).next().unwrap_or(value))
        })
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if self.path.is_empty() { Ok(()) } else { write!(f, " (at {})", self.path) }
    }
}

/// The path of `key` in the object or array at `parent`.
pub fn child(parent: &str, key: &str) -> String {
    format!("{parent}/{}", key.replace('~', "~0").replace('/', "~1"))
}

fn locate<'a>(text: &'a str, path: &str) -> &'a str {
    let mut value = text.trim();
    for step in path.split('/').skip(1) {
        let step = step.replace("~1", "/").replace("~0", "~");
        match members(value).into_iter().rfind(|(key, _)| *key == step) {
            Some((_, inner)) => value = inner,
            None => break,
        }
    }
    value
}

/// Reports each key that one object gives twice, where `serde_json` would keep the last in silence.
pub fn repeated_keys(value: &str, path: &str, problems: &mut Vec<Problem>) {
    let members = members(value);
    let mut seen = FxHashSet::default();
    for (key, inner) in &members {
        if !seen.insert(key) {
            problems.push(Problem::new(child(path, key), format!("the key {key:?} is given twice")));
        }
        if inner.starts_with(['{', '[']) {
            repeated_keys(inner, &child(path, key), problems);
        }
    }
}

/// The keys or indexes of an object or array, in order, each with the text of its value.
pub fn members(value: &str) -> Vec<(String, &str)> {
    serde_json::from_str(value).map(|Members(members)| members).unwrap_or_default()
}

#[derive(Default)]
struct Members<'a>(Vec<(String, &'a str)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.0.push((key, value.get()));
        }
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut seq: A) -> Result<Self, A::Error> {
        while let Some(value) = seq.next_element::<&RawValue>()? {
            self.0.push((self.0.len().to_string(), value.get()));
        }
        Ok(self)
    }
}
