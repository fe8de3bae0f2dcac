//! Running a function over the items of lists.

use super::kinds::*;
use super::lists::items_or_count;
use super::patterns::selected;
use super::tables::{both, elements, like};
use super::{Action, Builtin};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome, Signal, is_callable};
use crate::language::operators::Total;
use crate::language::syntax::Binary;
use crate::language::value::limits::item_count;
use crate::language::value::{Domain, Items, Value, entries_of};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["apply"],
        signatures: &["apply(L, f)", "apply(n, f)", "apply(L, M, f)"],
        summary: "The values of f on the items, on 0, ..., n-1, or on pairs; also written L / f.",
        example: "apply(4, i -> i^2)",
        rings: ANY,
        action: Action::Function(apply),
    },
    Builtin {
        names: &["scan"],
        signatures: &["scan(L, f)", "scan(n, f)", "scan(L, M, f)"],
        summary: "Calls f as `apply` does, and keeps no values; `break` ends it.",
        example: "scan({1, 2}, print)",
        rings: ANY,
        action: Action::Function(scan),
    },
    Builtin {
        names: &["table"],
        signatures: &["table(L, M, f)", "table(m, n, f)"],
        summary: "The list of rows of the values f(a, b), for a in L and b in M.",
        example: "table(2, 3, (i, j) -> i + j)",
        rings: ANY,
        action: Action::Function(table),
    },
    Builtin {
        names: &["select"],
        signatures: &[
            "select(L, f)",
            "select(n, L, f)",
            "select(L, T)",
            "select(H, f)",
            "select(pattern, s)",
        ],
        summary: "The items, or the first n items, for which f is true or that have the type T; the pairs of a table by their values; the matches in a string.",
        example: "select({1, 2, 3, 4}, even)",
        rings: ANY,
        action: Action::Function(select),
    },
    Builtin {
        names: &["positions"],
        signatures: &["positions(L, f)"],
        summary: "The positions of the items for which f is true.",
        example: "positions({5, 6, 7}, odd)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok(Value::list(search(call, arguments, true, usize::MAX)?))
        }),
    },
    Builtin {
        names: &["position"],
        signatures: &["position(L, f)", "position(L, f, Reverse => true)"],
        summary: "The position of the first item, or the last, for which f is true, or null.",
        example: "position({5, 6, 7}, even)",
        rings: ANY,
        action: Action::Computation(position, &["Reverse"]),
    },
    Builtin {
        names: &["number"],
        signatures: &["number(L, f)"],
        summary: "The number of items for which f is true.",
        example: "number({5, 6, 7}, odd)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok(search(call, arguments, true, usize::MAX)?.len().into())
        }),
    },
    Builtin {
        names: &["all"],
        signatures: &["all(L, f)", "all(L, M, f)", "all(H, f)", "all L"],
        summary: "Whether f is true for every item.",
        example: "all({2, 4}, even)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok(search(call, arguments, false, 1)?.is_empty().into())
        }),
    },
    Builtin {
        names: &["any"],
        signatures: &["any(L, f)", "any(L, M, f)", "any(H, f)", "any L"],
        summary: "Whether f is true for some item.",
        example: "any({2, 4}, odd)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            Ok((!search(call, arguments, true, 1)?.is_empty()).into())
        }),
    },
    Builtin {
        names: &["sum"],
        signatures: &["sum L", "sum(L, f)", "sum(n, f)", "sum(L, M, f)"],
        summary: "The sum of the items, or of the values of f on them.",
        example: "sum(4, i -> i^2)",
        rings: ANY,
        action: Action::Unary(sum),
    },
    Builtin {
        names: &["product"],
        signatures: &["product L", "product(L, f)", "product(n, f)", "product(L, M, f)"],
        summary: "The product of the items, or of the values of f on them.",
        example: "product {2, 3, 7}",
        rings: ANY,
        action: Action::Unary(product),
    },
    Builtin {
        names: &["fold"],
        signatures: &["fold(f, L)", "fold(f, x, L)", "fold(L, f)", "fold(L, x, f)"],
        summary: "Combines the items with a function of two arguments: from the left, or from the right if f comes last.",
        example: "fold((a, b) -> 10*a + b, {1, 2, 3})",
        rings: ANY,
        action: Action::Function(|call, arguments| fold(call, arguments, &mut drop)),
    },
    Builtin {
        names: &["accumulate"],
        signatures: &[
            "accumulate(f, L)",
            "accumulate(f, x, L)",
            "accumulate(L, f)",
            "accumulate(L, x, f)",
        ],
        summary: "The list of the values that `fold` passes through.",
        example: "accumulate(plus, 0, {1, 2, 3})",
        rings: ANY,
        action: Action::Function(accumulate),
    },
    Builtin {
        names: &["applyTable"],
        signatures: &["applyTable(T, f)"],
        summary: "The values of f on the entries of a list of lists.",
        example: "applyTable({{1, 2}, {3, 4}}, n -> n^2)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [table, f] = arguments else { return Err(call.mismatch()) };
            let rows = table.members()?;
            let rows = rows.iter().map(|row| apply(call, &[row.clone(), f.clone()]));
            Ok(table.with_items(rows.collect::<Outcome<_>>()?))
        }),
    },
];

