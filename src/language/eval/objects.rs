//! `new`, and assignment to the parts of mutable values.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Evaluator, Outcome};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::language::macaulay2;
use crate::language::operators::index::{item, position};
use crate::language::syntax::{Binary, Construction};
use crate::language::value::{
    Domain, HashTable, Key, Matrix, MutableList, Symbol, UserType, Value,
};

/// The fields that scripts have given to rings, and the caches of ideals and matrices. An entry
/// keeps its owner alive.
#[derive(Default)]
pub(super) struct Attributes(FxHashMap<Key, (Value, Rc<HashTable>)>);

/// The value of type `class` with the contents of another.
pub(crate) fn converted(class: &Value, contents: &Value, control: &Control) -> Result<Value> {
    let is_a = |name| class.descends_from(name);
    let is_builtin = matches!(class, Value::Class(_));
    let items = || match contents {
        Value::Null => Ok(Vec::new()),
        Value::HashTable(table) => {
            Ok(table.pairs().into_iter().map(|(key, value)| Value::option(key, value)).collect())
        }
        Value::Option(pair) => Ok(pair.to_vec()),
        _ => contents.members().map(|items| items.to_vec()),
    };
    Ok(match class {
        _ if is_a("Type") => {
            Value::Type(Rc::new(UserType::new(class.clone(), Value::Class("Thing"))?))
        }
        _ if is_a("GradedModule") || is_a("ChainComplexMap") => return Err(changing_complexes()),
        _ if is_a("MutableList") => {
            Value::MutableList(Rc::new(MutableList::new(class.clone(), items()?)))
        }
        Value::Class("Sequence") => Value::sequence(items()?),
        Value::Class("Array") => Value::Array(items()?.into()),
        Value::Class("List") => Value::list(items()?),
        Value::Class("Option") if let [key, value] = &items()?[..] => {
            Value::option(key.clone(), value.clone())
        }
        _ if is_a("BasicList") && !is_a("RingElement") && !is_a("Option") && !is_a("Vector") => {
            Value::typed_list(class.clone(), items()?)
        }
        _ if ["VirtualTally", "OptionTable", "MutableHashTable"].into_iter().any(is_a)
            || class
                .ancestors()
                .find(|class| matches!(class, Value::Class(_)))
                .is_some_and(|base| matches!(base, Value::Class("HashTable"))) =>
        {
            let entries = match contents {
                Value::Null => Default::default(),
                Value::List(members)
                    if is_a("Set") && !matches!(members.first(), Some(Value::Option(_))) =>
                {
                    Value::set(members.to_vec(), control)?.to_entries(control)?
                }
                _ => contents.to_entries(control)?,
            };
            Value::table_of(class.clone(), entries)
        }
        _ if is_builtin && contents.distance_to(class) == Some(0) => contents.clone(),
        _ if class.is_type() => {
            let name = class.text(control)?;
            return Err(Error::missing(format!("`new` for the type {name:.60}"))
                .with_help("it makes lists, hash tables and types, and kinds of those"));
        }
        _ => return Err(class.expected("a type after `new`")),
    })
}

fn changing_complexes() -> Error {
    Error::missing("complexes that are filled in or changed after they are made").with_help(
        "chainComplex {f, g, ...} makes one from its maps, and map(D, C, i -> ...) a map of them",
    )
}

