//! What the scores of an undecided round give.

use std::collections::BTreeSet;

use paneldesk::{Decision, State};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use crate::support::model::{Panel, panels};
use crate::support::{Folder, seeded};

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn possible_decisions_are_exactly_those_that_brute_force_reaches(
        panel in prop_oneof![panels(false, 5, 4), panels(true, 5, 4)],
        picks in prop::collection::vec(any::<Index>(), 1..6),
    ) {
        prop_assume!(panel.outcome().is_some());
        let scored = panel.scored_cells();
        let doubts: BTreeSet<_> = picks.iter().map(|pick| *pick.get(&scored)).collect();
        let doubts = Vec::from_iter(doubts);
        let report = panel.folder_with_doubts(&doubts).check();
        let listed: BTreeSet<String> = report.possible_decisions.iter().map(Decision::to_string).collect();
        let decision = |panel: &Panel| panel.outcome().unwrap().0.to_owned();
        prop_assert!(listed.contains(&decision(&panel)));
        prop_assert_eq!(listed, panel.with_any_scores(&doubts).iter().map(decision).collect());
        prop_assert_eq!((report.state, report.decision), (State::Aborted, None));
    }
}

#[test]
fn ninety_nine_dimensions_are_searched_or_bounded() {
    let mut contract: Value = serde_json::from_str(&crate::support::example("2-aborted/contract.json")).unwrap();
    let dimension = |n: usize| {
        let priority = ["mandatory", "high", "normal"][n % 3];
        json!({"id": format!("D{n}"), "name": format!("aspect_{n}"), "description": "A.", "priority": priority})
    };
    contract["acceptance_dimensions"] = (1..=99).map(dimension).collect();
    let possible =
        |contract: &Value| Folder::empty().write("contract.json", contract.to_string()).check().possible_decisions;
    assert_eq!(possible(&contract), [Decision::Accept, Decision::MajorRevision, Decision::RejectOrMajorRevision]);

    let template = contract["failure_conditions"][1].clone();
    for n in 4..60 {
        let mut condition = template.clone();
        condition["condition_id"] = json!(format!("F{n}"));
        condition["expression"] = json!(format!("D{n} scores 'warn' AND D{} scores 'block'", n + 30));
        condition["action"] = json!("editorial_decision=minor_revision");
        contract["failure_conditions"].as_array_mut().unwrap().push(condition);
    }
    assert!(possible(&contract).contains(&Decision::MinorRevision));
}

#[test]
fn a_block_with_no_class_is_still_a_block_and_a_restart_forgets_its_card() {
    let folder = Folder::of("5-generation-2");
    folder.edit("methodology.phase2.a1.md", "score: pass", "score: block");
    assert_eq!(folder.check().possible_decisions, [Decision::MajorRevision, Decision::Reject]);
    Folder::of("3-mid-retry").run("check round").is(4, "With 20 unread scores, it could be accept, major_revision or");
}

#[test]
fn fifty_format_findings_and_a_violation_share_a_screen() {
    let folder = Folder::of("2-aborted");
    for role in ["eic", "methodology", "domain", "perspective", "da"] {
        let name = format!("{role}.phase2.a1.md");
        let card = folder.read(&name).replace("score: ", "- Score: ").replace("fired: ", "- Fired: ");
        folder.write(&name, card.replace("## Review Body", "## review body"));
    }
    assert_eq!(folder.check().findings.len(), 51);
    let text = folder.run("check round").is(3, "format[loose-value]: eic 9, methodology 9").stdout;
    assert!(text.lines().count() <= 60, "{text}");
    assert!(
        text.ends_with("All 25 scores were read, and they give major_revision by F2.\n") && !text.contains("so far")
    );
    assert!(!text.contains("paneldesk fix"), "fix cannot help with a silent deviation");
    assert_eq!(folder.run("check round --verbose").stdout.matches("format[loose-value]").count(), 45);
}
