//! Random panels, a brute-force model of their decision, and their files.
//!
//! The model shares no code with the product, and counts in the plainest way there is.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use super::{Folder, example};

const ROLES: [&str; 7] = ["eic", "methodology", "domain", "perspective", "da", "r6", "r7"];
const SCORES: [&str; 4] = ["pass", "warn", "block", "fatal"];
const FATAL: usize = 3;

#[derive(Debug, Clone)]
struct Clause {
    text: String,
    dimensions: Vec<usize>,
    at_least: usize,
    scores: Vec<usize>,
}

#[derive(Debug, Clone)]
struct Condition {
    id: String,
    severity: u8,
    quantifier: &'static str,
    clauses: Vec<Clause>,
    action: &'static str,
}

#[derive(Debug, Clone)]
pub struct Panel {
    role_scoped: bool,
    priorities: Vec<&'static str>,
    conditions: Vec<Condition>,
    /// By seat, then by dimension.
    eligible: Vec<Vec<bool>>,
    /// An index into `SCORES`, or `None` for `not_assessed`.
    pub scores: Vec<Vec<Option<usize>>>,
}

fn clause(priorities: &[&str], (form, dimension, score): (usize, Index, usize)) -> Clause {
    let at = dimension.index(priorities.len());
    let (priority, id, word) = (priorities[at], format!("D{}", at + 1), SCORES[score]);
    let all: Vec<usize> = (0..priorities.len()).collect();
    let alike: Vec<usize> = all.iter().copied().filter(|other| priorities[*other] == priority).collect();
    let (exactly, or_worse) =
        (if word == "block" { vec![score, FATAL] } else { vec![score] }, (score..=FATAL).collect());
    let (text, at_least, dimensions, scores) = match form {
        0 => (format!("any {priority} dimension scores '{word}'"), 1, alike, exactly),
        1 => (format!("two or more {priority} dimensions score '{word}' or worse"), 2, alike, or_worse),
        2 => (format!("every {priority} dimension scores '{word}'"), alike.len(), alike, exactly),
        4 => (format!("any dimension scores '{word}' or worse"), 1, all, or_worse),
        5 => (format!("{id} scores '{word}' or worse"), 1, vec![at], or_worse),
        6 => (format!("every dimension scores '{word}'"), all.len(), all, exactly),
        7 if priority == "mandatory" => ("any mandatory dimension has a fatal block".to_owned(), 1, alike, vec![FATAL]),
        8 if priority == "mandatory" => (format!("{id} has a fatal block"), 1, vec![at], vec![FATAL]),
        _ => (format!("{id} scores '{word}'"), 1, vec![at], exactly),
    };
    Clause { text, dimensions, at_least, scores }
}

pub fn panels(role_scoped: bool, most_seats: usize, most_dimensions: usize) -> impl Strategy<Value = Panel> {
    use proptest::collection::vec;
    let worst = if role_scoped { "reject" } else { "reject_or_major_revision" };
    let clauses = vec((0..if role_scoped { 9_usize } else { 4 }, any::<Index>(), 0..3_usize), 1..3);
    let actions = select(vec!["minor_revision", "major_revision", worst]);
    let conditions = vec((0..4_u8, select(vec!["any", "majority", "all"]), clauses, actions), 1..6);
    let priorities = vec(select(vec!["mandatory", "mandatory", "high", "normal"]), 1..=most_dimensions);
    let seats = if role_scoped { select(vec![2, most_seats]) } else { select(Vec::from_iter(1..=most_seats)) };
    let cells = seats.prop_flat_map(move |seats| vec(vec((any::<bool>(), 0..14_usize), most_dimensions), seats));
    (priorities, conditions, cells, any::<Index>()).prop_map(move |(priorities, conditions, cells, accepting)| {
        let (seats, dimensions, accepting) = (cells.len(), priorities.len(), accepting.index(conditions.len()));
        let is_eligible =
            |seat: usize, at: usize| !role_scoped || cells[seat][at].0 || seat % dimensions == at || at % seats == seat;
        let score = |seat: usize, at: usize| match cells[seat][at].1 {
            _ if !is_eligible(seat, at) => None,
            13 if role_scoped => None,
            12 if role_scoped && priorities[at] == "mandatory" => Some(FATAL),
            roll => Some([0, 0, 1, 1, 2][roll % 5]),
        };
        let conditions =
            conditions.into_iter().enumerate().map(|(at, (severity, quantifier, clauses, action))| Condition {
                id: if at == accepting { "F0".to_owned() } else { format!("F{}", at + 1) },
                severity: 30 * severity,
                quantifier,
                clauses: clauses.into_iter().map(|parts| clause(&priorities, parts)).collect(),
                action: if at == accepting { "accept" } else { action },
            });
        Panel {
            role_scoped,
            conditions: conditions.collect(),
            eligible: (0..seats).map(|seat| (0..dimensions).map(|at| is_eligible(seat, at)).collect()).collect(),
            scores: (0..seats).map(|seat| (0..dimensions).map(|at| score(seat, at)).collect()).collect(),
            priorities,
        }
    })
}

