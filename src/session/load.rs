//! From a path to a judged round. It never fails: whatever goes wrong is a finding.

use std::sync::Arc;

use super::loader::{Candidates, DAMAGED_FILE, Loader, Purpose, UsedFile};
use super::{Layout, METADATA_FILE, Session, audit, layout};
use crate::contract::{Contract, Keyword, Stock, validate};
use crate::convert::Converted;
use crate::paper::hidden;
use crate::read::Limit;
use crate::review::{ContractHints, Metadata, Paper};
use crate::round::Round;
use crate::text::words::listed;
use crate::text::{Finding, Level, Place, Rule, Source};

/// How many of a paper's missing inputs are findings.
const GAPS_LISTED: usize = 25;

pub static RULES: &[&Rule] = &[&MISSING_CONTRACT, &ASSUMED_CONTRACT, &INCOMPLETE_PAPER];

static INCOMPLETE_PAPER: Rule = Rule {
    name: "incomplete-paper",
    level: Level::Note,
    why: "The paper asks for a file that cannot be read, so that part of it is in no prompt, and no plan or excerpt \
          is checked against it. An input must be in the paper's own folder.",
    wrong: "paper.tex with \\input{methods}, and no methods.tex",
    right: "paneldesk new round --paper project/main.tex",
    advice: "Put the file beside the paper, or name the project's own main file with `--paper`.",
    ars_tags: &[],
};

static MISSING_CONTRACT: Rule = Rule {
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

/// A round as its files stood at one moment.
#[derive(Debug)]
pub struct Snapshot {
    pub round: Round,
    pub layout: Layout,
    /// Which file was taken for what.
    pub files: Vec<UsedFile>,
    pub choices: Vec<Candidates>,
    pub log: Option<audit::Log>,
}

impl Session {
    pub fn load(&self) -> Snapshot {
        let mut loader = Loader::new(self);
        // The log is read first: whatever it lists was stored before, so nothing can seem removed.
        let log = audit::Log::read(&mut loader);
        let layout = layout::gather(&mut loader).map_or(Layout::Loose, |found| {
            loader.contract(found.contracts);
            loader.paper(found.paper, found.has_metadata);
            found.layout
        });
        let Loader { inputs, files, choices, .. } = loader;
        Snapshot { round: Round::judge(inputs, self.options.strict), layout, files, choices, log }
    }
}

impl Loader<'_> {
    fn contract(&mut self, in_folder: Vec<String>) {
        if in_folder.len() > 1 {
            self.offer(Purpose::Contract, in_folder.clone(), false);
        }
        let names = self.given(Purpose::Contract).map_or(in_folder, |given| vec![given]);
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
        self.inputs.attempts.iter().for_each(|(id, document)| hints.add(id.role, document));
        // A generation 2 plan lists only its seat's dimensions, so the seats must fit as well.
        let seats_all = |contract: &Contract| self.inputs.attempts.keys().all(|id| contract.seats.contains(&id.role));
        let fitting = Stock::ALL.iter().rev().filter_map(|stock| {
            let validation = stock.validation();
            let contract = validation.contract.clone().filter(|contract| hints.fits(contract))?;
            Some(((seats_all(&contract), hints.exact_lists(&contract)), *stock, validation))
        });
        let name = super::CONTRACT_FILE;
        match fitting.max_by_key(|(closeness, ..)| *closeness) {
            Some((_, stock, validation)) => {
                self.inputs.assumed = Some(stock);
                self.inputs.set_contract(validation);
                self.flag(
                    &ASSUMED_CONTRACT,
                    name,
                    format!("there is no contract, so the stock `{}` contract is assumed", stock.word()),
                );
            }
            None => {
                let cause = match listed(hints.dimensions().into_iter().take(12)).as_str() {
                    "" => "no score in the seats' reports stands under an id such as D1".to_owned(),
                    ids => format!("no stock contract matches the files' dimensions ({ids})"),
                };
                let message = format!("there is no contract, and {cause}; name one with --contract FILE");
                self.flag(&MISSING_CONTRACT, name, message);
            }
        }
    }

    fn paper(&mut self, in_folder: Option<String>, has_metadata: bool) {
        let name = self.given(Purpose::Paper).or(in_folder);
        let paper = name.and_then(|name| self.read_paper(&name)).filter(|source| !source.is_blank());
        let metadata = has_metadata.then(|| self.metadata()).flatten();
        self.inputs.is_metadata_damaged = has_metadata && metadata.is_none();
        self.inputs.metadata = metadata.or_else(|| paper.as_deref().map(Metadata::of_paper)).unwrap_or_default();
        if let Some(source) = paper {
            self.take(&source, source.whole(), Purpose::Paper);
            self.inputs.paper = Some(Arc::new(Paper::new(source)));
        }
    }

    /// A paper that has gaps is still read, since its round may have been run on just that.
    fn read_paper(&mut self, name: &str) -> Option<Arc<Source>> {
        let (path, root) = (self.session.path_of(name), self.session.options.paper_root.as_deref());
        let converted = match self.session.draft.as_ref().filter(|draft| draft.name == name) {
            Some(draft) => Converted::of_text(Arc::clone(draft), &path, root),
            None => Converted::read(&path, name, root),
        };
        let converted = converted.map_err(|cause| self.unreadable(name, &cause)).ok()?;
        let gaps = converted
            .gaps
            .into_iter()
            .take(GAPS_LISTED)
            .map(|gap| Finding::new(&INCOMPLETE_PAPER, gap.place, gap.cause));
        self.inputs.findings.extend(gaps.chain(converted.files.iter().flat_map(hidden::orders)));
        Some(converted.source)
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
