//! The Hilbert function and series of a module, its dimension, degree and rank, and its bases.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::free_map::FreeMap;
use super::{Module, Morphism, Shape, Subquotient};
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::{Degree, DegreePolynomial, Series};
use crate::groebner::Truncation;
use crate::poly::{Monomial, RingKind};

impl Subquotient {
    /// For each generator, the ideal of the leads of the relations, in the polynomial ring.
    fn initial_ideals(&self, truncation: &Truncation, control: &Control) -> Result<Vec<Ideal>> {
        let (own, ring) = (self.ring(), self.ring().ordinary()?);
        own.refuse(&[RingKind::Integral, RingKind::Weyl], "dimensions and bases")?;
        let square =
            |&x: &usize| Ok(ring.monomial(Monomial::variable(ring.variable_count(), x).pow(2)?));
        let squares = own.odd_variables().iter().map(square).collect::<Result<Vec<_>>>()?;
        let (mut leads, span) =
            (vec![squares; self.degrees().len()], self.presented(control)?.lower(control)?);
        for (component, lead) in span.leading_terms(truncation, control)? {
            leads[component].push(ring.monomial(lead));
        }
        leads.into_iter().map(|leads| Ideal::new(&ring, leads)).collect()
    }

    /// That of the series of a graded module over an exterior algebra.
    pub(super) fn numerator_by_leads(&self, control: &Control) -> Result<DegreePolynomial> {
        let mut sum = DegreePolynomial::zero(self.ring().grading());
        for (ideal, degree) in
            self.initial_ideals(&Truncation::Everything, control)?.iter().zip(self.degrees())
        {
            sum.add_multiple(&1.into(), degree, ideal.series(control)?.numerator())?;
        }
        Ok(sum)
    }

    /// The standard monomials times generators in some degrees, or all of them if they are finitely
    /// many. They are a basis over the field.
    pub(crate) fn basis(&self, degrees: Option<&[Degree]>, control: &Control) -> Result<FreeMap> {
        let (ring, grading) = (self.ring(), self.ring().grading());
        let truncation = degrees.map_or(Truncation::Everything, |tops| {
            Truncation::below(grading, tops.iter().cloned())
        });
        if degrees.is_some() {
            self.presented(control)?.graded(control)?;
        }
        let mut columns = Vec::new();
        for (component, ideal) in self.initial_ideals(&truncation, control)?.into_iter().enumerate()
        {
            let piece = |degree| {
                ideal.standard_monomials(&grading.sub(degree, &self.degrees()[component]), control)
            };
            let monomials = match degrees {
                Some(degrees) => degrees.iter().map(piece).collect::<Result<Vec<_>>>()?.concat(),
                None => ideal.all_standard_monomials(control)?,
            };
            columns.extend(
                monomials.into_iter().map(|monomial| vec![(component, ring.monomial(monomial))]),
            );
            ring.require_listable(&columns.len().into())?;
        }
        Ok(FreeMap::new(ring, self.degrees(), columns))
    }
}

impl Morphism {
    /// The numerator of the source modulo the kernel.
    fn coimage_numerator(
        &self,
        truncation: &Truncation,
        control: &Control,
    ) -> Result<DegreePolynomial> {
        let grading = self.target.ring().grading();
        let raised = truncation.raised(
            grading,
            &[(grading.weight_of_degree(&self.degree) as i64, self.degree.clone())],
        );
        let mut numerator = DegreePolynomial::zero(grading);
        let image = self.image(control)?.numerator(&raised, control)?;
        numerator.add_multiple(&1.into(), &grading.sub(&grading.zero(), &self.degree), &image)?;
        Ok(numerator)
    }
}

impl Module {
    fn numerator(&self, truncation: &Truncation, control: &Control) -> Result<DegreePolynomial> {
        match &self.0.shape {
            Shape::Homology(maps, _) if self.is_plainly_graded(control)? => {
                let middle = maps
                    .1
                    .as_ref()
                    .map_or_else(|| Ok(maps.0.source.clone()), |map| map.cokernel(control))?;
                middle
                    .numerator(truncation, control)?
                    .add(&maps.0.coimage_numerator(truncation, control)?.neg())
            }
            _ => self.explicit(control)?.numerator(truncation, control),
        }
    }

    fn zero_ideal(&self) -> Result<Ideal> {
        Ideal::new(self.ring(), Vec::new())
    }

    pub(crate) fn hilbert(&self, degree: &Degree, control: &Control) -> Result<BigInt> {
        match self.as_cyclic() {
            Some(ideal) => ideal.hilbert(degree, control),
            None => Ok(self.hilbert_values(std::slice::from_ref(degree), control)?.remove(0)),
        }
    }

    /// The Hilbert function in several degrees. Only the degrees below them are visited.
    pub(crate) fn hilbert_values(
        &self,
        degrees: &[Degree],
        control: &Control,
    ) -> Result<Vec<BigInt>> {
        let numerator = match &self.0.shape {
            Shape::Cyclic(ideal) => return ideal.hilbert_values(degrees, control),
            Shape::Ideal(ideal) => {
                let all = self.zero_ideal()?.hilbert_values(degrees, control)?;
                return Ok(all
                    .into_iter()
                    .zip(ideal.hilbert_values(degrees, control)?)
                    .map(|(a, b)| a - b)
                    .collect());
            }
            _ if let Some(series) = self.0.series.known(control) => series.numerator().clone(),
            _ => self.numerator(
                &Truncation::below(self.ring().grading(), degrees.iter().cloned()),
                control,
            )?,
        };
        degrees.iter().map(|degree| numerator.hilbert_value(degree, control)).collect()
    }

