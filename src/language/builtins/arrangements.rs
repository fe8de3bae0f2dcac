//! Rearranging the items of lists, and asking how they are arranged.

use std::cmp::Ordering;

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::compare;
use crate::language::operators::index::position;
use crate::language::value::Value;
use crate::language::value::limits::item_count;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["insert"],
        signatures: &["insert(i, x, L)"],
        summary: "The list with x put in so that it has position i.",
        example: "insert(1, x, {a, b})",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [index, item, list] = arguments else { return Err(call.mismatch()) };
            let mut items = list.members()?.to_vec();
            items.insert(position(index, items.len() + 1)?, item.clone());
            Ok(list.with_items(items))
        }),
    },
    Builtin {
        names: &["switch"],
        signatures: &["switch(i, j, L)"],
        summary: "The list with the items at two positions exchanged.",
        example: "switch(0, -1, {a, b, c})",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [i, j, list] = arguments else { return Err(call.mismatch()) };
            let mut items = list.members()?.to_vec();
            let (i, j) = (position(i, items.len())?, position(j, items.len())?);
            items.swap(i, j);
            Ok(list.with_items(items))
        }),
    },
    Builtin {
        names: &["rotate"],
        signatures: &["rotate(n, L)"],
        summary: "The list with its first n items moved to the end.",
        example: "rotate(1, {a, b, c})",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [count, list] = arguments else { return Err(call.mismatch()) };
            let mut items = list.members()?.to_vec();
            let count = count.to_i64()?.checked_rem_euclid(items.len() as i64).unwrap_or(0);
            items.rotate_left(count as usize);
            Ok(list.with_items(items))
        }),
    },
    Builtin {
        names: &["pack"],
        signatures: &["pack(n, L)", "pack(L, n)"],
        summary: "The items in lists of n, or a string in pieces of n characters.",
        example: "pack(2, {1, 2, 3, 4, 5})",
        rings: ANY,
        action: Action::Function(pack),
    },
    Builtin {
        names: &["mingle"],
        signatures: &["mingle {L, M, ...}"],
        summary: "The first item of each list, then the second of each, and so on.",
        example: "mingle {{1, 2, 3}, {a, b}}",
        rings: ANY,
        action: Action::Unary(mingle),
    },
    Builtin {
        names: &["between"],
        signatures: &["between(x, L)"],
        summary: "The list with x between each two items.",
        example: "between(0, {a, b, c})",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [separator, list] = arguments else { return Err(call.mismatch()) };
            let items = list.members()?;
            Ok(Value::list(items.iter().flat_map(|item| [separator.clone(), item.clone()]).skip(1)))
        }),
    },
    Builtin {
        names: &["deepSplice"],
        signatures: &["deepSplice L"],
        summary: "A list with each sequence in it, at any depth of sequences, replaced by its items.",
        example: "deepSplice {1, (2, (3, 4))}",
        rings: ANY,
        action: Action::Unary(|_, list| Ok(list.with_items(Value::spliced(&list.members()?)))),
    },
    Builtin {
        names: &["sequence"],
        signatures: &["sequence x"],
        summary: "A sequence itself, and any other value as a sequence of one.",
        example: "sequence 4",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(Value::sequence(value.arguments().to_vec()))),
    },
    Builtin {
        names: &["unsequence"],
        signatures: &["unsequence s"],
        summary: "The item of a sequence of one, and any other value itself.",
        example: "unsequence(1 : 4)",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(Value::argument(value.arguments().to_vec()))),
    },
    Builtin {
        names: &["maxPosition"],
        signatures: &["maxPosition L"],
        summary: "The first position of the greatest item.",
        example: "maxPosition {1, 5, 2, 5}",
        rings: ANY,
        action: Action::Unary(|call, list| extreme_position(call, list, Ordering::Greater)),
    },
    Builtin {
        names: &["minPosition"],
        signatures: &["minPosition L"],
        summary: "The first position of the least item.",
        example: "minPosition {3, 1, 2}",
        rings: ANY,
        action: Action::Unary(|call, list| extreme_position(call, list, Ordering::Less)),
    },
    Builtin {
        names: &["isSorted"],
        signatures: &["isSorted L"],
        summary: "Whether the items are in ascending order.",
        example: "isSorted {1, 2, 2}",
        rings: ANY,
        action: Action::Unary(|call, list| {
            for pair in list.members()?.windows(2) {
                if call.evaluator.order(&pair[0], &pair[1])?.is_gt() {
                    return Ok(false.into());
                }
            }
            Ok(true.into())
        }),
    },
    Builtin {
        names: &["same"],
        signatures: &["same L"],
        summary: "Whether all the items are the same.",
        example: "same {2, 2, 2}",
        rings: ANY,
        action: Action::Unary(|call, list| {
            Ok((compare::count_distinct(&list.members()?, &call.control)?.len() <= 1).into())
        }),
    },
    Builtin {
        names: &["uniform"],
        signatures: &["uniform L"],
        summary: "Whether all the items have one type.",
        example: "uniform {1, 1/2}",
        rings: ANY,
        action: Action::Unary(|_, list| {
            Ok(list
                .members()?
                .windows(2)
                .all(|pair| pair[0].class().is_same_type(&pair[1].class()))
                .into())
        }),
    },
    Builtin {
        names: &["isTable"],
        signatures: &["isTable L"],
        summary: "Whether a value is a list of lists of one length.",
        example: "isTable {{1, 2}, {3, 4}}",
        rings: ANY,
        action: Action::Unary(|_, value| {
            let Value::List(rows) = value else { return Ok(false.into()) };
            let length =
                |row: &Value| if let Value::List(row) = row { Some(row.len()) } else { None };
            let width = rows.first().and_then(length);
            Ok((width.is_some() && rows.iter().all(|row| length(row) == width)).into())
        }),
    },
    Builtin {
        names: &["subtable"],
        signatures: &["subtable(rows, columns, T)"],
        summary: "The entries of a list of lists in the listed rows and columns.",
        example: "subtable({1}, {0, 2}, {{1, 2, 3}, {4, 5, 6}})",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [rows, columns, table] = arguments else { return Err(call.mismatch()) };
            let rows =
                chosen(table, rows)?.into_iter().map(|row| chosen(&row, columns).map(Value::list));
            Ok(Value::list(rows.collect::<Result<Vec<_>>>()?))
        }),
    },
    Builtin {
        names: &["sublists"],
        signatures: &["sublists(L, f)", "sublists(L, f, g)", "sublists(L, f, g, h)"],
        summary: "The list with g of each run of items for which f is true, and h of each other item.",
        example: "sublists({1, 2, 4, 3, 6}, even, sum)",
        rings: ANY,
        action: Action::Function(sublists),
    },
];

