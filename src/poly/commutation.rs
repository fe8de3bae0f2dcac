//! Rings whose variables do not all commute: exterior algebras and Weyl algebras.
//!
//! A monomial stands for the product of its variables in the order of the ring.

use std::sync::Arc;

use super::arithmetic::Expansion;
use super::{Monomial, Polynomial, Ring, Term};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::base::limits;
use crate::field::integer;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Commutation {
    #[default]
    Commutative,
    /// These variables, ascending, anticommute and have square zero.
    Skew(Arc<[usize]>),
    /// For each pair (x, d), in which x comes first, d x = x d + 1; or x d + h^2, if there is an h.
    Weyl { pairs: Arc<[(usize, usize)]>, homogeniser: Option<usize> },
}

impl Commutation {
    /// That of the variables of both rings, where the first has so many; `None` if there is none.
    pub(crate) fn joined(&self, count: usize, other: &Self) -> Option<Self> {
        let second = match other {
            Self::Commutative => return Some(self.clone()),
            Self::Skew(odd) => Self::Skew(odd.iter().map(|x| x + count).collect()),
            Self::Weyl { pairs, homogeniser } => Self::Weyl {
                pairs: pairs.iter().map(|(x, d)| (x + count, d + count)).collect(),
                homogeniser: homogeniser.map(|h| h + count),
            },
        };
        match (self, second) {
            (Self::Commutative, second) => Some(second),
            (Self::Skew(a), Self::Skew(b)) => Some(Self::Skew([&a[..], &b].concat().into())),
            (
                Self::Weyl { pairs: a, homogeniser: None },
                Self::Weyl { pairs: b, homogeniser: None },
            ) => Some(Self::Weyl { pairs: [&a[..], &b].concat().into(), homogeniser: None }),
            _ => None,
        }
    }
}

impl Ring {
    pub(crate) fn commutation(&self) -> &Commutation {
        &self.0.commutation
    }

    pub(crate) fn is_commutative(&self) -> bool {
        matches!(self.commutation(), Commutation::Commutative)
    }

    /// The variables that anticommute.
    pub(crate) fn odd_variables(&self) -> &[usize] {
        if let Commutation::Skew(odd) = self.commutation() { odd } else { &[] }
    }

    /// Whether a product of homogeneous elements is homogeneous.
    pub(crate) fn has_graded_products(&self) -> bool {
        let Commutation::Weyl { pairs, homogeniser } = self.commutation() else { return true };
        let (grading, degrees) = (self.grading(), self.grading().degrees());
        let square = homogeniser.map_or(grading.zero(), |h| grading.add(&degrees[h], &degrees[h]));
        pairs.iter().all(|&(x, d)| grading.add(&degrees[x], &degrees[d]) == square)
    }

    /// Whether a monomial is zero, as it has the square of an odd variable.
    pub(super) fn kills(&self, monomial: &Monomial) -> bool {
        self.odd_variables().iter().any(|&x| monomial[x] > 1)
    }

    /// The terms of a product of two terms, no two alike. Some may have the coefficient zero.
    pub(crate) fn product_of_terms(
        &self,
        a: &Term,
        b: &Term,
        control: &Control,
    ) -> Result<Vec<Term>> {
        let (field, monomial) = (self.field(), a.monomial.mul(&b.monomial)?);
        let mut terms =
            vec![Term { monomial, coefficient: field.mul(&a.coefficient, &b.coefficient) }];
        match self.commutation() {
            Commutation::Commutative => {}
            Commutation::Skew(_) if self.kills(&terms[0].monomial) => terms.clear(),
            Commutation::Skew(odd) => {
                let (mut passed, mut swaps) = (0, 0);
                for &x in odd.iter() {
                    swaps += a.monomial[x] * passed;
                    passed += b.monomial[x];
                }
                if swaps % 2 == 1 {
                    terms[0].coefficient = field.neg(&terms[0].coefficient);
                }
            }
            // By Leibniz, d^m x^n is the sum of binomial(m, k) binomial(n, k) k! x^(n-k) d^(m-k).
            Commutation::Weyl { pairs, homogeniser } => {
                for &(x, d) in pairs.iter() {
                    let (m, n, count) = (a.monomial[d], b.monomial[x], terms.len());
                    let mut factor = num_bigint::BigInt::from(1);
                    for k in 1..=m.min(n) {
                        control.check()?;
                        factor = factor * (m - k + 1) * (n - k + 1) / k;
                        integer::check_bits(factor.bits() as f64)?;
                        self.require_term_count(terms.len() + count)?;
                        for index in 0..count {
                            let Term { mut monomial, coefficient } = terms[index].clone();
                            monomial[x] -= k;
                            monomial[d] -= k;
                            if let Some(h) = *homogeniser {
                                let power = u64::from(monomial[h]) + 2 * u64::from(k);
                                monomial[h] = limits::exponent(power)?;
                            }
                            let coefficient = field.mul(&coefficient, &field.integer(&factor));
                            terms.push(Term { monomial, coefficient });
                        }
                    }
                }
            }
        }
        Ok(terms)
    }
}

impl Polynomial {
    /// The product in a polynomial ring that is not commutative.
    pub(super) fn mul_in_order(&self, other: &Self, control: &Control) -> Result<Self> {
        let mut product = Expansion::new(&self.ring);
        for (a, b) in self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b))) {
            control.check()?;
            for term in self.ring.product_of_terms(a, b, control)? {
                product.add_term(term)?;
            }
            product.require_short()?;
        }
        product.finish()
    }

    /// With the odd variables of each term in the opposite order.
    pub(crate) fn antipode(&self) -> Result<Self> {
        let reversed = |term: &Term| {
            let count: u32 = self.ring.odd_variables().iter().map(|&x| term.monomial[x]).sum();
            match count % 4 {
                0 | 1 => term.clone(),
                _ => Term { coefficient: self.ring.field().neg(&term.coefficient), ..term.clone() },
            }
        };
        self.ring.sorted_polynomial(self.terms.iter().map(reversed).collect())
    }
}
