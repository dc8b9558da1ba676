//! The user's own settings. Nothing here ever comes from a session folder.

use std::collections::BTreeMap;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use etcetera::BaseStrategy;
use serde::Deserialize;

use crate::contract::Role;
use crate::read::{self, Limit, ReadError};

/// Long enough for a local model to review a long paper.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30 * 60);

/// It repeats the fields of `RouteSettings`, because serde cannot flatten them and still refuse a misspelt key.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    pub agent: Option<String>,
    pub endpoint: Option<String>,
    pub model: Option<String>,
    pub api_key_env: Option<String>,
    #[serde(default)]
    pub request: Fields,
    #[serde(default)]
    pub seats: BTreeMap<Role, RouteSettings>,
    #[serde(default)]
    pub strict: bool,
    pub jobs: Option<NonZeroUsize>,
    /// In seconds.
    pub timeout: Option<NonZeroU64>,
}

/// Fields of a request, such as `temperature`.
pub type Fields = serde_json::Map<String, serde_json::Value>;

/// Who answers, as one place sets it: the configuration, a seat's table in it, or the flags.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RouteSettings {
    pub agent: Option<String>,
    pub endpoint: Option<String>,
    pub model: Option<String>,
    pub api_key_env: Option<String>,
    #[serde(default)]
    pub request: Fields,
}

#[derive(Debug, thiserror::Error)]
#[error("cannot use the configuration {place}: {cause}; fix or remove the file")]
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

    /// What the file sets for every seat.
    pub fn route_settings(&self) -> RouteSettings {
        let Self { agent, endpoint, model, api_key_env, request, .. } = self.clone();
        RouteSettings { agent, endpoint, model, api_key_env, request }
    }
}
