//! Hash tables, sets and tallies.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome, Signal};
use crate::language::value::limits::item_count;
use crate::language::value::{Entries, HashTable, Key, Value, entries_of};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["hashTable"],
        signatures: &["hashTable {key => value, ...}", "hashTable(f, L)"],
        summary: "A table of values by key: H#key is a value, H#?key whether there is one, and H.name is H#(symbol name). f combines the values of a repeated key.",
        example: "H = hashTable {\"a\" => 1, weight => 4};\n(H#\"a\", H.weight, H#?2)",
        rings: ANY,
        action: Action::Function(hash_table),
    },
    Builtin {
        names: &["keys"],
        signatures: &["keys H"],
        summary: "The list of the keys of a hash table; sort it if the order matters.",
        example: "keys hashTable {1 => a, 2 => b}",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(Value::list(table(value)?.keys()))),
    },
    Builtin {
        names: &["values"],
        signatures: &["values H"],
        summary: "The list of the values of a hash table, in the order of its keys.",
        example: "values hashTable {1 => a, 2 => b}",
        rings: ANY,
        action: Action::Unary(|_, value| {
            Ok(Value::list(table(value)?.pairs().into_iter().map(|pair| pair.1)))
        }),
    },
    Builtin {
        names: &["pairs"],
        signatures: &["pairs H", "pairs L"],
        summary: "The pairs (key, value) of a hash table, or (position, item) of a list.",
        example: "pairs hashTable {1 => a, 2 => b}",
        rings: ANY,
        action: Action::Unary(pairs),
    },
    Builtin {
        names: &["applyValues"],
        signatures: &["applyValues(H, f)"],
        summary: "The table with f applied to each value.",
        example: "applyValues(hashTable {a => 1, b => 2}, n -> 10*n)",
        rings: ANY,
        action: Action::Function(apply_values),
    },
    Builtin {
        names: &["applyKeys"],
        signatures: &["applyKeys(H, f)", "applyKeys(H, f, g)"],
        summary: "The table with f applied to each key; g combines the values of keys that fall together.",
        example: "applyKeys(hashTable {1 => 5, 3 => 6}, odd, plus)",
        rings: ANY,
        action: Action::Function(apply_keys),
    },
    Builtin {
        names: &["applyPairs"],
        signatures: &["applyPairs(H, f)"],
        summary: "The table of the pairs f(key, value); null drops a pair.",
        example: "applyPairs(hashTable {a => 1}, (k, v) -> (v, k))",
        rings: ANY,
        action: Action::Function(apply_pairs),
    },
    Builtin {
        names: &["scanPairs"],
        signatures: &["scanPairs(H, f)"],
        summary: "Calls f(key, value) for each pair.",
        example: "scanPairs(hashTable {a => 1}, (k, v) -> print v)",
        rings: ANY,
        action: Action::Function(|call, arguments| scan(call, arguments, both)),
    },
    Builtin {
        names: &["scanKeys"],
        signatures: &["scanKeys(H, f)"],
        summary: "Calls f on each key.",
        example: "scanKeys(hashTable {a => 1}, print)",
        rings: ANY,
        action: Action::Function(|call, arguments| scan(call, arguments, |pair| pair.0)),
    },
    Builtin {
        names: &["scanValues"],
        signatures: &["scanValues(H, f)"],
        summary: "Calls f on each value.",
        example: "scanValues(hashTable {a => 1}, print)",
        rings: ANY,
        action: Action::Function(|call, arguments| scan(call, arguments, |pair| pair.1)),
    },
    Builtin {
        names: &["merge"],
        signatures: &["merge(H, K, f)"],
        summary: "The pairs of both tables, with f combining the two values of a shared key.",
        example: "merge(hashTable {a => 1, b => 2}, hashTable {b => 5}, plus)",
        rings: ANY,
        action: Action::Function(merge),
    },
    Builtin {
        names: &["combine"],
        signatures: &["combine(H, K, f, g, h)"],
        summary: "For each pair of H with each of K, f of the keys with g of the values; h combines the values of a repeated key.",
        example: "H = hashTable {0 => 1, 1 => 1};\ncombine(H, H, plus, times, plus)",
        rings: ANY,
        action: Action::Function(combine),
    },
    Builtin {
        names: &["remove"],
        signatures: &["remove(H, key)"],
        summary: "Takes a key out of a mutable hash table.",
        example: "H = new MutableHashTable from {a => 1}; H.b = 2;\nremove(H, a); keys H",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [container, key] = arguments else { return Err(call.mismatch()) };
            Ok(table(container)?.remove(key, &call.control).map(|()| Value::Null)?)
        }),
    },
    Builtin {
        names: &["partition"],
        signatures: &["partition(f, L)", "partition(f, L, keys)", "partition(f, S)"],
        summary: "The items of a list, a set or a tally, in a table by the value of f on them.",
        example: "partition(even, {1, 2, 3, 4})",
        rings: ANY,
        action: Action::Function(partition),
    },
    Builtin {
        names: &["set"],
        signatures: &["set L"],
        summary: "The set of the items; +, *, - and ** are union, intersection, difference and product.",
        example: "set {1, 2, 3} - set {2}",
        rings: ANY,
        action: Action::Unary(|call, value| {
            Ok(Value::set(value.members()?.to_vec(), &call.control)?)
        }),
    },
    Builtin {
        names: &["tally"],
        signatures: &["tally L"],
        summary: "How often each item occurs; t_x is the count of x.",
        example: "tally {2, 1, 2}",
        rings: ANY,
        action: Action::Unary(|call, value| Ok(tally(call, value)?)),
    },
    Builtin {
        names: &["elements"],
        signatures: &["elements S"],
        summary: "The members of a set or a tally as a list, each as often as it is counted.",
        example: "elements tally {2, 1, 2}",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(Value::list(elements(value)?))),
    },
    Builtin {
        names: &["commonest"],
        signatures: &["commonest L"],
        summary: "The items that occur most often.",
        example: "commonest {1, 2, 2, 3}",
        rings: ANY,
        action: Action::Unary(commonest),
    },
    Builtin {
        names: &["mutable", "isMutable"],
        signatures: &["mutable value"],
        summary: "Whether the parts of a value can be assigned to.",
        example: "mutable new MutableList from {1, 2}",
        rings: ANY,
        action: Action::Unary(|_, value| {
            let class = value.class();
            let kinds = ["MutableHashTable", "MutableList", "MutableMatrix", "Symbol"];
            Ok(kinds.iter().any(|kind| class.descends_from(kind)).into())
        }),
    },
    Builtin {
        names: &["copy"],
        signatures: &["copy value"],
        summary: "A new mutable table, list or matrix with the same contents; any other value itself.",
        example: "L = new MutableList from {1}; M = copy L; M#0 = 2;\nL#0",
        rings: ANY,
        action: Action::Unary(|_, value| {
            Ok(match value {
                Value::HashTable(table) => like(table, table.entries().clone()),
                Value::MutableList(list) => value.with_items(list.to_vec()),
                Value::MutableMatrix(matrix) => Value::mutable_matrix(&matrix.to_matrix()?),
                _ => value.clone(),
            })
        }),
    },
    Builtin {
        names: &["peek"],
        signatures: &["peek value"],
        summary: "A value as text, with the contents of a mutable table or list shown.",
        example: "peek new MutableHashTable from {a => 1}",
        rings: ANY,
        action: Action::Unary(|call, value| Ok(value.peeked(&call.control)?.into())),
    },
];

