//! The paper as its authors keep it, turned into the text that the seats read.
//!
//! Nothing here runs unless a paper is LaTeX, Word or PDF.

mod docx;
mod latex;
mod pdf;

use std::path::Path;
use std::sync::Arc;

pub use pdf::worker;

use crate::paper;
use crate::read::{self, Limit, ReadError};
use crate::text::{Place, Source};

/// How far into a file a PDF's header may be.
const PDF_HEADER_BYTES: usize = 1024;

#[derive(Debug, Clone)]
pub struct Converted {
    pub source: Arc<Source>,
    pub title: Title,
    /// The files that were read, the main one first.
    pub files: Vec<Arc<Source>>,
    /// What is not in the text, such as `3 figures`.
    pub left_out: Vec<String>,
    /// Parts of the paper's body that could not be read. No round is started with any.
    pub gaps: Vec<Gap>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Title {
    /// The text has it, if the paper has one.
    InText,
    /// The file's format says what it is, or that there is none.
    Known(Option<String>),
}

#[derive(Debug, Clone)]
pub struct Gap {
    pub place: Place,
    pub cause: String,
}

/// What a reader makes of a Word or PDF file.
#[derive(Debug, Clone, Default, serde::Serialize, serde::Deserialize)]
struct Extract {
    text: String,
    title: Option<String>,
    left_out: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("it is an old .doc file, or a Word file with a password; save it from Word as .docx, with none")]
    OldWord,
    #[error("it is {0}; save it as .docx or PDF")]
    OtherFormat(&'static str),
    #[error("it is a ZIP archive, and no Word file; unpack it, and name its main file")]
    Archive,
    #[error("it is damaged: {0}; export or download it again")]
    Damaged(String),
    #[error("its text unpacks past the paper limit of 32 MiB")]
    TooLarge,
    #[error("{0}")]
    Pdf(String),
}

impl Converted {
    /// Reads the file at `path`, which findings will call `name`. Its content says what it is. A LaTeX
    /// project may read the files in `root`, which is its own folder if none is given.
    pub fn read(path: &Path, name: &str, root: Option<&Path>) -> Result<Self, Error> {
        let bytes = read::bytes(path, Limit::PACKED)?;
        let start = &bytes[..bytes.len().min(PDF_HEADER_BYTES)];
        let is_named = |extension: &str| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension));
        if start.starts_with(b"%PDF-") || (is_named("pdf") && memchr::memmem::find(start, b"%PDF-").is_some()) {
            let extract = worker::read(bytes).map_err(Error::Pdf)?;
            return Self::of_extract(name, Title::Known(extract.title.clone()), extract);
        }
        match start {
            [b'P', b'K', 3, 4, ..] => {
                let extract = docx::read(&bytes)?;
                let title = extract.title.clone().map_or(Title::InText, |title| Title::Known(Some(title)));
                Self::of_extract(name, title, extract)
            }
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(Error::OldWord),
            _ if start.starts_with(b"{\\rtf") => Err(Error::OtherFormat("an RTF file")),
            _ if is_named("pdf") || is_named("docx") => {
                Err(Error::Damaged("it does not begin as such a file does".to_owned()))
            }
            _ => {
                Limit::LARGE.check(bytes.len())?;
                Self::of_text(Source::decode(name, bytes).map_err(ReadError::from)?, path, root)
            }
        }
    }

    /// `source` is the text of the file at `path`.
    pub fn of_text(source: Arc<Source>, path: &Path, root: Option<&Path>) -> Result<Self, Error> {
        if paper::is_latex(&source) {
            return latex::read(source, path, root);
        }
        Ok(Self {
            files: vec![Arc::clone(&source)],
            source,
            title: Title::InText,
            left_out: Vec::new(),
            gaps: Vec::new(),
        })
    }

    fn of_extract(name: &str, title: Title, extract: Extract) -> Result<Self, Error> {
        Limit::LARGE.check(extract.text.len()).map_err(|_| Error::TooLarge)?;
        let source = Source::converted(name, extract.text);
        Ok(Self { files: vec![Arc::clone(&source)], source, title, left_out: extract.left_out, gaps: Vec::new() })
    }
}
