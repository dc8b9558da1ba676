//! The paraphrase: the seat's proof that it has read the contract.

use rustc_hash::FxHashSet;

use crate::contract::{Dimension, DimensionId};
use crate::review::lint::Lint;
use crate::review::outline::{Outline, SectionKind, leading_id};
use crate::text::words::{counted, listed};
use crate::text::{Level, Line, Rule, Span, markup, search};

pub static RULES: &[&Rule] = &[&THIN_PARAPHRASE, &CROWDED_PARAPHRASE];

static THIN_PARAPHRASE: Rule = Rule {
    name: "thin-paraphrase",
    level: Level::Violation,
    why: "The paraphrase covers fewer dimensions than the contract asks for. It is the only evidence that the seat \
          understood what it is to judge.",
    wrong: "## Contract Paraphrase\n\nI will judge the paper fairly.",
    right: "## Contract Paraphrase\n\nD1 (methodology_rigor): …\n\nD2 (domain_accuracy): …",
    advice: "Retry Phase 1, with a paragraph for each dimension that starts with its id.",
    ars_tags: &["PHASE1-GRAMMAR", "phase1_lint_failed"],
};

static CROWDED_PARAPHRASE: Rule = Rule {
    name: "crowded-paraphrase",
    level: Level::Format,
    why: "The paraphrase names enough dimensions but has too few paragraphs. ARS counts the paragraphs.",
    wrong: "- D1: …\n- D2: …",
    right: "D1: …\n\nD2: …",
    advice: "Put a blank line between the dimensions.",
    ars_tags: &["PHASE1-GRAMMAR"],
};

pub fn check(lint: &mut Lint<'_>, outline: &Outline<'_>) {
    let Some(section) = outline.first(SectionKind::Paraphrase) else { return };
    let contract = lint.context.contract;
    let minimum = contract.paraphrase_minimum;
    let paragraphs = section
        .lines
        .chunk_by(|above, line| above.is_text() && line.is_text() && !line.after_blank)
        .filter(|run| run[0].is_text() && run.iter().any(|line| line.raw.contains(char::is_alphabetic)))
        .count();
    if contract.protocol().has_gate && paragraphs >= minimum {
        return;
    }
    let unnamed = unnamed(&contract.dimensions, section.lines);
    let named = contract.dimensions.len() - unnamed.len();
    if named < minimum {
        let left_out = if unnamed.is_empty() { String::new() } else { format!("; it leaves out {}", listed(unnamed)) };
        let message = format!("the paraphrase names {} and must name {minimum}{left_out}", counted(named, "dimension"));
        lint.flag(&THIN_PARAPHRASE, section.head.raw, message);
    } else if paragraphs < minimum {
        let page = lint.page;
        let message = format!("the paraphrase has {} and should have {minimum}", counted(paragraphs, "paragraph"));
        let finding = lint.flag(&CROWDED_PARAPHRASE, section.head.raw, message);
        let opens_dimension =
            |line: &Line<'_>| markup::item(line.raw).is_some() || leading_id::<'D'>(line.raw).is_some();
        for pair in section.lines.windows(2).filter(|pair| !pair[1].after_blank && opens_dimension(&pair[1])) {
            finding.fix(Span::at(page.span(pair[0].raw).end), "\n");
        }
    }
}

/// The dimensions that `lines` name neither by id nor by name.
fn unnamed(dimensions: &[Dimension], lines: &[Line<'_>]) -> Vec<DimensionId> {
    let statements = || lines.iter().filter(|line| line.is_statement()).map(|line| line.raw);
    let mentioned: FxHashSet<DimensionId> = statements().flat_map(DimensionId::mentions).collect();
    let rest: Vec<&Dimension> = dimensions.iter().filter(|dimension| !mentioned.contains(&dimension.id)).collect();
    if rest.is_empty() {
        return Vec::new();
    }
    let as_words = |text: &str| {
        let text = text.to_ascii_lowercase().replace('&', "and");
        let words: Vec<&str> =
            text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        format!(" {} ", words.join(" "))
    };
    let prose: String = statements().map(as_words).collect();
    let names: Vec<String> = rest.iter().map(|dimension| as_words(&dimension.name)).collect();
    let found = search::find_each(prose.as_bytes(), &names);
    rest.iter().zip(found).filter(|(_, found)| found.is_none()).map(|(dimension, _)| dimension.id).collect()
}
