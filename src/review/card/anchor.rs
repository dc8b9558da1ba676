//! Generation 2: evidence anchors, which say where in the paper a claim can be checked.

use crate::review::lint::Lint;
use crate::text::markup::{inside, plain, trim};
use crate::text::{Level, Rule, Span};

const TYPES: [&str; 6] = ["text", "table", "figure", "equation", "dataset", "absence"];
pub const EXCERPT_WORDS: usize = 25;
const EXPECTED: &str = " — expected ";
const CHECKED: &str = "; checked ";

pub static RULES: &[&Rule] = &[&INVALID_ANCHOR];

static INVALID_ANCHOR: Rule = Rule {
    name: "invalid-anchor",
    level: Level::Format,
    why: "An evidence anchor does not follow `type: locator`. The types are text, table, figure, equation, dataset \
          and absence. Text quotes at most 25 words at a time, and absence has a fixed wording with an em dash.",
    wrong: "absence: Methods - expected a power analysis, checked §2",
    right: "absence: Methods — expected a power analysis; checked §2\ntext: §3 \"yield rose by a third\"",
    advice: "Fix the punctuation, or shorten the excerpt. A missing locator must come from the reviewer.",
    ars_tags: &["ANCHOR-INVALID"],
};

/// Checks an anchor, and adds its excerpts to `quoted`.
pub fn check<'a>(lint: &mut Lint<'_>, anchor: &'a str, quoted: &mut Vec<&'a str>) {
    let Some((kind, locator)) = split(anchor) else {
        let message = format!("an anchor is `type: locator`, where the type is one of {}", TYPES.join(", "));
        lint.flag(&INVALID_ANCHOR, anchor, message);
        return;
    };
    let canonical = plain(kind.trim_start_matches('[')).to_ascii_lowercase();
    if kind != canonical {
        let finding_text = format!("the type should be a bare `{canonical}`");
        if kind.eq_ignore_ascii_case(&canonical) || inside(kind, "**", "**").or(inside(kind, "`", "`")).is_some() {
            lint.respell(&INVALID_ANCHOR, kind, &canonical, finding_text);
        } else {
            let opening = lint.span(&kind[..kind.len() - kind.trim_start_matches(['[', '`']).len()]);
            let finding = lint.flag(
                &INVALID_ANCHOR,
                anchor,
                "an anchor is bare, or wrapped whole in backticks or square brackets",
            );
            if !locator.contains([']', '`']) {
                finding.fix(opening, "");
            }
        }
    }
    let (excerpts, closed) = quotations(locator);
    if locator.is_empty() {
        lint.flag(&INVALID_ANCHOR, anchor, "the anchor has no locator");
    } else if !is_balanced(locator, &excerpts) {
        lint.flag(&INVALID_ANCHOR, anchor, "the anchor's brackets are not balanced");
    } else if locator.matches('`').count() % 2 == 1 && !kind.starts_with('`') {
        let finding = lint.flag(&INVALID_ANCHOR, anchor, "the anchor has a backtick with no partner");
        if locator.ends_with('`') {
            let end = finding.place.span.end;
            finding.fix(Span::new(end - 1, end), "");
        }
    }
    match canonical.as_str() {
        "text" if excerpts.is_empty() || !closed => {
            _ = lint.flag(&INVALID_ANCHOR, anchor, "a text anchor needs its excerpts in pairs of double quotes")
        }
        "text" => {
            for excerpt in &excerpts {
                let words = excerpt.split_whitespace().count();
                if !(1..=EXCERPT_WORDS).contains(&words) {
                    lint.flag(
                        &INVALID_ANCHOR,
                        excerpt,
                        format!("this excerpt has {words} words; it may have 1 to {EXCERPT_WORDS}"),
                    );
                }
            }
            quoted.extend(excerpts);
        }
        "absence" => absence(lint, locator),
        _ => {}
    }
}

/// The excerpts of a text anchor that is held to no grammar, such as a strength's.
pub fn excerpts(anchor: &str) -> Vec<&str> {
    split(anchor).filter(|(kind, _)| *kind == "text").map(|(_, locator)| quotations(locator).0).unwrap_or_default()
}

/// What an anchor points at, if `anchor` is one.
pub fn locator(anchor: &str) -> Option<&str> {
    split(anchor).map(|(_, locator)| locator)
}

