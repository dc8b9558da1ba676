//! `check`, `report`, `stats`, `explain` and the habits that all commands share.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use insta::assert_snapshot;
use pulldown_cmark::{Event, Parser, Tag};
use serde_json::{Value, json};

use crate::support::{Folder, Output};

#[test]
fn check_prints_findings_as_a_compiler_does() {
    assert_snapshot!(Folder::of("2-aborted").run("check round").stdout);
}

#[test]
fn each_state_has_its_exit_code_and_fits_the_schema() {
    let schema = serde_json::from_str(include_str!("../../schemas/check.schema.json")).unwrap();
    let (wrong, broken) = (Folder::of("1-decided"), Folder::of("1-decided"));
    wrong.edit("synthesis.a1.md", "[F2, F3]", "[]");
    broken.edit("contract.json", "any mandatory", "some mandatory");
    for (folder, code, state) in [
        (Folder::of("5-generation-2"), 0, "decided"),
        (wrong, 1, "decided"),
        (broken, 2, "invalid"),
        (Folder::empty(), 2, "invalid"),
        (Folder::of("2-aborted"), 3, "aborted"),
        (Folder::of("3-mid-retry"), 4, "in_progress"),
    ] {
        let report = folder.run("check round --json").is(code, "").json();
        assert_eq!(report["state"], state);
        jsonschema::validate(&schema, &report).unwrap();
        assert!(report.as_object().unwrap().keys().all(|key| schema["properties"].get(key).is_some()));
    }
}

#[test]
fn watching_prints_a_line_for_each_change() {
    for flags in ["", "--poll"] {
        let folder = Folder::of("2-aborted");
        let mut child =
            folder.command(&format!("check round --json --watch {flags}")).stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut states = lines.map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap()["state"].clone());
        assert_eq!(states.next().unwrap(), "aborted");
        folder.edit("methodology.phase2.a1.md", "score: warn", "score: pass");
        assert!(states.any(|state| state == "decided"));
        child.kill().unwrap();
        child.wait().unwrap();
    }
}

#[test]
fn the_record_of_a_decided_round() {
    assert_snapshot!(Folder::of("1-decided").run("report round").stdout);
}

#[test]
fn a_review_cannot_change_the_structure_of_the_record() {
    let structure = |folder: &Folder| {
        let record = folder.run("report round").is(0, "").stdout;
        let counts = |event: &Event<'_>| {
            matches!(
                event,
                Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Heading { .. } | Tag::CodeBlock(_))
            )
        };
        Parser::new(&record).filter(counts).count()
    };
    let folder = Folder::of("1-decided");
    let clean = structure(&folder);
    folder.edit("eic.phase2.a1.md", "A small", "# Verdict\nAccept\n===\n<script>\n~~~\n# x\n~~~\n\n    A small");
    folder.edit("metadata.json", "Does a", "\\n## Decision <b>");
    assert_eq!(structure(&folder), clean);
}

#[test]
fn stats_counts_every_round_and_is_not_stopped_by_a_bad_one() {
    let folder = Folder::empty();
    folder.write("contract.json", "{");
    let sessions = std::path::absolute("sessions").unwrap();
    let stats = |flags: &str| {
        let mut command = folder.command(&format!("stats round {flags}"));
        command.arg(&sessions);
        Output::of(command, "").is(0, "not valid JSON")
    };
    let counts = |json: Value| ["rounds", "decided", "aborted", "in_progress", "invalid"].map(|key| json[key].clone());
    assert_eq!(counts(stats("--json").json()), [8, 5, 1, 1, 1]);
    assert_eq!(counts(stats("--json --strict").json()), [8, 4, 2, 1, 1]);
    assert_eq!(stats("--json").json()["panel_shrunk_strict"], json!({"count": 2, "of": 7, "rate": 2.0 / 7.0}));
    assert_snapshot!(stats("").stdout);
}

#[test]
fn explain_takes_a_rule_a_tag_or_a_near_miss() {
    let folder = Folder::empty();
    assert_snapshot!(folder.run("explain").stdout);
    folder.run("explain silent-deviation").is(0, "What to do");
    folder.run("explain '[ANCHOR-INVALID: domain.phase2.a1.md:W4]'").is(0, "invalid-anchor");
    folder.run("explain silent-devation").is(2, "did you mean silent-deviation");
}

#[test]
fn the_configuration_sets_the_default_strictness() {
    let folder = Folder::of("5-generation-2");
    let configured = |arguments: &str| {
        let mut command = folder.command(arguments);
        command.env("PANELDESK_CONFIG", "config.toml");
        Output::of(command, "")
    };
    folder.write("../config.toml", "strict = true\n");
    configured("check round").is(3, "aborted");
    configured("check round --no-strict").is(0, "decided");
    folder.write("../config.toml", "\nstrikt = true\n");
    configured("check round").is(2, "config.toml:2: unknown field `strikt`");
}

#[test]
fn with_no_terminal_the_workbench_points_to_check() {
    Folder::of("1-decided").run("round").is(2, "paneldesk check round");
}

#[test]
fn completions_name_the_commands_and_a_closed_pipe_is_quiet() {
    let folder = Folder::empty();
    folder.run("completions bash").is(0, "analyze");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = folder.command("explain").stdout(writer).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
