//! What an expression evaluates to.

mod betti;
mod class;
mod container_text;
mod domain;
mod expression;
mod extension;
mod function;
mod geometry;
mod graded;
mod hash_table;
mod items;
mod key;
use crate::algebra::ideal::LazyDual;
pub(crate) mod limits;
mod matrix;
mod module_text;
mod mutable;
mod number;
mod point;
mod precision;
mod reliance;
mod ring_map;
mod ring_text;
mod symbol;
mod table;
mod text;

use std::ops::Deref;
use std::rc::Rc;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_rational::BigRational;

use crate::algebra::ideal::{Bound, Ideal};
use crate::algebra::module::{Complex, ComplexMap, Module};
use crate::algebra::sheaf::{Sheaf, Variety};
use crate::dual::{DualSpace, Functional};
use crate::field::{Element, Extension, Field};
use crate::grading::{Degree, DegreePolynomial, Grading, Series};
use crate::language::syntax::Place;
use crate::poly::{HilbertPolynomial, Polynomial, Ring};
pub(crate) use class::UserType;
pub(crate) use domain::Domain;
pub(crate) use function::{Closure, Derived, FileScope, Frame, Function, MethodFunction};
pub(crate) use graded::{Ends, carried};
pub(crate) use hash_table::{Entries, HashTable, entries_of};
pub(crate) use items::Items;
pub(crate) use key::{Key, dictionary_order};
pub(crate) use matrix::{FreeModule, Matrix};
pub(crate) use mutable::{MutableList, MutableMatrix, OpenFile};
pub(crate) use number::{PreciseNumber, Real};
pub(crate) use point::WrittenPoint;
pub(crate) use reliance::Reliance;
pub(crate) use ring_map::RingMap;
pub(crate) use symbol::{Family, Symbol};
pub(crate) use table::{Column, HilbertTable, Layout};

/// A value of the language. Clones are cheap.
#[derive(Clone, Default)]
pub(crate) enum Value {
    #[default]
    Null,
    Boolean(bool),
    Integer(BigInt),
    /// It stays rational when its denominator is 1, as in Macaulay2.
    Rational(Rc<BigRational>),
    Real(Real),
    Complex(Complex64),
    /// An element of RR_n or CC_n.
    Precise(Rc<PreciseNumber>),
    /// An element of ZZ/p.
    Residue {
        value: u64,
        prime: u64,
    },
    /// An element of GF(q), of a number field or of a field of fractions.
    Element(&'static Extension, Element),
    Infinity {
        negative: bool,
    },
    String(Rc<str>),
    /// Several lines of text, which `|` sets beside others.
    Net(Rc<str>),
    /// A name that stands for itself.
    Symbol(Rc<Symbol>),
    /// What `x` holds once some `x_i` has a value.
    Family(Rc<Family>),
    List(Items),
    Sequence(Items),
    Array(Items),
    /// `key => value`: exactly two items.
    Option(Items),
    MutableList(Rc<MutableList>),
    /// Also a set, a tally or a table of options.
    HashTable(Rc<HashTable>),
    Function(Function),
    /// A type that is not a ring, such as `List`.
    Class(&'static str),
    /// A type that a script has made.
    Type(Rc<UserType>),
    Stream(Stream),
    File(Rc<OpenFile>),
    /// The ring ZZ.
    Integers,
    Field(Field),
    Ring(Ring),
    /// The variables, degrees and order of this ring, apart from its field.
    Monoid(Ring),
    DegreesRing(Grading),
    /// What a name holds for a variable of a quotient ring, until it is read as its normal form.
    QuotientVariable(Ring, usize),
    RingMap(Rc<RingMap>),
    FreeModule(Rc<FreeModule>),
    /// A module that is not written as a free one.
    Module(Module),
    /// An element of the target of a matrix with one column.
    Vector(Rc<Matrix>),
    /// What `gb` gives for a module or a matrix: the basis, and the map that it was asked of.
    ModuleBasis(Rc<Matrix>, Rc<Matrix>),
    ChainComplex(Complex),
    /// `C.dd`
    Differential(Complex),
    ComplexMap(Rc<ComplexMap>),
    /// A module at each of some levels: a complex whose maps are zero.
    GradedModule(Complex),
    Variety(Variety),
    /// `OO_X`
    StructureSheaf(Variety),
    Sheaf(Rc<Sheaf>),
    Polynomial(Rc<Polynomial>),
    Ideal(Rc<WrittenIdeal>),
    /// An ideal of ZZ or of a field, by the row of its generators.
    NumberIdeal(Rc<Matrix>),
    /// What `gb I` gives.
    GroebnerBasis(Ideal),
    PartialBasis(Rc<PartialBasis>),
    Matrix(Rc<Matrix>),
    MutableMatrix(Rc<MutableMatrix>),
    DegreePolynomial(Rc<DegreePolynomial>),
    Series(Rc<Series>),
    /// The unexpanded denominator of this series.
    Denominator(Rc<Series>),
    HilbertPolynomial(Rc<HilbertPolynomial>),
    Table(Rc<HilbertTable>),
    Point(WrittenPoint),
    Functional(Rc<Functional>),
    DualSpace(Rc<LazyDual>),
}

/// Where `<<` writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stream {
    Output,
    Errors,
}

/// What `gb` gives under a DegreeLimit: the elements of the reduced basis within a bound.
pub(crate) struct PartialBasis {
    pub(crate) ideal: Ideal,
    pub(crate) bound: Bound,
    pub(crate) elements: Vec<Polynomial>,
}

/// An ideal with what the language knows of it beyond the mathematics.
pub(crate) struct WrittenIdeal {
    pub(crate) ideal: Ideal,
    /// Where each given generator was written; empty if that is not known.
    pub(crate) origins: Vec<Place>,
    /// Whether it is a `monomialIdeal`.
    pub(crate) monomial: bool,
}

impl Deref for WrittenIdeal {
    type Target = Ideal;

