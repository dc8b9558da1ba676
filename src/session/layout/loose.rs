//! Files under any names: their content says what they are, and their names say whose.

use std::path::Path;
use std::sync::Arc;

use super::{IGNORED_FILE, Listing, names};
use crate::contract::Role;
use crate::review::role_named_in;
use crate::review::split::{self, Part, PartKind};
use crate::round::{AttemptId, Phase};
use crate::session::load::Loader;
use crate::session::read::{self, Limit};
use crate::text::{Document, Finding, Place, Source, Span};

/// The text files of a folder and of those subfolders that hold parts of its round. Beside a
/// contract, a subfolder such as `reviews` counts too.
pub fn candidates(folder: &Path, listing: &Listing, has_contract: bool) -> Vec<String> {
    let mut files: Vec<String> = listing.files.iter().filter(|name| names::is_text(name)).cloned().collect();
    let is_part = |name: &&String| {
        names::is_part_folder(name) || (has_contract && matches!(name.as_str(), "reviews" | "reviewers" | "outputs"))
    };
    for name in listing.folders.iter().filter(is_part) {
        let inner = Listing::of(&folder.join(name)).unwrap_or_default();
        if !inner.has(crate::session::CONTRACT_FILE) {
            files.extend(inner.files.iter().filter(|file| names::is_text(file)).map(|file| format!("{name}/{file}")));
        }
    }
    files
}

pub fn holds_attempt(folder: &Path, listing: &Listing, has_contract: bool) -> bool {
    candidates(folder, listing, has_contract).iter().any(|name| {
        let parts =
            read::source(&folder.join(name), name, Limit::LARGE).map(|source| parts_of(&source)).unwrap_or_default();
        parts.iter().any(|part| part.kind != PartKind::Synthesis && part.role.is_some())
    })
}

/// `named` is set when the user named the file, so that failing to read it is an error.
pub fn gather(loader: &mut Loader<'_>, files: &[String], named: bool) {
    let mut syntheses = Vec::new();
    for name in files {
        let source = match loader.try_read(name, Limit::LARGE) {
            Ok(source) => source,
            Err(cause) => {
                if named || role_of_path(name).is_some() {
                    loader.unreadable(name, &cause);
                }
                continue;
            }
        };
        let parts = parts_of(&source);
        let mut made: Vec<AttemptId> = Vec::new();
        for part in parts {
            let phase = if part.kind == PartKind::Plan { Phase::Plan } else { Phase::Card };
            match (part.kind, part.role) {
                (PartKind::Synthesis, _) => syntheses.push(part.document),
                (_, Some(role)) => {
                    let id = next_in_file(&made, role, phase, names::attempt_number(name));
                    made.push(id);
                    loader.attempt(id, part.document);
                }
                (_, None) => {
                    let message = format!(
                        "this looks like a {}, but no name, title or `contract_role:` says whose it is",
                        phase.noun()
                    );
                    let place = Place::new(&source, Span::at(part.document.span.start));
                    loader.inputs.findings.push(Finding::new(&IGNORED_FILE, place, message));
                }
            }
            if made.len() > 6 * usize::from(Role::MAX_SEATS) || loader.inputs.findings.len() > 100 {
                return loader.flag(
                    &super::ATTEMPT_CLASH,
                    name,
                    "there are more plans and cards here than one round can have",
                );
            }
        }
    }
    let rank =
        |document: &Document| (document.text().contains("fired_conditions"), names::attempt_number(document.name()));
    if let Some(last) = syntheses.into_iter().max_by_key(rank) {
        loader.synthesis(last);
    }
}

/// A file's parts. When they are all one seat's, the file's name says whose more surely than a title.
fn parts_of(source: &Arc<Source>) -> Vec<Part> {
    let mut parts = split::parts(source);
    let named = role_of_path(&source.name);
    let mut roles = parts.iter().filter_map(|part| part.role);
    let first = roles.next();
    let is_one_seat = roles.all(|role| Some(role) == first);
    let file_name = source.name.rsplit('/').next().unwrap_or_default();
    let has_plan = parts.iter().any(|part| part.kind == PartKind::Plan);
    if names::says_synthesis(file_name)
        && is_one_seat
        && !has_plan
        && !source.text.contains("contract_role")
        && !source.is_blank()
    {
        return vec![Part { kind: PartKind::Synthesis, document: Document::whole(Arc::clone(source)), role: None }];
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
