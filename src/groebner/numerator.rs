//! Counting standard monomials: the numerator of a monomial ideal's series, by pivot recursion.

use num_bigint::BigInt;
use num_traits::One;

use super::FreeModule;
use super::packing::{Packed, Packing};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::{Degree, DegreePolynomial};

/// The weight up to which the terms of a polynomial in T must be right; `None` for all of them.
pub(super) type Horizon = Option<i128>;

/// The work of adding one term to a polynomial in T.
const TERM: u64 = 50;

pub(super) struct Count<'a> {
    module: &'a FreeModule,
    packing: Packing,
    control: &'a Control,
    /// The work on the numerator in hand, and that beyond which its terms no longer matter.
    work: u64,
    allowed: u64,
}

impl<'a> Count<'a> {
    pub(super) fn new(module: &'a FreeModule, packing: Packing, control: &'a Control) -> Self {
        Self { module, packing, control, work: 0, allowed: u64::MAX }
    }

    pub(super) fn degree(&self, monomial: &[u64]) -> Degree {
        self.module.degree(self.packing.powers(monomial))
    }

    /// The horizon for what a power of T multiplies.
    pub(super) fn lowered(&self, horizon: Horizon, by: &Degree) -> Horizon {
        horizon.map(|weight| weight - self.module.grading.weight_of_degree(by))
    }

    fn is_within(&self, horizon: Horizon, degree: &Degree) -> bool {
        self.lowered(horizon, degree).is_none_or(|left| left >= 0)
    }

    /// The whole numerator for some minimal generators, unless it takes more than this work.
    pub(super) fn whole(
        &mut self,
        generators: &[u64],
        allowed: u64,
    ) -> Result<Option<DegreePolynomial>> {
        (self.work, self.allowed) = (0, allowed);
        let numerator = self.numerator(generators, None)?;
        Ok((self.work <= allowed).then_some(numerator))
    }

    /// Its terms up to a horizon, with the work that they took.
    pub(super) fn up_to(
        &mut self,
        generators: &[u64],
        horizon: Horizon,
    ) -> Result<(DegreePolynomial, u64)> {
        (self.work, self.allowed) = (0, u64::MAX);
        Ok((self.numerator(generators, horizon)?, self.work))
    }

    /// Adds a polynomial times 1 - T^d for each of some sorted degrees, a whole power at a time.
    pub(super) fn add_product(
        &mut self,
        total: &mut DegreePolynomial,
        (factors, mut product): (&[&Degree], DegreePolynomial),
        horizon: Horizon,
    ) -> Result<()> {
        let mut runs = factors.chunk_by(|a, b| a == b);
        let last = runs.next_back().unwrap_or_default();
        for run in runs {
            let own = std::mem::replace(&mut product, DegreePolynomial::zero(&self.module.grading));
            self.add_power(&mut product, (run, &own), horizon)?;
            product = self.cut(product, horizon);
        }
        self.add_power(total, (last, &product), horizon)
    }

    /// The same for equal degrees.
    fn add_power(
        &mut self,
        total: &mut DegreePolynomial,
        (run, own): (&[&Degree], &DegreePolynomial),
        horizon: Horizon,
    ) -> Result<()> {
        let (mut binomial, mut shift) = (BigInt::one(), self.module.grading.zero());
        for k in 0..=run.len() {
            self.control.check()?;
            self.work += TERM * own.len() as u64;
            if self.work > self.allowed || !self.is_within(horizon, &shift) {
                break;
            }
            total.add_multiple(&binomial, &shift, own)?;
            if let Some(step) = run.get(k) {
                binomial = -binomial * (run.len() - k) / (k + 1);
                shift = self.module.grading.add(&shift, step);
            }
        }
        Ok(())
    }

    fn cut(&self, polynomial: DegreePolynomial, horizon: Horizon) -> DegreePolynomial {
        match horizon {
            Some(_) => polynomial.filtered(|degree| self.is_within(horizon, degree)),
            None => polynomial,
        }
    }

