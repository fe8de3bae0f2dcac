//! Sums, composites and inverses of homomorphisms, and the elements of Hom that they are.

use super::free_map::{FreeMap, combination};
use super::provenance::Summand;
use super::{Morphism, Subquotient};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::poly::Polynomial;

impl Morphism {
    /// With its columns reduced by the relations, if its target is a quotient of a free module.
    pub(crate) fn reduced(mut self, control: &Control) -> Result<Self> {
        if self.target.given_generators().is_none() {
            self.columns = self.target.remainders(&self.matrix(), control)?.columns;
        }
        Ok(self)
    }

    /// This map after another, whose target has as many generators as this one's source.
    pub(crate) fn after(&self, inner: &Self, control: &Control) -> Result<Self> {
        Ok(Self {
            target: self.target.clone(),
            source: inner.source.clone(),
            columns: self.matrix().after(&inner.matrix(), control)?.columns,
            degree: self.target.ring().grading().add(&self.degree, &inner.degree),
        })
    }

    pub(crate) fn negated(mut self) -> Self {
        self.columns.iter_mut().flatten().for_each(|(_, entry)| *entry = entry.neg());
        self
    }

    /// Negated if the number is odd.
    pub(super) fn signed(self, by: i64) -> Self {
        if by % 2 == 0 { self } else { self.negated() }
    }

    /// The sum with a map between the same modules.
    pub(crate) fn plus(&self, other: &Self, control: &Control) -> Result<Self> {
        let (ring, one) = (self.target.ring(), self.target.ring().one());
        let sum = |(a, b)| combination(ring, [(&one, a), (&one, b)], control);
        let columns = self.columns.iter().zip(&other.columns).map(sum).collect::<Result<_>>()?;
        let model = if self.columns.iter().all(Vec::is_empty) { other } else { self };
        Ok(Self { columns, degree: model.degree.clone(), ..self.clone() })
    }

    pub(crate) fn times(&self, factor: &Polynomial, control: &Control) -> Result<Self> {
        let (ring, grading) = (self.target.ring(), self.target.ring().grading());
        let multiple = |column| combination(ring, [(factor, column)], control);
        let degree = grading.add(&self.degree, &factor.degree().unwrap_or_else(|| grading.zero()));
        Ok(Self {
            columns: self.columns.iter().map(multiple).collect::<Result<_>>()?,
            degree,
            ..self.clone()
        })
    }

    /// The map between two sums whose part from the j-th summand to the i-th is `block(i, j)`.
    pub(crate) fn of_blocks(
        target: &Subquotient,
        source: &Subquotient,
        mut block: impl FnMut(usize, usize) -> Result<Option<Self>>,
    ) -> Result<Self> {
        let (mut map, mut left) = (Self::zero(target.clone(), source.clone()), 0);
        let (rows, size) = (target.summands(), |part: &Summand| part.module.degrees().len());
        for (j, part) in source.summands().iter().enumerate() {
            let mut top = 0;
            for (i, row) in rows.iter().enumerate() {
                if let Some(block) = block(i, j)? {
                    if block.columns.iter().any(|column| !column.is_empty()) {
                        map.degree = block.degree;
                    }
                    for (column, own) in map.columns[left..].iter_mut().zip(block.columns) {
                        column.extend(own.into_iter().map(|(k, entry)| (top + k, entry)));
                    }
                }
                top += size(row);
            }
            left += size(part);
        }
        Ok(map)
    }

    /// The direct sum of at least one map, whose ends remember their summands and these labels.
    pub(crate) fn sum_of(maps: &[(Option<String>, Self)]) -> Result<Self> {
        let sum = |end: fn(&Self) -> &Subquotient| {
            let part = |(label, map): &(Option<String>, Self)| Summand {
                label: label.clone(),
                module: end(map).clone(),
            };
            Subquotient::sum_of(maps.iter().map(part).collect())
        };
        let block = |i: usize, j| Ok((i == j).then(|| maps[i].1.clone()));
        let mut map = Self::of_blocks(&sum(|map| &map.target)?, &sum(|map| &map.source)?, block)?;
        let mut nonzero = maps.iter().filter(|(_, own)| own.columns.iter().any(|c| !c.is_empty()));
        if nonzero.any(|(_, own)| own.degree != map.degree) {
            map.degree = map.target.ring().grading().zero();
        }
        Ok(map)
    }

