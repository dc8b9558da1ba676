//! The references: from a `.bbl`, or else the cited entries of the `.bib`.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::bib;
use super::project::{Project, Unread};
use crate::convert::Gap;
use crate::paper::latex::{self, Piece, after_options, braced};
use crate::text::words::{brief, counted};
use crate::text::{Place, Source, Span};

/// No paper has more, and each is read whole.
const MOST_DATABASES: usize = 50;

/// What a paper's commands say of its references.
#[derive(Default)]
struct Commands<'a> {
    /// The command that prints them.
    call: Option<Span>,
    databases: Vec<&'a str>,
    cited: BTreeSet<&'a str>,
}

pub fn add(
    project: &mut Project,
    main: &Arc<Source>,
    text: String,
    gaps: &mut Vec<Gap>,
    left_out: &mut Vec<String>,
) -> String {
    let commands = Commands::of(&text);
    let Some(call) = commands.call else { return text };
    let mut read = |name: &str| match project.read(&[project.folder.join(name)]) {
        Ok((_, source)) => Some(source),
        Err(Unread::Missing) => None,
        Err(cause) => {
            gaps.push(Gap {
                place: Place::new(main, Span::default()),
                cause: format!("the bibliography {} {cause}", brief(name)),
            });
            None
        }
    };
    let stem = std::path::Path::new(&main.name).file_stem().unwrap_or_default().to_string_lossy();
    let bbl = read(&format!("{stem}.bbl")).map(|source| latex::without_remarks(&source.text));
    let references = match bbl {
        Some(bbl) if bbl.contains("\\bibitem") => bbl,
        bbl => {
            let names = commands
                .databases
                .iter()
                .take(MOST_DATABASES)
                .map(|name| format!("{}.bib", name.trim_end_matches(".bib")));
            let databases: Vec<Arc<Source>> = names.filter_map(|name| read(&name)).collect();
            let mut entries: Vec<bib::Entry> =
                databases.iter().flat_map(|database| bib::entries(&database.text)).collect();
            if entries.is_empty() {
                entries = bbl.as_deref().map(bib::biblatex_entries).unwrap_or_default();
            }
            if entries.is_empty() {
                left_out.push("the references, for which there is no .bbl or .bib file".to_owned());
                return text;
            }
            cited_list(&entries, &commands.cited, left_out)
        }
    };
    format!("{}{}\n{}", &text[..call.start], references.trim(), &text[call.end..])
}

impl<'a> Commands<'a> {
    fn of(text: &'a str) -> Self {
        let mut found = Self::default();
        let parts = latex::pieces(text)
            .into_iter()
            .filter_map(|piece| if let Piece::Text(part) = piece { Some(part) } else { None });
        for (part, (start, name, after)) in
            parts.flat_map(|part| latex::commands(part).map(move |command| (part, command)))
        {
            let items =
                |list: &'a str| list.split(',').map(str::trim).filter(|item| !item.is_empty() && !item.contains('#'));
            let call = |rest: &str| Some(Span::within(text, &part[start..part.len() - rest.len()]));
            if name == "printbibliography" {
                found.call = found.call.or(call(after_options(after)));
            } else if name == "bibliography" || name == "addbibresource" {
                let Some((list, rest)) = braced(after_options(after)) else { continue };
                found.databases.extend(items(list));
                found.call = found.call.or(call(rest).filter(|_| name == "bibliography" && !list.contains('#')));
            } else if name.contains("cite") || name.starts_with("Cite") {
                let mut rest = after;
                while let Some((list, more)) = braced(after_options(rest)) {
                    found.cited.extend(items(list));
                    // Only `\cites` and its like take several lists.
                    rest = if name.ends_with("cites") { more } else { "" };
                }
            }
        }
        found
    }
}

fn cited_list(entries: &[bib::Entry], cited: &BTreeSet<&str>, left_out: &mut Vec<String>) -> String {
    let mut listed = BTreeSet::new();
    let wanted = entries.iter().filter(|entry| cited.contains("*") || cited.contains(entry.key.as_str()));
    let items = wanted
        .filter(|entry| listed.insert(entry.key.as_str()))
        .map(|entry| format!("\\bibitem{{{}}} {}\n", entry.key, entry.text));
    let items: String = items.collect();
    let missing = cited.iter().filter(|key| **key != "*" && !listed.contains(**key)).count();
    left_out.extend((missing > 0).then(|| format!("{} that the .bib lacks", counted(missing, "cited reference"))));
    format!("\\begin{{thebibliography}}{{}}\n{items}\\end{{thebibliography}}")
}
