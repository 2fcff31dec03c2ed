//! Ground on several floors.

use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_level::{Door, Level, Link, Marker, Shape};
use navbake_runtime::{Doors, Mode, NavMesh, Options, Position, Query, QueryError, Rng};
use navbake_tests::heaps::Heap;
use navbake_tests::oracle::Oracle;
use navbake_tests::plane::{P, between, covers, distance, height_on};
use navbake_tests::soak::saved;
use navbake_tests::{bake, seeds, settings};

use crate::scene::assert_close;

#[test]
fn cutting_level_ground_into_floors_changes_nothing() {
    for seed in seeds(200) {
        let mut heap = Heap::new(seed);
        let mut level = heap.furnished_level();
        (level.areas, level.links) = Default::default();
        let split = heap.in_floors(&level);
        let mut settings = settings([0.0, 0.25, 0.3, 0.7][heap.rng.usize(..4)], IndexBudget::Off);
        if heap.rng.u32(..5) == 0 {
            let x = [-0.3, 0.2][heap.rng.usize(..2)];
            settings.agent = AgentShape::with_footprint(&[[x, -0.2], [x + 0.7, 0.0], [x, 0.4]]).unwrap();
        }
        let (Some(whole), parts) = (bake(&level, &settings), bake(&split, &settings)) else { continue };
        let parts = parts.unwrap();
        // Round corners may be cut differently.
        let slack = if settings.agent.footprint().is_empty() { 0.1 * settings.agent.radius() } else { 0.0 } + 1e-4;
        for closed in [&[][..], &["d0", "d1"]] {
            let [one, other] = [&whole, &parts].map(|mesh| Oracle::new(mesh, closed));
            for (oracle, against) in [(&one, &other), (&other, &one)] {
                // A seam that failed to join is a wall in the open.
                for (a, b) in oracle.walls() {
                    let at = between(a, b, 0.5);
                    assert!(against.holding(at).is_empty() || against.to_wall(at) <= 4.0 * slack, "{a:?} {b:?}");
                }
                for at in (0..100).map(|_| heap.anywhere()).filter(|&at| oracle.to_wall(at) > slack) {
                    assert_eq!(oracle.holding(at).len(), against.holding(at).len(), "{at:?}");
                }
            }
        }
        if settings.agent.radius() == 0.0 {
            assert!((whole.info().area - parts.info().area).abs() < 1e-3);
            assert_eq!(whole.info().islands, parts.info().islands);
        }
    }
}

/// The place on one floor right at a point, if the mesh has it.
fn place(mesh: &NavMesh, floor: &Shape, at: P) -> Option<navbake_runtime::Location> {
    let z = height_on(floor, at);
    let found = Query::new(mesh).locate([at[0], at[1], z], Options::new()).ok()?;
    let name = mesh.floor_names().nth(mesh.polygon(found.polygon()).unwrap().floor());
    (P::from(found.position()) == at && name == floor.floor.as_deref()).then(|| {
        assert!((found.position().z - z).abs() < 1e-4);
        found
    })
}

#[test]
fn floors_keep_their_headroom_and_margin_and_join_wherever_they_can() {
    for seed in seeds(150) {
        let mut heap = Heap::new(seed);
        let level = heap.tower();
        let (radius, height) = ([0.25, 0.4, 0.7][heap.rng.usize(..3)], heap.rng.bool().then_some(1.5));
        assert_headroom_margin_and_seams(&level, radius, height, &mut heap);
    }
}

#[test]
fn two_ramps_that_pierce_a_hall_and_each_other_leave_no_wall_where_they_cross() {
    let case = saved("two-ramps-through-a-hall");
    assert_headroom_margin_and_seams(&case.level, case.settings.agent.radius(), None, &mut Heap::new(0));
    assert_eq!(case.run().err(), None);
}

