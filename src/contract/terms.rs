//! A contract's JSON as typed data. A part that decides nothing falls back to a default, since the
//! schema has already reported whatever is wrong with it.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};

use super::{ConditionId, Decision, DimensionId, Keyword, Priority, Quantifier, Role};

#[derive(Debug, Deserialize)]
pub struct Terms {
    #[serde(default, deserialize_with = "name")]
    pub contract_id: String,
    #[serde(default, deserialize_with = "name")]
    pub mode: String,
    #[serde(default, deserialize_with = "or_default")]
    pub stage: String,
    #[serde(default, deserialize_with = "name")]
    pub baseline_version: String,
    #[serde(deserialize_with = "whole_number")]
    pub panel_size: usize,
    pub acceptance_dimensions: Vec<Dimension>,
    #[serde(default, deserialize_with = "or_default")]
    pub measurement_procedure: Procedure,
    /// Empty if any of them cannot be read.
    #[serde(default, deserialize_with = "or_default")]
    pub failure_conditions: Vec<ConditionTerms>,
    #[serde(default, deserialize_with = "or_default")]
    pub override_ladder: Vec<Rung>,
    #[serde(default, deserialize_with = "or_default")]
    pub agent_amendments: Amendments,
    #[serde(default, deserialize_with = "or_default")]
    pub generated_at: Option<String>,
}

impl Terms {
    /// The panel size that the mode is meant for, if it has one.
    pub fn usual_panel_size(&self) -> Option<usize> {
        match self.mode.as_str() {
            "reviewer_full" => Some(5),
            "reviewer_methodology_focus" => Some(2),
            _ => None,
        }
    }
}

#[derive(Debug, Deserialize)]
pub struct Dimension {
    pub id: DimensionId,
    #[serde(default, deserialize_with = "name")]
    pub name: String,
    #[serde(default, deserialize_with = "or_default")]
    pub description: String,
    pub priority: Priority,
    /// Empty in generation 1, where every seat scores every dimension.
    #[serde(default)]
    pub eligible_roles: Vec<Role>,
    #[serde(default, deserialize_with = "or_default")]
    pub owner_role: Option<Role>,
}

impl Dimension {
    pub fn is_open_to(&self, role: Role) -> bool {
        self.eligible_roles.is_empty() || self.eligible_roles.contains(&role)
    }

    /// The heading of this dimension's entry in a plan or a card.
    pub fn heading(&self) -> String {
        format!("### {}: {}", self.id, self.name)
    }
}

#[derive(Debug, Default, Deserialize)]
pub struct Procedure {
    #[serde(default, deserialize_with = "or_default")]
    pub reviewer_must_output_before_paper: Vec<String>,
    /// `None` stands for `"all"`.
    #[serde(default, deserialize_with = "number_or_all")]
    pub paraphrase_minimum_dimensions: Option<usize>,
}

#[derive(Debug, Deserialize)]
pub struct ConditionTerms {
    pub condition_id: ConditionId,
    #[serde(deserialize_with = "whole_number")]
    pub severity: usize,
    pub cross_reviewer_quantifier: Quantifier,
    pub expression: String,
    #[serde(deserialize_with = "action")]
    pub action: Decision,
}

/// One step of the override ladder.
#[derive(Debug, Deserialize)]
pub struct Rung {
    pub trigger: String,
    pub required: Vec<String>,
}

/// What may be added to a frozen template for one round.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Amendments {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stage_specific_notes: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub additional_measurement_hints: Vec<String>,
}

impl Amendments {
    /// ARS's schema has no field for a venue, so it is the first of the hints.
    pub fn new(notes: Option<String>, hints: Vec<String>, venue: Option<&str>) -> Self {
        let venue = venue.map(|venue| format!("The paper is submitted to this venue: {venue}"));
        Self { stage_specific_notes: notes, additional_measurement_hints: venue.into_iter().chain(hints).collect() }
    }
}

fn or_default<'de, D: Deserializer<'de>, T: DeserializeOwned + Default>(deserializer: D) -> Result<T, D::Error> {
    serde_json::Value::deserialize(deserializer).map(|value| T::deserialize(value).unwrap_or_default())
}

/// A name goes into headings and tags, so it is kept to one short, printable line.
fn name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    or_default(deserializer).map(|name: String| crate::text::printable(&crate::text::words::brief(&name)))
}

/// JSON Schema counts `5.0` as an integer.
fn whole_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<usize, D::Error> {
    f64::deserialize(deserializer).map(|number| number as usize)
}

fn number_or_all<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<usize>, D::Error> {
    serde_json::Value::deserialize(deserializer).map(|value| value.as_f64().map(|number| number as usize))
}

fn action<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Decision, D::Error> {
    let text = String::deserialize(deserializer)?;
    text.strip_prefix("editorial_decision=")
        .and_then(Decision::from_word)
        .ok_or_else(|| serde::de::Error::custom(format!("{text:?} is not an action")))
}
