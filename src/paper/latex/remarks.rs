//! What authors write for themselves: comments, `comment` environments and `\iffalse` blocks.

use super::END_DOCUMENT;
use super::syntax::{after_options, braced, command};

const VERBATIM: [&str; 7] = ["verbatim", "verbatim*", "Verbatim", "BVerbatim", "lstlisting", "minted", "alltt"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Piece<'a> {
    Text(&'a str),
    /// Text in which `%` and `\` mean nothing.
    Verbatim(&'a str),
    Remark(&'a str),
}

pub fn without_remarks(text: &str) -> String {
    let kept = |piece| match piece {
        Piece::Text(text) | Piece::Verbatim(text) => Some(text),
        Piece::Remark(_) => None,
    };
    pieces(text).into_iter().filter_map(kept).collect()
}

/// All of `text`, in order.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let (mut from, mut at) = (0, 0);
    // For each conditional that is open: whether its `\iffalse` was dropped, so that its `\fi` must be.
    let mut conditionals: Vec<bool> = Vec::new();
    while let Some(found) = memchr::memchr2(b'%', b'\\', &text.as_bytes()[at..]) {
        let start = at + found;
        let (before, rest) = text.split_at(start);
        let (length, kind): (usize, Option<fn(_) -> _>) = match command(rest) {
            None => (comment_length(before, rest), Some(Piece::Remark)),
            Some((name, after)) => {
                let to = |after: &str| rest.len() - after.len();
                match name {
                    _ if is_operand(before) && (name.starts_with("if") || name == "fi") => (to(after), None),
                    "iffalse" | "if" if name == "iffalse" || after.trim_start_matches(' ').starts_with('0') => {
                        let (after, has_else) = after_false_branch(after);
                        conditionals.extend(has_else.then_some(true));
                        (to(after), Some(Piece::Remark))
                    }
                    "fi" => (to(after), conditionals.pop().unwrap_or(false).then_some(Piece::Remark)),
                    _ if is_conditional(name, after) => {
                        conditionals.push(false);
                        (to(after), None)
                    }
                    "endinput" if starts_line(before) => (rest.len(), Some(Piece::Remark)),
                    "end" if rest.starts_with(END_DOCUMENT) && starts_line(before) => {
                        pieces.extend([
                            Piece::Text(&text[from..start + END_DOCUMENT.len()]),
                            Piece::Remark(&rest[END_DOCUMENT.len()..]),
                        ]);
                        return pieces;
                    }
                    "begin" => match braced(after) {
                        Some(("comment", after)) => (to(after_end(after, "comment")), Some(Piece::Remark)),
                        Some((name, after)) if VERBATIM.contains(&name) => {
                            (to(after_end(after, name)), Some(Piece::Verbatim))
                        }
                        _ => (to(after), None),
                    },
                    _ => after_inline_verbatim(name, after)
                        .map_or((to(after), None), |after| (to(after), Some(Piece::Verbatim))),
                }
            }
        };
        at = start + length;
        if let Some(kind) = kind {
            pieces.extend([Piece::Text(&text[from..start]), kind(&text[start..at])]);
            from = at;
        }
    }
    pieces.push(Piece::Text(&text[from..]));
    pieces
}

fn starts_line(before: &str) -> bool {
    before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| matches!(c, '\n' | '\r'))
}

/// A comment that is a whole line takes its line end with it, or it would leave a paragraph break.
fn comment_length(before: &str, rest: &str) -> usize {
    let end = rest.find(['\n', '\r']).unwrap_or(rest.len());
    let line_end = if rest[end..].starts_with("\r\n") { 2 } else { usize::from(end < rest.len()) };
    if starts_line(before) { end + line_end } else { end }
}

/// Whether the command that comes next is only being named, as in `\newif\ifdraft` or `\let\ifdraft\iffalse`.
fn is_operand(before: &str) -> bool {
    let near = &before[before.ceil_char_boundary(before.len().saturating_sub(80))..];
    let mut earlier = near.trim_end_matches([' ', '=']).rsplit('\\').map(str::trim_end);
    let (last, second_last) = (earlier.next().unwrap_or_default(), earlier.next());
    matches!(last, "newif" | "let") || (second_last == Some("let") && !last.contains(char::is_whitespace))
}

/// `\iff` is a symbol, and a command such as `\ifthenelse{…}` has no `\fi`.
fn is_conditional(name: &str, after: &str) -> bool {
    name.starts_with("if") && name != "iff" && !after.starts_with('{')
}

/// What follows the `\else` or `\fi` that ends a false branch, and whether it was an `\else`.
fn after_false_branch(mut rest: &str) -> (&str, bool) {
    let mut depth = 0_usize;
    while let Some(found) = rest.find(['%', '\\']) {
        let Some((name, after)) = command(&rest[found..]) else {
            rest = rest[found..].trim_start_matches(|c| !matches!(c, '\n' | '\r'));
            continue;
        };
        match name {
            "fi" | "else" if depth == 0 => return (after, name == "else"),
            "fi" => depth -= 1,
            _ => depth += usize::from(is_conditional(name, after)),
        }
        rest = after;
    }
    ("", false)
}

fn after_end<'a>(text: &'a str, environment: &str) -> &'a str {
    text.split_once(&format!("\\end{{{environment}}}")).map_or("", |(_, after)| after)
}

/// What follows `\verb|…|` or `\url{…}`.
fn after_inline_verbatim<'a>(name: &str, after: &'a str) -> Option<&'a str> {
    const LONGEST: usize = 1000;
    let argument = match name {
        "verb" => after.strip_prefix('*').unwrap_or(after),
        "url" | "href" | "path" | "lstinline" | "nolinkurl" => after_options(after),
        "mintinline" => braced(after_options(after))?.1,
        _ => return None,
    };
    let open =
        argument.chars().next().filter(|c| !c.is_alphanumeric() && !c.is_whitespace() && !matches!(c, '}' | '\\'))?;
    let inside = &argument[open.len_utf8()..];
    let close = if open == '{' && name != "verb" { '}' } else { open };
    let end = inside[..inside.floor_char_boundary(LONGEST)].find([close, '\n'])?;
    inside[end..].strip_prefix(close)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remarks_go_and_text_stays() {
        for (text, wanted) in [
            ("a % x\n  % y\nb 5\\% c\\\\% z\n", "a \n  b 5\\% c\\\\\n"),
            ("a\\begin{comment}x\\end{comment}b", "ab"),
            ("a\\iffalse x \\ifx\\a\\b y\\else z\\fi % \\fi\n$\\iff$\\fi b", "a b"),
            ("\\iffalse x\\else a \\ifx b\\fi\\fi c", " a \\ifx b\\fi c"),
            ("\\let\\ifdraft\\iffalse a", "\\let\\ifdraft\\iffalse a"),
            ("\\verb|5%| \\url{a%20b} c", "\\verb|5%| \\url{a%20b} c"),
            (
                "\\begin{verbatim}\n% a \\iffalse\n\\end{verbatim}b",
                "\\begin{verbatim}\n% a \\iffalse\n\\end{verbatim}b",
            ),
            ("a\n\\end{document}\nx", "a\n\\end{document}"),
        ] {
            assert_eq!(without_remarks(text), wanted);
        }
    }
}
