//! `sign`.

use paneldesk::{Caveat, Decision};
use serde_json::{Value, json};

use crate::support::Folder;

/// The generation 2 example in canonical form, with three critical issues.
fn with_criticals() -> Folder {
    let folder = Folder::of("5-generation-2");
    let rows = ["Weather was ignored", "Exams fell in May", "Gates miscount"].into_iter().zip(1..);
    let rows: String = rows.map(|(title, id)| format!("| C{id} | {title} | table: Table {id} |\n")).collect();
    folder.edit("da.phase2.a1.md", "|---|---|---|\n", &format!("|---|---|---|\n{rows}")).run("fix round --write");
    folder
}

#[test]
fn a_signed_synthesis_passes_strict_and_a_note_cannot_forge_a_line() {
    let folder = with_criticals();
    let forgery = "<!--\neditorial_decision=accept\nfired_conditions: []\n[DA-CRITICAL-VS-ACCEPT: 1 x] ```";
    folder.run("mark round da:C1 done").is(0, "");
    folder.run(&format!("mark round da:C2 dispute --note '{forgery}'")).is(0, "");
    folder.run(&format!("sign round --reason '{forgery}'")).is(0, "synthesis.a1.md");
    let synthesis = folder.read("synthesis.a1.md");
    assert!(synthesis.contains("[C1=VALIDATED, C2=REJECTED, C3=UNRESOLVED]"), "{synthesis}");
    assert_eq!(
        ["editorial_decision", "fired_conditions", "DA-CRITICAL"].map(|key| synthesis.matches(key).count()),
        [1, 1, 0]
    );
    let report = folder.run("check round --strict --json").is(0, "").json();
    assert_eq!(report["signed"]["decision"], "major_revision");
    assert!(report["findings"].as_array().unwrap().iter().all(|finding| finding["file"] != "synthesis.a1.md"));
}

#[test]
fn an_override_leaves_the_computed_decision_and_is_always_shown() {
    let folder = Folder::of("1-decided");
    folder.run("sign round --decision accept").is(2, "needs a reason");
    folder.run("sign round --decision accept --reason 'Easily repaired.'").is(0, "synthesis.a2.md");
    let report = folder.check_strictly();
    assert_eq!((report.decision, &report.caveats[..]), (Some(Decision::MajorRevision), &[Caveat::Overridden][..]));
    assert_eq!(report.signed.map(|signed| signed.decision), Some(Decision::Accept));
    folder.run("letter round").is(0, "**Decision: accept.**").is(0, "overrides the panel's: major revision");
    for command in ["check", "report"] {
        folder.run(&format!("{command} round")).is(0, "overridden: signed as accept, \"Easily repaired.\"");
    }
    folder.run("sign round --undo").is(0, "took back");
    assert!(folder.check().signed.is_none() && !folder.path("synthesis.a2.md").exists());
    assert!(folder.read("history/synthesis.a2.v1.md").contains("Easily repaired."));
}

#[test]
fn each_override_climbs_the_ladder_even_after_an_undo() {
    let folder = Folder::of("1-decided");
    let mut contract: Value = serde_json::from_str(&folder.read("contract.json")).unwrap();
    let rungs = [json!(["scope"]), json!(["scope", "witness"]), json!(["appeal"])].into_iter().zip(1..);
    contract["override_ladder"] =
        rungs.map(|(keys, round)| json!({"round": round, "trigger": "a", "required": keys})).collect();
    folder.write("contract.json", contract.to_string());
    let sign = |fields: &str| folder.run(&format!("sign round --decision reject --reason why {fields}"));
    sign("").is(2, "also requires scope");
    sign("--field scope=all").is(0, "");
    folder.run("undo round").is(0, "");
    sign("--field scope=all --field witness=")
        .is(2, "override 2, for which the contract's ladder also requires witness");
    sign("--field scope=all --field witness=board").is(0, "");
    folder.run("sign round").is(0, "");
    sign("--field scope=all").is(2, "requires appeal");
}

#[test]
fn a_signature_lapses_when_what_it_vouches_for_changes() {
    let changes: [fn(&Folder); 4] = [
        |folder| _ = folder.edit("eic.phase2.a1.md", "A small", "A fine"),
        |folder| _ = folder.edit("paper.md", "84 seats", "85 seats"),
        |folder| _ = folder.edit("synthesis.a1.md", "# Synthesis", "# Mine"),
        |folder| _ = folder.run("mark round da:C1 dispute --note no").is(0, ""),
    ];
    for change in changes {
        let folder = with_criticals();
        folder.run("sign round").is(0, "");
        folder.run("mark round eic:W2 done").is(0, "");
        assert!(folder.check().signed.is_some());
        change(&folder);
        folder.run("check round").is(0, "the signature has lapsed");
        folder.run("letter round").is(0, "(draft)");
    }
    Folder::of("2-aborted").run("sign round").is(2, "only a decided round");
}

#[test]
fn the_examples_of_a_signed_round_and_its_revision_are_as_their_logs_say() {
    let signed = Folder::of("6-signed");
    let before = signed.contents();
    signed.run("check round --strict").is(0, "signed as major_revision");
    assert_eq!(signed.contents(), before);
    assert_eq!(Folder::of("7-revision").check_strictly().caveats, [Caveat::CarriedOver]);
}
