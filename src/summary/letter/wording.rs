//! A reviewer's words as an author can read them: as text, and without the protocol's ids.

use std::collections::{BTreeMap, BTreeSet};

use crate::contract::Role;
use crate::round::Round;
use crate::round::issues::Group;
use crate::text::markdown::inline;
use crate::text::markup::unlisted;

/// Words that may stand beside ids in brackets, as in "(see W2)" or "(D1, block)".
const FILLER: &[&str] = &[
    "",
    "also",
    "and",
    "block",
    "cf",
    "fatal",
    "mandatory",
    "pass",
    "receipt",
    "receipts",
    "repairable",
    "see",
    "warn",
];

pub fn reviewer(role: Role) -> String {
    match role {
        Role::Eic => "the journal-fit reviewer".to_owned(),
        Role::Methodology => "the methods reviewer".to_owned(),
        Role::Domain => "the subject reviewer".to_owned(),
        Role::Perspective => "the outside reviewer".to_owned(),
        Role::Da => "the devil's advocate".to_owned(),
        Role::Extra(seat) => format!("reviewer {seat}"),
    }
}

pub struct Wording<'a> {
    round: &'a Round,
    /// The number in the letter of each seat's issue.
    points: BTreeMap<(Role, &'a str), usize>,
    /// What looks like an id and is the paper's own word, such as the D3 of vitamin D3.
    of_paper: BTreeSet<&'a str>,
}

impl<'a> Wording<'a> {
    pub fn new(round: &'a Round, numbered: &[&'a Group]) -> Self {
        let of_group = |(group, number): (&&'a Group, usize)| {
            group.members.iter().map(move |one| ((one.role, one.issue.id.as_str()), number))
        };
        let words = round.inputs.paper.iter().flat_map(|paper| paper.source.text.split(|c: char| !c.is_alphanumeric()));
        let of_paper = words.filter(|word| word.len() < 6 && word.ends_with(|c: char| c.is_ascii_digit())).collect();
        Self { round, points: numbered.iter().zip(1..).flat_map(of_group).collect(), of_paper }
    }

    /// One line of `role`'s, escaped for Markdown.
    pub fn of(&self, role: Role, line: &str) -> String {
        let line = unlisted(line.trim_start_matches(['>', ' '])).replace("**", "").replace("\\|", "|").replace('`', "");
        let mut plain = String::new();
        let text = self.without_asides(role, &without_emphasis(&line));
        for piece in text.split_inclusive(|c: char| !c.is_alphanumeric()) {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            plain +=
                &self.meaning(role, word).map_or_else(|| piece.to_owned(), |meaning| meaning + &piece[word.len()..]);
        }
        // What begins like a list or a rule would end the point that it is part of.
        let escaped = inline(plain.trim());
        if escaped.starts_with(['-', '+', '=']) { format!("\\{escaped}") } else { escaped }
    }

    /// What to say in place of `word`, if it is one of the protocol's ids.
    fn meaning(&self, role: Role, word: &str) -> Option<String> {
        let contract = self
            .round
            .contract()
            .filter(|_| word.ends_with(|c: char| c.is_ascii_digit()) && !self.of_paper.contains(word))?;
        let point = self.points.get(&(role, word)).map(|number| format!("point {number}"));
        let dimension = || {
            contract
                .dimensions
                .iter()
                .find(|terms| terms.id.to_string() == word)
                .map(|terms| terms.name.replace('_', " "))
        };
        let is_condition = || contract.conditions.iter().any(|condition| condition.id.to_string() == word);
        let is_receipt = word.strip_prefix("AR").is_some_and(|number| number.parse::<u8>().is_ok());
        point
            .or_else(dimension)
            .or_else(|| is_condition().then(|| "a decision rule".to_owned()))
            .or_else(|| is_receipt.then(|| "my recomputation".to_owned()))
    }

    /// Drops the brackets that hold a tag, or only scores and the ids of dimensions and receipts.
    fn without_asides(&self, role: Role, line: &str) -> String {
        let (mut kept, mut rest) = (String::new(), line);
        while let Some(open) = rest.find(['(', '[']) {
            let near = &rest[open..rest.floor_char_boundary(open + 120)];
            let close = near.find(if near.starts_with('(') { ')' } else { ']' });
            match close.filter(|close| self.is_aside(role, &near[..*close])) {
                Some(close) => {
                    kept += rest[..open].trim_end();
                    rest = &rest[open + close + 1..];
                }
                None => {
                    kept += &rest[..=open];
                    rest = &rest[open + 1..];
                }
            }
        }
        kept + rest
    }

    /// `text` has its opening bracket.
    fn is_aside(&self, role: Role, text: &str) -> bool {
        let name = text[1..].split(':').next().unwrap_or_default();
        let is_tag = text.starts_with('[')
            && name.contains('-')
            && name.len() > 8
            && name.bytes().all(|b| b.is_ascii_uppercase() || b == b'-');
        let words = || text.split(|c: char| !c.is_alphanumeric());
        let is_id = |word: &str| !self.points.contains_key(&(role, word)) && self.meaning(role, word).is_some();
        is_tag || (words().any(is_id) && words().all(|word| is_id(word) || FILLER.contains(&word)))
    }
}

/// `*r* = .42` without its stars, which would otherwise be escaped and shown. Those of `2 * 3` stay.
fn without_emphasis(line: &str) -> String {
    let mut parts = line.split('*').peekable();
    let mut text = parts.next().unwrap_or_default().to_owned();
    while let Some(part) = parts.next() {
        let opens = !text.ends_with(char::is_alphanumeric) && !part.is_empty() && part.trim() == part;
        match parts.next_if(|_| opens) {
            Some(after) => text.extend([part, after]),
            None => text.extend(["*", part]),
        }
    }
    text
}
