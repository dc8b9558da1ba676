//! Generation 2: the methodology seat's record of the statistics that it recomputed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::anchor;
use super::weaknesses::BackReference;
use crate::contract::{Id, Role};
use crate::review::lint::Lint;
use crate::review::outline::{Outline, Section, SectionKind};
use crate::text::markup::{plain, unlisted};
use crate::text::{Field, Level, Line, Mask, Rule};

pub const NONE_KEY: &str = "no_recomputable_statistics";
pub const KEYS: &[&str] = &[
    "procedure_id",
    "evidence_anchor",
    "reported_inputs",
    "assumptions",
    "derivation",
    "derived_value_or_range",
    "comparison_rule",
    "status",
    "tail_convention",
    "rounding_interval",
    "nearest_achievable",
    "df_identity",
    "finding_ref",
    "not_computable_reason",
];
pub const PROCEDURES: &[&str] = &["p_from_test_statistic", "grim", "grimmer", "n_from_df"];
pub const STATUSES: &[&str] = &["consistent", "mismatch", "not_computable", "not_applicable"];
pub const TAILS: &[&str] = &["two-tailed", "one-tailed", "upper-tail", "unstated"];
pub const REASONS: &[&str] = &[
    "missing_reported_value",
    "test_family_ambiguous",
    "tail_ambiguous",
    "nonstandard_p_procedure",
    "inequality_unresolvable",
    "rounding_rule_ambiguous",
    "rounding_boundary_ambiguous",
    "scale_granularity_unknown",
    "scale_support_unknown",
    "analytic_n_ambiguous",
    "aggregation_or_weighting_unknown",
    "sd_convention_unknown",
    "mean_grim_inconsistent",
    "df_identity_ambiguous",
    "model_correction_or_pooling",
    "reachability_not_completed",
];

pub static RULES: &[&Rule] = &[&MISSING_RECEIPTS, &MALFORMED_RECEIPT];

static MISSING_RECEIPTS: Rule = Rule {
    name: "missing-receipts",
    level: Level::Format,
    why: "The methodology card does not end with its arithmetic receipts. ARS has required them since August 2026, \
          so older rounds lack them.",
    wrong: "(the card ends with its Review Body)",
    right: "## Arithmetic Receipts\n\nno_recomputable_statistics: the paper reports no test or mean",
    advice: "Nothing, for an older round. Otherwise the receipts must come from the reviewer.",
    ars_tags: &["RECEIPT-MISSING"],
};

static MALFORMED_RECEIPT: Rule = Rule {
    name: "malformed-receipt",
    level: Level::Format,
    why: "An arithmetic receipt lacks a field, has one that does not belong, or is not linked to its weakness. \
          A receipt lets a reader repeat the calculation.",
    wrong: "### AR1\nprocedure_id: grim\n…\nstatus: mismatch",
    right: "### AR1\nprocedure_id: grim\n…\nrounding_interval: …\nnearest_achievable: …\n\
            status: mismatch\nfinding_ref: W2",
    advice: "Fix the field named. `paneldesk prompt` prints the whole grammar for the methodology seat's card.",
    ars_tags: &["RECEIPT-GRAMMAR", "RECEIPT-LINKAGE", "RECEIPT-TAILS", "RECEIPT-SECTION-FORBIDDEN", "RECEIPT-MISSING"],
};

#[derive(Clone, Copy, PartialEq)]
enum Need {
    Required,
    Allowed,
    Forbidden,
}

