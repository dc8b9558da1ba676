//! What a file's or a folder's name says about it.

use std::collections::BTreeSet;

use crate::review::role_named_in;
use crate::round::Phase;

/// The subfolders in which ARS's harness keeps what each phase is shown.
pub const HARNESS_FOLDERS: [&str; 2] = ["visible", "blind"];
/// Words that say only that a file is a synthesis, and not of which round.
const LETTER_WORDS: &[&str] = &["decision", "editor", "editorial", "final", "letter", "md", "panel", "phase3", "txt"];
const TEXT: &[&str] = &["md", "markdown", "txt"];

const PAPER: &[&str] = &["md", "markdown", "txt", "tex"];

pub fn has_extension(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, found)| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

/// Text, and not an editor's backup or lock.
pub fn is_text(name: &str) -> bool {
    has_extension(name, TEXT) && !name.starts_with(['#', '~'])
}

fn words(name: &str) -> Vec<String> {
    name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Whether a subfolder such as `phase1`, `reviews` or `02_domain` holds part of its parent's round.
pub fn is_part_folder(name: &str) -> bool {
    const PARTS: &[&str] = &[
        "phase",
        "p",
        "plan",
        "plans",
        "card",
        "cards",
        "precommitment",
        "precommitments",
        "synthesis",
        "decision",
        "letter",
        "blind",
        "visible",
    ];
    const FILLER: &[&str] =
        &["", "r", "seat", "reviewer", "review", "reviews", "output", "outputs", "s", "advocate", "in", "editorial"];
    let words = words(name);
    let stems = || words.iter().map(|word| word.trim_matches(|c: char| c.is_ascii_digit()));
    let says_part = |stem: &str| PARTS.contains(&stem) || role_named_in(stem).is_some();
    stems().any(says_part) && stems().all(|stem| says_part(stem) || FILLER.contains(&stem))
}

/// Whether a subfolder holds what its parent's round has set aside, such as `failed_attempts`.
pub fn is_archive_folder(name: &str) -> bool {
    const ARCHIVES: &[&str] =
        &["attempts", "discarded", "drafts", "failed", "history", "rejected", "retries", "superseded"];
    words(name).iter().all(|word| ARCHIVES.contains(&word.as_str()))
}

/// The phase whose answer a name says that a file holds.
pub fn phase(name: &str) -> Option<Phase> {
    let joined = words(name).concat();
    let has = |wanted: &[&str]| words(name).iter().any(|word| wanted.contains(&word.as_str()));
    match (joined.contains("phase1") || has(&["p1", "plan"]), joined.contains("phase2") || has(&["p2", "card"])) {
        (true, false) => Some(Phase::Plan),
        (false, true) => Some(Phase::Card),
        _ => None,
    }
}

/// Whether a file holds what a seat was asked, or a gate's log, and not an answer.
pub fn says_prompt(name: &str) -> bool {
    words(name).iter().any(|word| matches!(word.as_str(), "prompt" | "prompts" | "template" | "instructions"))
}

/// The words that may tell one round's files from another's. `round_2` is one word.
pub fn own_words(name: &str) -> BTreeSet<String> {
    let mut joined: Vec<String> = Vec::new();
    for word in words(name) {
        match joined.last_mut().filter(|last| last.ends_with(char::is_alphabetic) && word.parse::<u8>().is_ok()) {
            Some(last) => *last += &word,
            None => joined.push(word),
        }
    }
    let is_own = |word: &String| {
        !LETTER_WORDS.contains(&word.as_str()) && !word.starts_with("synth") && attempt_number(word).is_none()
    };
    joined.into_iter().filter(is_own).collect()
}

/// The number in a word such as `round2`.
pub fn round_number(words: &BTreeSet<String>) -> Option<u32> {
    words.iter().find_map(|word| ["round", "rev", "r"].iter().find_map(|stem| word.strip_prefix(stem)?.parse().ok()))
}

/// The attempt that a name states: `a2`, `attempt-2`, or `retry` for the second.
pub fn attempt_number(name: &str) -> Option<u16> {
    let words = words(name);
    words.iter().enumerate().find_map(|(at, word)| match word.as_str() {
        "retry" | "retry1" => Some(2),
        "attempt" | "try" => words.get(at + 1)?.parse().ok(),
        _ => ["attempt", "try", "a"]
            .iter()
            .find_map(|prefix| word.strip_prefix(prefix)?.parse().ok().filter(|n| (1..10).contains(n))),
    })
}

pub fn says_synthesis(name: &str) -> bool {
    let words = words(name);
    let has = |wanted: &str| words.iter().any(|word| word.starts_with(wanted));
    let only_letter_words = own_words(name).iter().all(|word| word.ends_with(|c: char| c.is_ascii_digit()));
    let is_answer = has("response") || has("rebuttal") || has("reply") || says_prompt(name);
    !is_answer && (has("synth") || (has("decision") && (has("editorial") || has("letter") || only_letter_words)))
}

/// The attempt number of `synthesis.md` or `synthesis.aN.md`.
pub fn synthesis_number(name: &str) -> Option<u32> {
    match name.strip_prefix("synthesis")?.strip_suffix(".md")? {
        "" => Some(0),
        number => number.strip_prefix(".a")?.parse().ok(),
    }
}

/// The files that are called the paper or the manuscript, the likeliest first.
pub fn papers(files: &[String]) -> Vec<String> {
    let wanted =
        ["paper", "manuscript"].into_iter().flat_map(|stem| PAPER.iter().map(move |end| format!("{stem}.{end}")));
    let is_called =
        |name: &str, wanted: &str| name.rsplit('/').next().is_some_and(|name| name.eq_ignore_ascii_case(wanted));
    wanted.flat_map(|wanted| files.iter().filter(move |name| is_called(name, &wanted))).cloned().collect()
}

/// Whether a file might be a manuscript under a name of its own.
pub fn may_be_paper(name: &str) -> bool {
    const WORDS: &[&str] =
        &["article", "draft", "main", "manuscript", "ms", "paper", "preprint", "submission", "thesis"];
    has_extension(name, &["pdf", "docx", "tex"])
        || (is_text(name) && words(name).iter().any(|word| WORDS.contains(&word.as_str())))
}

/// A name that was surely meant to be canonical, and is not.
pub fn is_near_miss(name: &str) -> bool {
    let lower = name.to_lowercase().replace(['_', '-'], ".");
    let stem = lower.trim_end_matches(".txt").trim_end_matches(".markdown").trim_end_matches(".md");
    is_text(name) && crate::round::AttemptId::from_file_name(&format!("{stem}.md")).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_folders_named_for_a_phase_or_seat_are_parts() {
        for (name, is_part) in [
            ("phase1", true),
            ("phase_2_reviews", true),
            ("02-domain", true),
            ("round1", false),
            ("methodology-focus", false),
        ] {
            assert_eq!(is_part_folder(name), is_part, "{name}");
        }
    }

    #[test]
    fn attempts_are_numbered_only_by_words_that_mean_it() {
        for (name, number) in
            [("eic_plan_attempt-2.md", Some(2)), ("eic-retry.md", Some(2)), ("r2_domain.md", None), ("eic_v2.md", None)]
        {
            assert_eq!(attempt_number(name), number, "{name}");
        }
    }
}
