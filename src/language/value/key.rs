//! What makes a value the same key of a hash table as another: being `===` to it.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Domain, Function, Value};
use crate::base::control::Control;
use crate::base::error::Result;

/// An address identifies a value only while that is alive, so a key is stored beside its value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Integer(BigInt),
    String(Rc<str>),
    /// A name; also the builtin or the type that it names, so that `{point => 1}` has the field
    /// `point` whether or not mgd has a function of that name.
    Name(Rc<str>),
    /// The type of a list, and its items.
    List(Box<Key>, Vec<Key>),
    Sequence(Vec<Key>),
    /// The type of an immutable table, and its pairs.
    Table(Box<Key>, Pairs),
    Address(usize),
    /// The type's name, the ring and the text.
    Written(&'static str, Home, String),
}

/// The ring that a value lies in, or is.
#[derive(Clone, PartialEq)]
pub(crate) struct Home(Option<Domain>);

impl Eq for Home {}

impl Hash for Home {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Keys with their values, in no order.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Pairs(rustc_hash::FxHashMap<Key, Key>);

impl Hash for Pairs {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let one = |pair| std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, pair);
        state.write_u64(self.0.iter().map(one).fold(0, u64::wrapping_add));
    }
}

fn address<T>(shared: &Rc<T>) -> Key {
    Key::Address(Rc::as_ptr(shared).addr())
}

impl Key {
    pub(crate) fn name(name: &str) -> Self {
        Self::Name(name.into())
    }

    pub(crate) fn of(value: &Value, control: &Control) -> Result<Self> {
        let each = |items: &[Value]| -> Result<Vec<_>> {
            items.iter().map(|item| Self::of(item, control)).collect()
        };
        let class = || Self::of(&value.class(), control).map(Box::new);
        Ok(match value {
            Value::Integer(n) => Self::Integer(n.clone()),
            Value::String(text) => Self::String(Rc::clone(text)),
            Value::Class(name) | Value::Function(Function::Builtin(name)) => Self::name(name),
            Value::Symbol(_) | Value::Family(_) => Self::name(&value.text(control)?),
            Value::Sequence(items) => Self::Sequence(each(items)?),
            Value::List(items) | Value::Array(items) | Value::Option(items) => {
                Self::List(class()?, each(items)?)
            }
            Value::HashTable(table) if table.is_mutable() => address(table),
            Value::HashTable(table) => {
                let entries = table.entries();
                let pairs = entries
                    .iter()
                    .map(|(key, (_, value))| Ok((key.clone(), Self::of(value, control)?)));
                Self::Table(class()?, Pairs(pairs.collect::<Result<_>>()?))
            }
            Value::MutableList(list) => address(list),
            Value::MutableMatrix(matrix) => address(matrix),
            Value::Point(point) if let Some(solution) = point.solution() => address(solution),
            Value::Type(class) => address(class),
            Value::File(file) => address(file),
            Value::Function(Function::Closure(closure)) => address(closure),
            Value::Function(Function::Composition(parts)) => address(parts),
            Value::Function(Function::Derived(derived)) => address(derived),
            // A ring's text changes when it gets a name.
            _ if let Some(ring) = Domain::named(value) => {
                Self::Written("Ring", Home(Some(ring)), String::new())
            }
            Value::Variety(variety) | Value::StructureSheaf(variety) => {
                let home = Home(Some(Domain::Ring(variety.ring().clone())));
                Self::Written(value.class_name(), home, variety.is_projective.to_string())
            }
            Value::Sheaf(sheaf) => {
                let parts = [Value::Variety(sheaf.variety.clone()), sheaf.module.clone().into()];
                Self::List(class()?, each(&parts)?)
            }
            // The text of a module leaves out its degrees.
            _ if value.is_module()
                && let Ok(module) = value.to_module() =>
            {
                let text =
                    format!("{} {:?}", value.text(control)?, module.explicit(control)?.ambient());
                Self::Written("Module", Home(Some(Domain::of_modules(module.ring()))), text)
            }
            Value::Real(real) if real.rounded == 0.0 => Self::Written("RR", Home(None), "0".into()),
            _ => {
                let ring = match value {
                    Value::Ideal(ideal) => Some(Domain::Ring(ideal.ring().clone())),
                    Value::Monoid(ring) => Some(Domain::Ring(ring.clone())),
                    Value::Matrix(matrix) | Value::NumberIdeal(matrix) | Value::Vector(matrix) => {
                        Some(matrix.domain().clone())
                    }
                    _ => Domain::of(value),
                };
                Self::Written(value.class_name(), Home(ring), value.text(control)?)
            }
        })
    }

    /// A total preorder, the same on each run: integers by size, then texts, then lists.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let group = |key: &Self| match key {
            Self::Integer(_) => 0,
            Self::Written(..) => 1,
            Self::String(_) => 2,
            Self::Name(_) => 3,
            Self::Sequence(_) => 4,
            Self::List(..) => 5,
            Self::Table(..) | Self::Address(_) => 6,
        };
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.cmp(b),
            (Self::String(a), Self::String(b)) | (Self::Name(a), Self::Name(b)) => {
                dictionary_order(a, b)
            }
            (Self::Written(.., a), Self::Written(.., b)) => dictionary_order(a, b),
            (Self::Sequence(a), Self::Sequence(b)) | (Self::List(_, a), Self::List(_, b)) => {
                let mut orders = a.iter().zip(b).map(|(a, b)| a.compare(b));
                orders.find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
            }
            _ => group(self).cmp(&group(other)),
        }
    }

    /// The hash code that Macaulay2 gives it, where that is the same in every session. The
    /// constants are as `hash` shows them.
    pub(super) fn macaulay2_hash(&self) -> Option<u32> {
        let folded = |items: &[Self], start: u32, factor: u32| {
            items.iter().try_fold(start, |hash, item| {
                Some(hash.wrapping_mul(factor).wrapping_add(item.macaulay2_hash()?))
            })
        };
        match self {
            Self::Integer(n) => n.to_i32().map(|n| n as u32),
            Self::String(text) => Some(text.bytes().fold(0_u32, |hash, byte| {
                hash.wrapping_mul(31).wrapping_add_signed((byte as i8).into())
            })),
            Self::Sequence(items) => folded(items, 27_449, 27_457),
            Self::List(class, items) if **class == Self::name("List") => {
                folded(items, 1_023_448, 1_299_833)
            }
            Self::Written("Boolean", _, text) => {
                Some(if text == "true" { 444_777 } else { 777_333 })
            }
            _ => None,
        }
    }
}

/// Macaulay2's order on strings: punctuation, then numbers by size, then letters in either case.
pub(crate) fn dictionary_order(a: &str, b: &str) -> Ordering {
    fn key(text: &str) -> impl Iterator<Item = (u8, usize, Vec<u8>)> {
        text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|chunk| {
            let zeros = chunk.iter().take_while(|&&byte| byte == b'0').count();
            let class =
                u8::from(chunk[0].is_ascii_digit()) + 2 * u8::from(chunk[0].is_ascii_alphabetic());
            (class, chunk.len() - zeros, chunk[zeros..].to_ascii_uppercase())
        })
    }
    key(a).cmp(key(b)).then(a.cmp(b))
}
