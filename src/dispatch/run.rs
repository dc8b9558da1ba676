//! Making the calls that a round still needs, with its seats side by side.
//!
//! A run keeps no state of its own. Before each call it reads the folder again under the seat's
//! claim, so it resumes after a kill and shares a round with people and with other runs.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::caller::Caller;
use super::routes::Route;
use super::{Cancel, Progress, Routes};
use crate::contract::Role;
use crate::round::State;
use crate::session::audit::{self, Settled};
use crate::session::{Claim, Error, Session, Snapshot};

/// How often a seat that another run holds is tried again.
const CLAIM_RETRY: Duration = Duration::from_millis(25);

#[derive(Debug, Clone, Default)]
pub struct Run {
    /// Its configuration also says how long a call may take, and how many are made at once.
    pub routes: Routes,
    pub seat: Option<Role>,
    /// Make only the next call.
    pub step: bool,
}

struct Worker<'a> {
    routes: BTreeMap<Role, Route>,
    run: &'a Run,
    session: &'a Session,
    cancel: &'a Cancel,
    report: &'a (dyn Fn(Role, Progress) + Sync),
}

impl Run {
    /// The seats that have a call to make.
    pub(super) fn roles(&self, snapshot: &Snapshot) -> Result<Vec<Role>, Error> {
        let round = &snapshot.round;
        let named = self.routes.flags.models.iter().filter_map(|choice| choice.role).chain(self.seat);
        if round.state == State::Invalid {
            return Err(snapshot.invalid());
        } else if let Some(role) = named.into_iter().find(|role| round.seat(*role).is_none()) {
            return Err(Error::no_seat(role, round));
        }
        let due =
            round.seats.iter().filter(|seat| seat.next.is_some() && self.seat.is_none_or(|role| role == seat.role));
        due.map(|seat| snapshot.due(seat.role).map(|id| id.role)).collect()
    }

    pub fn start(
        &self,
        session: &Session,
        cancel: &Cancel,
        report: &(dyn Fn(Role, Progress) + Sync),
    ) -> Result<(), Error> {
        // Whatever forbids the whole run is said before anything is written.
        let roles = self.roles(&session.load())?;
        let route = |role: &Role| Ok((*role, self.routes.of(*role).map_err(Error::Refused)?));
        let routes = roles.iter().map(route).collect::<Result<_, Error>>()?;
        if !roles.is_empty() {
            audit::begin(session)?;
        }

        let worker = Worker { routes, run: self, session, cancel, report };
        let next = AtomicUsize::new(0);
        let work = || -> Result<(), Error> {
            let mut queue = std::iter::from_fn(|| roles.get(next.fetch_add(1, Ordering::Relaxed)));
            if self.step { worker.step(&roles) } else { queue.try_for_each(|role| worker.finish(*role)) }
        };
        let jobs =
            if self.step { 1 } else { self.routes.config.jobs.map_or(roles.len(), NonZeroUsize::get).min(roles.len()) };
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
        let Some(route) = self.routes.get(&role) else { return Ok(false) };
        let report = |progress| (self.report)(role, progress);
        let timeout = self.run.routes.config.timeout();
        Caller { session: self.session, route, timeout, cancel: self.cancel, report: &report }.make_next_call(role)
    }
}
