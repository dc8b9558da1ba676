//! The real binary in a pseudo-terminal.

use base64::Engine;
use paneldesk::Decision;
use rustix::process::{Pid, Signal, kill_process};

use crate::agents::{GOOD, is_gone, with_agent};
use crate::support::pty::Pty;
use crate::support::{Folder, eventually, example, thirteen_answers};

const CARD: &str = "methodology.phase2.a1.md";

fn open(folder: &Folder, arguments: &str) -> Pty {
    Pty::spawn(&folder.command(arguments), 100, 30)
}

fn signal(pty: &Pty, signal: Signal) {
    kill_process(Pid::from_raw(pty.child.process_id().unwrap().try_into().unwrap()).unwrap(), signal).unwrap();
}

fn is_raw(pty: &Pty) -> bool {
    !format!("{:?}", pty.master.get_termios().unwrap().local_flags).contains("ICANON")
}

#[track_caller]
fn is_restored(pty: &mut Pty) {
    pty.until("the user's own screen", |screen| {
        let has_modes = screen.bracketed_paste() || screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
        !screen.alternate_screen() && !screen.hide_cursor() && !has_modes
    });
    eventually("cooked mode", || !is_raw(pty));
}

#[test]
fn a_save_in_place_or_by_rename_changes_the_verdict_and_quitting_restores_the_terminal() {
    for flags in ["", "--poll"] {
        let folder = Folder::of("2-aborted");
        let mut pty = open(&folder, &format!("round {flags}"));
        assert!(pty.sees("ABORTED").parser.screen().alternate_screen() && is_raw(&pty));
        folder.edit(CARD, "score: warn", "score: pass");
        pty.sees("MAJOR_REVISION");
        folder.write("../saved", example("2-aborted/methodology.phase2.a1.md"));
        std::fs::rename(folder.path("../saved"), folder.path(CARD)).unwrap();
        pty.sees("ABORTED");
        folder.remove(CARD);
        assert_eq!(pty.sees("IN PROGRESS").send("q").end(), 0);
        is_restored(&mut pty);
        assert!(!folder.path("audit.jsonl").exists());
    }
}

#[test]
fn a_new_round_appears_in_the_list() {
    let folder = Folder::of("4-accepted");
    let mut pty = open(&folder, "");
    pty.sees("accept 2 of 2 seats");
    folder.run("new second --paper round/paper.md").is(0, "");
    pty.sees("second  in progress");
}

#[test]
fn a_whole_round_is_done_by_copy_and_paste_alone() {
    let folder = Folder::started("full");
    let mut pty = open(&folder, "round");
    pty.sees("IN PROGRESS");
    for (name, answer) in thirteen_answers() {
        pty.send("y").sees(&format!("offered the prompt for {name} to the terminal"));
        let written = String::from_utf8_lossy(&pty.written);
        let copied = written.rsplit_once("\x1b]52;c;").unwrap().1.split_once('\x07').unwrap().0;
        let prompt = folder.run(&format!("prompt round {}", name.split('.').next().unwrap())).stdout;
        assert_eq!(base64::engine::general_purpose::STANDARD.decode(copied).unwrap(), prompt.as_bytes());

        pty.send(&format!("\x1b[200~{}\x1b[201~", answer.replace('\n', "\r"))).sees("New answer").send("\x13");
        if ["methodology.phase1.a1.md", "perspective.phase2.a1.md"].contains(&name.as_str()) {
            pty.sees("This answer fails").send("y").sees(&format!("{name} failed"));
        } else {
            pty.sees(&format!("{name} passed"));
        }
        assert_eq!(folder.read(&name), answer);
    }
    assert_eq!(pty.sees("MAJOR_REVISION  3 of 5 seats").send("q").end(), 0);
    assert_eq!((folder.check().decision, folder.events("attempt").len()), (Some(Decision::MajorRevision), 13));
}

#[test]
fn a_round_goes_from_opening_to_a_signed_letter_by_keys_alone() {
    let folder = Folder::of("5-generation-2");
    let mut pty = open(&folder, "round");
    pty.sees("MAJOR_REVISION").send("4").sees("7 faults from 8 issues, 0 marked").sees("shorten patients'");
    pty.send("aad").sees("Dispute this fault").send("There is none.\r").sees("3 marked");
    pty.send("xS").sees("3 faults that you have not marked").send("\r").sees("signed ·");
    pty.send("L").sees("Decision: major revision.").send("\x13").sees("saved as");
    assert_eq!(pty.send("qq").end(), 0);
    let letter = folder.run("letter round").is(0, "**Editor's note:** There is none.").is(0, "- [x] **3. 2.1 dB");
    assert!(!letter.stdout.contains("draft"));
}

