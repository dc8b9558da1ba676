//! Being told when anything under a path changes.
//!
//! Events come from the system where it sends them, and cost nothing while the folder is still.
//! Elsewhere, and while the path does not exist, a thread compares listings.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::{EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

/// How long the events of one save take to arrive. A reader waits this long after the first.
pub const BURST: Duration = Duration::from_millis(10);
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// Polling sleeps this many times as long as it works, however large the tree.
const POLL_REST: u32 = 20;
const POLL_DEPTH: usize = 8;

enum Message {
    Changed(Vec<PathBuf>),
    Stop,
}

/// Watches until it is dropped.
#[derive(Debug)]
pub struct Watch {
    messages: Sender<Message>,
}

/// What a watch has to say.
#[derive(Debug)]
pub enum Notice {
    /// The watch has started, or has changed its method. Anything may have changed before it did.
    Watching { polling: bool },
    /// These paths changed. With none, anything may have.
    Changed(Vec<PathBuf>),
}

impl Watch {
    /// Watches each of `paths`: a folder with all below it, or one file.
    pub fn start(paths: Vec<PathBuf>, poll: bool, notify: impl Fn(Notice) + Send + 'static) -> Self {
        let (messages, inbox) = mpsc::channel();
        let sender = messages.clone();
        std::thread::spawn(move || {
            let paths: Vec<PathBuf> = paths.iter().filter_map(|path| std::path::absolute(path).ok()).collect();
            while watch_while_same(&paths, poll, &sender, &inbox, &notify) {}
        });
        Self { messages }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.messages.send(Message::Stop);
    }
}

/// Watches until a watched path itself comes, goes or is replaced. Returns whether to go on.
fn watch_while_same(
    paths: &[PathBuf],
    poll: bool,
    sender: &Sender<Message>,
    inbox: &Receiver<Message>,
    notify: &dyn Fn(Notice),
) -> bool {
    let identities = || paths.iter().map(|path| identity(path)).collect::<Vec<_>>();
    let began_with = identities();
    let watcher =
        (!poll && paths.iter().all(|path| sends_events(path))).then(|| subscribe(paths, sender.clone()).ok()).flatten();
    let mut seen = watcher.is_none().then(|| fingerprint(paths));
    let mut rest = POLL_INTERVAL;
    notify(Notice::Watching { polling: watcher.is_none() });
    while identities() == began_with {
        let message =
            if watcher.is_some() { inbox.recv().map_err(RecvTimeoutError::from) } else { inbox.recv_timeout(rest) };
        match message {
            Ok(Message::Changed(changed)) => notify(Notice::Changed(changed)),
            Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => return false,
            Err(RecvTimeoutError::Timeout) => {
                let started = Instant::now();
                let now = Some(fingerprint(paths));
                rest = POLL_INTERVAL.max(started.elapsed() * POLL_REST);
                if std::mem::replace(&mut seen, now) != now {
                    notify(Notice::Changed(Vec::new()));
                }
            }
        }
    }
    true
}

/// A watch on a file dies at the first save by rename, so it is always a folder that is watched.
fn subscribe(paths: &[PathBuf], sender: Sender<Message>) -> notify::Result<RecommendedWatcher> {
    let real: Vec<PathBuf> = paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let wanted = [paths, real.as_slice()].concat();
    let handler = move |event: notify::Result<notify::Event>| {
        let changed = event.map(|event| event.paths).unwrap_or_default();
        if changed.is_empty() || changed.iter().any(|path| wanted.iter().any(|root| path.starts_with(root))) {
            _ = sender.send(Message::Changed(changed));
        }
    };
    let mut watcher =
        RecommendedWatcher::new(handler, notify::Config::default().with_event_kinds(EventKindMask::CORE))?;
    for path in paths {
        let parent = path.parent().map(|parent| watcher.watch(parent, RecursiveMode::NonRecursive));
        if !path.is_dir() {
            parent.transpose()?;
        }
    }
    for folder in paths.iter().filter(|path| path.is_dir()) {
        watcher.watch(folder, RecursiveMode::Recursive)?;
    }
    Ok(watcher)
}

/// What tells one folder from another that has taken its name.
fn identity(path: &Path) -> Option<(u64, Option<std::time::SystemTime>)> {
    let metadata = fs::metadata(path).ok()?;
    Some(if metadata.is_dir() { (inode(&metadata), metadata.created().ok()) } else { (0, None) })
}

fn inode(metadata: &fs::Metadata) -> u64 {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::ino(metadata);
    #[cfg(not(unix))]
    return u64::from(metadata.is_dir());
}

/// Network and shared file systems accept a watch but do not report what other machines write.
#[cfg(target_os = "linux")]
fn sends_events(path: &Path) -> bool {
    // NFS, SMB, SMB2, CIFS, FUSE, 9P and VirtualBox shares.
    const SILENT: [u32; 7] = [0x6969, 0x517b, 0xfe53_4d42, 0xff53_4d42, 0x6573_5546, 0x0102_1997, 0x786f_4256];
    rustix::fs::statfs(path).is_ok_and(|found| !SILENT.contains(&(found.f_type as u32)))
}

#[cfg(not(target_os = "linux"))]
fn sends_events(path: &Path) -> bool {
    path.exists()
}

/// A number that changes when any name, size or time under `paths` does.
pub fn fingerprint(paths: &[PathBuf]) -> u64 {
    paths.iter().map(|path| fingerprint_of(path, 0)).fold(0, u64::wrapping_add)
}

fn fingerprint_of(path: &Path, depth: usize) -> u64 {
    let Ok(metadata) = fs::metadata(path) else { return 0 };
    let mut hasher = DefaultHasher::new();
    (path, metadata.len(), metadata.modified().ok(), inode(&metadata), metadata.permissions().readonly())
        .hash(&mut hasher);
    let entries = (metadata.is_dir() && depth < POLL_DEPTH)
        .then(|| fs::read_dir(path).ok())
        .flatten()
        .into_iter()
        .flatten()
        .flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    visible.map(|entry| fingerprint_of(&entry.path(), depth + 1)).fold(hasher.finish(), u64::wrapping_add)
}
