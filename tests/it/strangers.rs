//! Rounds as strangers keep them, and the advice that they are given.

use paneldesk::{Caveat, Decision, State};

use crate::support::{Folder, example};

const ROLES: [&str; 5] = ["eic", "methodology", "domain", "perspective", "da"];

/// `file` names and writes one seat's files, from its role, its plan and its card.
fn kept_as(round: &str, files: impl Fn(&str, String, String) -> Vec<(String, String)>) -> Folder {
    let folder = Folder::empty();
    for role in ROLES {
        let [plan, card] = [1, 2].map(|phase| example(&format!("{round}/{role}.phase{phase}.a1.md")));
        for (name, text) in files(role, plan, card) {
            let before = std::fs::read_to_string(folder.path(&name)).unwrap_or_default();
            folder.write(&name, before + &text);
        }
    }
    folder
}

#[test]
fn a_french_round_with_the_letters_of_two_rounds() {
    let folder = kept_as("1-decided", |role, plan, card| {
        let plan = plan.replace("Contract Paraphrase", "Le contrat").replace("Scoring Plan", "Grille");
        let card = card.replace("fired: true", "Oui.").replace("fired: false", "Non.");
        let card =
            card.replace("editorial_decision=", "Je laisse le comité choisir : ").replace("score:", "**Score** :");
        vec![(format!("Round 2 - {role}.txt"), plan.replace("[CONTRACT-ACKNOWLEDGED]", "---") + &card)]
    });
    folder.write("Round 2 - decision letter.md", "# Lettre\n\n**Decision:** Minor revision\n");
    folder.write("Round 3 - decision letter.md", "fired_conditions: [F2, F3]\neditorial_decision=major_revision\n");
    folder.write("these_v7.tex", "\\title{Une thèse}");
    let output = folder.run("check round").is(1, "states minor_revision, but the scores give major_revision");
    output
        .is(1, "passed over Round 3 - decision letter.md")
        .is(1, "if these_v7.tex is the paper, name it with --paper");
    folder.run("check round --synthesis 'round/Round 3 - decision letter.md'").is(0, "decided: major_revision");
}

#[test]
fn a_harness_folder_with_its_own_subfolders_is_one_round() {
    let folder = kept_as("5-generation-2", |role, plan, card| {
        let failed = (format!("failed_attempts/{role}.phase1.a1.md"), "No.".to_owned());
        vec![(format!("{role}/plan.md"), plan), (format!("{role}/report.md"), card), failed]
    });
    let contract = example("5-generation-2/contract.json").replacen("\"stage\"", "\"owner\": \"lab\", \"step\"", 1);
    folder.write("blind/contract.json", contract).write("visible/manuscript.md", example("1-decided/paper.md"));
    let report = folder.check();
    assert_eq!((report.decision, &report.caveats[..]), (Some(Decision::MajorRevision), &[Caveat::FailsStrict][..]));
    assert!(report.files.iter().any(|file| file.file == "visible/manuscript.md" && file.taken_for == "paper"));
    assert_eq!(folder.run("stats . --json").json()["rounds"], 1);
    assert_eq!(folder.check_strictly().state, State::Invalid);
}

#[test]
fn a_chat_export_with_its_verdict_on_top_and_no_plans() {
    let folder = Folder::empty();
    let mut text = "# Panel decision\n\n| Condition | Fired? |\n|---|---|\n| F2 | No |\n\n".to_owned();
    for role in ROLES {
        let card = example(&format!("1-decided/{role}.phase2.a1.md")).replace("contract_role:", "I am");
        text += &format!("# Reviewer: {role}\n\n{}\n", card.replace("\nscore: ", " → "));
    }
    let output = folder.write("export.md", text).run("check round").is(3, "they give major_revision by F2.");
    assert_eq!(output.stdout.matches("the plans were not kept").count(), 1);
    assert!(!output.stdout.contains("bring it into the folder"));
    assert!(folder.check().files.iter().any(|file| file.taken_for == "synthesis" && file.line == 1));
}

#[test]
fn reports_with_no_scores_are_not_called_no_round() {
    let folder = kept_as("1-decided", |role, _, _| vec![(format!("{role}_review.md"), "Rigour: 7/10.".to_owned())]);
    folder.run("check round").is(2, "there are reports from eic, methodology, domain, perspective, da, but no score");
}

#[test]
fn a_plan_restated_above_a_card_does_not_clash_with_the_plan() {
    let folder = kept_as("1-decided", |role, plan, card| {
        vec![(format!("{role}_plan.md"), plan.clone()), (format!("{role}_review.md"), plan + &card)]
    });
    assert_eq!(folder.check().decision, Some(Decision::MajorRevision));
}

#[test]
fn advice_fits_the_case() {
    let folder = Folder::of("5-generation-2");
    let plan = folder.read("eic.phase1.a1.md");
    folder.write("eic.phase1.a1.md", &plan[plan.find("## Scoring Plan").unwrap()..]);
    folder.edit("domain.phase2.a1.md", "wrongly translated into", "wrongly turned into");
    let output = folder.run("check round").is(3, "If the start of the answer was left out");
    let output = output.is(3, "the quote has \"turned\" where the warn trigger of D2 has \"translated\"");
    assert!(!output.stdout.contains("output limit") && !output.stdout.contains("bring it into the folder"));
}

#[test]
fn unusable_conditions_still_show_the_scores() {
    let folder = Folder::of("1-decided");
    let report = folder.edit("contract.json", "\"majority\"", "\"most\"").check();
    assert_eq!((report.state, report.seats[1].scores.len()), (State::Invalid, 5));
    assert!(report.possible_decisions.is_empty());
}
