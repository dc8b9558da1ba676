//! `run --endpoint`, against a server on loopback.

use std::time::Duration;

use paneldesk::{Decision, SeatState};
use serde_json::json;

use crate::support::server::{Request, Response, Server, finish};
use crate::support::{Folder, Output, example};

const KEY: &str = "sk-test-0123456789abcdef";

fn run(folder: &Folder, flags: &str) -> Output {
    let mut command = folder.command(&format!("run round {flags}"));
    command.env("PANELDESK_API_KEY", KEY).env("OTHER_KEY", "other-key-0123").env("PANELDESK_CONFIG", "config.toml");
    Output::of(command, "")
}

fn run_on(folder: &Folder, server: &Server, flags: &str) -> Output {
    run(folder, &format!("--endpoint {} --model big {flags}", server.url))
}

fn status(code: u16, headers: &str, message: &str) -> Response {
    Response::Status(code, headers.to_owned(), message.to_owned())
}

#[test]
fn a_rate_limit_a_cut_answer_and_a_dropped_stream_spend_no_attempt() {
    let server = Server::start(|request| match (request.call.as_str(), request.repeats) {
        ("eic.phase1", 0) => status(429, "Retry-After: 0\r\n", "slow down"),
        ("eic.phase2", 0) => status(500, "", "oops"),
        ("domain.phase2", 0) => Response::HalfThen(finish("length")),
        ("da.phase2", 0) => Response::Dropped,
        ("methodology.phase1", _) => Response::Slow(Duration::from_millis(200)),
        ("perspective.phase2", _) => Response::Plain,
        _ => Response::Streamed,
    });
    let folder = Folder::started("full");
    run_on(&folder, &server, "--model da=small").is(4, "raise `max_tokens`").is(4, "waiting for domain");
    run_on(&folder, &server, "").is(0, "decided: major_revision");
    for request in server.requests() {
        assert_eq!(folder.read(&format!("{}.a1.md", request.call)), request.answer());
    }
    assert_eq!(
        [folder.events("attempt").len(), folder.events("transport_failure").len(), server.requests().len()],
        [10, 4, 14]
    );
    let record = folder.run("report round").is(0, "da.phase2.a1.md was answered by small (").is(0, "tokens in");
    record.is(0, "kept as history/domain.phase2.a1.unused.v1.md");
    folder.run("letter round").is(0, "The reviews are model-written, by big and small.");
}

#[test]
fn no_phase_1_request_holds_text_of_the_paper() {
    let (folder, server) = (Folder::started("full"), Server::start(|_| Response::Streamed));
    run_on(&folder, &server, "").is(0, "");
    let paper = example("1-decided/paper.md");
    let words: Vec<&str> = paper.split_once('\n').unwrap().1.split_whitespace().collect();
    for Request { body, call, head, .. } in server.requests() {
        let sent = format!("{head}{body}");
        assert_eq!(words.windows(6).any(|run| sent.contains(&run.join(" "))), call.ends_with('2'), "{call}");
        assert_eq!(
            [&body["messages"][0]["role"], &body["messages"][1]["role"], &body["tools"]],
            [&json!("system"), &json!("user"), &json!(null)]
        );
        assert!(
            head.starts_with("post /v1/chat/completions ") && head.contains(&format!("authorization: bearer {KEY}"))
        );
    }
}

