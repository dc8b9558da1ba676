//! `new --from` and `compare`.

use serde_json::json;

use crate::support::{Folder, example};

const ROLES: [&str; 5] = ["eic", "methodology", "domain", "perspective", "da"];
const SECRET: &str = "Zanzibar";

/// An example whose every card has a word that no other file has.
fn with_marked_cards(name: &str) -> Folder {
    let folder = Folder::of(name);
    for role in ROLES {
        folder.edit(&format!("{role}.phase2.a1.md"), "## Review Body\n", &format!("## Review Body\n\n{SECRET}.\n"));
    }
    folder
}

/// Answers every call that `next` needs from the example `answers`, and returns the calls.
fn finish(folder: &Folder, answers: &str) -> Vec<String> {
    let mut calls = Vec::new();
    for role in ROLES {
        while let prompt @ crate::support::Output { code: 0, .. } = folder.run(&format!("prompt next {role} --json")) {
            assert!(!prompt.stdout.contains(SECRET) && !prompt.stdout.contains("silent-deviation"));
            let name = prompt.json()["file"].as_str().unwrap().to_owned();
            folder.write("../answer.md", example(&format!("{answers}/{name}")));
            folder.run(&format!("submit next {role} answer.md")).is(0, "it passes");
            calls.push(name);
        }
    }
    calls
}

#[test]
fn a_lost_seat_is_redone_in_two_calls_that_hold_nothing_of_the_earlier_cards() {
    let folder = with_marked_cards("2-aborted");
    let before = folder.contents();
    folder.run("new next --from round").is(0, "That leaves 2 calls");
    assert_eq!(finish(&folder, "1-decided"), ["methodology.phase1.a1.md", "methodology.phase2.a1.md"]);
    assert_eq!(folder.run("check next --json").is(0, "").json()["caveats"], json!(["carried-over"]));
    folder.run("report next").is(0, "carried over from round").is(0, "methodology's card fails (silent-deviation)");
    assert_eq!(folder.contents(), before);
}

#[test]
fn a_usable_seat_is_never_redone() {
    let folder = Folder::of("1-decided");
    folder.run("new next --from round").is(2, "a usable seat is never redone");
    folder.run("new next --from nowhere").is(2, "nowhere");
    assert!(!folder.path("../next").exists());
}

#[test]
fn an_edit_after_submission_is_not_washed_out_by_a_new_round() {
    let folder = Folder::of("2-aborted");
    folder.write("audit.jsonl", "").run("check round");
    folder.edit("eic.phase2.a1.md", "## Review Body\n", "## Review Body\nSo.").run("new next --from round").is(0, "");
    folder.run("check next").is(4, "edited after submission there: eic.phase2.a1.md");
}

#[test]
fn a_revision_is_reviewed_in_five_calls_and_compared() {
    let folder = with_marked_cards("5-generation-2");
    folder.write("../revised.md", example("7-revision/paper.md"));
    folder.run("new next --from round --paper revised.md").is(0, "That leaves 5 calls");
    folder.run("compare round next").is(0, "There is no card yet from eic");
    assert_eq!(finish(&folder, "7-revision"), ROLES.map(|role| format!("{role}.phase2.a1.md")));

    let comparison = folder.run("compare round next --json").json();
    assert_eq!(comparison["decisions"], json!({"old": "major_revision", "new": "minor_revision"}));
    let moved = json!({"role": "perspective", "dimension": "D4", "from": "block", "to": "pass"});
    assert!(comparison["scores"].as_array().unwrap().contains(&moved));
    let fate = |side: &str, member: &str| {
        let fate = comparison["issues"].as_array().unwrap().iter().find(|fate| fate[side][0] == member).unwrap();
        (fate["status"].as_str().unwrap(), fate["passage_changed"].as_bool())
    };
    assert_eq!(fate("old", "perspective:W1"), ("not_raised", Some(true)));
    assert_eq!(fate("old", "da:M1"), ("not_raised", Some(false)));
    assert_eq!(fate("old", "eic:W1"), ("raised_again", None));
    assert_eq!(fate("new", "domain:W1"), ("new", Some(true)));
    folder.run("compare round next").is(0, "the passage is the same, so this is not known to be fixed");
}
