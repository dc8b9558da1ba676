//! What is on every screen: the verdict, the tabs, the footer and any question.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Clear, Widget};

use super::paint::{self, Row};
use crate::summary::{Tone, Verdict};
use crate::text::printable;
use crate::text::words::counted;
use crate::tui::app::{App, Dialog};
use crate::tui::content::wrap;
use crate::tui::keys::{self, Scope};
use crate::tui::layout::size;
use crate::tui::round_view::{Banner, RoundView, Tab};
use crate::tui::theme;

pub fn header(app: &App, buffer: &mut Buffer) {
    let chrome = app.chrome;
    let status = Row::of(
        theme::tone(Tone::Caution).patch(theme::BOLD),
        if app.settings.options.strict { "strict " } else { "" },
    )
    .and(theme::tone(Tone::Good), if app.running.is_some() { "calling " } else { "" })
    .and(theme::DIM, if app.polling { "○ polling " } else { "● live " });
    let Some(view) = &app.view else {
        let read = |list: &crate::tui::list::RoundList| {
            let unread = list.rows.values().filter(|row| row.summary.is_none()).count();
            format!(
                "  {}{}",
                counted(list.rows.len(), "round"),
                if unread > 0 { format!(", reading {unread}") } else { String::new() }
            )
        };
        let area = chrome.header;
        let row = Row::of(
            theme::BOLD,
            format!(" {}", paint::tail(&app.settings.path.to_string_lossy(), usize::from(area.width) / 2)),
        );
        return row
            .and(theme::PLAIN, app.list.as_ref().map_or("  opening…".to_owned(), read))
            .draw_beside(&status, buffer, area);
    };
    verdicts(view, chrome.header, chrome.caveats, buffer);
    let tabs = Tab::ALL.into_iter().filter(|tab| view.offers(*tab)).fold(Row::default(), |row, tab| {
        let style = if tab == view.tab {
            theme::SELECTED.patch(theme::BOLD)
        } else if view.has(tab) {
            theme::PLAIN
        } else {
            theme::DIM
        };
        row.and(theme::PLAIN, " ").and(style, tab.label().trim_start())
    });
    tabs.draw_beside(&status, buffer, chrome.tabs);
}

/// The verdict has the first claim on the header. The round's name gets what is left.
fn verdicts(view: &RoundView, header: Rect, caveats: Rect, buffer: &mut Buffer) {
    let worded = |verdict: &Verdict| {
        let label = theme::tone(verdict.tone).patch(theme::BOLD).patch(theme::SELECTED);
        let signed = if verdict.signed.is_some() { " signed ·" } else { "" };
        Row::of(label, format!(" {} ", verdict.label.to_uppercase()))
            .and(theme::BOLD, signed)
            .and(theme::PLAIN, format!(" {}", verdict.reason))
    };
    let mut rows: Vec<[Row; 2]> = Vec::new();
    let main = match view.hypothesis.as_ref().zip(view.round().contract()) {
        Some((what_if, contract)) => {
            let result = &what_if.result;
            let assumed = if result.assumed.is_empty() {
                String::new()
            } else {
                format!("; {} assumed pass", counted(result.assumed.len(), "score"))
            };
            let real = &view.verdict;
            let text = format!("hypothetical, never written{assumed}. Really: {}", real.brief());
            rows.push([Row::of(theme::CODE, "▌").and(theme::PLAIN, text), Row::default()]);
            Row::of(theme::HYPOTHETICAL, " WHAT-IF ").then(worded(&Verdict::of_outcome(
                contract,
                &result.matrix,
                &result.outcome,
            )))
        }
        None => worded(&view.verdict),
    };
    let room = usize::from(header.width).saturating_sub(main.width() + 2).max(usize::from(header.width) / 8);
    let title = printable(&view.session.title());
    let id = view
        .round()
        .contract()
        .map(|contract| {
            view.round().tags.last().map_or_else(|| format!("  {} ", contract.id), |tag| format!("  {tag} "))
        })
        .filter(|id| title.len() + id.len() <= room);
    let name = Row::of(theme::BOLD, format!(" {} ", paint::tail(&title, room)));
    name.then(main).draw_beside(&Row::of(theme::DIM, id.unwrap_or_default()), buffer, header);
    rows.extend(view.banners().into_iter().map(|Banner { tone, text, keys }| {
        // A sentence in yellow cannot be read on a light background, so only its edge has the colour.
        [Row::of(theme::tone(tone), "▌").and(theme::PLAIN, text), Row::of(theme::KEY, keys)]
    }));
    for (index, [text, lead]) in rows.iter().enumerate() {
        text.draw_beside(lead, buffer, paint::row(caveats, index));
    }
}