fn table(value: &Value) -> Result<&HashTable> {
    match value {
        Value::HashTable(table) => Ok(table),
        Value::Type(class) => Ok(&class.fields),
        _ if value.class().descends_from("HashTable") => {
            Err(Error::missing(format!("Macaulay2's fields of {}", value.kind())))
        }
        _ => Err(value.expected("a hash table")),
    }
}

pub(super) fn like(table: &HashTable, entries: Entries) -> Value {
    Value::table_of(table.class().clone(), entries)
}

pub(super) fn both((key, value): (Value, Value)) -> Value {
    Value::sequence([key, value])
}

/// The entries for these pairs. Without a function to combine its values, a key may not repeat.
fn gathered(
    call: &mut Call,
    pairs: Vec<(Value, Value)>,
    combine: Option<&Value>,
) -> Outcome<Entries> {
    let mut entries = Entries::default();
    for (key, mut value) in pairs {
        call.control.check()?;
        let identity = Key::of(&key, &call.control)?;
        if let Some((_, earlier)) = entries.get(&identity) {
            let combine = combine.ok_or_else(|| {
                Error::invalid("two keys have the same image")
                    .with_help("applyKeys(H, f, g) combines their values with g")
            })?;
            match call.apply(combine, Value::sequence([earlier.clone(), value])) {
                Ok(combined) => value = combined,
                Err(signal) => {
                    signal.continued()?;
                    entries.swap_remove(&identity);
                    continue;
                }
            }
        }
        entries.insert(identity, (key, value));
    }
    Ok(entries)
}

fn hash_table(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let entries = match arguments {
        [pairs] => pairs.to_entries(&call.control)?,
        [combine @ Value::Function(_), pairs] => gathered(call, pairs.to_pairs()?, Some(combine))?,
        _ => return Err(call.mismatch()),
    };
    Ok(Value::table_of(Value::Class("HashTable"), entries))
}

fn pairs(_: &mut Call, value: &Value) -> Outcome<Value> {
    if value.items().is_some() || matches!(value, Value::MutableList(_)) {
        let items = value.members()?;
        return Ok(Value::sequence(
            items.iter().enumerate().map(|(k, item)| both((k.into(), item.clone()))),
        ));
    }
    Ok(Value::list(table(value)?.pairs().into_iter().map(both)))
}

fn apply_values(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [container, f] = arguments else { return Err(call.mismatch()) };
    let mut entries = table(container)?.entries().clone();
    for (_, value) in entries.values_mut() {
        *value = call.apply(f, std::mem::take(value))?;
    }
    Ok(like(table(container)?, entries))
}

