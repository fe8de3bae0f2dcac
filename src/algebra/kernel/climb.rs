//! The minimal generators of a kernel, weight by weight and block by block.
//!
//! A block holds the monomials of one fine degree that the lighter generators do not lead, so the
//! relations among their images are exactly the new generators.

use std::ops::Range;
use std::sync::Arc;

use super::degrees::{Degrees, Leads, Powers};
use super::search::Search;
use crate::algebra::ideal::{Bound, Ideal};
use crate::base::control::{Control, Progress};
use crate::base::error::Result;
use crate::base::evidence::Evidence;
use crate::poly::symmetry::Symmetry;
use crate::poly::{Monomial, Polynomial};

/// With fewer degrees in a weight than this, symmetries are not worth seeking.
const MANY_DEGREES: usize = 64;

/// The generators found so far, and the degrees in which they are all.
#[derive(Clone, Default)]
pub(super) struct Findings {
    pub(super) generators: Arc<Vec<Polynomial>>,
    /// Each is a weight, up to which all the degrees within a bound are finished.
    finished: Vec<(i64, Bound)>,
    pub(super) evidence: Evidence,
}

impl Findings {
    /// These, or none if they are not proved and a proof is wanted.
    pub(super) fn admitted(&self, control: &Control) -> Self {
        if control.admits(&self.evidence) { self.clone() } else { Self::default() }
    }
}

/// The blocks of one weight. Each stands for an orbit of degrees, in which every degree but the
/// first comes from an earlier one, by position, under a symmetry.
struct Level {
    blocks: Vec<Vec<Powers>>,
    orbits: Vec<Vec<(usize, usize)>>,
    symmetries: Arc<Vec<Symmetry>>,
}

/// One climb through the weights within a bound. After a failure it goes on where it stopped.
pub(super) struct Climb<'a> {
    search: &'a Search,
    bound: Bound,
    degrees: Degrees,
    /// The weight under way with its degrees, and its blocks once they are listed.
    current: Option<(i64, Range<u32>)>,
    level: Option<Level>,
    /// The ideal of the generators so far, and their number.
    known: Option<(Ideal, usize)>,
}

impl<'a> Climb<'a> {
    pub(super) fn new(search: &'a Search, bound: Bound) -> Self {
        let degrees = Degrees::new(search.fine.degrees(), search.source.grading().weights());
        Self { search, bound, degrees, current: None, level: None, known: None }
    }

    fn holds(&self, bound: &Bound, example: &Monomial) -> bool {
        bound.holds(&self.search.outer, &self.search.graded.grading().degree_of(example))
    }

    /// Finishes one more weight, unless none is left within the bound. 1 must not be in the kernel.
    pub(super) fn step(&mut self, findings: &mut Findings, control: &Control) -> Result<bool> {
        if self.current.is_none() {
            let is_within =
                |&weight: &i64| i128::from(weight) <= self.bound.weight(&self.search.outer);
            let Some(weight) = self.degrees.next_weight().filter(is_within) else {
                return Ok(false);
            };
            control.report(Progress {
                stage: format!("the degrees of weight {weight}"),
                ..Progress::default()
            });
            let (bound, grading, own) =
                (&self.bound, &self.search.outer, self.search.graded.grading());
            let is_wanted = |example: &Monomial| bound.holds(grading, &own.degree_of(example));
            let filter = matches!(bound, Bound::Degrees(_))
                .then_some(&is_wanted as &dyn Fn(&Monomial) -> bool);
            self.current = Some((weight, self.degrees.grow(filter, control)?));
        }
        let (weight, numbers) = self.current.clone().unwrap_or((0, 0..0));
        if self.level.is_none() {
            let level = control.answer(|control| self.plan(weight, numbers, findings, control))?;
            findings.evidence.include(&level.evidence);
            self.level = Some(level.value);
        }
        if let Some(level) = self.level.as_ref().filter(|level| !level.blocks.is_empty()) {
            let (count, widest) =
                (level.blocks.len(), level.blocks.iter().map(Vec::len).max().unwrap_or(0));
            let stage = format!(
                "weight {weight} of a kernel, in {count} block{}",
                if count == 1 { "" } else { "s" }
            );
            control.report(Progress { stage, rows: widest, columns: widest });
            let found = control.answer(|control| self.search.solve(&level.blocks, control))?;
            let new = level.spread(found.value, control)?;
            findings.evidence.include(&found.evidence);
            if !new.is_empty() {
                Arc::make_mut(&mut findings.generators).extend(new);
            }
            findings.finished.push((weight, self.bound.clone()));
        }
        (self.current, self.level) = (None, None);
        Ok(true)
    }

