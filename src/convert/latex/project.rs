//! The files that a LaTeX project may read. Someone else's paper must not pull in yours.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::read::{self, Limit, ReadError};
use crate::text::Source;

#[derive(Debug)]
pub struct Project {
    /// With every link followed, as are the paths of `files`.
    pub main: PathBuf,
    /// The main file's folder, in which LaTeX would be run.
    pub folder: PathBuf,
    /// A further folder that the user has allowed.
    root: Option<PathBuf>,
    files: BTreeMap<PathBuf, Arc<Source>>,
}

#[derive(Debug, thiserror::Error)]
pub enum Unread {
    #[error("is missing")]
    Missing,
    #[error("is outside the paper's folder; if it is part of the paper, name a folder that holds it with --paper-root")]
    Outside,
    #[error("cannot be read: {0}")]
    Unreadable(ReadError),
}

impl Project {
    pub fn new(main: &Path, root: Option<&Path>) -> Result<Self, ReadError> {
        let absolute = std::path::absolute(main)?;
        let folder = absolute.parent().unwrap_or(&absolute).canonicalize()?;
        let root = root.map(|root| {
            root.canonicalize().map_err(|error| {
                ReadError::Io(std::io::Error::other(format!("--paper-root {}: {error}", root.display())))
            })
        });
        Ok(Self {
            main: main.canonicalize().unwrap_or(absolute),
            folder,
            root: root.transpose()?,
            files: BTreeMap::new(),
        })
    }

    /// The first of `candidates` that is there, with its real path.
    pub fn read(&mut self, candidates: &[PathBuf]) -> Result<(PathBuf, Arc<Source>), Unread> {
        let Some(path) = candidates.iter().find_map(|path| path.canonicalize().ok().filter(|path| !path.is_dir()))
        else {
            let is_outside = candidates.iter().all(|path| !self.allows(&without_dots(path)));
            return Err(if is_outside { Unread::Outside } else { Unread::Missing });
        };
        if !self.allows(&path) {
            return Err(Unread::Outside);
        }
        if !self.files.contains_key(&path) {
            let root = self.root.as_ref().filter(|_| !path.starts_with(&self.folder)).unwrap_or(&self.folder);
            let name = path.strip_prefix(root).unwrap_or(&path).to_string_lossy();
            self.files.insert(path.clone(), read::source(&path, &name, Limit::LARGE).map_err(Unread::Unreadable)?);
        }
        let source = self.files.get(&path).cloned().ok_or(Unread::Missing)?;
        Ok((path, source))
    }

    fn allows(&self, path: &Path) -> bool {
        std::iter::once(&self.folder).chain(&self.root).any(|folder| path.starts_with(folder))
    }

    pub fn into_files(self) -> impl Iterator<Item = Arc<Source>> {
        self.files.into_values()
    }
}

fn without_dots(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut plain, part| {
        match part {
            Component::ParentDir => _ = plain.pop(),
            other => plain.push(other),
        }
        plain
    })
}