/// `heap` gives the points to try.
fn assert_headroom_margin_and_seams(level: &Level, radius: f64, height: Option<f64>, heap: &mut Heap) {
    let with = |radius: f64| {
        let mut settings = settings(radius, IndexBudget::Off);
        settings.height = height;
        bake(level, &settings)
    };
    let (Some(ground), Some(mesh)) = (with(0.0), with(radius)) else { return };
    let mut query = Query::new(&ground);
    for (floor, at) in
        (0..60).map(|_| heap.anywhere()).flat_map(|at| level.walkable.iter().map(move |floor| (floor, at)))
    {
        let over = level.walkable.iter().filter(|other| other.floor != floor.floor && covers(other, at) == Some(true));
        let gaps: Vec<(f64, bool)> =
            over.map(|other| (height_on(other, at) - height_on(floor, at), other.floor > floor.floor)).collect();
        let is_covered = gaps.iter().any(|&(gap, later)| {
            (gap > 1e-9 || gap > -1e-9 && later)
                && gap < height.unwrap_or(0.3) + if height.is_some() { -1e-9 } else { 1e-9 }
        });
        let is_blocked =
            level.obstacles.iter().any(|shape| shape.floor == floor.floor && covers(shape, at) != Some(false));
        let found = place(&ground, floor, at);
        let is_borderline = gaps.iter().any(|gap| (1e-9..1e-4).contains(&(gap.0 - height.unwrap_or(0.3)).abs()));
        if !is_blocked && !is_borderline {
            assert_eq!(found.is_some(), covers(floor, at) == Some(true) && !is_covered, "{at:?} {:?}", floor.floor);
        }
        let room = found.map_or(0.0, |found| {
            query.nearest_wall(found, 9.0, Options::new()).unwrap().map_or(9.0, |hit| hit.distance)
        });
        let is_kept = place(&mesh, floor, at).is_some();
        assert!(if is_kept { room > radius - 1e-4 } else { room < 1.1 * radius }, "{at:?} {:?} {room}", floor.floor);
    }
    // No two walls lie back to back within a step, and no neighbours are farther apart.
    let mut walls = Vec::new();
    for polygon in ground.polygons() {
        let ring: Vec<Position> = polygon.vertices().collect();
        for ((&a, &b), beyond) in ring.iter().zip(ring.iter().cycle().skip(1)).zip(polygon.neighbours()) {
            let Some(beyond) = beyond else {
                walls.push((a, b));
                continue;
            };
            let twin = ground.polygon(beyond).unwrap().vertices().find(|&other| P::from(other) == P::from(a)).unwrap();
            assert!((twin.z - a.z).abs() < 0.3001);
        }
    }
    for &(a, b) in walls.iter().filter(|(a, b)| a.ground_distance(*b) > 1e-3) {
        let (at, z) = (between(a.into(), b.into(), 0.5), a.z.midpoint(b.z));
        for &(c, d) in walls.iter().filter(|(c, d)| (b.x - a.x) * (d.x - c.x) + (b.y - a.y) * (d.y - c.y) < 0.0) {
            let fraction = distance(c.into(), at) / c.ground_distance(d);
            if (0.01..0.99).contains(&fraction) && distance(between(c.into(), d.into(), fraction), at) < 1e-6 {
                assert!((c.z + (d.z - c.z) * fraction - z).abs() > 0.2999, "{a:?} {b:?}");
            }
        }
    }
}

