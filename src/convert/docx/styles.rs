//! What a style makes of a paragraph or a run.

use std::collections::BTreeMap;

use super::xml::Element;

/// How many styles may be based on one another.
const LONGEST_CHAIN: usize = 16;

#[derive(Debug, Clone, Default)]
pub struct Style {
    pub is_title: bool,
    /// From 1.
    pub heading: Option<usize>,
    /// The id of a list, and the level in it.
    pub list: Option<(String, usize)>,
    pub is_hidden: bool,
    /// White, or too small to see. On a dark cell, white can be read.
    pub is_faint: bool,
}

impl Style {
    /// The properties that a style, a paragraph or a run states itself.
    pub fn own(element: &Element) -> Self {
        let number = |path| element.value(path).and_then(|value| value.parse::<usize>().ok());
        let is_white = element.value("rPr/color").is_some_and(|colour| colour.eq_ignore_ascii_case("ffffff"));
        Self {
            is_title: false,
            heading: number("pPr/outlineLvl").filter(|level| *level < 9).map(|level| level + 1),
            list: element.value("pPr/numPr/numId").map(|id| (id.to_owned(), number("pPr/numPr/ilvl").unwrap_or(0))),
            is_hidden: element.is_on("rPr/vanish"),
            is_faint: is_white || number("rPr/sz").is_some_and(|half_points| half_points <= 4),
        }
    }

    pub fn over(self, base: Self) -> Self {
        Self {
            is_title: self.is_title || base.is_title,
            heading: self.heading.or(base.heading),
            list: self.list.or(base.list),
            is_hidden: self.is_hidden || base.is_hidden,
            is_faint: self.is_faint || base.is_faint,
        }
    }
}

/// By id: each style's own properties, and the id of the one that it is based on.
#[derive(Debug, Default)]
pub struct Styles(BTreeMap<String, (Style, Option<String>)>);

impl Styles {
    pub fn of(part: &Element) -> Self {
        let style = |element: &Element| {
            let style = named(element.value("name").unwrap_or_default()).over(Style::own(element));
            Some((element.attribute("styleId")?.to_owned(), (style, element.value("basedOn").map(str::to_owned))))
        };
        Self(part.all("style").filter_map(style).collect())
    }

    pub fn get(&self, id: Option<&str>) -> Style {
        let Some(id) = id else { return Style::default() };
        let Some(first) = self.0.get(id) else { return named(id) };
        let chain = std::iter::successors(Some(first), |(_, base)| self.0.get(base.as_ref()?)).take(LONGEST_CHAIN);
        // A subtitle and a list of authors are often based on the title.
        Style {
            is_title: first.0.is_title,
            ..chain.fold(Style::default(), |style, (base, _)| style.over(base.clone()))
        }
    }
}

/// Word keeps the English names of its own styles in every language.
fn named(name: &str) -> Style {
    let name = name.to_ascii_lowercase().replace([' ', '_', '-'], "");
    let is_title = ["title", "papertitle", "articletitle", "manuscripttitle", "titledocument"].contains(&name.as_str());
    Style { is_title, heading: name.strip_prefix("heading").and_then(|level| level.parse().ok()), ..Style::default() }
}
