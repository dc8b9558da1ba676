//! `explain`.

use anyhow::{Result, bail};

use super::output::{BOLD, DIM, paint, print, style_of};
use crate::summary::{Tone, rules};
use crate::text::Rule;
use crate::text::words::{brief, listed};

/// More rules than this are listed, not explained one after another.
const EXPLAINED: usize = 3;
const WIDTH: usize = 88;

pub fn explain(query: &str) -> Result<u8> {
    let rules = if query.is_empty() { rules::all().collect() } else { rules::matching(query) };
    let text = match rules.len() {
        0 => {
            let near = Some(listed(rules::suggestions(&brief(query)))).filter(|names| !names.is_empty());
            let hint =
                near.map_or("`paneldesk explain` lists them".to_owned(), |names| format!("did you mean {names}?"));
            bail!("no rule or tag is called \"{}\"; {hint}", brief(query))
        }
        1..=EXPLAINED => rules.iter().map(|rule| page(rule)).collect::<Vec<_>>().join("\n"),
        _ => {
            rules.iter().map(|rule| row(rule)).collect::<String>()
                + "\n`paneldesk explain RULE` says why, and what to do.\n"
        }
    };
    print(&text)?;
    Ok(0)
}

fn level(rule: &Rule, width: usize) -> String {
    paint(style_of(Tone::of_level(rule.level)), format!("{:<width$}", rule.level))
}

fn row(rule: &Rule) -> String {
    format!("{} {} {}\n", paint(BOLD, format!("{:<24}", rule.name)), level(rule, 9), rule.summary())
}

fn page(rule: &Rule) -> String {
    let example = |title, text: &str| {
        format!(
            "{}\n{}",
            paint(BOLD, title),
            text.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect::<String>()
        )
    };
    let mut blocks = vec![
        format!("{} ({})\n", paint(BOLD, rule.name), level(rule, 0)),
        filled(rule.why),
        example("Wrong", rule.wrong),
        example("Right", rule.right),
        format!("{}\n{}", paint(BOLD, "What to do"), filled(rule.advice)),
    ];
    if !rule.ars_tags.is_empty() {
        blocks.push(paint(DIM, format!("In ARS: {}", listed(rule.ars_tags))) + "\n");
    }
    blocks.join("\n")
}

fn filled(text: &str) -> String {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line += word,
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n") + "\n"
}
