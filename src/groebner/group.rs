//! The elements of a basis, stored in groups that share a support.

use std::sync::OnceLock;

use super::columns::hash;
use super::packing::{Packed, Packing};
use super::{Forms, Level};
use crate::linalg::elimination::{EchelonRow, Rows};

/// Elements of one degree over one support, in descending order of their leads.
#[derive(Clone, Debug)]
pub(super) struct Group<E> {
    pub(super) level: Level,

    pub(super) leads: Vec<u64>,
    /// Standard monomials, descending.
    pub(super) support: Vec<u64>,
    pub(super) rows: Rows<E>,
    /// Whether nearly all the entries from each row's start on are nonzero.
    pub(super) is_dense: bool,
    /// What it costs to reduce by one of the rows.
    pub(super) cost: u32,

    /// Which elements do not follow from those of lower degree.
    pub(super) is_minimal: Vec<bool>,
    /// Made when a multiple is first needed. A change of the monomials must empty it.
    pub(super) index: OnceLock<Index>,
}

/// What symbolic preprocessing reads of a group.
#[derive(Clone, Debug)]
pub(super) struct Index {
    pub(super) lead_hashes: Vec<u32>,
    /// Those of the support.
    pub(super) hashes: Vec<u32>,
    patterns: Vec<u64>,
}

impl Index {
    /// A bit for each place that a row needs a column for. A monomial that is only met with
    /// coefficient zero would still draw in rows to reduce it.
    pub(super) fn pattern(&self, row: usize) -> &[u64] {
        let words = self.hashes.len().div_ceil(64);
        &self.patterns[row * words..][..words]
    }
}

impl<E> Group<E> {
    /// A row costs the mean length, and its share of a panel, which takes as long as four rows.
    pub(super) fn cost(width: usize, starts: &[u32]) -> u32 {
        let count = starts.len();
        let length = width - starts.iter().map(|&start| start as usize).sum::<usize>() / count;
        (length * (4 + count) / count) as u32
    }

    /// The index, once [`Self::index`] has made it.
    pub(super) fn known_index(&self) -> &Index {
        self.index.get().expect("a group with a multiple has its index")
    }
}

/// A run of elements shares a support as long as one in this many entries is not zero. A dense
/// entry costs a few times less than a sparse one, since the sums stay in registers.
const SPARSEST: usize = 3;

impl<E: Clone + Default + PartialEq> Group<E> {
    /// Groups the rows of an echelon form over these monomials. Its stages are the S-polynomials of
    /// the kept components, those of the eliminated ones, and the generators. The leads of a group
    /// have one class.
    pub(super) fn from_echelon(
        rows: &[EchelonRow<E>],
        monomials: &[u64],
        level: &Level,
        packing: &Packing,
        eliminated: usize,
        class: impl Fn(&EchelonRow<E>) -> Packed,
    ) -> Vec<Self> {
        let zero = E::default();
        let at = |column: usize| &monomials[column * packing.words..][..packing.words];
        let is_kept = |row: &EchelonRow<E>| packing.component(at(row.pivot)) >= eliminated;
        let classes: Vec<_> = rows.iter().map(|row| (is_kept(row), class(row))).collect();
        let mut groups = Vec::new();
        let mut rest = rows;
        while let Some(first) = rest.first() {
            let classes = &classes[rows.len() - rest.len()..];
            let mut used = vec![false; first.entries.len()];
            let (mut count, mut width, mut entries) = (0, 0, 0);

            for (row, _) in rest.iter().zip(classes).take_while(|(_, own)| **own == classes[0]) {
                let (tail, mut own, mut added) = (&row.entries[row.pivot + 1..], 0, 0);
                for (entry, &used) in tail.iter().zip(&used[row.pivot + 1..]) {
                    own += usize::from(*entry != zero);
                    added += usize::from(*entry != zero && !used);
                }
                if count > 0 && (count + 1) * (width + added) > SPARSEST * (entries + own) {
                    break;
                }
                for (used, entry) in used[row.pivot + 1..].iter_mut().zip(tail) {
                    *used |= *entry != zero;
                }
                (count, width, entries) = (count + 1, width + added, entries + own);
            }
            let (run, later) = rest.split_at(count);
            let columns: Vec<_> = (0..used.len()).filter(|&column| used[column]).collect();
            let starts: Vec<_> = run
                .iter()
                .map(|row| columns.partition_point(|&column| column < row.pivot) as u32)
                .collect();
            let is_dense = 10 * entries
                >= 9 * starts.iter().map(|&start| width - start as usize).sum::<usize>();
            let mut entries = Vec::with_capacity(count * width);
            run.iter().for_each(|row| {
                entries.extend(columns.iter().map(|&column| row.entries[column].clone()))
            });
            groups.push(Self {
                level: level.clone(),

                leads: run.iter().flat_map(|row| at(row.pivot)).copied().collect(),
                support: columns.iter().flat_map(|&column| at(column)).copied().collect(),
                cost: Self::cost(width, &starts),
                rows: Rows {
                    width,
                    entries,
                    leads: run.iter().map(|row| row.entries[row.pivot].clone()).collect(),
                    starts,
                },
                is_dense,
                is_minimal: run.iter().map(|row| row.stage > usize::from(!is_kept(row))).collect(),
                index: OnceLock::new(),
            });
            rest = later;
        }
        groups
    }

