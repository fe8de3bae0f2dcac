//! The kernel for primes below 2^31: signed 32-bit residues, and sums that are seldom folded.

use super::kernel::{Combination, Kernel, LANES, Lanes};
use super::pages;
use super::vector::Vector;
use crate::field::prime;

/// Adding this to a float below 2^51 leaves the nearest integer in the low bits of the result.
pub(super) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The words in two cache lines, which processors fetch together.
const ALIGNMENT: usize = 16;

/// The sums, column by column, as the registers of the kernel hold them.
pub(crate) struct Sums {
    storage: Vec<i64>,
    /// The first aligned word.
    start: usize,
    lanes: usize,
    must_fold: bool,
}

impl Sums {
    #[inline(always)]
    pub(super) fn words_mut(&mut self) -> &mut [i64] {
        &mut self.storage[self.start..]
    }

    pub(super) fn lanes(&self) -> usize {
        self.lanes
    }

    /// Whether they could overflow if they were not folded after each pass.
    pub(super) fn must_fold(&self) -> bool {
        self.must_fold
    }
}

/// Residues lie between -p/2 and p/2, give or take a rounding error of p/2^18.
#[derive(Clone, Debug)]
pub(crate) struct Narrow {
    pub(super) p: i32,
    pub(super) inverse: f64,
    /// What 1 in the high half of a sum is worth, balanced.
    pub(super) carry: i32,
    /// How many products a folded sum can take without overflow: at least 4.
    pub(super) run: usize,
    vector: Vector,
}

impl Narrow {
    /// The kernel, with the processor's vector instructions if it has them; `None` from 2^31 on.
    pub(crate) fn new(prime: u64) -> Option<Self> {
        Self::variants(prime).next()
    }

    /// One for each kind of registers that suits the prime, the fastest first and the plain last.
    pub(crate) fn variants(prime: u64) -> impl Iterator<Item = Self> {
        Vector::available().filter_map(move |vector| {
            let (p, half) = (i32::try_from(prime).ok()?, vector.shape().1 / 2);
            let carry = prime::balanced((1 << half) % prime, prime);
            let largest = i128::from(p / 2 + (p >> 18) + 1);
            let folded = (i128::from(carry.abs()) << (half - 1)) + (2 << half);
            let run = ((1 << (2 * half - 1)) - 1 - folded) / largest.pow(2);
            (run >= 4).then(|| Self {
                p,
                inverse: 1.0 / f64::from(p),
                carry: carry as i32,
                run: run.min(1 << 30) as usize,
                vector,
            })
        })
    }

    /// The residue of a number below 2^32 p, from a float close to it and its low 32 bits.
    #[inline(always)]
    pub(super) fn balance(&self, estimate: f64, low: i32) -> i32 {
        let quotient = (estimate * self.inverse + ROUNDER).to_bits() as i32;
        low.wrapping_sub(quotient.wrapping_mul(self.p))
    }

    #[inline(always)]
    pub(super) fn balance_all(&self, folded: &[i64], lanes: &mut [i32]) {
        for (lane, &sum) in lanes.iter_mut().zip(folded) {
            *lane = self.balance(sum as f64, sum as i32);
        }
    }
}

impl Kernel for Narrow {
    type Element = i32;
    type Sums = Sums;

    fn prime(&self) -> u64 {
        self.p as u64
    }

    fn element(&self, residue: u64) -> i32 {
        prime::balanced(residue, self.prime()) as i32
    }

    fn residue(&self, element: i32) -> u64 {
        (if element < 0 { element + self.p } else { element }) as u64
    }

    fn grain(&self) -> usize {
        self.vector.shape().0
    }

    fn sums(&self, columns: usize, lanes: usize, products: usize) -> Sums {
        let words = lanes.next_multiple_of(self.grain()) * self.vector.shape().1 as usize / 64;
        let storage = pages::zeros(columns * words + ALIGNMENT);
        let start = storage.as_ptr().addr().wrapping_neg() / size_of::<i64>() % ALIGNMENT;
        Sums { storage, start, lanes, must_fold: products > self.run }
    }

