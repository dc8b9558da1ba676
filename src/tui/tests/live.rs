//! Following the folder.

use std::fs;

use super::{Harness, example};

const CARD: &str = "methodology.phase2.a1.md";

#[test]
fn a_save_changes_the_verdict_and_is_marked() {
    let mut harness = Harness::on("2-aborted");
    harness.edit(CARD, "score: warn", "score: pass").shows("MAJOR_REVISION").shows("•pass").shows("• 6 score: pass");
}

#[test]
fn selection_and_scroll_stay_put() {
    let mut harness = Harness::on("1-decided");
    harness.press("enter G").shows("editorial_decision=major_revision");
    harness.write(CARD, "").shows("IN PROGRESS");
    harness.write(CARD, &format!("Here is my review.\n\n{}", example("1-decided/methodology.phase2.a1.md")));
    harness.shows("editorial_decision=major_revision").shows("methodology on D2");
}

#[test]
fn a_broken_contract_is_a_finding_until_the_next_save() {
    let mut harness = Harness::on("1-decided");
    let contract = harness.read("contract.json");
    harness.write("contract.json", &contract[..100]).shows("INVALID").shows("contract.json:4").lacks("MAJOR_REVISION");
    harness.write("contract.json", &contract).shows("MAJOR_REVISION");
}

#[test]
fn a_card_that_is_streamed_never_shows_a_decision_early() {
    let mut harness = Harness::on("1-decided");
    let card = harness.read(CARD);
    for end in (0..card.trim_end().len()).step_by(7) {
        harness.write(CARD, &card[..end]).lacks("MAJOR_REVISION").lacks("ACCEPT");
    }
    harness.write(CARD, &card).shows("MAJOR_REVISION");
}

#[test]
fn a_missing_folder_is_named_and_opens_when_it_comes() {
    let mut harness = Harness::prepared("4-accepted", |path| fs::rename(path, path.with_file_name("away")).unwrap());
    harness.resize(200, 24).shows("INVALID").shows("does not exist");
    fs::rename(harness.path("").with_file_name("away"), harness.path("")).unwrap();
    harness.reload().shows("ACCEPT  2 of 2 seats");
}

#[test]
fn the_next_attempt_takes_the_place_of_the_one_that_failed() {
    let mut harness = Harness::on("3-mid-retry");
    harness.shows("methodology a1 ✗").write("methodology.phase1.a2.md", &example("1-decided/methodology.phase1.a1.md"));
    harness.shows("methodology a2 of 2").press("[").shows("methodology a1 of 2 ✗");
}
