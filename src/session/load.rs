//! From a path to a judged round. It never fails: whatever goes wrong is a finding.

use std::path::Path;
use std::sync::Arc;

use super::read::{self, Limit, ReadError};
use super::{Layout, METADATA_FILE, Purpose, Session, Taken, audit, layout};
use crate::contract::{Keyword, Stock, validate};
use crate::review::{ContractHints, Metadata, Paper};
use crate::round::{Inputs, Round};
use crate::text::words::listed;
use crate::text::{Finding, Level, Place, Rule, Source, Span};

pub static RULES: &[&Rule] = &[&UNREADABLE_FILE, &MISSING_CONTRACT, &ASSUMED_CONTRACT, &DAMAGED_FILE];

pub static UNREADABLE_FILE: Rule = Rule {
    name: "unreadable-file",
    level: Level::Violation,
    why: "A file of the round cannot be read as text. It may be missing, binary, a FIFO or a device, or over the \
          limit: 4 MiB for a plan, card or contract, and 32 MiB for a paper or a whole round in one file.",
    wrong: "paper.md that is really a PDF",
    right: "pdftotext paper.pdf paper.txt",
    advice: "Mend what the finding names. The workbench recovers at the next save.",
    ars_tags: &["IO-ERROR"],
};

pub static MISSING_CONTRACT: Rule = Rule {
    name: "missing-contract",
    level: Level::Violation,
    why: "There is no one contract for the round, and no stock contract has the files' generation and dimensions.",
    wrong: "paneldesk check round/",
    right: "paneldesk check round/ --contract our-contract.json",
    advice: "Name the contract with `--contract`, or put it in the folder as contract.json.",
    ars_tags: &[],
};

static ASSUMED_CONTRACT: Rule = Rule {
    name: "assumed-contract",
    level: Level::Note,
    why: "The round has no contract, so the stock one that matches its files is assumed. If the panel was given \
          other conditions, the decision shown is not theirs.",
    wrong: "paneldesk check round/",
    right: "paneldesk check round/ --contract our-contract.json",
    advice: "Nothing, if the panel used the stock contract. Otherwise name the real one with `--contract`.",
    ars_tags: &[],
};

pub static DAMAGED_FILE: Rule = Rule {
    name: "damaged-file",
    level: Level::Note,
    why: "Part of a file could not be read, and the rest was. It may be half written, or mix two encodings.",
    wrong: "{ \"title\": \"Soil and se",
    right: "{ \"title\": \"Soil and seed\" }",
    advice: "Wait if it is still being written. Otherwise mend the line named and save the file as UTF-8.",
    ars_tags: &[],
};

/// A round as its files stood at one moment.
#[derive(Debug)]
pub struct Snapshot {
    pub round: Round,
    pub layout: Layout,
    /// Which file was taken for what.
    pub files: Vec<Taken>,
    pub log: Option<audit::Log>,
}

/// The inputs of a round while its files are being read.
pub(super) struct Loader<'a> {
    pub session: &'a Session,
    pub inputs: Inputs,
    pub files: Vec<Taken>,
}

impl Session {
    pub fn load(&self) -> Snapshot {
        let mut loader = Loader { session: self, inputs: Inputs::default(), files: Vec::new() };
        // The log is read first: whatever it lists was stored before, so nothing can seem removed.
        let log = audit::Log::read(&mut loader);
        let layout = layout::gather(&mut loader).map_or(Layout::Loose, |found| {
            loader.contract(found.contracts);
            loader.paper(found.paper, found.has_metadata);
            found.layout
        });
        let Loader { inputs, files, .. } = loader;
        Snapshot { round: Round::judge(inputs, self.options.strict), layout, files, log }
    }
}