    fn deref(&self) -> &Ideal {
        &self.ideal
    }
}

macro_rules! conversions {
    ($($source:ty => |$name:ident| $value:expr,)*) => {
        $(impl From<$source> for Value {
            fn from($name: $source) -> Self {
                $value
            }
        })*
    };
}

conversions! {
    bool => |truth| Self::Boolean(truth),
    BigInt => |n| Self::Integer(n),
    i64 => |n| Self::Integer(n.into()),
    u64 => |n| Self::Integer(n.into()),
    usize => |n| Self::Integer(n.into()),
    BigRational => |q| Self::Rational(Rc::new(q)),
    f64 => |rounded| Self::Real(Real { rounded, exact: None }),
    String => |text| Self::String(text.into()),
    Symbol => |symbol| Self::Symbol(Rc::new(symbol)),
    Polynomial => |f| Self::Polynomial(Rc::new(f)),
    Ideal => |ideal| Self::Ideal(Rc::new(WrittenIdeal { ideal, origins: vec![], monomial: false })),
    Matrix => |matrix| Self::Matrix(Rc::new(matrix)),
    DegreePolynomial => |f| Self::DegreePolynomial(Rc::new(f)),
    Series => |series| Self::Series(Rc::new(series)),
    Functional => |functional| Self::Functional(Rc::new(functional)),
    DualSpace => |space| Self::DualSpace(Rc::new(LazyDual::Written(space))),
    &Degree => |degree| Self::list(degree.iter().copied()),
}

impl Value {
    pub(crate) fn list(items: impl IntoIterator<Item: Into<Value>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub(crate) fn sequence(items: impl IntoIterator<Item: Into<Value>>) -> Self {
        Self::Sequence(items.into_iter().map(Into::into).collect())
    }

    pub(crate) fn option(key: Value, value: Value) -> Self {
        Self::Option(vec![key, value].into())
    }

    /// The items of a list, a sequence or an array.
    pub(crate) fn items(&self) -> Option<&Items> {
        match self {
            Self::List(items) | Self::Sequence(items) | Self::Array(items) => Some(items),
            _ => None,
        }
    }

    /// What a function that is called on this value takes as its arguments.
    pub(crate) fn arguments(&self) -> &[Value] {
        match self {
            Self::Sequence(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The value that a function is called on to give it these arguments.
    pub(crate) fn argument(arguments: Vec<Value>) -> Self {
        <[Value; 1]>::try_from(arguments).map_or_else(Self::sequence, |[only]| only)
    }

    /// Other items in the same type of list as this value; in a plain list if it is none.
    pub(crate) fn with_items(&self, items: Vec<Value>) -> Self {
        match self {
            Self::Sequence(_) => Self::Sequence(items.into()),
            Self::Array(_) => Self::Array(items.into()),
            Self::List(own) if let Some(class) = own.class() => {
                Self::typed_list(class.clone(), items)
            }
            Self::MutableList(list) => {
                Self::MutableList(Rc::new(MutableList::new(list.class.clone(), items)))
            }
            _ => Self::List(items.into()),
        }
    }

    /// What kind of value it is, with its article, for messages.
    pub(crate) fn kind(&self) -> &'static str {
        self.names().0
    }

    /// The name of its type, as Macaulay2 has it.
    pub(crate) fn class_name(&self) -> &'static str {
        self.names().1
    }

    fn names(&self) -> (&'static str, &'static str) {
        match self {
            Self::Null => ("null", "Nothing"),
            Self::Boolean(_) => ("a boolean", "Boolean"),
            Self::Integer(_) => ("an integer", "ZZ"),
            Self::Rational(_) => ("a rational number", "QQ"),
            Self::Real(_) => ("a real number", "RR"),
            Self::Complex(_) => ("a complex number", "CC"),
            Self::Precise(z) if z.format.is_complex => ("a complex number", "CC"),
            Self::Precise(_) => ("a real number", "RR"),
            Self::Residue { .. } => ("a residue", "RingElement"),
            Self::Element(..) => ("an element of a field", "RingElement"),
            Self::Infinity { .. } => ("infinity", "InfiniteNumber"),
            Self::String(_) => ("a string", "String"),
            Self::Symbol(symbol) if symbol.subscript.is_some() => ("a name", "IndexedVariable"),
            Self::Symbol(_) => ("a name", "Symbol"),
            Self::Family(_) => ("a family of indexed names", "IndexedVariableTable"),
            Self::List(_) => ("a list", "List"),
            Self::Sequence(_) => ("a sequence", "Sequence"),
            Self::Array(_) => ("an array", "Array"),
            Self::Option(_) => ("an option", "Option"),
            Self::Net(_) => ("a block of text", "Net"),
            Self::MutableList(_) => ("a mutable list", "MutableList"),
            Self::MutableMatrix(_) => ("a mutable matrix", "MutableMatrix"),
            Self::HashTable(table) if table.is_a("Set") => ("a set", "Set"),
            Self::HashTable(table) if table.is_a("Tally") => ("a tally", "Tally"),
            Self::HashTable(table) if table.is_a("BettiTally") => ("a Betti table", "BettiTally"),
            Self::HashTable(table) if table.is_mutable() => {
                ("a mutable hash table", "MutableHashTable")
            }
            Self::HashTable(_) => ("a hash table", "HashTable"),
            Self::File(_) => ("a file", "File"),
            Self::Function(Function::Derived(derived))
                if matches!(**derived, Derived::Method(_)) =>
            {
                ("a function", "MethodFunction")
            }
            Self::Function(Function::Builtin(_)) => ("a function", "MethodFunction"),
            Self::Function(_) => ("a function", "FunctionClosure"),
            Self::Class(_) | Self::Type(_) => ("a type", "Type"),
            Self::Stream(_) => ("a stream", "File"),
            Self::Field(Field::Prime(_)) => ("a field", "QuotientRing"),
            Self::Field(field) if field.as_fractions().is_some() => ("a field", "FractionField"),
            Self::Field(field) if field.order().is_some() => ("a field", "GaloisField"),
            Self::Field(_) => ("a field", "Ring"),
            Self::Integers => ("the ring ZZ", "Ring"),
            Self::Ring(ring) if ring.is_written_as_quotient() => {
                ("a quotient ring", "QuotientRing")
            }
            Self::RingMap(_) => ("a ring map", "RingMap"),
            Self::Ring(_) => ("a ring", "PolynomialRing"),
            Self::DegreesRing(_) => ("a degrees ring", "PolynomialRing"),
            Self::Module(_) => ("a module", "Module"),
            Self::Vector(_) => ("a vector", "Vector"),
            Self::ModuleBasis(_, _) => ("a Groebner basis", "GroebnerBasis"),
            Self::ChainComplex(_) => ("a chain complex", "ChainComplex"),
            Self::Differential(_) => ("the maps of a complex", "ChainComplexMap"),
            Self::ComplexMap(_) => ("a map of complexes", "ChainComplexMap"),
            Self::GradedModule(_) => ("a graded module", "GradedModule"),
            Self::Variety(variety) if variety.is_projective => {
                ("a projective variety", "ProjectiveVariety")
            }
            Self::Variety(_) => ("an affine variety", "AffineVariety"),
            Self::StructureSheaf(_) => ("a sheaf of rings", "SheafOfRings"),
            Self::Sheaf(_) => ("a sheaf", "CoherentSheaf"),
            Self::QuotientVariable(..) => ("a variable of a quotient ring", "RingElement"),
            Self::FreeModule(_) => ("a free module", "Module"),
            Self::Polynomial(_) => ("a polynomial", "RingElement"),
            Self::Ideal(ideal) if ideal.monomial => ("an ideal", "MonomialIdeal"),
            Self::Ideal(_) => ("an ideal", "Ideal"),
            Self::NumberIdeal(_) => ("an ideal of numbers", "Ideal"),
            Self::Monoid(_) => ("a monoid", "GeneralOrderedMonoid"),
            Self::GroebnerBasis(_) => ("a Groebner basis", "GroebnerBasis"),
            Self::PartialBasis(_) => ("a Groebner basis with a DegreeLimit", "GroebnerBasis"),
            Self::Matrix(_) => ("a matrix", "Matrix"),
            Self::DegreePolynomial(_) => ("a polynomial in T", "RingElement"),
            Self::Series(_) => ("a Hilbert series", "Divide"),
            Self::Denominator(_) => ("an unexpanded product", "Product"),
            Self::HilbertPolynomial(_) => ("a Hilbert polynomial", "ProjectiveHilbertPolynomial"),
            Self::Table(_) => ("a table", "HilbertTable"),
            Self::Point(_) => ("a point", "Point"),
            Self::Functional(_) => ("a functional", "Functional"),
            Self::DualSpace(_) => ("a space of functionals", "DualSpace"),
        }
    }
}
