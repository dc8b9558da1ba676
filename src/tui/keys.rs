//! Every key. This one table drives dispatch, the footer and the help page.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::round::Judgement;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Top,
    Bottom,
}

impl Motion {
    /// How many rows it moves, in a pane of `height` rows.
    pub fn rows(self, height: u16) -> isize {
        let page = height.saturating_sub(1).max(1) as isize;
        match self {
            Self::Up => -1,
            Self::Down => 1,
            Self::Left | Self::Right => 0,
            Self::PageUp => -page,
            Self::PageDown => page,
            Self::Top => isize::MIN,
            Self::Bottom => isize::MAX,
        }
    }

    /// The index that it leads to from `at`, in a list of `length` items.
    pub fn apply(self, at: usize, length: usize, height: u16) -> usize {
        at.saturating_add_signed(self.rows(height)).min(length.saturating_sub(1))
    }
}

/// Forwards or backwards.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Next,
    Previous,
}

impl Direction {
    /// The neighbour of `at` in a ring of `length` items.
    pub fn step(self, at: usize, length: usize) -> usize {
        let length = length.max(1);
        (at + if self == Self::Next { 1 } else { length - 1 }) % length
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Move(Motion),
    Pane(Direction),
    Tab,
    Seat(Direction),
    Enter,
    Back,
    Finding(Direction),
    Search,
    Match(Direction),
    Zoom,
    Attempt(Direction),
    Diff,
    Excerpt,
    Json,
    WhatIf,
    Cycle,
    Reset,
    Strict,
    Edit,
    EditOutside,
    Answer,
    AnswerOutside,
    Prompt,
    Copy,
    Paste,
    Save,
    Fix,
    Choose,
    /// `None` clears the mark.
    Mark(Option<Judgement>),
    Note,
    Merge,
    Split,
    HideMarked,
    Passage(Direction),
    IssuesHere,
    Waive,
    Sign,
    Undo,
    Letter,
    NewRound,
    NextRound,
    Call,
    CallAll,
    Cancel,
    Help,
    Suspend,
    Quit,
}

/// Where a key applies. The scopes of the moment are tried from the narrowest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Matrix,
    Due,
    Running,
    Conditions,
    Viewer,
    Page,
    Flips,
    Lint,
    Fixable,
    Explanation,
    /// Anywhere on the issues tab.
    Issues,
    IssueList,
    Merging,
    Paper,
    Decided,
    /// Every fault is marked, and the round is not signed.
    Signable,
    Signed,
    Letter,
    Help,
    Contract,
    WhatIf,
    Matches,
    Round,
    Prompt,
    Fix,
    Overlay,
    Editor,
    Form,
    Typing,
    List,
    Reading,
    Always,
}

impl Scope {
    fn title(self) -> &'static str {
        match self {
            Self::Reading | Self::Always | Self::Help => "Everywhere",
            Self::Round | Self::Overlay => "In a round",
            Self::Matrix | Self::Conditions => "Scores and conditions",
            Self::Viewer | Self::Page | Self::Matches | Self::Contract => "Reading",
            Self::Lint | Self::Fixable | Self::Explanation => "Findings",
            Self::Issues | Self::IssueList | Self::Merging | Self::Paper => "Issues",
            Self::Decided | Self::Signable | Self::Signed | Self::Letter => "Closing a round",
            Self::Due | Self::Running | Self::Prompt | Self::Fix => "Taking a step",
            Self::WhatIf | Self::Flips => "What-if",
            Self::Editor | Self::Form | Self::Typing => "Typing",
            Self::List => "The list of rounds",
        }
    }
}

#[derive(Debug)]
pub struct Binding {
    pub scope: Scope,
    /// Parted by spaces. The footer shows the first.
    pub keys: &'static str,
    pub action: Action,
    /// For the footer, if not empty.
    pub hint: &'static str,
    /// For the help page, if not empty.
    pub help: &'static str,
}

