//! `run`, with scripted agents as real child processes.

use std::process::{Child, Stdio};
use std::time::Duration;

use paneldesk::{Decision, SeatState};
use proptest::prelude::*;
use rustix::process::{Pid, Signal, kill_process, test_kill_process};

use crate::support::{Folder, Output, eventually, seeded, thirteen_answers};

/// Notes the call in `calls`, and gives the answer of that name.
pub const GOOD: &str = r#"echo "$NAME" >> "$HERE/${CALLS:-calls}"; cat "$HERE/answers/$NAME""#;

/// A new round, with `agent.sh` beside it. The script knows its own folder and the attempt's name.
pub fn with_agent(script: &str) -> Folder {
    let folder = Folder::started("full");
    for (name, answer) in thirteen_answers() {
        folder.write(&format!("../answers/{name}"), answer);
    }
    set_agent(&folder, script);
    folder
}

fn set_agent(folder: &Folder, script: &str) {
    let names = r#"HERE=${0%/*}; NAME=$PANELDESK_ROLE.phase$PANELDESK_PHASE.a$PANELDESK_ATTEMPT.md"#;
    folder.write("../agent.sh", format!("{names}\n{script}\n"));
}

fn run(folder: &Folder, flags: &str) -> Output {
    folder.run(&format!("run round --agent 'sh agent.sh' {flags}"))
}

