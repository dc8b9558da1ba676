//! A plan or card as lines, once the protocol's keys have been taken into account.

use super::outline::SectionKind;
use crate::text::{Document, Line, LineKind, Page};

/// The keys that follow one another in an entry. Rendered Markdown shows them on one line.
const ENTRY_KEYS: [&[&str]; 3] = [
    &["score", "trigger", "block_class", "abstain_reason"],
    &[
        "dimension_id",
        "rationale",
        "what_to_look_for",
        "what_triggers_block",
        "what_triggers_warn",
        "what_triggers_fatal",
    ],
    super::card::RECEIPT_KEYS,
];

pub fn read(document: &Document) -> Page<'_> {
    let mut page = Page::new(document);
    split_joined_fields(&mut page);
    // ARS reads receipts through a code fence.
    let is_fenced_receipt = |line: &Line<'_>| {
        line.kind == LineKind::Fenced && (line.raw.contains("procedure_id") || line.raw.contains("no_recomputable"))
    };
    if let Some(fenced) = page.lines.iter().rposition(is_fenced_receipt)
        && let Some(section) = page.lines[..fenced].iter().rposition(|line| line.level() == Some(2))
        && page.lines[section].text() == SectionKind::Receipts.title()
    {
        page.lift_fences_from(section);
    }
    page
}

/// Whether `text` is one of the protocol's own `key: value` lines.
pub fn is_key_line(text: &str) -> bool {
    keys_after(text).is_some() || text.starts_with("contract_role:") || text.starts_with("no_recomputable_statistics:")
}

/// The keys that may follow the one that `text` begins with.
fn keys_after(text: &str) -> Option<&'static [&'static str]> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_');
    let key = rest.starts_with(':').then(|| &text[..text.len() - rest.len()])?;
    ENTRY_KEYS.into_iter().find(|keys| keys.contains(&key))
}

fn split_joined_fields(page: &mut Page<'_>) {
    let whole = std::mem::take(&mut page.lines);
    page.lines.reserve(whole.len());
    for (at, line) in whole.iter().enumerate() {
        let mut line = *line;
        // A key that has a line of its own nearby is only mentioned here.
        let near = &whole[at.saturating_sub(4)..whole.len().min(at + 5)];
        let mut keys: Vec<&str> = keys_after(line.raw)
            .filter(|_| line.is_text() && line.raw.matches(':').nth(1).is_some())
            .unwrap_or_default()
            .to_vec();
        keys.retain(|key| !line.raw.starts_with(key) && !starts_a_neighbour(near, key, line.raw));
        while let Some((start, index)) = next_key(line.raw, &keys) {
            let field = line.raw[..start].trim_end();
            page.lines.push(Line { raw: field, ..line });
            page.joints.push(&line.raw[field.len()..start]);
            line = Line { raw: &line.raw[start..], after_blank: false, ..line };
            keys.swap_remove(index);
        }
        page.lines.push(line);
    }
}

/// Whether a line in the same paragraph as `own` begins with `key`.
fn starts_a_neighbour(near: &[Line<'_>], key: &str, own: &str) -> bool {
    let mut paragraphs = near.chunk_by(|_, next| !next.after_blank && next.level().is_none());
    let paragraph = paragraphs.find(|lines| lines.iter().any(|line| std::ptr::eq(line.raw, own)));
    paragraph.is_some_and(|lines| lines.iter().any(|line| line.raw.starts_with(key)))
}

/// Where the first of `keys` stands in `text`, after a space and outside quotes, and which it is.
fn next_key(text: &str, keys: &[&str]) -> Option<(usize, usize)> {
    keys.first()?;
    let mut is_quoted = false;
    text.char_indices().find_map(|(at, c)| {
        is_quoted ^= matches!(c, '"' | '“' | '”');
        let rest = (c == ' ' && !is_quoted).then(|| &text[at + 1..])?;
        Some((at + 1, keys.iter().position(|key| rest.strip_prefix(key).is_some_and(|rest| rest.starts_with(": ")))?))
    })
}
