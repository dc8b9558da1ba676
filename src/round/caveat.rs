//! What needs care about a round. Every view shows these beside the decision.

use serde::Serialize;

use super::{Attempt, Round, Standing, Tag};
use crate::contract::Decision;
use crate::review::{Card, Ending};

/// Something without which a decision must not be shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Caveat {
    /// No condition fired, so the paper is accepted by default.
    AcceptByDefault,
    /// A stated synthesis fails the comparison with the computed decision.
    SynthesisWrong,
    /// The round has no contract, and a stock one stands in.
    AssumedContract,
    /// The panel does not have the size that its mode is meant for.
    PanelSize,
    /// An attempt has changed or gone since it was logged.
    EditedAfterSubmission,
    /// An answer that counts stops before its end.
    CutOff,
    /// A seat's plan repeated the paper, even if its retry did not.
    PlanLeaked,
    /// The paper is not the one that the cards were written about.
    PaperChanged,
    /// The paper is accepted although a seat raised a Critical issue.
    CriticalIssues,
    /// The round is decided, but would not be if format findings failed attempts.
    FailsStrict,
    /// A person set aside the violations of a seat, without which the round is aborted.
    Waived,
    /// Plans or cards were copied from an earlier round.
    CarriedOver,
    /// A person signed another decision than the computed one.
    Overridden,
}

impl Round {
    /// Those that change most about the result come first.
    pub fn caveats(&self) -> Vec<Caveat> {
        let is_accepted = self.outcome().is_some_and(|outcome| outcome.decision == Decision::Accept);
        let has_critical_tag = self.tags.iter().any(|tag| matches!(tag, Tag::CriticalVsAccept(_)));
        let has_odd_size = self
            .contract()
            .is_some_and(|contract| contract.usual_panel_size.is_some_and(|usual| usual != contract.seats.len()));
        let all = [
            (Caveat::AcceptByDefault, self.outcome().is_some_and(|outcome| outcome.deciding.is_none())),
            (Caveat::Overridden, self.signed.as_ref().is_some_and(super::Signature::is_override)),
            (Caveat::Waived, self.seats.iter().any(|seat| seat.waiver.is_some())),
            (Caveat::SynthesisWrong, self.synthesis_is_wrong()),
            (Caveat::CarriedOver, self.acts().origin.is_some()),
            (Caveat::AssumedContract, self.inputs.assumed.is_some()),
            (Caveat::PanelSize, has_odd_size),
            (Caveat::EditedAfterSubmission, !self.edited.is_empty()),
            (Caveat::PaperChanged, self.paper_changed),
            (Caveat::PlanLeaked, self.leaking_plans().next().is_some()),
            (Caveat::CutOff, self.cut_off().next().is_some()),
            (Caveat::CriticalIssues, has_critical_tag || (is_accepted && self.with_critical_issues().next().is_some())),
            (Caveat::FailsStrict, !self.gate_findings().is_empty()),
        ];
        all.into_iter().filter(|(_, applies)| *applies).map(|(caveat, _)| caveat).collect()
    }

    pub fn leaking_plans(&self) -> impl Iterator<Item = &Attempt> {
        self.attempts().filter(|attempt| attempt.leaks())
    }

    pub fn cut_off(&self) -> impl Iterator<Item = &Attempt> {
        self.attempts().filter(|attempt| attempt.standing == Standing::Current && attempt.ending() != Ending::Whole)
    }

    /// The cards that raise a Critical issue.
    pub fn with_critical_issues(&self) -> impl Iterator<Item = &Attempt> {
        let cards = self.seats.iter().filter_map(|seat| seat.standing_card());
        cards.filter(|attempt| attempt.card().is_some_and(Card::has_critical_issue))
    }
}
