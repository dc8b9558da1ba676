//! What grouping costs: `issues` against `check`, which reads the same round and groups nothing.

use std::fs;
use std::path::{Path, PathBuf};

use crate::commands::race;
use crate::paneldesk;
use crate::rounds::{Prose, Rounds, copy, example};
use crate::table::Table;

const SEATS: [&str; 4] = ["eic", "methodology", "domain", "perspective"];

pub fn grouping(table: &mut Table, scratch: &Path, rounds: &Rounds) {
    let times = |round: &PathBuf| {
        let (issues, check) =
            race(&mut paneldesk(&["issues", "--json"], round), &mut paneldesk(&["check", "--json"], round), 50);
        (issues.median(), check.median())
    };
    let usual = with_issues(scratch, 60);
    let added =
        rounds.samples.iter().chain([&usual]).map(times).map(|(issues, check)| issues - check).fold(0.0, f64::max);
    table.row("grouping, beyond check", added, 10.0, "ms", "");
    table.row("issues, on 600", times(&with_issues(scratch, 600)).0, 200.0, "ms", "");
}

/// A round in which each fault is raised by every seat, in words that are half its own.
fn with_issues(scratch: &Path, count: usize) -> PathBuf {
    let round = scratch.join(format!("issues-{count}"));
    copy(&example("6-signed"), &round);
    fs::remove_file(round.join("audit.jsonl")).unwrap();
    let mut prose = Prose::new(1, &fs::read_to_string(round.join("paper.md")).unwrap());
    let faults: Vec<String> = (0..count / SEATS.len()).map(|_| prose.paragraphs(300)).collect();
    for seat in SEATS {
        let weakness = |(fault, number): (&String, usize)| {
            let anchor = "**Evidence Anchor**: text: §1 \"No day was lost\"";
            format!("### W{number}: Fault\n\n**Severity**: Major\n{anchor}\n\n{fault}\n\n{}\n\n", prose.paragraphs(300))
        };
        let (path, weaknesses) =
            (round.join(format!("{seat}.phase2.a1.md")), faults.iter().zip(1..).map(weakness).collect::<String>());
        let card = fs::read_to_string(&path).unwrap();
        fs::write(&path, format!("{}{weaknesses}", &card[..card.find("### W1").unwrap()])).unwrap();
    }
    round
}
