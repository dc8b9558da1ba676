//! A command that the user has given as one string. It is run with no shell.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What Windows does not try by itself when it looks for a program. npm installs its tools so.
const SHIM_EXTENSIONS: [&str; 2] = ["cmd", "bat"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CommandLine {
    pub program: String,
    pub arguments: Vec<String>,
}

impl CommandLine {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let words = if cfg!(windows) { split_keeping_backslashes(text) } else { shlex::split(text) };
        let mut words = words.ok_or("has an unclosed quote")?.into_iter();
        Ok(Self { program: words.next().ok_or("is empty")?, arguments: words.collect() })
    }

    /// The program, with no arguments yet.
    pub fn command(&self) -> Command {
        let shim = std::env::var_os("PATH").filter(|_| cfg!(windows)).and_then(|path| find_shim(&self.program, &path));
        Command::new(shim.unwrap_or_else(|| PathBuf::from(&self.program)))
    }

    /// The program without its folder.
    pub fn name(&self) -> String {
        Path::new(&self.program).file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// Quotes group words, and nothing escapes: a backslash is part of a path.
fn split_keeping_backslashes(text: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    for c in text.chars() {
        match (quote, c) {
            (Some(open), _) if open == c => quote = None,
            (None, '"') => (quote, word) = (Some(c), Some(word.unwrap_or_default())),
            (None, '\'') if word.is_none() => (quote, word) = (Some(c), Some(String::new())),
            (None, _) if c.is_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(c),
        }
    }
    words.extend(word);
    quote.is_none().then_some(words)
}

/// The shim for `program`, unless an `.exe` comes first in `path`.
fn find_shim(program: &str, path: &OsStr) -> Option<PathBuf> {
    let in_folder = |folder: PathBuf| {
        let mut files = std::iter::once("exe")
            .chain(SHIM_EXTENSIONS)
            .map(|extension| folder.join(format!("{program}.{extension}")));
        files.find(|file| file.is_file())
    };
    std::env::split_paths(path).find_map(in_folder).filter(|file| file.extension() != Some(OsStr::new("exe")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_command_keeps_its_backslashes() {
        let words = split_keeping_backslashes(r#""C:\Program Files\a.exe" C:\o'neil\b.py --tools "" 'x y'"#).unwrap();
        assert_eq!(words, [r"C:\Program Files\a.exe", r"C:\o'neil\b.py", "--tools", "", "x y"]);
        assert_eq!(split_keeping_backslashes("a \"b"), None);
    }

    #[test]
    fn a_shim_is_found_unless_there_is_a_program() {
        let folder = tempfile::tempdir().unwrap();
        ["a.cmd", "b.cmd", "b.exe"].iter().for_each(|name| std::fs::write(folder.path().join(name), "").unwrap());
        let found = ["a", "b", "c"].map(|program| find_shim(program, folder.path().as_os_str()));
        assert_eq!(found, [Some(folder.path().join("a.cmd")), None, None]);
    }
}
