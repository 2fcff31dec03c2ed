//! What was measured, as text and as pictures.

mod explored;
mod plot;

use std::fmt::Write;

pub use explored::explored;
pub use plot::plot;

use crate::partition::SMALL;
use crate::{Lab, Method, Outcome, Partition, Representation};

struct Column {
    title: &'static str,
    figure: fn(&Outcome) -> Option<f64>,
    text: fn(f64) -> String,
}

const COLUMNS: [Column; 8] = [
    Column { title: "build", figure: |row| row.build_micros, text: time },
    Column { title: "memory", figure: |row| row.memory_bytes.map(|bytes| bytes as f64), text: size },
    Column { title: "query", figure: |row| row.micros, text: time },
    Column { title: "expanded", figure: |row| row.expanded.map(|nodes| nodes as f64), text: whole },
    Column { title: "excess", figure: |row| row.excess_percent, text: percent },
    Column { title: "worst", figure: |row| row.worst_excess_percent, text: percent },
    Column { title: "turns", figure: |row| row.turns, text: |turns| format!("{turns:.1}") },
    Column { title: "failures", figure: |row| (row.queries > 0).then_some(row.failures as f64), text: whole },
];

impl Column {
    fn cell(&self, row: &Outcome) -> String {
        (self.figure)(row).map_or_else(|| "-".to_owned(), self.text)
    }
}

/// A method's name, starred if it stopped early.
fn label(row: &Outcome) -> String {
    format!("{}{}", row.method, if row.stopped.is_some() { " *" } else { "" })
}

fn footnotes(rows: &[Outcome]) -> impl Iterator<Item = String> {
    rows.iter().filter_map(|row| Some(format!("* {}: {}", row.method, row.stopped.as_ref()?)))
}

/// A row for each method, then why any of them stopped.
pub fn table(rows: &[Outcome]) -> String {
    let width = rows.iter().map(|row| label(row).len()).fold("method".len(), usize::max);
    let line =
        |name: &str, cells: [String; 8]| format!("{name:width$}{}\n", cells.map(|cell| format!(" {cell:>8}")).concat());
    let mut text = line("method", COLUMNS.map(|column| column.title.to_owned()));
    text.extend(rows.iter().map(|row| line(&label(row), COLUMNS.map(|column| column.cell(row)))));
    text.extend(footnotes(rows).map(|note| note + "\n"));
    text
}

/// The number of queries, and the sizes that these methods' graphs are built with.
pub fn setup(lab: &Lab, methods: &[Method], queries: usize) -> String {
    let mut text = format!("{queries} {}", if queries == 1 { "query" } else { "queries" });
    if methods.iter().any(|method| method.graph.is_grid()) {
        _ = write!(text, ", grid cell {}", lab.cell());
    }
    if methods.iter().any(|method| method.graph == Representation::Waypoints) {
        _ = write!(text, ", waypoint spacing {}", lab.spacing());
    }
    text
}

/// The counts of convex pieces, from the most to the fewest.
pub fn partition(counts: &Partition) -> String {
    let Partition { triangles, polygons, reflex_vertices, lower_bound, islands, .. } = *counts;
    let Partition { small_islands, small_polygons, small_minimum, .. } = *counts;
    let minimum = match small_islands {
        0 => format!("{:>7}  found only for flat islands with no holes and up to {SMALL} corners", "-"),
        _ if small_islands == islands => format!("{small_minimum:7}"),
        _ => format!(
            "{small_minimum:7}  against {small_polygons} polygons, on the {small_islands} of {islands} islands with no \
             holes and up to {SMALL} corners"
        ),
    };
    format!(
        "triangles       {triangles:7}\nHertel–Mehlhorn {polygons:7}\ntrue minimum    {minimum}\n\
         lower bound     {lower_bound:7}  reflex corners: {reflex_vertices}\n"
    )
}

/// To about three figures, in the largest of the units that fits. Each is a thousand of the one before.
fn scaled(mut value: f64, units: [&str; 3]) -> String {
    let mut unit = 0;
    while value >= 999.5 && unit < 2 {
        (value, unit) = (value / 1e3, unit + 1);
    }
    format!("{value:.0$} {1}", usize::from(value < 99.95 && units[unit] != "B"), units[unit])
}

fn time(micros: f64) -> String {
    scaled(micros, ["µs", "ms", "s"])
}

fn size(bytes: f64) -> String {
    scaled(bytes, ["B", "kB", "MB"])
}

fn whole(count: f64) -> String {
    format!("{count:.0}")
}

fn percent(value: f64) -> String {
    let decimals = match value.abs() {
        0.0 | 99.95.. => 0,
        9.995.. => 1,
        _ => 2,
    };
    format!("{value:.decimals$}%")
}

/// The pictures' colours are from Okabe and Ito's set, as in `navbake render`.
const INK: &str = "#22272e";
const BLUE: &str = "#0072b2";
const ORANGE: &str = "#d55e00";

/// An SVG document of this many pixels, on white. The body holds no text from a level, so nothing needs escaping.
fn document([width, height]: [f64; 2], body: &str) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" fill="{INK}" stroke-linejoin="round" stroke-linecap="round" font-family="sans-serif" font-size="14">
<rect width="{width}" height="{height}" fill="#fff"/>
{body}</svg>
"##
    )
}

fn text([x, y]: [f64; 2], style: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{words}</text>\n")
}
