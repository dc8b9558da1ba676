//! Editing and answering, and the ways in which text could be lost.

use std::fs;

use super::{Harness, example};

const CARD: &str = "methodology.phase2.a1.md";

#[test]
fn an_edit_is_linted_as_it_is_typed_and_keeps_the_original() {
    let mut harness = Harness::on("2-aborted");
    let original = harness.read(CARD);
    harness.press("e").shows("silent-deviation line 6").press("end backspace backspace backspace backspace");
    harness.shows("missing-score").press("p a s s").shows("the round would be: major_revision");
    assert_eq!(harness.read(CARD), original);
    harness.press("^s").shows("MAJOR_REVISION");
    assert_eq!(harness.read(CARD), original.replacen("score: warn", "score: pass", 1));
    assert_eq!(harness.read("history/methodology.phase2.a1.v1.md"), original);
}

#[test]
fn an_edit_keeps_the_encoding_and_the_line_ends() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let text = example("2-aborted/methodology.phase2.a1.md");
    let mut harness = Harness::prepared("2-aborted", |path| fs::write(path.join(CARD), utf16(&text)).unwrap());
    harness.press("e end enter é ^s");
    assert_eq!(fs::read(harness.path(CARD)).unwrap(), utf16(&text.replacen("score: warn", "score: warn\né", 1)));
}

#[test]
fn unsaved_text_is_never_dropped_unasked() {
    let mut harness = Harness::on("2-aborted");
    harness.press("e ! ^c").shows("The text is not saved").press("q ^c enter").shows("The text is not saved");
    assert!(!harness.has_quit && harness.app.unsaved().is_some());
    harness.press("k").shows("kept as history/");
    assert!(harness.read("history/methodology.phase2.a1.v1.md").contains("!score: warn"));
}

#[test]
fn a_file_that_changed_on_disk_is_not_overwritten_unasked() {
    let mut harness = Harness::on("2-aborted");
    harness.press("e !").write(CARD, "theirs").press("^s").shows("changed on disk");
    assert_eq!(harness.read(CARD), "theirs");
    harness.press("o");
    assert!(harness.read(CARD).contains("!score"));
    assert_eq!(harness.read("history/methodology.phase2.a1.v1.md"), "theirs");
}

#[test]
fn a_write_that_fails_keeps_the_editor_and_the_file() {
    let mut harness = Harness::on("2-aborted");
    let original = harness.read(CARD);
    harness
        .write("history", "not a folder")
        .press("e ! ^s")
        .shows("not saved, and your text is still here")
        .shows("!score");
    assert_eq!(harness.read(CARD), original);
}

#[test]
fn a_prompt_is_copied_and_its_answer_pasted() {
    let mut harness = Harness::on("3-mid-retry");
    harness.press("y");
    assert!(harness.clipboard.contains("D2 has no `what_triggers_warn`"));
    let plan = example("1-decided/methodology.phase1.a1.md");
    harness.paste(&plan.replace('\n', "\r")).shows("0 violations").press("^s").shows("methodology.phase1.a2.md passed");
    assert_eq!(harness.read("methodology.phase1.a2.md"), plan);
    harness.press("6").shows("methodology.phase1.a2.md passed (");
}

#[test]
fn an_answer_that_would_fail_is_stored_only_when_confirmed() {
    let mut harness = Harness::on("3-mid-retry");
    harness.press("a").shows("## Contract Paraphrase").press("^s").shows("This answer fails").press("esc");
    assert!(!harness.path("methodology.phase1.a2.md").exists());
    harness.press("^s y").shows("ABORTED");
}

#[test]
fn an_attempt_that_someone_else_stored_first_is_not_replaced() {
    let mut harness = Harness::on("3-mid-retry");
    harness
        .paste("mine\nalone")
        .write("methodology.phase1.a2.md", "theirs")
        .press("^s")
        .shows("Someone else")
        .press("k");
    assert_eq!(harness.read("methodology.phase1.a2.md"), "theirs");
    assert_eq!(harness.read("history/methodology.phase1.a2.v1.md"), "mine\nalone");
}

#[test]
fn a_forbidden_step_is_refused_with_the_reason() {
    for key in ["a", "p", "y"] {
        Harness::on("1-decided").press(key).shows("a card is never retried");
    }
    Harness::on("3-mid-retry").press("r").shows("no agent is set");
}

#[test]
fn strict_is_toggled_and_a_fix_is_previewed_before_it_is_applied() {
    let mut harness = Harness::on("5-generation-2");
    harness.press("s").shows("ABORTED").press("f").shows("Discussion — expected").press("esc");
    assert!(!harness.path("history").exists());
    harness.press("f enter").shows("MAJOR_REVISION").shows("strict");
}

#[test]
fn the_person_chooses_among_files_that_could_be_the_contract() {
    let mut harness = Harness::prepared("1-decided", |path| {
        let contract = example("1-decided/contract.json");
        fs::rename(path.join("contract.json"), path.join("a.json")).unwrap();
        fs::write(path.join("b.json"), contract.replace("\"severity\": 70", "\"severity\": 20")).unwrap();
    });
    harness.shows("INVALID").shows("the contract could be a.json or b.json").press("c → →").shows("b.json  ← → 3 of 3");
    harness.press("enter").shows("MAJOR_REVISION  1 of 5 seats: block").lacks("the contract could be");
}