#[test]
fn a_failure_gives_the_server_s_words_and_the_next_step_and_never_the_key() {
    let elsewhere = Server::start(|_| Response::Streamed);
    let redirect = format!("Location: {}/chat/completions\r\n", elsewhere.url);
    let refusal = json!({ "choices": [{ "delta": { "refusal": "Not this." }, "finish_reason": "stop" }] });
    type Respond = Box<dyn Fn() -> Response + Send + Sync>;
    let cases: [(Respond, &str); 11] = [
        (
            Box::new(|| status(401, "", &format!("Bad key {KEY}"))),
            "401: Bad key [key]; check the key in PANELDESK_API_KEY",
        ),
        (Box::new(|| status(404, "", "no such model")), "404: no such model; check the model's name, big"),
        (Box::new(move || status(307, &redirect, "")), "a redirect is never followed"),
        (Box::new(|| status(429, "Retry-After: 9000\r\n", "quota")), "a wait of 9000 s"),
        (Box::new(|| status(200, "", "busy")), "the server reported an error: busy"),
        (Box::new(|| Response::HalfThen(json!({ "error": { "message": "overloaded" } }))), "error: overloaded"),
        (Box::new(|| Response::HalfThen(finish("content_filter"))), "content_filter"),
        (Box::new(move || Response::HalfThen(refusal.clone())), "the model refused: Not this."),
        (Box::new(|| Response::Counted(90)), "read only 90 tokens"),
        (Box::new(|| Response::Endless), "more than the 4 MiB"),
        (Box::new(|| Response::Stalled), "had not finished after 2 s"),
    ];
    for (respond, words) in cases {
        let (folder, server) = (Folder::started("full"), Server::start(move |_| respond()));
        let timeout = if words.contains("2 s") { 2 } else { 600 };
        let output = run_on(&folder, &server, &format!("--seat eic --timeout {timeout}")).is(4, words);
        assert_eq!((folder.check().seats[0].state, server.requests().len()), (SeatState::AwaitingPhase1, 1));
        let files = folder.contents().into_iter().map(|(_, bytes)| String::from_utf8(bytes).unwrap());
        assert!(!files.chain([output.stdout, output.stderr]).any(|text| text.contains(KEY)));
    }
    assert!(elsewhere.requests().is_empty());
}

#[test]
fn a_server_that_keeps_failing_is_given_up_on() {
    let (folder, server) = (Folder::started("full"), Server::start(|_| status(503, "Retry-After: 0\r\n", "busy")));
    run_on(&folder, &server, "--seat eic").is(4, "503: busy; run again later");
    assert_eq!(server.requests().len(), 5);
}

#[test]
fn there_is_no_default_endpoint_and_a_wrong_one_costs_nothing() {
    let folder = Folder::started("full");
    run(&folder, "--model big").is(2, "no endpoint, and there is no default");
    run(&folder, "--model big --endpoint 127.0.0.1").is(2, "is not a URL");
    run(&folder, "--model r6=big --agent x").is(2, "r6 has no seat");
    let closed = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    run(&folder, &format!("--model big --endpoint http://{closed}/v1 --step")).is(4, "that its server is running");
    assert_eq!(folder.events("attempt").len(), 0);
}

#[test]
fn the_configuration_routes_each_seat_and_keeps_each_key_to_its_server() {
    let (folder, [main, other]) = (Folder::started("full"), [(); 2].map(|()| Server::start(|_| Response::Streamed)));
    let config = format!(
        "endpoint = '{}'\nmodel = 'big'\napi_key_env = 'OTHER_KEY'\n[request]\ntemperature = 0.5\n\
         [seats.da]\nendpoint = '{}'\nrequest = {{ seed = 7 }}",
        main.url, other.url
    );
    folder.write("../config.toml", config);
    let before = folder.contents();
    let forecast = run(&folder, "--dry-run")
        .is(0, "10 calls of about")
        .is(0, &format!("with the paper    to big at {}", other.url));
    assert_eq!((forecast.stdout.lines().count(), folder.contents(), main.requests().len()), (11, before, 0));

    run(&folder, "").is(0, "decided");
    assert_eq!((folder.check().decision, main.requests().len()), (Some(Decision::MajorRevision), 8));
    assert!(main.requests().iter().all(|request| request.head.contains("other-key") && request.body["seed"].is_null()));
    let [plan, _] = &other.requests()[..] else { panic!("da makes two calls") };
    assert!(!plan.head.contains("other-key") && plan.body["seed"] == 7 && plan.body["temperature"] == 0.5);
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_cancel_hang_up_on_calls_in_flight() {
    use crate::support::eventually;
    use crate::support::pty::Pty;

    let (folder, server) = (Folder::started("full"), Server::start(|_| Response::Stalled));
    let flags = format!("round --endpoint {} --model big", server.url);
    let mut pty = Pty::spawn(&folder.command(&flags), 100, 30);
    pty.sees("IN PROGRESS").send("R").sees("eic a1 is coming in").sees("what_t");
    pty.until("five streams", |screen| screen.contents().matches("KB of").count() == 5);
    pty.send("x").sees("the call was cancelled");
    eventually("the workbench hangs up", || server.hang_ups() == 5);

    let mut pty = Pty::spawn(&folder.command(&format!("run {flags}")), 100, 30);
    eventually("five more calls", || server.requests().len() == 10);
    assert_eq!(pty.send("\x03").sees("Stopped.").end(), 4);
    assert_eq!(folder.events("attempt").len(), 0);
}
