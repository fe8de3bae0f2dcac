//! Regular expressions. Each search takes time linear in the text.

use regex_lite::{Captures, Regex, RegexBuilder};

use super::kinds::*;
use super::strings::string;
use super::{Action, Builtin};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::language::eval::{Call, Outcome};
use crate::language::operators::index::position;
use crate::language::value::Value;
use crate::language::value::limits::{check_text, item_count};

pub(super) const BUILTINS: &[Builtin] = &[
    Builtin {
        names: &["match"],
        signatures: &["match(pattern, s)", "match({pattern, ...}, s)"],
        summary: "Whether a regular expression, or any of several, matches somewhere in a string.",
        example: "match(\"x[0-9]+\", \"a*x12\")",
        rings: ANY,
        action: Action::Computation(matches, &[]),
    },
    Builtin {
        names: &["regex"],
        signatures: &["regex(pattern, s)", "regex(pattern, i, s)"],
        summary: "The position and length of the first match from position i on, and of each of its groups; or null.",
        example: "regex(\"x([0-9]+)\", \"a*x12\")",
        rings: ANY,
        action: Action::Computation(regex, &[]),
    },
    Builtin {
        names: &["replace"],
        signatures: &["replace(pattern, t, s)", "replace(i, x, L)"],
        summary: "A string with each match replaced by t, in which \\1 or $1 is the first group; or a list with x at position i.",
        example: "replace(\"x([0-9])\", \"y_\\\\1\", \"x1+x2\")",
        rings: ANY,
        action: Action::Function(replace),
    },
    Builtin {
        names: &["separate", "separateRegexp"],
        signatures: &["separate(pattern, s)", "separate(pattern, n, s)", "separate s"],
        summary: "The pieces of a string between the matches, their nth groups, or its line ends. A single character stands for itself.",
        example: "separate(\", *\", \"a, b,c\")",
        rings: ANY,
        action: Action::Computation(
            |call, arguments| Ok(Value::list(separate(call, arguments)?)),
            &[],
        ),
    },
    Builtin {
        names: &["lines"],
        signatures: &["lines s", "lines(separator, s)"],
        summary: "The lines of a string.",
        example: "lines \"a\\nb\\n\"",
        rings: ANY,
        action: Action::Function(|call, arguments| {
            let mut pieces = separate(call, arguments)?;
            pieces.pop_if(|last| last.is_empty());
            Ok(Value::list(pieces))
        }),
    },
    Builtin {
        names: &["regexQuote"],
        signatures: &["regexQuote s"],
        summary: "The regular expression that matches just this string.",
        example: "regexQuote \"x^2\"",
        rings: ANY,
        action: Action::Unary(|_, value| {
            let escaped = |c| "\\^$.|?*+()[]{}".contains(c).then_some('\\').into_iter().chain([c]);
            Ok(string(value)?.chars().flat_map(escaped).collect::<String>().into())
        }),
    },
];

fn compiled(pattern: &str) -> Result<Regex> {
    RegexBuilder::new(pattern).multi_line(true).build().map_err(|fault| {
        let reason = fault.to_string();
        if reason.contains("not supported") {
            Error::missing(format!("this kind of regular expression: {reason}"))
        } else {
            Error::invalid(format!("this is not a regular expression: {reason}"))
                .with_help("a special character stands for itself after \\\\, as in \"\\\\*\"")
        }
    })
}

/// Calls `visit` on each match in turn.
fn each_match<'t>(
    pattern: &str,
    text: &'t str,
    control: &Control,
    mut visit: impl FnMut(&Captures<'t>) -> Result<()>,
) -> Result<()> {
    compiled(pattern)?.captures_iter(text).enumerate().try_for_each(|(count, groups)| {
        control.check()?;
        item_count(Some(count))?;
        visit(&groups)
    })
}

fn matches(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let [patterns, Value::String(text)] = arguments else { return Err(call.mismatch()) };
    for pattern in patterns.items().map_or(std::slice::from_ref(patterns), |all| all) {
        call.control.check()?;
        if compiled(string(pattern)?)?.is_match(text) {
            return Ok(true.into());
        }
    }
    Ok(false.into())
}

