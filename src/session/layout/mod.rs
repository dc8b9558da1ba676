//! Which files make up a round, and what each is for.

mod canonical;
mod letters;
mod listing;
mod loose;
mod names;

use std::path::Path;

pub use letters::{LETTER_TITLE, RECORD_TITLE};
pub use listing::Listing;
pub use names::{may_be_paper, synthesis_number};

use super::loader::{Loader, Purpose};
use super::{AUDIT_FILE, CONTRACT_FILE, METADATA_FILE};
use crate::read::{self, Limit, ReadError};
use crate::round::AttemptId;
use crate::text::words::listed;
use crate::text::{Document, Finding, Level, Place, Rule, Span};

pub static RULES: &[&Rule] = &[&NO_ROUND, &NO_SCORES, &ATTEMPT_CLASH, &IGNORED_FILE];

static NO_ROUND: Rule = Rule {
    name: "no-round",
    level: Level::Violation,
    why: "There is no contract, plan or card at this path. A plan is known by its scoring plan and a card by its \
          dimension scores, whatever the files are called.",
    wrong: "paneldesk check ~/papers",
    right: "paneldesk check ~/papers/basil/round-1",
    advice: "Name one round's folder or file. `paneldesk PATH` and `paneldesk stats PATH` take a folder of rounds, \
             and `paneldesk new` starts one.",
    ars_tags: &[],
};

static NO_SCORES: Rule = Rule {
    name: "no-scores",
    level: Level::Violation,
    why: "The folder has reports from the seats, but no score that can be read. A score is pass, warn or block, \
          under the id of one of the contract's dimensions. A rating or a recommendation is not one.",
    wrong: "Rigour: 7/10. I recommend a major revision.",
    right: "### D1: methodology_rigor\nscore: warn",
    advice: "These reviews were not written under a sprint contract. `paneldesk new` starts a round that is.",
    ars_tags: &[],
};

static ATTEMPT_CLASH: Rule = Rule {
    name: "attempt-clash",
    level: Level::Violation,
    why: "Two files claim to be the same attempt of one seat, and nothing orders them. Choosing one would be a guess.",
    wrong: "domain_review.md and domain_review_final.md",
    right: "domain.phase2.a1.md",
    advice: "Move the one that does not count out of the folder, or number them as `a1` and `a2`.",
    ars_tags: &[],
};

static IGNORED_FILE: Rule = Rule {
    name: "ignored-file",
    level: Level::Note,
    why: "A file looks like part of the round but is not read. Its name may be nearly canonical, or nothing may say \
          whose it is.",
    wrong: "EIC.phase1.a1.txt",
    right: "eic.phase1.a1.md",
    advice: "If it belongs to the round, rename it ROLE.phaseP.aN.md.",
    ars_tags: &[],
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Files named `ROLE.phaseP.aN.md`, or no attempts yet.
    Canonical,
    /// Files known by their content.
    Loose,
}

/// What is left to read once the attempts and the synthesis are in.
pub(super) struct Gathered {
    pub layout: Layout,
    pub contracts: Vec<String>,
    pub paper: Option<String>,
    pub has_metadata: bool,
}

/// Reads the attempts and the synthesis. Returns `None` if there is no round to go on with.
pub(super) fn gather(loader: &mut Loader<'_>) -> Option<Gathered> {
    let session = loader.session;
    let shown = session.path.to_string_lossy();
    let mut listing =
        Listing::of(session.folder()).map_err(|cause| loader.unreadable(&shown, &ReadError::from(cause))).ok()?;
    listing.files.extend(
        session.draft.iter().map(|draft| draft.name.clone()).filter(|name| AttemptId::from_file_name(name).is_some()),
    );
    listing.files.sort();
    listing.files.dedup();
    let only = session.path.file_name().filter(|_| session.is_file()).map(|name| name.to_string_lossy().into_owned());
    let is_whole_folder =
        only.as_deref().is_none_or(|name| name == CONTRACT_FILE || AttemptId::from_file_name(name).is_some());
    let contracts = contracts(session.folder(), &listing);

    // A person's act gives any round a log, so a log that has seen cards under other names is no sign.
    let logged = &loader.inputs.log_state;
    let is_new =
        is_begun(&listing) && logged.baseline.is_some() && logged.commitments.is_empty() && logged.attempts.is_empty();
    let is_canonical = is_new || listing.files.iter().any(|name| AttemptId::from_file_name(name).is_some());
    let mut loose_files = Vec::new();
    match only.filter(|_| !is_whole_folder) {
        Some(name) => loose::gather(loader, &[name], true),
        None if is_canonical => canonical::gather(loader, &listing),
        None => {
            loose_files = loose::text_files(session.folder(), &listing, !contracts.is_empty());
            loose::gather(loader, &loose_files, false);
        }
    }
    let has_attempts = !loader.inputs.attempts.is_empty();
    let has_contract = is_whole_folder && (!contracts.is_empty() || session.options.contract.is_some());
    let reporting = loose::seats_with_reports(&loose_files);
    if !has_attempts && reporting.len() > 1 {
        let message = format!("there are reports from {}, but no score can be read in any of them", listed(reporting));
        loader.flag(&NO_SCORES, &shown, message);
    }
    if !has_attempts && !has_contract {
        if loader.inputs.findings.iter().all(|finding| finding.level() != Level::Violation) {
            let message = "found no round here: looked for contract.json, for names like eic.phase1.a1.md, and for \
                           Markdown with a `## Scoring Plan` or `## Dimension Scores` and a seat's name";
            loader.flag(&NO_ROUND, &shown, message);
        }
        return None;
    }
    let layout = if has_attempts && !(is_canonical && is_whole_folder) { Layout::Loose } else { Layout::Canonical };
    Some(Gathered { layout, contracts, paper: paper(loader, &listing), has_metadata: listing.has(METADATA_FILE) })
}

