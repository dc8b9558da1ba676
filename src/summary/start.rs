//! What a person is told of a round that is being started.

use crate::review::Metadata;
use crate::round::Round;
use crate::session::Manuscript;
use crate::text::words::counted;

pub fn blind_view(metadata: &Metadata) -> String {
    let title = metadata
        .title
        .as_ref()
        .map_or("no title (give one with --title)".to_owned(), |title| format!("the title \"{title}\""));
    let field = metadata.field.as_ref().map_or("no field".to_owned(), |field| format!("the field \"{field}\""));
    format!("Phase 1 will see {title}, {field} and a length of {} words.", metadata.word_count.unwrap_or(0))
}

/// What was read of the paper, and what was not.
pub fn conversion(paper: &Manuscript) -> Vec<String> {
    vec![format!("Read {}.", paper.source.name)]
}

/// What a round has from an earlier one, and what it still needs.
pub fn carried(round: &Round) -> Option<String> {
    let calls = round.seats.iter().map(|seat| seat.calls_left()).sum();
    round.acts().origin.as_ref().map(|origin| format!("It is {origin}. That leaves {}.", counted(calls, "call")))
}
