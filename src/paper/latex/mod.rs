//! LaTeX, read only as far as a review needs. No macro is run.

mod plain;
mod remarks;
mod syntax;

pub use plain::{NOTHING, plain};
pub use remarks::{Piece, pieces, without_remarks};
pub use syntax::{after_options, argument_of, braced, command, commands};

pub const BEGIN_DOCUMENT: &str = "\\begin{document}";
const END_DOCUMENT: &str = "\\end{document}";

/// What follows the preamble, or all of a text that has none.
pub fn body(text: &str) -> &str {
    let body = text.split_once(BEGIN_DOCUMENT).map_or(text, |(_, body)| body);
    body.rsplit_once(END_DOCUMENT).map_or(body, |(body, _)| body)
}