    pub(crate) fn series(&self, control: &Control) -> Result<Series> {
        self.0.series.get(control, |control| match &self.0.shape {
            Shape::Cyclic(ideal) => ideal.series(control),
            Shape::Ideal(ideal) => self
                .zero_ideal()?
                .series(control)?
                .numerator()
                .add(&ideal.series(control)?.numerator().neg())
                .map(Series::new),
            _ => self.numerator(&Truncation::Everything, control).map(Series::new),
        })
    }

    /// Whether it is written with homogeneous vectors, over a graded ring.
    pub(crate) fn is_homogeneous(&self, control: &Control) -> Result<bool> {
        let is_written_so = |ideal: &Ideal| match ideal.written_generators() {
            Some(generators) => Ok(generators.iter().all(|f| f.is_homogeneous())),
            None if !ideal.ring().is_ordinary() => {
                Ok(ideal.groebner_basis(control)?.iter().all(|f| f.is_homogeneous()))
            }
            None => ideal.is_graded(control),
        };
        Ok(is_written_so(&Ideal::relations_of(self.ring())?)?
            && match &self.0.shape {
                Shape::Cyclic(ideal) | Shape::Ideal(ideal) => is_written_so(ideal)?,
                _ => self.is_plainly_graded(control)? || self.explicit(control)?.is_homogeneous(),
            })
    }

    pub(super) fn has_series(&self, control: &Control) -> Result<bool> {
        let is_graded =
            self.ring().kinds().all(|kind| matches!(kind, RingKind::Skew | RingKind::Nested));
        Ok(is_graded && self.ring().grading().heft().is_some() && self.is_homogeneous(control)?)
    }

    /// The Krull dimension; -1 for the zero module.
    pub(crate) fn dimension(&self, control: &Control) -> Result<i64> {
        match self.as_cyclic() {
            Some(ideal) => ideal.dimension(control),
            None => Ok(self.dimension_and_degree(control)?.0),
        }
    }

    /// The degree as Macaulay2 defines it.
    pub(crate) fn degree(&self, control: &Control) -> Result<BigInt> {
        match self.as_cyclic() {
            Some(ideal) => ideal.degree(control),
            None => Ok(self.dimension_and_degree(control)?.1),
        }
    }

    fn dimension_and_degree(&self, control: &Control) -> Result<(i64, BigInt)> {
        let of = |ideal: &Ideal| Ok((ideal.dimension(control)?, ideal.degree(control)?));
        if self.has_series(control)? {
            let found = self.series(control)?.codimension_and_degree(control)?;
            let count = self.ring().variable_count();
            return Ok(found.map_or((-1, BigInt::zero()), |(codimension, degree)| {
                ((count - codimension) as i64, degree)
            }));
        }
        let module = self.explicit(control)?;
        let module =
            if self.ring().is_ordinary() { module.in_default_order(control)? } else { module };
        let ideals = module.initial_ideals(&Truncation::Everything, control)?;
        let parts = ideals.iter().map(of).collect::<Result<Vec<_>>>()?;
        let dimension = parts.iter().map(|part| part.0).max().unwrap_or(-1);
        Ok((
            dimension,
            parts.into_iter().filter(|part| part.0 == dimension).map(|part| part.1).sum(),
        ))
    }

    /// The rank, as its degree over that of the ring, which is right over a domain.
    pub(crate) fn rank(&self, control: &Control) -> Result<usize> {
        if let Some(free) = self.given().filter(|module| module.is_free()) {
            return Ok(free.degrees().len());
        }
        if self.ring().is_integral() && self.ring().is_commutative() && !self.ring().is_quotient() {
            let (presentation, ring) =
                (self.explicit(control)?.presentation(control)?, self.ring().ordinary()?);
            let columns = super::span::moved(presentation.columns.clone(), &ring)?;
            return Self::from(Subquotient::new(
                None,
                FreeMap::new(&ring, &presentation.target, columns),
            ))
            .rank(control);
        }
        self.ring().require_ordinary("the rank of a module")?;
        let (ring, (dimension, degree)) = (self.zero_ideal()?, self.dimension_and_degree(control)?);
        if dimension < ring.dimension(control)?.max(0) {
            return Ok(0);
        }
        let unit = ring.degree(control)?;
        (&degree / &unit).to_usize().filter(|_| (&degree % &unit).is_zero()).ok_or_else(|| {
            Error::invalid(
                "the module has no rank: its degree is not a multiple of that of the ring",
            )
            .with_help("over a ring that is not a domain, ask for its degree")
        })
    }
}

/// The Euler characteristics of the sheaf on projective space that has this series, and of its
/// successive general hyperplane sections, down to dimension 0.
pub(crate) fn euler_characteristics(series: &Series, control: &Control) -> Result<Vec<BigInt>> {
    let grading = series.grading();
    if grading.degrees().iter().any(|degree| **degree != [1]) || grading.moduli() != [0] {
        return Err(Error::invalid(
            "genera and Euler characteristics need every variable in degree 1",
        ));
    }
    let count = grading.degrees().len();
    let dimension = series.codimension_and_degree(control)?.map_or(0, |found| count - found.0);
    // On projective k-space, O(-j) has the characteristic binomial(k - j, k).
    let twist =
        |k: usize, j: i64| (1..=k as i64).fold(BigInt::one(), |product, i| product * (i - j) / i);
    let characteristic = |cuts: usize| {
        series.numerator().iter().map(|(j, c)| c * twist(count - 1 - cuts, j[0])).sum()
    };
    Ok((0..dimension).map(characteristic).collect())
}
