//! The headings that say whose part of a file begins there.

use std::ops::Range;

use crate::contract::Role;
use crate::review::outline::has_leading_id;
use crate::review::role_named_in;
use crate::text::Line;
use crate::text::markup::has_words;

/// A heading that names a seat or a phase.
pub struct SeatHeading {
    /// It has a word such as "seat" or "phase", so it is not just a topic like "Methodology".
    pub is_explicit: bool,
    pub role: Option<Role>,
}

pub fn seat_heading(line: &Line<'_>) -> Option<SeatHeading> {
    let title =
        Some(line.text()).filter(|title| line.level().is_some() && title.len() < 160 && !has_leading_id(title))?;
    let is_explicit = ["seat", "phase", "phase1", "phase2", "reviewer"].iter().any(|word| has_words(title, word));
    let role = role_named_in(title);
    (is_explicit || role.is_some()).then_some(SeatHeading { is_explicit, role })
}

/// The seat that the headings above a core name: the nearest that says "seat", else the first.
pub fn titled_role(lead_in: &[Line<'_>], explicit_only: bool) -> Option<Role> {
    let named = || {
        let headings = lead_in.iter().enumerate().filter_map(|(at, line)| Some((at, seat_heading(line)?)));
        headings.filter(|(_, heading)| heading.role.is_some())
    };
    let says_seat = named().rfind(|(at, _)| has_words(lead_in[*at].text(), "seat"));
    let first = || named().find(|(at, heading)| !explicit_only || (heading.is_explicit && *at == 0));
    says_seat.or_else(first)?.1.role
}

/// The heading in `gap` that most surely opens a seat: one that says "seat", then the highest, then
/// the last.
pub fn seat_heading_in(lines: &[Line<'_>], gap: Range<usize>) -> Option<usize> {
    let doubt = |at: usize| {
        let heading = seat_heading(&lines[at])?;
        Some(((!has_words(lines[at].text(), "seat"), lines[at].level(), !heading.is_explicit), at))
    };
    gap.rev().filter_map(doubt).min_by_key(|(doubt, _)| *doubt).map(|(_, at)| at)
}
