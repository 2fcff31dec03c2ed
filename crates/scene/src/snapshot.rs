//! A copy of what the stages made of a scene, from which the pictures in `docs/architecture.md` are drawn.

use navbake_kernel::space::{Flat, Vector, flat};
use navbake_level::{Diagnostic, Level};

use crate::bodies::solids;
use crate::borders::{Border, Borders};
use crate::compact::NONE;
use crate::grid::{Grid, Kind};
use crate::pipeline::{self, Stage};
use crate::walker::Walker;

/// The stages between a scene's triangles and its floors, in the level's coordinates.
#[derive(Debug, Default)]
pub struct Snapshot {
    /// The bottom and the top of each solid span, at its cell's middle, and whether it is walkable.
    pub spans: Vec<([Vector; 2], bool)>,
    /// The middle of each compact span, and its facet. It has none on an island that is too small for the agent.
    pub compact_spans: Vec<(Vector, Option<u32>)>,
    /// The floor of each facet.
    pub floors: Vec<usize>,
    /// Each border with all its samples.
    pub traced: Vec<TracedBorder>,
    /// The same, with the samples that were kept.
    pub simplified: Vec<TracedBorder>,
}

/// A border of a facet, in plan.
#[derive(Debug)]
pub struct TracedBorder {
    /// From one junction to the next.
    pub points: Vec<Flat>,
    /// The floors of the facets on its left and its right. A wall has none on its right.
    pub floors: [Option<usize>; 2],
}

impl Snapshot {
    /// Runs the stages on `level.scene`, with cells of size `cell`.
    ///
    /// # Errors
    /// A setting or a coordinate is out of range, or the scene is too large for its cell size.
    pub fn of(level: &Level, walker: &Walker, cell: f64) -> Result<Self, Diagnostic> {
        walker.validate(Some(cell))?;
        let grid = Grid::new(&solids(&level.scene, walker.step)?, walker, cell, &level.origin())?;
        let at = |[x, y]: Flat, height: f32| grid.to_level([x, y, height.into()]);
        let lines = |traced: &Borders, floors: &[usize]| {
            let point = |&index: &u32| flat(at(traced.samples[index as usize].at, 0.0));
            let line = |border: &Border| TracedBorder {
                points: border.points.iter().map(point).collect(),
                floors: [border.left, border.right].map(|facet| floors.get(facet as usize).copied()),
            };
            traced.borders.iter().map(line).collect()
        };
        let mut snapshot = Self::default();
        pipeline::ground(&grid, |stage| match stage {
            Stage::Grouped(compact, facets, floors) => {
                snapshot.floors = floors.to_vec();
                for (row, spans) in compact.solid.rows.iter().enumerate() {
                    snapshot.spans.extend(spans.iter().map(|span| {
                        let middle = [f64::from(span.column) + 0.5, row as f64 + 0.5];
                        ([at(middle, span.low), at(middle, span.high)], span.kind == Kind::Walkable)
                    }));
                }
                for (span, &facet) in compact.spans.iter().zip(&facets.of_span) {
                    snapshot.compact_spans.push((at(span.middle(), span.height), (facet != NONE).then_some(facet)));
                }
            }
            Stage::Traced(borders, floors) => snapshot.traced = lines(borders, floors),
            Stage::Simplified(borders, floors) => snapshot.simplified = lines(borders, floors),
        });
        Ok(snapshot)
    }
}
