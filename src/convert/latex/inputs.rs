//! Putting each input's text where it is asked for.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::project::{Project, Unread};
use crate::convert::{Error, Gap};
use crate::paper::latex::{self, Piece, after_options, braced, command};
use crate::read::Limit;
use crate::text::words::brief;
use crate::text::{Place, Source, Span};

/// Inputs that multiply at each level pass one of these at once, even if they hold no text.
const MOST_INPUTS: usize = 20_000;
const MOST_BYTES_READ: usize = 2 * Limit::LARGE.bytes() as usize;
/// Deeper than TeX itself goes.
const DEEPEST: usize = 40;
/// A macro's definition is looked for this far above a use of its argument.
const DEFINITION_BYTES: usize = 400;
/// Longer than any path.
const LONGEST_NAME: usize = 1024;

#[derive(Debug, Default)]
pub struct Expansion {
    pub text: String,
    pub unread: Vec<UnreadInput>,
    pub has_remarks: bool,
}

#[derive(Debug)]
pub struct UnreadInput {
    pub name: String,
    pub gap: Gap,
    /// Where it would have gone in the text.
    pub offset: usize,
    /// A preamble's missing input is most often a package's own file.
    pub is_harmless_in_preamble: bool,
}

/// A command that asks for a file.
struct Request<'a> {
    name: String,
    /// Where its own inputs are looked for first.
    base: PathBuf,
    is_optional: bool,
    /// What follows the command.
    rest: &'a str,
}

struct Expander<'a> {
    project: &'a mut Project,
    expansion: Expansion,
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    /// Macros with no argument, which may be part of a path.
    constants: BTreeMap<String, String>,
    /// Macros that input their argument, each with the path that has `#1` in it.
    wrappers: BTreeMap<String, String>,
    inputs: usize,
    bytes_read: usize,
}

pub fn expand(project: &mut Project, main: &Arc<Source>) -> Result<Expansion, Error> {
    let (open, base) = (vec![project.main.clone()], project.folder.clone());
    let (expansion, constants, wrappers) = Default::default();
    let mut expander = Expander { project, expansion, open, constants, wrappers, inputs: 0, bytes_read: 0 };
    expander.file(main, &base)?;
    Ok(expander.expansion)
}

