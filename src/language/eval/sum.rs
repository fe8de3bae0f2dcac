//! Evaluates a sum as written, whose plain terms become a polynomial's at once.

use num_bigint::BigInt;
use num_traits::One;

use super::{Evaluator, Outcome};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::field::rational;
use crate::language::operators::Total;
use crate::language::syntax::{Binary, Expr, PlainTerm, PlainTerms, Summand};
use crate::language::value::Value;
use crate::poly::{Monomial, Ring, Term};

impl Evaluator<'_> {
    pub(super) fn sum(&mut self, first: &Expr, rest: &[Summand]) -> Outcome<Value> {
        let start = self.eval(first)?;
        let mut total = Total::Value(start.clone());
        for summand in rest {
            let (operator, expr) = match summand {
                Summand::Plus(expr) => (Binary::Add, expr),
                Summand::Minus(expr) => (Binary::Subtract, expr),
                Summand::Plain(run) => {
                    self.add_plain(&mut total, run).map_err(|signal| {
                        self.blamed(signal, &[(&start, first)]).at(|| self.place(run.span))
                    })?;
                    continue;
                }
            };
            let value = self.eval(expr)?;
            self.add(&mut total, operator, &value).map_err(|signal| {
                let signal = self.blamed(signal, &[(&start, first), (&value, expr)]);
                signal.at(|| self.place(first.span.to(expr.span)))
            })?;
        }
        Ok(total.finish()?)
    }

    /// Adds to a total or subtracts from it, by a script's method if it has one.
    pub(crate) fn add(
        &mut self,
        total: &mut Total,
        operator: Binary,
        value: &Value,
    ) -> Outcome<()> {
        let is_plain = matches!((&*total, value), (Total::Terms(..), Value::Polynomial(_)));
        if is_plain || !self.state.methods.has(operator.symbol()) {
            return Ok(total.push(operator, value, self.control)?);
        }
        let so_far = std::mem::replace(total, Total::Value(Value::Null)).finish()?;
        *total = Total::Value(self.binary(operator, &so_far, value)?);
        Ok(())
    }

    fn add_plain(&mut self, total: &mut Total, run: &PlainTerms) -> Outcome<()> {
        let atoms: Vec<_> = run.atoms.iter().map(|atom| self.eval(atom)).collect::<Outcome<_>>()?;
        let variables = as_variables(&atoms);
        for term in &run.terms {
            self.control.check()?;
            let powers = &run.powers[term.powers.clone()];
            if let Some((ring, positions)) = &variables
                && let Some(terms) = total.terms_in(ring)?
            {
                let mut monomial = Monomial::one(ring.variable_count());
                for &(atom, exponent) in powers {
                    let entry = &mut monomial[positions[atom as usize]];
                    *entry = limits::exponent(u64::from(*entry) + u64::from(exponent))?;
                }
                let coefficient = coefficient(term)?.to_scalar(ring.field())?;
                terms.push(Term { monomial, coefficient });
            } else {
                self.add_term(total, term, powers, &atoms).map_err(|signal| {
                    self.blamed(signal, &atoms.iter().zip(&run.atoms).collect::<Vec<_>>())
                })?;
            }
        }
        Ok(())
    }

    /// Adds a written-out term by the general rules, whatever its names hold.
    fn add_term(
        &mut self,
        total: &mut Total,
        term: &PlainTerm,
        powers: &[(u32, u32)],
        atoms: &[Value],
    ) -> Outcome<()> {
        let mut product = Some(coefficient(term)?);
        let mut sign = Binary::Add;
        // A script's own values may have sums and no multiples.
        if term.denominator.is_none() && !powers.is_empty() && term.numerator.magnitude().is_one() {
            (product, sign) = (None, if term.numerator.is_one() { sign } else { Binary::Subtract });
        }
        for &(atom, exponent) in powers {
            let factor = match (&atoms[atom as usize], exponent) {
                (atom, 1) => atom.clone(),
                (atom, _) => self.binary(Binary::Power, atom, &i64::from(exponent).into())?,
            };
            product = Some(match product {
                Some(product) => self.binary(Binary::Multiply, &product, &factor)?,
                None => factor,
            });
        }
        self.add(total, sign, &product.unwrap_or_default())
    }
}

fn coefficient(term: &PlainTerm) -> Result<Value> {
    match term.denominator.as_deref() {
        None => Ok(term.numerator.clone().into()),
        Some(denominator) if *denominator == BigInt::ZERO => {
            Err(Error::invalid("division by zero"))
        }
        Some(denominator) => {
            Ok(rational::ratio(term.numerator.clone(), denominator.clone()).into())
        }
    }
}

/// The ring and the positions in it, if the values are all variables of one polynomial ring.
fn as_variables(values: &[Value]) -> Option<(Ring, Vec<usize>)> {
    let Value::Polynomial(first) = values.first()? else { return None };
    let position = |value: &Value| match value {
        Value::Polynomial(f)
            if f.ring() == first.ring() && !f.ring().is_quotient() && f.ring().is_commutative() =>
        {
            f.as_variable()
        }
        _ => None,
    };
    Some((first.ring().clone(), values.iter().map(position).collect::<Option<_>>()?))
}
