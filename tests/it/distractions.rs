//! Whatever else a card says, a score is read rightly or not at all.

use paneldesk::{Caveat, Level, SeatState};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::{Folder, example, seeded};

const CARD: &str = "methodology.phase2.a1.md";

/// `SCORE` stands for a score that the seat does not give, and `ID` for a dimension.
const DISTRACTIONS: &[&str] = &[
    "### ID (if revised)\nscore: SCORE",
    "### ID — once the control is added\n**Score: SCORE**",
    "### ID (revised, assuming new data)\nscore: SCORE",
    "### ID (draft)\nscore: SCORE",
    "If revised, score: SCORE",
    "Score after revision: SCORE",
    "With a larger sample it would be:\nscore: SCORE",
    "**SCORE** is out of the question.",
    "SCORE, I should say, was never likely.",
    "This is not a **SCORE**",
    "score: SCORE (no)",
    "~~score: SCORE~~",
    "My first draft said \"score: SCORE\".",
    "> score: SCORE",
    "```\n### ID\nscore: SCORE\n```",
    "<!-- ### ID (corrected)\nscore: SCORE -->",
    "<think>\n### ID (corrected)\nscore: SCORE\n</think>",
    "Thinking...\nscore: SCORE\n...done thinking.",
    "| Dimension | If fixed |\n|---|---|\n| ID | SCORE |",
    "- ID would be **SCORE**",
];
/// How the true score is written. With none, there is only the distraction to be taken for it.
const SPELLINGS: &[&str] = &["score: TRUE", "**Score: TRUE**", "- Verdict: TRUE", "**TRUE.**", ""];

proptest! {
    #![proptest_config(seeded(768))]

    #[test]
    fn a_distracted_card_gives_the_right_score_or_a_violation(
        round in select(vec!["1-decided", "5-generation-2"]),
        spelling in select(SPELLINGS),
        additions in prop::collection::vec((select(DISTRACTIONS), select(vec!["warn", "block"]), 0..24_usize), 1..4),
        cut in prop::option::weighted(0.3, any::<Index>()),
    ) {
        // In both examples this seat passes D1, on line 6.
        let folder = Folder::of(round);
        let truth = folder.check().seats[1].scores.clone();
        let card = folder.read(CARD).replacen("score: pass", &spelling.replace("TRUE", "pass"), 1);
        let mut lines: Vec<String> = card.lines().map(str::to_owned).collect();
        for (text, score, place) in additions {
            let at = if place < 16 { 5 + place % 2 } else { lines.len() * (place - 16) / 7 };
            lines.insert(at, text.replace("SCORE", score).replace("ID", "D1"));
        }
        let card = lines.join("\n");
        let card = &card[..cut.map_or(card.len(), |cut| card.floor_char_boundary(1 + cut.index(card.len())))];
        let report = folder.write(CARD, card).check();
        let has_violation = report.findings.iter().any(|finding| finding.level == Level::Violation && finding.file == CARD);
        // A cut can leave the first word of a sentence alone on its line. The card then fails.
        for (id, score) in report.seats[1].scores.iter().filter(|_| cut.is_none() || !has_violation) {
            prop_assert_eq!(score, &truth[id], "{} in\n{}", id, card);
        }
        let is_whole = truth.iter().all(|(id, score)| score == "not_assessed" || report.seats[1].scores.contains_key(id));
        prop_assert!(is_whole || has_violation || card.trim().is_empty(), "{}", card);
    }
}

#[test]
fn what_chat_windows_add_is_read_past_and_fixed() {
    let card = example(&format!("5-generation-2/{CARD}"));
    let quoted: String = card.lines().map(|line| format!("> {line}\n")).collect();
    for (text, rule) in [
        (serde_json::json!([{"type": "init"}, {"result": card}]).to_string(), "wrapped-answer"),
        (quoted, "wrapped-answer"),
        (card.replace("\ntrigger:", " trigger:"), "misplaced-line"),
        (card.replace("\nstatus:", "\n  status:"), "misplaced-line"),
        (card.replace("score: warn", "[cite_start]score: warn [cite: 2]"), "citation-markers"),
    ] {
        let folder = Folder::of("5-generation-2");
        let before = folder.check().seats;
        folder.write(CARD, text).run("check round").is(0, rule);
        assert_eq!(folder.check().seats, before);
        folder.run("fix round --write").is(0, "");
        assert_eq!(folder.read(CARD).trim_end(), card.trim_end(), "{rule}");
    }
}

#[test]
fn a_card_that_exists_only_as_reasoning_is_no_vote() {
    let folder = Folder::of("1-decided");
    let card = folder.read(CARD);
    for text in [format!("<think>\n{card}</think>"), format!("<think>\n{card}"), format!("{card}</think>\nDone.")] {
        let report = folder.write(CARD, text).check();
        assert_eq!((report.seats[1].state, report.seats[1].scores.len()), (SeatState::Unusable, 0));
        assert_eq!(report.findings[0].rule, "no-answer");
    }
}

#[test]
fn caveats_name_what_needs_care() {
    let caveats = |folder: &Folder| folder.check().caveats;
    let folder = Folder::of("5-generation-2");
    folder.run("fix round --write").is(0, "");
    assert_eq!(caveats(&folder), []);
    let review = folder.read("eic.phase2.a1.md");
    assert_eq!(caveats(folder.write("eic.phase2.a1.md", review + "\nThe worst of it is that the")), [Caveat::CutOff]);

    let folder = Folder::of("1-decided");
    let leak = "we drew lots within each of eight weeks' days so that 20 days had the sign";
    folder.write("methodology.phase1.a2.md", folder.read("methodology.phase1.a1.md"));
    assert_eq!(caveats(folder.edit("methodology.phase1.a1.md", "allocation, blinding", leak)), [Caveat::PlanLeaked]);
    assert!(
        caveats(folder.edit("contract.json", "\"panel_size\": 5", "\"panel_size\": 4")).contains(&Caveat::PanelSize)
    );
}

#[test]
fn an_accept_over_a_critical_issue_is_tagged_and_must_be_marked() {
    let folder = Folder::of("5-generation-2");
    for role in ["eic", "methodology", "domain", "perspective", "da"] {
        let name = format!("{role}.phase2.a1.md");
        let card = folder.read(&name).replace("score: warn", "score: pass").replace("score: block", "score: pass");
        folder.write(&name, card.replace("\ntrigger:", "\n> trigger:"));
    }
    folder.edit("da.phase2.a1.md", "|---|---|---|\n\n", "|---|---|---|\n| C1 | A flaw | table: Table 1 |\n\n");
    let tag = "[DA-CRITICAL-VS-ACCEPT: 1 validated/unresolved]";
    assert!(folder.check().tags == [tag] && folder.check().caveats.contains(&Caveat::CriticalIssues));
    let stated = "fired_conditions: [F0]\neditorial_decision=accept\nda_critical_adjudications: [C1=VALIDATED]\n";
    folder.write("synthesis.md", stated).run("check round").is(1, "must carry the line");
    folder.write("synthesis.md", format!("{stated}{tag}\n")).run("check round").is(0, tag);
}

#[test]
fn a_fix_keeps_the_words_of_a_heading() {
    let folder = Folder::of("5-generation-2");
    folder.edit(CARD, "### D1: methodology_rigor", "### D1 — rigour (n ok)");
    folder.edit(CARD, "## Review Body", "## Review Body for the authors").run("fix round --write").is(0, "");
    assert!(folder.read(CARD).contains("rigour (n ok)") && folder.read(CARD).contains("for the authors"));
    assert_eq!(folder.check_strictly().seats[1].state, SeatState::Usable);
}