fn chosen(list: &Value, indices: &Value) -> Result<Vec<Value>> {
    let items = list.members()?;
    indices
        .members()?
        .iter()
        .map(|index| Ok(items[position(index, items.len())?].clone()))
        .collect()
}

fn pack(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([size @ Value::Integer(_), list] | [list, size @ Value::Integer(_)]) = arguments else {
        return Err(call.mismatch());
    };
    let (size, items) = (size.to_usize()?, list.members()?);
    if size == 0 && !items.is_empty() {
        return Err(Error::invalid("the items cannot be packed in lists of 0").into());
    }
    let piece = |chunk: &[Value]| match list {
        Value::String(_) => {
            chunk.iter().map(|c| c.text(&call.control)).collect::<Result<String>>().map(Value::from)
        }
        _ => Ok(Value::list(chunk.to_vec())),
    };
    Ok(Value::list(items.chunks(size.max(1)).map(piece).collect::<Result<Vec<_>>>()?))
}

fn mingle(call: &mut Call, lists: &Value) -> Outcome<Value> {
    let mut lists = lists.members()?.iter().map(Value::members).collect::<Result<Vec<_>>>()?;
    let total = item_count(Some(lists.iter().map(|list| list.len()).sum()))?;
    let mut items = Vec::with_capacity(total);
    for round in 0..total {
        call.control.check()?;
        lists.retain(|list| round < list.len());
        items.extend(lists.iter().map(|list| list[round].clone()));
    }
    Ok(Value::list(items))
}

/// The first position of an item that no other lies on that side of; `None` in an empty list.
pub(super) fn extreme(call: &mut Call, items: &[Value], side: Ordering) -> Outcome<Option<usize>> {
    let mut best = 0;
    for (position, item) in items.iter().enumerate().skip(1) {
        if call.evaluator.order(item, &items[best])? == side {
            best = position;
        }
    }
    Ok((!items.is_empty()).then_some(best))
}

fn extreme_position(call: &mut Call, list: &Value, side: Ordering) -> Outcome<Value> {
    let position = extreme(call, &list.members()?, side)?;
    Ok(position.ok_or_else(|| Error::invalid("an empty list has no extreme item"))?.into())
}

fn sublists(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [list, test, functions @ ..] = arguments else { return Err(call.mismatch()) };
    let items = list.members()?;
    let judged = items.iter().map(|item| Ok((call.apply(test, item.clone())?.to_bool()?, item)));
    let judged = judged.collect::<Outcome<Vec<_>>>()?;
    let image = |run: &[(bool, &Value)]| {
        let (value, function) = match run {
            [(false, item)] => ((*item).clone(), functions.get(1)),
            _ => (Value::list(run.iter().map(|(_, item)| (*item).clone())), functions.first()),
        };
        function.map_or(Ok(value.clone()), |function| call.apply(function, value))
    };
    Ok(Value::list(judged.chunk_by(|a, b| a.0 && b.0).map(image).collect::<Outcome<Vec<_>>>()?))
}
