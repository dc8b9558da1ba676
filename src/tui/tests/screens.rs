//! What each screen looks like, and what is lit on it.

use insta::assert_snapshot;

use super::Harness;

#[test]
fn the_list_of_rounds() {
    let mut harness = Harness::at("sessions");
    assert_snapshot!(harness.screen());
    assert_snapshot!("the_wide_list", harness.resize(160, 30).screen());
}

#[test]
fn a_decided_round() {
    let mut harness = Harness::on("1-decided");
    assert_snapshot!(harness.screen());
    assert_snapshot!("a_wide_round", harness.resize(160, 48).screen());
}

#[test]
fn an_aborted_round_opens_on_its_violation_and_one_key_explains_it() {
    let mut harness = Harness::on("2-aborted");
    assert_snapshot!("aborted", harness.screen());
    assert!(include_str!("../../../README.md").contains(&harness.screen()), "the README shows this screen");
    harness.press("enter").shows("✗ 6 score: warn").shows("what_triggers_warn: a headline").shows("What to do:");
    assert_snapshot!("explained", harness.screen());
}

#[test]
fn a_round_in_progress() {
    let mut harness = Harness::on("3-mid-retry");
    assert_snapshot!(harness.screen());
    assert_snapshot!("two_attempts_compared", harness.press("j d").screen());
}

#[test]
fn a_generation_2_round() {
    let mut harness = Harness::on("5-generation-2");
    assert_snapshot!(harness.screen());
    assert_snapshot!("issues", harness.press("4 j").screen());
    assert_snapshot!("fixes", harness.press("f").screen());
}

#[test]
fn the_contract() {
    let mut harness = Harness::on("1-decided");
    assert_snapshot!(harness.resize(100, 48).press("2").screen());
    harness.press("J").shows("\"panel_size\": 5");
}

#[test]
fn the_help() {
    assert_snapshot!(
        Harness::on("4-accepted")
            .resize(100, 100)
            .press("?")
            .shows("what-if on or off")
            .lacks("merge")
            .press("?")
            .screen()
    );
}

#[test]
fn what_if_is_labelled_and_never_written() {
    let mut harness = Harness::on("2-aborted");
    let card = harness.read("methodology.phase2.a1.md");
    assert_snapshot!("what_if", harness.press("w").screen());
    harness.press("space").shows("WHAT-IF  REJECT_OR_MAJOR_REVISION").shows("Really: aborted").shows("~block");
    harness.press("u").shows("WHAT-IF  MAJOR_REVISION").press("w").lacks("WHAT-IF").shows("ABORTED");
    assert_eq!(harness.read("methodology.phase2.a1.md"), card);
}

#[test]
fn a_cell_lights_the_words_that_tie_the_two_phases() {
    let lit = Harness::on("1-decided").resize(160, 60).lit();
    assert_eq!(lit.iter().filter(|run| *run == "misdescribed").count(), 2, "{lit:?}");
    let lit = Harness::on("5-generation-2").resize(200, 60).lit();
    assert_eq!(
        lit.iter().filter(|run| run.contains("never spelled out") || run.contains("never set against")).count(),
        2
    );
}

#[test]
fn a_condition_marks_the_cells_that_met_it() {
    let mut harness = Harness::on("1-decided");
    assert_eq!(harness.screen().matches('▸').count(), 6);
    harness.press("tab j").shows("▸block").shows("any: met by 1 of 5 seats, needs 1");
    assert_eq!(harness.screen().matches('▸').count(), 1);
}

#[test]
fn a_drifted_quote_is_a_diff_against_the_plan() {
    let mut harness = Harness::on("5-generation-2");
    harness.edit("domain.phase2.a1.md", "wrongly translated into", "wrongly turned into");
    harness.press("n enter").shows("trigger-drift").shows("wrongly [-translated-]{+turned+} into");
}

#[test]
fn a_quotation_leads_to_the_paper() {
    let mut harness = Harness::on("1-decided");
    harness.resize(160, 48).press("o").shows("─ paper.md");
    assert!(harness.lit().iter().filter(|run| run.contains("half as loud")).count() >= 2);
    Harness::on("5-generation-2").press("4 G").shows("[excerpt not in the paper]");
}

#[test]
fn the_gate_line_leads_to_its_finding() {
    Harness::on("5-generation-2").shows("ARS's gate would reject").press("n").shows("Discussion - expected");
}

#[test]
fn a_generation_1_score_shows_the_sentence_that_answers_its_trigger_or_says_that_none_does() {
    let mut harness = Harness::on("1-decided");
    harness.resize(100, 30).press("g j j j l l").shows("best answers its trigger: clinical, benefit");
    assert!(harness.lit().iter().filter(|word| *word == "clinical").count() > 1);
    harness.shows("method domain").shows("major        2+ mandatory warn+");

    let card = "methodology.phase2.a1.md";
    let mut harness = Harness::on("2-aborted");
    harness.edit(card, "## Review Body\n", "## Review Body\n\nThe headline is catchy.\n");
    harness.shows("a weak tie: the closest sentence shares only \"headline\"");
}
