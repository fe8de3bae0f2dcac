//! Symbolic preprocessing: a multiple of an element for every monomial that is not standard.
//!
//! It goes in waves. The reducers of some new columns are sought, and then the products in their
//! multiples; both searches only read, so threads share them. What is new is numbered afterwards.

use std::sync::atomic::AtomicU32;

use rayon::prelude::*;

use super::columns::{Products, Table, hash};
use super::group::Group;
use super::layout::{Layout, Source};
use super::packing::Packed;
use super::{F4, Generators};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::linalg::elimination::{Domain, Pivot, Row};

/// The columns in a wave on one thread, and the fewest that are shared among several.
const WAVE: usize = 64;
const SHARED_WAVE: usize = 1024;

/// Some of the 64 places of a panel from `64 * word` on, whose columns are to be found.
#[derive(Clone, Copy)]
struct Search {
    panel: u32,
    word: u32,
    chosen: u64,
}

/// The panels so far.
struct Panels<'a, E> {
    groups: &'a [Group<E>],
    /// A factor followed by the number of a group, for each panel but those of generators.
    shifts: Table,
    list: Vec<(Source, usize)>,
    /// The column of each place; 0, which has no monomial, where every row in use is zero.
    places: Vec<AtomicU32>,
    /// A bit for each place that a row in use needs, and where each panel's begin.
    needed: Vec<u64>,
    needed_from: Vec<usize>,
}

impl<E> Panels<'_, E> {
    fn into_parts(self) -> (Vec<(Source, usize)>, Vec<u32>) {
        (self.list, self.places.into_iter().map(AtomicU32::into_inner).collect())
    }

    fn products(&self, Search { panel, word, .. }: Search, words: usize) -> Products<'_> {
        let (key, first) = (self.shifts.get(panel + 1), 64 * word as usize);
        let group = &self.groups[key[words] as usize];
        Products {
            factor: key,
            factor_hash: self.shifts.hash(panel + 1).wrapping_sub(salt(key[words] as u32)),
            monomials: &group.support[first * words..],
            hashes: &group.known_index().hashes[first..],
            numbers: &self.places[self.list[panel as usize].1 + first..],
        }
    }
}

/// What a group's number adds to the hash of a factor.
fn salt(group: u32) -> u32 {
    group.wrapping_mul(0x9e37_79b9)
}

pub(super) struct Preprocessing<'a, D: Domain> {
    basis: &'a F4<D>,
    columns: Table,
    panels: Panels<'a, D::Element>,
    searches: Vec<Search>,
    /// Scratch space for a key of the shifts.
    key: Packed,
}

impl<'a, D: Domain> Preprocessing<'a, D> {
    pub(super) fn new(basis: &'a F4<D>) -> Self {
        let words = basis.packing.words;
        let panels = Panels {
            groups: &basis.groups,
            shifts: Table::new(words + 1),
            list: Vec::with_capacity(32),
            places: Vec::with_capacity(256),
            needed: Vec::with_capacity(32),
            needed_from: Vec::with_capacity(32),
        };
        let (searches, key) = (Vec::with_capacity(32), Packed::from_elem(0, words + 1));
        Self { basis, columns: Table::new(words), panels, searches, key }
    }

    pub(super) fn panel_count(&self) -> u32 {
        self.panels.list.len() as u32
    }

    /// The multiple of a lead's element that leads with this monomial.
    pub(super) fn multiple(&mut self, monomial: &[u64], element: usize) -> Row {
        let lead = self.columns.number(monomial, hash(&self.basis.packing, monomial));
        self.row_leading(lead, element)
    }

    fn row_leading(&mut self, lead: u32, element: usize) -> Row {
        let (basis, panels, monomial) = (self.basis, &mut self.panels, self.columns.get(lead));
        let component = basis.component_of(monomial);
        let (number, row) = component.elements[element];
        let group = &basis.groups[number as usize];
        let (index, key) = (group.index(&basis.packing), &mut self.key[..]);
        for (word, (a, b)) in key.iter_mut().zip(monomial.iter().zip(component.leads.get(element)))
        {
            *word = a - b;
        }
        key[monomial.len()] = number.into();
        let factor_hash = self.columns.hash(lead).wrapping_sub(index.lead_hashes[row as usize]);
        let panel = panels.shifts.number(key, factor_hash.wrapping_add(salt(number))) - 1;
        // All the elements of a group share one support, so each product is looked up only once.
        let pattern = index.pattern(row as usize);
        if panel as usize == panels.list.len() {
            panels.list.push((Source::Group(number), panels.places.len()));
            panels.places.extend((0..group.rows.width).map(|_| AtomicU32::new(0)));
            panels.needed_from.push(panels.needed.len());
            panels.needed.resize(panels.needed.len() + pattern.len(), 0);
        }
        let needed = &mut panels.needed[panels.needed_from[panel as usize]..];
        for ((needed, &own), word) in needed.iter_mut().zip(pattern).zip(0..) {
            if own & !*needed != 0 {
                self.searches.push(Search { panel, word, chosen: own & !*needed });
                *needed |= own;
            }
        }
        Row { panel, index: row, lead }
    }

