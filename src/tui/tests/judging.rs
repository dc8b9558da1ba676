//! A person's own acts, by keys.

use super::Harness;

#[test]
fn an_aborted_round_offers_a_waiver_and_a_redo_with_their_costs() {
    let mut harness = Harness::on("2-aborted");
    harness.shows("W waive: no calls").shows("F redo methodology: 2 calls");
    harness.press("W enter").shows("a waiver needs a reason").paste("Other words.").press("enter");
    harness.shows("MAJOR_REVISION").shows("! waived: methodology's card fails").shows("(waived)");
    harness.press("u").shows("ABORTED").press("F").shows("it takes 2 calls").press("enter");
    harness.shows("IN PROGRESS").shows("! carried over from 2-aborted").press("8").shows("before: aborted");
}

#[test]
fn one_key_marks_and_moves_on_and_the_list_can_hide_what_is_marked() {
    let mut harness = Harness::on("5-generation-2");
    harness.press("4 a").shows(" agreed   critical").shows("›·        major    ×2 Concentration");
    harness.shows("methodology:W1 major").shows("Readers therefore");
    harness.press("H").lacks("hospitals has no").press("x").shows("›·        major    ×1 No earlier work");
    harness.press("H u").shows("1 marked").press("g c").shows("0 marked");
}

#[test]
fn faults_are_merged_and_split() {
    let mut harness = Harness::on("5-generation-2");
    harness.press("4 m j").shows("merge…").press("m").shows("6 faults").shows("×3");
    harness.press("b").shows("Which issue is another fault?").press("enter").shows("7 faults");
}

#[test]
fn the_paper_s_margin_shows_where_faults_point_and_one_key_lists_them() {
    let mut harness = Harness::on("5-generation-2");
    harness.press("4 o").shows("◆").press("i").shows("Issues at this passage").shows("hospitals").lacks("LAeq is not");
    harness.press("esc").shows("LAeq is not").press("3 g ] i").shows("›·        minor    ×1 LAeq");
}

#[test]
fn a_note_that_cannot_be_logged_stays_in_its_form() {
    let mut harness = Harness::on("5-generation-2");
    harness.press("4 d").paste("Precious words");
    std::fs::create_dir(harness.path("audit.jsonl")).unwrap();
    harness.press("enter").shows("audit.jsonl").shows("Precious words");
    assert!(harness.app.unsaved().unwrap().1.contains("Precious words"));
    std::fs::remove_dir(harness.path("audit.jsonl")).unwrap();
    harness.press("enter").shows("disputed");
}

#[test]
fn an_override_is_in_the_header() {
    let mut harness = Harness::on("1-decided");
    harness.press("S ← enter").shows("needs a reason").press("tab").paste("Easily repaired.").press("enter");
    harness.shows("MAJOR_REVISION  signed").shows("! overridden: signed as minor_revision");
    assert!(harness.press("L y").clipboard.contains("**Decision: minor revision.**"));
}

#[test]
fn a_revision_shows_what_became_of_the_earlier_faults() {
    let mut harness = Harness::at("sessions/7-revision");
    harness.press("8").shows("before: major_revision").shows("Raised again (1)");
    Harness::at("sessions/6-signed").lacks("8 compare");
}
