//! Drawing. It reads the state and changes none of it.

mod chrome;
mod conditions;
mod detail;
mod editor;
mod form;
mod issues;
mod lists;
mod matrix;
mod paint;
mod viewer;

use ratatui::buffer::Buffer;
use ratatui::style::Color;

use super::app::App;
use super::round_view::{Pane, RoundView};
use crate::text::fold::case_in_place;
use crate::text::is_unprintable;

pub fn draw(app: &App, buffer: &mut Buffer, colour: bool) {
    let search = case_in_place(&app.query.text);
    chrome::header(app, buffer);
    match (&app.editor, &app.overlay, &app.view, &app.list) {
        (Some(editor), ..) => editor::draw(editor, buffer),
        (_, Some(overlay), ..) => viewer::draw(&overlay.viewer, true, &search, buffer),
        (_, _, Some(view), _) => draw_round(app, view, &search, buffer),
        (_, _, _, Some(list)) => {
            lists::rounds(list, buffer);
            viewer::draw(&list.figures, list.figures_focused, "", buffer);
            paint::divider(buffer, list.figures.pane);
        }
        _ => {}
    }
    app.form.iter().for_each(|form| form::draw(form, app.chrome.body, buffer));
    chrome::footer(app, buffer);
    if let Some(dialog) = &app.dialog {
        chrome::dialog(dialog, app.chrome.body, buffer);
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

fn draw_round(app: &App, view: &RoundView, search: &str, buffer: &mut Buffer) {
    if let Some(contract) = view.round().contract() {
        matrix::draw(view, contract, app.running, buffer);
        conditions::draw(view, contract, buffer);
        detail::draw(view, contract, buffer);
    }
    let viewers = [
        (Pane::Plan, &view.phases.plan.viewer),
        (Pane::Card, &view.phases.card.viewer),
        (Pane::Words, &view.issues.words),
        (Pane::Passage, &view.issues.passage),
        (Pane::Page, &view.pages[view.tab]),
    ];
    for (pane, viewer) in viewers.into_iter().chain(view.explanation.iter().map(|viewer| (Pane::Lint, viewer))) {
        viewer::draw(viewer, view.focus == pane, search, buffer);
    }
    match (&view.explanation, &view.hypothesis) {
        (Some(_), _) => {}
        (None, Some(what_if)) => lists::flips(view, what_if, buffer),
        (None, None) => lists::lint(view, buffer),
    }
    issues::draw(view, buffer);
    let areas = &view.areas;
    [areas.conditions, areas.card, areas.words, areas.passage]
        .into_iter()
        .for_each(|pane| paint::divider(buffer, pane));
}
