//! Whole processes, timed in turns with `sha256sum` over the same files.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::paneldesk;
use crate::rounds::{Rounds, entries, example, files_read};
use crate::server::{Response, Server};
use crate::table::{Table, median};

/// Times of one command, and the most memory that it took in any run.
#[derive(Default)]
pub struct Runs {
    times: Vec<Duration>,
    megabytes: f64,
}

impl Runs {
    pub fn add(&mut self, command: &mut Command) {
        let started = Instant::now();
        let ended = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap().wait4().unwrap();
        self.times.push(started.elapsed());
        assert!(matches!(ended.status.code(), Some(0 | 1 | 3 | 4)), "{:?} failed", command.get_program());
        self.megabytes = self.megabytes.max(ended.rusage.maxrss as f64 / 1e6);
    }

    pub fn median(&self) -> f64 {
        median(&self.times)
    }
}

/// Runs `ours` and `theirs` by turns, so that both meet the same load.
pub fn race(ours: &mut Command, theirs: &mut Command, turns: usize) -> (Runs, Runs) {
    let mut runs = (Runs::default(), Runs::default());
    for _ in 0..turns {
        runs.0.add(ours);
        runs.1.add(theirs);
    }
    runs
}

fn baseline(folder: &Path, rounds: &[PathBuf]) -> Command {
    let mut command = Command::new("sha256sum");
    command.current_dir(folder);
    for file in rounds.iter().flat_map(|round| files_read(round)) {
        command.arg(file.strip_prefix(folder).unwrap());
    }
    command
}

pub fn against(ours: &Runs, theirs: &Runs) -> (f64, String) {
    (ours.median() / theirs.median(), format!("{:.2} ms against {:.2} ms", ours.median(), theirs.median()))
}

/// The figure is that of the round that does worst.
pub fn check(table: &mut Table, rounds: &Rounds) {
    let measure = |round: &PathBuf| {
        let theirs = &mut baseline(round, std::slice::from_ref(round));
        let (ours, theirs) = race(&mut paneldesk(&["check"], round), theirs, 200);
        let (ratio, detail) = against(&ours, &theirs);
        let bytes: u64 = files_read(round).iter().map(|file| file.metadata().unwrap().len()).sum();
        (ratio, format!("{detail}, {} KB", bytes / 1000), ours.megabytes)
    };
    let all: Vec<(f64, String, f64)> = rounds.samples.iter().map(measure).collect();
    let (ratio, detail, _) = all.iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    table.row("check, against the baseline", *ratio, 2.0, "×", detail);
    table.row("check, peak memory", all.iter().map(|one| one.2).fold(0.0, f64::max), 30.0, "MB", "");
}

pub fn stats(table: &mut Table, rounds: &Rounds) {
    let thousand = &mut paneldesk(&["stats"], &rounds.thousand);
    let (ours, theirs) = race(thousand, &mut baseline(&rounds.thousand, &entries(&rounds.thousand)), 7);
    let (ratio, detail) = against(&ours, &theirs);
    table.row("stats on 1,000 rounds, against the baseline", ratio, 1.0, "×", &detail);
    table.row("stats on 1,000 rounds, peak memory", ours.megabytes, 100.0, "MB", "");

    let (many, few) = race(&mut paneldesk(&["stats"], &rounds.ten_thousand), thousand, 3);
    let (ratio, detail) = against(&many, &few);
    table.row(
        "stats on 10,000 rounds, against 1,000",
        ratio,
        11.0,
        "×",
        &format!("{detail}, {:.0} MB", many.megabytes),
    );
}

/// Ten calls of one second each, five at a time.
pub fn run(table: &mut Table, scratch: &Path) {
    const AGENT: &str = r#"sh -c 'sleep 1; cat "$ANSWERS/$PANELDESK_ROLE.phase$PANELDESK_PHASE.a1.md"'"#;
    let (answers, server) = (example("1-decided"), Server::start(|_| Response::Slow(Duration::from_secs(1))));
    let ways = [
        ("agents", vec!["run", "--agent", AGENT]),
        ("a server", vec!["run", "--endpoint", &server.url, "--model", "m"]),
    ];
    for (way, words) in ways {
        let mut runs = Runs::default();
        for turn in 0..3 {
            let round = scratch.join(format!("run-{way}-{turn}"));
            assert!(
                paneldesk(&["new"], &round)
                    .arg("--paper")
                    .arg(answers.join("paper.md"))
                    .output()
                    .unwrap()
                    .status
                    .success()
            );
            runs.add(paneldesk(&words, &round).env("ANSWERS", &answers));
            assert_eq!(paneldesk::check(&round, &Default::default()).state, paneldesk::State::Decided);
        }
        table.row(&format!("run, five seats, {way}, 1 s a call"), runs.median() / 1000.0, 2.5, "s", "");
    }
}
