//! Starting a round in the workbench.

use std::fs;

use super::{Harness, example};

#[test]
fn an_empty_folder_becomes_a_round_once_the_person_has_seen_what_phase_1_will() {
    let scratch = tempfile::tempdir().unwrap();
    fs::create_dir(scratch.path().join("round")).unwrap();
    fs::write(scratch.path().join("manuscript.md"), example("1-decided/paper.md")).unwrap();
    let mut harness = Harness::at(scratch.path().join("round"));
    harness
        .shows("Press enter to start one")
        .lacks("0/0")
        .press("enter")
        .shows("manuscript.md")
        .shows("accepts by default");
    harness
        .press("tab tab → → tab")
        .paste("acoustics")
        .press("enter")
        .shows("Phase 1 will see the title \"Does a sign");
    assert!(!harness.path("contract.json").exists());
    harness.press("enter").shows("IN PROGRESS");
    assert!(
        harness.read("metadata.json").contains("acoustics") && harness.read("contract.json").contains("eligible_roles")
    );
}

#[test]
fn a_paper_that_cannot_be_read_leaves_the_form_open() {
    let mut harness = Harness::at("sessions");
    harness.press("^n").paste("'gone.pdf'").press("enter").shows("cannot read gone.pdf").shows("Start a round");
}
