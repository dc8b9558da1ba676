//! Steps on the round: prompts, agent calls, fixes and strictness.

use super::{App, Overlay, OverlayKind, Wait};
use crate::contract::Role;
use crate::dispatch::{Progress, Prompt, Run};
use crate::round::AttemptId;
use crate::session::fix::Fix;
use crate::summary::Tone;
use crate::tui::event::{Effect, Job};
use crate::tui::keys::Action;
use crate::tui::pages;

impl App {
    /// The selected seat's next attempt. If the protocol allows none, the footer says why.
    pub(super) fn due(&mut self) -> Option<AttemptId> {
        let view = self.view.as_ref()?;
        let role = view.seat().map_or(Role::Eic, |seat| seat.role);
        view.snapshot.due(role).map_err(|refusal| self.say(Tone::Caution, refusal.to_string())).ok()
    }

    /// Copies or saves the letter while it is open, and else the selected seat's next prompt.
    pub(super) fn give_text(&mut self, action: Action) {
        let Some(Overlay { kind: OverlayKind::Letter(text), .. }) = &self.overlay else {
            return self.give_prompt(action);
        };
        self.effects.push(match action {
            Action::Copy => Effect::Copy { text: text.clone(), what: "the letter".to_owned(), then: "" },
            _ => Effect::Job(Job::Export { name: "letter.md".to_owned(), text: text.clone() }),
        });
    }

    /// Shows, copies or saves the selected seat's next prompt.
    pub(super) fn give_prompt(&mut self, action: Action) {
        let Some((id, view)) = self.due().zip(self.view.as_ref()) else { return };
        match (Prompt::for_attempt(view.round(), id), action) {
            (Err(refusal), _) => self.say(Tone::Caution, refusal.to_string()),
            (Ok(prompt), Action::Copy) => {
                let (what, then) = (format!("the prompt for {id}"), "; use a fresh chat, then paste here");
                self.effects.push(Effect::Copy { text: prompt.whole(), what, then });
            }
            (Ok(prompt), Action::Save) => {
                self.effects.push(Effect::Job(Job::Export {
                    name: id.to_string().replace(".md", ".prompt.md"),
                    text: prompt.whole(),
                }));
            }
            (Ok(prompt), _) => self.cover(pages::prompt(id, &prompt), OverlayKind::Prompt),
        }
    }

    pub(super) fn call(&mut self, all: bool) {
        if self.running.is_some() {
            return self.say(Tone::Caution, "calls are already under way; x cancels them");
        }
        if let Some(view) = self.view.as_mut().filter(|_| all) {
            view.select_due_seat();
        }
        if let Some((id, view)) = self.due().zip(self.view.as_mut()) {
            if let Err(reason) = self.settings.routes.of(id.role) {
                return self.say(Tone::Caution, reason);
            }
            view.calls.clear();
            let run = Run { routes: self.settings.routes.clone(), seat: (!all).then_some(id.role), step: !all };
            self.effects.push(Effect::Run(view.session.clone(), run));
            self.running = Some(0);
        }
    }

    pub(super) fn progress(&mut self, role: Role, progress: Progress) {
        match progress {
            Progress::Failed { .. } => self.say(Tone::Bad, progress.to_string()),
            Progress::BackingOff { .. } => self.say(Tone::Caution, progress.to_string()),
            _ => {}
        }
        if let Some(view) = &mut self.view {
            view.show_progress(role, progress);
        }
    }

    pub(super) fn run_ended(&mut self, result: Result<(), String>) {
        self.running = None;
        let calls = self.view.as_mut().map(|view| view.end_calls()).unwrap_or_default();
        let failure = calls.values().find(|progress| matches!(progress, Progress::Failed { .. }));
        match (result, failure, calls.values().next().filter(|_| calls.len() == 1)) {
            (Err(error), _, _) => self.say(Tone::Bad, error),
            (_, Some(failure), _) => self.say(Tone::Bad, failure.to_string()),
            (_, _, Some(only)) => self.say(Tone::Pending, only.to_string()),
            _ => self.say(Tone::Pending, "the calls are made"),
        }
    }

    pub(super) fn plan_fix(&mut self) {
        if let Some(view) = &self.view {
            self.effects.push(Effect::Job(Job::PlanFix(view.session.clone())));
            self.waiting = Some(Wait::Job);
            self.say(Tone::Pending, "working out the fixes…");
        }
    }

    pub(super) fn preview_fix(&mut self, fix: Fix) {
        (self.waiting, self.status) = (None, None);
        self.cover(pages::fixes(&fix), OverlayKind::Fix(fix));
    }

    pub(super) fn apply_fix(&mut self) {
        if let (Some(Overlay { kind: OverlayKind::Fix(fix), .. }), Some(view)) = (self.overlay.take(), &self.view) {
            self.effects.push(Effect::Job(Job::ApplyFix(view.session.clone(), fix)));
        }
    }

    pub(super) fn toggle_strict(&mut self) {
        let options = &mut self.settings.options;
        options.strict = !options.strict;
        if let Some(view) = &mut self.view {
            view.session.options.strict = options.strict;
            self.effects.push(Effect::Follow(Some(view.session.clone())));
        }
        if let Some(list) = &self.list {
            self.effects.push(Effect::Scan(list.root.clone(), options.clone()));
        }
        let text = if options.strict {
            "strict: format findings now fail an attempt"
        } else {
            "not strict: only violations fail an attempt"
        };
        self.say(Tone::Pending, text);
    }
}
