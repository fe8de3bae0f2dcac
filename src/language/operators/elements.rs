//! The values of one domain as a commutative ring, for the algorithms that work over any.

use super::arithmetic::combine;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::commutative::{CommutativeRing, Divisibility};
use crate::language::syntax::Binary;
use crate::language::value::{Domain, Value};

pub(crate) struct Elements<'a> {
    pub(crate) domain: &'a Domain,
    pub(crate) control: &'a Control,
}

impl CommutativeRing for Elements<'_> {
    type Element = Value;

    fn integer(&self, n: i64) -> Result<Value> {
        self.domain.integer(n)
    }

    fn is_zero(&self, a: &Value) -> bool {
        a.is_zero()
    }

    fn neg(&self, a: &Value) -> Result<Value> {
        combine(Binary::Subtract, &0_i64.into(), a, self.control)
    }

    fn sum(&self, terms: Vec<Value>) -> Result<Value> {
        self.control.check()?;
        let Domain::Ring(ring) = self.domain else {
            let add = |sum, term| combine(Binary::Add, &sum, term, self.control);
            return terms.iter().try_fold(self.integer(0)?, add);
        };
        let mut all = Vec::new();
        for term in terms {
            all.extend(term.to_polynomial(ring)?.into_terms());
        }
        Ok(ring.polynomial(all)?.into())
    }

    fn mul(&self, a: &Value, b: &Value) -> Result<Value> {
        self.control.check()?;
        combine(Binary::Multiply, a, b, self.control)
    }

    fn divisibility(&self) -> Option<Divisibility> {
        match self.domain {
            Domain::Integers | Domain::Field(_) => Some(Divisibility::Cheap),
            Domain::Ring(ring) if ring.is_quotient() || ring.is(crate::poly::RingKind::Local) => {
                None
            }
            Domain::Ring(_) | Domain::Degrees(_) => Some(Divisibility::Costly),
        }
    }

    fn divide(&self, a: &Value, b: &Value) -> Result<Value> {
        if let (Value::Integer(a), Value::Integer(b)) = (a, b)
            && *b != 0.into()
            && let (quotient, remainder) = num_integer::Integer::div_rem(a, b)
            && remainder == 0.into()
        {
            return Ok(quotient.into());
        }
        self.domain.promote(&combine(Binary::Divide, a, b, self.control)?)
    }

    /// In floating point the largest pivot is the stable one; among polynomials, the shortest.
    fn merit(&self, a: &Value) -> f64 {
        match (self.domain, a) {
            (Domain::Field(field), _) if !field.is_exact() => {
                a.to_scalar(*field).map_or(f64::NEG_INFINITY, |z| z.size().log2())
            }
            (_, Value::Polynomial(f)) => -(f.terms().len() as f64),
            _ => 0.0,
        }
    }
}
