//! Runs the stages in order, from a scene's bodies to its floors.

use std::ops::ControlFlow;
use std::sync::Arc;

use navbake_kernel::sets::Sets;
use navbake_kernel::space::Vector;
use navbake_level::{Body, Diagnostic, Origin};
use rayon::prelude::*;

use crate::compact::CompactHeightfield;
use crate::facets::{self, Facet, Facets};
use crate::grid::{Cells, Frame, Gauge};
use crate::ground::{Floor, Ground};
use crate::heightfield::Heightfield;
use crate::memory::TileMemory;
use crate::outlines::Outlines;
use crate::outskirts::{Outskirts, TileGround};
use crate::plains::Plains;
use crate::storeys::{self, Layer, Storeys};
use crate::tiles::{self, Tile};
use crate::triangles::{self, Kind, NONE, Triangle};
use crate::walker::{Sampling, Walker};
use crate::{borders, detail, gaps, limits, margin, simplify, solids};

/// Tiles between two reports of progress.
const BATCH: usize = 64;

/// Facets that lie within this many cells of one plane need no detail mesh.
const ONE_PLANE: f64 = 1e-3;

/// A scene laid on its grid.
pub(crate) struct Scene<'a> {
    bodies: &'a [&'a Body],
    file: &'a Origin,
    pub(crate) frame: Frame,
    pub(crate) gauge: Gauge,
    triangles: Vec<Triangle>,
    pub(crate) tiles: Vec<(Cells, Vec<u32>)>,
}

/// Ground that was left out since it lies inside a solid.
pub(crate) struct Buried<'a> {
    pub(crate) body: &'a Body,
    /// In the level's square units.
    pub(crate) area: f64,
    pub(crate) point: Vector,
}