    pub(super) fn lead(&self, index: usize, packing: &Packing) -> &[u64] {
        &self.leads[index * packing.words..][..packing.words]
    }

    pub(super) fn index(&self, packing: &Packing) -> &Index {
        self.index.get_or_init(|| {
            let hashes = |list: &[u64]| {
                list.chunks_exact(packing.words).map(|monomial| hash(packing, monomial)).collect()
            };
            let (zero, mut patterns) = (E::default(), Vec::new());
            for (row, &start) in self.rows.starts.iter().enumerate() {
                for (some, first) in self.rows.row(row).chunks(64).zip((0..).step_by(64)) {
                    patterns.push(if self.is_dense {
                        let from_start = u64::MAX.unbounded_shl(start.saturating_sub(first));
                        from_start & u64::MAX >> (64 - some.len())
                    } else {
                        some.iter()
                            .rev()
                            .fold(0, |bits, entry| bits << 1 | u64::from(*entry != zero))
                    });
                }
            }
            Index { lead_hashes: hashes(&self.leads), hashes: hashes(&self.support), patterns }
        })
    }

    pub(super) fn repack(&mut self, old: &Packing, new: &Packing) {
        (self.leads, self.support) = (new.repack(&self.leads, old), new.repack(&self.support, old));
    }

    /// All that the layout of a matrix takes from it.
    pub(super) fn structure(&self) -> impl Iterator<Item = u64> {
        let sparse = if self.is_dense { &[][..] } else { &self.rows.entries };
        let pattern = sparse.chunks(64).map(|some| {
            some.iter().fold(0, |bits, entry| bits << 1 | u64::from(*entry != E::default()))
        });
        self.leads
            .iter()
            .copied()
            .chain([self.is_dense.into()])
            .chain(self.support.iter().copied())
            .chain(pattern)
    }

    pub(super) fn len(&self) -> usize {
        self.is_minimal.len()
    }

    /// The chosen elements, with their leads first in the support; `None` if none is chosen.
    pub(super) fn forms(
        &self,
        packing: &Packing,
        is_chosen: impl Fn(usize) -> bool,
    ) -> Option<Forms<E>> {
        let zero = E::default();
        let chosen: Vec<_> = (0..self.len()).filter(|&index| is_chosen(index)).collect();
        if chosen.is_empty() {
            return None;
        }
        let places: Vec<_> = (0..self.rows.width)
            .filter(|&place| chosen.iter().any(|&index| self.rows.row(index)[place] != zero))
            .collect();
        let unpack = |list: &[u64], index: usize| {
            packing.unpack(&list[index * packing.words..][..packing.words])
        };
        let leads = chosen.iter().map(|&index| unpack(&self.leads, index));
        let support =
            leads.chain(places.iter().map(|&place| unpack(&self.support, place))).collect();
        let mut entries = Vec::new();
        for &index in &chosen {
            entries.extend(chosen.iter().map(|&other| {
                if other == index { &self.rows.leads[index] } else { &zero }.clone()
            }));
            entries.extend(places.iter().map(|&place| self.rows.row(index)[place].clone()));
        }
        Some(Forms { support, entries })
    }
}
