//! A map made ready for the search of its kernel, and the relations in its blocks.

use std::sync::Arc;

use super::degrees::{Powers, monomial};
use super::evaluation::{self, Evaluation};
use super::expansion::{self, Relations, gathered};
use super::graph::Graph;
use super::parametrisation::{Parametrisation, expansion_bound};
use super::sample::{Sample, Sparse};
use crate::algebra::ideal::Ideal;
use crate::base::blocks::run_all;
use crate::base::control::{Control, Settings};
use crate::base::error::{Error, Result};
use crate::base::evidence::Evidence;
use crate::base::memo::Memo;
use crate::base::random::mix;
use crate::field::Scalar;
use crate::grading::Grading;
use crate::modular::{Rows, Run};
use crate::poly::symmetry::{Symmetry, symmetries};
use crate::poly::{FineGrading, MonomialOrder, Polynomial, Ring, Term};

/// Relations are checked unasked if that expands to no more terms than this.
const CHEAP_PROOF: f64 = 20_000.0;

/// A map whose kernel is graded by positive weights, with what is known of it from the start.
pub(super) struct Search {
    /// It has one more variable than was asked about, if the kernel had to be homogenised.
    pub(super) map: Parametrisation,
    /// The same before that.
    pub(super) affine: Parametrisation,
    /// The same before parameters were solved for, which may swell it.
    given: Parametrisation,
    /// The source, graded by weight alone.
    pub(super) source: Ring,
    pub(super) sample: Option<Sample>,
    /// The source in the caller's grading, if the map respects that.
    pub(super) graded: Ring,
    /// The caller's grading on all its variables, which orders the degrees of a bound.
    pub(super) outer: Grading,
    relations: Ideal,
    graph: Memo<Arc<Graph>>,
    pub(super) fine: FineGrading,
    symmetries: Memo<Arc<Vec<Symmetry>>>,
}

impl Search {
    /// `outer` is a grading that the map respects, with the places in it of the mapped variables.
    pub(super) fn new(
        given: &Parametrisation,
        outer: Option<(&Grading, &[usize])>,
        control: &Control,
    ) -> Result<Self> {
        let restricted = |(own, places): (&Grading, &[usize])| {
            let degrees = places.iter().map(|&i| own.degrees()[i].clone()).collect();
            Grading::new(degrees, own.moduli().to_vec(), own.heft().map(<[_]>::to_vec))
        };
        let (affine, grading) = (given.simplified(control)?, outer.map(restricted).transpose()?);
        let (mut map, mut fine) = (affine.clone(), affine.fine_grading(control)?);
        let weights = match &grading {
            Some(grading) => Some(grading.weights().to_vec()),
            None => fine.positive_weights(&map.image_weights()),
        };
        if weights.is_none() {
            map = map.homogenised()?;
            fine = map.fine_grading(control)?;
        }
        let weights = weights.unwrap_or_else(|| vec![1; map.images.len()]);
        if !fine.spans(&weights) {
            return Err(Error::too_large(
                "the degrees of these images are too far apart to grade their kernel",
            ));
        }
        let source = Ring::weighted(map.target.field(), &weights)?;
        let in_grading = |grading| Ring::unnamed(source.field(), grading, MonomialOrder::GRevLex);
        let graded = grading.map_or_else(|| Ok(source.clone()), in_grading)?;
        let (sample, relations) =
            (Sample::of(&map, control)?, Ideal::new(&map.target, map.relations.clone())?);
        let (outer, given) =
            (outer.map_or(source.grading(), |(own, _)| own).clone(), given.clone());
        let (graph, symmetries) = Default::default();
        Ok(Self {
            map,
            affine,
            given,
            source,
            sample,
            graded,
            outer,
            relations,
            fine,
            graph,
            symmetries,
        })
    }

    pub(super) fn graph(&self, control: &Control) -> Result<Arc<Graph>> {
        self.graph.get(control, |control| Graph::of(&self.given, control).map(Arc::new))
    }

    /// Whether 1 is in the kernel.
    pub(super) fn is_everything(&self, control: &Control) -> Result<bool> {
        let has_constant =
            |f: &Polynomial| f.terms().last().is_some_and(|term| term.monomial.is_one());
        Ok(self.map.relations.iter().any(has_constant)
            && self.relations.contains(&self.map.target.one(), control)?)
    }

    /// Those that keep the weights and permute the fine degrees.
    pub(super) fn symmetries(&self, control: &Control) -> Result<Arc<Vec<Symmetry>>> {
        let Some(sample) = &self.sample else { return Ok(Arc::default()) };
        self.symmetries.get(control, |control| {
            let (mut found, weights) = (
                moving_symmetries(&self.map, sample.prime, control)?,
                self.source.grading().weights(),
            );
            found.retain(|Symmetry { images, .. }| {
                let permuted = |row: &[i64]| images.iter().map(|&i| row[i]).collect::<Vec<_>>();
                permuted(weights) == weights
                    && self.fine.rows().iter().all(|row| self.fine.spans(&permuted(row)))
            });
            Ok(Arc::new(found))
        })
    }