impl Panel {
    fn seat_meets(&self, seat: usize, condition: &Condition) -> bool {
        condition.clauses.iter().all(|clause| {
            let matches = |at: &&usize| self.scores[seat][**at].is_some_and(|score| clause.scores.contains(&score));
            clause.dimensions.iter().filter(matches).count() >= clause.at_least
        })
    }

    fn fires(&self, condition: &Condition) -> bool {
        let carries = |votes: Vec<bool>| match condition.quantifier {
            "any" => votes.contains(&true),
            "all" => !votes.contains(&false),
            _ if votes.len() == 1 && !self.role_scoped => false,
            _ => votes.iter().filter(|vote| **vote).count() > votes.iter().filter(|vote| !**vote).count(),
        };
        if !self.role_scoped {
            return carries((0..self.scores.len()).map(|seat| self.seat_meets(seat, condition)).collect());
        }
        condition.clauses.iter().all(|clause| {
            let votes = |at: usize| self.scores.iter().filter_map(move |row| Some(clause.scores.contains(&row[at]?)));
            clause.dimensions.iter().filter(|at| carries(votes(**at).collect())).count() >= clause.at_least
        })
    }

    fn strongest(&self, fires: impl Fn(&Condition) -> bool) -> Option<&Condition> {
        (0..=100).rev().find_map(|severity| self.conditions.iter().find(|c| c.severity == severity && fires(c)))
    }

    /// The decision, the conditions that fired and the one that decided, unless nobody scored a dimension.
    pub fn outcome(&self) -> Option<(&'static str, Vec<String>, Option<String>)> {
        let is_scored = |at: usize| self.scores.iter().any(|row| row[at].is_some());
        let fired = self.conditions.iter().filter(|condition| self.fires(condition)).map(|c| c.id.clone()).collect();
        let deciding = self.strongest(|condition| self.fires(condition));
        let outcome = (deciding.map_or("accept", |c| c.action), fired, deciding.map(|c| c.id.clone()));
        (0..self.priorities.len()).all(is_scored).then_some(outcome)
    }

    /// This contract under every way of filling in the matrix.
    pub fn under_all_scores(&self) -> Vec<Self> {
        let mut all = vec![self.clone()];
        for (seat, row) in self.eligible.iter().enumerate() {
            for at in (0..row.len()).filter(|at| row[*at]) {
                let mut choices = vec![Some(0), Some(1), Some(2)];
                choices.extend(self.role_scoped.then_some(None));
                choices.extend(self.can_be_fatal(at).then_some(Some(FATAL)));
                let with = |panel: &Self, score| {
                    let mut panel = panel.clone();
                    panel.scores[seat][at] = score;
                    panel
                };
                all = all.iter().flat_map(|panel| choices.iter().map(|score| with(panel, *score))).collect();
            }
        }
        all
    }

    /// The cells that a seat has scored, as seat and dimension.
    pub fn scored_cells(&self) -> Vec<(usize, usize)> {
        let row = |seat: usize| (0..self.priorities.len()).map(move |at| (seat, at));
        (0..self.scores.len()).flat_map(row).filter(|(seat, at)| self.scores[*seat][*at].is_some()).collect()
    }

    /// This panel with each real score in each of `cells`.
    pub fn with_any_scores(&self, cells: &[(usize, usize)]) -> Vec<Self> {
        cells.iter().fold(vec![self.clone()], |all, &(seat, at)| {
            let with = |panel: &Self, score| {
                let mut panel = panel.clone();
                panel.scores[seat][at] = Some(score);
                panel
            };
            let scale = 0..if self.can_be_fatal(at) { 4 } else { 3 };
            all.iter().flat_map(|panel| scale.clone().map(|score| with(panel, score))).collect()
        })
    }

    /// The round's files, with the scores in `cells` hedged.
    pub fn folder_with_doubts(&self, cells: &[(usize, usize)]) -> Folder {
        let folder = self.folder();
        for (seat, at) in cells {
            let entry = format!("{}\nscore: ", heading(*at));
            folder.edit(&format!("{}.phase2.md", ROLES[*seat]), &entry, &format!("{entry}maybe "));
        }
        folder
    }

    pub fn condition_ids(&self) -> impl Iterator<Item = &String> {
        self.conditions.iter().map(|condition| &condition.id)
    }

