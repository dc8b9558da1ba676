//! The JSON Schemas in `schemas/`, compiled into validators at build time.

use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Kind;
use serde_json::Value;

use super::json::{Part, child};
use super::{Generation, Problem};
use crate::text::words::{brief, listed};

#[jsonschema::validator(path = "schemas/contract-13.schema.json", validate_formats = true, methods = { evaluate = false })]
struct Schema13;

#[jsonschema::validator(path = "schemas/contract-13.2.schema.json", validate_formats = true, methods = { evaluate = false })]
struct Schema13_2;

/// A contract is generation 2 when a dimension has `eligible_roles`.
pub fn generation_of(json: &Value) -> Generation {
    let dimensions = json["acceptance_dimensions"].as_array().into_iter().flatten();
    if dimensions.into_iter().any(|dimension| dimension.get("eligible_roles").is_some()) {
        Generation::Two
    } else {
        Generation::One
    }
}

pub fn errors(json: &Value, generation: Generation) -> Vec<Problem> {
    match generation {
        Generation::One if Schema13::is_valid(json) => Vec::new(),
        Generation::Two if Schema13_2::is_valid(json) => Vec::new(),
        Generation::One => Schema13::iter_errors(json).flat_map(|error| describe(&error)).collect(),
        Generation::Two => Schema13_2::iter_errors(json).flat_map(|error| describe(&error)).collect(),
    }
}

fn describe(error: &ValidationError<'_>) -> Vec<Problem> {
    let path = error.instance_path().to_string();
    let value = brief(&error.instance().to_string());
    let message = match error.kind() {
        Kind::AdditionalProperties { unexpected } => {
            let unknown = |key: &String| Problem::new(child(&path, key), format!("unknown field {:?}", brief(key)));
            return unexpected.iter().map(|key| unknown(key).in_part(Part::Incidental)).collect();
        }
        Kind::Required { property } => {
            let part = Part::at(&child(&path, property.as_str().unwrap_or_default()));
            return vec![Problem::new(path, error.masked_with(value).to_string()).in_part(part)];
        }
        Kind::Enum { options } => format!("{value} is not one of {}", listed(options.as_array().into_iter().flatten())),
        Kind::AnyOf { .. } => format!("{value} is neither \"all\" nor a whole number of 1 or more"),
        _ => error.masked_with(value).to_string(),
    };
    vec![Problem::new(path, message)]
}
