//! One finding, and its rule's explanation.

use crate::review::card::quote::closest;
use crate::review::card::trigger::TRIGGER_DRIFT;
use crate::round::Listed;
use crate::text::printable;
use crate::text::words::listed as in_words;
use crate::tui::content::{Composer, Content};
use crate::tui::theme::{self, BOLD, CODE, DIM, PLAIN};

pub fn explanation(listed: Listed<'_>) -> Content {
    let (finding, rule) = (listed.finding, listed.finding.rule);
    let mut page = Composer::default();
    page.line(theme::level(rule.level), &finding.message);
    let quoted = listed.attempt.and_then(|attempt| attempt.card()).into_iter().flat_map(|card| &card.scores);
    let quote =
        quoted.filter_map(|entry| entry.quote.as_ref()).find(|quote| quote.span.contains(finding.place.span.start));
    if let (true, Some(quote), Some((trigger, _))) = (rule == &TRIGGER_DRIFT, quote, &finding.related) {
        let planned = closest(trigger.source.line_span(trigger.line()).of(&trigger.source.text), &quote.value);
        page.put(BOLD, "Plan → card: ").diff(planned, &quote.value).line(PLAIN, "");
    }
    if listed.is_past() {
        page.line(DIM, "This attempt does not count towards the round as it stands.");
    }
    page.put(BOLD, "Why: ").line(PLAIN, rule.why).put(BOLD, "What to do: ").put(PLAIN, finding.advice());
    page.line(theme::KEY, if finding.edits.is_empty() { "" } else { " Press f to preview the fix." });
    for (title, example) in [("Wrong", rule.wrong), ("Right", rule.right)] {
        page.line(BOLD, title);
        example.lines().for_each(|line| _ = page.line(CODE, format!("    {line}")));
    }
    if !rule.ars_tags.is_empty() {
        page.line(DIM, format!("In ARS: {}", in_words(rule.ars_tags)));
    }
    page.finish(&format!("{} {} · {}:{}", rule.level, rule.name, printable(finding.place.file()), finding.place.line()))
}
