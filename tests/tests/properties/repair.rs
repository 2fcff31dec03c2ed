//! Flow fields that follow changes by repair, against fields that are built afresh.

use std::io::Cursor;

use navbake_baker::IndexBudget;
use navbake_lab::generate;
use navbake_level::{Level, Shape};
use navbake_runtime::{
    Doors, Filter, FlowField, Obstacle, ObstacleId, Options, Position, Query, QueryError, Rng, World,
};
use navbake_tests::heaps::{Heap, SIDE};
use navbake_tests::{bake, seeds, settings};

use crate::carving::obstacle;
use crate::edits::{self, Edit};

/// All that a game can change.
struct Game {
    world: World,
    doors: Doors,
    filter: Filter,
    standing: Vec<ObstacleId>,
}

impl Game {
    fn new(level: &Level, radius: f64, chunk_size: Option<f64>) -> Option<Self> {
        let mut settings = settings(radius, IndexBudget::Off);
        settings.chunk_size = chunk_size;
        let bytes = navbake_baker::bake(level, &settings).ok()?.into_bytes();
        let mut world = World::from_reader(Cursor::new(bytes)).unwrap();
        for chunk in Vec::from_iter(world.chunks().map(|chunk| chunk.id())) {
            world.load_chunk(chunk).unwrap();
        }
        Some(Self { doors: Doors::new(world.mesh()), filter: Filter::new(world.mesh()), world, standing: Vec::new() })
    }

    fn options(&self) -> Options<'_> {
        Options::new().world(&self.world).doors(&self.doors).filter(&self.filter)
    }

    /// Makes a change of any kind. A new or moved obstacle is `shape`.
    fn change(&mut self, rng: &mut fastrand::Rng, shape: &Obstacle) {
        let (mesh, count) = (self.world.mesh().clone(), self.standing.len());
        let door = rng.choice(Vec::from_iter(mesh.door_names())).map(|name| mesh.door(name).unwrap());
        let (area, link) = (rng.choice(Vec::from_iter(mesh.areas())), rng.choice(Vec::from_iter(mesh.links())));
        let chunk = rng.choice(Vec::from_iter(self.world.chunks().map(|chunk| (chunk.id(), chunk.is_loaded()))));
        match (rng.u32(..10), door, area, link, chunk) {
            (0 | 1, Some(door), ..) => self.doors.set_closed(door, !self.doors.is_closed(door).unwrap()).unwrap(),
            (2, _, Some(area), ..) if rng.bool() => _ = self.filter.forbid_area(area.name()).unwrap(),
            (2, _, Some(area), ..) => _ = self.filter.allow_area(area.name()).unwrap(),
            (3, _, _, Some(link), _) if rng.bool() => _ = self.filter.forbid_link(link.name()).unwrap(),
            (3, _, _, Some(link), _) => _ = self.filter.allow_link(link.name()).unwrap(),
            (4, .., Some((chunk, true))) => self.world.unload_chunk(chunk).unwrap(),
            (4..7, .., Some((chunk, false))) => self.world.load_chunk(chunk).unwrap(),
            _ => match rng.u32(..3) {
                0 if count > 0 => self.world.remove_obstacle(self.standing.swap_remove(rng.usize(..count))).unwrap(),
                1 if count > 0 => self.world.move_obstacle(self.standing[rng.usize(..count)], shape).unwrap(),
                _ => self.standing.push(self.world.add_obstacle(shape).unwrap()),
            },
        }
    }

    /// Repairs one field after each of many changes, and holds its cost in every polygon to a fresh field's.
    /// `change` says whether the ground then has several costs.
    fn play(&mut self, seed: u64, range: f64, mut change: impl FnMut(&mut Self, &mut fastrand::Rng) -> bool) {
        let (mut query, mut rng) = (Query::new(self.world.mesh()), fastrand::Rng::with_seed(seed));
        let mut points = Rng::new(seed);
        let goal = |_| Some(query.random_point(&mut points, self.options()).ok()?.position());
        let goals = Vec::from_iter((0..rng.u32(1..4)).filter_map(goal));
        let mut field = FlowField::new(&mut query, goals.iter().copied(), range, self.options()).unwrap();
        let mut has_had_costs = false;
        for round in 0..24 {
            has_had_costs |= (0..rng.u32(1..3)).fold(false, |_, _| change(self, &mut rng));
            let fresh = FlowField::new(&mut query, goals.iter().copied(), range, self.options());
            assert_eq!(field.repair(&mut query, self.options()).err(), fresh.as_ref().err().cloned());
            let Ok(fresh) = fresh else { continue };
            for polygon in self.world.polygons() {
                let shares = Vec::from_iter(polygon.vertices().map(|corner| (corner, rng.f64().powi(4) + 1e-3)));
                let mean = |part: fn(&Position) -> f64| {
                    let sum = |each: &dyn Fn(&(Position, f64)) -> f64| shares.iter().map(each).sum::<f64>();
                    sum(&|(corner, share)| share * part(corner)) / sum(&|pair| pair.1)
                };
                let at = Position::new(mean(|at| at.x), mean(|at| at.y), mean(|at| at.z));
                let Ok(at) = query.locate(at, self.options()) else { continue };
                let [found, expected] = [&field, &fresh].map(|field| field.at(at).map_or(range, |flow| flow.cost));
                // Across areas, as near as a field is to a path.
                let slack = if has_had_costs { 0.03 * found.min(expected).max(SIDE / 2.0) } else { 1e-6 };
                let agrees = found == expected || (found - expected).abs() <= slack;
                assert!(agrees, "round {round}, at {at:?}: {found}, and afresh {expected}");
            }
        }
    }
}

