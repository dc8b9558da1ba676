//! Text as it was saved: decoding, positions, Markdown structure, and findings about it.
//!
//! Readers work on plain `&str` slices of a [`Page`], which turns any of them back into a [`Span`].

mod decode;
mod envelope;
mod fence;
mod field;
mod finding;
pub mod fold;
pub mod markdown;
pub mod markup;
mod masked;
mod page;
mod printable;
mod rule;
pub mod search;
mod source;
mod span;
pub mod table;
pub mod words;

pub use decode::{DecodeError, Encoding};
pub use field::Field;
pub use finding::{Edit, Finding, Findings, Place};
pub use masked::{Mask, is_reasoning_closed};
pub use page::{Line, LineKind, Page};
pub use printable::{is_unprintable, printable, printable_lines};
pub use rule::{Level, Rule};
pub use source::{Document, Source, split_lines};
pub use span::{Span, Spanned};