    fn plan(
        &mut self,
        weight: i64,
        numbers: Range<u32>,
        findings: &Findings,
        control: &Control,
    ) -> Result<Level> {
        let earlier: Vec<_> = findings.finished.iter().filter(|(own, _)| *own == weight).collect();
        let is_open = |number: u32| {
            earlier.iter().all(|(_, bound)| {
                matches!(bound, Bound::Degrees(_))
                    && !self.holds(bound, &self.degrees.example(number))
            })
        };
        let mut open: Vec<_> = numbers.clone().map(is_open).collect();
        let count = open.iter().filter(|&&is_open| is_open).count();
        let symmetries =
            if count < MANY_DEGREES { Arc::default() } else { self.search.symmetries(control)? };
        let mut level = Level { blocks: Vec::new(), orbits: Vec::new(), symmetries };
        if count == 0 {
            return Ok(level);
        }
        let (leads, mut scratch) = (self.leads(weight, &numbers, findings, control)?, Vec::new());
        for first in numbers.clone() {
            if !std::mem::take(&mut open[(first - numbers.start) as usize]) {
                continue;
            }
            let (mut members, mut orbit) = (vec![first], Vec::new());
            for position in 0.. {
                let Some(&member) = members.get(position) else { break };
                control.spend(50 * level.symmetries.len() as u64)?;
                for (index, symmetry) in level.symmetries.iter().enumerate() {
                    if let Some(image) =
                        self.degrees.permuted(member, &symmetry.images, &mut scratch)
                        && std::mem::take(&mut open[(image - numbers.start) as usize])
                    {
                        members.push(image);
                        orbit.push((position, index));
                    }
                }
            }
            let block = self.degrees.monomials(first, &leads, control)?;
            if !block.is_empty() {
                level.blocks.push(block);
                level.orbits.push(orbit);
            }
        }
        Ok(level)
    }

    /// The leads of what the generators so far generate, up to the degrees at hand.
    fn leads(
        &mut self,
        weight: i64,
        numbers: &Range<u32>,
        findings: &Findings,
        control: &Control,
    ) -> Result<Leads> {
        let (search, count) = (self.search, findings.generators.len());
        let (ring, bound) = match self.bound {
            Bound::Weight(_) => (&search.source, Bound::Weight(weight)),
            Bound::Degrees(_) => {
                let degree =
                    |number| search.graded.grading().degree_of(&self.degrees.example(number));
                let degrees: std::collections::BTreeSet<_> = numbers.clone().map(degree).collect();
                (&search.graded, Bound::Degrees(degrees.into_iter().collect()))
            }
        };
        if count > 0 && self.known.as_ref().is_none_or(|(_, known)| *known != count) {
            let generators = findings.generators.iter().map(|f| f.clone().read_in(ring)).collect();
            self.known = Some((Ideal::new(ring, generators)?, count));
        }
        let leads =
            self.known.as_ref().map(|(ideal, _)| ideal.leads_below(&bound, control)).transpose()?;
        Ok(Leads::new(&leads.unwrap_or_default(), ring.variable_count()))
    }
}

impl Level {
    /// The generators in every degree of each orbit, from those in its first.
    fn spread(
        &self,
        found: Vec<(usize, Polynomial)>,
        control: &Control,
    ) -> Result<Vec<Polynomial>> {
        let mut all: Vec<Polynomial> = Vec::new();
        for (block, generator) in found {
            let start = all.len();
            all.push(generator);
            for &(position, symmetry) in &self.orbits[block] {
                control.check()?;
                all.push(self.symmetries[symmetry].apply(&all[start + position])?);
            }
        }
        Ok(all)
    }
}
