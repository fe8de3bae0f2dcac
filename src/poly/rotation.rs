//! One symmetry of some polynomials, and the coordinates in which it only scales each variable.
//!
//! There an ideal that it keeps is graded by the cyclic group of its order as well (Faugere and
//! Svartz, "Groebner bases of ideals invariant under a commutative group").

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::symmetry::Symmetry;
use super::{Monomial, Polynomial, Ring, Term};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::random::Random;
use crate::field::{Scalar, prime};

/// Over QQ the primes must have roots of unity of the order, which leaves fewer to draw from.
const MAX_ORDER: u64 = 16;

/// The elements of the group that are looked at.
const SAMPLES: usize = 200;

/// A permutation of the variables, with the one that it makes of the polynomials.
#[derive(Clone)]
pub(crate) struct Rotation {
    variables: Vec<usize>,
    images: Vec<usize>,
}

fn cycles(permutation: &[usize]) -> Vec<Vec<usize>> {
    let (mut cycles, mut is_seen) = (Vec::new(), vec![false; permutation.len()]);
    for first in 0..permutation.len() {
        let orbit = std::iter::successors(Some(first), |&i| Some(permutation[i]));
        let cycle: Vec<_> =
            orbit.take_while(|&i| !std::mem::replace(&mut is_seen[i], true)).collect();
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    cycles
}

impl Rotation {
    fn then(&self, variables: &[usize], images: &[usize]) -> Self {
        Self {
            variables: self.variables.iter().map(|&i| variables[i]).collect(),
            images: self.images.iter().map(|&i| images[i]).collect(),
        }
    }

    /// That on the variables, or the largest number if it is larger.
    pub(crate) fn order(&self) -> u64 {
        let lengths = cycles(&self.variables).into_iter().map(|cycle| cycle.len() as u64);
        lengths.fold(1, |order, length| (order / order.gcd(&length)).saturating_mul(length))
    }

    /// An element of the group whose order is large and allowed, if one has order 3 or more.
    pub(crate) fn choose(group: &[&Symmetry], is_allowed: impl Fn(u64) -> bool) -> Option<Self> {
        let first = group.first()?;
        let mut element = Self { variables: first.variables.clone(), images: first.images.clone() };
        let (mut random, mut best, mut merit) = (Random::new(0), None, (2, usize::MAX));
        for _ in 0..SAMPLES {
            let order = element.order();
            let fits = |&own: &u64| order.is_multiple_of(own) && is_allowed(own);
            let own = (3..=MAX_ORDER).rev().find(fits).filter(|own| order / own <= MAX_ORDER);
            if let Some(own) = own.filter(|&own| own >= merit.0) {
                let step = |power: Self, _| power.then(&element.variables, &element.images);
                let power = (1..order / own).fold(element.clone(), step);
                // The fewer the cycles, the more evenly the monomials fall into classes.
                let own = (own, power.variables.len() - cycles(&power.variables).len());
                if own > merit {
                    (best, merit) = (Some(power), own);
                }
            }
            // Staying put now and then keeps the walk from alternating between two cosets.
            for _ in 0..1 + random.below(2) {
                let next = &group[random.below(group.len() as u64) as usize];
                element = element.then(&next.variables, &next.images);
            }
        }
        best
    }

    /// The class of each new variable modulo the order. It stands in the place of an old one of
    /// its cycle.
    pub(crate) fn classes(&self) -> Vec<u64> {
        let (order, mut classes) = (self.order(), vec![0; self.variables.len()]);
        for cycle in cycles(&self.variables) {
            let mut places = cycle.clone();
            places.sort_unstable();
            (0..).zip(places).for_each(|(j, i)| classes[i] = j * order / cycle.len() as u64);
        }
        classes
    }

    /// Generators in the new variables, each of one class, of the ideal of the polynomials. They are
    /// over ZZ/p, and the order must divide p - 1.
    pub(crate) fn diagonalised(
        &self,
        ring: &Ring,
        list: &[Polynomial],
        control: &Control,
    ) -> Result<Vec<Polynomial>> {
        let (order, p, classes) = (self.order(), ring.field().characteristic(), self.classes());
        let is_primitive = |&root: &u64| (1..order).all(|k| prime::pow(root, k, p) != 1);
        let root = (2..p).map(|a| prime::pow(a, (p - 1) / order, p)).find(is_primitive);
        let root = root.expect("the order divides p - 1");
        let powers: Vec<_> = (0..order).map(|k| Scalar::Residue(prime::pow(root, k, p))).collect();
        let power = |exponent: u64| &powers[(exponent % order) as usize];
        let mut forms = vec![ring.zero(); classes.len()];
        for cycle in cycles(&self.variables) {
            for (step, &old) in (0..).zip(&cycle) {
                let term = |&new: &usize| Term {
                    monomial: Monomial::variable(classes.len(), new),
                    coefficient: power(step * classes[new]).clone(),
                };
                forms[old] = ring.polynomial(cycle.iter().map(term))?;
            }
        }
        let class = |monomial: &Monomial| {
            monomial
                .iter()
                .zip(&classes)
                .map(|(&e, class)| u64::from(e) * class % order)
                .sum::<u64>()
                % order
        };
        let (field, mut generators) = (ring.field(), Vec::new());
        // The parts of one polynomial span what its whole cycle does.
        for cycle in cycles(&self.images) {
            let mut parts = vec![Vec::new(); order as usize];
            for (monomial, terms) in self.orbits(&list[cycle[0]]) {
                let mut image = ring.one();
                for (form, &e) in forms.iter().zip(monomial.iter()).filter(|(_, e)| **e > 0) {
                    image = image.mul(&form.pow(e, control)?, control)?;
                }
                control.spend(50 * image.terms().len() as u64)?;
                // Each step of the rotation multiplies a part by the root to the power of its class.
                let factor = |class: u64| {
                    let each = terms.iter().map(|(steps, c)| field.mul(c, power(steps * class)));
                    each.fold(field.zero(), |sum, own| field.add(&sum, &own))
                };
                let factors: Vec<_> = (0..order).map(factor).collect();
                for Term { monomial, coefficient } in image.into_terms() {
                    let own = class(&monomial) as usize;
                    if !factors[own].is_zero() {
                        let coefficient = field.mul(&coefficient, &factors[own]);
                        parts[own].push(Term { monomial, coefficient });
                    }
                }
            }
            for part in parts {
                generators.extend(Some(ring.polynomial(part)?).filter(|f| !f.is_zero()));
            }
        }
        Ok(generators)
    }

    /// The terms of a polynomial by orbits: a monomial, and the coefficients at so many steps from it.
    fn orbits(&self, f: &Polynomial) -> FxHashMap<Monomial, Vec<(u64, Scalar)>> {
        let (mut orbits, order) = (FxHashMap::<_, Vec<_>>::default(), self.order());
        let back =
            |monomial: &Monomial| Some(self.variables.iter().map(|&i| monomial[i]).collect());
        for term in f.terms() {
            let earlier = std::iter::successors(Some(term.monomial.clone()), back).zip(0..order);
            let (least, steps) = earlier.min().expect("the order is positive");
            orbits.entry(least).or_default().push((steps, term.coefficient.clone()));
        }
        orbits
    }
}
