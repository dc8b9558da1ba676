//! `fix`: the smallest edit, the original kept, and nothing invented.

use paneldesk::{SeatState, State};

use crate::support::{Folder, example};

const CARD: &str = "eic.phase2.a1.md";

#[test]
fn a_preview_writes_nothing_and_a_mend_changes_only_the_slip() {
    let folder = Folder::of("5-generation-2");
    let (before, card) = (folder.contents(), folder.read(CARD));
    folder.run("fix round").is(0, "Discussion — expected");
    assert_eq!((folder.contents(), folder.check_strictly().state), (before, State::Aborted));
    folder.run("fix round --write").is(0, "Fixed 1 file");
    assert_eq!(folder.read(CARD), card.replace("Discussion - expected", "Discussion — expected"));
    assert_eq!(folder.read("history/eic.phase2.a1.v1.md"), card);
    assert_eq!(folder.check_strictly().state, State::Decided);
    assert!(!folder.path("audit.jsonl").exists());
}

#[test]
fn a_mend_keeps_the_code_page_and_the_line_ends() {
    let folder = Folder::of("5-generation-2");
    let saved = |text: &str| encoding_rs::WINDOWS_1252.encode(&text.replace('\n', "\r\n")).0.into_owned();
    let card = folder.read(CARD);
    folder.write(CARD, saved(&card)).run("fix round --write").is(0, "Fixed");
    assert_eq!(std::fs::read(folder.path(CARD)).unwrap(), saved(&card.replace("- expected", "— expected")));
}

#[test]
fn what_needs_a_person_is_listed_and_left() {
    let folder = Folder::of("5-generation-2");
    folder.edit(CARD, "**Evidence Anchor**: absence: Discussion - ", "").edit(CARD, "score: warn", "score: warn/block");
    let before = folder.contents();
    folder.run("fix round --write").is(0, "W1 is Major and has no").is(0, "violation[ambiguous-score]");
    assert_eq!((folder.contents(), folder.check().seats[0].state), (before, SeatState::Unusable));
}

#[test]
fn a_mend_is_logged_where_there_is_a_log() {
    let folder = Folder::started("full-v2");
    for phase in [1, 2] {
        folder.submit("eic", &example(&format!("5-generation-2/eic.phase{phase}.a1.md"))).is(0, "it passes");
    }
    folder.run("fix round --write").is(0, "Fixed");
    let edits = folder.events("edit");
    assert!(
        edits.len() == 1 && edits[0]["by"] == "fix" && edits[0]["kept"] == "history/eic.phase2.a1.v1.md",
        "{edits:?}"
    );
    assert!(folder.check().edited_after_submission);
}

#[cfg(unix)]
#[test]
fn no_write_follows_a_link_out_of_the_folder() {
    use std::os::unix::fs::symlink;
    let folder = Folder::of("5-generation-2");
    let card = folder.read(CARD);
    folder.write("../outside/card.md", &card).remove(CARD);
    symlink("../outside/card.md", folder.path(CARD)).unwrap();
    symlink("../outside", folder.path("history")).unwrap();
    folder.run("fix round --write").is(2, "leads out of the round's folder");
    folder.remove("history").run("fix round --write").is(0, "Fixed");
    assert_eq!(folder.read("../outside/card.md"), card);
    assert_eq!(std::fs::read_dir(folder.path("../outside")).unwrap().count(), 1);
}

#[test]
fn a_mend_that_would_change_the_guessed_code_page_is_not_made() {
    const CARD: &str = "methodology.phase2.a1.md";
    let folder = Folder::of("1-decided");
    folder.edit(CARD, "score: pass", "`score: pass").edit(CARD, "_coherence", "_Ä°herence");
    folder.edit(CARD, "### D4", "###Â\u{a0}4").edit(CARD, "## Editorial", "## Æditorial");
    folder.write(CARD, encoding_rs::WINDOWS_1252.encode(&folder.read(CARD)).0);
    let before = folder.check();
    folder.run("fix round --write");
    assert!(folder.path("history").exists());
    assert_eq!(folder.check().seats, before.seats);
    folder.run("fix round --write").is(0, "nothing to fix");
}
