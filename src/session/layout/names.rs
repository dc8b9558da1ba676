//! What a file's or a folder's name says about it.

use crate::review::role_named_in;

const TEXT: &[&str] = &["md", "markdown", "txt"];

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
    const PARTS: &[&str] =
        &["phase", "p", "plan", "plans", "card", "cards", "precommitment", "precommitments", "synthesis"];
    const FILLER: &[&str] =
        &["", "r", "seat", "reviewer", "review", "reviews", "output", "outputs", "s", "advocate", "blind", "in"];
    let words = words(name);
    let stems = || words.iter().map(|word| word.trim_matches(|c: char| c.is_ascii_digit()));
    let says_part = |stem: &str| PARTS.contains(&stem) || role_named_in(stem).is_some();
    stems().any(says_part) && stems().all(|stem| says_part(stem) || FILLER.contains(&stem))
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
    has("synth") || (has("editorial") && has("decision"))
}

/// The attempt number of `synthesis.md` or `synthesis.aN.md`.
pub fn synthesis_number(name: &str) -> Option<u32> {
    match name.strip_prefix("synthesis")?.strip_suffix(".md")? {
        "" => Some(0),
        number => number.strip_prefix(".a")?.parse().ok(),
    }
}

/// The paper among `files`. A loose layout may also call it the manuscript, in any case.
pub fn paper(files: &[String], loose: bool) -> Option<&str> {
    let stems: &[&str] = if loose { &["paper", "manuscript"] } else { &["paper"] };
    let mut wanted = stems.iter().flat_map(|stem| ["md", "txt", "tex"].map(|extension| format!("{stem}.{extension}")));
    wanted.find_map(|wanted| files.iter().find(|name| name.eq_ignore_ascii_case(&wanted))).map(String::as_str)
}

pub fn unconverted_paper(files: &[String]) -> Option<&str> {
    files
        .iter()
        .map(String::as_str)
        .find(|name| name.to_lowercase().starts_with("paper.") && has_extension(name, &["pdf", "docx", "doc"]))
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
