//! Opening the workbench.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use include_dir::{Dir, include_dir};

use super::args::Workbench;
use super::output::{warn, word};

use crate::session::watch::fingerprint;
use crate::tui::{self, Settings};

static EXAMPLES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/sessions");

pub fn open(args: Workbench) -> Result<u8> {
    let default = || PathBuf::from(if Path::new("sessions").is_dir() { "sessions" } else { "." });
    let path = args.path.unwrap_or_else(default);
    if !std::io::stdout().is_terminal() || !std::io::stdin().is_terminal() {
        bail!("the workbench needs a terminal; use `paneldesk check {}` instead", word(&path));
    }
    let settings = Settings { path, options: args.judging.options()?, routes: args.calling.routes()?, poll: args.poll };
    if args.demo { demo(settings) } else { launch(settings) }
}

fn launch(settings: Settings) -> Result<u8> {
    let parting = tui::run(settings).context("cannot take over the terminal")?;
    parting.remarks.iter().for_each(|line| warn(line));
    Ok(parting.code)
}

/// The copy is removed afterwards, unless something in it was changed.
fn demo(settings: Settings) -> Result<u8> {
    let mut scratch =
        tempfile::Builder::new().prefix("paneldesk-demo-").tempdir().context("cannot make a scratch folder")?;
    let path = scratch.path().join("examples");
    std::fs::create_dir(&path).and_then(|()| EXAMPLES.extract(&path)).context("cannot copy the examples")?;
    let untouched = fingerprint(std::slice::from_ref(&path));
    let code = launch(Settings { path: path.clone(), ..settings });
    if fingerprint(std::slice::from_ref(&path)) != untouched {
        scratch.disable_cleanup(true);
        warn(&format!("Your changes to the examples are kept in {}", path.display()));
    }
    code
}
