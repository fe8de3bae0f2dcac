//! Types: the class of each value, and the parent of each class.
//!
//! A type is a value: a builtin one by its name, a ring, or one that a script has made.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Domain, HashTable, Value};
use crate::base::error::{Error, Result};
use crate::field::Field;

/// How long a chain of parents may be.
const MAX_ANCESTORS: usize = 200;

/// Each parent with its children. Any other builtin type is a kind of `HashTable`.
const FAMILIES: &[(&str, &[&str])] = &[
    (
        "Thing",
        &[
            "BasicList",
            "HashTable",
            "Number",
            "Function",
            "Net",
            "Symbol",
            "Boolean",
            "Nothing",
            "File",
        ],
    ),
    (
        "BasicList",
        &[
            "VisibleList",
            "MutableList",
            "Option",
            "Partition",
            "IndexedVariable",
            "RingElement",
            "Vector",
            "Expression",
            "SumOfTwists",
            "LowerBound",
        ],
    ),
    ("Expression", &["Product", "Power", "Divide", "Sum"]),
    ("VisibleList", &["List", "Sequence", "Array"]),
    (
        "MutableHashTable",
        &["Type", "CacheTable", "GradedModule", "GroebnerBasis", "IndexedVariableTable", "Variety"],
    ),
    ("GradedModule", &["ChainComplex"]),
    ("Variety", &["AffineVariety", "ProjectiveVariety"]),
    ("Type", &["Ring", "SelfInitializingType", "Monoid"]),
    ("Monoid", &["GeneralOrderedMonoid"]),
    ("Ring", &["PolynomialRing", "QuotientRing", "FractionField", "GaloisField"]),
    ("VirtualTally", &["Tally", "BettiTally"]),
    ("Tally", &["Set"]),
    ("Ideal", &["MonomialIdeal"]),
    ("Number", &["InfiniteNumber"]),
    ("Function", &["FunctionClosure", "MethodFunction"]),
    ("Net", &["String"]),
];

/// What `new Type of Parent` makes.
pub(crate) struct UserType {
    /// The first global name that it was given.
    pub(crate) name: OnceCell<Rc<str>>,
    /// `Type`, or a kind of it.
    class: Value,
    parent: Value,
    /// A type is also a mutable table.
    pub(crate) fields: HashTable,
}

impl UserType {
    pub(crate) fn new(class: Value, parent: Value) -> Result<Self> {
        let generation = |class: &Value| match class {
            Value::Type(known) => known.generation(),
            _ => 0,
        };
        if generation(&class).max(generation(&parent)) >= MAX_ANCESTORS {
            return Err(Error::too_large(format!(
                "types are derived from one another more than {MAX_ANCESTORS} deep"
            )));
        }
        let fields = HashTable::new(Value::Class("MutableHashTable"), Default::default());
        Ok(Self { name: OnceCell::new(), class, parent, fields })
    }

    fn generation(&self) -> usize {
        match &self.parent {
            Value::Type(parent) => parent.generation() + 1,
            _ => 1,
        }
    }
}

impl Value {
    /// Its type; for a number or a polynomial, its ring.
    pub(crate) fn class(&self) -> Self {
        match self {
            Self::List(items) if let Some(class) = items.class() => class.clone(),
            Self::HashTable(table) => table.class().clone(),
            Self::MutableList(list) => list.class.clone(),
            Self::Type(class) => class.class.clone(),
            Self::Precise(z) if z.format.is_complex => Self::Field(Field::Complexes),
            Self::Precise(_) => Self::Field(Field::Reals),
            _ => Domain::of(self).map_or(Self::Class(self.class_name()), Self::from),
        }
    }

    pub(crate) fn is_type(&self) -> bool {
        matches!(self, Self::Class(_) | Self::Type(_)) || Domain::named(self).is_some()
    }

    /// The type that this type is a kind of; `None` for `Thing`, and for what is no type.
    pub(crate) fn parent(&self) -> Option<Self> {
        Some(Self::Class(match self {
            Self::Class("Thing") => return None,
            Self::Class(name) => {
                let family = FAMILIES.iter().find(|(_, children)| children.contains(name));
                family.map_or("HashTable", |(parent, _)| parent)
            }
            Self::Type(class) => return Some(class.parent.clone()),
            Self::Integers | Self::Field(Field::Rationals) => "Number",
            Self::Field(field) if !field.is_exact() => "Number",
            _ => Domain::named(self).map(|_| "RingElement")?,
        }))
    }

    /// This type, its parent, and so on up to `Thing`.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = Self> + use<> {
        std::iter::successors(Some(self.clone()), Self::parent)
    }

    /// Whether this type is that builtin one, or a kind of it.
    pub(crate) fn descends_from(&self, name: &str) -> bool {
        self.ancestors().any(|class| matches!(class, Self::Class(known) if known == name))
    }

    /// Whether these are one type.
    pub(crate) fn is_same_type(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Class(a), Self::Class(b)) => a == b,
            (Self::Type(a), Self::Type(b)) => Rc::ptr_eq(a, b),
            _ => Domain::named(self).is_some_and(|ring| Some(ring) == Domain::named(other)),
        }
    }

    /// How many parents lie between the class of this value and a type that it is an instance of.
    pub(crate) fn distance_to(&self, class: &Self) -> Option<usize> {
        self.class().ancestors().position(|ancestor| ancestor.is_same_type(class))
    }
}
