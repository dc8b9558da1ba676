//! `new` on a PDF against `pdftotext`, and on LaTeX projects of two sizes.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::commands::{Runs, against};
use crate::paneldesk;
use crate::pdf::{pdf as make_pdf, text};
use crate::rounds::{Prose, example};
use crate::table::Table;

const TURNS: usize = 9;

fn prose() -> Prose {
    Prose::new(2, &fs::read_to_string(example("1-decided").join("paper.md")).unwrap())
}

/// Each turn starts a round in a folder of its own.
fn start(runs: &mut Runs, paper: &Path, turn: usize) {
    runs.add(paneldesk(&["new"], &paper.with_extension(format!("round-{turn}"))).arg("--paper").arg(paper));
}

pub fn pdf(table: &mut Table, scratch: &Path) {
    if Command::new("pdftotext").arg("-v").output().is_err() {
        return println!("pdftotext is not installed, so a PDF is not measured");
    }
    let (mut prose, path) = (prose(), scratch.join("long.pdf"));
    let page = |_| {
        let paragraphs = prose.paragraphs(4500).replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', " ");
        let words: Vec<&str> = paragraphs.split_whitespace().collect();
        words.chunks(14).take(52).enumerate().map(|(line, words)| text(60, 750 - 13 * line, &words.join(" "))).collect()
    };
    fs::write(&path, make_pdf(&(0..100).map(page).collect::<Vec<String>>(), "")).unwrap();
    let (mut ours, mut theirs) = (Runs::default(), Runs::default());
    for turn in 0..TURNS {
        start(&mut ours, &path, turn);
        theirs.add(Command::new("pdftotext").arg(&path).arg(scratch.join("long.txt")));
    }
    let (ratio, detail) = against(&ours, &theirs);
    table.row("new on a 100-page PDF, against pdftotext", ratio, 5.0, "×", &detail);
}

/// The usual project has ten sections of 8 KB and 50 references.
pub fn latex(table: &mut Table, scratch: &Path) {
    let mut prose = prose();
    let [usual, large] = [10, 100].map(|sections| {
        let folder = scratch.join(format!("latex-{sections}"));
        fs::create_dir(&folder).unwrap();
        let (mut body, mut bib) = (String::new(), String::new());
        for section in 0..sections {
            let keys = (0..5).map(|nth| format!("k{section}-{nth}"));
            let text: String =
                keys.clone().map(|key| format!("{} \\cite{{{key}}} % why\n", prose.paragraphs(1600))).collect();
            fs::write(folder.join(format!("{section}.tex")), text).unwrap();
            bib.extend(keys.map(|key| format!("@article{{{key}, title = {{{}}}}}\n", prose.paragraphs(60).trim())));
            body += &format!("\\input{{{section}}}\n");
        }
        fs::write(folder.join("refs.bib"), bib).unwrap();
        fs::write(
            folder.join("main.tex"),
            format!("\\begin{{document}}\n{body}\\bibliography{{refs}}\n\\end{{document}}\n"),
        )
        .unwrap();
        let mut runs = Runs::default();
        (0..TURNS).for_each(|turn| start(&mut runs, &folder.join("main.tex"), turn));
        runs
    });
    let (ratio, detail) = against(&large, &usual);
    table.row("new on a LaTeX project ten times as large", ratio, 11.0, "×", &detail);
}
