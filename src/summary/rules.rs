//! The registry of rules.

use crate::text::Rule;
use crate::{contract, review, round, session};

pub fn all() -> impl Iterator<Item = &'static Rule> {
    review::rules().chain(round::rules()).chain(contract::RULES.iter().copied()).chain(session::rules())
}

/// The rules that `query` means: a rule's name, one of ARS's tags, or a whole line that holds either.
pub fn matching(query: &str) -> Vec<&'static Rule> {
    let words: Vec<&str> = query.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '_')).collect();
    let has = |name: &str| words.iter().any(|word| word.eq_ignore_ascii_case(name));
    let named: Vec<_> = all().filter(|rule| words.contains(&rule.name)).collect();
    let tagged: Vec<_> = all().filter(|rule| has(rule.name) || rule.ars_tags.iter().any(|tag| has(tag))).collect();
    let is_of_seat =
        |rule: &&Rule| rule.ars_tags.iter().any(|tag| tag.ends_with("lint_failed") || *tag == "multi_dissent");
    if !named.is_empty() {
        named
    } else if has("PANEL-SHRUNK") || (tagged.is_empty() && has("PROTOCOL-VIOLATION")) {
        all().filter(is_of_seat).collect()
    } else if words.iter().any(|word| word.starts_with("SC-")) {
        matching("contract-warning")
    } else {
        tagged
    }
}

/// The names nearest to a query that matched nothing.
pub fn suggestions(query: &str) -> Vec<&'static str> {
    let (query, names) = (query.to_lowercase(), all().map(|rule| rule.name).collect::<Vec<_>>());
    let containing: Vec<_> = names.iter().copied().filter(|name| name.contains(&query)).collect();
    if containing.is_empty() { similar::get_close_matches(query.as_str(), &names, 3, 0.6) } else { containing }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(query: &str) -> Vec<&'static str> {
        matching(query).iter().map(|rule| rule.name).collect()
    }

    #[test]
    fn every_rule_is_documented_and_named_once() {
        for rule in all() {
            assert!(rule.name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-'), "{}", rule.name);
            assert!(rule.why.ends_with('.') && rule.advice.ends_with('.'), "{}", rule.name);
            assert!(!rule.wrong.is_empty() && !rule.right.is_empty() && rule.wrong != rule.right, "{}", rule.name);
            assert_eq!(names(rule.name), [rule.name]);
        }
    }

    #[test]
    fn every_declared_rule_is_registered() {
        fn declared(folder: &std::path::Path) -> usize {
            let count = |path: std::path::PathBuf| match path.is_dir() {
                true => declared(&path),
                false => std::fs::read_to_string(path)
                    .unwrap()
                    .lines()
                    .filter(|line| line.ends_with(": Rule = Rule {"))
                    .count(),
            };
            std::fs::read_dir(folder).unwrap().map(|entry| count(entry.unwrap().path())).sum()
        }
        assert_eq!(declared(concat!(env!("CARGO_MANIFEST_DIR"), "/src").as_ref()), all().count());
    }

    #[test]
    fn the_tags_of_ars_lead_to_rules() {
        for (tag, rule) in [
            ("ANCHOR-INVALID", "invalid-anchor"),
            ("TRIGGER-DRIFT", "trigger-drift"),
            ("PHASE1-GRAMMAR", "missing-plan-field"),
            ("[FINDING-GRAMMAR: domain.phase2.a1.md: W1]", "malformed-weakness"),
            ("da-major-parse", "malformed-issue-table"),
            ("RECEIPT-MISSING", "missing-receipts"),
            ("SYNTHESIS-PARSE", "silent-synthesis"),
            ("PROTOCOL-VIOLATION", "silent-deviation"),
        ] {
            assert!(names(tag).contains(&rule), "{tag}");
        }
        assert_eq!(names("[PROTOCOL-VIOLATION: reviewer=eic, phase2_lint_failed=wrong-check]"), ["wrong-check"]);
    }
}
