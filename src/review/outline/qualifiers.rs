//! Words round a value that say whether it is meant: conditions, drafts and corrections.

use crate::text::markup::{has_words, plain};

/// What follows one of these is what the value would be, or once was.
const QUALIFIERS: &[&str] = &[
    "after revision",
    "alternative",
    "assuming",
    "conditional",
    "considered",
    "could",
    "draft",
    "earlier",
    "example",
    "expected",
    "hypothetical",
    "hypothetically",
    "if",
    "initial",
    "initially",
    "might",
    "on resubmission",
    "once",
    "originally",
    "otherwise",
    "pending",
    "post revision",
    "previous",
    "previously",
    "projected",
    "provided",
    "provisional",
    "tentative",
    "unless",
    "upon",
    "were",
    "when",
    "would",
];
const CORRECTIONS: &[&str] = &["amended", "corrected", "correction", "revised", "updated"];
/// Words that may stand beside those and change nothing.
const FILLERS: &[&str] = &[
    "above",
    "block",
    "dimension",
    "earlier",
    "entry",
    "final",
    "from",
    "my",
    "of",
    "overall",
    "pass",
    "previous",
    "replaces",
    "score",
    "supersedes",
    "the",
    "to",
    "warn",
    "was",
];

/// Whether `text` puts a condition on the value that goes with it, or calls it a draft.
pub fn is_qualified(text: &str) -> bool {
    // A name such as `initial_conditions` says nothing of the sort.
    let words: Vec<&str> = text.split_whitespace().filter(|word| !plain(word).contains('_')).collect();
    let text = words.join(" ");
    QUALIFIERS.iter().any(|qualifier| has_words(&text, qualifier)) || says_revised_in_future(&text)
}

/// "To be revised", "with the revised design": only a note that says nothing else is a correction.
fn says_revised_in_future(text: &str) -> bool {
    notes(text).any(|note| has_correction(note) && !is_affirming(note))
}

/// Whether a heading says that its entry replaces the earlier one, with no condition attached.
pub fn says_corrected(heading: &str) -> bool {
    let is_correction = |note: &str| has_correction(note) && is_affirming(note);
    notes(heading).any(is_correction) && !notes(heading).any(|note| !is_affirming(note) && is_qualified(note))
}

/// Whether a label such as `Final score` or `Score (corrected)` says no more than "this is the one".
pub fn is_affirming(label: &str) -> bool {
    words(label).all(|word| CORRECTIONS.iter().chain(FILLERS).any(|known| word.eq_ignore_ascii_case(known)))
}

pub fn has_correction(text: &str) -> bool {
    words(text).any(|word| CORRECTIONS.iter().any(|known| word.eq_ignore_ascii_case(known)))
}

fn notes(text: &str) -> impl Iterator<Item = &str> {
    text.split(['(', ')', '[', ']', '—', '–', ':', ',', ';']).flat_map(|part| part.split(" - "))
}

/// The words of `text`, less ids and `snake_case` names.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let all = text.split(|c: char| !c.is_alphanumeric() && c != '_').map(|word| word.trim_matches('_'));
    all.filter(|word| !word.is_empty() && !word.contains(|c: char| c == '_' || c.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_correction_has_no_condition() {
        for heading in [": a_b (corrected)", " — Correction", ": a_b [revised score, replaces the earlier entry]"] {
            assert!(says_corrected(heading), "{heading}");
        }
        for heading in [" (if revised)", " (revised, if a control is added)", " (to be revised)", " (not revised)"] {
            assert!(!says_corrected(heading) && is_qualified(heading), "{heading}");
        }
        assert!(!says_corrected(": error_correction") && !is_qualified(": initial_conditions"));
    }
}
