//! Making the calls that a round still needs, with its seats side by side.
//!
//! A run keeps no state of its own. Before each call it reads the folder again under the seat's
//! claim, so it resumes after a kill and shares a round with people and with other runs.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::agent::{Failure, Reply};
use super::{Agent, Cancel, Prompt};
use crate::contract::Role;
use crate::round::{AttemptId, State};
use crate::session::audit::{self, Event, Settled};
use crate::session::{Claim, Error, Session};
use crate::text::fold::one_line;

/// How often a seat that another run holds is tried again.
const CLAIM_RETRY: Duration = Duration::from_millis(25);

#[derive(Debug, Clone)]
pub struct Run {
    pub agent: Agent,
    pub timeout: Duration,
    /// How many calls at once. With `None`, one for each seat.
    pub jobs: Option<NonZeroUsize>,
    pub seat: Option<Role>,
    /// Make only the next call.
    pub step: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Progress {
    /// Another run is making this seat's call.
    Waiting,
    Calling {
        id: AttemptId,
        received: usize,
    },
    /// `fault` is the rule that failed the answer, with its message.
    Stored {
        id: AttemptId,
        fault: Option<String>,
    },
    /// No attempt was used up, and the seat stops for this run.
    Failed {
        id: AttemptId,
        cause: String,
    },
}

impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Waiting => f.write_str("waiting for another run"),
            Self::Calling { id, received: 0 } => write!(f, "asking for {id}"),
            Self::Calling { id, received } => write!(f, "receiving {id}, {:.1} KB", *received as f64 / 1000.0),
            Self::Stored { id, fault: None } => write!(f, "{id} passed"),
            Self::Stored { id, fault: Some(fault) } => write!(f, "{id} failed {fault}"),
            Self::Failed { id, cause } => write!(f, "no answer for {id}: {cause}"),
        }
    }
}

struct Worker<'a> {
    run: &'a Run,
    session: &'a Session,
    cancel: &'a Cancel,
    report: &'a (dyn Fn(Role, Progress) + Sync),
}

impl Run {
    pub fn start(
        &self,
        session: &Session,
        cancel: &Cancel,
        report: &(dyn Fn(Role, Progress) + Sync),
    ) -> Result<(), Error> {
        let snapshot = session.load();
        let round = &snapshot.round;
        let seats = round.seats.iter().filter(|seat| seat.next.is_some()).map(|seat| seat.role);
        let roles: Vec<Role> = self.seat.map_or_else(|| seats.collect(), |role| vec![role]);
        // Whatever forbids the whole run is said before anything is written.
        let is_finished =
            |role: &Role| round.state != State::Invalid && round.seat(*role).is_some_and(|seat| seat.next.is_none());
        if let Some(role) = roles.first().filter(|role| !is_finished(role)) {
            snapshot.due(*role)?;
            audit::begin(session)?;
        }
        let roles: Vec<Role> = roles.into_iter().filter(|role| !is_finished(role)).collect();

        let worker = Worker { run: self, session, cancel, report };
        let next = AtomicUsize::new(0);
        let work = || -> Result<(), Error> {
            let mut queue = std::iter::from_fn(|| roles.get(next.fetch_add(1, Ordering::Relaxed)));
            if self.step { worker.step(&roles) } else { queue.try_for_each(|role| worker.finish(*role)) }
        };
        let jobs = if self.step { 1 } else { self.jobs.map_or(roles.len(), NonZeroUsize::get).min(roles.len()) };
        let results: Vec<_> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..jobs).map(|_| scope.spawn(work)).collect();
            workers
                .into_iter()
                .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        results.into_iter().collect::<Result<(), Error>>()?;
        let snapshot = session.load();
        let settled = if snapshot.round.state == State::Decided { Settled::All } else { Settled::Quiet };
        audit::sync(session, &snapshot, settled).map(drop)
    }
}

impl Worker<'_> {
    /// One call, for the first seat that no other run holds.
    fn step(&self, roles: &[Role]) -> Result<(), Error> {
        for role in roles {
            match Claim::try_take(self.session, *role)? {
                Some(claim) => return self.call(*role, &claim).map(drop),
                None => (self.report)(*role, Progress::Waiting),
            }
        }
        Ok(())
    }

    fn finish(&self, role: Role) -> Result<(), Error> {
        let mut has_waited = false;
        while !self.cancel.is_cancelled() {
            if let Some(claim) = Claim::try_take(self.session, role)? {
                while !self.cancel.is_cancelled() && self.call(role, &claim)? {}
                break;
            }
            if !std::mem::replace(&mut has_waited, true) {
                (self.report)(role, Progress::Waiting);
            }
            std::thread::sleep(CLAIM_RETRY);
        }
        Ok(())
    }

    /// Makes the seat's next call, if it has one. Returns whether to go on.
    fn call(&self, role: Role, _claim: &Claim) -> Result<bool, Error> {
        let snapshot = self.session.load();
        audit::sync(self.session, &snapshot, Settled::Seat(role))?;
        let Ok(id) = snapshot.due(role) else { return Ok(false) };
        let prompt = Prompt::for_attempt(&snapshot.round, id)?;
        drop(snapshot);
        let received = |received| (self.report)(role, Progress::Calling { id, received });
        received(0);
        let reply = self.run.agent.call(&prompt, id, self.run.timeout, self.cancel, &received);
        if let Some(failure) = &reply.failure {
            return self.fail(id, &reply, &failure.to_string()).map(|()| false);
        }
        match self.session.submit(id, &reply.stdout) {
            Ok(saved) => {
                let round = &saved.snapshot.round;
                let fault = round.attempt(id).and_then(|attempt| attempt.first_fault(round.strict));
                (self.report)(
                    role,
                    Progress::Stored {
                        id,
                        fault: fault.map(|fault| format!("{}: {}", fault.rule.name, fault.message)),
                    },
                );
                saved.unlogged.map_or(Ok(true), Err)
            }
            Err(Error::Conflict(_)) => self.fail(id, &reply, "someone else stored this attempt first").map(|()| true),
            Err(Error::Refused(reason)) => self.fail(id, &reply, &reason).map(|()| false),
            Err(error) => Err(Session::rescue(&id.to_string(), &reply.stdout, &error)),
        }
    }

    /// Logs a transport failure, and keeps whatever the agent did write.
    fn fail(&self, id: AttemptId, reply: &Reply, cause: &str) -> Result<(), Error> {
        let is_worth_keeping =
            !reply.stdout.trim_ascii().is_empty() && !matches!(reply.failure, Some(Failure::Endless));
        let name = id.to_string().replace(".md", ".unused.md");
        let keep =
            || self.session.keep(&name, &reply.stdout).map_err(|error| Session::rescue(&name, &reply.stdout, &error));
        let kept = is_worth_keeping.then(keep).transpose()?;
        let stderr = String::from_utf8_lossy(&reply.stderr).trim().to_owned();
        let last_words = stderr.lines().next_back().map(|line| format!(" ({})", one_line(line))).unwrap_or_default();
        (self.report)(id.role, Progress::Failed { id, cause: format!("{cause}{last_words}") });
        audit::append(
            self.session,
            Event::TransportFailure {
                attempt: id.to_string(),
                cause: cause.to_owned(),
                stderr,
                author: Default::default(),
                kept,
            },
        )
    }
}
