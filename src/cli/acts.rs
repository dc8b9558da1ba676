//! A person's acts: `waive`, `mark`, `merge`, `split`, `sign` and `undo`.

use anyhow::Result;

use super::args::{Mark, Sign, Target, Waive};
use super::output::{paint, print, style_of};
use crate::contract::Keyword;
use crate::round::Judgement;
use crate::session::{Act, Error, Session, Signing};
use crate::summary::Verdict;
use crate::text::printable;

pub fn waive(args: Waive) -> Result<u8> {
    let act = match args.reason.filter(|_| !args.undo) {
        Some(reason) => Act::Waive { roles: args.roles, reason },
        None => Act::Unwaive(args.roles),
    };
    perform(&args.target, &act)
}

pub fn mark(args: Mark) -> Result<u8> {
    perform(&args.target, &Act::Mark { member: args.member, mark: Judgement::from_word(&args.mark), note: args.note })
}

pub fn sign(args: Sign) -> Result<u8> {
    let signing = Signing { decision: args.decision, reason: args.reason, fields: args.fields.into_iter().collect() };
    perform(&args.target, &if args.undo { Act::Unsign } else { Act::Sign(signing) })
}

pub fn perform(target: &Target, act: &Act) -> Result<u8> {
    let session = target.session()?;
    let done = session.act(act).map_err(|error| match (&error, act.typed()) {
        (Error::Write { .. }, Some(text)) => Session::rescue("note.txt", text.as_bytes(), &error),
        _ => error,
    })?;
    let mut text = printable(&done) + "\n";
    if !matches!(act, Act::Mark { .. } | Act::Merge(_) | Act::Split(_)) {
        text += &standing(&Verdict::of(&session.load().round));
    }
    print(&text)?;
    Ok(0)
}

/// Where the round stands after a step, with its caveats.
pub fn standing(verdict: &Verdict) -> String {
    let caveats = verdict.caveats.iter().map(|caveat| paint(style_of(caveat.tone), &caveat.full) + "\n");
    format!("round: {} {}\n{}", verdict.label, verdict.cited_reason(), caveats.collect::<String>())
}
