//! Keeping sparse matrices sparse. Random combinations of short rows are dense, and their echelon
//! form costs the square of the rank for each column. So rows are first reduced one at a time, for
//! as long as that finds new ones more cheaply, and batches find only the rest.

use num_integer::Integer;
use rayon::prelude::*;

use super::kernel::{Kernel, LANES};
use super::{Echelon, EchelonRow, Matrix, Modular, Panel, Pivot, Row, Rows, Search};
use crate::base::control::Control;
use crate::base::error::Result;

/// The rows between two looks at the cost. It is fixed, so that the threads change nothing.
const ROUND: usize = 48;
/// How many multiply-adds of a batch take the time of one here.
const SLOWER: u64 = 5;

/// Positions with residues. The positions are the pivots in their order, then the free columns.
type Terms = Vec<(u32, u32)>;

/// The pivots whose tails are made and stored together.
const SHELF: usize = 1024;

/// Tails one after another, and where each starts.
type Shelf = (Terms, Vec<usize>);

/// The tails of monic rows, by the positions of their leads.
struct Triangle {
    p: u64,
    first_free: usize,
    pivots: Vec<Shelf>,
    found: Vec<Option<Terms>>,
}

/// Most sums are zero, so they are passed over eight at a time.
#[inline]
fn first_nonzero(sums: &[i64]) -> Option<usize> {
    let is_zero = |some: &&[i64; 8]| some.iter().fold(0, |any, sum| any | sum) == 0;
    let passed = 8 * sums.as_chunks().0.iter().take_while(is_zero).count();
    Some(passed + sums[passed..].iter().position(|&sum| sum != 0)?)
}

impl Triangle {
    #[inline]
    fn tail(&self, position: usize) -> Option<&[(u32, u32)]> {
        if let Some(free) = position.checked_sub(self.first_free) {
            return self.found[free].as_deref();
        }
        let ((terms, starts), k) = (&self.pivots[position / SHELF], position % SHELF);
        Some(&terms[starts[k]..starts[k + 1]])
    }

    /// What is left of some terms, with the work that it took. The sums start and end as zeros.
    fn reduce(&self, terms: &[(u32, u32)], sums: &mut [i64]) -> (Terms, u64) {
        let (p, square) = (self.p as i64, (self.p * self.p) as i64);
        terms.iter().for_each(|&(position, residue)| sums[position as usize] = residue.into());
        let mut position = terms.iter().map(|term| term.0 as usize).min().unwrap_or(sums.len());
        let (mut rest, mut work) = (Vec::new(), (sums.len() - position) as u64 / 4);
        while let Some(skipped) = first_nonzero(&sums[position..]) {
            position += skipped;
            let factor = std::mem::take(&mut sums[position]) % p;
            match self.tail(position) {
                _ if factor == 0 => {}
                None => rest.push((position as u32, factor as u32)),
                Some(tail) => {
                    work += 16 + tail.len() as u64;
                    // Sums stay in 0..p^2.
                    for &(place, residue) in tail {
                        let sum = sums[place as usize] - factor * i64::from(residue);
                        sums[place as usize] = sum + (sum >> 63 & square);
                    }
                }
            }
        }
        (rest, work)
    }

    /// Adds a reduced row that is not zero, and gives the position of its lead.
    fn insert(&mut self, mut terms: Terms) -> usize {
        let (lead, leading) = terms.remove(0);
        let inverse = crate::field::prime::inverse(leading.into(), self.p);
        terms.iter_mut().for_each(|term| term.1 = (u64::from(term.1) * inverse % self.p) as u32);
        self.found[lead as usize - self.first_free] = Some(terms);
        lead as usize
    }
}

/// Whether a matrix may have enough independent rows, short enough beside its free columns.
pub(super) fn suits<E>(matrix: &Matrix<E>, rows: usize, p: u64) -> bool {
    let (free, pivots) = (matrix.free.len() as u64, matrix.pivots.len() as u64);
    p < 1 << 31 && rows >= 3 * ROUND && pivots >= 256 && 16 * matrix.work() < free * pivots
}

