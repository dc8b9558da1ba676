use std::fs;

use proptest::prelude::*;

use crate::convert::{Converted, Error};

fn convert(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Converted, Error> {
    let scratch = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = scratch.path().join("paper").join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.as_ref()).unwrap();
    }
    Converted::read(&scratch.path().join("paper/main.tex"), "main.tex", None)
}

fn words(converted: &Converted) -> String {
    crate::text::fold::one_line(crate::paper::latex::body(&converted.source.text))
}

#[test]
fn every_way_of_asking_for_a_file_is_followed() {
    let main = "\\documentclass{a}\\input{glyphs}\\def\\parts{in}\\newcommand{\\take}[1]{\\input{in/#1}}\n\
                \\begin{document}\n\\input{a} \\input b.tex \\include{\\parts/c} \\subfile{in/d} \\import{in/}{e} \\take{g}\n\
                % \\input{draft}\n\\verb|\\input{x}| \\InputIfFileExists{none}{}{}\n\\end{document}";
    let subfile = "\\documentclass{subfiles}\\input{gone}\\begin{document}D\\end{document}";
    let files = [("main.tex", main), ("a.tex", "A % secret"), ("b.tex", "B"), ("in/c.tex", "C"), ("in/d.tex", subfile)];
    let more = [("in/e.tex", "E \\subimport{deep/}{f}"), ("in/deep/f.tex", "F"), ("in/g.tex", "G")];
    let converted = convert(&[&files[..], &more].concat()).unwrap();
    assert_eq!(words(&converted), "A B C D E F G \\verb|\\input{x}| \\InputIfFileExists{none}{}{}");
    assert_eq!(converted.left_out, ["the preamble's input glyphs", "the authors' comments"]);
    assert_eq!((converted.files.len(), converted.gaps.len()), (8, 0));
}

#[test]
fn references_come_from_the_bbl_or_else_the_cited_entries() {
    let main = ("main.tex", "\\begin{document}\\citep[p.~2]{b, a}\\cite{lost}\\bibliography{refs}\\end{document}");
    let bib = "@string{jn = \"Journal\"}\n@broken{x, title = {Open\n@Article{a,\n author = \"M\\\"{u}ller, A.\", \
               title = {The {T}itle}, journal = jn # \" of X\", year = 2001, annote = {dull}, url={a%20b}}\n@book{c, title={Uncited}}";
    let converted = convert(&[main, ("refs.bib", bib)]).unwrap();
    assert!(
        words(&converted).contains("{} \\bibitem{a} M\\\"{u}ller, A.. 2001. The {T}itle. Journal of X. a\\%20b. \\end")
    );
    assert_eq!(converted.left_out, ["2 cited references that the .bib lacks"]);
    let with_bbl = |bbl| words(&convert(&[main, ("main.bbl", bbl)]).unwrap());
    assert!(with_bbl("\\bibitem{a} As printed.").ends_with("As printed."));
    assert!(with_bbl("\\entry{a}{article}{} family={Ito} \\field{title}{Soil}").contains("\\bibitem{a} Ito. Soil."));
}

#[test]
fn inputs_that_multiply_are_refused() {
    for leaf in [String::new(), "word ".repeat(2000)] {
        let level = |n: usize| (format!("{n}.tex"), format!("\\input{{{}}}", n + 1).repeat(10));
        let files: Vec<_> =
            (0..12).map(level).chain([("main.tex".into(), "\\input{0}".into()), ("12.tex".into(), leaf)]).collect();
        assert!(matches!(convert(&files), Err(Error::TooLarge)));
    }
}

const REMARKS: [&str; 4] = [
    "% SECRET\n",
    "\\iffalse SECRET \\ifx a \\fi SECRET \\fi ",
    "\\begin{comment}\nSECRET\n\\end{comment}\n",
    "\\\\% SECRET\n",
];
const SCRAPS: &[&str] = &[
    "\\input",
    "\\import",
    "\\subfile",
    "{",
    "}",
    "[",
    "]",
    "a",
    "main",
    "#1",
    "%",
    "\n",
    "\\",
    "é",
    " ",
    "\\def",
    "\\x",
    "\\verb",
    "\\iffalse",
    "\\else",
    "\\fi",
    "\\begin{document}",
    "\\end{document}",
    "\\documentclass",
    "\\bibliography{a}",
    "\\cite{k}",
    "@a{k,",
    "title=",
    "\"",
    "@string{",
    "\\entry",
    "\\field",
    "\\color{white}",
    "\\title",
    "\\'",
    "\\printbibliography",
    "$",
];

proptest! {
    #![proptest_config(crate::seeded(100))]

    /// Each word is in the main file or in one that the file before it inputs.
    #[test]
    fn every_word_is_kept_in_order_and_no_remark_is(steps in prop::collection::vec((0..4_usize, 0..6_usize), 0..30)) {
        let mut files = vec![("main.tex".to_owned(), String::new())];
        for (nth, (remark, way)) in steps.iter().enumerate() {
            let text = &mut files.last_mut().unwrap().1;
            *text += &format!("w{nth}w 5\\% {}", REMARKS[*remark]);
            if let Some(command) = ["input", "include", "subfile"].get(*way) {
                *text += &format!("\\{command}{{part/{nth}}}");
                files.push((format!("part/{nth}.tex"), String::new()));
            }
        }
        let text = convert(&files).unwrap().source.text.replace("\\\\", "");
        let wanted: Vec<String> = (0..steps.len()).flat_map(|nth| [format!("w{nth}w"), "5\\%".to_owned()]).collect();
        prop_assert_eq!(text.split_whitespace().collect::<Vec<_>>(), wanted);
    }

    #[test]
    fn no_project_makes_the_reader_panic(texts in prop::collection::vec(prop::collection::vec(prop::sample::select(SCRAPS), 0..40), 4)) {
        let files: Vec<_> = ["main.tex", "a.tex", "a.bib", "main.bbl"].into_iter().zip(texts.iter().map(|text| text.concat())).collect();
        let converted = convert(&files).unwrap();
        crate::review::Metadata::of_paper(&converted.source);
        for place in crate::paper::hidden::orders(&converted.source).iter().map(|order| &order.place).chain(converted.gaps.iter().map(|gap| &gap.place)) {
            prop_assert!(place.source.text.get(place.span.range()).is_some());
        }
    }
}