impl<'a> Scene<'a> {
    /// # Errors
    /// It is too large for its cells.
    pub(crate) fn new(
        bodies: &'a [&'a Body],
        walker: &Walker,
        sampling: &Sampling,
        file: &'a Origin,
    ) -> Result<Self, Diagnostic> {
        let cell = sampling.cell.unwrap_or_else(|| walker.cell());
        let (frame, gauge) =
            (Frame::new(limits::corner(bodies, cell, file)?, cell), Gauge::new(walker, cell, sampling.height_error));
        let mut triangles = triangles::of_bodies(bodies, walker.slope, |corner| frame.to_grid(corner));
        if sampling.max_gap > 0.0 && gaps::bridge(&mut triangles, sampling.max_gap / cell, gauge.step).is_none() {
            let message = format!("the ground's edges pass the limit of {} pairs within --max-gap", gaps::MOST_PAIRS);
            return Err(Diagnostic::new(file, message, "give a smaller --max-gap, or mark fine detail as ignored"));
        }
        let tiles = tiles::plan(&triangles, &gauge).map_err(|limit| limits::too_dense(&limit, cell, file))?;
        Ok(Self { bodies, file, frame, gauge, triangles, tiles })
    }

    pub(crate) fn has_walkable_face(&self) -> bool {
        self.triangles.iter().any(|triangle| triangle.kind == Kind::Walkable)
    }

    pub(crate) fn tile(&self, (cells, members): &(Cells, Vec<u32>)) -> Tile {
        Tile {
            cells: *cells,
            gauge: self.gauge,
            triangles: members.iter().map(|&own| self.triangles[own as usize]).collect(),
        }
    }

    /// Stages 3 to 7.
    pub(crate) fn group<'t>(&self, tile: &'t Tile) -> Result<(CompactHeightfield<'t>, Facets), Diagnostic> {
        let plains = Plains::of(tile);
        let solid = Heightfield::new(tile, plains.mask(tile)).ok_or_else(|| {
            let limit = format!("{} cells on the faces of one tile", limits::MOST_SPANS);
            limits::too_dense(&limit, self.frame.cell, self.file)
                .near(self.frame.flat_to_level(tile.cells.rectangle()[0]))
        })?;
        let mut compact = CompactHeightfield::new(tile, &plains, solid);
        margin::flatten(&mut compact);
        let facets = facets::fit(&compact, &plains);
        Ok((compact, facets))
    }

    /// The ground of each tile, from `memory` where that has it. `report` is told how many are done, and of how many. If
    /// it breaks, the answer is `None`.
    pub(crate) fn grounds(
        &self,
        memory: Option<&TileMemory>,
        report: &mut dyn FnMut(usize, usize) -> ControlFlow<()>,
    ) -> Result<Option<Vec<Arc<TileGround>>>, Diagnostic> {
        let bake = |plan: &(Cells, Vec<u32>)| {
            let tile = self.tile(plan);
            let bake = || self.group(&tile).map(|(compact, facets)| Arc::new(TileGround::new(&compact, facets)));
            memory.map_or_else(bake, |memory| memory.recall_or(&tile, bake))
        };
        let mut grounds = Vec::new();
        for batch in self.tiles.chunks(BATCH) {
            if !grounds.is_empty() && report(grounds.len(), self.tiles.len()).is_break() {
                return Ok(None);
            }
            // The first error in the tiles' order is the same on any number of threads.
            for outcome in batch.par_iter().with_max_len(1).map(bake).collect::<Vec<Result<_, Diagnostic>>>() {
                grounds.push(outcome?);
            }
        }
        Ok(Some(grounds))
    }

    /// The bodies that some points of the ground lie inside, in the level's coordinates.
    pub(crate) fn solids_round(&self, points: impl Iterator<Item = Vector>) -> Vec<Option<&'a Body>> {
        // Up past whatever the agent steps over, and aside by amounts that put no point under an edge that was drawn.
        let shift = [0.0137, 0.0291, self.gauge.step.midpoint(self.gauge.height)].map(|own| own * self.frame.cell);
        solids::holding(
            self.bodies,
            &Vec::from_iter(points.map(|point| [0, 1, 2].map(|axis| point[axis] + shift[axis]))),
        )
    }

    /// Stage 9. It first takes out the islands that lie inside solids, and returns those too.
    pub(crate) fn storeys(&self, ground: &mut Outskirts) -> (Storeys, Vec<Buried<'a>>) {
        let (neighbours, mut islands) = (ground.neighbours(), Sets::new(ground.facets.len()));
        neighbours.iter().for_each(|&[one, other]| islands.unite(one, other));
        let (islands, count) = islands.numbered();
        let facets = Vec::from_iter((0..islands.len() as u32).filter_map(|facet| ground.facet(facet)));
        // A solid's own faces wall in the ground that it holds, so an island is inside as a whole.
        let mut largest = vec![None::<&Facet>; count];
        for (&facet, &island) in facets.iter().zip(&islands) {
            let known = &mut largest[island as usize];
            *known = known.filter(|own| own.area >= facet.area).or(Some(facet));
        }
        let points = Vec::from_iter(largest.into_iter().flatten().map(|facet| self.frame.to_level(facet.point)));
        let round = self.solids_round(points.iter().copied()).into_iter().zip(points);
        let mut buried = Vec::from_iter(round.map(|(body, point)| Some(Buried { body: body?, area: 0.0, point })));
        let layers =
            Vec::from_iter(facets.iter().zip(&islands).map(|(facet, &island)| match &mut buried[island as usize] {
                Some(Buried { area, .. }) => {
                    *area += facet.area * self.frame.cell * self.frame.cell;
                    Layer { area: 0.0, height: facet.height }
                }
                None => Layer { area: facet.area, height: facet.height },
            }));
        let is_buried = |facet: u32| buried[islands[facet as usize] as usize].is_some();
        ground.spans.iter_mut().filter(|span| is_buried(span.facet)).for_each(|span| span.facet = NONE);
        ground.overlaps.retain(|&[one, other]| !is_buried(one) && !is_buried(other));
        let storeys = storeys::join_and_assign(&layers, &neighbours, &ground.overlaps, self.gauge.height);
        (storeys, buried.into_iter().flatten().collect())
    }

    /// Stages 10 to 13. `observe` is shown the borders once they are simplified.
    pub(crate) fn floors(&self, ground: &Outskirts, storeys: &Storeys, observe: impl FnOnce(&Outlines)) -> Ground {
        let (frame, mut traced) = (self.frame, borders::trace(ground));
        let kept = simplify::simplify(&mut traced, ground, &storeys.floors, &self.gauge);
        let outlines = Outlines { traced: &traced, kept: &kept };
        observe(&outlines);
        let mut floors = Vec::from_iter(storeys.names.iter().cloned().map(Floor::new));
        for (floor, rings) in floors.iter_mut().zip(outlines.of_floors(&storeys.floors, storeys.names.len())) {
            floor.rings =
                rings.into_iter().map(|ring| ring.into_iter().map(|at| frame.flat_to_level(at)).collect()).collect();
        }
        let mut seams = Vec::new();
        for (border, line) in outlines.lines().filter(|own| own.0.right != NONE) {
            let sides = [border.left, border.right].map(|facet| storeys.floors[facet as usize]);
            let edges = line.windows(2).filter(|_| sides[0] != sides[1]);
            seams.extend(edges.map(|ends| ([0, 1].map(|end| frame.flat_to_level(ends[end])), sides)));
        }
        let rings = outlines.of_facets(ground, self.gauge.fit() * (self.gauge.error / 0.7).max(1.0));
        drop(traced);
        let cover = |(facet, rings): (usize, &Vec<Vec<Vector>>)| {
            let surface = &ground.facet(facet as u32)?.surface;
            Some((facet, surface.plane(), detail::triangles(surface, rings, self.gauge.error)))
                .filter(|own| !own.2.is_empty())
        };
        for (facet, plane, triangles) in rings.par_iter().enumerate().filter_map(cover).collect::<Vec<_>>() {
            let floor = &mut floors[storeys.floors[facet]];
            let known =
                if floor.triangles.is_empty() { plane.map(|own| frame.plane_to_level(own)) } else { floor.plane };
            let first = floor.triangles.len();
            floor.triangles.extend(triangles.into_iter().map(|triangle| triangle.map(|corner| frame.to_level(corner))));
            let corners = || floor.triangles[first..].iter().flatten();
            floor.plane =
                known.filter(|plane| corners().all(|&at| plane.depth_under(at).abs() <= ONE_PLANE * frame.cell));
        }
        Ground { floors, seams: Some(seams) }
    }
}
