//! The format of the log. Fields and events are only ever added to it.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::contract::{Contract, Decision};
use crate::round::{Commitment, Held, sha256};
use crate::text::words::listed;

const VERSION: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Entry {
    pub v: u32,
    pub at: String,
    #[serde(flatten)]
    pub event: Event,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub enum Event {
    Start {
        contract_id: String,
        baseline_sha256: String,
    },
    Attempt {
        /// The attempt's canonical name, whatever its file is called.
        attempt: String,
        sha256: String,
        verdict: Verdict,
        strict: bool,
        /// The rules that failed it.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        rules: Vec<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        held_to: Option<Held>,
    },
    /// A card is there, though it may not be finished. From now on its plans may not change.
    CardSeen {
        attempt: String,
        /// The plans of its cycle that were there before it, by name.
        plans: BTreeMap<String, Commitment>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        paper_sha256: Option<String>,
    },
    Edit {
        file: String,
        /// `editor`, `fix`, or `outside` for a change that paneldesk only noticed.
        by: String,
        /// `None` when the file was removed.
        sha256: Option<String>,
        /// Where the earlier text is kept.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        kept: Option<String>,
    },
    TransportFailure {
        attempt: String,
        cause: String,
        stderr: String,
        /// Where any partial answer is kept.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        kept: Option<String>,
    },
    Tag {
        tag: String,
    },
    Decision {
        decision: Decision,
        fired: Vec<String>,
        strict: bool,
    },
    /// An event of a later release.
    #[serde(other)]
    Unknown,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Passed,
    Failed,
    MultiDissent,
    Uncounted,
}

impl Event {
    pub fn start(contract: &Contract) -> Self {
        Self::Start { contract_id: contract.id.clone(), baseline_sha256: sha256(&contract.baseline) }
    }
}

/// The time, to the second, as RFC 3339.
pub fn now() -> String {
    format!("{:.0}", jiff::Timestamp::now())
}

/// `event` as it is logged now, with its line end.
pub fn line(event: Event) -> String {
    serde_json::to_string(&Entry { v: VERSION, at: now(), event }).unwrap_or_default() + "\n"
}

/// The event in a person's words.
impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = |hash: &str| hash.chars().take(12).collect::<String>();
        let kept_as = |kept: &Option<String>| kept.as_ref().map(|name| format!("; kept as {name}")).unwrap_or_default();
        match self {
            Self::Start { contract_id, baseline_sha256 } => {
                write!(f, "round started under {contract_id}, baseline {}", short(baseline_sha256))
            }
            Self::Attempt { attempt, sha256, verdict, rules, .. } => match verdict {
                Verdict::Passed => write!(f, "{attempt} passed ({})", short(sha256)),
                Verdict::Failed => write!(f, "{attempt} failed: {} ({})", listed(rules), short(sha256)),
                Verdict::MultiDissent => write!(f, "{attempt} is a multi-dissent ({})", short(sha256)),
                Verdict::Uncounted => write!(f, "{attempt} is not counted ({})", short(sha256)),
            },
            Self::CardSeen { attempt, plans, .. } if plans.is_empty() => {
                write!(f, "{attempt} appeared, before any plan")
            }
            Self::CardSeen { attempt, plans, .. } => write!(f, "{attempt} appeared, after {}", listed(plans.keys())),
            Self::Edit { file, sha256: None, .. } => write!(f, "{file} was removed"),
            Self::Edit { file, by, .. } if by == "outside" => write!(f, "{file} was edited outside paneldesk"),
            Self::Edit { file, by, kept, .. } => write!(f, "{file} was edited by paneldesk's {by}{}", kept_as(kept)),
            Self::TransportFailure { attempt, cause, stderr, kept } => {
                write!(f, "the call for {attempt} failed: {cause}{}", kept_as(kept))?;
                if stderr.is_empty() { Ok(()) } else { write!(f, "; stderr: {stderr}") }
            }
            Self::Tag { tag } => f.write_str(tag),
            Self::Decision { decision, fired, .. } if fired.is_empty() => {
                write!(f, "decided: {decision} by default, no condition fired")
            }
            Self::Decision { decision, fired, .. } => write!(f, "decided: {decision}, fired {}", listed(fired)),
            Self::Unknown => f.write_str("an event that a later release of paneldesk wrote"),
        }
    }
}
