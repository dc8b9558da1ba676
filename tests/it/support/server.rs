//! A server of chat completions on loopback, which answers from an example round or fails as it is told to.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Value, json};

#[derive(Debug, Clone)]
pub struct Request {
    /// The request line and the headers, in lower case.
    pub head: String,
    pub body: Value,
    /// Such as `eic.phase1`.
    pub call: String,
    /// How often this call has been made before.
    pub repeats: usize,
}

impl Request {
    /// The example's answer to it.
    pub fn answer(&self) -> String {
        std::fs::read_to_string(format!("{}/sessions/1-decided/{}.a1.md", env!("CARGO_MANIFEST_DIR"), self.call))
            .unwrap()
    }
}

pub enum Response {
    Streamed,
    Plain,
    Slow(Duration),
    /// The status, further headers, and the error's message.
    Status(u16, String, String),
    /// Half of the answer, then this event.
    HalfThen(Value),
    /// Half of the answer, and the connection closes.
    Dropped,
    /// Half of the answer, and then nothing until the client hangs up.
    Stalled,
    Endless,
    /// The whole answer, with this count of the prompt's tokens.
    Counted(usize),
}

pub struct Server {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
    hang_ups: Arc<AtomicUsize>,
}

impl Server {
    pub fn start(respond: impl Fn(&Request) -> Response + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            url: format!("http://{}/v1", listener.local_addr().unwrap()),
            requests: Arc::default(),
            hang_ups: Arc::default(),
        };
        let shared = Arc::new((respond, Arc::clone(&server.requests), Arc::clone(&server.hang_ups)));
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let shared = Arc::clone(&shared);
                std::thread::spawn(move || {
                    let (respond, requests, hang_ups) = &*shared;
                    let request = receive(&stream, requests);
                    hang_ups.fetch_add(
                        usize::from(send(&mut stream, &request, respond(&request)).is_err()),
                        Ordering::SeqCst,
                    );
                });
            }
        });
        server
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }

    /// How many clients have closed their connection before the response's end.
    pub fn hang_ups(&self) -> usize {
        self.hang_ups.load(Ordering::SeqCst)
    }
}

fn receive(stream: &TcpStream, requests: &Mutex<Vec<Request>>) -> Request {
    let (mut reader, mut head) = (BufReader::new(stream), String::new());
    while reader.read_line(&mut head).unwrap() > 2 {}
    let head = head.to_lowercase();
    let mut body =
        vec![0; head.lines().find_map(|line| line.strip_prefix("content-length: ")).unwrap().parse().unwrap()];
    reader.read_exact(&mut body).unwrap();
    let body: Value = serde_json::from_slice(&body).unwrap();
    // The prompt ends in "Write the Phase 1 plan of the `eic` seat now."
    let order = body["messages"][1]["content"].as_str().unwrap().rsplit("Write the Phase ").next().unwrap();
    let call = format!("{}.phase{}", order.split('`').nth(1).unwrap(), &order[..1]);
    let mut requests = requests.lock().unwrap();
    let request = Request { repeats: requests.iter().filter(|earlier| earlier.call == call).count(), head, body, call };
    requests.push(request.clone());
    request
}

/// The last event of a choice.
pub fn finish(reason: &str) -> Value {
    json!({ "choices": [{ "index": 0, "delta": {}, "finish_reason": reason }] })
}

fn send(stream: &mut TcpStream, request: &Request, response: Response) -> io::Result<()> {
    let answer = request.answer();
    let read =
        if let Response::Counted(count) = response { count } else { request.body["messages"].to_string().len() / 4 };
    let usage = json!({ "prompt_tokens": read, "completion_tokens": answer.len() / 4, "total_tokens": read + answer.len() / 4 });
    let object = |kind: &str, mut fields: Value| {
        let common = json!({ "id": "c1", "object": kind, "created": 1, "model": request.body["model"] });
        fields.as_object_mut().unwrap().extend(common.as_object().unwrap().clone());
        fields.to_string()
    };
    let mut whole = |status: u16, headers: &str, body: String| {
        write!(
            stream,
            "HTTP/1.1 {status} X\r\n{headers}Content-Type: application/json\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
            body.len()
        )
    };
    match &response {
        Response::Status(status, headers, message) => {
            return whole(*status, headers, json!({ "error": { "message": message } }).to_string());
        }
        Response::Plain => {
            let message = json!({ "role": "assistant", "content": answer, "reasoning": "score: block" });
            let choice = json!({ "index": 0, "message": message, "finish_reason": "stop" });
            return whole(200, "", object("chat.completion", json!({ "choices": [choice], "usage": usage })));
        }
        Response::Slow(delay) => std::thread::sleep(*delay),
        _ => {}
    }

    write!(
        stream,
        "HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\nTransfer-Encoding: chunked\r\nConnection: close\r\n\r\n"
    )?;
    let chunk = |text: String| (&*stream).write_all(format!("{:x}\r\n{text}\r\n", text.len()).as_bytes());
    let event = |fields: Value| chunk(format!(": alive\n\ndata: {}\n\n", object("chat.completion.chunk", fields)));
    let delta = |delta: Value| event(json!({ "choices": [{ "index": 0, "delta": delta, "finish_reason": null }] }));
    delta(json!({ "role": "assistant", "reasoning_content": "score: block" }))?;
    let (first, second) = answer.split_at(answer.floor_char_boundary(answer.len() / 2));
    delta(json!({ "content": first }))?;
    match response {
        Response::Dropped => return Ok(()),
        Response::Stalled => return (&*stream).read_exact(&mut [0]),
        Response::Endless => loop {
            delta(json!({ "content": "and ".repeat(10_000) }))?;
        },
        Response::HalfThen(last) => event(last)?,
        _ => delta(json!({ "content": second })).and_then(|()| event(finish("stop")))?,
    }
    event(json!({ "choices": [], "usage": usage }))?;
    // The client may hang up as soon as it has this.
    _ = chunk("data: [DONE]\n\n".to_owned()).and_then(|()| chunk(String::new()));
    Ok(())
}
