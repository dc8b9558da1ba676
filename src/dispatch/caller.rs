//! Making one seat's next call, and all that follows it. Models and agents differ only in the call.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::agent::last_words;
use super::call::{Call, Failure, Reply, Retry};
use super::routes::Route;
use super::{Cancel, Progress, Prompt};
use crate::contract::Role;
use crate::read::Limit;
use crate::review::{Ending, NO_ANSWER};
use crate::round::AttemptId;
use crate::session::audit::{self, Event, Settled};
use crate::session::{Error, Session};
use crate::text::Source;

/// The waits between tries, in seconds, where the server names none.
const BACK_OFF: [u64; 4] = [1, 2, 4, 8];
/// How often an answer that is streaming is reported, and how much of its end.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);
const TAIL_BYTES: usize = 6000;

pub struct Caller<'a> {
    pub session: &'a Session,
    pub route: &'a Route,
    pub timeout: Duration,
    pub cancel: &'a Cancel,
    pub report: &'a dyn Fn(Progress),
}

impl Caller<'_> {
    /// Makes the seat's next call, if it has one. Returns whether to go on to the one after.
    pub fn make_next_call(&self, role: Role) -> Result<bool, Error> {
        let snapshot = self.session.load();
        audit::sync(self.session, &snapshot, Settled::Seat(role))?;
        let Ok(id) = snapshot.due(role) else { return Ok(false) };
        let prompt = Prompt::for_attempt(&snapshot.round, id)?;
        drop(snapshot);

        let mut waits = BACK_OFF.into_iter().map(Duration::from_secs);
        loop {
            let reply = self.call(id, &prompt);
            let Some(Failure { cause, retry }) = reply.failure.clone().or_else(|| self.unfinished(id, &reply)) else {
                return self.store(id, &reply);
            };
            let wait = match (retry, waits.next()) {
                (Retry::No, _) => return self.give_up(id, &reply, &cause).map(|()| false),
                (_, None) => return self.give_up(id, &reply, &format!("{cause}; run again later")).map(|()| false),
                (Retry::BackOff, Some(wait)) | (Retry::After(wait), Some(_)) => wait,
            };
            self.set_aside(id, &reply, &cause)?;
            (self.report)(Progress::BackingOff { id, cause, wait });
            if !self.cancel.sleep(wait) {
                (self.report)(Progress::Failed { id, cause: Failure::cancelled().cause });
                return Ok(false);
            }
        }
    }

    fn call(&self, id: AttemptId, prompt: &Prompt) -> Reply {
        // When it was last reported, and whether any text had come by then.
        let reported = Cell::new(None::<(Instant, bool)>);
        let received = |answer: &[u8]| {
            let is_news =
                |(at, had_text): (Instant, bool)| at.elapsed() > REPORT_INTERVAL || had_text == answer.is_empty();
            if reported.get().is_none_or(is_news) {
                reported.set(Some((Instant::now(), !answer.is_empty())));
                let tail =
                    self.route.redacted(&String::from_utf8_lossy(&answer[answer.len().saturating_sub(TAIL_BYTES)..]));
                (self.report)(Progress::Receiving { id, bytes: answer.len(), tail });
            }
        };
        (self.report)(Progress::Calling { id });
        self.route.call(&Call { id, prompt, timeout: self.timeout, cancel: self.cancel, received: &received })
    }

    /// A command cannot say why an answer ended. One that fails only for want of its end is not the seat's fault.
    fn unfinished(&self, id: AttemptId, reply: &Reply) -> Option<Failure> {
        let draft = Source::decode(id.to_string(), reply.answer.clone()).ok();
        let round = Session { draft: Some(draft?), ..self.session.clone() }.load().round;
        let attempt = round.attempt(id).filter(|attempt| !attempt.passes(round.strict))?;
        // These count wherever the answer stops.
        let is_seat_s_own = attempt.leaks() || attempt.card().is_some_and(|card| card.multi_dissent);
        let what = if attempt.findings.iter().any(|finding| finding.rule == &NO_ANSWER) {
            "is nothing but reasoning"
        } else if attempt.ending() == Ending::Cut && !is_seat_s_own {
            "is plainly cut off"
        } else {
            return None;
        };
        Some(Failure::lasting(format!("the answer {what}; raise the model's output limit (max_tokens)")))
    }

    fn store(&self, id: AttemptId, reply: &Reply) -> Result<bool, Error> {
        let saved = match self.session.submit(id, &reply.answer) {
            Ok(saved) => saved,
            Err(Error::Conflict(_)) => {
                return self.give_up(id, reply, "someone else stored this attempt first").map(|()| true);
            }
            Err(Error::Refused(reason)) => return self.give_up(id, reply, &reason).map(|()| false),
            Err(error) => return Err(Session::rescue(&id.to_string(), &reply.answer, &error)),
        };
        let logged =
            audit::append(self.session, Event::Answered { attempt: id.to_string(), author: reply.author.clone() });
        let round = &saved.snapshot.round;
        let fault = round.attempt(id).and_then(|attempt| attempt.first_fault(round.strict));
        (self.report)(Progress::Stored {
            id,
            fault: fault.map(|fault| format!("{}: {}", fault.rule.name, fault.message)),
        });
        saved.unlogged.map_or(logged, Err).map(|()| true)
    }

    fn give_up(&self, id: AttemptId, reply: &Reply, cause: &str) -> Result<(), Error> {
        (self.report)(Progress::Failed { id, cause: format!("{cause}{}", last_words("stderr", &reply.stderr)) });
        self.set_aside(id, reply, cause)
    }

    /// Logs a transport failure, and keeps whatever did come.
    fn set_aside(&self, id: AttemptId, reply: &Reply, cause: &str) -> Result<(), Error> {
        let is_worth_keeping =
            !reply.answer.trim_ascii().is_empty() && Limit::DOCUMENT.check(reply.answer.len()).is_ok();
        let name = id.to_string().replace(".md", ".unused.md");
        let keep =
            || self.session.keep(&name, &reply.answer).map_err(|error| Session::rescue(&name, &reply.answer, &error));
        let event = Event::TransportFailure {
            attempt: id.to_string(),
            cause: cause.to_owned(),
            stderr: String::from_utf8_lossy(&reply.stderr).trim().to_owned(),
            author: reply.author.clone(),
            kept: is_worth_keeping.then(keep).transpose()?,
        };
        audit::append(self.session, event)
    }
}