#[test]
fn on_ground_of_one_cost_a_repaired_field_is_a_fresh_one() {
    for seed in seeds(150) {
        let mut heap = Heap::new(seed);
        let mut level = if seed % 5 == 4 { heap.tower() } else { heap.furnished_level() };
        level.areas.iter_mut().for_each(|area| area.cost = 1.0);
        let (radius, range) =
            ([0.0, 0.25][heap.rng.usize(..2)], [9.0, f64::INFINITY, f64::INFINITY][heap.rng.usize(..3)]);
        let Some(mut game) = Game::new(&level, radius, heap.rng.bool().then_some(4.0)) else { continue };
        game.play(seed, range, |game, rng| {
            game.change(rng, &obstacle(&mut heap).1);
            false
        });
    }
}

#[test]
fn across_areas_a_repaired_field_is_as_near_to_a_fresh_one_as_that_is_to_a_path() {
    for seed in seeds(30) {
        let mut heap = Heap::new(seed);
        let Some(mut game) = Game::new(&heap.furnished_level(), 0.25, heap.rng.bool().then_some(6.0)) else { continue };
        game.play(seed, f64::INFINITY, |game, rng| {
            game.change(rng, &obstacle(&mut heap).1);
            true
        });
    }
}

/// Here most of a field outlasts a change, and on the grid many ways tie.
#[test]
fn towers_come_and_go_in_a_large_field() {
    for seed in seeds(9) {
        let mut open = Level::default();
        open.walkable.push(Shape::rectangle([0.0; 2], [72.0; 2]));
        let pillar = |index: u32| [index % 9, index / 9].map(|place| f64::from(8 * place + 3));
        open.obstacles.extend((0..81).map(pillar).map(|[x, y]| Shape::rectangle([x, y], [x + 2.0, y + 2.0])));
        let level = [open, generate::rooms(3, seed), generate::scatter(7, seed)];
        let mut game = Game::new(&level[seed as usize % 3], 0.0, seed.is_multiple_of(2).then_some(16.0)).unwrap();
        game.play(seed, f64::INFINITY, |game, rng| {
            let tower = Obstacle::oriented_box([0, 1].map(|_| f64::from(rng.u32(..72))), [4.0, 6.0], 0.0);
            game.change(rng, &tower);
            false
        });
    }
}

#[test]
fn a_field_follows_edits_of_every_kind() {
    for seed in seeds(60) {
        let mut heap = Heap::new(seed);
        let mut level = edits::level(&mut heap);
        level.areas.clear();
        let Some(mut game) = Game::new(&level, 0.25, heap.rng.bool().then_some(6.0)) else { continue };
        let mut standing = Vec::new();
        game.play(seed, f64::INFINITY, |game, rng| {
            if rng.u32(..4) == 0 {
                game.change(rng, &obstacle(&mut heap).1);
            } else {
                edits::change(&mut heap, &mut game.world, &mut standing);
            }
            // Half of the games stay exact.
            for (id, _) in standing.extract_if(.., |own| seed.is_multiple_of(2) && matches!(own.1, Edit::Area(_))) {
                game.world.remove_edit(id).unwrap();
            }
            standing.iter().any(|own| matches!(own.1, Edit::Area(_)))
        });
    }
}

#[test]
fn a_field_moves_between_worlds_and_outlasts_a_goal_that_is_built_over() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0; 2], [20.0; 2]));
    let [mesh, other] = [0.0, 0.4].map(|radius| bake(&level, &settings(radius, IndexBudget::Off)).unwrap());
    let (mut query, mut world, goal) = (Query::new(&mesh), World::new(&mesh), [2.0, 10.0]);
    let mut field = FlowField::new(&mut query, [goal], f64::INFINITY, Options::new()).unwrap();
    let before = world.snapshot();
    let mut cost = |options: Options| {
        field.repair(&mut query, options)?;
        Ok((field.at([12.0, 10.0])?.cost * 1e3).round() / 1e3)
    };
    let wall = world.add_obstacle(&Obstacle::oriented_box([7.0, 10.0], [2.0, 6.0], 0.0)).unwrap();
    assert_eq!(cost(Options::new().world(&world)), Ok(12.0));
    assert_eq!(cost(Options::new().snapshot(&before)), Ok(10.0));
    assert_eq!(cost(Options::new().world(&world)), Ok(12.0));
    assert_eq!(cost(Options::new().world(&World::new(&other))), Err(QueryError::OtherMesh));
    world.move_obstacle(wall, &Obstacle::circle(goal, 1.0)).unwrap();
    assert_eq!(cost(Options::new().world(&world)), Err(QueryError::GoalOffMesh));
    world.remove_obstacle(wall).unwrap();
    assert_eq!(cost(Options::new().world(&world)), Ok(10.0));
    assert_eq!(cost(Options::new()), Ok(10.0));
}
