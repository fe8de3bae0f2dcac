//! Constructions on monomial ideals, given by their generators, and monomial curves.

use rustc_hash::FxHashSet;

use super::ideal::Ideal;
use super::map::RingMap;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::poly::{Monomial, Ring};

pub(crate) fn least_common_multiple(variables: usize, monomials: &[Monomial]) -> Monomial {
    let mut multiple = Monomial::one(variables);
    for monomial in monomials {
        multiple.iter_mut().zip(monomial.iter()).for_each(|(most, &e)| *most = e.max(*most));
    }
    multiple
}

/// The Alexander dual with respect to a common multiple of the generators: the intersection, over
/// the generators, of the ideals of the powers x^(multiple + 1 - e) of the variables that they have.
pub(crate) fn alexander_dual(
    generators: &[Monomial],
    multiple: &Monomial,
    control: &Control,
) -> Result<Vec<Monomial>> {
    if !generators.iter().all(|generator| generator.divides(multiple)) {
        return Err(Error::invalid(
            "the dual is taken with respect to a multiple of every generator",
        ));
    }
    let mut dual = vec![Monomial::one(multiple.len())];
    for generator in generators {
        let support = (0..multiple.len()).filter(|&k| generator[k] > 0);
        let powers: Vec<_> = support.map(|k| (k, multiple[k] + 1 - generator[k])).collect();
        let (mut kept, outside): (Vec<_>, Vec<_>) =
            dual.into_iter().partition(|m| powers.iter().any(|&(k, e)| m[k] >= e));
        let mut raised = Vec::new();
        for (monomial, &(k, e)) in
            outside.iter().flat_map(|m| powers.iter().map(move |power| (m, power)))
        {
            raised.push(monomial.clone());
            raised.last_mut().into_iter().for_each(|monomial| monomial[k] = e);
        }
        raised.sort_by_key(Monomial::total_degree);
        for monomial in raised {
            control.spend(kept.len() as u64)?;
            if !kept.iter().any(|known| known.divides(&monomial)) {
                kept.push(monomial);
            }
        }
        dual = kept;
    }
    Ok(dual)
}

/// The monomials that come from one by moving a factor to the variable before it.
pub(crate) fn borel_moves(monomial: &Monomial) -> impl Iterator<Item = Monomial> {
    (1..monomial.len()).filter(|&k| monomial[k] > 0).map(|k| {
        let mut moved = monomial.clone();
        (moved[k - 1], moved[k]) = (moved[k - 1].saturating_add(1), moved[k] - 1);
        moved
    })
}

/// Generators of the least strongly stable ideal that holds these.
pub(crate) fn borel_closure(mut all: Vec<Monomial>, control: &Control) -> Result<Vec<Monomial>> {
    let mut seen: FxHashSet<_> = all.iter().cloned().collect();
    for next in 0.. {
        let Some(monomial) = all.get(next).cloned() else { break };
        control.check()?;
        if all.len() > limits::max_terms(monomial.len()) {
            return Err(Error::too_large("the ideal would have too many generators"));
        }
        all.extend(borel_moves(&monomial).filter(|moved| seen.insert(moved.clone())));
    }
    Ok(all)
}

/// The ideal, in the first variables of the ring, of the closure of the curve (1 : t^a : t^b : ...).
pub(crate) fn monomial_curve(ring: &Ring, exponents: &[u32], control: &Control) -> Result<Ideal> {
    let count = exponents.len() + 1;
    let Some(names) = ring.names().get(..count) else {
        return Err(Error::invalid(format!("this curve needs a ring with {count} variables")));
    };
    let source = Ring::standard(ring.field(), names.to_vec())?;
    let line = Ring::standard(ring.field(), vec!["s".into(), "t".into()])?;
    let degree = exponents.iter().copied().max().unwrap_or(0);
    let images =
        [0].iter().chain(exponents).map(|&e| line.monomial([degree - e, e][..].into())).collect();
    let kernel = RingMap::new(&line, &source, images)?.kernel(control)?;
    let variables = ring.generators(control)?;
    let moved = |f: &crate::poly::Polynomial| f.substitute(ring, &variables[..count], control);
    Ideal::new(ring, kernel.minimal_generators(control)?.iter().map(moved).collect::<Result<_>>()?)
}

/// The ideal of the monomials in another. They are what is left of all its images under the torus,
/// after Saito, Sturmfels and Takayama.
pub(crate) fn monomial_subideal(ideal: &Ideal, control: &Control) -> Result<Ideal> {
    let (ring, count) = (ideal.ring(), ideal.ring().variable_count());
    ring.require_polynomial_ring("monomialSubideal")?;
    let mut ideal = ideal.clone();
    // For one variable x at a time, the largest subideal that is homogeneous in x.
    for x in 0..count {
        let larger = Ring::weighted(ring.field(), &vec![1; count + 1])?;
        let weights: Vec<_> = (0..=count).map(|k| i64::from(k == x || k == count)).collect();
        let raised = ideal
            .generators(control)?
            .into_iter()
            .map(|f| f.placed_in(&larger)?.homogenize(count, &weights));
        let extra = Ideal::new(&larger, vec![larger.variable(count)])?;
        let raised = Ideal::new(&larger, raised.collect::<Result<_>>()?)?.saturation(&extra)?;
        let kept = Ideal::new(&larger, raised.generators(control)?)?
            .eliminate(&[count], control)?
            .generators(control)?;
        ideal = Ideal::new(ring, kept.iter().map(|f| f.placed_in(ring)).collect::<Result<_>>()?)?;
    }
    Ok(ideal)
}

/// With a product of distinct variables, named after the stem, for each power of a variable.
pub(crate) fn polarisation(ring: &Ring, monomials: &[Monomial], stem: &str) -> Result<Ideal> {
    let most = least_common_multiple(ring.variable_count(), monomials);
    if most.total_degree() > limits::MAX_VARIABLES as u64 {
        return Err(Error::too_large(format!(
            "a ring can have at most {} variables",
            limits::MAX_VARIABLES
        )));
    }
    let places: Vec<_> =
        most.iter().enumerate().flat_map(|(x, &e)| (0..e).map(move |k| (x, k))).collect();
    let polar = Ring::standard(
        ring.field(),
        places.iter().map(|(x, k)| format!("{stem}_{{{x}, {k}}}")).collect(),
    )?;
    let spread = |monomial: &Monomial| {
        polar.monomial(places.iter().map(|&(x, k)| u32::from(k < monomial[x])).collect())
    };
    Ideal::new(&polar, monomials.iter().map(spread).collect())
}