impl Binding {
    /// The key that the footer shows.
    pub fn key(&self) -> &'static str {
        self.keys.split(' ').next().unwrap_or_default()
    }

    /// Whether a narrower scope has given its key another meaning.
    pub fn is_shadowed(&self, scopes: &[Scope]) -> bool {
        action(scopes, self.key()) != Some(self.action)
    }

    /// Its heading in the help.
    pub fn title(&self) -> &'static str {
        use Action::*;
        match self.action {
            Waive | NextRound | Sign | Letter | Undo => Scope::Signed.title(),
            Prompt | Copy | Paste | Answer | AnswerOutside | Call | CallAll => Scope::Due.title(),
            _ => self.scope.title(),
        }
    }
}

const fn bind(scope: Scope, keys: &'static str, action: Action, hint: &'static str, help: &'static str) -> Binding {
    Binding { scope, keys, action, hint, help }
}

#[rustfmt::skip]
pub static BINDINGS: &[Binding] = {
    use {Action::*, Motion::*, Scope as S, Direction::*};
    &[
        bind(S::Reading, "j", Move(Down), "", "down; h, k and l are the other arrows"),
        bind(S::Reading, "k", Move(Up), "", ""),
        bind(S::Always, "↓", Move(Down), "", ""),
        bind(S::Always, "↑", Move(Up), "", ""),
        bind(S::Always, "pgdn ^d ^f", Move(PageDown), "", "a page down"),
        bind(S::Always, "pgup ^u ^b", Move(PageUp), "", "a page up"),
        bind(S::Always, "home", Move(Top), "", ""),
        bind(S::Always, "end", Move(Bottom), "", ""),
        bind(S::Reading, "/", Search, "", "search the pane, or filter the list"),
        bind(S::Reading, "esc backspace", Back, "", "back: close, clear, or return to the list"),
        bind(S::Reading, "?", Help, "", "this help"),
        bind(S::Reading, "q", Quit, "", "quit"),
        bind(S::Always, "^c", Quit, "", ""),
        bind(S::Always, "^z", Suspend, "", "suspend to the shell"),

        bind(S::Round, "tab", Pane(Next), "pane", "the next pane; shift-tab goes back"),
        bind(S::Round, "shift-tab", Pane(Previous), "", ""),
        bind(S::Round, "1 2 3 4 5 6 7 8", Tab, "", "the tab of that number"),
        bind(S::Round, "h ←", Move(Left), "", ""),
        bind(S::Round, "l →", Move(Right), "", ""),
        bind(S::Round, "g", Move(Top), "", "to the top; G goes to the bottom"),
        bind(S::Round, "G", Move(Bottom), "", ""),
        bind(S::Round, "> .", Seat(Next), "", "the next seat, from any pane; < goes back"),
        bind(S::Round, "< ,", Seat(Previous), "", ""),
        bind(S::Round, "n", Finding(Next), "finding", "the next finding; N goes back"),
        bind(S::Round, "N", Finding(Previous), "", ""),
        bind(S::Round, "]", Attempt(Next), "", "the seat's next attempt; [ goes back"),
        bind(S::Round, "[", Attempt(Previous), "", ""),
        bind(S::Round, "d", Diff, "", "compare the attempt with the one before, word by word"),
        bind(S::Round, "o", Excerpt, "", "find the card's next quotation in the paper"),
        bind(S::Round, "w", WhatIf, "what-if", "what-if on or off"),
        bind(S::Round, "e", Edit, "edit", "edit the file, with lint as you type"),
        bind(S::Round, "E", EditOutside, "", "edit the file in $VISUAL or $EDITOR"),
        bind(S::Round, "z", Zoom, "zoom", "zoom the pane"),
        bind(S::Round, "s", Strict, "strict", "strict on or off"),
        bind(S::Round, "f", Fix, "", "preview the fixes for format findings"),
        bind(S::Round, "c", Choose, "", "choose which file is the contract, the paper or the letter"),
        bind(S::Round, "p", Prompt, "", "show the seat's next prompt"),
        bind(S::Round, "y", Copy, "", "copy that prompt"),
        bind(S::Round, "v ^v", Paste, "", "paste the seat's answer from the clipboard; the terminal's own paste works too"),
        bind(S::Round, "a", Answer, "", "write the seat's next answer, from a skeleton"),
        bind(S::Round, "A", AnswerOutside, "", "the same in $VISUAL or $EDITOR"),
        bind(S::Round, "r", Call, "", "make the seat's next call, to the model or the agent"),
        bind(S::Round, "R", CallAll, "", "make every call that remains"),
        bind(S::Round, "W", Waive, "", "waive the violations of the unusable seats"),
        bind(S::Round, "F", NextRound, "", "start a round from this one: for lost seats, or a revised paper"),
        bind(S::Round, "S", Sign, "", "sign the decision, or override it"),
        bind(S::Round, "L", Letter, "", "the letter to the authors"),
        bind(S::Round, "u", Undo, "", "take back the latest waiver, mark, merge, split or signature"),
        bind(S::Overlay, "esc q", Back, "close", ""),
        bind(S::Help, "?", Help, "every key", ""),
        bind(S::Overlay, "g", Move(Top), "", ""),
        bind(S::Overlay, "G", Move(Bottom), "", ""),
        bind(S::Overlay, "space", Move(PageDown), "page", ""),

        bind(S::Matrix, "enter", Enter, "read", "on a cell: read the card there"),
        bind(S::Conditions, "enter", Enter, "first cell", "on a condition: go to the first cell that met it"),

        bind(S::Viewer, "space", Move(PageDown), "page", "a page down"),
        bind(S::Viewer, "/", Search, "search", ""),
        bind(S::Viewer, "[", Attempt(Previous), "earlier", ""),
        bind(S::Viewer, "d", Diff, "diff", ""),
        bind(S::Viewer, "o", Excerpt, "quote", ""),
        bind(S::Viewer, "e", Edit, "edit", ""),
        bind(S::Page, "space", Move(PageDown), "page", ""),
        bind(S::Page, "/", Search, "search", ""),
        bind(S::Page, "esc", Back, "round", ""),
        bind(S::Matches, "n", Match(Next), "next match", "while searching: the next match; N goes back"),
        bind(S::Matches, "N", Match(Previous), "previous", ""),
        bind(S::Matches, "esc", Back, "clear", ""),
        bind(S::Contract, "J", Json, "JSON", "on the contract: its JSON, and back"),

        bind(S::Lint, "enter", Enter, "explain", "on a finding: go to it and explain its rule"),
        bind(S::Lint, "e", Edit, "edit", ""),
        bind(S::Fixable, "f", Fix, "fix", ""),
        bind(S::Explanation, "esc enter", Back, "close", ""),
        bind(S::Issues, "a", Mark(Some(Judgement::Agree)), "agree", "agree with the fault, and move on"),
        bind(S::Issues, "d", Mark(Some(Judgement::Dispute)), "dispute", "dispute it, with a note"),
        bind(S::Issues, "x", Mark(Some(Judgement::Done)), "done", "tick it off as done"),
        bind(S::Issues, "t", Note, "note", "type a note for the authors"),
        bind(S::Issues, "c", Mark(None), "", "clear its mark"),
        bind(S::Issues, "m", Merge, "merge", "merge: press it on one fault, then on the other"),
        bind(S::Issues, "b", Split, "split", "split an issue off its group"),
        bind(S::Issues, "S", Sign, "sign", ""),
        bind(S::Issues, "u", Undo, "undo", ""),
        bind(S::Issues, "H", HideMarked, "hide marked", "hide what is marked, or show it again"),
        bind(S::Issues, "o", Excerpt, "paper", "read its passage in the paper"),
        bind(S::IssueList, "enter", Enter, "card", "read it in its card"),
        bind(S::Merging, "m enter", Merge, "merge with this one", ""),
        bind(S::Merging, "esc", Back, "cancel", ""),
        bind(S::Paper, "i enter", IssuesHere, "issues here", "in the paper: the faults that point at this passage"),
        bind(S::Paper, "]", Passage(Next), "next passage", "in the paper: the next such passage; [ goes back"),
        bind(S::Paper, "[", Passage(Previous), "", ""),
        bind(S::Decided, "4", Tab, "issues", "the faults that the panel found, to mark and then sign"),
        bind(S::Signable, "S", Sign, "sign", ""),
        bind(S::Signed, "L", Letter, "letter", ""),
        bind(S::Signed, "F", NextRound, "revision", ""),
        bind(S::Letter, "y", Copy, "copy", ""),
        bind(S::Letter, "^s", Save, "save", ""),
        

        bind(S::Due, "y", Copy, "copy prompt", ""),
        bind(S::Due, "v", Paste, "paste answer", ""),
        bind(S::Due, "R", CallAll, "call all", ""),
        bind(S::Due, "p", Prompt, "prompt", ""),
        bind(S::Due, "a", Answer, "answer", ""),
        bind(S::Due, "r", Call, "call", ""),
        bind(S::Running, "x ^c", Cancel, "cancel", "cancel the calls"),
        bind(S::Prompt, "y", Copy, "copy", ""),
        bind(S::Prompt, "^s", Save, "save", "on a prompt: save it to a file"),
        bind(S::Prompt, "v ^v", Paste, "paste answer", ""),
        bind(S::Prompt, "a", Answer, "answer", ""),
        bind(S::Fix, "enter", Enter, "apply", "on the fixes: apply them"),

        bind(S::WhatIf, "space", Cycle, "change score", "give the cell its next score"),
        bind(S::Flips, "enter", Enter, "make it", "on a listed change: make it"),
        bind(S::WhatIf, "u", Reset, "reset", "undo every change"),
        bind(S::WhatIf, "w", WhatIf, "leave", ""),

        bind(S::Editor, "^s", Save, "save", "in the editor: save, or submit the answer"),
        bind(S::Editor, "^n", Finding(Next), "next finding", "in the editor: go to the next finding"),
        bind(S::Editor, "^o", EditOutside, "$EDITOR", "in the editor: carry on in $VISUAL or $EDITOR"),
        bind(S::Editor, "^u", Reset, "undo", "in the editor: undo; ^r does it again"),
        bind(S::Editor, "esc ^c", Back, "close", "in the editor: close it"),
        bind(S::Editor, "^v", Paste, "paste", ""),
        bind(S::Editor, "^z", Suspend, "", ""),
        bind(S::Form, "enter", Enter, "confirm", ""),
        bind(S::Form, "tab ↓", Pane(Next), "next field", ""),
        bind(S::Form, "shift-tab ↑", Pane(Previous), "", ""),
        bind(S::Form, "^v", Paste, "", ""),
        bind(S::Form, "esc ^c", Back, "cancel", ""),
        bind(S::Typing, "enter", Enter, "done", ""),
        bind(S::Typing, "esc", Back, "cancel", ""),

        bind(S::List, "enter →", Enter, "open", "open the round; typing filters the list"),
        bind(S::List, "^n", NewRound, "new round", "start a round on a paper"),
        bind(S::List, "/", Search, "filter", ""),
        bind(S::List, "tab shift-tab", Pane(Next), "figures", "to the figures, and back"),
        bind(S::List, "^t", Strict, "strict", "strict on or off"),
    ]
};

