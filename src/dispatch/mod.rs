//! Getting answers: prompts, calls to a model or to the user's agent command, and running a round.

mod agent;
mod call;
mod caller;
mod command_line;
mod config;
mod endpoint;
mod forecast;
mod progress;
mod prompt;
mod routes;
mod run;
mod skeleton;

pub use call::Cancel;
pub use command_line::CommandLine;
pub use config::Config;
pub use forecast::PlannedCall;
pub use progress::Progress;
pub use prompt::Prompt;
pub use routes::{ModelChoice, RouteFlags, Routes};
pub use run::Run;
pub use skeleton::skeleton;

/// The signals on which agents are ended and nothing more is begun.
pub const STOP_SIGNALS: &[std::ffi::c_int] = &[
    signal_hook::consts::SIGINT,
    signal_hook::consts::SIGTERM,
    #[cfg(unix)]
    signal_hook::consts::SIGHUP,
];
