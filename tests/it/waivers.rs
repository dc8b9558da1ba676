//! `waive`.

use paneldesk::{Caveat, Decision, State};

use crate::support::Folder;

const CARD: &str = "methodology.phase2.a1.md";
const WAIVE: &str = "waive round methodology --reason 'same fault, other words'";

#[test]
fn a_waiver_decides_the_round_and_no_view_lets_it_pass_for_a_plain_one() {
    let folder = Folder::of("2-aborted");
    folder.run("check round").is(3, "in no calls: paneldesk waive round methodology").is(3, "in 2 calls");
    let card = folder.read(CARD);
    folder.run(WAIVE).is(0, "major_revision");
    let report = folder.check();
    assert_eq!((report.decision, &report.caveats[..]), (Some(Decision::MajorRevision), &[Caveat::Waived][..]));
    assert!(report.findings.iter().any(|finding| finding.rule == "silent-deviation" && finding.waived));
    for command in ["check", "report", "letter", "issues"] {
        folder.run(&format!("{command} round")).is(0, "waived");
    }
    assert_eq!((folder.check_strictly().state, folder.read(CARD)), (State::Aborted, card));
}

#[test]
fn a_waiver_lapses_with_the_text_and_can_be_taken_back() {
    let folder = Folder::of("2-aborted");
    folder.run(WAIVE).is(0, "");
    folder.edit(CARD, "## Review Body\n", "## Review Body\nSo.").run("report round").is(0, "(lapsed)");
    assert_eq!(folder.check().state, State::Aborted);
    assert_eq!(folder.edit(CARD, "\nSo.", "\n").check().state, State::Decided);
    folder.run("waive round methodology --undo").is(0, "aborted");
    folder.run("report round").is(0, "(taken back)");
    folder.run("waive round methodology --undo").is(2, "no waiver to take back");
}

#[test]
fn a_refused_waiver_writes_nothing() {
    let folder = Folder::of("2-aborted");
    folder.edit(CARD, "score: warn", "score: maybe warn");
    let before = folder.contents();
    folder.run(WAIVE).is(2, "no score was read for D1");
    folder.run("waive round eic --reason why").is(2, "eic is usable");
    folder.run("waive round r6 --reason why").is(2, "eic, methodology");
    folder.run("waive round metodology --reason why").is(2, "the seats are eic, methodology");
    folder.run("waive round methodology --reason ' '").is(2, "needs a reason");
    assert_eq!(folder.contents(), before);
}

#[test]
fn a_round_under_other_names_is_still_read_once_it_has_a_log() {
    let folder = Folder::of("2-aborted");
    for role in ["eic", "methodology", "domain", "perspective", "da"] {
        let [plan, card] = [1, 2].map(|phase| format!("{role}.phase{phase}.a1.md"));
        let both = folder.read(&plan).replace("[CONTRACT-ACKNOWLEDGED]", "") + &folder.read(&card);
        folder.write(&format!("{role}_review.md"), both).remove(&plan).remove(&card);
    }
    folder.run(WAIVE).is(0, "major_revision");
    folder.run("sign round").is(0, "");
    assert!(folder.check().signed.is_some());
    folder.run("new next --from round").is(0, "leaves 2 calls");
    assert_eq!(folder.run("check next --json").json()["seats"][0]["state"], "usable");
}
