//! The rows under the header: what the scores give, and the caveats.

use super::Bench;
use crate::summary::Tone;
use crate::text::words::{alternatives, listed};

/// More caveats than this share one row, so that a small screen keeps its panes.
const CAVEAT_ROWS: usize = 2;

#[derive(Debug)]
pub struct Banner {
    pub tone: Tone,
    pub text: String,
    /// The keys that act on it, at the right edge.
    pub keys: &'static str,
}

impl Bench {
    pub fn banners(&self) -> Vec<Banner> {
        let mut banners = Vec::new();
        if let Some(possible) = self.verdict.possible.as_ref().filter(|_| self.hypothesis.is_none()) {
            banners.push(Banner { tone: Tone::Pending, text: possible.sentence.clone(), keys: "" });
        }
        let caveats = &self.verdict.caveats;
        let in_full = if caveats.len() > CAVEAT_ROWS { CAVEAT_ROWS - 1 } else { caveats.len() };
        banners.extend(caveats[..in_full].iter().map(|caveat| Banner {
            tone: caveat.tone,
            text: format!("! {}", caveat.full),
            keys: if caveat.has_findings { " n shows " } else { "" },
        }));
        if in_full < caveats.len() {
            let text = format!("! also: {}", listed(caveats[in_full..].iter().map(|caveat| caveat.brief)));
            banners.push(Banner { tone: Tone::Caution, text, keys: " 7 explains " });
        }
        if let Some(choice) = self.snapshot.choices.iter().find(|choice| choice.is_open) {
            let text = format!("? the {} could be {}", choice.purpose, alternatives(&choice.files));
            banners.push(Banner { tone: Tone::Caution, text, keys: " c chooses " });
        }
        banners
    }
}