pub fn check<'a>(
    lint: &mut Lint<'_>,
    outline: &Outline<'a>,
    back_references: &[BackReference<'_>],
    quoted: &mut Vec<&'a str>,
) {
    let mut links = FxHashMap::default();
    match (outline.first(SectionKind::Receipts), lint.context.role == Role::Methodology) {
        (Some(section), true) => links = receipts(lint, section, quoted),
        (Some(section), false) => {
            _ = lint.flag(&MALFORMED_RECEIPT, section.head.raw, "only the methodology card has arithmetic receipts")
        }
        (None, true) => {
            _ = lint.flag_span(
                &MISSING_RECEIPTS,
                lint.page.bottom(),
                "the card does not end with `## Arithmetic Receipts`",
            )
        }
        (None, false) => return,
    }
    let mut linked = FxHashSet::default();
    for reference in back_references {
        let (weakness, named) = (reference.weakness, plain(reference.receipt).trim_end_matches('.'));
        if links.get(&weakness).is_none_or(|(receipt, _)| receipt != named) || !linked.insert(weakness) {
            lint.flag(
                &MALFORMED_RECEIPT,
                reference.receipt,
                format!("no mismatch receipt of this name has `finding_ref: {weakness}`"),
            );
        }
    }
    let mut unlinked: Vec<_> = links.into_iter().filter(|(weakness, _)| !linked.contains(weakness)).collect();
    unlinked.sort();
    for (weakness, (receipt, at)) in unlinked {
        lint.flag(
            &MALFORMED_RECEIPT,
            at,
            format!("{weakness} must exist and carry `**Arithmetic Receipt**: {receipt}`"),
        );
    }
}

/// Checks the section. Returns, for each weakness that a mismatch refers to, the receipt and its line.
fn receipts<'a>(
    lint: &mut Lint<'_>,
    section: &Section<'a>,
    quoted: &mut Vec<&'a str>,
) -> FxHashMap<Id<'W'>, (String, &'a str)> {
    if let Some(next) = lint.page.lines.get(section.end()) {
        lint.flag(&MALFORMED_RECEIPT, next.raw, "the receipts must be the card's last section");
    }
    let blocks: Vec<&[Line<'a>]> =
        section.lines.chunk_by(|_, next| next.level().is_none()).filter(|block| block[0].level().is_some()).collect();
    strays(lint, section);
    let attested: Vec<Field<'a>> = fields(section.lines, NONE_KEY).collect();
    match (attested.as_slice(), blocks.is_empty()) {
        ([], false) => {}
        ([only], true) if !only.value.is_empty() => check_spelling(lint, only, NONE_KEY),
        _ => {
            _ = lint.flag(
                &MALFORMED_RECEIPT,
                section.head.raw,
                format!("this holds either one `{NONE_KEY}:` line with a reason, or receipts"),
            )
        }
    }
    let mut links = FxHashMap::default();
    for (index, block) in blocks.into_iter().enumerate() {
        let name = format!("AR{}", index + 1);
        if block[0].level() != Some(3) || block[0].text() != name {
            lint.flag(&MALFORMED_RECEIPT, block[0].raw, format!("this heading should be `### {name}`"));
        }
        let Some(reference) = receipt(lint, &name, block, quoted) else { continue };
        match Id::parse(plain(reference.value)) {
            Some(weakness) if !links.contains_key(&weakness) => _ = links.insert(weakness, (name, reference.whole)),
            _ => {
                _ = lint.flag(
                    &MALFORMED_RECEIPT,
                    reference.whole,
                    "`finding_ref` must name one weakness that no other receipt uses",
                )
            }
        }
    }
    links
}

/// ARS allows no comment in the section, and no receipt's field outside a receipt.
fn strays(lint: &mut Lint<'_>, section: &Section<'_>) {
    let start = lint.span(section.head.raw).start;
    if let Some(comment) = lint.page.hidden(Mask::Comment).find(|comment| comment.start > start) {
        lint.flag_span(&MALFORMED_RECEIPT, comment, "the receipts may hold no HTML comment");
    }
    for line in section.lines.iter().take_while(|line| line.level().is_none()).filter(|line| line.is_text()) {
        if let Some((key, _)) = Field::parse_any(line.raw, KEYS, |key| key) {
            lint.flag(&MALFORMED_RECEIPT, line.raw, format!("this `{key}` is under no `### AR<n>` heading"));
        }
    }
}

fn fields<'a>(lines: &'a [Line<'a>], key: &'static str) -> impl Iterator<Item = Field<'a>> {
    lines.iter().filter(|line| line.is_text()).filter_map(move |line| Field::parse(line.raw, key))
}