impl Expander<'_> {
    fn file(&mut self, source: &Arc<Source>, base: &Path) -> Result<(), Error> {
        self.bytes_read += source.text.len();
        if self.bytes_read > MOST_BYTES_READ {
            return Err(Error::TooLarge);
        }
        for piece in latex::pieces(&source.text) {
            match piece {
                Piece::Text(text) => self.text(source, text, base)?,
                Piece::Verbatim(text) => self.expansion.text += text,
                Piece::Remark(text) => self.expansion.has_remarks |= text.contains(char::is_alphanumeric),
            }
        }
        Ok(())
    }

    fn text(&mut self, source: &Arc<Source>, text: &str, base: &Path) -> Result<(), Error> {
        let mut copied = 0;
        for (start, name, after) in latex::commands(text) {
            let Some(request) = (start >= copied).then(|| self.request(&text[..start], name, after, base)).flatten()
            else {
                continue;
            };
            let call = &text[start..text.len() - request.rest.len()];
            self.expansion.text += &text[copied..start];
            copied = start + call.len();
            if !self.input(&request, Place::new(source, Span::within(&source.text, call)))? {
                self.expansion.text += call;
            }
        }
        self.expansion.text += &text[copied..];
        Ok(())
    }

    /// What the command `name` asks for, if anything. It also takes note of definitions.
    fn request<'t>(&mut self, before: &str, name: &str, after: &'t str, base: &Path) -> Option<Request<'t>> {
        let mut base = base.to_owned();
        let (file, rest) = match name {
            "input" | "@input" => braced(after).or_else(|| unbraced(after))?,
            "include" | "subfile" | "subfileinclude" | "InputIfFileExists" | "includestandalone" => {
                braced(after_options(after))?
            }
            "import" | "inputfrom" | "includefrom" | "subimport" | "subinputfrom" | "subincludefrom" => {
                let (folder, after) = braced(after_options(after))?;
                base =
                    if name.starts_with("sub") { &base } else { &self.project.folder }.join(self.spelled_out(folder));
                braced(after)?
            }
            "newcommand" | "renewcommand" | "providecommand" | "def" => return self.define(after).and(None),
            _ => {
                let (path, (argument, rest)) = (self.wrappers.get(name)?, braced(after)?);
                return Some(Request {
                    name: self.spelled_out(&path.replacen("#1", argument, 4)),
                    base,
                    is_optional: false,
                    rest,
                });
            }
        };
        let near = &before[before.ceil_char_boundary(before.len().saturating_sub(DEFINITION_BYTES))..];
        if file.contains('#') {
            self.wrappers.extend(defined_last(near).map(|wrapper| (wrapper.to_owned(), file.to_owned())));
            return None;
        }
        let is_optional = name == "InputIfFileExists" || near.contains(&format!("\\IfFileExists{{{file}"));
        Some(Request { name: self.spelled_out(file), base, is_optional, rest })
    }

    fn define(&mut self, after: &str) -> Option<()> {
        let (name, rest) = defined_name(after)?;
        let value = braced(rest).map(|(value, _)| value).filter(|value| value.len() < 200 && !value.contains('\\'))?;
        self.constants.insert(name.to_owned(), value.to_owned());
        Some(())
    }

    /// A path with its constants put in.
    fn spelled_out(&self, path: &str) -> String {
        let (mut spelled, mut rest) = (String::new(), path.trim().trim_matches('"'));
        while let Some((before, (name, after))) =
            rest.find('\\').and_then(|at| Some((&rest[..at], command(&rest[at..])?)))
        {
            spelled += before;
            spelled += &self
                .constants
                .get(name)
                .cloned()
                .unwrap_or_else(|| if name == "_" { name.to_owned() } else { format!("\\{name}") });
            rest = after.strip_prefix("{}").unwrap_or(after).trim_start();
        }
        (spelled + rest).chars().take(LONGEST_NAME).collect()
    }

    /// Returns whether the file's text has taken the command's place.
    fn input(&mut self, request: &Request<'_>, place: Place) -> Result<bool, Error> {
        self.inputs += 1;
        if self.inputs > MOST_INPUTS {
            return Err(Error::TooLarge);
        }
        let beside = self.open.last().and_then(|file| file.parent());
        let folders = [request.base.as_path(), &self.project.folder].into_iter().chain(beside);
        let with_extensions =
            |folder: &Path| [format!("{}.tex", request.name), request.name.clone()].map(|name| folder.join(name));
        let candidates: Vec<PathBuf> = folders.flat_map(with_extensions).collect();
        let (cause, is_harmless_in_preamble) = match self.project.read(&candidates) {
            Ok((path, _)) if self.open.contains(&path) => ("is part of a cycle of inputs".to_owned(), false),
            Ok(_) if self.open.len() > DEEPEST => (format!("is nested more than {DEEPEST} deep"), false),
            Ok((path, source)) => return self.nested(path, &source, &request.base).map(|()| true),
            Err(Unread::Missing) if request.is_optional => return Ok(false),
            Err(cause) => (cause.to_string(), matches!(cause, Unread::Missing)),
        };
        let name = brief(&request.name);
        let gap = Gap { place, cause: format!("the input {name} {cause}") };
        self.expansion.unread.push(UnreadInput {
            name,
            gap,
            offset: self.expansion.text.len(),
            is_harmless_in_preamble,
        });
        Ok(false)
    }

    /// Of a file that is a document of its own, as a subfile is, only the body is taken.
    fn nested(&mut self, path: PathBuf, source: &Arc<Source>, base: &Path) -> Result<(), Error> {
        let start = self.expansion.text.len();
        self.open.push(path);
        self.file(source, base)?;
        self.open.pop();
        let (earlier, own) = self.expansion.text.split_at(start);
        if source.text.contains("\\documentclass")
            && own.contains(latex::BEGIN_DOCUMENT)
            && earlier.contains(latex::BEGIN_DOCUMENT)
        {
            let body = Span::within(&self.expansion.text, latex::body(own));
            self.expansion
                .unread
                .retain(|unread| !(unread.is_harmless_in_preamble && (start..body.start).contains(&unread.offset)));
            self.expansion.text.truncate(body.end);
            self.expansion.text.replace_range(start..body.start, "");
        }
        // The file's last word must not run into the next, nor its last command take an argument.
        if !self.expansion.text.ends_with(char::is_whitespace) {
            self.expansion.text.push('\n');
        }
        Ok(())
    }
}

/// TeX's own form, `\input name`.
fn unbraced(after: &str) -> Option<(&str, &str)> {
    let text = after.strip_prefix(' ')?.trim_start_matches(' ');
    let end = text.find(|c: char| c.is_whitespace() || matches!(c, '\\' | '}')).unwrap_or(text.len());
    (end > 0).then(|| text.split_at(end))
}

/// The macro that a definition names, as `{\name}` or `\name`, and what follows.
fn defined_name(after: &str) -> Option<(&str, &str)> {
    let after = after.trim_start_matches(['*', ' ']);
    braced(after).and_then(|(inside, rest)| Some((command(inside.trim())?.0, rest))).or_else(|| command(after))
}

fn defined_last(text: &str) -> Option<&str> {
    let definitions = latex::commands(text).filter(|(_, name, _)| name.ends_with("command") || *name == "def");
    definitions.filter_map(|(_, _, after)| defined_name(after)).last().map(|(name, _)| name)
}
