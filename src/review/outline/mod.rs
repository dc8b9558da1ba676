//! The shape of a plan or card: sections, the entries in them, and the values in those.
//! Nothing here judges or reports; it only reads.

mod entries;
mod kind;
mod poll;
mod sections;
mod slot;
mod spelling;
mod text_field;

pub use entries::{Entry, Form, entries, is_id_led, led_by};
pub use kind::{Kind, Rank};
pub use poll::{Found, Given, Poll};
pub use sections::{Outline, Section, candidates};
pub use slot::{Slot, slots};
pub use spelling::{BlockClass, Mark, Reading, Severity, Value};
pub use text_field::TextField;
