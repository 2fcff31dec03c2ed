//! The stages from a grid to facets, in order.

use std::collections::HashMap;

use navbake_level::{Diagnostic, Origin};
use rayon::prelude::*;

use crate::borders::Sample;
use crate::facets::{Form, TOLERANCE};
use crate::field::Field;
use crate::grid::Grid;
use crate::space::{Vector, area, flat, holds, just_left_of};
use crate::{Facet, borders, facets, margin, raster, storeys, straighten};

/// The facets, and the names of their floors.
pub(crate) fn facets(grid: &Grid, file: &Origin) -> Result<(Vec<Facet>, Vec<String>), Diagnostic> {
    let mut field = Field::new(grid, raster::rows(grid));
    margin::flatten(&mut field);
    let fitted = facets::fit(&field);
    let storeys = storeys::assign(&fitted.sheets, &fitted.overlaps(&field), grid.height);
    let mut borders = borders::trace(&field, &fitted);
    straighten::straighten(&mut borders, &fitted.forms, &storeys.floors, grid.height);
    let rings = lift(borders.into_rings(fitted.forms.len()), &fitted.forms);

    let shapes =
        rings.into_par_iter().zip(&fitted.forms).zip(storeys.floors).flat_map_iter(|((rings, form), floor)| {
            let shapes = match form {
                Form::Rough(relief) => {
                    relief.triangles(&rings.concat()).into_iter().map(|own| vec![own.to_vec()]).collect()
                }
                Form::Plane(_) => with_their_holes(rings),
            };
            let to_level = |ring: Vec<Vector>| ring.into_iter().map(|at| grid.to_level(at)).collect();
            shapes.into_iter().map(move |rings| Facet { rings: rings.into_iter().map(to_level).collect(), floor })
        });
    let shapes: Vec<Facet> = shapes.collect();
    if shapes.is_empty() {
        return Err(grid.no_ground(file));
    }
    Ok((shapes, storeys.names))
}

/// Gives the outlines and the holes of each facet their heights. Rough ground takes those of its neighbours where
/// they are near its own, which leaves no step between them.
fn lift(rings: Vec<[Vec<Vec<Sample>>; 2]>, forms: &[Form]) -> Vec<[Vec<Vec<Vector>>; 2]> {
    let mut heights = HashMap::<[u64; 2], Vec<f64>>::new();
    for (rings, plane) in rings.iter().zip(forms).filter_map(|(rings, form)| Some((rings, form.plane()?))) {
        for &Sample { at, .. } in rings.iter().flatten().flatten() {
            heights.entry(at.map(f64::to_bits)).or_default().push(plane.height(at));
        }
    }
    let mut lift = |form: &Form, Sample { at, safe }| {
        let own = form.height(at, safe);
        if form.plane().is_some() {
            return [at[0], at[1], own];
        }
        let known = heights.entry(at.map(f64::to_bits)).or_default();
        let near = known.iter().copied().find(|other| (other - own).abs() <= TOLERANCE);
        known.extend(near.is_none().then_some(own));
        [at[0], at[1], near.unwrap_or(own)]
    };
    let facets = rings.into_iter().zip(forms).map(|(rings, form)| {
        rings.map(|rings| rings.into_iter().map(|ring| ring.into_iter().map(|at| lift(form, at)).collect()).collect())
    });
    facets.collect()
}

/// A small hole that was turned inside out looks like an outline within another, and is left out.
fn with_their_holes([outlines, holes]: [Vec<Vec<Vector>>; 2]) -> Vec<Vec<Vec<Vector>>> {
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
