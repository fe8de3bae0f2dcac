//! Strings and blocks of text.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::{index, nets};
use crate::language::value::Value;
use crate::language::value::limits::{check_text, item_count};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["toString"],
        signatures: &["toString value"],
        summary: "The value as one line of text.",
        example: "\"n = \" | toString(1/2)",
        rings: ANY,
        action: Action::Unary(|call, value| {
            Ok(call.evaluator.as_shown(value, "toString")?.text(&call.control)?.into())
        }),
    },
    Builtin {
        names: &["toExternalString"],
        signatures: &["toExternalString value"],
        summary: "Text that `value` reads back: strings are quoted, and a ring is written out.",
        example: "toExternalString {\"a\", 1/2}",
        rings: ANY,
        action: Action::Unary(|call, value| Ok(value.external(&call.control)?.into())),
    },
    Builtin {
        names: &["format"],
        signatures: &["format s"],
        summary: "A string in quotation marks, with escapes.",
        example: "format \"a\\\"b\"",
        rings: ANY,
        action: Action::Function(|call, arguments| match arguments {
            [text @ Value::String(_)] => Ok(text.external(&call.control)?.into()),
            [.., last] if last.is_number() => Err(Error::missing("`format` of a number").into()),
            _ => Err(call.mismatch()),
        }),
    },
    Builtin {
        names: &["concatenate"],
        signatures: &["concatenate(s, t, ...)", "concatenate L"],
        summary: "Joins strings, at any depth of lists; an integer n stands for n blanks.",
        example: "concatenate(\"a\", {\"b\", 2, \"c\"})",
        rings: ANY,
        action: Action::Unary(|_, value| {
            let mut text = String::new();
            append(&mut text, value)?;
            Ok(text.into())
        }),
    },
    Builtin {
        names: &["demark"],
        signatures: &["demark(s, L)"],
        summary: "Joins the strings of a list, with s between them.",
        example: "demark(\"+\", {\"a\", \"b\", \"c\"})",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let [separator, list] = arguments else { return Err(call.mismatch()) };
            let (mut text, items) = (String::new(), list.members()?);
            let mut parts = items.iter().flat_map(|item| [separator, item]).skip(1);
            parts.try_for_each(|part| append(&mut text, part))?;
            Ok(text.into())
        }),
    },
    Builtin {
        names: &["substring"],
        signatures: &["substring(i, n, s)", "substring(i, s)", "substring(s, i, n)"],
        summary: "The n bytes of a string from position i, or all from there on; a negative i counts from the end.",
        example: "substring(1, 2, \"abcd\")",
        rings: ANY,
        action: Action::Function(substring),
    },
    Builtin {
        names: &["characters"],
        signatures: &["characters s"],
        summary: "The list of the characters of a string.",
        example: "characters \"ab\"",
        rings: ANY,
        action: Action::Unary(|_, value| {
            Ok(string(value).and_then(|_| value.members()).map(Value::List)?)
        }),
    },
    Builtin {
        names: &["toUpper"],
        signatures: &["toUpper s"],
        summary: "A string with its ASCII letters in upper case.",
        example: "toUpper \"ab\"",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(string(value)?.to_ascii_uppercase().into())),
    },
    Builtin {
        names: &["toLower"],
        signatures: &["toLower s"],
        summary: "A string with its ASCII letters in lower case.",
        example: "toLower \"AB\"",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(string(value)?.to_ascii_lowercase().into())),
    },
    Builtin {
        names: &["ascii"],
        signatures: &["ascii s", "ascii L"],
        summary: "The bytes of a string as integers, or the string of such bytes.",
        example: "ascii \"ab\"",
        rings: ANY,
        action: Action::Unary(|_, value| {
            if let Value::String(text) = value {
                item_count(Some(text.len()))?;
                return Ok(Value::list(text.bytes().map(i64::from)));
            }
            let bytes = value.to_integers()?.into_iter().map(|code| code as u8).collect();
            Ok(String::from_utf8(bytes)
                .map_err(|_| Error::missing("strings that are not UTF-8"))?
                .into())
        }),
    },
    Builtin {
        names: &["utf8"],
        signatures: &["utf8 s", "utf8 L"],
        summary: "The code points of a string, or the string of such code points.",
        example: "utf8 {955}",
        rings: ANY,
        action: Action::Unary(|_, value| {
            if let Value::String(text) = value {
                item_count(Some(text.len()))?;
                return Ok(Value::list(text.chars().map(u64::from)));
            }
            let character = |code| char::from_u32(u32::try_from(code).ok()?);
            let text: Option<String> = value.to_integers()?.into_iter().map(character).collect();
            Ok(text.ok_or_else(|| Error::invalid("this number is not a code point"))?.into())
        }),
    },
    Builtin {
        names: &["newline"],
        signatures: &["newline"],
        summary: "The string of one line end.",
        example: "\"a\" | newline | \"b\"",
        rings: ANY,
        action: Action::Constant(|| "\n".to_string().into()),
    },
    Builtin {
        names: &["net"],
        signatures: &["net value"],
        summary: "A value as a block of text; | sets blocks side by side, and || one above another.",
        example: "(net 12 || net 3) | \"!\"",
        rings: ANY,
        action: Action::Unary(|call, value| {
            Ok(nets::net(&call.evaluator.as_shown(value, "net")?.printed(&call.control)?))
        }),
    },
    Builtin {
        names: &["stack"],
        signatures: &["stack L"],
        summary: "Blocks of text, one above another.",
        example: "stack {\"a\", \"bc\"}",
        rings: ANY,
        action: Action::Unary(|call, value| Ok(nets::stacked(&blocks(value, &call.control)?)?)),
    },
    Builtin {
        names: &["unstack"],
        signatures: &["unstack N"],
        summary: "The lines of a block of text.",
        example: "unstack(\"a\" || \"bc\")",
        rings: ANY,
        action: Action::Unary(|_, value| {
            Ok(Value::list(block(value)?.split('\n').map(String::from)))
        }),
    },
    Builtin {
        names: &["horizontalJoin"],
        signatures: &["horizontalJoin L"],
        summary: "Blocks of text, side by side.",
        example: "horizontalJoin {\"a\" || \"b\", \"c\"}",
        rings: ANY,
        action: Action::Unary(|call, value| Ok(nets::beside(&blocks(value, &call.control)?)?)),
    },
    Builtin {
        names: &["width"],
        signatures: &["width N"],
        summary: "The number of columns that a string or a block of text takes.",
        example: "width(\"a\" || \"bc\")",
        rings: ANY,
        action: Action::Unary(|_, value| Ok(nets::width(block(value)?).into())),
    },
    Builtin {
        names: &["pad"],
        signatures: &["pad(s, n)", "pad(n, s)"],
        summary: "A string with blanks after it, or before it, up to the width n.",
        example: "pad(4, \"ab\") | \"!\"",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let ([size @ Value::Integer(_), text] | [text, size]) = arguments else {
                return Err(call.mismatch());
            };
            let (size, text) = (size.to_i64()?.max(0) as usize, block(text)?);
            check_text(size)?;
            let mut parts = [text.to_string(), " ".repeat(size.saturating_sub(nets::width(text)))];
            parts.rotate_left(usize::from(matches!(arguments[0], Value::Integer(_))));
            Ok(nets::beside(&parts)?)
        }),
    },
];