    fn set_lanes(&self, sums: &mut Sums, lanes: usize) {
        sums.lanes = lanes;
    }

    #[inline]
    fn accumulate(&self, sums: &mut Sums, columns: &[u32], combination: &Combination<i32>) {
        self.vector.accumulate(self, sums, columns, combination);
    }

    #[inline]
    fn take(&self, sums: &mut Sums, column: u32) -> Option<Lanes<i32>> {
        let lanes = self.vector.take(self, sums, column);
        (lanes.iter().fold(0, |any, lane| any | lane) != 0).then_some(lanes)
    }

    #[inline]
    fn negate(&self, mut lanes: Lanes<i32>) -> Lanes<i32> {
        (0..LANES).for_each(|lane| lanes[lane] = -lanes[lane]);
        lanes
    }

    fn add_multiple(&self, target: &mut [i32], factor: i32, source: &[i32]) {
        self.vector.enable(
            #[inline(always)]
            || {
                for (a, &b) in target.iter_mut().zip(source) {
                    let estimate = f64::from(factor) * f64::from(b) + f64::from(*a);
                    *a = self.balance(estimate, factor.wrapping_mul(b).wrapping_add(*a));
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::super::Wide;
    use super::*;
    use crate::base::random::Random;

    /// Combines rows whose entries are random, or all as large as can be, and checks each residue.
    fn check(kernel: impl Kernel) {
        let (p, width) = (kernel.prime(), 10);
        let mut random = Random::new(p);
        let heights =
            (0..10).map(|rows| (rows, false)).chain([(150, false), (150, true), (7, true)]);
        for ((rows, extreme), lanes) in heights.zip([1, 4, 7, 12, LANES].into_iter().cycle()) {
            let mut draw =
                || if extreme { kernel.element(p / 2) } else { kernel.random(&mut random) };
            let entries: Vec<_> = (0..rows * width).map(|_| draw()).collect();
            let mut multiplier = |lane| if lane < lanes { draw() } else { kernel.element(0) };
            let multipliers: Vec<Lanes<_>> =
                (0..rows).map(|_| std::array::from_fn(&mut multiplier)).collect();
            let offsets: Vec<_> = (0..rows).map(|row| row * width).collect();
            let combination =
                Combination { entries: &entries, offsets: &offsets, multipliers: &multipliers };
            let mut sums = kernel.sums(width, LANES, 2 * rows);
            kernel.set_lanes(&mut sums, lanes);
            let columns: Vec<_> = (0..width as u32).rev().collect();
            (0..2).for_each(|_| kernel.accumulate(&mut sums, &columns, &combination));
            for (place, &column) in columns.iter().enumerate() {
                let (mut stepwise, mut expected) = (Lanes::default(), [0; LANES]);
                for (offset, lanes) in offsets.iter().zip(&multipliers) {
                    let entry = entries[offset + place];
                    kernel.add_multiple(&mut stepwise, entry, lanes);
                    for (sum, &lane) in expected.iter_mut().zip(lanes) {
                        let product = prime::mul(kernel.residue(entry), kernel.residue(lane), p);
                        *sum = prime::add(*sum, product, p);
                    }
                }
                let residues = |lanes: Lanes<_>| lanes.map(|a| kernel.residue(a));
                assert_eq!(residues(stepwise), expected);
                let twice = Some(expected.map(|a| prime::add(a, a, p)));
                let taken = kernel.take(&mut sums, column).map(residues);
                assert_eq!(taken, twice.filter(|lanes| *lanes != [0; LANES]));
                assert!(kernel.take(&mut sums, column).is_none());
            }
        }
    }

    #[test]
    fn every_kernel_agrees_with_plain_arithmetic() {
        for p in [
            2, 3, 101, 32003, 32749, 40009, 43691, 46337, 65537, 33554393, 268435399, 1717986917,
            1717986953, 2147483629, 2147483647,
        ] {
            Narrow::variants(p).for_each(check);
        }
        for p in [2147483659, 4294967291, (1 << 61) - 1, u64::MAX - 58] {
            check(Wide::new(p));
        }
    }
}
