//! One call to a model, by OpenAI's chat completions protocol.

mod completion;
mod http;
mod status;

use std::fmt;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Instant;

use serde_json::json;
use ureq::http::Uri;

use self::completion::Completion;
use self::http::{Message, Request};
use super::call::{Call, Cancel, Failure, Reply, TICK};
use super::config::Fields;
use crate::session::audit::Author;

const PATH: &str = "/chat/completions";
/// Asks for the counts of tokens, which a stream has only on request.
const USAGE_FIELD: &str = "stream_options";
/// A shorter key is a stand-in such as `ollama`, and may be an ordinary word of an answer.
const SHORTEST_SECRET: usize = 8;

#[derive(Clone)]
pub struct Endpoint {
    url: Uri,
    model: String,
    key: Option<String>,
    key_variable: String,
    fields: Fields,
}

impl Endpoint {
    pub fn new(
        base: &str,
        model: String,
        key: Option<String>,
        key_variable: String,
        fields: Fields,
    ) -> Result<Self, String> {
        let (base, query) = base.trim().split_at(base.trim().find('?').unwrap_or(base.trim().len()));
        let url = format!("{}{PATH}{query}", base.trim_end_matches('/').trim_end_matches(PATH)).parse::<Uri>().ok();
        let url = url.filter(|url| {
            matches!(url.scheme_str(), Some("http" | "https")) && url.host().is_some_and(|host| !host.is_empty())
        });
        let url = url.ok_or("the endpoint is not a URL; it should be like http://127.0.0.1:11434/v1")?;
        if key.as_ref().is_some_and(|key| !key.bytes().all(|byte| byte.is_ascii_graphic())) {
            return Err(format!("the key in {key_variable} has spaces or other characters that no key has"));
        }
        if fields.contains_key("messages") || fields.contains_key("model") {
            return Err("the configuration's `request` may not set `messages` or `model`".to_owned());
        }
        Ok(Self { url, model, key, key_variable, fields })
    }

    pub fn call(&self, call: &Call<'_>) -> Reply {
        let started = Instant::now();
        let (mut completion, mut failure) = self.exchange(call, started, true);
        // Some servers refuse a field that they do not know, and this one is ours, not the user's.
        if failure.as_ref().is_some_and(|failure| failure.cause.contains(USAGE_FIELD)) {
            (completion, failure) = self.exchange(call, started, false);
        }
        let failure = failure.or_else(|| completion.fault(call.prompt));
        let answered = completion
            .model
            .map(|model| self.redacted(&crate::text::words::brief(&model)))
            .filter(|model| *model != self.model);
        Reply {
            answer: self.redacted(&completion.text).into_bytes(),
            stderr: Vec::new(),
            author: Author {
                requested: answered.is_some().then(|| self.model.clone()),
                model: answered.or_else(|| Some(self.model.clone())),
                agent: None,
                prompt_tokens: completion.prompt_tokens,
                completion_tokens: completion.completion_tokens,
            },
            failure: failure.map(|failure| Failure { cause: shortened(self.redacted(&failure.cause)), ..failure }),
        }
    }

    /// The request has a thread of its own, so that nothing that it waits for can hold up a cancel.
    fn exchange(&self, call: &Call<'_>, started: Instant, asks_for_usage: bool) -> (Completion, Option<Failure>) {
        let (sender, messages) = mpsc::sync_channel(64);
        let hang_up = Cancel::default();
        let request = Request {
            url: self.url.clone(),
            key: self.key.clone(),
            body: self.body(call, asks_for_usage),
            hang_up: hang_up.clone(),
        };
        std::thread::spawn(move || request.send(&sender));
        let mut completion = Completion::default();
        let failure = loop {
            let step = match messages.recv_timeout(TICK) {
                _ if let Some(failure) = call.interruption(started) => Err(failure),
                Ok(Message::Data(data)) => completion.take(&data),
                Ok(Message::Status(response)) => Err(status::failure(&response, self)),
                Ok(Message::Unreachable(cause)) => Err(Failure::lasting(format!(
                    "cannot reach {}: {cause}; check the endpoint, and that its server is running",
                    self.address()
                ))),
                Ok(Message::Dropped(_)) | Err(RecvTimeoutError::Disconnected) if completion.has_finished() => {
                    break None;
                }
                Ok(Message::Dropped(cause)) => Err(Failure::passing(format!("the connection was dropped ({cause})"))),
                Ok(Message::Endless) => Err(Failure::endless()),
                Err(RecvTimeoutError::Disconnected) => {
                    Err(Failure::passing("the stream stopped before the answer's end"))
                }
                Err(RecvTimeoutError::Timeout) => continue,
            };
            match step {
                Ok(()) if completion.is_closed => break None,
                Ok(()) => (call.received)(completion.text.as_bytes()),
                Err(failure) => break Some(failure),
            }
        };
        hang_up.cancel();
        (completion, failure)
    }

    fn body(&self, call: &Call<'_>, asks_for_usage: bool) -> String {
        let messages = [("system", &call.prompt.system), ("user", &call.prompt.user)]
            .map(|(role, content)| json!({ "role": role, "content": content }));
        let mut body = self.fields.clone();
        body.extend([("model".to_owned(), json!(self.model)), ("messages".to_owned(), json!(messages))]);
        if *body.entry("stream").or_insert(json!(true)) == json!(true) && asks_for_usage {
            body.entry(USAGE_FIELD).or_insert(json!({ "include_usage": true }));
        }
        serde_json::Value::Object(body).to_string()
    }

    /// Servers repeat a key that they refuse.
    pub fn redacted(&self, text: &str) -> String {
        self.key
            .iter()
            .filter(|key| key.len() >= SHORTEST_SECRET)
            .fold(text.to_owned(), |text, key| text.replace(key, "[key]"))
    }

    /// The URL without a password or a query, either of which may be a secret.
    fn address(&self) -> String {
        let port = self.url.port_u16().map(|port| format!(":{port}")).unwrap_or_default();
        format!(
            "{}://{}{port}{}",
            self.url.scheme_str().unwrap_or_default(),
            self.url.host().unwrap_or_default(),
            self.url.path()
        )
    }
}

/// A cause with its middle left out if it is long, as the end says what to do. The key must be gone
/// already, or half of it could stay.
fn shortened(cause: String) -> String {
    const KEPT: usize = 350;
    let (head, tail) =
        (cause.floor_char_boundary(KEPT), cause.ceil_char_boundary(cause.len().saturating_sub(KEPT / 2)));
    if head < tail { format!("{} … {}", &cause[..head], &cause[tail..]) } else { cause }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.model, self.address())
    }
}

/// It leaves out the key.
impl fmt::Debug for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
