//! One seat: its attempts, linted and put through the state machine.

use super::attempt::Answer;
use super::retry::{self, CardVerdict, Loss, RetryState};
use super::{Attempt, AttemptId, Inputs, Phase, SeatState, Standing, Tag, Waiver, attempts_digest};
use crate::contract::{Contract, Dimension, Keyword, Role, Score};
use crate::review::{Card, Context, Plan, ScoreValue};
use crate::text::{Document, Finding, Level, Place, Rule, Span};

pub static RULES: &[&Rule] = &[&CARD_WITHOUT_PLAN, &UNCOUNTED_ATTEMPT];

pub static CARD_WITHOUT_PLAN: Rule = Rule {
    name: "card-without-plan",
    level: Level::Violation,
    why: "The card has no passing plan in its cycle. The seat has seen the paper without having committed to \
          anything, and a plan written now would not be blind.",
    wrong: "eic.phase2.a1.md alone",
    right: "eic.phase1.a1.md, which passes, then eic.phase2.a1.md",
    advice: "If the plan was saved elsewhere, bring it into the folder.",
    ars_tags: &["phase1_lint_failed", "phase2_lint_failed", "PANEL-SHRUNK"],
};

static UNCOUNTED_ATTEMPT: Rule = Rule {
    name: "uncounted-attempt",
    level: Level::Note,
    why: "The protocol has no place for this attempt, so it is shown but not counted. A plan is retried once. \
          A card is never retried, and only a multi-dissent opens a second cycle.",
    wrong: "eic.phase2.a2.md after a card that failed",
    right: "eic.phase1.a3.md and eic.phase2.a2.md after a multi-dissent",
    advice: "To give the seat another chance, start a new round with `new --from`.",
    ars_tags: &[],
};

#[derive(Debug)]
pub struct Seat {
    pub role: Role,
    pub state: SeatState,
    /// In the order in which the protocol has them made.
    pub attempts: Vec<Attempt>,
    /// The attempt that is due.
    pub next: Option<AttemptId>,
    /// The waiver without which it would be unusable.
    pub waiver: Option<Waiver>,
    retry: RetryState,
    strict: bool,
    /// The state under the other strictness.
    other_state: SeatState,
}

/// A seat's documents while they are being linted.
struct Linter<'a> {
    context: Context<'a>,
    inputs: &'a Inputs,
    plans: Vec<Attempt>,
    /// A card is linted once for each plan that it is held to, which strictness can change.
    cards: Vec<Attempt>,
}

impl Seat {
    pub fn lint(role: Role, contract: &Contract, inputs: &Inputs, strict: bool) -> Self {
        let context = Context { contract, role, paper: inputs.paper.as_deref(), metadata: &inputs.metadata };
        let documents = |phase| inputs.attempts.iter().filter(move |(id, _)| id.role == role && id.phase == phase);
        let plans = documents(Phase::Plan).map(|(id, document)| read_plan(*id, document, context, inputs)).collect();
        let mut linter = Linter { context, inputs, plans, cards: Vec::new() };
        let (other, _) = linter.follow(!strict);
        let (retry, reached) = linter.follow(strict);
        let mut cards = Vec::new();
        for (id, document) in documents(Phase::Card) {
            let held = reached.iter().find(|(number, _)| *number == id.number).and_then(|(_, held)| *held);
            let at = linter.card(*id, document, held);
            cards.push(linter.cards.swap_remove(at));
        }
        let mut attempts: Vec<Attempt> = linter.plans.into_iter().chain(cards).collect();
        attempts.sort_by_key(Attempt::order);

        let next = retry.next.map(|(phase, number)| AttemptId { role, phase, number });
        let mut seat =
            Self { role, state: retry.state, attempts, next, waiver: None, retry, strict, other_state: other.state };
        seat.rank_attempts();
        seat.hold_to_log(inputs);
        seat.apply_waiver(contract, inputs);
        seat
    }

    fn rank_attempts(&mut self) {
        let retry = self.retry;
        let has_plan = self.attempts.iter().any(|plan| plan.plan().is_some() && plan.id.cycle() == retry.cycle);
        for attempt in &mut self.attempts {
            let id = attempt.id;
            let top = Place::new(&attempt.document().source, first_line(attempt.document()));
            let is_passed_over = id.phase == Phase::Plan && retry.plan.is_some_and(|held| held != id.number);
            let is_cause_of_restart = retry.state == SeatState::RestartPhase1 && id.phase == Phase::Card;
            attempt.standing = match id.cycle().cmp(&retry.cycle) {
                std::cmp::Ordering::Greater => Standing::Uncounted,
                std::cmp::Ordering::Less if !is_cause_of_restart => Standing::Superseded,
                _ if is_passed_over => Standing::Superseded,
                _ => Standing::Current,
            };
            if attempt.standing == Standing::Uncounted {
                let message =
                    format!("the protocol does not allow this {} here, so it is not counted", id.phase.noun());
                attempt.findings.insert(0, Finding::new(&UNCOUNTED_ATTEMPT, top, message));
            } else if id.phase == Phase::Card && attempt.held_to.is_none() {
                let mut finding = Finding::new(&CARD_WITHOUT_PLAN, top, "this card has no plan to be held to");
                if has_plan {
                    finding.message = "this card's plan failed, so there is nothing to hold it to".to_owned();
                    finding.advise("The plan's own findings say why. The card needs no change for this.");
                }
                attempt.findings.insert(0, finding);
            }
        }
    }

