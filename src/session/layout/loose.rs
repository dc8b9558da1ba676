//! Files under any names: their content says what they are, and their names say whose.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::{IGNORED_FILE, Listing, letters, names};
use crate::contract::Role;
use crate::read::{self, Limit};
use crate::review::role_named_in;
use crate::review::split::{self, Part, PartKind};
use crate::round::{AttemptId, Phase};
use crate::session::loader::Loader;
use crate::text::{Document, Finding, Place, Source, Span};

/// Six for each seat of the largest panel.
const MOST_ATTEMPTS: usize = 6 * Role::MAX_SEATS as usize;

/// The text files of a folder and of those subfolders that hold parts of its round. Beside a
/// contract, a subfolder such as `reviews` counts too.
pub fn text_files(folder: &Path, listing: &Listing, has_contract: bool) -> Vec<String> {
    let is_wrapped = |name: &str| names::has_extension(name, &["json"]) && role_of_path(name).is_some();
    let is_text = |name: &&String| (names::is_text(name) || is_wrapped(name)) && !names::says_prompt(name);
    let mut files: Vec<String> = listing.files.iter().filter(is_text).cloned().collect();
    let is_part = |name: &&String| {
        names::is_part_folder(name) || (has_contract && matches!(name.as_str(), "reviews" | "reviewers" | "outputs"))
    };
    for name in listing.folders.iter().filter(is_part) {
        let inner = Listing::of(&folder.join(name)).unwrap_or_default();
        if !inner.has(crate::session::CONTRACT_FILE) {
            files.extend(inner.files.iter().filter(is_text).map(|file| format!("{name}/{file}")));
        }
    }
    files
}

pub fn holds_attempt(folder: &Path, listing: &Listing, has_contract: bool) -> bool {
    let files = text_files(folder, listing, has_contract);
    files.iter().any(|name| {
        let parts = read::source(&folder.join(name), name, Limit::LARGE)
            .map(|source| parts_of(&source.unwrapped()))
            .unwrap_or_default();
        parts.iter().any(|part| part.kind != PartKind::Synthesis && part.role.is_some())
    }) || seats_with_reports(&files).len() > 2
}

/// The seats that have a file named for them, whatever it holds.
pub fn seats_with_reports(files: &[String]) -> BTreeSet<Role> {
    files.iter().filter_map(|name| role_of_path(name)).collect()
}

/// A plan or card, with the attempt that it would be.
struct Found {
    id: AttemptId,
    document: Document,
    /// It is a plan whose file also holds a card.
    is_above_card: bool,
}

