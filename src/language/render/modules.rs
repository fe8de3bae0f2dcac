//! Modules and complexes as a terminal shows them.

use console::measure_text_width;

use crate::algebra::module::{Complex, FreeMap, Subquotient};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::language::value::{Matrix, Value};

/// Draws a value that holds no other.
pub(super) type Draw<'a> = &'a dyn Fn(&Value) -> Result<String>;

/// Blocks of lines next to each other, level at the top.
fn joined(blocks: &[String]) -> String {
    let height = blocks.iter().map(|block| block.lines().count()).max().unwrap_or(0);
    let mut lines = vec![String::new(); height];
    for block in blocks {
        let width = block.lines().map(measure_text_width).max().unwrap_or(0);
        for (line, part) in lines.iter_mut().zip(block.lines().chain(std::iter::repeat(""))) {
            *line += part;
            *line += &" ".repeat(width - measure_text_width(part));
        }
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

/// A matrix with the degrees of its rows beside it, unless all are zero or it had to be folded.
fn labelled(map: &FreeMap, draw: Draw) -> Result<String> {
    let matrix = draw(&Matrix::of_map(map)?.into())?;
    if map.target.iter().all(|degree| degree.is_zero())
        || matrix.lines().count() != map.target.len()
    {
        return Ok(matrix);
    }
    let label = |degree: &crate::grading::Degree| {
        format!("{{{}}} ", degree.iter().map(i64::to_string).collect::<Vec<_>>().join(", "))
    };
    Ok(joined(&[map.target.iter().map(label).collect::<Vec<_>>().join("\n"), matrix]))
}

/// `None` for a module that one line shows as well.
pub(super) fn module(module: &Subquotient, draw: Draw) -> Result<Option<String>> {
    if module.is_free() || matches!(module.ambient(), [only] if only.is_zero()) {
        return Ok(None);
    }
    let relations = || labelled(module.relations(), draw);
    Ok(Some(match module.given_generators() {
        None => joined(&["cokernel ".into(), relations()?]),
        Some(generators) if module.relations().is_zero() => {
            joined(&["image ".into(), labelled(generators, draw)?])
        }
        Some(generators) => joined(&[
            "subquotient (".into(),
            labelled(generators, draw)?,
            ", ".into(),
            relations()?,
            ")".into(),
        ]),
    }))
}

/// The modules with arrows between them, and their levels below.
pub(super) fn complex(complex: &Complex, room: Option<usize>, control: &Control) -> Result<String> {
    let (mut bands, mut used) = (vec![Vec::new()], 0);
    for (level, name) in complex.levels().zip(Value::outline(complex, control)?) {
        let arrow = if level == complex.levels().start { "" } else { " <-- " };
        let block = format!("{arrow}{name}\n{}{level}", " ".repeat(arrow.len()));
        let width = block.lines().map(measure_text_width).max().unwrap_or(0);
        if used > 0 && room.is_some_and(|room| used + width > room) {
            bands.push(Vec::new());
            used = 0;
        }
        bands.last_mut().into_iter().for_each(|band| band.push(block.clone()));
        used += width;
    }
    Ok(bands.iter().map(|band| joined(band)).collect::<Vec<_>>().join("\n\n"))
}

/// Each map under a line that gives its levels and its ends.
pub(super) fn differential(complex: &Complex, draw: Draw, control: &Control) -> Result<String> {
    let (names, mut blocks) = (Value::outline(complex, control)?, Vec::new());
    for (level, [target, source]) in complex.levels().skip(1).zip(names.array_windows()) {
        let matrix = labelled(&complex.map(level, control)?.matrix(), draw)?;
        blocks.push(format!("{} : {target} <-- {source} : {level}\n{matrix}", level - 1));
    }
    Ok(if blocks.is_empty() { "0".into() } else { blocks.join("\n\n") })
}

/// Each module of a graded module, or each part of a map of complexes, beside its level.
pub(super) fn by_level(value: &Value, draw: Draw) -> Result<String> {
    let block = |(level, part)| Ok(joined(&[format!("{level} : "), draw(&part)?]));
    Ok(value.by_level()?.into_iter().map(block).collect::<Result<Vec<_>>>()?.join("\n\n"))
}
