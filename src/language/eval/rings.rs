//! Making a polynomial ring from `K[variables, options]`, and binding its variables.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::call::as_option;
use super::range::numbered_names;
use super::{Evaluator, Outcome, Signal, commutation, grading, names, order};
use crate::algebra::tensor::{joined_variables, with_relations_of};
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_VARIABLES;
use crate::field::Field;
use crate::grading::{DegreePolynomial, Grading};
use crate::language::operators::range::{self, Reach};
use crate::language::syntax::{self, Binary, Expr, Kind};
use crate::language::value::{Symbol, Value};
use crate::poly::{Base, MonomialOrder, Origin, Ring};

const OPTIONS: [&str; 14] = [
    "Degrees",
    "DegreeRank",
    "DegreeModuli",
    "Heft",
    "MonomialOrder",
    "Weights",
    "MonomialSize",
    "Variables",
    "VariableBaseName",
    "SkewCommutative",
    "WeylAlgebra",
    "Global",
    "Local",
    "Join",
];

#[derive(Default)]
pub(super) struct Specification {
    pub(super) variables: Vec<Symbol>,
    options: Vec<(Rc<str>, Value)>,
}

impl Specification {
    pub(super) fn option(&self, name: &str) -> Option<&Value> {
        self.options.iter().rev().find(|(key, _)| &**key == name).map(|(_, value)| value)
    }

    /// The order that the options ask for, in a ring whose variables have these weights.
    pub(super) fn order(&self, weights: &[i64]) -> Result<Option<MonomialOrder>> {
        let flag = |name| self.option(name).map(Value::to_bool).transpose();
        let is_local = flag("Local")? == Some(true);
        let below = is_local.then(|| Value::list(vec![-1_i64; weights.len()]));
        let rows: Vec<_> = below.iter().chain(self.option("Weights")).collect();
        if rows.is_empty() && self.option("MonomialOrder").is_none() {
            return Ok(None);
        }
        let order = order::specified(&rows, self.option("MonomialOrder"), weights)?;
        if order.is_local(weights.len()) && !is_local && flag("Global")? != Some(false) {
            return Err(Error::invalid("in this order a variable is below 1").with_help(
                "put positive Weights first, or ask for a local order with Global => false",
            ));
        }
        Ok(Some(order))
    }

    /// Adds the variables that `Variables => n` asks for.
    pub(super) fn name_numbered_variables(&mut self) -> Result<()> {
        let Some(count) = self.option("Variables") else { return Ok(()) };
        let count = variable_count(Some(count.to_usize()?))?;
        let stem = match self.option("VariableBaseName") {
            None => Symbol::global("p"),
            Some(Value::String(name)) if syntax::is_name(name) => Symbol::global(name),
            Some(name) => {
                name.as_symbol().ok_or_else(|| name.expected("a name after VariableBaseName"))?
            }
        };
        self.options.retain(|(name, _)| &**name != "Variables");
        (0..count).try_for_each(|k| self.add(&stem.indexed(&k.to_string()).into()))
    }

    pub(super) fn add(&mut self, value: &Value) -> Result<()> {
        if let Some(items) = value.items() {
            return items.iter().try_for_each(|item| self.add(item));
        }
        match (as_option(value), value) {
            (Some((name, Value::Boolean(false))), _) if &*name == "Inverses" => Ok(()),
            (Some((name, _)), _) if !OPTIONS.contains(&&*name) => {
                let help = format!("the options of a ring are {}", OPTIONS[..5].join(", "));
                Err(Error::missing(format!("the ring option {name}")).with_help(help))
            }
            (Some((name, variables)), _)
                if &*name == "Variables" && !matches!(variables, Value::Integer(_)) =>
            {
                self.add(&variables)
            }
            (Some(option), _) => {
                self.options.push(option);
                Ok(())
            }
            (None, Value::String(name)) if syntax::is_name(name) => {
                self.add(&Symbol::global(name).into())
            }
            _ => {
                let symbol =
                    value.as_symbol().ok_or_else(|| value.expected("the name of a variable"))?;
                names::require_assignable(&symbol.name)?;
                self.variables.push(symbol);
                variable_count(Some(self.variables.len())).map(drop)
            }
        }
    }
}

