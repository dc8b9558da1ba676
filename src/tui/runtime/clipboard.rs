//! Copying and pasting: through the desktop's clipboard, else tmux's, else the terminal.
//!
//! Only the first two can say whether they worked. They may be slow, so they have a thread, which also
//! keeps the desktop's clipboard open: under X11, copied text lives in the program that copied it.

use std::io::Write;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Sender};

use super::{EventSender, Message};
use crate::summary::Tone;
use crate::tui::event::Event;

pub enum Request {
    /// `what` names the text, and `then` says what to do with it.
    Copy {
        text: String,
        what: String,
        then: &'static str,
    },
    Paste,
}

pub(super) fn serve(outbox: EventSender) -> Sender<Request> {
    let (sender, requests) = mpsc::channel();
    std::thread::spawn(move || {
        let mut desktop = None;
        for request in requests {
            desktop = desktop.or_else(open_desktop);
            outbox.send(match request {
                Request::Copy { text, what, then }
                    if desktop.as_mut().is_some_and(|desktop| desktop.set_text(&text).is_ok()) =>
                {
                    Event::Say(Tone::Good, format!("copied {what}{then}"))
                }
                Request::Copy { text, what, .. } => copy_without_desktop(text, &what, &outbox),
                Request::Paste => paste(desktop.as_mut()),
            });
        }
    });
    sender
}

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// Over ssh, this machine's clipboard is not the user's, unless a display is forwarded.
fn open_desktop() -> Option<arboard::Clipboard> {
    let has_own_display = cfg!(any(windows, target_os = "macos"));
    let is_at_hand = match has_own_display {
        true => !is_set("SSH_CONNECTION"),
        false => is_set("DISPLAY") || (is_set("WAYLAND_DISPLAY") && !is_set("SSH_CONNECTION")),
    };
    is_at_hand.then(arboard::Clipboard::new)?.ok()
}

fn copy_without_desktop(text: String, what: &str, outbox: &EventSender) -> Event {
    // With -w, tmux also offers the text to the terminal. Before version 3.2 it has no such flag.
    if [&["load-buffer", "-w", "-"][..], &["load-buffer", "-"]].iter().any(|words| tmux(words, &text).is_some()) {
        return Event::Say(Tone::Good, format!("copied {what} to tmux's buffer; your terminal may have it too"));
    }
    _ = outbox.0.send(Message::OfferToTerminal(text));
    Event::Say(
        Tone::Caution,
        format!("offered {what} to the terminal, which may ignore it; if so, open it and save it with ^s"),
    )
}

fn paste(desktop: Option<&mut arboard::Clipboard>) -> Event {
    let text = match desktop {
        Some(desktop) => Some(desktop.get_text().unwrap_or_default()),
        None => tmux(&["save-buffer", "-"], ""),
    };
    match text {
        Some(text) if text.trim().is_empty() => Event::Say(Tone::Caution, "the clipboard has no text".to_owned()),
        Some(text) => Event::Input(crossterm::event::Event::Paste(text)),
        None => {
            Event::Say(Tone::Caution, "no clipboard can be read from here; use the terminal's own paste".to_owned())
        }
    }
}

/// What a tmux command prints, if this is tmux and the command works.
fn tmux(words: &[&str], input: &str) -> Option<String> {
    let mut command = is_set("TMUX").then(|| Command::new("tmux"))?;
    let mut child =
        command.args(words).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    let written = child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes()));
    let output =
        child.wait_with_output().ok().filter(|output| output.status.success() && matches!(written, Some(Ok(()))))?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}
