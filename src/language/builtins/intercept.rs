//! What every call of a builtin passes first: its versions for values and rings of special kinds,
//! and the refusal of a ring that its entry does not list.

use super::{complexes, nested_rings, sheaf_versions, special_rings};
use crate::language::eval::{Call, Outcome};
use crate::language::value::{Domain, Value};
use crate::poly::Ring;

/// Notes the rings of special kinds that a value, or the first items of a list, belong to.
fn rings_in(value: &Value, depth: usize, found: &mut Vec<Ring>) {
    let mut note = |domain: Option<Domain>| {
        if let Some(Domain::Ring(ring)) = domain
            .filter(|domain| matches!(domain, Domain::Ring(ring) if ring.kinds().next().is_some()))
        {
            found.push(ring);
        }
    };
    match (value, value.items()) {
        (Value::RingMap(map), _) => {
            [&map.source, &map.target].into_iter().for_each(|end| note(Some(end.clone())))
        }
        (_, Some(items)) => {
            items
                .iter()
                .take(if depth < 2 { 2 } else { 0 })
                .for_each(|item| rings_in(item, depth + 1, found));
        }
        _ => note(Domain::named(value).or_else(|| super::rings::domain_of(value))),
    }
}

/// The value of a call that has a version of its own; `None` if the builtin itself may go ahead.
pub(super) fn intercept(call: &mut Call, arguments: &[Value]) -> Outcome<Option<Value>> {
    let mut rings = Vec::new();
    arguments.iter().for_each(|argument| rings_in(argument, 0, &mut rings));
    if let Some(ring) = rings.first() {
        for version in [special_rings::version, nested_rings::version] {
            if let Some(value) = version(call, ring, arguments)? {
                return Ok(Some(value));
            }
        }
    }
    if let Some(kind) = rings.iter().flat_map(Ring::kinds).find(|kind| !call.rings().contains(kind))
    {
        return Err(kind.lacks(&format!("this use of {}", call.name())).into());
    }
    if arguments.iter().any(sheaf_versions::is_geometric) {
        return sheaf_versions::version(call, arguments);
    } else if arguments.iter().any(complexes::is_homological) {
        return complexes::version(call, arguments);
    }
    Ok(None)
}
