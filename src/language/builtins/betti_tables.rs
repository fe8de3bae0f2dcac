//! What the builtins whose entries are elsewhere do with Betti tables.

use num_bigint::BigInt;

use crate::algebra::betti::Position;
use crate::base::error::{Error, Result};
use crate::grading::{DegreePolynomial, Grading, Series};
use crate::language::eval::{Call, Outcome, grading};
use crate::language::operators::betti_operators::{entries, table};
use crate::language::value::Value;

/// The series, over so many variables of degree 1, of a module with this table.
fn series(value: &Value, variables: usize) -> Result<Series> {
    let table =
        value.as_betti().ok_or_else(|| Error::missing("this for a Betti table with fractions"))?;
    if variables > crate::base::limits::MAX_VARIABLES
        || table.iter().any(|(at, _)| at.degree.len() != 1)
    {
        return Err(Error::missing(
            "this for a Betti table with several degrees, or so many variables",
        ));
    }
    Ok(Series::new(table.alternating_sum(&Grading::standard(variables)?)))
}

pub(super) fn of_table(call: &mut Call, before: &[Value], value: &Value) -> Outcome<Option<Value>> {
    let control = &call.control;
    // The number of terms bounds the order of vanishing at 1.
    let order = || series(value, entries(value)?.len())?.codimension_and_degree(control);
    Ok(Some(match (call.name(), before) {
        ("dual", []) => {
            let opposite = |(at, count): (Position, _)| {
                Ok((
                    Position {
                        level: -at.level,
                        degree: at.degree.iter().map(|e| -e).collect(),
                        weight: -at.weight,
                    },
                    count,
                ))
            };
            table(entries(value)?.into_iter().map(opposite), control)?
        }
        ("poincare", []) => {
            let all = entries(value)?;
            let length = all.first().map_or(1, |(at, _)| at.degree.len());
            let grading =
                Grading::new(grading::default_degrees(length, length)?, vec![0; length], None)?;
            let mut sum = DegreePolynomial::zero(&grading);
            for (at, count) in all {
                let count = BigInt::from(count.to_i64()?);
                sum.add_term(
                    grading.degree(&at.degree)?,
                    if at.level % 2 == 0 { count } else { -count },
                );
            }
            sum.into()
        }
        ("codim", []) => {
            order()?.map_or(Value::Infinity { negative: false }, |found| found.0.into())
        }
        ("degree", []) => order()?.map_or(BigInt::ZERO, |found| found.1).into(),
        ("hilbertSeries", [count]) => series(value, count.to_usize()?)?.into(),
        ("hilbertPolynomial", [count]) => Value::HilbertPolynomial(
            series(value, count.to_usize()?)?.hilbert_polynomial(None, control)?.into(),
        ),
        _ => return Ok(None),
    }))
}
