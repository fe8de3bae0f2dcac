//! The leads of a basis, indexed to find divisors and the lcms at which S-polynomials arise.

use smallvec::SmallVec;

use super::divisors::Divisors;
use super::packing::{Packed, Packing};

/// Monomials in one component, no active one dividing another, in the order in which they were found.
#[derive(Clone, Debug)]
pub(super) struct Leads {
    packing: Packing,
    monomials: Vec<u64>,
    /// What it costs to reduce by each lead's element.
    costs: Vec<u32>,
    /// Whether a later lead divides it, so that no search finds it.
    is_retired: Vec<bool>,
    index: Divisors,
    /// The least cost in each block of the index.
    cheapest: Vec<u32>,
}

impl Leads {
    pub(super) fn new(packing: Packing) -> Self {
        Self {
            packing,
            monomials: Vec::new(),
            costs: Vec::new(),
            is_retired: Vec::new(),
            index: Divisors::new(packing),
            cheapest: Vec::new(),
        }
    }

    /// The same leads in a wider packing.
    pub(super) fn repacked(&self, packing: Packing) -> Self {
        let mut leads = Self::new(packing);
        for index in 0..self.len() {
            leads.push(&packing.repack(self.get(index), &self.packing), self.costs[index]);
            if self.is_retired[index] {
                leads.retire(index);
            }
        }
        leads
    }

    pub(super) fn len(&self) -> usize {
        self.costs.len()
    }

    pub(super) fn monomials(&self) -> &[u64] {
        &self.monomials
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[u64] {
        &self.monomials[index * self.packing.words..][..self.packing.words]
    }

    pub(super) fn push(&mut self, monomial: &[u64], cost: u32) {
        let block = self.index.insert(self.len(), monomial);
        self.cheapest.resize(block + 1, cost);
        self.cheapest[block] = self.cheapest[block].min(cost);
        self.monomials.extend_from_slice(monomial);
        self.costs.push(cost);
        self.is_retired.push(false);
    }

    pub(super) fn retire(&mut self, index: usize) {
        self.is_retired[index] = true;
        self.index.remove(index);
    }

    /// The positions of those that have not retired.
    pub(super) fn active(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&index| !self.is_retired[index])
    }

    /// The order of preference among leads. Narrow groups make the matrix sparse, and always
    /// taking a group's first fitting lead makes its panels few and tall.
    fn cost(&self, lead: usize) -> (u32, usize) {
        (self.costs[lead], lead)
    }

    /// The lead whose element reduces this monomial, unless the monomial is standard.
    pub(super) fn reducer(&self, monomial: &[u64]) -> Option<usize> {
        let (levels, mut best, mut least) = (self.index.levels(monomial), None, u64::MAX);
        for (block, &cheapest) in self.cheapest.iter().enumerate() {
            if u64::from(cheapest) < least {
                self.index.within(block, &levels, |lead| {
                    let cost = self.costs[lead].into();
                    if cost < least && self.packing.divides(self.get(lead), monomial) {
                        (best, least) = (Some(lead), cost);
                    }
                });
            }
        }
        best
    }

    /// The earlier leads whose excesses over this one generate (earlier leads) : (this one)
    /// minimally. By Schreyer's theorem, the pairs with them generate all syzygies of the leads.
    pub(super) fn partners(&self, lead: usize) -> Vec<u32> {
        if self.is_retired[lead] {
            return Vec::new();
        }
        let (packing, own) = (&self.packing, self.get(lead));
        let (levels, blocks) = (self.index.levels(own), 0..Divisors::blocks_before(lead));
        // Most of the generators are variables, and those rule out most other leads at once.
        let (mut partners, mut linear) = (Vec::new(), SmallVec::<[usize; 32]>::new());
        for block in blocks.clone() {
            self.index.nearly_within(block, &levels, |other| {
                if other < lead
                    && let Some(lane) = packing.variable(packing.excess(self.get(other), own))
                    && !linear.contains(&lane)
                {
                    linear.push(lane);
                    partners.push(other as u32);
                }
            });
        }
        let bound = packing.bounded(own, &linear);
        let (levels, mut others) = (self.index.levels(&bound), Vec::new());
        for block in blocks {
            self.index.within(block, &levels, |other| {
                others.extend(
                    (other < lead && packing.divides(self.get(other), &bound)).then_some(other),
                );
            });
        }
        let excesses: Vec<_> =
            others.iter().flat_map(|&other| packing.excess(self.get(other), own)).collect();
        partners
            .extend(packing.minimal(&excesses).into_iter().map(|position| others[position] as u32));
        partners
    }

    #[inline]
    pub(super) fn lcm(&self, a: usize, b: usize) -> Packed {
        let mut lcm = Packed::from_slice(self.get(b));
        let excess = self.packing.excess(self.get(a), self.get(b));
        lcm.iter_mut().zip(excess).for_each(|(word, excess)| *word += excess);
        lcm
    }

    /// Whether two leads share no variable. The last lane, their component, does not count.
    pub(super) fn are_coprime(&self, a: usize, b: usize) -> bool {
        let packing = &self.packing;
        let shared = self
            .get(a)
            .iter()
            .zip(self.get(b))
            .map(|(&a, &b)| packing.support(a) & packing.support(b));
        let component = packing.support(packing.power(packing.lanes - 1, 1)[0]);
        shared.enumerate().all(|(word, shared)| shared == 0 || word == 0 && shared == component)
    }

    /// The leads whose multiples give a new condition at this lcm, beside that of its reducer.
    ///
    /// Two divisors agree there already if their own lcm is smaller (the chain criterion), or, in an
    /// ideal, if they are coprime (the product criterion). One from each other class is enough.
    pub(super) fn s_polynomials(&self, lcm: &[u64], is_ideal: bool) -> SmallVec<[usize; 4]> {
        let mut classes: SmallVec<[(usize, Packed); 4]> = SmallVec::new();
        let mut add = |divisor| {
            if !self.packing.divides(self.get(divisor), lcm) {
                return;
            }
            let room = lcm.iter().zip(self.get(divisor)).map(|(a, b)| self.packing.support(a - b));
            let mut class = (divisor, room.collect::<Packed>());
            while let Some(other) = classes
                .iter()
                .position(|(_, room)| room.iter().zip(&class.1).any(|(a, b)| a & b != 0))
            {
                let (first, room) = classes.swap_remove(other);
                class.0 = std::cmp::min_by_key(class.0, first, |&lead| self.cost(lead));
                class.1.iter_mut().zip(room).for_each(|(a, b)| *a |= b);
            }
            classes.push(class);
        };
        let levels = self.index.levels(lcm);
        (0..self.cheapest.len()).for_each(|block| self.index.within(block, &levels, &mut add));
        let mut firsts: SmallVec<[usize; 4]> = classes.iter().map(|&(first, _)| first).collect();
        firsts.sort_unstable_by_key(|&lead| self.cost(lead));
        let is_new = |&k: &usize| {
            !(is_ideal && firsts[..k].iter().any(|&earlier| self.are_coprime(earlier, firsts[k])))
        };
        (1..firsts.len()).filter(is_new).map(|k| firsts[k]).collect()
    }
}