/// One list marker or a bold key is fine.
fn check_spelling(lint: &mut Lint<'_>, field: &Field<'_>, key: &str) {
    let text = unlisted(field.whole);
    let after_key = match text.strip_prefix("**") {
        Some(bold) => bold.strip_prefix(key).and_then(|rest| rest.strip_prefix("**")),
        None => text.strip_prefix(key),
    };
    if !after_key.is_some_and(|rest| rest.starts_with(':')) {
        lint.respell(
            &MALFORMED_RECEIPT,
            field.whole,
            format!("{key}: {}", field.value),
            format!("this should be a bare `{key}:` line"),
        );
    }
}

/// Checks one receipt, and returns its `finding_ref` if it is a mismatch.
fn receipt<'a>(lint: &mut Lint<'_>, name: &str, block: &'a [Line<'a>], quoted: &mut Vec<&'a str>) -> Option<Field<'a>> {
    let value = |key| fields(block, key).next().map_or("", |field| field.value);
    let (procedure, status) = (value("procedure_id"), value("status"));
    let has_verdict = matches!(status, "consistent" | "mismatch");
    let need = |belongs: bool, required: bool| match (belongs, required) {
        (true, true) => Need::Required,
        (false, _) if PROCEDURES.contains(&procedure) && STATUSES.contains(&status) => Need::Forbidden,
        _ => Need::Allowed,
    };
    for &key in KEYS {
        let (need, choices) = match key {
            "procedure_id" => (Need::Required, PROCEDURES),
            "status" => (Need::Required, STATUSES),
            "tail_convention" => (need(procedure == "p_from_test_statistic", true), TAILS),
            "rounding_interval" | "nearest_achievable" => (need(procedure.starts_with("grim"), has_verdict), &[][..]),
            "df_identity" => (need(procedure == "n_from_df", has_verdict), &[][..]),
            "finding_ref" => (need(status == "mismatch", true), &[][..]),
            "not_computable_reason" => (need(status == "not_computable", true), REASONS),
            _ => (Need::Required, &[][..]),
        };
        let mut found = fields(block, key);
        let (at, problem) = match (found.next(), found.next()) {
            (None, _) if need == Need::Required => (block[0].raw, format!("has no `{key}`")),
            (None, _) => continue,
            (Some(field), _) if need == Need::Forbidden => {
                (field.whole, format!("is {procedure} with status {status}, which takes no `{key}`"))
            }
            (_, Some(again)) => (again.whole, format!("has `{key}` more than once")),
            (Some(field), _) if field.value.is_empty() => (field.whole, format!("has an empty `{key}`")),
            (Some(field), _) if !choices.is_empty() && !choices.contains(&field.value) => {
                (field.whole, format!("has a `{key}` that is not one of {}", choices.join(", ")))
            }
            (Some(field), _) => {
                check_spelling(lint, &field, key);
                continue;
            }
        };
        lint.flag(&MALFORMED_RECEIPT, at, format!("{name} {problem}"));
    }
    if !value("evidence_anchor").is_empty() {
        anchor::check(lint, value("evidence_anchor"), quoted);
    }
    let derived = value("derived_value_or_range");
    if value("tail_convention") == "unstated" && has_verdict && !derived.is_empty() && !gives_both_tails(derived) {
        lint.flag(
            &MALFORMED_RECEIPT,
            derived,
            format!("{name} must give a two-tailed and a one-tailed number, split by `;`"),
        );
    }
    fields(block, "finding_ref").next().filter(|_| status == "mismatch")
}

/// Each label must share a `;`-separated part with a number.
fn gives_both_tails(derived: &str) -> bool {
    let derived =
        derived.to_ascii_lowercase().replace(|c| matches!(c, ' ' | '\u{a0}' | '\u{2010}'..='\u{2015}' | '−'), "-");
    let gives =
        |label| derived.split(';').any(|part| part.contains(label) && part.contains(|c: char| c.is_ascii_digit()));
    gives("two-tailed") && gives("one-tailed")
}
