//! The commands and their flags. The doc comments here are the `--help` text.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, Parser, Subcommand};

use crate::contract::{ArsVersion, Decision, Keyword, Role};
use crate::dispatch::{Config, ModelChoice, RouteFlags, Routes};
use crate::session::{Options, Session};
use crate::text::words::alternatives;

const EXIT_CODES: &str =
    "Exit codes: 0 decided, 1 decided but the synthesis is wrong, 2 invalid or an error, 3 aborted, 4 in progress";

/// A terminal workbench for review panels run under the ARS sprint contract.
///
/// With no command, opens the workbench on a round or on a folder of rounds.
#[derive(Debug, Parser)]
#[command(name = "paneldesk", version, args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub workbench: Workbench,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Lint and decide one round
    #[command(after_help = EXIT_CODES)]
    Check(Check),
    /// Explain a rule, or one of ARS's tags; with neither, list the rules
    Explain {
        /// A rule's name, a tag such as ANCHOR-INVALID, or a whole line that holds one
        rule: Vec<String>,
    },
    /// Show the edits that put format findings into canonical form
    Fix(Fix),
    /// Start a round on a paper, or from an earlier round
    New(New),
    /// Print the prompt for a seat's next call
    Prompt(Prompt),
    /// Store an answer as a seat's next attempt
    #[command(after_help = "Exit codes: 0 it passes, 1 it is stored but fails, 2 nothing was stored")]
    Submit(Submit),
    /// Make the calls that remain, to a model or an agent command
    #[command(after_help = EXIT_CODES)]
    Run(Run),
    /// Count an unusable seat's scores in spite of its violations
    Waive(Waive),
    /// List the faults that the panel found, each once
    Issues {
        #[command(flatten)]
        target: Target,
        /// Print the list as JSON
        #[arg(long)]
        json: bool,
    },
    /// Agree with a fault, dispute it, or tick it off
    Mark(Mark),
    /// Make one group of the groups that hold these issues
    Merge {
        #[command(flatten)]
        target: Target,
        /// Issues such as eic:W2
        #[arg(required = true, num_args = 2.., value_name = "MEMBER")]
        members: Vec<String>,
    },
    /// Take an issue out of its group
    Split {
        #[command(flatten)]
        target: Target,
        /// An issue such as eic:W2
        member: String,
    },
    /// Close a decided round, and store its synthesis
    Sign(Sign),
    /// Take back the latest waiver, mark, merge, split or signature
    Undo(Target),
    /// Print the letter to the authors as Markdown
    Letter(Target),
    /// Show what moved between a round and its revision
    Compare(Compare),
    /// Print a round's decision record as Markdown
    Report(Target),
    /// Count states, decisions and broken rules over many rounds
    Stats(Stats),
    /// Check contracts against the schema, and warn of likely mistakes
    Validate(Validate),
    /// Find scores under which nothing fires, and conditions that can never decide
    Analyze {
        /// A contract file, a round's folder, or a stock contract's name
        contract: PathBuf,
    },
    #[command(name = crate::convert::worker::COMMAND, hide = true)]
    ReadPdf,
    /// Print shell completions
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub struct Strictness {
    /// Let format findings fail an attempt, as ARS's own gate does
    #[arg(long, overrides_with = "no_strict")]
    strict: bool,
    /// Allow format findings, even if the configuration says strict
    #[arg(long)]
    no_strict: bool,
}

impl Strictness {
    pub fn options(&self) -> Result<Options> {
        Ok(Options { strict: self.strict || (!self.no_strict && Config::load()?.strict), ..Options::default() })
    }

    pub fn session(&self, path: &Path) -> Result<Session> {
        Ok(Session::new(path, self.options()?))
    }
}

#[derive(Debug, Args)]
pub struct Judging {
    #[command(flatten)]
    strictness: Strictness,
    /// Use this contract in place of the round's
    #[arg(long, value_name = "FILE")]
    contract: Option<PathBuf>,
    /// Use this paper in place of the round's: PDF, Word, LaTeX or text
    #[arg(long, value_name = "FILE")]
    paper: Option<PathBuf>,
    /// Let a LaTeX paper read inputs anywhere in this folder
    #[arg(long, value_name = "DIR")]
    paper_root: Option<PathBuf>,
    /// Use this decision letter in place of the round's
    #[arg(long, value_name = "FILE")]
    synthesis: Option<PathBuf>,
}

