//! Sorting lists, and the entries of a matrix with one row.

use std::cmp::Ordering;

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::compare;
use crate::language::value::{Matrix, Value};

const OPTIONS: &[&str] = &["DegreeOrder", "MonomialOrder"];

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["sort"],
        signatures: &[
            "sort L",
            "sort M",
            "sort(M, DegreeOrder => Ascending, MonomialOrder => Descending)",
        ],
        summary: "The items, or the entries of a row, in ascending order; by degree first if that is asked for.",
        example: "sort {3, 1, 2}",
        rings: ANY,
        action: Action::Computation(|call, arguments| sort(call, arguments, false), OPTIONS),
    },
    Builtin {
        names: &["rsort"],
        signatures: &["rsort L", "rsort M"],
        summary: "The items in the opposite order to that of `sort`.",
        example: "rsort {3, 1, 2}",
        rings: ANY,
        action: Action::Computation(|call, arguments| sort(call, arguments, true), OPTIONS),
    },
    Builtin {
        names: &["sortColumns"],
        signatures: &["sortColumns M"],
        summary: "The positions of the entries of a row, in the order that `sort` puts them in.",
        example: "R = QQ[x, y];\nsortColumns matrix {{x^2, y, x}}",
        rings: ANY,
        action: Action::Computation(
            |call, arguments| match arguments {
                [Value::Matrix(row)] => Ok(Value::list(sorted_columns(call, row)?)),
                _ => Err(call.mismatch()),
            },
            OPTIONS,
        ),
    },
];

/// Whether an option says `Descending`, if it is given.
fn descends(call: &Call, option: &str) -> Outcome<Option<bool>> {
    let Some(way) = call.option(option).filter(|way| !matches!(way, Value::Null)) else {
        return Ok(None);
    };
    match way.as_symbol().as_ref().map(|symbol| &*symbol.name) {
        Some(way @ ("Ascending" | "Descending")) => Ok(Some(way == "Descending")),
        _ => Err(way.expected("Ascending or Descending").into()),
    }
}

/// The positions of the items in the order that the call asks for.
fn sorted_positions(call: &mut Call, items: &[Value]) -> Outcome<Vec<usize>> {
    let (by_degree, by_terms) = (descends(call, "DegreeOrder")?, descends(call, "MonomialOrder")?);
    let directed = |order: Ordering, descends| if descends { order.reverse() } else { order };
    let weight = |item: &Value| match item {
        Value::Polynomial(f) => {
            f.terms().iter().map(|term| f.ring().grading().weight(&term.monomial)).max()
        }
        _ => None,
    };
    compare::sorted_by(&(0..items.len()).collect::<Vec<_>>(), &mut |&i, &j| match by_degree
        .map(|descends| directed(weight(&items[i]).cmp(&weight(&items[j])), descends))
    {
        Some(order) if order.is_ne() => Ok(order),
        _ => Ok(directed(call.evaluator.order(&items[i], &items[j])?, by_terms == Some(true))),
    })
}

fn sorted_columns(call: &mut Call, row: &Matrix) -> Outcome<Vec<usize>> {
    if row.row_count() != 1 {
        return Err(Error::missing("sorting the columns of a matrix with several rows").into());
    }
    sorted_positions(call, row.entries())
}

fn sort(call: &mut Call, arguments: &[Value], is_reversed: bool) -> Outcome<Value> {
    let directed = |mut positions: Vec<usize>| {
        if is_reversed {
            positions.reverse();
        }
        positions
    };
    // A sequence is taken for several arguments, but it is the one list to sort.
    let list = if call.is_given_sequence() {
        &Value::sequence(arguments.to_vec())
    } else {
        arguments.first().ok_or_else(|| call.mismatch())?
    };
    if let Value::Matrix(row) = list {
        return Ok(row.submatrix(&[0], &directed(sorted_columns(call, row)?))?.into());
    }
    let items = list.members()?;
    let positions = directed(sorted_positions(call, &items)?);
    Ok(list.with_items(positions.into_iter().map(|k| items[k].clone()).collect()))
}
