//! Unexpanded products, powers and quotients, which are lists of those types, and their text.

use super::Value;
use super::text::Writer;
use crate::base::error::Result;

impl Value {
    /// The name of its type and its parts, if it is one.
    pub(crate) fn as_expression(&self) -> Option<(&'static str, &[Value])> {
        let Self::List(items) = self else { return None };
        Some((Self::expression_class(items.class()?, items.len())?, items))
    }

    pub(super) fn expression_class(class: &Self, parts: usize) -> Option<&'static str> {
        match (class, parts) {
            (Self::Class(name @ ("Product" | "Sum")), _)
            | (Self::Class(name @ ("Power" | "Divide")), 2) => Some(name),
            _ => None,
        }
    }

    /// A first power is written as its base.
    fn simplified(&self) -> &Self {
        match self.as_expression() {
            Some(("Power", [base, exponent])) if exponent.to_i64() == Ok(1) => base,
            _ => self,
        }
    }
}

impl Writer<'_> {
    /// As Macaulay2 writes them: `(x)^2*(x-1)*(2)`, `-2^2*3`, `(3)/(5^2)`.
    pub(super) fn expression(&mut self, class: &str, parts: &[Value]) -> Result<()> {
        match (class, parts) {
            ("Power", [base, exponent]) if exponent.to_i64() == Ok(1) => self.value(base),
            ("Power", [base, exponent]) => {
                self.operand(base)?;
                self.put("^")?;
                self.operand(exponent)
            }
            ("Divide", _) => self.items("(", parts, ")/(", ")"),
            ("Sum", []) => self.put("0"),
            ("Sum", [only]) => self.value(only),
            ("Sum", _) => self.items("(", parts, ")+(", ")"),
            (_, []) => self.put("1"),
            (_, [rest @ .., last]) if matches!(last.simplified(), Value::Integer(n) if *n == (-1).into()) =>
            {
                self.put("-")?;
                self.expression(class, rest)
            }
            _ => parts.iter().enumerate().try_for_each(|(position, part)| {
                self.put(if position == 0 { "" } else { "*" })?;
                match part.simplified().as_expression() {
                    Some(("Power", _)) => self.value(part),
                    _ => self.operand(part.simplified()),
                }
            }),
        }
    }

    fn operand(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::Integer(n) if *n >= 0.into() => self.value(value),
            Value::Symbol(_) => self.value(value),
            _ => self.items("(", std::slice::from_ref(value), "", ")"),
        }
    }
}
