//! From a route to points.

use navbake_mesh::BakedMesh;
use navbake_search::line::{Polyline, Straightener};
use navbake_search::{Hop, Metric};

use crate::plan::{self, assert_points, spot};

/// The route through the squares that hold these points.
fn route(mesh: &BakedMesh, squares: &[[f64; 2]]) -> Vec<Hop> {
    let hop = |pair: &[[f64; 2]]| {
        let [from, to] = [0, 1].map(|end| spot(mesh, pair[end]).polygon);
        Hop::through(mesh.portals_of(from).find(|&portal| mesh.portal(portal).beyond == to).unwrap())
    };
    squares.windows(2).map(hop).collect()
}

fn straightened(mesh: &BakedMesh, squares: &[[f64; 2]]) -> Polyline {
    let (ends, mut line) = ([squares[0], squares[squares.len() - 1]].map(|at| spot(mesh, at)), Polyline::default());
    Straightener::default().write(mesh, Metric::of_level(&mesh.legend), ends, &route(mesh, squares), &mut line);
    line
}

const HOOK: [[f64; 2]; 7] = [[0.5, 2.5], [0.5, 1.5], [0.5, 0.5], [1.5, 0.5], [2.5, 0.5], [2.5, 1.5], [2.5, 2.5]];

#[test]
fn a_route_is_pulled_taut() {
    let line = straightened(&plan::mesh(&[".#.", ".#.", "..."], &[]), &HOOK);
    assert_points(&line.points, &[[0.5, 2.5], [1.0, 1.0], [2.0, 1.0], [2.5, 2.5]]);
}

#[test]
fn a_route_is_cut_short_at_the_first_portal_behind_a_corner() {
    let mesh = plan::mesh(&[".#.", ".#.", "..."], &[]);
    let horizon = |corners: usize| {
        Straightener::default().horizon(&mesh, spot(&mesh, HOOK[0]).at, route(&mesh, &HOOK).into_iter(), corners)
    };
    assert_eq!([1, 2, 3].map(horizon), [Some(3), Some(5), None]);
}

#[test]
fn a_line_bends_at_a_border_by_snells_law() {
    // The sines of the two angles to the border's normal are 0.6 and 0.2, in the ratio of the costs.
    let end = [1.5, 0.7 + 0.5 * 0.2 / 0.96_f64.sqrt()];
    let line = straightened(&plan::mesh(&[".~"], &[]), &[[0.2, 0.1], end]);
    assert_points(&line.points, &[[0.2, 0.1], [1.0, 0.7], end]);
    assert!((line.cost - (1.0 + 3.0 * 0.5 / 0.96_f64.sqrt())).abs() < 1e-4);
}
