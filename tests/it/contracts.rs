//! `validate`: the schemas, the structural checks and the SC warnings.

use serde_json::{Value, json};

use crate::support::{Folder, Output, example, paneldesk};

const FIRST: &str = "2-aborted/contract.json";
const SECOND: &str = "5-generation-2/contract.json";
const D1: &str = "/acceptance_dimensions/0";
const F1: &str = "/failure_conditions/0";

/// Validates a contract with the value at `path` set, or with `null` removed.
fn validated(template: &str, path: &str, value: &Value, flags: &str) -> Output {
    let mut contract: Value = serde_json::from_str(&example(template)).unwrap();
    let (parent, key) = path.rsplit_once('/').unwrap();
    let parent = contract.pointer_mut(parent).unwrap().as_object_mut().unwrap();
    _ = if value.is_null() { parent.remove(key) } else { parent.insert(key.to_owned(), value.clone()) };
    Folder::empty().write("c.json", format!("{contract:#}")).run(&format!("validate round/c.json {flags}"))
}

fn ladder(rungs: usize) -> Value {
    (1..=rungs).map(|round| json!({"round": round, "trigger": "an appeal", "required": ["rationale"]})).collect()
}

#[test]
fn the_first_generation_of_stock_contracts_draws_no_warning() {
    let mut command = paneldesk();
    command.args(["validate", "contracts/full.json", "contracts/methodology-focus.json", "--ars-version", "v3.6.2"]);
    assert_eq!(Output::of(command, "").is(0, "valid").stderr, "");
}

#[test]
fn what_breaks_the_schema_or_the_structure_is_an_error_with_its_path() {
    let minimum = "/measurement_procedure/paraphrase_minimum_dimensions";
    for (template, path, value, words) in [
        (FIRST, "/acceptance_dimensions".to_owned(), json!(null), "acceptance_dimensions"),
        (FIRST, "/contract_id".into(), json!("BAD"), "(at /contract_id)"),
        (FIRST, "/mode".into(), json!("reviewer_quick"), "(at /mode)"),
        (FIRST, "/mode".into(), json!("writer_full"), "only reviewer contracts"),
        (FIRST, "/foo".into(), json!("bar"), "unknown field \"foo\""),
        (FIRST, "/agent_amendments".into(), json!({"extra_field": "x"}), "(at /agent_amendments/extra_field)"),
        (FIRST, "/agent_amendments".into(), json!({"panel_size": 3}), "(at /agent_amendments/panel_size)"),
        (FIRST, "/override_ladder".into(), ladder(2), "(at /override_ladder)"),
        (FIRST, "/override_ladder".into(), ladder(4), "(at /override_ladder)"),
        (FIRST, "/panel_size".into(), json!(null), "panel_size"),
        (FIRST, "/panel_size".into(), json!(0), "(at /panel_size)"),
        (FIRST, "/panel_size".into(), json!(65), "64 seats"),
        (FIRST, "/generated_at".into(), json!("2026-02-30T00:00:00Z"), "(at /generated_at)"),
        (FIRST, minimum.into(), json!(0), minimum),
        (FIRST, minimum.into(), json!("most"), minimum),
        (FIRST, format!("{D1}/priority"), json!("critical"), "/priority)"),
        (FIRST, format!("{D1}/scoring_scale"), json!("block|warn|pass"), "/scoring_scale)"),
        (FIRST, format!("{D1}/id"), json!("d1"), "/id)"),
        (FIRST, format!("{D1}/id"), json!("DX"), "/id)"),
        (FIRST, format!("{D1}/id"), json!("D2"), "duplicate id D2"),
        (FIRST, format!("{D1}/name"), json!("domain_accuracy"), "duplicate name"),
        (FIRST, format!("{F1}/condition_id"), json!("Fail1"), "/condition_id)"),
        (FIRST, format!("{F1}/condition_id"), json!("F01"), "/condition_id)"),
        (FIRST, format!("{F1}/condition_id"), json!("F2"), "duplicate condition_id F2"),
        (FIRST, format!("{F1}/severity"), json!(null), "severity"),
        (FIRST, format!("{F1}/severity"), json!(-1), "/severity)"),
        (FIRST, format!("{F1}/severity"), json!(101), "/severity)"),
        (FIRST, format!("{F1}/cross_reviewer_quantifier"), json!(null), "cross_reviewer_quantifier"),
        (FIRST, format!("{F1}/cross_reviewer_quantifier"), json!("plurality"), "/cross_reviewer_quantifier)"),
        (FIRST, "/failure_conditions/3/condition_id".into(), json!("F9"), "must have F0"),
        (SECOND, format!("{D1}/owner_role"), json!("da"), "not among its eligible_roles"),
        (SECOND, format!("{D1}/eligible_roles"), json!([]), "/eligible_roles)"),
        (SECOND, format!("{F1}/action"), json!("editorial_decision=reject_or_major_revision"), "/action)"),
        (SECOND, format!("{F1}/expression"), json!("D5 has a fatal block"), "not mandatory"),
    ] {
        validated(template, &path, &value, "").is(1, words);
    }
}

