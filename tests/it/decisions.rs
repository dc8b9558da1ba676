//! The decision, and the analysis of contracts, against a brute-force model.

use paneldesk::State;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::model::{Panel, panels};
use crate::support::{Folder, seeded};

fn decides_as_the_model_does(panel: &Panel) {
    let report = panel.folder().check_strictly();
    let found = report.decision.map(|decision| (decision.to_string(), report.fired.clone(), report.deciding.clone()));
    let wanted = panel.outcome().map(|(decision, fired, deciding)| (decision.to_owned(), fired, deciding));
    assert_eq!(found, wanted, "{:#?}", report.findings);
    if wanted.is_none() {
        assert!(report.state == State::Aborted && report.tags[0].starts_with("[DIMENSION-UNASSESSED"));
    }
}

fn analyses_as_trying_everything_does(panel: &Panel) {
    let outcomes = panel.under_all_scores().iter().filter_map(Panel::outcome).map(|(_, _, by)| by).collect::<Vec<_>>();
    let said =
        Folder::empty().write("contract.json", panel.contract().to_string()).run("analyze round").is(0, "").stdout;
    assert_eq!(said.contains("Gap:"), outcomes.contains(&None), "{said}");
    for id in panel.condition_ids() {
        assert_eq!(said.contains(&format!("{id} can never decide")), !outcomes.contains(&Some(id.clone())), "{said}");
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn generation_1_counts_the_seats_that_meet_an_expression(panel in panels(false, 7, 5)) {
        decides_as_the_model_does(&panel);
    }

    #[test]
    fn generation_2_counts_the_seats_on_each_dimension_first(panel in panels(true, 5, 5)) {
        decides_as_the_model_does(&panel);
    }
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn analysis_misses_nothing(panel in prop_oneof![panels(false, 3, 2), panels(true, 2, 2)]) {
        analyses_as_trying_everything_does(&panel);
    }
}

#[test]
fn only_the_first_full_contract_has_a_gap() {
    let folder = Folder::empty();
    folder.run("analyze full").is(0, "eic scores D1 (mandatory) warn and every other score is pass");
    for contract in ["full-v2", "methodology-focus-v2"] {
        folder.run(&format!("analyze {contract}")).is(0, "No gap: some condition fires under every pattern");
    }
}

#[test]
fn a_contract_of_99_dimensions_is_analysed_or_said_to_be_too_large() {
    let folder = Folder::of("2-aborted");
    let mut contract: Value = serde_json::from_str(&folder.read("contract.json")).unwrap();
    let dimension = |n: usize| {
        let priority = ["mandatory", "high", "normal"][n % 3];
        json!({"id": format!("D{n}"), "name": format!("aspect_{n}"), "description": "A.", "priority": priority})
    };
    contract["acceptance_dimensions"] = (1..=99).map(dimension).collect();
    folder.write("contract.json", contract.to_string()).run("analyze round/contract.json").is(0, "Gap:");

    let template = contract["failure_conditions"][1].clone();
    let conditions = contract["failure_conditions"].as_array_mut().unwrap();
    for n in 4..60 {
        let mut condition = template.clone();
        condition["condition_id"] = json!(format!("F{n}"));
        condition["expression"] = json!(format!("D{n} scores 'warn' AND D{} scores 'block'", n + 30));
        conditions.push(condition);
    }
    folder.write("contract.json", contract.to_string()).run("analyze round/contract.json").is(0, "not exhaustive");
}
