//! An XML part as a tree, within limits that keep a crafted file from taking the stack or the memory.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::convert::Error;

const DEEPEST: usize = 100;
/// Elements and attributes. A long thesis has some hundred thousand.
const MOST_NODES: usize = 3_000_000;

/// Names are without their prefixes.
#[derive(Debug, Default)]
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
}

impl Element {
    /// The root element.
    pub fn parse(xml: &str) -> Result<Self, Error> {
        let damaged = |cause: &dyn std::fmt::Display| Error::Damaged(format!("its XML cannot be read ({cause})"));
        let (mut reader, mut nodes) = (Reader::from_str(xml), 0);
        reader.config_mut().expand_empty_elements = true;
        let (mut current, mut above) = (Self::default(), Vec::new());
        loop {
            match reader.read_event().map_err(|cause| damaged(&cause))? {
                Event::Start(_) if above.len() > DEEPEST => return Err(damaged(&"it is nested too deeply")),
                Event::Start(_) if nodes > MOST_NODES => return Err(Error::TooLarge),
                Event::Start(start) => {
                    above.push(std::mem::replace(&mut current, Self::opened(&start)));
                    nodes += 1 + current.attributes.len();
                }
                Event::End(_) => {
                    let closed = std::mem::replace(&mut current, above.pop().unwrap_or_default());
                    current.children.push(closed);
                }
                Event::Text(text) => current.text += &text,
                Event::CData(text) => current.text += &text,
                Event::GeneralRef(name) => match name.resolve_char_ref() {
                    Ok(Some(c)) => current.text.push(c),
                    _ => current.text += quick_xml::escape::resolve_predefined_entity(&name).unwrap_or_default(),
                },
                Event::Eof => {
                    return current
                        .children
                        .pop()
                        .filter(|_| above.is_empty())
                        .ok_or_else(|| damaged(&"it ends early"));
                }
                _ => {}
            }
        }
    }

    fn opened(start: &BytesStart<'_>) -> Self {
        let mut attributes = start.attributes();
        let attributes = attributes.with_checks(false).map_while(Result::ok).take(64).filter_map(|attribute| {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
            Some((attribute.key.local_name().into_inner().to_owned(), value.into_owned()))
        });
        // Word stamps most elements with the ids of editing sessions.
        let attributes = attributes.filter(|(name, _)| !name.starts_with("rsid")).collect();
        Self { name: start.local_name().into_inner().to_owned(), attributes, ..Self::default() }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The element at a path such as `pPr/numPr`.
    pub fn at(&self, path: &str) -> Option<&Self> {
        path.split('/').try_fold(self, |element, name| element.children.iter().find(|child| child.name == name))
    }

    /// The `val` of the element at `path`.
    pub fn value(&self, path: &str) -> Option<&str> {
        self.at(path)?.attribute("val")
    }

    /// Whether the switch at `path` is there and not turned off.
    pub fn is_on(&self, path: &str) -> bool {
        self.at(path).is_some() && !matches!(self.value(path), Some("0" | "false" | "off"))
    }
}
