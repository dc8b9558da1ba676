//! The bullets and numbers that Word puts before list items and headings.

use std::collections::BTreeMap;

use super::xml::Element;

const LEVELS: usize = 9;

#[derive(Debug, Clone, Default)]
struct Level {
    is_bullet: bool,
    /// Such as `%1.%2`.
    pattern: String,
    start: usize,
}

#[derive(Debug, Default)]
pub struct Numbering {
    /// For each list, the id of its definition.
    lists: BTreeMap<String, String>,
    definitions: BTreeMap<String, Vec<Level>>,
    /// For each list, how many items each level has had.
    counts: BTreeMap<String, [usize; LEVELS]>,
}

impl Numbering {
    pub fn of(part: &Element) -> Self {
        let level = |level: &Element| Level {
            is_bullet: matches!(level.value("numFmt"), Some("bullet" | "none")),
            pattern: level.value("lvlText").unwrap_or_default().chars().take(40).collect(),
            start: level.value("start").and_then(|start| start.parse::<u16>().ok()).map_or(1, usize::from),
        };
        let definition =
            |one: &Element| Some((one.attribute("abstractNumId")?.to_owned(), one.all("lvl").map(level).collect()));
        let list = |one: &Element| Some((one.attribute("numId")?.to_owned(), one.value("abstractNumId")?.to_owned()));
        Self {
            lists: part.all("num").filter_map(list).collect(),
            definitions: part.all("abstractNum").filter_map(definition).collect(),
            counts: BTreeMap::new(),
        }
    }

    /// The number of the next item, in digits whatever its format. A bullet has none.
    pub fn next(&mut self, list: &str, level: usize) -> Option<String> {
        let levels = self.definitions.get(self.lists.get(list)?)?;
        let own = levels.get(level).filter(|own| level < LEVELS && !own.is_bullet)?;
        let counts = self.counts.entry(list.to_owned()).or_default();
        counts[level] += 1;
        counts[level + 1..].fill(0);
        let numbers = levels.iter().zip(*counts).map(|(level, count)| level.start + count.saturating_sub(1));
        Some(
            numbers
                .zip(1..)
                .fold(own.pattern.clone(), |text, (number, nth)| text.replace(&format!("%{nth}"), &number.to_string())),
        )
    }
}
