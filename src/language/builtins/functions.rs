//! Types, methods, and functions that make or stand for other functions.

use std::cell::OnceCell;
use std::rc::Rc;

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome, converted};
use crate::language::operators::compare;
use crate::language::syntax::{Binary, Unary};
use crate::language::value::{Derived, Function, Key, MethodFunction, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["method"],
        signatures: &[
            "method()",
            "method(Options => {Name => default, ...})",
            "method(Binary => true)",
            "method(Dispatch => Thing)",
        ],
        summary: "A function that chooses its method by the types of its arguments; `f T := ...` installs one, also for a builtin or an operator.",
        example: "area = method(Options => {Scale => 1});\narea ZZ := o -> n -> o.Scale * n^2;\narea(3, Scale => 2)",
        rings: ANY,
        action: Action::Computation(method, &["Options", "TypicalValue", "Binary", "Dispatch"]),
    },
    Builtin {
        names: &["Options"],
        signatures: &[
            "method(Options => {Name => default, ...})",
            "{Name => default, ...} >> o -> x -> ...",
        ],
        summary: "Gives a method function options, as >> does a plain function; the function gets their table first.",
        example: "f = method(Options => {By => 1}); f ZZ := o -> n -> n + o.By;\nf(1, By => 5)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["options"],
        signatures: &["options f"],
        summary: "The options that a script has given a function, with their defaults.",
        example: "options({By => 1} >> o -> n -> n + o.By)",
        rings: ANY,
        action: Action::Unary(options),
    },
    Builtin {
        names: &["installMethod"],
        signatures: &[
            "installMethod(f, T, ..., function)",
            "installMethod(symbol +, T, U, function)",
        ],
        summary: "Installs a method, as := does.",
        example: "installMethod(symbol *, String, ZZ, (s, n) -> concatenate(n : s));\n\"ab\" * 2",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [owner, types @ .., function] = arguments else { return Err(call.mismatch()) };
            call.evaluator.install(owner, types, function)?;
            Ok(function.clone())
        }),
    },
    Builtin {
        names: &["lookup"],
        signatures: &["lookup(f, T, ...)"],
        summary: "The method that a script has installed for these types, or null.",
        example: "f = method(); f Thing := x -> 1;\nlookup(f, ZZ)",
        rings: ANY,
        action: Action::Function(lookup),
    },
    Builtin {
        names: &["memoize"],
        signatures: &["memoize f", "memoize(f, {argument => value, ...})"],
        summary: "The same function, which remembers its values.",
        example: "fib = memoize(n -> if n < 2 then n else fib(n - 1) + fib(n - 2));\nfib 80",
        rings: ANY,
        action: Action::Function(memoize),
    },
    Builtin {
        names: &["identity"],
        signatures: &["identity x"],
        summary: "Its argument.",
        example: "apply({1, 2}, {3, 4}, identity)",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(value.clone())),
    },
    Builtin {
        names: &["plus"],
        signatures: &["plus(a, b, ...)"],
        summary: "The sum of its arguments.",
        example: "fold(plus, {1, 2, 3})",
        rings: ANY,
        action: Action::Function(|call, arguments| folded(call, arguments, Binary::Add, 0)),
    },
    Builtin {
        names: &["times"],
        signatures: &["times(a, b, ...)"],
        summary: "The product of its arguments.",
        example: "times(2, 3, 4)",
        rings: ANY,
        action: Action::Function(|call, arguments| folded(call, arguments, Binary::Multiply, 1)),
    },
    Builtin {
        names: &["minus"],
        signatures: &["minus a"],
        summary: "The negative of its argument.",
        example: "apply({1, 2}, minus)",
        rings: ANY,
        action: Action::Unary(|call, value| call.evaluator.unary(Unary::Minus, value)),
    },
    Builtin {
        names: &["difference"],
        signatures: &["difference(a, b)"],
        summary: "a - b, as a function.",
        example: "apply({5, 7}, {1, 2}, difference)",
        rings: ANY,
        action: Action::Function(|call, arguments| operate(call, arguments, Binary::Subtract)),
    },
    Builtin {
        names: &["power"],
        signatures: &["power(a, n)"],
        summary: "a^n, as a function.",
        example: "apply({2, 3}, {3, 2}, power)",
        rings: ANY,
        action: Action::Function(|call, arguments| operate(call, arguments, Binary::Power)),
    },
    Builtin {
        names: &["class"],
        signatures: &["class value"],
        summary: "The type of a value; for a number or a polynomial, its ring.",
        example: "class {1, 2}",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(value.class())),
    },
    Builtin {
        names: &["instance"],
        signatures: &["instance(value, type)"],
        summary: "Whether a value has this type or a kind of it, or lies in this ring.",
        example: "instance(1/2, QQ)",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [value, class] if class.is_type() => Ok(value.distance_to(class).is_some().into()),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["parent"],
        signatures: &["parent T"],
        summary: "The type that a type is a kind of.",
        example: "Pair = new Type of List;\nparent Pair",
        rings: ANY,
        action: Action::Unary(|_, class| {
            Ok(class.parent().unwrap_or(Value::Class(if class.is_type() {
                "Thing"
            } else {
                "Nothing"
            })))
        }),
    },
    Builtin {
        names: &["ancestors"],
        signatures: &["ancestors T"],
        summary: "A type, its parent, and so on.",
        example: "ancestors List",
        rings: ANY,
        action: Action::Unary(|call, class| {
            if class.is_type() { Ok(Value::list(class.ancestors())) } else { Err(call.mismatch()) }
        }),
    },
    Builtin {
        names: &["ancestor"],
        signatures: &["ancestor(T, U)"],
        summary: "Whether the type U is T, or a kind of it.",
        example: "ancestor(HashTable, Set)",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [old, young] if old.is_type() && young.is_type() => {
                Ok(young.ancestors().any(|class| class.is_same_type(old)).into())
            }
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["newClass"],
        signatures: &["newClass(T, value)"],
        summary: "A list or a table with another type, as `new T from value` gives it where no method is installed.",
        example: "newClass(Array, {1, 2})",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [class, contents] = arguments else { return Err(call.mismatch()) };
            Ok(converted(class, contents, &call.control)?)
        }),
    },
    Builtin {
        names: &["protect"],
        signatures: &["protect name"],
        summary: "Accepted for a name without a value, which goes on standing for itself.",
        example: "protect Weight;\nWeight => 2",
        rings: ANY,
        action: Action::Unary(|call, value| {
            value.as_symbol().map(|_| Value::Null).ok_or_else(|| call.mismatch())
        }),
    },
    Builtin {
        names: &[
            "Type",
            "Thing",
            "HashTable",
            "MutableHashTable",
            "MutableList",
            "OptionTable",
            "CacheTable",
            "Set",
            "VirtualTally",
            "Partition",
            "SelfInitializingType",
            "Net",
            "File",
            "MutableMatrix",
            "FunctionClosure",
            "MethodFunction",
            "IndexedVariableTable",
            "GroebnerBasis",
            "Monoid",
            "FractionField",
            "GaloisField",
        ],
        signatures: &["new Type of HashTable", "new MutableHashTable", "new MutableList from L"],
        summary: "The types that `new` makes values of, or derives a script's own types from.",
        example: "Pair = new Type of HashTable;\nPair + Pair := (p, q) -> new Pair from {head => p.head + q.head};\np = new Pair from {head => 1};\n(p + p).head",
        rings: ANY,
        action: Action::Class,
    },
    Builtin {
        names: &["ultimate"],
        signatures: &["ultimate(f, x)"],
        summary: "Applies f again and again, until it fails or changes nothing.",
        example: "ultimate(flatten, {{{1}}, {2}})",
        rings: ANY,
        action: Action::Function(ultimate),
    },
];

