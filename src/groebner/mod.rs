//! Faugere's F4, for submodules of graded free modules in any order, cut off by multidegree.
//!
//! The S-pairs of one weight are split into blocks by the finest grading that the generators
//! respect. Symbolic preprocessing gives each block a matrix, whose echelon form holds the new
//! elements of the reduced Groebner basis. Only the degrees below those asked about are visited,
//! and the state is kept for the next question. Inhomogeneous input is homogenised first.

mod block;
mod columns;
mod dehomogenised;
mod divisors;
mod fine_grading;
mod fine_numerator;
mod forms;
mod free_module;
mod group;
mod hilbert_driven;
mod known_basis;
mod layout;
mod leads;
mod numerator;
mod orbits;
mod packing;
mod pairs;
mod preprocessing;
mod query;
mod saturate;
mod shares;
mod solve;
mod squaring;
mod step;
mod term_order;
#[cfg(test)]
mod tests;
mod trace;

use rustc_hash::FxBuildHasher;
use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::Arc;

use crate::base::error::Result;
use crate::base::limits;
use crate::grading::{Degree, DegreePolynomial};
use crate::linalg::elimination::{Domain, Rows};
use crate::poly::Monomial;
use fine_grading::FineGrading;
pub(crate) use forms::Forms;
pub(crate) use free_module::{FreeModule, Level, Truncation};
use group::Group;
use leads::Leads;
pub(crate) use orbits::Symmetries;
use packing::Packing;
pub(crate) use query::NormalForms;
use shares::Uncounted;
pub(crate) use shares::monomial_numerator;
pub(crate) use term_order::TermOrder;
use trace::Replay;
pub(crate) use trace::{Identity, Trace};

/// The leads in one component of the module.
struct Component {
    leads: Leads,
    /// For each lead, the group and the row of its element.
    elements: Vec<(u32, u32)>,
    /// For each lead, its [`Leads::partners`], once a higher degree has been asked about.
    partners: Vec<Option<Vec<u32>>>,
}

impl Component {
    fn new(packing: Packing) -> Self {
        Self { leads: Leads::new(packing), elements: Vec::new(), partners: Vec::new() }
    }
}

/// Rows without leads, over monomials in any order.
struct Generators<E> {
    support: Vec<Monomial>,
    rows: Rows<E>,
}

impl<E> From<Forms<E>> for Generators<E> {
    fn from(Forms { support, entries }: Forms<E>) -> Self {
        let starts = vec![0; entries.len() / support.len()];
        Self { rows: Rows { width: support.len(), entries, leads: Vec::new(), starts }, support }
    }
}

/// The S-polynomials that wait in one degree.
struct Waiting<E> {
    /// A component and two of its leads.
    pairs: Vec<[u32; 3]>,
    /// Leads that a later one divides. Their elements are reduced as generators are.
    retired: Vec<usize>,
    generators: Vec<Generators<E>>,
    /// If not 0, the number of leads that the pairs are known to give.
    owed: usize,
}

impl<E> Default for Waiting<E> {
    fn default() -> Self {
        Self { pairs: Vec::new(), retired: Vec::new(), generators: Vec::new(), owed: 0 }
    }
}

/// The basis of a homogeneous ideal or submodule, as far as it has been asked about.
///
/// An error leaves it as it was after the last weight that was finished.
pub(crate) struct F4<D: Domain> {
    domain: D,
    module: FreeModule,
    packing: Packing,
    fine: FineGrading,
    components: Vec<Component>,
    groups: Vec<Group<D::Element>>,
    waiting: BTreeMap<Level, Waiting<D::Element>>,
    /// The leads without partners yet, as components and positions.
    unpaired: BTreeMap<Level, Vec<(usize, usize)>>,
    /// The numerator for the kept components' paired leads, but for those in `uncounted`.
    counted: DegreePolynomial,
    uncounted: Vec<Uncounted>,
    /// The numerator that the generators would have as a regular sequence, while it is kept.
    regular: Option<DegreePolynomial>,
    /// Finished degrees in which the numerator is not that one.
    irregular: Vec<Degree>,
    /// The true numerator, if the caller knows it.
    expected: Option<DegreePolynomial>,
    /// The multiply-adds left for proving, unasked, what random combinations would only suggest.
    proof_allowance: u64,
    is_sampled: bool,
    /// What the matrices so far have cost, in the units of `Control::spend`, and their top weight.
    work: u64,
    highest_weight: i64,
    /// Whether the elements and the generators are known to be a Groebner basis: no S-pair is needed.
    is_complete: bool,
    /// The variables that new elements are divided by, and whether one has been.
    divisors: Vec<usize>,
    has_fallen: bool,
    /// Whether a tail may hold a multiple of a lead.
    has_stale_tails: bool,
    replay: Replay,
    symmetries: Option<Arc<Symmetries>>,
}

/// A few milliseconds' worth.
const PROOF_ALLOWANCE: u64 = 10_000_000;

