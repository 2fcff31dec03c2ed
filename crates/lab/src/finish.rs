//! From a route through a graph to the points of a path.

use navbake_kernel::planar::turn;
use navbake_runtime::{Place, Position};

use crate::Finish;
use crate::graph::{GOAL, Joined, Node, START};
use crate::ground::{Ground, Side};

pub(crate) fn points(finish: Finish, ground: &Ground, joined: &Joined, route: &[Node]) -> Vec<Position> {
    let Joined { graph, ends, .. } = *joined;
    if finish == Finish::Funnel {
        let portals = graph.portals(ends, route).into_iter().map(|side| [side.from, side.to]);
        return funnel(ends[START].position(), &Vec::from_iter(portals.chain([[ends[GOAL].position(); 2]])));
    }
    let mut stops = vec![Stop::End(START)];
    for (index, &node) in route.iter().enumerate() {
        stops.push(Stop::Node(node));
        stops.extend(route.get(index + 1).and_then(|&next| graph.bend(node, next)).map(Stop::Bend));
    }
    stops.push(Stop::End(GOAL));
    if finish == Finish::Smooth {
        let places = stops.iter().map(|stop| match *stop {
            Stop::End(end) => ends[end].into(),
            Stop::Node(node) => graph.place(node),
            Stop::Bend(side) => ground.place_in(side.polygon, side.middle()),
        });
        stops = smooth(ground, &Vec::from_iter(places)).into_iter().map(|kept| stops[kept]).collect();
    }
    let positions = stops.into_iter().map(|stop| match stop {
        Stop::End(end) => ends[end].position(),
        Stop::Node(node) => graph.position(node),
        Stop::Bend(side) => side.middle(),
    });
    positions.collect()
}

#[derive(Clone, Copy)]
enum Stop<'a> {
    End(usize),
    Node(Node),
    Bend(&'a Side),
}

/// Which places to keep: the ends, and those without which the last one kept would not see the next.
fn smooth(ground: &Ground, places: &[Place]) -> Vec<usize> {
    let (mut kept, last) = (vec![0], places.len() - 1);
    for index in 1..last {
        if !ground.sees(places[kept[kept.len() - 1]], places[index + 1]) {
            kept.push(index);
        }
    }
    kept.push(last);
    kept
}

/// The shortest way through portals, each given as its right and left end. The last is the goal twice.
fn funnel(start: Position, portals: &[[Position; 2]]) -> Vec<Position> {
    let (mut points, mut apex, mut index) = (vec![start], start, 0);
    // The funnel's right and left tips, each with the portal that set it.
    let mut tips = [(start, 0); 2];
    while let Some(portal) = portals.get(index) {
        for (side, inward) in [(0, 1.0), (1, -1.0)] {
            let (point, other) = (portal[side], tips[1 - side]);
            if inward * turn(apex, tips[side].0, point) < 0.0 {
                continue;
            }
            if inward * turn(apex, other.0, point) > 0.0 {
                // This side has crossed the other, whose tip is therefore a corner of the path.
                (apex, index, tips) = (other.0, other.1, [other; 2]);
                points.push(apex);
                break;
            }
            tips[side] = (point, index);
        }
        index += 1;
    }
    points.extend(portals.last().map(|goal| goal[0]));
    points
}
