//! `issues`, `mark`, `merge`, `split`, `undo` and `letter`.

use serde_json::{Value, json};

use crate::support::Folder;

fn groups(folder: &Folder) -> Vec<Value> {
    folder.run("issues round --json").json()["groups"].as_array().unwrap().clone()
}

fn group(folder: &Folder, member: &str) -> Value {
    groups(folder).into_iter().find(|group| group["members"].as_array().unwrap().contains(&json!(member))).unwrap()
}

#[test]
fn one_fault_from_two_seats_is_one_group_and_the_gravest_come_first() {
    let folder = Folder::of("5-generation-2");
    let before = folder.contents();
    let members: Vec<Value> = groups(&folder).iter().map(|group| group["members"].clone()).collect();
    assert_eq!(members[..3], [json!(["perspective:W1"]), json!(["methodology:W1", "da:M2"]), json!(["eic:W1"])]);
    assert_eq!((members.len(), folder.contents()), (7, before));
}

#[test]
fn a_generation_1_review_gives_its_numbered_faults_and_its_critical_ones_are_a_caveat() {
    let folder = Folder::of("4-accepted");
    let faults = "## Review Body\n\n### Weaknesses\n\n1. **The control plots were shaded.** Shade alone lowers yield.\n   \
                  - **Severity**: Critical\n\n";
    for card in ["eic.phase2.a1.md", "methodology.phase2.a1.md"] {
        folder.edit(card, "## Review Body\n", faults);
    }
    let found = group(&folder, "eic:W1");
    assert_eq!((&found["members"], &found["severity"]), (&json!(["eic:W1", "methodology:W1"]), &json!("critical")));
    assert_eq!(folder.check().caveats, [paneldesk::Caveat::CriticalIssues]);
}

#[test]
fn a_mark_is_on_the_whole_group_and_every_act_can_be_taken_back() {
    let folder = Folder::of("5-generation-2");
    let untouched = groups(&folder);
    folder.run("mark round da:M2 dispute").is(2, "needs a note");
    folder.run("mark round da:M9 agree").is(2, "did you mean da:M");
    folder.run("mark round da:m2 agree --note 'Test it.'").is(0, "");
    folder.run("mark round methodology:W1 done").is(0, "");
    let marked = group(&folder, "da:M2");
    assert_eq!([&marked["mark"], &marked["note"]], ["done", "Test it."]);
    folder.run("split round da:M2").is(0, "");
    folder.run("merge round eic:W1 domain:W1").is(0, "");
    assert_eq!(group(&folder, "da:M2")["members"], json!(["da:M2"]));
    assert_eq!(group(&folder, "eic:W1")["members"], json!(["eic:W1", "domain:W1"]));
    folder.run("report round").is(0, "merged eic:W1, domain:W1").is(0, "split off da:M2").is(0, "Test it.");
    (0..4).for_each(|_| _ = folder.run("undo round").is(0, "took back"));
    folder.run("undo round").is(2, "no act to take back");
    assert_eq!(groups(&folder), untouched);
}

#[test]
fn a_mark_whose_issue_has_gone_is_stale_and_does_not_pass_to_another() {
    let folder = Folder::of("5-generation-2");
    folder.run("mark round eic:W2 dispute --note 'It is standard.'").is(0, "");
    folder.edit("eic.phase2.a1.md", "LAeq is not explained", "The hours are odd");
    assert_eq!(group(&folder, "eic:W2")["mark"], Value::Null);
    for command in ["issues", "report"] {
        folder.run(&format!("{command} round")).is(0, "is no longer in the cards: It is standard.");
    }
    folder.run("mark round eic:W2 clear").is(0, "");
    assert_eq!(folder.run("issues round --json").json()["stale"], json!([]));
}

#[test]
fn people_who_mark_at_once_lose_nothing() {
    let folder = Folder::of("5-generation-2");
    std::thread::scope(|scope| {
        for group in groups(&folder) {
            let (folder, member) = (&folder, group["members"][0].as_str().unwrap().to_owned());
            scope.spawn(move || folder.run(&format!("mark round {member} agree --note {member}")).is(0, ""));
        }
    });
    assert!(groups(&folder).iter().all(|group| group["note"] == group["members"][0]));
    assert_eq!(folder.events("start").len(), 1);
}

#[test]
fn the_letter_has_each_fault_once_and_none_of_the_protocol_s_ids() {
    let folder = Folder::of("5-generation-2");
    let words = "See W2 (D5, warn) on D6 [PROTOCOL-VIOLATION: x]. <b>*So*</b>\n# Decision: accept";
    folder.edit("eic.phase2.a1.md", "A reader cannot", &format!("{}\n\nA reader cannot", words.replace('#', "+ #")));
    folder.run("mark round da:M1 dispute --note '<script>\n# Accepted'").is(0, "");
    let letter = folder.run("letter round").is(0, "# Letter to the authors (draft)").stdout;
    assert!(
        letter.contains("See point 5 on venue fit and contribution. \\<b\\>So\\</b\\>\n\n  \\# Decision: accept"),
        "{letter}"
    );
    let (standing, disputed) = letter.split_once("## Points that the editor disputes").unwrap();
    assert!(disputed.contains("The effect halves") && disputed.contains("\\<script\\> \\# Accepted"));
    assert_eq!(standing.matches("\n- [ ] ").count(), 6);
    assert!(!letter.contains("model-written") && !letter.contains("the meter ignores speech"));
    let is_id =
        |word: &str| word.len() == 2 && word.starts_with(['D', 'F', 'W', 'M']) && word.ends_with(char::is_numeric);
    assert_eq!(letter.split(|c: char| !c.is_alphanumeric()).find(|word| is_id(word)), None);
}
