//! The text under a check's findings: matrix, conditions, seats and verdict.

use anstyle::Style;

use super::output::{BOLD, DIM, paint, style_of, word};
use crate::contract::Contract;
use crate::round::{Cell, Phase, Round, SeatState, State};
use crate::session::{Layout, Purpose, Session, Snapshot, UsedFile};
use crate::summary::{CellView, Tone, Verdict, WaysOut, attempt_marks, next_step};
use crate::text::words::listed;
use crate::text::{Finding, Level};

/// Which file was taken for what, one a line.
pub fn files(snapshot: &Snapshot) -> String {
    let line = |taken: &UsedFile| {
        format!("{:<20} {}\n", taken.purpose, paint(DIM, format!("{}:{}", taken.place.file(), taken.place.line())))
    };
    snapshot.files.iter().map(line).chain((!snapshot.files.is_empty()).then(|| "\n".to_owned())).collect()
}

pub fn render(session: &Session, snapshot: &Snapshot) -> String {
    let round = &snapshot.round;
    let mut blocks = Vec::new();
    if let Some(contract) = round.contract() {
        blocks.extend([matrix(contract, round), conditions(contract, round), seats(snapshot)]);
    }
    blocks.push(verdict(session, round));
    blocks.retain(|lines| !lines.is_empty());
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
        let (mark, style) = match round.fired() {
            Some(outcome) if outcome.deciding == Some(at) && round.state == State::Decided => {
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

/// Files that were known by their content are named beside their seats.
fn seats(snapshot: &Snapshot) -> Vec<String> {
    let round = &snapshot.round;
    let lines = round.seats.iter().map(|seat| {
        let marks = |phase| {
            let marks = attempt_marks(seat, phase, round.strict);
            let padding = " ".repeat(4_usize.saturating_sub(marks.len()));
            marks.into_iter().map(|(mark, tone)| paint(style_of(tone), mark)).collect::<String>() + &padding
        };
        let step = paint(style_of(Tone::of_seat(seat.state)), next_step(seat));
        let mut files: Vec<&str> = seat.attempts.iter().map(|attempt| attempt.document().name()).collect();
        files.dedup();
        let files = if snapshot.layout == Layout::Loose { paint(DIM, listed(files)) } else { String::new() };
        format!("{:<12} plan {} card {} {step}  {files}", seat.role, marks(Phase::Plan), marks(Phase::Card))
    });
    let is_guess = |taken: &&UsedFile| !matches!(taken.purpose, Purpose::Attempt(_)) && !taken.has_canonical_name();
    let others = snapshot.files.iter().filter(is_guess);
    lines.chain(others.map(|taken| format!("{:<12} {}", taken.purpose, paint(DIM, taken.place.file())))).collect()
}

fn verdict(session: &Session, round: &Round) -> Vec<String> {
    let verdict = Verdict::of(round);
    let mut lines: Vec<String> = round.tags.iter().map(|tag| paint(Style::new(), tag)).collect();
    let path = word(&session.path);

    let due = round.seats.iter().find(|seat| seat.next.is_some()).filter(|_| round.state == State::InProgress);
    let fault = round.seats.iter().filter(|seat| seat.state == SeatState::Unusable).find_map(|seat| seat.cause());
    // `fix` is offered only where it could change the result, now or under --strict.
    let is_fixable = |finding: &Finding| finding.level() == Level::Format && !finding.edits.is_empty();
    let can_fix = fault.is_some_and(is_fixable) || round.gate_findings().iter().any(|at| is_fixable(at.finding));
    let ways_out = WaysOut::of(round);
    let lost = ways_out.lost.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
    let hints = [
        due.map(|seat| {
            format!("next: paneldesk prompt {path} {0}, then paneldesk submit {path} {0} ANSWER", seat.role)
        }),
        fault.map(|fault| format!("why: paneldesk explain {}", fault.rule.name)),
        can_fix.then(|| format!("fix the format: paneldesk fix {path}")),
        ways_out
            .waivable
            .then(|| format!("count the scores as they are, in no calls: paneldesk waive {path} {lost} --reason TEXT")),
        fault.map(|_| format!("call {lost} again, in {} calls: paneldesk new DIR --from {path}", ways_out.calls)),
        (verdict.signed.is_none() && round.acts().signature.is_some())
            .then(|| "the signature has lapsed: the round has changed since".to_owned()),
    ];
    lines.extend(hints.into_iter().flatten().map(|hint| paint(DIM, hint)));
    lines.extend(verdict.caveats.iter().map(|caveat| paint(style_of(caveat.tone), &caveat.full)));
    let label = paint(style_of(verdict.tone).bold(), verdict.label);
    lines.push(match (round.state, &verdict.possible) {
        (State::Decided, _) => {
            let signed = verdict.signed.map(|signed| format!("; signed as {signed}")).unwrap_or_default();
            format!("decided: {label} {}{signed}", verdict.cited_reason())
        }
        (_, Some(possible)) => format!("{label}: {}.  {}", verdict.reason, paint(BOLD, &possible.sentence)),
        (_, None) => format!("{label}: {}", verdict.reason),
    });
    lines
}
