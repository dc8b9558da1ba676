//! Which file is the round's synthesis, when several could be or none has the canonical name.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{IGNORED_FILE, names};
use crate::read::Limit;
use crate::review::split::{self, PartKind};
use crate::session::loader::{Loader, Purpose};
use crate::text::words::listed;
use crate::text::{Document, Source};

/// How paneldesk's own `report` and `letter` begin. Saved in the folder, they are no one's synthesis.
pub const RECORD_TITLE: &str = "# Decision record: ";
pub const LETTER_TITLE: &str = "# Letter to the authors";

/// The letter in a file that holds no attempt, known by its name or by its machine lines.
pub fn letter_in(source: &Arc<Source>) -> Option<Document> {
    let has_machine_lines = || {
        source.text.contains("fired_conditions")
            && split::parts(source).iter().all(|part| part.kind == PartKind::Synthesis)
    };
    let is_named = names::says_synthesis(&source.name) && !source.text.contains("contract_role");
    (!source.is_blank() && !is_own(source) && (is_named || has_machine_lines()))
        .then(|| Document::whole(Arc::clone(source)))
}

pub fn is_own(source: &Source) -> bool {
    [RECORD_TITLE, LETTER_TITLE].iter().any(|title| source.text.starts_with(title))
}

/// Takes the letter whose name is most like the seats' files, and says which were passed over.
pub fn choose(loader: &mut Loader<'_>, mut letters: Vec<Document>) {
    let prefix = shared_words(loader.inputs.attempts.values().map(Document::name));
    let likeness = |letter: &Document| {
        let own = names::own_words(letter.name());
        let shared = own.iter().filter(|word| prefix.contains(*word)).count();
        let has_machine_lines = letter.text().contains("fired_conditions");
        let is_canonical = names::synthesis_number(letter.name()).is_some();
        (
            is_canonical,
            shared,
            std::cmp::Reverse(own.len() - shared),
            has_machine_lines,
            names::attempt_number(letter.name()),
        )
    };
    letters.sort_by_key(|letter| std::cmp::Reverse(likeness(letter)));
    let is_of_another_round = |letter: &Document| {
        let own = names::round_number(&names::own_words(letter.name()));
        own.zip(names::round_number(&prefix)).is_some_and(|(own, of_seats)| own != of_seats)
    };
    let chosen = match loader.given(Purpose::Synthesis) {
        Some(name) => match letters.iter().find(|letter| letter.name() == name) {
            Some(letter) => Some(letter.clone()),
            None => loader.read(&name, Limit::DOCUMENT).map(Document::whole),
        },
        None => letters.iter().find(|letter| !is_of_another_round(letter)).cloned(),
    };
    let is_chosen = |letter: &Document| chosen.as_ref().is_some_and(|chosen| chosen.name() == letter.name());
    let passed_over: Vec<&str> = letters.iter().filter(|letter| !is_chosen(letter)).map(Document::name).collect();
    if let Some(first) = passed_over.first() {
        let instead = chosen.as_ref().map_or("as it seems to be of another round".to_owned(), |letter| {
            format!("and {} is taken for the synthesis", letter.name())
        });
        let message = format!("passed over {}, {instead}; --synthesis FILE chooses", listed(&passed_over));
        loader.flag(&IGNORED_FILE, first, message);
        let is_settled = chosen.as_ref().is_some_and(|letter| names::synthesis_number(letter.name()).is_some());
        loader.offer(Purpose::Synthesis, letters.iter().map(|letter| letter.name().to_owned()).collect(), is_settled);
    }
    if let Some(letter) = chosen {
        loader.take(&letter.source, letter.span, Purpose::Synthesis);
        loader.inputs.synthesis = Some(letter);
    }
}

/// The words that are in every one of `files`.
fn shared_words<'a>(files: impl Iterator<Item = &'a str>) -> BTreeSet<String> {
    files.map(names::own_words).reduce(|all, own| &all & &own).unwrap_or_default()
}
