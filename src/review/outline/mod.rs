//! The reader of plans and cards. It only reads; the rules in `plan/` and `card/` judge.
//!
//! A value is read in these steps:
//!
//! 1. `sections` finds the protocol's sections among the headings.
//! 2. `entries` finds the parts of a section that belong to one id, and `group` gathers them by id.
//! 3. `candidates` finds every place in those entries that offers a value. `spelling` says which
//!    words spell one.
//! 4. `resolution` turns the candidates into one value, a doubt, or nothing.
//!
//! `review/format.rs` then judges the spelling of that value, and offers a fix.

mod candidates;
pub mod decision;
pub mod dissent;
mod entries;
mod group;
mod qualifiers;
mod resolution;
mod section_kind;
mod sections;
mod spelling;
mod text_field;

pub use candidates::Candidates;
pub use entries::{Entry, EntryStyle, entries, has_leading_id, leading_id};
pub use group::{EntryGroup, group_by_id};
pub use resolution::{Resolution, Resolved};
pub use section_kind::{SectionKind, TitleMatch};
pub use sections::{Outline, Section, by_content, titled_sections};
pub use spelling::{BlockClass, Reading, ScoreValue, Severity, Value};
pub use text_field::TextField;
