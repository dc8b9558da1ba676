//! Files that are too large, not text, or built to be slow.

use paneldesk::State;

use crate::support::Folder;

const CARD: &str = "eic.phase2.a1.md";

#[test]
fn what_cannot_be_read_is_refused_by_name_and_cause() {
    let folder = Folder::of("1-decided");
    std::fs::File::create(folder.path(CARD)).unwrap().set_len((4 << 20) + 1).unwrap();
    folder.run("check round").is(2, "cannot read eic.phase2.a1.md: it is over the limit of 4 MiB");
    folder.write(CARD, [0, 1, 2, 0, 0, 0, 255, 0]).run("check round").is(2, "it is a binary file");
    folder.write("paper.md", "%PDF-1.7").run("check round").is(2, "it is damaged: its end is missing");
    folder.run("check nowhere").is(2, "cannot read nowhere: it does not exist");
}

#[cfg(unix)]
#[test]
fn a_fifo_or_a_device_is_not_waited_for() {
    let folder = Folder::of("1-decided");
    folder.run("check round --paper /dev/zero").is(2, "a FIFO or a device");
    assert!(std::process::Command::new("mkfifo").arg(folder.remove(CARD).path(CARD)).status().unwrap().success());
    folder.run("check round").is(2, "a FIFO or a device");
}

#[test]
fn deep_nesting_and_endless_headings_get_a_bounded_report() {
    let folder = Folder::of("1-decided");
    let card = folder.read(CARD);
    folder.write(CARD, card.replace("## Editorial", &format!("{}x\n\n## Editorial", ">".repeat(500_000))));
    assert_eq!(folder.check().state, State::Decided);
    let entries: String = (100..5000).map(|n| format!("### D{n}\nscore: maybe\n")).collect();
    folder.write(CARD, card.replace("## Failure", &format!("{entries}## Failure")));
    assert!(folder.run("check round --verbose").is(0, "more like it").stdout.lines().count() < 300);
    folder.write(CARD, card.replace("A small", &"\x1b[1mword ".repeat(20_000)));
    assert!(folder.run("fix round").is(0, "1 finding").stdout.len() < 10_000);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::of("1-decided");
    let nasty = "\x1b]0;title\x07\u{9b}31m\u{202e}";
    folder.edit(CARD, "score: pass", &format!("score: {nasty}")).edit(CARD, "A small", nasty);
    folder.write(&format!("eic_phase1_a2{}.md", if cfg!(unix) { nasty } else { "" }), "x");
    for command in ["check round", "check round --json", "report round", "fix round", "stats ."] {
        let output = folder.run(command);
        assert!(!(output.stdout + &output.stderr).contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{command}");
    }
}
