//! All that a round is a function of.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{AttemptId, LogState};
use crate::contract::{Contract, Stock, Validation};
use crate::review::{Metadata, Paper};
use crate::text::{Document, Finding, Source};

#[derive(Debug, Clone, Default)]
pub struct Inputs {
    pub contract: Option<Arc<Contract>>,
    /// The contract's text, even when it is invalid.
    pub contract_source: Option<Arc<Source>>,
    /// The stock contract that stands in for a missing one.
    pub assumed: Option<Stock>,
    /// The tags of expressions that cannot be evaluated.
    pub unrecognised: Vec<String>,
    /// The contract's SC warnings.
    pub warnings: Vec<String>,
    pub metadata: Metadata,
    /// There is a `metadata.json`, and it cannot be read.
    pub is_metadata_damaged: bool,
    pub paper: Option<Arc<Paper>>,
    pub attempts: BTreeMap<AttemptId, Document>,
    /// The attempts that two files both claim to be.
    pub contested: Vec<AttemptId>,
    pub synthesis: Option<Document>,
    /// The files that could be the paper, when none is taken for it.
    pub manuscripts: Vec<String>,
    pub log_state: LogState,
    /// Findings about the folder and the contract. A violation here makes the round invalid.
    pub findings: Vec<Finding>,
}

impl Inputs {
    pub fn set_contract(&mut self, validation: Validation) {
        if self.assumed.is_none() {
            self.findings.extend(validation.findings());
        }
        self.unrecognised = validation.unrecognised.into_iter().map(|(_, tag)| tag).collect();
        self.warnings = validation.warnings.into_iter().map(|warning| warning.message).collect();
        self.contract = validation.contract;
        self.contract_source = Some(validation.source);
    }
}
