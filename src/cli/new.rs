//! `new`.

use std::sync::Arc;

use anyhow::{Context, Result};

use super::args::New;
use super::output::{print, word};
use crate::contract::Amendments;
use crate::session::{Manuscript, NewRound, NextRound, Template};
use crate::summary::start;
use crate::text::printable;

pub fn new(args: New) -> Result<u8> {
    let paper =
        args.paper.as_deref().map(|path| Manuscript::read(path, args.paper_root.as_deref())).transpose()?.map(Arc::new);
    let mut lines = paper.as_deref().map(start::conversion).unwrap_or_default();
    let (title, field, dir) = (args.title, args.field, word(&args.dir));
    let mut first_seat = "eic".to_owned();
    match &args.from {
        Some(old) => {
            let next = NextRound { old: args.strictness.session(old)?, revision: paper, title, field };
            let round = next.create(&args.dir)?.round;
            lines.insert(0, format!("Started {dir}. {}", start::blind_view(&round.inputs.metadata)));
            lines.extend(start::carried(&round));
            first_seat =
                round.seats.iter().find(|seat| seat.next.is_some()).map_or(first_seat, |seat| seat.role.to_string());
        }
        None => {
            let paper = paper.context("name the manuscript with --paper")?;
            let amendments = Amendments::new(args.notes, args.hint, args.venue.as_deref());
            let round = NewRound { paper, template: Template::named(&args.contract), title, field, amendments };
            lines.insert(0, format!("Started {dir}. {}", start::blind_view(&round.create(&args.dir)?)));
        }
    }
    let lines: Vec<String> = lines.iter().map(|line| printable(line)).collect();
    print(&format!(
        "{}\n\n  in the workbench:  paneldesk {dir}\n  \
         with a model:      paneldesk run {dir} --endpoint URL --model NAME\n  \
         by hand:           paneldesk prompt {dir} {first_seat}\n",
        lines.join("\n")
    ))?;
    Ok(0)
}