pub fn footer(app: &App, buffer: &mut Buffer) {
    let area = app.chrome.footer;
    let remark = app.status.as_ref().map(|(tone, text)| (theme::tone(*tone), printable(text)));
    if app.query.is_typing {
        let row = Row::of(theme::KEY, " /").and(theme::PLAIN, &app.query.text).and(theme::SELECTED, " ");
        let right = remark.map_or_else(
            || hints(&app.scopes(), usize::from(area.width) / 2),
            |(style, text)| Row::of(style, text + " "),
        );
        return row.draw_beside(&right, buffer, area);
    }
    match remark {
        // A long remark grows upwards, because its end is often the part that says what to do.
        Some((style, text)) if text.chars().count() + 1 > usize::from(area.width) => {
            let rows = wrap::rows(&text, usize::from(area.width).saturating_sub(1).max(2));
            let height = size(rows.len()).min(4).min(area.bottom().saturating_sub(1)).max(area.height);
            let area = Rect { y: area.bottom() - height, height, ..area };
            Clear.render(area, buffer);
            rows.iter().enumerate().for_each(|(index, row)| {
                Row::of(style, format!(" {}", row.of(&text).trim_end())).draw(buffer, paint::row(area, index))
            });
        }
        Some((style, text)) => {
            let row = Row::of(style, format!(" {text} "));
            row.draw_beside(&hints(&app.scopes(), usize::from(area.width).saturating_sub(row.width())), buffer, area);
        }
        None => hints(&app.scopes(), usize::from(area.width)).draw(buffer, area),
    }
}

/// As many of the keys that apply as fit, always ending with help and quit where those apply.
fn hints(scopes: &[Scope], width: usize) -> Row {
    let pair = |key: &str, hint: &str| Row::of(theme::KEY, format!(" {key}")).and(theme::PLAIN, format!(" {hint} "));
    let is_free = scopes.contains(&Scope::Reading) && !scopes.contains(&Scope::Overlay);
    let last = if is_free && width >= 16 { pair("?", "help").then(pair("q", "quit")) } else { Row::default() };
    let (mut row, mut seen) = (Row::default(), Vec::new());
    for binding in keys::active(scopes).filter(|binding| !binding.hint.is_empty() && !binding.is_shadowed(scopes)) {
        let key = binding.key();
        let next = pair(key, binding.hint);
        if !seen.contains(&key) && row.width() + next.width() + last.width() <= width {
            row = row.then(next);
        }
        seen.push(key);
    }
    row.then(last)
}

pub fn dialog(dialog: &Dialog, body: Rect, buffer: &mut Buffer) {
    const WIDTH: u16 = 66;
    let mut rows =
        paint::wrapped(theme::BOLD, &dialog.question(), usize::from(body.width.min(WIDTH).saturating_sub(4)));
    rows.push(Row::default());
    rows.extend(
        dialog
            .choices()
            .iter()
            .map(|(key, words, _)| Row::of(theme::KEY, format!("{key:<5}")).and(theme::PLAIN, words)),
    );
    let area = paint::popup(buffer, body, WIDTH, rows.len(), "");
    rows.iter().enumerate().for_each(|(index, row)| row.draw(buffer, paint::row(area, index)));
}
