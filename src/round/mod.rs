//! A round: the state of each seat, the score matrix and the decision.
//!
//! Everything here is a pure function of [`Inputs`]. Nothing reads a file or a clock.

mod acts;
pub mod analysis;
mod attempt;
mod caveat;
mod evaluate;
mod inputs;
pub mod issues;
mod log_state;
mod matrix;
mod retry;
mod seat;
mod synthesis;
mod tag;

use std::sync::Arc;

use serde::Serialize;

pub use acts::{Acts, IssueRef, Judgement, Marking, Origin, Regrouping, Signature, Waiver, attempts_digest};
pub use attempt::{Attempt, AttemptId, Phase, Standing};
pub use caveat::Caveat;
pub use evaluate::{Outcome, Tally};
pub use inputs::Inputs;
pub use log_state::{Commitment, Held, LogState, Logged, digest, paper_digest, sha256};
pub use matrix::{Cell, Matrix};
pub use retry::SeatState;
pub use seat::{CARD_WITHOUT_PLAN, Seat};
pub use tag::Tag;

use self::analysis::Possible;
use crate::contract::{Contract, Decision, Role};
use crate::review::Severity;
use crate::review::card::Issue;
use crate::text::{Finding, Level, Place, Rule};

/// Every rule about a round as a whole.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [seat::RULES, RULES, synthesis::RULES, log_state::RULES].into_iter().flatten().copied()
}

static RULES: &[&Rule] = &[&UNASSESSED_DIMENSION, &LEAK_UNCHECKED];

static UNASSESSED_DIMENSION: Rule = Rule {
    name: "unassessed-dimension",
    level: Level::Violation,
    why: "Every seat that may score a dimension has abstained. The contract cannot be applied with a dimension \
          missing, so the round is aborted.",
    wrong: "### D2: domain_accuracy\nscore: not_assessed        (in the only card that may score D2)",
    right: "### D2: domain_accuracy\nscore: pass",
    advice: "Read the reason given. If the dimension does not apply to this paper, use a contract without it.",
    ars_tags: &["DIMENSION-UNASSESSED"],
};

static LEAK_UNCHECKED: Rule = Rule {
    name: "leak-unchecked",
    level: Level::Note,
    why: "There is no paper, so plans were not checked for leaks and excerpts were not looked up.",
    wrong: "paneldesk check round/",
    right: "paneldesk check round/ --paper manuscript.md",
    advice: "Put the paper in the folder as paper.md, or name it with `--paper`.",
    ars_tags: &[],
};

/// Where a round stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    /// Every seat is usable, and there is a decision.
    Decided,
    /// Some seat has a step left, and none is unusable.
    InProgress,
    /// A seat is unusable, or nobody scored a dimension.
    Aborted,
    /// The contract or the folder cannot be used.
    Invalid,
}

#[derive(Debug)]
pub struct Round {
    pub inputs: Inputs,
    pub strict: bool,
    pub state: State,
    pub seats: Vec<Seat>,
    pub matrix: Matrix,
    /// Each condition's count over the scores read so far. It decides nothing; see [`Round::outcome`].
    pub tallies: Vec<Tally>,
    /// What the scores allow. It is never the round's decision.
    pub possible: Possible,
    pub tags: Vec<Tag>,
    /// Findings about the stated synthesis.
    pub synthesis: Vec<Finding>,
    /// The attempts that have changed or gone since they were logged.
    pub edited: Vec<AttemptId>,
    pub paper_changed: bool,
    /// A person's signature, if it has not lapsed.
    pub signed: Option<Signature>,
    /// Findings about the round that belong to no attempt.
    general: Vec<Finding>,
    outcome: Option<Outcome>,
    has_unassessed: bool,
}

/// A finding, and the attempt that it is about.
#[derive(Debug, Clone, Copy)]
pub struct Listed<'a> {
    pub finding: &'a Finding,
    pub attempt: Option<&'a Attempt>,
}

impl Listed<'_> {
    /// Why it does not bear on the round, to follow its name or place.
    pub fn remark(&self) -> &'static str {
        match (self.is_past(), self.is_waived()) {
            (true, _) => " (superseded)",
            (false, true) => " (waived)",
            (false, false) => "",
        }
    }

    /// Whether a person has set it aside.
    pub fn is_waived(&self) -> bool {
        let is_current = self.attempt.is_some_and(|attempt| attempt.is_waived && attempt.standing == Standing::Current);
        is_current && self.finding.level() == Level::Violation
    }
    /// Whether it is about an attempt that no longer counts.
    pub fn is_past(&self) -> bool {
        self.attempt.is_some_and(|attempt| attempt.standing != Standing::Current)
    }
}

