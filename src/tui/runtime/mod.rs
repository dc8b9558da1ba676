//! The loop, and everything that touches the terminal, the disk or a thread.

mod clipboard;
mod follow;
mod input;
pub mod jobs;
mod outside;
mod scan;
mod signals;
mod terminal;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use self::follow::Follower;
use self::scan::Scanner;
use self::terminal::Screen;
use super::Settings;
use super::app::App;
use super::draw::draw;
use super::event::{Effect, Event};
use crate::dispatch::Cancel;
use crate::session::{Session, discover};

/// How often the screen moves while an agent works.
const TICK: Duration = Duration::from_millis(200);
/// How long a flood of events may put off the next draw.
const FRAME: Duration = Duration::from_millis(30);

/// What the loop waits for.
enum Message {
    Event(Event),
    /// The input thread reads no more until it is answered, so an outside editor gets the keyboard.
    Input(Vec<crossterm::event::Event>, Sender<()>),
    /// Text for the terminal's own clipboard.
    OfferToTerminal(String),
    Suspend,
    /// End now, with this exit code.
    Stop(u8),
}

/// The way for any thread to tell the workbench something.
#[derive(Debug, Clone)]
struct EventSender(Sender<Message>);

impl EventSender {
    /// A workbench that has ended needs no telling.
    fn send(&self, event: Event) {
        _ = self.0.send(Message::Event(event));
    }
}

/// How the workbench ended.
#[derive(Debug, Default)]
pub struct Exit {
    pub code: u8,
    /// Things to say once the terminal is the user's again.
    pub remarks: Vec<String>,
}

struct Runtime {
    app: App,
    screen: Screen,
    outbox: EventSender,
    signals: signals::Signals,
    follower: Option<Follower>,
    scanner: Option<Scanner>,
    lints: Sender<Session>,
    clipboard: Sender<clipboard::Request>,
    outside: outside::OutsideEditor,
    cancel: Cancel,
    /// Threads that may be writing. They are waited for before the workbench ends.
    jobs: Vec<JoinHandle<()>>,
    exit: Option<u8>,
}

pub fn run(settings: Settings) -> io::Result<Exit> {
    let (sender, inbox) = mpsc::channel();
    let outbox = EventSender(sender);
    let signals = signals::Signals::listen(outbox.clone())?;
    let screen = Screen::enter(outbox.clone())?;
    input::listen(outbox.clone());
    let mut runtime = Runtime {
        app: App::new(settings, screen.area()?),
        lints: follow::linter(outbox.clone()),
        clipboard: clipboard::serve(outbox.clone()),
        outside: Default::default(),
        screen,
        outbox,
        signals,
        follower: None,
        scanner: None,
        cancel: Cancel::default(),
        jobs: Vec::new(),
        exit: None,
    };
    let ended = catch_unwind(AssertUnwindSafe(|| runtime.serve(&inbox)));

    let Runtime { app, screen, cancel, jobs, outside, .. } = runtime;
    drop(screen);
    cancel.cancel();
    jobs.into_iter().for_each(|job| _ = job.join());
    let rescued = app
        .unsaved()
        .map(|(name, text)| Session::rescue(&name, text.as_bytes(), &format!("{name} was not saved")).to_string());
    let (code, trouble) = match ended {
        Ok(Ok(code)) => (code, None),
        Ok(Err(error)) => (2, Some(format!("paneldesk: the terminal failed: {error}"))),
        Err(_) => (terminal::PANIC, None),
    };
    Ok(Exit { code, remarks: trouble.into_iter().chain(rescued).chain(outside.untaken()).collect() })
}

impl Runtime {
    fn serve(&mut self, inbox: &Receiver<Message>) -> io::Result<u8> {
        let colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let mut last_tick = Instant::now();
        self.perform()?;
        loop {
            if let Some(code) = self.exit {
                return Ok(code);
            }
            self.screen.draw(|buffer| {
                self.app.screen = buffer.area;
                self.app.arrange();
                draw(&self.app, buffer, colour);
            })?;
            let first = if self.app.running.is_some() { inbox.recv_timeout(TICK).ok() } else { inbox.recv().ok() };
            let woke = Instant::now();
            if woke - last_tick >= TICK {
                last_tick = woke;
                self.app.update(Event::Tick);
            }
            let more = std::iter::from_fn(|| (woke.elapsed() < FRAME).then(|| inbox.try_recv().ok()).flatten());
            for message in first.into_iter().chain(more) {
                self.receive(message)?;
            }
        }
    }

    fn receive(&mut self, message: Message) -> io::Result<()> {
        match message {
            Message::Event(event) => self.handle(event)?,
            Message::Input(events, done) => {
                events.into_iter().try_for_each(|event| self.handle(Event::Input(event)))?;
                if self.exit.is_none() {
                    _ = done.send(());
                }
            }
            Message::OfferToTerminal(text) => self.screen.copy(&text)?,
            Message::Suspend => self.screen.away(signals::stop)?,
            Message::Stop(code) => self.exit = self.exit.or(Some(code)),
        }
        Ok(())
    }

    fn handle(&mut self, event: Event) -> io::Result<()> {
        if self.exit.is_none() {
            self.app.update(event);
            self.perform()?;
        }
        Ok(())
    }

    fn perform(&mut self) -> io::Result<()> {
        for effect in self.app.take_effects() {
            let (outbox, poll) = (self.outbox.clone(), self.app.settings.poll);
            match effect {
                Effect::Probe(session) => {
                    let probe =
                        move || if discover::is_round(&session.path) { Event::IsRound } else { Event::IsFolder };
                    std::thread::spawn(move || outbox.send(probe()));
                }
                Effect::Follow(session) => {
                    self.follower = session.map(|session| Follower::start(session, poll, outbox))
                }
                Effect::Scan(root, options) => self.scanner = Some(Scanner::start(root, options, poll, outbox)),
                Effect::Lint(session) => _ = self.lints.send(session),
                Effect::Job(job) => {
                    self.spawn(move || jobs::perform(job).into_iter().for_each(|event| outbox.send(event)))
                }
                Effect::Run(session, run) => {
                    self.cancel = Cancel::default();
                    let cancel = self.cancel.clone();
                    self.spawn(move || {
                        let result = run
                            .start(&session, &cancel, &|role, progress| outbox.send(Event::Progress(role, progress)));
                        outbox.send(Event::Loaded(super::event::Loaded::now(&session)));
                        outbox.send(Event::RunEnded(result.map_err(|error| error.to_string())));
                    });
                }
                Effect::Cancel => self.cancel.cancel(),
                Effect::Copy { text, what, then } => {
                    _ = self.clipboard.send(clipboard::Request::Copy { text, what, then })
                }
                Effect::Paste => _ = self.clipboard.send(clipboard::Request::Paste),
                Effect::EditOutside { name, text } => {
                    let edited = self.screen.away(|| self.signals.yielded(|| self.outside.edit(&name, text)))?;
                    self.handle(edited)?;
                }
                Effect::Suspend => self.screen.away(signals::stop)?,
                Effect::Quit => self.exit = Some(0),
            }
        }
        Ok(())
    }

    fn spawn(&mut self, job: impl FnOnce() + Send + 'static) {
        self.jobs.retain(|job| !job.is_finished());
        self.jobs.push(std::thread::spawn(job));
    }
}
