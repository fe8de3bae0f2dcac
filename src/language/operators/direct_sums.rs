//! Direct sums that remember their summands, and the maps `X_[i]` and `X^[i]` to and from those.

use super::module_operators::identity;
use crate::algebra::module::{Complex, ComplexMap, Subquotient, Summand};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Ends, Matrix, Value};

/// The sum of at least one operand, each of which may be `label => summand`; `None` if they are
/// not modules, matrices, complexes or maps of those.
pub(crate) fn sum(operands: &[Value], control: &Control) -> Result<Option<Value>> {
    let labelled = |operand: &Value| match operand {
        Value::Option(pair) => Ok((Some(pair[0].text(control)?), pair[1].clone())),
        _ => Ok((None, operand.clone())),
    };
    let parts = operands.iter().map(labelled).collect::<Result<Vec<_>>>()?;
    let all = |test: fn(&Value) -> bool| parts.iter().all(|(_, part)| test(part));
    Ok(Some(if all(|part| part.is_module() || matches!(part, Value::Ideal(_))) {
        let summand = |(label, part): (_, Value)| {
            Ok(Summand { label, module: part.to_subquotient(control)? })
        };
        Subquotient::sum_of(parts.into_iter().map(summand).collect::<Result<_>>()?)?.into()
    } else if all(|part| part.as_complex().is_some()) {
        let complexes = parts
            .iter()
            .filter_map(|(label, part)| Some((label.clone(), part.as_complex()?.clone())));
        let sum = Complex::sum_of(&Vec::from_iter(complexes), control)?;
        if all(|part| matches!(part, Value::GradedModule(_))) {
            Value::GradedModule(sum)
        } else {
            Value::ChainComplex(sum)
        }
    } else if all(Value::is_complex_map) {
        let maps =
            parts.into_iter().map(|(label, part)| Ok((label, part.to_complex_map(control)?)));
        ComplexMap::sum_of(&maps.collect::<Result<Vec<_>>>()?, control)?.into()
    } else if all(|part| {
        part.is_module() || Domain::of(part).is_some() || matches!(part, Value::Matrix(_))
    }) {
        of_matrices(parts, control)?.into()
    } else {
        return Ok(None);
    }))
}

/// A module stands for its identity, and an element for a 1 x 1 matrix.
fn of_matrices(parts: Vec<(Option<String>, Value)>, control: &Control) -> Result<Matrix> {
    let as_matrix = |(label, part): (_, Value)| {
        let matrix = match &part {
            Value::Matrix(matrix) => (**matrix).clone(),
            _ if part.is_module() => (*identity(&part, control)?.to_matrix()?).clone(),
            _ => Matrix::from_entries((1, 1), &[part])?,
        };
        Ok((label, matrix))
    };
    let parts = parts.into_iter().map(as_matrix).collect::<Result<Vec<_>>>()?;
    let mut sum = parts[0].1.clone();
    for (_, part) in &parts[1..] {
        sum = super::linear::matrices(Binary::DirectSum, &sum, part, control)?.unwrap_or(sum);
    }
    let Ok(ring) = sum.domain().ring_of_modules() else { return Ok(sum) };
    let end = |pick: fn(Ends) -> Subquotient| {
        let summand = |(label, part): &(Option<String>, Matrix)| Summand {
            label: label.clone(),
            module: pick(part.ends_in(&ring)),
        };
        Subquotient::sum_of(parts.iter().map(summand).collect())
    };
    let degree = sum.ends_in(&ring).degree;
    Ok(sum.with_ends(Ends {
        target: end(|ends| ends.target)?,
        source: end(|ends| ends.source)?,
        degree,
    }))
}

/// The positions of the summands that some labels or numbers name.
fn chosen(indices: &[Value], labels: &[Option<String>], control: &Control) -> Result<Vec<usize>> {
    let position = |index: &Value| {
        let text = Some(index.text(control)?);
        match labels.iter().position(|label| *label == text) {
            Some(position) => Ok(position),
            None if matches!(index, Value::Integer(_)) => {
                super::index::position(index, labels.len())
            }
            None => Err(Error::invalid("no summand has this label")
                .with_help("label one as in (a => M) ++ (b => N)")),
        }
    };
    if indices.is_empty() {
        return Err(Error::invalid("no summand is named").with_help("write, say, M_[0]"));
    }
    Value::spliced(indices).iter().map(position).collect::<Result<Vec<_>>>().and_then(|found| {
        match found.is_empty() {
            true => chosen(&[], labels, control),
            false => Ok(found),
        }
    })
}

/// `X^[i, ...]` if it `is_onto`, and otherwise `X_[i, ...]`.
pub(super) fn part(
    value: &Value,
    indices: &[Value],
    is_onto: bool,
    control: &Control,
) -> Result<Option<Value>> {
    let composed = |target: Value, source: Value| {
        let Some(own) = part(if is_onto { &target } else { &source }, indices, is_onto, control)?
        else {
            return Ok(None);
        };
        let (outer, inner) = if is_onto { (&own, value) } else { (value, &own) };
        super::binary(Binary::Multiply, outer, inner, control).map(Some)
    };
    Ok(Some(match value {
        Value::Matrix(matrix) => return composed(matrix.target_module(), matrix.source_module()),
        Value::ChainComplex(complex) => complex
            .summand_map(&chosen(indices, &complex.summand_labels(), control)?, is_onto, control)?
            .into(),
        _ if value.is_complex_map() => {
            let map = value.to_complex_map(control)?;
            return composed(Value::ChainComplex(map.target), Value::ChainComplex(map.source));
        }
        _ if value.is_module() => {
            let module = value.to_subquotient(control)?;
            let labels: Vec<_> =
                module.summands().into_iter().map(|summand| summand.label).collect();
            let positions = chosen(indices, &labels, control)?;
            Matrix::of_morphism(&if is_onto {
                module.projection(&positions)?
            } else {
                module.inclusion(&positions)?
            })?
            .into()
        }
        _ => return Ok(None),
    }))
}