impl<D: Domain> F4<D> {
    /// The basis of zero.
    pub(crate) fn new(domain: D, module: FreeModule) -> Self {
        let packing = Packing::new(module.variables() + 1, module.shifts.len() as u32);
        Self {
            domain,
            packing,
            fine: FineGrading::new(module.variables(), module.shifts.len()),
            components: module.shifts.iter().map(|_| Component::new(packing)).collect(),
            groups: Vec::new(),
            waiting: BTreeMap::new(),
            unpaired: BTreeMap::new(),
            counted: module.numerator(),
            irregular: Vec::new(),
            expected: None,
            uncounted: Vec::new(),
            regular: Some(DegreePolynomial::constant(&module.grading, 1.into()))
                .filter(|_| matches!(&module.shifts[..], [(_, shift)] if shift.is_zero())),
            proof_allowance: PROOF_ALLOWANCE,
            is_sampled: false,
            work: 0,
            highest_weight: i64::MIN,
            is_complete: false,
            divisors: Vec::new(),
            has_fallen: false,
            has_stale_tails: false,
            replay: Replay::default(),
            symmetries: None,
            module,
        }
    }

    /// Has this new basis share what it learns with those of the same identity at other primes.
    pub(crate) fn traced(mut self, trace: Option<&Arc<Trace>>, identity: Identity) -> Self {
        self.replay = trace.map(|trace| Replay::new(trace, identity)).unwrap_or_default();
        self
    }

    pub(crate) fn module(&self) -> &FreeModule {
        &self.module
    }

    /// Splits the matrices by a grading modulo `order` too, with these degrees for the first
    /// variables and 0 for the others. Every generator must respect it.
    pub(crate) fn grade_modulo(&mut self, order: u64, classes: Vec<u64>) {
        self.fine.refine(order, classes);
    }

    /// The rank of the finest grading of an ideal's variables.
    pub(crate) fn fine_rank(&self) -> usize {
        self.fine.rank().saturating_sub(1)
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Whether reducing every row so far takes more than an unasked proof may.
    pub(crate) fn is_large(&self) -> bool {
        self.proof_allowance == 0
    }

    pub(crate) fn highest_weight(&self) -> i64 {
        self.highest_weight
    }

    /// Whether any rank so far rests on random combinations.
    pub(crate) fn is_sampled(&self) -> bool {
        self.is_sampled
    }

    /// Adds generators. Their degree must lie outside every truncation reached so far.
    pub(crate) fn add(&mut self, forms: Forms<D::Element>) {
        self.fine.respect(&forms.support);
        self.note(&forms);
        let level = self.module.level(&forms.support[0]);
        debug_assert!(forms.support.iter().all(|monomial| self.module.level(monomial) == level));
        self.count_generators(&level.1, forms.rows().count());
        self.waiting.entry(level).or_default().generators.push(forms.into());
    }

    /// Tells the trace of a generator.
    fn note(&mut self, forms: &Forms<D::Element>) {
        let hash = |monomial: &Monomial| FxBuildHasher.hash_one(monomial);
        self.replay.note(forms.support.iter().map(hash).chain([forms.entries.len() as u64]));
    }

    fn component_of(&self, monomial: &[u64]) -> &Component {
        &self.components[self.packing.component(monomial)]
    }

    /// A bound on the exponents of the monomials of this weight.
    fn largest_exponent(&self, weight: i64) -> Result<u32> {
        let lowest_shift = self.module.shifts.iter().map(|&(shift, _)| shift).min().unwrap_or(0);
        let lightest = self.module.weights.iter().copied().min().unwrap_or(1);
        limits::exponent(((weight - lowest_shift) / lightest).max(0) as u64)
    }

    /// Widens the packing, if need be, to hold this exponent.
    fn widen_for(&mut self, exponent: u32) {
        if !self.packing.holds(exponent) {
            self.repack(Packing::new(self.packing.lanes, exponent));
        }
    }

    fn repack(&mut self, new: Packing) {
        let old = std::mem::replace(&mut self.packing, new);
        self.groups.iter_mut().for_each(|group| group.repack(&old, &new));
        for Component { leads, .. } in &mut self.components {
            *leads = leads.repacked(new);
        }
    }

    /// Makes elements of the basis of all the rows of a group.
    fn install(&mut self, group: Group<D::Element>) {
        let (number, count) = (self.groups.len() as u32, group.len() as u32);
        debug_assert!(
            group.leads.chunks_exact(self.packing.words).all(|lead| self
                .component_of(lead)
                .leads
                .reducer(lead)
                .is_none())
        );
        self.store(group);
        (0..count).for_each(|index| self.enter((number, index)));
    }

    fn store(&mut self, group: Group<D::Element>) {
        self.replay.note(group.structure());
        self.groups.push(group);
    }

    /// Makes an element of the basis of one row of a group.
    fn enter(&mut self, (number, index): (u32, u32)) {
        let group = &self.groups[number as usize];
        let lead = group.lead(index as usize, &self.packing);
        let position = self.packing.component(lead);
        let component = &mut self.components[position];

        self.unpaired
            .entry(group.level.clone())
            .or_default()
            .push((position, component.leads.len()));
        component.leads.push(lead, group.cost);
        component.elements.push((number, index));
        component.partners.push(None);
    }
}