impl Loader<'_> {
    pub fn flag(&mut self, rule: &'static Rule, name: &str, message: impl Into<String>) {
        self.inputs.findings.push(Finding::new(rule, Place::named(name), message));
    }

    /// Reads a file that the round may do without.
    pub fn try_read(&self, name: &str, limit: Limit) -> Result<Arc<Source>, ReadError> {
        match self.session.draft.as_ref().filter(|draft| draft.name == name) {
            Some(draft) => Ok(Arc::clone(draft)),
            None => read::source(&self.session.path_of(name), name, limit),
        }
    }

    /// Reads a file that the round needs.
    pub fn read(&mut self, name: &str, limit: Limit) -> Option<Arc<Source>> {
        self.try_read(name, limit).map_err(|cause| self.unreadable(name, &cause)).ok()
    }

    pub fn unreadable(&mut self, name: &str, cause: &ReadError) {
        self.flag(&UNREADABLE_FILE, name, format!("cannot read {name}: {cause}"));
    }

    /// Notes what a file was taken for.
    pub fn take(&mut self, source: &Arc<Source>, span: Span, purpose: Purpose) {
        let is_new = self.files.last().is_none_or(|last| last.place.file() != source.name);
        if let Some(at) = (source.encoding.damaged && is_new).then(|| source.text.find('\u{fffd}')).flatten() {
            let message = format!("some bytes here are not valid {}", source.encoding.name());
            self.inputs.findings.push(Finding::new(&DAMAGED_FILE, Place::new(source, Span::at(at)), message));
        }
        self.files.push(Taken { place: Place::new(source, span), purpose });
    }

    fn given(&self, path: Option<&Path>) -> Option<String> {
        path.map(|path| self.session.name_of(path))
    }

    fn contract(&mut self, in_folder: Vec<String>) {
        let names = self.given(self.session.options.contract.as_deref()).map_or(in_folder, |given| vec![given]);
        let stock = self
            .session
            .options
            .contract
            .as_ref()
            .filter(|path| !path.exists())
            .and_then(|path| Stock::from_word(path.to_str()?));
        match (names.as_slice(), stock) {
            (_, Some(stock)) => self.inputs.set_contract(stock.validation()),
            ([], _) => self.assume_contract(),
            ([name], _) => {
                if let Some(source) = self.read(name, Limit::DOCUMENT) {
                    self.take(&source, source.whole(), Purpose::Contract);
                    self.inputs.set_contract(validate(&source, None));
                }
            }
            ([first, ..], _) => {
                self.flag(
                    &MISSING_CONTRACT,
                    first,
                    format!("{} are all contracts; choose one with --contract", listed(&names)),
                );
            }
        }
    }

    fn assume_contract(&mut self) {
        let mut hints = ContractHints::default();
        self.inputs.attempts.values().for_each(|document| hints.add(document));
        let fits = |stock: &Stock| {
            Some((*stock, stock.validation()))
                .filter(|(_, found)| found.contract.as_ref().is_some_and(|c| hints.fits(c)))
        };
        // A generation 2 plan lists only its seat's dimensions, so the seats must fit as well.
        let seats_fit = |(_, found): &(Stock, crate::contract::Validation)| {
            found
                .contract
                .as_ref()
                .is_some_and(|contract| self.inputs.attempts.keys().all(|id| contract.seats.contains(&id.role)))
        };
        let fitting: Vec<_> = Stock::ALL.iter().filter_map(fits).collect();
        let best = fitting.iter().position(seats_fit).unwrap_or(0);
        let name = super::CONTRACT_FILE;
        match fitting.into_iter().nth(best) {
            Some((stock, validation)) => {
                self.inputs.assumed = Some(stock);
                self.inputs.set_contract(validation);
                self.flag(
                    &ASSUMED_CONTRACT,
                    name,
                    format!("there is no contract, so the stock `{}` contract is assumed", stock.word()),
                );
            }
            None => {
                let seen = Some(listed(hints.dimensions().take(12)))
                    .filter(|ids| !ids.is_empty())
                    .map(|ids| format!(" ({ids})"));
                let message = format!(
                    "there is no contract, and no stock contract matches the files' dimensions{}; \
                     name one with --contract FILE",
                    seen.unwrap_or_default()
                );
                self.flag(&MISSING_CONTRACT, name, message);
            }
        }
    }

    fn paper(&mut self, in_folder: Option<String>, has_metadata: bool) {
        let name = self.given(self.session.options.paper.as_deref()).or(in_folder);
        let paper = name.and_then(|name| self.read(&name, Limit::LARGE)).filter(|source| !source.is_blank());
        let metadata = has_metadata.then(|| self.metadata()).flatten();
        self.inputs.metadata = metadata.or_else(|| Some(Metadata::of_paper(&paper.as_ref()?.text))).unwrap_or_default();
        if let Some(source) = paper {
            self.take(&source, source.whole(), Purpose::Paper);
            self.inputs.paper = Some(Arc::new(Paper::new(source)));
        }
    }

    fn metadata(&mut self) -> Option<Metadata> {
        let ignored = |cause: &dyn std::fmt::Display| format!("{METADATA_FILE} is ignored: {cause}");
        let source = self
            .try_read(METADATA_FILE, Limit::DOCUMENT)
            .map_err(|cause| self.flag(&DAMAGED_FILE, METADATA_FILE, ignored(&cause)))
            .ok()?;
        self.take(&source, source.whole(), Purpose::Metadata);
        let report = |error: serde_json::Error| {
            let place = Place::new(&source, source.line_span(error.line()));
            self.inputs.findings.push(Finding::new(&DAMAGED_FILE, place, ignored(&error)));
        };
        Metadata::parse(&source.text).map_err(report).ok()
    }
}