/// The type and the locator, without the anchor's wrapping.
fn split(anchor: &str) -> Option<(&str, &str)> {
    let mut text = anchor;
    for (left, right) in [("`", "`"), ("[", "]"), ("`", "`")] {
        text = inside(text, left, right).map_or(text, trim);
    }
    let (kind, locator) = text.split_once(':')?;
    let word = plain(kind.trim_start_matches('['));
    TYPES.iter().any(|known| known.eq_ignore_ascii_case(word)).then(|| (kind, trim(locator)))
}

/// The outermost double-quoted runs, and whether the last one is closed.
pub fn quotations(text: &str) -> (Vec<&str>, bool) {
    let mut runs = Vec::new();
    let mut open: Option<(usize, char, usize)> = None;
    for (at, mark) in text.char_indices().filter(|(_, c)| matches!(c, '"' | '“' | '”')) {
        open = match (open, mark) {
            (None, '"' | '“') => Some((at + mark.len_utf8(), mark, 0)),
            (Some((start, '“', depth)), '“') => Some((start, '“', depth + 1)),
            (Some((start, '“', depth @ 1..)), '”') => Some((start, '“', depth - 1)),
            (Some((start, '"', _)), '"') | (Some((start, '“', _)), '”') if !text[..at].ends_with('\\') => {
                runs.push(&text[start..at]);
                None
            }
            (open, _) => open,
        };
    }
    (runs, open.is_none())
}

/// Brackets inside an excerpt are the paper's, and do not count.
fn is_balanced(locator: &str, excerpts: &[&str]) -> bool {
    let mut quoted = excerpts.iter().map(|excerpt| Span::within(locator, excerpt)).peekable();
    let mut depth = 0_usize;
    for at in memchr::memchr2_iter(b'[', b']', locator.as_bytes()) {
        while quoted.next_if(|span| span.end <= at).is_some() {}
        if quoted.peek().is_none_or(|span| !span.contains(at)) {
            let step = if locator[at..].starts_with('[') { 1 } else { -1 };
            let Some(next) = depth.checked_add_signed(step) else { return false };
            depth = next;
        }
    }
    depth == 0
}

fn absence(lint: &mut Lint<'_>, locator: &str) {
    let is_whole = |text: &str| {
        let parts = text.split_once(EXPECTED).and_then(|(place, rest)| Some((place, rest.split_once(CHECKED)?)));
        parts
            .is_some_and(|(place, (item, surfaces))| [place, item, surfaces].iter().all(|part| !part.trim().is_empty()))
    };
    if is_whole(locator) {
        return;
    }
    // The joints may only be misspelled: a hyphen for the dash, or a comma for the semicolon.
    let joint = |canonical: &'static str, word: &str, marks: &[char]| {
        let at = locator.match_indices(word).map(|(at, _)| at).find(|at| locator[..*at].trim_end().ends_with(marks));
        let at = at.filter(|_| !locator.contains(canonical))?;
        let start = locator[..at].trim_end().trim_end_matches(marks).trim_end().len();
        Some((&locator[start..at + word.len()], canonical))
    };
    let slips = [joint(EXPECTED, "expected ", &['-', '–', '—', '−']), joint(CHECKED, "checked ", &[',', ';', '.'])];
    let fixed =
        slips.iter().flatten().fold(locator.to_owned(), |text, (slip, canonical)| text.replacen(slip, canonical, 1));
    if !is_whole(&fixed) {
        lint.flag(&INVALID_ANCHOR, locator, "an absence anchor is `WHERE — expected ITEM; checked SURFACES`");
        return;
    }
    for (slip, canonical) in slips.into_iter().flatten() {
        let message = format!("this absence anchor has `{}` where it needs `{}`", slip.trim(), canonical.trim());
        lint.respell(&INVALID_ANCHOR, slip, canonical, message);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn excerpts_may_be_several_and_may_nest() {
        assert_eq!(excerpts(r#"`text: §1 "a [b" and “c "d" e”`"#), ["a [b", r#"c "d" e"#]);
        assert_eq!(excerpts(r#"table: "T1""#), [""; 0]);
    }

    #[test]
    fn only_the_anchors_own_brackets_must_balance() {
        let locator = r#"§1 [note] "a [b""#;
        assert!(is_balanced(locator, &quotations(locator).0));
        assert!(!is_balanced("Table [2", &[]));
    }
}
