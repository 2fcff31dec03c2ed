//! From facets to their outlines.

use navbake_kernel::space::{distance, turn};

use super::*;
use crate::borders;
use crate::borders::{Border, Borders, Sample};
use crate::grid::PLAN_TOLERANCE;
use crate::simplify::simplify;

/// How far a wall is moved onto the ground.
const INSET: f64 = 1.0 / 64.0;

fn traced(bodies: &[Body]) -> Borders {
    let mut traced = borders::trace(&outskirts(bodies));
    for Sample { at, fallback } in &mut traced.samples {
        [*at, *fallback] = [*at, *fallback].map(|point| point.map(|own| own - f64::from(SHIFT)));
    }
    traced
}

fn points(traced: &Borders, border: &Border) -> Vec<Flat> {
    border.points.iter().map(|&point| traced.samples[point as usize].at).collect()
}

/// The corners of each border of a level floor, once it is simplified.
fn simplified(mut traced: Borders) -> Vec<Vec<Flat>> {
    let any_floor = [floor([1.0; 2], [9.0; 2], 0.0)];
    let kept = simplify(&mut traced, &outskirts(&any_floor), &[0], &tile(&any_floor).gauge);
    crate::outlines::Outlines { traced: &traced, kept: &kept }.lines().map(|own| own.1).collect()
}

#[track_caller]
fn assert_corners(closed: &[Flat], expected: &[Flat]) {
    assert_eq!(closed.len(), expected.len() + 1, "{closed:?}");
    for &corner in expected {
        assert!(closed.iter().any(|&at| distance(at, corner) < 1e-4), "{corner:?} is not in {closed:?}");
    }
}

#[test]
fn a_wall_lies_on_the_true_edge_and_not_on_the_cells() {
    let found = simplified(traced(&[floor([1.3, 1.6], [11.2, 9.9], 0.0)]));
    assert_eq!(found.len(), 1);
    assert_corners(&found[0], &rectangle([1.3 + INSET, 1.6 + INSET], [11.2 - INSET, 9.9 - INSET]));
}

#[test]
fn the_samples_of_a_slanted_edge_lie_on_one_line() {
    // The long side, of length 50, is crossed by 30 rows and 40 columns.
    let [a, b, c] = [[1.0, 1.0], [41.0, 1.0], [1.0, 31.0]];
    let traced = traced(&[sheet(&[a, b, c], |_| 0.0)]);
    let mut slanted = points(&traced, &traced.borders[0]);
    slanted.retain(|&[x, y]| x > 3.0 && y > 3.0);
    assert!(slanted.len() >= 30);
    for at in slanted {
        assert!((turn(b, c, at) / 50.0 - INSET).abs() < PLAN_TOLERANCE, "{at:?}");
    }
}

#[test]
fn a_pillar_is_a_hole_in_the_floor() {
    let pillar = used_as(Purpose::Obstacle, block([5.5; 2], [6.5, 10.5], [0.0, 20.0]));
    let traced = traced(&[floor([1.0; 2], [15.0; 2], 0.0), pillar]);
    assert_eq!(traced.walls, [(0..1, false), (1..2, true)]);
    let mut hole = points(&traced, &traced.borders[1]);
    hole.retain(|&[_, y]| (6.0..10.0).contains(&y));
    assert!(hole.len() >= 8);
    assert!(hole.iter().all(|[x, _]| ((x - 6.0).abs() - 0.5 - INSET).abs() < PLAN_TOLERANCE), "{hole:?}");
}

#[test]
fn a_seam_runs_along_the_edge_of_a_step_and_cuts_the_wall_at_both_ends() {
    let traced = traced(&[floor([1.0; 2], [11.3, 9.0], 0.0), floor([11.3, 1.0], [17.0, 9.0], 1.5)]);
    let mut between = Vec::from_iter(traced.borders.iter().map(|border| [border.left, border.right]));
    between.sort_unstable();
    assert_eq!(between, [[0, 1], [0, NONE], [1, NONE]]);

    let seam = points(&traced, traced.borders.iter().find(|border| border.right != NONE).unwrap());
    assert!(seam.iter().all(|[x, _]| (x - 11.3).abs() < 1e-4), "{seam:?}");
    // All three borders end at the same two samples, so the facets cannot come apart.
    let ends = |border: &Border| {
        let [first, last] = [border.points[0], border.points[border.points.len() - 1]];
        [first.min(last), first.max(last)]
    };
    assert!(traced.borders.iter().all(|border| ends(border) == ends(&traced.borders[0])));
}

/// Closed walls of one facet. The first is its outline, and the rest are holes.
fn walls(rings: &[&[Flat]]) -> Borders {
    let mut walls = Borders::default();
    for (index, ring) in rings.iter().enumerate() {
        let first = walls.samples.len() as u32;
        walls.samples.extend(ring.iter().map(|&at| Sample { at, fallback: at }));
        let points = (first..walls.samples.len() as u32).chain([first]).collect();
        walls.borders.push(Border { points, spans: vec![[0; 2]; ring.len() + 1], left: 0, right: NONE });
        walls.walls.push((index..index + 1, index > 0));
    }
    walls
}

#[test]
fn a_shallow_bulge_is_dropped_unless_the_wall_would_then_cut_a_hole() {
    let outline = [[0.0, 0.0], [5.0, -0.4], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]];
    assert_corners(&simplified(walls(&[&outline]))[0], &rectangle([0.0; 2], [10.0; 2]));

    let hole_in_the_bulge = [[5.0, -0.2], [3.0, 3.0], [7.0, 3.0]];
    assert_corners(&simplified(walls(&[&outline, &hole_in_the_bulge]))[0], &outline);
}

#[test]
fn the_same_bulge_is_kept_in_a_long_wall() {
    let outline = [[0.0, 0.0], [50.0, -0.4], [100.0, 0.0], [100.0, 10.0], [0.0, 10.0]];
    assert_corners(&simplified(walls(&[&outline]))[0], &outline);
}
