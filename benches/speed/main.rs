//! Measures the release binary against its speed goals. `docs/performance.md` has the method.
//!
//! `cargo bench` makes its own rounds. `cargo bench -- FOLDER` uses the rounds in FOLDER, or FOLDER
//! itself if it is one.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a benchmark that cannot run has nothing to report")]

mod commands;
mod issues;
mod papers;
#[path = "../../tests/it/support/pdf.rs"]
mod pdf;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/it/support/pty.rs"]
mod pty;
mod rounds;
mod screen;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/it/support/server.rs"]
mod server;
mod table;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use self::rounds::Rounds;
use self::table::Table;

fn main() -> ExitCode {
    // Cargo passes `--bench` to a benchmark, and leaves it out when it only wants to see one start.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let given = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).map(PathBuf::from);
    let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let rounds = Rounds::new(scratch.path(), given.as_deref());
    let mut table = Table::new();

    commands::check(&mut table, &rounds);
    commands::stats(&mut table, &rounds);
    commands::run(&mut table, scratch.path());
    issues::grouping(&mut table, scratch.path(), &rounds);
    papers::pdf(&mut table, scratch.path());
    papers::latex(&mut table, scratch.path());
    screen::keys(&mut table, &rounds);
    screen::list(&mut table, &rounds);
    screen::live(&mut table, scratch.path(), &rounds);

    table.finish()
}

/// The binary on `path`, with no user's configuration to sway it.
fn paneldesk(words: &[&str], path: &Path) -> Command {
    let no_file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("no-config.toml");
    let mut command = Command::new(env!("CARGO_BIN_EXE_paneldesk"));
    command.args(words).arg(path).env("PANELDESK_CONFIG", no_file).env_remove("NO_COLOR");
    command
}
