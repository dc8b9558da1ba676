//! `validate` and `analyze`.

use std::path::Path;

use anyhow::{Result, anyhow};

use super::args::Validate;
use super::output::{BOLD, paint, print, style_of, warn};
use crate::contract;
use crate::read::{self, Limit};
use crate::round::analysis::Analysis;
use crate::session::{Options, Session, Template};
use crate::summary::{Verdict, analysis};
use crate::text::printable;
use crate::text::words::counted;

pub fn validate(args: &Validate) -> Result<u8> {
    let mut all_valid = true;
    for path in &args.files {
        let name = path.to_string_lossy();
        let validation = match read::source(path, &name, Limit::DOCUMENT) {
            Ok(source) => contract::validate(&source, args.ars_version),
            Err(cause) => {
                warn(&format!("{name}: error: cannot read the contract: {cause}"));
                all_valid = false;
                continue;
            }
        };
        let source = &validation.source;
        let say = |level, problem: &contract::Problem, more| {
            warn(&format!("{name}:{}: {level}: {problem}{more}", source.line_of(problem.span(source).start)));
        };
        validation.errors.iter().for_each(|problem| say("error", problem, ""));
        if validation.errors.is_empty() {
            validation.warnings.iter().for_each(|problem| say("warning", problem, ""));
            for (problem, _) in &validation.unrecognised {
                say(
                    "warning",
                    problem,
                    "; a round under this contract is invalid: see `paneldesk explain unrecognised-expression`",
                );
            }
            print(&format!("{}: valid\n", printable(&name)))?;
        }
        all_valid &= validation.errors.is_empty();
    }
    Ok(u8::from(!all_valid))
}

pub fn analyze(path: &Path) -> Result<u8> {
    let contract = match Template::named(path) {
        Template::File(folder) if folder.is_dir() => {
            let round = Session::new(folder, Options::default()).load().round;
            round
                .contract()
                .filter(|contract| contract.can_decide())
                .cloned()
                .ok_or_else(|| anyhow!("{}: {}", path.display(), Verdict::of(&round).reason))?
        }
        template => template.contract()?,
    };
    let sizes = [
        (contract.seats.len(), "seat"),
        (contract.dimensions.len(), "dimension"),
        (contract.conditions.len(), "condition"),
    ];
    let mut text =
        format!("{}: {}\n", paint(BOLD, &contract.id), sizes.map(|(count, noun)| counted(count, noun)).join(", "));
    for (tone, sentence) in analysis::sentences(&contract, &Analysis::of(&contract)) {
        text += &format!("{}\n", paint(style_of(tone), sentence));
    }
    print(&text)?;
    Ok(0)
}
