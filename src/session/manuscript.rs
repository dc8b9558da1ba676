//! The paper that a person names, read as the text that the seats will be given.

use std::path::Path;
use std::sync::Arc;

use super::Error;
use super::read::{self, Limit};
use crate::review::Metadata;
use crate::text::Source;

#[derive(Debug)]
pub struct Manuscript {
    pub source: Arc<Source>,
}

impl Manuscript {
    pub fn read(path: &Path, _root: Option<&Path>) -> Result<Self, Error> {
        let source = read::source(path, &path.to_string_lossy(), Limit::LARGE)
            .map_err(|cause| Error::Read { path: path.to_owned(), cause })?;
        if source.is_blank() {
            return Err(Error::Refused(format!("{} is empty; name the manuscript with --paper", path.display())));
        }
        Ok(Self { source })
    }

    pub fn metadata(&self) -> Metadata {
        Metadata::of_paper(&self.source)
    }

    pub(super) fn file(&self) -> (String, Vec<u8>) {
        stored(&self.source)
    }
}

/// The name and the bytes under which a round keeps this paper.
pub(super) fn stored(paper: &Source) -> (String, Vec<u8>) {
    let extension = match paper.name.to_ascii_lowercase().rsplit('.').next() {
        _ if crate::paper::is_latex(paper) => "tex",
        Some("txt") => "txt",
        _ => "md",
    };
    (format!("paper.{extension}"), paper.encoding.encode(&paper.text))
}
