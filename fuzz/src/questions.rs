//! Asks every kind of question of a baked file. Any answer will do, if it comes soon and its numbers are finite.

use std::io::Cursor;

use fastrand::Rng;
use navbake_crowd::{AgentSettings, Crowd};
use navbake_runtime::{
    Corridor, Doors, Filter, FlowField, Journey, Mode, NavMesh, Obstacle, Options, Path, Polygon, Position, Query,
    Search, SearchStatus, World,
};

use crate::pick;

/// The file's checksum picks the questions, so that the file alone repeats a failure.
pub fn ask_all(file: &[u8]) {
    let rng = &mut Rng::with_seed(crc32fast::hash(file).into());
    if rng.bool() {
        let Ok(mesh) = NavMesh::from_bytes(file) else { return };
        let mut asker = Asker::new(&mesh, rng);
        asker.look_at(mesh.polygons());
        (0..6).for_each(|_| asker.ask(None));
    } else if let Ok(world) = World::from_reader(Cursor::new(file.to_vec())) {
        Asker::new(world.mesh(), rng).play(world);
    }
}

struct Asker<'a> {
    rng: &'a mut Rng,
    query: Query,
    doors: Doors,
    filter: Filter,
    /// The corners of each polygon.
    rings: Vec<Vec<Position>>,
    /// The longer side of the level, in its units.
    size: f64,
    /// These live on from question to question, while the world changes under them.
    corridor: Option<Corridor>,
    journey: Option<Journey>,
    crowd: Crowd,
}

impl<'a> Asker<'a> {
    fn new(mesh: &NavMesh, rng: &'a mut Rng) -> Self {
        let (mut doors, mut filter, info) = (Doors::new(mesh), Filter::new(mesh), mesh.info());
        mesh.door_names().filter(|_| rng.bool()).for_each(|name| doors.close(mesh.door(name).unwrap()).unwrap());
        for area in mesh.areas() {
            match rng.u8(..3) {
                0 => _ = filter.forbid_area(area.name()),
                1 => _ = filter.set_area_cost(area.name(), pick(rng, &[1.0, 1.5, 40.0, 1e15])),
                _ => {}
            }
        }
        mesh.links().filter(|_| rng.bool()).for_each(|link| _ = filter.forbid_link(link.name()));
        let (size, rings) = ((info.high.x - info.low.x).max(info.high.y - info.low.y), vec![vec![info.low, info.high]]);
        let (query, crowd) = (Query::new(mesh), Crowd::new(mesh));
        Self { rng, query, doors, filter, rings, size, corridor: None, journey: None, crowd }
    }

