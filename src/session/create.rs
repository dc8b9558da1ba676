//! Starting a round from a frozen template.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::audit::{self, Event};
use super::manuscript::Manuscript;
use super::{AUDIT_FILE, CONTRACT_FILE, Error, METADATA_FILE, write};
use crate::contract::{Amendments, Contract, Keyword, Stock, validate};
use crate::read::{self, Limit};
use crate::review::Metadata;
use crate::text::words::listed;
use crate::text::{Level, Source};

#[derive(Debug, Clone)]
pub enum Template {
    Stock(Stock),
    File(PathBuf),
}

impl Template {
    /// A stock contract's name, or else a path.
    pub fn named(name: &Path) -> Self {
        name.to_str().and_then(Stock::from_word).map_or_else(|| Self::File(name.to_owned()), Self::Stock)
    }

    pub fn source(&self) -> Result<Arc<Source>, Error> {
        match self {
            Self::Stock(stock) => Ok(stock.source()),
            Self::File(path) if !path.exists() => Err(Error::Refused(format!(
                "{} is neither a file nor a stock contract; those are {}",
                path.display(),
                listed(Stock::ALL.iter().map(|stock| stock.word()))
            ))),
            Self::File(path) => read::source(path, &path.to_string_lossy(), Limit::DOCUMENT)
                .map_err(|cause| Error::Read { path: path.clone(), cause }),
        }
    }

    pub fn contract(&self) -> Result<Arc<Contract>, Error> {
        usable(&self.source()?)
    }
}

fn usable(source: &Arc<Source>) -> Result<Arc<Contract>, Error> {
    let validation = validate(source, None);
    let is_valid = validation.errors.is_empty() && validation.unrecognised.is_empty();
    validation.contract.clone().filter(|_| is_valid).ok_or_else(|| {
        let faults = validation.findings().into_iter().filter(|finding| finding.level() != Level::Note);
        let lines: Vec<String> =
            faults.map(|fault| format!("{}:{}: {}", source.name, fault.place.line(), fault.message)).collect();
        Error::Refused(format!("the contract cannot be used\n{}", lines.join("\n")))
    })
}

#[derive(Debug, Clone)]
pub struct NewRound {
    pub paper: Arc<Manuscript>,
    pub template: Template,
    pub title: Option<String>,
    pub field: Option<String>,
    pub amendments: Amendments,
}

impl NewRound {
    /// All that Phase 1 will see of the paper.
    pub fn metadata(&self) -> Metadata {
        let found = self.paper.metadata();
        Metadata { title: self.title.clone().or(found.title), field: self.field.clone(), ..found }
    }

    pub fn create(&self, folder: &Path) -> Result<Metadata, Error> {
        let instance = self.template.contract()?.instance(&audit::now(), &self.amendments);
        let contract = usable(&Source::new(CONTRACT_FILE, instance))?;
        let metadata = self.metadata();
        write_round(folder, &contract, &metadata, vec![self.paper.file()], Vec::new())?;
        Ok(metadata)
    }
}

/// Writes a round into `folder`, which must be new or empty, or else writes nothing. Its log has
/// `events` after its start.
pub(super) fn write_round(
    folder: &Path,
    contract: &Contract,
    metadata: &Metadata,
    mut files: Vec<(String, Vec<u8>)>,
    events: Vec<Event>,
) -> Result<(), Error> {
    if fs::read_dir(folder).map_or(folder.exists(), |mut entries| entries.next().is_some()) {
        return Err(Error::Refused(format!("{} already has content; name a new or empty folder", folder.display())));
    }
    let log: String = std::iter::once(Event::start(contract)).chain(events).map(audit::line).collect();
    // The log goes first, so that no copied answer is ever there without word of its origin. The
    // contract goes last: until it is there, the folder is not yet a round.
    files.insert(0, (AUDIT_FILE.to_owned(), log.into_bytes()));
    files.push((METADATA_FILE.to_owned(), format!("{:#}\n", serde_json::json!(metadata)).into_bytes()));
    files.push((CONTRACT_FILE.to_owned(), contract.source.text.clone().into_bytes()));
    fs::create_dir_all(folder).map_err(Error::writing(folder))?;
    for (written, (name, bytes)) in files.iter().enumerate() {
        if let Err(error) = write::create(folder, name, bytes) {
            files[..written].iter().for_each(|(name, _)| _ = write::remove(folder, name));
            return Err(error);
        }
    }
    Ok(())
}
