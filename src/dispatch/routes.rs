//! Who answers for each seat. There is no default, and nothing here comes from a session folder.

use std::fmt;
use std::str::FromStr;

use super::agent::Agent;
use super::call::{Call, Reply};
use super::config::{Config, RouteSettings};
use super::endpoint::Endpoint;
use crate::contract::Role;

pub const KEY_VARIABLE: &str = "PANELDESK_API_KEY";
const AGENT_VARIABLE: &str = "PANELDESK_AGENT";

#[derive(Debug, Clone)]
pub enum Route {
    Agent(Agent),
    Direct(Box<Endpoint>),
}

impl Route {
    pub fn call(&self, call: &Call<'_>) -> Reply {
        match self {
            Self::Agent(agent) => agent.call(call),
            Self::Direct(endpoint) => endpoint.call(call),
        }
    }

    /// `text` without the route's key.
    pub fn redacted(&self, text: &str) -> String {
        if let Self::Direct(endpoint) = self { endpoint.redacted(text) } else { text.to_owned() }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Agent(agent) => write!(f, "the command {}", agent.0.name()),
            Self::Direct(endpoint) => endpoint.fmt(f),
        }
    }
}

/// `NAME` for every seat, or `ROLE=NAME` for one.
#[derive(Debug, Clone)]
pub struct ModelChoice {
    pub role: Option<Role>,
    pub name: String,
}

impl FromStr for ModelChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (role, name) = match text.split_once('=').filter(|(role, _)| role.chars().all(char::is_alphanumeric)) {
            Some((role, name)) => (Some(role.parse()?), name),
            None => (None, text),
        };
        if name.is_empty() {
            Err("the model's name is empty".to_owned())
        } else {
            Ok(Self { role, name: name.to_owned() })
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct RouteFlags {
    pub agent: Option<String>,
    pub endpoint: Option<String>,
    pub models: Vec<ModelChoice>,
}

#[derive(Debug, Clone, Default)]
pub struct Routes {
    pub config: Config,
    pub flags: RouteFlags,
}

impl Routes {
    /// The later of these wins: the configuration, its table for the seat, the environment, the flags,
    /// and the flag for the seat.
    pub fn of(&self, role: Role) -> Result<Route, String> {
        let model =
            |role| self.flags.models.iter().rfind(|choice| choice.role == role).map(|choice| choice.name.clone());
        let (agent, endpoint) = (self.flags.agent.clone(), self.flags.endpoint.clone());
        let layers = [
            self.config.route_settings(),
            self.config.seats.get(&role).cloned().unwrap_or_default(),
            RouteSettings { agent: variable(AGENT_VARIABLE), ..RouteSettings::default() },
            RouteSettings { agent, endpoint, model: model(None), ..RouteSettings::default() },
            RouteSettings { model: model(Some(role)), ..RouteSettings::default() },
        ];
        let is_direct = |layer: &RouteSettings| layer.endpoint.is_some() || layer.model.is_some();
        let deciding = layers.iter().rfind(|layer| layer.agent.is_some() || is_direct(layer)).ok_or_else(unset)?;
        match &deciding.agent {
            Some(_) if is_direct(deciding) => {
                Err(format!("both an agent and a model are set for {role}, in one place; keep one"))
            }
            Some(command) => command.parse().map(Route::Agent),
            None => direct(role, layers.into_iter().fold(RouteSettings::default(), overlay)),
        }
    }
}

fn overlay(mut below: RouteSettings, above: RouteSettings) -> RouteSettings {
    // A key that was named for one server must not go to another.
    let trimmed = |endpoint: &Option<String>| endpoint.as_ref().map(|url| url.trim_end_matches('/').to_owned());
    if trimmed(&below.endpoint).zip(trimmed(&above.endpoint)).is_some_and(|(was, now)| was != now) {
        below.api_key_env = None;
    }
    below.request.extend(above.request);
    RouteSettings {
        agent: None,
        endpoint: above.endpoint.or(below.endpoint),
        model: above.model.or(below.model),
        api_key_env: above.api_key_env.or(below.api_key_env),
        request: below.request,
    }
}

fn direct(role: Role, settings: RouteSettings) -> Result<Route, String> {
    let url = settings
        .endpoint
        .ok_or_else(|| format!("{role} has a model but no endpoint, and there is no default; pass --endpoint URL"))?;
    let model = settings.model.ok_or_else(|| format!("{role} has an endpoint but no model; pass --model NAME"))?;
    // The value is not shown, in case it is the key itself.
    let missing = "the variable that `api_key_env` names is not set; it takes a variable's name, not the key";
    let key = match &settings.api_key_env {
        Some(name) => Some(variable(name).ok_or(missing)?),
        None => variable(KEY_VARIABLE),
    };
    let key_variable = settings.api_key_env.unwrap_or_else(|| KEY_VARIABLE.to_owned());
    Endpoint::new(&url, model, key, key_variable, settings.request).map(|endpoint| Route::Direct(Box::new(endpoint)))
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().map(|value| value.trim().to_owned()).filter(|value| !value.is_empty())
}

fn unset() -> String {
    let file = Config::path().map_or("config.toml".to_owned(), |path| path.display().to_string());
    format!(
        "no agent is set, and no model; pass --endpoint URL --model NAME, or --agent COMMAND, or set them in {file}"
    )
}
