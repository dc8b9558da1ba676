//! What models, terminals and chat windows add to an answer, and what hides part of it.

use super::lint::Lint;
use super::page::is_key_line;
use crate::text::words::counted;
use crate::text::{Level, Line, Mask, Rule, Span, is_reasoning_closed};

pub static RULES: &[&Rule] = &[
    &NO_ANSWER,
    &WRAPPED_IN_FENCE,
    &WRAPPED_ANSWER,
    &TERMINAL_CODES,
    &CITATION_MARKERS,
    &DRAFT_IN_REASONING,
    &MISPLACED_LINE,
    &HIDDEN_TEXT,
];

pub static NO_ANSWER: Rule = Rule {
    name: "no-answer",
    level: Level::Violation,
    why: "The file is nothing but a model's reasoning. Reasoning is never read, since a draft in it is not what the \
          model would have answered.",
    wrong: "<think>\n## Dimension Scores\n…",
    right: "<think>\n…\n</think>\n\n## Dimension Scores",
    advice: "If the reasoning never closes, the model ran out of tokens: raise its output limit.",
    ars_tags: &["phase1_lint_failed", "phase2_lint_failed"],
};

static WRAPPED_IN_FENCE: Rule = Rule {
    name: "wrapped-in-fence",
    level: Level::Format,
    why: "The whole answer is inside a code fence. Chat windows add one, and a strict reader then takes everything \
          for a quotation.",
    wrong: "```markdown\n## Dimension Scores\n…\n```",
    right: "## Dimension Scores\n…",
    advice: "Remove the two fence lines.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE"],
};

static WRAPPED_ANSWER: Rule = Rule {
    name: "wrapped-answer",
    level: Level::Format,
    why: "The whole answer is inside a block quote, or inside a command line's JSON. It is read without the wrapper, \
          and the lines of an answer in JSON are counted within the answer.",
    wrong: "{\"result\": \"## Dimension Scores\\n…\"}",
    right: "## Dimension Scores\n…",
    advice: "Remove the wrapper, and have the command print plain text.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE"],
};

static TERMINAL_CODES: Rule = Rule {
    name: "terminal-codes",
    level: Level::Format,
    why: "The text has a terminal's control codes, such as those for colour. They come with output that was captured \
          from a screen, and they hide the lines that they stand in from ARS.",
    wrong: "ESC[32mscore: warnESC[0m",
    right: "score: warn",
    advice: "Remove them, and run the agent with its colours off.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE"],
};

static CITATION_MARKERS: Rule = Rule {
    name: "citation-markers",
    level: Level::Format,
    why: "The text has a chat window's citation markers. They are read past, but hide the lines that they stand in \
          from ARS.",
    wrong: "[cite_start]score: warn [cite: 4]",
    right: "score: warn",
    advice: "Remove them.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE"],
};

static DRAFT_IN_REASONING: Rule = Rule {
    name: "draft-in-reasoning",
    level: Level::Format,
    why: "The model's reasoning holds a draft of its answer. It is never read here, but ARS would read its headings.",
    wrong: "<think>\n## Dimension Scores\n…\n</think>\n## Dimension Scores",
    right: "## Dimension Scores",
    advice: "Delete the reasoning, or have the model's server leave it out.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE"],
};

static MISPLACED_LINE: Rule = Rule {
    name: "misplaced-line",
    level: Level::Format,
    why: "A field or heading does not start its own line. A copy of rendered Markdown joins an entry's fields, and \
          ARS reads neither those nor a generation 2 line that is indented.",
    wrong: "score: warn trigger: \"no interval\"",
    right: "score: warn\ntrigger: \"no interval\"",
    advice: "Start each on a line of its own. In a chat window, use the copy button and not a selection.",
    ars_tags: &["PHASE1-GRAMMAR", "REPORT-PARSE", "RECEIPT-GRAMMAR"],
};

static HIDDEN_TEXT: Rule = Rule {
    name: "hidden-text",
    level: Level::Note,
    why: "A comment, a code fence or a model's reasoning is never closed. Nothing after it is read, which often \
          explains the other findings in the file.",
    wrong: "<!-- draft\n## Dimension Scores",
    right: "<!-- draft -->\n## Dimension Scores",
    advice: "Close it, if what follows is meant to be read.",
    ars_tags: &[],
};

