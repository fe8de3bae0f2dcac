//! An index of monomials, which finds those that may divide another by intersecting sets of bits.
//!
//! It looks at a monomial unit by unit: a lane, or two lanes of four bits. It only narrows a
//! search, to all the divisors and seldom another; the packed monomials decide.

use smallvec::SmallVec;

use super::columns::ones;
use super::packing::Packing;

/// Monomials are indexed in blocks of this many, one bit each.
const BLOCK: usize = 256;
type Bits = [u64; BLOCK / 64];

/// Each unit has one of so many levels.
const LEVELS: usize = 16;

/// The level of each unit of a monomial.
pub(super) type Levels = SmallVec<[u8; 64]>;

/// For each level of one unit, the monomials of a block that have at most that level.
type AtMost = [Bits; LEVELS];

#[derive(Clone, Debug)]
pub(super) struct Divisors {
    packing: Packing,
    units: usize,
    /// Block by block, one for each unit.
    at_most: Vec<AtMost>,
}

/// The exponents of one lane are told apart exactly up to 11, and coarsely beyond.
fn level(exponent: u32) -> u8 {
    if exponent < 12 { exponent as u8 } else { (9 + exponent.ilog2()).min(LEVELS as u32 - 1) as u8 }
}

/// The levels of the eight units in a word of 4-bit lanes: two bits a lane, exact up to 2.
fn paired_levels(word: u64) -> [u8; 8] {
    const LOW: u64 = u64::MAX / 15;
    let clamped = (word | (((word >> 2) & LOW) * 3)) & (3 * LOW);
    ((clamped | (clamped >> 2)) & (u64::MAX / 17)).to_le_bytes()
}

/// Apart from its callers, whose branches would keep the bits out of vector registers.
#[inline(never)]
fn intersect(bits: &mut Bits, units: &[AtMost], levels: &[u8]) {
    let mut own = *bits;
    for (unit, &level) in units.iter().zip(levels) {
        let other = &unit[usize::from(level) % LEVELS];
        own = [own[0] & other[0], own[1] & other[1], own[2] & other[2], own[3] & other[3]];
    }
    *bits = own;
}

#[inline(always)]
fn visit_members(block: usize, bits: &Bits, mut visit: impl FnMut(usize)) {
    for (word, &bits) in bits.iter().enumerate() {
        ones(bits).for_each(|bit| visit(block * BLOCK + word * 64 + bit));
    }
}

impl Divisors {
    pub(super) fn new(packing: Packing) -> Self {
        let units = packing.lanes.div_ceil(if packing.bits == 4 { 2 } else { 1 });
        Self { packing, units, at_most: Vec::new() }
    }

    /// How many blocks hold the monomials with smaller numbers.
    pub(super) fn blocks_before(number: usize) -> usize {
        number.div_ceil(BLOCK)
    }

    #[inline(always)]
    pub(super) fn levels(&self, monomial: &[u64]) -> Levels {
        let length = self.units.next_multiple_of(8);
        let mut levels =
            if length <= 64 { Levels::from_buf([0; 64]) } else { Levels::from_elem(0, length) };
        let own = levels.as_mut_slice();
        if self.packing.bits == 4 {
            let words = own.as_chunks_mut().0.iter_mut().zip(monomial.iter().rev());
            words.for_each(|(levels, &word)| *levels = paired_levels(word));
        } else {
            self.packing.for_each_lane(monomial, |lane, exponent| own[lane] = level(exponent));
        }
        levels
    }

    fn block(&self, block: usize) -> &[AtMost] {
        &self.at_most[block * self.units..][..self.units]
    }

    /// Adds a monomial under the next number, and gives its block.
    pub(super) fn insert(&mut self, number: usize, monomial: &[u64]) -> usize {
        let (block, levels) = (number / BLOCK, self.levels(monomial));
        self.at_most.resize((block + 1) * self.units, AtMost::default());
        for (unit, own) in self.at_most[block * self.units..].iter_mut().zip(levels) {
            let above: u16 = match self.packing.bits {
                4 => (((0xf << (own & 3)) & 0xf) * 0x1111) << (own & 12),
                _ => u16::MAX << own,
            };
            ones(above.into())
                .for_each(|level| unit[level][number % BLOCK / 64] |= 1 << (number % 64));
        }
        block
    }

    pub(super) fn remove(&mut self, number: usize) {
        let units = &mut self.at_most[number / BLOCK * self.units..][..self.units];
        units
            .iter_mut()
            .flatten()
            .for_each(|bits| bits[number % BLOCK / 64] &= !(1 << (number % 64)));
    }

    /// Visits, in order, the numbers in a block of those that are within these levels.
    #[inline(always)]
    pub(super) fn within(&self, block: usize, levels: &[u8], visit: impl FnMut(usize)) {
        let mut bits = [u64::MAX; BLOCK / 64];
        for (units, levels) in self.block(block).chunks(24).zip(levels.chunks(24)) {
            intersect(&mut bits, units, levels);
            if bits[0] | bits[1] | bits[2] | bits[3] == 0 {
                return;
            }
        }
        visit_members(block, &bits, visit);
    }

    /// The same for those that are within them in all units but one.
    pub(super) fn nearly_within(&self, block: usize, levels: &[u8], visit: impl FnMut(usize)) {
        let units = self.block(block);
        let (mut nowhere, mut once) = (units[0][LEVELS - 1], units[0][LEVELS - 1]);
        for (unit, &level) in units.iter().zip(levels) {
            let own = &unit[usize::from(level) % LEVELS];
            for word in 0..BLOCK / 64 {
                once[word] = once[word] & own[word] | nowhere[word];
                nowhere[word] &= own[word];
            }
        }
        visit_members(block, &once, visit);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;

    #[test]
    fn no_divisor_is_missed_in_any_packing() {
        let mut random = Random::new(1);
        for (lanes, largest) in [(3, 5), (9, 3), (11, 7), (70, 2), (5, 100), (4, 40_000)] {
            let packing = Packing::new(lanes, largest);
            let mut draw = |share: u64| {
                let exponent = |_| {
                    random.below(u64::from(largest) + 1) as u32
                        * u32::from(random.below(lanes as u64) < share)
                };
                packing.pack(&(0..lanes).map(exponent).collect::<Vec<_>>())
            };
            let (list, mut index): (Vec<_>, _) =
                ((0..300).map(|_| draw(3)).collect(), Divisors::new(packing));
            list.iter()
                .enumerate()
                .for_each(|(number, monomial)| _ = index.insert(number, monomial));
            index.remove(7);
            for monomial in (0..20).map(|_| draw(u64::MAX)) {
                let (levels, mut found) = (index.levels(&monomial), Vec::new());
                (0..2).for_each(|block| index.within(block, &levels, |number| found.push(number)));
                let divides = |&number: &usize| packing.divides(&list[number], &monomial);
                let expected: Vec<_> =
                    (0..300).filter(|&number| number != 7).filter(divides).collect();
                assert_eq!(found.into_iter().filter(divides).collect::<Vec<_>>(), expected);
            }
        }
    }
}
