//! Determinants, minors, Pfaffians, permanents and ranks over any commutative ring.

use rustc_hash::FxHashMap;

use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::field::commutative::{CommutativeRing, Divisibility};

/// Up to this size, expanding by minors beats elimination on polynomials, whose products swell.
const MAX_EXPANDED: usize = 12;
/// The most minors that an expansion remembers.
const MAX_KNOWN: usize = 5_000_000;

/// The sums that are expanded along a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Determinant,
    Permanent,
    /// Its rows are its columns too.
    Pfaffian,
}

/// The minors of one matrix and their kin, each computed once.
pub(crate) struct Minors<'a, R: CommutativeRing> {
    ring: &'a R,
    /// Row by row.
    entries: &'a [R::Element],
    width: usize,
    known: FxHashMap<(Form, Vec<usize>, Vec<usize>), R::Element>,
    control: &'a Control,
}

impl<'a, R: CommutativeRing> Minors<'a, R> {
    pub(crate) fn new(
        ring: &'a R,
        entries: &'a [R::Element],
        width: usize,
        control: &'a Control,
    ) -> Self {
        Self { ring, entries, width, known: FxHashMap::default(), control }
    }

    /// The determinant of these rows and columns, which must be equally many.
    pub(crate) fn get(&mut self, rows: &[usize], columns: &[usize]) -> Result<R::Element> {
        self.expand(Form::Determinant, rows, columns)
    }

    /// The rows and the columns must be equally many.
    pub(crate) fn permanent(&mut self, rows: &[usize], columns: &[usize]) -> Result<R::Element> {
        self.expand(Form::Permanent, rows, columns)
    }

    /// Of a skew-symmetric matrix, in these rows and the same columns.
    pub(crate) fn pfaffian(&mut self, rows: &[usize]) -> Result<R::Element> {
        self.expand(Form::Pfaffian, rows, &[])
    }

    /// The sum, over the columns, of the first row's entry times the value for what is left.
    fn expand(&mut self, form: Form, rows: &[usize], columns: &[usize]) -> Result<R::Element> {
        let (ring, entries, width) = (self.ring, self.entries, self.width);
        let Some((&row, lower)) = rows.split_first() else { return ring.integer(1) };
        self.control.check()?;
        let eliminates = ring.divisibility().is_some_and(|divisibility| {
            divisibility == Divisibility::Cheap || rows.len() > MAX_EXPANDED
        });
        if eliminates && form == Form::Determinant {
            let part =
                |&i: &usize| columns.iter().map(|j| entries[i * width + j].clone()).collect();
            let (rank, minor) = eliminate(ring, rows.iter().map(part).collect(), self.control)?;
            return if rank == rows.len() { Ok(minor) } else { ring.integer(0) };
        }
        let (columns, mut terms) =
            (if form == Form::Pfaffian { lower } else { columns }, Vec::new());
        for (k, &column) in columns.iter().enumerate() {
            let entry = &entries[row * width + column];
            if ring.is_zero(entry) {
                continue;
            }
            let rest = [&columns[..k], &columns[k + 1..]].concat();
            let key = if form == Form::Pfaffian {
                (form, rest, Vec::new())
            } else {
                (form, lower.to_vec(), rest)
            };
            if !self.known.contains_key(&key) {
                let smaller =
                    stacker::maybe_grow(1 << 16, 1 << 20, || self.expand(form, &key.1, &key.2))?;
                if self.known.len() >= MAX_KNOWN {
                    return Err(Error::too_large(format!(
                        "this would take more than {MAX_KNOWN} minors"
                    )));
                }
                self.known.insert(key.clone(), smaller);
            }
            let signed = if k % 2 == 0 || form == Form::Permanent {
                entry.clone()
            } else {
                ring.neg(entry)?
            };
            terms.push(ring.mul(&signed, &self.known[&key])?);
        }
        ring.sum(terms)
    }

    /// The inverse of a square matrix, row by row: the adjugate over the determinant.
    pub(crate) fn inverse(&mut self) -> Result<Vec<R::Element>> {
        let (ring, all) = (self.ring, (0..self.width).collect::<Vec<_>>());
        let unit = ring
            .divide(&ring.integer(1)?, &self.get(&all, &all)?)
            .map_err(|_| Error::invalid("this matrix has no inverse over its ring"))?;
        let signed = [unit.clone(), ring.neg(&unit)?];
        let without = |k: usize| [&all[..k], &all[k + 1..]].concat();
        let places = all.iter().flat_map(|&i| all.iter().map(move |&j| (i, j)));
        places
            .map(|(i, j)| ring.mul(&self.get(&without(j), &without(i))?, &signed[(i + j) % 2]))
            .collect()
    }
}

/// Bareiss's elimination over a domain: the rank, and a nonzero minor of that size with the sign
/// that makes it the determinant of a square matrix of full rank.
pub(crate) fn eliminate<R: CommutativeRing>(
    ring: &R,
    mut rows: Vec<Vec<R::Element>>,
    control: &Control,
) -> Result<(usize, R::Element)> {
    if ring.divisibility().is_none() {
        return Err(Error::missing("the rank of a matrix over a quotient ring"));
    }
    let (mut rank, mut previous, mut is_odd) = (0, ring.integer(1)?, false);
    for column in 0..rows.first().map_or(0, Vec::len) {
        let candidates = (rank..rows.len()).rev().filter(|&i| !ring.is_zero(&rows[i][column]));
        let merit = |i: usize| ring.merit(&rows[i][column]);
        let Some(best) = candidates.max_by(|&i, &k| merit(i).total_cmp(&merit(k))) else {
            continue;
        };
        rows.swap(best, rank);
        is_odd ^= best != rank;
        let (upper, lower) = rows.split_at_mut(rank + 1);
        let pivot = &upper[rank];
        for row in lower {
            control.check()?;
            let factor = ring.neg(&row[column])?;
            for j in column + 1..pivot.len() {
                let pairs = [(&pivot[column], &row[j]), (&factor, &pivot[j])];
                row[j] = ring.divide(&ring.dot(pairs.into_iter())?, &previous)?;
            }
        }
        (previous, rank) = (pivot[column].clone(), rank + 1);
    }
    Ok((rank, if is_odd { ring.neg(&previous)? } else { previous }))
}