#[test]
fn paths_over_floors_are_shortest_and_lie_on_the_ground() {
    let mut climbs = 0;
    for seed in seeds(100) {
        let mut heap = Heap::new(seed);
        let (level, radius) = (heap.tower(), [0.0, 0.25][heap.rng.usize(..2)]);
        let [Some(full), Some(none)] =
            [IndexBudget::Unlimited, IndexBudget::Off].map(|index| bake(&level, &settings(radius, index)))
        else {
            continue;
        };
        let (oracle, mut rng, query) = (Oracle::new(&full, &[]), Rng::new(seed), Query::new(&full));
        let ends: Vec<_> = (0..12).map(|_| query.random_point(&mut rng, Options::new()).unwrap()).collect();
        let nodes: Vec<(usize, P)> = ends.iter().map(|end| (end.polygon().index(), end.position().into())).collect();
        for ((goal, node), length) in ends.iter().zip(&nodes).zip(oracle.walks(nodes[0], &nodes)) {
            let [from, to] = [ends[0], *goal].map(|end| end.position());
            let sees = oracle.along(nodes[0], node.1).contains(&node.0);
            assert_eq!(query.can_walk_straight(from, to, Options::new()), Ok(sees));
            for (mesh, mode) in [(&full, Mode::Shortest), (&none, Mode::Shortest), (&full, Mode::AStar)] {
                let mut asker = Query::new(mesh);
                let Ok(path) = asker.find_path(from, to, Options::new().mode(mode)) else {
                    assert_eq!(length, f64::INFINITY);
                    continue;
                };
                assert_close(if mode == Mode::AStar { path.length().min(length) } else { path.length() }, length);
                climbs += usize::from((from.z - to.z).abs() > 1.0);
                for step in path.steps().filter(|step| step.from.ground_distance(step.to) > 1e-4) {
                    for fraction in [0.03, 0.5, 0.97] {
                        let ([x, y], z) = (
                            between(step.from.into(), step.to.into(), fraction),
                            step.from.z + (step.to.z - step.from.z) * fraction,
                        );
                        let ground = query.locate([x, y, z], Options::new()).unwrap().position();
                        assert!((ground.z - z).abs() < 1e-3, "{step:?} is not on the ground at {ground:?}");
                    }
                }
            }
        }
    }
    assert!(climbs > 0);
}

fn slab(floor: &str, [x0, y0, x1, y1]: [f64; 4], [z0, z1]: [f64; 2]) -> Shape {
    let mut shape = Shape::polygon([[x0, y0, z0], [x1, y0, z1], [x1, y1, z1], [x0, y1, z0]]);
    shape.floor = Some(floor.to_owned());
    shape
}

/// A steep ramp rises from the middle of a hall to a loft over it.
pub fn hall() -> Level {
    let mut level = Level::default();
    level.walkable.push(slab("hall", [0.0, 0.0, 20.0, 10.0], [0.0; 2]));
    level.walkable.push(slab("ramp", [5.0, 4.0, 9.0, 6.0], [0.0, 4.0]));
    level.walkable.push(slab("loft", [9.0, 0.0, 20.0, 10.0], [4.0; 2]));
    level
}

fn points(mesh: &NavMesh, from: [f64; 3], to: [f64; 3]) -> Vec<[f64; 3]> {
    mesh.find_path(from, to).unwrap().points().iter().map(|&point| point.into()).collect()
}

#[test]
fn a_ramp_joins_the_floor_that_its_foot_rests_on() {
    for (radius, height) in [(0.0, None), (0.5, None), (0.5, Some(2.0))] {
        let mut settings = settings(radius, IndexBudget::Auto);
        settings.height = height;
        let mesh = bake(&hall(), &settings).unwrap();
        assert_eq!(mesh.info().islands, 1);
        let up = points(&mesh, [1.0, 5.0, 0.0], [15.0, 5.0, 4.0]);
        assert_eq!(up, [[1.0, 5.0, 0.0], [5.0, 5.0, 0.0], [9.0, 5.0, 4.0], [15.0, 5.0, 4.0]]);
        // Straight across under the ramp, where it is one unit high.
        assert_eq!(points(&mesh, [6.0, 1.0, 0.0], [6.0, 9.0, 0.0]).len() == 2, height.is_none());
    }
}

#[test]
fn a_wall_under_a_ramp_does_not_block_its_foot() {
    let mut level = hall();
    level.obstacles.push(slab("hall", [5.35, 4.2, 6.0, 5.8], [0.0; 2]));
    let mesh = bake(&level, &settings(0.5, IndexBudget::Auto)).unwrap();
    assert_eq!(points(&mesh, [1.0, 5.0, 0.0], [15.0, 5.0, 4.0]).len(), 4);
}

