//! Figures over many rounds.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Tone, Verdict};
use crate::contract::{Decision, Keyword, Role};
use crate::round::{Round, Seat, SeatState, State};
use crate::text::Level;

/// The design's line: above this share of shrunk panels, the protocol needs another look.
pub const SHRUNK_LINE: f64 = 0.05;
/// How many of each seat's most broken rules are charted.
const TOP_RULES: usize = 3;

/// The little that a list or a count needs of a round, so that thousands can be kept.
#[derive(Debug, Clone)]
pub struct RoundSummary {
    pub verdict: Verdict,
    pub state: State,
    decision: Option<Decision>,
    pub by_default: bool,
    shrinks: [bool; 2],
    seats: Vec<SeatSummary>,
}

#[derive(Debug, Clone)]
struct SeatSummary {
    role: Role,
    planned: bool,
    retried: bool,
    scored: bool,
    dissented: bool,
    /// Each rule once for each attempt that broke it.
    broken: Vec<&'static str>,
}

impl RoundSummary {
    pub fn of(round: &Round) -> Self {
        let seats = if round.state == State::Invalid { &[] } else { round.seats.as_slice() };
        Self {
            verdict: Verdict::of(round),
            state: round.state,
            decision: round.outcome().map(|outcome| outcome.decision),
            by_default: round.outcome().is_some_and(|outcome| outcome.deciding.is_none()),
            shrinks: [false, true].map(|strict| round.shrinks(strict)),
            seats: seats.iter().map(SeatSummary::of).collect(),
        }
    }
}

impl SeatSummary {
    fn of(seat: &Seat) -> Self {
        let broken = seat.counted().flat_map(|attempt| {
            let faults = attempt.findings.iter().filter(|finding| finding.level() != Level::Note);
            faults.map(|finding| finding.rule.name).collect::<std::collections::BTreeSet<_>>()
        });
        Self {
            role: seat.role,
            planned: seat.counted().any(|attempt| attempt.plan().is_some()),
            retried: seat.state == SeatState::RetryPhase1 || seat.counted().any(|attempt| attempt.id.is_retry()),
            scored: seat.card().is_some(),
            dissented: seat
                .counted()
                .filter_map(|attempt| attempt.card())
                .any(|card| card.multi_dissent || !card.dissents.is_empty()),
            broken: broken.collect(),
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub struct Rate {
    pub count: usize,
    pub of: usize,
    pub rate: f64,
}

impl Rate {
    fn new(count: usize, of: usize) -> Self {
        Self { count, of, rate: if of == 0 { 0.0 } else { count as f64 / of as f64 } }
    }

    fn add(&mut self, counts: bool) {
        *self = Self::new(self.count + usize::from(counts), self.of + 1);
    }
}

#[derive(Debug, Default, Serialize)]
pub struct Stats {
    pub rounds: usize,
    pub decided: usize,
    pub aborted: usize,
    pub in_progress: usize,
    pub invalid: usize,
    pub decisions: BTreeMap<Decision, usize>,
    pub accepted_by_default: usize,
    /// Over the rounds that are not invalid.
    pub panel_shrunk: Rate,
    pub panel_shrunk_strict: Rate,
    /// Over the seats that have a plan.
    pub retries: Rate,
    /// Over the seats that have a card.
    pub dissents: Rate,
    /// For each seat and rule, how many attempts broke it.
    pub rules: BTreeMap<Role, BTreeMap<&'static str, usize>>,
}

#[derive(Debug)]
pub struct Chart {
    pub title: &'static str,
    pub bars: Vec<Bar>,
}

#[derive(Debug)]
pub struct Bar {
    pub label: String,
    pub share: Rate,
    pub tone: Tone,
    pub remark: &'static str,
}

impl Bar {
    /// The bar in at most `width` columns, to an eighth of one. Anything above nought shows.
    pub fn drawn(&self, width: usize) -> String {
        let eighths =
            ((self.share.rate.min(1.0) * (8 * width) as f64) as usize).max(self.share.count.min(width).min(1));
        "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
    }

    pub fn figure(&self) -> String {
        format!("{:>5.1}% {}/{}", 100.0 * self.share.rate, self.share.count, self.share.of)
    }
}

impl Stats {
    pub fn add(&mut self, summary: &RoundSummary) {
        self.rounds += 1;
        *match summary.state {
            State::Decided => &mut self.decided,
            State::Aborted => &mut self.aborted,
            State::InProgress => &mut self.in_progress,
            State::Invalid => &mut self.invalid,
        } += 1;
        if let Some(decision) = summary.decision {
            *self.decisions.entry(decision).or_default() += 1;
        }
        self.accepted_by_default += usize::from(summary.by_default);
        if summary.state != State::Invalid {
            self.panel_shrunk.add(summary.shrinks[0]);
            self.panel_shrunk_strict.add(summary.shrinks[1]);
        }
        for seat in &summary.seats {
            if seat.planned {
                self.retries.add(seat.retried);
            }
            if seat.scored {
                self.dissents.add(seat.dissented);
            }
            for rule in &seat.broken {
                *self.rules.entry(seat.role).or_default().entry(rule).or_default() += 1;
            }
        }
    }

    pub fn charts(&self) -> Vec<Chart> {
        let bar = |label: &str, share, tone| Bar { label: label.to_owned(), share, tone, remark: "" };
        let of_rounds = |count| Rate::new(count, self.rounds);
        let states = vec![
            bar("decided", of_rounds(self.decided), Tone::Good),
            bar("in progress", of_rounds(self.in_progress), Tone::Pending),
            bar("aborted", of_rounds(self.aborted), Tone::Bad),
            bar("invalid", of_rounds(self.invalid), Tone::Bad),
        ];
        let mut decisions = Vec::new();
        for (decision, count) in &self.decisions {
            decisions.push(bar(decision.word(), Rate::new(*count, self.decided), Tone::of_decision(*decision)));
            if *decision == Decision::Accept && self.accepted_by_default > 0 {
                decisions.push(bar(
                    " of which by default",
                    Rate::new(self.accepted_by_default, self.decided),
                    Tone::Caution,
                ));
            }
        }
        let against_line = |label, share: Rate| match share.rate > SHRUNK_LINE {
            true => Bar { remark: "over", ..bar(label, share, Tone::Bad) },
            false => Bar { remark: "within", ..bar(label, share, Tone::Good) },
        };
        let shrunk =
            vec![against_line("by default", self.panel_shrunk), against_line("under strict", self.panel_shrunk_strict)];
        let seats =
            vec![bar("retried a plan", self.retries, Tone::Pending), bar("dissented", self.dissents, Tone::Pending)];
        let mut rules = Vec::new();
        for (role, counts) in &self.rules {
            let mut counts: Vec<_> = counts.iter().collect();
            counts.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
            let top = counts.into_iter().take(TOP_RULES);
            rules.extend(
                top.map(|(rule, count)| bar(&format!("{} {rule}", role.short()), of_rounds(*count), Tone::Caution)),
            );
        }
        let charts = [
            ("States", states),
            ("Decisions", decisions),
            ("[PANEL-SHRUNK] against the 5% line", shrunk),
            ("Seats", seats),
            ("Rules broken most by each seat, per round", rules),
        ];
        charts.into_iter().filter(|(_, bars)| !bars.is_empty()).map(|(title, bars)| Chart { title, bars }).collect()
    }
}
