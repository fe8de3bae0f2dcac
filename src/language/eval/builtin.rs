//! What a builtin is, and how the evaluator finds one in a table that it is given.

use super::{Call, Outcome};
use crate::language::value::{Function, Symbol, Value};
use crate::poly::RingKind;

pub(crate) struct Builtin {
    /// Its name, then any other spellings.
    pub(crate) names: &'static [&'static str],
    pub(crate) signatures: &'static [&'static str],
    /// One sentence.
    pub(crate) summary: &'static str,
    /// Statements that run in a fresh session, one on each line.
    pub(crate) example: &'static str,
    /// The special kinds of ring that it is right in. An argument from any other is refused.
    pub(crate) rings: &'static [RingKind],
    pub(crate) action: Action,
}

/// Takes the arguments, with the options taken out.
pub(crate) type Run = fn(&mut Call, &[Value]) -> Outcome<Value>;

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Function(Run),
    /// A function that also takes the options `Strategy`, `Certify` and `Tolerance`, which reach it
    /// through [`Call::control`], and the options named here.
    Computation(Run, &'static [&'static str]),
    /// A function of one value, for which `f(a, b)` is `f` of a sequence.
    Unary(fn(&mut Call, &Value) -> Outcome<Value>),
    /// A function that is called with no arguments when it is a whole statement.
    Command(Run),
    /// A function whose call binds before a following `^`, `_` or argument, so that `f(a)^2` is
    /// `(f a)^2`. Only for those that Macaulay2 lacks, as it reads `f(a^2)`.
    BindsFirst(&'static Action),
    Constant(fn() -> Value),
    /// A name that stands for itself, such as an option.
    Symbol,
    /// A type, as `class` gives it.
    Class,
}

impl Builtin {
    pub(crate) fn name(&self) -> &'static str {
        self.names[0]
    }
}

/// The table of builtins, as the evaluator sees it.
#[derive(Clone, Copy)]
pub(crate) struct Library {
    /// By any of its spellings.
    pub(crate) find: fn(&str) -> Option<&'static Builtin>,
    pub(crate) names: fn() -> Vec<&'static str>,
    /// Sees every call first, and may answer or refuse it in the builtin's place.
    pub(crate) intercept: fn(&mut Call, &[Value]) -> Outcome<Option<Value>>,
}

impl Library {
    pub(super) fn find(self, name: &str) -> Option<&'static Builtin> {
        (self.find)(name)
    }

    /// What a builtin's name evaluates to while the user has not assigned to it.
    pub(super) fn value(self, name: &str) -> Option<Value> {
        let builtin = self.find(name)?;
        let spelling = builtin.names.iter().find(|&&spelling| spelling == name)?;
        Some(match builtin.action {
            Action::Constant(value) => value(),
            Action::Symbol => Symbol::global(name).into(),
            Action::Class => Value::Class(spelling),
            _ => Value::Function(Function::Builtin(builtin.name())),
        })
    }

    /// The command that this value is, if it is one.
    pub(super) fn command(self, value: &Value) -> Option<&'static Builtin> {
        let Value::Function(Function::Builtin(name)) = value else { return None };
        self.find(name).filter(|builtin| matches!(builtin.action, Action::Command(_)))
    }

    /// Whether a call of this value binds before a following `^`, `_` or argument.
    pub(super) fn binds_first(self, callee: &Value) -> bool {
        match callee {
            Value::Function(Function::Builtin(name)) => {
                self.find(name).is_some_and(|found| matches!(found.action, Action::BindsFirst(_)))
            }
            Value::Function(_) | Value::RingMap(_) | Value::Sheaf(_) | Value::StructureSheaf(_) => {
                false
            }
            _ => true,
        }
    }
}