/// `named` is set when the user named the file, so that failing to read it is an error.
pub fn gather(loader: &mut Loader<'_>, files: &[String], named: bool) {
    let (mut found, mut letters, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    for name in files {
        match loader.try_read(name, Limit::LARGE).map(Source::unwrapped) {
            Ok(source) => match parts_of(&source) {
                parts if parts.is_empty() => unknown.push(source),
                parts => sort_parts(loader, parts, &mut found, &mut letters),
            },
            Err(cause) if named || role_of_path(name).is_some() => loader.unreadable(name, &cause),
            Err(_) => {}
        }
        if found.len() > MOST_ATTEMPTS || loader.inputs.findings.len() > 100 {
            return loader.flag(
                &super::ATTEMPT_CLASH,
                name,
                "there are more plans and cards here than one round can have",
            );
        }
    }
    // A plan above a card only restates it, if the seat's plan has a file of its own.
    let apart: Vec<AttemptId> = found.iter().filter(|one| !one.is_above_card).map(|one| one.id).collect();
    for one in found.into_iter().filter(|one| !(one.is_above_card && apart.contains(&one.id))) {
        loader.attempt(one.id, one.document);
    }
    if !loader.inputs.attempts.is_empty() {
        unknown.into_iter().for_each(|source| take_by_name(loader, source));
    }
    letters::choose(loader, letters);
}

fn sort_parts(loader: &mut Loader<'_>, parts: Vec<Part>, found: &mut Vec<Found>, letters: &mut Vec<Document>) {
    let has_card = parts.iter().any(|part| part.kind == PartKind::Card);
    let mut made: Vec<AttemptId> = Vec::new();
    for Part { kind, document, role } in parts.into_iter().take(MOST_ATTEMPTS + 1) {
        let phase = if kind == PartKind::Plan { Phase::Plan } else { Phase::Card };
        match (kind, role) {
            (PartKind::Synthesis, _) => letters.push(document),
            (_, Some(role)) => {
                let id = next_in_file(&made, role, phase, names::attempt_number(document.name()));
                made.push(id);
                found.push(Found { id, document, is_above_card: has_card && phase == Phase::Plan });
            }
            (_, None) => {
                let noun = phase.noun();
                let message =
                    format!("this looks like a {noun}, but no name, title or `contract_role:` says whose it is");
                let place = Place::new(&document.source, Span::at(document.span.start));
                loader.inputs.findings.push(Finding::new(&IGNORED_FILE, place, message));
            }
        }
    }
}

/// A file in which nothing was recognised is still a seat's attempt if its name says which, and
/// the seat has no other. Its findings then say what it lacks.
fn take_by_name(loader: &mut Loader<'_>, source: Arc<Source>) {
    let Some(role) = role_of_path(&source.name).filter(|_| !source.is_blank() && names::is_text(&source.name)) else {
        return;
    };
    let lacks = |phase| !loader.inputs.attempts.keys().any(|id| id.role == role && id.phase == phase);
    match names::phase(&source.name) {
        Some(phase) if lacks(phase) => loader.attempt(AttemptId { role, phase, number: 1 }, Document::whole(source)),
        None if lacks(Phase::Card) => {
            let message = format!("this may be the report of {role}, but no score can be read in it");
            loader.flag(&IGNORED_FILE, &source.name, message);
        }
        _ => {}
    }
}

/// A file's parts. When they are all one seat's, the file's name says whose more surely than a title.
fn parts_of(source: &Arc<Source>) -> Vec<Part> {
    if letters::is_own(source) {
        return Vec::new();
    }
    let mut parts = split::parts(source);
    let named = role_of_path(&source.name);
    let mut roles = parts.iter().filter_map(|part| part.role);
    let first = roles.next();
    let is_one_seat = roles.all(|role| Some(role) == first);
    let has_plan = parts.iter().any(|part| part.kind == PartKind::Plan);
    if let Some(document) =
        (is_one_seat && !has_plan && names::says_synthesis(&source.name)).then(|| letters::letter_in(source)).flatten()
    {
        return vec![Part { kind: PartKind::Synthesis, document, role: None }];
    }
    if is_one_seat {
        parts.iter_mut().for_each(|part| part.role = named.or(first));
    }
    parts
}

fn role_of_path(name: &str) -> Option<Role> {
    name.rsplit('/').find_map(role_named_in)
}

/// Within one file, order numbers the attempts: a plan after a card opens the second cycle.
fn next_in_file(made: &[AttemptId], role: Role, phase: Phase, stated: Option<u16>) -> AttemptId {
    let last = |phase| made.iter().rfind(|id| id.role == role && id.phase == phase).map(|id| id.number);
    let number = match (phase, last(Phase::Plan), last(Phase::Card)) {
        (Phase::Plan, None, None) | (Phase::Card, None, None) => stated.unwrap_or(1),
        (Phase::Plan, None, Some(_)) => 1,
        (Phase::Plan, Some(plan), card) => (plan + 1).max(2 * card.unwrap_or(0) + 1),
        (Phase::Card, Some(plan), _) => plan.div_ceil(2),
        (Phase::Card, None, Some(card)) => card,
    };
    AttemptId { role, phase, number: number.clamp(1, 1000) }
}