impl Evaluator<'_> {
    pub(super) fn construction(&mut self, new: &Construction) -> Outcome<Value> {
        let class = self.eval(&new.class)?;
        let parent = new.parent.as_ref().map(|parent| self.eval(parent)).transpose()?;
        let contents = new.contents.as_ref().map(|contents| self.eval(contents)).transpose()?;
        let outcome = match &parent {
            None => self.construct(&class, contents),
            Some(parent) => self.derive(&class, parent, contents.as_ref()).map_err(Into::into),
        };
        let parent = parent.iter().zip(&new.parent);
        outcome.map_err(|signal| {
            self.blamed(
                signal,
                &[(&class, &new.class)].into_iter().chain(parent).collect::<Vec<_>>(),
            )
        })
    }

    fn derive(&self, class: &Value, parent: &Value, fields: Option<&Value>) -> Result<Value> {
        if let Some(other) = [class, parent].into_iter().find(|value| !value.is_type()) {
            return Err(other.expected("a type"));
        }
        if !class.descends_from("Type") {
            return Err(Error::missing("`new ... of` for anything but a type"));
        }
        let derived = UserType::new(class.clone(), parent.clone())?;
        for (key, value) in fields.map(Value::to_pairs).transpose()?.unwrap_or_default() {
            derived.fields.set(&key, value, self.control)?;
        }
        Ok(Value::Type(Rc::new(derived)))
    }

    /// `new class from contents`, by a script's method if it has installed one.
    pub(super) fn construct(&mut self, class: &Value, contents: Option<Value>) -> Outcome<Value> {
        let types: Vec<_> =
            [class.clone()].into_iter().chain(contents.iter().map(Value::class)).collect();
        let contents = match self.lookup(&Key::name("new"), &types) {
            Some((method, _)) => {
                let argument =
                    Value::argument([class.clone()].into_iter().chain(contents).collect());
                self.call(&method, argument, None)?
            }
            None => contents.unwrap_or_default(),
        };
        Ok(converted(class, &contents, self.control)?)
    }

    /// `container#index = value` or `container_index = value`; false if it has no such parts.
    pub(crate) fn store(
        &mut self,
        operator: Binary,
        container: &Value,
        index: &Value,
        value: &Value,
    ) -> Result<bool> {
        let control = self.control;
        match (operator, container) {
            (Binary::Item, Value::HashTable(table)) => table.set(index, value.clone(), control)?,
            (Binary::Item, Value::Type(class)) => {
                class.fields.set(index, value.clone(), control)?
            }
            (Binary::Item, Value::MutableList(list)) => {
                let at = index.to_usize().or_else(|_| position(index, list.len()))?;
                list.set(at, value.clone(), control)?;
            }
            (Binary::Subscript, Value::MutableMatrix(matrix)) => match index {
                Value::Sequence(pair) if let [i, j] = &pair[..] => {
                    let at = (position(i, matrix.shape.0)?, position(j, matrix.shape.1)?);
                    matrix.set(at, value, control)?;
                }
                _ => return Err(index.expected("a pair (i, j)")),
            },
            (Binary::Item, _) if container.is_type() => {
                self.attributes(container)?.set(index, value.clone(), control)?;
            }
            _ if container.as_complex().is_some() || container.is_complex_map() => {
                return Err(changing_complexes());
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn attributes(&mut self, owner: &Value) -> Result<Rc<HashTable>> {
        let key = match owner {
            Value::Ideal(ideal) => Key::Address(Rc::as_ptr(ideal).addr()),
            Value::Matrix(matrix) => Key::Address(Rc::as_ptr(matrix).addr()),
            _ => Key::of(owner, self.control)?,
        };
        let empty = || Rc::new(HashTable::new(Value::Class("CacheTable"), Default::default()));
        let entry = self.state.attributes.0.entry(key).or_insert_with(|| (owner.clone(), empty()));
        Ok(Rc::clone(&entry.1))
    }

    /// The fields that Macaulay2 gives its rings, complexes and sheaves, as far as mgd has them.
    fn field_of(&self, owner: &Value, name: &str) -> Result<Option<Value>> {
        Ok(Some(match (name, owner) {
            ("baseRings", _) if let Some(ring) = Domain::named(owner) => {
                let mut all: Vec<_> = std::iter::successors(ring.base(), Domain::base).collect();
                all.reverse();
                Value::list(all)
            }
            ("FlatMonoid", Value::Ring(ring)) => {
                Value::Monoid(ring.polynomial_ring().of_kind(ring))
            }
            ("ring", _) if let Some(complex) = owner.as_complex() => {
                Domain::of_modules(complex.ring()).into()
            }
            ("ring", Value::Variety(variety)) => Value::Ring(variety.ring().clone()),
            ("module", Value::Sheaf(sheaf)) => sheaf.module.clone().into(),
            ("variety", Value::Sheaf(sheaf)) => Value::Variety(sheaf.variety.clone()),
            _ => return Ok(None),
        }))
    }

    /// `owner.name` or `owner.?name`, for a value that is a hash table only in Macaulay2.
    pub(super) fn attribute(
        &mut self,
        operator: Binary,
        owner: &Value,
        key: &Value,
    ) -> Result<Option<Value>> {
        if let (Binary::Item, Value::RingMap(map), Value::Symbol(field)) = (operator, owner, key) {
            match &*field.name {
                "matrix" => return Ok(Some(map.matrix()?.into())),
                "source" => return Ok(Some(map.source.clone().into())),
                "target" => return Ok(Some(map.target.clone().into())),
                _ => {}
            }
        }
        if let Value::Symbol(field) = key
            && let Some(value) = self.field_of(owner, &field.name)?
        {
            return Ok(Some(if operator == Binary::HasItem { true.into() } else { value }));
        }
        let is_plain = matches!(
            owner,
            Value::HashTable(_) | Value::Type(_) | Value::Table(_) | Value::Point(_)
        );
        if is_plain || !owner.class().descends_from("HashTable") {
            return Ok(None);
        }
        let (identity, table) = (Key::of(key, self.control)?, self.attributes(owner)?);
        Value::HashTable(Rc::clone(&table)).rely_on_contents(self.control);
        if identity == Key::name("cache") && table.get(&identity).is_none() {
            table.set(
                key,
                Value::table_of(Value::Class("CacheTable"), Default::default()),
                self.control,
            )?;
        }
        if let (Some(Value::HashTable(cache)), true) =
            (table.get(&identity), identity == Key::name("cache") && owner.is_module())
        {
            // Modules that are written alike share a cache, but each has a pruning map of its own.
            let key = Symbol::global("pruningMap").into();
            match owner.to_subquotient(self.control)?.pruning_map(self.control)? {
                Some(map) => cache.set(&key, Matrix::of_morphism(&map)?.into(), self.control)?,
                None => cache.remove(&key, self.control)?,
            }
        }
        Ok(match (table.get(&identity), &identity) {
            (Some(_), _) if operator == Binary::HasItem => Some(true.into()),
            (Some(value), _) => Some(value),
            (None, _) if let Ok(value) = item(owner, key, self.control) => {
                Some(if operator == Binary::HasItem { true.into() } else { value })
            }
            (None, Key::Name(name)) if macaulay2::has_name(name) => {
                return Err(Error::missing(format!(
                    "Macaulay2's field `{name}` of {}",
                    owner.kind()
                )));
            }
            (None, _) => (operator == Binary::HasItem).then(|| false.into()),
        })
    }
}
