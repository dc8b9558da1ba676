//! The result of a check, as the library returns it and as `check --json` prints it.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::contract::{Decision, Keyword, Score};
use crate::review::{ScoreValue, Value};
use crate::round::{Caveat, Listed, Round, Seat, SeatState, State};
use crate::session::Snapshot;
use crate::text::{Level, printable};

/// Everything that a check finds. It serialises to the object in `schemas/check.schema.json`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub version: u32,
    /// Where the round stands.
    pub state: State,
    /// The decision, which only a decided round has.
    pub decision: Option<Decision>,
    /// The ids of the conditions that fired, in the contract's order.
    pub fired: Vec<String>,
    /// The id of the condition that decided. A decided round with none is accepted by default.
    pub deciding: Option<String>,
    /// The decisions that the scores allow, mildest first. They are no decision unless the round is decided.
    pub possible_decisions: Vec<Decision>,
    /// What needs care, to be shown beside the decision.
    pub caveats: Vec<Caveat>,
    /// What a person has signed, unless the round has changed since. `decision` stays as computed.
    pub signed: Option<SignedReport>,
    /// Whether format findings failed attempts.
    pub strict: bool,
    /// The name of the stock contract that was assumed, because the round has none.
    pub assumed_contract: Option<String>,
    /// Whether an attempt has changed or gone since it was logged.
    pub edited_after_submission: bool,
    /// Whether a stated synthesis fails the comparison with the computed decision.
    pub synthesis_wrong: bool,
    /// The seats, in the panel's order.
    pub seats: Vec<SeatReport>,
    /// The audit tags, such as `[PANEL-SHRUNK: usable=4, panel_size=5]`.
    pub tags: Vec<String>,
    /// Every finding, including those of superseded attempts.
    pub findings: Vec<FindingReport>,
    /// Which file was taken for what.
    pub files: Vec<FileReport>,
}

/// A person's signature on a [`Report`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SignedReport {
    /// The person's decision.
    pub decision: Decision,
    /// Their reason, which an override always has.
    pub reason: Option<String>,
}

/// One seat of a [`Report`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SeatReport {
    /// `eic`, `methodology`, `domain`, `perspective`, `da`, `r6` and so on.
    pub role: String,
    /// Where the seat stands.
    pub state: SeatState,
    /// By dimension id: `pass`, `warn`, `block` or `not_assessed`, for each score that could be read.
    pub scores: BTreeMap<String, String>,
    /// The dimensions whose block is fatal.
    pub fatal: Vec<String>,
    /// The dimensions under dissent.
    pub dissents: Vec<String>,
    /// The file name of the attempt that is due.
    pub next: Option<String>,
}

/// One finding of a [`Report`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FindingReport {
    /// The rule's name, as `paneldesk explain` takes it.
    pub rule: String,
    /// How much it matters. Strictness does not change this.
    pub level: Level,
    /// The file, relative to the round.
    pub file: String,
    /// The line, counted from 1. It is 1 for a finding about a whole file.
    pub line: usize,
    /// What is wrong. The wording may change between releases.
    pub message: String,
    /// Whether it is about an attempt that does not count, or no longer does.
    pub superseded: bool,
    /// Whether a person has set it aside.
    pub waived: bool,
}

/// A file of the round, or a part of one, and what it was taken for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FileReport {
    /// The file, relative to the round.
    pub file: String,
    /// The line at which the part starts.
    pub line: usize,
    /// Such as `contract`, `paper` or `eic plan a1`.
    pub taken_for: String,
}

impl Report {
    pub(crate) fn of(snapshot: &Snapshot) -> Self {
        let round = &snapshot.round;
        let decided = round.contract().zip(round.outcome());
        let file = |taken: &crate::session::UsedFile| FileReport {
            file: printable(taken.place.file()),
            line: taken.place.line(),
            taken_for: taken.purpose.to_string(),
        };
        Self {
            version: 1,
            state: round.state,
            decision: round.outcome().map(|outcome| outcome.decision),
            fired: decided
                .iter()
                .flat_map(|(contract, outcome)| outcome.fired_conditions(contract))
                .map(|c| c.id.to_string())
                .collect(),
            deciding: decided
                .and_then(|(contract, outcome)| Some(contract.conditions[outcome.deciding?].id.to_string())),
            possible_decisions: round.possible.decisions.clone(),
            caveats: round.caveats(),
            signed: round.signed.as_ref().map(|signed| SignedReport {
                decision: signed.decision,
                reason: signed.reason.as_deref().map(crate::text::printable_lines),
            }),
            strict: round.strict,
            assumed_contract: round.inputs.assumed.map(|stock| stock.word().to_owned()),
            edited_after_submission: !round.edited.is_empty(),
            synthesis_wrong: round.synthesis_is_wrong(),
            seats: round.seats.iter().map(seat).collect(),
            tags: round.tags.iter().map(|tag| printable(&tag.to_string())).collect(),
            findings: round.findings().map(finding).collect(),
            files: snapshot.files.iter().map(file).collect(),
        }
    }
}

fn seat(seat: &Seat) -> SeatReport {
    let entries = || seat.card().into_iter().flat_map(|card| &card.scores);
    SeatReport {
        role: seat.role.to_string(),
        state: seat.state,
        scores: entries().map(|entry| (entry.dimension.to_string(), entry.value.canonical().to_owned())).collect(),
        fatal: entries()
            .filter(|entry| entry.value == ScoreValue::Scored(Score::Fatal))
            .map(|entry| entry.dimension.to_string())
            .collect(),
        dissents: seat.card().iter().flat_map(|card| &card.dissents).map(|dissent| dissent.value.to_string()).collect(),
        next: seat.next.map(|id| id.to_string()),
    }
}

fn finding(listed: Listed<'_>) -> FindingReport {
    let finding = listed.finding;
    FindingReport {
        rule: finding.rule.name.to_owned(),
        level: finding.level(),
        file: printable(finding.place.file()),
        line: finding.place.line(),
        message: printable(&finding.message),
        superseded: listed.is_past(),
        waived: listed.is_waived(),
    }
}

/// The exit code of `check`.
pub fn exit_code(round: &Round) -> u8 {
    match round.state {
        State::Decided => u8::from(round.synthesis_is_wrong()),
        State::Invalid => 2,
        State::Aborted => 3,
        State::InProgress => 4,
    }
}