fn derived(derived: Derived) -> Value {
    Value::Function(Function::Derived(Rc::new(derived)))
}

fn method(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    if !arguments.is_empty() {
        return Err(call.mismatch());
    }
    let options = match call.option("Options") {
        None | Some(Value::Null) => None,
        Some(Value::Boolean(true)) => Some(None),
        Some(defaults) => Some(Some(defaults.to_entries(&call.control)?)),
    };
    let is_thing = |value: &Value| matches!(value, Value::Class("Thing"));
    let takes_one = match call.option("Dispatch") {
        None => false,
        Some(Value::List(each)) if each.iter().all(is_thing) => false,
        Some(only) if is_thing(only) => true,
        Some(_) => {
            return Err(Error::missing(
                "methods that are chosen by an argument that is itself a type",
            )
            .into());
        }
    };
    let is_binary = call.flag("Binary")?.unwrap_or(false);
    Ok(derived(Derived::Method(MethodFunction {
        name: OnceCell::new(),
        options,
        takes_one,
        is_binary,
    })))
}

fn options(call: &mut Call, value: &Value) -> Outcome<Value> {
    let defaults = match value {
        Value::Ring(ring) | Value::Monoid(ring) => {
            return super::ring_constructions::options(call, ring);
        }
        Value::Function(Function::Derived(derived)) => match &**derived {
            Derived::WithOptions { defaults, .. } => Some(defaults),
            Derived::Method(method) => method.options.as_ref(),
            Derived::Partial { .. } | Derived::Memoized { .. } => None,
        },
        Value::Function(Function::Closure(_) | Function::Composition(_)) => None,
        _ => return Err(Error::missing("`options` of a builtin").into()),
    };
    Ok(match defaults {
        None => Value::Null,
        Some(None) => true.into(),
        Some(Some(entries)) => Value::table_of(Value::Class("OptionTable"), entries.clone()),
    })
}

fn lookup(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [owner, types @ ..] = arguments else { return Err(call.mismatch()) };
    match (call.evaluator.lookup(&Key::of(owner, &call.control)?, types), owner) {
        (Some((method, _)), _) => Ok(method),
        (None, Value::Function(Function::Derived(_))) => Ok(Value::Null),
        (None, _) => Err(Error::missing("Macaulay2's own methods as values").into()),
    }
}

fn memoize(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (function, entries) = match arguments {
        [f @ Value::Function(_)] => (f.clone(), Default::default()),
        [f @ Value::Function(_), known] => (f.clone(), known.to_entries(&call.control)?),
        _ => return Err(call.mismatch()),
    };
    let known = Value::table_of(Value::Class("MutableHashTable"), entries);
    Ok(derived(Derived::Memoized { function, known }))
}

fn folded(call: &mut Call, arguments: &[Value], operator: Binary, empty: i64) -> Outcome<Value> {
    let Some((first, rest)) = arguments.split_first() else { return Ok(empty.into()) };
    rest.iter().try_fold(first.clone(), |total, next| call.evaluator.binary(operator, &total, next))
}

fn operate(call: &mut Call, arguments: &[Value], operator: Binary) -> Outcome<Value> {
    let [a, b] = arguments else { return Err(call.mismatch()) };
    call.evaluator.binary(operator, a, b)
}

fn ultimate(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [f, start] = arguments else { return Err(call.mismatch()) };
    let mut value = start.clone();
    loop {
        match call.apply(f, value.clone()) {
            Ok(next) if !compare::same(&next, &value, &call.control)? => value = next,
            Err(signal) if !signal.is_caught() => return Err(signal),
            _ => return Ok(value),
        }
    }
}
