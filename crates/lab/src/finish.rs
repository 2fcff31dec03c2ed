//! From a route through a graph to the points of a path.

use navbake_kernel::funnel::Funnel;
use navbake_kernel::{LEFT, RIGHT};
use navbake_runtime::{Location, Place, Position};

use crate::Finish;
use crate::graph::{GOAL, Joined, Node, START};
use crate::ground::{Ground, Side, flat};

pub(crate) fn points(finish: Finish, ground: &Ground, joined: &Joined, route: &[Node]) -> Vec<Position> {
    let Joined { graph, ends, .. } = *joined;
    if finish == Finish::Funnel {
        return funnel(ends.map(Location::position), &graph.portals(ends, route));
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

/// The shortest line between two ends through portals, each a side of the polygon that the line leaves.
fn funnel([start, goal]: [Position; 2], portals: &[&Side]) -> Vec<Position> {
    let (mut funnel, mut points) = (Funnel::default(), vec![start]);
    let mut bend = |_, point| points.push(point);
    funnel.start(flat(start));
    for &&Side { from, to, .. } in portals {
        funnel.add::<RIGHT>(flat(from), from, &mut bend);
        funnel.add::<LEFT>(flat(to), to, &mut bend);
    }
    funnel.finish(flat(goal), goal, bend);
    points
}