/// The file that is called the paper. Any other that could be is offered to the person.
fn paper(loader: &mut Loader<'_>, listing: &Listing) -> Option<String> {
    let mut files = [listing.files.clone(), in_harness_folders(loader.session.folder(), listing)].concat();
    files.retain(|name| !loader.has_taken(name));
    let called = names::papers(&files);
    let taken = called.first().cloned();
    if called.len() > 1 {
        let is_canonical = |name: &&String| name.starts_with("paper.");
        loader.offer(Purpose::Paper, called.clone(), called.iter().filter(is_canonical).count() == 1);
    } else if called.is_empty() {
        files.retain(|name| names::may_be_paper(name));
        if !files.is_empty() {
            loader.inputs.manuscripts.clone_from(&files);
            loader.offer(Purpose::Paper, files, false);
        }
    }
    taken
}

fn in_harness_folders(folder: &Path, listing: &Listing) -> Vec<String> {
    let present = listing.folders.iter().filter(|name| names::HARNESS_FOLDERS.contains(&name.as_str()));
    let files_of = |name: &String| {
        let inner = Listing::of(&folder.join(name)).unwrap_or_default();
        inner.files.iter().map(|file| format!("{name}/{file}")).collect::<Vec<_>>()
    };
    present.flat_map(files_of).collect()
}

/// Whether a subfolder of a round belongs to that round, and so is not a further one.
pub fn is_own_folder(name: &str) -> bool {
    names::is_part_folder(name) || names::is_archive_folder(name)
}

/// A folder that `new` has made holds canonical files only, even before it has any.
fn is_begun(listing: &Listing) -> bool {
    [AUDIT_FILE, CONTRACT_FILE, METADATA_FILE].iter().all(|name| listing.has(name))
}

/// `contract.json`, or else every JSON file that has a contract's shape.
fn contracts(folder: &Path, listing: &Listing) -> Vec<String> {
    if listing.has(CONTRACT_FILE) || listing.folders.iter().any(|name| name == CONTRACT_FILE) {
        return vec![CONTRACT_FILE.to_owned()];
    }
    let is_contract = |name: &&String| {
        let Ok(source) = read::source(&folder.join(name), name, Limit::DOCUMENT) else { return false };
        // A contract that does not parse must be reported, not replaced by a stock one.
        source.text.contains("\"acceptance_dimensions\"")
            && serde_json::from_str::<serde_json::Value>(&source.text)
                .map_or(true, |json| json["acceptance_dimensions"].get(0).is_some_and(serde_json::Value::is_object))
    };
    let among = |files: &[String]| -> Vec<String> {
        files.iter().filter(|name| names::has_extension(name, &["json"])).filter(is_contract).cloned().collect()
    };
    let found = among(&listing.files);
    // The harness gives each phase a copy of the one contract.
    if found.is_empty() { among(&in_harness_folders(folder, listing)).into_iter().take(1).collect() } else { found }
}

/// Whether a folder is itself a round.
pub fn holds_round(folder: &Path, listing: &Listing) -> bool {
    let has_subfolders = listing.folders.iter().any(|name| !is_own_folder(name));
    listing.files.iter().any(|name| AttemptId::from_file_name(name).is_some())
        || (listing.has(CONTRACT_FILE) && (!has_subfolders || is_begun(listing)))
        || loose::holds_attempt(folder, listing, listing.has(CONTRACT_FILE))
}

impl Loader<'_> {
    /// Takes `document` as attempt `id`, unless it is empty or the attempt is taken.
    fn attempt(&mut self, id: AttemptId, document: Document) {
        let describe = |document: &Document| match document.span.start {
            0 => document.name().to_owned(),
            start => format!("{}:{}", document.name(), document.source.line_of(start)),
        };
        if document.text().trim().is_empty() {
            return;
        }
        if let Err(cause) = Limit::DOCUMENT.check(document.text().len()).or_else(|cause| {
            // Decoding can lengthen a file that was within the limit as it was saved.
            Limit::DOCUMENT.check(document.text().chars().count()).map_err(|_| cause)
        }) {
            return self.unreadable(document.name(), &cause);
        }
        self.take(&document.source, document.span, Purpose::Attempt(id));
        match self.inputs.attempts.get(&id) {
            Some(first) => {
                let message = format!(
                    "{} and {} are both the {}, and nothing orders them",
                    describe(first),
                    describe(&document),
                    Purpose::Attempt(id)
                );
                self.inputs.contested.push(id);
                self.inputs.findings.push(Finding::new(
                    &ATTEMPT_CLASH,
                    Place::new(&document.source, Span::at(document.span.start)),
                    message,
                ));
            }
            None => _ = self.inputs.attempts.insert(id, document),
        }
    }
}