impl Round {
    pub fn judge(inputs: Inputs, strict: bool) -> Self {
        let mut round = Self {
            strict,
            state: State::Invalid,
            seats: Vec::new(),
            matrix: Matrix::default(),
            tallies: Vec::new(),
            possible: Possible::default(),
            tags: inputs.unrecognised.iter().cloned().map(Tag::Expression).collect(),
            synthesis: Vec::new(),
            edited: Vec::new(),
            paper_changed: false,
            signed: None,
            general: Vec::new(),
            outcome: None,
            has_unassessed: false,
            inputs,
        };
        if let Some(contract) = round.inputs.contract.clone() {
            round.lint_seats(&contract);
            round.conclude(&contract);
            round.signed = round.standing_signature();
        }
        round
    }

    fn lint_seats(&mut self, contract: &Contract) {
        let inputs = &self.inputs;
        self.seats = contract.seats.iter().map(|role| Seat::lint(*role, contract, inputs, self.strict)).collect();
        self.general.extend(seat::unseated(contract, inputs));
        self.general.extend(inputs.log_state.changed_contract(contract));
        for (id, finding) in inputs.log_state.edits(&inputs.attempts) {
            self.edited.push(id);
            self.general.push(finding);
        }
        let changed_paper = inputs.log_state.changed_paper(inputs.paper.as_deref());
        self.paper_changed = changed_paper.is_some();
        self.general.extend(changed_paper);
        if inputs.paper.is_none() && !inputs.attempts.is_empty() {
            let hint = inputs.manuscripts.first().map(|name| format!("; if {name} is the paper, name it with --paper"));
            let message =
                format!("there is no paper, so the plans were not checked for leaks{}", hint.unwrap_or_default());
            self.general.push(Finding::new(&LEAK_UNCHECKED, Place::named("paper.md"), message));
        }
        self.matrix = Matrix::of(contract, &self.seats);
    }

    fn conclude(&mut self, contract: &Contract) {
        let outcome = Outcome::of(contract, &self.matrix);
        self.tallies = Tally::all(contract, &self.matrix);
        if contract.can_decide() && self.inputs.log_state.changed_contract(contract).is_none() {
            let is_contested =
                |seat: &Seat| self.inputs.contested.iter().any(|id| id.role == seat.role && id.phase == Phase::Card);
            self.possible = Possible::of(contract, &self.seats, is_contested);
        }
        if self.inputs.findings.iter().chain(&self.general).any(|finding| finding.level().fails(self.strict)) {
            return;
        }
        self.tags.extend(self.seats.iter().filter_map(|seat| seat.tag(contract)));
        if self.seats.iter().any(|seat| seat.state == SeatState::Unusable) {
            self.tags.push(Tag::PanelShrunk { usable: self.usable(), panel_size: self.seats.len() });
        }
        self.find_unassessed(contract);
        self.state = self.state_of(|seat| seat.state);
        if self.state != State::Decided {
            return;
        }
        if let Some(document) = &self.inputs.synthesis {
            let criticals: Vec<String> = self.criticals().iter().map(|issue| issue.id.clone()).collect();
            let facts = synthesis::Facts { contract, matrix: &self.matrix, outcome: &outcome, criticals: &criticals };
            let (findings, tags) = synthesis::compare(document, &facts);
            self.synthesis = findings;
            self.tags.extend(tags);
        } else if outcome.decision == Decision::Accept && !self.criticals().is_empty() {
            self.tags.push(Tag::CriticalVsAccept(self.criticals().len()));
        }
        self.outcome = Some(outcome);
    }

    /// A dimension is lost as soon as all who may score it have finished without doing so.
    fn find_unassessed(&mut self, contract: &Contract) {
        for dimension in &contract.dimensions {
            let scorers = || self.seats.iter().filter(|seat| dimension.is_open_to(seat.role));
            let entries = || scorers().filter_map(|seat| Some((seat.card()?, seat.card()?.entry(dimension.id)?)));
            if scorers().all(|seat| seat.state == SeatState::Usable)
                && entries().all(|(_, entry)| entry.value.score().is_none())
            {
                let place = entries().next().map(|(card, entry)| Place::new(&card.document.source, entry.span));
                let place = place.unwrap_or_else(|| Place::new(&contract.source, Default::default()));
                self.general.push(Finding::new(
                    &UNASSESSED_DIMENSION,
                    place,
                    format!("no seat has scored {}", dimension.id),
                ));
                self.tags.push(Tag::Unassessed(dimension.id));
                self.has_unassessed = true;
            }
        }
    }

