//! From a contract's text to a [`Contract`], or to the reasons why there is none.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;

use super::expression::ExpressionError;
use super::json::Part;
use super::terms::Terms;
use super::{
    ArsVersion, Condition, Contract, Expression, Generation, Problem, Role, json, schema, structure, warnings,
};
use crate::text::words::brief;
use crate::text::{Finding, Findings, Level, Rule, Source};

/// How many errors are listed before the rest are only counted.
const LISTED_ERRORS: usize = 20;

pub static RULES: &[&Rule] = &[&INVALID_CONTRACT, &UNRECOGNISED_EXPRESSION, &CONTRACT_SLIP, &CONTRACT_WARNING];

static INVALID_CONTRACT: Rule = Rule {
    name: "invalid-contract",
    level: Level::Violation,
    why: "The contract is not valid JSON, or breaks its schema. Nothing can be judged against it.",
    wrong: "\"cross_reviewer_quantifier\": \"most\"",
    right: "\"cross_reviewer_quantifier\": \"majority\"",
    advice: "Fix the line named. `paneldesk validate contract.json` lists every error with its JSON path.",
    ars_tags: &["CONTRACT-INVALID"],
};

static UNRECOGNISED_EXPRESSION: Rule = Rule {
    name: "unrecognised-expression",
    level: Level::Violation,
    why: "A condition cannot be evaluated. Its expression is outside the vocabulary, names an unknown dimension or \
          selects none, and a guess at its meaning could give a wrong decision.",
    wrong: "\"expression\": \"the methods are weak\"",
    right: "\"expression\": \"D1 scores 'block'\"\n\
            \"expression\": \"any mandatory dimension scores 'block'\"\n\
            \"expression\": \"two or more mandatory dimensions score 'warn' or worse\"\n\
            \"expression\": \"every mandatory dimension scores 'pass'\"",
    advice: "Rewrite it in one of the forms above. Clauses may be joined by AND.",
    ars_tags: &["EXPRESSION-UNRECOGNISED"],
};

static CONTRACT_SLIP: Rule = Rule {
    name: "contract-slip",
    level: Level::Format,
    why: "The contract breaks its schema in a part that decides nothing. The round is judged all the same, but ARS \
          would refuse the contract. So it would a generation 2 panel whose size does not fit its mode.",
    wrong: "\"additional_measurement_hints\": \"See the data folder.\"",
    right: "\"additional_measurement_hints\": [\"See the data folder.\"]",
    advice: "Check that no key that matters is misspelled. `paneldesk validate contract.json` lists every error.",
    ars_tags: &["CONTRACT-INVALID"],
};

static CONTRACT_WARNING: Rule = Rule {
    name: "contract-warning",
    level: Level::Note,
    why: "The contract is valid but unusual. The SC number says how: a stale baseline (1), one dimension (2), none \
          mandatory (3), an unknown dimension (4), a missing Phase 1 output (5), a tie in severity (7), an \
          impossible paraphrase (9), an unused dimension (10), an odd panel size (11), or a mandatory dimension \
          that rests on one seat (12).",
    wrong: "\"mode\": \"reviewer_full\", \"panel_size\": 3",
    right: "\"mode\": \"reviewer_full\", \"panel_size\": 5",
    advice: "Nothing, if it is intended. Otherwise change the template before the next round; a contract is frozen \
             once its round has begun.",
    ars_tags: &[],
};

/// Everything there is to say about one contract file.
#[derive(Debug)]
pub struct Validation {
    pub source: Arc<Source>,
    /// The contract, if its seats and dimensions can be read. It may have no usable conditions.
    pub contract: Option<Arc<Contract>>,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
    /// Expressions that cannot be evaluated, each with its audit tag.
    pub unrecognised: Vec<(Problem, String)>,
}

pub fn validate(source: &Arc<Source>, ars: Option<ArsVersion>) -> Validation {
    let mut validation = Validation {
        source: Arc::clone(source),
        contract: None,
        errors: Vec::new(),
        warnings: Vec::new(),
        unrecognised: Vec::new(),
    };
    let json = match parse(&source.text) {
        Ok(json) => json,
        Err(error) => return Validation { errors: vec![error], ..validation },
    };
    let generation = schema::generation_of(&json);
    let errors = &mut validation.errors;
    json::repeated_keys(&source.text, "", errors);
    errors.extend(schema::errors(&json, generation));
    let is_fatal = |errors: &[Problem]| errors.iter().any(|error| error.part == Part::Panel);
    match Terms::deserialize(&json) {
        Ok(terms) if !is_fatal(errors) => {
            errors.extend(structure::errors(&terms));
            if !is_fatal(errors) {
                validation.warnings = warnings::of(&terms, ars);
                validation.compile(json, terms, generation);
            }
        }
        Ok(terms) => errors.extend(structure::errors(&terms)),
        Err(error) if !is_fatal(errors) => errors.push(Problem::new("", error.to_string())),
        Err(_) => {}
    }
    let errors = &mut validation.errors;
    errors.sort_by_key(|error| error.part == Part::Incidental);
    if errors.len() > LISTED_ERRORS + 1 {
        let rest = errors.split_off(LISTED_ERRORS);
        errors.push(Problem::new("", format!("and {} more errors", rest.len())).in_part(rest[0].part));
    }
    validation
}

