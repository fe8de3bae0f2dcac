//! The terms of one weight in the numerator of an ideal's leads, in a grading of high rank.
//!
//! The whole numerator would have far too many terms there, so the sum over the subsets of the
//! leads is cut off by weight.

use rustc_hash::FxHashMap;

use super::F4;
use super::packing::Packing;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::linalg::elimination::Domain;

/// A degree, with each coordinate in some of the bits. Sums wrap round.
pub(super) type Key = u128;

/// The work of one term.
const TERM: u64 = 10;

/// A grading by a free group. Unlike a hash, a key stands for one degree.
pub(super) struct ExactGrading {
    variables: Vec<Key>,
    /// Up to this weight, two values of a coordinate differ by less than its bits can hold.
    max_weight: i64,
}

impl ExactGrading {
    /// From one row of degrees for each coordinate; `None` if there are too many.
    pub(super) fn new(rows: &[Vec<i64>]) -> Option<Self> {
        let bits = (Key::BITS as usize).checked_div(rows.len()).filter(|&bits| bits >= 2)?.min(62);
        let spread = |row: &Vec<i64>| {
            row.iter().fold(0, |most, &entry| entry.max(most))
                - row.iter().fold(0, |least, &entry| entry.min(least))
        };
        let key = |variable: usize| {
            rows.iter().fold(0, |key: Key, row| (key << bits).wrapping_add(row[variable] as Key))
        };
        Some(Self {
            variables: (0..rows[0].len()).map(key).collect(),
            max_weight: ((1 << bits) - 1) / rows.iter().map(spread).max()?.max(1),
        })
    }

    pub(super) fn tells_apart(&self, weight: i64) -> bool {
        weight <= self.max_weight
    }

    /// The degree of a monomial with these nonzero lanes.
    pub(super) fn key(&self, powers: impl Iterator<Item = (usize, u32)>) -> Key {
        powers.fold(0, |key, (i, e)| key.wrapping_add(self.variables[i].wrapping_mul(e.into())))
    }
}

/// A factor `sign * T^key`, and the weight that is left for what it multiplies.
#[derive(Clone, Copy)]
struct Factor {
    sign: i64,
    key: Key,
    left: i64,
}

impl Factor {
    /// This times minus a monomial of some degree and weight.
    fn times(self, (key, weight): (Key, i64)) -> Self {
        Self { sign: -self.sign, key: self.key.wrapping_add(key), left: self.left - weight }
    }
}

struct Sum<'a> {
    grading: &'a ExactGrading,
    weights: &'a [i64],
    packing: Packing,
    terms: FxHashMap<Key, i64>,
    unpaid: u64,
    control: &'a Control,
}

impl Sum<'_> {
    fn measure(&self, monomial: &[u64]) -> (Key, i64) {
        let weight = self.packing.powers(monomial).map(|(i, e)| self.weights[i] * i64::from(e));
        (self.grading.key(self.packing.powers(monomial)), weight.sum())
    }

    fn charge(&mut self, work: u64) -> Result<()> {
        self.unpaid += work;
        if self.unpaid < 1 << 14 {
            Ok(())
        } else {
            self.control.spend(std::mem::take(&mut self.unpaid))
        }
    }

    /// Adds a multiple of the numerator of some variables, whose weights come to `total`.
    fn add_subsets(&mut self, factor: Factor, variables: &[usize], mut total: i64) -> Result<()> {
        self.charge(TERM)?;
        if factor.left == 0 {
            *self.terms.entry(factor.key).or_default() += factor.sign;
            return Ok(());
        }
        for (position, &i) in variables.iter().enumerate() {
            if total < factor.left {
                break;
            }
            total -= self.weights[i];
            let next = factor.times((self.grading.variables[i], self.weights[i]));
            if next.left >= 0 {
                self.add_subsets(next, &variables[position + 1..], total)?;
            }
        }
        Ok(())
    }

    /// The same for some variables and some monomials in the others, of which none divides another.
    fn add(&mut self, factor: Factor, variables: &[usize], monomials: &[u64]) -> Result<()> {
        self.add_subsets(factor, variables, variables.iter().map(|&i| self.weights[i]).sum())?;
        let (packing, mut earlier) = (self.packing, Vec::<&[u64]>::new());
        for monomial in monomials.chunks_exact(packing.words) {
            let next = factor.times(self.measure(monomial));
            self.charge(TERM * (1 + earlier.len() as u64))?;
            if next.left < 0 {
                continue;
            }
            let mut quotient = Vec::new();
            if next.left > 0 {
                quotient.extend(earlier.iter().flat_map(|other| packing.excess(other, monomial)));
                quotient = packing.minimised(&quotient);
            }
            stacker::maybe_grow(1 << 16, 1 << 20, || self.add(next, variables, &quotient))?;
            earlier.push(monomial);
        }
        Ok(())
    }
}

impl<D: Domain> F4<D> {
    /// The coefficients of a positive weight, right in the degrees below which all leads are paired.
    pub(super) fn fine_coefficients(
        &self,
        grading: &ExactGrading,
        weight: i64,
        control: &Control,
    ) -> Result<FxHashMap<Key, i64>> {
        let (own, packing, weights) = (&self.components[0], self.packing, &self.module.weights);
        let mut sum =
            Sum { grading, weights, packing, terms: FxHashMap::default(), unpaid: 0, control };
        let (mut variables, mut others) = (Vec::new(), Vec::new());
        for (position, partners) in own.partners.iter().enumerate() {
            let lead = own.leads.get(position);
            let factor = Factor { sign: 1, key: 0, left: weight }.times(sum.measure(lead));
            if factor.left < 0 {
                continue;
            }
            variables.clear();
            others.clear();
            for &partner in partners.iter().flatten().filter(|_| factor.left > 0) {
                let excess = || packing.excess(own.leads.get(partner as usize), lead);
                match packing.variable(excess()) {
                    Some(variable) => variables.push(variable),
                    None => others.extend(excess()),
                }
            }
            sum.add(factor, &variables, &others)?;
        }
        Ok(sum.terms)
    }
}
