//! The hard checks that a schema cannot express.

use std::fmt::Display;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::terms::Terms;
use super::{Decision, Id, Problem, Role};
use crate::text::words::listed;

pub fn errors(terms: &Terms) -> Vec<Problem> {
    let dimensions = &terms.acceptance_dimensions;
    let mut errors = Vec::new();
    errors.extend(repeats("acceptance_dimensions", "id", dimensions.iter().map(|dimension| dimension.id)));
    errors.extend(repeats("acceptance_dimensions", "name", dimensions.iter().map(|dimension| &dimension.name)));
    errors.extend(repeats(
        "failure_conditions",
        "condition_id",
        terms.failure_conditions.iter().map(|c| c.condition_id),
    ));
    errors.extend(accept_condition(terms));
    if terms.panel_size > usize::from(Role::MAX_SEATS) {
        let message = format!("panel_size is {}; the limit is {} seats", terms.panel_size, Role::MAX_SEATS);
        errors.push(Problem::new("/panel_size", message));
    } else if dimensions.iter().any(|dimension| !dimension.eligible_roles.is_empty()) {
        roles(terms, &mut errors);
    }
    errors
}

fn repeats<T: Copy + Eq + Hash + Display>(list: &str, field: &str, values: impl Iterator<Item = T>) -> Vec<Problem> {
    let mut seen = FxHashSet::default();
    values
        .enumerate()
        .filter(|(_, value)| !seen.insert(*value))
        .map(|(index, value)| Problem::new(format!("/{list}/{index}/{field}"), format!("duplicate {field} {value}")))
        .collect()
}

fn accept_condition(terms: &Terms) -> Option<Problem> {
    const NEED: &str = "a contract must have F0 with the action editorial_decision=accept";
    match terms.failure_conditions.iter().enumerate().find(|(_, condition)| condition.condition_id == Id(0)) {
        // The schema has said why there are none.
        None if terms.failure_conditions.is_empty() => None,
        None => Some(Problem::new("/failure_conditions", NEED)),
        Some((_, condition)) if condition.action == Decision::Accept => None,
        Some((index, _)) => Some(Problem::new(format!("/failure_conditions/{index}/action"), NEED)),
    }
}

fn roles(terms: &Terms, errors: &mut Vec<Problem>) {
    let of_mode: Vec<Role> = Role::panel(terms.usual_panel_size().unwrap_or(terms.panel_size)).collect();
    for (index, dimension) in terms.acceptance_dimensions.iter().enumerate() {
        let path = format!("/acceptance_dimensions/{index}");
        if let Some(owner) = dimension.owner_role.filter(|owner| !dimension.eligible_roles.contains(owner)) {
            let message = format!("the owner_role of {}, {owner}, is not among its eligible_roles", dimension.id);
            errors.push(Problem::new(format!("{path}/owner_role"), message));
        }
        for role in dimension.eligible_roles.iter().filter(|role| !of_mode.contains(role)) {
            let message = format!("{role} is not a seat of {}, which has {}", terms.mode, listed(&of_mode));
            errors.push(Problem::new(format!("{path}/eligible_roles"), message));
        }
    }
    for role in Role::panel(of_mode.len().max(terms.panel_size)) {
        if !terms.acceptance_dimensions.iter().any(|dimension| dimension.is_open_to(role)) {
            errors.push(Problem::new("/acceptance_dimensions", format!("the seat {role} has no dimension to score")));
        }
    }
}
