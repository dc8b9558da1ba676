//! What a person is told of a round that is being started.

use crate::paper::{hidden, word_count};
use crate::review::Metadata;
use crate::round::Round;
use crate::session::{Manuscript, stored_name};
use crate::text::words::{brief, counted, listed};
use crate::text::{Finding, Source};

/// Fewer than an abstract and a page.
const FEW_WORDS: usize = 250;

pub fn blind_view(metadata: &Metadata) -> String {
    let title = metadata
        .title
        .as_ref()
        .map_or("no title (give one with --title)".to_owned(), |title| format!("the title \"{title}\""));
    let field = metadata.field.as_ref().map_or("no field".to_owned(), |field| format!("the field \"{field}\""));
    format!("Phase 1 will see {title}, {field} and a length of {} words.", metadata.word_count.unwrap_or(0))
}

/// What was read of the paper, and what was not.
pub fn conversion(Manuscript(paper): &Manuscript) -> Vec<String> {
    let files = listed(paper.files.iter().map(|file| &file.name));
    let mut lines =
        vec![format!("Read {files}. The seats get the text that is stored as {}.", stored_name(&paper.source))];
    lines.extend((!paper.left_out.is_empty()).then(|| format!("Left out: {}.", paper.left_out.join("; "))));
    let words = word_count(&paper.source);
    lines.extend(
        (words < FEW_WORDS)
            .then(|| format!("Warning: that is only {}. Is it the whole paper?", counted(words, "word"))),
    );
    lines.extend(paper.files.iter().filter_map(|file| encoding_doubt(file)));
    let order =
        |order: Finding| format!("Warning: {}:{}: {}", stored_name(&paper.source), order.place.line(), order.message);
    lines.extend(hidden::orders(&paper.source).into_iter().map(order));
    lines
}

/// A warning, with the first word that may have been misread.
fn encoding_doubt(file: &Source) -> Option<String> {
    let name = file.encoding.name();
    let (at, doubt) = match file.first_damage() {
        Some(at) => (at, format!("some bytes are not valid {name}")),
        None if file.encoding.is_guessed() => {
            (file.text.find(|c: char| !c.is_ascii())?, format!("the encoding was guessed to be {name}"))
        }
        None => return None,
    };
    let start = file.text[..at].trim_end_matches(|c: char| !c.is_whitespace()).len();
    let word = brief(file.text[start..].split_whitespace().next()?);
    let place = format!("{}:{}", file.name, file.line_of(at));
    Some(format!("Warning: {place}: {doubt}, which gives \"{word}\". If that is wrong, save the file as UTF-8."))
}

/// What a round has from an earlier one, and what it still needs.
pub fn carried(round: &Round) -> Option<String> {
    let calls = round.seats.iter().map(|seat| seat.calls_left()).sum();
    round.acts().origin.as_ref().map(|origin| format!("It is {origin}. That leaves {}.", counted(calls, "call")))
}
