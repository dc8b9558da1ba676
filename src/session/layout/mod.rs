//! Which files make up a round, and what each is for.

mod canonical;
mod listing;
mod loose;
mod names;

use std::fmt;
use std::path::Path;

pub use listing::Listing;
pub use names::is_part_folder;

use super::load::Loader;
use super::read::{self, Limit, ReadError};
use super::{AUDIT_FILE, CONTRACT_FILE, METADATA_FILE};
use crate::round::AttemptId;
use crate::text::{Document, Finding, Level, Place, Rule, Span};

pub static RULES: &[&Rule] = &[&NO_ROUND, &ATTEMPT_CLASH, &IGNORED_FILE];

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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Contract,
    Metadata,
    Paper,
    Attempt(AttemptId),
    Synthesis,
    Log,
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Contract => f.pad("contract"),
            Self::Metadata => f.pad("metadata"),
            Self::Paper => f.pad("paper"),
            Self::Attempt(id) => f.pad(&format!("{} {} a{}", id.role, id.phase.noun(), id.number)),
            Self::Synthesis => f.pad("synthesis"),
            Self::Log => f.pad("audit log"),
        }
    }
}

/// A file, or a part of one, and what it was taken for.
#[derive(Debug, Clone)]
pub struct Taken {
    pub place: Place,
    pub purpose: Purpose,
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

    let layout = if is_whole_folder && listing.files.iter().any(|name| AttemptId::from_file_name(name).is_some()) {
        canonical::gather(loader, &listing);
        Layout::Canonical
    } else {
        match only.filter(|_| !is_whole_folder) {
            Some(name) => loose::gather(loader, &[name], true),
            None if is_begun(&listing) => canonical::gather(loader, &listing),
            None => loose::gather(loader, &loose::candidates(session.folder(), &listing, !contracts.is_empty()), false),
        }
        if loader.inputs.attempts.is_empty() { Layout::Canonical } else { Layout::Loose }
    };
    let has_contract = is_whole_folder && (!contracts.is_empty() || session.options.contract.is_some());
    if loader.inputs.attempts.is_empty() && !has_contract {
        if loader.inputs.findings.iter().all(|finding| finding.level() != Level::Violation) {
            let message = "found no round here: looked for contract.json, for names like eic.phase1.a1.md, and for \
                           Markdown with a `## Scoring Plan` or `## Dimension Scores` and a seat's name";
            loader.flag(&NO_ROUND, &shown, message);
        }
        return None;
    }
    let paper = names::paper(&listing.files, layout == Layout::Loose)
        .filter(|name| loader.files.iter().all(|taken| taken.place.file() != *name));
    if let (None, None, Some(name)) = (paper, &session.options.paper, names::unconverted_paper(&listing.files))
        && let Err(cause) = loader.try_read(name, Limit::LARGE)
    {
        loader.flag(&IGNORED_FILE, name, format!("{name} is not read: {cause}"));
    }
    Some(Gathered { layout, contracts, paper: paper.map(str::to_owned), has_metadata: listing.has(METADATA_FILE) })
}

/// A folder that `new` has made holds canonical files only, even before it has any.
fn is_begun(listing: &Listing) -> bool {
    [AUDIT_FILE, CONTRACT_FILE, METADATA_FILE].iter().all(|name| listing.has(name))
}

/// `contract.json`, or else every JSON file with a `contract_id` at its top level.
fn contracts(folder: &Path, listing: &Listing) -> Vec<String> {
    if listing.has(CONTRACT_FILE) || listing.folders.iter().any(|name| name == CONTRACT_FILE) {
        return vec![CONTRACT_FILE.to_owned()];
    }
    let is_contract = |name: &&String| {
        let Ok(source) = read::source(&folder.join(name), name, Limit::DOCUMENT) else { return false };
        // A contract that does not parse must be reported, not replaced by a stock one.
        source.text.contains("\"contract_id\"")
            && serde_json::from_str::<serde_json::Value>(&source.text).map_or(true, |json| {
                json.get("contract_id").is_some()
                    && ["acceptance_dimensions", "failure_conditions"].iter().any(|key| json.get(key).is_some())
            })
    };
    listing.files.iter().filter(|name| names::has_extension(name, &["json"])).filter(is_contract).cloned().collect()
}

/// Whether a folder is itself a round.
pub fn holds_round(folder: &Path, listing: &Listing) -> bool {
    let has_subfolders = listing.folders.iter().any(|name| name != super::HISTORY_FOLDER && !is_part_folder(name));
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
                self.inputs.findings.push(Finding::new(
                    &ATTEMPT_CLASH,
                    Place::new(&document.source, Span::at(document.span.start)),
                    message,
                ));
            }
            None => _ = self.inputs.attempts.insert(id, document),
        }
    }

    fn synthesis(&mut self, document: Document) {
        self.take(&document.source, document.span, Purpose::Synthesis);
        self.inputs.synthesis = Some(document);
    }
}
