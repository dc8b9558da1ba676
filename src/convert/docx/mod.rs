//! A Word file as Markdown. Tracked changes are taken as accepted, and comments are dropped.

mod blocks;
mod equations;
mod numbering;
mod runs;
mod styles;
mod xml;

use std::io::Cursor;

use zip::ZipArchive;

use self::blocks::Writer;
use self::numbering::Numbering;
use self::styles::Styles;
use self::xml::Element;
use super::{Error, Extract};
use crate::read::{self, Limit, ReadError};
use crate::text::Source;
use crate::text::words::counted;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8]) -> Result<Extract, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| Error::Damaged(cause.to_string()))?;
    // Word on the web numbers the main part.
    let document = match part(&mut archive, "document")? {
        Some(document) => document,
        None if archive.index_for_name("content.xml").is_some() => {
            return Err(Error::OtherFormat("an OpenDocument file"));
        }
        None => part(&mut archive, "document2")?.ok_or(Error::Archive)?,
    };
    let styles = Styles::of(&part(&mut archive, "styles")?.unwrap_or_default());
    let numbering = Numbering::of(&part(&mut archive, "numbering")?.unwrap_or_default());
    let mut writer = Writer::new(&styles, numbering);
    let mut blocks = writer.blocks(document.at("body").ok_or_else(|| Error::Damaged("it has no body".to_owned()))?);
    drop(document);
    for (name, kind) in [("footnotes", "footnote"), ("endnotes", "endnote")] {
        blocks.extend(
            part(&mut archive, name)?.iter().flat_map(|notes| notes.all(kind)).filter_map(|note| writer.note(note)),
        );
    }

    let counts =
        [(writer.found.figures, "figure"), (writer.found.comments, "comment"), (writer.found.hidden, "hidden passage")];
    let mut left_out: Vec<String> =
        counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)).collect();
    left_out.extend(writer.found.has_deletions.then(|| "text that tracked changes delete".to_owned()));
    Ok(Extract { text: blocks.join("\n\n") + "\n", title: writer.title, left_out })
}

/// The size that an archive states is not trusted: a part is read only as far as the limit.
fn part(archive: &mut Archive<'_>, name: &str) -> Result<Option<Element>, Error> {
    let damaged = |cause: &dyn std::fmt::Display| Error::Damaged(format!("{name}.xml: {cause}"));
    let Some(index) = archive.index_for_name(&format!("word/{name}.xml")) else { return Ok(None) };
    let bytes = match read::stream(archive.by_index(index).map_err(|cause| damaged(&cause))?, 0, Limit::MARKUP) {
        Err(ReadError::TooLarge(_)) => return Err(Error::TooLarge),
        other => other.map_err(|cause| damaged(&cause))?,
    };
    Element::parse(&Source::decode(name, bytes).map_err(|cause| damaged(&cause))?.text).map(Some)
}

#[cfg(test)]
mod tests;