    /// The part between the summands of its ends at these positions.
    pub(crate) fn block(&self, positions: &[usize], control: &Control) -> Result<Self> {
        let restricted = self.after(&self.source.inclusion(positions)?, control)?;
        self.target.projection(positions)?.after(&restricted, control)
    }

    pub(crate) fn is_isomorphism(&self, control: &Control) -> Result<bool> {
        Ok(self.cokernel(control)?.is_zero(control)? && self.kernel().is_zero(control)?)
    }

    pub(crate) fn inverse(&self, control: &Control) -> Result<Self> {
        if !self.is_isomorphism(control)? {
            return Err(Error::invalid("this map is not an isomorphism, so it has no inverse"));
        }
        self.divide(&Self::identity(&self.target), control)?.0.reduced(control)
    }

    /// The map from Hom(M, N) ** Hom(N, P) to Hom(M, P).
    pub(crate) fn composition(
        m: &Subquotient,
        n: &Subquotient,
        p: &Subquotient,
        control: &Control,
    ) -> Result<Self> {
        let hom = |source: &Subquotient, target| source.hom(target, control)?.explicit(control);
        let (inner, outer, target) = (hom(m, n)?, hom(n, p)?, hom(m, p)?);
        let maps = |hom: &Subquotient| {
            let generator = |(degree, column): (&Degree, _)| {
                let source = Subquotient::free(hom.ring(), std::slice::from_ref(degree));
                Self::new(hom.clone(), source, vec![column]).homomorphism(control).transpose()
            };
            hom.degrees()
                .iter()
                .zip(Self::identity(hom).columns)
                .filter_map(generator)
                .collect::<Result<Vec<_>>>()
        };
        let (source, seconds, mut columns) =
            (inner.tensor(&outer, control)?, maps(&outer)?, Vec::new());
        for first in maps(&inner)? {
            for second in &seconds {
                columns.extend(
                    second.after(&first, control)?.as_element_of(&target, control)?.columns,
                );
            }
        }
        Ok(Self::new(target, source, columns))
    }

    /// The map from the free module on one generator to Hom(source, target) that picks out this one.
    pub(crate) fn as_element_of_hom(&self, control: &Control) -> Result<Self> {
        self.as_element_of(&self.source.hom(&self.target, control)?.explicit(control)?, control)
    }

    fn as_element_of(&self, hom: &Subquotient, control: &Control) -> Result<Self> {
        let (ring, height) = (hom.ring(), self.target.ambient().len());
        let images = self.images(control)?.columns.into_iter().enumerate();
        let stacked = images
            .flat_map(|(j, column)| column.into_iter().map(move |(i, f)| (j * height + i, f)));
        let vector = FreeMap::new(ring, hom.ambient(), vec![stacked.collect()]);
        let found = hom.coefficients(&vector, control)?;
        let columns = found.ok_or_else(|| Error::invalid("the map is not well defined"))?.columns;
        let source = Subquotient::free(ring, &[ring.grading().zero()]);
        Ok(Self { target: hom.clone(), source, columns, degree: self.degree.clone() })
    }

    /// Undoes that; `None` unless the target was made as a Hom and the source has one generator.
    pub(crate) fn homomorphism(&self, control: &Control) -> Result<Option<Self>> {
        let (Some((source, target)), [degree]) = (self.target.hom_of(), &self.matrix().source[..])
        else {
            return Ok(None);
        };
        let (height, degree): (_, Degree) = (target.ambient().len(), degree.clone());
        let mut images = FreeMap::zero(target.ring(), target.ambient(), source.degrees());
        for (k, entry) in self.images(control)?.columns.remove(0) {
            images.columns[k / height].push((k % height, entry));
        }
        let columns = target.coefficients(&images, control)?.map(|found| found.columns);
        Ok(columns.map(|columns| Self {
            target: target.clone(),
            source: source.clone(),
            columns,
            degree,
        }))
    }
}
