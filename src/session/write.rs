//! Writes that a kill cannot tear and a link cannot lead astray.
//!
//! Bytes go to a temporary file, are synced, and are then renamed into place. A rename replaces a
//! link and does not follow it, so only the folders on the way need checking.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Error, HISTORY_FOLDER};

/// Stores a file that must not exist yet.
pub fn create(folder: &Path, name: &str, bytes: &[u8]) -> Result<(), Error> {
    let path = inside(folder, name)?;
    let stored = staged(&path, bytes).and_then(|file| match file.persist_noclobber(&path) {
        Ok(_) => Ok(()),
        Err(failed) if failed.error.kind() == io::ErrorKind::AlreadyExists => Err(failed.error),
        Err(failed) => reserve_and_rename(failed.file, &path),
    });
    match stored {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Err(Error::Conflict(name.to_owned())),
        other => other.map(|()| sync_parent(&path)).map_err(Error::writing(&path)),
    }
}

/// For file systems that have neither hard links nor a rename that refuses to replace, such as SMB
/// shares. The name is first taken by an empty file, which no reader counts as an answer.
fn reserve_and_rename(file: NamedTempFile, path: &Path) -> io::Result<()> {
    drop(File::create_new(path)?);
    file.persist(path).map(drop).map_err(|failed| {
        _ = fs::remove_file(path);
        failed.error
    })
}

/// Replaces a file that holds `old`, and returns the name under which `old` is kept.
pub fn replace(folder: &Path, name: &str, old: &[u8], bytes: &[u8]) -> Result<String, Error> {
    let path = inside(folder, name)?;
    let file = staged(&path, bytes).map_err(Error::writing(&path))?;
    if let Ok(metadata) = fs::metadata(&path) {
        // A file system that has no permissions is no reason to fail.
        _ = file.as_file().set_permissions(metadata.permissions());
    }
    let kept = keep(folder, name, old)?;
    file.persist(&path).map_err(|error| Error::writing(&path)(error.error))?;
    sync_parent(&path);
    Ok(kept)
}

/// Stores `bytes` under `history/` as the next version of `name`, and returns what it is called.
pub fn keep(folder: &Path, name: &str, bytes: &[u8]) -> Result<String, Error> {
    subfolder(folder, HISTORY_FOLDER)?;
    let flat = name.replace(['/', '\\'], "_");
    let (stem, extension) = flat.rsplit_once('.').unwrap_or((&flat, "txt"));
    let mut version = 0_u64;
    loop {
        version += 1;
        let kept = format!("{HISTORY_FOLDER}/{stem}.v{version}.{extension}");
        if fs::symlink_metadata(folder.join(&kept)).is_err() {
            match create(folder, &kept, bytes) {
                Err(Error::Conflict(_)) => {}
                result => return result.map(|()| kept),
            }
        }
    }
}

pub fn remove(folder: &Path, name: &str) -> Result<(), Error> {
    let path = inside(folder, name)?;
    fs::remove_file(&path).map_err(Error::writing(&path))
}

pub fn subfolder(folder: &Path, name: &str) -> Result<(), Error> {
    let path = folder.join(name);
    match fs::create_dir(&path) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(Error::writing(&path)(error)),
        _ => Ok(()),
    }
}

/// Opens a regular file in the folder to append to or to lock. It must not be a link.
pub fn open_in_place(folder: &Path, name: &str, create: bool) -> Result<File, Error> {
    let path = inside(folder, name)?;
    if fs::symlink_metadata(&path).is_ok_and(|found| !found.is_file()) {
        return Err(Error::Refused(format!(
            "{} is a link or a special file, so nothing is written to it",
            path.display()
        )));
    }
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, rustix::fs::OFlags::NOFOLLOW.bits().cast_signed());
    options.read(true).append(true).create(create).open(&path).map_err(Error::writing(&path))
}

/// The path of `name`, provided that its own folder really lies within `folder`.
fn inside(folder: &Path, name: &str) -> Result<PathBuf, Error> {
    let path = folder.join(name);
    let parent = path.parent().unwrap_or(folder);
    let real = |path: &Path| path.canonicalize().map_err(Error::writing(path));
    let is_plain = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    if is_plain && real(parent)?.starts_with(real(folder)?) {
        Ok(path)
    } else {
        Err(Error::Refused(format!("{} leads out of the round's folder, so nothing is written there", path.display())))
    }
}

fn staged(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    // `make_in` leaves the permissions to the umask, as for any file that the user saves.
    let mut file = tempfile::Builder::new()
        .prefix(".paneldesk-")
        .suffix(".tmp")
        .make_in(path.parent().unwrap_or(Path::new(".")), |path| File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file)
}

/// Makes a rename durable, where a folder can be synced at all.
fn sync_parent(path: &Path) {
    if let Some(Ok(folder)) = path.parent().map(File::open) {
        _ = folder.sync_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fallback_creates_a_file_and_never_replaces_one() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("card.md");
        let create = |text: &str| reserve_and_rename(staged(&path, text.as_bytes()).unwrap(), &path);
        create("first").unwrap();
        assert_eq!(create("second").unwrap_err().kind(), io::ErrorKind::AlreadyExists);
        assert_eq!(
            (fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(folder.path()).unwrap().count()),
            ("first", 1)
        );
    }
}
