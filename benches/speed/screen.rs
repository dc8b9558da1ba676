//! The workbench in a pseudo-terminal. Each time includes the pty and the emulator that reads it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::paneldesk;
use crate::pty::Pty;
use crate::rounds::{self, Rounds};
use crate::table::{Table, median, percentile};

/// With no cursor to place, this is the last thing in every frame.
const END_OF_FRAME: &[u8] = b"\x1b[?25l";
/// A tour of the matrix, both phases, the findings, every tab and what-if. It ends where it began.
const TOUR: &str =
    "jjllkhjljlkk>>><<nnN\r1\tjj\tjj \x06\x06G\x02g\tjj \x06\x06G\x02gzjzo1\t\t2j 3j G4jjj5j G671wj lj uw";

fn open(path: &Path) -> Pty {
    Pty::spawn(&paneldesk(&[], path), 200, 60)
}

/// Reads until the screen has been still for `quiet`.
fn settle(pty: &mut Pty, quiet: Duration) {
    while pty.read(quiet) {}
}

fn opened(round: &Path) -> Pty {
    let mut pty = open(round);
    settle(pty.sees("Phase 2"), Duration::from_millis(200));
    pty
}

fn press(pty: &mut Pty, key: char) -> Duration {
    settle(pty, Duration::from_millis(2));
    pty.written.clear();
    let started = Instant::now();
    pty.send(&key.to_string());
    while !pty.written.ends_with(END_OF_FRAME) {
        assert!(pty.read(Duration::from_secs(10)), "{key:?} drew no frame");
    }
    started.elapsed()
}

/// Each key of the tour has the median of five fresh starts, and the figure is the slowest key's.
pub fn keys(table: &mut Table, rounds: &Rounds) {
    let tour = |round: &PathBuf| -> Vec<(Duration, char)> {
        let mut times = vec![Vec::new(); TOUR.len()];
        for _ in 0..5 {
            let mut pty = opened(round);
            TOUR.chars().zip(&mut times).for_each(|(key, times)| times.push(press(&mut pty, key)));
        }
        times.iter().map(|times| Duration::from_secs_f64(median(times) / 1000.0)).zip(TOUR.chars()).collect()
    };
    let cases =
        [("slowest key at 200x60", &rounds.samples, 5.0), ("the same, files ten times as long", &rounds.long, 16.0)];
    for (what, rounds, goal) in cases {
        let keys: Vec<(Duration, char)> = rounds.iter().flat_map(tour).collect();
        let times: Vec<Duration> = keys.iter().map(|(time, _)| *time).collect();
        let detail = format!("{:?}; the median key takes {:.2} ms", keys.iter().max().unwrap().1, median(&times));
        table.row(what, percentile(&times, 100), goal, "ms", &detail);
    }
}

/// From the start of the process.
pub fn list(table: &mut Table, rounds: &Rounds) {
    let (mut listed, mut filled) = (Vec::new(), Vec::new());
    for _ in 0..5 {
        let started = Instant::now();
        let mut pty = open(&rounds.thousand);
        pty.sees("round-0000");
        listed.push(started.elapsed());
        pty.until("every verdict", |screen| !screen.contents().contains(", reading"));
        filled.push(started.elapsed());
    }
    let detail = format!("all are judged after {:.0} ms", median(&filled));
    table.row("the list of 1,000 rounds on screen", median(&listed), 100.0, "ms", &detail);
}

/// A save empties a card or restores it, and so changes the state in the header.
pub fn live(table: &mut Table, scratch: &Path, rounds: &Rounds) {
    let (round, draft) = (scratch.join("live"), scratch.join("draft"));
    rounds::copy(&rounds.samples[0], &round);
    let card = rounds::files_read(&round).into_iter().rfind(|file| file.to_string_lossy().contains("phase2"));
    let Some(card) = card else { return };
    let text = fs::read(&card).unwrap();
    let header = |screen: &vt100::Screen| screen.contents().lines().next().map(str::to_owned);
    let mut pty = opened(&round);
    for (what, by_rename) in [("a save in place on screen, slowest of 40", false), ("a save by rename, likewise", true)]
    {
        let mut times = Vec::new();
        for bytes in [b"Nothing.\n".as_slice(), &text].repeat(20) {
            settle(&mut pty, Duration::from_millis(50));
            let (before, started) = (header(pty.parser.screen()), Instant::now());
            fs::write(if by_rename { &draft } else { &card }, bytes).unwrap();
            if by_rename {
                fs::rename(&draft, &card).unwrap();
            }
            pty.until("another state", |screen| header(screen) != before);
            times.push(started.elapsed());
        }
        table.row(what, percentile(&times, 100), 100.0, "ms", &format!("the median is {:.1} ms", median(&times)));
    }
    settle(&mut pty, Duration::from_secs(1));
    if let Some(before) = processor_time(&pty) {
        std::thread::sleep(Duration::from_secs(5));
        let used = processor_time(&pty).unwrap().saturating_sub(before);
        table.row("processor time in 5 idle seconds", used.as_secs_f64() * 1000.0, 1.0, "ms", "");
    }
}

/// What all the threads have used so far, where Linux tells.
fn processor_time(pty: &Pty) -> Option<Duration> {
    let threads = fs::read_dir(format!("/proc/{}/task", pty.child.process_id()?)).ok()?;
    let used = |thread: std::io::Result<fs::DirEntry>| {
        let figures = fs::read_to_string(thread.ok()?.path().join("schedstat")).ok()?;
        Some(Duration::from_nanos(figures.split(' ').next()?.parse().ok()?))
    };
    threads.map(used).sum()
}
