//! What the audit log catches, and what it survives.

use std::path::Path;

use paneldesk::{Decision, SeatState, State};

use crate::support::{Folder, example};

const PLAN: &str = "methodology.phase1.a1.md";
const CARD: &str = "methodology.phase2.a1.md";

/// The aborted example's failing seat, submitted through paneldesk.
fn logged() -> Folder {
    let folder = Folder::started("full");
    folder.submit("methodology", &example(&format!("2-aborted/{PLAN}"))).is(0, "");
    folder.submit("methodology", &example(&format!("2-aborted/{CARD}"))).is(1, "silent-deviation");
    folder
}

#[test]
fn a_trigger_rewritten_to_fit_its_card_is_caught_until_it_is_restored() {
    let folder = logged();
    let trigger = "a headline estimate lacks a confidence interval or standard error";
    folder.edit(PLAN, trigger, "the study feels thin").run("check round").is(3, "trigger-rewritten").is(3, trigger);
    folder.edit(CARD, "score: warn", "score: pass");
    assert_eq!(folder.check().seats[1].state, SeatState::Unusable);
    let report = folder.edit(PLAN, "the study feels thin", trigger).check();
    assert!(report.seats[1].state == SeatState::Usable && report.edited_after_submission);
}

#[test]
fn a_plan_slipped_in_after_the_card_is_caught() {
    let folder = logged();
    folder.write(
        "methodology.phase1.a2.md",
        folder.read(PLAN).replace("a headline estimate lacks", "it feels thin or lacks"),
    );
    folder.run("check round").is(3, "trigger-rewritten");
}

#[test]
fn a_changed_baseline_makes_the_round_invalid_and_a_reformatted_one_does_not() {
    let folder = logged();
    let contract: serde_json::Value = serde_json::from_str(&folder.read("contract.json")).unwrap();
    assert_eq!(folder.write("contract.json", contract.to_string()).check().state, State::Aborted);
    folder.edit("contract.json", "\"severity\":70", "\"severity\":20").run("check round").is(2, "paneldesk new");
    folder.submit("eic", "a plan").is(2, "baseline has changed");
}

#[test]
fn a_removed_attempt_is_noted_and_logged_once() {
    let folder = logged();
    for _ in 0..2 {
        folder.write(CARD, "").run("check round").is(4, "edited after submission: methodology.phase2.a1.md");
    }
    assert_eq!(folder.events("edit").len(), 1);
}

#[test]
fn a_file_that_is_still_being_streamed_is_not_logged() {
    let folder = Folder::started("full");
    let plan = example(&format!("2-aborted/{PLAN}"));
    folder.write(PLAN, &plan[..900]).run("check round").is(4, "incomplete-plan");
    assert_eq!(folder.events("attempt").len(), 0);
    folder.write(PLAN, &plan).run("check round").is(4, "");
    assert_eq!(folder.events("attempt")[0]["verdict"], "passed");
    assert!(!folder.check().edited_after_submission);
}

#[test]
fn a_torn_line_and_a_later_release_s_event_are_survived() {
    let folder = logged();
    let log = folder.read("audit.jsonl")
        + "{\"v\":2,\"at\":\"2030-01-01T00:00:00Z\",\"event\":\"novel\"}\n{\"v\":1,\"at\":\"20";
    folder.write("audit.jsonl", &log).submit("eic", &example("1-decided/eic.phase1.a1.md")).is(0, "it passes");
    assert!(folder.read("audit.jsonl").starts_with(&log));
    assert_eq!(folder.events("attempt").len(), 3);
    folder.run("check round").is(3, "1 line of the audit log could not be read");
}

#[test]
fn reading_never_writes_to_a_folder_with_no_log() {
    let folder = Folder::of("3-mid-retry");
    let before = folder.contents();
    for (command, code) in [
        ("check round", 4),
        ("report round", 0),
        ("stats .", 0),
        ("fix round", 0),
        ("prompt round da", 0),
        ("analyze round", 0),
    ] {
        folder.run(command).is(code, "");
        assert_eq!(folder.contents(), before, "{command}");
    }
}

/// The folders in `tests/stored` are as a release wrote them. They are never regenerated.
#[test]
fn a_round_stored_in_format_1_opens_whole() {
    let folder = Folder::copied(Path::new("tests/stored/format-1"));
    let (before, report) = (folder.contents(), folder.check());
    assert_eq!(report.decision, Some(Decision::Accept));
    let rules: Vec<&str> = report.findings.iter().filter(|f| !f.superseded).map(|f| f.rule.as_str()).collect();
    assert_eq!(rules, ["edited-after-submission"]);
    folder.run("report round").is(0, "eic.phase2.a1.md was edited by paneldesk's fix");
    folder.run("check round").is(0, "");
    assert_eq!(folder.contents(), before);
    folder
        .edit("eic.phase1.a2.md", "what_triggers_warn: ", "what_triggers_warn: not ")
        .run("check round")
        .is(3, "rewritten");
}

#[test]
fn a_stored_round_keeps_its_calls_and_the_editors_acts() {
    let folder = Folder::copied(Path::new("tests/stored/format-1-signed"));
    let (before, report) = (folder.contents(), folder.check());
    assert_eq!(report.decision, Some(Decision::MajorRevision));
    let caveats = serde_json::json!(["overridden", "waived", "carried-over"]);
    assert_eq!(folder.run("check round --json").json()["caveats"], caveats);
    folder.run("report round").is(0, "answered by mock-1").is(0, "429: slow down").is(0, "signed as minor_revision");
    // The merge stands, and the split was taken back.
    let issues = folder.run("issues round").is(0, "eic:W2 domain:W2").is(0, "methodology:W1 da:M2");
    issues.is(0, "agreed: Half as loud is about 10 dB.");
    assert_eq!(folder.contents(), before);
    folder
        .edit("eic.phase1.a1.md", "what_triggers_warn: ", "what_triggers_warn: not ")
        .run("check round")
        .is(3, "rewritten");
}
