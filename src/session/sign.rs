//! Closing a decided round: a person's signature, and the synthesis that goes with it.

use std::collections::BTreeMap;

use super::audit::Event;
use super::layout::{Listing, synthesis_number};
use super::{Error, Session, Snapshot, write};
use crate::contract::{Contract, Decision};
use crate::read::{self, Limit};
use crate::review::synthesis::{self, Adjudication};
use crate::round::issues::{Issues, adjudication};
use crate::round::{Outcome, Round, Signature, Tag, sha256};
use crate::text::words::listed;

#[derive(Debug, Clone, Default)]
pub struct Signing {
    /// With `None`, the computed decision.
    pub decision: Option<Decision>,
    pub reason: Option<String>,
    pub fields: BTreeMap<String, String>,
}

impl Signing {
    /// The fields that the round's next override must give, beside its reason.
    pub fn required_fields(round: &Round) -> Vec<&str> {
        let ladder = round.contract().map_or(&[][..], |contract| &contract.ladder);
        let rung = ladder.get(round.acts().overrides).or(ladder.last());
        rung.into_iter().flat_map(|rung| &rung.required).map(String::as_str).filter(|key| *key != "reason").collect()
    }
}

impl Session {
    pub(super) fn sign(&self, snapshot: &Snapshot, signing: &Signing) -> Result<String, Error> {
        let round = &snapshot.round;
        let Some((contract, outcome)) = round.contract().zip(round.outcome()) else {
            return Err(Error::Refused(
                "only a decided round can be signed; `paneldesk check` says what it lacks".to_owned(),
            ));
        };
        if self.options.synthesis.is_some() || self.is_file() {
            return Err(Error::Refused(
                "a signature stores its own synthesis, so name only the round's folder".to_owned(),
            ));
        }
        let given = |text: &String| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        let names = Listing::of(self.folder()).unwrap_or_default().files;
        let number = names.iter().filter_map(|name| synthesis_number(name)).max().map_or(0, |last| last.max(1));
        let mut signature = Signature {
            decision: signing.decision.unwrap_or(outcome.decision),
            computed: outcome.decision,
            reason: signing.reason.as_ref().and_then(given),
            fields: signing.fields.iter().filter_map(|(key, value)| Some((key.clone(), given(value)?))).collect(),
            synthesis: format!("synthesis.a{}.md", number.saturating_add(1)),
            synthesis_sha256: String::new(),
            round_sha256: round.digest(),
        };
        if signature.is_override() {
            check_override(round, &signature)?;
        }
        let (name, text) = (signature.synthesis.clone(), synthesis_text(round, contract, outcome, &signature));
        signature.synthesis_sha256 = sha256(&text);
        write::create(self.folder(), &name, text.as_bytes())?;
        // A synthesis that the log does not know of would claim a signature that there is not.
        self.log_acts(vec![Event::Sign(signature)]).inspect_err(|_| _ = write::remove(self.folder(), &name))
    }

    /// Moves a signature's synthesis under `history/`, unless someone has changed it since.
    pub(super) fn retire_synthesis(&self, signature: &Signature) -> Result<(), Error> {
        let name = &signature.synthesis;
        let bytes = synthesis_number(name).and_then(|_| read::bytes(&self.folder().join(name), Limit::DOCUMENT).ok());
        let Some(bytes) = bytes.filter(|bytes| sha256(bytes) == signature.synthesis_sha256) else { return Ok(()) };
        self.keep(name, &bytes)?;
        write::remove(self.folder(), name)
    }
}

fn check_override(round: &Round, signature: &Signature) -> Result<(), Error> {
    let Signature { decision, computed, .. } = signature;
    if signature.reason.is_none() {
        return Err(Error::Refused(format!(
            "the scores give {computed}, so {decision} is an override and needs a reason"
        )));
    }
    let missing =
        listed(Signing::required_fields(round).into_iter().filter(|key| !signature.fields.contains_key(*key)));
    if !missing.is_empty() {
        let nth = round.acts().overrides + 1;
        return Err(Error::Refused(format!(
            "this is override {nth}, for which the contract's ladder also requires {missing} (--field KEY=VALUE)"
        )));
    }
    Ok(())
}

fn synthesis_text(round: &Round, contract: &Contract, outcome: &Outcome, signature: &Signature) -> String {
    let fired: Vec<_> = outcome.fired_conditions(contract).map(|condition| condition.id).collect();
    let mut blocks = vec![
        "# Synthesis".to_owned(),
        "Computed by paneldesk from the seats' scores, and signed by a person.".to_owned(),
    ];
    let mut closing = Vec::new();
    if contract.protocol().adjudicates {
        let issues = Issues::of(round);
        let (mut adjudications, mut open) = (Vec::new(), 0);
        for critical in round.criticals() {
            let group = issues.group_of(&format!("da:{}", critical.id));
            let how = adjudication(group.and_then(|group| group.marking.as_ref()));
            match group.and_then(|group| group.note()).filter(|_| how == Adjudication::Rejected) {
                Some(note) => closing.push(synthesis::rationale_line(&critical.id, note)),
                None => open += 1,
            }
            adjudications.push((critical.id.clone(), how));
        }
        blocks.push(synthesis::verdicts_line(&round.matrix.worst_scores(contract)));
        closing.insert(0, synthesis::adjudications_line(&adjudications));
        closing.extend(
            (outcome.decision == Decision::Accept && open > 0).then(|| Tag::CriticalVsAccept(open).to_string()),
        );
    }
    blocks.extend([synthesis::fired_line(&fired), synthesis::decision_line(outcome.decision)]);
    blocks.extend(closing);

    let mut remarks = Vec::new();
    if signature.decision != outcome.decision {
        remarks.push(format!("The person signed for {}.", signature.decision));
    }
    remarks.extend(signature.reason.iter().map(|reason| format!("Their reason: {reason}")));
    remarks.extend(signature.fields.iter().map(|(key, value)| format!("Their {key}: {value}")));
    let waivers = round.seats.iter().filter_map(|seat| seat.waiver.as_ref());
    remarks.extend(waivers.map(|waiver| format!("The violations of {} were waived: {}", waiver.role, waiver.reason)));
    remarks.extend(round.acts().origin.iter().map(|origin| format!("This round was {origin}.")));
    blocks.extend(remarks.iter().map(|remark| format!("> {}", synthesis::as_prose(remark))));
    blocks.join("\n\n") + "\n"
}