    /// The new generators of each block.
    pub(super) fn solve(
        &self,
        blocks: &[Vec<Powers>],
        control: &Control,
    ) -> Result<Vec<(usize, Polynomial)>> {
        if let Some(sample) = &self.sample {
            control.spend(
                blocks
                    .iter()
                    .map(|block| evaluation::cost(block.len()))
                    .fold(0, u64::saturating_add),
            )?;
            // The lift is only a guess: what proves it is the check below.
            let guessing = control
                .without_budget()
                .with_settings(Settings { certify: false, ..*control.settings() });
            if let Some(relations) =
                guessing.answer(|control| self.by_evaluation(sample.prime, blocks, control))?.value
            {
                let found = self.polynomials(blocks, relations)?;
                let size = |f| expansion_bound(f, |i| self.map.images[i].terms().len());
                if !control.settings().certify
                    && found.iter().map(|(_, f)| size(f)).sum::<f64>() > CHEAP_PROOF
                {
                    control.rely_on(&Evidence::PROBABLE);
                    return Ok(found);
                }
                if self.kills(found.iter().map(|(_, f)| f), &guessing)? {
                    return Ok(found);
                }
            }
        }
        self.polynomials(blocks, expansion::relations(&self.map, &self.relations, blocks, control)?)
    }

    fn kills<'f>(
        &self,
        mut all: impl Iterator<Item = &'f Polynomial>,
        control: &Control,
    ) -> Result<bool> {
        let image = |f: &Polynomial| {
            f.clone().primitive().substitute(&self.map.target, &self.map.images, control)
        };
        all.try_fold(true, |so_far, f| Ok(so_far && image(f)?.is_zero()))
    }

    /// The relations of each block modulo a prime; `None` if that is too small, or divides a denominator.
    fn modulo(
        &self,
        p: u64,
        blocks: &[Vec<Powers>],
        control: &Control,
    ) -> Result<Option<Vec<Rows<usize>>>> {
        let images = self.map.images.iter().map(|f| Sparse::of(f, p)).collect::<Option<_>>();
        let (parameters, seed) =
            (self.map.target.variable_count(), mix(control.settings().seed, p));
        let Some(job) =
            images.and_then(|images| Evaluation::new(images, parameters, (p, seed), blocks))
        else {
            return Ok(None);
        };
        let scalars = |row: Vec<(usize, u64)>| {
            row.into_iter().map(|(k, r)| (k, Scalar::Residue(r))).collect()
        };
        let outcomes = run_all(&job, blocks, control)?.into_iter();
        Ok(Some(outcomes.map(|rows| rows.into_iter().map(scalars).collect()).collect()))
    }

    /// `None` if the field is too small. A rank modulo a prime is a lower bound, so a block without
    /// relations is settled by the first prime, and no block has more than are found.
    fn by_evaluation(
        &self,
        first: u64,
        blocks: &[Vec<Powers>],
        control: &Control,
    ) -> Result<Option<Relations>> {
        let Some(found) = self.modulo(first, blocks, control)? else { return Ok(None) };
        let numbers: Vec<_> = (0..blocks.len()).filter(|&k| !found[k].is_empty()).collect();
        if numbers.is_empty() || self.source.field().characteristic() == first {
            return Ok(Some(gathered(found.into_iter().enumerate())));
        }
        let open: Vec<_> = numbers.iter().map(|&k| blocks[k].clone()).collect();
        let question = |run: &Run| {
            let p = run.field().characteristic();
            if self.map.images.iter().any(|f| Sparse::of(f, p).is_none()) {
                run.reject();
            }
            let Some(found) = self.modulo(p, &open, run.control())? else {
                return Ok((None, Vec::new()));
            };
            let (shape, rows) = gathered(numbers.iter().copied().zip(found));
            Ok((Some(shape), rows))
        };
        let driver = self.map.driver();
        driver.mark_large();
        let (shape, rows) = driver.lift(control, question)?;
        Ok(shape.map(|shape| (shape, rows)))
    }

    fn polynomials(
        &self,
        blocks: &[Vec<Powers>],
        (shape, rows): Relations,
    ) -> Result<Vec<(usize, Polynomial)>> {
        let variables = self.source.variable_count();
        let each = |((block, _), row): ((usize, usize), Vec<(usize, Scalar)>)| {
            let term = |(k, coefficient): (usize, _)| Term {
                monomial: monomial(&blocks[block][k], variables),
                coefficient,
            };
            Ok((block, self.source.polynomial(row.into_iter().map(term))?))
        };
        shape.into_iter().zip(rows).map(each).collect()
    }
}

/// The edges that the search for symmetries may visit: a fraction of a second.
const SYMMETRY_WORK: usize = 1 << 25;

/// Those that permute the images of a map without relations, each in its own way.
fn moving_symmetries(map: &Parametrisation, p: u64, control: &Control) -> Result<Vec<Symmetry>> {
    let mut moving: Vec<Symmetry> = Vec::new();
    for found in symmetries(&map.target, &map.images, (p, SYMMETRY_WORK), control)? {
        if !found.images.is_sorted() && moving.iter().all(|known| known.images != found.images) {
            moving.push(found);
        }
    }
    Ok(moving)
}