impl<K: Kernel> Modular<K> {
    /// The echelon form. The stages before the one given must be empty.
    pub(super) fn by_short_rows(
        &self,
        matrix: &Matrix<K::Element>,
        (stages, stage): (&[&[Row]], usize),
        search: Search,
        control: &Control,
    ) -> Result<Echelon<K::Element>> {
        let (kernel, rows, first_free) = (&self.0, stages[stage], matrix.pivots.len());
        let columns: Vec<_> = matrix
            .pivots
            .iter()
            .map(|pivot| pivot.row.lead)
            .chain(matrix.free.iter().copied())
            .collect();
        let mut positions = vec![0; matrix.column_count];
        columns
            .iter()
            .zip(0..)
            .for_each(|(&column, position)| positions[column as usize] = position);
        let push_tail = |row: &Row, terms: &mut Terms| {
            let panel = &matrix.panels[row.panel as usize];
            let start = panel.rows.starts[row.index as usize] as usize;
            let entries = &panel.rows.row(row.index as usize)[start..];
            let mut end = terms.len();
            terms.resize(end + entries.len(), (0, 0));
            // Written always and kept sometimes: a branch would often be mispredicted.
            for (&entry, &column) in entries.iter().zip(&panel.columns[start..]) {
                terms[end] = (positions[column as usize], kernel.residue(entry) as u32);
                end += usize::from(entry != K::Element::default());
            }
            terms.truncate(end);
        };
        control.spend(matrix.work())?;
        control.reserve(2 * matrix.work() as usize)?;
        let shelf = |pivots: &[Pivot]| {
            let (mut terms, mut starts) = (Vec::new(), vec![0]);
            for pivot in pivots {
                push_tail(&pivot.row, &mut terms);
                starts.push(terms.len());
            }
            terms.shrink_to_fit();
            (terms, starts)
        };
        let pivots = matrix.pivots.par_chunks(SHELF).map(shelf).collect();
        let found = vec![None; matrix.free.len()];
        let mut triangle = Triangle { p: kernel.prime(), first_free, pivots, found };

        // Neighbouring rows tend to depend on each other, so they are taken far apart.
        let step = (rows.len() * 5 / 8..).find(|step| step.gcd(&rows.len()) == 1).unwrap_or(1);
        let mut order: Vec<_> = (0..rows.len()).map(|k| k * step % rows.len()).collect();
        let (max_rank, mut leads, mut sums) =
            (search.max_rank.min(matrix.free.len()), Vec::new(), vec![0; columns.len()]);
        while !order.is_empty() && leads.len() < max_rank {
            let round = order.split_off(order.len().saturating_sub(ROUND));
            let reduce = |sums: &mut Vec<i64>, &index: &usize| {
                let (row, mut terms) = (&rows[index], Vec::new());
                push_tail(row, &mut terms);
                let lead = matrix.panels[row.panel as usize].rows.leads.get(row.index as usize);
                terms.extend(
                    lead.map(|&lead| (positions[row.lead as usize], kernel.residue(lead) as u32)),
                );
                control.check().map(|()| triangle.reduce(&terms, sums))
            };
            let reduced = round
                .par_iter()
                .with_min_len(ROUND / 4)
                .map_init(|| vec![0; columns.len()], reduce);
            let (before, mut cost) = (leads.len(), 0);
            for (terms, work) in reduced.collect::<Result<Vec<_>>>()? {
                let (terms, more) = triangle.reduce(&terms, &mut sums);
                cost += SLOWER * (work + more);
                leads.extend((!terms.is_empty()).then(|| triangle.insert(terms)));
            }
            control.spend(cost / LANES as u64)?;
            // Batches pay for each row that they find, and for each that they try if all must be.
            let guess = (max_rank - leads.len().min(max_rank)).min(order.len() / 8);
            let per_row = matrix.work() + ((LANES + guess) * matrix.free.len()) as u64;
            let is_exhaustive =
                matrix.work().saturating_mul(rows.len() as u64) <= search.exhaustive_work;
            let tried = if is_exhaustive { ROUND } else { ROUND * LANES / order.len().max(LANES) };
            if cost > (leads.len() - before) as u64 * per_row + tried as u64 * matrix.work() {
                break;
            }
        }

        // What is left of the work lies in the free columns.
        triangle.pivots = Vec::new();
        leads.sort_unstable();
        order.sort_unstable();
        let left: Vec<_> = order.into_iter().map(|index| rows[index]).collect();
        let mut later = stages.to_vec();
        later[stage] = &left;
        let search = Search { max_rank: max_rank.saturating_sub(leads.len()), ..search };
        let (free, rest) = self.beyond(matrix, &triangle, &leads, &columns, |matrix| {
            self.by_batches(matrix, &later, search, control)
        })?;
        let mut found: Vec<_> = leads.into_iter().map(|lead| (lead, stage)).collect();
        for row in rest.rows {
            let nonzero =
                row.entries.iter().zip(&free).filter(|(entry, _)| **entry != K::Element::default());
            let terms = nonzero.map(|(&entry, &column)| {
                (positions[column as usize], kernel.residue(entry) as u32)
            });
            found.push((triangle.insert(terms.collect()), row.stage));
        }
        found.sort_unstable();
        control.reserve(found.len() * matrix.free.len() * size_of::<K::Element>())?;
        let mut rows = Vec::new();
        for (lead, stage) in found.into_iter().rev() {
            control.check()?;
            let (terms, _) = triangle.reduce(triangle.tail(lead).unwrap_or_default(), &mut sums);
            let mut entries = vec![K::Element::default(); matrix.free.len()];
            entries[lead - first_free] = kernel.element(1);
            terms.iter().for_each(|&(position, residue)| {
                entries[position as usize - first_free] = kernel.element(residue.into())
            });
            triangle.found[lead - first_free] = Some(terms);
            rows.push(EchelonRow { pivot: lead - first_free, entries, stage });
        }
        rows.reverse();
        Ok(Echelon { rows, sampled: rest.sampled })
    }

