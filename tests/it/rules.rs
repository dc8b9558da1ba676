//! One small edit for each rule of a plan, a card or a synthesis, and the findings that it must give.

use paneldesk::{Decision, Level, State};

use crate::support::{Folder, example};

/// The old text, the new, and each finding as `rule:line`.
type Case<'a> = (&'a str, &'a str, &'a str);

#[track_caller]
fn findings_after(example: &str, file: &str, cases: &[Case<'_>]) {
    for (old, new, wanted) in cases {
        let report = Folder::of(example).edit(file, old, new).check();
        let own = || report.findings.iter().filter(|finding| finding.file == file);
        let found: Vec<String> = own().map(|finding| format!("{}:{}", finding.rule, finding.line)).collect();
        assert_eq!(found.join(" "), *wanted, "{old:?} → {new:?}");
        let fails = own().any(|finding| finding.level == Level::Violation);
        assert_eq!(report.state == State::Decided && !report.synthesis_wrong, !fails, "{old:?} → {new:?}");
    }
}

#[test]
fn a_generation_1_plan() {
    let leak = "we drew lots within each of eight weeks' days so that 20 days had the sign";
    findings_after(
        "1-decided",
        "methodology.phase1.a1.md",
        &[
            ("what_triggers_block:", "- **what_triggers_block** —", ""),
            ("[CONTRACT-ACKNOWLEDGED]", "", "incomplete-plan:43 cut-off:43"),
            ("[CONTRACT-ACKNOWLEDGED]", "[CONTRACT-ACKNOWLEDGED]\nReady!", "loose-tag:46"),
            ("D5 (writing_and_structure): I", "I", "thin-paraphrase:1"),
            ("design.\n\nD2", "design.\nD2", "crowded-paraphrase:1"),
            ("### D5: writing_and_structure\ndimension_id: D5", "### Other", "missing-plan-entry:13"),
            ("what_to_look_for: units, scales and their interpretation", "what_to_look_for:", "missing-plan-field:23"),
            ("dimension_id: D2", "what_triggers_warn: anything else", "conflicting-plan:25"),
            ("allocation, blinding", leak, "paper-leak:17"),
            ("allocation, blinding", &leak[..52], ""),
        ],
    );
}

#[test]
fn a_generation_1_card() {
    let dissent =
        "## Scoring Plan Dissent\n\ndimension_id: D5\nrationale: my plan did not foresee it\n\n## Dimension Scores";
    findings_after(
        "1-decided",
        "eic.phase2.a1.md",
        &[
            ("contract_role: eic\n", "\n", ""),
            ("## Dimension Scores", dissent, ""),
            ("contract_role: eic", "contract_role: da", "wrong-role:1"),
            ("score: pass", "<!-- score: pass -->", "missing-score:5"),
            ("score: pass", "```\nscore: pass\n```", "missing-score:5"),
            ("score: pass", "score: pass or warn", "ambiguous-score:6"),
            ("score: pass", "\x1b[1mscore: pass", "terminal-codes:6"),
            ("score: pass", "score: pass [cite: 1]", "citation-markers:6"),
            ("contract_role: eic", "<think>\n## Dimension Scores\n</think>", "draft-in-reasoning:1"),
            ("=accept", "=accept\n<!-- a", "hidden-text:45"),
            ("## Dimension Scores", "## 1. Dimension scores", "loose-section:3"),
            ("## Review Body", "## My thoughts", "unheaded-review:36"),
            ("## Editorial", "### D1: methodology_rigor\nscore: block\n## Editorial", "ambiguous-score:43"),
            ("## Editorial Decision\n\neditorial_decision=accept", "And yet the", "missing-decision:42 cut-off:42"),
            ("score: pass", "score: pass\nscore: warn", "ambiguous-score:7"),
            ("score: pass", "**Score: pass**", "loose-value:6"),
            ("### D2", "### D1 (corrected)\nscore: pass\n\n### D2", "repeated-entry:8"),
            ("### D2", "### D9: novelty\nscore: block\n\n### D2", "unknown-id:8"),
            ("fired: false", "fired: true", "wrong-check:23"),
            ("fired: false", "fired: false, probably", "unclear-check:23"),
            ("### F1\nfired: false", "F1 and F3 are not met.", "unclear-check:22"),
            ("### F1\nfired: false", "", "missing-check:20"),
            ("=accept", "=major_revision", "unclear-decision:44"),
            ("editorial_decision=accept", "That is for the panel.", "unclear-decision:44"),
            ("=accept", "=acc", "missing-decision:42"),
            ("=accept", "=accept\neditorial_decision=major_revision", "missing-decision:45"),
            ("## Dimension Scores", "## Scoring Plan Dissent\n\nNone on D1.\n\n## Dimension Scores", "empty-dissent:3"),
            (
                "## Dimension Scores",
                "## Scoring Plan Dissent\ndimension_id: D5\n## Dimension Scores",
                "invalid-dissent:4",
            ),
        ],
    );
}

#[test]
fn a_warn_needs_an_echo_of_its_trigger_or_a_dissent() {
    let dissent = "## Scoring Plan Dissent\n\ndimension_id: D1\nrationale: I did not foresee it\n\n## Dimension Scores";
    findings_after(
        "2-aborted",
        "methodology.phase2.a1.md",
        &[
            ("feels thin", "lacks INTERVALS", ""),
            ("=major_revision", "=accept", "silent-deviation:6 wrong-decision:44"),
            ("## Dimension Scores", dissent, ""),
            ("feels thin", "feels thin <!-- interval -->", "silent-deviation:6"),
            ("score: warn", "score: warn\nThere is no interval.", "evidence-outside-body:6"),
        ],
    );
}

#[test]
fn a_generation_2_plan() {
    let (warn, block) = (
        "a headline estimate lacks a confidence interval or standard error",
        "conditions were assigned by choice or by calendar rather than by chance",
    );
    findings_after(
        "5-generation-2",
        "methodology.phase1.a1.md",
        &[
            ("[CONTRACT", "criteria_binding_unavailable\n\n[CONTRACT", ""),
            ("what_triggers_fatal: the reported", "\nthe reported", "missing-plan-field:17"),
            (warn, block, "identical-triggers:21"),
            (warn, "weak statistics", "short-trigger:21"),
            (warn, &format!("{block}, in part"), "nested-triggers:21"),
            ("dimension_id: D1", "dimension_id: D3", "conflicting-plan:18"),
            ("dimension_id: D1\n", "", "loose-value:17"),
            ("### D1: methodology_rigor", "### D1: method", "loose-heading:17"),
            ("[CONTRACT", "## Notes\n\n[CONTRACT", "extra-section:31"),
            ("[CONTRACT", "### D2: domain_accuracy\n\n[CONTRACT", "needless-plan:31"),
        ],
    );
}

#[test]
fn a_generation_2_card() {
    let (trigger, block) =
        ("trigger: \"an outcome that was not measured\"", "score: block\ntrigger: \"contradicts the analysis\"");
    let warn = format!("score: warn\n{trigger}");
    let card = example("5-generation-2/methodology.phase2.a1.md");
    let receipts = &card[card.find("## Arithmetic").unwrap()..];
    findings_after(
        "5-generation-2",
        "methodology.phase2.a1.md",
        &[
            ("an outcome that", "AN  Outcome that", ""),
            ("an outcome that", "the outcome that", "loose-quote:13"),
            (&warn, &format!("{block}\nblock_class: repairable"), ""),
            (&warn, &format!("{block}\nblock_class: fatal"), "trigger-drift:13"),
            (&warn, block, "missing-block-class:12"),
            (&warn, "score: not_assessed", "unexplained-abstention:12"),
            (trigger, "", "missing-trigger:12"),
            ("was not measured\"", "was never measured\"", "trigger-drift:13"),
            (trigger, "trigger: \"conclusion\"", "ambiguous-trigger:13"),
            ("score: not_assessed", "score: pass", "out-of-role-score:9"),
            ("### D2: domain_accuracy\nscore: not_assessed\n\n", "", "omitted-dimension:8"),
            ("score: pass", "score: pass\ntrigger: \"x\"", "needless-field:7"),
            ("contract_role: methodology", "", "loose-role:3"),
            ("score: pass", " score: pass", "misplaced-line:6"),
            (
                "## Dimension",
                "## Scoring Plan Dissent\n> dimension_id: D1\nrationale: a survey\n## Dimension",
                "loose-dissent:4",
            ),
            ("Drop the claim, or test it.", "editorial_decision=reject", "seat-decides:33"),
            ("**Severity**: Major", "**Severity**: Grave", "malformed-weakness:30"),
            ("Drop the claim, or test it.", "**Severity**: Critical", "raised-severity:33"),
            ("text: §3 \"Readers", "quote: §3 \"Readers", "invalid-anchor:31"),
            ("Readers therefore", "Readers always", "excerpt-not-in-paper:31"),
            ("Readers therefore concentrate", "readers … *concentrate*", ""),
            ("tail_convention: two-tailed\n", "", "malformed-receipt:37"),
            ("status: consistent", "status: mismatch\nfinding_ref: W1", "malformed-receipt:47"),
            (receipts, "", "missing-receipts:33"),
        ],
    );
    findings_after(
        "5-generation-2",
        "da.phase2.a1.md",
        &[
            ("the last four\" |", "the last four\"", "malformed-issue-table:37"),
            ("|---|---|---|\n\n", "|---|---|---|\n| C2 | A flaw | table: Table 1 |\n\n", "malformed-issue-table:32"),
        ],
    );
}

#[test]
fn a_stated_synthesis() {
    findings_after(
        "1-decided",
        "synthesis.a1.md",
        &[
            ("fired_conditions: [F2, F3]", "`fired_conditions: [F3, F2]`", ""),
            ("[F2, F3]", "[F3]", "synthesis-mismatch:7"),
            ("[F2, F3]", "F2, F3", "loose-synthesis:7"),
            ("fired_conditions: [F2, F3]", "- F2: not fired", "silent-synthesis:1 synthesis-mismatch:7"),
            ("=major_revision", "=accept", "synthesis-mismatch:8"),
            ("fired_conditions: [F2, F3]\neditorial_decision=major_revision", "", "silent-synthesis:1"),
        ],
    );
    let folder = Folder::of("5-generation-2");
    let stated = "fired_conditions: [F3, F4, F5]\neditorial_decision=major_revision\nda_critical_adjudications: []\n\
                  dimension_verdicts: [D1=pass, D2=warn, D3=warn, D4=block, D5=warn, D6=warn]\n";
    assert!(!folder.write("synthesis.md", stated).check().synthesis_wrong);
    let report = folder.edit("synthesis.md", "D1=pass", "D1=warn").check();
    assert!(report.synthesis_wrong && report.decision == Some(Decision::MajorRevision));
}

#[test]
fn a_card_of_the_other_generation_gets_one_finding() {
    for (round, other) in [("1-decided", "5-generation-2"), ("5-generation-2", "1-decided")] {
        let file = "methodology.phase2.a1.md";
        let report = Folder::of(round).write(file, example(&format!("{other}/{file}"))).check();
        let rules: Vec<&str> = report.findings.iter().filter(|f| f.file == file).map(|f| f.rule.as_str()).collect();
        assert_eq!(rules, ["wrong-generation"]);
    }
}

#[test]
fn an_aborted_round_has_tags_and_scores_but_no_decision() {
    let report = Folder::of("2-aborted").check();
    assert_eq!(
        report.tags,
        [
            "[PROTOCOL-VIOLATION: reviewer=methodology, contract=reviewer/reviewer_full/v1, phase2_lint_failed=silent-deviation]",
            "[PANEL-SHRUNK: usable=4, panel_size=5]"
        ]
    );
    assert_eq!((report.decision, report.fired.len(), report.seats[1].scores["D1"].as_str()), (None, 0, "warn"));
}
