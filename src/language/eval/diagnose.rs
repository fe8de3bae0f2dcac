//! Finds the cause behind a failed operation: a name with no value, or one that only Macaulay2 has.

use super::call::written_items;
use super::{Evaluator, Failure, Signal};
use crate::base::error::{Error, ErrorKind};
use crate::language::macaulay2;
use crate::language::syntax::{Expr, Kind};
use crate::language::value::{Symbol, Value};

/// What to use in place of some of them.
const INSTEAD: &[(&[&str], &str)] =
    &[(&["viewHelp", "about", "apropos"], "use `help` or `help NAME`")];

/// The candidate nearest to a name, if one is near enough to be a slip of it.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let allowed = (name.chars().count() / 3).min(3);
    let lowered = name.to_lowercase();
    let distances = candidates
        .filter(|known| {
            *known != name && known.len() > 2 && known.len().abs_diff(name.len()) <= 2 * allowed
        })
        .map(|known| (strsim::osa_distance(&lowered, &known.to_lowercase()), known));
    distances.filter(|&(distance, _)| distance <= allowed).min().map(|(_, known)| known)
}

impl Evaluator<'_> {
    /// Puts a failure of the operation itself down to the first operand that explains it.
    pub(super) fn blamed(&self, mut signal: Signal, operands: &[(&Value, &Expr)]) -> Signal {
        if let Signal::Failure(failure) = &mut signal
            && failure.place.is_none()
        {
            operands.iter().any(|(value, expr)| self.blame(failure, value, Some(expr)));
        }
        signal
    }

    /// Rewrites the failure if this operand explains it, and says whether it did.
    pub(super) fn blame(
        &self,
        failure: &mut Failure,
        value: &Value,
        written: Option<&Expr>,
    ) -> bool {
        let message = failure.error.message();
        if failure.error.kind() != ErrorKind::Invalid {
            return false;
        }
        let mentioned = message.contains(value.kind());
        failure.error = match value {
            Value::Symbol(symbol)
                if (mentioned || message.contains(&format!("`{symbol}`")))
                    && (symbol.subscript.is_some()
                        || self.state.library.find(&symbol.name).is_none()) =>
            {
                self.unknown(symbol)
            }
            Value::List(items) | Value::Sequence(items) if message.contains(['`']) => {
                let written = written.map(written_items).filter(|exprs| exprs.len() == items.len());
                let expr = |position| written.map(|exprs: &[Expr]| &exprs[position]);
                return items
                    .iter()
                    .enumerate()
                    .any(|(k, item)| self.blame(failure, item, expr(k)));
            }
            _ => return false,
        };
        let is_name = |expr: &&Expr| !matches!(expr.kind, Kind::Apply(..) | Kind::Sum(..));
        failure.place = written.filter(is_name).map(|expr| self.place(expr.span));
        true
    }

    fn unknown(&self, symbol: &Symbol) -> Error {
        let name = symbol.to_string();
        if macaulay2::has_name(&symbol.name) {
            let instead = INSTEAD.iter().find(|(names, _)| names.contains(&&*symbol.name));
            let help = instead.map_or("`help` lists what mgd has", |(_, advice)| advice);
            return Error::missing(format!("Macaulay2's `{}`", symbol.name)).with_help(help);
        }
        if name.strip_prefix('o').is_some_and(|number| number.parse::<u32>().is_ok()) {
            return Error::missing(format!(
                "the numbered outputs of Macaulay2, and `{name}` has no value"
            ))
            .with_help("oo is the last value; give any other a name");
        }
        let defined = self.state.globals.visible(&self.scope).map(|(name, _)| name);
        let help = match (
            self.as_product(&name),
            nearest(
                &name,
                defined.chain((self.state.library.names)().into_iter().map(|n| -> &str { n })),
            ),
        ) {
            (Some(product), _) => format!("did you mean {product}?"),
            (_, Some(near)) => format!("did you mean `{near}`?"),
            _ => {
                "give it a value first, or make it a variable of a ring, as in R = QQ[x, y]".into()
            }
        };
        Error::invalid(format!("`{name}` has no value")).with_help(help)
    }

    /// `x*y^2` for the name `xy2`, if x and y are variables of the current ring.
    fn as_product(&self, name: &str) -> Option<String> {
        let names = self.state.current_ring.as_ref()?.names();
        let (mut rest, mut factors) = (name, Vec::new());
        while !rest.is_empty() && factors.len() < 10 {
            let starts = |known: &&String| rest.starts_with(known.as_str());
            let variable = names.iter().filter(starts).max_by_key(|known| known.len())?;
            let after = &rest[variable.len()..];
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            factors.push(match &after[..after.len() - rest.len()] {
                "" => variable.clone(),
                exponent => format!("{variable}^{exponent}"),
            });
        }
        Some(factors.join("*")).filter(|product| rest.is_empty() && product != name)
    }
}

/// An error about the kind of an operand, unless Macaulay2 has the operation: then mgd lacks it.
pub(super) fn or_lacking(error: Error, operator: &str, operands: &[Value]) -> Error {
    let message = error.message();
    let is_about_kinds = message.ends_with("have no order")
        || operands.iter().any(|operand| {
            !matches!(operand, Value::List(_))
                && message.ends_with(&format!("found {}", operand.kind()))
        });
    is_about_kinds.then(|| macaulay2::lacking(operator, operands)).flatten().unwrap_or(error)
}
