//! The operators `_`, `#` and `#?`.

use super::promotion;
use super::undefined::undefined;
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::field::Format;
use crate::grading::DegreePolynomial;
use crate::language::macaulay2;
use crate::language::syntax::Binary;
use crate::language::value::Key;
use crate::language::value::{Domain, HilbertTable, Matrix, Value};
use crate::poly::{Monomial, Ring};

/// The position that an index means among `length` items; a negative one counts from the end.
pub(crate) fn position(index: &Value, length: usize) -> Result<usize> {
    let given = index.to_i64()?;
    let position = if given < 0 { given + length as i64 } else { given };
    usize::try_from(position).ok().filter(|&position| position < length).ok_or_else(|| {
        Error::invalid(format!("the index {given} is out of range")).with_help(match length {
            0 => "there are no items".into(),
            _ => format!("the indices run from 0 to {}", length - 1),
        })
    })
}

/// The positions that a list of indices means; all of them for null.
pub(crate) fn positions(indices: &Value, length: usize) -> Result<Vec<usize>> {
    match (indices, indices.items()) {
        (Value::Null, _) => Ok((0..length).collect()),
        (_, Some(items)) => Value::spliced(items).iter().map(|i| position(i, length)).collect(),
        _ => Err(indices.expected("a list of indices")),
    }
}

pub(crate) fn subscript(a: &Value, b: &Value, control: &Control) -> Result<Value> {
    Ok(match (a, b) {
        (Value::Symbol(symbol), Value::Ring(ring)) if &*symbol.name == "id" => {
            let ring = Domain::Ring(ring.clone());
            super::ring_maps::by_name(ring.clone(), ring, control)?.into()
        }
        (Value::Symbol(symbol), Value::Variety(variety)) if &*symbol.name == "OO" => {
            Value::StructureSheaf(variety.clone())
        }
        _ if let Some(value) = super::complex_operators::subscript(a, b)? => value,
        _ if let Some(value) = super::module_operators::subscript(a, b, control)? => value,
        (Value::Symbol(_) | Value::Polynomial(_), Value::Ring(ring))
            if let Some(symbol) = a.as_symbol() =>
        {
            variable_named(ring, &symbol.to_string(), control)?
        }
        (_, _)
            if Domain::of(a).is_some()
                && let Some(domain) = Domain::named(b) =>
        {
            promotion::promoted(a, &domain, control)?
        }
        (Value::Point(point), Value::Symbol(key)) if &*key.name == "Coordinates" => {
            Value::list(point.iter().cloned())
        }
        (Value::Point(coordinates), _) => coordinates[position(b, coordinates.len())?].clone(),
        (Value::Symbol(symbol), _) => symbol.indexed(&b.text(control)?).into(),
        (Value::Family(family), _) => promotion::read(family.get(&b.text(control)?), control)?,
        (Value::Field(field), _) if let Some(format) = field.format() => {
            Value::Field(Format { bits: Format::checked_bits(b.to_i64()?)?, ..format }.field())
        }
        (Value::Field(field), _) if field.extension().is_some() => {
            item(&Value::list(Value::generators_of(*field)), b, control)?
        }
        (Value::Ring(ring), Value::String(name)) => variable_named(ring, name, control)?,
        (Value::Ring(ring), Value::List(exponents)) => {
            let mut monomial = Monomial::one(ring.variable_count());
            for (index, exponent) in Value::spliced(exponents).iter().enumerate() {
                let index = position(&index.into(), ring.variable_count())?;
                monomial[index] = limits::exponent(exponent.to_usize()? as u64)?;
            }
            ring.element(ring.monomial(monomial), control)?.into()
        }
        (Value::Ring(ring), _) => {
            promotion::variable(ring, position(b, ring.variable_count())?, control)?
        }
        (Value::DegreesRing(grading), _) => {
            DegreePolynomial::variable(grading, position(b, grading.length())?).into()
        }
        (Value::Ideal(_), Value::List(_)) => subscript(&a.to_module()?.into(), b, control)?,
        (Value::Ideal(ideal), _) => match ideal.written_generators() {
            Some(generators) => generators[position(b, generators.len())?].clone().into(),
            None => item(&Value::list(ideal.generators(control)?), b, control)?,
        },
        (Value::Matrix(matrix), _) => matrix_part(matrix, b)?,
        (Value::MutableMatrix(matrix), Value::Sequence(pair)) if let [i, j] = &pair[..] => {
            matrix.get(position(i, matrix.shape.0)?, position(j, matrix.shape.1)?)
        }
        (Value::MutableMatrix(matrix), Value::List(_)) => {
            Value::mutable_matrix(&*matrix_part(&matrix.to_matrix()?, b)?.to_matrix()?)
        }
        (Value::HashTable(tally), _) if tally.is_a("VirtualTally") => {
            tally.get(&Key::of(b, control)?).unwrap_or_else(|| 0_i64.into())
        }
        (Value::String(text), Value::Sequence(bounds)) if let [start, length] = &bounds[..] => {
            substring(text, start.to_i64()?, length.to_i64()?)?
        }
        (_, Value::List(_)) if let Some(items) = a.items() => {
            Value::list(positions(b, items.len())?.into_iter().map(|k| items[k].clone()))
        }
        (Value::Polynomial(f), Value::Polynomial(monomial))
            if let [term] = monomial.terms()
                && term.coefficient.is_one() =>
        {
            f.ring().require_same(monomial.ring())?;
            f.ring().refuse(&[crate::poly::RingKind::Nested], "f_m")?;
            Value::from_scalar(f.ring().field(), f.coefficient(&term.monomial))
        }
        (Value::Polynomial(_), _) if let Some(symbol) = a.as_symbol() => {
            let name = symbol.name;
            return Err(Error::invalid("a ring's variable cannot take a subscript")
                .with_help(format!("free the name first, with {name} = symbol {name}")));
        }
        (Value::String(_) | Value::Table(_) | Value::MutableList(_), _) => item(a, b, control)?,
        _ if a.items().is_some() => item(a, b, control)?,
        _ => return Err(undefined(Binary::Subscript, a, b)),
    })
}