#[test]
fn the_edges_of_the_schema_are_valid() {
    for (path, value) in [
        (format!("{F1}/severity"), json!(0)),
        (format!("{F1}/severity"), json!(100)),
        ("/override_ladder".to_owned(), ladder(3)),
        ("/measurement_procedure/paraphrase_minimum_dimensions".to_owned(), json!(3)),
        ("/baseline_version".to_owned(), json!("v3.3.0")),
    ] {
        assert_eq!(validated(FIRST, &path, &value, "").is(0, "valid").stderr, "", "{path}");
    }
}

#[test]
fn each_soft_warning_is_given_and_fails_nothing() {
    let only = json!([{"id": "D1", "name": "style", "description": "A.", "priority": "normal"}]);
    for (path, value, warning) in [
        ("/baseline_version".to_owned(), json!("v3.3.0"), "SC-1:"),
        ("/baseline_version".into(), json!("v2.6.0"), "SC-1:"),
        ("/acceptance_dimensions".into(), only.clone(), "SC-2:"),
        ("/acceptance_dimensions".into(), only, "SC-3:"),
        (format!("{F1}/expression"), json!("D9 scores 'block'"), "SC-4:"),
        (
            "/measurement_procedure/reviewer_must_output_before_paper".into(),
            json!(["contract_paraphrase", "x"]),
            "SC-5:",
        ),
        (format!("{F1}/severity"), json!(70), "SC-7:"),
        ("/measurement_procedure/paraphrase_minimum_dimensions".into(), json!(9), "SC-9:"),
        ("/failure_conditions/2/expression".into(), json!("D5 scores 'block'"), "SC-10:"),
        ("/panel_size".into(), json!(1), "SC-11:"),
        ("/panel_size".into(), json!(3), "SC-11:"),
        ("/mode".into(), json!("reviewer_methodology_focus"), "SC-11:"),
        (format!("{F1}/expression"), json!("the paper is weak"), "outside the vocabulary"),
    ] {
        validated(FIRST, &path, &value, "--ars-version 3.6.2").is(0, warning);
    }
    validated(SECOND, "/stage", &json!("review"), "").is(0, "SC-12:");
}

#[test]
fn a_file_that_is_not_a_contract_is_named_with_its_line() {
    let folder = Folder::of("2-aborted");
    folder.run("validate missing.json").is(1, "missing.json: error: cannot read the contract: it does not exist");
    folder.edit("contract.json", "\"panel_size\": 5,", "\"panel_size\": 5,\n  \"panel_size\": 3,");
    folder.run("validate round/contract.json").is(1, "contract.json:7: error: the key \"panel_size\" is given twice");
    folder
        .write("contract.json", "{\n  \"mode\": ,")
        .run("validate round/contract.json")
        .is(1, "contract.json:2: error");
}
