//! What a round's files reveal of the contract that they were written for.

use std::collections::BTreeSet;

use super::outline::{Outline, SectionKind};
use crate::contract::{ConditionId, Contract, Dimension, DimensionId, Generation, Role};
use crate::text::markup::{has_words, open};
use crate::text::{Document, Field};

#[derive(Debug, Default)]
pub struct ContractHints {
    /// The dimensions that each document lists, with the seat that wrote it.
    listed: Vec<(Role, BTreeSet<DimensionId>)>,
    conditions: BTreeSet<ConditionId>,
    /// The `snake_case` names that headings give the dimensions, once for each mention.
    names: Vec<(DimensionId, String)>,
    /// How many documents show the marks of each generation.
    first: usize,
    second: usize,
}

impl ContractHints {
    pub fn add(&mut self, role: Role, document: &Document) {
        let page = super::page::read(document);
        let outline = Outline::of(&page.lines);
        let mut listed = BTreeSet::new();
        for entry in outline.entries::<'D'>(SectionKind::Plan).chain(outline.entries(SectionKind::Scores)) {
            listed.insert(entry.id);
            let name = open(entry.rest.trim_start_matches(|c: char| !c.is_alphanumeric()));
            let name = name.split(|c: char| !c.is_ascii_lowercase() && c != '_').next().unwrap_or_default();
            if name.trim_end_matches('_').contains('_') && name != "not_assessed" {
                self.names.push((entry.id, name.trim_end_matches('_').to_owned()));
            }
        }
        self.listed.extend((!listed.is_empty()).then_some((role, listed)));
        self.conditions.extend(outline.entries::<'F'>(SectionKind::Checks).map(|entry| entry.id));
        let in_section = |kind| outline.all(kind).flat_map(|section| section.lines).filter(|line| line.is_statement());
        let is_second = in_section(SectionKind::Plan).any(|line| has_words(line.raw, "what_triggers_fatal"))
            || in_section(SectionKind::Scores).any(|line| {
                line.raw.contains("not_assessed")
                    || line.raw.contains("block_class")
                    || Field::parse(line.raw, "trigger").is_some_and(|field| field.bare)
            });
        self.second += usize::from(is_second);
        self.first += usize::from(!is_second && outline.first(SectionKind::Checks).is_some());
    }

    /// Whether the files, taken together, have this contract's generation and dimensions.
    pub fn fits(&self, contract: &Contract) -> bool {
        let generation = match (self.first, self.second) {
            (0, 0) => contract.generation,
            (first, second) if second > first => Generation::Two,
            _ => Generation::One,
        };
        let dimensions = self.dimensions();
        // Cards whose scores have no ids can still be placed by their conditions.
        let has_its_ids = match dimensions.is_empty() {
            true => {
                contract.conditions.iter().map(|condition| condition.id).collect::<BTreeSet<_>>() == self.conditions
            }
            false => dimensions.iter().all(|id| contract.dimension(*id).is_some()) && self.lists_enough(contract),
        };
        contract.generation == generation && has_its_ids && !contract.dimensions.iter().any(|d| self.misnames(d))
    }

    /// Every dimension of every seat that wrote something is listed by someone.
    fn lists_enough(&self, contract: &Contract) -> bool {
        let listed = self.dimensions();
        self.listed.iter().all(|(role, _)| contract.dimensions_of(*role).all(|own| listed.contains(&own.id)))
    }

    /// A reviewer may misname a dimension here and there, but not most of the time.
    fn misnames(&self, dimension: &Dimension) -> bool {
        let names = || self.names.iter().filter(|(id, _)| *id == dimension.id);
        2 * names().filter(|(_, name)| *name != dimension.name).count() > names().count()
    }

    /// How many documents list exactly their seat's dimensions. It tells two contracts that fit apart.
    pub fn exact_lists(&self, contract: &Contract) -> usize {
        let is_exact = |role: Role, listed: &BTreeSet<DimensionId>| {
            contract.dimensions_of(role).map(|dimension| dimension.id).eq(listed.iter().copied())
        };
        self.listed.iter().filter(|(role, listed)| is_exact(*role, listed)).count()
    }

    pub fn dimensions(&self) -> BTreeSet<DimensionId> {
        self.listed.iter().flat_map(|(_, listed)| listed).copied().collect()
    }
}
