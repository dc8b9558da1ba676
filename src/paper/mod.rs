//! The manuscript as its authors keep it: its text, its title and its length.

pub mod hidden;
pub mod latex;
mod title;

use std::borrow::Cow;

pub use title::{checked as checked_title, title};

use crate::text::words::is_unspaced;
use crate::text::{Source, fold};

pub fn is_latex(source: &Source) -> bool {
    let name = source.name.to_ascii_lowercase();
    let is_other = [".md", ".pdf", ".docx"].iter().any(|extension| name.ends_with(extension));
    name.ends_with(".tex") || (!is_other && source.text.contains("\\begin{document}"))
}

/// The paper's words, not its markup. Two characters of a script that has no spaces count as one.
pub fn word_count(source: &Source) -> usize {
    let text = match is_latex(source) {
        true => {
            Cow::Owned(latex::plain(latex::body(&latex::without_remarks(&source.text))).replace(latex::NOTHING, ""))
        }
        false => Cow::Borrowed(source.visible()),
    };
    let is_word = |token: &&str| token.contains(|c: char| c.is_alphanumeric());
    let spaced = text.split(|c: char| c.is_whitespace() || c == '|' || is_unspaced(c)).filter(is_word).count();
    spaced + fold::non_ascii(&text).filter(|(_, c)| is_unspaced(*c)).count() / 2
}