/// What a function is to be called on, and the function.
fn work<'v>(call: &Call, arguments: &'v [Value]) -> Outcome<(Items, &'v Value)> {
    match arguments {
        [Value::HashTable(table), f @ Value::Function(_)]
            if matches!(call.name(), "any" | "all") =>
        {
            Ok((table.pairs().into_iter().map(both).collect(), f))
        }
        [list, f] if is_callable(f) => Ok((items_or_count(list)?, f)),
        [a, b, f] if is_callable(f) => {
            let (a, b) = (items_or_count(a)?, items_or_count(b)?);
            if a.len() != b.len() {
                let message =
                    format!("the lists have different lengths, {} and {}", a.len(), b.len());
                return Err(Error::invalid(message)
                    .with_help("`table` runs over all pairs")
                    .into());
            }
            Ok((
                a.iter()
                    .zip(b.iter())
                    .map(|(a, b)| Value::sequence([a.clone(), b.clone()]))
                    .collect(),
                f,
            ))
        }
        _ => Err(call.mismatch()),
    }
}

fn images(call: &mut Call, arguments: &[Value]) -> Outcome<Vec<Value>> {
    let (items, f) = work(call, arguments)?;
    items.iter().map(|item| call.apply(f, item.clone())).collect()
}

fn apply(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let images = images(call, arguments).map(|images| match arguments {
        [Value::Sequence(_), Value::List(_), _] => Value::list(images),
        [Value::String(_), ..] | [_, Value::String(_), _] => Value::sequence(images),
        _ => arguments[0].with_items(images),
    });
    images.or_else(Signal::broken_with)
}

fn scan(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (items, f) = work(call, arguments)?;
    let outcome = items
        .iter()
        .try_fold(Value::Null, |_, item| call.apply(f, item.clone()).map(|_| Value::Null));
    outcome.or_else(Signal::broken_with)
}

fn table(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [rows, columns, f] = arguments else { return Err(call.mismatch()) };
    let (across, down) = (items_or_count(columns)?, items_or_count(rows)?);
    item_count(across.len().checked_mul(down.len()))?;
    let mut row = |a: &Value| {
        let entries = across.iter().map(|b| call.apply(f, Value::sequence([a.clone(), b.clone()])));
        Ok(columns.with_items(entries.collect::<Outcome<_>>()?))
    };
    down.iter()
        .map(&mut row)
        .collect::<Outcome<_>>()
        .map(|all| rows.with_items(all))
        .or_else(Signal::broken_with)
}

/// The first positions, at most `most`, at which the test gives `wanted`.
fn search(call: &mut Call, arguments: &[Value], wanted: bool, most: usize) -> Outcome<Vec<usize>> {
    let (items, test) = match arguments {
        [list] => (list.members()?, None),
        _ => work(call, arguments).map(|(items, f)| (items, Some(f)))?,
    };
    let mut found = Vec::new();
    for (position, item) in items.iter().enumerate() {
        if found.len() == most {
            break;
        }
        let verdict = test.map_or(Ok(item.clone()), |f| call.apply(f, item.clone()))?;
        if verdict.to_bool()? == wanted {
            found.push(position);
        }
    }
    Ok(found)
}

