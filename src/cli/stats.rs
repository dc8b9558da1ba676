//! `stats`.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::args;
use super::output::{BOLD, paint, print, style_of, warn};
use crate::round::State;
use crate::session::{Session, discover};
use crate::summary::stats::{RoundSummary, Stats};
use crate::text::words::counted;

const BAR_WIDTH: usize = 24;
/// How many invalid rounds are named.
const NAMED: usize = 10;

pub fn stats(args: &args::Stats) -> Result<u8> {
    let options = args.strictness.options()?;
    let mut roots = BTreeSet::new();
    for dir in &args.dirs {
        roots.insert(dir.canonicalize().with_context(|| format!("cannot read {}", dir.display()))?);
    }
    let mut paths = BTreeSet::new();
    for root in &roots {
        discover::rounds(root, &mut |path| {
            paths.insert(path);
            true
        });
    }
    let totals = Mutex::new((Stats::default(), BTreeSet::new()));
    Vec::from_iter(paths).par_iter().for_each(|path| {
        let summary = RoundSummary::of(&Session::new(path, options.clone()).load().round);
        let (stats, invalid) = &mut *totals.lock().unwrap_or_else(PoisonError::into_inner);
        stats.add(&summary);
        if summary.state == State::Invalid {
            invalid.insert(format!("invalid: {}: {}", path.display(), summary.verdict.reason));
        }
    });
    let (stats, invalid) = totals.into_inner().unwrap_or_else(PoisonError::into_inner);
    print(&if args.json { json(&stats, options.strict)? } else { text(&stats) })?;
    invalid.iter().take(NAMED).for_each(|line| warn(line));
    Ok(0)
}

fn json(stats: &Stats, strict: bool) -> Result<String> {
    #[derive(serde::Serialize)]
    struct Versioned<'a> {
        version: u32,
        strict: bool,
        #[serde(flatten)]
        stats: &'a Stats,
    }
    Ok(serde_json::to_string_pretty(&Versioned { version: 1, strict, stats })? + "\n")
}

fn text(stats: &Stats) -> String {
    if stats.rounds == 0 {
        return "0 rounds: no folder here has a contract.json, a plan or a card\n".to_owned();
    }
    let mut text = counted(stats.rounds, "round") + "\n";
    for chart in stats.charts() {
        text += &format!("\n{}\n", paint(BOLD, chart.title));
        for bar in chart.bars {
            let drawn = paint(style_of(bar.tone), format!("{:<BAR_WIDTH$}", bar.drawn(BAR_WIDTH)));
            text += format!("  {:<30} {drawn} {} {}", bar.label, bar.figure(), bar.remark).trim_end();
            text.push('\n');
        }
    }
    text
}
