//! Two operands side by side: a call, a polynomial ring, or a product without its star.

use super::diagnose::or_lacking;
use super::methods::ADJACENT;
use super::{Evaluator, Outcome, Signal};
use crate::base::error::{Error, ErrorKind};
use crate::language::macaulay2;
use crate::language::operators::{
    betti_operators, complex_operators, dual_operators, module_operators, ring_maps,
    sheaf_operators, substitution,
};
use crate::language::syntax::{Binary, Expr, Kind, Unary};
use crate::language::value::Domain;
use crate::language::value::{Function, Value};

/// Where a juxtaposition stands, which decides whether it may be a product.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Free,
    /// `f 2 x` could be `f(2*x)` or `f(2)*x`.
    Argument,
    /// `a/b c` could be `a/(b*c)` or `(a/b)*c`.
    Divisor,
}

/// The builtins for which `f 2x` has only one useful reading.
const TRANSPARENT: [&str; 4] = ["print", "toString", "tex", "ideal"];

/// The operand at the left end of a chain of `^`, `_`, `#`, postfix operators and arguments,
/// with the link of the chain that acts on it.
fn head_of(mut expr: &Expr) -> (&Expr, Option<&Expr>) {
    let mut link = None;
    loop {
        let inner = match &expr.kind {
            Kind::Binary(operator, inner, _) if operator.is_tight() => inner,
            Kind::Unary(operator, inner) if operator.is_postfix() => inner,
            Kind::Apply(inner, _) => inner,
            _ => return (expr, link),
        };
        (link, expr) = (Some(expr), inner);
    }
}

fn is_parenthesised(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Group(_) | Kind::Sequence(_))
}

/// Whether a product may drop its star after this operand, whose value is given.
fn may_lead_a_product(expr: &Expr, value: &Value) -> bool {
    match &expr.kind {
        Kind::Integer(_) | Kind::Decimal(_) | Kind::Group(_) | Kind::Sequence(_) => true,
        Kind::Binary(Binary::Power, base, _) => may_lead_a_product(base, value),
        Kind::Binary(Binary::Subscript, stem, _) => may_lead_a_product(stem, value),
        Kind::Variable(variable) => value.is_power_of_variable_named(&variable.name),
        _ => false,
    }
}

