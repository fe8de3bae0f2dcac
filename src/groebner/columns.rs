//! Numbering packed monomials in the order in which they are met.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::packing::Packing;
use crate::base::random::Random;

/// The hash of a product is the sum of the hashes, in any packing.
pub(super) fn hash(packing: &Packing, monomial: &[u64]) -> u32 {
    // Weaker constants have small relations among them, and then whole lattices of monomials collide.
    let share = |(lane, e): (usize, u32)| (Random::new(lane as u64).next() as u32).wrapping_mul(e);
    packing.powers(monomial).map(share).fold(0, u32::wrapping_add)
}

/// An open-addressed hash table, which hands out consecutive numbers from 1 on. Number 0 has all
/// bits set, as no monomial has.
pub(super) struct Table {
    words: usize,
    monomials: Vec<u64>,
    hashes: Vec<u32>,
    /// A number, or 0. The length is a power of two, at least four times the count.
    slots: Vec<u32>,
}

/// A monomial times some of at most 64 others.
#[derive(Clone, Copy)]
pub(super) struct Products<'a> {
    pub(super) factor: &'a [u64],
    pub(super) factor_hash: u32,
    pub(super) monomials: &'a [u64],
    pub(super) hashes: &'a [u32],
    /// Where the number of each product goes.
    pub(super) numbers: &'a [AtomicU32],
}

/// The positions of the bits that are set.
#[inline(always)]
pub(super) fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(position)
    })
}

/// Evaluates an expression with a length as a constant if it is short, so that loops unroll.
macro_rules! by_length {
    ($length:expr, |$words:ident| $body:expr) => {
        by_length!($length, $words, $body, 1 2 3 4)
    };
    ($length:expr, $words:ident, $body:expr, $($value:literal)*) => {
        match $length {
            $($value => {
                let $words = $value;
                $body
            })*
            $words => $body,
        }
    };
}

impl Table {
    pub(super) fn new(words: usize) -> Self {
        let (mut monomials, mut hashes) = (Vec::with_capacity(64 * words), Vec::with_capacity(64));
        monomials.resize(words, u64::MAX);
        hashes.push(0);
        Self { words, monomials, hashes, slots: vec![0; 256] }
    }

    /// One more than the last number.
    pub(super) fn len(&self) -> usize {
        self.hashes.len()
    }

    #[inline]
    pub(super) fn get(&self, number: u32) -> &[u64] {
        &self.monomials[number as usize * self.words..][..self.words]
    }

    /// All of them, by their numbers.
    pub(super) fn into_monomials(self) -> Vec<u64> {
        self.monomials
    }

    pub(super) fn hash(&self, number: u32) -> u32 {
        self.hashes[number as usize]
    }

    pub(super) fn number(&mut self, monomial: &[u64], hash: u32) -> u32 {
        by_length!(self.words, |words| self.insert(|k| monomial[k], hash, words))
    }

    /// Numbers those of the chosen products that are in their first slot, and gives the others.
    /// Nothing here branches on what it reads, so the reads overlap.
    pub(super) fn glance(&self, products: Products, chosen: u64) -> u64 {
        by_length!(self.words, |words| {
            let (factor, mut rest) = (&products.factor[..words], 0);
            for place in ones(chosen) {
                let hash = products.hashes[place].wrapping_add(products.factor_hash);
                let number = self.slots[self.home(hash)];
                let monomial = &products.monomials[place * words..][..words];
                products.numbers[place].store(number, Relaxed);
                rest |= u64::from(!self.is(number, |k| monomial[k] + factor[k], words)) << place;
            }
            rest
        })
    }

    /// Numbers the chosen products.
    pub(super) fn number_products(&mut self, products: Products, chosen: u64) {
        by_length!(self.words, |words| {
            for place in ones(chosen) {
                let hash = products.hashes[place].wrapping_add(products.factor_hash);
                let monomial = &products.monomials[place * words..][..words];
                let number = self.insert(|k| monomial[k] + products.factor[k], hash, words);
                products.numbers[place].store(number, Relaxed);
            }
        })
    }

    #[inline(always)]
    fn is(&self, number: u32, word: impl Fn(usize) -> u64, words: usize) -> bool {
        let (known, mut differs) = (&self.monomials[number as usize * words..][..words], 0);
        for (k, known) in known.iter().enumerate() {
            differs |= known ^ word(k);
        }
        differs == 0
    }

    #[inline(always)]
    fn insert(&mut self, word: impl Fn(usize) -> u64, hash: u32, words: usize) -> u32 {
        let mut slot = self.home(hash);
        while let number @ 1.. = self.slots[slot] {
            if self.is(number, &word, words) {
                return number;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        let number = self.len() as u32;
        self.monomials.extend((0..words).map(word));
        self.hashes.push(hash);
        self.slots[slot] = number;
        if 4 * self.len() > self.slots.len() {
            self.grow();
        }
        number
    }

    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    #[cold]
    fn grow(&mut self) {
        let factor = if self.slots.len() < 1 << 16 { 4 } else { 2 };
        self.slots = vec![0; factor * self.slots.len()];
        for number in 1..self.len() {
            let mut slot = self.home(self.hashes[number]);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = number as u32;
        }
    }
}
