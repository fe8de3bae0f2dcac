//! What the builtins whose entries are elsewhere do with varieties and sheaves.

use num_bigint::BigInt;

use super::sheaves::{scheme, sheaf_ext};
use crate::algebra::ideal::Ideal;
use crate::algebra::sheaf::{Sheaf, Variety};
use crate::base::error::Error;
use crate::language::eval::{Call, Outcome};
use crate::language::operators::module_operators::level;
use crate::language::operators::sheaf_operators::{as_twists, require_same_variety, sheaf_of};
use crate::language::syntax::Binary;
use crate::language::value::Value;

pub(super) fn is_geometric(value: &Value) -> bool {
    matches!(value, Value::Variety(_) | Value::Sheaf(_) | Value::StructureSheaf(_))
        || as_twists(value).is_some()
}

/// The vector space of this dimension over the field of a variety.
fn space(call: &mut Call, variety: &Variety, dimension: BigInt) -> Outcome<Value> {
    call.evaluator.binary(Binary::Power, &Value::Field(variety.ring().field()), &dimension.into())
}

/// The value of a call with a variety or a sheaf among its arguments, if it has one.
pub(super) fn version(call: &mut Call, arguments: &[Value]) -> Outcome<Option<Value>> {
    let control = &call.control.clone();
    Ok(Some(match (call.name(), arguments) {
        (_, [Value::Variety(variety)]) => return of_variety(call, variety),
        (_, [value]) if let Some(sheaf) = value.as_sheaf() => return of_sheaf(call, &sheaf),
        ("homology", [index, value] | [index, Value::Variety(_), value])
            if let Some(sheaf) = value.as_sheaf() =>
        {
            space(call, &sheaf.variety, sheaf.cohomology(-level(index)?, control)?)?
        }
        ("homology", [index, value]) if let Some((sheaf, least)) = as_twists(value) => {
            sheaf.cohomology_module(-level(index)?, least, control)?.into()
        }
        ("Hom", [a, b]) if let Some((f, g)) = a.as_sheaf().zip(b.as_sheaf()) => {
            let hom = sheaf_ext(call, &[0_i64.into(), f.into(), g.into()])?;
            call.builtin("homology", vec![0_i64.into(), hom])?
        }
        ("Ext", [index, a, b]) if let Some((f, g)) = a.as_sheaf().zip(b.as_sheaf()) => {
            require_same_variety(&f, &g)?;
            let ext = f.global_ext(level(index)?, &g, Some(0), control)?;
            space(call, &f.variety, ext.hilbert(&f.variety.ring().grading().zero(), control)?)?
        }
        ("Ext", [index, a, b]) if let Some((f, (g, least))) = a.as_sheaf().zip(as_twists(b)) => {
            require_same_variety(&f, &g)?;
            let mut ext = f.global_ext(level(index)?, &g, least, control)?.explicit(control)?;
            if let Some(least) = least {
                ext = ext.truncation(&[least][..].into(), control)?;
            }
            ext.pruned(control)?.into()
        }
        ("exteriorPower" | "symmetricPower", [size, value])
            if let Some(sheaf) = value.as_sheaf() =>
        {
            sheaf_of(
                &call.again(vec![size.clone(), sheaf.module.clone().into()])?,
                Some(&sheaf.variety),
                control,
            )?
        }
        _ => return Ok(None),
    }))
}

fn of_variety(call: &mut Call, variety: &Variety) -> Outcome<Option<Value>> {
    let (ring, control) = (Value::Ring(variety.ring().clone()), &call.control.clone());
    let like = |call: &Call, ring: Value| scheme(call, &[ring], variety.is_projective);
    Ok(Some(match call.name() {
        "ring" => ring,
        "ideal" | "char" | "codim" | "degree" => call.again(vec![ring])?,
        "genus" | "genera" | "hilbertPolynomial" => {
            variety.require_projective(false, call.name())?;
            call.again(vec![ring])?
        }
        "dim" => variety.dimension_of(&variety.structure_sheaf().module, control)?.into(),
        "euler" => variety.euler_characteristic(control)?.into(),
        "ambient" => like(call, Value::Ring(variety.ring().polynomial_ring().clone()))?,
        "singularLocus" => {
            let Value::Ring(locus) = call.again(vec![ring])? else { return Err(call.mismatch()) };
            if !variety.is_projective {
                return like(call, Value::Ring(locus)).map(Some);
            }
            variety.require_projective(true, "singular loci")?;
            let relations = Ideal::relations_of(&locus)?;
            let saturation =
                relations.saturation(&super::ideals::of_variables(relations.ring())?)?;
            let ideal = Ideal::new(relations.ring(), saturation.generators(control)?)?;
            like(call, Value::Ring(ideal.quotient_ring()))?
        }
        _ => return Ok(None),
    }))
}

fn of_sheaf(call: &mut Call, sheaf: &Sheaf) -> Outcome<Option<Value>> {
    let (module, control) = (Value::from(sheaf.module.clone()), &call.control.clone());
    Ok(Some(match call.name() {
        "module" => module,
        "ring" | "numgens" | "degrees" | "betti" | "pdim" | "rank" | "codim" | "degree"
        | "annihilator" => call.again(vec![module])?,
        "euler" | "eulers" | "genus" | "genera" | "hilbertPolynomial" => {
            sheaf.variety.require_projective(false, call.name())?;
            call.again(vec![module])?
        }
        "dual" | "ambient" | "cover" | "super" => {
            sheaf_of(&call.again(vec![module])?, Some(&sheaf.variety), control)?
        }
        "dim" => sheaf.variety.dimension_of(&sheaf.module, control)?.into(),
        "prune" => sheaf.pruned(control)?.into(),
        "hilbertSeries" => {
            return Err(Error::invalid("a sheaf has no Hilbert series")
                .with_help("ask for that of HH^0 F(>= 0)")
                .into());
        }
        _ => return Ok(None),
    }))
}
