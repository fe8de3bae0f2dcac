//! The operators on varieties and sheaves, which for the most part act on the modules behind them.

use crate::algebra::sheaf::{Sheaf, Variety};
use crate::base::control::Control;
use crate::base::error::{Error, Result};
use crate::language::syntax::{Binary, Unary};
use crate::language::value::Value;

/// The sheaf of a module or of a ring; by default on the Proj of its ring.
pub(crate) fn sheaf_of(value: &Value, on: Option<&Variety>, control: &Control) -> Result<Value> {
    let module = value.to_module()?;
    let variety =
        on.map_or_else(|| Variety::new(module.ring(), true, control), |on| Ok(on.clone()))?;
    let sheaf = variety.sheaf(module, control)?;
    Ok(if matches!(value, Value::Ring(_)) { Value::StructureSheaf(variety) } else { sheaf.into() })
}

pub(super) fn binary(
    operator: Binary,
    a: &Value,
    b: &Value,
    control: &Control,
) -> Result<Option<Value>> {
    use Binary::{DirectSum, Divide, Multiply, Power, Tensor};
    let on_modules = |sheaf: &Sheaf, a: Value, b: Value| {
        sheaf_of(&super::binary(operator, &a, &b, control)?, Some(&sheaf.variety), control)
    };
    let module = |sheaf: &Sheaf| Value::from(sheaf.module.clone());
    let product = |a: &Variety, b: Value| match super::binary(
        Tensor,
        &Value::Ring(a.ring().clone()),
        &b,
        control,
    )? {
        Value::Ring(ring) => Variety::new(&ring, false, control).map(Value::Variety),
        other => Err(other.expected("a ring")),
    };
    Ok(Some(match (operator, a, b) {
        (Power, Value::StructureSheaf(variety), Value::Integer(_) | Value::List(_)) => {
            on_modules(&variety.structure_sheaf(), Value::Ring(variety.ring().clone()), b.clone())?
        }
        (Power, Value::Sheaf(sheaf), Value::Integer(_)) => {
            on_modules(sheaf, module(sheaf), b.clone())?
        }
        (DirectSum | Tensor | Divide, ..)
            if let (Some(f), Some(g)) = (a.as_sheaf(), b.as_sheaf()) =>
        {
            require_same_variety(&f, &g)?;
            on_modules(&f, module(&f), module(&g))?
        }
        (Divide, _, Value::Ideal(_)) if let Some(f) = a.as_sheaf() => {
            on_modules(&f, module(&f), b.clone())?
        }
        (Multiply, Value::Ideal(_), _) if let Some(g) = b.as_sheaf() => {
            on_modules(&g, a.clone(), module(&g))?
        }
        (Tensor, Value::Variety(x), Value::Ring(_)) if !x.is_projective => product(x, b.clone())?,
        (Multiply, Value::Variety(x), Value::Variety(y))
            if !x.is_projective && !y.is_projective =>
        {
            product(x, Value::Ring(y.ring().clone()))?
        }
        _ => return Ok(None),
    }))
}

pub(crate) fn require_same_variety(a: &Sheaf, b: &Sheaf) -> Result<()> {
    if a.variety == b.variety {
        return Ok(());
    }
    Err(Error::invalid("these are sheaves on different varieties")
        .with_help("compare `variety F` of each"))
}

fn lower_bound(least: Value) -> Value {
    Value::typed_list(Value::Class("LowerBound"), vec![least])
}

/// The items of a list of this builtin type.
fn parts<'v>(value: &'v Value, name: &str) -> Option<&'v [Value]> {
    let Value::List(items) = value else { return None };
    matches!(items.class()?, Value::Class(own) if *own == name).then_some(items)
}

/// The sheaf of `F(>= n)` with n, or of `F(*)` with `None`.
pub(crate) fn as_twists(value: &Value) -> Option<(Sheaf, Option<i64>)> {
    let [sheaf, bound] = parts(value, "SumOfTwists")? else { return None };
    let least = match parts(bound, "LowerBound")? {
        [Value::Infinity { negative: true }] => None,
        [least] => Some(super::module_operators::level(least).ok()?),
        _ => return None,
    };
    Some((sheaf.as_sheaf()?, least))
}

/// `F(n)`, `F(m, n)` or `F(>= n)`.
pub(crate) fn twist(sheaf: &Sheaf, by: &Value, control: &Control) -> Result<Value> {
    if parts(by, "LowerBound").is_some() {
        return Ok(Value::typed_list(
            Value::Class("SumOfTwists"),
            vec![sheaf.clone().into(), by.clone()],
        ));
    }
    Ok(sheaf.twisted(&sheaf.variety.ring().grading().degree(&by.to_integers()?)?, control)?.into())
}

pub(super) fn unary(operator: Unary, value: &Value, control: &Control) -> Result<Option<Value>> {
    Ok(Some(match (operator, value) {
        (Unary::Tilde, Value::Ring(_) | Value::Module(_) | Value::FreeModule(_)) => {
            sheaf_of(value, None, control)?
        }
        (Unary::AtLeast, Value::Integer(_)) => {
            lower_bound(super::module_operators::level(value)?.into())
        }
        (Unary::Above, Value::Integer(_)) => {
            lower_bound((super::module_operators::level(value)? + 1).into())
        }
        (Unary::AtLeast | Unary::Above, Value::Infinity { negative: true }) => {
            lower_bound(value.clone())
        }
        (Unary::AllTwists, _) if let Some(sheaf) = value.as_sheaf() => {
            twist(&sheaf, &lower_bound(Value::Infinity { negative: true }), control)?
        }
        _ => return Ok(None),
    }))
}

/// `F == 0`; and `F == G`, as far as their modules show it.
pub(super) fn equal(a: &Value, b: &Value, control: &Control) -> Result<Option<bool>> {
    Ok(Some(match (a.as_sheaf(), b.as_sheaf()) {
        (Some(f), None) | (None, Some(f)) if a.is_zero() || b.is_zero() => {
            f.variety.dimension_of(&f.module, control)? < 0
        }
        (Some(f), Some(g)) => {
            require_same_variety(&f, &g)?;
            if !f.module.explicit(control)?.equals(&g.module.explicit(control)?, control)? {
                return Err(Error::missing("a test whether two sheaves are isomorphic")
                    .with_help("compare prune F and prune G, or their cohomology"));
            }
            true
        }
        _ => return Ok(None),
    }))
}
