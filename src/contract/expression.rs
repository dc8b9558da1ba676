//! The closed vocabulary of failure conditions.

use std::fmt;
use std::ops::RangeInclusive;

use super::{Dimension, DimensionId, Generation, Keyword, Priority, Score};

/// More clauses than any contract needs, and few enough that evaluation stays cheap.
const MAX_CLAUSES: usize = 128;

/// Clauses joined by `AND`.
#[derive(Debug)]
pub struct Expression {
    pub text: String,
    pub clauses: Vec<Clause>,
}

/// "So many of these dimensions have a score in this range."
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clause {
    pub count: Count,
    /// Indexes into the contract's dimensions.
    pub dimensions: Vec<usize>,
    pub scores: RangeInclusive<Score>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Count {
    Any,
    TwoOrMore,
    Every,
}

#[derive(Debug, Clone, Copy)]
enum Scope {
    All,
    Priority(Priority),
    One(DimensionId),
}

/// Why an expression cannot be evaluated.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExpressionError {
    #[error("is outside the vocabulary")]
    Unrecognised,
    #[error("uses a form that only generation 2 contracts have")]
    NeedsGenerationTwo,
    #[error("names {0}, which is not a dimension")]
    UnknownDimension(DimensionId),
    #[error("selects no dimension")]
    SelectsNothing,
    #[error("asks for a fatal block on a dimension that is not mandatory")]
    FatalNotMandatory,
}

