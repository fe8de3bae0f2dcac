//! Values as a terminal shows them: tables and matrices drawn, all else on one line.

use comfy_table::{ContentLineStyle, LineStyle, Table, TableStyle};
use console::{Alignment, measure_text_width, pad_str};

use super::grid::Grid;
use super::{Style, betti, layout, modules};
use crate::base::control::Control;
use crate::base::error::Result;
use crate::language::value::Value;

/// The width that grids share side by side where no terminal sets one.
const PAGE_WIDTH: usize = 80;

const GUTTER: &str = "  ";

/// Whether the text of the value depends on the style.
pub(crate) fn is_drawn(value: &Value) -> bool {
    let is_homological = matches!(
        value,
        Value::Module(_)
            | Value::Vector(_)
            | Value::ChainComplex(_)
            | Value::Differential(_)
            | Value::ComplexMap(_)
            | Value::GradedModule(_)
    );
    is_homological
        || value.as_table("BettiTally").is_some()
        || matches!(value, Value::Table(_) | Value::Matrix(_) | Value::DualSpace(_))
        || super::solutions::of(value).is_some()
}

pub(super) fn draw(value: &Value, style: &Style, control: &Control) -> Result<String> {
    let plain = |value: &Value| draw(value, style, control);
    match value {
        _ if let Some(table) = value.as_betti() => return Ok(betti::text(&table, style.width)),
        Value::Module(module)
            if let Some(text) = modules::module(&module.explicit(control)?, &plain)? =>
        {
            return Ok(text);
        }
        Value::Vector(column) => return plain(&column.in_ambient(control)?.into()),
        Value::ChainComplex(complex) => return modules::complex(complex, style.width, control),
        Value::Differential(complex) => return modules::differential(complex, &plain, control),
        Value::ComplexMap(_) | Value::GradedModule(_) => return modules::by_level(value, &plain),
        _ => {}
    }
    // As in Macaulay2.
    if let Value::Matrix(matrix) = value
        && matrix.entries().is_empty()
    {
        return Ok("0".into());
    }
    let grids = layout::grids(value, control)?.filter(|grids| grids.iter().all(Grid::is_drawable));
    let Some(grids) = grids else { return value.printed(control) };
    let blocks = grids.iter().map(|grid| grid.draw(style, control)).collect::<Result<Vec<_>>>()?;
    Ok(side_by_side(&blocks, style.width.unwrap_or(PAGE_WIDTH)))
}

/// Sets blocks of lines beside each other, as many in a row as fit.
fn side_by_side(blocks: &[String], room: usize) -> String {
    if let [only] = blocks {
        return only.clone();
    }
    let widths = blocks.iter().flat_map(|block| block.lines()).map(measure_text_width);
    let width = widths.max().unwrap_or(0);
    let per_row = ((room + GUTTER.len()) / (width + GUTTER.len())).max(1);
    let mut lines = Vec::new();
    for row in blocks.chunks(per_row) {
        let row: Vec<Vec<&str>> = row.iter().map(|block| block.lines().collect()).collect();
        for line in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
            let parts = row.iter().map(|block| block.get(line).copied().unwrap_or_default());
            let parts: Vec<_> = parts.map(|s| pad_str(s, width, Alignment::Left, None)).collect();
            lines.push(parts.join(GUTTER).trim_end().to_owned());
        }
    }
    lines.join("\n")
}

/// The boxes that Macaulay2's `netList` draws: a row for each item, a cell for each of its items.
pub(crate) fn boxes(items: &[Value], boxed: bool, control: &Control) -> Result<String> {
    const RULE: LineStyle = LineStyle::new('+', '-', '+', '+');
    const BOXES: TableStyle = TableStyle::new()
        .top_border(RULE)
        .content_lines(ContentLineStyle::new('|', '|', '|'))
        .row_separator(RULE)
        .bottom_border(RULE);
    let mut table = Table::new();
    table.load_style(if boxed { BOXES } else { TableStyle::new() }).force_no_tty();
    for item in items {
        let cells = item.items().map_or(std::slice::from_ref(item), |items| items);
        let cells = cells.iter().map(|cell| match cell {
            Value::Null => Ok(String::new()),
            _ => draw(cell, &Style::default(), control),
        });
        table.add_row(cells.collect::<Result<Vec<_>>>()?);
    }
    for column in table.column_iter_mut() {
        column.set_padding((0, 0));
    }
    Ok(table.trim_fmt())
}