#[test]
fn the_agent_makes_one_call_or_all_and_can_be_cancelled() {
    let folder = with_agent(&format!(r#"if [ -e "$HERE/stall" ]; then echo $$ > "$HERE/pid"; sleep 600; fi; {GOOD}"#));
    let mut pty = open(&folder, "round --agent 'sh agent.sh'");
    pty.sees("IN PROGRESS").send("r").sees("eic.phase1.a1.md passed");
    folder.write("../stall", "");
    pty.send("r").sees("asking for eic.phase2.a1.md");
    eventually("the agent starts", || folder.path("../pid").metadata().is_ok_and(|file| file.len() > 0));
    pty.send("x")
        .sees("the call was cancelled")
        .until("the run's end", |screen| !screen.contents().contains("calling ●"));
    assert!(is_gone(folder.read("../pid").trim()));
    folder.remove("../stall");
    pty.send("R").sees("MAJOR_REVISION");
}

#[test]
fn run_shows_a_line_for_each_seat() {
    let folder = with_agent(&format!(r#"until [ -e "$HERE/go" ]; do sleep 0.02; done; {GOOD}"#));
    let mut command = folder.command("run round --agent 'sh agent.sh'");
    let mut pty = Pty::spawn(command.env("TERM", "xterm"), 100, 30);
    pty.until("five calls", |screen| screen.contents().matches("asking for").count() == 5);
    folder.write("../go", "");
    assert_eq!(pty.sees("major_revision by F2").end(), 0);
}

#[test]
fn the_outside_editor_gets_the_keyboard() {
    let folder = Folder::of("2-aborted");
    folder.write("../edit.sh", r#"echo Score?; read -r score; sed "6s/warn/$score/" "$1" > new; cp new "$1""#);
    let mut pty = Pty::spawn(folder.command("round").env("VISUAL", "sh edit.sh"), 100, 30);
    pty.sees("ABORTED").send("E").sees("Score?").send("pass\r").sees("MAJOR_REVISION");
    assert!(folder.path("history/methodology.phase2.a1.v1.md").exists());
}

#[test]
fn an_editor_that_returns_at_once_loses_nothing() {
    let folder = Folder::of("2-aborted");
    folder.write("../edit.sh", r#"echo "$1" > opened"#);
    let mut pty = Pty::spawn(folder.command("round").env("VISUAL", "sh edit.sh"), 100, 30);
    pty.sees("ABORTED").send("E").sees("returned at once").sees("--wait");
    let (copy, fixed) = (folder.read("../opened"), folder.read(CARD).replacen("score: warn", "score: pass", 1));
    std::fs::write(copy.trim(), &fixed).unwrap();
    pty.send("E").sees("MAJOR_REVISION");
    std::fs::write(copy.trim(), "Later words").unwrap();
    assert_eq!(pty.send("q").sees("is not in the round; it is kept in").end(), 0);
    assert_eq!([folder.read(CARD), folder.read(copy.trim())], [fixed, "Later words".to_owned()]);
}

#[test]
fn a_long_paste_with_no_bracketing_arrives_whole_and_runs_no_key() {
    let folder = Folder::started("full");
    let plan =
        example("1-decided/eic.phase1.a1.md").replacen("\n\n", &format!("\n\n{}\n\n", "I quit, é q. ".repeat(800)), 1);
    let mut pty = open(&folder, "round");
    pty.sees("IN PROGRESS").send(&plan.replace('\n', "\r")).sees("New answer").sees("Nothing to report.");
    pty.send("\x13").sees("eic.phase1.a1.md passed");
    assert_eq!(folder.read("eic.phase1.a1.md"), plan);
}

#[test]
fn in_tmux_copy_and_paste_go_through_its_buffer() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::started("full");
    folder.write("../bin/tmux", "#!/bin/sh\nif [ $1 = load-buffer ]; then cat > buffer; else cat buffer; fi");
    std::fs::set_permissions(folder.path("../bin/tmux"), PermissionsExt::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", folder.path("../bin").display(), std::env::var("PATH").unwrap());
    let mut pty = Pty::spawn(folder.command("round").env("TMUX", "yes").env("PATH", path), 100, 30);
    pty.sees("IN PROGRESS").send("y").sees("copied the prompt for eic.phase1.a1.md to tmux's buffer");
    assert_eq!(folder.read("../buffer"), folder.run("prompt round eic").stdout);
    folder.write("../buffer", example("1-decided/eic.phase1.a1.md"));
    pty.send("v").sees("New answer").send("\x13").sees("eic.phase1.a1.md passed");
}

#[test]
fn sigterm_restores_the_terminal_and_keeps_unsaved_text() {
    let folder = Folder::of("2-aborted");
    let mut pty = open(&folder, "round");
    pty.sees("ABORTED").send("e").sees("Editing").send("precious").sees("precious");
    signal(&pty, Signal::TERM);
    assert_eq!(pty.end(), 143);
    is_restored(&mut pty);
    let written = String::from_utf8_lossy(&pty.written);
    let kept = written.rsplit_once("is kept in ").unwrap().1.trim();
    assert!(std::fs::read_to_string(kept).unwrap().contains("preciousscore: warn"));
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_it_is_continued() {
    let folder = Folder::of("4-accepted");
    let mut pty = open(&folder, "round");
    is_restored(pty.sees("ACCEPT").send("\x1a"));
    eventually("the workbench to return", || {
        signal(&pty, Signal::CONT);
        is_raw(&pty)
    });
    assert_eq!(pty.sees("ACCEPT").send("q").end(), 0);
}

#[test]
fn the_demo_needs_no_checkout_and_leaves_nothing_behind() {
    let folder = Folder::empty();
    assert_eq!(open(&folder, "--demo").sees("5-generation-2").send("\r").sees("MAJOR_REVISION").send("q").end(), 0);
    assert_eq!(std::fs::read_dir(folder.path("..")).unwrap().count(), 1);
}
