//! The order of the terms of a free module, and sorting packed monomials by it.

use super::FreeModule;
use super::packing::{Packed, Packing, descending};
use crate::poly::{Comparison, Monomial, Ring};

/// How the monomials of a [`FreeModule`] compare. In every order, those in an eliminated component
/// are above all others.
#[derive(Clone, Debug)]
pub(crate) enum TermOrder {
    /// For monomials of one weight: by component, the first greatest, then reverse lexicographic.
    /// Packed monomials compare so as they are.
    Reverse,
    /// The same, but high powers of the last variable come first instead of last.
    Local,
    /// Any order. It need not look at a last variable that only homogenises.
    General {
        comparisons: Vec<Comparison>,
        /// What each component's monomials are multiplied by before they are compared, as in
        /// Schreyer's order; none for all 1.
        offsets: Vec<Monomial>,
    },
}

impl TermOrder {
    /// The ring's own order, on a free module over it.
    pub(crate) fn of(ring: &Ring) -> Self {
        let comparisons = ring.order().comparisons(ring.grading().weights());
        Self::General { comparisons, offsets: Vec::new() }
    }
}

impl FreeModule {
    /// Sorts items by their monomials, greatest first.
    pub(super) fn sort<'m, T: Copy>(
        &self,
        packing: &Packing,
        items: &mut Vec<T>,
        monomial: impl Fn(T) -> &'m [u64],
    ) {
        let flip = match &self.order {
            TermOrder::Reverse => Packed::from_elem(0, packing.words),
            TermOrder::Local => packing.power(self.variables() - 1, packing.largest()),
            TermOrder::General { comparisons, offsets } => {
                let (mut keys, mut exponents) = (Vec::new(), vec![0; packing.lanes]);
                for &item in items.iter() {
                    packing.for_each_lane(monomial(item), |lane, e| exponents[lane] = e);
                    let component = exponents[self.variables()] as usize;
                    if let Some(offset) = offsets.get(component) {
                        exponents.iter_mut().zip(offset.iter()).for_each(|(e, more)| *e += more);
                    }
                    keys.push((component < self.eliminated).into());
                    comparisons
                        .iter()
                        .for_each(|by| by.extend_key(&exponents, component, &mut keys));
                }
                let length = (keys.len() / items.len().max(1)).max(1);
                let mut keyed: Vec<_> = keys.chunks_exact(length).zip(items.drain(..)).collect();
                keyed.sort_unstable_by(|a, b| b.0.cmp(a.0));
                return items.extend(keyed.into_iter().map(|(_, item)| item));
            }
        };
        // Sorting numbers beats chasing monomials. Each has 96 bits of one, from the first in which
        // any two differ, and then its position.
        let Some(first) = items.first().map(|&item| monomial(item)[0]) else { return };
        let same =
            items.iter().fold(0, |bits, &item| bits | monomial(item)[0] ^ first).leading_zeros();
        let key = |(&item, position): (&T, u32)| {
            let (own, flip) = (monomial(item), &flip[..]);
            let word = |k: usize| u128::from(own.get(k).map_or(0, |word| word ^ flip[k]));
            let leading = (word(0) << 64 | word(1)) << same | word(2) << same >> 64;
            leading >> 32 << 32 | u128::from(position)
        };
        let mut keys: Vec<_> = items.iter().zip(0..).map(key).collect();
        keys.sort_unstable();
        let item = |key: &u128| items[*key as u32 as usize];
        for ties in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|ties| ties.len() > 1) {
            ties.sort_unstable_by(|a, b| descending(monomial(item(a)), monomial(item(b)), &flip));
        }
        *items = keys.iter().map(item).collect();
    }
}
