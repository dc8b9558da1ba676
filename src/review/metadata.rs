//! All that Phase 1 may know about the paper.

use serde::Serialize;
use serde_json::Value;

use crate::paper;
use crate::text::Source;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct Metadata {
    pub title: Option<String>,
    pub field: Option<String>,
    pub word_count: Option<u64>,
}

impl Metadata {
    /// Reads the three known fields. Any other, such as an abstract, is left behind.
    pub fn parse(text: &str) -> Result<Self, serde_json::Error> {
        let json: serde_json::Map<String, Value> = serde_json::from_str(text)?;
        let string = |key| json.get(key).and_then(Value::as_str).map(str::to_owned);
        Ok(Self {
            title: string("title"),
            field: string("field"),
            word_count: json.get("word_count").and_then(Value::as_u64),
        })
    }

    pub fn of_paper(source: &Source) -> Self {
        Self { title: paper::title(source), field: None, word_count: u64::try_from(paper::word_count(source)).ok() }
    }
}
