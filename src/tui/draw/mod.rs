//! Drawing. It reads the state and changes none of it.

mod chrome;
mod conditions;
mod detail;
mod editor;
mod form;
mod issues;
mod lists;
mod matrix;
mod pen;
mod viewer;

use ratatui::buffer::Buffer;
use ratatui::style::Color;

use super::app::App;
use super::bench::{Bench, Pane};
use crate::text::fold::case_in_place;
use crate::text::is_unprintable;

pub fn draw(app: &App, buffer: &mut Buffer, colour: bool) {
    let search = case_in_place(&app.query.text);
    chrome::header(app, buffer);
    match (&app.editor, &app.overlay, &app.bench, &app.list) {
        (Some(editor), ..) => editor::draw(editor, buffer),
        (_, Some(overlay), ..) => viewer::draw(&overlay.viewer, true, &search, buffer),
        (_, _, Some(bench), _) => draw_bench(app, bench, &search, buffer),
        (_, _, _, Some(list)) => {
            lists::rounds(list, buffer);
            viewer::draw(&list.figures, list.figures_focused, "", buffer);
            pen::divider(buffer, list.figures.pane);
        }
        _ => {}
    }
    app.form.iter().for_each(|form| form::draw(form, app.frame.body, buffer));
    chrome::footer(app, buffer);
    if let Some(dialog) = &app.dialog {
        chrome::dialog(dialog, app.frame.body, buffer);
    }
    // Whatever drew a cell, no control character leaves here. Colours are dropped here too, because
    // the terminal library would drop them by a reset that also cancels reverse video.
    for cell in &mut buffer.content {
        if cell.symbol().contains(is_unprintable) {
            cell.set_char(char::REPLACEMENT_CHARACTER);
        }
        if !colour {
            cell.set_fg(Color::Reset).set_bg(Color::Reset);
        }
    }
}

fn draw_bench(app: &App, bench: &Bench, search: &str, buffer: &mut Buffer) {
    if let Some(contract) = bench.round().contract() {
        matrix::draw(bench, contract, app.running, buffer);
        conditions::draw(bench, contract, buffer);
        detail::draw(bench, contract, buffer);
    }
    let viewers = [
        (Pane::Plan, &bench.phases.plan.viewer),
        (Pane::Card, &bench.phases.card.viewer),
        (Pane::Words, &bench.issues.words),
        (Pane::Passage, &bench.issues.passage),
        (Pane::Page, &bench.pages[bench.tab]),
    ];
    for (pane, viewer) in viewers.into_iter().chain(bench.explanation.iter().map(|viewer| (Pane::Lint, viewer))) {
        viewer::draw(viewer, bench.focus == pane, search, buffer);
    }
    match (&bench.explanation, &bench.hypothesis) {
        (Some(_), _) => {}
        (None, Some(what_if)) => lists::flips(bench, what_if, buffer),
        (None, None) => lists::lint(bench, buffer),
    }
    issues::draw(bench, buffer);
    let areas = &bench.areas;
    [areas.conditions, areas.card, areas.words, areas.passage].into_iter().for_each(|pane| pen::divider(buffer, pane));
}
