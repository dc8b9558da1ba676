//! What the letter says before its points: the decision, why, and how it was reached.

use std::collections::BTreeSet;

use super::wording::reviewer;
use crate::contract::Decision;
use crate::round::{Caveat, Round};
use crate::session::Snapshot;
use crate::summary::ground::Ground;
use crate::text::fold::one_line;
use crate::text::markdown::inline;
use crate::text::words::{all_of, counted};

pub fn paragraphs(snapshot: &Snapshot) -> Vec<String> {
    let round = &snapshot.round;
    let mut paragraphs = Vec::from_iter(
        round.inputs.metadata.title.iter().map(|title| format!("Manuscript: {}", inline(&one_line(title)))),
    );
    if round.signed.is_none() {
        paragraphs.push("*This is a draft. No editor has signed it.*".to_owned());
    }
    paragraphs.extend(decision(round));
    let panel = counted(round.seats.len(), "reviewer");
    let mut process =
        vec![format!("The panel had {panel}, each of whom was to fix their criteria before seeing the manuscript.")];
    process.extend(authorship(snapshot));
    process.extend(round.caveats().into_iter().filter_map(|caveat| disclosure(caveat, round)));
    paragraphs.push(process.join(" "));
    paragraphs
}

fn decision(round: &Round) -> Vec<String> {
    let Some((contract, outcome)) = round.contract().zip(round.outcome()) else {
        return vec!["**There is no decision yet.** The points below are those raised so far.".to_owned()];
    };
    let ground = match Ground::of(contract, &round.matrix, outcome) {
        Some(ground) => format!("The panel found {}.", inline(&ground.plain())),
        None => "The panel's scores met none of the conditions that were set for a decision, so acceptance follows by default.".to_owned(),
    };
    let signed = round.signed.as_ref();
    let decision = signed.map_or(outcome.decision, |signed| signed.decision);
    let mut paragraphs = vec![format!("**Decision: {}.**", in_words(decision))];
    paragraphs.push(match signed.filter(|signed| signed.is_override()) {
        Some(_) => format!(
            "This is the editor's decision, which overrides the panel's: {}. {ground}",
            in_words(outcome.decision)
        ),
        None => ground,
    });
    let reason = signed.and_then(|signed| signed.reason.as_deref());
    paragraphs.extend(reason.map(|reason| format!("The editor's reason: {}", inline(&one_line(reason)))));
    paragraphs
}

fn in_words(decision: Decision) -> &'static str {
    match decision {
        Decision::Accept => "accept",
        Decision::MinorRevision => "minor revision",
        Decision::MajorRevision => "major revision",
        Decision::RejectOrMajorRevision => "reject or major revision, at the editor's choice",
        Decision::Reject => "reject",
    }
}

/// Only what the log shows is said.
fn authorship(snapshot: &Snapshot) -> Option<String> {
    let cards: Vec<String> =
        snapshot.round.seats.iter().filter_map(|seat| Some(seat.standing_card()?.id.to_string())).collect();
    let authors: Vec<_> =
        snapshot.log.as_ref()?.authors().filter(|(name, _)| cards.iter().any(|card| card == name)).collect();
    let models: BTreeSet<String> =
        authors.iter().filter_map(|(_, author)| author.model.as_deref().map(inline)).collect();
    let which = if authors.len() < cards.len() { "Some of the reviews" } else { "The reviews" };
    let named =
        if models.is_empty() { "through an automated agent".to_owned() } else { format!("by {}", all_of(models)) };
    (!authors.is_empty()).then(|| format!("{which} are model-written, {named}."))
}

/// What an author should know of a caveat.
fn disclosure(caveat: Caveat, round: &Round) -> Option<String> {
    let sentence = match caveat {
        Caveat::Waived => {
            let waived = round.seats.iter().filter(|seat| seat.waiver.is_some()).map(|seat| reviewer(seat.role));
            return Some(format!(
                "The review by {} broke the panel's rules, and the editor waived this so that it counts.",
                all_of(waived)
            ));
        }
        Caveat::CarriedOver if round.acts().origin.as_ref()?.revised => {
            "Criteria were carried over from the review of the earlier version."
        }
        Caveat::CarriedOver => {
            "Some reviews were carried over from an earlier round on the same text, which was not completed."
        }
        Caveat::EditedAfterSubmission => "A review was edited after it was submitted.",
        Caveat::CutOff => "A review was cut off before its end.",
        Caveat::PlanLeaked => "A reviewer may have seen the manuscript before fixing their criteria.",
        Caveat::PaperChanged => "The manuscript changed while it was under review.",
        Caveat::CriticalIssues => "Although the scores give acceptance, a reviewer raised a critical point.",
        Caveat::AssumedContract => "The panel's terms were not kept, so the standard ones were assumed.",
        Caveat::AcceptByDefault
        | Caveat::Overridden
        | Caveat::SynthesisWrong
        | Caveat::PanelSize
        | Caveat::FailsStrict => return None,
    };
    Some(sentence.to_owned())
}