pub(super) fn string(value: &Value) -> Result<&str> {
    match value {
        Value::String(text) => Ok(text),
        _ => Err(value.expected("a string")),
    }
}

fn block(value: &Value) -> Result<&str> {
    if let Value::Net(text) = value { Ok(text) } else { string(value) }
}

/// The blocks in a value, at any depth of lists.
fn blocks(value: &Value, control: &Control) -> Result<Vec<String>> {
    control.check()?;
    Ok(match (value, value.items()) {
        (Value::Null, _) => Vec::new(),
        (_, Some(items)) => {
            items.iter().map(|item| blocks(item, control)).collect::<Result<Vec<_>>>()?.concat()
        }
        _ => vec![block(value)?.into()],
    })
}

fn append(text: &mut String, value: &Value) -> Result<()> {
    match value {
        Value::Null => {}
        Value::String(more) => text.push_str(more),
        Value::Symbol(symbol) => text.push_str(&symbol.to_string()),
        Value::Integer(_) => {
            let blanks = value.to_i64()?.max(0) as usize;
            check_text(blanks)?;
            text.push_str(&" ".repeat(blanks));
        }
        _ => {
            let not_text = || value.expected("a string").with_help("toString makes it one");
            value.items().ok_or_else(not_text)?.iter().try_for_each(|item| append(text, item))?;
        }
    }
    check_text(text.len())
}

fn substring(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let ([Value::String(text), bounds @ ..] | [bounds @ .., Value::String(text)]) = arguments
    else {
        return Err(call.mismatch());
    };
    Ok(match Value::sequence(bounds.to_vec()).to_integers()?[..] {
        [start] => index::substring(text, start, i64::MAX)?,
        [start, length] => index::substring(text, start, length)?,
        _ => return Err(call.mismatch()),
    })
}