/// Reports a file whose reasoning leaves no more than a line of chat, and returns whether it is one.
pub fn has_no_answer(lint: &mut Lint<'_>) -> bool {
    let page = lint.page;
    let is_chat =
        page.lines.len() < 3 && page.lines.iter().all(|line| line.level().is_none() && !line.raw.starts_with('['));
    let Some(reasoning) = page.hidden(Mask::Reasoning).last().filter(|_| is_chat) else { return false };
    let how = if is_reasoning_closed(&page.document.source.text, reasoning) { "" } else { " that never closes" };
    lint.flag_span(&NO_ANSWER, Span::at(reasoning.start), format!("there is no answer here, only reasoning{how}"));
    true
}

pub fn check(lint: &mut Lint<'_>) {
    wrappers(lint);
    marks(lint, Mask::Code, &TERMINAL_CODES, "terminal code");
    marks(lint, Mask::Citation, &CITATION_MARKERS, "citation marker");
    misplaced_lines(lint);
    unclosed(lint);
    let text = &lint.page.document.source.text;
    if let Some(draft) = lint.page.hidden(Mask::Reasoning).find(|span| span.of(text).contains("\n## ")) {
        lint.flag_span(&DRAFT_IN_REASONING, Span::at(draft.start), "this reasoning holds a draft, which is not read");
    }
}

fn wrappers(lint: &mut Lint<'_>) {
    let page = lint.page;
    if let Some([open, close]) = page.wrapper {
        lint.flag(&WRAPPED_IN_FENCE, open, "the whole answer is inside a code fence")
            .fix(page.with_line_end(open), "")
            .fix(page.with_line_end(close), "");
    }
    if let Some(first) = page.hidden(Mask::QuotePrefix).next() {
        let finding = lint.flag_span(&WRAPPED_ANSWER, first, "the whole answer is inside a block quote");
        page.hidden(Mask::QuotePrefix).for_each(|prefix| _ = finding.fix(prefix, ""));
    }
    if page.document.source.envelope.is_some() {
        // Any rewrite stores the answer by itself, so the fix changes nothing in it.
        lint.flag_span(&WRAPPED_ANSWER, Span::at(0), "the answer is inside a command line's JSON").fix(Span::at(0), "");
    }
}

fn marks(lint: &mut Lint<'_>, mask: Mask, rule: &'static Rule, noun: &str) {
    let page = lint.page;
    if let Some(first) = page.hidden(mask).next() {
        let finding = lint.flag_span(rule, first, format!("the text has {}", counted(page.hidden(mask).count(), noun)));
        page.hidden(mask).for_each(|span| _ = finding.fix(span, ""));
    }
}

fn misplaced_lines(lint: &mut Lint<'_>) {
    let page = lint.page;
    for joint in &page.joints {
        lint.respell(&MISPLACED_LINE, joint, "\n", "the next field should start a line of its own");
    }
    if !lint.context.contract.protocol().has_gate {
        return;
    }
    let is_machine_line = |line: &&Line<'_>| match line.level() {
        Some(_) => true,
        None => line.is_text() && (is_key_line(line.raw) || line.raw == super::plan::TAG),
    };
    // Four columns make a code block of a labelled field, unless it is an item of a list.
    let is_code = |line: &&Line<'_>| {
        let indent = page.indent(line).of(&page.document.source.text);
        line.is_text() && line.raw.starts_with("**Arithmetic Receipt") && (indent.len() > 3 || indent.contains('\t'))
    };
    for line in page.lines.iter().filter(|line| is_machine_line(line) || is_code(line)) {
        let indent = page.indent(line);
        if indent.start < indent.end {
            lint.flag(&MISPLACED_LINE, line.raw, "this line should not be indented").fix(indent, "");
        }
    }
}

fn unclosed(lint: &mut Lint<'_>) {
    let (page, text) = (lint.page, &lint.page.document.source.text);
    if let Some(open) = page.open_fence {
        lint.flag(&HIDDEN_TEXT, open, "this code fence is never closed, so the rest of the file is a quotation");
    }
    let comment = page.hidden(Mask::Comment).last().filter(|span| !span.of(text).ends_with("-->"));
    let reasoning = page.hidden(Mask::Reasoning).last().filter(|span| !is_reasoning_closed(text, *span));
    for (span, noun) in [(comment, "comment"), (reasoning, "reasoning")] {
        if let Some(span) = span {
            let message = format!("this {noun} is never closed, so the rest of the file is not read");
            lint.flag_span(&HIDDEN_TEXT, Span::at(span.start), message);
        }
    }
}
