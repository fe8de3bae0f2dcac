//! Builtins that get results out: files, LaTeX, boxes, the names in use, and transcripts.

use super::kinds::*;
use super::{Action, Builtin};
use crate::language::eval::{Call, Outcome};
use crate::language::render;
use crate::language::value::Value;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["export"],
        signatures: &["export(\"file\", value)"],
        summary: "Writes a value to a .csv, .json, .tex, .md or .txt file, or draws a Hilbert \
                  table, solutions or the value of degreesBelow in a .svg file; writes an ideal for Macaulay2, \
                  msolve, Singular or PHCpack in a .m2, .ms, .sing or .phc file.",
        example: "R = QQ[x, y, z];\nexport(\"hilbert.csv\", hilbert(ideal(x*y), 0..5))",
        rings: &[],
        action: Action::Function(export),
    },
    Builtin {
        names: &["tex"],
        signatures: &["tex value"],
        summary: "A value as LaTeX, for the packages amsmath and amssymb.",
        example: "R = QQ[x1, x2];\ntex ideal(x1^2 - x2/2)",
        rings: ANY,
        action: Action::Unary(|call, value| Ok(render::latex::write(value, &call.control)?.into())),
    },
    Builtin {
        names: &["texMath"],
        signatures: &["texMath value"],
        summary: "A value as LaTeX that goes inside a formula.",
        example: "R = QQ[x];\ntexMath(x^2/2)",
        rings: ANY,
        action: Action::Unary(|call, value| {
            Ok(render::latex::formula(value, &call.control)?.into())
        }),
    },
    Builtin {
        names: &["netList"],
        signatures: &["netList L", "netList(L, Boxes => false)"],
        summary: "A list drawn in boxes, with a row for each item and a cell for each item of those.",
        example: "netList {{\"n\", 1, 2, 3}, {\"n^2\", 1, 4, 9}}",
        rings: ANY,
        action: Action::Computation(net_list, &["Boxes"]),
    },
    Builtin {
        names: &["listUserSymbols"],
        signatures: &["listUserSymbols", "listUserSymbols ZZ"],
        summary: "The names that have been given a value, each with the kind of its value.",
        example: "R = QQ[x]; n = 3;\nlistUserSymbols",
        rings: ANY,
        action: Action::Command(list_user_symbols),
    },
    Builtin {
        names: &["saveSession"],
        signatures: &["saveSession \"file\""],
        summary: "Saves the session at the prompt as a transcript, which `mgd --check` replays.",
        example: "saveSession \"today.txt\"",
        rings: ANY,
        action: Action::Function(save_session),
    },
];

fn export(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::String(path), value] = arguments else { return Err(call.mismatch()) };
    let control = call.control.clone();
    call.host().export(path, value, &control)?;
    Ok(Value::Null)
}

fn net_list(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let items = match arguments {
        [only] => only.items().ok_or_else(|| call.mismatch())?,
        several => several,
    };
    Ok(render::text::boxes(items, call.flag("Boxes")?.unwrap_or(true), &call.control)?.into())
}

/// Values are left out, since showing a lazy ideal would compute it.
fn list_user_symbols(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let mut names = call.interpreter().defined_names();
    match arguments {
        [] => {}
        [class] if class.is_type() => names.retain(|(_, value)| value.distance_to(class).is_some()),
        _ => return Err(call.mismatch()),
    }
    let width = names.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(24);
    let lines = names.iter().map(|(name, value)| format!("{name:width$}  {}", value.kind()));
    let list = lines.reduce(|list, line| list + "\n" + &line);
    Ok(list.unwrap_or_else(|| "no names are defined yet".into()).into())
}

fn save_session(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [Value::String(path)] = arguments else { return Err(call.mismatch()) };
    call.host().save_session(path)?;
    Ok(Value::Null)
}
