//! What a person has done with a round: waivers, marks, regroupings and signatures. None of them
//! changes a reviewer's text or a score. These types are also their form in the audit log.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Attempt, Round, digest, paper_digest, sha256};
use crate::contract::{Decision, Keyword, Role};
use crate::text::fold;
use crate::text::words::{counted, listed};

/// The acts that have not been taken back, oldest first.
#[derive(Debug, Clone, Default)]
pub struct Acts {
    pub waivers: Vec<Waiver>,
    pub markings: Vec<Marking>,
    pub regroupings: Vec<Regrouping>,
    pub signature: Option<Signature>,
    /// How many overrides have been signed, counting those that were taken back.
    pub overrides: usize,
    pub origin: Option<Origin>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Waiver {
    pub role: Role,
    pub reason: String,
    /// Of all the seat's attempts. The waiver lapses if they change.
    pub sha256: String,
}

/// One seat's issue as it was when a person acted on it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct IssueRef {
    /// Such as `eic:W2`.
    pub member: String,
    pub title: String,
}

impl IssueRef {
    /// An id that has come to stand for another title is another issue.
    pub fn is(&self, member: &str, title: &str) -> bool {
        self.member == member && fold::letters(&self.title) == fold::letters(title)
    }
}

/// What a person thinks of an issue.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Judgement {
    Agree,
    Dispute,
    Done,
}

impl Keyword for Judgement {
    const ALL: &'static [Self] = &[Self::Agree, Self::Dispute, Self::Done];

    fn word(self) -> &'static str {
        match self {
            Self::Agree => "agree",
            Self::Dispute => "dispute",
            Self::Done => "done",
        }
    }
}

impl Judgement {
    pub fn participle(self) -> &'static str {
        match self {
            Self::Agree => "agreed",
            Self::Dispute => "disputed",
            Self::Done => "done",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marking {
    /// The members of the group at the time.
    pub issues: Vec<IssueRef>,
    /// `None` clears an earlier mark.
    pub mark: Option<Judgement>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Regrouping {
    Merge(Vec<IssueRef>),
    Split(IssueRef),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Signature {
    pub decision: Decision,
    pub computed: Decision,
    pub reason: Option<String>,
    /// What the contract's override ladder asked for.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub fields: BTreeMap<String, String>,
    /// The synthesis that was stored with it, and its hash.
    pub synthesis: String,
    pub synthesis_sha256: String,
    /// See [`Round::digest`].
    pub round_sha256: String,
}

impl Signature {
    /// To choose between the two that `reject_or_major_revision` leaves open overrides nothing.
    pub fn is_override(&self) -> bool {
        !self.computed.allows(self.decision)
    }
}

/// The round that this one was started from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Origin {
    /// Its path, relative to this round's folder where there is such a path.
    pub from: String,
    /// The paper is a revision, so only plans were kept.
    pub revised: bool,
    pub kept: Vec<Role>,
    /// The seats that begin again, each with the reason.
    pub redone: BTreeMap<Role, String>,
    /// What needed care in the earlier round and cannot be seen from the files that were copied.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub remarks: Vec<String>,
}

impl Origin {
    pub fn name(&self) -> &str {
        self.from.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or(&self.from)
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let what = if self.revised { "plans" } else { "answers" };
        write!(f, "carried over from {}: ", self.name())?;
        match self.redone.is_empty() {
            true => write!(f, "all {what}")?,
            false => write!(
                f,
                "the {what} of {}; called again because {}",
                counted(self.kept.len(), "seat"),
                listed(self.redone.values())
            )?,
        }
        self.remarks.iter().try_for_each(|remark| write!(f, "; {remark}"))
    }
}

pub fn attempts_digest<'a>(attempts: impl IntoIterator<Item = &'a Attempt>) -> String {
    let line = |attempt: &Attempt| format!("{} {}\n", attempt.id, digest(attempt.document()));
    sha256(attempts.into_iter().map(line).collect::<String>())
}

impl Round {
    pub fn acts(&self) -> &Acts {
        &self.inputs.log_state.acts
    }

    /// A hash of all that a signature vouches for: the contract, the paper, the attempts, the waivers,
    /// and which of the devil's advocate's critical issues are upheld.
    pub fn digest(&self) -> String {
        let mut text = self.contract().map(|contract| contract.baseline.clone()).unwrap_or_default();
        text.extend(self.inputs.paper.as_deref().map(paper_digest));
        text += &attempts_digest(self.attempts());
        text.extend(self.seats.iter().filter(|seat| seat.waiver.is_some()).map(|seat| seat.role.to_string()));
        for issue in self.criticals() {
            let member = format!("{}:{}", Role::Da, issue.id);
            let holds = |marking: &&Marking| marking.issues.iter().any(|marked| marked.is(&member, &issue.title));
            text += super::issues::adjudication(self.acts().markings.iter().rfind(holds)).word();
        }
        sha256(text)
    }

    /// The signature, unless the round or its synthesis has changed since.
    pub(super) fn standing_signature(&self) -> Option<Signature> {
        let signature = self
            .acts()
            .signature
            .as_ref()
            .filter(|signed| self.outcome().is_some() && signed.round_sha256 == self.digest())?;
        (digest(self.inputs.synthesis.as_ref()?) == signature.synthesis_sha256).then(|| signature.clone())
    }
}
