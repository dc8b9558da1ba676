//! What the panel found: `issues`, `letter` and `compare`.

use anstyle::Style;
use anyhow::{Context, Result};

use super::args::{Compare, Target};
use super::output::{BOLD, DIM, paint, print, style_of};
use crate::round::issues::{Comparison, Issues};
use crate::round::{Judgement, State};
use crate::session::{Session, Snapshot};
use crate::summary::issues::{IssuesJson, counts, severity_tone, severity_word, stale};
use crate::summary::{Tone, Verdict, compare, letter};
use crate::text::fold::one_line;

fn load(session: &Session) -> Result<Snapshot> {
    let snapshot = session.load();
    if snapshot.round.state == State::Invalid {
        return Err(snapshot.invalid()).with_context(|| session.path.display().to_string());
    }
    Ok(snapshot)
}

pub fn issues(target: &Target, json: bool) -> Result<u8> {
    let round = load(&target.session()?)?.round;
    let issues = Issues::of(&round);
    if json {
        print(&(serde_json::to_string_pretty(&IssuesJson::of(&issues))? + "\n"))?;
        return Ok(0);
    }
    let mut lines = Vec::new();
    for group in &issues.groups {
        let severity = format!("{:<8}", severity_word(group.severity()));
        let severity = paint(severity_tone(group.severity()).map_or(DIM, style_of), severity);
        lines.push(format!("{severity} {}", paint(Style::new(), group.title())));
        let mark =
            group.mark().map(Judgement::participle).into_iter().map(str::to_owned).chain(group.note().map(one_line));
        let line =
            format!("{:9}{}  {}", "", paint(DIM, group.ids().join(" ")), paint(BOLD, Vec::from_iter(mark).join(": ")));
        lines.push(line.trim_end().to_owned());
    }
    lines.extend(
        issues.stale.iter().map(|marking| paint(style_of(Tone::Caution), format!("stale    {}", stale(marking)))),
    );
    lines.push(format!("{}; the round: {}\n", counts(&issues), Verdict::of(&round).brief()));
    print(&lines.join("\n"))?;
    Ok(0)
}

pub fn letter(target: &Target) -> Result<u8> {
    let snapshot = load(&target.session()?)?;
    print(&letter::render(&snapshot, &Issues::of(&snapshot.round)))?;
    Ok(0)
}

pub fn compare(args: &Compare) -> Result<u8> {
    let (old, new) =
        (load(&args.strictness.session(&args.old)?)?.round, load(&args.strictness.session(&args.new)?)?.round);
    let comparison = Comparison::of(&old, &new, &Issues::of(&new));
    let section = |section: compare::Section| {
        let line =
            |(tone, line): (Option<Tone>, String)| format!("  {}\n", paint(tone.map_or(Style::new(), style_of), line));
        format!("{}\n{}", paint(BOLD, section.title), section.lines.into_iter().map(line).collect::<String>())
    };
    print(&match args.json {
        true => format!("{:#}\n", compare::json(&old, &new, &comparison)),
        false => compare::sections(&old, &new, &comparison).into_iter().map(section).collect::<Vec<_>>().join("\n"),
    })?;
    Ok(0)
}
