//! Paragraphs, headings, lists, tables and notes, as blocks of Markdown.

use super::numbering::Numbering;
use super::runs::{Found, Runs};
use super::styles::{Style, Styles};
use super::xml::Element;
use crate::paper::checked_title;

/// The most columns that Word allows.
const WIDEST: usize = 63;
/// The list that takes a paragraph out of the one that its style gives it.
const NO_LIST: &str = "0";

pub struct Writer<'a> {
    styles: &'a Styles,
    numbering: Numbering,
    /// The text of a paragraph whose end a tracked change deletes, so that it runs into the next.
    run_on: String,
    pub found: Found,
    pub title: Option<String>,
}

impl<'a> Writer<'a> {
    pub fn new(styles: &'a Styles, numbering: Numbering) -> Self {
        Self { styles, numbering, run_on: String::new(), found: Found::default(), title: None }
    }

    pub fn blocks(&mut self, container: &Element) -> Vec<String> {
        let mut blocks = Vec::new();
        for child in &container.children {
            match child.name.as_str() {
                "p" => blocks.extend(self.paragraph(child)),
                "tbl" => blocks.extend(self.table(child)),
                "del" | "moveFrom" => self.found.has_deletions = true,
                "Fallback" => {}
                _ => blocks.extend(self.blocks(child)),
            }
        }
        blocks.extend(Some(std::mem::take(&mut self.run_on)).filter(|text| !text.is_empty()));
        blocks
    }

    /// A footnote or an endnote, if the text refers to it.
    pub fn note(&mut self, note: &Element) -> Option<String> {
        let number = *self.found.notes.get(&(note.name.clone(), note.attribute("id")?.to_owned()))?;
        Some(format!("[^{number}]: {}", self.blocks(note).join(" ")))
    }

    fn paragraph(&mut self, element: &Element) -> Vec<String> {
        let style = Style::own(element).over(self.styles.get(element.value("pPr/pStyle")));
        let (text, text_boxes) = Runs::read(element, &style, self.styles, &mut self.found);
        let mut blocks: Vec<String> = text_boxes.into_iter().flat_map(|text_box| self.blocks(text_box)).collect();
        if !self.run_on.is_empty() && !text.is_empty() {
            self.run_on.push(' ');
        }
        self.run_on += &text;
        if element.at("pPr/rPr/del").is_none() && !self.run_on.is_empty() {
            let text = std::mem::take(&mut self.run_on);
            blocks.insert(0, self.styled(&style, &text));
        }
        blocks
    }

    fn styled(&mut self, style: &Style, text: &str) -> String {
        let list = style.list.as_ref().filter(|(id, _)| id != NO_LIST);
        let number = list.and_then(|(id, level)| self.numbering.next(id, *level));
        match (style.heading, list) {
            _ if style.is_title => {
                let shown = text.split("<!--").next().and_then(|text| text.split("[^").next());
                self.title = self.title.take().or_else(|| checked_title(shown?));
                format!("# {text}")
            }
            (Some(level), _) => format!(
                "{} {}{text}",
                "#".repeat(level.clamp(1, 6)),
                number.map(|number| number + " ").unwrap_or_default()
            ),
            (None, Some((_, level))) => {
                format!("{}{} {text}", "  ".repeat(*level.min(&8)), number.as_deref().unwrap_or("-"))
            }
            (None, None) if text.starts_with('#') => format!("\\{text}"),
            (None, None) => text.to_owned(),
        }
    }

    fn table(&mut self, table: &Element) -> Option<String> {
        let (deleted, kept): (Vec<_>, Vec<_>) =
            within(table, "tr").into_iter().partition(|row| row.at("trPr/del").is_some());
        self.found.has_deletions |= !deleted.is_empty();
        let rows: Vec<Vec<String>> = kept.into_iter().map(|row| self.cells(row)).collect();
        let width = rows.iter().map(Vec::len).max().filter(|width| *width > 0)?;
        let mut rows = rows.into_iter();
        let mut header = rows.next()?;
        header.resize(width, String::new());
        Some(crate::text::markdown::table(&header, rows))
    }

    /// A cell that spans columns is followed by empty ones, so that the rest stay under their headings.
    fn cells(&mut self, row: &Element) -> Vec<String> {
        let columns = |element: &Element, path| element.value(path).and_then(|count| count.parse::<usize>().ok());
        let mut cells = vec![String::new(); columns(row, "trPr/gridBefore").unwrap_or(0).min(WIDEST)];
        for cell in within(row, "tc") {
            let text = self.blocks(cell).join(" ").replace("\\|", "|").replace('|', "\\|").replace('\n', " ");
            let spare =
                columns(cell, "tcPr/gridSpan").unwrap_or(1).saturating_sub(1).min(WIDEST.saturating_sub(cells.len()));
            cells.extend(std::iter::once(text).chain(std::iter::repeat_n(String::new(), spare)));
        }
        cells
    }
}

/// The elements called `name`, through any wrappers such as content controls.
fn within<'e>(element: &'e Element, name: &str) -> Vec<&'e Element> {
    element
        .children
        .iter()
        .flat_map(|child| if child.name == name { vec![child] } else { within(child, name) })
        .collect()
}
