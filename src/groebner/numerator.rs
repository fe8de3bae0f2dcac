//! Counting standard monomials: the numerator of a monomial ideal's series, by pivot recursion.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::FreeModule;
use super::leads::Leads;
use super::packing::{Packed, Packing};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::{Degree, DegreePolynomial};

pub(super) struct Count<'a> {
    pub(super) module: &'a FreeModule,
    pub(super) packing: Packing,
    pub(super) control: &'a Control,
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
            by_factors.into_iter().try_fold(
                DegreePolynomial::zero(grading),
                |total, (factors, sum)| {
                    total.add(
                        &factors
                            .into_iter()
                            .try_fold(sum, |product, degree| product.times_one_minus(degree))?,
                    )
                },
            )
        };
        some.par_chunks(256)
            .map(part)
            .try_reduce(|| DegreePolynomial::zero(grading), |a, b| a.add(&b))
    }

    /// The numerator for a list of minimal generators.
    fn numerator(&self, generators: Vec<u64>) -> Result<DegreePolynomial> {
        self.control.spend(20 * generators.len() as u64)?;
        let mut product = DegreePolynomial::constant(&self.module.grading, 1.into());
        for part in self.connected_parts(&generators) {
            product = if part.len() == self.packing.words {
                product.times_one_minus(&self.degree(&part))?
            } else {
                product.mul(&self.split(&part)?, self.control)?
            };
        }
        Ok(product)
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
        let minimal = packing.minimal(&excesses).into_iter();
        let quotient = minimal
            .flat_map(|index| &excesses[index * packing.words..][..packing.words])
            .copied()
            .collect();
        let mut numerator = self.numerator(sum)?;
        numerator.add_multiple(&1.into(), &self.degree(&pivot), &self.numerator(quotient)?)?;
        Ok(numerator)
    }
}
