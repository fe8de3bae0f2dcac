//! Monomials packed into words, so that a product is an addition and an order is a comparison.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::poly::Monomial;

/// A packed monomial that stands alone; lists of them are flat `[u64]`.
pub(super) type Packed = SmallVec<[u64; 6]>;

/// Each exponent has a lane, whose top bit stays clear to catch borrows. The last exponent has the
/// most significant lane, so among monomials of one weight, ascending words are descending in the
/// reverse lexicographic order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Packing {
    pub(super) lanes: usize,
    pub(super) words: usize,
    pub(super) bits: u32,
    guards: u64,
}

impl Packing {
    /// The tightest packing for exponents up to `largest`, which must be below 2^31.
    pub(super) fn new(lanes: usize, largest: u32) -> Self {
        let fits = |&bits: &u32| largest < 1 << (bits - 1) && (bits > 4 || lanes > 8);
        let bits = [4, 8, 16].into_iter().find(fits).unwrap_or(32);
        let guards = (u64::MAX / ((1 << bits) - 1)) << (bits - 1);
        Self { lanes, words: (lanes * bits as usize).div_ceil(64), bits, guards }
    }

    pub(super) fn holds(&self, exponent: u32) -> bool {
        exponent < 1 << (self.bits - 1)
    }

    /// The largest exponent that fits.
    pub(super) fn largest(&self) -> u32 {
        (1 << (self.bits - 1)) - 1
    }

    /// Whether a product of two packed monomials has an exponent that does not fit.
    #[inline]
    pub(super) fn has_overflowed(&self, product: &[u64]) -> bool {
        product.iter().any(|word| word & self.guards != 0)
    }

    /// The last lane, which holds the number of a component.
    #[inline]
    pub(super) fn component(&self, packed: &[u64]) -> usize {
        self.exponent(packed, self.lanes - 1) as usize
    }

    #[inline]
    fn place(&self, lane: usize) -> (usize, u32) {
        let bit = lane * self.bits as usize;
        (self.words - 1 - bit / 64, (bit % 64) as u32)
    }

    pub(super) fn pack(&self, exponents: &[u32]) -> Packed {
        let mut packed = Packed::from_elem(0, self.words);
        for (lane, &e) in exponents.iter().enumerate() {
            let (word, shift) = self.place(lane);
            packed[word] |= u64::from(e) << shift;
        }
        packed
    }

    #[inline]
    pub(super) fn exponent(&self, packed: &[u64], lane: usize) -> u32 {
        let (word, shift) = self.place(lane);
        ((packed[word] >> shift) & ((1 << self.bits) - 1)) as u32
    }

    /// Visits every lane with its exponent, in order.
    #[inline(always)]
    pub(super) fn for_each_lane(&self, packed: &[u64], mut visit: impl FnMut(usize, u32)) {
        if self.bits != 8 {
            return (0..self.lanes).for_each(|lane| visit(lane, self.exponent(packed, lane)));
        }
        for (index, word) in packed.iter().rev().enumerate() {
            (8 * index..self.lanes)
                .zip(word.to_le_bytes())
                .for_each(|(lane, byte)| visit(lane, byte.into()));
        }
    }

    pub(super) fn unpack(&self, packed: &[u64]) -> Monomial {
        (0..self.lanes).map(|lane| self.exponent(packed, lane)).collect()
    }

    /// A list of monomials, moved over from another packing.
    pub(super) fn repack(&self, list: &[u64], from: &Packing) -> Vec<u64> {
        let mut moved = vec![0; list.len() / from.words * self.words];
        for (new, old) in moved.chunks_exact_mut(self.words).zip(list.chunks_exact(from.words)) {
            for (lane, e) in from.powers(old) {
                let (word, shift) = self.place(lane);
                new[word] |= u64::from(e) << shift;
            }
        }
        moved
    }

    /// The power of one variable.
    pub(super) fn power(&self, lane: usize, exponent: u32) -> Packed {
        let (mut packed, (word, shift)) = (Packed::from_elem(0, self.words), self.place(lane));
        packed[word] = u64::from(exponent) << shift;
        packed
    }

