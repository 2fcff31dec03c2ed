//! A*, Polyanya, the hub labels and the survey.

use std::sync::Arc;

use navbake_format::{Forest, TreeNode};
use navbake_mesh::BakedMesh;
use navbake_search::astar::AStar;
use navbake_search::labels::HubLabels;
use navbake_search::line::Polyline;
use navbake_search::polyanya::{Polyanya, Task};
use navbake_search::survey::Survey;
use navbake_search::{Hop, Index, Metric, Outcome, Planner, Reach, Request, Rules, Unreachable};

use crate::plan::{self, CLOSED, SIDE, assert_points, in_level, spot};

const PILLAR: [&str; 4] = [".....", ".###.", ".###.", "....."];

fn best(mesh: &BakedMesh, rules: Rules, ends: [[f64; 2]; 2]) -> Result<Polyline, Unreachable> {
    let (metric, mut planner, mut line) = (Metric::new(&mesh.legend, rules), Planner::default(), Polyline::default());
    planner.begin(mesh.into(), metric, &Request::PLAIN, ends.map(|at| spot(mesh, at)))?;
    planner.finish(mesh.into(), metric)?;
    planner.write(mesh.into(), metric, &Request::PLAIN, &mut line);
    Ok(line)
}

#[test]
fn astar_lists_the_polygons_on_the_cheaper_side_and_pauses_when_its_budget_is_spent() {
    let mesh = plan::mesh(&["...", ".#.", ".~."], &[]);
    let (metric, mut search, mut route) = (Metric::of_level(&mesh.legend), AStar::default(), Vec::new());
    search.start((&mesh).into(), metric, [[0.5, 1.2], [2.5, 1.2]].map(|at| spot(&mesh, at)), 1.0);
    assert_eq!(search.run((&mesh).into(), metric, &mut 1), Outcome::Paused);
    assert_eq!(search.run((&mesh).into(), metric, &mut 100), Outcome::Reached(0));
    search.route(&mesh, &mut route);
    let over_the_top = [[0.5, 2.5], [1.5, 2.5], [2.5, 2.5], [2.5, 1.5]].map(|at| spot(&mesh, at).polygon);
    assert!(route.iter().map(|hop: &Hop| hop.destination(&mesh)).eq(over_the_top));
}

#[test]
fn polyanya_bends_only_at_reflex_vertices_on_the_shorter_side() {
    let line = best(&plan::mesh(&PILLAR, &[]), Rules::default(), [[0.5, 1.5], [4.5, 2.25]]).unwrap();
    assert_points(&line.points, &[[0.5, 1.5], [1.0, 1.0], [4.0, 1.0], [4.5, 2.25]]);
}

#[test]
fn polyanya_reaches_its_targets_cheapest_first() {
    let mesh = plan::mesh(&PILLAR, &[]);
    let (metric, mut search) = (Metric::of_level(&mesh.legend), Polyanya::default());
    // The first is the nearest in a straight line, but lies behind the pillar.
    let targets = [[2.5, 3.2], [4.9, 0.1], [0.5, 3.5]].map(|at| spot(&mesh, at));
    search.start((&mesh).into(), metric, Task::default(), &[spot(&mesh, [2.5, 0.8])], &targets);
    let outcomes = [(); 4].map(|()| search.run((&mesh).into(), metric, &mut 1000));
    assert_eq!(outcomes, [Outcome::Reached(1), Outcome::Reached(2), Outcome::Reached(0), Outcome::Exhausted]);
}

#[test]
fn a_closed_door_blocks_and_a_one_way_link_leads_past_it_one_way() {
    let mesh = plan::mesh(&["..D.."], &[[[1.5, 0.5], [3.5, 0.5]]]);
    let (closed, [west, east]) = (Rules { closed: &CLOSED, ..Rules::default() }, [[0.5, 0.5], [4.5, 0.5]]);
    assert_eq!(best(&mesh, closed, [west, east]).unwrap().cost, 3.0);
    assert_eq!(best(&mesh, closed, [east, west]).unwrap_err(), Unreachable);
    assert_eq!(best(&mesh, Rules::default(), [east, west]).unwrap().cost, 4.0);
    let [west, east] = [west, east].map(|at| spot(&mesh, at).polygon);
    let connects =
        |rules: Rules| Reach::default().connects((&mesh).into(), Metric::new(&mesh.legend, rules), west, east);
    assert!(connects(closed) && !connects(Rules { is_walk: true, ..closed }));
}

#[test]
fn the_labels_join_two_ends_at_a_hub_with_no_search() {
    let mesh = plan::mesh(&[".#.", ".#.", "..."], &[]);
    let vertex = |at: [f64; 2]| mesh.vertices.iter().position(|own| in_level(own.at.into()) == at).unwrap() as u32;
    // The left reflex vertex is the hub of both, and the right one of itself.
    let nodes = [([1.0, 1.0], 0), ([2.0, 1.0], 1), ([2.0, 1.0], 0)];
    let forest = Forest::from_nodes(nodes.map(|(at, depth)| TreeNode { vertex: vertex(at), depth }));
    let index = Index { labels: Some(HubLabels::unpack(&mesh, &forest).unwrap()), ..Index::default() };
    let (mut planner, mut line) = (Planner::new([Arc::new(index)]), Polyline::default());
    let metric = Metric::of_level(&mesh.legend);
    planner.begin((&mesh).into(), metric, &Request::PLAIN, [[0.5, 2.5], [2.5, 2.5]].map(|at| spot(&mesh, at))).unwrap();
    assert_eq!(planner.advance((&mesh).into(), metric, &mut 0), Ok(true));
    planner.write((&mesh).into(), metric, &Request::PLAIN, &mut line);
    assert_points(&line.points, &[[0.5, 2.5], [1.0, 1.0], [2.0, 1.0], [2.5, 2.5]]);
}

#[test]
fn a_survey_tells_any_point_its_cost_and_its_first_bend() {
    let mesh = plan::mesh(&[".#", ".#", ".."], &[]);
    let (metric, mut survey) = (Metric::of_level(&mesh.legend), Survey::default());
    survey.take(&mut Polyanya::default(), (&mesh).into(), metric, Task::default(), &[spot(&mesh, [1.8, 0.4])]);
    let point = spot(&mesh, [0.5, 2.2]);
    let reading = survey.read(&mesh, point.polygon, point.at).unwrap();
    assert_eq!(in_level(reading.toward), [1.0, 1.0]);
    assert!((reading.cost / SIDE - (1.3 + 1.0)).abs() < 1e-4);
}
