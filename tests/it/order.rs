//! A commitment that came after its card never passes for one that came before.

use std::time::{Duration, SystemTime};

use paneldesk::{Caveat, State};

use crate::support::{Folder, example};

const PLAN: &str = "methodology.phase1.a1.md";
const CARD: &str = "methodology.phase2.a1.md";

#[derive(Debug, Clone, Copy, PartialEq)]
enum Step {
    Plan,
    Card,
    /// Changes a trigger of the plan.
    Rewrite,
    Paper,
}

/// A logged round in which every other seat is done.
fn waiting_for_methodology() -> Folder {
    let folder = Folder::of("1-decided");
    folder.remove(PLAN).remove(CARD).write("audit.jsonl", "").run("check round").is(4, "");
    folder
}

/// Takes `step`, as if `minute` minutes into the last hour.
fn take(folder: &Folder, step: Step, minute: usize) {
    let plan = example(&format!("1-decided/{PLAN}"));
    let (name, text) = match step {
        Step::Plan => (PLAN, plan),
        Step::Rewrite => (PLAN, plan.replace("what_triggers_warn: ", "what_triggers_warn: anything, or ")),
        Step::Card => (CARD, example(&format!("1-decided/{CARD}"))),
        Step::Paper => ("paper.md", folder.read("paper.md") + "\nOne more sentence.\n"),
    };
    let file = std::fs::File::options().write(true).open(folder.write(name, text).path(name)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_mins(60 - minute as u64)).unwrap();
}

#[test]
fn every_order_of_writing_checking_and_rewriting() {
    use Step::*;
    let orders: [&[Step]; 8] = [
        &[Plan, Card],
        &[Card, Plan],
        &[Plan, Rewrite, Card],
        &[Plan, Card, Rewrite],
        &[Card, Plan, Rewrite],
        &[Paper, Plan, Card],
        &[Plan, Paper, Card],
        &[Plan, Card, Paper],
    ];
    for order in orders {
        // Each bit says whether the round is checked after that step.
        for checks in 0..1 << (order.len() - 1) {
            let folder = waiting_for_methodology();
            for (at, step) in order.iter().enumerate() {
                take(&folder, *step, at);
                if checks >> at & 1 == 1 || at == order.len() - 1 {
                    assert!([0, 3, 4].contains(&folder.run("check round").code));
                }
            }
            let report = folder.check();
            let position = |wanted: &[Step]| order.iter().rposition(|step| wanted.contains(step));
            let is_plain = report.state == State::Decided && report.caveats.is_empty();
            let case = format!("{order:?}, checks {checks:b}: {:?} {:?}", report.state, report.caveats);
            if position(&[Plan, Rewrite]) > position(&[Card]) {
                assert!(!is_plain, "{case}");
            } else {
                assert_eq!(report.state, State::Decided, "{case}");
            }
            assert_eq!(report.caveats.contains(&Caveat::PaperChanged), order.contains(&Paper), "{case}");
        }
    }
}

#[test]
fn a_trigger_is_held_from_the_moment_that_an_unfinished_card_is_seen() {
    let folder = waiting_for_methodology();
    let card = example(&format!("1-decided/{CARD}"));
    folder.write(PLAN, example(&format!("1-decided/{PLAN}"))).write(CARD, &card[..200]).run("check round").is(3, "");
    assert!(folder.events("attempt").iter().all(|event| event["attempt"] != CARD));
    folder.edit(PLAN, "what_triggers_warn: ", "what_triggers_warn: anything, or ");
    folder.write(CARD, card).run("check round").is(3, "trigger-rewritten");
}

#[test]
fn a_plan_written_after_its_card_is_no_commitment_unless_the_log_began_with_both() {
    let folder = waiting_for_methodology();
    folder.write(CARD, example(&format!("1-decided/{CARD}"))).run("check round").is(3, "card-without-plan");
    folder.write(PLAN, example(&format!("1-decided/{PLAN}"))).run("check round").is(3, "plan-after-card");
    folder.write("audit.jsonl", "").run("check round").is(0, "");
    folder.run("check round").is(0, "decided");
}

#[test]
fn a_changed_paper_gives_no_further_card_prompt_until_it_is_restored() {
    let folder = waiting_for_methodology();
    let paper = folder.read("paper.md");
    folder.submit("methodology", &example(&format!("1-decided/{PLAN}"))).is(0, "");
    folder.write("paper.md", paper.replace("library", "hall")).run("prompt round methodology").is(2, "restore it");
    folder.write("paper.md", paper.replace('\n', "\r\n")).run("prompt round methodology").is(0, "<paper_content>");
}

#[test]
fn an_answer_of_the_other_phase_is_refused_and_nothing_is_stored() {
    let folder = waiting_for_methodology();
    let plan = example(&format!("1-decided/{PLAN}"));
    folder.submit("methodology", &example(&format!("1-decided/{CARD}"))).is(2, "it is a card");
    folder.submit("methodology", &format!("{plan}Ready!\n")).is(0, "");
    folder.run("prompt round methodology --strict").is(0, "Phase 1 plan");
    folder.submit("methodology", &plan).is(2, "the same --strict");
    assert!(!folder.path(CARD).exists());
}

#[test]
fn a_fix_does_not_log_another_seats_half_written_file() {
    let folder = waiting_for_methodology();
    folder.edit("eic.phase2.a1.md", "score: pass", "**Score: pass**");
    folder.write(PLAN, &example(&format!("1-decided/{PLAN}"))[..900]).run("fix round --write").is(0, "1 file");
    assert!(folder.events("attempt").iter().all(|event| event["attempt"] != PLAN));
}

#[test]
fn metadata_that_cannot_be_read_gives_no_plan_prompt() {
    waiting_for_methodology().write("metadata.json", "{").run("prompt round methodology").is(2, "metadata.json cannot");
}
