//! What a round's files reveal of the contract that they were written for.

use std::collections::BTreeSet;

use super::outline::{Outline, SectionKind};
use crate::contract::{Contract, DimensionId, Generation};
use crate::text::markup::{has_words, open};
use crate::text::{Document, Field, Page};

#[derive(Debug, Default)]
pub struct ContractHints {
    dimensions: BTreeSet<DimensionId>,
    /// The `snake_case` names that headings give the dimensions, once for each mention.
    names: Vec<(DimensionId, String)>,
    /// Documents that show the marks of each generation.
    first: usize,
    second: usize,
    /// A card lists every dimension, whereas a generation 2 plan lists only its own.
    has_card: bool,
}

impl ContractHints {
    pub fn add(&mut self, document: &Document) {
        let page = Page::new(document);
        let outline = Outline::of(&page.lines);
        for entry in outline.entries::<'D'>(SectionKind::Plan).chain(outline.entries(SectionKind::Scores)) {
            self.dimensions.insert(entry.id);
            let name = open(entry.rest.trim_start_matches(|c: char| !c.is_alphanumeric()));
            let name = name.split(|c: char| !c.is_ascii_lowercase() && c != '_').next().unwrap_or_default();
            if name.trim_end_matches('_').contains('_') && name != "not_assessed" {
                self.names.push((entry.id, name.trim_end_matches('_').to_owned()));
            }
        }
        self.has_card |= outline.first(SectionKind::Scores).is_some();
        let in_section = |kind| outline.all(kind).flat_map(|section| section.lines).filter(|line| line.is_statement());
        let role_scoped = in_section(SectionKind::Plan).any(|line| has_words(line.raw, "what_triggers_fatal"))
            || in_section(SectionKind::Scores).any(|line| {
                line.raw.contains("not_assessed")
                    || line.raw.contains("block_class")
                    || Field::parse(line.raw, "trigger").is_some_and(|f| f.bare)
            });
        self.second += usize::from(role_scoped);
        self.first += usize::from(!role_scoped && outline.first(SectionKind::Checks).is_some());
    }

    /// Whether the files have this contract's generation and dimensions. A reviewer may misname a
    /// dimension here and there, but not most of the time.
    pub fn fits(&self, contract: &Contract) -> bool {
        let generation = if self.second > self.first { Generation::Two } else { Generation::One };
        let is_known = |id: &DimensionId| contract.dimension(*id).is_some();
        let must_list_all = self.has_card || generation == Generation::One;
        let misnames = |dimension: &crate::contract::Dimension| {
            let names = || self.names.iter().filter(|(id, _)| *id == dimension.id);
            2 * names().filter(|(_, name)| *name != dimension.name).count() > names().count()
        };
        contract.generation == generation
            && !self.dimensions.is_empty()
            && self.dimensions.iter().all(is_known)
            && (!must_list_all || self.dimensions.len() == contract.dimensions.len())
            && !contract.dimensions.iter().any(misnames)
    }

    pub fn dimensions(&self) -> impl Iterator<Item = DimensionId> {
        self.dimensions.iter().copied()
    }
}
