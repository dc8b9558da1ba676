//! The rounds to measure on.

use std::fs;
use std::path::{Path, PathBuf};

use paneldesk::{Options, State};

mod prose;

pub use self::prose::Prose;

/// One example of each generation. Their files are filled out to the size of a real round's.
const EXAMPLES: [&str; 2] = ["1-decided", "5-generation-2"];

pub struct Rounds {
    /// The rounds that are measured one by one.
    pub samples: Vec<PathBuf>,
    /// Rounds whose files are ten times as long as is usual.
    pub long: Vec<PathBuf>,
    /// A folder of 1,000 rounds.
    pub thousand: PathBuf,
    /// A folder of 10,000, whose files are hard links to those of the 1,000.
    pub ten_thousand: PathBuf,
}

impl Rounds {
    pub fn new(scratch: &Path, given: Option<&Path>) -> Self {
        let given = given.map(rounds_in);
        let (thousand, ten_thousand) = (scratch.join("thousand"), scratch.join("ten-thousand"));
        let numbered = |number: usize| thousand.join(format!("round-{number:04}"));
        for number in 0..1000 {
            match &given {
                Some(given) => copy(&given[number % given.len()], &numbered(number)),
                None => make(number, 1, &numbered(number)),
            }
            for times in 0..10 {
                let to = ten_thousand.join(format!("round-{times}{number:04}"));
                each_file(&numbered(number), &to, |from, to| fs::hard_link(from, to).unwrap());
            }
        }
        let long: Vec<PathBuf> = EXAMPLES.iter().map(|example| scratch.join(format!("long-{example}"))).collect();
        long.iter().enumerate().for_each(|(number, round)| make(number, 10, round));
        let samples = given.unwrap_or_else(|| (0..EXAMPLES.len()).map(numbered).collect());
        Self { samples, long, thousand, ten_thousand }
    }
}

/// The files of `round` that paneldesk reads, which are all that the baseline has to hash.
pub fn files_read(round: &Path) -> Vec<PathBuf> {
    let files = paneldesk::check(round, &Options::default()).files;
    let mut paths: Vec<PathBuf> = files.iter().map(|taken| round.join(&taken.file)).collect();
    paths.dedup();
    paths
}

pub fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions").join(name)
}

pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(folder).unwrap_or_else(|error| panic!("cannot read {}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = listing.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// A copy that can be written to, even if the original cannot.
pub fn copy(from: &Path, to: &Path) {
    each_file(from, to, |from, to| fs::write(to, fs::read(from).unwrap()).unwrap());
}

fn rounds_in(folder: &Path) -> Vec<PathBuf> {
    let is_round = |path: &Path| path.is_dir() && paneldesk::check(path, &Options::default()).state != State::Invalid;
    let found: Vec<PathBuf> = if is_round(folder) {
        vec![folder.to_owned()]
    } else {
        entries(folder).into_iter().filter(|path| is_round(path)).collect()
    };
    assert!(!found.is_empty(), "{} is not a round, and has none directly in it", folder.display());
    found
}

fn each_file(from: &Path, to: &Path, mut transfer: impl FnMut(&Path, &Path)) {
    fs::create_dir_all(to).unwrap();
    for file in entries(from).iter().filter(|path| path.is_file()) {
        transfer(file, &to.join(file.file_name().unwrap()));
    }
}

/// Makes a decided round of about `scale` × 180 KB. Its prose is its own.
fn make(number: usize, scale: usize, to: &Path) {
    let from = example(EXAMPLES[number % EXAMPLES.len()]);
    let read = |path: &Path| fs::read_to_string(path).unwrap();
    let mut prose = Prose::new(number as u64, &read(&from.join("paper.md")));
    let body = prose.paragraphs(scale * 10_000);
    each_file(&from, to, |from, to| {
        let (name, text) = (from.file_name().unwrap().to_string_lossy(), read(from));
        let filled = match name.as_ref() {
            "paper.md" => format!("{text}\n{body}"),
            "contract.json" | "metadata.json" => text,
            _ if name.contains("phase1") => prose.fill_plan(&text, scale * 9_000),
            _ if name.contains("phase2") => prose.fill_card(&text, &body, scale * 19_000),
            _ => format!("{text}\n{}", prose.paragraphs(scale * 25_000)),
        };
        fs::write(to, filled).unwrap();
    });
    if !to.join("synthesis.a1.md").exists() {
        let report = paneldesk::check(to, &Options::default());
        let decision = serde_json::to_value(report.decision).unwrap();
        let (fired, decision) = (report.fired.join(", "), decision.as_str().unwrap());
        let stated = format!("fired_conditions: [{fired}]\neditorial_decision={decision}\n");
        fs::write(to.join("synthesis.a1.md"), prose.paragraphs(scale * 25_000) + &stated).unwrap();
    }
}
