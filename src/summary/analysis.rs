//! A contract's analysis in words.

use super::Tone;
use crate::contract::{Contract, Score};
use crate::round::Matrix;
use crate::round::analysis::{Analysis, Idleness};
use crate::text::words::listed;

/// How many marked cells of a witness are spelled out.
const NAMED_CELLS: usize = 24;

pub fn sentences(contract: &Contract, analysis: &Analysis) -> Vec<(Tone, String)> {
    let (never, no) = if analysis.exhaustive {
        ("can never decide", "No gap")
    } else {
        ("was not seen to decide", "No gap was found")
    };
    let mut sentences = vec![match &analysis.gap {
        Some(gap) => (
            Tone::Caution,
            format!("Gap: no condition fires when {}. The paper is then accepted by default.", pattern(contract, gap)),
        ),
        None if analysis.exhaustive => {
            (Tone::Good, format!("{no}: some condition fires under every pattern of scores."))
        }
        None => (Tone::Pending, format!("{no} among the patterns tried.")),
    }];
    for (index, idleness) in &analysis.idle {
        let why = match idleness {
            Idleness::NeverFires => "it never fires".to_owned(),
            Idleness::OutrankedBy(winners) => format!(
                "when it fires, it is outranked by {}",
                listed(winners.iter().map(|at| contract.conditions[*at].id))
            ),
        };
        sentences.push((Tone::Caution, format!("{} {never}: {why}.", contract.conditions[*index].id)));
    }
    if analysis.idle.is_empty() {
        sentences.push((Tone::Good, "Every condition decides under some pattern of scores.".to_owned()));
    }
    // A witness settles its question, so only what was not found can be in doubt.
    if !analysis.exhaustive && (analysis.gap.is_none() || !analysis.idle.is_empty()) {
        let note =
            "This is not exhaustive: the contract has too many distinct patterns, so only the mildest were tried.";
        sentences.push((Tone::Pending, note.to_owned()));
    }
    sentences
}

fn pattern(contract: &Contract, matrix: &Matrix) -> String {
    let marked: Vec<_> = Matrix::open_cells(contract).filter(|cell| matrix.get(*cell) != Some(Score::Pass)).collect();
    let named = marked.iter().take(NAMED_CELLS).map(|cell| {
        let (role, dimension) = (contract.seats[cell.seat], &contract.dimensions[cell.dimension]);
        match matrix.get(*cell) {
            Some(score) => format!("{role} scores {} ({}) {score}", dimension.id, dimension.priority),
            None => format!("{role} abstains on {}", dimension.id),
        }
    });
    match marked.len() {
        0 => "every score is pass".to_owned(),
        1..=NAMED_CELLS => format!("{} and every other score is pass", listed(named)),
        more => format!("{}, and {} more scores are not pass", listed(named), more - NAMED_CELLS),
    }
}
