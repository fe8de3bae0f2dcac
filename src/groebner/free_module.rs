//! What a basis is built in, what goes into it, and how far it is built.

use super::TermOrder;
use super::packing::Packing;
use crate::base::error::Result;
use crate::grading::{Degree, DegreePolynomial, Grading};
use crate::poly::Ring;

/// A graded free module over a polynomial ring; an ideal lives in one of rank 1.
///
/// A monomial has one exponent per variable and then the number of its component.
#[derive(Clone, Debug)]
pub(crate) struct FreeModule {
    /// The group and the order of the degrees. Its own variables play no part.
    pub(crate) grading: Grading,
    pub(crate) degrees: Vec<Degree>,
    /// Positive, one per variable.
    pub(crate) weights: Vec<i64>,
    /// The weight and degree of each component.
    pub(crate) shifts: Vec<(i64, Degree)>,
    /// How many of the first components are eliminated. The elements that lead in one of the others,
    /// which are kept, lie wholly in those, and are the submodule that a basis speaks of.
    pub(crate) eliminated: usize,
    pub(crate) order: TermOrder,
}

impl FreeModule {
    /// The ring itself, with one more variable h of weight 1 to homogenise by. It is graded as the
    /// ring is, and then nothing may use h; or else by these weights alone.
    pub(crate) fn over(ring: &Ring, by_weights: Option<&[i64]>) -> Result<Self> {
        let grading = by_weights.map_or_else(|| Ok(ring.grading().clone()), Grading::weighted)?;
        let h = if by_weights.is_some() { [1][..].into() } else { grading.zero() };
        Ok(Self {
            degrees: grading.degrees().iter().cloned().chain([h]).collect(),
            weights: grading.weights().iter().copied().chain([1]).collect(),
            shifts: vec![(0, grading.zero())],
            eliminated: 0,
            order: TermOrder::Reverse,
            grading,
        })
    }

    pub(crate) fn variables(&self) -> usize {
        self.weights.len()
    }

    /// Whether the elements that lead in this component form an ideal.
    pub(super) fn is_ideal(&self, component: usize) -> bool {
        component == self.eliminated && component + 1 == self.shifts.len()
    }

    /// The numerator of the series of the kept components.
    pub(super) fn numerator(&self) -> DegreePolynomial {
        let mut sum = DegreePolynomial::zero(&self.grading);
        self.shifts[self.eliminated..]
            .iter()
            .for_each(|(_, shift)| sum.add_term(shift.clone(), 1.into()));
        sum
    }

    /// The degree of a monomial with these nonzero lanes, without its component's shift.
    pub(super) fn degree(&self, powers: impl Iterator<Item = (usize, u32)>) -> Degree {
        self.raised((0, self.grading.zero()), powers).1
    }

    /// A level plus that of a monomial with these nonzero lanes.
    fn raised(&self, level: Level, powers: impl Iterator<Item = (usize, u32)>) -> Level {
        let (mut weight, mut degree) = level;
        let sum = &mut degree[..];
        powers.filter(|&(lane, _)| lane < self.variables()).for_each(|(lane, e)| {
            weight += i64::from(e) * self.weights[lane];
            let entries = sum.iter_mut().zip(self.degrees[lane].iter());
            entries.for_each(|(total, entry)| *total += i64::from(e) * entry);
        });
        (weight, self.grading.reduced(degree))
    }

    /// The weight and degree of a packed monomial.
    pub(super) fn packed_level(&self, packing: &Packing, monomial: &[u64]) -> Level {
        self.raised(self.shifts[packing.component(monomial)].clone(), packing.powers(monomial))
    }

    /// The weight and degree of a monomial.
    pub(crate) fn level(&self, monomial: &[u32]) -> Level {
        let powers = monomial.iter().copied().enumerate().filter(|&(_, e)| e > 0);
        self.raised(self.shifts[monomial[self.variables()] as usize].clone(), powers)
    }
}

/// A weight and a degree.
pub(crate) type Level = (i64, Degree);

/// The degrees in which a basis must be right. With any degree, it has all those below.
#[derive(Clone, Debug)]
pub(crate) enum Truncation {
    Below(Vec<Degree>),

    Everything,
}

impl Truncation {
    /// The degrees below any of these; only the maximal ones are kept.
    pub(crate) fn below(grading: &Grading, degrees: impl IntoIterator<Item = Degree>) -> Self {
        let mut degrees: Vec<_> = degrees.into_iter().collect();
        degrees.sort_by_cached_key(|degree| std::cmp::Reverse(grading.weight_of_degree(degree)));
        let mut tops: Vec<Degree> = Vec::new();
        for degree in degrees {
            if !tops.iter().rev().any(|top| grading.is_below(&degree, top)) {
                tops.push(degree);
            }
        }
        Self::Below(tops)
    }

    /// The truncation that reaches this one shifted by any of the given levels.
    pub(crate) fn raised(&self, grading: &Grading, by: &[Level]) -> Self {
        match self {
            Self::Below(tops) => Self::below(
                grading,
                tops.iter().flat_map(|top| by.iter().map(|(_, step)| grading.add(top, step))),
            ),
            Self::Everything => Self::Everything,
        }
    }

    pub(crate) fn covers(&self, grading: &Grading, other: &Self) -> bool {
        match (self, other) {
            (Self::Everything, _) => true,
            (Self::Below(_), Self::Everything) => false,
            (_, Self::Below(others)) => others.iter().all(|other| self.contains(grading, other)),
        }
    }

    /// The greatest weight in it, if it is cut off.
    pub(crate) fn top_weight(&self, grading: &Grading) -> Option<i128> {
        let Self::Below(tops) = self else { return None };
        tops.iter().map(|top| grading.weight_of_degree(top)).max()
    }

    pub(crate) fn contains(&self, grading: &Grading, degree: &Degree) -> bool {
        match self {
            Self::Below(tops) => tops.iter().any(|top| grading.is_below(degree, top)),
            Self::Everything => true,
        }
    }

    /// The terms of a polynomial in the degrees that it holds.
    pub(super) fn cut(&self, polynomial: &DegreePolynomial) -> DegreePolynomial {
        match self {
            Self::Below(_) => polynomial.filtered(|own| self.contains(polynomial.grading(), own)),
            Self::Everything => polynomial.clone(),
        }
    }

    /// Whether the truncation holds this level, and, if it is cut off at all, `margin` more weight above.
    pub(crate) fn holds(&self, grading: &Grading, (weight, degree): &Level, margin: i64) -> bool {
        match self {
            Self::Below(tops) => tops.iter().any(|top| {
                grading.weight_of_degree(top) >= (weight + margin).into()
                    && grading.is_below(degree, top)
            }),

            Self::Everything => true,
        }
    }
}