    /// Solves the matrix in which the rows with these leads are pivots too, and gives its free columns.
    fn beyond(
        &self,
        matrix: &Matrix<K::Element>,
        triangle: &Triangle,
        leads: &[usize],
        columns: &[u32],
        solve: impl FnOnce(&Matrix<K::Element>) -> Result<Echelon<K::Element>>,
    ) -> Result<(Vec<u32>, Echelon<K::Element>)> {
        let tails = || leads.iter().map(|&lead| triangle.tail(lead).unwrap_or_default());
        let table = |tail: &[(u32, u32)]| {
            let entries = tail.iter().map(|term| self.0.element(term.1.into())).collect();
            Rows { width: tail.len(), entries, leads: vec![self.0.element(1)], starts: vec![0] }
        };
        let tables: Vec<_> = tails().map(table).collect();
        let own = tables.iter().zip(tails()).map(|(rows, tail)| Panel {
            rows,
            columns: tail.iter().map(|term| columns[term.0 as usize]).collect(),
        });
        let pivot = |((&lead, rows), panel): ((&usize, &Rows<_>), usize)| Pivot {
            row: Row { panel: panel as u32, index: 0, lead: columns[lead] },
            settled: 0..rows.width as u32,
        };
        let pivots = leads.iter().zip(&tables).zip(matrix.panels.len()..).map(pivot);
        let free = matrix
            .free
            .iter()
            .zip(&triangle.found)
            .filter(|(_, tail)| tail.is_none())
            .map(|(&column, _)| column);
        let extended = matrix.extended(own, pivots, free.collect());
        Ok((extended.free.clone(), solve(&extended)?))
    }
}
