//! The names that monomial orders are written with.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::Error;
use crate::base::limits::MAX_VARIABLES;
use crate::language::eval::{Call, Outcome};
use crate::language::value::{Symbol, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["MonomialOrder", "GRevLex", "Lex", "GLex", "RevLex"],
        signatures: &[
            "MonomialOrder => Lex",
            "MonomialOrder => {2, 3}",
            "MonomialOrder => {Lex => 2, GRevLex => {1, 2}}",
        ],
        summary: "Orders the terms of a ring's polynomials, block by block; an integer is a block in GRevLex, as are the variables left over.",
        example: "R = QQ[x, y, MonomialOrder => Lex];\ngens gb ideal(x^2 - y, x*y - 1)",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["Weights"],
        signatures: &["MonomialOrder => {Weights => {2, 1}, Lex}", "Weights => {2, 1}"],
        summary: "Compares monomials by a weight before the rest of the order does.",
        example: "R = QQ[x, y, Weights => {1, 3}];\nx^2 + y",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["Position", "Up", "Down"],
        signatures: &["MonomialOrder => {Position => Down, GRevLex}"],
        summary: "Says where, and which way, an order compares the components of a free module; by default last and Up.",
        example: "R = QQ[x, y, MonomialOrder => {Position => Down}];\nx + y^2",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["Eliminate"],
        signatures: &["MonomialOrder => Eliminate n"],
        summary: "The order that eliminates the first n variables.",
        example: "R = QQ[t, x, y, MonomialOrder => Eliminate 1];\ngens gb ideal(x - t^2, y - t^3)",
        rings: ANY,
        action: Action::Function(eliminate),
    },
    Builtin {
        names: &["ProductOrder"],
        signatures: &["MonomialOrder => ProductOrder {m, n, ...}"],
        summary: "GRevLex on the first m variables, then on the next n, and so on.",
        example: "R = QQ[x, y, z, MonomialOrder => ProductOrder {1, 2}];\ny^2 + x + z",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [sizes @ Value::List(_)] => Ok(Value::list(sizes.to_integers()?)),
            _ => Err(call.mismatch()),
        }),
    },
];

fn eliminate(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [count @ Value::Integer(_)] = arguments else { return Err(call.mismatch()) };
    let count = count.to_usize()?;
    if count > MAX_VARIABLES {
        return Err(
            Error::too_large(format!("a ring can have at most {MAX_VARIABLES} variables")).into()
        );
    }
    Ok(Value::option(Symbol::global("Weights").into(), Value::list(vec![1_i64; count])))
}
