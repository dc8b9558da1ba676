//! The user's own editor.

use std::process::Command;

use crate::read::{self, Limit};
use crate::tui::event::Event;

const DEFAULT_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Edits a private copy of `text`, and returns what came of it.
pub fn edit(name: &str, text: String) -> Event {
    match try_edit(name, &text) {
        Ok((text, trouble)) => Event::Edited { text, trouble },
        Err(trouble) => Event::Edited { text, trouble: Some(trouble) },
    }
}

fn try_edit(name: &str, text: &str) -> Result<(String, Option<String>), String> {
    let setting = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|variable| std::env::var(variable).ok())
        .find(|value| !value.trim().is_empty());
    let setting = setting.unwrap_or_else(|| DEFAULT_EDITOR.to_owned());
    let words = shlex::split(&setting).unwrap_or_default();
    let (program, arguments) = words.split_first().ok_or("the editor command has an unclosed quote")?;
    let mut scratch = tempfile::Builder::new()
        .prefix("paneldesk-")
        .tempdir()
        .map_err(|error| format!("cannot make a copy to edit: {error}"))?;
    let path = scratch.path().join(name.replace(['/', '\\'], "_"));
    std::fs::write(&path, text).map_err(|error| format!("cannot make a copy to edit: {error}"))?;
    let status = Command::new(program)
        .args(arguments)
        .arg(&path)
        .status()
        .map_err(|error| format!("cannot run {program}: {error}; set $VISUAL or $EDITOR"))?;
    let edited = read::source(&path, name, Limit::LARGE).map_err(|cause| {
        scratch.disable_cleanup(true);
        format!("cannot read {}: {cause}", path.display())
    })?;
    Ok((
        edited.text.clone(),
        (!status.success()).then(|| format!("{program} ended with {status}, so nothing was saved")),
    ))
}
