//! The manuscript, with the indexes that the checks search. Each is built when first needed.

use std::sync::{Arc, OnceLock};

use super::plan::leak::Passages;
use crate::text::{Source, Span, fold};

#[derive(Debug)]
pub struct Paper {
    pub source: Arc<Source>,
    passages: OnceLock<Passages>,
    letters: OnceLock<Vec<u8>>,
}

impl Paper {
    pub fn new(source: Arc<Source>) -> Self {
        Self { source, passages: OnceLock::new(), letters: OnceLock::new() }
    }

    pub(super) fn passages(&self) -> &Passages {
        self.passages.get_or_init(|| Passages::of(&self.source.text))
    }

    pub(super) fn letters(&self) -> &[u8] {
        self.letters.get_or_init(|| fold::letters(&self.source.text))
    }

    /// Where `words` are in the paper, going by their letters alone.
    pub fn find(&self, words: &str) -> Option<Span> {
        let needle = fold::letters(words);
        let start = memchr::memmem::find(self.letters(), &needle).filter(|_| !needle.is_empty())?;
        Some(self.span_of(Span::new(start, start + needle.len())))
    }

    /// Where an excerpt that was found among the paper's letters lies in its text.
    pub fn span_of(&self, letters: Span) -> Span {
        fold::letters_to_text(&self.source.text, letters)
    }
}
