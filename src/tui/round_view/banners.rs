//! The rows under the header: what the scores give, and the caveats.

use super::{RoundView, Tab};
use crate::round::State;
use crate::summary::{Tone, WaysOut};
use crate::text::words::{alternatives, counted, listed};

/// More caveats than this share one row, so that a small screen keeps its panes.
const CAVEAT_ROWS: usize = 2;

#[derive(Debug)]
pub struct Banner {
    pub tone: Tone,
    pub text: String,
    /// The keys that act on it, at the right edge.
    pub keys: &'static str,
}

impl RoundView {
    pub fn banners(&self) -> Vec<Banner> {
        let mut banners = Vec::new();
        if let Some(possible) = self.verdict.possible.as_ref().filter(|_| self.hypothesis.is_none()) {
            banners.push(Banner { tone: Tone::Pending, text: possible.sentence.clone(), keys: "" });
        }
        let ways_out = WaysOut::of(self.round());
        if self.round().state == State::Aborted
            && !ways_out.lost.is_empty()
            && self.hypothesis.is_none()
            && self.tab == Tab::Round
        {
            let waive = match ways_out.waivable {
                true => "W waive: no calls, but a caveat",
                false if self.round().strict => "strict ignores waivers",
                false => "no waiver: a score is unread",
            };
            let who =
                if let [only] = ways_out.lost[..] { only.to_string() } else { counted(ways_out.lost.len(), "seat") };
            let text = format!("{waive} · F redo {who}: {} calls, new folder", ways_out.calls);
            banners.push(Banner { tone: Tone::Caution, text, keys: "" });
        }
        if self.round().signed.is_none() && self.round().acts().signature.is_some() {
            let text = "! the signature has lapsed: the round has changed since".to_owned();
            banners.push(Banner { tone: Tone::Caution, text, keys: " S signs " });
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
