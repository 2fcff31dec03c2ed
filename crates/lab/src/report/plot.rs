//! The table as bars: a row for each method, and a panel for each figure.

use std::fmt::Write;

use super::{BLUE, COLUMNS, document, footnotes, label, text};
use crate::Outcome;

/// The columns that are drawn, with room for fuller titles.
const PANELS: [(usize, &str); 6] =
    [(0, "Build time"), (1, "Memory"), (2, "Query time"), (3, "Nodes expanded"), (4, "Excess length"), (7, "Failures")];

/// In pixels.
const PADDING: f64 = 14.0;
const TOP: f64 = 38.0;
const ROW: f64 = 26.0;
const PANEL: f64 = 150.0;
const LONGEST_BAR: f64 = 80.0;
const LETTER: f64 = 7.5;

/// An SVG of the figures, with `setup` in its caption.
pub fn plot(rows: &[Outcome], setup: &str) -> String {
    let left = 2.0 * PADDING + LETTER * rows.iter().map(|row| label(row).len()).max().unwrap_or(0) as f64;
    let (width, mut body) = ((left + PANEL * PANELS.len() as f64).ceil(), String::new());
    let top = |row: usize| TOP + ROW * row as f64;
    for (index, row) in rows.iter().enumerate() {
        if index % 2 == 0 {
            _ = writeln!(body, r##"<rect y="{}" width="{width}" height="{ROW}" fill="#f3f5f7"/>"##, top(index));
        }
        body += &text([PADDING, top(index) + 18.0], "", &label(row));
    }
    for (panel, (column, title)) in PANELS.into_iter().enumerate() {
        let (x, column) = (left + PANEL * panel as f64, &COLUMNS[column]);
        let most = rows.iter().filter_map(column.figure).fold(f64::MIN_POSITIVE, f64::max);
        body += &text([x, TOP - 12.0], r#"font-size="15""#, title);
        _ = writeln!(body, r##"<path d="M{x} {TOP}V{}" stroke="#8c959f"/>"##, top(rows.len()));
        for (index, row) in rows.iter().enumerate() {
            let length = LONGEST_BAR * (column.figure)(row).unwrap_or(0.0).max(0.0) / most;
            let (y, colour) = (top(index) + 5.0, if row.is_navbake { BLUE } else { "#8c959f" });
            _ = writeln!(
                body,
                r#"<rect class="bar" x="{x}" y="{y}" width="{length:.2}" height="16" fill="{colour}"/>"#
            );
            body += &text([x + length + 5.0, y + 13.0], r#"font-size="13""#, &column.cell(row));
        }
    }
    let mut y = top(rows.len()) + 4.0;
    for note in
        [format!("{setup}. Shorter bars are better; each panel has its own scale.")].into_iter().chain(footnotes(rows))
    {
        y += 20.0;
        body += &text([PADDING, y], r#"font-size="13""#, &note);
    }
    document([width, y + PADDING], &body)
}
