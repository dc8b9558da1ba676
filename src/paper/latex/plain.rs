//! The words of LaTeX without its markup.

use super::syntax::{after_options, braced, command};

/// Stands where markup was, and does not part two words.
pub const NOTHING: char = '\0';

/// Commands whose argument is not part of the sentence that they stand in.
const ASIDES: &[&str] = &[
    "addbibresource",
    "autoref",
    "begin",
    "bibitem",
    "bibliography",
    "bibliographystyle",
    "color",
    "cref",
    "Cref",
    "documentclass",
    "end",
    "eqref",
    "fnref",
    "fontsize",
    "footnotemark",
    "href",
    "hspace",
    "include",
    "includegraphics",
    "input",
    "label",
    "pageref",
    "ref",
    "tnoteref",
    "textcolor",
    "thanks",
    "thanksref",
    "titlenote",
    "usepackage",
    "vspace",
];
/// No text here is longer in UTF-8 than its command.
const SYMBOLS: &[(&str, &str)] = &[
    ("LaTeX", "LaTeX"),
    ("TeX", "TeX"),
    ("alpha", "α"),
    ("approx", "≈"),
    ("beta", "β"),
    ("chi", "χ"),
    ("delta", "δ"),
    ("Delta", "Δ"),
    ("dots", "…"),
    ("epsilon", "ε"),
    ("eta", "η"),
    ("gamma", "γ"),
    ("ge", "≥"),
    ("geq", "≥"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("ldots", "…"),
    ("le", "≤"),
    ("leq", "≤"),
    ("mu", "μ"),
    ("ne", "≠"),
    ("neq", "≠"),
    ("pi", "π"),
    ("pm", "±"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("ss", "ß"),
    ("tau", "τ"),
    ("textgreater", ">"),
    ("textless", "<"),
    ("theta", "θ"),
    ("times", "×"),
    ("%", "%"),
    ("&", "&"),
    ("_", "_"),
    ("#", "#"),
    ("$", "$"),
];
/// Each accent, with the combining character that it puts on the next letter.
const ACCENTS: &[(&str, char)] = &[
    ("`", '\u{300}'),
    ("'", '\u{301}'),
    ("^", '\u{302}'),
    ("~", '\u{303}'),
    ("\"", '\u{308}'),
    ("v", '\u{30c}'),
    ("c", '\u{327}'),
];

/// `text` with [`NOTHING`] or spaces for its markup, byte for byte, so that an offset in one holds in the other.
pub fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(found) = rest.find(['\\', '{', '}', '$', '~']) {
        plain += &rest[..found];
        let after = match command(&rest[found..]) {
            Some((name, after)) => put_command(name, after, &mut plain),
            None => {
                plain.extend(rest[found..].starts_with('~').then_some(' '));
                &rest[found + 1..]
            }
        };
        plain.extend(std::iter::repeat_n(NOTHING, text.len() - after.len() - plain.len()));
        rest = after;
    }
    plain + rest
}

/// Writes what the command stands for, and returns what follows all that it takes.
fn put_command<'a>(name: &str, after: &'a str, plain: &mut String) -> &'a str {
    if let Some((_, symbol)) = SYMBOLS.iter().find(|(known, _)| *known == name) {
        *plain += symbol;
        return after;
    }
    if let Some((_, accent)) = ACCENTS.iter().find(|(known, _)| *known == name) {
        let (letter, after) = braced(after).or_else(|| after.split_at_checked(1)).unwrap_or(("", after));
        if letter.len() == 1 && letter.starts_with(char::is_alphabetic) {
            plain.extend(letter.chars().chain([*accent]));
        }
        return after;
    }
    let is_aside = ASIDES.contains(&name) || name.contains("cite");
    if is_aside
        || matches!(name, "\\" | " " | "," | ";" | "newline" | "quad" | "qquad" | "and" | "item" | "par" | "footnote")
    {
        plain.push(' ');
    }
    match braced(after_options(after)) {
        Some((_, after)) if is_aside => after,
        _ if name == "\\" || is_aside => after_options(after),
        _ => after,
    }
}
