//! What the modular solver asks of a word size, and the plain answer for primes up to 2^64.

use crate::base::random::Random;
use crate::field::prime;

/// The most rows that are reduced side by side.
pub(crate) const LANES: usize = 16;

/// One entry of each of the rows that are reduced side by side.
pub(crate) type Lanes<E> = [E; LANES];

/// Some rows of a dense table, each with a multiplier per lane.
pub(crate) struct Combination<'a, E> {
    pub(crate) entries: &'a [E],
    /// Where each row begins in `entries`.
    pub(crate) offsets: &'a [usize],
    pub(crate) multipliers: &'a [Lanes<E>],
}

/// Arithmetic modulo a prime, with sums of products reduced late.
pub(crate) trait Kernel: Clone + Send + Sync + 'static {
    /// Its default is zero, and zero has no other form.
    type Element: Copy + Default + PartialEq + Send + Sync;
    /// One unreduced sum for each column and each lane in use.
    type Sums: Send;

    fn prime(&self) -> u64;
    fn element(&self, residue: u64) -> Self::Element;
    fn residue(&self, element: Self::Element) -> u64;

    fn random(&self, random: &mut Random) -> Self::Element {
        self.element(random.below(self.prime()))
    }

    /// 1 in one lane, and 0 in the others.
    fn unit(&self, lane: usize) -> Lanes<Self::Element> {
        let mut lanes = Lanes::default();
        lanes[lane] = self.element(1);
        lanes
    }

    /// Lanes cost the same up to the next multiple of this, which divides [`LANES`].
    fn grain(&self) -> usize;
    /// Zeros, none of which will get more than so many products before it is taken.
    fn sums(&self, columns: usize, lanes: usize, products: usize) -> Self::Sums;
    /// Uses another number of lanes, at most that which they were made with. All must be zero.
    fn set_lanes(&self, sums: &mut Self::Sums, lanes: usize);
    /// Adds place j of the combination to the sums of `columns[j]`, for each j below
    /// `columns.len()`. The multipliers must be zero in the lanes that are not in use, and a
    /// column may recur only where every entry is zero.
    fn accumulate(
        &self,
        sums: &mut Self::Sums,
        columns: &[u32],
        combination: &Combination<Self::Element>,
    );
    /// The residues in a column, unless all are zero. Zeros are left there.
    fn take(&self, sums: &mut Self::Sums, column: u32) -> Option<Lanes<Self::Element>>;
    fn negate(&self, lanes: Lanes<Self::Element>) -> Lanes<Self::Element>;
    /// `target += factor * source`.
    fn add_multiple(
        &self,
        target: &mut [Self::Element],
        factor: Self::Element,
        source: &[Self::Element],
    );
}

/// The kernel for any prime below 2^64.
#[derive(Clone, Debug)]
pub(crate) struct Wide {
    p: u64,
    /// 2^128 modulo p: what a sum loses when it wraps round.
    wrap: u64,
}

impl Wide {
    pub(crate) fn new(p: u64) -> Self {
        Self { p, wrap: prime::pow(2, 128, p) }
    }
}

pub(crate) struct WideSums {
    /// Column by column.
    values: Vec<u128>,
    lanes: usize,
}

impl WideSums {
    fn column(&mut self, column: u32) -> &mut [u128] {
        &mut self.values[column as usize * self.lanes..][..self.lanes]
    }
}

impl Kernel for Wide {
    type Element = u64;
    type Sums = WideSums;

    fn prime(&self) -> u64 {
        self.p
    }

    fn element(&self, residue: u64) -> u64 {
        residue
    }

    fn residue(&self, element: u64) -> u64 {
        element
    }

    fn grain(&self) -> usize {
        2
    }

    fn sums(&self, columns: usize, lanes: usize, _: usize) -> WideSums {
        let lanes = lanes.next_multiple_of(2);
        WideSums { values: vec![0; columns * lanes], lanes }
    }

    fn set_lanes(&self, sums: &mut WideSums, lanes: usize) {
        sums.lanes = lanes.next_multiple_of(2);
    }

    fn accumulate(&self, sums: &mut WideSums, columns: &[u32], combination: &Combination<u64>) {
        let rows = || combination.offsets.iter().zip(combination.multipliers);
        for (place, &column) in columns.iter().enumerate() {
            for (pair, sums) in sums.column(column).chunks_exact_mut(2).enumerate() {
                let mut totals = [(sums[0], 0u64), (sums[1], 0u64)];
                for (offset, multipliers) in rows() {
                    let entry = u128::from(combination.entries[offset + place]);
                    for ((total, wraps), &multiplier) in
                        totals.iter_mut().zip(&multipliers[2 * pair..])
                    {
                        let (sum, wrapped) = total.overflowing_add(entry * u128::from(multiplier));
                        (*total, *wraps) = (sum, *wraps + u64::from(wrapped));
                    }
                }
                for (sum, (total, wraps)) in sums.iter_mut().zip(totals) {
                    // A sum that wraps again is small afterwards, so a third time cannot happen.
                    let (total, wrapped) =
                        total.overflowing_add(u128::from(wraps) * u128::from(self.wrap));
                    *sum = total + if wrapped { self.wrap.into() } else { 0 };
                }
            }
        }
    }

    fn take(&self, sums: &mut WideSums, column: u32) -> Option<Lanes<u64>> {
        let mut lanes = [0; LANES];
        for (lane, sum) in lanes.iter_mut().zip(sums.column(column)) {
            *lane = (std::mem::take(sum) % u128::from(self.p)) as u64;
        }
        Some(lanes).filter(|lanes| *lanes != [0; LANES])
    }

    fn negate(&self, lanes: Lanes<u64>) -> Lanes<u64> {
        lanes.map(|a| prime::neg(a, self.p))
    }

    fn add_multiple(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        for (a, &b) in target.iter_mut().zip(source) {
            *a = prime::add(*a, prime::mul(factor, b, self.p), self.p);
        }
    }
}
