//! The user's own settings. Nothing here ever comes from a session folder.

use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use etcetera::BaseStrategy;
use serde::Deserialize;

use crate::read::{self, Limit, ReadError};

/// Long enough for a local model to review a long paper.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30 * 60);

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    pub agent: Option<String>,
    #[serde(default)]
    pub strict: bool,
    pub jobs: Option<NonZeroUsize>,
    /// In seconds.
    pub timeout: Option<NonZeroU64>,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot use the configuration {place}: {cause}; mend or remove the file")]
pub struct ConfigError {
    place: String,
    cause: String,
}

impl Config {
    /// `$PANELDESK_CONFIG`, or `paneldesk/config.toml` in the platform's configuration folder.
    pub fn path() -> Option<PathBuf> {
        let usual =
            || Some(etcetera::base_strategy::choose_native_strategy().ok()?.config_dir().join("paneldesk/config.toml"));
        std::env::var_os("PANELDESK_CONFIG").map(PathBuf::from).or_else(usual)
    }

    pub fn load() -> Result<Self, ConfigError> {
        let Some(path) = Self::path() else { return Ok(Self::default()) };
        let name = path.to_string_lossy();
        match read::source(&path, &name, Limit::DOCUMENT) {
            Ok(source) => toml::from_str(&source.text).map_err(|error| ConfigError {
                place: format!("{name}:{}", source.line_of(error.span().map_or(0, |span| span.start))),
                cause: error.message().to_owned(),
            }),
            Err(ReadError::Missing) => Ok(Self::default()),
            Err(cause) => Err(ConfigError { place: name.into_owned(), cause: cause.to_string() }),
        }
    }

    pub fn timeout(&self) -> Duration {
        self.timeout.map_or(DEFAULT_TIMEOUT, |seconds| Duration::from_secs(seconds.get()))
    }

    /// How to get an agent, for someone who has none.
    pub fn agent_hint() -> String {
        let file = Self::path().map_or("config.toml".to_owned(), |path| path.display().to_string());
        format!("no agent is set; pass --agent COMMAND, set PANELDESK_AGENT, or put `agent = \"COMMAND\"` in {file}")
    }
}
