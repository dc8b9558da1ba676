//! Generation 2: the fields of a score's entry.

use crate::review::format;
use crate::review::lint::Lint;
use crate::review::outline::{BlockClass, EntryGroup, ScoreValue, Value};
use crate::text::{Level, Rule};

pub const TRIGGER_KEY: &str = "trigger";
pub const ABSTAIN_KEY: &str = "abstain_reason";
pub const ENTRY_KEYS: [&str; 4] = [ScoreValue::KEY, TRIGGER_KEY, BlockClass::KEY, ABSTAIN_KEY];

pub static RULES: &[&Rule] = &[&NEEDLESS_FIELD];

static NEEDLESS_FIELD: Rule = Rule {
    name: "needless-field",
    level: Level::Format,
    why: "An entry has a field that its score does not take, and which is ignored. `trigger:` goes with warn and \
          block, `block_class:` with a mandatory block, and `abstain_reason:` with a seat's own abstention.",
    wrong: "score: pass\ntrigger: \"no control group\"",
    right: "score: pass",
    advice: "Check that the score is the one meant, then delete the field.",
    ars_tags: &["TRIGGER-GRAMMAR", "BLOCK-CLASS-INVALID", "REPORT-PARSE"],
};

/// Reports each field for `key`, which this entry's score does not take.
pub fn needless(lint: &mut Lint<'_>, group: &EntryGroup<'_, 'D'>, key: &'static str) {
    for field in group.fields(key) {
        let message = format!("this score of {} takes no `{key}:`", group.primary().id);
        format::set_aside(lint, &NEEDLESS_FIELD, field.whole, message);
    }
}