/// The field that the elements of a ring of coefficients are kept over.
pub(super) fn field_below(base: &Value) -> Option<Field> {
    match base {
        Value::Field(field) => Some(*field),
        Value::Integers => Some(Field::Rationals),
        Value::Ring(ring) => Some(ring.field()),
        _ => None,
    }
}

fn variable_count(count: Option<usize>) -> Result<usize> {
    count.filter(|&count| count <= MAX_VARIABLES).ok_or_else(|| {
        Error::too_large(format!("a ring can have at most {MAX_VARIABLES} variables"))
            .with_help("check the ends of the range")
    })
}

impl Evaluator<'_> {
    pub(super) fn polynomial_ring(
        &mut self,
        base: &Value,
        written: &Expr,
        items: &[Expr],
        is_local: bool,
    ) -> Outcome<Value> {
        let Some(field) = field_below(base) else {
            let error = base.expected("a ring before [").with_help(
                "a ring is QQ[x, y], in parentheses after a function; an item of a list is L_0",
            );
            return Err(self
                .blamed(error.into(), &[(base, written)])
                .at(|| self.place(written.span)));
        };
        let mut specification = Specification::default();
        items.iter().try_for_each(|item| self.specify(&mut specification, item))?;
        specification.options.extend(is_local.then(|| ("Local".into(), true.into())));
        let joins = !matches!(specification.option("Join"), Some(Value::Boolean(false)));
        let ring = self.specified_ring(field, specification)?;
        let ring = self.with_coefficients(ring, base, joins)?;
        self.use_ring(&ring);
        Ok(Value::Ring(ring))
    }

    /// A ring over the field below `base`, as one over `base` itself, whose degrees it `joins` to its own or shares.
    pub(super) fn with_coefficients(
        &mut self,
        plain: Ring,
        base: &Value,
        joins: bool,
    ) -> Result<Ring> {
        let mut symbols = self.symbols_of(&plain);
        let ring = match base {
            Value::Integers => plain.with_base(Base::Integers),
            Value::Ring(base) => {
                if let Some(name) = plain.names().iter().find(|name| base.names().contains(name)) {
                    return Err(Error::missing(format!(
                        "a variable {name} over coefficients that have one too"
                    )));
                }
                symbols.extend(self.symbols_of(base));
                variable_count(Some(symbols.len()))?;
                let flat =
                    joined_variables(&plain, base, joins)?.with_base(Base::Ring(base.clone()));
                with_relations_of(flat, &[&plain, base], self.control)?
            }
            _ => return Ok(plain),
        };
        self.keep_symbols(ring.polynomial_ring(), symbols);
        Ok(ring)
    }

    pub(super) fn specified_ring(
        &mut self,
        field: Field,
        mut specification: Specification,
    ) -> Result<Ring> {
        specification.name_numbered_variables()?;
        let names: Vec<_> = specification.variables.iter().map(Symbol::to_string).collect();
        require_distinct(&specification.variables, &names)?;
        let grading = grading::specified(&specification, self.control)?;
        let order = specification.order(grading.weights())?.unwrap_or_default();
        let commutation = commutation::specified(&specification, &names)?.unwrap_or_default();
        let ring = Ring::new(field, names, grading, order)?.with_commutation(commutation);
        self.keep_symbols(&ring, specification.variables);
        Ok(ring)
    }

    /// Remembers the variables of a ring for `use`, if some are local names.
    pub(super) fn keep_symbols(&mut self, ring: &Ring, symbols: Vec<Symbol>) {
        if symbols.iter().any(|symbol| symbol.home.is_some()) {
            self.state.local_variables.push((ring.clone(), symbols));
        }
    }

    /// Reads one item between the brackets. A range there gives names, whatever they hold.
    pub(super) fn specify(
        &mut self,
        specification: &mut Specification,
        item: &Expr,
    ) -> Outcome<()> {
        let value = match &item.kind {
            Kind::Group(inner) | Kind::LocalRange(_, inner) => {
                return self.specify(specification, inner);
            }
            Kind::Sequence(items) | Kind::List(items) => {
                return items.iter().try_for_each(|item| self.specify(specification, item));
            }
            Kind::Binary(operator @ (Binary::Range | Binary::RangeBelow), left, right) => {
                let (a, b) = (self.variable_name(left)?, self.variable_name(right)?);
                let reach =
                    Reach { includes_last: *operator == Binary::Range, limit: variable_count };
                numbered_names((&Value::Null, left), (&Value::Null, right), reach).and_then(
                    |names| {
                        names.map_or_else(
                            || range::between(&a, &b, reach).map(Value::list),
                            |n| Ok(Value::list(n)),
                        )
                    },
                )
            }
            _ => Ok(self.variable_name(item)?),
        };
        value.and_then(|value| specification.add(&value)).map_err(|error| {
            let place = self.place(item.span);
            let error = match (&item.kind, error.help()) {
                (Kind::Variable(syntax::Variable { name, .. }), None) => error.with_help(format!(
                    "`{name}` has a value; free it with {name} = symbol {name}"
                )),
                (Kind::Binary(Binary::Range, ..), _) if error.message().contains("not defined") => {
                    Error::invalid("an end of this range has a value, so it is not a name")
                        .with_help("free a name with x = symbol x")
                }
                _ => error,
            };
            Signal::from(error).at(|| place)
        })
    }

    /// Evaluates an item, except that `x_1` is a name even while x, or x_1, holds something else.
    fn variable_name(&mut self, item: &Expr) -> Outcome<Value> {
        let quoted = |this: &Self, variable| {
            if let Some(symbol) = this.unclaimed(variable) {
                return Some(symbol);
            }
            let value = this.read(variable);
            match value.as_symbol() {
                // A local name keeps its home while it holds the variable of an earlier ring.
                Some(symbol)
                    if symbol.name == variable.name
                        && matches!(
                            value,
                            Value::Polynomial(_) | Value::QuotientVariable(..) | Value::Element(..)
                        ) =>
                {
                    let own = this.symbol(variable);
                    Some(if symbol.subscript.is_none() { own } else { symbol })
                }
                symbol => symbol,
            }
        };
        match &item.kind {
            Kind::Variable(variable) if let Some(symbol) = quoted(self, variable) => {
                Ok(symbol.into())
            }
            Kind::Binary(Binary::Subscript, stem, index)
                if let Kind::Variable(variable) = &stem.kind
                    && let Some(symbol) = quoted(self, variable) =>
            {
                Ok(symbol.indexed(&self.eval(index)?.text(self.control)?).into())
            }
            _ => self.eval(item),
        }
    }

    pub(super) fn symbols_of(&self, ring: &Ring) -> Vec<Symbol> {
        match self
            .state
            .local_variables
            .iter()
            .rev()
            .find(|(known, _)| known == ring.polynomial_ring())
        {
            Some((_, symbols)) => symbols.clone(),
            None => ring.names().iter().map(|name| Symbol::global(name)).collect(),
        }
    }

    pub(crate) fn use_ring(&mut self, ring: &Ring) {
        for (index, symbol) in
            self.symbols_of(ring).iter().enumerate().take(ring.own_variable_count())
        {
            let lazy = || Value::QuotientVariable(ring.clone(), index);
            self.bind(
                symbol,
                if ring.is_quotient() { lazy() } else { ring.variable(index).into() },
            );
        }
        self.state.current_ring = Some(ring.clone());
    }

    /// Binds the names of the generators of a field that was made from a ring.
    pub(crate) fn use_field(&mut self, field: Field) {
        let Some(origin) = Origin::of(field) else { return };
        for (symbol, generator) in
            self.symbols_of(&origin.ring).iter().zip(Value::generators_of(field))
        {
            self.bind(symbol, generator);
        }
    }

    pub(crate) fn use_degrees_ring(&mut self, grading: &Grading) {
        for index in 0..grading.length() {
            let variable = DegreePolynomial::variable(grading, index);
            self.bind(&Symbol::global(&variable.to_string()), variable.into());
        }
    }
}

/// Fails if one name would have to hold two variables, or a variable and a family.
fn require_distinct(variables: &[Symbol], names: &[String]) -> Result<()> {
    let mut seen = FxHashSet::default();
    let repeated = names.iter().map(String::as_str).find(|&name| !seen.insert(name));
    let stems =
        variables.iter().filter(|symbol| symbol.subscript.is_some()).map(|symbol| &*symbol.name);
    match repeated.into_iter().chain(stems.filter(|stem| seen.contains(stem))).next() {
        Some(name) => {
            Err(Error::invalid(format!("the name {name} is used twice among the variables"))
                .with_help("give each variable a name of its own"))
        }
        None => Ok(()),
    }
}
