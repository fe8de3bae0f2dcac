//! Variables with their degrees and order apart from any coefficients, and rings made like others.

use std::rc::Rc;

use super::rings::{Specification, field_below};
use super::{Evaluator, Outcome, commutation, grading};
use crate::base::error::{Error, Result};
use crate::field::Field;
use crate::language::syntax::Expr;
use crate::language::value::{Symbol, Value};
use crate::poly::Ring;

impl Evaluator<'_> {
    /// `monoid [items]`, which is kept as the ring over QQ that it would give.
    pub(super) fn monoid(&mut self, items: &[Expr]) -> Outcome<Value> {
        let mut specification = Specification::default();
        items.iter().try_for_each(|item| self.specify(&mut specification, item))?;
        Ok(Value::Monoid(self.specified_ring(Field::Rationals, specification)?))
    }

    /// The monoid of the items of a list that has been evaluated.
    pub(crate) fn monoid_of(&mut self, items: &Value) -> Result<Ring> {
        let mut specification = Specification::default();
        specification.add(items)?;
        self.specified_ring(Field::Rationals, specification)
    }

    /// `field monoid`. Unlike `field [items]`, it binds no variables.
    pub(crate) fn monoid_ring(&mut self, base: &Value, monoid: &Value) -> Result<Value> {
        let model = match monoid {
            Value::Monoid(ring) => ring.clone(),
            Value::Array(_) => self.monoid_of(monoid)?,
            Value::List(_) => {
                return Err(Error::missing("local rings on a list that is not written out")
                    .with_help("write QQ[L, Local => true]"));
            }
            _ => {
                return Err(Error::invalid(format!(
                    "this is {}, which cannot be called",
                    base.kind()
                ))
                .with_help("a ring is written QQ[x, y]"));
            }
        };
        let Some(field) = field_below(base) else {
            return Err(Error::missing(format!("monoid rings over {}", base.kind()))
                .with_help("write R[x, y]"));
        };
        let ring = model.over(field);
        self.keep_symbols(&ring, self.symbols_of(&model));
        let ring = self.with_coefficients(ring, base, true)?;
        if matches!(monoid, Value::Array(_)) {
            self.use_ring(&ring);
        }
        Ok(Value::Ring(ring))
    }

    /// A new polynomial ring like another, except for what these options of a ring say.
    pub(crate) fn ring_like(&mut self, model: &Ring, options: &[(Rc<str>, Value)]) -> Result<Ring> {
        let mut specification = Specification::default();
        let option = |(name, value): &(Rc<str>, Value)| {
            Value::option(Symbol::global(name).into(), value.clone())
        };
        specification.add(&Value::list(options.iter().map(option)))?;
        let count = model.variable_count();
        specification.name_numbered_variables()?;
        match specification.variables.len() {
            0 => specification.variables = self.symbols_of(model),
            given if given == count => {}
            _ if !model.is_quotient() && model.is_commutative() => {
                let ring = self.specified_ring(model.field(), specification)?;
                return Ok(if model.is_integral() {
                    ring.with_base(crate::poly::Base::Integers)
                } else {
                    ring
                });
            }
            given => {
                return Err(Error::invalid(format!("{count} variables cannot take {given} names")));
            }
        }
        let is_given = |name| specification.option(name).is_some();
        if !is_given("Degrees") && !is_given("DegreeRank") {
            let own = model.grading();
            let heft = own
                .heft()
                .filter(|_| !is_given("Heft"))
                .map(|heft| ("Heft".into(), Value::list(heft.to_vec())));
            let kept = [
                ("Degrees".into(), Value::list(own.degrees())),
                ("DegreeModuli".into(), Value::list(own.moduli().to_vec())),
            ];
            specification
                .add(&Value::list(kept.into_iter().chain(heft).map(|kept| option(&kept))))?;
        }
        let grading = grading::specified(&specification, self.control)?;
        let order = specification.order(grading.weights())?.unwrap_or_else(|| model.order());
        let names: Vec<_> = specification.variables.iter().map(Symbol::to_string).collect();
        let commutation = commutation::specified(&specification, &names)?;
        let ring = Ring::new(model.field(), names, grading, order)?.of_kind(model);
        let ring = commutation.map_or(ring.clone(), |own| ring.with_commutation(own));
        self.keep_symbols(&ring, specification.variables);
        Ok(ring)
    }
}
