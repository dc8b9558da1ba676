//! Any mix of decorations and encodings reads as the same values, and no bytes cause a panic.

use paneldesk::{Decision, Level, Report, State};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::model::panels;
use crate::support::{Folder, seeded};

/// Each line of `text` that has a known form, written in the way that the next roll picks.
fn decorated(text: &str, rolls: &[usize]) -> String {
    let mut rolls = rolls.iter().copied().cycle();
    let mut pick = |ways: Vec<String>| ways[rolls.next().unwrap() % ways.len()].clone();
    let text = pick(vec![text.to_owned(), text.to_owned(), tabulated(text)]);
    let mut lines = vec![pick(["", "# My review\n", "---\nmodel: x\n---\n", "Here it is:\n"].map(String::from).into())];
    for line in text.lines() {
        let field = |key: &str, value: &str| {
            vec![
                format!("- {key}: {value}"),
                format!("**{key}:** {value}"),
                format!("* `{key}`: {value}"),
                line.to_owned(),
            ]
        };
        let ways = match line.split_once([' ', '=']).unwrap_or_default() {
            ("##", title) => vec![line.to_owned(), line.to_uppercase(), format!("# {title}"), format!("## 2. {title}")],
            ("###", rest) if rest.starts_with('D') => {
                let (id, name) = rest.split_once(": ").unwrap();
                vec![line.to_owned(), format!("### {id} — {name}"), format!("### {id}"), format!("#### {id}：方法")]
            }
            ("score:", word) => {
                [field("score", word), vec![format!("**Score: {word}**"), format!("**score:** `{word}`")]].concat()
            }
            ("fired:", flag) => {
                let (words, answer) = if flag == "true" { ("Triggered", "Yes") } else { ("Not fired", "No") };
                let more =
                    vec![flag.to_owned(), words.to_owned(), format!("Fired: {answer}"), format!("{line}. See above.")];
                [field("fired", flag), more].concat()
            }
            ("editorial_decision", action) => vec![
                line.to_owned(),
                format!("`{line}`"),
                action.to_owned(),
                format!("So I give `{line}` here."),
                format!("**{}**. The scores leave no choice.", action.replace('_', " ")),
                format!("- [ ] reject\n- [x] {action}"),
                format!("☐ Reject ☑ {action} ☐ Accept"),
            ],
            ("trigger:", quote) => {
                [field("trigger", quote), vec![format!("trigger: “{}”", quote.trim_matches('"'))]].concat()
            }
            (key, value) if key.starts_with("what_") || key == "block_class:" => {
                field(key.trim_end_matches(':'), value)
            }
            _ if line.starts_with('[') => vec![line.to_owned(), format!("`{line}`"), format!("```\n{line}\n```")],
            _ => vec![line.to_owned()],
        };
        lines.push(pick(ways) + &pick(["", "", "  ", "\u{a0}"].map(String::from).into()));
    }
    lines.join(&pick(["\n", "\r\n", "\r"].map(String::from).into()))
}

/// A generation 1 card with its scores in a table.
fn tabulated(card: &str) -> String {
    let Some((head, rest)) = card.split_once("## Dimension Scores\n") else { return card.to_owned() };
    let Some((scores, tail)) = rest.split_once("## Failure") else { return card.to_owned() };
    let rows = scores
        .replace("### ", "| **")
        .replace(": aspect", "** aspect")
        .replace("\nscore:", " |")
        .replace("\n\n", " |\n");
    format!("{head}## Dimension Scores\n\n| Dimension | Score |\n|---|---|{rows}\n## Failure{tail}")
}

fn encoded(text: &str, way: usize) -> Vec<u8> {
    let units = || format!("\u{feff}{text}").encode_utf16().collect::<Vec<_>>();
    match (way % 5, encoding_rs::WINDOWS_1252.encode(text)) {
        (0, _) => format!("\u{feff}{text}").into_bytes(),
        (1, _) => units().into_iter().flat_map(u16::to_le_bytes).collect(),
        (2, _) => units().into_iter().flat_map(u16::to_be_bytes).collect(),
        (3, (bytes, _, false)) => bytes.into_owned(),
        _ => text.as_bytes().to_vec(),
    }
}

fn values(report: &Report) -> impl PartialEq + std::fmt::Debug {
    (report.state, report.decision, report.fired.clone(), report.seats.clone())
}