#[test]
fn a_closed_door_under_a_ramp_does_not_block_its_foot() {
    let mut level = hall();
    level.doors.push(Door::new("grate", slab("hall", [5.35, 4.2, 6.0, 5.8], [0.0; 2])));
    let mesh = bake(&level, &settings(0.5, IndexBudget::Auto)).unwrap();
    let (mut doors, mut query) = (Doors::new(&mesh), Query::new(&mesh));
    doors.close(mesh.door("grate").unwrap()).unwrap();
    let options = Options::new().doors(&doors);
    assert_eq!(query.find_path([1.0, 5.0, 0.0], [15.0, 5.0, 4.0], options).unwrap().points().len(), 4);
    assert_close(query.raycast([8.0, 5.0, 0.0], [5.0, 5.0], options).unwrap().unwrap().distance, 1.5);
}

#[test]
fn a_position_in_the_margin_stays_on_its_own_floor() {
    let mesh = bake(&hall(), &settings(0.5, IndexBudget::Auto)).unwrap();
    let mut query = Query::new(&mesh);
    let located = |z: f64| <[f64; 3]>::from(query.locate([9.1, 1.0, z], Options::new()).unwrap().position());
    assert_eq!([located(4.2), located(0.7)], [[9.5, 1.0, 4.0], [9.1, 1.0, 0.0]]);
    let hit = |z: f64| query.raycast([15.0, 1.0, z], [0.0, 1.0], Options::new()).unwrap().unwrap().distance;
    assert_eq!([hit(4.0), hit(0.0)], [5.5, 14.5]);
    let moved = query.move_along_surface([4.0, 5.0, 0.0], [8.0, 5.0], Options::new()).unwrap();
    assert_eq!(moved.position().z, 3.0);
    let floors = query.polygons_in_box([14.0, 4.0, 3.0], [15.0, 5.0, 5.0], Options::new()).unwrap();
    assert!(!floors.is_empty() && floors.iter().all(|&id| mesh.polygon(id).unwrap().floor() == 2));
}

#[test]
fn stairs_have_a_point_at_the_foot_and_the_top_of_each_step() {
    let mut level = Level::default();
    level.walkable.extend([0.0, 1.0, 2.0].map(|k| slab(&format!("{k}"), [k, 0.0, k + 1.0, 2.0], [0.3 * k; 2])));
    let mesh = bake(&level, &settings(0.25, IndexBudget::Auto)).unwrap();
    let found = points(&mesh, [0.5, 1.0, 0.0], [2.5, 1.0, 0.6]);
    let expected = [(0.5, 0.0), (1.0, 0.0), (1.0, 0.3), (2.0, 0.3), (2.0, 0.6), (2.5, 0.6)];
    assert_eq!(found, expected.map(|(x, z)| [x, 1.0, z]));
    assert_eq!(mesh.info().area, 2.5 * 1.5);
}

#[test]
fn one_outline_may_fold_and_one_floor_may_not_hide_a_cliff() {
    let mut level = Level::default();
    let half = [[0.0, 0.0], [4.0, 0.0], [8.0, 2.0], [12.0, 2.0]];
    let outline = half.map(|[x, z]| [x, 0.0, z]).into_iter().chain(half.map(|[x, z]| [x, 2.0, z]).into_iter().rev());
    level.walkable.push(Shape::polygon(outline));
    let mesh = bake(&level, &Settings::default()).unwrap();
    assert_eq!(mesh.info().polygons, 3);
    assert_eq!(points(&mesh, [0.0, 1.0, 0.0], [12.0, 1.0, 0.0]), half.map(|[x, z]| [x, 1.0, z]));

    level.walkable.push(Shape::rectangle([12.0, 0.0], [14.0, 2.0]));
    let baked = navbake_baker::bake(&level, &Settings::default()).unwrap();
    assert!(baked.warnings()[0].message().contains("a rise of 2.000"));
}

