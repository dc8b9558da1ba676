//! Rules of form that plans and cards share: headings, and the spelling of values.

use super::lint::Lint;
use super::outline::{EntryGroup, EntryStyle, Resolved, Section, SectionKind, TitleMatch, Value};

use crate::text::{Level, Rule, Span, fold, markup};

pub static RULES: &[&Rule] = &[&WRONG_GENERATION, &LOOSE_SECTION, &LOOSE_HEADING, &LOOSE_VALUE, &REPEATED_ENTRY];

static WRONG_GENERATION: Rule = Rule {
    name: "wrong-generation",
    level: Level::Violation,
    why: "The file is written for the other generation of the protocol. In generation 1 every seat scores every \
          dimension, checks the conditions and decides. In generation 2 a seat scores only its own dimensions and \
          quotes its triggers.",
    wrong: "a card with `fired:` lines, under a contract that has `eligible_roles`",
    right: "a card with `trigger:` and `not_assessed`, under a contract that has `eligible_roles`",
    advice: "Check the round against the contract that the reviewer was given, with `--contract FILE`.",
    ars_tags: &[],
};

pub static LOOSE_SECTION: Rule = Rule {
    name: "loose-section",
    level: Level::Format,
    why: "A section's heading is misspelled, repeated, missing or out of order. Its content shows what it is, but \
          ARS looks for each exact H2, once.",
    wrong: "### 2. dimension scores",
    right: "## Dimension Scores",
    advice: "Use the heading that the finding gives.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE"],
};

pub static LOOSE_HEADING: Rule = Rule {
    name: "loose-heading",
    level: Level::Format,
    why: "A dimension or condition does not have its own canonical heading. The id decides whose entry it is, but \
          ARS reads neither tables nor lists.",
    wrong: "| D1 Methodology | warn |",
    right: "### D1: methodology_rigor\nscore: warn",
    advice: "Give each id an H3, with the contract's name for a dimension.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE"],
};

pub static LOOSE_VALUE: Rule = Rule {
    name: "loose-value",
    level: Level::Format,
    why: "A value is clear but is not on a bare line of its own. Bold, bullets and trailing remarks all hide it \
          from ARS.",
    wrong: "**Score: warn** (small sample)",
    right: "score: warn",
    advice: "Write the line that the finding gives, and put any remark below it.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE", "TRIGGER-GRAMMAR"],
};

pub static REPEATED_ENTRY: Rule = Rule {
    name: "repeated-entry",
    level: Level::Format,
    why: "An entry or value is given again, as a correction or with the same value. A correction replaces what \
          came before it, but ARS expects each once.",
    wrong: "### D1: methodology_rigor\nscore: pass\n\n### D1: methodology_rigor (corrected)\nscore: warn",
    right: "### D1: methodology_rigor\nscore: warn",
    advice: "Keep the entry that is meant and delete the other.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE"],
};

/// Replaces every finding so far by the one that explains them.
pub fn wrong_generation(lint: &mut Lint<'_>, noun: &str) {
    let expected = lint.context.contract.generation;
    let found = expected.other();
    lint.start_over();
    lint.flag_span(
        &WRONG_GENERATION,
        lint.page.top(),
        format!("this is a {found} {noun}, but the contract is {expected}"),
    );
}

/// Whether writing `canonical` in place of `heading` would lose a word. Numbering and `spare` words are no loss.
fn says_more(heading: &str, canonical: &str, spare: &[&str]) -> bool {
    let words = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
    };
    let known = words(canonical);
    words(heading).iter().any(|word| !known.contains(word) && !spare.contains(&word.as_str()))
}

/// Holds each of `sections` to its canonical heading, once.
pub fn section_headings<'a>(lint: &mut Lint<'_>, sections: impl Iterator<Item = &'a Section<'a>>) {
    let mut seen: Vec<SectionKind> = Vec::new();
    for section in sections {
        let (heading, raw) = (section.kind.heading(), section.head.raw);
        let message = format!("this heading is read as `{heading}`");
        if seen.contains(&section.kind) {
            lint.flag(&LOOSE_SECTION, raw, format!("`{heading}` appears more than once"));
            continue;
        }
        seen.push(section.kind);
        match section.title_match {
            TitleMatch::Canonical => {}
            // A title above the entries is the writer's own text, and stays.
            TitleMatch::ByContent if section.head.level() == Some(1) => {
                lint.respell(&LOOSE_SECTION, raw, format!("{raw}\n\n{heading}"), message)
            }
            _ if says_more(raw, &heading, &[]) => {
                let own_words = markup::plain(section.head.text());
                lint.respell(&LOOSE_SECTION, raw, format!("{heading}\n\n({own_words})"), message)
            }
            _ => lint.respell(&LOOSE_SECTION, raw, heading, message),
        }
    }
}

