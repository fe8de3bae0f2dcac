//! The staircase strategy: the closedness recursion with the redundant work removed.
//!
//! In reduced echelon form, D^m has one functional per standard monomial, and all follow from one
//! relation per corner of the staircase. The relations are a reduced Groebner basis, cut off at the
//! degrees that were asked about. Only the lcms of corners, and the generators, bring new
//! conditions, so only their degrees are visited. The state is kept for the next question.

mod advance;
mod bound;
mod build;
mod corners;
mod count;
mod fine;
mod frame;
mod group;
mod packing;
mod query;
mod saturate;
mod table;

use std::collections::BTreeMap;

use crate::error::Result;
use crate::linalg::elimination::{Domain, Rows};
use crate::ring::{DegreePolynomial, Monomial};
use corners::Corners;
use fine::FineGrading;
pub(crate) use frame::{Forms, Frame, Goal, Level};
use group::Group;
use packing::{Packed, Packing};
pub(crate) use query::NormalForms;

/// The corners in one component of the frame.
struct Component {
    corners: Corners,
    /// For each corner, the group and the row of its relation.
    relations: Vec<(u32, u32)>,
    /// For each corner, its [`Corners::partners`], once a higher degree has been asked about.
    partners: Vec<Option<Vec<u32>>>,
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

/// The conditions that wait in one degree.
struct Waiting<E> {
    /// A component and two of its corners.
    pairs: Vec<[u32; 3]>,
    generators: Vec<Generators<E>>,
}

impl<E> Default for Waiting<E> {
    fn default() -> Self {
        Self { pairs: Vec::new(), generators: Vec::new() }
    }
}

/// The staircase of a homogeneous ideal or submodule, as far as it has been asked about.
///
/// An error leaves it as it was after the last weight that was finished.
pub(crate) struct Staircase<D: Domain> {
    domain: D,
    frame: Frame,
    packing: Packing,
    fine: FineGrading,
    components: Vec<Component>,
    groups: Vec<Group<D::Element>>,
    waiting: BTreeMap<Level, Waiting<D::Element>>,
    /// The corners without partners yet, as components and positions.
    unpaired: BTreeMap<Level, Vec<(usize, usize)>>,
    /// The numerator for the last component's paired corners, but for those in `uncounted`.
    counted: DegreePolynomial,
    uncounted: Vec<usize>,
    /// The numerator that the generators would have as a regular sequence, while it is kept.
    regular: Option<DegreePolynomial>,
    /// The multiply-adds left for proving, unasked, what random combinations would only suggest.
    proof_allowance: u64,
    is_sampled: bool,
}

/// A few milliseconds' worth.
const PROOF_ALLOWANCE: u64 = 10_000_000;

impl<D: Domain> Staircase<D> {
    /// The staircase of zero.
    pub(crate) fn new(domain: D, frame: Frame) -> Self {
        let packing = Packing::new(frame.variables() + 1, frame.shifts.len() as u32);
        let component = |_| Component {
            corners: Corners::new(packing),
            relations: Vec::new(),
            partners: Vec::new(),
        };
        Self {
            domain,
            packing,
            fine: FineGrading::new(frame.variables(), frame.shifts.len()),
            components: frame.shifts.iter().map(component).collect(),
            groups: Vec::new(),
            waiting: BTreeMap::new(),
            unpaired: BTreeMap::new(),
            counted: DegreePolynomial::constant(&frame.grading, 1.into()),
            uncounted: Vec::new(),
            regular: Some(DegreePolynomial::constant(&frame.grading, 1.into()))
                .filter(|_| frame.shifts.len() == 1),
            proof_allowance: PROOF_ALLOWANCE,
            is_sampled: false,
            frame,
        }
    }

    pub(crate) fn frame(&self) -> &Frame {
        &self.frame
    }

    /// Whether any rank so far rests on random combinations.
    pub(crate) fn is_sampled(&self) -> bool {
        self.is_sampled
    }

    /// Adds generators. Their degree must lie outside every goal reached so far.
    pub(crate) fn add(&mut self, forms: Forms<D::Element>) {
        self.fine.respect(&forms.support);
        let level = self.frame.level(&forms.support[0]);
        self.count_generators(&level.1, forms.rows().count());
        self.waiting.entry(level).or_default().generators.push(forms.into());
    }

    fn component_of(&self, monomial: &[u64]) -> &Component {
        &self.components[self.packing.exponent(monomial, self.frame.variables()) as usize]
    }

    /// The lanes that [`packing::descending`] must read the other way.
    fn flip(&self) -> Packed {
        let all_ones = [i32::MAX, i16::MAX.into(), i8::MAX.into()]
            .map(i32::unsigned_abs)
            .into_iter()
            .find(|&e| self.packing.holds(e));
        self.packing.power(
            self.frame.variables() - 1,
            all_ones.filter(|_| self.frame.is_local).unwrap_or(0),
        )
    }

    /// Widens the packing, if need be, to hold every monomial of this weight.
    fn make_room(&mut self, weight: i64) -> Result<()> {
        let lowest_shift = self.frame.shifts.iter().map(|&(shift, _)| shift).min().unwrap_or(0);
        let lightest = self.frame.weights.iter().copied().min().unwrap_or(1);
        let largest = Monomial::exponent(((weight - lowest_shift) / lightest).max(0) as u64)?;
        if !self.packing.holds(largest) {
            let (old, new) = (self.packing, Packing::new(self.packing.lanes, largest));
            for group in &mut self.groups {
                (group.corners, group.support) =
                    (new.repack(&group.corners, &old), new.repack(&group.support, &old));
            }
            for Component { corners, .. } in &mut self.components {
                *corners = corners.rebuilt(new, corners.len());
            }
            self.packing = new;
        }
        Ok(())
    }

    fn install(&mut self, group: Group<D::Element>) {
        let component = &mut self.components[group.component];
        let unpaired = self.unpaired.entry(group.level.clone()).or_default();
        for (index, corner) in group.corners.chunks_exact(self.packing.words).enumerate() {
            unpaired.push((group.component, component.corners.len()));
            component.corners.push(corner, group.rows.width as u32);
            component.relations.push((self.groups.len() as u32, index as u32));
            component.partners.push(None);
        }
        self.groups.push(group);
    }
}
