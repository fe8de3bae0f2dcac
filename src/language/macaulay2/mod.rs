//! What Macaulay2 1.21 has, so that what mgd lacks is never reported as the user's mistake.

use crate::base::error::Error;
use crate::language::value::Value;

/// The names that it defines when it starts.
const NAMES: &str = include_str!("names.txt");

/// A line for each function or operator that mgd has too: its name, and then the types that it has
/// methods for, with commas between the types of one method. `SPACE` is juxtaposition.
const METHODS: &str = include_str!("methods.txt");

/// Those that hold plain data there, which would otherwise stand for themselves in silence.
pub(crate) const VARIABLES: [&str; 16] = [
    "RR'",
    "CC'",
    "version",
    "copyright",
    "lastMatch",
    "commandLine",
    "scriptCommandLine",
    "currentFileName",
    "currentFileDirectory",
    "maxExponent",
    "minExponent",
    "printingPrecision",
    "printingAccuracy",
    "printingLeadLimit",
    "printingTrailLimit",
    "printingSeparator",
];

pub(crate) fn has_name(name: &str) -> bool {
    NAMES.split_ascii_whitespace().any(|known| known == name)
}

/// Whether a value is an instance of the type of this name.
fn is_a(value: &Value, name: &str) -> bool {
    use crate::field::Field;
    value.class().ancestors().any(|class| match class {
        Value::Class(known) => known == name,
        Value::Integers => name == "ZZ",
        Value::Field(Field::Rationals) => name == "QQ",
        Value::Field(field) => {
            field.format().is_some_and(|format| name == if format.is_complex { "CC" } else { "RR" })
        }
        _ => false,
    })
}

/// Whether it has a method of this function or operator for such arguments. A name without a value
/// does not count as one: that is more likely a slip.
fn has_method(name: &str, arguments: &[Value]) -> bool {
    let methods = METHODS.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
    let fits = |method: &str| {
        method.split(',').count() == arguments.len()
            && method.split(',').zip(arguments).all(|(class, argument)| is_a(argument, class))
    };
    !arguments.iter().any(|argument| matches!(argument, Value::Symbol(_)))
        && methods.is_some_and(|methods| methods.split(' ').any(fits))
}

/// Such as "an ideal, a list and an integer".
pub(crate) fn kinds(arguments: &[Value]) -> String {
    let kinds: Vec<_> = arguments.iter().map(Value::kind).collect();
    match kinds.as_slice() {
        [] => "no arguments".into(),
        [only] => (*only).into(),
        [first @ .., last] if kinds.len() <= 5 => format!("{} and {last}", first.join(", ")),
        _ => format!("{} arguments", kinds.len()),
    }
}

/// The error for a use of a function or an operator that has a value in Macaulay2, if this is one.
pub(crate) fn lacking(name: &str, arguments: &[Value]) -> Option<Error> {
    let name_shown = if name == "SPACE" { "juxtaposition".into() } else { format!("`{name}`") };
    has_method(name, arguments)
        .then(|| Error::missing(format!("Macaulay2's use of {name_shown} on {}", kinds(arguments))))
}