/// The name by which the table knows a key.
pub fn name(key: KeyEvent) -> String {
    match key.code {
        _ if key.modifiers.contains(KeyModifiers::ALT) => "",
        KeyCode::Char(c) if key.modifiers.contains(KeyModifiers::CONTROL) => return format!("^{c}"),
        KeyCode::Char(' ') => "space",
        KeyCode::Char(c) => return c.to_string(),
        KeyCode::Enter => "enter",
        KeyCode::Esc => "esc",
        KeyCode::Tab => "tab",
        KeyCode::BackTab => "shift-tab",
        KeyCode::Backspace => "backspace",
        KeyCode::Up => "↑",
        KeyCode::Down => "↓",
        KeyCode::Left => "←",
        KeyCode::Right => "→",
        KeyCode::PageUp => "pgup",
        KeyCode::PageDown => "pgdn",
        KeyCode::Home => "home",
        KeyCode::End => "end",
        _ => "",
    }
    .to_owned()
}

/// The bindings of `scopes`, narrowest first.
pub fn active(scopes: &[Scope]) -> impl Iterator<Item = &'static Binding> {
    scopes.iter().flat_map(|scope| BINDINGS.iter().filter(move |binding| binding.scope == *scope))
}

pub fn action(scopes: &[Scope], name: &str) -> Option<Action> {
    active(scopes).find(|binding| binding.keys.split(' ').any(|key| key == name)).map(|binding| binding.action)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_is_bound_twice_in_one_scope() {
        for binding in BINDINGS {
            for key in binding.keys.split(' ') {
                assert_eq!(action(&[binding.scope], key), Some(binding.action), "{key}");
            }
        }
    }
}
