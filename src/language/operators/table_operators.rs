//! The operators on sets, tallies and tables of options.

use std::rc::Rc;

use super::arithmetic::combine;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::language::syntax::Binary::{self, Add, DirectSum, Multiply, Subtract, Tensor};
use crate::language::value::limits::check_lists;
use crate::language::value::{Derived, Function, HashTable, Key, Value, entries_of};

pub(crate) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    let is_options =
        |value: &Value| matches!(value, Value::List(_)) || value.as_table("OptionTable").is_some();
    Ok(Some(match (operator, a, b) {
        (Binary::ShiftRight, _, Value::Function(_))
            if is_options(a) || matches!(a, Value::Boolean(true)) =>
        {
            let defaults = is_options(a).then(|| a.to_entries(control)).transpose()?;
            let derived = Derived::WithOptions { defaults, function: b.clone() };
            Value::Function(Function::Derived(Rc::new(derived)))
        }
        (DirectSum, Value::HashTable(table), _) if is_options(a) && is_options(b) => {
            let mut entries = table.entries().clone();
            entries.extend(b.to_entries(control)?);
            Value::table_of(table.class().clone(), entries)
        }
        (Subtract, Value::List(items), _) if let Some(set) = b.as_table("Set") => {
            let mut kept = Vec::new();
            for item in items.iter() {
                if set.get(&Key::of(item, control)?).is_none() {
                    kept.push(item.clone());
                }
            }
            Value::list(kept)
        }
        (Subtract, _, Value::List(items)) if a.as_table("Set").is_some() => {
            return binary(operator, a, &Value::set(items.to_vec(), control)?, control);
        }
        (_, Value::HashTable(a), Value::HashTable(b))
            if a.is_a("VirtualTally") && b.is_a("VirtualTally") =>
        {
            return tallies(operator, a, b, control);
        }
        _ => return Ok(None),
    }))
}

fn tallies(
    operator: Binary,
    a: &HashTable,
    b: &HashTable,
    control: &Control,
) -> Result<Option<Value>> {
    let name = ["Set", "Tally"].into_iter().find(|class| a.is_a(class) && b.is_a(class));
    let mut entries = a.entries().clone();
    match (operator, name) {
        (Add, Some("Set")) => entries.extend(b.entries().clone()),
        (Multiply, Some("Set")) => entries.retain(|key, _| b.get(key).is_some()),
        (Add | Subtract, _) => {
            for (identity, (key, count)) in b.entries().iter() {
                let entry = entries.entry(identity.clone()).or_insert((key.clone(), 0_i64.into()));
                entry.1 = combine(operator, &entry.1, count, control)?;
            }
            // Only a virtual tally has negative counts.
            let is_negative = |count: &Value| count.to_i64().is_ok_and(|count| count < 0);
            entries
                .retain(|_, (_, count)| !(count.is_zero() || name.is_some() && is_negative(count)));
        }
        (Tensor, _) => {
            check_lists(a.len().saturating_mul(b.len()), 2)?;
            let mut pairs = Vec::new();
            for (x, m) in a.pairs() {
                for (y, n) in b.entries().values() {
                    let count = combine(Multiply, &m, n, control)?;
                    pairs.push((Value::sequence([x.clone(), y.clone()]), count));
                }
            }
            entries = entries_of(pairs, control)?;
        }
        _ => return Ok(None),
    }
    let is_shared = a.class().is_same_type(b.class());
    let class =
        if is_shared { a.class().clone() } else { Value::Class(name.unwrap_or("VirtualTally")) };
    Ok(Some(Value::table_of(class, entries)))
}

/// For two sets or tallies, which of them holds the other, if either does.
pub(super) fn inclusion(a: &Value, b: &Value) -> Result<Option<Option<std::cmp::Ordering>>> {
    let Some((a, b)) = a.as_table("Tally").zip(b.as_table("Tally")) else { return Ok(None) };
    let exceeds = |a: &HashTable, b: &HashTable| {
        a.entries().iter().try_fold(false, |found, (key, (_, count))| {
            let other = b.get(key).unwrap_or(0_i64.into());
            super::compare::order(count, &other).map(|order| found || order.is_gt())
        })
    };
    let (is_greater, is_less) = (exceeds(a, b)?, exceeds(b, a)?);
    Ok(Some((!(is_greater && is_less)).then(|| is_greater.cmp(&is_less))))
}
