//! The paper that a person names, read as the text that the seats will be given.

use std::path::Path;

use super::Error;
use crate::convert::{Converted, Gap, Title};
use crate::paper;
use crate::review::Metadata;
use crate::text::Source;

/// How many of a paper's gaps are named.
const GAPS_NAMED: usize = 10;

/// A paper that is whole.
#[derive(Debug)]
pub struct Manuscript(pub Converted);

impl Manuscript {
    pub fn read(path: &Path, root: Option<&Path>) -> Result<Self, Error> {
        let name = path.to_string_lossy();
        let paper = Converted::read(path, &name, root)
            .map_err(|cause| Error::Refused(format!("cannot read {name}: {cause}")))?;
        if !paper.gaps.is_empty() {
            let line = |gap: &Gap| format!("\n{}:{}: {}", gap.place.file(), gap.place.line(), gap.cause);
            let mut lines: Vec<String> = paper.gaps.iter().map(line).collect();
            lines.dedup();
            lines.truncate(GAPS_NAMED);
            return Err(Error::Refused(format!(
                "{name} cannot be read whole, so no round was started{}",
                lines.concat()
            )));
        }
        if paper.source.is_blank() || (paper.source.is_converted && paper::word_count(&paper.source) == 0) {
            return Err(Error::Refused(format!("{name} is empty; name the manuscript with --paper")));
        }
        Ok(Self(paper))
    }

    pub fn metadata(&self) -> Metadata {
        let found = Metadata::of_paper(&self.0.source);
        match &self.0.title {
            Title::InText => found,
            Title::Known(title) => Metadata { title: title.clone(), ..found },
        }
    }

    pub(super) fn file(&self) -> (String, Vec<u8>) {
        stored(&self.0.source)
    }
}

/// The name under which a round keeps this paper.
pub fn stored_name(paper: &Source) -> &'static str {
    match paper.name.to_ascii_lowercase().rsplit('.').next() {
        _ if paper::is_latex(paper) => "paper.tex",
        Some("txt") => "paper.txt",
        _ => "paper.md",
    }
}

pub(super) fn stored(paper: &Source) -> (String, Vec<u8>) {
    (stored_name(paper).to_owned(), paper.encoding.encode(&paper.text))
}
