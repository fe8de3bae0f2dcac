//! Sparse vectors, and linear combinations of them.

use super::Arithmetic;

/// Nonzero entries with their positions, in increasing position.
pub(crate) type Vector<A> = Vec<(usize, <A as Arithmetic>::Entry)>;

/// A linear combination being added up. Its cost follows the terms added, not the vector's length.
pub(crate) struct Combination<'a, A: Arithmetic> {
    arithmetic: &'a A,
    sums: Vec<Option<A::Sum>>,
    touched: Vec<usize>,
    work: u64,
}

impl<'a, A: Arithmetic> Combination<'a, A> {
    /// The zero vector of the given length.
    pub(crate) fn new(arithmetic: &'a A, length: usize) -> Self {
        Self { arithmetic, sums: vec![None; length], touched: Vec::new(), work: 0 }
    }

    /// Adds `factor` times `vector`.
    pub(crate) fn add(&mut self, factor: &A::Entry, vector: &[(usize, A::Entry)]) {
        self.add_at(factor, vector, |position| position);
    }

    /// Adds `factor` times `vector`, with its positions renumbered by `place`.
    pub(crate) fn add_at(
        &mut self,
        factor: &A::Entry,
        vector: &[(usize, A::Entry)],
        place: impl Fn(usize) -> usize,
    ) {
        for (position, entry) in vector {
            let position = place(*position);
            let sum = self.sums[position].get_or_insert_with(|| {
                self.touched.push(position);
                A::Sum::default()
            });
            self.arithmetic.add_product(sum, factor, entry);
            self.work += A::cost(factor, entry);
        }
    }

    /// Adds the combination of `rows` that has these coefficients.
    pub(crate) fn add_rows(&mut self, coefficients: &[(usize, A::Entry)], rows: &[Vector<A>]) {
        for (row, factor) in coefficients {
            self.add(factor, &rows[*row]);
        }
    }

    /// The sum so far; the combination starts again from zero.
    pub(crate) fn take(&mut self) -> Vector<A> {
        self.touched.sort_unstable();
        self.work += 16 * (1 + self.touched.len() as u64);
        let total =
            |position: usize| Some((position, self.arithmetic.total(self.sums[position].take()?)?));
        self.touched.drain(..).filter_map(total).collect()
    }

    /// The work done since the last call, for `Control::spend`.
    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}

/// The columns of a matrix given by its rows.
pub(crate) fn transpose<E: Clone>(rows: &[Vec<(usize, E)>], width: usize) -> Vec<Vec<(usize, E)>> {
    let mut columns = vec![Vec::new(); width];
    for (position, row) in rows.iter().enumerate() {
        for (column, entry) in row {
            columns[*column].push((position, entry.clone()));
        }
    }
    columns
}
