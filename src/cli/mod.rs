//! The command line.

mod acts;
mod args;
mod check;
mod contracts;
mod diagnostic;
mod explain;
mod fix;
mod issues;
mod new;
mod output;
mod overview;
mod run;
mod stats;
mod steps;
mod workbench;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use self::args::{Cli, Command};
use crate::convert::worker;
use crate::session::Act;
use crate::text::printable_lines;

/// The exit code for an unreadable path, a refused step or wrong usage.
const ERROR: u8 = 2;

/// Runs the `paneldesk` command with the arguments of this process.
pub fn main() -> ExitCode {
    worker::enable();
    match dispatch(Cli::parse()) {
        Ok(code) => ExitCode::from(code),
        Err(error) => {
            _ = writeln!(io::stderr(), "paneldesk: {}", printable_lines(&format!("{error:#}")));
            ExitCode::from(ERROR)
        }
    }
}

fn dispatch(cli: Cli) -> Result<u8> {
    match cli.command {
        None => workbench::open(cli.workbench),
        Some(Command::Check(args)) => check::check(&args),
        Some(Command::Report(args)) => check::report(&args),
        Some(Command::Validate(args)) => contracts::validate(&args),
        Some(Command::Analyze { contract }) => contracts::analyze(&contract),
        Some(Command::New(args)) => new::new(args),
        Some(Command::Waive(args)) => acts::waive(args),
        Some(Command::Mark(args)) => acts::mark(args),
        Some(Command::Merge { target, members }) => acts::perform(&target, &Act::Merge(members)),
        Some(Command::Split { target, member }) => acts::perform(&target, &Act::Split(member)),
        Some(Command::Sign(args)) => acts::sign(args),
        Some(Command::Undo(target)) => acts::perform(&target, &Act::Undo),
        Some(Command::Issues { target, json }) => issues::issues(&target, json),
        Some(Command::Letter(target)) => issues::letter(&target),
        Some(Command::Compare(args)) => issues::compare(&args),
        Some(Command::Prompt(args)) => steps::prompt(&args),
        Some(Command::Submit(args)) => steps::submit(&args),
        Some(Command::Run(args)) => run::run(&args),
        Some(Command::Fix(args)) => fix::fix(&args),
        Some(Command::Explain { rule }) => explain::explain(&rule.join(" ")),
        Some(Command::Stats(args)) => stats::stats(&args),
        Some(Command::ReadPdf) => Ok(worker::serve().map(|()| 0)?),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "paneldesk", &mut script);
            output::print(&String::from_utf8_lossy(&script))?;
            Ok(0)
        }
    }
}
