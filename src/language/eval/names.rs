//! Reading and assigning names: local, global and indexed.

use std::rc::Rc;

use super::{Evaluator, Outcome, Signal, precision};
use crate::base::error::{Error, Result};
use crate::language::syntax::{Assignment, Binary, Expr, Kind, Slot, Variable};
use crate::language::value::{Derived, Family, Frame, Function, Symbol, Value};

impl Evaluator<'_> {
    fn frame_of(&self, slot: Slot) -> Option<&Rc<Frame>> {
        (0..slot.hops).try_fold(self.frame.as_ref()?, |frame, _| frame.parent.as_ref())
    }

    pub(super) fn read(&self, variable: &Variable) -> Value {
        match variable.local.and_then(|slot| Some((self.frame_of(slot)?, slot.index as usize))) {
            Some((frame, index)) => self.local(frame, index),
            None => self.global(&variable.name),
        }
    }

    fn local(&self, frame: &Frame, index: usize) -> Value {
        let value = frame.slots.borrow()[index].clone();
        frame.reliance.rely(self.control);
        value.rely_on_contents(self.control);
        value
    }

    /// The name itself, if it is a builtin's and the script has given it no value: such a name is
    /// free to be a variable of a ring, or the stem of indexed names.
    pub(super) fn unclaimed(&self, variable: &Variable) -> Option<Symbol> {
        let is_free = variable.local.is_none()
            && self.state.globals.get(&variable.name, &self.scope, self.control).is_none()
            && require_assignable(&variable.name).is_ok();
        is_free.then(|| self.symbol(variable))
    }

    /// A global's value. A name that has none stands for itself.
    pub(crate) fn global(&self, name: &str) -> Value {
        let known = self
            .state
            .globals
            .get(name, &self.scope, self.control)
            .inspect(|value| value.rely_on_contents(self.control));
        let known = known.cloned().or_else(|| {
            self.state.library.value(name).map(|value| self.at_default_precision(value))
        });
        known.unwrap_or_else(|| Symbol::global(name).into())
    }

    pub(super) fn symbol(&self, variable: &Variable) -> Symbol {
        let home = |slot| Some((Rc::clone(self.frame_of(slot)?), slot.index as usize));
        let home = variable.local.and_then(home);
        Symbol { name: Rc::clone(&variable.name), subscript: None, home }
    }

    fn stem_value(&self, symbol: &Symbol) -> Value {
        match &symbol.home {
            Some((frame, index)) => self.local(frame, *index),
            None => self.global(&symbol.name),
        }
    }

    pub(crate) fn value_of(&self, symbol: &Symbol) -> Value {
        match (self.stem_value(symbol), &symbol.subscript) {
            (value, None) => value,
            (Value::Family(family), Some(subscript)) => family.get(subscript),
            _ => symbol.clone().into(),
        }
    }

    /// Gives the name this value. An indexed name makes its stem a family, if it is not yet one.
    pub(crate) fn bind(&mut self, symbol: &Symbol, value: Value) {
        if let Some(subscript) = &symbol.subscript {
            let family = match self.stem_value(symbol) {
                Value::Family(family) if family.stem.name == symbol.name => family,
                _ => {
                    let family = Rc::new(Family {
                        stem: symbol.stem(),
                        members: Default::default(),
                        reliance: Default::default(),
                    });
                    self.bind(&family.stem, Value::Family(Rc::clone(&family)));
                    family
                }
            };
            family.reliance.record(self.control);
            self.state.globals.set_member(&family, subscript, value);
        } else if let Some((frame, index)) = &symbol.home {
            frame.reliance.record(self.control);
            // The old value is dropped once the frame is no longer borrowed.
            let _former = std::mem::replace(&mut frame.slots.borrow_mut()[*index], value);
        } else {
            self.state.globals.set(&symbol.name, &self.scope, value, self.control);
        }
    }

    pub(super) fn assignment(&mut self, assignment: &Assignment) -> Outcome<Value> {
        let Assignment { target, value, operator, declares } = assignment;
        if *declares && target.kind.names_a_method() {
            let method = self.eval(value)?;
            return self.install_as_written(target, &method).map(|()| method);
        }
        if *declares && self.frame.is_none() {
            self.declare(target);
        }
        let mut value = self.eval(value)?;
        if let Some(operator) = *operator {
            let former = self.eval(target)?;
            value = self.binary(operator, &former, &value)?;
        }
        self.assign(target, &value, *declares)?;
        Ok(value)
    }

    /// `:=` outside any function makes names that belong to the rest of their file.
    fn declare(&mut self, target: &Expr) {
        match &target.kind {
            Kind::Variable(variable) => {
                self.state.globals.declare(&variable.name, &mut self.scope, self.control)
            }
            Kind::Group(inner) => self.declare(inner),
            Kind::Sequence(targets) => targets.iter().for_each(|target| self.declare(target)),
            _ => {}
        }
    }

    /// `name <- value`, where the name is itself a value.
    pub(super) fn assign_indirectly(&mut self, name: &Value, value: &Value) -> Result<Value> {
        if let (Value::Sequence(names), Some(values)) = (name, value.items())
            && names.len() == values.len()
        {
            names
                .iter()
                .zip(values.iter())
                .try_for_each(|(a, b)| self.assign_indirectly(a, b).map(drop))?;
            return Ok(value.clone());
        }
        let symbol = name.as_symbol().filter(|_| !matches!(name, Value::Polynomial(_)));
        let symbol = symbol.ok_or_else(|| {
            name.expected("a name before <-")
                .with_help("assign with =, or compare with a negative number as a < -b")
        })?;
        require_assignable(&symbol.name)?;
        self.bind(&symbol, value.clone());
        Ok(value.clone())
    }

    fn assign(&mut self, target: &Expr, value: &Value, declares: bool) -> Outcome<()> {
        match &target.kind {
            Kind::Variable(variable) => {
                if variable.local.is_none() {
                    if *variable.name == *precision::SETTING {
                        precision::bits_of(value)?;
                    }
                    require_assignable(&variable.name)
                        .map_err(|error| Signal::from(error).at(|| self.place(target.span)))?;
                    if !declares
                        && !self
                            .scope
                            .as_ref()
                            .is_some_and(|scope| scope.contains_key(&variable.name))
                    {
                        self.adopt(&variable.name, value);
                    }
                }
                self.bind(&self.symbol(variable), value.clone());
            }
            Kind::Group(inner) => self.assign(inner, value, declares)?,
            Kind::Sequence(targets) => {
                let count = targets.len();
                let values = value.items().filter(|values| values.len() == count);
                let values = values.ok_or_else(|| match value.items() {
                    Some(values) => {
                        Error::invalid(format!("{count} names cannot take {} values", values.len()))
                    }
                    None => value.expected(&format!("a sequence of {count} values")),
                })?;
                for (target, value) in targets.iter().zip(values.iter()) {
                    self.assign(target, value, declares)?;
                }
            }
            Kind::Binary(operator, stem, index) => {
                let container = match &stem.kind {
                    Kind::Variable(variable)
                        if *operator == Binary::Subscript
                            && let Some(symbol) = self.unclaimed(variable) =>
                    {
                        symbol.into()
                    }
                    _ => self.eval(stem)?,
                };
                let index = self.eval(index)?;
                match (operator, &container) {
                    (Binary::Subscript, Value::Symbol(_) | Value::Family(_))
                        if let Some(symbol) = container.as_symbol() =>
                    {
                        self.bind(&symbol.indexed(&index.text(self.control)?), value.clone());
                    }
                    _ if self.store(*operator, &container, &index, value)? => {}
                    _ => return Err(self.not_a_stem(*operator, &container, stem)),
                }
            }
            Kind::Apply(function, _)
                if matches!(self.eval(function)?, Value::Function(Function::Builtin("res"))) =>
            {
                return Err(Error::missing("assignment to `res M`").into());
            }
            _ => return Err(Error::invalid("only a name can be assigned to").into()),
        }
        Ok(())
    }

    fn not_a_stem(&self, operator: Binary, value: &Value, stem: &Expr) -> Signal {
        let place = self.place(stem.span);
        let help = match &stem.kind {
            _ if matches!(value, Value::Matrix(_)) => {
                "mutableMatrix M makes a matrix whose entries can be".into()
            }
            _ if operator == Binary::Item => {
                "the parts of a MutableList or a MutableHashTable can be; `new` makes one".into()
            }
            Kind::Variable(Variable { name, .. }) => {
                format!("use another name, or free this one with {name} = symbol {name}")
            }
            _ => "only an indexed name, such as h_i, can be assigned to".into(),
        };
        let message = format!("this is {}, so a part of it cannot be assigned to", value.kind());
        self.blamed(Error::invalid(message).with_help(help).into(), &[(value, stem)]).at(|| place)
    }

    /// What a global assignment does to a ring in Macaulay2: names it, and brings in its variables.
    fn adopt(&mut self, name: &str, value: &Value) {
        match value {
            Value::Ring(ring) if ring.label().is_none() => {
                ring.set_label(name);
                self.use_ring(ring);
            }
            Value::Field(field)
                if let Some(step) = field.extension()
                    && step.set_label(name) =>
            {
                self.use_field(*field)
            }
            Value::Variety(variety) => {
                drop(variety.ring().scheme_label(variety.is_projective).set(name.into()))
            }
            Value::Type(class) => drop(class.name.set(name.into())),
            Value::Function(Function::Derived(derived))
                if let Derived::Method(method) = &**derived =>
            {
                drop(method.name.set(name.into()));
            }
            Value::DegreesRing(grading) => self.use_degrees_ring(grading),
            _ => {}
        }
    }
}

/// The variables of Macaulay2's that change the values that it gives, and that mgd cannot honour.
const SETTINGS: [&str; 8] = [
    "printingPrecision",
    "printingAccuracy",
    "printingLeadLimit",
    "printingTrailLimit",
    "printingSeparator",
    "randomHeight",
    "stopIfError",
    "dictionaryPath",
];

/// Any builtin may be reassigned, except the few whose meaning a reader takes for granted.
pub(crate) fn require_assignable(name: &str) -> Result<()> {
    if matches!(name, "true" | "false" | "null" | "infinity" | "QQ" | "ZZ" | "RR" | "CC") {
        return Err(Error::invalid(format!("`{name}` is a constant, and cannot be assigned to"))
            .with_help("choose another name"));
    }
    if SETTINGS.contains(&name) {
        return Err(
            Error::missing(format!("Macaulay2's setting `{name}`")).with_help("remove the line")
        );
    }
    Ok(())
}
