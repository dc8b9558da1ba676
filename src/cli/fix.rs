//! `fix`.

use anstyle::Style;
use anyhow::{Result, bail};

use super::args::Fix;
use super::output::{BOLD, DIM, paint, print, style_of, word};
use crate::summary::diff::{self, Change};
use crate::summary::{Tone, Verdict};
use crate::text::words::counted;

/// How many lines of one file's diff, and how many unfixed findings, are printed.
const SHOWN: usize = 200;

pub fn fix(args: &Fix) -> Result<u8> {
    let session = args.target.session()?;
    let round = session.load().round;
    if round.contract().is_none() {
        bail!("there is nothing to fix in {}: {}", session.path.display(), Verdict::of(&round).reason);
    }
    let fix = session.plan_fix();
    let mut lines = Vec::new();
    for file in &fix.files {
        lines.push(paint(BOLD, format!("{}: {}", file.before.name, counted(file.fixed, "finding"))));
        let changes = diff::lines(&file.before.text, &file.after);
        lines.extend(changes.iter().take(SHOWN).map(|(change, line, text)| {
            let style = match change {
                Change::Removed => style_of(Tone::Bad),
                Change::Added => style_of(Tone::Good),
                Change::Same => DIM,
            };
            paint(style, format!("{line:>5} {} {text}", change.sign()))
        }));
        lines.extend((changes.len() > SHOWN).then(|| format!("… and {}", counted(changes.len() - SHOWN, "more line"))));
        lines.push(String::new());
    }
    if !fix.left.is_empty() {
        lines.push(paint(BOLD, "Not fixed, because a person must decide:"));
        for left in fix.left.iter().take(SHOWN) {
            let place = format!("{}:{}", left.place.file(), left.place.line());
            lines.push(paint(
                Style::new(),
                format!("  {place}: {}[{}]: {}", left.level(), left.rule.name, left.message),
            ));
        }
        lines.push(String::new());
    }
    let files = counted(fix.files.len(), "file");
    if args.write {
        session.apply_fix(&fix)?;
    }
    lines.push(match (fix.files.is_empty(), args.write) {
        (true, _) => "There is nothing to fix.".to_owned(),
        (false, true) => format!("Fixed {files}; the originals are under history/."),
        (false, false) => {
            format!("Nothing was written. To fix {files}, add --write: paneldesk fix {} --write", word(&session.path))
        }
    });
    print(&(lines.join("\n") + "\n"))?;
    Ok(0)
}