    fn numerator(&mut self, generators: &[u64], horizon: Horizon) -> Result<DegreePolynomial> {
        let (grading, words) = (&self.module.grading, self.packing.words);
        self.control.spend(20 * generators.len() as u64)?;
        self.work += TERM * (4 + generators.len() / words) as u64;
        if self.work > self.allowed {
            return Ok(DegreePolynomial::zero(grading));
        }
        let matters =
            |own: &&[u64]| horizon.is_none() || self.is_within(horizon, &self.degree(own));
        let (mut product, mut lone) = (None::<DegreePolynomial>, Vec::new());
        for part in self.connected_parts(generators.chunks_exact(words).filter(matters)) {
            if part.len() == words {
                lone.push(self.degree(&part));
                continue;
            }
            let own = self.split(&part, horizon)?;
            product = Some(match product {
                Some(others) => {
                    self.work += TERM * (own.len() * others.len()) as u64;
                    self.cut(own.mul(&others, self.control)?, horizon)
                }
                None => own,
            });
        }
        let product = product.unwrap_or_else(|| DegreePolynomial::constant(grading, 1.into()));
        if lone.is_empty() {
            return Ok(product);
        }
        lone.sort_unstable();
        let mut total = DegreePolynomial::zero(grading);
        self.add_product(&mut total, (&Vec::from_iter(&lone), product), horizon)?;
        Ok(self.cut(total, horizon))
    }

    /// The generators, grouped so that no two groups share a variable.
    fn connected_parts<'g>(&self, generators: impl Iterator<Item = &'g [u64]>) -> Vec<Vec<u64>> {
        let mut parts: Vec<(Packed, Vec<u64>)> = Vec::new();
        for generator in generators {
            let mut support: Packed =
                generator.iter().map(|&word| self.packing.support(word)).collect();
            let mut members = Vec::new();
            while let Some(other) = parts
                .iter()
                .position(|(other, _)| other.iter().zip(&support).any(|(a, b)| a & b != 0))
            {
                let (other_support, mut other_members) = parts.swap_remove(other);
                support.iter_mut().zip(other_support).for_each(|(a, b)| *a |= b);
                other_members.append(&mut members);
                members = other_members;
            }
            members.extend_from_slice(generator);
            parts.push((support, members));
        }
        parts.into_iter().map(|(_, members)| members).collect()
    }

    /// N(I) = N(I + p) + T^(deg p) N(I : p), for a middling power p of the commonest variable.
    fn split(&mut self, generators: &[u64], horizon: Horizon) -> Result<DegreePolynomial> {
        let packing = self.packing;
        let each = || generators.chunks_exact(packing.words);
        let mut uses = vec![0u32; packing.lanes];
        each()
            .flat_map(|generator| packing.powers(generator))
            .for_each(|(lane, _)| uses[lane] += 1);
        let lane = (0..packing.lanes).max_by_key(|&lane| uses[lane]).unwrap_or(0);
        let mut exponents: Vec<_> =
            each().map(|generator| packing.exponent(generator, lane)).filter(|&e| e > 0).collect();
        exponents.sort_unstable();
        // The lower median: a generator that is a pure power has the one largest exponent.
        let pivot = packing.power(lane, exponents[(exponents.len() - 1) / 2]);
        let kept = each().filter(|generator| !packing.divides(&pivot, generator));
        let sum: Vec<_> = kept.flatten().chain(&pivot).copied().collect();
        let excesses: Vec<_> =
            each().flat_map(|generator| packing.excess(generator, &pivot)).collect();
        let (degree, mut numerator) = (self.degree(&pivot), self.numerator(&sum, horizon)?);
        let quotient =
            self.numerator(&packing.minimised(&excesses), self.lowered(horizon, &degree))?;
        self.work += TERM * quotient.len() as u64;
        numerator.add_multiple(&1.into(), &degree, &quotient)?;
        Ok(numerator)
    }
}