#[test]
fn doors_links_and_markers_belong_to_floors() {
    let mut level = hall();
    level.doors.push(Door::new("hatch", slab("loft", [9.0, 3.0, 9.2, 7.0], [0.0; 2])));
    let mut ladder = Link::new("ladder", [18.0, 9.0], [18.0, 9.0]);
    ladder.floors = ["hall", "loft"].map(|name| Some(name.to_owned()));
    let mut exit = Marker::new("exit", [15.0, 5.0]);
    exit.floor = Some("loft".to_owned());
    level.links.push(ladder);
    level.markers.push(exit);
    level.obstacles.push(slab("lofty", [1.0, 1.0, 2.0, 2.0], [0.0; 2]));
    let baked = navbake_baker::bake(&level, &settings(0.5, IndexBudget::Auto)).unwrap();
    assert!(matches!(baked.warnings(), [only] if only.help().contains("\"loft\"")));

    let mesh = NavMesh::from_bytes(baked.bytes()).unwrap();
    let (mut doors, mut query, exit) = (Doors::new(&mesh), Query::new(&mesh), mesh.marker("exit").unwrap());
    doors.close(mesh.door("hatch").unwrap()).unwrap();
    let options = Options::new().doors(&doors);
    assert_eq!((exit.z, mesh.links().next().unwrap().cost()), (4.0, 4.0));
    assert!(query.find_path([1.0, 5.0], exit, options).unwrap().steps().any(|step| step.link.is_some()));
    assert_eq!(query.find_cost([1.0, 5.0], exit, options.mode(Mode::Shortest)), Err(QueryError::Unreachable));
    // The door keeps the agent its radius away on the ramp too, and does nothing in the hall below.
    assert_close(query.raycast([6.0, 5.0, 1.0], [12.0, 5.0], options).unwrap().unwrap().distance, 2.5);
    assert_eq!(query.raycast([7.0, 5.0, 0.0], [12.0, 5.0], options), Ok(None));
}

/// The warnings for an agent one unit wide.
fn warnings(level: &Level) -> Vec<String> {
    let baked = navbake_baker::bake(level, &settings(0.5, IndexBudget::Off)).unwrap();
    baked.warnings().iter().map(|warning| warning.message().to_owned()).collect()
}

#[test]
fn a_corridor_is_warned_of_on_any_floor_and_across_a_seam() {
    let rooms = [slab("west", [0.0, 0.0, 5.0, 5.0], [0.0; 2]), slab("east", [8.0, 0.0, 13.0, 5.0], [0.2; 2])];
    let whole = vec![slab("passage", [5.0, 2.0, 8.0, 3.0], [0.1; 2])];
    let halves = vec![slab("south", [5.0, 2.0, 8.0, 2.5], [0.1; 2]), slab("north", [5.0, 2.5, 8.0, 3.0], [0.0; 2])];
    for passage in [whole, halves] {
        let mut level = Level::default();
        level.walkable = [rooms.to_vec(), passage].concat();
        assert_eq!(warnings(&level), ["the radius 0.5 shuts a corridor that is 1 wide, and 1 more place like it"]);
    }
}

#[test]
fn walls_over_each_other_neither_make_a_corridor_nor_hide_one() {
    let with = |obstacles: &[Shape]| {
        let mut level = hall();
        level.obstacles.extend_from_slice(obstacles);
        warnings(&level).len()
    };
    let [west, east, between] = [[12.0, 2.0, 13.0, 3.0], [14.0, 2.0, 15.0, 3.0], [13.4, 1.5, 13.6, 3.5]];
    let on = |floor: &str, corners: [f64; 4]| slab(floor, corners, [0.0; 2]);
    assert_eq!(with(&[on("hall", west), on("loft", east)]), 0);
    assert_eq!(with(&[on("hall", west), on("hall", east), on("loft", between)]), 1);
    assert_eq!(with(&[on("hall", west), on("hall", east), on("hall", between)]), 0);
}

#[test]
fn simplifying_floors_saves_polygons_and_keeps_every_way_open() {
    let mut polygons = [0; 2];
    for seed in seeds(60) {
        let (level, mut settings) = (Heap::new(seed).tower(), settings(0.25, IndexBudget::Off));
        let Some(plain) = bake(&level, &settings).map(|mesh| mesh.info()) else { continue };
        settings.simplify = 0.3;
        let simple = bake(&level, &settings).unwrap().info();
        assert!(simple.area <= plain.area + 1e-4 && simple.islands == plain.islands, "{plain:?} became {simple:?}");
        polygons = [polygons[0] + plain.polygons, polygons[1] + simple.polygons];
    }
    assert!(10 * polygons[1] < 9 * polygons[0], "{polygons:?}");
}
