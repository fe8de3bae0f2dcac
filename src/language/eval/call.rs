//! One call of a builtin: its options, and what it may ask of the evaluator.

use std::rc::Rc;

use super::builtin::{Action, Builtin, Run};
use super::{Evaluator, Failure, Host, Interpreter, Outcome, Signal};
use crate::algebra::ideal::Ideal;
use crate::base::control::{Control, Strategy};
use crate::base::error::{Error, Result};
use crate::base::random::Random;
use crate::field::{Field, Scalar};
use crate::grading::Degree;
use crate::language::macaulay2;
use crate::language::operators::ideal_operators::{generators, ideal_in};
use crate::language::operators::number_ideals;
use crate::language::operators::promotion;
use crate::language::syntax::{Expr, Kind, Place, Source};
use crate::language::value::{Domain, Function, Symbol, Value};
use crate::poly::{Ring, RingKind};

/// Options that only tune how Macaulay2 computes. They are accepted, and change nothing.
const TUNING: [&str; 5] = ["MinimalGenerators", "Algorithm", "Hilbert", "Verbose", "Verbosity"];

/// Macaulay2's functions that read `ideal 0` and `ideal 1` as ideals of the current ring here.
const IN_CURRENT_RING: [&str; 12] = [
    "hilbertFunction",
    "hilbertSeries",
    "hilbertPolynomial",
    "poincare",
    "degree",
    "multidegree",
    "multiplicity",
    "basis",
    "saturate",
    "quotient",
    "leadTerm",
    "comodule",
];

pub(crate) struct Call<'c, 'a> {
    /// The session's control, under this call's options.
    pub(crate) control: Control,
    pub(crate) evaluator: &'c mut Evaluator<'a>,
    builtin: &'static Builtin,
    arguments: &'c [Value],
    options: Vec<(Rc<str>, Value)>,
    is_sequence: bool,
    /// The argument as written, if the call was.
    written: Option<&'c Expr>,
}

impl Evaluator<'_> {
    pub(super) fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        argument: Value,
        written: Option<&Expr>,
    ) -> Outcome<Value> {
        let action = match builtin.action {
            Action::BindsFirst(action) => *action,
            action => action,
        };
        let mut arguments = match (&argument, action) {
            (Value::Sequence(items), action) if !matches!(action, Action::Unary(_)) => items,
            _ => std::slice::from_ref(&argument),
        };
        let mut options = Vec::new();
        let positional: Vec<Value>;
        if let Action::Computation(..) = action {
            let mut others = Vec::new();
            for argument in arguments {
                match (as_option(argument), argument.as_table("OptionTable")) {
                    (Some(option), _) => options.push(option),
                    (_, Some(table)) => {
                        let pairs = table.pairs().into_iter();
                        options.extend(
                            pairs.filter_map(|(key, value)| as_option(&Value::option(key, value))),
                        );
                    }
                    _ => others.push(argument.clone()),
                }
            }
            positional = others;
            arguments = &positional;
        }
        let control = self.control.clone();
        let intercept = self.state.library.intercept;
        let is_sequence = matches!(argument, Value::Sequence(_));
        let mut call =
            Call { control, evaluator: self, builtin, arguments, options, is_sequence, written };
        if let Action::Computation(_, own) = action {
            call.read_settings(own)?;
        }
        if let Some(value) =
            intercept(&mut call, arguments).map_err(|signal| call.explained(signal))?
        {
            return Ok(value);
        }
        match action {
            Action::Function(run) | Action::Command(run) => run(&mut call, arguments),
            Action::Unary(run) => run(&mut call, &argument),
            Action::Computation(run, _) => {
                if number_ideals::are_among(arguments) {
                    call.on_number_ideals(run, arguments)
                } else {
                    run(&mut call, arguments)
                }
            }
            Action::BindsFirst(_) | Action::Constant(_) | Action::Symbol | Action::Class => {
                Err(call.mismatch())
            }
        }
        .and_then(|value| {
            // A builtin that is given a ring may have made bare monomials of it.
            let is_quotient =
                |given: &Value| matches!(given, Value::Ring(ring) if ring.is_quotient());
            Ok(if arguments.iter().any(is_quotient) {
                promotion::normal(value, &call.control)?
            } else {
                value
            })
        })
        .map_err(|signal| call.explained(signal))
    }
}