    /// One row for each of some generators.
    pub(super) fn generators(
        &mut self,
        position: usize,
        generators: &Generators<D::Element>,
    ) -> impl Iterator<Item = Row> + use<D> {
        let (packing, panels) = (&self.basis.packing, &mut self.panels);
        let panel = panels.list.len() as u32;
        // A key that no group has keeps the numbers of shifts and panels in step.
        self.key.fill(!u64::from(panel + 1));
        panels.shifts.number(&self.key, salt(!panel));
        panels.list.push((Source::Generators(position as u32), panels.places.len()));
        panels.needed_from.push(0);
        for monomial in &generators.support {
            let packed = packing.pack(monomial);
            panels.places.push(self.columns.number(&packed, hash(packing, &packed)).into());
        }
        (0..generators.rows.starts.len() as u32).map(move |index| Row { panel, index, lead: 0 })
    }

    /// Finds the columns that the rows so far need.
    fn search(&mut self, is_shared: bool, control: &Control) -> Result<()> {
        let (words, panels) = (self.basis.packing.words, &self.panels);
        for some in self.searches.chunks_mut(4096) {
            control.check()?;
            // While most products are new, there is nothing to share.
            let is_shared = is_shared && some.len() >= 512 && self.columns.len() >= 4 * SHARED_WAVE;
            let glance = |columns: &Table, search: &mut Search| {
                search.chosen = columns.glance(panels.products(*search, words), search.chosen);
            };
            if is_shared {
                some.par_iter_mut().with_min_len(128).for_each(|own| glance(&self.columns, own));
            }
            for search in some.iter().filter(|search| search.chosen != 0) {
                let products = panels.products(*search, words);
                let rest = match is_shared {
                    true => search.chosen,
                    false => self.columns.glance(products, search.chosen),
                };
                self.columns.number_products(products, rest);
            }
        }
        self.searches.clear();
        Ok(())
    }

    /// The matrix that reduces these rows; `None` if an exponent outgrew the packing.
    pub(super) fn finish(
        mut self,
        stages: Vec<Vec<Row>>,
        tiers: Vec<u32>,
        control: &Control,
    ) -> Result<Option<Layout>> {
        let (mut pivots, mut free, mut reducers) = (Vec::new(), Vec::new(), Vec::new());
        let (basis, has_threads, mut reserved) = (self.basis, control.threads() > 1, 0);
        let mut next = 1;
        loop {
            self.search(has_threads, control)?;
            let left = self.columns.len() - next;
            let is_shared = has_threads && left >= SHARED_WAVE;
            let end = next + left.min(if is_shared { 4 * SHARED_WAVE } else { WAVE });
            let (wave, columns) = (next as u32..end as u32, &self.columns);
            if wave.is_empty() {
                break;
            }
            // Columns are numbered in one order whatever the waves, so the charge is the same too.
            let overflow = wave.clone().position(|c| basis.packing.has_overflowed(columns.get(c)));
            control.spend(50 * overflow.unwrap_or(wave.len()) as u64)?;
            if overflow.is_some() {
                return Ok(None);
            }
            let bytes = 4 * self.panels.places.len() + 100 * columns.len();
            control.reserve(bytes - std::mem::replace(&mut reserved, bytes))?;
            let reducer = |column| {
                let monomial = columns.get(column);
                basis.component_of(monomial).leads.reducer(monomial)
            };
            if is_shared {
                wave.clone()
                    .into_par_iter()
                    .with_min_len(128)
                    .map(reducer)
                    .collect_into_vec(&mut reducers);
            } else {
                reducers.extend(wave.clone().map(reducer));
            }
            for (column, reducer) in wave.zip(reducers.drain(..)) {
                match reducer {
                    Some(lead) => pivots.push(self.row_leading(column, lead)),
                    None => free.push(column),
                }
            }
            next = end;
        }
        let (panels, places) = self.panels.into_parts();
        let (column_count, monomials) = (self.columns.len(), self.columns.into_monomials());
        let F4 { module, packing, groups, .. } = basis;
        let monomial = |column: u32| &monomials[column as usize * packing.words..][..packing.words];
        module.sort(packing, &mut pivots, |row| monomial(row.lead));
        module.sort(packing, &mut free, monomial);
        let mut ends = vec![None; panels.len()];
        let settle = |row: Row| {
            let Source::Group(group) = panels[row.panel as usize].0 else {
                unreachable!("a pivot is a multiple of an element")
            };
            let rows = &groups[group as usize].rows;
            let start = rows.starts[row.index as usize];
            let end = ends[row.panel as usize].replace(start).unwrap_or(rows.width as u32);
            Pivot { row, settled: start..end }
        };
        let mut pivots: Vec<_> = pivots.into_iter().rev().map(settle).collect();
        pivots.reverse();
        let mut standard = Vec::with_capacity(free.len() * packing.words);
        free.iter().flat_map(|&column| monomial(column)).for_each(|&word| standard.push(word));
        Ok(Some(Layout { column_count, panels, places, pivots, free, standard, stages, tiers }))
    }
}
