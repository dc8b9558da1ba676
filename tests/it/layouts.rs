//! Files under other names, in other folders, or all in one.

use paneldesk::{Decision, Report, State};

use crate::support::{Folder, example};

const ROLES: [(&str, &str); 5] = [
    ("eic", "editor"),
    ("methodology", "meth"),
    ("domain", "domain"),
    ("perspective", "persp"),
    ("da", "devils_advocate"),
];

/// A round with no contract. `P` and `ROLE` in the name stand for the phase and the seat.
fn laid_out(round: &str, pattern: &str) -> Folder {
    let folder = Folder::empty();
    for (role, alias) in ROLES {
        for phase in ["1", "2"] {
            let name = pattern.replace('P', phase).replace("ROLE", alias);
            let before = std::fs::read_to_string(folder.path(&name)).unwrap_or_default();
            let title = if phase == "1" { format!("# Seat: {role}\n\n") } else { String::new() };
            folder.write(&name, format!("{before}\n{title}{}", example(&format!("{round}/{role}.phase{phase}.a1.md"))));
        }
    }
    folder.write("notes.md", "# Notes\n\nThe domain reviewer may pass D1.\n");
    folder
}

#[test]
fn every_layout_gives_the_same_round_under_the_stock_contract() {
    let seats = |report: &Report| report.seats.iter().map(|seat| (seat.state, seat.scores.clone())).collect::<Vec<_>>();
    for (round, stock) in [("1-decided", "full"), ("5-generation-2", "full-v2")] {
        let canonical = Folder::of(round).check();
        for pattern in ["stage3_phaseP_ROLE.md", "phaseP/ROLE.md", "review-pP-ROLE-20260101.md", "r2_ROLE.md", "all.md"]
        {
            let report = laid_out(round, pattern).check();
            assert_eq!((seats(&report), &report.fired), (seats(&canonical), &canonical.fired), "{round} as {pattern}");
            assert_eq!(report.assumed_contract.as_deref(), Some(stock));
        }
    }
}

#[test]
fn one_file_keeps_its_line_numbers_and_its_synthesis() {
    let folder = laid_out("1-decided", "all.md");
    let synthesis = example("1-decided/synthesis.a1.md").replace("=major_revision", "=accept");
    folder.write("all.md", folder.read("all.md") + "\n" + &synthesis);
    let line = folder.read("all.md").lines().count();
    folder.run("check round/all.md").is(1, &format!("all.md:{line}")).is(1, "stock `full` contract is assumed");
    assert_eq!(folder.check().decision, Some(Decision::MajorRevision));
}

#[test]
fn two_files_that_claim_one_attempt_are_both_named() {
    let folder = laid_out("1-decided", "ROLE_phaseP.md");
    folder.write("domain_final.md", folder.read("domain_phase2.md"));
    folder.run("check round").is(2, "domain_final.md and domain_phase2.md are both the domain card");
}

#[test]
fn a_contract_is_found_by_its_id_and_asked_for_when_none_fits() {
    let folder = laid_out("1-decided", "ROLE.md");
    folder.edit("domain.md", "### D5: writing_and_structure\nscore", "### D7: novelty\nscore");
    folder.run("check round").is(2, "--contract");
    let report = folder.write("terms.json", example("1-decided/contract.json")).check();
    assert_eq!((report.state, report.assumed_contract), (State::Aborted, None));
}

#[test]
fn a_folder_with_no_round_says_what_was_looked_for() {
    Folder::empty().write("notes.md", "# Notes").run("check round").is(2, "looked for contract.json");
}

#[test]
fn beside_canonical_names_other_files_are_ignored() {
    let folder = Folder::of("1-decided");
    let clean = folder.check();
    assert_eq!(folder.write("domain_old.md", example("2-aborted/methodology.phase2.a1.md")).check(), clean);
}
