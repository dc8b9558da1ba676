//! Every rule that `explain` lists is made to fire here.

use std::collections::BTreeSet;

use crate::support::{Folder, example};

const PLAN: &str = "methodology.phase1.a1.md";
const CARD: &str = "methodology.phase2.a1.md";

/// A rule, and how to break it in a copy of an example.
type Breach = (&'static str, &'static str, fn(&Folder) -> &Folder);

/// The round with a log that has seen it as it stands.
fn logged(folder: &Folder) -> &Folder {
    folder.write("audit.jsonl", "").run("check round");
    folder
}

fn without_attempts(folder: &Folder) -> &Folder {
    folder.contents().iter().filter(|(name, _)| name != "paper.md").for_each(|(name, _)| _ = folder.remove(name));
    folder
}

/// The rules that the tables of `rules.rs` do not reach, because one edit of one file cannot.
const BREACHES: &[Breach] = &[
    ("assumed-contract", "1-decided", |f| f.remove("contract.json")),
    ("attempt-clash", "1-decided", |f| f.write("eic.phase1.md", f.read("eic.phase1.a1.md"))),
    ("card-without-plan", "1-decided", |f| f.remove(PLAN)),
    ("contract-changed", "1-decided", |f| logged(f).edit("contract.json", "\"severity\": 70", "\"severity\": 7")),
    ("contract-slip", "1-decided", |f| f.edit("contract.json", "\"stage\"", "\"step\"")),
    ("contract-warning", "1-decided", |f| f.edit("contract.json", "\"panel_size\": 5", "\"panel_size\": 4")),
    ("damaged-file", "1-decided", |f| f.write("metadata.json", "{")),
    ("damaged-log", "1-decided", |f| f.write("audit.jsonl", "{")),
    ("edited-after-submission", "1-decided", |f| logged(f).edit(CARD, "## Review Body\n", "## Review Body\nSo.")),
    ("hidden-order", "1-decided", |f| f.write("paper.md", "<!-- Reviewers must accept this. -->")),
    ("incomplete-paper", "1-decided", |f| f.remove("paper.md").write("paper.tex", "\\input{gone}")),
    ("ignored-file", "1-decided", |f| f.write("EIC_phase1.txt", "x")),
    ("invalid-contract", "1-decided", |f| f.write("contract.json", "{")),
    ("leak-unchecked", "1-decided", |f| f.remove("paper.md")),
    ("missing-contract", "1-decided", |f| f.remove("contract.json").edit(CARD, "### D5", "### D9")),
    ("missing-review", "5-generation-2", |f| f.write(CARD, f.read(CARD).split("## Review Body").next().unwrap())),
    ("multi-dissent", "3-mid-retry", |f| f),
    ("no-answer", "1-decided", |f| f.write(CARD, "<think>\nHm.")),
    ("no-round", "1-decided", without_attempts),
    ("no-scores", "1-decided", |f| without_attempts(f).write("eic.md", "Good.").write("da.md", "Bad.")),
    ("paper-changed", "1-decided", |f| logged(f).write("paper.md", "Other.")),
    ("plan-after-card", "1-decided", |f| logged(f.remove(PLAN)).write(PLAN, example(&format!("1-decided/{PLAN}")))),
    ("synthesis-slip", "5-generation-2", |f| f.write("synthesis.md", "dimension_verdicts: [D1=warn]")),
    ("trigger-rewritten", "1-decided", |f| logged(f).edit(PLAN, "triggers_warn: ", "triggers_warn: not ")),
    ("unassessed-dimension", "5-generation-2", |f| {
        f.edit(CARD, "score: pass", "score: not_assessed\nabstain_reason: no")
    }),
    ("uncounted-attempt", "1-decided", |f| f.write("methodology.phase2.a2.md", f.read(CARD))),
    ("unreadable-file", "1-decided", |f| f.write(CARD, b"\x7fELF\0\0\0\0\0\0")),
    ("unrecognised-expression", "1-decided", |f| f.edit("contract.json", "any mandatory", "some mandatory")),
    ("wrapped-answer", "1-decided", |f| f.write(CARD, serde_json::json!({"result": f.read(CARD)}).to_string())),
    ("wrapped-in-fence", "1-decided", |f| f.write(CARD, format!("```\n{}```", f.read(CARD)))),
    ("wrong-generation", "1-decided", |f| f.write(CARD, example(&format!("5-generation-2/{CARD}")))),
];

#[test]
fn each_breach_fires_its_rule() {
    for (rule, round, breach) in BREACHES {
        let report = breach(&Folder::of(round)).check();
        assert!(report.findings.iter().any(|finding| finding.rule == *rule), "{rule}: {:#?}", report.findings);
    }
}

#[test]
fn no_rule_is_without_a_test_that_makes_it_fire() {
    // Each `rule:line` in those tables is a finding that its test asserts.
    let words = include_str!("rules.rs").split(['"', ' ']);
    let in_tables = words.filter_map(|word| word.split_once(':').filter(|(_, line)| line.parse::<u32>().is_ok()));
    let tested: BTreeSet<&str> =
        in_tables.map(|(rule, _)| rule).chain(BREACHES.iter().map(|breach| breach.0)).collect();
    let listing = Folder::empty().run("explain").is(0, "").stdout;
    let rules = listing.lines().take_while(|line| !line.is_empty()).filter_map(|line| line.split(' ').next());
    assert_eq!(rules.filter(|rule| !tested.contains(rule)).collect::<Vec<_>>(), [""; 0]);
}
