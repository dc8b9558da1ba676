//! The text of one paragraph.

use super::equations;
use super::styles::{Style, Styles};
use super::xml::Element;
use crate::paper::hidden;
use crate::text::fold::one_line;

/// The letters of the Symbol font, from `A` and from `a`.
const GREEK: [&str; 2] = ["ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", "αβχδεφγηιϕκλμνοπθρστυϖωξψζ"];
const SYMBOL_SIGNS: [(u8, char); 9] = [
    (0x2d, '−'),
    (0xa3, '≤'),
    (0xa5, '∞'),
    (0xae, '→'),
    (0xb1, '±'),
    (0xb3, '≥'),
    (0xb4, '×'),
    (0xb9, '≠'),
    (0xbb, '≈'),
];

/// What was met on the way, and is not in the text.
#[derive(Debug, Default)]
pub struct Found {
    pub figures: usize,
    pub comments: usize,
    pub hidden: usize,
    pub has_deletions: bool,
    /// The notes that the text refers to, in order, each as its kind and id.
    pub notes: std::collections::BTreeMap<(String, String), usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Look {
    Plain,
    Raised,
    Faint,
    Hidden,
}

pub struct Runs<'a, 'e> {
    styles: &'a Styles,
    paragraph: &'a Style,
    found: &'a mut Found,
    parts: Vec<(Look, String)>,
    text_boxes: Vec<&'e Element>,
}

impl<'a, 'e> Runs<'a, 'e> {
    /// The paragraph's text, and the text boxes that are anchored in it.
    pub fn read(
        element: &'e Element,
        paragraph: &'a Style,
        styles: &'a Styles,
        found: &'a mut Found,
    ) -> (String, Vec<&'e Element>) {
        let mut runs = Self { styles, paragraph, found, parts: Vec::new(), text_boxes: Vec::new() };
        runs.walk(element, Look::Plain);
        let mut line = String::new();
        for (look, text) in runs.parts {
            match look {
                Look::Faint | Look::Hidden if hidden::is_order(&text) => {
                    line += &format!(" {} ", hidden::as_comment(&text))
                }
                Look::Hidden => runs.found.hidden += usize::from(!text.trim().is_empty()),
                Look::Raised if !text.trim().is_empty() => line += &format!("<sup>{text}</sup>"),
                _ => line += &text,
            }
        }
        (one_line(&line), runs.text_boxes)
    }

    fn put(&mut self, look: Look, text: &str) {
        match self.parts.last_mut() {
            Some((last, so_far)) if *last == look => *so_far += text,
            _ => self.parts.push((look, text.to_owned())),
        }
    }

    fn walk(&mut self, element: &'e Element, look: Look) {
        for child in &element.children {
            match child.name.as_str() {
                "r" => self.walk(child, self.look_of(child)),
                "t" => self.put(look, &child.text.replace("<!--", "<!‐‐")),
                "tab" | "br" | "cr" => self.put(look, " "),
                "noBreakHyphen" => self.put(look, "-"),
                "sym" => self.put(look, symbol(child).unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4])),
                "oMath" => self.put(look, &format!("${}$", equations::text(child))),
                "footnoteReference" | "endnoteReference" => {
                    let key =
                        (child.name.replace("Reference", ""), child.attribute("id").unwrap_or_default().to_owned());
                    let next = self.found.notes.len() + 1;
                    let number = *self.found.notes.entry(key).or_insert(next);
                    self.put(Look::Plain, &format!("[^{number}]"));
                }
                "commentReference" => self.found.comments += 1,
                "del" | "moveFrom" => self.found.has_deletions = true,
                "txbxContent" => self.text_boxes.push(child),
                "blip" | "imagedata" | "chart" => self.found.figures += 1,
                // A fallback repeats its sibling for older readers.
                "pPr" | "rPr" | "sdtPr" | "Fallback" | "rt" => {}
                _ => self.walk(child, look),
            }
        }
    }

    fn look_of(&self, run: &Element) -> Look {
        let style = Style::own(run).over(self.styles.get(run.value("rPr/rStyle"))).over(self.paragraph.clone());
        match style {
            Style { is_hidden: true, .. } => Look::Hidden,
            Style { is_faint: true, .. } => Look::Faint,
            _ if run.value("rPr/vertAlign") == Some("superscript") => Look::Raised,
            _ => Look::Plain,
        }
    }
}

fn symbol(element: &Element) -> Option<char> {
    let code = u16::from_str_radix(element.attribute("char")?, 16)
        .ok()
        .filter(|_| element.attribute("font") == Some("Symbol"))?;
    let [code, _] = code.to_le_bytes();
    match SYMBOL_SIGNS.iter().find(|(known, _)| *known == code) {
        Some((_, sign)) => Some(*sign),
        None if code.is_ascii_alphabetic() => {
            GREEK[usize::from(code.is_ascii_lowercase())].chars().nth(usize::from(code.to_ascii_lowercase() - b'a'))
        }
        None => (code.is_ascii_graphic() || code == 0xb0).then_some(char::from(code)),
    }
}