fn variable_named(ring: &Ring, name: &str, control: &Control) -> Result<Value> {
    let index = ring.names().iter().position(|known| known == name);
    let index = index.ok_or_else(|| {
        Error::invalid("the ring has no variable of this name").with_help("gens R lists them")
    })?;
    promotion::variable(ring, index, control)
}

fn matrix_part(matrix: &Matrix, index: &Value) -> Result<Value> {
    let (rows, columns) = matrix.shape();
    match index {
        Value::Sequence(pair) if let [i, j] = &pair[..] => {
            Ok(matrix.get(position(i, rows)?, position(j, columns)?).clone())
        }
        Value::List(_) => Ok(matrix
            .submatrix(&positions(&Value::Null, rows)?, &positions(index, columns)?)?
            .into()),
        _ => Err(index.expected("a pair (i, j) or a list of columns")),
    }
}

pub(crate) fn item(a: &Value, b: &Value, control: &Control) -> Result<Value> {
    match a {
        Value::ChainComplex(complex) if b.as_symbol().is_some_and(|key| &*key.name == "dd") => {
            Ok(Value::Differential(complex.clone()))
        }
        Value::Table(table) => table_entry(table, b),
        Value::Field(field)
            if let (Some(order), Value::Symbol(key)) = (field.order(), b)
                && &*key.name == "order" =>
        {
            Ok(Value::Integer(order.into()))
        }
        _ if let Some(found) = looked_up(a, b, control)? => found.ok_or_else(|| {
            let key = b.external(control).unwrap_or_default();
            if a.as_table("OptionTable")
                .is_some_and(|table| table.get(&Key::name("WeylAlgebra")).is_some())
                && macaulay2::has_name(&key)
            {
                return Error::missing(format!("the ring option {key}"));
            } else if a.as_table("CacheTable").is_some() && macaulay2::has_name(&key) {
                return Error::missing(format!("Macaulay2's cached `{key}`"));
            }
            Error::invalid(format!("the table does not hold the key {key:.80}"))
                .with_help("H#?key says whether it does, and keys H lists its keys")
        }),
        Value::RingMap(map) if Key::of(b, control)? == Key::name("matrix") => {
            Ok(map.matrix()?.into())
        }
        Value::MutableList(list) => Ok(list.get(position(b, list.len())?)),
        Value::String(_) => item(&Value::List(a.members()?), b, control),
        Value::Option(items)
        | Value::List(items)
        | Value::Sequence(items)
        | Value::Array(items) => Ok(items[position(b, items.len())?].clone()),
        _ => Err(undefined(Binary::Item, a, b)),
    }
}

pub(crate) fn has_item(a: &Value, b: &Value, control: &Control) -> Result<bool> {
    match a {
        Value::Table(table) => Ok(table_entry(table, b).is_ok()),
        _ if let Some(found) = looked_up(a, b, control)? => Ok(found.is_some()),
        Value::MutableList(list) => Ok(position(b, list.len()).is_ok()),
        Value::Null => Ok(false),
        _ => Ok(position(b, a.members()?.len()).is_ok()),
    }
}

/// So many bytes from a position, which counts from the end if it is negative.
pub(crate) fn substring(text: &str, start: i64, length: i64) -> Result<Value> {
    let size = text.len() as i64;
    let start = if start < 0 { start + size } else { start };
    let [start, end] =
        [start, start.saturating_add(length.max(0))].map(|at| at.clamp(0, size) as usize);
    let part = text.get(start..end).ok_or_else(|| {
        Error::missing("strings that are not UTF-8, and this would cut a character in two")
            .with_help("positions count bytes; `characters` lists whole characters")
    })?;
    Ok(part.to_string().into())
}

/// The value for a key, if this is a hash table.
fn looked_up(a: &Value, key: &Value, control: &Control) -> Result<Option<Option<Value>>> {
    Ok(match a {
        Value::HashTable(table) => Some(table.get(&Key::of(key, control)?)),
        Value::Type(class) => Some(class.fields.get(&Key::of(key, control)?)),
        _ => None,
    })
}

fn table_entry(table: &HilbertTable, index: &Value) -> Result<Value> {
    let degree = table.ring.grading().degree(&index.to_integers()?)?;
    let position = table.degrees.iter().position(|known| *known == degree);
    position.map(|position| table.entry(position)).ok_or_else(|| {
        Error::invalid(format!("the table does not reach degree {degree}"))
            .with_help("a table is indexed by degree, not by position")
    })
}
