//! Finding the rounds below a folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::layout::{self, Listing};

/// Deeper than any tree of rounds, and shallow enough to end a loop of links.
const MAX_DEPTH: usize = 12;
/// Folders that are large and never hold rounds.
const SKIPPED: [&str; 3] = ["node_modules", "target", super::HISTORY_FOLDER];

/// Whether `path` is one round, rather than a folder that may have rounds below it.
pub fn is_round(path: &Path) -> bool {
    Listing::of(path).map_or(true, |listing| layout::holds_round(path, &listing))
}

/// Calls `found` with each round at or below `root`, in order of name, for as long as it says to.
pub fn rounds(root: &Path, found: &mut dyn FnMut(PathBuf) -> bool) {
    walk(root, 0, found);
}

/// The files that could be manuscripts, in `folder` or else in the folder above it.
pub fn papers(folder: &Path) -> Vec<PathBuf> {
    let papers_in = |folder: &Path| -> Vec<PathBuf> {
        let files = Listing::of(folder).unwrap_or_default().files;
        files.iter().filter(|name| layout::may_be_paper(name)).map(|name| folder.join(name)).collect()
    };
    let above = match folder.parent().filter(|_| folder.file_name().is_some()) {
        Some(parent) => Path::new(".").join(parent),
        None => folder.join(".."),
    };
    Some(papers_in(folder)).filter(|found| !found.is_empty()).unwrap_or_else(|| papers_in(&above))
}

fn walk(folder: &Path, depth: usize, found: &mut dyn FnMut(PathBuf) -> bool) -> bool {
    let Ok(listing) = Listing::of(folder) else {
        return found(folder.to_owned());
    };
    let is_round = layout::holds_round(folder, &listing);
    if is_round && !found(folder.to_owned()) {
        return false;
    }
    let is_own_part = |name: &str| is_round && layout::is_own_folder(name);
    let leads_back = |path: &Path| {
        fs::symlink_metadata(path).is_ok_and(|link| link.is_symlink())
            && path
                .canonicalize()
                .ok()
                .zip(folder.canonicalize().ok())
                .is_none_or(|(to, from)| from.starts_with(&to) || to.starts_with(&from))
    };
    let below = listing
        .folders
        .iter()
        .filter(|name| depth < MAX_DEPTH && !SKIPPED.contains(&name.as_str()) && !is_own_part(name));
    below.map(|name| folder.join(name)).filter(|path| !leads_back(path)).all(|path| walk(&path, depth + 1, found))
}
