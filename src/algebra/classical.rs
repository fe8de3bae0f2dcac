//! Two classical ideals: that of a Grassmannian, and that of a tangent cone.

use super::ideal::{Bound, Ideal};
use super::map::RingMap;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::poly::{Comparison, MonomialOrder, Polynomial, Ring};

/// The Pluecker relations, as a reduced Groebner basis. The first variables of the ring stand for
/// these sets of columns, which are all those of one size among so many.
pub(crate) fn pluecker_ideal(
    ring: &Ring,
    sets: &[Vec<usize>],
    columns: usize,
    control: &Control,
) -> Result<Ideal> {
    let rows = sets.first().map_or(0, Vec::len);
    let entries = Ring::weighted(ring.field(), &vec![1; rows * columns])?;
    let minor = |set: &Vec<usize>| {
        let matrix =
            (0..rows).map(|i| set.iter().map(|j| entries.variable(i * columns + j)).collect());
        crate::poly::PolynomialMatrix::new(&entries, matrix.collect()).determinant(control)
    };
    let source = Ring::weighted(ring.field(), &vec![1; sets.len()])?;
    let kernel = RingMap::new(&entries, &source, sets.iter().map(minor).collect::<Result<_>>()?)?
        .kernel(control)?;
    // The quadrics generate, and are a Groebner basis in this order.
    let mut quadrics = kernel.generators_below(&Bound::Weight(2), control)?;
    quadrics = Ideal::new(&source, quadrics)?.basis_below(&Bound::Weight(2), |_| true, control)?;
    let placed = quadrics.into_iter().map(|f| f.primitive().placed_in(ring.polynomial_ring()));
    Ideal::new(ring, ring.reduced(placed.collect::<Result<_>>()?, control)?)
}

/// The ideal of the lowest forms of the elements of another, which a standard basis gives.
pub(crate) fn tangent_cone(ideal: &Ideal, control: &Control) -> Result<Ideal> {
    let (ring, weights) = (ideal.ring(), ideal.ring().grading().weights());
    ring.require_polynomial_ring("tangent cones")?;
    let mut comparisons = MonomialOrder::GRevLex.comparisons(weights);
    comparisons
        .insert(0, Comparison::Weights { first: 0, weights: weights.iter().map(|w| -w).collect() });
    let local = Ring::unnamed(
        ring.field(),
        ring.grading().clone(),
        MonomialOrder::global_or_local(comparisons, weights),
    )?;
    let moved =
        ideal.generators(control)?.iter().map(|f| f.placed_in(&local)).collect::<Result<_>>()?;
    let lowest = |f: Polynomial| {
        let least = ring.grading().weight(&f.terms()[0].monomial);
        f.terms_with(|_, monomial| ring.grading().weight(monomial) == least).placed_in(ring)
    };
    let cone = Ideal::new(
        ring,
        Ideal::new(&local, moved)?
            .groebner_basis(control)?
            .into_iter()
            .map(lowest)
            .collect::<Result<_>>()?,
    )?;
    Ideal::new(ring, cone.minimal_generators(control)?)
}
