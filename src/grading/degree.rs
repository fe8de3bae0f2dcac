//! An element of the grading group, as a vector of integers.

use std::fmt;
use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

/// A degree. Arithmetic is [`super::Grading`]'s, which knows the moduli. Ordered lexicographically.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Degree(SmallVec<[i64; 4]>);

impl Clone for Degree {
    #[inline]
    fn clone(&self) -> Self {
        Self::from(&self[..])
    }
}

impl Degree {
    pub(crate) fn zero(length: usize) -> Self {
        Self(SmallVec::from_elem(0, length))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.iter().all(|&entry| entry == 0)
    }

    /// The value of a linear form, whose coefficients must be below 2^50 in size.
    pub(crate) fn dot(&self, form: &[i64]) -> i128 {
        self.iter().zip(form).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
    }
}

impl Deref for Degree {
    type Target = [i64];

    fn deref(&self) -> &[i64] {
        &self.0
    }
}

impl DerefMut for Degree {
    fn deref_mut(&mut self) -> &mut [i64] {
        &mut self.0
    }
}

impl FromIterator<i64> for Degree {
    fn from_iter<I: IntoIterator<Item = i64>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl From<&[i64]> for Degree {
    fn from(entries: &[i64]) -> Self {
        Self(SmallVec::from_slice(entries))
    }
}

/// `3` for one coordinate, `(1,-2)` for several.
impl fmt::Display for Degree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self[..] {
            [only] => write!(f, "{only}"),
            entries => {
                write!(f, "({})", entries.iter().map(i64::to_string).collect::<Vec<_>>().join(","))
            }
        }
    }
}
