//! The soft warnings of a valid contract.
//!
//! SC-6 (an amendment that shadows a baseline field) and SC-8 (duplicate ids) are missing here
//! because both are errors: the first of the schema, the second of the structure.

use std::str::FromStr;

use super::terms::Terms;
use super::{DimensionId, Keyword, Priority, Problem};
use crate::text::markup::has_words;

/// The warning about a mandatory dimension that rests on one seat.
const SINGLE_SCORER: u8 = 12;

/// A release of ARS, as `v3.6.2` or `3.6.2`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ArsVersion {
    major: u64,
    minor: u64,
}

impl FromStr for ArsVersion {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers: Result<Vec<u64>, _> = text.strip_prefix('v').unwrap_or(text).split('.').map(str::parse).collect();
        match numbers.as_deref() {
            Ok(&[major, minor, _]) => Ok(Self { major, minor }),
            _ => Err(format!("{text:?} is not a version like v3.6.2")),
        }
    }
}

#[derive(Default)]
struct Warnings(Vec<Problem>);

impl Warnings {
    fn add(&mut self, number: u8, path: impl Into<String>, message: impl AsRef<str>) {
        let mut problem = Problem::new(path, format!("SC-{number}: {}", message.as_ref()));
        problem.is_routine = number == SINGLE_SCORER;
        self.0.push(problem);
    }
}

pub fn of(terms: &Terms, ars: Option<ArsVersion>) -> Vec<Problem> {
    let mut warnings = Warnings::default();
    if let (Some(ars), Ok(baseline)) = (ars, terms.baseline_version.parse::<ArsVersion>())
        && (ars.major != baseline.major || ars.minor.saturating_sub(baseline.minor) > 2)
    {
        let message = format!("the baseline {} is far from ARS v{}.{}", terms.baseline_version, ars.major, ars.minor);
        warnings.add(1, "/baseline_version", message);
    }
    dimensions(terms, &mut warnings);
    conditions(terms, &mut warnings);
    procedure(terms, &mut warnings);
    match terms.usual_panel_size() {
        _ if terms.panel_size == 1 => warnings.add(11, "/panel_size", "a panel of one can never form a majority"),
        Some(usual) if usual != terms.panel_size => {
            warnings.add(
                11,
                "/panel_size",
                format!("{} usually has {usual} seats, not {}", terms.mode, terms.panel_size),
            );
        }
        _ => {}
    }
    warnings.0
}

fn dimensions(terms: &Terms, warnings: &mut Warnings) {
    let dimensions = &terms.acceptance_dimensions;
    if dimensions.len() == 1 {
        warnings.add(2, "/acceptance_dimensions", "there is only one dimension");
    }
    if !dimensions.iter().any(|dimension| dimension.priority == Priority::Mandatory) {
        warnings.add(3, "/acceptance_dimensions", "no dimension is mandatory");
    }
    for (index, dimension) in dimensions.iter().enumerate() {
        let (id, priority) = (dimension.id, dimension.priority);
        let path = format!("/acceptance_dimensions/{index}");
        let refers = |text: &str| {
            DimensionId::mentions(text).any(|named| named == id)
                || has_words(text, priority.word())
                || text.contains("any dimension scores")
                || text.contains("every dimension scores")
        };
        if priority != Priority::Normal && !terms.failure_conditions.iter().any(|c| refers(&c.expression)) {
            let message = format!("{id} has priority {priority}, but no condition refers to it");
            warnings.add(10, format!("{path}/id"), message);
        }
        if let (Priority::Mandatory, [only]) = (priority, dimension.eligible_roles.as_slice()) {
            warnings.add(
                SINGLE_SCORER,
                format!("{path}/eligible_roles"),
                format!("{id} is mandatory and only {only} may score it"),
            );
        }
    }
}

fn conditions(terms: &Terms, warnings: &mut Warnings) {
    for (index, condition) in terms.failure_conditions.iter().enumerate() {
        let id = condition.condition_id;
        let is_known = |named: &DimensionId| terms.acceptance_dimensions.iter().any(|dimension| dimension.id == *named);
        if let Some(unknown) = DimensionId::mentions(&condition.expression).find(|named| !is_known(named)) {
            let message = format!("{id} refers to {unknown}, which is not a dimension");
            warnings.add(4, format!("/failure_conditions/{index}/expression"), message);
        }
        let earlier = &terms.failure_conditions[..index];
        if let Some(rival) = earlier.iter().find(|c| c.severity == condition.severity && c.action != condition.action) {
            let message =
                format!("{} and {id} have one severity and two actions; the earlier wins", rival.condition_id);
            warnings.add(7, format!("/failure_conditions/{index}/severity"), message);
        }
    }
}

fn procedure(terms: &Terms, warnings: &mut Warnings) {
    let procedure = &terms.measurement_procedure;
    for output in ["contract_paraphrase", "scoring_plan"] {
        if !procedure.reviewer_must_output_before_paper.iter().any(|listed| listed == output) {
            let path = "/measurement_procedure/reviewer_must_output_before_paper";
            warnings.add(5, path, format!("{output} is not required before the paper"));
        }
    }
    let dimensions = terms.acceptance_dimensions.len();
    if let Some(minimum) = procedure.paraphrase_minimum_dimensions.filter(|minimum| *minimum > dimensions) {
        let message = format!("a paraphrase must cover {minimum} dimensions, but there are {dimensions}");
        warnings.add(9, "/measurement_procedure/paraphrase_minimum_dimensions", message);
    }
}
