//! Ideals of the rings that F4 does not take: over ZZ, not commutative, or in a local order.
//!
//! Where the ring is not commutative they are left ideals. In a local order they are ideals of the
//! localisation, and their standard bases come from homogenising, by Lazard's method.

use super::{Ideal, Shape};
use crate::algebra::submodule::{Submodule, Syzygies, Vector};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::Grading;
use crate::groebner::Truncation;
use crate::poly::{Comparison, Monomial, MonomialOrder, Polynomial, Ring, RingKind};

/// Each polynomial as a vector with its entry in this row.
fn vectors(polynomials: &[Polynomial], row: usize) -> Vec<Vector> {
    polynomials.iter().map(|f| vec![(row, f.lifted())]).collect()
}

/// The entries of vectors of length 1.
fn entries(ring: &Ring, vectors: impl IntoIterator<Item = Vector>) -> Vec<Polynomial> {
    let entry = |mut vector: Vector| vector.pop().map_or(ring.zero(), |(_, f)| f.read_in(ring));
    vectors.into_iter().map(entry).collect()
}

/// Generators of all f whose product with each of these elements lies in the ideal beside it.
fn carriers(
    ring: &Ring,
    goals: &[(Polynomial, &Ideal)],
    control: &Control,
) -> Result<Vec<Polynomial>> {
    let (zero, mut relations) = (ring.grading().zero(), Vec::new());
    for (row, (_, ideal)) in goals.iter().enumerate() {
        relations.extend(vectors(&ideal.generators(control)?, row));
    }
    let shift = |f: &Polynomial| ring.grading().sub(&zero, &f.degree().unwrap_or(zero.clone()));
    let target: Vec<_> = goals.iter().map(|(f, _)| shift(f)).collect();
    let column = goals.iter().map(|(f, _)| f.clone()).enumerate().collect();
    let graph = Syzygies::new(ring, (&target, &[zero]), &[column], &relations)?;
    Ok(entries(ring, graph.generators(&Truncation::Everything, control)?))
}

impl Ideal {
    /// Some generators of the preimage in the polynomial ring.
    fn direct_generators(&self, control: &Control) -> Result<Vec<Polynomial>> {
        let ring = &self.0.ring;
        let divided = |ideal: &Ideal, by: &Ideal| {
            ring.refuse(&[RingKind::Weyl], "quotients of ideals")?;
            let goals: Vec<_> = by.generators(control)?.into_iter().map(|f| (f, ideal)).collect();
            carriers(ring, &goals, control)
        };
        stacker::maybe_grow(1 << 16, 1 << 20, || match self.shape() {
            Shape::Generated(given) => Ok(given.clone()),
            Shape::Sum(a, b) => Ok([a.generators(control)?, b.generators(control)?].concat()),
            Shape::Product(a, b) => {
                let [a, b] = [a, b].map(|ideal| Self::new(ring, ideal.generators(control)?));
                a?.product(&b?, control)?.generators(control)
            }
            Shape::Intersection(a, b) => {
                carriers(ring, &[(ring.one(), a), (ring.one(), b)], control)
            }
            Shape::Quotient(a, b) => divided(a, b),
            Shape::Saturation(a, b) => {
                let mut ideal = a.clone();
                loop {
                    let larger = Self::new(ring, divided(&ideal, b)?)?;
                    if larger.is_subset(&ideal, control)? {
                        return larger.generators(control);
                    }
                    ideal = larger;
                }
            }
            Shape::Implicit(_) => ring.require_ordinary("this kernel").map(|()| Vec::new()),
        })
    }

    fn span(&self, control: &Control) -> Result<Submodule> {
        self.0.span.get(control, |control| {
            let (ring, generators) = (&self.0.ring, self.direct_generators(control)?);
            Submodule::new(ring, &[ring.grading().zero()], &vectors(&generators, 0))
        })
    }

    pub(super) fn direct_minimal_generators(&self, control: &Control) -> Result<Vec<Polynomial>> {
        let ring = self.ring();
        ring.refuse(&[RingKind::Local], "minimal generators")?;
        let find = |control: &Control| {
            let relations = Self::relations_of(ring)?.span(control)?;
            let found =
                relations.complement(&vectors(&self.direct_generators(control)?, 0), control)?;
            ring.reduced(entries(&self.0.ring, found), control)
        };
        if ring.is_quotient() {
            find(control)
        } else {
            self.0.minimal_generators.get(control, find)
        }
    }

    pub(super) fn direct_basis(&self, control: &Control) -> Result<Vec<Polynomial>> {
        let ring = self.ring();
        if ring.is_quotient() {
            let known = Self::relations_of(ring)?.groebner_basis(control)?;
            let mut basis = self.lifted().groebner_basis(control)?;
            basis
                .retain(|f| !known.iter().any(|g| ring.term_divides(&g.terms()[0], &f.terms()[0])));
            return ring.reduced(basis, control);
        }
        self.0.groebner_basis.get(control, |control| {
            if ring.is(RingKind::Local) {
                return self.standard_basis(control);
            }
            let basis = self.span(control)?.groebner_basis(&Truncation::Everything, control)?;
            Ok(entries(ring, basis.into_iter().map(|(_, vector)| vector)))
        })
    }

    /// The leads of the basis of the preimage, which over ZZ must have the coefficient 1.
    pub(super) fn direct_leads(&self, control: &Control) -> Result<Vec<Monomial>> {
        let lead = |f: Polynomial| {
            let lead = &f.terms()[0];
            if !lead.coefficient.is_one() {
                f.ring().refuse(&[RingKind::Integral], "monomial ideals with coefficients")?;
            }
            Ok(lead.monomial.clone())
        };
        self.lifted().groebner_basis(control)?.into_iter().map(lead).collect()
    }

