//! A folder whose files have the canonical names. No other file is an attempt.

use super::{IGNORED_FILE, Listing, letters, loose, names};
use crate::read::{Limit, ReadError};
use crate::round::AttemptId;
use crate::session::loader::Loader;
use crate::text::Document;

/// Far more attempts than the protocol has a place for, and few enough to lint them all.
const MAX_ATTEMPT: u16 = 20;

pub fn gather(loader: &mut Loader<'_>, listing: &Listing) {
    for name in listing.files.iter().chain(&listing.folders) {
        match AttemptId::from_file_name(name) {
            Some(id) if id.number <= MAX_ATTEMPT => match loader.try_read(name, Limit::DOCUMENT) {
                Ok(source) => loader.attempt(id, Document::whole(source.unwrapped())),
                // An editor that saves by rename may have moved it since the folder was listed.
                Err(ReadError::Missing) if !loader.session.path_of(name).is_symlink() => {}
                Err(cause) => loader.unreadable(name, &cause),
            },
            None if names::is_near_miss(name) => {
                loader.flag(
                    &IGNORED_FILE,
                    name,
                    format!("{name} is not read, because its name is not ROLE.phaseP.aN.md"),
                );
            }
            _ => {}
        }
    }
    let mut syntheses: Vec<(u32, &String)> =
        listing.files.iter().filter_map(|name| Some((names::synthesis_number(name)?, name))).collect();
    syntheses.sort();
    let last = syntheses
        .into_iter()
        .rev()
        .find_map(|(_, name)| loader.read(name, Limit::DOCUMENT).filter(|source| !source.is_blank()));
    // Beside a canonical synthesis, only a name can make another file worth a mention.
    let has_synthesis = last.is_some();
    let is_other = |name: &&String| {
        let is_known = AttemptId::from_file_name(name).is_some() || names::synthesis_number(name).is_some();
        !is_known && !names::may_be_paper(name) && (!has_synthesis || names::says_synthesis(name))
    };
    let others = loose::text_files(loader.session.folder(), listing, false);
    let others = others.iter().filter(is_other).filter_map(|name| loader.try_read(name, Limit::DOCUMENT).ok());
    let found = last
        .map(|source| Document::whole(source.unwrapped()))
        .into_iter()
        .chain(others.filter_map(|source| letters::letter_in(&source)));
    let found = found.collect();
    letters::choose(loader, found);
}