impl Judging {
    pub fn options(&self) -> Result<Options> {
        Ok(Options {
            contract: self.contract.clone(),
            paper: self.paper.clone(),
            paper_root: self.paper_root.clone(),
            synthesis: self.synthesis.clone(),
            ..self.strictness.options()?
        })
    }
}

#[derive(Debug, Args)]
pub struct Calling {
    /// A server of OpenAI's chat completions, such as http://127.0.0.1:11434/v1; its key is $PANELDESK_API_KEY
    #[arg(long, value_name = "URL", conflicts_with = "agent")]
    endpoint: Option<String>,
    /// The model for every seat, or ROLE=NAME for one; may be repeated
    #[arg(long = "model", value_name = "[ROLE=]NAME")]
    models: Vec<ModelChoice>,
    /// A command that reads a prompt on stdin and answers on stdout; the word {system} becomes a file
    /// with the system part [env: PANELDESK_AGENT]
    #[arg(long, value_name = "COMMAND")]
    agent: Option<String>,
}

impl Calling {
    pub fn routes(&self) -> Result<Routes> {
        let flags =
            RouteFlags { agent: self.agent.clone(), endpoint: self.endpoint.clone(), models: self.models.clone() };
        Ok(Routes { config: Config::load()?, flags })
    }
}

#[derive(Debug, Args)]
pub struct Target {
    /// A round's folder, or one file that holds a whole round
    pub path: PathBuf,
    #[command(flatten)]
    judging: Judging,
}

impl Target {
    pub fn session(&self) -> Result<Session> {
        Ok(Session::new(&self.path, self.judging.options()?))
    }
}

#[derive(Debug, Args)]
pub struct Workbench {
    /// A round or a folder of rounds [default: sessions/ if there is one, else .]
    pub path: Option<PathBuf>,
    /// Open a scratch copy of the example rounds
    #[arg(long, conflicts_with = "path")]
    pub demo: bool,
    #[command(flatten)]
    pub judging: Judging,
    #[command(flatten)]
    pub calling: Calling,
    /// Look for changes by polling, where the file system sends no events
    #[arg(long)]
    pub poll: bool,
}

#[derive(Debug, Args)]
pub struct Check {
    #[command(flatten)]
    pub target: Target,
    /// Print one JSON object; with --watch, one line for each change
    #[arg(long)]
    pub json: bool,
    /// Show format findings and notes in full, and which file was taken for what
    #[arg(long, short)]
    pub verbose: bool,
    /// Check again whenever the round changes
    #[arg(long)]
    pub watch: bool,
    /// Watch by polling, where the file system sends no events
    #[arg(long, requires = "watch")]
    pub poll: bool,
}

#[derive(Debug, Args)]
pub struct Fix {
    #[command(flatten)]
    pub target: Target,
    /// Apply the edits, and keep the originals under history/
    #[arg(long)]
    pub write: bool,
}

#[derive(Debug, Args)]
pub struct New {
    /// A folder that does not exist yet, or is empty
    pub dir: PathBuf,
    /// The manuscript: a PDF, a Word file, the main file of a LaTeX project, Markdown or text
    #[arg(long, value_name = "FILE", required_unless_present = "from")]
    pub paper: Option<PathBuf>,
    /// Let a LaTeX project read inputs anywhere in this folder [default: the main file's]
    #[arg(long, value_name = "DIR", requires = "paper")]
    pub paper_root: Option<PathBuf>,
    /// Keep this round's answers and call only its lost seats again; with --paper, keep only its plans
    #[arg(long, value_name = "OLD", conflicts_with_all = ["contract", "notes", "hint", "venue"])]
    pub from: Option<PathBuf>,
    /// full, methodology-focus, full-v2, methodology-focus-v2, or a file
    #[arg(long, value_name = "NAME-or-FILE", default_value = "full")]
    pub contract: PathBuf,
    /// The title that Phase 1 sees [default: from the paper]
    #[arg(long)]
    pub title: Option<String>,
    /// The field that Phase 1 sees
    #[arg(long)]
    pub field: Option<String>,
    /// Notes for this round, at most 500 characters; Phase 1 sees them
    #[arg(long)]
    pub notes: Option<String>,
    /// Something for the seats to look at; may be repeated
    #[arg(long)]
    pub hint: Vec<String>,
    /// The journal or conference that the paper is meant for; Phase 1 sees it
    #[arg(long)]
    pub venue: Option<String>,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Debug, Args)]
