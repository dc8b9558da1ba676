//! From a page's fragments to its lines, in reading order.
//!
//! Most programs draw text in the order in which it is read, and know their own figures and tables
//! better than geometry does. So that order stands unless it is plainly not the reader's.

use std::collections::BTreeMap;

use super::glyphs::Fragment;
use crate::paper::hidden;

/// How many lines make a column, or a run of line numbers.
const ENOUGH_LINES: usize = 4;
/// How many lines at the top and at the foot of a page may be running heads.
const HEAD_LINES: usize = 2;

/// A whole line, however wide its gaps.
pub type Line = Fragment;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Across,
    Left,
    Right,
}

pub fn lines(fragments: Vec<Fragment>) -> Vec<Line> {
    let mut fragments = with_orders_marked(fragments);
    drop_line_numbers(&mut fragments);
    match gutter(&fragments) {
        Some(gutter) if !reads_by_columns(&fragments, gutter) => sort_by_place(&mut fragments, Some(gutter)),
        None if runs_upwards(&fragments) => sort_by_place(&mut fragments, None),
        _ => {}
    }
    let mut lines: Vec<Line> = Vec::new();
    for fragment in fragments {
        match lines.last_mut().filter(|line| line.is_level_with(&fragment) && fragment.left > line.left) {
            Some(line) => {
                // Two spaces part the cells of a table.
                let gap = if fragment.left - line.right > 1.5 * line.size { "  " } else { " " };
                line.text.truncate(line.text.trim_end().len());
                line.text.extend([gap, fragment.text.trim_end()]);
                line.right = line.right.max(fragment.right);
            }
            None => lines.push(Line { text: fragment.text.trim_end().to_owned(), ..fragment }),
        }
    }
    lines
}

/// Makes one comment of each run of faint text that is an order.
fn with_orders_marked(fragments: Vec<Fragment>) -> Vec<Fragment> {
    let mut marked = Vec::new();
    for run in fragments.chunk_by(|a, b| a.is_faint == b.is_faint) {
        let text = || run.iter().map(|fragment| fragment.text.as_str()).collect::<Vec<_>>().join(" ");
        // A page that is all faint is the text under a scan.
        if run[0].is_faint && (run.len() < fragments.len() || run.len() < 2 * ENOUGH_LINES) && hidden::is_order(&text())
        {
            marked.push(Fragment { text: hidden::as_comment(&text()), ..run[0].clone() });
        } else {
            marked.extend(
                run.iter()
                    .map(|fragment| Fragment { text: fragment.text.replace("<!--", "<!‐‐"), ..fragment.clone() }),
            );
        }
    }
    marked
}

/// Bare numbers that count up in a margin, outside all the prose.
fn drop_line_numbers(fragments: &mut Vec<Fragment>) {
    let number = |fragment: &Fragment| fragment.text.trim().parse::<u16>().ok();
    let Some((left, right)) = extent(fragments.iter().filter(|fragment| fragment.text.len() > 30)) else { return };
    let is_in_margin = |fragment: &Fragment| fragment.right < left || fragment.left > right;
    let numbers: Vec<u16> = fragments.iter().filter(|fragment| is_in_margin(fragment)).filter_map(number).collect();
    let steps = numbers.windows(2).filter(|pair| matches!(pair[1].checked_sub(pair[0]), Some(1 | 5))).count();
    if steps >= ENOUGH_LINES && 2 * steps > numbers.len() {
        fragments.retain(|fragment| !is_in_margin(fragment) || number(fragment).is_none());
    }
}

