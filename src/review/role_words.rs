//! Whose file is this? The words by which names and titles point to a seat.

use crate::contract::Role;

/// The one seat that `text`, a file name or a title, points to.
///
/// "Perspective" and "editor" also turn up in other seats' titles, so they count only when no
/// surer word does. Seat numbers are not used: projects number their seats differently.
pub fn role_named_in(text: &str) -> Option<Role> {
    let lower = parted(text).to_lowercase();
    let words: Vec<&str> = lower.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let named: Vec<(u8, Role)> = words.iter().filter_map(|word| meaning(word)).collect();
    let (sureness, role) = *named.iter().max()?;
    named.iter().all(|other| other.0 < sureness || other.1 == role).then_some(role)
}

/// `text` with a space at each hump, as in `Phase1DomainReviewer`.
fn parted(text: &str) -> String {
    let mut parted = String::new();
    for c in text.chars() {
        if c.is_ascii_uppercase() && parted.ends_with(|last: char| last.is_ascii_lowercase() || last.is_ascii_digit()) {
            parted.push(' ');
        }
        parted.push(c);
    }
    parted
}

/// The seat that a word names, and how surely.
fn meaning(word: &str) -> Option<(u8, Role)> {
    Some(match word.trim_matches(|c: char| c.is_ascii_digit()) {
        "eic" | "chief" | "editorinchief" => (4, Role::Eic),
        "da" | "devil" | "devils" | "devilsadvocate" => (4, Role::Da),
        "methodology" | "meth" => (3, Role::Methodology),
        "domain" => (3, Role::Domain),
        "persp" => (3, Role::Perspective),
        "editor" => (2, Role::Eic),
        "perspective" => (1, Role::Perspective),
        "method" | "methods" | "methodological" | "methodologist" => (0, Role::Methodology),
        _ => (0, word.parse().ok()?),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_surest_word_names_the_seat() {
        for (text, role) in [
            ("review-p1-meth-20260101.md", Some(Role::Methodology)),
            ("SEAT — Devil’s Advocate", Some(Role::Da)),
            ("Editor's report, from the journal's perspective", Some(Role::Eic)),
            ("Phase1DomainReviewer.md", Some(Role::Domain)),
            ("r6_plan.md", Some(Role::Extra(6))),
            ("domain and methodology notes", None),
            ("Reviewer 2", None),
        ] {
            assert_eq!(role_named_in(text), role, "{text}");
        }
    }
}
