//! Simplified ground against the plain ground of the same level, by testing points.

use std::collections::{HashMap, HashSet};

use navbake_geometry::{AgentShape, Climb, Surface, Tidying, Triangulator};
use navbake_level::{Level, Marker, Shape};

type Position = [f64; 2];

fn surface(level: &Level, radius: f64, simplify: f64) -> Surface {
    let (agent, tidying) = (AgentShape::with_radius(radius).unwrap(), Tidying { simplify, ..Tidying::default() });
    navbake_geometry::triangulate(
        level,
        &agent,
        Climb { step: 0.0, height: None },
        Triangulator::default(),
        tidying,
        Default::default(),
        &mut Vec::new(),
    )
    .unwrap()
}

fn sides([a, b, c]: [u32; 3]) -> [(u32, u32); 3] {
    [(a, b), (b, c), (c, a)]
}

fn walls(surface: &Surface) -> Vec<[Position; 2]> {
    let all: HashSet<_> = surface.triangles.iter().copied().flat_map(sides).collect();
    let walls = all.iter().filter(|&&(a, b)| !all.contains(&(b, a)));
    walls.map(|&(a, b)| [a, b].map(|vertex| surface.lattice.to_level(surface.vertices[vertex as usize]))).collect()
}

fn islands(surface: &Surface) -> usize {
    let mut unseen: HashMap<_, _> = surface.triangles.iter().flat_map(|&t| sides(t).map(|side| (side, t))).collect();
    let mut count = 0;
    while let Some(&seed) = unseen.keys().next() {
        let mut stack = vec![seed];
        while let Some(side) = stack.pop() {
            stack.extend(unseen.remove(&side).into_iter().flat_map(sides).flat_map(|(a, b)| [(a, b), (b, a)]));
        }
        count += 1;
    }
    count
}

/// The distance to the nearest wall, negative off the ground.
fn depth(walls: &[[Position; 2]], [x, y]: Position) -> f64 {
    let distance = |&[a, b]: &[Position; 2]| {
        let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
        let share = (((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        (x - a[0] - share * dx).hypot(y - a[1] - share * dy)
    };
    let is_crossed =
        |[a, b]: &&[Position; 2]| (a[1] > y) != (b[1] > y) && a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) > x;
    let sign = if walls.iter().filter(is_crossed).count() % 2 == 1 { 1.0 } else { -1.0 };
    sign * walls.iter().map(distance).fold(f64::INFINITY, f64::min)
}

#[test]
fn the_edge_only_retreats_stays_within_the_tolerance_and_keeps_every_way_open() {
    let mut random = fastrand::Rng::with_seed(4);
    let (mut walls_before, mut walls_after) = (0, 0);
    for round in 0..150 {
        let mut level = Level::default();
        level.walkable.push(if round % 2 == 0 {
            Shape::circle([10.0, 10.0], 10.0)
        } else {
            Shape::rectangle([0.0; 2], [20.0; 2])
        });
        for _ in 0..random.usize(1..70) {
            let [x, y] = [0; 2].map(|_| f64::from(random.u8(0..20)));
            let is_round = round % 3 > 0 && random.u8(..4) == 0;
            level.obstacles.push(if is_round {
                Shape::circle([x, y], 0.3 + random.f64())
            } else {
                Shape::rectangle([x, y], [x + 1.0, y + 1.0])
            });
        }
        let mut anywhere = || [0; 2].map(|_| 20.0 * random.f64());
        level.markers.extend((0..10).map(|index| Marker::new(index.to_string(), anywhere())));
        let (radius, tolerance) = ([0.0, 0.0, 0.2, 0.45][round % 4], [0.05, 0.3, 0.8, 2.0, 50.0][round % 5]);
        let (plain, simple) = (surface(&level, radius, 0.0), surface(&level, radius, tolerance));
        assert_eq!(islands(&simple), islands(&plain), "round {round}");

        let (plain, simple) = (walls(&plain), walls(&simple));
        let on_walls = simple.iter().flat_map(|&[a, b]| [a, [0, 1].map(|axis| (a[axis] + b[axis]) / 2.0)]);
        for point in on_walls {
            assert!((-1e-9..=tolerance + 1e-9).contains(&depth(&plain, point)), "round {round} at {point:?}");
        }
        for point in (0..150).map(|_| anywhere()) {
            let (before, is_kept) = (depth(&plain, point), depth(&simple, point) > 0.0);
            assert!(if is_kept { before > 0.0 } else { before <= tolerance }, "round {round} at {point:?}");
        }
        for point in level.markers.iter().map(|marker| [marker.position.x, marker.position.y]) {
            assert_eq!(depth(&simple, point) > 0.0, depth(&plain, point) > 0.0, "round {round}");
        }
        (walls_before, walls_after) = (walls_before + plain.len(), walls_after + simple.len());
    }
    assert!(3 * walls_after < 2 * walls_before, "{walls_before} walls became {walls_after}");
}
