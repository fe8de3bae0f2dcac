//! Reads the options `SkewCommutative` and `WeylAlgebra` of a ring.

use super::rings::Specification;
use crate::base::error::{Error, Result};
use crate::language::operators::index::position;
use crate::language::value::Value;
use crate::poly::Commutation;

/// The position of the variable that a name or a number means.
fn variable(value: &Value, names: &[String]) -> Result<usize> {
    let name = match value {
        Value::Integer(_) => return position(value, names.len()),
        Value::String(name) => Some(name.to_string()),
        _ => value.as_symbol().map(|symbol| symbol.to_string()),
    };
    names.iter().position(|known| Some(known) == name.as_ref()).ok_or_else(|| {
        Error::invalid("this option names something that is not a variable of the ring")
            .with_help("if the name has a value, free it with x = symbol x")
    })
}

/// The items of a list, or the value alone.
fn listed(value: &Value) -> Vec<Value> {
    Value::spliced(value.items().map_or(std::slice::from_ref(value), |items| items))
}

fn weyl(given: &Value, names: &[String]) -> Result<Commutation> {
    let (mut pairs, mut homogeniser) = (Vec::new(), None);
    for item in listed(given) {
        match &item {
            Value::Option(pair) | Value::List(pair) if let [xs, ds] = &pair[..] => {
                let (xs, ds) = (listed(xs), listed(ds));
                if xs.len() != ds.len() {
                    return Err(Error::invalid("each variable needs one derivation"));
                }
                for (x, d) in xs.iter().zip(&ds) {
                    pairs.push((variable(x, names)?, variable(d, names)?));
                }
            }
            _ if homogeniser.is_none() => homogeniser = Some(variable(&item, names)?),
            _ => return Err(item.expected("a pair x => dx")),
        }
    }
    let mut used: Vec<_> = pairs.iter().flat_map(|&(x, d)| [x, d]).chain(homogeniser).collect();
    used.sort_unstable();
    if used.array_windows().any(|[a, b]| a == b) {
        return Err(Error::invalid("a variable occurs twice in WeylAlgebra"));
    } else if pairs.iter().any(|(x, d)| d < x) {
        return Err(Error::invalid("a derivation must come after its variable in the ring")
            .with_help("write QQ[x, dx, WeylAlgebra => {x => dx}]"));
    }
    Ok(if pairs.is_empty() {
        Commutation::Commutative
    } else {
        Commutation::Weyl { pairs: pairs.into(), homogeniser }
    })
}

/// `None` if neither option is given.
pub(super) fn specified(
    specification: &Specification,
    names: &[String],
) -> Result<Option<Commutation>> {
    let [skew, pairs] = ["SkewCommutative", "WeylAlgebra"].map(|name| specification.option(name));
    let mut odd = match skew {
        None | Some(Value::Boolean(false)) => Vec::new(),
        Some(Value::Boolean(true)) => (0..names.len()).collect(),
        Some(given) => listed(given).iter().map(|x| variable(x, names)).collect::<Result<_>>()?,
    };
    odd.sort_unstable();
    odd.dedup();
    match pairs.map(|given| weyl(given, names)).transpose()? {
        other if odd.is_empty() => Ok(other.or(skew.map(|_| Commutation::Commutative))),
        None | Some(Commutation::Commutative) => Ok(Some(Commutation::Skew(odd.into()))),
        Some(_) => Err(Error::invalid("a ring cannot be both skew-commutative and a Weyl algebra")),
    }
}
