//! Rings that present something anew: with fewer variables, or as the symmetric algebra of a module.

use super::ideal::Ideal;
use super::module::Subquotient;
use super::tensor::{joined_in_grading, with_relations_of};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::grading::Grading;
use crate::poly::{Base, Monomial, MonomialOrder, Polynomial, Ring, Term};

/// An ideal in fewer variables that has the same quotient as another.
pub(crate) struct Smaller {
    pub(crate) ideal: Ideal,
    /// The places of its variables among the old ones.
    pub(crate) kept: Vec<usize>,
    /// What each old variable is in the new ring.
    pub(crate) images: Vec<Polynomial>,
}

/// The value of a variable that makes a polynomial zero, if it occurs in just one term, alone.
fn solved(f: &Polynomial, variable: usize) -> Result<Option<Polynomial>> {
    let (ring, monomial) = (f.ring(), Monomial::variable(f.ring().variable_count(), variable));
    let (own, rest): (Vec<_>, Vec<_>) =
        f.terms().iter().cloned().partition(|term| term.monomial[variable] > 0);
    match &own[..] {
        [only] if only.monomial == monomial => {
            let factor = ring.field().neg(&ring.field().inv(&only.coefficient)?);
            ring.sorted_polynomial(rest)?.scale(&factor).map(Some)
        }
        _ => Ok(None),
    }
}

/// The polynomial ring in some of the variables of another, with their degrees and their order.
pub(crate) fn subring(ring: &Ring, kept: &[usize]) -> Result<Ring> {
    let (old, names) = (ring.grading(), kept.iter().map(|&x| ring.names()[x].clone()).collect());
    let degrees = kept.iter().map(|&x| old.degrees()[x].clone()).collect();
    let grading = Grading::new(degrees, old.moduli().into(), old.heft().map(<[i64]>::to_vec))?;
    let order = ring.order().restricted(kept, grading.weights());
    Ring::new(ring.field(), names, grading, order)
}

/// Solves generators for variables, other than the excluded ones, for as long as that is possible.
pub(crate) fn with_fewer_variables(
    ideal: &Ideal,
    excluded: &[usize],
    control: &Control,
) -> Result<Smaller> {
    let (ring, mut relations) =
        (ideal.ring().polynomial_ring(), ideal.lifted().generators(control)?);
    let variables = ring.generators(control)?;
    let (mut images, mut kept) = (variables.clone(), Vec::from_iter(0..ring.variable_count()));
    'solving: loop {
        for f in relations.clone() {
            for x in kept.clone().into_iter().filter(|x| !excluded.contains(x)) {
                let Some(value) = solved(&f, x)? else { continue };
                let mut step = variables.clone();
                step[x] = value;
                for g in relations.iter_mut().chain(&mut images).filter(|g| g.involves(x)) {
                    *g = g.substitute(ring, &step, control)?;
                }
                kept.retain(|&other| other != x);
                continue 'solving;
            }
        }
        break;
    }
    let smaller = subring(ring, &kept)?;
    let places: Vec<_> = (0..ring.variable_count()).map(|x| kept.binary_search(&x).ok()).collect();
    let moved = |all: &[Polynomial]| {
        all.iter().map(|f| f.moved(&smaller, &places)).collect::<Result<Vec<_>>>()
    };
    relations.retain(|f| !f.is_zero());
    Ok(Smaller { ideal: Ideal::new(&smaller, moved(&relations)?)?, images: moved(&images)?, kept })
}

/// The symmetric algebra of a module, in variables with these names for its generators. The first
/// coordinate of a degree counts those.
pub(crate) fn symmetric_algebra(
    module: &Subquotient,
    names: Vec<String>,
    control: &Control,
) -> Result<Ring> {
    let (base, count) = (module.ring(), names.len());
    let (old, own) = (
        base.grading(),
        Ring::new(base.field(), names, Grading::standard(count)?, MonomialOrder::GRevLex)?,
    );
    let longer = |first: i64, degree: &[i64]| [&[first], degree].concat()[..].into();
    let degrees = module
        .degrees()
        .iter()
        .map(|d| longer(1, d))
        .chain(old.degrees().iter().map(|d| longer(0, d)));
    let grading = Grading::new(degrees.collect(), [&[0], old.moduli()].concat(), None)?;
    let coefficients = match base.variable_count() {
        0 => base.base().clone(),
        _ => Base::Ring(base.clone()),
    };
    let flat = joined_in_grading(&own, base, grading)?.with_base(coefficients);
    let (ring, mut relations) =
        (with_relations_of(flat.clone(), &[&own, base], control)?, Vec::new());
    for column in &module.presentation(control)?.columns {
        let mut sum = Vec::new();
        for (generator, f) in column {
            let monomial = Monomial::variable(flat.variable_count(), *generator);
            sum.extend(
                f.aligned_in(&flat)?
                    .mul_term(&Term { monomial, coefficient: flat.field().one() })?
                    .into_terms(),
            );
        }
        relations.push(flat.polynomial(sum)?);
    }
    Ideal::new(&ring, ring.reduced(relations, control)?)?.checked_quotient_ring(control)
}