/// The name and the value of an option such as `Order => 5`.
pub(crate) fn as_option(value: &Value) -> Option<(Rc<str>, Value)> {
    let Value::Option(pair) = value else { return None };
    Some((pair[0].as_symbol()?.name, pair[1].clone()))
}

impl Call<'_, '_> {
    fn read_settings(&mut self, own: &[&str]) -> Result<()> {
        let mut settings = *self.control.settings();
        for (name, value) in &self.options {
            match (&**name, value) {
                ("Certify", Value::Boolean(certify)) => settings.certify = *certify,
                ("Certify", _) => return Err(value.expected("true or false after Certify")),
                ("Strategy", _) => settings.strategy = self.strategy(value)?,
                ("Tolerance", _) => settings.tolerance = Some(tolerance(value)?),
                (name, _) if own.contains(&name) || TUNING.contains(&name) => {}
                (name, _) => {
                    let known = [own, &["Strategy", "Certify", "Tolerance"]].concat().join(", ");
                    let option = format!("the option {name} of {}", self.name());
                    return Err(Error::missing(option).with_help(format!("it takes {known}")));
                }
            }
        }
        self.control = self.control.with_settings(settings);
        Ok(())
    }

    fn strategy(&self, value: &Value) -> Result<Strategy> {
        let name = value.text(&self.control)?;
        match name.to_lowercase().as_str() {
            "staircase" => Ok(Strategy::Staircase),
            "closedness" => Ok(Strategy::Closedness),
            // Macaulay2's strategies choose between methods with one answer.
            "null"
            | "iterate"
            | "linear"
            | "eliminate"
            | "elimination"
            | "bayer"
            | "quotient"
            | "grevlex"
            | "cofactor"
            | "bareiss"
            | "longpolynomial"
            | "sort"
            | "monomial"
            | "binomial"
            | "birational"
            | "nobirational"
            | "legacy"
            | "decompose"
            | "unmixed"
            | "completeintersection"
            | "shimoyamayokoyama"
            | "eisenbudhunekevasconcelos" => Ok(self.control.settings().strategy),
            _ if macaulay2::has_name(&name) => Ok(self.control.settings().strategy),
            _ => Err(Error::invalid("this is not a strategy")
                .with_help("write Strategy => Staircase or Strategy => Closedness")),
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        self.builtin.name()
    }

    /// The special kinds of ring that the builtin is right in.
    pub(crate) fn rings(&self) -> &'static [RingKind] {
        self.builtin.rings
    }

    /// Calls the builtin of this name.
    pub(crate) fn builtin(&mut self, name: &'static str, arguments: Vec<Value>) -> Outcome<Value> {
        self.apply(&Value::Function(Function::Builtin(name)), Value::argument(arguments))
    }

    /// Calls this builtin, with the same options, on other arguments.
    pub(crate) fn again(&mut self, arguments: Vec<Value>) -> Outcome<Value> {
        self.builtin(self.name(), [arguments, self.options_as_values()].concat())
    }

    pub(crate) fn options_as_values(&self) -> Vec<Value> {
        let option = |(name, value): &(Rc<str>, Value)| {
            Value::option(Symbol::global(name).into(), value.clone())
        };
        self.options.iter().map(option).collect()
    }

    /// The value given for an option.
    pub(crate) fn option(&self, name: &str) -> Option<&Value> {
        self.options.iter().rev().find(|(key, _)| &**key == name).map(|(_, value)| value)
    }

