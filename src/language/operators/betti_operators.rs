//! The operators on Betti tables, whose entries may be fractions.

use super::arithmetic::combine;
use crate::algebra::betti::Position;
use crate::algebra::module::{Complex, Subquotient};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::language::syntax::Binary;
use crate::language::value::limits::{check_lists, item_count};
use crate::language::value::{Entries, Key, Value};

pub(crate) fn entries(table: &Value) -> Result<Vec<(Position, Value)>> {
    let malformed = || Error::invalid("the keys of a Betti table are (level, degree, weight)");
    let pairs =
        table.as_table("BettiTally").ok_or_else(|| table.expected("a Betti table"))?.pairs();
    pairs
        .into_iter()
        .map(|(key, count)| Ok((key.as_position().ok_or_else(malformed)?, count)))
        .collect()
}

/// The table of these entries, where those at one position add up.
pub(crate) fn table(
    entries: impl IntoIterator<Item = Result<(Position, Value)>>,
    control: &Control,
) -> Result<Value> {
    let mut sums = Entries::default();
    for entry in entries {
        let (at, count) = entry?;
        let key = Value::from(&at);
        let (_, sum) = sums.entry(Key::of(&key, control)?).or_insert((key, 0_i64.into()));
        *sum = super::binary(Binary::Add, sum, &count, control)?;
    }
    Ok(Value::table_of(Value::Class("BettiTally"), sums))
}

/// With these numbers added to each level and each weight.
pub(crate) fn moved(value: &Value, level: i64, weight: i64, control: &Control) -> Result<Value> {
    let step = |(at, count): (Position, Value)| {
        Ok((Position { level: at.level + level, weight: at.weight + weight, ..at }, count))
    };
    table(entries(value)?.into_iter().map(step), control)
}

pub(super) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    if b.as_table("BettiTally").is_none() {
        return Ok(None);
    }
    let is_pair = a.as_table("BettiTally").is_some();
    Ok(Some(match (operator, a) {
        (Binary::DirectSum, _) if is_pair => {
            table([entries(a)?, entries(b)?].concat().into_iter().map(Ok), control)?
        }
        (Binary::Tensor, _) if is_pair => {
            let (first, second) = (entries(a)?, entries(b)?);
            item_count(first.len().checked_mul(second.len()))?;
            let product = |((p, m), (q, n)): (&(Position, Value), &(Position, Value))| {
                if p.degree.len() != q.degree.len() {
                    return Err(Error::invalid("the degrees in these tables differ in length"));
                }
                let degree = p.degree.iter().zip(q.degree.iter()).map(|(a, b)| a + b).collect();
                let at = Position { level: p.level + q.level, degree, weight: p.weight + q.weight };
                Ok((at, super::binary(Binary::Multiply, m, n, control)?))
            };
            table(
                first.iter().flat_map(|p| second.iter().map(move |q| (p, q))).map(product),
                control,
            )?
        }
        (Binary::Multiply, Value::Integer(_) | Value::Rational(_)) => {
            let multiple = |(at, count)| Ok((at, combine(operator, a, &count, control)?));
            table(entries(b)?.into_iter().map(multiple), control)?
        }
        (Binary::Power, Value::Ring(ring)) => {
            let mut entries = entries(b)?;
            entries.sort_by(|a, b| a.0.cmp(&b.0));
            let module = |level| {
                let mut degrees = Vec::new();
                for (at, count) in entries.iter().filter(|(at, _)| at.level == level) {
                    check_lists(degrees.len().saturating_add(count.to_usize()?), at.degree.len())?;
                    degrees.extend(vec![ring.grading().degree(&at.degree)?; count.to_usize()?]);
                }
                Ok(Subquotient::free(ring, &degrees))
            };
            let [first, last] = [entries.first(), entries.last()]
                .map(|entry| entry.map_or(0, |entry| entry.0.level));
            Value::ChainComplex(Complex::of_modules(first..last + 1, module)?)
        }
        _ => return Ok(None),
    }))
}