fn extent<'a>(fragments: impl Iterator<Item = &'a Fragment>) -> Option<(f64, f64)> {
    let edges = fragments.filter(|fragment| fragment.is_upright).map(|fragment| (fragment.left, fragment.right));
    edges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

fn side(fragment: &Fragment, gutter: Option<f64>) -> Side {
    match gutter.filter(|_| fragment.is_upright) {
        Some(gutter) if fragment.right <= gutter => Side::Left,
        Some(gutter) if fragment.left >= gutter => Side::Right,
        _ => Side::Across,
    }
}

/// Lines of prose, which the cells of a table are too narrow to be.
fn prose(fragments: &[Fragment]) -> impl Iterator<Item = &Fragment> {
    let width = extent(fragments.iter()).map_or(0.0, |(left, right)| right - left);
    fragments.iter().filter(move |fragment| fragment.is_upright && fragment.width() > 0.25 * width)
}

/// The place near the middle that has the most lines of prose wholly on each side of it.
fn gutter(fragments: &[Fragment]) -> Option<f64> {
    let (left, right) = extent(fragments.iter())?;
    let prose: Vec<&Fragment> = prose(fragments).collect();
    let counted = |at: f64| {
        let count = |wanted| prose.iter().filter(|fragment| side(fragment, Some(at)) == wanted).count();
        (count(Side::Left).min(count(Side::Right)), std::cmp::Reverse(count(Side::Across)), at)
    };
    let places = (70..=130).map(|step| left + (right - left) * f64::from(step) / 200.0);
    let (lines, _, at) = places.map(counted).max_by_key(|(lines, across, _)| (*lines, *across))?;
    (lines >= ENOUGH_LINES - 1).then_some(at)
}

/// Whether the left column is drawn before the right, and each in one go.
fn reads_by_columns(fragments: &[Fragment], gutter: f64) -> bool {
    let sides: Vec<Side> =
        prose(fragments).map(|fragment| side(fragment, Some(gutter))).filter(|side| *side != Side::Across).collect();
    let runs = || sides.chunk_by(|a, b| a == b);
    let first_column = runs().find(|run| run.len() > HEAD_LINES);
    first_column.is_some_and(|run| run[0] == Side::Left)
        && runs().count() <= 2 + sides.len() / ENOUGH_LINES
        && !runs_upwards(fragments)
}

fn runs_upwards(fragments: &[Fragment]) -> bool {
    let baselines: Vec<f64> = prose(fragments).map(|fragment| fragment.baseline).collect();
    baselines.windows(2).filter(|pair| pair[1] < pair[0] - 1.0).count() * 3 > baselines.len().max(ENOUGH_LINES)
}

/// Down the page. Between two lines that go across it, the left column and then the right.
fn sort_by_place(fragments: &mut [Fragment], gutter: Option<f64>) {
    fragments.sort_by(|a, b| b.is_upright.cmp(&a.is_upright).then(a.baseline.total_cmp(&b.baseline)));
    let is_across = |fragment: &Fragment| side(fragment, gutter) == Side::Across;
    for band in fragments.chunk_by_mut(|a, b| is_across(a) == is_across(b)) {
        band.sort_by_key(|fragment| side(fragment, gutter));
        for row in band.chunk_by_mut(|a, b| a.is_level_with(b) && side(a, gutter) == side(b, gutter)) {
            row.sort_by(|a, b| a.left.total_cmp(&b.left));
        }
    }
}

/// Drops the lines at the top or foot that many pages have in the same place, numbers aside.
pub fn drop_running_heads(pages: &mut [Vec<Line>]) {
    let key =
        |line: &Line| (line.text.replace(|c: char| c.is_ascii_digit() || c == ' ', ""), line.baseline.round() as i64);
    let edges = |lines: &[Line]| {
        let mut order: Vec<usize> =
            (0..lines.len()).filter(|at| lines[*at].is_upright && !lines[*at].text.contains("<!--")).collect();
        order.sort_by(|a, b| lines[*a].baseline.total_cmp(&lines[*b].baseline));
        // A head stands apart from the text, by more than a line's usual pitch.
        let is_apart =
            |a: usize, b: usize| lines[order[b]].baseline - lines[order[a]].baseline > 1.9 * lines[order[a]].size;
        let count = order.len();
        let top = (1..count.min(HEAD_LINES + 1)).find(|at| is_apart(at - 1, *at)).unwrap_or(0);
        let foot =
            (count.saturating_sub(HEAD_LINES).max(top + 1)..count).rfind(|at| is_apart(at - 1, *at)).unwrap_or(count);
        [&order[..top], &order[foot..]].concat()
    };
    let mut counts: BTreeMap<_, usize> = BTreeMap::new();
    for lines in pages.iter() {
        edges(lines).into_iter().for_each(|at| *counts.entry(key(&lines[at])).or_default() += 1);
    }
    let least = (pages.len() / 3).max(3);
    // The first page keeps its lines of words, as its title may be the other pages' head.
    for (lines, number) in pages.iter_mut().zip(1..) {
        let is_head = |line: &Line| {
            counts.get(&key(line)).is_some_and(|count| *count >= least) && (number > 1 || key(line).0.is_empty())
        };
        let mut heads: Vec<usize> = edges(lines).into_iter().filter(|at| is_head(&lines[*at])).collect();
        heads.sort_unstable();
        heads.into_iter().rev().for_each(|at| _ = lines.remove(at));
    }
}
