//! The request itself, and its response as a series of messages.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::mpsc::SyncSender;
use std::time::Duration;

use ureq::http::Uri;
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{
    Buffers, ConnectProxyConnector, ConnectionDetails, Connector, NextTimeout, RustlsConnector, TcpConnector, Transport,
};

use crate::dispatch::Cancel;
use crate::read::Limit;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
/// How often a connection that is silent looks whether to hang up.
const LISTEN: Duration = Duration::from_millis(50);
/// How much of the body of an error is read.
const ERROR_BYTES: u64 = 64 * 1024;
const EVENT_FIELDS: [&str; 5] = ["data:", "event:", "id:", "retry:", ":"];

pub struct Request {
    pub url: Uri,
    pub key: Option<String>,
    pub body: String,
    /// Closes the connection, so that the server stops working on the answer.
    pub hang_up: Cancel,
}

pub enum Message {
    /// One event's data, or the whole body if it is no stream.
    Data(String),
    Status(Response),
    Unreachable(String),
    Dropped(String),
    Endless,
}

/// A response that is no success.
pub struct Response {
    pub status: u16,
    pub body: String,
    pub retry_after: Option<String>,
    pub location: Option<String>,
}

impl Request {
    /// A send fails only when nobody is listening any more.
    pub fn send(self, sender: &SyncSender<Message>) {
        let mut request = self.agent().post(&self.url).header("Content-Type", "application/json");
        if let Some(key) = &self.key {
            request = request.header("Authorization", format!("Bearer {key}"));
        }
        let last = match request.send(&self.body) {
            Ok(response) if response.status().is_success() => read_body(response.into_body().into_reader(), sender)
                .unwrap_or_else(|cause| Some(Message::Dropped(cause.to_string()))),
            Ok(response) => {
                let header =
                    |name| response.headers().get(name).and_then(|value| value.to_str().ok()).map(str::to_owned);
                let (status, retry_after, location) =
                    (response.status().as_u16(), header("retry-after"), header("location"));
                let mut body = Vec::new();
                _ = response.into_body().into_reader().take(ERROR_BYTES).read_to_end(&mut body);
                Some(Message::Status(Response {
                    status,
                    body: String::from_utf8_lossy(&body).into_owned(),
                    retry_after,
                    location,
                }))
            }
            Err(ureq::Error::Io(cause)) if is_dropped(&cause) => Some(Message::Dropped(cause.to_string())),
            Err(ureq::Error::Io(cause)) => Some(Message::Unreachable(cause.to_string())),
            Err(cause) => Some(Message::Unreachable(cause.to_string())),
        };
        last.into_iter().for_each(|message| _ = sender.send(message));
    }

    fn agent(&self) -> ureq::Agent {
        let host = self.url.host().unwrap_or_default().trim_matches(['[', ']']);
        let is_local =
            host == "localhost" || host.parse::<std::net::IpAddr>().is_ok_and(|address| address.is_loopback());
        let config = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .user_agent(concat!("paneldesk/", env!("CARGO_PKG_VERSION")))
            .proxy(ureq::Proxy::try_from_env().filter(|_| !is_local));
        let plain = ().chain(ConnectProxyConnector::default()).chain(TcpConnector::default());
        let connector = plain.chain(HangUp(self.hang_up.clone())).chain(RustlsConnector::default());
        ureq::Agent::with_parts(config.build(), connector, DefaultResolver::default())
    }
}

fn is_dropped(cause: &io::Error) -> bool {
    use io::ErrorKind::*;
    matches!(cause.kind(), UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe)
}

/// Servers mislabel their responses, so the first line says whether it is a stream. Returns any last message.
fn read_body(body: impl Read, sender: &SyncSender<Message>) -> io::Result<Option<Message>> {
    // Reasoning and comments count here, though they are no part of the answer.
    let mut body = BufReader::new(body.take(Limit::PACKED.bytes()));
    let (mut data, mut is_stream) = (String::new(), None);
    loop {
        let mut bytes = Vec::new();
        let is_end = body.by_ref().take(Limit::LARGE.bytes()).read_until(b'\n', &mut bytes)? == 0;
        let text = String::from_utf8_lossy(&bytes);
        let line = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
        if Limit::LARGE.check(data.len() + bytes.len() + 1).is_err() || body.get_ref().limit() == 0 {
            return Ok(Some(Message::Endless));
        }
        if !line.trim().is_empty() {
            is_stream.get_or_insert_with(|| EVENT_FIELDS.iter().any(|field| line.starts_with(field)));
        }
        let is_stream = is_stream == Some(true);
        // A piece of JSON that is whole needs no blank line after it, and some servers give none.
        let starts_anew = line.starts_with("data:") && serde_json::from_str::<serde::de::IgnoredAny>(&data).is_ok();
        let ends_event = is_end || (is_stream && (line.is_empty() || starts_anew));
        if ends_event && !data.trim().is_empty() && sender.send(Message::Data(std::mem::take(&mut data))).is_err() {
            return Ok(None);
        }
        if is_end {
            return Ok(None);
        }
        data.extend(if is_stream { line.strip_prefix("data:") } else { Some(line) });
    }
}

/// Stands between TLS and the socket, and waits for input only a moment at a time.
#[derive(Debug)]
struct HangUp(Cancel);

#[derive(Debug)]
struct Connection<T> {
    socket: T,
    hang_up: Cancel,
}

impl<T: Transport> Connector<T> for HangUp {
    type Out = Connection<T>;

    fn connect(&self, _: &ConnectionDetails<'_>, socket: Option<T>) -> Result<Option<Self::Out>, ureq::Error> {
        Ok(socket.map(|socket| Connection { socket, hang_up: self.0.clone() }))
    }
}

impl<T: Transport> Transport for Connection<T> {
    fn await_input(&mut self, mut timeout: NextTimeout) -> Result<bool, ureq::Error> {
        timeout.after = LISTEN.into();
        loop {
            match self.socket.await_input(timeout) {
                Err(ureq::Error::Timeout(_)) if !self.hang_up.is_cancelled() => {}
                other => return other,
            }
        }
    }

    fn buffers(&mut self) -> &mut dyn Buffers {
        self.socket.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), ureq::Error> {
        self.socket.transmit_output(amount, timeout)
    }

    fn is_open(&mut self) -> bool {
        self.socket.is_open()
    }
}
