//! The thread that reads the keyboard.

use std::collections::BTreeSet;
use std::io;
use std::sync::mpsc;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers, MouseEventKind};

use super::{EventSender, Message};

/// Nobody types this many keys, of this many kinds, between two reads.
const PASTE_KEYS: usize = 40;
const PASTE_VARIETY: usize = 12;
/// How long the rest of such a paste is waited for.
const PASTE_GAP: Duration = Duration::from_millis(40);

/// This many keys at once are more than a fast typist's or a repeating key's.
const BURST_KEYS: usize = 8;
const GLANCE: Duration = Duration::from_micros(50);

pub(super) fn listen(outbox: EventSender) {
    std::thread::spawn(move || {
        while let Ok(events) = read() {
            let (done, answered) = mpsc::channel();
            if !events.is_empty() && (outbox.0.send(Message::Input(events, done)).is_err() || answered.recv().is_err())
            {
                return;
            }
        }
        _ = outbox.0.send(Message::Stop(1));
    });
}

/// Waits for input, and takes all that has come with it.
fn read() -> io::Result<Vec<Event>> {
    let mut events = vec![event::read()?];
    // Mouse events do not count, or a wheel that keeps turning would hold back the screen.
    let mut keys = 1;
    while has_more(keys)? {
        let event = event::read()?;
        keys += usize::from(typed(&event).is_some());
        events.push(event);
    }
    events.retain(|event| match event {
        Event::Key(key) => key.kind != KeyEventKind::Release,
        Event::Mouse(mouse) => {
            !matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Drag(_) | MouseEventKind::Up(_))
        }
        _ => true,
    });
    Ok(gather_pastes(events))
}

/// Once several keys have come together they may be the start of a paste, whose rest is waited for.
/// Otherwise it only looks, but twice: with a timeout of nothing, or one that has just run out,
/// crossterm does not hand over what it has already read.
fn has_more(keys: usize) -> io::Result<bool> {
    Ok(event::poll(GLANCE)? || event::poll(if keys >= BURST_KEYS { PASTE_GAP } else { GLANCE })?)
}

/// A terminal that does not bracket a paste sends it as keys. They are put back together here.
fn gather_pastes(events: Vec<Event>) -> Vec<Event> {
    let gather = |run: &[Event]| {
        let text: String = run.iter().filter_map(typed).collect();
        if is_prose(&text) { vec![Event::Paste(text)] } else { run.to_vec() }
    };
    events.chunk_by(|a, b| typed(a).is_some() && typed(b).is_some()).flat_map(gather).collect()
}

fn is_prose(text: &str) -> bool {
    text.len() >= PASTE_KEYS
        && text.contains(' ')
        && !text.starts_with('/')
        && text.chars().collect::<BTreeSet<_>>().len() >= PASTE_VARIETY
}

/// The character that a key stands for in text.
fn typed(event: &Event) -> Option<char> {
    let Event::Key(key) = event else { return None };
    match (key.code, key.modifiers - KeyModifiers::SHIFT) {
        (KeyCode::Char(c), KeyModifiers::NONE) => Some(c),
        (KeyCode::Enter, KeyModifiers::NONE) => Some('\r'),
        (KeyCode::Char('j'), KeyModifiers::CONTROL) => Some('\n'),
        (KeyCode::Tab, KeyModifiers::NONE) => Some('\t'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(text: &str) -> Vec<Event> {
        text.chars().map(|c| Event::Key(KeyCode::Char(c).into())).collect()
    }

    #[test]
    fn a_burst_of_prose_is_a_paste_and_a_held_key_is_not() {
        let prose = "quite a few words, sent by a terminal all at once";
        assert_eq!(gather_pastes(keys(prose)), [Event::Paste(prose.to_owned())]);
        assert_eq!(gather_pastes(keys(&"j".repeat(80))).len(), 80);
    }
}
