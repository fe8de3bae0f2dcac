//! Values as LaTeX that needs only amsmath and amssymb.

mod characters;
mod formulas;
mod notation;

use super::grid::{Grid, Kind};
use super::layout;
use crate::base::control::Control;
use crate::base::error::Result;
use crate::language::value::{Matrix, Value};
use characters::prose;
use notation::code;

/// A value as it would stand in a paragraph: a formula between dollars, a table, or text.
pub(crate) fn write(value: &Value, control: &Control) -> Result<String> {
    if let Value::String(text) = value {
        // A line cannot be broken before it has begun.
        let line =
            |line: &str| if line.trim().is_empty() { r"\mbox{}".into() } else { prose(line) };
        return Ok(text.lines().map(line).collect::<Vec<_>>().join("\\newline\n"));
    }
    if !matches!(value, Value::Matrix(_))
        && let Some(grids) = layout::grids(value, control)?
    {
        let table = |grid| Ok(tabular(grid, cells(grid, value, control)?));
        let tables = grids.iter().map(table).collect::<Result<Vec<_>>>()?;
        return Ok(tables.join("\n\n\\medskip\n"));
    }
    Ok(format!("${}$", formula(value, control)?))
}

/// A value inside mathematics. One with no notation of its own is set as the code that it prints as.
pub(crate) fn formula(value: &Value, control: &Control) -> Result<String> {
    control.check()?;
    let joined = |items: &[Value], between: &str| -> Result<String> {
        let items = items.iter().map(|item| formula(item, control));
        Ok(items.collect::<Result<Vec<_>>>()?.join(between))
    };
    Ok(match value {
        Value::Null | Value::Boolean(_) | Value::String(_) | Value::Function(_) => {
            format!(r"\text{{{}}}", prose(&value.text(control)?))
        }
        Value::List(items) => format!(r"\{{{}\}}", joined(items, ", ")?),
        Value::Sequence(items) => format!("({})", joined(items, ", ")?),
        Value::Array(items) => format!("[{}]", joined(items, ", ")?),
        Value::Option(pair) => joined(pair, r" \Rightarrow ")?,
        Value::HashTable(set) if set.is_a("Set") => {
            format!(r"\{{{}\}}", joined(&set.keys(), ", ")?)
        }
        Value::HashTable(table) if !table.is_mutable() => {
            let pairs =
                table.sorted_pairs().into_iter().map(|(key, value)| Value::option(key, value));
            format!(r"\{{{}\}}", joined(&pairs.collect::<Vec<_>>(), ", ")?)
        }
        Value::Ideal(ideal) => {
            let generators: Vec<_> =
                ideal.generators(control)?.into_iter().map(Value::from).collect();
            format!(r"\langle {} \rangle", joined(&generators, ", ")?)
        }
        // Unlike pmatrix, an array takes any number of columns.
        Value::Matrix(matrix) => {
            let rows = matrix.rows().map(|row| joined(row, " & ")).collect::<Result<Vec<_>>>()?;
            let (columns, rows) = ("c".repeat(matrix.column_count().max(1)), rows.join(r" \\ "));
            format!(r"\left(\begin{{array}}{{{columns}}} {rows} \end{{array}}\right)")
        }
        Value::Vector(column) => formula(&column.in_ambient(control)?.into(), control)?,
        Value::Module(module)
            if let module = module.explicit(control)?
                && !module.is_free() =>
        {
            let matrix = |map| formula(&Matrix::of_map(map)?.into(), control);
            match (module.given_generators(), module.relations()) {
                (None, relations) => format!(r"\operatorname{{coker}}{}", matrix(relations)?),
                (Some(own), relations) if relations.is_zero() => {
                    format!(r"\operatorname{{im}}{}", matrix(own)?)
                }
                (Some(own), relations) => format!(
                    r"\operatorname{{subquotient}}\left({}, {}\right)",
                    matrix(own)?,
                    matrix(relations)?
                ),
            }
        }
        Value::ChainComplex(complex) => {
            let modules = Value::outline(complex, control)?;
            modules.iter().map(|module| code(module)).collect::<Vec<_>>().join(r" \leftarrow ")
        }
        Value::Rational(q) => formulas::rational(q),
        Value::Polynomial(f) => formulas::polynomial(f),
        Value::DegreePolynomial(f) => formulas::degree_polynomial(f),
        Value::Series(series) => formulas::series(series),
        Value::Denominator(series) => formulas::denominator(series),
        Value::HilbertPolynomial(polynomial) => match polynomial.pieces() {
            [only] => formulas::polynomial(only),
            pieces => formula(&Value::list(pieces.iter().cloned()), control)?,
        },
        Value::Functional(functional) => formulas::functional(functional, false),
        Value::DualSpace(space) => {
            format!(
                r"\operatorname{{span}}{}",
                formula(&Value::list(space.written(control)?.basis()), control)?
            )
        }
        Value::Point(coordinates) => format!("({})", joined(coordinates, ", ")?),
        _ => code(&value.text(control)?),
    })
}

/// A number, a label or a formula in a table.
fn cell(text: &str) -> String {
    match text {
        digits if digits.bytes().all(|byte| byte.is_ascii_digit()) => digits.to_owned(),
        "total:" | "." => text.to_owned(),
        r"i\j" | r"j\i" => format!("${}$", text.replace('\\', r" \backslash ")),
        _ => format!("${}$", code(text)),
    }
}

/// The rows of one of the value's grids.
fn cells(grid: &Grid, value: &Value, control: &Control) -> Result<Vec<Vec<String>>> {
    let Value::DualSpace(space) = value else {
        return Ok(grid
            .rows
            .iter()
            .map(|row| row.iter().map(|text| cell(text)).collect())
            .collect());
    };
    let space = space.written(control)?;
    let functionals = space.basis().map(|each| format!("${}$", formulas::functional(&each, true)));
    Ok(grid.rows.iter().zip(functionals).map(|(row, each)| vec![cell(&row[0]), each]).collect())
}

fn tabular(grid: &Grid, rows: Vec<Vec<String>>) -> String {
    let line = |cells: Vec<String>| cells.join(" & ") + r" \\";
    let (side, header) = match grid.kind {
        Kind::Counts => ("r", grid.header.iter().map(|text| cell(text)).collect()),
        _ => ("l", grid.header.iter().map(|text| prose(text)).collect()),
    };
    let columns = grid.columns().max(1);
    let mut lines = vec![format!(r"\begin{{tabular}}{{r|{}}}", side.repeat(columns - 1))];
    if let Some(caption) = &grid.caption {
        lines.push(line(vec![format!(r"\multicolumn{{{columns}}}{{l}}{{{}}}", prose(caption))]));
    }
    lines.push(line(header) + r" \hline");
    lines.extend(rows.into_iter().map(line));
    lines.push(r"\end{tabular}".into());
    lines.join("\n")
}
