//! The help: first the keys that fit the moment, and then all of them.

use crate::tui::content::{Composer, Content};
use crate::tui::keys::{self, BINDINGS, Binding, Scope};
use crate::tui::theme::{DIM, KEY, PLAIN};

const LEGEND: &str = "\
✓ passed   ✗ failed   ↺ multi-dissent   + not counted
D1·m mandatory   ·h high   ·n normal   warn+ warn or worse
warn* under dissent   FATAL a fatal block   abst. abstained
· not this seat's   ? no score   ▸ met the selected condition
▶ decides   ● fired   3/5 ≥3 three of five meet it, and it needs three
✗ violation   ~ format   i note   • changed by the latest save
◆ an open fault points here   ◇ one that is done or disputed
In what-if: ~ changed by you   ! one change here alters it   ? assumed";

pub fn keys_now(scopes: &[Scope]) -> Content {
    let (mut page, mut seen) = (Composer::default(), Vec::new());
    for binding in keys::active(scopes).filter(|binding| !binding.hint.is_empty() && !binding.is_shadowed(scopes)) {
        if !seen.contains(&binding.key()) {
            seen.push(binding.key());
            let alike = BINDINGS.iter().filter(|other| other.action == binding.action && other.key() == binding.key());
            let described = std::iter::once(binding).chain(alike.filter(|other| other.scope == Scope::Round));
            let help = described.map(|binding| binding.help).find(|help| !help.is_empty());
            line(&mut page, binding.key(), help.unwrap_or(binding.hint));
        }
    }
    line(&mut page, "arrows", "move, or scroll");
    page.line(PLAIN, "").line(DIM, "Press ? again for every key, and for what the signs mean.").finish("Keys for now")
}

pub fn all_keys() -> Content {
    let mut page = Composer::default();
    let documented = || BINDINGS.iter().filter(|binding| !binding.help.is_empty());
    let mut titles: Vec<&str> = Vec::new();
    for title in documented().map(Binding::title) {
        if !titles.contains(&title) {
            titles.push(title);
            page.heading(title);
            documented()
                .filter(|binding| binding.title() == title)
                .for_each(|binding| line(&mut page, binding.keys, binding.help));
        }
    }
    page.heading("Signs").line(PLAIN, LEGEND).heading("Mouse");
    page.line(PLAIN, "Click to select and use the wheel to scroll. Hold shift to select text.").finish("Every key")
}

fn line(page: &mut Composer, keys: &str, help: &str) {
    page.put(KEY, format!("  {keys:<17}")).line(PLAIN, help);
}
