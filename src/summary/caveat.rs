//! A round's caveats in words.

use super::Tone;
use crate::contract::Keyword;
use crate::round::{Caveat, Round, Tag};
use crate::text::fold::one_line;
use crate::text::printable;
use crate::text::words::{counted, listed};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CaveatText {
    /// Two or three words, for a list.
    pub brief: &'static str,
    pub full: String,
    /// The round's first findings are what causes it.
    pub has_findings: bool,
    pub tone: Tone,
}

/// An accept by default is left out, because the verdict itself says so.
pub fn all(round: &Round) -> Vec<CaveatText> {
    round.caveats().into_iter().filter_map(|caveat| CaveatText::of(caveat, round)).collect()
}

impl CaveatText {
    fn of(caveat: Caveat, round: &Round) -> Option<Self> {
        let (brief, full) = match caveat {
            Caveat::AcceptByDefault => return None,
            Caveat::SynthesisWrong => {
                let fault = round.synthesis.iter().min_by_key(|finding| finding.level())?;
                ("wrong synthesis", format!("the stated synthesis is wrong: {}", fault.message))
            }
            Caveat::AssumedContract => {
                let stock = round.inputs.assumed?.word();
                ("assumed contract", format!("no contract was found, so the stock `{stock}` contract is assumed"))
            }
            Caveat::PanelSize => {
                let contract = round.contract()?;
                let (seats, usual) = (counted(contract.seats.len(), "seat"), contract.usual_panel_size?);
                ("odd panel size", format!("the panel has {seats}, and {} is meant for {usual}", contract.mode))
            }
            Caveat::EditedAfterSubmission => {
                ("edited after submission", format!("edited after submission: {}", listed(&round.edited)))
            }
            Caveat::CutOff => {
                let answers =
                    round.cut_off().map(|attempt| format!("{}'s {}", attempt.id.role, attempt.id.phase.noun()));
                ("cut off", format!("cut off before its end: {}", listed(answers)))
            }
            Caveat::PlanLeaked => {
                let seats = listed(round.leaking_plans().map(|plan| plan.id.role));
                ("plan leaked", format!("a plan repeated the paper, so this seat may not have been blind: {seats}"))
            }
            Caveat::PaperChanged => ("paper changed", "the paper has changed since a card was written".to_owned()),
            Caveat::CriticalIssues => ("critical issues", critical_issues(round)),
            Caveat::FailsStrict => ("fails strict", fails_strict(round)),
            Caveat::Waived => {
                let waivers =
                    round.seats.iter().filter_map(|seat| Some((seat.why_lost(), &seat.waiver.as_ref()?.reason)));
                (
                    "waived",
                    format!(
                        "waived: {}",
                        listed(waivers.map(|(why, reason)| format!("{why}, \"{}\"", one_line(reason))))
                    ),
                )
            }
            Caveat::CarriedOver => ("carried over", round.acts().origin.as_ref()?.to_string()),
            Caveat::Overridden => {
                let signed = round.signed.as_ref()?;
                let reason = one_line(signed.reason.as_deref().unwrap_or_default());
                ("overridden", format!("overridden: signed as {}, \"{reason}\"", signed.decision))
            }
        };
        let tone = match caveat {
            Caveat::SynthesisWrong => Tone::Bad,
            Caveat::FailsStrict => Tone::Pending,
            _ => Tone::Caution,
        };
        Some(Self { brief, full: printable(&full), has_findings: tone != Tone::Caution, tone })
    }
}

fn critical_issues(round: &Round) -> String {
    let seats = listed(round.with_critical_issues().map(|card| card.id.role));
    let tag = round.tags.iter().find(|tag| matches!(tag, Tag::CriticalVsAccept(_)));
    format!("accepted over Critical issues raised by {seats}{}", tag.map(|tag| format!(" {tag}")).unwrap_or_default())
}

fn fails_strict(round: &Round) -> String {
    let gate = round.gate_findings();
    let mut places: Vec<String> = gate
        .iter()
        .map(|at| at.attempt.map_or_else(|| at.finding.place.file().to_owned(), |attempt| attempt.id.role.to_string()))
        .collect();
    places.dedup();
    let is_ars = round.contract().is_some_and(|contract| contract.protocol().has_gate);
    let who = if is_ars { "ARS's gate" } else { "--strict" };
    format!("{who} would reject this round: {} in {}", counted(gate.len(), "format finding"), listed(places))
}
