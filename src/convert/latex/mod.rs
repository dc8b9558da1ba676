//! A LaTeX project as one file: its inputs followed, its references added, its authors' remarks dropped.

mod bib;
mod bibliography;
mod inputs;
mod project;

use std::path::Path;
use std::sync::Arc;

use self::project::Project;
use super::{Converted, Error, Title};
use crate::paper::latex::{self, BEGIN_DOCUMENT};
use crate::read::Limit;
use crate::text::Source;
use crate::text::words::counted;

/// Commands that bring in what is not read, and what to call that.
const UNREAD: [(&[&str], &str); 3] = [
    (&["includegraphics", "includesvg", "epsfig", "plotone"], "figure"),
    (&["includepdf"], "included PDF"),
    (&["lstinputlisting", "verbatiminput", "inputminted", "csvautotabular"], "included listing"),
];

pub fn read(main: Arc<Source>, path: &Path, root: Option<&Path>) -> Result<Converted, Error> {
    let mut project = Project::new(path, root)?;
    let expansion = inputs::expand(&mut project, &main)?;
    let (mut gaps, mut left_out) = (Vec::new(), Vec::new());
    let body_start = expansion.text.find(BEGIN_DOCUMENT).unwrap_or(0);
    for unread in expansion.unread {
        match unread.offset < body_start && unread.is_harmless_in_preamble {
            true => left_out.push(format!("the preamble's input {}", unread.name)),
            false => gaps.push(unread.gap),
        }
    }
    let text = bibliography::add(&mut project, &main, expansion.text, &mut gaps, &mut left_out);
    Limit::LARGE.check(text.len()).map_err(|_| Error::TooLarge)?;

    for (names, noun) in UNREAD {
        let count = latex::commands(latex::body(&text)).filter(|(_, name, _)| names.contains(name)).count();
        left_out.extend((count > 0).then(|| counted(count, noun)));
    }
    left_out.extend(expansion.has_remarks.then(|| "the authors' comments".to_owned()));
    let source = if text == main.text { Arc::clone(&main) } else { Source::converted(&main.name, text) };
    let files = std::iter::once(main).chain(project.into_files()).collect();
    Ok(Converted { source, title: Title::InText, files, left_out, gaps })
}

#[cfg(test)]
mod tests;
