//! A copy of what the stages made of a scene, from which the pictures in `docs/architecture.md` are drawn.

use std::sync::Arc;

use navbake_kernel::space::{Flat, Vector};
use navbake_level::{Diagnostic, Level};

use crate::bodies::solids;
use crate::borders::Border;
use crate::outskirts::{Outskirts, TileGround};
use crate::pipeline::Scene;
use crate::triangles::{Kind, NONE};
use crate::walker::{Sampling, Walker};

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
        let (sampling, file) = (Sampling { cell: Some(cell), ..Sampling::default() }, level.origin());
        walker.validate().and(sampling.validate())?;
        let bodies = solids(&level.scene, walker.step)?;
        let scene = Scene::new(&bodies, walker, &sampling, &file)?;
        let at = |[x, y]: Flat, height: f32| scene.frame.to_level([x, y, height.into()]);
        let (mut snapshot, mut grounds, mut first_facet) = (Self::default(), Vec::new(), 0);
        for tile in scene.tiles.iter().map(|plan| scene.tile(plan)) {
            let (compact, facets) = scene.group(&tile)?;
            for (row, spans) in (compact.solid.first_row..).zip(&compact.solid.rows) {
                snapshot.spans.extend(spans.iter().map(|span| {
                    let middle = [f64::from(span.column) + 0.5, f64::from(row) + 0.5];
                    ([at(middle, span.low), at(middle, span.high)], span.kind == Kind::Walkable)
                }));
            }
            for (span, &facet) in compact.spans.iter().zip(&facets.of_span).filter(|own| tile.cells.holds(own.0.cell)) {
                snapshot
                    .compact_spans
                    .push((at(span.middle(), span.height), (facet != NONE).then(|| first_facet + facet)));
            }
            first_facet += facets.all.len() as u32;
            grounds.push(Arc::new(TileGround::new(&compact, facets)));
        }
        let mut ground = Outskirts::join(&grounds);
        let storeys = scene.storeys(&mut ground).0;
        let line = |border: &Border, points: Vec<Flat>| TracedBorder {
            points: points.into_iter().map(|point| scene.frame.flat_to_level(point)).collect(),
            floors: [border.left, border.right].map(|facet| storeys.floors.get(facet as usize).copied()),
        };
        scene.floors(&ground, &storeys, |outlines| {
            let samples =
                |border: &Border| border.points.iter().map(|&own| outlines.traced.samples[own as usize].at).collect();
            snapshot.traced = outlines.traced.borders.iter().map(|border| line(border, samples(border))).collect();
            snapshot.simplified = outlines.lines().map(|(border, points)| line(border, points)).collect();
        });
        Ok(Self { floors: storeys.floors, ..snapshot })
    }
}
