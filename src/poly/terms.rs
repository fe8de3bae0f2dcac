//! The list of a polynomial's terms, which clones share if it is long.

use std::ops::Deref;
use std::sync::Arc;

use super::Term;

/// A shorter list is copied about as fast as a shared one is made.
const SHARED: usize = 8;

#[derive(Clone, Debug)]
pub(super) enum Terms {
    Own(Vec<Term>),
    Shared(Arc<Vec<Term>>),
}

impl Terms {
    pub(super) fn to_mut(&mut self) -> &mut Vec<Term> {
        match self {
            Self::Own(terms) => terms,
            Self::Shared(terms) => Arc::make_mut(terms),
        }
    }

    pub(super) fn into_vec(self) -> Vec<Term> {
        match self {
            Self::Own(terms) => terms,
            Self::Shared(terms) => Arc::unwrap_or_clone(terms),
        }
    }
}

impl Deref for Terms {
    type Target = [Term];

    fn deref(&self) -> &[Term] {
        match self {
            Self::Own(terms) => terms,
            Self::Shared(terms) => terms,
        }
    }
}

impl PartialEq for Terms {
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl From<Vec<Term>> for Terms {
    fn from(terms: Vec<Term>) -> Self {
        if terms.len() < SHARED { Self::Own(terms) } else { Self::Shared(Arc::new(terms)) }
    }
}

impl FromIterator<Term> for Terms {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        Vec::from_iter(terms).into()
    }
}
