//! Listing subsets, permutations, partitions and compositions.

use super::kinds::*;
use super::lists::items_or_count;
use super::{Action, Builtin};
use crate::base::combinatorics;
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::value::limits::check_lists;
use crate::language::value::{Key, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["subsets"],
        signatures: &["subsets(L, k)", "subsets(n, k)", "subsets L"],
        summary: "The subsets of k items, or all the subsets, of a list or a set; n stands for 0, ..., n-1.",
        example: "subsets(3, 2)",
        rings: ANY,
        action: Action::Function(subsets),
    },
    Builtin {
        names: &["permutations"],
        signatures: &["permutations L", "permutations n"],
        summary: "All the orders of the items; n stands for 0, ..., n-1.",
        example: "permutations 3",
        rings: ANY,
        action: Action::Unary(|call, value| permutations(call, value, false)),
    },
    Builtin {
        names: &["uniquePermutations"],
        signatures: &["uniquePermutations L"],
        summary: "The distinct orders of the items.",
        example: "uniquePermutations {1, 1, 2}",
        rings: ANY,
        action: Action::Unary(|call, value| permutations(call, value, true)),
    },
    Builtin {
        names: &["partitions"],
        signatures: &["partitions n", "partitions(n, k)"],
        summary: "The partitions of n, with parts of at most k.",
        example: "apply(partitions 4, toList)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let ([n] | [n, _]) = arguments else { return Err(call.mismatch()) };
            let most = arguments.get(1).unwrap_or(n).to_i64()?.max(0) as usize;
            let all = usize::try_from(n.to_i64()?).ok().into_iter();
            listed(
                call,
                all.flat_map(|n| combinatorics::partitions(n, most)),
                n.to_i64()?.max(0) as usize,
                |parts| {
                    Value::typed_list(
                        Value::Class("Partition"),
                        parts.into_iter().map(Value::from).collect(),
                    )
                },
            )
        }),
    },
    Builtin {
        names: &["compositions"],
        signatures: &["compositions(k, n)", "compositions n"],
        summary: "The lists of k natural numbers whose sum is n; k is n if it is not given.",
        example: "compositions(2, 3)",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let ([length @ sum] | [length, sum]) = arguments else { return Err(call.mismatch()) };
            let (length, sum) = (length.to_usize()?, usize::try_from(sum.to_i64()?).ok());
            let all = sum.into_iter().flat_map(|sum| combinatorics::compositions(length, sum));
            listed(call, all, length, Value::list)
        }),
    },
    Builtin {
        names: &["inversePermutation"],
        signatures: &["inversePermutation L"],
        summary: "The inverse of a permutation of 0, ..., n-1.",
        example: "inversePermutation {2, 0, 1}",
        rings: ANY,
        action: Action::Unary(|_, value| {
            let mut pairs: Vec<_> = value.to_integers()?.into_iter().zip(0_i64..).collect();
            pairs.sort_unstable();
            if !pairs.iter().map(|pair| pair.0).eq(0..pairs.len() as i64) {
                return Err(Error::invalid("this list is not a permutation of 0, 1, ...").into());
            }
            Ok(Value::list(pairs.into_iter().map(|pair| pair.1)))
        }),
    },
];

/// The list of these lists, none of which is longer than `longest`, while that is within the limits.
fn listed(
    call: &Call,
    all: impl Iterator<Item = Vec<usize>>,
    longest: usize,
    value: impl Fn(Vec<usize>) -> Value,
) -> Outcome<Value> {
    check_lists(1, longest)?;
    let (mut lists, mut items) = (Vec::new(), 0);
    for list in all {
        call.control.check()?;
        items += list.len();
        check_lists(lists.len() + 1, items / (lists.len() + 1))?;
        lists.push(value(list));
    }
    Ok(Value::list(lists))
}

/// The sets of `size` positions below `n`, ordered by their last position first.
pub(super) fn combinations(n: usize, size: usize) -> Result<Vec<Vec<usize>>> {
    let Some(others) = n.checked_sub(size) else { return Ok(Vec::new()) };
    let count =
        (0..size.min(others)).try_fold(1_usize, |c, i| Some(c.checked_mul(n - i)? / (i + 1)));
    check_lists(count.unwrap_or(usize::MAX), size)?;
    Ok(combinatorics::subsets(n, size).collect())
}

fn subsets(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([whole] | [whole, _]) = arguments else { return Err(call.mismatch()) };
    let items = items_or_count(whole)?;
    let n = items.len();
    let chosen = match arguments.get(1).map(Value::to_i64).transpose()? {
        Some(size) => combinations(n, usize::try_from(size).unwrap_or(usize::MAX))?,
        None => {
            let count = 1_usize.checked_shl(n as u32).unwrap_or(usize::MAX);
            check_lists(count, n / 2)?;
            (0..count).map(|mask| (0..n).filter(|k| mask >> k & 1 == 1).collect()).collect()
        }
    };
    let subset = |positions: Vec<usize>| {
        let members = positions.into_iter().map(|k| items[k].clone());
        match whole {
            Value::HashTable(_) => Value::set(members, &call.control),
            _ => call.control.check().map(|()| Value::list(members)),
        }
    };
    Ok(Value::list(chosen.into_iter().map(subset).collect::<Result<Vec<_>>>()?))
}

fn permutations(call: &mut Call, value: &Value, distinct: bool) -> Outcome<Value> {
    let items = items_or_count(value)?;
    let mut positions: Vec<_> = (0..items.len()).collect();
    if distinct {
        let mut first = rustc_hash::FxHashMap::default();
        for (position, item) in positions.iter_mut().zip(items.iter()) {
            *position = *first.entry(Key::of(item, &call.control)?).or_insert(*position);
        }
    } else {
        check_lists((1..=items.len()).fold(1, usize::saturating_mul), items.len())?;
    }
    listed(call, combinatorics::permutations(positions), items.len(), |order| {
        Value::list(order.into_iter().map(|k| items[k].clone()))
    })
}