    /// A seat whose triggers have changed since its card was logged is unusable until they are back.
    fn hold_to_log(&mut self, inputs: &Inputs) {
        for (id, finding) in inputs.log_state.broken_commitments(self.role, &self.attempts) {
            if let Some(plan) = self.attempts.iter_mut().find(|attempt| attempt.id == id) {
                plan.findings.insert(0, finding);
                plan.standing = Standing::Current;
            }
            (self.state, self.other_state, self.next) = (SeatState::Unusable, SeatState::Unusable, None);
            self.retry.loss = Some(Loss::Card);
        }
    }

    /// A waiver holds for the text that was waived, and never under strictness.
    fn apply_waiver(&mut self, contract: &Contract, inputs: &Inputs) {
        let Some(waiver) = inputs.log_state.acts.waivers.iter().rfind(|waiver| waiver.role == self.role) else {
            return;
        };
        if !self.strict && self.can_be_waived(contract) && waiver.sha256 == attempts_digest(&self.attempts) {
            (self.state, self.waiver) = (SeatState::Usable, Some(waiver.clone()));
            self.attempts.iter_mut().for_each(|attempt| attempt.is_waived = true);
        }
    }

    /// A score is never substituted, so every one must have been read.
    pub fn can_be_waived(&self, contract: &Contract) -> bool {
        self.state == SeatState::Unusable && self.unread(contract).next().is_none()
    }

    /// The seat's dimensions for which it has no one score.
    pub fn unread<'a>(&'a self, contract: &'a Contract) -> impl Iterator<Item = &'a Dimension> {
        contract.dimensions_of(self.role).filter(|dimension| self.possible_scores(contract, dimension).len() > 1)
    }

    /// Whether it is unusable, or would be but for a waiver.
    pub fn is_lost(&self) -> bool {
        self.state == SeatState::Unusable || self.waiver.is_some()
    }

    /// Why it is lost: `da has no passing plan`, `eic's card fails (silent-deviation)`.
    pub fn why_lost(&self) -> String {
        let rule = self.cause().map_or("unusable", |cause| cause.rule.name);
        match (self.held_plan(), self.counted().any(|attempt| attempt.plan().is_some())) {
            (None, false) => format!("{} has no plan", self.role),
            (None, true) => format!("{} has no passing plan ({rule})", self.role),
            (Some(_), _) => format!("{}'s card fails ({rule})", self.role),
        }
    }

    pub fn state_under(&self, strict: bool) -> SeatState {
        if strict == self.strict { self.state } else { self.other_state }
    }

    pub fn counted(&self) -> impl DoubleEndedIterator<Item = &Attempt> {
        self.attempts.iter().filter(|attempt| attempt.standing != Standing::Uncounted)
    }

    /// The last card that counts.
    pub fn card(&self) -> Option<&Card> {
        self.counted().rev().find_map(Attempt::card)
    }

    /// The card of the cycle that the seat has reached, usable or not. A restart leaves none.
    pub fn standing_card(&self) -> Option<&Attempt> {
        self.attempts.iter().find(|attempt| attempt.id.phase == Phase::Card && attempt.id.cycle() == self.retry.cycle)
    }