    /// The value of an option that is true or false.
    pub(crate) fn flag(&self, name: &str) -> Result<Option<bool>> {
        self.option(name).map(Value::to_bool).transpose()
    }

    fn usage(&self) -> String {
        format!("write {}", self.builtin.signatures.join("  or  "))
    }

    /// The error for arguments that fit none of the signatures.
    pub(crate) fn mismatch(&self) -> Signal {
        let given = macaulay2::kinds(self.arguments);
        let plain = || Error::invalid(format!("{} cannot take {given}", self.name()));
        macaulay2::lacking(self.name(), self.arguments)
            .unwrap_or_else(plain)
            .with_help(self.usage())
            .into()
    }

    /// Whether the arguments came as a sequence that held nothing else.
    pub(crate) fn is_given_sequence(&self) -> bool {
        self.is_sequence && self.options.is_empty()
    }

    /// Those of the call's options that have these names.
    pub(crate) fn options_among(&self, names: &[&str]) -> Vec<(Rc<str>, Value)> {
        self.options.iter().filter(|(name, _)| names.contains(&&**name)).cloned().collect()
    }

    /// Runs a computation that is given an ideal of ZZ or of a field.
    fn on_number_ideals(&mut self, run: Run, arguments: &[Value]) -> Outcome<Value> {
        if let Some(value) = number_ideals::builtin(self.name(), arguments, &self.control)? {
            return Ok(value);
        }
        // Where Macaulay2 gives no value, `ideal 0` and `ideal 1` belong to the current ring.
        let fallback = self.evaluator.state.current_ring.as_ref().filter(|_| {
            !macaulay2::has_name(self.name()) || IN_CURRENT_RING.contains(&self.name())
        });
        match number_ideals::extended(arguments, fallback, &self.control)? {
            Some(arguments) => run(self, &arguments),
            None => run(self, arguments),
        }
    }

    /// Calls a function, or anything else that can be called, on one value.
    pub(crate) fn apply(&mut self, function: &Value, argument: Value) -> Outcome<Value> {
        self.evaluator.call(function, argument, None)
    }

    pub(crate) fn default_precision(&self) -> u32 {
        self.evaluator.default_precision()
    }

    pub(crate) fn host(&mut self) -> &mut dyn Host {
        self.evaluator.host
    }

    pub(crate) fn interpreter(&self) -> &Interpreter {
        self.evaluator.state
    }

    /// The source of the code that made the call.
    pub(crate) fn source(&self) -> Rc<Source> {
        Rc::clone(&self.evaluator.source)
    }

    /// The ring last made or used.
    pub(crate) fn current_ring(&self) -> Result<Ring> {
        self.evaluator.state.current_ring.clone().ok_or_else(|| {
            Error::invalid("there is no ring yet").with_help("make one first, as in R = QQ[x, y]")
        })
    }

    pub(crate) fn random(&mut self) -> &mut Random {
        let seed = self.control.settings().seed;
        self.evaluator.state.random.get_or_insert_with(|| Random::new(seed))
    }

    /// An ideal, or the one that a polynomial or a list of them generates.
    pub(crate) fn ideal(&self, value: &Value) -> Result<Ideal> {
        match value {
            Value::Ideal(ideal) => Ok(ideal.ideal.clone()),
            Value::GroebnerBasis(ideal) => Ok(ideal.clone()),
            Value::Polynomial(_) | Value::List(_) | Value::Matrix(_) => self.ideal_of(value),
            _ => Err(value.expected("an ideal")),
        }
    }

    /// The ideal of all the polynomials in a value. An empty matrix still knows its ring.
    pub(crate) fn ideal_of(&self, value: &Value) -> Result<Ideal> {
        match value {
            Value::Matrix(matrix) if let Domain::Ring(ring) = matrix.domain() => {
                ideal_in(ring, value, &self.control)
            }
            _ => self.generated(&generators(value, &self.control)?),
        }
    }