pub struct Waive {
    #[command(flatten)]
    pub target: Target,
    /// The seats to waive
    #[arg(required = true, value_name = "ROLE")]
    pub roles: Vec<Role>,
    /// Why their scores should count
    #[arg(long, value_name = "TEXT", required_unless_present = "undo", allow_hyphen_values = true)]
    pub reason: Option<String>,
    /// Take the waivers back
    #[arg(long)]
    pub undo: bool,
}

#[derive(Debug, Args)]
pub struct Mark {
    #[command(flatten)]
    pub target: Target,
    /// Any issue of the group, such as eic:W2
    pub member: String,
    /// What you think of it
    #[arg(value_parser = ["agree", "dispute", "done", "clear"])]
    pub mark: String,
    /// Your words for the authors; a dispute needs them
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub note: Option<String>,
}

#[derive(Debug, Args)]
pub struct Sign {
    #[command(flatten)]
    pub target: Target,
    /// Your decision [default: the computed one]
    #[arg(long, value_parser = decision)]
    pub decision: Option<Decision>,
    /// Why; another decision than the computed one needs it
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub reason: Option<String>,
    /// A field that the contract's override ladder requires; may be repeated
    #[arg(long = "field", value_name = "KEY=VALUE", value_parser = key_and_value)]
    pub fields: Vec<(String, String)>,
    /// Take the signature back
    #[arg(long)]
    pub undo: bool,
}

fn decision(word: &str) -> Result<Decision, String> {
    Decision::from_word(word).ok_or_else(|| format!("it must be {}", alternatives(Decision::ALL)))
}

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("it must be KEY=VALUE")?;
    Ok((key.trim().to_owned(), value.to_owned()))
}

#[derive(Debug, Args)]
pub struct Compare {
    /// The earlier round
    pub old: PathBuf,
    /// The round of the revised paper
    pub new: PathBuf,
    /// Print the comparison as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Debug, Args)]
pub struct Turn {
    /// The round's folder
    pub dir: PathBuf,
    /// eic, methodology, domain, perspective, da, r6, …
    pub role: Role,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Debug, Args)]
pub struct Prompt {
    #[command(flatten)]
    pub turn: Turn,
    /// Print the system and user parts as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub struct Submit {
    #[command(flatten)]
    pub turn: Turn,
    /// The answer [default: stdin]
    pub file: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Run {
    /// The round's folder
    pub dir: PathBuf,
    #[command(flatten)]
    pub calling: Calling,
    /// Show the calls that remain, where each would go and about how large it is; make none
    #[arg(long)]
    pub dry_run: bool,
    /// How many calls at once [default: one for each seat]
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Give up on a call after this long [default: 1800]
    #[arg(long, value_name = "SECONDS")]
    pub timeout: Option<NonZeroU64>,
    /// Call only this seat
    #[arg(long, value_name = "ROLE")]
    pub seat: Option<Role>,
    /// Make only the next call
    #[arg(long)]
    pub step: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Debug, Args)]
pub struct Stats {
    /// Folders with rounds anywhere below them
    #[arg(required = true, value_name = "DIR")]
    pub dirs: Vec<PathBuf>,
    /// Print the figures as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub strictness: Strictness,
}

#[derive(Debug, Args)]
pub struct Validate {
    /// Contract files
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Warn if a contract's baseline is far from this release of ARS
    #[arg(long, value_name = "V")]
    pub ars_version: Option<ArsVersion>,
}
