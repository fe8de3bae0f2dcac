//! Reading and writing the files that a script names, and running them.

use super::kinds::*;
use super::strings::string;
use super::{Action, Builtin};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome, plain_path};
use crate::language::value::Value;

/// The packages of which mgd has the part that concerns it, or that Macaulay2 loads unasked.
const PACKAGES: &[&str] = &[
    "Classic",
    "ConwayPolynomials",
    "Depth",
    "Elimination",
    "InverseSystems",
    "MinimalPrimes",
    "MultigradedImplicitization",
    "NAGtypes",
    "NoetherianOperators",
    "PrimaryDecomposition",
    "Saturation",
    "Truncations",
];

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["load"],
        signatures: &["load \"file\""],
        summary: "Runs a file of statements, showing only what it prints.",
        example: "try load \"setup.mgd\" else \"no such file\"",
        rings: ANY,
        action: Action::Unary(|call, path| load(call, path, true)),
    },
    Builtin {
        names: &["needs"],
        signatures: &["needs \"file\""],
        summary: "Loads a file, unless it has been loaded and has not changed since.",
        example: "try needs \"setup.mgd\" else \"no such file\"",
        rings: ANY,
        action: Action::Unary(|call, path| load(call, path, false)),
    },
    Builtin {
        names: &["needsPackage", "loadPackage"],
        signatures: &["needsPackage \"NoetherianOperators\""],
        summary: "Accepted for the packages whose functions mgd has built in.",
        example: "needsPackage \"NoetherianOperators\"",
        rings: ANY,
        action: Action::Computation(needs_package, &["Reload"]),
    },
    Builtin {
        names: &["get"],
        signatures: &["get \"file\""],
        summary: "The contents of a file, as a string.",
        example: "try lines get \"degrees.txt\" else \"no such file\"",
        rings: ANY,
        action: Action::Unary(|call, path| {
            Ok(call.host().contents(plain_path(string(path)?)?)?.into())
        }),
    },
    Builtin {
        names: &["fileExists"],
        signatures: &["fileExists \"file\""],
        summary: "Whether there is such a file or folder.",
        example: "fileExists \"degrees.txt\"",
        rings: ANY,
        action: Action::Unary(|call, path| Ok(call.host().exists(string(path)?).into())),
    },
    Builtin {
        names: &["openOut"],
        signatures: &["openOut \"file\"", "\"file\" << value << endl << close"],
        summary: "Empties or makes a file, for << to write to. A write that fails is an error.",
        example: "f = openOut \"degrees.txt\";\nf << 3 << endl << close",
        rings: ANY,
        action: Action::Unary(|call, path| Ok(call.evaluator.open(string(path)?, false)?)),
    },
    Builtin {
        names: &["openOutAppend"],
        signatures: &["openOutAppend \"file\""],
        summary: "Opens a file for << to write to, after what it holds.",
        example: "openOutAppend \"degrees.txt\" << 4 << endl << close",
        rings: ANY,
        action: Action::Unary(|call, path| Ok(call.evaluator.open(string(path)?, true)?)),
    },
    Builtin {
        names: &["close", "closeOut"],
        signatures: &["close openOut \"file\"", "f << close"],
        summary: "Closes a file.",
        example: "close openOut \"empty.txt\"",
        rings: ANY,
        action: Action::Unary(|call, value| match value {
            Value::File(file) => Ok(file.close().map(|()| value.clone())?),
            _ => Err(call.mismatch()),
        }),
    },
];

fn load(call: &mut Call, path: &Value, again: bool) -> Outcome<Value> {
    let from = call.source();
    let source = call.host().read(string(path)?, &from)?;
    call.evaluator.load(source, again).map(|()| Value::Null)
}

fn needs_package(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::String(name)] if PACKAGES.contains(&&**name) => Ok(Value::Null),
        [Value::String(name)] => Err(Error::missing(format!("Macaulay2's package {name:.60}"))
            .with_help("run the script in Macaulay2, and call mgd from there with the package in mgd's folder macaulay2/")
            .into()),
        _ => Err(call.mismatch()),
    }
}
