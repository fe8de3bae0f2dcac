//! Values as one line of text, in the forms of Macaulay2's `toString` and `print`.

use super::container_text::quoted;
use super::limits::check_text;
use super::ring_text::ring_contents;
use super::{Domain, Function, HilbertTable, Matrix, Stream, Value};
use crate::algebra::ideal::Ideal;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::field::float::Precise;
use crate::field::{Field, Scalar, complex_text, float_text, prime};
use crate::grading::Series;
use crate::poly::{Base, Polynomial, Ring};

impl Value {
    /// The `toString` form. A lazy ideal computes its generators.
    pub(crate) fn text(&self, control: &Control) -> Result<String> {
        Writer::new(Form::String, control).finish(self)
    }

    /// The `print` form, which also puts a blank after each comma of a sequence.
    pub(crate) fn printed(&self, control: &Control) -> Result<String> {
        Writer::new(Form::Printed, control).finish(self)
    }

    /// The `toExternalString` form, which reads back as the value.
    pub(crate) fn external(&self, control: &Control) -> Result<String> {
        Writer::new(Form::External, control).finish(self)
    }

    /// The `print` form with the contents of this value if it is mutable.
    pub(crate) fn peeked(&self, control: &Control) -> Result<String> {
        let mut writer = Writer::new(Form::Printed, control);
        match self {
            Self::HashTable(table) => writer.pairs(table.class(), table.sorted_pairs())?,
            Self::Type(class) => writer.pairs(&self.class(), class.fields.sorted_pairs())?,
            Self::MutableList(list) => writer.typed(&list.class, &list.to_vec())?,
            Self::String(_) => return self.external(control),
            _ => writer.value(self)?,
        }
        Ok(writer.text)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    String,
    Printed,
    External,
}

pub(super) struct Writer<'a> {
    text: String,
    pub(super) form: Form,
    /// What separates the items of a sequence.
    comma: &'static str,
    control: &'a Control,
}

impl<'a> Writer<'a> {
    fn new(form: Form, control: &'a Control) -> Self {
        let comma = if form == Form::Printed { ", " } else { "," };
        Self { text: String::new(), form, comma, control }
    }

    fn finish(mut self, value: &Value) -> Result<String> {
        self.value(value)?;
        Ok(self.text)
    }

    pub(super) fn put(&mut self, text: impl AsRef<str>) -> Result<()> {
        check_text(self.text.len() + text.as_ref().len())?;
        self.text.push_str(text.as_ref());
        self.control.check()
    }