    /// The ideal of these numbers and polynomials; in the current ring if all are numbers.
    pub(crate) fn generated(&self, generators: &[Value]) -> Result<Ideal> {
        if generators.iter().any(|generator| matches!(generator, Value::Boolean(_))) {
            return Err(Error::invalid("expected a polynomial, found a boolean").with_help(
                "== compares; to make an equation f == g a generator, subtract: f - g",
            ));
        }
        let ring = match Domain::common(generators)? {
            Domain::Ring(ring) => ring,
            Domain::Degrees(_) => {
                return Err(Error::missing("ideals of the degrees ring"));
            }
            _ => self.current_ring()?,
        };
        let generators = generators
            .iter()
            .map(|f| self.control.check().and_then(|()| f.to_polynomial(&ring)))
            .collect::<Result<_>>()?;
        Ideal::new(&ring, generators)
    }

    /// A degree of the ring, written as an integer, a list or a tuple.
    pub(crate) fn degree(&self, ring: &Ring, value: &Value) -> Result<Degree> {
        if value.items().is_some_and(|items| items.is_range()) {
            return Err(Error::invalid("a range is not a degree")
                .with_help("hilbert(I, a..b) gives the table over a range of degrees"));
        }
        ring.grading().degree(&value.to_integers()?)
    }

    /// The expressions between the brackets of the call as written.
    pub(crate) fn written(&self) -> &[Expr] {
        self.written.map_or(&[], written_items)
    }

    pub(crate) fn place(&self, expr: &Expr) -> Place {
        self.evaluator.place(expr.span)
    }

    /// Points a failure of the builtin itself at the argument or the generator to blame.
    fn explained(&self, signal: Signal) -> Signal {
        let Signal::Failure(mut failure) = signal else { return signal };
        if failure.place.is_none() {
            self.blame_generator(&mut failure);
            let message = failure.error.message();
            let is_wrong_kind = |given: &Value| {
                given.items().is_none() && message.ends_with(&format!("found {}", given.kind()))
            };
            if self.arguments.iter().any(is_wrong_kind)
                && let Some(lacking) = macaulay2::lacking(self.name(), self.arguments)
            {
                failure.error = lacking.with_help(self.usage());
            }
            if failure.error.help().is_none() && failure.error.message().starts_with("expected") {
                failure.error = failure.error.clone().with_help(self.usage());
            }
            let written = self.written();
            let aligned = written.len() == self.arguments.len() + self.options.len();
            for (position, argument) in self.arguments.iter().enumerate() {
                let whole = self.written.filter(|_| self.arguments.len() == 1);
                let expr = written.get(position).filter(|_| aligned).or(whole);
                if self.evaluator.blame(&mut failure, argument, expr) {
                    break;
                }
            }
        }
        Signal::Failure(failure)
    }

    fn blame_generator(&self, failure: &mut Failure) {
        let mut ideals = self.arguments.iter().filter(|value| matches!(value, Value::Ideal(_)));
        if let (Some(Value::Ideal(ideal)), None) = (ideals.next(), ideals.next())
            && let Some(origin) = failure.error.generator().and_then(|k| ideal.origins.get(k))
        {
            failure.labels.push((origin.clone(), "this generator is not homogeneous".into()));
        }
    }
}

/// The items of a bracket as written, or the expression itself if it is not one.
pub(crate) fn written_items(expr: &Expr) -> &[Expr] {
    match &expr.kind {
        Kind::Sequence(items) | Kind::List(items) => items,
        Kind::Group(inner) => written_items(inner),
        _ => std::slice::from_ref(expr),
    }
}

fn tolerance(value: &Value) -> Result<f64> {
    match value.to_scalar(Field::Reals)? {
        Scalar::Float(z) if z.re > 0.0 && z.re < 1.0 => Ok(z.re),
        _ => Err(Error::invalid("a tolerance lies strictly between 0 and 1")
            .with_help("write, say, Tolerance => 1e-8")),
    }
}
