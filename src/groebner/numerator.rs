//! Counting standard monomials: the numerator of a monomial ideal's series, by pivot recursion.

use num_bigint::BigInt;
use num_traits::One;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::FreeModule;
use super::leads::Leads;
use super::packing::{Packed, Packing};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::{Degree, DegreePolynomial};
use crate::poly::Monomial;

pub(super) struct Count<'a> {
    pub(super) module: &'a FreeModule,
    pub(super) packing: Packing,
    pub(super) control: &'a Control,
}

/// The numerator of the ideal of some monomials, which lack the lanes for h and the component.
pub(crate) fn monomial_numerator(
    module: &FreeModule,
    monomials: &[Monomial],
    control: &Control,
) -> Result<DegreePolynomial> {
    let largest = monomials.iter().flat_map(|monomial| monomial.iter().copied()).max();
    let packing = Packing::new(module.variables() + 1, largest.unwrap_or(0));
    let packed = monomials.iter().map(|own| (module.grading.weight(own), packing.pack(own)));
    let (mut packed, mut leads): (Vec<_>, _) = (packed.collect(), Leads::new(packing));
    packed.sort_unstable();
    for (_, monomial) in packed {
        control.spend(200 + leads.len() as u64 / 4)?;
        if leads.reducer(&monomial).is_none() {
            leads.push(&monomial, 0);
        }
    }
    let pair = |lead| control.check().map(|()| leads.partners(lead));
    let partners: Vec<_> =
        (0..leads.len()).into_par_iter().with_min_len(32).map(pair).collect::<Result<_>>()?;
    let paired: Vec<_> = partners.iter().map(Vec::as_slice).enumerate().collect();
    let shares = Count { module, packing, control }.shares(&leads, &paired)?;
    module.numerator().add(&shares.neg())
}

impl Count<'_> {
    fn degree(&self, monomial: &[u64]) -> Degree {
        self.module.degree(self.packing.powers(monomial))
    }

    /// What some leads, each given with its partners, take from the numerator: for a lead c,
    /// T^(deg c) times the numerator of (earlier leads) : c.
    pub(super) fn shares(
        &self,
        leads: &Leads,
        some: &[(usize, &[u32])],
    ) -> Result<DegreePolynomial> {
        let grading = &self.module.grading;
        let part = |some: &[(usize, &[u32])]| {
            // Leads whose quotients have variables of the same degrees share those factors.
            let mut by_factors = FxHashMap::<Vec<&Degree>, DegreePolynomial>::default();
            for &(lead, partners) in some {
                let (mut factors, mut rest) = (Vec::new(), Vec::new());
                for &partner in partners {
                    let excess =
                        || self.packing.excess(leads.get(partner as usize), leads.get(lead));
                    match self.packing.variable(excess()) {
                        Some(lane) => factors.push(&self.module.degrees[lane]),
                        None => rest.extend(excess()),
                    }
                }
                factors.sort_unstable();
                let sum =
                    by_factors.entry(factors).or_insert_with(|| DegreePolynomial::zero(grading));
                let degree = self.degree(leads.get(lead));
                if rest.is_empty() {
                    sum.add_term(degree, 1.into());
                } else {
                    sum.add_multiple(&1.into(), &degree, &self.numerator(rest)?)?;
                }
            }
            let mut total = DegreePolynomial::zero(grading);
            for (factors, sum) in by_factors {
                self.add_product(&mut total, &factors, sum)?;
            }
            Ok(total)
        };
        some.par_chunks(256)
            .map(part)
            .try_reduce(|| DegreePolynomial::zero(grading), |a, b| a.add(&b))
    }

    /// Adds a polynomial times 1 - T^d for each of some sorted degrees, a whole power at a time.
    fn add_product(
        &self,
        total: &mut DegreePolynomial,
        factors: &[&Degree],
        mut product: DegreePolynomial,
    ) -> Result<()> {
        let (grading, mut runs) = (&self.module.grading, factors.chunk_by(|a, b| a == b));
        let add_power = |sum: &mut DegreePolynomial, run: &[&Degree], own: &DegreePolynomial| {
            let (mut binomial, mut shift) = (BigInt::one(), grading.zero());
            for k in 0..run.len() {
                self.control.check()?;
                sum.add_multiple(&binomial, &shift, own)?;
                (binomial, shift) =
                    (-binomial * (run.len() - k) / (k + 1), grading.add(&shift, run[k]));
            }
            sum.add_multiple(&binomial, &shift, own)
        };
        let last = runs.next_back().unwrap_or_default();
        for run in runs {
            let own = std::mem::replace(&mut product, DegreePolynomial::zero(grading));
            add_power(&mut product, run, &own)?;
        }
        add_power(total, last, &product)
    }

    /// The numerator for a list of minimal generators.
    fn numerator(&self, generators: Vec<u64>) -> Result<DegreePolynomial> {
        self.control.spend(20 * generators.len() as u64)?;
        let (grading, mut product, mut lone) = (&self.module.grading, None, Vec::new());
        for part in self.connected_parts(&generators) {
            if part.len() == self.packing.words {
                lone.push(self.degree(&part));
                continue;
            }
            let own = self.split(&part)?;
            product = Some(match product {
                Some(others) => own.mul(&others, self.control)?,
                None => own,
            });
        }
        let product = product.unwrap_or_else(|| DegreePolynomial::constant(grading, 1.into()));
        if lone.is_empty() {
            return Ok(product);
        }
        lone.sort_unstable();
        let mut total = DegreePolynomial::zero(grading);
        self.add_product(&mut total, &lone.iter().collect::<Vec<_>>(), product)?;
        Ok(total)
    }

    /// The generators, grouped so that no two groups share a variable.
    fn connected_parts(&self, generators: &[u64]) -> Vec<Vec<u64>> {
        let mut parts: Vec<(Packed, Vec<u64>)> = Vec::new();
        for generator in generators.chunks_exact(self.packing.words) {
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
    fn split(&self, generators: &[u64]) -> Result<DegreePolynomial> {
        let packing = &self.packing;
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
        let sum = kept.flatten().chain(&pivot).copied().collect();
        let excesses: Vec<_> =
            each().flat_map(|generator| packing.excess(generator, &pivot)).collect();
        let quotient = packing.minimised(&excesses);
        let mut numerator = self.numerator(sum)?;
        numerator.add_multiple(&1.into(), &self.degree(&pivot), &self.numerator(quotient)?)?;
        Ok(numerator)
    }
}