fn attempts(folder: &Folder) -> Vec<String> {
    folder.contents().into_iter().map(|(name, _)| name).filter(|name| name.contains(".phase")).collect()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn decorations_change_no_value_and_fix_keeps_them_and_settles(
        panel in prop_oneof![panels(false, 2, 4), panels(true, 2, 4)],
        rolls in prop::collection::vec(0..840_usize, 97),
    ) {
        let folder = panel.folder();
        let clean = folder.check();
        for (at, name) in attempts(&folder).iter().enumerate() {
            folder.write(name, encoded(&decorated(&folder.read(name), &rolls[at..]), rolls[at]));
        }
        let loose = folder.check();
        prop_assert_eq!(values(&loose), values(&clean), "{:#?}", loose.findings);

        folder.run("fix round --write").is(0, "");
        let (fixed, files) = (folder.check(), folder.contents());
        prop_assert_eq!(values(&fixed), values(&clean));
        let left: Vec<_> = fixed.findings.iter().filter(|finding| finding.level == Level::Format).collect();
        prop_assert!(left.is_empty(), "{left:#?}\n{}", String::from_utf8_lossy(&std::fs::read(folder.path(&left[0].file)).unwrap()));
        folder.run("fix round --write").is(0, "nothing to fix");
        prop_assert_eq!(folder.contents(), files);
    }
}

fn damage() -> impl Strategy<Value = Vec<u8>> {
    let marks = [
        "\n", "\r", "```\n", "<!--", "-->", "|", "**", "\"", "“", "## ", "### D1", "score: ", "(", "：", "置",
        "\u{301}",
    ];
    prop_oneof![select(marks.to_vec()).prop_map(Vec::from), prop::collection::vec(any::<u8>(), 0..4)]
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn damaged_files_are_reported_at_lines_that_exist(
        example in select(vec!["1-decided", "3-mid-retry", "5-generation-2"]),
        in_one_file in any::<bool>(),
        edits in prop::collection::vec((any::<Index>(), any::<Index>(), 0..40_usize, damage()), 1..30),
    ) {
        let folder = Folder::of(example);
        let mut files = folder.contents();
        for (file, at, cut, new) in edits {
            let bytes = &mut file.get_mut(&mut files).1;
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + cut), new);
        }
        for (name, bytes) in &files {
            folder.write(name, bytes);
        }
        if in_one_file {
            attempts(&folder).iter().for_each(|name| _ = folder.remove(name));
            folder.write("all.md", files.into_iter().flat_map(|(_, bytes)| bytes).collect::<Vec<u8>>());
        }
        let report = folder.check();
        prop_assert_eq!(report.decision.is_some(), report.state == State::Decided);
        for finding in report.findings {
            let bytes = std::fs::read(folder.path(&finding.file)).unwrap_or_default();
            prop_assert!(finding.line <= 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count(), "{finding:?}");
        }
    }
}

#[test]
fn every_file_may_be_saved_in_any_ordinary_way() {
    let clean = Folder::of("5-generation-2").check();
    for (way, line_end) in (0..5).zip(["\r\n", " \r\n", "\r", "\r\n", "\t\n"]) {
        let folder = Folder::of("5-generation-2");
        for (name, _) in folder.contents() {
            folder.write(&name, encoded(&folder.read(&name).replace('\n', line_end), way));
        }
        assert_eq!(folder.check(), clean, "way {way}");
    }
}

#[test]
fn prose_in_other_scripts_is_held_to_its_triggers() {
    let warn = "an abbreviation that the results depend on is never spelled out";
    let review = "The abbreviation LAeq is never spelled out, and every number in the results depends on it.";
    for (trigger, echo) in [
        ("缩写没有给出全称", "文中缩写未解释。"),
        ("약어가 설명되지 않음", "약어가 많다."),
        ("una abreviación sin explicar", "La ABREVIACIÓN confunde."),
    ] {
        let folder = Folder::of("1-decided");
        assert_eq!(folder.edit("eic.phase1.a1.md", warn, trigger).check().state, State::Aborted);
        assert_eq!(folder.edit("eic.phase2.a1.md", review, echo).check().decision, Some(Decision::MajorRevision));
    }
}

#[test]
fn what_cannot_be_seen_is_named_and_mended() {
    let heading = ("eic.phase2.a1.md", "## Review Body", "##\u{a0}Review\u{a0}Body", "non-breaking space");
    let score = ("eic.phase2.a1.md", "score: warn", "\x1b[1mscore:\x1b[0m \x1b[33mwarn\x1b[0m", "4 terminal codes");
    let trigger = ("eic.phase1.a1.md", "what_triggers_warn", "\x1b[32mwhat_triggers_warn", "1 terminal code");
    for (file, old, new, cause) in [heading, score, trigger] {
        let folder = Folder::of("1-decided");
        let (clean, text) = (folder.check(), folder.read(file));
        let report = folder.edit(file, old, new).check();
        assert_eq!(report.seats, clean.seats);
        assert!(report.findings.iter().any(|finding| finding.message.contains(cause)), "{:?}", report.findings);
        folder.run("fix round --write").is(0, "");
        assert_eq!(folder.read(file), text);
    }
}
