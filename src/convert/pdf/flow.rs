//! From lines to paragraphs, with the words that were split at a line's end put right.

use rustc_hash::FxHashSet;

use super::layout::Line;
use crate::text::words::is_unspaced;

const HYPHENS: [char; 3] = ['-', '\u{2010}', '\u{ad}'];

pub fn text(pages: &[Vec<Line>]) -> String {
    let lines: Vec<&Line> = pages.iter().flatten().collect();
    let (words, usual) = (whole_words(&lines), Usual::of(&lines));
    let mut text = lines.first().map(|line| line.text.clone()).unwrap_or_default();
    for pair in lines.windows(2) {
        let (above, line) = (pair[0], pair[1]);
        let is_same_size = (above.size - line.size).abs() < 0.08 * above.size;
        match split_word(above, line).filter(|_| is_same_size) {
            Some((start, end)) if above.text.ends_with('\u{ad}') || !is_compound(start, end, &words) => _ = text.pop(),
            Some(_) => {}
            None if !is_same_size || usual.is_set_apart(above, line) => text += "\n\n",
            None if !usual.runs_on(above, line) => text.push('\n'),
            None if is_closed_up(&above.text, &line.text) => {}
            None => text.push(' '),
        }
        text += &line.text;
    }
    text + "\n"
}

/// The measures of the paper's ordinary lines.
struct Usual {
    /// From one baseline to the next, in ems.
    pitch: f64,
    width: f64,
}

impl Usual {
    fn of(lines: &[&Line]) -> Self {
        let at = |share: f64, mut values: Vec<f64>| {
            values.sort_by(f64::total_cmp);
            values.get((values.len() as f64 * share) as usize).copied().unwrap_or(0.0)
        };
        let pitches = lines.windows(2).map(|pair| (pair[1].baseline - pair[0].baseline) / pair[0].size);
        Self {
            pitch: at(0.5, pitches.filter(|pitch| (0.8..3.0).contains(pitch)).collect()),
            width: at(0.75, lines.iter().map(|line| line.width()).collect()),
        }
    }

    fn is_set_apart(&self, above: &Line, line: &Line) -> bool {
        let drop = (line.baseline - above.baseline) / above.size;
        let is_indented = drop > 0.0 && (0.8..4.0).contains(&((line.left - above.left) / above.size));
        drop > 1.3 * self.pitch || (ends_sentence(&above.text) && (is_indented || above.width() < 0.75 * self.width))
    }

    /// A row of a table and a short line keep their ends.
    fn runs_on(&self, above: &Line, line: &Line) -> bool {
        above.width() > 0.75 * self.width
            && ![above, line].iter().any(|line| line.text.contains("  ") || line.text.starts_with("<!--"))
    }
}

fn ends_sentence(text: &str) -> bool {
    text.ends_with(['.', '?', '!', ':', '。', '？', '！'])
}

/// Whether no space belongs between the two.
fn is_closed_up(above: &str, line: &str) -> bool {
    let is_wide = |c: char| is_unspaced(c) || matches!(c, '\u{3000}'..='\u{303f}' | '\u{ff00}'..='\u{ffef}');
    (above.ends_with(is_wide) && line.starts_with(is_wide))
        || above.strip_suffix(['-', '–', '—']).is_some_and(|rest| !rest.ends_with(' '))
}

/// The two halves of a word that a hyphen ends `above` with.
fn split_word<'a>(above: &'a Line, line: &'a Line) -> Option<(&'a str, &'a str)> {
    let start = above.text.strip_suffix(HYPHENS)?.rsplit(|c: char| !c.is_alphabetic()).next()?;
    let end = line.text.split(|c: char| !c.is_alphabetic()).next()?;
    (!start.is_empty() && end.starts_with(char::is_lowercase)).then_some((start, end))
}

/// Whether the hyphen is the word's own, going by how the paper spells it elsewhere.
fn is_compound(start: &str, end: &str, words: &FxHashSet<String>) -> bool {
    let has = |word: &str| words.contains(&word.to_lowercase());
    let are_words = [start, end].iter().all(|half| half.len() > 3 && has(half));
    !has(&format!("{start}{end}")) && (has(&format!("{start}-{end}")) || are_words || start.len() == 1)
}

/// Every word and pair of hyphenated words that no line's end splits, in lower case.
fn whole_words(lines: &[&Line]) -> FxHashSet<String> {
    let (mut words, mut follows_hyphen) = (FxHashSet::default(), false);
    for line in lines {
        let lower = line.text.to_lowercase();
        let tokens =
            lower.split(|c: char| !c.is_alphabetic() && !HYPHENS.contains(&c)).skip(usize::from(follows_hyphen));
        for token in tokens.filter(|token| !token.ends_with(HYPHENS)) {
            let parts: Vec<&str> = token.split(HYPHENS).collect();
            words
                .extend(parts.windows(2).map(|pair| pair.join("-")).chain(parts.iter().map(|part| (*part).to_owned())));
        }
        follows_hyphen = line.text.ends_with(HYPHENS);
    }
    words
}