fn regex(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    let (pattern, start, text) = match arguments {
        [pattern, Value::String(text)] => (pattern, 0, text),
        [pattern, start, Value::String(text)] => (pattern, start.to_usize()?, text),
        [_, _, _, Value::String(_)] => return Err(Error::missing("`regex` with a range").into()),
        _ => return Err(call.mismatch()),
    };
    let pattern = compiled(string(pattern)?)?;
    let found = text.get(start..).and_then(|_| pattern.captures_at(text, start));
    Ok(found.map_or(Value::Null, |groups| {
        Value::list(groups.iter().map(|group| {
            Value::sequence(group.map_or([text.len(), 0], |group| [group.start(), group.len()]))
        }))
    }))
}

/// Appends the template, with `\1` and `$1` for a group and `$&` for the whole match.
fn expand(template: &str, groups: &Captures, text: &mut String) -> Result<()> {
    let mut characters = template.chars().peekable();
    while let Some(character) = characters.next() {
        let group = |number| groups.get(number).map_or("", |group| group.as_str());
        match (character, characters.peek().copied()) {
            ('\\' | '$', Some(digit @ '0'..='9')) => {
                text.push_str(group(digit as usize - '0' as usize))
            }
            ('$', Some('&')) => text.push_str(group(0)),
            ('$', Some('$')) => text.push('$'),
            ('\\', Some('n')) => text.push('\n'),
            ('\\', Some('t')) => text.push('\t'),
            ('\\', Some(letter)) | ('$', Some(letter @ ('`' | '\'' | '{' | '+')))
                if character == '$' || letter.is_ascii_alphabetic() =>
            {
                return Err(Error::missing(format!("{character}{letter} in a replacement")));
            }
            ('\\', Some(other)) => text.push(other),
            _ => {
                text.push(character);
                continue;
            }
        }
        characters.next();
        check_text(text.len())?;
    }
    check_text(text.len())
}

fn replace(call: &mut Call, arguments: &[Value]) -> Outcome<Value> {
    match arguments {
        [Value::String(pattern), Value::String(template), Value::String(text)] => {
            let (mut replaced, mut copied) = (String::new(), 0);
            each_match(pattern, text, &call.control, |groups| {
                let range = groups.get(0).map_or(0..0, |whole| whole.range());
                replaced.push_str(&text[copied..range.start]);
                copied = range.end;
                expand(template, groups, &mut replaced)
            })?;
            Ok((replaced + &text[copied..]).into())
        }
        [index @ Value::Integer(_), item, list] => {
            let mut items = list.members()?.to_vec();
            let position = position(index, items.len())?;
            items[position] = item.clone();
            Ok(list.with_items(items))
        }
        _ => Err(call.mismatch()),
    }
}

/// `select(pattern, template, text)`: the template at each match.
pub(super) fn selected(
    pattern: &str,
    template: &str,
    text: &str,
    control: &Control,
) -> Result<Value> {
    let (mut all, mut size) = (Vec::new(), 0);
    each_match(pattern, text, control, |groups| {
        let mut piece = String::new();
        expand(template, groups, &mut piece)?;
        size += piece.len();
        all.push(piece);
        check_text(size)
    })?;
    Ok(Value::list(all))
}

fn separate(call: &Call, arguments: &[Value]) -> Outcome<Vec<String>> {
    let (pattern, group, text) = match arguments {
        [Value::String(text)] => ("\r?\n", 0, text),
        [pattern, Value::String(text)] => (string(pattern)?, 0, text),
        [pattern, group, Value::String(text)] => (string(pattern)?, group.to_usize()?, text),
        _ => return Err(call.mismatch()),
    };
    let pattern = if pattern.len() == 1 { regex_lite::escape(pattern) } else { pattern.into() };
    let (mut pieces, mut start) = (Vec::new(), 0);
    each_match(&pattern, text, &call.control, |groups| {
        // An empty match cuts only between two characters.
        let is_cut = |cut: &regex_lite::Match| {
            !cut.is_empty() || (start + 1..text.len()).contains(&cut.start())
        };
        if let Some(cut) = groups.get(group).filter(is_cut) {
            pieces.push(text[start..cut.start()].to_string());
            start = cut.end();
        }
        Ok(())
    })?;
    pieces.push(text[start..].into());
    Ok(pieces)
}
