//! Exterior and symmetric powers of modules, and the maps of a Koszul complex.

use super::Subquotient;
use super::free_map::{FreeMap, require_rank, tensor_degrees};
use crate::algebra::submodule::Vector;
use crate::base::combinatorics::compositions;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::{Degree, Grading};
use crate::poly::{Polynomial, Ring};

/// The sets of one size among some generators, ordered by their greatest members.
struct Sets(Vec<Vec<usize>>);

impl Sets {
    /// There are none of size `None`.
    fn new(count: usize, size: Option<usize>, control: &Control) -> Result<Self> {
        let Some(size) = size.filter(|&size| size <= count) else { return Ok(Self(Vec::new())) };
        let (mut all, mut set) = (Vec::new(), Vec::from_iter(0..size));
        while set.last().is_none_or(|&last| last < count) {
            control.check()?;
            all.push(set.clone());
            require_rank(all.len())?;
            let Some(k) = (0..size).find(|&k| set.get(k + 1) != Some(&(set[k] + 1))) else { break };
            set[k] += 1;
            set[..k].iter_mut().zip(0..).for_each(|(member, first)| *member = first);
        }
        Ok(Self(all))
    }

    fn place(&self, set: &[usize]) -> usize {
        self.0.partition_point(|other| other.iter().rev().lt(set.iter().rev()))
    }

    fn degrees(&self, of: &[Degree], grading: &Grading) -> Vec<Degree> {
        let sum =
            |set: &Vec<usize>| set.iter().fold(grading.zero(), |sum, &k| grading.add(&sum, &of[k]));
        self.0.iter().map(sum).collect()
    }
}

fn signed(f: &Polynomial, swaps: usize) -> Polynomial {
    if swaps.is_multiple_of(2) { f.clone() } else { f.neg() }
}

impl FreeMap {
    /// The map out of one exterior power in the Koszul complex on the entries of a row.
    pub(crate) fn koszul(&self, level: usize, control: &Control) -> Result<Self> {
        let (grading, count) = (self.ring.grading(), self.columns.len());
        let faces = Sets::new(count, level.checked_sub(1), control)?;
        let cells = Sets::new(count, Some(level), control)?;
        let degrees: Vec<_> =
            self.source.iter().map(|own| grading.sub(own, &self.target[0])).collect();
        let boundary = |cell: &Vec<usize>| -> Vector {
            let entry = |k: usize| {
                let face = [&cell[..k], &cell[k + 1..]].concat();
                Some((faces.place(&face), signed(&self.columns[cell[k]].first()?.1, k)))
            };
            (0..level).rev().filter_map(entry).collect()
        };
        Ok(Self {
            ring: self.ring.clone(),
            target: faces.degrees(&degrees, grading),
            source: cells.degrees(&degrees, grading),
            columns: cells.0.iter().map(boundary).collect(),
        })
    }
}

impl Subquotient {
    /// The products of so many generators, modulo those with a relation among their factors.
    pub(crate) fn exterior_power(&self, size: usize, control: &Control) -> Result<Self> {
        let (presentation, count) = (self.presentation(control)?, self.degrees().len());
        let faces = Sets::new(count, size.checked_sub(1), control)?;
        let (cells, mut columns) = (Sets::new(count, Some(size), control)?, Vec::new());
        require_rank(faces.0.len().saturating_mul(presentation.columns.len()))?;
        for face in &faces.0 {
            control.check()?;
            let entry = |(row, f): &(usize, Polynomial)| {
                let k = face.binary_search(row).err()?;
                Some((cells.place(&[&face[..k], &[*row], &face[k..]].concat()), signed(f, k)))
            };
            columns.extend(
                presentation
                    .columns
                    .iter()
                    .map(|relation| relation.iter().filter_map(entry).collect()),
            );
        }
        let degrees = cells.degrees(self.degrees(), self.ring().grading());
        Ok(Self::new(None, FreeMap::new(self.ring(), &degrees, columns).without_zeros()))
    }
}

impl Subquotient {
    /// The monomials of one degree in the generators, descending, modulo the multiples of relations.
    pub(crate) fn symmetric_power(&self, size: usize, control: &Control) -> Result<Self> {
        let (presentation, count) = (self.presentation(control)?, self.degrees().len());
        let monomials = |size: Option<usize>| {
            let mut all = Vec::new();
            for exponents in size.into_iter().flat_map(|size| compositions(count, size)) {
                control.check()?;
                all.push(exponents);
                require_rank(all.len().saturating_mul(count.div_ceil(16)))?;
            }
            all.sort_unstable_by(|a, b| b.cmp(a));
            Ok::<_, crate::base::error::Error>(all)
        };
        let (cells, faces, mut columns) =
            (monomials(Some(size))?, monomials(size.checked_sub(1))?, Vec::new());
        require_rank(faces.len().saturating_mul(presentation.columns.len()))?;
        for (relation, face) in
            presentation.columns.iter().flat_map(|r| faces.iter().map(move |f| (r, f)))
        {
            control.check()?;
            let entry = |(row, f): &(usize, Polynomial)| {
                let mut cell = face.clone();
                cell[*row] += 1;
                (cells.partition_point(|other| *other > cell), f.clone())
            };
            columns.push(relation.iter().map(entry).collect());
        }
        let grading = self.ring().grading();
        let degree = |cell: &Vec<usize>| {
            let factors = cell.iter().zip(self.degrees());
            grading.degree(
                &factors
                    .fold(grading.zero(), |sum, (&e, d)| grading.add_multiple(&sum, e as i64, d)),
            )
        };
        let degrees = cells.iter().map(degree).collect::<Result<Vec<_>>>()?;
        Ok(Self::new(None, FreeMap::new(self.ring(), &degrees, columns).without_zeros()))
    }
}

impl FreeMap {
    /// The product, from the p-th exterior power of a free module times the q-th to the (p+q)-th.
    pub(crate) fn wedge_product(
        ring: &Ring,
        degrees: &[Degree],
        (p, q): (usize, usize),
        control: &Control,
    ) -> Result<Self> {
        let [left, right, both] =
            [p, q, p.saturating_add(q)].map(|size| Sets::new(degrees.len(), Some(size), control));
        let (left, right, both, grading) = (left?, right?, both?, ring.grading());
        let source = tensor_degrees(
            ring,
            &left.degrees(degrees, grading),
            &right.degrees(degrees, grading),
        )?;
        let mut map = Self::zero(ring, &both.degrees(degrees, grading), &source);
        let pairs = left.0.iter().flat_map(|a| right.0.iter().map(move |b| (a, b)));
        for (column, (a, b)) in map.columns.iter_mut().zip(pairs) {
            let mut union = [&a[..], b].concat();
            union.sort_unstable();
            if union.array_windows().all(|[x, y]| x != y) && !ring.one().is_zero() {
                let swaps = a.iter().map(|x| b.partition_point(|y| y < x)).sum();
                column.push((both.place(&union), signed(&ring.one(), swaps)));
            }
        }
        Ok(map)
    }
}
