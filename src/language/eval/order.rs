//! Reading the options `MonomialOrder` and `Weights` of a ring.

use super::call::as_option;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_VARIABLE_DEGREE;
use crate::language::value::Value;
use crate::poly::{Comparison, MonomialOrder};

/// The comparisons so far, and the first variable that no block has taken.
struct Reader<'a> {
    weights: &'a [i64],
    comparisons: Vec<Comparison>,
    next: usize,
}

/// The order for a ring whose variables have these weights. Those that no block takes get GRevLex.
pub(super) fn specified(
    first: &[&Value],
    order: Option<&Value>,
    weights: &[i64],
) -> Result<MonomialOrder> {
    let mut reader = Reader { weights, comparisons: Vec::new(), next: 0 };
    first.iter().try_for_each(|row| reader.weigh(row))?;
    order.map_or(Ok(()), |order| reader.read(order))?;
    if reader.next < weights.len() || weights.is_empty() {
        reader.block("GRevLex", None)?;
    }
    Ok(MonomialOrder::global_or_local(reader.comparisons, weights))
}

fn bounded(value: &Value) -> Result<Vec<i64>> {
    let weights = match value.items() {
        Some(items) => Value::spliced(items).iter().map(Value::to_i64).collect::<Result<_>>()?,
        None => return Err(value.expected("a list of weights")),
    };
    let fits =
        |weights: &Vec<i64>| weights.iter().all(|w| w.unsigned_abs() <= MAX_VARIABLE_DEGREE as u64);
    Some(weights)
        .filter(fits)
        .ok_or_else(|| Error::too_large("a weight of the order is above 2^20"))
}

impl Reader<'_> {
    fn read(&mut self, value: &Value) -> Result<()> {
        if let Some(items) = value.items() {
            return items.iter().try_for_each(|item| self.read(item));
        }
        match (as_option(value), value.as_symbol()) {
            (Some((name, argument)), _) => self.block(&name, Some(&argument)),
            (None, Some(symbol)) => self.block(&symbol.name, None),
            _ if matches!(value, Value::Integer(_)) => self.block("GRevLex", Some(value)),
            _ => Err(value
                .expected("a monomial order")
                .with_help("write, say, MonomialOrder => Lex")),
        }
    }

    fn weigh(&mut self, weights: &Value) -> Result<()> {
        if let Some(rows) =
            weights.items().filter(|rows| rows.iter().any(|row| matches!(row, Value::List(_))))
        {
            return rows.iter().try_for_each(|row| self.weigh(row));
        }
        let mut weights = bounded(weights)?;
        weights.truncate(self.weights.len() - self.next);
        self.comparisons.push(Comparison::Weights { first: self.next, weights });
        Ok(())
    }

    /// The next so many variables, or all that are left.
    fn take(&mut self, count: Option<usize>) -> Result<std::ops::Range<usize>> {
        let (first, left) = (self.next, self.weights.len() - self.next);
        if count.is_some_and(|count| count > left) {
            return Err(Error::invalid(format!(
                "the blocks of this order take more than the ring's {} variables",
                self.weights.len()
            )));
        }
        self.next += count.unwrap_or(left);
        Ok(first..self.next)
    }

    fn block(&mut self, name: &str, argument: Option<&Value>) -> Result<()> {
        let count = || argument.map(Value::to_usize).transpose();
        let comparisons = match (name, argument) {
            ("Weights", Some(weights)) => return self.weigh(weights),
            ("MonomialSize", Some(_)) => return Ok(()),
            ("Position", Some(way)) => match way.as_symbol().as_ref().map(|symbol| &*symbol.name) {
                Some(way @ ("Up" | "Down")) => vec![Comparison::Position { is_up: way == "Up" }],
                _ => return Err(way.expected("Up or Down after Position")),
            },
            ("GRevLex" | "GRevLexSmall" | "GRevLexTiny", Some(list)) if list.items().is_some() => {
                let weights = bounded(list)?;
                Comparison::graded_reverse(self.take(Some(weights.len()))?.start, &weights).into()
            }
            ("GRevLex" | "GRevLexSmall" | "GRevLexTiny", _) => {
                let range = self.take(count()?)?;
                Comparison::graded_reverse(range.start, &self.weights[range]).into()
            }
            ("Lex" | "LexSmall" | "LexTiny", _) => vec![Comparison::Lex(self.take(count()?)?)],
            ("RevLex", _) => vec![Comparison::InverseLex(self.take(count()?)?)],
            ("GLex", _) => {
                let range = self.take(count()?)?;
                let weights = vec![1; range.len()];
                vec![Comparison::Weights { first: range.start, weights }, Comparison::Lex(range)]
            }
            ("GroupLex" | "GroupRevLex" | "NCLex", _) => {
                return Err(Error::missing(format!("the monomial order {name}")));
            }
            _ => {
                return Err(Error::invalid(format!("{name} is not a monomial order")).with_help(
                    "there are GRevLex, Lex, GLex, RevLex, Weights => {...}, Eliminate n, and lists of blocks",
                ));
            }
        };
        self.comparisons.extend(comparisons);
        Ok(())
    }
}