impl Expression {
    pub fn parse(text: &str, dimensions: &[Dimension], generation: Generation) -> Result<Self, ExpressionError> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let parts: Vec<&[&str]> = words.split(|word| *word == "AND").collect();
        if parts.len() > MAX_CLAUSES {
            return Err(ExpressionError::Unrecognised);
        }
        let clauses = parts.into_iter().map(|part| Clause::parse(part, dimensions, generation));
        Ok(Self { text: text.to_owned(), clauses: clauses.collect::<Result<_, _>>()? })
    }

    /// Applies the expression to one seat's scores, given by dimension index.
    pub fn holds(&self, score_of: impl Fn(usize) -> Option<Score>) -> bool {
        self.clauses.iter().all(|clause| {
            clause.dimensions.iter().filter(|index| clause.accepts(score_of(**index))).count() >= clause.needed()
        })
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl Clause {
    pub fn accepts(&self, score: Option<Score>) -> bool {
        score.is_some_and(|score| self.scores.contains(&score))
    }

    pub fn covers(&self, dimension: usize) -> bool {
        self.dimensions.binary_search(&dimension).is_ok()
    }

    /// How many of the clause's dimensions must match.
    pub fn needed(&self) -> usize {
        match self.count {
            Count::Any => 1,
            Count::TwoOrMore => 2,
            Count::Every => self.dimensions.len(),
        }
    }

    fn parse(words: &[&str], all: &[Dimension], generation: Generation) -> Result<Self, ExpressionError> {
        let (count, scope, predicate) = subject(words).ok_or(ExpressionError::Unrecognised)?;
        let (scores, since) = test(count, scope, predicate).ok_or(ExpressionError::Unrecognised)?;
        if since == Generation::Two && generation == Generation::One {
            return Err(ExpressionError::NeedsGenerationTwo);
        }
        let selects = |dimension: &Dimension| match scope {
            Scope::All => true,
            Scope::Priority(priority) => dimension.priority == priority,
            Scope::One(id) => dimension.id == id,
        };
        let dimensions: Vec<usize> = (0..all.len()).filter(|index| selects(&all[*index])).collect();
        let optional = dimensions.iter().any(|index| all[*index].priority != Priority::Mandatory);
        match scope {
            Scope::One(id) if dimensions.is_empty() => Err(ExpressionError::UnknownDimension(id)),
            _ if dimensions.is_empty() => Err(ExpressionError::SelectsNothing),
            _ if optional && *scores.start() == Score::Fatal => Err(ExpressionError::FatalNotMandatory),
            _ => Ok(Self { count, dimensions, scores }),
        }
    }
}

/// Reads which dimensions a clause is about, and returns the words that are left.
fn subject<'a>(words: &'a [&'a str]) -> Option<(Count, Scope, &'a [&'a str])> {
    let (count, noun, rest) = match words {
        ["any", rest @ ..] => (Count::Any, "dimension", rest),
        ["every", rest @ ..] => (Count::Every, "dimension", rest),
        ["two", "or", "more", rest @ ..] => (Count::TwoOrMore, "dimensions", rest),
        [id, rest @ ..] => return Some((Count::Any, Scope::One(DimensionId::parse(id)?), rest)),
        [] => return None,
    };
    let (priority, rest) = match rest {
        [head, "with", priority, rest @ ..] if *head == noun => (priority.strip_prefix("priority=")?, rest),
        [head, rest @ ..] if *head == noun => return Some((count, Scope::All, rest)),
        [priority, head, rest @ ..] if *head == noun => (priority.strip_suffix("-priority").unwrap_or(priority), rest),
        _ => return None,
    };
    Some((count, Scope::Priority(Priority::from_word(priority)?), rest))
}

/// Reads the scores that a clause asks for, and the first generation that has this form.
fn test(count: Count, scope: Scope, words: &[&str]) -> Option<(RangeInclusive<Score>, Generation)> {
    use Generation::{One, Two};
    let score = |word: &str| {
        Score::from_word(word.strip_prefix('\'')?.strip_suffix('\'')?).filter(|score| *score != Score::Fatal)
    };
    let exactly = |word| score(word).map(|score| score..=if score == Score::Block { Score::Fatal } else { score });
    let or_worse = |word| score(word).map(|score| score..=Score::Fatal);
    Some(match (count, scope, words) {
        (Count::Any | Count::Every, Scope::Priority(_) | Scope::One(_), ["scores", word]) => (exactly(word)?, One),
        (Count::TwoOrMore, Scope::Priority(_), ["score", word, "or", "worse"]) => (or_worse(word)?, One),
        (Count::Every, Scope::All, ["scores", word]) => (exactly(word)?, Two),
        (Count::Any, Scope::All | Scope::One(_), ["scores", word, "or", "worse"]) => (or_worse(word)?, Two),
        (Count::Any, Scope::Priority(_) | Scope::One(_), ["has", "a", "fatal", "block"]) => {
            (Score::Fatal..=Score::Fatal, Two)
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contract::{Id, Stock};

    fn parse(text: &str, generation: Generation) -> Result<Vec<Clause>, ExpressionError> {
        Expression::parse(text, &Stock::Full.contract().dimensions, generation).map(|parsed| parsed.clauses)
    }

    #[test]
    fn spellings_of_a_priority_mean_the_same() {
        let wanted = vec![Clause { count: Count::Any, dimensions: vec![3], scores: Score::Block..=Score::Fatal }];
        for subject in ["any high dimension", "any high-priority dimension", "any dimension with priority=high", "D4"] {
            assert_eq!(parse(&format!("{subject} scores 'block'"), Generation::One).as_ref(), Ok(&wanted));
        }
    }

    #[test]
    fn what_cannot_be_evaluated_says_why() {
        use ExpressionError::*;
        for (text, generation, error) in [
            ("the paper is bad", Generation::One, Unrecognised),
            ("D1 scores 'warn' AND", Generation::One, Unrecognised),
            ("D1 scores 'fatal'", Generation::Two, Unrecognised),
            ("D9 scores 'warn'", Generation::One, UnknownDimension(Id(9))),
            ("D1 has a fatal block", Generation::One, NeedsGenerationTwo),
            ("D4 has a fatal block", Generation::Two, FatalNotMandatory),
        ] {
            assert_eq!(parse(text, generation), Err(error), "{text}");
        }
    }
}
