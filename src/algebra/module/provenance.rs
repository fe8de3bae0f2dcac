//! How a module was made, as far as later questions need it: as a sum, a Hom, or by pruning.

use std::sync::Arc;

use super::{FreeMap, Morphism, Subquotient};
use crate::base::control::Control;
use crate::base::error::Result;

/// How many steps back a module remembers. It bounds what a long chain of them keeps alive.
const MAX_DEPTH: usize = 32;

/// It plays no part in the equality of modules.
#[derive(Clone, Default)]
pub(crate) struct Provenance(Option<Arc<(Making, usize)>>);

impl PartialEq for Provenance {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

enum Making {
    Sum(Vec<Summand>),
    Hom {
        source: Subquotient,
        target: Subquotient,
    },
    /// The generators stand for these vectors of the free module that the original is written in.
    Pruned {
        original: Subquotient,
        vectors: FreeMap,
    },
}

#[derive(Clone)]
pub(crate) struct Summand {
    pub(crate) label: Option<String>,
    pub(crate) module: Subquotient,
}

impl From<Subquotient> for Summand {
    fn from(module: Subquotient) -> Self {
        Self { label: None, module }
    }
}

impl Provenance {
    fn new(mut making: Making) -> Self {
        let parts = match &mut making {
            Making::Sum(summands) => {
                summands.iter_mut().map(|summand| &mut summand.module).collect()
            }
            Making::Hom { source, target } => vec![source, target],
            Making::Pruned { original, .. } => vec![original],
        };
        let mut depth = 0;
        for part in parts {
            match part.provenance().0.as_ref().map_or(0, |made| made.1) {
                MAX_DEPTH.. => *part = part.with_provenance(Self::default()),
                own => depth = depth.max(own),
            }
        }
        Self(Some(Arc::new((making, depth + 1))))
    }

    pub(super) fn of_hom(source: &Subquotient, target: &Subquotient) -> Self {
        Self::new(Making::Hom { source: source.clone(), target: target.clone() })
    }

    pub(crate) fn is_known(&self) -> bool {
        self.0.is_some()
    }
}

impl Subquotient {
    /// The source and the target, if it was made as a Hom.
    pub(super) fn hom_of(&self) -> Option<(&Self, &Self)> {
        if let Making::Hom { source, target } = self.making()? {
            Some((source, target))
        } else {
            None
        }
    }

    fn making(&self) -> Option<&Making> {
        self.provenance().0.as_ref().map(|made| &made.0)
    }

    /// The direct sum of at least one module, which remembers its summands.
    pub(crate) fn sum_of(summands: Vec<Summand>) -> Result<Self> {
        let sum =
            Self::concatenated(&Vec::from_iter(summands.iter().map(|part| part.module.clone())))?;
        Ok(sum.with_provenance(Provenance::new(Making::Sum(summands))))
    }

    fn concatenated(modules: &[Self]) -> Result<Self> {
        if let [only] = modules {
            return Ok(only.clone());
        }
        let (left, right) = modules.split_at(modules.len() / 2);
        Self::concatenated(left)?.direct_sum(&Self::concatenated(right)?)
    }

    pub(crate) fn is_direct_sum(&self) -> bool {
        matches!(self.making(), Some(Making::Sum(_)))
    }

    /// Those that it was made from; or else itself.
    pub(crate) fn summands(&self) -> Vec<Summand> {
        match self.making() {
            Some(Making::Sum(summands)) => summands.clone(),
            _ => vec![self.clone().into()],
        }
    }

    /// The map into it from the sum of the summands at these positions, of which there is one or more.
    pub(crate) fn inclusion(&self, positions: &[usize]) -> Result<Morphism> {
        let summands = self.summands();
        let size = |part: &Summand| part.module.degrees().len();
        let identity = Morphism::identity(self);
        let columns = |&k: &usize| {
            identity.columns[summands[..k].iter().map(size).sum()..][..size(&summands[k])].to_vec()
        };
        let source = match positions {
            &[only] => summands[only].module.clone(),
            _ => Self::sum_of(positions.iter().map(|&k| summands[k].clone()).collect())?,
        };
        Ok(Morphism::new(self.clone(), source, positions.iter().flat_map(columns).collect()))
    }

    /// The map from it onto that sum.
    pub(crate) fn projection(&self, positions: &[usize]) -> Result<Morphism> {
        let inclusion = self.inclusion(positions)?;
        Ok(Morphism::new(
            inclusion.source.clone(),
            self.clone(),
            inclusion.matrix().transposed().columns,
        ))
    }

    pub(super) fn pruned_from(&self, original: &Self, vectors: FreeMap) -> Self {
        self.with_provenance(Provenance::new(Making::Pruned {
            original: original.clone(),
            vectors,
        }))
    }

    /// The isomorphism onto the module that this one was pruned from, if it was.
    pub(crate) fn pruning_map(&self, control: &Control) -> Result<Option<Morphism>> {
        let Some(Making::Pruned { original, vectors }) = self.making() else { return Ok(None) };
        let columns = original.coefficients(vectors, control)?.map(|map| map.columns);
        Ok(columns.map(|columns| Morphism::new(original.clone(), self.clone(), columns)))
    }
}