    pub(super) fn direct_remainders(
        &self,
        polynomials: &[Polynomial],
        control: &Control,
    ) -> Result<Vec<Polynomial>> {
        let ring = self.ring();
        polynomials.iter().try_for_each(|f| ring.require_same(f.ring()))?;
        if !ring.is(RingKind::Local) {
            return Ok(entries(
                ring,
                self.span(control)?.remainders(&vectors(polynomials, 0), control)?,
            ));
        }
        // A normal form is in general a power series.
        let leads = self.initial_monomials(control)?;
        let remainder = |f: &Polynomial| {
            if !f.terms().iter().any(|term| leads.iter().any(|lead| lead.divides(&term.monomial))) {
                Ok(f.clone())
            } else if Self::new(ring, vec![f.clone()])?.is_subset(self, control)? {
                Ok(ring.zero())
            } else {
                Err(RingKind::Local
                    .lacks("remainders other than 0")
                    .with_help("isMember(f, I) says whether it is 0"))
            }
        };
        polynomials.iter().map(remainder).collect()
    }

    pub(super) fn is_direct_subset(&self, other: &Self, control: &Control) -> Result<bool> {
        let generators = self.direct_generators(control)?;
        if !self.ring().is(RingKind::Local) {
            return other.span(control)?.contains(&vectors(&generators, 0), control);
        }
        let both = Self::new(self.ring(), [other.groebner_basis(control)?, generators].concat())?;
        Ok(both.initial_monomials(control)? == other.initial_monomials(control)?)
    }

    fn standard_basis(&self, control: &Control) -> Result<Vec<Polynomial>> {
        let (ring, count) = (self.ring(), self.ring().variable_count());
        ring.refuse(&[RingKind::Integral, RingKind::Skew, RingKind::Weyl], "local orders")?;
        let weights = [ring.grading().weights(), &[1]].concat();
        let mut comparisons = ring.order().comparisons(ring.grading().weights());
        comparisons.insert(0, Comparison::Weights { first: 0, weights: weights.clone() });
        let order = MonomialOrder::new(comparisons, &weights)?;
        let graded = Ring::unnamed(ring.field(), Grading::weighted(&weights)?, order)?;
        let raised = |f: &Polynomial| f.placed_in(&graded)?.homogenize(count, &weights);
        let raised = self.direct_generators(control)?.iter().map(raised).collect::<Result<_>>()?;
        let basis = Self::new(&graded, raised)?.groebner_basis(control)?;
        let mut kept: Vec<Polynomial> = Vec::new();
        for f in basis {
            let f = f.placed_in(ring)?;
            if !kept.iter().any(|g| ring.term_divides(&g.terms()[0], &f.terms()[0])) {
                kept.retain(|g| !ring.term_divides(&f.terms()[0], &g.terms()[0]));
                kept.push(f);
            }
        }
        kept.sort_by(|f, g| {
            let [a, b] = [f, g].map(|h| &h.terms()[0].monomial);
            a.total_degree().cmp(&b.total_degree()).then_with(|| ring.compare(a, b))
        });
        Ok(kept)
    }

    /// What was divided out of one of its ambient rings to make a ring, the last step first.
    pub(crate) fn relations_between(
        base: &Ring,
        ring: &Ring,
        control: &Control,
    ) -> Result<Vec<Vec<Polynomial>>> {
        let steps = ring
            .ancestors()
            .take_while(|&quotient| quotient != base)
            .filter_map(Self::divided_out_of);
        steps
            .map(|ideal| {
                Ok(ideal.generators(control)?.into_iter().map(|f| f.read_in(base)).collect())
            })
            .collect()
    }

    /// The ring modulo this ideal, once it is known that there is one.
    pub(crate) fn checked_quotient_ring(&self, control: &Control) -> Result<Ring> {
        let ring = self.ring();
        if !ring.is_ordinary() && self.generators(control)?.iter().any(|f| !f.is_zero()) {
            ring.refuse(&[RingKind::Weyl, RingKind::Local], "quotient rings")?;
            // Computed now, as a sum over ZZ needs it and cannot be interrupted.
            let basis = self.lifted().groebner_basis(control)?;
            for &x in ring.odd_variables() {
                let x = self.0.ring.variable(x);
                let products = basis.iter().map(|f| f.mul(&x, control)).collect::<Result<_>>()?;
                if !Self::new(&self.0.ring, products)?.is_subset(&self.lifted(), control)? {
                    return Err(
                        RingKind::Skew.lacks("quotients by an ideal that is only a left one")
                    );
                }
            }
        }
        Ok(self.quotient_ring())
    }

    /// The elements without some variables, by an order that eliminates those.
    pub(crate) fn directly_eliminated(
        &self,
        variables: &[usize],
        control: &Control,
    ) -> Result<Self> {
        let ring = self.ring();
        ring.refuse(&[RingKind::Weyl, RingKind::Local], "elimination")?;
        let is_chosen: Vec<_> =
            (0..ring.variable_count()).map(|x| variables.contains(&x)).collect();
        let order = MonomialOrder::eliminating(&is_chosen, ring.grading().weights());
        let other = Ring::unnamed(ring.field(), ring.grading().clone(), order)?.of_kind(ring);
        let moved =
            self.generators(control)?.iter().map(|f| f.placed_in(&other)).collect::<Result<_>>()?;
        let basis = Self::new(&other, moved)?.groebner_basis(control)?;
        let kept = basis.iter().filter(|f| !variables.iter().any(|&x| f.involves(x)));
        Self::new(ring, kept.map(|f| f.placed_in(ring)).collect::<Result<_>>()?)
    }
}
