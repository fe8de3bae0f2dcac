//! Output, errors, running text as code, and the commands that act on the session.

use super::kinds::*;
use super::{Action, Builtin};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome, Signal};
use crate::language::operators::promotion;
use crate::language::syntax::{self, Source};
use crate::language::value::{Function, Stream, Symbol, Value};

/// The most characters of a user's own error message that are reported.
const MAX_MESSAGE: usize = 2_000;

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["print"],
        signatures: &["print value"],
        summary: "Writes a value and a line end; `<< a << b << endl` writes several values.",
        example: "print {1, \"two\", 3/4}",
        rings: ANY,
        action: Action::Unary(print),
    },
    Builtin {
        names: &["endl"],
        signatures: &["<< value << endl"],
        summary: "A line end.",
        example: "<< \"dim = \" << 2 << endl;",
        rings: ANY,
        action: Action::Constant(|| "\n".to_string().into()),
    },
    Builtin {
        names: &["flush"],
        signatures: &["<< value << flush"],
        summary: "Writes nothing: output is never held back.",
        example: "<< \"done\" << endl << flush;",
        rings: ANY,
        action: Action::Constant(|| String::new().into()),
    },
    Builtin {
        names: &["stdio"],
        signatures: &["stdio << value"],
        summary: "Standard output.",
        example: "stdio << \"text\" << endl;",
        rings: ANY,
        action: Action::Constant(|| Value::Stream(Stream::Output)),
    },
    Builtin {
        names: &["stderr"],
        signatures: &["stderr << value"],
        summary: "Standard error.",
        example: "stderr << flush;",
        rings: ANY,
        action: Action::Constant(|| Value::Stream(Stream::Errors)),
    },
    Builtin {
        names: &["value"],
        signatures: &["value \"code\"", "value denominator H"],
        summary: "Runs a string as code; gives the value of a name; multiplies out a denominator or a factorisation.",
        example: "value \"1 + 2\"",
        rings: ANY,
        action: Action::Unary(value),
    },
    Builtin {
        names: &["getSymbol"],
        signatures: &["getSymbol \"name\""],
        summary: "The global name with this spelling, as `symbol` gives it.",
        example: "QQ[getSymbol \"u\"]",
        rings: ANY,
        action: Action::Function(get_symbol),
    },
    Builtin {
        names: &["assert"],
        signatures: &["assert condition"],
        summary: "Fails unless the condition is true.",
        example: "assert(1 + 1 == 2)",
        rings: ANY,
        action: Action::Unary(assert),
    },
    Builtin {
        names: &["error"],
        signatures: &["error \"message\"", "error(a, b, ...)"],
        summary: "Fails with this message; `try` catches it.",
        example: "try error \"no\" else \"caught\"",
        rings: ANY,
        action: Action::Function(error),
    },
    Builtin {
        names: &["debugLevel", "gbTrace"],
        signatures: &["debugLevel", "gbTrace = n"],
        summary: "0 until a script assigns to it; mgd writes no traces, whatever it holds.",
        example: "if debugLevel > 0 then print \"tracing\"",
        rings: ANY,
        action: Action::Constant(|| 0_i64.into()),
    },
    Builtin {
        names: &["help"],
        signatures: &["help", "help NAME"],
        summary: "A tour of mgd, or the signatures and an example of one builtin.",
        example: "help hilbert",
        rings: ANY,
        action: Action::Command(help),
    },
    Builtin {
        names: &["clearAll"],
        signatures: &["clearAll"],
        summary: "Forgets every name that has been given a value.",
        example: "a = 1;\nclearAll\na",
        rings: ANY,
        action: Action::Command(|call, _| Ok(clear(call, false))),
    },
    Builtin {
        names: &["restart"],
        signatures: &["restart"],
        summary: "Starts afresh: forgets every name, and restarts the random values.",
        example: "restart",
        rings: ANY,
        action: Action::Command(|call, _| Ok(clear(call, true))),
    },
    Builtin {
        names: &["end"],
        signatures: &["end"],
        summary: "As a statement, ends the file; the rest is not read.",
        example: "if 1 > 2 then end",
        rings: ANY,
        action: Action::Symbol,
    },
    Builtin {
        names: &["exit", "quit"],
        signatures: &["exit", "exit status"],
        summary: "Leaves mgd.",
        example: "if 1 > 2 then exit 1",
        rings: ANY,
        action: Action::Command(exit),
    },
    Builtin {
        names: &["printerr"],
        signatures: &["printerr(a, b, ...)"],
        summary: "Writes values to standard error, as a comment on a line of its own.",
        example: "printerr()",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let parts = arguments.iter().map(|part| part.printed(&call.control));
            let line = format!(" -- {}\n", parts.collect::<Result<String, _>>()?);
            call.host().write(Stream::Errors, &line)?;
            Ok(Value::Null)
        }),
    },
];

fn print(call: &mut Call, value: &Value) -> Outcome<Value> {
    let shown = call.evaluator.as_shown(value, "net")?;
    call.evaluator.host.print(&shown, &call.control)?;
    Ok(Value::Null)
}

fn value(call: &mut Call, value: &Value) -> Outcome<Value> {
    match value {
        Value::String(code) => call.evaluator.run_source(Source::new("value", &**code)),
        Value::Symbol(symbol) => {
            Ok(promotion::read(call.evaluator.value_of(symbol), &call.control)?)
        }
        Value::Denominator(series) => Ok(Value::denominator_of(series)?.into()),
        _ => super::factors::multiplied_out(call, value),
    }
}

fn get_symbol(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::String(name)] if syntax::is_name(name) => Ok(Symbol::global(name).into()),
        [Value::String(_)] => Err(Error::invalid("this string is not a name").into()),
        _ => Err(call.mismatch()),
    }
}

fn assert(_: &mut Call, condition: &Value) -> Outcome<Value> {
    if condition.to_bool()? {
        Ok(Value::Null)
    } else {
        Err(Error::invalid("the assertion is false").into())
    }
}

fn error(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let parts = arguments.iter().map(|part| part.text(&call.control));
    let message = parts.collect::<Result<String, _>>()?;
    Err(Error::invalid(message.chars().take(MAX_MESSAGE).collect::<String>()).into())
}

fn help(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let topic = match (arguments, call.written()) {
        ([], _) => None,
        ([Value::String(name)], [] | [syntax::Expr { kind: syntax::Kind::String(_), .. }]) => {
            Some(name.to_string())
        }
        ([Value::Function(Function::Builtin(name))], _) => Some(name.to_string()),
        ([_], [written]) => Some(call.place(written).text().to_string()),
        _ => return Err(call.mismatch()),
    };
    call.host().help(topic.as_deref())?;
    Ok(Value::Null)
}

fn clear(call: &mut Call, reseed: bool) -> Value {
    if !call.host().is_script() {
        let state = &mut *call.evaluator.state;
        let random = state.random.take().filter(|_| !reseed);
        *state = Default::default();
        state.random = random;
    }
    Value::Null
}

fn exit(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    Err(match arguments {
        [] => Signal::Exit(0),
        [status] => Signal::Exit(status.to_i64()?.rem_euclid(256) as u8),
        _ => call.mismatch(),
    })
}
