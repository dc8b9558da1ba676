//! Taking the terminal over, and giving it back whatever happens.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use base64::Engine;
use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{EventSender, Message};

/// The exit code after a panic, as the standard library has it.
pub const PANIC: u8 = 101;
/// Large enough that a whole frame leaves in one write.
const FRAME_BYTES: usize = 256 * 1024;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Screen {
    /// Never dropped: its own clean-up prints to a terminal that may be gone, and [`give_back`] covers it.
    terminal: std::mem::ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

impl Screen {
    /// A panic on any thread gives the terminal back before its message, and ends the workbench.
    pub(super) fn enter(outbox: EventSender) -> io::Result<Self> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |info| {
            give_back();
            report(info);
            _ = outbox.0.send(Message::Stop(PANIC));
        }));
        let terminal = Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(FRAME_BYTES, io::stdout())))?;
        let screen = Self { terminal: std::mem::ManuallyDrop::new(terminal) };
        take()?;
        Ok(screen)
    }

    pub fn area(&self) -> io::Result<Rect> {
        self.terminal.size().map(Rect::from)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        if IS_TAKEN.load(Ordering::Relaxed) {
            self.terminal.draw(|frame| draw(frame.buffer_mut()))?;
        }
        Ok(())
    }

    /// Runs `task` with the terminal as the user had it.
    pub fn away<T>(&mut self, task: impl FnOnce() -> T) -> io::Result<T> {
        give_back();
        let result = task();
        take()?;
        // The screen is blank now, and the last frame must be forgotten so that all is drawn again.
        self.terminal.swap_buffers();
        Ok(result)
    }

    /// Asks the terminal to set its clipboard, by OSC 52. That works over ssh, and many terminals ignore it.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        let backend = self.terminal.backend_mut();
        write!(backend, "\x1b]52;c;{}\x07", base64::engine::general_purpose::STANDARD.encode(text))?;
        backend.flush()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back();
    }
}

fn take() -> io::Result<()> {
    IS_TAKEN.store(true, Ordering::Relaxed);
    enable_raw_mode()?;
    let clear = crossterm::terminal::Clear(crossterm::terminal::ClearType::All);
    execute!(io::stdout(), EnterAlternateScreen, clear, EnableBracketedPaste, EnableMouseCapture)
}

/// Each step is tried, since the terminal may be half gone.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::Relaxed) {
        _ = execute!(io::stdout(), DisableMouseCapture, DisableBracketedPaste, LeaveAlternateScreen, cursor::Show);
        _ = disable_raw_mode();
    }
}
