//! The headings, keys and words of a plan and a card. The reader looks for these, and the prompts and
//! skeletons are written from them.

pub use super::card::anchor::EXCERPT_WORDS;
pub use super::card::fields::{ABSTAIN_KEY, TRIGGER_KEY};
pub use super::card::receipts::{NONE_KEY as NO_RECEIPTS_KEY, PROCEDURES, REASONS, STATUSES, TAILS};
pub use super::card::structure::ROLE_KEY;
pub use super::card::weaknesses::{ANCHOR_LABEL, RECEIPT_LABEL};
pub use super::outline::dissent::{ID_KEY, RATIONALE_KEY};
pub use super::outline::{BlockClass, ScoreValue, SectionKind, Severity, Value};
pub use super::plan::{PlanField, TAG};