    fn look_at<'p>(&mut self, polygons: impl Iterator<Item = Polygon<'p>>) {
        self.rings.truncate(1);
        for polygon in polygons {
            _ = (polygon.area(), polygon.door_names().count(), polygon.neighbours().flatten().count(), polygon.floor());
            self.rings.push(polygon.vertices().collect());
        }
    }

    /// A corner, a point on an edge or a diagonal, or one that may be off the mesh.
    fn place(&mut self) -> Position {
        let ring = &self.rings[self.rng.usize(..self.rings.len())];
        let [a, b] = [0; 2].map(|_| pick(self.rng, ring));
        let shares = [0.0, 0.5, 0.5, 1e-7, self.rng.f64(), self.rng.f64(), self.rng.f64(), 1.5];
        let share = pick(self.rng, &shares);
        Position::new(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), a.z + share * (b.z - a.z))
    }

    fn length(&mut self) -> f64 {
        self.size * pick(self.rng, &[0.0, 1e-7, 0.01, 0.03, 0.1, 0.3, 2.0])
    }

    fn play(&mut self, mut world: World) {
        let (chunks, mut obstacles) = (Vec::from_iter(world.chunks().map(|chunk| chunk.id())), Vec::new());
        for &chunk in chunks.iter().take(32).filter(|_| self.rng.u8(..4) > 0) {
            _ = world.load_chunk(chunk);
        }
        self.look_at(world.polygons());
        for _ in 0..6 {
            let obstacle = match self.rng.u8(..3) {
                0 => Obstacle::circle(self.place(), self.length()),
                1 => Obstacle::oriented_box(self.place(), [self.length(), self.length()], pick(self.rng, &[0.0, 0.7])),
                _ => Obstacle::convex_hull([self.place(), self.place(), self.place()]),
            };
            match (self.rng.u8(..6), self.rng.choice(&chunks), obstacles.last()) {
                (0, Some(&chunk), _) => _ = world.load_chunk(chunk),
                (1, Some(&chunk), _) => world.unload_chunk(chunk).unwrap(),
                (2, _, Some(&id)) => _ = world.move_obstacle(id, &obstacle),
                (3, _, Some(_)) => world.remove_obstacle(obstacles.remove(0)).unwrap(),
                _ => obstacles.extend(world.add_obstacle(&obstacle)),
            }
            self.ask(Some(&world));
        }
        self.look_at(world.polygons());
    }

    fn ask(&mut self, world: Option<&World>) {
        let (doors, filter) = (self.doors.clone(), self.filter.clone());
        let mut options = Options::new()
            .mode(pick(self.rng, &[Mode::Auto, Mode::Auto, Mode::AStar, Mode::Shortest]))
            .weight(pick(self.rng, &[1.0, 1.0, 1.0, 2.0]))
            .partial(self.rng.bool())
            .polygons(self.rng.bool())
            .smooth(self.rng.bool());
        options = if self.rng.bool() { options.doors(&doors) } else { options };
        options = if self.rng.bool() { options.filter(&filter) } else { options };
        options = world.map_or(options, |world| options.world(world));
        let places = [0; 3].map(|_| self.place());
        _ = self.query.find_path(places[0], places[1], options).map(assert_finite);
        match self.rng.u8(..7) {
            0 => self.search(places, options),
            1 => self.look_round(places, options),
            2 => self.survey(places, options),
            3 | 4 => self.follow(places, options),
            5 => self.travel(places, options),
            _ => self.mill_about(places, options),
        }
    }

    fn search(&mut self, [from, to, _]: [Position; 3], options: Options) {
        _ = (self.query.find_cost(from, to, options), self.query.is_reachable(from, to, options));
        let (mut search, mut budget) = (Search::new(self.query.mesh()), 1);
        _ = search.start(from, to, options);
        while search.advance(budget) == Ok(SearchStatus::Searching) {
            _ = search.path().map(assert_finite);
            budget *= 2;
        }
        _ = search.path().map(assert_finite);
    }

    fn look_round(&mut self, [from, to, _]: [Position; 3], options: Options) {
        let (range, rng, query) = (self.length(), &mut navbake_runtime::Rng::new(self.rng.u64(..)), &mut self.query);
        _ = (query.raycast(from, to, options), query.can_walk_straight(from, to, options));
        _ = (query.move_along_surface(from, to, options), query.nearest_point(to, options));
        _ = query.locate(from, options).and_then(|location| query.relocate(location, range, options));
        _ = query.nearest_wall(from, range, options);
        _ = query.walls_in_range(from, range, options);
        _ = query.polygons_in_box(from, to, options);
        _ = query.random_point(rng, options);
        _ = query.random_reachable_point(from, rng, options);
        _ = query.random_point_in_range(from, range, rng, options);
    }

    fn survey(&mut self, places @ [from, ..]: [Position; 3], options: Options) {
        let (range, query) = (self.length(), &mut self.query);
        match self.rng.u8(..4) {
            0 => _ = query.find_nearest(from, [places[1], places[2]], options).map(|(_, path)| assert_finite(path)),
            1 => _ = query.cost_table([from, places[1]], [places[1], places[2]], options),
            2 => _ = query.polygons_in_range(from, range, options),
            _ => {
                let Ok(field) = FlowField::new(query, [from, places[1]], 8.0 * range, options) else { return };
                (0..8).for_each(|_| _ = field.at(self.place()));
            }
        }
    }

    fn follow(&mut self, [from, to, _]: [Position; 3], options: Options) {
        let corridor = self.corridor.take().or_else(|| Corridor::new(&mut self.query, from, to, options).ok());
        let Some(mut corridor) = corridor else { return };
        for _ in 0..8 {
            let ahead = corridor.path(&mut self.query, options).ok().and_then(|path| path.points().get(1).copied());
            match self.rng.u8(..8) {
                0 => _ = corridor.move_agent(self.place(), options),
                1 => _ = corridor.move_goal(self.place(), options),
                2 => _ = (corridor.is_blocked(options), corridor.replan(&mut self.query, options)),
                3 => _ = corridor.path_ahead(&mut self.query, self.rng.usize(..4), options).map(assert_finite),
                4 => {
                    let path = self.query.find_path(corridor.agent(), to, options.polygons(true));
                    _ = path.and_then(|path| corridor.adopt(path, options));
                }
                _ => _ = (corridor.move_agent(ahead.unwrap_or(to), options), corridor.take_link(options)),
            }
        }
        self.corridor = Some(corridor);
    }

    fn travel(&mut self, [mut at, _, goal]: [Position; 3], options: Options) {
        let journey = self.journey.take().or_else(|| Journey::new(&mut self.query, at, goal, options).ok());
        let Some(mut journey) = journey else { return };
        for _ in 0..4 {
            let Ok(path) = journey.path(&mut self.query, at, options) else { break };
            assert_finite(path);
            at = path.points()[path.points().len() - 1];
            _ = (journey.estimated_cost(), journey.chunks().count());
        }
        self.journey = Some(journey);
    }

    fn mill_about(&mut self, places: [Position; 3], options: Options) {
        for (from, to) in [(0, 1), (1, 0), (0, 2)] {
            let settings = AgentSettings::new(self.size / 60.0, self.size);
            if let Ok(agent) = self.crowd.add_agent(places[from], settings, options) {
                _ = self.crowd.set_goal(agent, places[to]);
            }
        }
        (0..8).for_each(|_| _ = self.crowd.update(0.1, options));
        assert!(self.crowd.agents().all(|agent| is_finite(agent.position())));
    }
}

fn assert_finite(path: &Path) {
    assert!(path.points().iter().copied().all(is_finite) && path.cost().is_finite() && path.length().is_finite());
    assert_eq!(path.steps().count() + 1, path.points().len());
}

fn is_finite(position: Position) -> bool {
    [position.x, position.y, position.z].into_iter().all(f64::is_finite)
}