fn select(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (most, rest) = match arguments {
        [Value::String(pattern), Value::String(text)] => {
            return Ok(selected(pattern, "$&", text, &call.control)?);
        }
        [Value::String(pattern), Value::String(template), Value::String(text)] => {
            return Ok(selected(pattern, template, text, &call.control)?);
        }
        [list, class] if class.is_type() => {
            let items = list.members()?;
            return Ok(list.with_items(
                items.iter().filter(|item| item.distance_to(class).is_some()).cloned().collect(),
            ));
        }
        [_, _] => (usize::MAX, arguments),
        [most, _, _] => (most.to_usize()?, &arguments[1..]),
        _ => return Err(call.mismatch()),
    };
    if let [Value::HashTable(table), f] = rest {
        let (pairs, mut kept) = (table.pairs(), Vec::new());
        let values = Value::list(pairs.iter().map(|pair| pair.1.clone()));
        kept.extend(
            search(call, &[values, f.clone()], true, most)?.into_iter().map(|k| pairs[k].clone()),
        );
        return Ok(like(table, entries_of(kept, &call.control)?));
    }
    let (found, items) = (search(call, rest, true, most)?, items_or_count(&rest[0])?);
    Ok(rest[0].with_items(found.into_iter().map(|position| items[position].clone()).collect()))
}

/// What a sum or a product combines: a list, the values of a function, or a range.
fn operands(call: &mut Call, argument: &Value) -> Outcome<Items> {
    match argument {
        Value::Sequence(arguments)
            if arguments.last().is_some_and(|f| is_callable(f) && Domain::of(f).is_none()) =>
        {
            Ok(images(call, arguments)?.into())
        }
        Value::Sequence(arguments)
            if !arguments.is_range() && arguments.iter().any(|a| a.items().is_some()) =>
        {
            Err(call.mismatch())
        }
        Value::HashTable(_) => Ok(elements(argument)?.into()),
        _ => Ok(argument.members()?),
    }
}

fn sum(call: &mut Call, argument: &Value) -> Outcome<Value> {
    let items = operands(call, argument)?;
    let Some((first, rest)) = items.split_first() else { return Ok(0_i64.into()) };
    let mut total = Total::Value(first.clone());
    rest.iter().try_for_each(|item| call.evaluator.add(&mut total, Binary::Add, item))?;
    Ok(total.finish()?)
}

fn product(call: &mut Call, argument: &Value) -> Outcome<Value> {
    let items = operands(call, argument)?;
    let Some((first, rest)) = items.split_first() else { return Ok(1_i64.into()) };
    rest.iter().try_fold(first.clone(), |product, item| {
        call.control.check()?;
        call.evaluator.binary(Binary::Multiply, &product, item)
    })
}

fn position(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let most = if call.flag("Reverse")?.unwrap_or(false) { usize::MAX } else { 1 };
    Ok(search(call, arguments, true, most)?.pop().map_or(Value::Null, Value::from))
}

/// Tells `visit` of each value on the way.
fn fold(call: &mut Call, arguments: &[Value], visit: &mut dyn FnMut(Value)) -> Outcome<Value> {
    let from_left = matches!(arguments.first(), Some(Value::Function(_)));
    let (f, start, list) = match arguments {
        [f, start @ .., list] if from_left && start.len() <= 1 => (f, start, list),
        [list, start @ .., f @ Value::Function(_)] if start.len() <= 1 => (f, start, list),
        _ => return Err(call.mismatch()),
    };
    let mut items = list.members()?.to_vec();
    if !from_left {
        items.reverse();
    }
    let mut items = start.iter().cloned().chain(items);
    let first = items.next().ok_or_else(|| Error::invalid("there is nothing to fold"))?;
    items.try_fold(first, |total, item| {
        let pair = if from_left { [total, item] } else { [item, total] };
        call.apply(f, Value::sequence(pair)).inspect(|total| visit(total.clone()))
    })
}

fn accumulate(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let mut totals = Vec::new();
    fold(call, arguments, &mut |total| totals.push(total))?;
    Ok(match arguments {
        [Value::Function(_), .., list] => list.with_items(totals),
        _ => arguments[0].with_items(totals.into_iter().rev().collect()),
    })
}
