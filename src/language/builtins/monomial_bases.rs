//! `basis`: the standard monomials of a ring or a module, and bases of the pieces of an ideal.

use std::cmp::Ordering;

use super::invariants::subject;
use super::kinds::*;
use super::module_maps;
use crate::algebra::ideal::Ideal;
use crate::algebra::module::Module;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::grading::Degree;
use crate::language::eval::{Call, Outcome};
use crate::language::value::limits::item_count;
use crate::language::value::{Matrix, Value};
use crate::poly::{Monomial, Polynomial};

pub(super) fn basis(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if let [Value::DualSpace(space)] = arguments {
        return Ok(Value::list(space.written(&call.control)?.basis()));
    }
    let [bounds @ .., value] = arguments else { return Err(call.mismatch()) };
    if let Value::Matrix(_) = value {
        return basis_of_map(call, bounds, value);
    }
    let module = subject(call, value)?;
    let (ring, control) = (module.ring(), &call.control);
    let degrees = degrees_between(call, &module, bounds)?;
    let chosen = call.option("Variables").filter(|chosen| !matches!(chosen, Value::Null));
    let is_short = degrees.iter().flatten().any(|degree| degree.len() < ring.grading().length());
    let variables = match chosen {
        Some(chosen) => {
            let chosen = super::presentations::variables_in(ring, chosen)?;
            Some((0..ring.variable_count()).filter(|x| chosen.contains(x)).collect())
        }
        None => (is_short || ring.is(Nested) || ring.is(Integral))
            .then(|| Vec::from_iter(0..ring.own_variable_count())),
    };
    let Some(ideal) = module.as_cyclic().filter(|_| !value.is_module() && variables.is_none())
    else {
        let is_ideal = matches!(value, Value::Ideal(_));
        let module = if is_ideal { &value.to_module()? } else { &module };
        let basis = module_maps::basis(
            call,
            module,
            degrees.as_deref(),
            variables.as_deref(),
            depth_first,
        )?;
        return if is_ideal { call.builtin("super", vec![basis]) } else { Ok(basis) };
    };
    let Some(degrees) = degrees else {
        if matches!(value, Value::Ideal(_)) {
            let basis = call.again(vec![value.to_module()?.into()])?;
            return call.builtin("super", vec![basis]);
        }
        let mut monomials = ideal.all_standard_monomials(control)?;
        monomials.sort_by(depth_first);
        return Ok(Matrix::row(ring, monomials.into_iter().map(|m| ring.monomial(m))).into());
    };
    let mut elements = Vec::new();
    for degree in &degrees {
        if matches!(value, Value::Ideal(_)) {
            elements.extend(piece_of_ideal(ideal, degree, control)?);
        } else {
            elements.extend(
                ideal.standard_monomials(degree, control)?.into_iter().map(|m| ring.monomial(m)),
            );
        }
        ring.require_listable(&elements.len().into())?;
    }
    elements.sort_by(|f, g| depth_first(&f.terms()[0].monomial, &g.terms()[0].monomial));
    Ok(Matrix::row(ring, elements).into())
}

/// The degrees that the bounds of `basis` ask for, each perhaps only the start of one; `None` for all.
fn degrees_between(call: &Call, module: &Module, bounds: &[Value]) -> Outcome<Option<Vec<Degree>>> {
    let (ring, grading) = (module.ring(), module.ring().grading());
    let read = |bound: &Value| match bound.to_integers() {
        Ok(start)
            if (1..grading.length()).contains(&start.len())
                && !bound.items().is_some_and(|items| items.is_range()) =>
        {
            let whole = grading.degree(&[&start[..], &grading.zero()[start.len()..]].concat())?;
            Ok(Degree::from(&whole[..start.len()]))
        }
        _ => call.degree(ring, bound),
    };
    let (low, high) = match bounds {
        [] | [Value::Infinity { negative: true }, Value::Infinity { negative: false }] => {
            return Ok(None);
        }
        [at] => return Ok(Some(vec![read(at)?])),
        [Value::Infinity { negative: true }, high]
            if grading.degrees().iter().all(|degree| degree.first() >= Some(&0)) =>
        {
            let generators = module.explicit(&call.control)?;
            (
                generators
                    .degrees()
                    .iter()
                    .filter_map(|degree| degree.first())
                    .min()
                    .map_or(0, |least| *least),
                read(high)?,
            )
        }
        [low, Value::Infinity { negative: false }] if grading.moduli() == [0] => {
            let all = module.explicit(&call.control)?.basis(None, &call.control)?.source;
            (read(low)?[0], all.into_iter().max().unwrap_or(grading.zero()))
        }
        [low, high] if let [low] = read(low)?[..] => (low, read(high)?),
        _ => return Err(call.mismatch()),
    };
    let [high] = high[..] else { return Err(call.mismatch()) };
    item_count(usize::try_from((high - low).max(0)).ok())?;
    Ok(Some((low..=high).map(|degree| read(&degree.into())).collect::<Result<_>>()?))
}

/// The matrix of a map of degree 0 on bases of the pieces of its ends.
fn basis_of_map(call: &mut Call, bounds: &[Value], map: &Value) -> Outcome<Value> {
    let [target, source] = ["target", "source"].map(|end| {
        let end = call.builtin(end, vec![map.clone()])?;
        call.again([bounds, &[end]].concat())
    });
    let (target, source, control) =
        (target?.to_matrix()?.morphism()?, source?.to_matrix()?.morphism()?, &call.control);
    let map = map.to_matrix()?.morphism()?;
    if !map.is_homogeneous() || !map.degree.is_zero() {
        return Err(Error::missing("bases of a map unless it is homogeneous of degree 0").into());
    }
    let columns = target.divide(&map.after(&source, control)?, control)?.0.columns;
    let piece = crate::algebra::module::Morphism::new(
        target.image(control)?,
        source.image(control)?,
        columns,
    );
    Ok(Matrix::of_morphism(&piece)?.into())
}

/// A basis of I_m: each monomial that is not standard, less its remainder.
fn piece_of_ideal(ideal: &Ideal, degree: &Degree, control: &Control) -> Result<Vec<Polynomial>> {
    // Asked first for its errors: an ideal that is not graded has no piece.
    ideal.hilbert(degree, control)?;
    let ring = ideal.ring();
    let standard = Ideal::new(ring, Vec::new())?.standard_monomials(degree, control)?;
    let monomials: Vec<_> = standard.into_iter().map(|m| ring.monomial(m)).collect();
    let remainders = ideal.remainders(&monomials, control)?;
    monomials.iter().zip(&remainders).filter(|(m, r)| m != r).map(|(m, r)| m.sub(r)).collect()
}

/// The order of words in a dictionary: 1, x, x^2, x*y, y, y^2.
fn depth_first(a: &Monomial, b: &Monomial) -> Ordering {
    let Some(i) = (0..a.len()).find(|&i| a[i] != b[i]) else { return Ordering::Equal };
    let shorter = if a[i] < b[i] { a } else { b };
    let is_prefix = shorter[i + 1..].iter().all(|&exponent| exponent == 0);
    if is_prefix { a[i].cmp(&b[i]) } else { b[i].cmp(&a[i]) }
}