/// Holds a group to `canonical`, its H3. Generation 1 asks only for an H3 that the id leads.
pub fn entry_heading<const LETTER: char>(lint: &mut Lint<'_>, group: &EntryGroup<'_, LETTER>, canonical: &str) {
    let entry = group.primary();
    let (id, raw) = (entry.id, entry.head.raw);
    if group.corrected {
        lint.flag(&REPEATED_ENTRY, raw, format!("this correction replaces the earlier entry for {id}"));
        return;
    }
    if let Some(again) = group.entries().iter().filter(|entry| entry.is_headed()).nth(1) {
        lint.flag(&REPEATED_ENTRY, again.head.raw, format!("{id} has more than one entry"));
    }
    let lenient = !lint.context.contract.protocol().has_gate && entry.head.text().starts_with(LETTER);
    if entry.head.level() == Some(3) && (lenient || fold::one_line(raw) == canonical) {
        return;
    }
    let span = lint.span(raw);
    let says_more = || says_more(entry.head.text(), canonical, &["dimension", "condition"]);
    let is_label = markup::inside(raw, "**", "**").is_some() && !entry.lines.is_empty();
    let (at, text) = match entry.style {
        EntryStyle::Row { last, .. } => (Span::at(lint.span(last).end), format!("\n\n{canonical}")),
        EntryStyle::Section => (Span::at(span.end), format!("\n\n{canonical}")),
        EntryStyle::Heading if says_more() => (span, format!("{canonical}\n{}", entry.head.text())),
        EntryStyle::Heading => (span, canonical.to_owned()),
        EntryStyle::Item if is_label && !says_more() => (span, canonical.to_owned()),
        EntryStyle::Item => {
            (Span::at(span.start), format!("{}{canonical}\n", if entry.head.after_blank { "" } else { "\n" }))
        }
    };
    lint.flag(&LOOSE_HEADING, raw, format!("{id} should have the heading `{canonical}`")).fix(at, text);
}

/// Holds a value to its canonical line. A group with no heading has been reported for that already.
pub fn value_line<T: Value, const LETTER: char>(
    lint: &mut Lint<'_>,
    group: &EntryGroup<'_, LETTER>,
    resolved: &Resolved<'_, T>,
) {
    let entry = group.primary();
    let line = format!("{}: {}", T::KEY, resolved.value().canonical());
    if resolved.repeated && group.entries().len() == 1 {
        lint.flag(&REPEATED_ENTRY, resolved.at(), format!("{} has `{line}` more than once", entry.id));
    }
    if resolved.canonical || !entry.is_headed() {
        return;
    }
    let message = format!("{} is read as `{line}`", entry.id);
    match resolved.field.filter(|field| !field.whole.starts_with('|')) {
        Some(field) => {
            let remark = resolved.reading.remark().trim_start_matches(['.', ',', ';', ':', '—', '–', '-', ' ']);
            let remark = if markup::plain(remark).is_empty() { String::new() } else { format!("\n\n{remark}") };
            lint.respell(&LOOSE_VALUE, field.whole, line + &remark, message);
        }
        None => add_line(lint, group, resolved.at(), &line, message),
    }
}

/// Reports a value that lies in a heading or a cell, and fixes it with a line under the heading.
pub fn add_line<const LETTER: char>(
    lint: &mut Lint<'_>,
    group: &EntryGroup<'_, LETTER>,
    at: &str,
    line: &str,
    message: String,
) {
    let under_heading = Span::at(lint.span(group.primary().head.raw).end);
    lint.flag(&LOOSE_VALUE, at, message).fix(under_heading, format!("\n{line}"));
}

/// Reports a line that does not belong. The fix keeps its text, as a quotation.
pub fn set_aside(lint: &mut Lint<'_>, rule: &'static Rule, line: &str, message: impl Into<String>) {
    let start = Span::at(lint.span(line).start);
    lint.flag(rule, line, message).fix(start, "> ");
}
