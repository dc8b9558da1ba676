//! The text under a check's findings: matrix, conditions, seats and verdict.

use anstyle::Style;

use super::output::{BOLD, DIM, paint, style_of, word};
use crate::contract::Contract;
use crate::round::{Cell, Phase, Round, SeatState, State};
use crate::session::{Layout, Session, Snapshot};
use crate::summary::{CellView, Tone, Verdict, attempt_marks, next_step};
use crate::text::Level;

pub fn render(session: &Session, snapshot: &Snapshot) -> String {
    let round = &snapshot.round;
    let mut blocks = Vec::new();
    if snapshot.layout == Layout::Loose && !snapshot.files.is_empty() {
        let line = |taken: &crate::session::Taken| {
            format!("{:<20} {}", taken.purpose, paint(DIM, format!("{}:{}", taken.place.file(), taken.place.line())))
        };
        blocks.push(snapshot.files.iter().map(line).collect());
    }
    if let Some(contract) = round.contract() {
        blocks.extend([matrix(contract, round), conditions(contract, round), seats(round)]);
    }
    blocks.push(verdict(session, round));
    blocks
        .iter()
        .map(|lines: &Vec<String>| lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect::<String>())
        .collect::<Vec<_>>()
        .join("\n")
}

fn matrix(contract: &Contract, round: &Round) -> Vec<String> {
    let width = contract.dimensions.iter().map(|dimension| dimension.name.len()).max().unwrap_or(0).min(40);
    let heads: String = contract.seats.iter().map(|role| format!("{:<7}", role.short())).collect();
    let mut lines = vec![paint(BOLD, format!("{:<1$} {heads}", contract.id, width + 15).trim_end())];
    for (dimension, terms) in contract.dimensions.iter().enumerate() {
        let cell = |seat| {
            let view = CellView::of(round, Cell { seat, dimension });
            paint(view.tone().map_or(DIM, style_of), format!("{:<7}", view.label()))
        };
        let cells: String = (0..round.seats.len()).map(cell).collect();
        let pad = contract.id.len().saturating_sub(width + 15);
        lines.push(format!("{:<3} {:<width$.width$} {:<10} {:pad$}{cells}", terms.id, terms.name, terms.priority, ""));
    }
    lines
}

fn conditions(contract: &Contract, round: &Round) -> Vec<String> {
    let lines = contract.conditions.iter().zip(&round.tallies).enumerate().map(|(at, (condition, tally))| {
        let (mark, style) = match round.outcome() {
            Some(outcome) if outcome.deciding == Some(at) => {
                ("DECIDES", style_of(Tone::of_decision(condition.action)).bold())
            }
            Some(outcome) if outcome.fired[at] => ("fired", BOLD),
            Some(_) => ("", Style::new()),
            None => ("so far", DIM),
        };
        let terms = format!("{:<3} {:>3} {:<8} {tally:<27}", condition.id, condition.severity, condition.quantifier);
        paint(style, format!("{terms} {mark:<7} {} → {}", condition.expression, condition.action))
    });
    lines.collect()
}

fn seats(round: &Round) -> Vec<String> {
    let lines = round.seats.iter().map(|seat| {
        let marks = |phase| {
            let marks = attempt_marks(seat, phase, round.strict);
            let padding = " ".repeat(4_usize.saturating_sub(marks.len()));
            marks.into_iter().map(|(mark, tone)| paint(style_of(tone), mark)).collect::<String>() + &padding
        };
        let step = paint(style_of(Tone::of_seat(seat.state)), next_step(seat));
        format!("{:<12} plan {} card {} {step}", seat.role, marks(Phase::Plan), marks(Phase::Card))
    });
    lines.collect()
}

fn verdict(session: &Session, round: &Round) -> Vec<String> {
    let verdict = Verdict::of(round);
    let mut lines: Vec<String> = round.tags.iter().map(|tag| paint(Style::new(), tag)).collect();
    let (lead, joint) = if round.state == State::Decided { ("decided: ", " ") } else { ("", ": ") };
    lines.push(format!("{lead}{}{joint}{}", paint(style_of(verdict.tone).bold(), verdict.label), verdict.reason));
    lines.extend(verdict.caveats.iter().map(|caveat| paint(style_of(caveat.tone), &caveat.full)));

    let path = word(&session.path);
    let current = || round.findings().filter(|listed| !listed.is_past()).map(|listed| listed.finding);
    let due = round.seats.iter().find(|seat| seat.next.is_some()).filter(|_| round.state == State::InProgress);
    let fault = round.seats.iter().filter(|seat| seat.state == SeatState::Unusable).find_map(|seat| seat.cause());
    let hints = [
        due.map(|seat| {
            format!("next: paneldesk prompt {path} {0}, then paneldesk submit {path} {0} ANSWER", seat.role)
        }),
        fault.map(|fault| format!("why: paneldesk explain {}", fault.rule.name)),
        current()
            .any(|finding| finding.level() == Level::Format && !finding.edits.is_empty())
            .then(|| format!("mend the form: paneldesk fix {path}")),
    ];
    lines.extend(hints.into_iter().flatten().map(|hint| paint(DIM, hint)));
    lines
}