    /// The lanes that are not zero, with their exponents.
    pub(super) fn powers(&self, packed: &[u64]) -> impl Iterator<Item = (usize, u32)> {
        let Self { bits, .. } = *self;
        packed.iter().rev().enumerate().flat_map(move |(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let shift = (rest != 0).then(|| rest.trailing_zeros() & !(bits - 1))?;
                let exponent = (rest >> shift) & ((1 << bits) - 1);
                rest -= exponent << shift;
                Some(((index * 64 + shift as usize) >> bits.trailing_zeros(), exponent as u32))
            })
        })
    }

    #[inline]
    pub(super) fn divides(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).all(|(a, b)| ((b | self.guards) - a) & self.guards == self.guards)
    }

    /// A monomial's exponents in some lanes, and the largest that fit in the others.
    pub(super) fn bounded(&self, monomial: &[u64], lanes: &[usize]) -> Packed {
        let mut bound = Packed::from_elem(!self.guards, self.words);
        for &lane in lanes {
            let (word, shift) = self.place(lane);
            bound[word] -= u64::from(self.largest() - self.exponent(monomial, lane)) << shift;
        }
        bound
    }

    /// The lane of the monomial with these words, if it is one variable.
    #[inline]
    pub(super) fn variable(&self, words: impl DoubleEndedIterator<Item = u64>) -> Option<usize> {
        let mut variable = None;
        for (index, word) in words.rev().enumerate() {
            let shift = word.trailing_zeros();
            match word {
                0 => {}
                _ if variable.is_some() || word >> shift != 1 || shift & (self.bits - 1) != 0 => {
                    return None;
                }
                _ => variable = Some((64 * index + shift as usize) >> self.bits.ilog2()),
            }
        }
        variable
    }

    /// `a / gcd(a, b)`.
    #[inline]
    pub(super) fn excess(&self, a: &[u64], b: &[u64]) -> impl DoubleEndedIterator<Item = u64> {
        a.iter().zip(b).map(|(a, b)| {
            let difference = (a | self.guards) - b;
            let unborrowed = difference & self.guards;
            difference & (unborrowed - (unborrowed >> (self.bits - 1)))
        })
    }

    /// One bit for each lane of this word that is not zero.
    #[inline]
    pub(super) fn support(&self, word: u64) -> u64 {
        ((word | self.guards) - (self.guards >> (self.bits - 1))) & self.guards
    }

    /// The positions of the monomials that no other one divides; of equal ones, the first.
    pub(super) fn minimal(&self, list: &[u64]) -> Vec<usize> {
        let at = |index: usize| &list[index * self.words..][..self.words];
        let mut order: Vec<_> = (0..list.len() / self.words).collect();
        // A divisor is never the larger number.
        order.sort_by(|&a, &b| at(a).cmp(at(b)));
        let mut kept: Vec<(u64, usize)> = Vec::new();
        for index in order {
            // The support, folded into one word, rules out most divisors at a glance.
            let mask = at(index)
                .iter()
                .zip(0..)
                .fold(0, |mask, (&word, k)| mask | self.support(word).rotate_left(k));
            if !kept
                .iter()
                .any(|&(other, earlier)| other & !mask == 0 && self.divides(at(earlier), at(index)))
            {
                kept.push((mask, index));
            }
        }
        kept.into_iter().map(|(_, index)| index).collect()
    }

    /// Those monomials themselves.
    pub(super) fn minimised(&self, list: &[u64]) -> Vec<u64> {
        let at = |index: usize| &list[index * self.words..][..self.words];
        self.minimal(list).into_iter().flat_map(at).copied().collect()
    }
}

/// Compares monomials of one weight, greatest first. The lanes in `flip` count the other way.
#[inline]
pub(super) fn descending(a: &[u64], b: &[u64], flip: &[u64]) -> Ordering {
    a.iter()
        .zip(b)
        .zip(flip)
        .find(|((a, b), _)| a != b)
        .map_or(Ordering::Equal, |((a, b), flip)| (a ^ flip).cmp(&(b ^ flip)))
}
