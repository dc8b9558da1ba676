//! A scratch round, and the binary run on it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use paneldesk::{Options, Report};
use serde_json::Value;
use tempfile::TempDir;

/// The binary, out of reach of the settings of whoever runs the tests.
pub fn paneldesk() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_paneldesk"));
    command.env("PANELDESK_CONFIG", "no-such-config.toml").env("SSH_CONNECTION", "keeps the clipboard out of reach");
    for variable in ["PANELDESK_AGENT", "PANELDESK_API_KEY", "DISPLAY", "WAYLAND_DISPLAY", "TMUX"] {
        command.env_remove(variable);
    }
    command
}

#[derive(Debug)]
pub struct Output {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: Command, stdin: &str) -> Self {
        let output = assert_cmd::Command::from_std(command).write_stdin(stdin).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Holds the command to an exit code, and to words on either stream.
    #[track_caller]
    pub fn is(self, code: i32, words: &str) -> Self {
        assert!(
            self.code == code && (self.stdout.contains(words) || self.stderr.contains(words)),
            "{words}: {self:#?}"
        );
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A folder called `round`, inside a scratch folder in which commands run.
pub struct Folder {
    scratch: TempDir,
}

impl Folder {
    pub fn empty() -> Self {
        let folder = Self { scratch: tempfile::tempdir().unwrap() };
        fs::create_dir(folder.path("")).unwrap();
        folder
    }

    /// A copy of a round under `sessions/`.
    pub fn of(example: &str) -> Self {
        Self::copied(&Path::new("sessions").join(example))
    }

    pub fn copied(from: &Path) -> Self {
        let folder = Self::empty();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file()) {
            fs::copy(entry.path(), folder.path("").join(entry.file_name())).unwrap();
        }
        folder
    }

    /// A round that `new` has started on the example paper.
    pub fn started(contract: &str) -> Self {
        let folder = Self::empty();
        folder.write("../manuscript.md", super::example("1-decided/paper.md"));
        folder.run(&format!("new round --paper manuscript.md --contract {contract}")).is(0, "Started");
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join("round").join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    /// Replaces the first `old`, which must be there.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) -> &Self {
        let text = self.read(name);
        assert!(text.contains(old), "{name} lacks {old:?}");
        self.write(name, text.replacen(old, new, 1))
    }

    pub fn remove(&self, name: &str) -> &Self {
        fs::remove_file(self.path(name)).unwrap();
        self
    }

    /// The name and bytes of each file in the round, in order.
    pub fn contents(&self) -> Vec<(String, Vec<u8>)> {
        let entries = fs::read_dir(self.path("")).unwrap().map(Result::unwrap);
        let read = |entry: fs::DirEntry| {
            (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap_or_default())
        };
        let mut contents: Vec<_> = entries.map(read).collect();
        contents.sort();
        contents
    }

    pub fn check(&self) -> Report {
        paneldesk::check(self.path(""), &Options::default())
    }

    pub fn check_strictly(&self) -> Report {
        let mut options = Options::default();
        options.strict = true;
        paneldesk::check(self.path(""), &options)
    }

    /// The events of one kind in the audit log.
    pub fn events(&self, kind: &str) -> Vec<Value> {
        let log = self.read("audit.jsonl");
        log.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()).filter(|e| e["event"] == kind).collect()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = paneldesk();
        command
            .current_dir(self.scratch.path())
            .env("TMPDIR", self.scratch.path())
            .args(shlex::split(arguments).unwrap());
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        Output::of(self.command(arguments), "")
    }

    pub fn submit(&self, role: &str, answer: &str) -> Output {
        Output::of(self.command(&format!("submit round {role}")), answer)
    }
}
