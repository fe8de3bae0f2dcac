//! Lists and sequences: their parts, their extremes and their members.

use std::cmp::Ordering;

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::compare;
use crate::language::operators::index;
use crate::language::value::limits::item_count;
use crate::language::value::{Items, Matrix, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["toList"],
        signatures: &["toList s"],
        summary: "The items of a sequence or a range, or the entries of a table, as a list.",
        example: "toList(1..4)",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(Value::list(value.members()?.to_vec()))),
    },
    Builtin {
        names: &["toSequence"],
        signatures: &["toSequence L"],
        summary: "The items of a list, as a sequence.",
        example: "toSequence {1, 2, 3}",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(Value::sequence(value.members()?.to_vec()))),
    },
    Builtin {
        names: &["length"],
        signatures: &["length L", "length C", "length M"],
        summary: "The number of items, also written #L; or the length of a complex or of a module.",
        example: "length {4, 5, 6}",
        rings: ANY,
        action: Action::Unary(|call, value| match value {
            Value::ChainComplex(_) | Value::Module(_) | Value::FreeModule(_) => {
                Ok(super::module_maps::length(call, value)?)
            }
            _ => Ok(value.members()?.len().into()),
        }),
    },
    Builtin {
        names: &["first"],
        signatures: &["first L"],
        summary: "The first item.",
        example: "first {4, 5, 6}",
        rings: ANY,
        action: Action::Unary(|_, value| item(value, 0)),
    },
    Builtin {
        names: &["last"],
        signatures: &["last L"],
        summary: "The last item.",
        example: "last {4, 5, 6}",
        rings: ANY,
        action: Action::Unary(|_, value| item(value, -1)),
    },
    Builtin {
        names: &["take"],
        signatures: &["take(L, n)", "take(L, -n)", "take(L, {i, j})"],
        summary: "The first n items, the last n, or those from position i to j.",
        example: "take({4, 5, 6, 7}, 2)",
        rings: ANY,
        action: Action::Function(|call, arguments| part(call, arguments, true)),
    },
    Builtin {
        names: &["drop"],
        signatures: &["drop(L, n)", "drop(L, -n)", "drop(L, {i, j})"],
        summary: "The items that `take` leaves.",
        example: "drop({4, 5, 6, 7}, -1)",
        rings: ANY,
        action: Action::Function(|call, arguments| part(call, arguments, false)),
    },
    Builtin {
        names: &["append"],
        signatures: &["append(L, x)"],
        summary: "The list with one more item at its end.",
        example: "append({1, 2}, 3)",
        rings: ANY,
        action: Action::Function(append),
    },
    Builtin {
        names: &["prepend"],
        signatures: &["prepend(x, L)"],
        summary: "The list with one more item at its start.",
        example: "prepend(0, {1, 2})",
        rings: ANY,
        action: Action::Function(prepend),
    },
    Builtin {
        names: &["join"],
        signatures: &["join(L, M, ...)"],
        summary: "The items of several lists, one after another; for two, also L | M.",
        example: "join({1}, {2, 3}, {4})",
        rings: ANY,
        action: Action::Function(join),
    },
    Builtin {
        names: &["flatten"],
        signatures: &["flatten L", "flatten M"],
        summary: "A list with each list in it replaced by its items; a matrix as one row, column by column.",
        example: "flatten {{1, 2}, {3}, 4}",
        rings: ANY,
        action: Action::Unary(flatten),
    },
    Builtin {
        names: &["splice"],
        signatures: &["splice L"],
        summary: "A list with each sequence in it replaced by its items.",
        example: "splice {2:0, 1..3}",
        rings: ANY,
        action: Action::Unary(|_, value| {
            Ok(opened(value, |item| matches!(item, Value::Sequence(_)))?)
        }),
    },
    Builtin {
        names: &["reverse"],
        signatures: &["reverse L"],
        summary: "The items in the opposite order.",
        example: "reverse {1, 2, 3}",
        rings: ANY,
        action: Action::Unary(reverse),
    },
    Builtin {
        names: &["max"],
        signatures: &["max L", "max(a, b, ...)"],
        summary: "The greatest item; -infinity if there is none.",
        example: "max {3, 7, 5}",
        rings: ANY,
        action: Action::Unary(|call, value| extreme(call, value, Ordering::Greater)),
    },
    Builtin {
        names: &["min"],
        signatures: &["min L", "min(a, b, ...)"],
        summary: "The least item; infinity if there is none.",
        example: "min {3, 7, 5}",
        rings: ANY,
        action: Action::Unary(|call, value| extreme(call, value, Ordering::Less)),
    },
    Builtin {
        names: &["unique"],
        signatures: &["unique L"],
        summary: "The items without repeats, in their order.",
        example: "unique {2, 1, 2, 3, 1}",
        rings: ANY,
        action: Action::Unary(|call, value| {
            Ok(Value::list(distinct(call, value)?.into_iter().map(|pair| pair.0)))
        }),
    },
    Builtin {
        names: &["member"],
        signatures: &["member(x, L)", "member(x, S)"],
        summary: "Whether a value is an item of a list, or a member of a set.",
        example: "member(2, {1, 2, 3})",
        rings: ANY,
        action: Action::Function(member),
    },
    Builtin {
        names: &["delete"],
        signatures: &["delete(x, L)"],
        summary: "The list without the items that are x.",
        example: "delete(2, {1, 2, 3, 2})",
        rings: ANY,
        action: Action::Function(delete),
    },
];

