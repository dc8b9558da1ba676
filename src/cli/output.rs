//! Writing to the terminal: colour only where it is wanted, and no fuss over a closed pipe.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};

use crate::summary::Tone;
use crate::text::printable;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();

/// Prints `text`, and returns whether anyone is still reading.
pub fn print(text: &str) -> Result<bool> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        other => other.map(|()| true).context("cannot write to standard output"),
    }
}

/// Prints a line that is not the command's result. There is nobody to tell if that fails.
pub fn warn(line: &str) {
    _ = writeln!(io::stderr(), "{}", printable(line));
}

pub fn uses_colour() -> bool {
    static USES: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        io::stdout().is_terminal() && !is_set("NO_COLOR") && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
    });
    *USES
}

pub fn style_of(tone: Tone) -> Style {
    let colour = match tone {
        Tone::Good => AnsiColor::Green,
        Tone::Caution => AnsiColor::Yellow,
        Tone::Bad => AnsiColor::Red,
        Tone::Pending => AnsiColor::Cyan,
    };
    colour.on_default()
}

/// `text` made safe to print, and styled if colour is in use.
pub fn paint(style: Style, text: impl Display) -> String {
    let text = printable(&text.to_string());
    if uses_colour() { format!("{style}{text}{style:#}") } else { text }
}

/// A path as one word of a shell command that the user may copy.
pub fn word(path: &Path) -> String {
    let text = printable(&path.to_string_lossy());
    let text = if text.starts_with('-') { format!("./{text}") } else { text };
    shlex::try_quote(&text).map_or_else(|_| text.clone(), Into::into)
}
