//! Matrices of numbers or polynomials, and free modules.

use std::rc::Rc;

use super::limits::item_count;
use super::{Domain, Ends, Value};
use crate::algebra::module::Provenance;
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::poly::{Polynomial, Ring};

/// Every entry is an element of the one domain.
#[derive(Clone)]
pub(crate) struct Matrix {
    domain: Domain,
    rows: usize,
    columns: usize,
    /// Row by row.
    entries: Vec<Value>,
    /// `None` if the rows have degree 0, and each column the greatest degree among its entries.
    ends: Option<Rc<Ends>>,
}

/// R^n, by the degrees of its generators.
#[derive(PartialEq)]
pub(crate) struct FreeModule {
    pub(crate) domain: Domain,
    pub(crate) degrees: Vec<Degree>,
    pub(crate) provenance: Provenance,
}

impl FreeModule {
    pub(crate) fn new(domain: Domain, degrees: Vec<Degree>) -> Self {
        Self { domain, degrees, provenance: Provenance::default() }
    }
}

impl Matrix {
    /// Asks for the entries row by row, and promotes each to the domain.
    pub(crate) fn build(
        domain: &Domain,
        (rows, columns): (usize, usize),
        mut entry: impl FnMut(usize, usize) -> Result<Value>,
    ) -> Result<Self> {
        item_count(Some(rows.max(columns)))?;
        let entries = (0..item_count(rows.checked_mul(columns))?)
            .map(|k| domain.promote(&entry(k / columns, k % columns)?))
            .collect::<Result<_>>()?;
        Ok(Self { domain: domain.clone(), rows, columns, entries, ends: None })
    }

    /// The matrix with these entries, row by row, over the smallest ring that holds them.
    pub(crate) fn from_entries(shape: (usize, usize), entries: &[Value]) -> Result<Self> {
        Self::build(&Domain::common(entries)?, shape, |i, j| Ok(entries[i * shape.1 + j].clone()))
    }

    /// The value times the identity.
    pub(crate) fn scalar(value: &Value, size: usize) -> Result<Self> {
        let entry = |i, j| Ok(if i == j { value.clone() } else { 0_i64.into() });
        Self::build(&Domain::common([value])?, (size, size), entry)
    }

    /// The matrix with one row.
    pub(crate) fn row(ring: &Ring, entries: impl IntoIterator<Item = Polynomial>) -> Self {
        let entries: Vec<Value> = entries.into_iter().map(Value::from).collect();
        Self {
            domain: Domain::Ring(ring.clone()),
            rows: 1,
            columns: entries.len(),
            entries,
            ends: None,
        }
    }

    pub(crate) fn with_ends(self, ends: Ends) -> Self {
        debug_assert_eq!((ends.target.degrees().len(), ends.source.degrees().len()), self.shape());
        Self { ends: Some(Rc::new(ends)), ..self }
    }

    pub(crate) fn given_ends(&self) -> Option<&Ends> {
        self.ends.as_deref()
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.domain
    }

    pub(crate) fn row_count(&self) -> usize {
        self.rows
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns
    }

    pub(crate) fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub(crate) fn get(&self, row: usize, column: usize) -> &Value {
        &self.entries[row * self.columns + column]
    }

    /// Row by row.
    pub(crate) fn entries(&self) -> &[Value] {
        &self.entries
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Value]> {
        (0..self.rows).map(|i| &self.entries[i * self.columns..][..self.columns])
    }

    /// The entries column by column, the order in which Macaulay2 reads them off.
    pub(crate) fn by_columns(&self) -> impl Iterator<Item = &Value> {
        (0..self.entries.len()).map(|k| self.get(k % self.rows, k / self.rows))
    }

    pub(crate) fn map(
        &self,
        domain: &Domain,
        mut image: impl FnMut(&Value) -> Result<Value>,
    ) -> Result<Self> {
        Self::build(domain, self.shape(), |i, j| image(self.get(i, j)))?.like(self)
    }

    pub(crate) fn transposed(&self) -> Self {
        let entries = self.by_columns().cloned().collect();
        let ends = self.dual_ends().map(Rc::new);
        Self { domain: self.domain.clone(), rows: self.columns, columns: self.rows, entries, ends }
    }

    /// The positions must be in range.
    pub(crate) fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Result<Self> {
        let shape = (rows.len(), columns.len());
        let part =
            Self::build(&self.domain, shape, |i, j| Ok(self.get(rows[i], columns[j]).clone()))?;
        Ok(Self { ends: self.ends_of_part(rows, columns).map(Rc::new), ..part })
    }

    /// The free module of the rows.
    pub(crate) fn target(&self) -> FreeModule {
        let degrees = match &self.ends {
            Some(ends) => ends.target.degrees().into(),
            None => vec![Degree::zero(self.domain.degree_length()); self.rows],
        };
        FreeModule::new(self.domain.clone(), degrees)
    }

    /// The free module of the columns.
    pub(crate) fn source(&self) -> FreeModule {
        if let Some(ends) = &self.ends {
            return FreeModule::new(self.domain.clone(), ends.source.degrees().into());
        }
        let degree = |j| {
            let degrees = (0..self.rows).filter_map(|i| match self.get(i, j) {
                Value::Polynomial(f) => f.degree(),
                _ => None,
            });
            degrees.max().unwrap_or_else(|| Degree::zero(self.domain.degree_length()))
        };
        FreeModule::new(self.domain.clone(), (0..self.columns).map(degree).collect())
    }

    pub(crate) fn require_square(&self) -> Result<usize> {
        let (rows, columns) = self.shape();
        if rows != columns {
            return Err(Error::invalid(format!("a {rows} x {columns} matrix is not square")));
        }
        Ok(rows)
    }
}