/// The items of a list; or 0, ..., n-1 for an integer n.
pub(super) fn items_or_count(value: &Value) -> Result<Items> {
    match value {
        Value::Integer(_) => {
            Ok((0..item_count(Some(value.to_usize()?))?).map(Value::from).collect())
        }
        _ => value.members(),
    }
}

fn item(value: &Value, index: i64) -> Outcome<Value> {
    let items = value.members()?;
    Ok(items[index::position(&index.into(), items.len())?].clone())
}

fn part(call: &Call, arguments: &[Value], taken: bool) -> Outcome<Value> {
    let [list, which] = arguments else { return Err(call.mismatch()) };
    let items = list.members()?;
    let chosen = match (which, which.to_integers()?.as_slice()) {
        (Value::List(_), &[first, last]) => first..last.saturating_add(1),
        (Value::List(_), _) => return Err(call.mismatch()),
        (_, &[count]) if count >= 0 => 0..count,
        (_, &[count]) => items.len() as i64 + count..i64::MAX,
        _ => return Err(call.mismatch()),
    };
    let kept = items.iter().zip(0..).filter(|(_, position)| chosen.contains(position) == taken);
    Ok(list.with_items(kept.map(|(item, _)| item.clone()).collect()))
}

fn append(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [list, _] = arguments else { return Err(call.mismatch()) };
    Ok(list.with_items([&list.members()?, &arguments[1..]].concat()))
}

fn prepend(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [_, list] = arguments else { return Err(call.mismatch()) };
    Ok(list.with_items([&arguments[..1], &list.members()?].concat()))
}

fn join(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let mut items = Vec::new();
    for list in arguments {
        items.extend_from_slice(&list.members()?);
        item_count(Some(items.len()))?;
    }
    Ok(arguments.first().ok_or_else(|| call.mismatch())?.with_items(items))
}

/// The list with the chosen lists in it replaced by their items.
fn opened(value: &Value, chosen: fn(&Value) -> bool) -> Result<Value> {
    if value.items().is_none() && !matches!(value, Value::MutableList(_)) {
        return Ok(value.clone());
    }
    let items = value.members()?;
    let mut flat = Vec::new();
    for item in items.iter() {
        let inner = item.items().filter(|_| chosen(item));
        flat.extend_from_slice(inner.map_or(std::slice::from_ref(item), |inner| inner));
        item_count(Some(flat.len()))?;
    }
    Ok(value.with_items(flat))
}

fn flatten(call: &mut Call, value: &Value) -> Outcome<Value> {
    match value {
        Value::Matrix(matrix) => {
            let entries: Vec<_> = matrix.by_columns().collect();
            Ok(Matrix::build(matrix.domain(), (1, entries.len()), |_, j| Ok(entries[j].clone()))?
                .into())
        }
        _ if value.items().is_some() => Ok(opened(value, |item| matches!(item, Value::List(_)))?),
        _ => Err(call.mismatch()),
    }
}

fn reverse(call: &mut Call, value: &Value) -> Outcome<Value> {
    match value {
        Value::String(text) => Ok(text.chars().rev().collect::<String>().into()),
        Value::Matrix(_) => Err(call.mismatch()),
        _ => Ok(value.with_items(value.members()?.iter().rev().cloned().collect())),
    }
}

fn extreme(call: &mut Call, value: &Value, side: Ordering) -> Outcome<Value> {
    let items = value.members()?;
    let position = super::arrangements::extreme(call, &items, side)?;
    Ok(position.map_or(Value::Infinity { negative: side.is_gt() }, |best| items[best].clone()))
}

fn distinct(call: &Call, value: &Value) -> Result<Vec<(Value, usize)>> {
    compare::count_distinct(&value.members()?, &call.control)
}

pub(super) fn member(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [sought, list] = arguments else { return Err(call.mismatch()) };
    if let Value::HashTable(_) = list {
        return Ok(index::has_item(list, sought, &call.control)?.into());
    }
    let matches =
        |found, item| Ok::<_, Error>(found || compare::same(sought, item, &call.control)?);
    Ok(list.members()?.iter().try_fold(false, matches)?.into())
}

fn delete(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [unwanted, list] = arguments else { return Err(call.mismatch()) };
    let mut kept = Vec::new();
    for item in list.members()?.iter() {
        if !compare::same(unwanted, item, &call.control)? {
            kept.push(item.clone());
        }
    }
    Ok(list.with_items(kept))
}
