//! Stepping a round by hand: `prompt` and `submit`.

use std::io::IsTerminal;

use anyhow::{Context, Result};

use super::args;
use super::diagnostic;
use super::output::{paint, print, style_of, warn};

use crate::dispatch::Prompt;
use crate::read::{self, Limit};
use crate::session::{Error, Session};
use crate::summary::{Tone, Verdict, next_step};

pub fn prompt(args: &args::Prompt) -> Result<u8> {
    let session = args.turn.strictness.session(&args.turn.dir)?;
    let snapshot = session.load();
    // The plan goes in the log before the paper is handed out.
    super::check::log(&session, &snapshot);
    let id = snapshot.due(args.turn.role)?;
    let prompt = Prompt::for_attempt(&snapshot.round, id)?;
    let json = || {
        let object = serde_json::json!({
            "version": 1,
            "role": id.role.to_string(),
            "phase": id.phase.number(),
            "attempt": id.number,
            "file": id.to_string(),
            "system": prompt.system,
            "user": prompt.user,
        });
        format!("{object:#}\n")
    };
    print(&if args.json { json() } else { prompt.whole() })?;
    Ok(0)
}

pub fn submit(args: &args::Submit) -> Result<u8> {
    let (session, role) = (args.turn.strictness.session(&args.turn.dir)?, args.turn.role);
    let file = args.file.as_ref().filter(|path| path.as_os_str() != "-");
    let due = session.load().due(role);
    let (id, answer) = match file {
        Some(path) => {
            (due?, read::bytes(path, Limit::DOCUMENT).map_err(|cause| Error::Read { path: path.clone(), cause })?)
        }
        None => {
            let id = due?;
            if std::io::stdin().is_terminal() {
                warn(&format!("Paste the answer for {id}, then press Ctrl-D on a line of its own."));
            }
            (
                id,
                read::stream(std::io::stdin(), 0, Limit::DOCUMENT)
                    .context("cannot read the answer from standard input")?,
            )
        }
    };
    let saved = session.submit(id, &answer).map_err(|error| match error {
        // What came through a pipe exists nowhere else.
        Error::Write { .. } | Error::Conflict(_) | Error::Refused(_)
            if file.is_none() && !answer.trim_ascii().is_empty() =>
        {
            Session::rescue(&id.to_string(), &answer, &error)
        }
        other => other,
    })?;
    let round = &saved.snapshot.round;
    let findings: Vec<_> =
        round.ranked_findings().into_iter().filter(|listed| listed.attempt.is_some_and(|a| a.id == id)).collect();
    let passes = round.attempt(id).is_some_and(|attempt| attempt.passes(round.strict));
    let (tone, result) = if passes { (Tone::Good, "it passes") } else { (Tone::Bad, "it fails") };
    let (step, verdict) = (round.seat(role).map(next_step).unwrap_or_default(), Verdict::of(round));
    let mut text = diagnostic::render(&findings);
    text += &format!("stored {id}: {}\n{role}: {step}\n", paint(style_of(tone).bold(), result));
    text += &super::acts::standing(&verdict);
    print(&text)?;
    if let Some(error) = saved.unlogged {
        warn(&format!("paneldesk: the audit log is behind: {error}"));
    }
    Ok(u8::from(!passes))
}