impl Evaluator<'_> {
    pub(super) fn application(
        &mut self,
        left: &Expr,
        right: &Expr,
        setting: Setting,
    ) -> Outcome<Value> {
        let value = self.eval(left)?;
        self.juxtapose(&value, left, right, setting)
    }

    fn eval_in(&mut self, expr: &Expr, setting: Setting) -> Outcome<Value> {
        match &expr.kind {
            Kind::Apply(left, right) => {
                self.nested(expr.span, |this| this.application(left, right, setting))
            }
            Kind::Unary(operator @ (Unary::Minus | Unary::Plus), operand) => {
                let value = self.nested(expr.span, |this| this.eval_in(operand, setting))?;
                self.written_unary(*operator, &value, operand)
            }
            _ => self.eval(expr),
        }
    }

    pub(super) fn division(
        &mut self,
        operator: Binary,
        left: &Expr,
        right: &Expr,
    ) -> Outcome<Value> {
        let a = self.eval(left)?;
        // 29/16 x is (29/16)*x.
        if let (Binary::Divide, Kind::Integer(_)) = (operator, &left.kind)
            && let Kind::Apply(denominator, rest) = &right.kind
            && let Kind::Integer(n) = &denominator.kind
        {
            let fraction = self.binary(operator, &a, &n.clone().into())?;
            return self.juxtapose(&fraction, denominator, rest, Setting::Free);
        }
        let b = self.eval_in(right, Setting::Divisor)?;
        self.written_binary(operator, (&a, left), (&b, right))
    }

    fn juxtapose(
        &mut self,
        value: &Value,
        left: &Expr,
        right: &Expr,
        setting: Setting,
    ) -> Outcome<Value> {
        if self.state.methods.has(ADJACENT)
            && value.class().ancestors().any(|class| matches!(class, Value::Type(_)))
        {
            let operands = [value.clone(), self.eval(right)?];
            return self.overloaded(ADJACENT, &operands, |this| {
                this.call(value, operands[1].clone(), None)
            });
        }
        let is_betti = value.as_table("BettiTally").is_some();
        if (is_betti || value.as_complex().is_some() || value.is_complex_map() || value.is_module())
            && let Kind::Array(items) = &right.kind
            && let [by] = &items[..]
        {
            return Ok(complex_operators::shifted(value, &self.eval(by)?, self.control)?);
        } else if is_betti {
            let by = module_operators::level(&self.eval(right)?)?;
            return Ok(betti_operators::moved(value, 0, -by, self.control)?);
        }
        if let (Value::Polynomial(_), Kind::Array(_)) = (value, &right.kind) {
            let point = Value::sequence(self.eval(right)?.members()?.to_vec());
            return self.call(value, point, None);
        }
        if let Kind::Array(items) = &right.kind
            && !matches!(value, Value::Function(_))
        {
            return self.polynomial_ring(value, left, items, false);
        }
        match (value, &right.kind) {
            (Value::Function(Function::Builtin("monoid")), Kind::Array(items)) => {
                return self.monoid(items);
            }
            (_, Kind::List(items)) if Domain::named(value).is_some() => {
                return self.polynomial_ring(value, left, items, true);
            }
            _ if Domain::named(value).is_some() => {
                let argument = self.eval(right)?;
                return Ok(self.monoid_ring(value, &argument)?);
            }
            _ => {}
        }
        let (head, _) = head_of(right);
        let is_factor =
            value.is_number() || matches!(value, Value::Polynomial(_) | Value::DegreePolynomial(_));
        if is_factor && may_lead_a_product(left, value) && !matches!(head.kind, Kind::Sequence(_)) {
            return self.product(value, left, right, setting);
        }
        if matches!(value, Value::Polynomial(_)) && !is_parenthesised(head) || !is_callable(value) {
            // In Macaulay2 some other tables take an argument.
            if value.class().descends_from("HashTable")
                && let Some(lacking) =
                    macaulay2::lacking(ADJACENT, &[value.clone(), self.eval(right)?])
            {
                return Err(lacking.into());
            }
            return Err(self.not_callable(value, left));
        }
        self.written_call(value, right, setting)
            .map_err(|signal| signal.called_from(self.place(left.span.to(right.span))))
    }

    fn product(
        &mut self,
        a: &Value,
        left: &Expr,
        right: &Expr,
        setting: Setting,
    ) -> Outcome<Value> {
        let refuse = |message, help| Err(Error::invalid(message).with_help(help).into());

        if matches!(head_of(right).0.kind, Kind::Integer(_) | Kind::Radix(..) | Kind::Decimal(_)) {
            return refuse("an operator is missing before the number", "write *, ^ or a comma");
        }
        let b = self.eval(right)?;
        let is_univariate = matches!(a, Value::Polynomial(f) if f.ring().variable_count() == 1);
        match setting {
            Setting::Divisor => refuse(
                "it is unclear whether this whole product is the divisor",
                "write a/(b*c) or (a/b)*c",
            ),
            Setting::Argument => refuse(
                "it is unclear whether this whole product is the argument",
                "write f(a*b) or f(a)*b",
            ),
            _ if b.items().is_some() => {
                refuse("an operator is missing before the list", "write * to scale it, or a comma")
            }
            _ if is_univariate && is_parenthesised(left) && b.is_number() => refuse(
                "this could be a product, or the value of a polynomial at a number",
                "write * for the product; for the value, name the polynomial and call it",
            ),
            Setting::Free => self.written_binary(Binary::Multiply, (a, left), (&b, right)),
        }
    }

    fn not_callable(&self, value: &Value, left: &Expr) -> Signal {
        let error = Error::invalid(format!("this is {}, which cannot be called", value.kind()))
            .with_help("a product is written with *; is an operator or a comma missing after it?");
        self.blamed(error.into(), &[(value, left)]).at(|| self.place(left.span))
    }

    /// Calls `callee` on what follows it. In Macaulay2 `f(a)^2` is `f(a^2)`; the call comes first
    /// only where that reading has no value.
    fn written_call(&mut self, callee: &Value, right: &Expr, setting: Setting) -> Outcome<Value> {
        let inner = match callee {
            Value::Function(Function::Builtin(name)) if TRANSPARENT.contains(name) => Setting::Free,
            _ => Setting::Argument,
        };
        let (head, link) = head_of(right);
        let Some(link) = link.filter(|_| is_parenthesised(head)) else {
            let argument = self.eval_in(right, inner)?;
            return self.call(callee, argument, Some(right));
        };
        let first = self.eval(head)?;
        if !self.state.library.binds_first(callee) {
            let several = matches!(&first, Value::Sequence(items) if items.len() != 1);
            if !several || matches!(link.kind, Kind::Binary(Binary::Subscript | Binary::Item, ..)) {
                let outcome = self.chain(right, &first, inner);
                match outcome.and_then(|argument| self.call(callee, argument, Some(right))) {
                    Err(Signal::Failure(failure))
                        if several && failure.error.kind() == ErrorKind::Invalid => {}
                    outcome => return outcome,
                }
            }
        }
        let result = self.call(callee, first, Some(head))?;
        self.chain(right, &result, setting)
    }

    /// Evaluates a chain with `first` in place of its head.
    fn chain(&mut self, expr: &Expr, first: &Value, setting: Setting) -> Outcome<Value> {
        self.nested(expr.span, |this| match &expr.kind {
            Kind::Binary(operator, left, right) => {
                let (a, b) = (this.chain(left, first, setting)?, this.eval(right)?);
                this.written_binary(*operator, (&a, left), (&b, right))
            }
            Kind::Unary(operator, operand) => {
                let value = this.chain(operand, first, setting)?;
                this.written_unary(*operator, &value, operand)
            }
            Kind::Apply(left, right) => {
                let value = this.chain(left, first, setting)?;
                this.juxtapose(&value, left, right, setting)
            }
            _ => Ok(first.clone()),
        })
    }

    /// Calls anything that can be called. `written` is the argument as it stands in the source.
    pub(super) fn call(
        &mut self,
        callee: &Value,
        argument: Value,
        written: Option<&Expr>,
    ) -> Outcome<Value> {
        let arguments = argument.arguments();
        arguments.iter().for_each(|argument| argument.rely_on_contents(self.control));
        let value = match callee {
            Value::Function(Function::Closure(closure)) => self.call_closure(closure, argument)?,
            Value::Function(Function::Builtin(name))
                if let Some(builtin) = self.state.library.find(name) =>
            {
                self.control.check()?;
                self.overloaded(name, arguments, |this| {
                    this.call_builtin(builtin, argument.clone(), written)
                })?
            }
            Value::Function(Function::Derived(derived)) => {
                self.control.check()?;
                self.deeper(|this| this.call_derived(derived, argument))?
            }
            Value::Type(_) | Value::Class(_) => self.construct(callee, Some(argument))?,
            Value::Function(Function::Composition(parts)) => {
                parts.iter().rev().try_fold(argument, |value, part| {
                    self.call(&Value::Function(part.clone()), value, None)
                })?
            }
            Value::Polynomial(f) => substitution::evaluate(f, arguments, self.control)?,
            Value::RingMap(map) => {
                ring_maps::apply(map, &argument, self.control).map_err(|error| {
                    or_lacking(error, ADJACENT, &[callee.clone(), argument.clone()])
                })?
            }
            _ if let Some(sheaf) = callee.as_sheaf() => {
                sheaf_operators::twist(&sheaf, &argument, self.control)?
            }
            Value::Functional(d) => dual_operators::apply(d, &argument, self.control)?,
            Value::HilbertPolynomial(polynomial) => {
                substitution::evaluate_hilbert(polynomial, arguments, self.control)?
            }
            _ => return Err(callee.expected("a function").into()),
        };
        value.check_size()?;
        Ok(value)
    }
}

pub(crate) fn is_callable(value: &Value) -> bool {
    matches!(
        value,
        Value::Function(_)
            | Value::Type(_)
            | Value::Class(_)
            | Value::Polynomial(_)
            | Value::HilbertPolynomial(_)
            | Value::Functional(_)
            | Value::RingMap(_)
            | Value::Sheaf(_)
            | Value::StructureSheaf(_)
    )
}