fn parse(text: &str) -> Result<Value, Problem> {
    let json: Value = serde_json::from_str(text).map_err(|error| Problem::syntax(text, &error))?;
    match json["mode"].as_str().filter(|mode| mode.starts_with("writer") || mode.starts_with("evaluator")) {
        Some(mode) => {
            let message = format!("this is a {} contract; only reviewer contracts are supported", brief(mode));
            Err(Problem::new("/mode", message).in_part(Part::Panel))
        }
        None => Ok(json),
    }
}

impl Validation {
    fn compile(&mut self, mut json: Value, terms: Terms, generation: Generation) {
        let mut conditions = Vec::new();
        for (index, condition) in terms.failure_conditions.iter().enumerate() {
            let (id, text) = (condition.condition_id, &condition.expression);
            match Expression::parse(text, &terms.acceptance_dimensions, generation) {
                Ok(expression) => conditions.push(Condition {
                    id,
                    severity: u8::try_from(condition.severity).unwrap_or(u8::MAX),
                    quantifier: condition.cross_reviewer_quantifier,
                    expression,
                    action: condition.action,
                }),
                Err(error) => {
                    let path = format!("/failure_conditions/{index}/expression");
                    let problem = Problem::new(path, format!("the expression of {id}, \"{}\", {error}", brief(text)));
                    if error == ExpressionError::FatalNotMandatory {
                        self.errors.push(problem);
                    } else {
                        let tag = format!("[EXPRESSION-UNRECOGNISED: condition_id={id}, expression={}]", brief(text));
                        self.unrecognised.push((problem, tag));
                    }
                }
            }
        }
        let is_reported = !self.unrecognised.is_empty() || self.errors.iter().any(|e| e.part == Part::Conditions);
        if is_reported {
            conditions.clear();
        } else if conditions.is_empty() {
            self.errors.push(Problem::new("/failure_conditions", "a condition lacks its cross_reviewer_quantifier"));
        }
        let usual_panel_size = terms.usual_panel_size();
        if let Some(fields) = json.as_object_mut() {
            fields.retain(|key, _| !matches!(key.as_str(), "generated_at" | "agent_amendments"));
        }
        json.sort_all_objects();
        let procedure = terms.measurement_procedure;
        self.contract = Some(Arc::new(Contract {
            source: Arc::clone(&self.source),
            id: terms.contract_id,
            mode: terms.mode,
            stage: terms.stage,
            baseline_version: terms.baseline_version,
            generation,
            seats: Role::panel(terms.panel_size).collect(),
            usual_panel_size,
            outputs: procedure.reviewer_must_output_before_paper,
            paraphrase_minimum: procedure.paraphrase_minimum_dimensions.unwrap_or(terms.acceptance_dimensions.len()),
            dimensions: terms.acceptance_dimensions,
            conditions,
            ladder: terms.override_ladder,
            amendments: terms.agent_amendments,
            generated_at: terms.generated_at,
            baseline: json.to_string(),
        }));
    }

    /// The problems as findings of a round under this contract.
    pub fn findings(&self) -> Vec<Finding> {
        let mut findings = Findings::new(&self.source);
        let rule_of = |problem: &Problem| match problem.part {
            Part::Incidental => &CONTRACT_SLIP,
            Part::Panel | Part::Conditions => &INVALID_CONTRACT,
        };
        let errors = self.errors.iter().map(|problem| (rule_of(problem), problem));
        let is_gated = self.contract.as_ref().is_some_and(|contract| contract.protocol().has_gate);
        let warning_rule = |problem: &Problem| match is_gated && problem.path == "/panel_size" {
            true => &CONTRACT_SLIP,
            false => &CONTRACT_WARNING,
        };
        let unrecognised = self.unrecognised.iter().map(|(problem, _)| (&UNRECOGNISED_EXPRESSION, problem));
        let warnings =
            self.warnings.iter().filter(|problem| !problem.is_routine).map(|problem| (warning_rule(problem), problem));
        for (rule, problem) in errors.chain(unrecognised).chain(warnings) {
            findings.add(rule, problem.span(&self.source), problem.to_string());
        }
        findings.finish()
    }
}

impl Contract {
    /// The text of this contract for a new round: its baseline fields as they are written, then the
    /// time and the amendments.
    pub fn instance(&self, generated_at: &str, added: &super::Amendments) -> String {
        let mut amendments = self.amendments.clone();
        amendments.additional_measurement_hints.extend_from_slice(&added.additional_measurement_hints);
        if added.stage_specific_notes.is_some() {
            amendments.stage_specific_notes.clone_from(&added.stage_specific_notes);
        }
        let mut fields: Vec<String> = json::members(&self.source.text)
            .into_iter()
            .filter(|(key, _)| !matches!(key.as_str(), "generated_at" | "agent_amendments"))
            .map(|(key, value)| format!("  \"{key}\": {value}"))
            .collect();
        if amendments != super::Amendments::default() {
            let value = format!("{:#}", serde_json::json!(amendments)).replace('\n', "\n  ");
            fields.push(format!("  \"agent_amendments\": {value}"));
        }
        fields.push(format!("  \"generated_at\": \"{generated_at}\""));
        format!("{{\n{}\n}}\n", fields.join(",\n"))
    }
}
