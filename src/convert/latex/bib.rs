//! The entries of a `.bib` file. Real ones have slips that BibTeX passes over, so one bad entry
//! costs only itself.

use std::collections::BTreeMap;

use crate::paper::latex::{self, braced};
use crate::text::fold::one_line;

/// The fields that a list of references prints. Others, such as `annote`, are the authors' own.
const PRINTED: &[&str] = &[
    "author",
    "editor",
    "year",
    "date",
    "title",
    "journal",
    "journaltitle",
    "booktitle",
    "publisher",
    "institution",
    "school",
    "howpublished",
    "volume",
    "number",
    "pages",
    "doi",
    "eprint",
    "url",
];
/// Strings that are made of strings could otherwise multiply.
const LONGEST_VALUE: usize = 4000;

#[derive(Debug)]
pub struct Entry {
    pub key: String,
    pub text: String,
}

type Fields = BTreeMap<String, String>;

pub fn entries(text: &str) -> Vec<Entry> {
    let (mut entries, mut strings) = (Vec::new(), Fields::new());
    let is_opening = |line: &&str| line.trim_start().starts_with('@');
    let lines: Vec<&str> = crate::text::split_lines(text).filter(|line| !line.trim_start().starts_with('%')).collect();
    for block in lines.chunk_by(|_, next| !is_opening(next)).filter(|block| is_opening(&block[0])) {
        let block = block.join(" ");
        let Some((kind, rest)) = block.split_once(['{', '(']) else { continue };
        match (kind.trim().to_ascii_lowercase().as_str(), rest.split_once(',')) {
            ("@string", _) => strings.extend(fields(rest, &strings)),
            ("@comment" | "@preamble", _) | (_, None) => {}
            (_, Some((key, rest))) => entries.push(Entry::new(key, &fields(rest, &strings))),
        }
    }
    entries
}

/// The entries of a `.bbl` that biblatex wrote, which is data and not a list.
pub fn biblatex_entries(bbl: &str) -> Vec<Entry> {
    let entry = |block: &str| {
        let mut fields = Fields::new();
        for (_, _, after) in latex::commands(block).filter(|(_, name, _)| *name == "field") {
            fields.extend(braced(after).and_then(|(name, rest)| Some((name.to_owned(), braced(rest)?.0.to_owned()))));
        }
        let authors = block.split("family=").skip(1).filter_map(|rest| Some(braced(rest)?.0));
        fields.insert("author".to_owned(), crate::text::words::listed(authors));
        Some(Entry::new(braced(block)?.0, &fields))
    };
    bbl.split("\\entry").skip(1).filter_map(entry).collect()
}

impl Entry {
    fn new(key: &str, fields: &Fields) -> Self {
        let values = PRINTED.iter().filter_map(|name| fields.get(*name)).filter(|value| !value.is_empty());
        // A percent sign in a URL would start a comment.
        let text =
            values.map(|value| one_line(value).replace("\\%", "%").replace('%', "\\%")).collect::<Vec<_>>().join(". ");
        Self { key: key.trim().to_owned(), text: text + "." }
    }
}

fn fields(mut rest: &str, strings: &Fields) -> Fields {
    let mut fields = Fields::new();
    while let Some((name, after)) = rest.split_once('=') {
        let mut value = String::new();
        rest = after;
        loop {
            let (part, after) = value_part(rest.trim_start(), strings);
            value += &part[..part.floor_char_boundary(LONGEST_VALUE.saturating_sub(value.len()))];
            rest = after.trim_start();
            let Some(more) = rest.strip_prefix('#') else { break };
            rest = more;
        }
        fields.insert(name.trim_matches([',', ' ', '\t']).to_ascii_lowercase(), value);
    }
    fields
}

/// `{text}`, `"text"`, a number or a string's name, and what follows.
fn value_part<'a, 's: 'a>(text: &'s str, strings: &'a Fields) -> (&'a str, &'s str) {
    let Some(inside) = text.strip_prefix(['{', '"']) else {
        let (word, rest) = text.split_at(text.find([',', '}', ')', '#', ' ']).unwrap_or(text.len()));
        return (strings.get(&word.to_ascii_lowercase()).map_or(word, String::as_str), rest);
    };
    let (closing, mut depth, mut previous) = (if text.starts_with('{') { b'}' } else { b'"' }, 0_usize, 0);
    let end = inside.bytes().position(|byte| {
        let is_end = depth == 0 && byte == closing && previous != b'\\';
        depth = (depth + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}'));
        previous = byte;
        is_end
    });
    end.map_or((inside, ""), |end| (&inside[..end], &inside[end + 1..]))
}