    fn can_be_fatal(&self, at: usize) -> bool {
        self.role_scoped && self.priorities[at] == "mandatory"
    }

    pub fn contract(&self) -> Value {
        let template = if self.role_scoped { "5-generation-2/contract.json" } else { "2-aborted/contract.json" };
        let mut contract: Value = serde_json::from_str(&example(template)).unwrap();
        let dimension = |(at, priority): (usize, &&str)| {
            let id = format!("D{}", at + 1);
            let mut terms = json!({"id": id, "name": heading(at).split(' ').next_back(), "description": "A.", "priority": priority});
            if self.role_scoped {
                let roles: Vec<_> =
                    ROLES.iter().zip(&self.eligible).filter(|(_, row)| row[at]).map(|(role, _)| role).collect();
                (terms["owner_role"], terms["eligible_roles"]) = (json!(roles[0]), json!(roles));
            }
            terms
        };
        let condition = |condition: &Condition| {
            let clauses: Vec<&str> = condition.clauses.iter().map(|clause| clause.text.as_str()).collect();
            json!({
                "condition_id": condition.id,
                "severity": condition.severity,
                "cross_reviewer_quantifier": condition.quantifier,
                "expression": clauses.join(" AND "),
                "action": format!("editorial_decision={}", condition.action),
            })
        };
        contract["panel_size"] = json!(self.scores.len());
        contract["mode"] = json!(if self.scores.len() == 2 { "reviewer_methodology_focus" } else { "reviewer_full" });
        contract["acceptance_dimensions"] = self.priorities.iter().enumerate().map(dimension).collect();
        contract["failure_conditions"] = self.conditions.iter().map(condition).collect();
        contract
    }

    fn plan(&self, seat: usize) -> String {
        let mut text = "## Contract Paraphrase\n\n".to_owned();
        (1..=self.priorities.len()).for_each(|n| text += &format!("D{n} matters.\n\n"));
        text += "## Scoring Plan\n\n";
        for at in (0..self.priorities.len()).filter(|at| self.eligible[seat][*at]) {
            text += &format!("{}\ndimension_id: D{}\nwhat_to_look_for: faults\n", heading(at), at + 1);
            for score in &SCORES[1..if self.can_be_fatal(at) { 4 } else { 3 }] {
                text += &format!("what_triggers_{score}: evidence that calls for a {score} and for nothing else\n");
            }
            text += "\n";
        }
        text + "[CONTRACT-ACKNOWLEDGED]\n"
    }

    fn card(&self, seat: usize) -> String {
        let mut text = format!("contract_role: {}\n\n## Dimension Scores\n\n", ROLES[seat]);
        for (at, score) in self.scores[seat].iter().enumerate() {
            text +=
                &format!("{}\nscore: {}\n", heading(at), score.map_or("not_assessed", |score| SCORES[score.min(2)]));
            match score.filter(|_| self.role_scoped) {
                None if self.role_scoped && self.eligible[seat][at] => text += "abstain_reason: it does not apply\n",
                Some(score @ 1..) => text += &format!("trigger: \"calls for a {}\"\n", SCORES[score]),
                _ => {}
            }
            if self.can_be_fatal(at) && *score >= Some(2) {
                text += if *score == Some(FATAL) { "block_class: fatal\n" } else { "block_class: repairable\n" };
            }
            text += "\n";
        }
        let body = "## Review Body\n\nI weighed the evidence.\n\n";
        if self.role_scoped {
            let table = "| # | Issue | Evidence Anchor |\n|---|---|---|\n";
            return text
                + body
                + &match ROLES[seat] {
                    "da" => format!("#### CRITICAL\n\n{table}\n#### MAJOR\n\n{table}"),
                    "methodology" => {
                        "## Arithmetic Receipts\n\nno_recomputable_statistics: there are none\n".to_owned()
                    }
                    _ => String::new(),
                };
        }
        text += "## Failure Condition Checks\n\n";
        for condition in &self.conditions {
            text += &format!("### {}\nfired: {}\n\n", condition.id, self.seat_meets(seat, condition));
        }
        let action = self.strongest(|condition| self.seat_meets(seat, condition)).map_or("accept", |c| c.action);
        format!("{text}{body}## Editorial Decision\n\neditorial_decision={action}\n")
    }

    pub fn folder(&self) -> Folder {
        let folder = Folder::empty();
        folder.write("contract.json", format!("{:#}", self.contract()));
        for (seat, role) in ROLES.iter().enumerate().take(self.scores.len()) {
            folder
                .write(&format!("{role}.phase1.md"), self.plan(seat))
                .write(&format!("{role}.phase2.md"), self.card(seat));
        }
        folder
    }
}

fn heading(at: usize) -> String {
    format!("### D{}: aspect_{}", at + 1, at + 1)
}
