//! The ranks of blocks that a symmetry of the ideal takes to each other.
//!
//! The numerator of the series in the finest grading has one coefficient on each orbit of degrees.
//! Once all is done below a degree, that coefficient is the one that the leads so far give, less the
//! rank of the block there. So one block gives the ranks of all in its orbit, and none need be
//! solved for that if some degree of the orbit has no block.

use rustc_hash::FxHashMap;

use super::block::Block;
use super::fine_numerator::{ExactGrading, Key};
use super::packing::Packed;
use super::solve::Task;
use super::{F4, Level};
use crate::base::combinatorics::root;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::linalg::elimination::Domain;

/// With fewer blocks, the count would save nothing.
const MIN_BLOCKS: usize = 6;

/// The work that the count may take for each S-pair: a part of what the smallest ones cost.
const WORK_PER_PAIR: u64 = 2000;

/// Permutations of the variables that keep an ideal, its weights and its finest grading.
pub(crate) struct Symmetries {
    grading: ExactGrading,
    permutations: Vec<Vec<usize>>,
}

impl Symmetries {
    /// The rows hold degrees for the variables. Their span must hold the ring's own degrees, and be
    /// kept by each permutation.
    pub(crate) fn new(rows: &[Vec<i64>], permutations: Vec<Vec<usize>>) -> Option<Self> {
        let grading = ExactGrading::new(rows).filter(|_| !permutations.is_empty())?;
        Some(Self { grading, permutations })
    }
}

/// What symmetry says of the rank of a block.
#[derive(Clone, Copy)]
pub(super) enum Rank {
    Unknown,
    Known(i64),
    /// That of the block at a position, whose own is unknown, and so much more.
    Beside(usize, i64),
}

impl<D: Domain> F4<D> {
    /// From now on, ranks are carried along the orbits of these symmetries. The basis must be that
    /// of a homogeneous ideal, with all its generators, in a grading without torsion.
    pub(crate) fn use_symmetries(&mut self, symmetries: std::sync::Arc<Symmetries>) {
        self.symmetries = Some(symmetries);
    }

    /// For the blocks of these levels, which have one weight. One that has none must gain no lead.
    pub(super) fn orbit_ranks(
        &self,
        tasks: &[Task],
        blocks: &[Block<D::Element>],
        control: &Control,
    ) -> Result<Vec<Rank>> {
        let unknown = vec![Rank::Unknown; blocks.len()];
        let Some(symmetries) = self.symmetries.as_deref().filter(|_| blocks.len() >= MIN_BLOCKS)
        else {
            return Ok(unknown);
        };
        let (grading, weight) = (&symmetries.grading, tasks[0].level.0);
        let degrees = blocks.iter().map(|block| self.exact_degree(grading, block));
        let Some(degrees) =
            degrees.collect::<Option<Vec<_>>>().filter(|_| grading.tells_apart(weight))
        else {
            return Ok(unknown);
        };
        let pairs: usize = blocks.iter().map(|block| block.pairs.len()).sum();
        let count = |control: &Control| self.fine_coefficients(grading, weight, control);
        let allowed = WORK_PER_PAIR * pairs as u64 + self.work / 8;
        let Some(coefficients) = control.within(allowed, count)? else { return Ok(unknown) };
        let coefficient = |key: &Key| coefficients.get(key).copied().unwrap_or(0);

        let positions: FxHashMap<_, _> = degrees.iter().map(|(key, _)| *key).zip(0..).collect();
        // Modulo a prime the generators may respect a finer grading still.
        if positions.len() < blocks.len() {
            return Ok(unknown);
        }
        let (mut parents, mut outside): (Vec<_>, _) = ((0..blocks.len()).collect(), Vec::new());
        for (position, (_, monomial)) in degrees.iter().enumerate() {
            for permutation in &symmetries.permutations {
                let key =
                    grading.key(self.packing.powers(monomial).map(|(i, e)| (permutation[i], e)));
                match positions.get(&key) {
                    Some(&other) => {
                        let (a, b) = (root(&mut parents, position), root(&mut parents, other));
                        // The block with the fewest pairs stands for its orbit.
                        let size = |own: usize| (blocks[own].pairs.len(), own);
                        let (kept, merged) = if size(a) < size(b) { (a, b) } else { (b, a) };
                        parents[merged] = kept;
                    }
                    None => outside.push((position, permutation, key)),
                }
            }
        }
        let mut settled = vec![None; blocks.len()];
        let mut is_settled: FxHashMap<_, _> =
            tasks.iter().map(|own| (own.level.clone(), true)).collect();
        for (position, permutation, key) in outside {
            let known = &mut settled[root(&mut parents, position)];
            if known.is_none() {
                let image =
                    self.packing.powers(&degrees[position].1).map(|(i, e)| (permutation[i], e));
                let level = is_settled.entry((weight, self.module.degree(image)));
                *known = level
                    .or_insert_with_key(|own| self.is_finished(own))
                    .then(|| coefficient(&key));
            }
        }
        let rank = |position: usize| {
            let (first, own) = (root(&mut parents, position), coefficient(&degrees[position].0));
            match settled[first] {
                Some(last) => Rank::Known(own - last),
                None if first == position => Rank::Unknown,
                None => Rank::Beside(first, own - coefficient(&degrees[first].0)),
            }
        };
        Ok((0..blocks.len()).map(rank).collect())
    }

    /// A block's degree and one of its monomials; `None` if it has several degrees with one hash.
    fn exact_degree(
        &self,
        grading: &ExactGrading,
        block: &Block<D::Element>,
    ) -> Option<(Key, Packed)> {
        let given = block.generators.iter().map(|own| self.packing.pack(&own.support[0]));
        let mut monomials = block.pairs.iter().map(|pair| self.lcm(pair)).chain(given);
        let (first, key) = (monomials.next()?, |own: &[u64]| grading.key(self.packing.powers(own)));
        let degree = key(&first);
        monomials.all(|other| key(&other) == degree).then_some((degree, first))
    }

    /// Whether no pair or generator is left, or may yet come, at this level or below it.
    fn is_finished(&self, (weight, degree): &Level) -> bool {
        let unpaired = self.unpaired.keys().filter(|level| level.0 < *weight);
        !self.waiting.keys().chain(unpaired).any(|own| self.module.grading.is_below(&own.1, degree))
    }
}