fn start(folder: &Folder, calls: &str) -> Child {
    let mut command = folder.command("run round --agent 'sh agent.sh'");
    command.env("CALLS", calls).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

fn lines(folder: &Folder, name: &str) -> Vec<String> {
    let text = std::fs::read_to_string(folder.path("..").join(name)).unwrap_or_default();
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    lines.sort();
    lines
}

#[track_caller]
fn is_whole(folder: &Folder) {
    for (name, answer) in thirteen_answers() {
        assert_eq!(folder.read(&name), answer);
    }
    let report = folder.check();
    assert_eq!((report.decision, report.edited_after_submission), (Some(Decision::MajorRevision), false));
    assert_eq!((folder.events("attempt").len(), folder.events("decision").len()), (13, 1));
}

/// A process that has ended but has not been reaped counts as gone.
pub fn is_gone(pid: &str) -> bool {
    test_kill_process(Pid::from_raw(pid.parse().unwrap()).unwrap()).is_err()
        || std::fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z"))
}

#[test]
fn a_retry_and_a_restart_take_exactly_thirteen_calls() {
    let folder = with_agent(GOOD);
    run(&folder, "").is(0, "decided: major_revision").is(0, "perspective.phase2.a1.md failed multi-dissent");
    run(&folder, "").is(0, "decided: major_revision");
    assert_eq!(lines(&folder, "calls").len(), 13);
    is_whole(&folder);
}

#[test]
fn step_and_seat_narrow_a_run() {
    let folder = with_agent(GOOD);
    run(&folder, "--step").is(4, "in progress");
    run(&folder, "--seat da --jobs 1").is(4, "in progress");
    assert_eq!(lines(&folder, "calls"), ["da.phase1.a1.md", "da.phase2.a1.md", "eic.phase1.a1.md"]);
}

#[test]
fn seats_run_side_by_side() {
    // No seat answers until all five have been called.
    let gate = r#"touch "$HERE/$PANELDESK_ROLE.in"; until [ "$(ls "$HERE"/*.in | wc -l)" -eq 5 ]; do sleep 0.02; done"#;
    run(&with_agent(&format!("{gate}; {GOOD}")), "--timeout 60").is(0, "decided");
}

#[test]
fn an_agent_gets_its_prompt_an_empty_folder_and_no_path_into_the_round() {
    let folder = with_agent(&format!(
        r#"{{ ls -A; env; pwd; }} > "$HERE/seen"; cp "$1" "$HERE/system"; cat > "$HERE/user"; {GOOD}"#
    ));
    let prompt = folder.run("prompt round eic --json").json();
    folder.run("run round --step --agent 'sh agent.sh {system} $(touch hacked)'").is(4, "eic.phase1.a1.md passed");
    assert_eq!(
        [folder.read("../system"), folder.read("../user")],
        [&prompt["system"], &prompt["user"]].map(|part| part.as_str().unwrap())
    );
    let seen = folder.read("../seen");
    assert!(seen.lines().next().unwrap().contains('=') && !seen.contains("/round"), "{seen}");
}

#[test]
fn the_agent_never_comes_from_the_session_folder() {
    let folder = with_agent(GOOD);
    folder.write("config.toml", "agent = 'sh agent.sh'").run("run round").is(2, "no agent is set");
    let mut command = folder.command("run round");
    command.env("PANELDESK_AGENT", "sh agent.sh");
    Output::of(command, "").is(0, "decided");
}

#[test]
fn a_transport_failure_is_logged_and_uses_up_no_attempt() {
    for (script, flags, cause) in [
        ("echo half an answer; echo out of credit >&2; exit 7", "", "exit status: 7"),
        ("echo Please log in; exit 1", "", "(stdout: Please log in)"),
        ("head -c 900 \"$HERE/answers/$NAME\"", "", "is plainly cut off"),
        ("echo '<think>Let me see'", "", "nothing but reasoning"),
        ("true", "", "the answer is empty"),
        ("sleep 600", "--timeout 1", "had not finished after 1 s"),
        ("yes", "", "more than the 4 MiB"),
    ] {
        let folder = with_agent(script);
        run(&folder, &format!("--seat eic {flags}")).is(4, cause);
        assert_eq!(folder.check().seats[0].state, SeatState::AwaitingPhase1);
        let failures = folder.events("transport_failure");
        assert!(failures.len() == 1 && failures[0]["cause"].as_str().unwrap().contains(cause), "{failures:?}");
        if script.contains("credit") {
            assert_eq!(failures[0]["stderr"], "out of credit");
            assert_eq!(folder.read(failures[0]["kept"].as_str().unwrap()), "half an answer\n");
        }
    }
    with_agent("").run("run round --agent no-such-program").is(4, "cannot run no-such-program");
}

#[test]
fn an_answer_that_is_whole_and_wrong_uses_up_its_attempt() {
    run(&with_agent("echo This is no plan."), "--seat eic").is(3, "phase1_lint_failed");
}

#[test]
fn a_seat_that_dissents_twice_over_is_lost_and_its_answers_are_kept() {
    let folder = with_agent(GOOD);
    let dissent = folder.read("../answers/perspective.phase2.a1.md");
    run(folder.write("../answers/perspective.phase2.a2.md", &dissent), "").is(3, "multi_dissent=true]");
    assert_eq!(folder.read("perspective.phase2.a2.md"), dissent);
}

#[test]
fn children_that_an_agent_leaves_behind_are_ended() {
    let folder = with_agent(&format!(r#"sleep 600 & echo $! >> "$HERE/pids"; {GOOD}"#));
    run(&folder, "").is(0, "decided");
    eventually("the children end", || lines(&folder, "pids").iter().all(|pid| is_gone(pid)));
}

#[test]
fn ctrl_c_ends_the_agents_too() {
    let folder = with_agent(r#"sleep 600 & echo $! >> "$HERE/pids"; wait"#);
    let mut child = start(&folder, "calls");
    eventually("five calls", || lines(&folder, "pids").len() == 5);
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(4));
    eventually("the agents end", || lines(&folder, "pids").iter().all(|pid| is_gone(pid)));
}

#[test]
fn two_runs_at_once_make_no_call_twice() {
    let folder = with_agent(&format!("sleep 0.05; {GOOD}"));
    for mut child in [start(&folder, "calls"), start(&folder, "calls")] {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(lines(&folder, "calls").len(), 13);
    is_whole(&folder);
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(50) })]

    #[test]
    fn a_killed_run_resumes_with_nothing_lost_or_asked_again(calls in 0..=13_usize, micros in 0..20_000_u64) {
        let folder = with_agent(GOOD);
        let mut child = start(&folder, "first");
        eventually("the chosen call", || lines(&folder, "first").len() >= calls);
        std::thread::sleep(Duration::from_micros(micros));
        child.kill().unwrap();
        child.wait().unwrap();

        let names = thirteen_answers().into_iter().map(|(name, _)| name);
        let mut missing: Vec<String> = names.filter(|name| !folder.path(name).exists()).collect();
        missing.sort();
        prop_assert!(start(&folder, "second").wait().unwrap().success());
        prop_assert_eq!(lines(&folder, "second"), missing);
        is_whole(&folder);
    }
}
