//! Searching, the mouse, odd text and odd sizes.

use crossterm::event::{MouseButton, MouseEventKind};
use proptest::prelude::*;
use proptest::sample::select;
use ratatui::style::Color;
use unicode_width::UnicodeWidthStr;

use super::Harness;
use crate::tui::keys::BINDINGS;

const CLICK: MouseEventKind = MouseEventKind::Down(MouseButton::Left);

#[test]
fn typing_filters_the_list_and_esc_comes_back_to_it() {
    let mut harness = Harness::at("sessions");
    harness.press("a b o r").shows("2-aborted").lacks("1-decided").press("enter").shows("ABORTED");
    harness.press("esc").shows("Rounds matching").press("esc").shows("1-decided").press("q");
    assert!(harness.has_quit);
}

#[test]
fn a_search_steps_through_its_matches() {
    let mut harness = Harness::on("1-decided");
    harness.press("3 / H O S P").shows("hospital wards").shows("match 1 of 1");
    harness.press("esc g / l a e q enter").shows("match 1 of 2").press("n").shows("match 2 of 2");
}

#[test]
fn the_mouse_selects_and_scrolls() {
    let mut harness = Harness::on("1-decided");
    harness.mouse(CLICK, 38, 6).shows("perspective on D4").lacks("editorial_decision=");
    (0..3).for_each(|_| _ = harness.mouse(MouseEventKind::ScrollDown, 60, 15));
    harness.shows("editorial_decision=").mouse(CLICK, 22, 1).shows("# Does a sign");
}

#[test]
fn pasted_text_is_never_run_as_keys() {
    let mut harness = Harness::on("1-decided");
    harness.paste("wq").lacks("WHAT-IF");
    assert!(!harness.has_quit);
}

#[test]
fn wide_characters_keep_the_columns_straight_and_controls_are_not_drawn() {
    let mut harness = Harness::on("1-decided");
    harness.edit("methodology.phase1.a1.md", "the size of", &"置信区间 👩‍🔬 \x1b[31m\u{202e}".repeat(6));
    let screen = harness.screen();
    let dividers: Vec<usize> = screen.lines().skip(11).filter_map(|row| Some(row.split_once('│')?.0.width())).collect();
    assert!(dividers.len() > 5 && dividers.iter().all(|column| *column == dividers[0]), "{screen}");
    assert!(screen.contains("置信区间") && !screen.contains(['\x1b', '\u{202e}']));
}

#[test]
fn only_the_terminals_own_colours_are_used_and_none_when_asked() {
    let mut harness = Harness::on("5-generation-2");
    assert!(harness.buffer(true).content.iter().all(|cell| !matches!(cell.fg, Color::Rgb(..) | Color::Indexed(_))));
    assert!(harness.buffer(false).content.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset)));
    assert!(harness.lit().contains(&"warn".to_owned()));
}

#[derive(Debug, Clone)]
enum Step {
    Key(&'static str),
    Resize(u16, u16),
    Mouse(MouseEventKind, u16, u16),
    /// Cuts a file at this share of its length, or with `None` removes it.
    Damage(&'static str, Option<u8>),
}

fn step() -> impl Strategy<Value = Step> {
    let keys: Vec<&str> = BINDINGS.iter().flat_map(|binding| binding.keys.split(' ')).collect();
    let files =
        vec!["contract.json", "paper.md", "eic.phase2.a1.md", "methodology.phase1.a1.md", "domain.phase1.a2.md"];
    let mouse = select(vec![CLICK, MouseEventKind::ScrollDown, MouseEventKind::ScrollUp]);
    prop_oneof![
        // Saving a prompt would leave a file outside the scratch folder.
        12 => select(keys).prop_filter("a save", |key| *key != "^s").prop_map(Step::Key),
        2 => (0..12_u16, 0..12_u16).prop_map(|(width, height)| Step::Resize(width, height)),
        2 => (0..220_u16, 0..70_u16).prop_map(|(width, height)| Step::Resize(width, height)),
        3 => (mouse, 0..90_u16, 0..30_u16).prop_map(|(kind, x, y)| Step::Mouse(kind, x, y)),
        1 => (select(files), any::<Option<u8>>()).prop_map(|(file, share)| Step::Damage(file, share)),
    ]
}

proptest! {
    #![proptest_config(crate::seeded(48))]

    #[test]
    fn no_keys_sizes_or_saves_make_it_panic(
        example in select(vec!["2-aborted", "3-mid-retry", "4-accepted", "5-generation-2"]),
        steps in prop::collection::vec(step(), 40),
    ) {
        let mut harness = Harness::on(example);
        for step in steps {
            match step {
                Step::Key(key) => _ = harness.press(key),
                Step::Resize(width, height) => _ = harness.resize(width, height),
                Step::Mouse(kind, x, y) => _ = harness.mouse(kind, x, y),
                Step::Damage(file, share) => {
                    let (path, bytes) = (harness.path(file), std::fs::read(harness.path(file)).unwrap_or_default());
                    _ = match share {
                        Some(share) => std::fs::write(path, &bytes[..bytes.len() * usize::from(share) / 255]),
                        None => std::fs::remove_file(path),
                    };
                    harness.reload();
                }
            }
            let buffer = harness.buffer(true);
            prop_assert!(buffer.content.iter().all(|cell| !cell.symbol().contains(char::is_control)));
        }
    }
}

#[test]
fn typing_selects_the_round_of_that_name_before_one_whose_verdict_matches() {
    Harness::at("sessions").press("3").shows("1-decided").shows("›3-mid-retry").press("enter").shows("IN PROGRESS");
}

#[test]
fn a_quotation_is_found_in_the_paper_under_every_ellipsis() {
    for ellipsis in ["…", "...", ". . ."] {
        let mut harness = Harness::on("5-generation-2");
        harness.edit("domain.phase2.a1.md", "makes the room seem", &format!("A drop {ellipsis} room seem"));
        harness.press("g j j").shows("Phase 2 · domain");
        harness.press("o").shows("paper.md").shows("A drop of this size").lacks("not in the paper: ");
    }
}