    fn state_of(&self, state: impl Fn(&Seat) -> SeatState) -> State {
        if self.has_unassessed || self.seats.iter().any(|seat| state(seat) == SeatState::Unusable) {
            State::Aborted
        } else if self.seats.iter().all(|seat| state(seat) == SeatState::Usable) {
            State::Decided
        } else {
            State::InProgress
        }
    }

    /// The devil's advocate's critical issues, which a generation 2 synthesis must adjudicate.
    pub fn criticals(&self) -> Vec<&Issue> {
        let issues = self.seat(Role::Da).and_then(Seat::card).into_iter().flat_map(|card| &card.issues);
        issues.filter(|issue| issue.severity == Some(Severity::Critical)).collect()
    }

    pub fn contract(&self) -> Option<&Arc<Contract>> {
        self.inputs.contract.as_ref()
    }

    /// The decision and its cause. Only a decided round has one.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// Which conditions fired, if every score was read, whether or not the round is decided.
    pub fn fired(&self) -> Option<&Outcome> {
        self.possible.outcome.as_ref()
    }

    /// The finding that makes an invalid round so.
    pub fn invalid_because(&self) -> Option<&Finding> {
        let faults =
            self.inputs.findings.iter().chain(&self.general).filter(|finding| finding.level().fails(self.strict));
        faults.min_by_key(|finding| finding.level()).filter(|_| self.state == State::Invalid)
    }

    /// Whether seats have cards, and not one has a plan.
    pub fn lacks_all_plans(&self) -> bool {
        self.attempts().next().is_some() && self.attempts().all(|attempt| attempt.plan().is_none())
    }

    pub fn seat(&self, role: Role) -> Option<&Seat> {
        self.seats.iter().find(|seat| seat.role == role)
    }

    pub fn attempts(&self) -> impl Iterator<Item = &Attempt> {
        self.seats.iter().flat_map(|seat| &seat.attempts)
    }

    pub fn attempt(&self, id: AttemptId) -> Option<&Attempt> {
        self.seat(id.role)?.attempts.iter().find(|attempt| attempt.id == id)
    }

    pub fn usable(&self) -> usize {
        self.seats.iter().filter(|seat| seat.state == SeatState::Usable).count()
    }

    /// Whether the panel shrinks under the given strictness, whichever this round was judged by.
    pub fn shrinks(&self, strict: bool) -> bool {
        self.state != State::Invalid && self.seats.iter().any(|seat| seat.state_under(strict) == SeatState::Unusable)
    }

    pub fn synthesis_is_wrong(&self) -> bool {
        self.synthesis.iter().any(|finding| finding.level().fails(self.strict))
    }

    /// Every finding: the folder's, then each seat's, then the synthesis's.
    pub fn findings(&self) -> impl Iterator<Item = Listed<'_>> {
        fn general(finding: &Finding) -> Listed<'_> {
            Listed { finding, attempt: None }
        }
        let of_attempts =
            self.attempts().flat_map(|a| a.findings.iter().map(move |finding| Listed { finding, attempt: Some(a) }));
        self.inputs
            .findings
            .iter()
            .chain(&self.general)
            .map(general)
            .chain(of_attempts)
            .chain(self.synthesis.iter().map(general))
    }

    /// Every finding, worst first, with those of past attempts after those that still count.
    pub fn ranked_findings(&self) -> Vec<Listed<'_>> {
        let mut findings: Vec<Listed<'_>> = self.findings().collect();
        findings
            .sort_by_key(|listed| (listed.finding.level() == Level::Note, listed.is_past(), listed.finding.level()));
        findings
    }

    /// The format findings for which a strict gate would reject this round, although it is decided.
    pub fn gate_findings(&self) -> Vec<Listed<'_>> {
        let is_lost = |attempt: &Attempt| {
            self.seat(attempt.id.role).is_some_and(|seat| seat.state_under(true) != SeatState::Usable)
        };
        let counts = |listed: &Listed<'_>| {
            listed.attempt.is_none_or(|attempt| attempt.standing != Standing::Uncounted && is_lost(attempt))
        };
        let applies = self.state == State::Decided && !self.strict;
        self.findings().filter(|listed| applies && listed.finding.level() == Level::Format && counts(listed)).collect()
    }
}
