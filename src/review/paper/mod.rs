//! The manuscript, with the indexes that the checks search. Each is built when first needed.

mod excerpt;
mod meaning;
mod numbering;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

pub use excerpt::Whereabouts;

use self::excerpt::Index;
use super::plan::leak::Passages;
use crate::paper::{is_latex, latex};
use crate::text::{Source, Span};

#[derive(Debug)]
pub struct Paper {
    pub source: Arc<Source>,
    is_latex: bool,
    passages: OnceLock<Passages>,
    index: OnceLock<Index>,
    /// The same without line and page numbers, if the paper has any.
    unnumbered: OnceLock<Option<Index>>,
}

impl Paper {
    pub fn new(source: Arc<Source>) -> Self {
        Self {
            is_latex: is_latex(&source),
            source,
            passages: OnceLock::new(),
            index: OnceLock::new(),
            unnumbered: OnceLock::new(),
        }
    }

    /// A plan may have copied the text with or without its markup and its line numbers.
    pub(super) fn passages(&self) -> &Passages {
        self.passages.get_or_init(|| {
            let mut passages = Passages::of(&self.source.text);
            let plain = self.without_markup(&self.source.text);
            if let Some(unnumbered) = numbering::blanked(&plain) {
                passages.add(&unnumbered);
            }
            if let Cow::Owned(plain) = plain {
                passages.add(&plain);
            }
            passages
        })
    }

    /// Whether the paper has each of these quotations.
    pub fn look_up(&self, quotations: &[&str]) -> Vec<Whereabouts> {
        let quotations: Vec<Cow<'_, str>> = quotations.iter().map(|text| self.without_markup(text)).collect();
        let mut found = self.index().look_up(&quotations, false);
        if found.contains(&Whereabouts::Missing)
            && let Some(unnumbered) = self.unnumbered()
        {
            let second_tries = found.iter_mut().zip(unnumbered.look_up(&quotations, true));
            second_tries.filter(|(first, _)| **first == Whereabouts::Missing).for_each(|(first, then)| *first = then);
        }
        found
    }

    /// Where a quotation is in the paper's text. Of one with ellipses, it is the longest piece.
    pub fn find(&self, quotation: &str) -> Option<Span> {
        self.span_of(*self.look_up(&[quotation]).first()?)
    }

    pub fn span_of(&self, whereabouts: Whereabouts) -> Option<Span> {
        let location = whereabouts.location()?;
        let index = if location.is_unnumbered { self.unnumbered()? } else { self.index() };
        let span = index.origin(location.span, || {
            let plain = self.without_markup(&self.source.text);
            location.is_unnumbered.then(|| numbering::blanked(&plain)).flatten().unwrap_or_else(|| plain.into_owned())
        })?;
        let text = &self.source.text;
        Some(Span::new(text.floor_char_boundary(span.start), text.ceil_char_boundary(span.end)))
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::of(&self.without_markup(&self.source.text)))
    }

    fn unnumbered(&self) -> Option<&Index> {
        let build = || numbering::blanked(&self.without_markup(&self.source.text)).map(|text| Index::of(&text));
        self.unnumbered.get_or_init(build).as_ref()
    }

    /// Offsets in the result hold in `text`.
    fn without_markup<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.is_latex { Cow::Owned(latex::plain(text)) } else { Cow::Borrowed(text) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_numbering_are_set_aside_and_meaning_is_not() {
        let markdown =
            "The *mean* was 41.5 g (p < .05, r = −.42, n = 1,200) in 3–5 plots.\n> They were not <i>ﬁxed</i>.";
        let latex = r"A gain of $-0.5$ \emph{per plot}~\cite{ab} at $p \leq 0.05$ in 40\% of caf\'es.";
        let numbered = "11 Morning plants gave a\n12 mean of 41.5 g and\n\n- 7 -\n\n13 evening plants less.";
        let cases = [
            ("a.md", markdown, "the mean was 41.5 g", Some("The *mean* was 41.5 g")),
            ("a.md", markdown, "r = -.42, n = 1200) in 3-5 plots", Some("r = −.42, n = 1,200) in 3–5 plots")),
            ("a.md", markdown, "The mean ... plots. They were not fixed", Some("plots.\n> They were not <i>ﬁxed")),
            ("a.md", markdown, "was 4.15 g", None),
            ("a.md", markdown, "mean was 41", None),
            ("a.md", markdown, "1.5 g", None),
            ("a.md", markdown, "p > .05", None),
            ("a.md", markdown, "r = .42", None),
            ("a.md", markdown, "in 35 plots", None),
            ("a.md", markdown, "plots … the mean", None),
            ("a.tex", latex, "gain of -0.5 per plot at p ≤ 0.05", Some(&latex[2..latex.find("$ in").unwrap()])),
            ("a.tex", latex, r"in 40\% of caf\'e", Some(r"in 40\% of caf\")),
            ("a.tex", latex, "gain of 0.5", None),
            ("a.txt", numbered, "41.5 g and evening", Some("41.5 g and\n\n- 7 -\n\n13 evening")),
        ];
        for (name, text, quotation, wanted) in cases {
            let found = Paper::new(Source::new(name, text)).find(quotation);
            assert_eq!(found.map(|span| span.of(text)), wanted, "{quotation}");
        }
    }

    #[test]
    fn an_ellipsis_over_a_bare_negation_is_noticed() {
        let paper = Paper::new(Source::new("a.md", "Pots were moved. Pots were never weighed dry at noon."));
        let found = paper.look_up(&["Pots were … weighed", "Pots were never … at noon"]);
        assert!(matches!(found[..], [Whereabouts::Negated(_), Whereabouts::Found(_)]), "{found:?}");
    }
}
