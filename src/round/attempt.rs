//! One answer of one seat.

use std::fmt;

use crate::contract::Role;
use crate::review::plan::leak::PAPER_LEAK;
use crate::review::{Card, Ending, Plan};
use crate::text::{Document, Finding};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Phase {
    Plan = 1,
    Card = 2,
}

impl Phase {
    pub const BOTH: [Self; 2] = [Self::Plan, Self::Card];

    pub fn other(self) -> Self {
        if self == Self::Plan { Self::Card } else { Self::Plan }
    }
    pub fn number(self) -> u8 {
        self as u8
    }

    pub fn noun(self) -> &'static str {
        if self == Self::Plan { "plan" } else { "card" }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttemptId {
    pub role: Role,
    pub phase: Phase,
    pub number: u16,
}

impl AttemptId {
    /// Reads `ROLE.phaseP.aN.md`. With no `.aN` it is the first attempt.
    pub fn from_file_name(name: &str) -> Option<Self> {
        let (role, rest) = name.strip_suffix(".md")?.split_once(".phase")?;
        let (phase, number) = rest.split_once(".a").unwrap_or((rest, "1"));
        let phase = Phase::BOTH.into_iter().find(|known| known.number().to_string() == phase)?;
        let number = number.parse().ok().filter(|_| !number.starts_with(['0', '+']))?;
        Some(Self { role: role.parse().ok()?, phase, number })
    }

    /// 0 for the first cycle, 1 for the cycle after a multi-dissent, and more for attempts beyond.
    pub fn cycle(self) -> u16 {
        let index = self.number.saturating_sub(1);
        if self.phase == Phase::Plan { index / 2 } else { index }
    }

    /// The plan of this attempt's cycle, and its retry.
    pub fn plans_of_cycle(self) -> [Self; 2] {
        [1, 2].map(|nth| Self {
            phase: Phase::Plan,
            number: self.cycle().saturating_mul(2).saturating_add(nth),
            ..self
        })
    }

    /// Whether this is the one retry of its cycle's plan.
    pub fn is_retry(self) -> bool {
        self.phase == Phase::Plan && self.number.is_multiple_of(2)
    }
}

/// The canonical file name.
impl fmt::Display for AttemptId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}.phase{}.a{}.md", self.role, self.phase.number(), self.number))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// The seat's state rests on it.
    Current,
    /// It counted, and a later attempt has taken its place.
    Superseded,
    /// The protocol has no place for it.
    Uncounted,
}

#[derive(Debug)]
pub enum Answer {
    Plan(Plan),
    Card(Card),
}

#[derive(Debug)]
pub struct Attempt {
    pub id: AttemptId,
    pub answer: Answer,
    pub findings: Vec<Finding>,
    pub standing: Standing,
    /// For a card, the plan that it was held to.
    pub held_to: Option<AttemptId>,
    /// Its seat's violations have been waived.
    pub is_waived: bool,
}

impl Attempt {
    pub fn document(&self) -> &Document {
        match &self.answer {
            Answer::Plan(plan) => &plan.document,
            Answer::Card(card) => &card.document,
        }
    }

    pub fn plan(&self) -> Option<&Plan> {
        if let Answer::Plan(plan) = &self.answer { Some(plan) } else { None }
    }

    pub fn card(&self) -> Option<&Card> {
        if let Answer::Card(card) = &self.answer { Some(card) } else { None }
    }

    pub fn ending(&self) -> Ending {
        match &self.answer {
            Answer::Plan(plan) => plan.ending,
            Answer::Card(card) => card.ending,
        }
    }

    pub fn leaks(&self) -> bool {
        self.findings.iter().any(|finding| finding.rule == &PAPER_LEAK)
    }

    /// The findings that fail it.
    pub fn faults(&self, strict: bool) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(move |finding| finding.level().fails(strict))
    }

    /// The first of its worst faults.
    pub fn first_fault(&self, strict: bool) -> Option<&Finding> {
        self.faults(strict).min_by_key(|finding| finding.level())
    }

    pub fn passes(&self, strict: bool) -> bool {
        self.faults(strict).next().is_none()
    }

    /// Where it stands in time: each cycle's plans, then its card.
    pub fn order(&self) -> (u16, Phase, u16) {
        (self.id.cycle(), self.id.phase, self.id.number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_canonical_names_are_attempts() {
        let name = |text| AttemptId::from_file_name(text).map(|id| id.to_string());
        assert_eq!(name("r6.phase2.md").as_deref(), Some("r6.phase2.a1.md"));
        assert_eq!(name("da.phase1.a3.md").as_deref(), Some("da.phase1.a3.md"));
        for other in ["da.phase1.a0.md", "da.phase3.md", "da.phase1.a1.md~", ".da.phase1.a1.md", "da.phase1.a1.gate.md"]
        {
            assert_eq!(name(other), None, "{other}");
        }
    }
}