    pub(super) fn value(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::Null => self.put("null"),
            Value::Boolean(truth) => self.put(truth.to_string()),
            Value::Integer(n) => self.put(n.to_string()),
            Value::Rational(q) => self.put(q.to_string()),
            Value::Real(real) => self.put(float_text(real.rounded)),
            Value::Complex(z) => self.put(complex_text(*z)),
            Value::Precise(z) if self.form == Form::External => {
                let Precise { re, im, bits } = z.rounded.to_number();
                let [re, im] = [re, im].map(|part| {
                    let text = part.text(bits);
                    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
                    format!("{digits}p{bits}{exponent}")
                });
                self.put(if z.format.is_complex { format!("toCC({re},{im})") } else { re })
            }
            Value::Precise(z) => self.put(z.format.field().text(&z.rounded)),
            Value::Residue { value, prime } => {
                self.put(prime::balanced(*value, *prime).to_string())
            }
            Value::Element(step, a) => {
                self.put(Field::Extension(step).text(&Scalar::Extended(a.clone())))
            }
            Value::Infinity { negative: true } => self.put("-infinity"),
            Value::Infinity { negative: false } => self.put("infinity"),
            Value::String(text) if self.form == Form::External => self.put(quoted(text)),
            Value::String(text) | Value::Net(text) => self.put(text),
            Value::Symbol(symbol) => self.put(symbol.to_string()),
            Value::QuotientVariable(ring, index) => self.put(&ring.names()[*index]),
            Value::RingMap(map) => {
                let parts = [
                    map.target.clone().into(),
                    map.source.clone().into(),
                    Value::list(map.images.clone()),
                ];
                self.items("map(", &parts, ",", ")")
            }
            Value::Family(family) => self.put(&family.stem.name),
            Value::List(items) if let Some(class) = items.class() => self.typed_list(class, items),
            Value::List(items) if self.form == Form::External => self.items("{", items, ",", "}"),
            Value::List(items) => self.items("{", items, ", ", "}"),
            Value::Sequence(items) if items.len() == 1 && self.form == Form::External => {
                self.items("1:(", items, "", ")")
            }
            Value::Sequence(items) if items.len() == 1 => self.items("1 : (", items, "", ")"),
            Value::Sequence(items) => self.items("(", items, self.comma, ")"),
            Value::Array(items) => self.items("[", items, ", ", "]"),
            Value::Option(pair) => self.items("", pair, " => ", ""),
            Value::MutableList(list) => self.unopened(&list.class, list.len()),
            Value::MutableMatrix(matrix) => {
                let rows = matrix.to_matrix()?;
                let rows: Vec<_> = rows.rows().map(|row| Value::list(row.to_vec())).collect();
                self.items("mutableMatrix {", &rows, ", ", "}")
            }
            Value::HashTable(table) => self.hash_table(table),
            Value::Type(class) => self.put(class.name.get().map_or("Type{...}", |name| name)),
            Value::File(file) => self.put(&file.path),
            Value::Function(function) => self.function(function),
            Value::Class(name) => self.put(name),
            Value::Stream(Stream::Output) => self.put("stdio"),
            Value::Stream(Stream::Errors) => self.put("stderr"),
            Value::Integers => self.put("ZZ"),
            Value::Field(field) => self.put(field.to_string()),
            Value::Ring(ring) => self.ring(ring),
            Value::Monoid(ring) => self.put(format!("monoid[{}]", ring_contents(ring, true))),
            Value::NumberIdeal(row) => match row.entries() {
                [Value::Integer(n)] if n.sign() != num_bigint::Sign::Minus => {
                    self.put(format!("ideal {n}"))
                }
                generators => self.items("ideal(", generators, ",", ")"),
            },
            Value::DegreesRing(grading) => match grading.length() {
                1 => self.put("ZZ[T]"),
                length => self.put(format!("ZZ[T_0..T_{}]", length as i64 - 1)),
            },
            Value::Module(module) => {
                self.put(Value::module_text(&module.explicit(self.control)?, self.control)?)
            }
            Value::Vector(column) => {
                self.items("vector {", column.in_ambient(self.control)?.entries(), ", ", "}")
            }
            Value::ModuleBasis(basis, _) => self.put("gb ").and_then(|()| self.matrix(basis)),
            Value::ChainComplex(complex) => {
                self.put(Value::outline(complex, self.control)?.join(" <-- "))
            }
            Value::Differential(complex) => {
                let map =
                    |level| Ok(Matrix::of_morphism(&complex.map(level, self.control)?)?.into());
                let maps = complex.levels().skip(1).map(map).collect::<Result<Vec<_>>>()?;
                self.items("(chainComplex {", &maps, ", ", "}).dd")
            }
            Value::ComplexMap(_) | Value::GradedModule(_) => {
                let parts = value
                    .by_level()?
                    .into_iter()
                    .map(|(level, part)| Value::option(level.into(), part));
                self.typed(&value.class(), &Vec::from_iter(parts))
            }
            Value::Variety(variety) => {
                let is_described = self.form == Form::External && self.text.is_empty();
                self.put(Value::variety_text(variety, is_described, self.control)?)
            }
            Value::StructureSheaf(variety) => {
                self.put(Value::structure_sheaf_text(variety, self.control)?)
            }
            Value::Sheaf(sheaf) => self.put(Value::sheaf_text(sheaf, self.control)?),
            Value::FreeModule(module) => self.free_module(&module.domain, module.degrees.len()),
            Value::Polynomial(f) => self.put(f.to_string()),
            Value::Ideal(ideal) if ideal.monomial => self.ideal("monomialIdeal", ideal),
            Value::Ideal(ideal) => self.ideal("ideal", ideal),
            Value::GroebnerBasis(ideal) => self.ideal("gb ideal", ideal),
            Value::PartialBasis(basis) => {
                self.put("gb ideal")?;
                self.generators(basis.elements.clone())
            }
            Value::Matrix(matrix) => self.matrix(matrix),
            Value::DegreePolynomial(f) => self.put(f.to_string()),
            Value::Series(series) => self.put(series.to_string()),
            Value::Denominator(series) => self.put(denominator_text(series)),
            Value::HilbertPolynomial(polynomial) => self.put(polynomial.to_string()),
            Value::Table(table) => self.table(table),
            Value::Point(coordinates) => self.items("point {", coordinates, ", ", "}"),
            Value::Functional(functional) => self.put(functional.to_string()),
            Value::DualSpace(space) => {
                let basis: Vec<_> = space.written(self.control)?.basis().map(Value::from).collect();
                self.items("span {", &basis, ", ", "}")
            }
        }
    }

    pub(super) fn items(
        &mut self,
        open: &str,
        items: &[Value],
        between: &str,
        close: &str,
    ) -> Result<()> {
        self.put(open)?;
        for (position, item) in items.iter().enumerate() {
            self.put(if position == 0 { "" } else { between })?;
            if !matches!(item, Value::Null) {
                self.value(item)?;
            }
        }
        self.put(close)
    }

    fn function(&mut self, function: &Function) -> Result<()> {
        match function {
            Function::Builtin(name) => self.put(name),
            Function::Closure(closure) => self.put(&closure.source.text[closure.code.span.range()]),
            Function::Derived(derived) => self.derived(derived),
            Function::Composition(parts) => {
                let parts: Vec<_> = parts.iter().cloned().map(Value::Function).collect();
                self.items("(", &parts, ") @@ (", ")")
            }
        }
    }

    fn ideal(&mut self, word: &str, ideal: &Ideal) -> Result<()> {
        self.put(word)?;
        let generators = ideal.generators(self.control)?;
        match generators.as_slice() {
            [only] if needs_no_parentheses(only) => self.put(format!(" {only}")),
            _ => self.generators(generators),
        }
    }

    fn generators(&mut self, generators: Vec<Polynomial>) -> Result<()> {
        self.items("(", &generators.into_iter().map(Value::from).collect::<Vec<_>>(), ",", ")")
    }

    fn ring(&mut self, ring: &Ring) -> Result<()> {
        // Only the ring that is asked about is written out, not those that it is made from.
        let is_described = self.form == Form::External && self.text.is_empty();
        if let Some(label) = ring.label().filter(|_| !is_described) {
            return self.put(label);
        }
        let Some(ideal) = Ideal::divided_out_of(ring).filter(|_| ring.is_written_as_quotient())
        else {
            return match ring.base() {
                Base::Field => {
                    self.put(format!("{}[{}]", ring.field(), ring_contents(ring, is_described)))
                }
                Base::Integers => self.put(format!("ZZ[{}]", ring_contents(ring, is_described))),
                Base::Ring(base) => {
                    let variables = ring.names()[..ring.own_variable_count()].join(", ");
                    self.put(format!(
                        "{}[{variables}]",
                        Value::Ring(base.clone()).text(self.control)?
                    ))
                }
            };
        };
        match ideal.ring().label() {
            Some(label) => self.put(label)?,
            None => self.ring(ideal.ring())?,
        }
        self.put("/")?;
        match ideal.generators(self.control)? {
            only if only.len() == 1 && only[0].as_variable().is_some() => {
                self.put(only[0].to_string())
            }
            generators => self.generators(generators),
        }
    }

    fn free_module(&mut self, domain: &Domain, rank: usize) -> Result<()> {
        let ring = Value::from(domain.clone()).text(self.control)?;
        let is_word = ring.chars().all(char::is_alphanumeric);
        self.put(if is_word { format!("{ring}^{rank}") } else { format!("({ring})^{rank}") })
    }

    fn matrix(&mut self, matrix: &Matrix) -> Result<()> {
        self.put("matrix {")?;
        for (position, row) in matrix.rows().filter(|row| !row.is_empty()).enumerate() {
            self.items(if position == 0 { "{" } else { ", {" }, row, ", ", "}")?;
        }
        self.put("}")
    }

    /// Each degree with its value, or with the list of its values for several ideals.
    fn table(&mut self, table: &HilbertTable) -> Result<()> {
        self.put("{")?;
        for (position, degree) in table.degrees.iter().enumerate() {
            self.put(format!("{}{degree} => ", if position == 0 { "" } else { ", " }))?;
            self.value(&table.entry(position))?;
        }
        self.put("}")
    }
}

/// Whether `ideal f` reads back as the ideal of f: a natural number or a power of a variable.
fn needs_no_parentheses(f: &Polynomial) -> bool {
    f.terms().len() <= 1 && !f.to_string().contains(['*', '/', '-', '+'])
}

fn denominator_text(series: &Series) -> String {
    let text = series.to_string();
    let product = text.rsplit_once(")/(").map_or("1)", |(_, product)| product);
    product[..product.len() - 1].into()
}