    /// The one score that the seat gave `dimension`, none if it abstained, or all that it may yet be.
    pub fn possible_scores(&self, contract: &Contract, dimension: &Dimension) -> &'static [Score] {
        let Some(entry) = self.standing_card().and_then(|attempt| attempt.card()?.entry(dimension.id)) else {
            return contract.scale(dimension);
        };
        match entry.value {
            ScoreValue::Scored(_) if entry.lacks_class => &[Score::Block, Score::Fatal],
            ScoreValue::Scored(score) => std::slice::from_ref(&Score::ALL[score as usize]),
            ScoreValue::NotAssessed if contract.protocol().allows_abstention => &[],
            ScoreValue::NotAssessed => contract.scale(dimension),
        }
    }

    /// The plan that the cycle's card is, or will be, held to.
    pub fn held_plan(&self) -> Option<&Attempt> {
        self.attempts
            .iter()
            .find(|attempt| attempt.id.phase == Phase::Plan && Some(attempt.id.number) == self.retry.plan)
    }

    /// The finding that put the seat where it is, unless it is on track.
    pub fn cause(&self) -> Option<&Finding> {
        let current = self.attempts.iter().filter(|attempt| attempt.standing == Standing::Current);
        let is_blamed = |attempt: &&Attempt| self.retry.loss != Some(Loss::Plans) || attempt.id.phase == Phase::Plan;
        let mut faults = current.filter(is_blamed).filter_map(|attempt| attempt.first_fault(self.strict));
        if self.retry.loss == Some(Loss::Plans) { faults.next_back() } else { faults.next() }
    }

    /// How many calls it needs if none fails.
    pub fn calls_left(&self) -> usize {
        self.next.map_or(0, |next| if next.phase == Phase::Plan { 2 } else { 1 })
    }

    /// Whether a failed plan could still be retried in this cycle.
    pub fn has_retry_left(&self) -> bool {
        self.next.is_some_and(|next| next.phase == Phase::Plan && !next.is_retry())
    }

    /// Whether a multi-dissent would still be answered with a fresh start.
    pub fn has_restart_left(&self) -> bool {
        self.next.is_some() && self.retry.cycle == 0
    }

    pub(super) fn tag(&self, contract: &Contract) -> Option<Tag> {
        let failure = match self.retry.loss.filter(|_| self.waiver.is_none())? {
            Loss::Plans => "phase1_lint_failed=true".to_owned(),
            Loss::MultiDissent => "multi_dissent=true".to_owned(),
            Loss::Card => format!("phase2_lint_failed={}", self.cause().map_or("true", |finding| finding.rule.name)),
        };
        Some(Tag::Violation { role: self.role, contract: contract.id.clone(), failure })
    }
}

impl Linter<'_> {
    /// Runs the state machine. Also returns each card that it reached, with the plan it was held to.
    fn follow(&mut self, strict: bool) -> (RetryState, Vec<(u16, Option<u16>)>) {
        let mut verdicts: Vec<(u16, bool)> =
            self.plans.iter().map(|plan| (plan.id.number, plan.passes(strict))).collect();
        // ARS gives a generation 2 plan that leaks no retry, so the retry counts as failed.
        if strict && !self.context.contract.protocol().retries_leaks {
            let leaks = self.plans.iter().filter(|plan| plan.leaks() && !plan.id.is_retry());
            verdicts.splice(..0, leaks.map(|plan| (plan.id.number + 1, false)));
        }
        let mut reached = Vec::new();
        let plan = |number| verdicts.iter().find(|(of, _)| *of == number).map(|(_, passes)| *passes);
        let retry = retry::follow(plan, |number, held| {
            let id = AttemptId { role: self.context.role, phase: Phase::Card, number };
            let at = self.card(id, self.inputs.attempts.get(&id)?, held);
            reached.push((number, held));
            Some(match &self.cards[at] {
                attempt if attempt.card().is_some_and(|card| card.multi_dissent) => CardVerdict::MultiDissent,
                attempt if attempt.passes(strict) => CardVerdict::Passed,
                _ => CardVerdict::Failed,
            })
        });
        (retry, reached)
    }

    /// The index in `cards` of card `id` as held to plan `held`.
    fn card(&mut self, id: AttemptId, document: &Document, held: Option<u16>) -> usize {
        let plan = self.plans.iter().find(|plan| Some(plan.id.number) == held);
        let held_to = plan.map(|plan| plan.id);
        self.cards.iter().position(|card| card.id == id && card.held_to == held_to).unwrap_or_else(|| {
            let (card, findings) = Card::read(document, self.context, plan.and_then(Attempt::plan));
            self.cards.push(Attempt {
                id,
                answer: Answer::Card(card),
                findings,
                standing: Standing::Current,
                held_to,
                is_waived: false,
            });
            self.cards.len() - 1
        })
    }
}

fn read_plan(id: AttemptId, document: &Document, context: Context<'_>, inputs: &Inputs) -> Attempt {
    let card = inputs.attempts.get(&AttemptId { phase: Phase::Card, number: id.cycle() + 1, ..id });
    let card_follows = card.is_some_and(|card| card.name() == document.name() && card.span.start >= document.span.end);
    let (plan, findings) = Plan::read(document, context, card_follows);
    Attempt { id, answer: Answer::Plan(plan), findings, standing: Standing::Current, held_to: None, is_waived: false }
}

fn first_line(document: &Document) -> Span {
    let text = document.text();
    let line = crate::text::split_lines(text.trim_start()).next().unwrap_or(text);
    Span::within(text, line).shifted(document.span.start)
}

/// Notes the attempts of roles that have no seat on this panel.
pub fn unseated(contract: &Contract, inputs: &Inputs) -> impl Iterator<Item = Finding> {
    inputs.attempts.iter().filter(|(id, _)| !contract.seats.contains(&id.role)).map(|(id, document)| {
        let message = format!("{} has no seat on this panel, so this is not counted", id.role);
        Finding::new(&UNCOUNTED_ATTEMPT, Place::new(&document.source, first_line(document)), message)
    })
}
