//! Smaller presentations of modules, and the maps between them.

use super::free_map::{FreeMap, combination};
use super::{Morphism, Subquotient};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::Scalar;
use crate::groebner::Truncation;
use crate::linalg::smith::Diagonalisation;
use crate::poly::Ring;

/// The column and the place in it of a constant unit, in the shortest column that has one.
pub(super) fn unit_entry(map: &FreeMap) -> Option<(usize, usize)> {
    let place = |column: usize| {
        Some((column, map.columns[column].iter().rposition(|(_, f)| f.is_constant_unit())?))
    };
    (0..map.columns.len()).filter_map(place).min_by_key(|&(column, _)| map.columns[column].len())
}

/// Some generators, as vectors of a free module, and the relations among them.
struct Presentation {
    vectors: FreeMap,
    relations: FreeMap,
}

impl Presentation {
    /// Without the generators that relations are solved for.
    fn without_units(self, control: &Control) -> Result<Self> {
        let mut map = self.relations;
        let (ring, mut is_kept) = (map.ring.clone(), vec![true; map.target.len()]);
        while let Some((column, place)) = unit_entry(&map) {
            let pivot = std::mem::take(&mut map.columns[column]);
            let (row, field) = (pivot[place].0, ring.field());
            let scale = field.neg(&field.inv(&pivot[place].1.terms()[0].coefficient)?);
            for column in &mut map.columns {
                if let Ok(found) = column.binary_search_by_key(&row, |entry| entry.0) {
                    let parts =
                        [(&ring.one(), &*column), (&column[found].1.scale(&scale)?, &pivot)];
                    *column = combination(&ring, parts, control)?;
                }
            }
            is_kept[row] = false;
        }
        let kept: Vec<_> = (0..is_kept.len()).filter(|&row| is_kept[row]).collect();
        let entries = map.columns.iter_mut().flatten();
        entries.for_each(|entry| entry.0 = kept.partition_point(|&row| row < entry.0));
        map.target = kept.into_iter().map(|row| map.target[row].clone()).collect();
        Ok(Self { vectors: self.vectors.filtered(|k| is_kept[k]), relations: map.without_zeros() })
    }

    /// For a module over ZZ itself, a sum of cyclic ones.
    fn diagonal(self, control: &Control) -> Result<Self> {
        let FreeMap { ring, target, columns, .. } = self.relations;
        let mut rows = vec![vec![0.into(); columns.len()]; target.len()];
        for (j, column) in columns.iter().enumerate() {
            for (i, entry) in column {
                if let Some(Scalar::Rational(q)) = entry.as_constant() {
                    rows[*i][j] = q.to_integer();
                }
            }
        }
        let form = Diagonalisation::of(rows, columns.len(), false, control)?;
        let entry =
            |(i, n): (usize, &num_bigint::BigInt)| (i, ring.constant(ring.field().integer(n)));
        let column = |column: &Vec<_>| {
            column.iter().enumerate().map(entry).filter(|(_, f)| !f.is_zero()).collect()
        };
        let change = FreeMap::new(&ring, &target, form.undoing.iter().map(column).collect());
        let diagonal = form.diagonal.iter().enumerate().map(|place| vec![entry(place)]).collect();
        let vectors = self.vectors.after(&change, control)?;
        Self { vectors, relations: FreeMap::new(&ring, &target, diagonal) }.without_units(control)
    }
}

fn is_integers(ring: &Ring) -> bool {
    ring.is_integral() && ring.variable_count() == 0 && !ring.is_quotient()
}

impl Subquotient {
    /// An isomorphic quotient of a free module, minimally presented if it is graded.
    pub(crate) fn pruned(&self, control: &Control) -> Result<Self> {
        if self.is_free() {
            return Ok(self.pruned_from(self, self.generators()));
        }
        let start = if self.given_generators().is_some() { &self.trimmed(control)? } else { self };
        let relations = (*start.presentation(control)?).clone();
        let mut found = Presentation { vectors: start.generators(), relations };
        loop {
            found = found.without_units(control)?;
            if is_integers(self.ring()) && !found.relations.columns.is_empty() {
                found = found.diagonal(control)?;
            } else {
                found.relations =
                    found.relations.minimal(None, &Truncation::Everything, control)?;
            }
            if unit_entry(&found.relations).is_none() {
                return Ok(Self::new(None, found.relations).pruned_from(self, found.vectors));
            }
        }
    }

    /// The isomorphism onto it from its pruned form.
    pub(super) fn onto_from_pruned(&self, control: &Control) -> Result<Morphism> {
        let map = self.pruned(control)?.pruning_map(control)?;
        Ok(map.expect("the generators that are kept lie in the module"))
    }
}

impl Morphism {
    /// The same map between the pruned forms of its ends.
    pub(crate) fn pruned(&self, control: &Control) -> Result<Self> {
        let composite = self.after(&self.source.onto_from_pruned(control)?, control)?;
        self.target.onto_from_pruned(control)?.divide(&composite, control)?.0.reduced(control)
    }
}
