//! A person's own acts: waiving, marking, regrouping, signing, and the letter.

use super::forms::Task;
use super::{App, OverlayKind, Wait};
use crate::contract::{Decision, Keyword};
use crate::round::{Judgement, SeatState};
use crate::session::{Act, Signing};
use crate::summary::{Tone, letter};
use crate::text::words::{all_of, brief, counted, listed};
use crate::tui::event::{Effect, Job};
use crate::tui::form::{Choice, Field, Form};
use crate::tui::pages;

impl App {
    pub(super) fn perform(&mut self, act: Act) {
        let Some(view) = &self.view else { return };
        let moves_on = matches!(act, Act::Mark { mark: Some(_), .. });
        let then = view.issues.member_at(view.issues.selected + 1).filter(|_| moves_on);
        self.effects.push(Effect::Job(Job::Act(view.session.clone(), act)));
        self.waiting = Some(Wait::Act { then });
    }

    /// A form closes only once its words are in the log.
    pub(super) fn acted(&mut self, result: Result<String, String>) {
        let then = if let Some(Wait::Act { then }) = self.waiting.take() { then } else { None };
        let done = match result {
            Ok(done) => done,
            Err(reason) => return self.refuse(reason),
        };
        self.form = None;
        if let Some((view, member)) = self.view.as_mut().zip(then) {
            view.select_issue(view.issues.index_of(&member).unwrap_or(view.issues.selected));
        } else if let Some(view) = &mut self.view {
            view.select_issue(view.issues.selected);
        }
        self.say(Tone::Good, brief(&done));
    }

    /// Marks the selected fault. A dispute first asks for its note.
    pub(super) fn mark(&mut self, mark: Option<Judgement>) {
        if mark == Some(Judgement::Dispute) {
            return self.ask_for_note(mark);
        }
        if let Some(member) = self.view.as_ref().and_then(|view| view.issues.member_at(view.issues.selected)) {
            self.perform(Act::Mark { member, mark, note: None });
        }
    }

    /// With no `mark`, the fault keeps the one that it has, and is agreed if it has none.
    pub(super) fn ask_for_note(&mut self, mark: Option<Judgement>) {
        let Some(group) = self.view.as_ref().and_then(|view| view.issues.group()) else { return };
        let mark = mark.or(group.mark()).unwrap_or(Judgement::Agree);
        let title = if mark == Judgement::Dispute { "Dispute this fault" } else { "A note for the authors" };
        let fields = vec![Field::text("note", group.note().unwrap_or_default())];
        let task = Task::Mark { member: group.lead().id.clone(), mark };
        self.form = Some(Form::new(task, title, vec![group.title().to_owned()], fields));
    }

    /// The first press chooses a fault, and the second merges it with the one then selected.
    pub(super) fn merge(&mut self) {
        let Some(issues) = self.view.as_mut().map(|view| &mut view.issues) else { return };
        let Some(selected) = issues.group().map(|group| group.lead().id.clone()) else { return };
        match issues.merging.take() {
            Some(first) => self.perform(Act::Merge(vec![first, selected])),
            None => {
                issues.merging = Some(selected);
                self.say(Tone::Pending, "go to the fault that is the same");
            }
        }
    }

    pub(super) fn ask_to_split(&mut self) {
        let Some(group) = self.view.as_ref().and_then(|view| view.issues.group()) else { return };
        if let [.., last] = &group.members[..]
            && group.members.len() < 3
        {
            return self.perform(Act::Split(last.id.clone()));
        }
        let options =
            group.members.iter().map(|member| Choice { value: member.id.clone(), about: member.issue.title.clone() });
        let fields = vec![Field::choice("issue", options.collect(), group.members.len() - 1)];
        self.form = Some(Form::new(Task::Split, "Which issue is another fault?", Vec::new(), fields));
    }

    pub(super) fn ask_to_waive(&mut self) {
        let Some((round, contract)) = self.view.as_ref().and_then(|view| Some((view.round(), view.contract()?))) else {
            return;
        };
        let lost = || round.seats.iter().filter(|seat| seat.state == SeatState::Unusable);
        let waivable: Vec<_> = lost().filter(|seat| seat.can_be_waived(&contract)).collect();
        let refusal = match lost().next() {
            None => Some("no seat is unusable, so there is nothing to waive".to_owned()),
            Some(_) if round.strict => Some("strict ignores waivers; s turns it off".to_owned()),
            Some(seat) if waivable.is_empty() => {
                Some(format!("a score of {} was not read, and none is ever substituted; F calls it again", seat.role))
            }
            Some(_) => None,
        };
        if let Some(refusal) = refusal {
            return self.say(Tone::Caution, refusal);
        }
        let intro = vec![
            format!("{}.", listed(waivable.iter().map(|seat| seat.why_lost()))),
            "A waiver counts these scores as they are, and takes no calls. The findings stay listed, and the decision \
             carries the caveat \"waived\" wherever it is shown."
                .to_owned(),
        ];
        let roles: Vec<_> = waivable.iter().map(|seat| seat.role).collect();
        let title = format!("Waive {}", all_of(&roles));
        self.form = Some(Form::new(Task::Waive(roles), title, intro, vec![Field::text("reason", "")]));
    }

    pub(super) fn ask_to_sign(&mut self) {
        let Some(view) = &self.view else { return };
        let Some(computed) = view.round().outcome().map(|outcome| outcome.decision) else {
            return self.say(Tone::Caution, "only a decided round can be signed; L shows a draft of the letter");
        };
        let option = |decision: Decision| {
            let about = match (decision == computed, computed.allows(decision)) {
                (true, _) => "as the scores give",
                (false, true) => "one of the two that the scores leave to you",
                (false, false) => "an override: it needs a reason, and is shown as one",
            };
            Choice { value: decision.word().to_owned(), about: about.to_owned() }
        };
        let offered: Vec<Decision> =
            Decision::ALL.iter().copied().filter(|d| *d == computed || *d != Decision::RejectOrMajorRevision).collect();
        let selected = offered.iter().position(|decision| *decision == computed).unwrap_or(0);
        let keys: Vec<String> = Signing::required_fields(view.round()).into_iter().map(str::to_owned).collect();
        let mut fields = vec![
            Field::choice("decision", offered.into_iter().map(option).collect(), selected),
            Field::text("reason", ""),
        ];
        fields.extend(keys.iter().map(|key| Field::text(key, "")));

        let unmarked = view.issues.all.groups.iter().filter(|group| group.mark().is_none()).count();
        let mut intro = vec![format!("The scores give {}: {}.", view.verdict.brief(), view.verdict.reason)];
        intro
            .extend((unmarked > 0).then(|| {
                format!("The letter will also list {} that you have not marked.", counted(unmarked, "fault"))
            }));
        intro.extend(
            (!keys.is_empty()).then(|| format!("For an override, the contract also requires {}.", all_of(&keys))),
        );
        self.form = Some(Form::new(Task::Sign(keys), "Sign the round", intro, fields));
    }

    pub(super) fn show_letter(&mut self) {
        match self.view.as_ref().filter(|view| view.round().state != crate::round::State::Invalid) {
            Some(view) => {
                let text = letter::render(&view.snapshot, &view.issues.all);
                self.cover(pages::letter(&text), OverlayKind::Letter(text));
            }
            None => self.say(Tone::Caution, "an invalid round has no letter"),
        }
    }
}
