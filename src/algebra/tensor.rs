//! Tensor products of rings, and copies of a quotient ring on other variables, degrees or orders.

use super::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::{Degree, Grading};
use crate::poly::{Comparison, MonomialOrder, Ring, RingKind};

/// The polynomial ring in the variables of both, with the product order. The degrees of the two lie
/// in separate coordinates, or else in shared ones.
pub(crate) fn joined_variables(a: &Ring, b: &Ring, are_separate: bool) -> Result<Ring> {
    if a.field() != b.field() {
        return Err(Error::missing("tensor products of rings with different coefficients"));
    }
    let (first, second) = (a.grading(), b.grading());
    let offset = if are_separate { first.length() } else { 0 };
    let length = first.length().max(offset + second.length());
    let placed = |entries: &[i64], offset: usize| -> Degree {
        (0..length)
            .map(|k| k.checked_sub(offset).and_then(|k| entries.get(k)).copied().unwrap_or(0))
            .collect()
    };
    let sum = |a: &[i64], b: &[i64]| {
        placed(a, 0).iter().zip(placed(b, offset).iter()).map(|(a, b)| a + b).collect()
    };
    let degrees = first.degrees().iter().map(|degree| placed(degree, 0));
    let degrees = degrees.chain(second.degrees().iter().map(|degree| placed(degree, offset)));
    if !are_separate && first.moduli().iter().chain(second.moduli()).any(|&modulus| modulus != 0) {
        return Err(Error::missing("tensor products that share degrees with torsion"));
    }
    let heft = first.heft().zip(second.heft()).filter(|_| are_separate).map(|(a, b)| sum(a, b));
    let grading = Grading::new(degrees.collect(), sum(first.moduli(), second.moduli()), heft)?;
    joined_in_grading(a, b, grading)
}

/// The same in any grading of all the variables.
pub(crate) fn joined_in_grading(a: &Ring, b: &Ring, grading: Grading) -> Result<Ring> {
    let blocks = |ring: &Ring, by: usize| {
        let shifted = move |range: std::ops::Range<usize>| range.start + by..range.end + by;
        ring.order().comparisons(ring.grading().weights()).into_iter().filter_map(move |block| {
            match block {
                Comparison::Weights { first, weights } => {
                    Some(Comparison::Weights { first: first + by, weights })
                }
                Comparison::Lex(range) => Some(Comparison::Lex(shifted(range))),
                Comparison::InverseLex(range) => Some(Comparison::InverseLex(shifted(range))),
                Comparison::ReverseLex(range) => Some(Comparison::ReverseLex(shifted(range))),
                Comparison::Position { .. } => None,
            }
        })
    };
    let comparisons = blocks(a, 0).chain(blocks(b, a.variable_count())).collect();
    let order = MonomialOrder::global_or_local(comparisons, grading.weights());
    let commutation = a.commutation().joined(a.variable_count(), b.commutation());
    let commutation = commutation
        .ok_or_else(|| Error::missing("this product of rings that are not commutative"))?;
    Ok(Ring::new(a.field(), [a.names(), b.names()].concat(), grading, order)?
        .with_commutation(commutation))
}

/// A polynomial ring modulo the relations of some rings, whose variables in turn are its own.
pub(crate) fn with_relations_of(ring: Ring, factors: &[&Ring], control: &Control) -> Result<Ring> {
    let (mut relations, mut variables) =
        (Vec::new(), (0..ring.variable_count()).map(|k| ring.variable(k)));
    for factor in factors {
        let images: Vec<_> = variables.by_ref().take(factor.variable_count()).collect();
        for relation in Ideal::relations_of(factor)?.generators(control)? {
            relations.push(relation.substitute(&ring, &images, control)?);
        }
    }
    let is_quotient = factors.iter().any(|factor| factor.is_quotient());
    Ok(if is_quotient {
        Ideal::new(&ring, relations)?.checked_quotient_ring(control)?
    } else {
        ring.clone()
    })
}

/// The polynomial ring under a tensor product over the coefficients of both.
pub(crate) fn product_of_variables(a: &Ring, b: &Ring, are_separate: bool) -> Result<Ring> {
    [a, b].iter().try_for_each(|ring| ring.refuse(&[RingKind::Nested], "tensor products"))?;
    if a.is_integral() != b.is_integral() {
        return Err(Error::missing("tensor products of rings with different coefficients"));
    }
    Ok(joined_variables(a, b, are_separate)?.with_base(a.base().clone()))
}

pub(crate) fn tensor_product(a: &Ring, b: &Ring, control: &Control) -> Result<Ring> {
    with_relations_of(product_of_variables(a, b, true)?, &[a, b], control)
}
