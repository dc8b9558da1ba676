//! Putting other people's text into Markdown so that it stays text.

use super::markup::{plain, trim};
use super::{printable, split_lines};

/// Text for a heading, a sentence or a table cell.
pub fn inline(text: &str) -> String {
    escape(&printable(text), |c| matches!(c, '|' | '*' | '_' | '&' | '$'))
}

/// Prose as a block quotation. Its emphasis, lists and tables survive. Its headings become bold
/// lines, and it can open no HTML, link, image or code block.
pub fn quotation(text: &str) -> String {
    let line = |line: &str| {
        let line = printable(trim(line));
        let title = line.trim_start_matches('#');
        if title.len() < line.len() && title.starts_with(' ') {
            format!("> **{}**\n>", inline(plain(title)))
        } else if !line.is_empty() && line.chars().all(|c| matches!(c, '-' | '=' | ' ')) {
            ">".to_owned()
        } else {
            format!("> {}", escape(&line, |_| false)).trim_end().to_owned()
        }
    };
    split_lines(text).map(line).collect::<Vec<_>>().join("\n")
}

fn escape(text: &str, also: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let is_inert = match c {
            '_' => escaped.ends_with(char::is_alphanumeric) && chars.peek().is_some_and(|next| next.is_alphanumeric()),
            '&' => chars.peek().is_none_or(|next| *next == ' '),
            _ => false,
        };
        if !is_inert && (also(c) || matches!(c, '\\' | '`' | '~' | '<' | '>' | '[' | ']' | '#')) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

pub fn table(header: &[String], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let row = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
    let body: String = rows.into_iter().map(|cells| row(&cells)).collect();
    format!("{}|{}\n{body}", row(header), "---|".repeat(header.len())).trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser, Tag};

    use super::*;

    #[test]
    fn a_review_can_open_no_structure() {
        let review =
            "# Decision\nA\n===\n- ## b\n```\n<!--\n<h1>x</h1>\n![i](http://x)\n[r]: /y\n> q\n> ---\n\\<b>\r## c";
        let markdown = format!("{}\n\n{}", quotation(review), inline(review));
        for event in Parser::new_ext(&markdown, Options::ENABLE_TABLES) {
            let is_structure = matches!(
                event,
                Event::Html(_)
                    | Event::InlineHtml(_)
                    | Event::Start(Tag::Heading { .. } | Tag::CodeBlock(_) | Tag::Image { .. } | Tag::Link { .. })
            );
            assert!(!is_structure, "{event:?} in {markdown}");
        }
    }
}
