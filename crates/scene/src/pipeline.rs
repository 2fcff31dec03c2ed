//! Runs the stages in order, from a grid to polygons on floors. It reads nothing but the [`Grid`] that it is given.

use std::collections::HashMap;

use navbake_kernel::space::{Vector, area, flat, holds, just_left_of};
use rayon::prelude::*;

use crate::borders::{self, Borders, Rings, Sample};
use crate::compact::CompactHeightfield;
use crate::facets::{self, FIT_TOLERANCE, Facets, Surface};
use crate::grid::Grid;
use crate::ground::{FloorPolygon, Ground};
use crate::heightfield::Heightfield;
use crate::{margin, simplify, storeys};

/// What a stage has made, lent to whoever wants to draw it, with the floor of each facet.
pub(crate) enum Stage<'a> {
    Grouped(&'a CompactHeightfield<'a>, &'a Facets<'a>, &'a [usize]),
    Traced(&'a Borders, &'a [usize]),
    Simplified(&'a Borders, &'a [usize]),
}

/// Where the agent can stand. There may be no polygon at all.
pub(crate) fn ground(grid: &Grid, mut observe: impl FnMut(Stage)) -> Ground {
    let mut compact = CompactHeightfield::new(grid, Heightfield::new(grid));
    margin::flatten(&mut compact);
    let facets = facets::fit(&compact);
    let storeys = storeys::assign(&facets.sheets, &facets.overlaps(&compact), grid.height);
    observe(Stage::Grouped(&compact, &facets, &storeys.floors));
    let mut borders = borders::trace(&compact, &facets);
    observe(Stage::Traced(&borders, &storeys.floors));
    simplify::simplify(&mut borders, &facets.surfaces, &storeys.floors, grid.height);
    observe(Stage::Simplified(&borders, &storeys.floors));
    let rings = lift(borders.into_rings(facets.surfaces.len()), &facets.surfaces);

    let by_facet = rings.into_par_iter().zip(&facets.surfaces).zip(storeys.floors);
    let polygons = by_facet.flat_map_iter(|((rings, surface), floor)| {
        let polygons = match surface {
            Surface::Rough(rough) => {
                rough.triangles(&rings.concat()).into_iter().map(|triangle| vec![triangle.to_vec()]).collect()
            }
            Surface::Plane(_) => with_their_holes(rings),
        };
        let to_level = |ring: Vec<Vector>| ring.into_iter().map(|at| grid.to_level(at)).collect();
        polygons.into_iter().map(move |rings| FloorPolygon { rings: rings.into_iter().map(to_level).collect(), floor })
    });
    Ground { polygons: polygons.collect(), floor_names: storeys.names }
}

/// Gives the outlines and the holes of each facet their heights. Where rough ground shares a corner with another
/// facet at nearly its own height, it takes that facet's, so that no step is left between them.
fn lift(rings: Vec<Rings<Sample>>, surfaces: &[Surface]) -> Vec<Rings<Vector>> {
    let mut heights = HashMap::<[u64; 2], Vec<f64>>::new();
    for (rings, plane) in rings.iter().zip(surfaces).filter_map(|(rings, surface)| Some((rings, surface.plane()?))) {
        for &Sample { at, .. } in rings.iter().flatten().flatten() {
            heights.entry(at.map(f64::to_bits)).or_default().push(plane.height(at));
        }
    }
    let mut lift = |surface: &Surface, Sample { at, fallback }| {
        let own = surface.height(at, fallback);
        if surface.plane().is_some() {
            return [at[0], at[1], own];
        }
        let known = heights.entry(at.map(f64::to_bits)).or_default();
        let near = known.iter().copied().find(|other| (other - own).abs() <= FIT_TOLERANCE);
        known.extend(near.is_none().then_some(own));
        [at[0], at[1], near.unwrap_or(own)]
    };
    let facets = rings.into_iter().zip(surfaces).map(|(rings, surface)| {
        rings
            .map(|rings| rings.into_iter().map(|ring| ring.into_iter().map(|at| lift(surface, at)).collect()).collect())
    });
    facets.collect()
}

/// Each outline, followed by the holes in it. A small hole that simplifying has turned inside out looks like an outline
/// within another, and is left out.
fn with_their_holes([outlines, holes]: Rings<Vector>) -> Vec<Vec<Vec<Vector>>> {
    let plan = |ring: &Vec<Vector>| Vec::from_iter(ring.iter().copied().map(flat));
    let inner_point = |ring: &[Vector]| just_left_of(flat(ring[0]), flat(ring[1]));
    let plans = Vec::from_iter(outlines.iter().map(plan));
    let lies_in = |ring: &[Vector], outer: usize| holds(&plans[outer], inner_point(ring));
    let is_inner = |own: usize| {
        (0..plans.len()).any(|other| {
            let is_in_hole = || holes.iter().any(|hole| holds(&plan(hole), inner_point(&outlines[own])));
            area(&plans[other]) > area(&plans[own]) && lies_in(&outlines[own], other) && !is_in_hole()
        })
    };
    let shape = |index: usize| {
        let own = holes.iter().filter(|hole| outlines.len() == 1 || lies_in(hole, index));
        [&outlines[index]].into_iter().chain(own).cloned().collect()
    };
    (0..outlines.len()).filter(|&index| !is_inner(index)).map(shape).collect()
}