fn apply_keys(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([container, f] | [container, f, _]) = arguments else { return Err(call.mismatch()) };
    let pairs = table(container)?.pairs().into_iter();
    let pairs =
        pairs.map(|(key, value)| Ok((call.apply(f, key)?, value))).collect::<Outcome<_>>()?;
    Ok(like(table(container)?, gathered(call, pairs, arguments.get(2))?))
}

fn apply_pairs(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [container, f] = arguments else { return Err(call.mismatch()) };
    let images = table(container)?.pairs().into_iter().map(|pair| call.apply(f, both(pair)));
    let images = Value::list(images.collect::<Outcome<Vec<_>>>()?);
    Ok(like(table(container)?, images.to_entries(&call.control)?))
}

fn scan(call: &mut Call, arguments: &[Value], part: fn((Value, Value)) -> Value) -> Outcome<Value> {
    let [container, f] = arguments else { return Err(call.mismatch()) };
    let mut pairs = table(container)?.pairs().into_iter();
    let outcome = pairs.try_for_each(|pair| call.apply(f, part(pair)).map(drop));
    outcome.map(|()| Value::Null).or_else(Signal::broken_with)
}

/// Of the nearest class that both tables belong to.
fn like_both(a: &HashTable, b: &HashTable, entries: Entries) -> Value {
    let is_shared = |class: &Value| b.class().ancestors().any(|other| other.is_same_type(class));
    Value::table_of(
        a.class().ancestors().find(is_shared).unwrap_or(Value::Class("HashTable")),
        entries,
    )
}

fn merge(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [a, b, f] = arguments else { return Err(call.mismatch()) };
    let (a, b) = (table(a)?, table(b)?);
    Ok(like_both(a, b, gathered(call, [a.pairs(), b.pairs()].concat(), Some(f))?))
}

fn combine(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [a, b, of_keys, of_values, of_repeats] = arguments else { return Err(call.mismatch()) };
    let (a, b) = (table(a)?, table(b)?);
    item_count(a.len().checked_mul(b.len()))?;
    let (mut pairs, others) = (Vec::new(), b.pairs());
    for (key, value) in a.pairs() {
        for (other_key, other_value) in others.iter().cloned() {
            let pair = call.apply(of_keys, both((key.clone(), other_key))).and_then(|key| {
                Ok((key, call.apply(of_values, both((value.clone(), other_value)))?))
            });
            pair.map(|pair| pairs.push(pair)).or_else(Signal::continued)?;
        }
    }
    Ok(like_both(a, b, gathered(call, pairs, Some(of_repeats))?))
}

fn partition(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([f, whole] | [f, whole, _]) = arguments else { return Err(call.mismatch()) };
    let members = match whole {
        Value::HashTable(table) => table.pairs(),
        _ => whole.members()?.iter().map(|item| (item.clone(), Value::Null)).collect(),
    };
    let mut groups = indexmap::IndexMap::<Key, (Value, Vec<_>)>::new();
    for key in arguments.get(2).map(Value::members).transpose()?.iter().flat_map(|keys| keys.iter())
    {
        groups.insert(Key::of(key, &call.control)?, (key.clone(), Vec::new()));
    }
    for member in members {
        let key = call.apply(f, member.0.clone())?;
        groups.entry(Key::of(&key, &call.control)?).or_insert((key, Vec::new())).1.push(member);
    }
    let part = |members: Vec<(Value, Value)>| match whole {
        Value::HashTable(table) => Ok(like(table, entries_of(members, &call.control)?)),
        _ => Ok(whole.with_items(members.into_iter().map(|member| member.0).collect())),
    };
    let entries = groups
        .into_iter()
        .map(|(identity, (key, members))| part(members).map(|part| (identity, (key, part))));
    Ok(Value::table_of(Value::Class("HashTable"), entries.collect::<Result<_>>()?))
}

fn tally(call: &mut Call, value: &Value) -> Result<Value> {
    let mut entries = Entries::default();
    for item in value.members()?.iter() {
        call.control.check()?;
        let entry =
            entries.entry(Key::of(item, &call.control)?).or_insert((item.clone(), 0_i64.into()));
        entry.1 = (entry.1.to_i64()? + 1).into();
    }
    Ok(Value::table_of(Value::Class("Tally"), entries))
}

pub(super) fn elements(value: &Value) -> Result<Vec<Value>> {
    let tally = value.as_table("Tally").ok_or_else(|| value.expected("a set or a tally"))?;
    let mut all = Vec::new();
    for (member, count) in tally.pairs() {
        let length = item_count(all.len().checked_add(count.to_usize()?))?;
        all.resize(length, member);
    }
    Ok(all)
}

fn commonest(call: &mut Call, value: &Value) -> Outcome<Value> {
    let counted =
        if value.as_table("Tally").is_some() { value.clone() } else { tally(call, value)? };
    let counts = table(&counted)?.pairs();
    let most = counts.iter().filter_map(|(_, count)| count.as_integer()).max();
    Ok(Value::list(
        counts.iter().filter(|pair| pair.1.as_integer() == most).map(|pair| pair.0.clone()),
    ))
}
