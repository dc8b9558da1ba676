//! The format of the log. Fields and events are only ever added to it.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::contract::{Contract, Decision};
use crate::round::{Commitment, Held, IssueRef, Marking, Origin, Signature, Waiver, sha256};
use crate::text::words::listed;

const VERSION: u32 = 1;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Entry {
    pub v: u32,
    pub at: String,
    /// What an `undo` calls this event. Only a person's acts have one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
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
        verdict: LintResult,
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
        #[serde(flatten)]
        author: Author,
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
    /// A model or a command gave this attempt.
    Answered {
        attempt: String,
        #[serde(flatten)]
        author: Author,
    },
    CarriedOver(Origin),
    Waive(Waiver),
    Mark(Marking),
    Merge {
        issues: Vec<IssueRef>,
    },
    Split {
        issue: IssueRef,
    },
    Sign(Signature),
    /// The act with this id is taken back.
    Undo {
        of: String,
    },
    /// An event of a later release.
    #[serde(other)]
    Unknown,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LintResult {
    Passed,
    Failed,
    MultiDissent,
    Uncounted,
}

/// Who was called, and what the call used, as far as these are known.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Author {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    /// The name by which the model was asked for, if the server calls it by another.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub requested: Option<String>,
    /// The name of the agent's program, without its arguments, which may hold a secret.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub agent: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prompt_tokens: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub completion_tokens: Option<u64>,
}

impl fmt::Display for Author {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.model, &self.agent) {
            (Some(model), _) => f.write_str(model)?,
            (None, Some(agent)) => write!(f, "the command {agent}")?,
            (None, None) => f.write_str("the agent")?,
        }
        self.requested.iter().try_for_each(|name| write!(f, ", asked for as {name}"))?;
        let tokens = self.prompt_tokens.zip(self.completion_tokens);
        tokens.map_or(Ok(()), |(read, written)| write!(f, " ({read} tokens in, {written} out)"))
    }
}

impl Event {
    /// Whether it is something that a person did, and can take back.
    pub fn is_act(&self) -> bool {
        matches!(self, Self::Waive(_) | Self::Mark(_) | Self::Merge { .. } | Self::Split { .. } | Self::Sign(_))
    }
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
    let unique = || sha256(format!("{} {} {event}", jiff::Timestamp::now().as_nanosecond(), std::process::id()));
    let id = event.is_act().then(|| unique().chars().take(12).collect());
    serde_json::to_string(&Entry { v: VERSION, at: now(), id, event }).unwrap_or_default() + "\n"
}

/// The event in a person's words.
impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = |hash: &str| hash.chars().take(12).collect::<String>();
        let ids = |issues: &[IssueRef]| listed(issues.iter().map(|issue| &issue.member));
        let kept_as = |kept: &Option<String>| kept.as_ref().map(|name| format!("; kept as {name}")).unwrap_or_default();
        match self {
            Self::Start { contract_id, baseline_sha256 } => {
                write!(f, "round started under {contract_id}, baseline {}", short(baseline_sha256))
            }
            Self::Attempt { attempt, sha256, verdict, rules, .. } => match verdict {
                LintResult::Passed => write!(f, "{attempt} passed ({})", short(sha256)),
                LintResult::Failed => write!(f, "{attempt} failed: {} ({})", listed(rules), short(sha256)),
                LintResult::MultiDissent => write!(f, "{attempt} is a multi-dissent ({})", short(sha256)),
                LintResult::Uncounted => write!(f, "{attempt} is not counted ({})", short(sha256)),
            },
            Self::CardSeen { attempt, plans, .. } if plans.is_empty() => {
                write!(f, "{attempt} appeared, before any plan")
            }
            Self::CardSeen { attempt, plans, .. } => write!(f, "{attempt} appeared, after {}", listed(plans.keys())),
            Self::Edit { file, sha256: None, .. } => write!(f, "{file} was removed"),
            Self::Edit { file, by, .. } if by == "outside" => write!(f, "{file} was edited outside paneldesk"),
            Self::Edit { file, by, kept, .. } => write!(f, "{file} was edited by paneldesk's {by}{}", kept_as(kept)),
            Self::TransportFailure { attempt, cause, stderr, author, kept } => {
                write!(f, "the call to {author} for {attempt} failed: {cause}{}", kept_as(kept))?;
                if stderr.is_empty() { Ok(()) } else { write!(f, "; stderr: {stderr}") }
            }
            Self::Tag { tag } => f.write_str(tag),
            Self::Decision { decision, fired, .. } if fired.is_empty() => {
                write!(f, "decided: {decision} by default, no condition fired")
            }
            Self::Decision { decision, fired, .. } => write!(f, "decided: {decision}, fired {}", listed(fired)),
            Self::Answered { attempt, author } => write!(f, "{attempt} was answered by {author}"),
            Self::CarriedOver(origin) => write!(f, "{origin} (at {})", origin.from),
            Self::Waive(waiver) => write!(f, "waived {}: \"{}\"", waiver.role, waiver.reason),
            Self::Mark(Marking { issues, mark, note }) => {
                match (mark, note) {
                    (Some(mark), _) => write!(f, "marked {} as {}", ids(issues), mark.participle())?,
                    (None, Some(_)) => write!(f, "noted on {}", ids(issues))?,
                    (None, None) => write!(f, "cleared the mark of {}", ids(issues))?,
                }
                note.iter().try_for_each(|note| write!(f, ": \"{note}\""))
            }
            Self::Merge { issues } => write!(f, "merged {}", ids(issues)),
            Self::Split { issue } => write!(f, "split off {}", issue.member),
            Self::Sign(signed) => {
                let instead =
                    if signed.is_override() { format!(" in place of {}", signed.computed) } else { String::new() };
                write!(f, "signed {}{instead}, as {}", signed.decision, signed.synthesis)?;
                signed.reason.iter().try_for_each(|reason| write!(f, ": \"{reason}\""))?;
                signed.fields.iter().try_for_each(|(key, value)| write!(f, "; {key}: \"{value}\""))
            }
            Self::Undo { of } => write!(f, "took back act {of}"),
            Self::Unknown => f.write_str("an event that a later release of paneldesk wrote"),
        }
    }
}
