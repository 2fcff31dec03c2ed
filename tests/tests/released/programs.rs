//! Every public function, field and variant of release 1, with its type. The compiler does the checking: a change
//! that makes this file need an edit breaks somebody's program.

#![allow(dead_code, clippy::let_unit_value, reason = "most of this is only compiled")]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::{ControlFlow, Range};
use std::path::{Path as File, PathBuf};
use std::sync::Arc;

/// Has the compiler see that types have some traits, and can go to any thread.
macro_rules! have {
    ($($traits:path),+ ; $($types:ty),+) => {
        const _: () = {
            const fn check<T: Send + Sync + Unpin + Debug $(+ $traits)+>() {}
            $(check::<$types>();)+
        };
    };
}

mod runtime {
    use navbake_runtime::*;

    use super::*;

    have!(Sized; Query, World, Search, FlowField);
    have!(Clone; NavMesh, Doors, Filter, Path, Corridor, Journey, Snapshot);
    have!(Clone, PartialEq; CostTable, Obstacle);
    have!(Clone, Eq; Rng, QueryError);
    have!(Copy; Options, Polygon, Chunk);
    have!(Copy, PartialEq; Position, Location, Place, Info, Hit, Wall, ReachedPolygon, Area, Marker, Step, Flow);
    have!(Copy, Eq; Link, IndexKind);
    have!(Copy, Eq, Hash; Mode, SearchStatus, LoadErrorKind);
    have!(Copy, Ord, Hash; PolygonId, DoorId, LinkId, ChunkId, ObstacleId);
    have!(Default; Position, Options, Mode);
    have!(Display; Position, IndexKind);
    have!(Error; LoadError, QueryError);
    have!(Copy, Into<Place>, Into<Position>; Position, Location, [f32; 2], [f32; 3], [f64; 2], [f64; 3]);
    have!(Into<Place>, Into<Position>; &Position, &Location, &[f32; 2], &[f32; 3], &[f64; 2], &[f64; 3]);
    have!(From<Position>; [f32; 2], [f32; 3], [f64; 2], [f64; 3]);

    const _: (Position, Options, Rng) = (Position::new(0.0, 0.0, 0.0), Options::new().mode(Mode::AStar), Rng::new(1));

    fn meshes(mesh: &NavMesh, at: Position, id: PolygonId, link: LinkId) -> Result<(), QueryError> {
        let _: [Result<NavMesh, LoadError>; 2] = [NavMesh::load(File::new("")), NavMesh::from_bytes(&[])];
        let _: (Path, Position, DoorId) = (mesh.find_path(at, at)?, mesh.marker("")?, mesh.door("")?);
        let (polygon, link): (Polygon, Link) = (mesh.polygon(id)?, mesh.link(link)?);
        let _: (Option<Polygon>, Option<Position>) = (mesh.polygons().next(), mesh.vertices().next());
        let _: (Option<Area>, Option<Link>, Option<Marker>) =
            (mesh.areas().next(), mesh.links().next(), mesh.markers().next());
        let _: [Option<&str>; 3] = [mesh.door_names().next(), mesh.floor_names().next(), polygon.door_names().next()];
        let _: [usize; 4] = [mesh.polygons().len(), mesh.vertices().len(), mesh.areas().len(), mesh.links().len()];
        let _: [usize; 3] = [mesh.markers().len(), mesh.door_names().len(), mesh.floor_names().len()];
        let _: Vec<u8> = mesh.batch(&[at], 0_usize, |_: &mut Query, _: &Position| 0);

        let Info { polygons, vertices, triangles, islands, chunks, file_bytes, memory_bytes, index_bytes, .. } =
            mesh.info();
        let _: ([usize; 5], [u64; 3]) =
            ([polygons, vertices, triangles, islands, chunks], [file_bytes, memory_bytes, index_bytes]);
        let Info { area, radius, low, high, y_down, index, .. } = mesh.info();
        let _: ([f64; 2], [Position; 2], bool) = ([area, radius], [low, high], y_down);
        let _ = [index, IndexKind::None, IndexKind::Lean, IndexKind::Full];

        let _: (PolygonId, [usize; 3], Option<Area>) =
            (polygon.id(), [id.index(), polygon.island(), polygon.floor()], polygon.area());
        let _: (Option<Position>, Option<usize>) = (polygon.vertices().next(), polygon.vertex_indexes().next());
        let _: (Option<Option<PolygonId>>, usize) = (polygon.neighbours().next(), polygon.neighbours().len());
        let _: (u128, PolygonId) = (id.to_bits(), PolygonId::from_bits(0_u128));
        let _: (LinkId, &str, [Position; 2], bool, f64) =
            (link.id(), link.name(), link.ends(), link.is_one_way(), link.cost());
        let _: (usize, Option<(&str, f64)>) =
            (link.id().index(), polygon.area().map(|area| (area.name(), area.cost())));
        let _: Option<(&str, Position)> = mesh.markers().next().map(|marker| (marker.name(), marker.position()));

        let Position { x, y, z } = Position::from_y_up(at.to_y_up::<[f32; 3]>()).toward(at, 1.0_f64);
        let _: [f64; 4] = [x, y, z, at.ground_distance(at)];
        let _: (Position, PolygonId) =
            (Location::from_parts(at, id).position(), Location::from_parts(at, id).polygon());
        Ok(())
    }

    fn options(mesh: &NavMesh, door: DoorId, world: &World) -> Result<(), QueryError> {
        let (mut doors, mut filter, snapshot) = (Doors::new(mesh), Filter::new(mesh), world.snapshot());
        let _: [(); 3] = [doors.close(door)?, doors.open(door)?, doors.set_closed(door, true)?];
        let _: (bool, &NavMesh, Option<&str>) = (doors.is_closed(door)?, doors.mesh(), doors.closed_names().next());
        let _: &mut Filter =
            filter.set_area_cost("", 1.0_f64)?.forbid_area("")?.allow_area("")?.forbid_link("")?.allow_link("")?;
        let options = Options::new().doors(&doors).filter(&filter).world(world).snapshot(&snapshot).weight(1.0_f64);
        let _ = [Mode::Auto, Mode::AStar, Mode::Shortest];
        options.partial(true).polygons(true).smooth(true).check(mesh)
    }

    fn queries(mesh: &NavMesh, at: Location, options: Options) -> Result<(), QueryError> {
        let (mut query, mut rng) = (Query::new(mesh), Rng::new(Rng::new(1).state()));
        let path: &Path = query.find_path(at, at, options)?;
        let _: (&[Position], &[PolygonId], [f64; 2], bool) =
            (path.points(), path.polygons(), [path.length(), path.cost()], path.is_partial());
        let _: (usize, Option<Step>) = (path.steps().len(), path.steps().next());
        let _ = |Step { from, to, area, link, .. }: Step| {
            _ = ([from, to, at.position()], area.map(Area::cost), link.map(Link::id))
        };
        let _: (f64, bool) = (query.find_cost(at, at, options)?, query.is_reachable(at, at, options)?);
        let _: (usize, &Path) = query.find_nearest(at, [at], options)?;
        let _: Option<f64> = query.cost_table([at], [[0.0; 2]], options)?.get(0_usize, 0_usize);
        let _: Option<(PolygonId, f64)> =
            query.polygons_in_range(at, 1.0_f64, options)?.first().map(|found| (found.polygon, found.cost));
        let _: &[PolygonId] = query.polygons_in_box(at, at, options)?;
        let _: Option<[Position; 2]> =
            query.walls_in_range(at, 1.0_f64, options)?.first().map(|wall| [wall.from, wall.to]);
        let hit: Option<Hit> = query.nearest_wall(at, 1.0_f64, options)?;
        let _: Option<(Location, [f64; 2], f64)> = hit.map(|hit| (hit.location, hit.normal, hit.distance));
        let _: [Location; 2] = [
            query.random_reachable_point(at, &mut rng, options)?,
            query.random_point_in_range(at, 1.0_f64, &mut rng, options)?,
        ];

        // These need no memory of their own.
        let query: &Query = &query;
        let _: (&NavMesh, Option<Area>) = (query.mesh(), query.area_at(at, options)?);
        let _: (Option<Hit>, bool) = (query.raycast(at, at, options)?, query.can_walk_straight(at, at, options)?);
        let _: [Location; 6] = [
            query.locate(at, options)?,
            query.locate_from(at.polygon(), at, options)?,
            query.relocate(at, 1.0_f64, options)?,
            query.nearest_point(at, options)?,
            query.move_along_surface(at, at, options)?,
            query.random_point(&mut rng, options)?,
        ];
        Ok(())
    }

    fn kept_work(query: &mut Query, path: &Path, at: Location, options: Options) -> Result<(), QueryError> {
        let mut search = Search::new(query.mesh());
        let _: () = search.start(at, at, options)?;
        let _ = [search.advance(1_usize)?, SearchStatus::Searching, SearchStatus::Done];
        let _: &Path = search.path()?;

        let mut field = FlowField::new(query, [at], 1.0_f64, options)?;
        let _: () = field.rebuild(query, [at], 1.0_f64, options)?;
        let Flow { direction, distance, cost, link, goal, .. } = field.at(at)?;
        let _: ([f64; 2], [f64; 2], Option<Link>, usize) = (direction, [distance, cost], link, goal);

        let [mut way, _]: [Corridor; 2] = [Corridor::new(query, at, at, options)?, Corridor::from_path(path, options)?];
        let _: [(); 3] = [way.reset(query, at, at, options)?, way.replan(query, options)?, way.adopt(path, options)?];
        let _: [Location; 4] = [way.agent(), way.goal(), way.move_agent(at, options)?, way.move_goal(at, options)?];
        let _: (Option<Location>, [bool; 2]) = (way.take_link(options)?, [way.is_blocked(options)?, way.is_partial()]);
        let _: &Path = Corridor::path(&way, query, options)?;
        let _: &Path = Corridor::path_ahead(&way, query, 1_usize, options)?;

        let mut journey = Journey::new(query, at, at, options)?;
        let _: (Option<ChunkId>, usize, f64) =
            (journey.chunks().next(), journey.chunks().len(), journey.estimated_cost());
        let _: &Path = journey.path(query, at, options)?;
        Ok(())
    }

    fn worlds(mesh: &NavMesh, at: Position, polygon: PolygonId) -> Result<(), QueryError> {
        let _: [Result<World, LoadError>; 2] =
            [World::open(File::new("")), World::from_reader(io::Cursor::new([0_u8]))];
        let mut world = World::new(mesh);
        let _: (&NavMesh, [u64; 2]) = (world.mesh(), [world.version(), world.snapshot().version()]);
        let _: (Polygon, Option<Polygon>, Option<Chunk>) =
            (world.polygon(polygon)?, world.polygons().next(), world.chunks().next());
        let [shape, ..] = [
            Obstacle::circle(at, 1.0_f64),
            Obstacle::oriented_box(at, [1.0_f64; 2], 0.0_f64),
            Obstacle::convex_hull([at]),
        ];
        let obstacle: ObstacleId = world.add_obstacle(&shape)?;
        let _: [(); 2] = [world.move_obstacle(obstacle, &shape)?, world.remove_obstacle(obstacle)?];
        let chunk: Chunk = world.chunk("")?;
        let _: (&str, [[f64; 2]; 2], f64, bool) = (chunk.name(), chunk.bounds(), chunk.distance(at), chunk.is_loaded());
        let (id, _, _): (ChunkId, usize, Range<u64>) = (chunk.id(), chunk.id().index(), chunk.file_range());
        let _: [Result<(), LoadError>; 2] = [world.load_chunk(id), world.load_chunk_bytes(id, &[])];
        world.unload_chunk(id)
    }

    fn errors(load: &LoadError, error: QueryError) {
        use LoadErrorKind as Kind;
        use QueryError::*;
        let _ = [load.kind(), Kind::Io, Kind::Foreign, Kind::Truncated, Kind::Damaged, Kind::Newer, Kind::OtherMesh];
        let _: Option<&io::Error> = load.io_error();
        let _ = [
            StartOffMesh,
            GoalOffMesh,
            Unreachable,
            Blocked,
            NotFinite,
            OtherMesh,
            Stale,
            NoWorld,
            NotStarted,
            NoPolygons,
        ];
        let _: String = match error {
            OutOfRange { rule, .. } => <&'static str>::into(rule),
            UnknownChunk { name, .. } | UnknownDoor { name, .. } | UnknownArea { name, .. } => name,
            UnknownLink { name, .. } | UnknownMarker { name, .. } => name,
            _ => String::new(),
        };
    }
}

mod crowd {
    use navbake_crowd::*;
    use navbake_runtime::{Corridor, Filter, Link, LinkId, Location, NavMesh, Options, Position, QueryError};

    use super::*;

    have!(Sized; Crowd);
    have!(Copy; Agent);
    have!(Copy, PartialEq; AgentSettings, CrowdSettings, MovingObstacle, Event, Crossing);
    have!(Copy, Eq, Hash; State, EventKind);
    have!(Copy, Ord, Hash; AgentId, FilterId, MovingObstacleId);
    have!(Default; CrowdSettings);
    have!(Clone, Eq, Error, From<QueryError>; CrowdError);

    fn orders(mesh: &NavMesh, at: Location, options: Options) -> Result<(), CrowdError> {
        let (mut crowd, settings) = (Crowd::new(mesh), AgentSettings::new(1.0_f64, 1.0_f64));
        let (agent, filter): (AgentId, FilterId) =
            (crowd.add_agent(at, settings, options)?, crowd.add_filter(Filter::new(mesh))?);
        let cart: MovingObstacleId = crowd.add_moving_obstacle(MovingObstacle::new(at, 1.0_f64))?;
        let _: [(); 12] = [
            crowd.update(1.0_f64, options)?,
            crowd.set_settings(crowd.settings())?,
            crowd.set_goal(agent, at)?,
            crowd.set_velocity(agent, [1.0_f64; 2])?,
            crowd.stop(agent)?,
            crowd.teleport(agent, at, options)?,
            crowd.set_agent_settings(agent, settings)?,
            crowd.finish_link(agent)?,
            crowd.remove_agent(agent)?,
            crowd.set_filter(filter, Filter::new(mesh))?,
            crowd.set_moving_obstacle(cart, crowd.moving_obstacle(cart)?)?,
            crowd.remove_moving_obstacle(cart)?,
        ];
        let _: (&NavMesh, &[Event], usize) = (crowd.mesh(), crowd.events(), crowd.agent_count());
        let _: (Agent, Option<Agent>) = (crowd.agent(agent)?, crowd.agents().next());
        let _: ([usize; 3], [u64; 3]) =
            ([agent.index(), filter.index(), cart.index()], [agent.to_bits(), filter.to_bits(), cart.to_bits()]);
        let _ = (AgentId::from_bits(0_u64), FilterId::from_bits(0_u64), MovingObstacleId::from_bits(0_u64));
        Ok(())
    }

    fn answers(agent: Agent, event: Event, crossing: Crossing, cart: MovingObstacle, error: CrowdError) {
        use CrowdError::*;
        use State::*;
        let _: (AgentId, Position, Location, [f64; 2]) =
            (agent.id(), agent.position(), agent.location(), agent.velocity());
        let _: (Option<Position>, bool, f64) = (agent.goal(), agent.is_partial(), agent.stuck_for());
        let _: (Option<&Corridor>, Option<Crossing>) = (agent.corridor(), agent.crossing());
        let _ = [agent.state(), Idle, Planning, Walking, OnLink, Arrived, CutOff, Steered, Suspended];
        let own: AgentSettings = agent.settings();
        let _: [f64; 7] = [
            own.radius,
            own.height,
            own.max_speed,
            own.max_acceleration,
            own.stopping_distance,
            own.look_ahead,
            own.separation,
        ];
        let _: (u8, Option<FilterId>, bool) = (own.priority, own.filter, own.manual_links);
        let _: (usize, f64) = (CrowdSettings::default().search_budget, CrowdSettings::default().replan_interval);
        let _: (AgentId, Option<LinkId>) = (event.agent, event.link);
        let _ = [
            event.kind,
            EventKind::Arrived,
            EventKind::CutOff,
            EventKind::EnteredLink,
            EventKind::LeftLink,
            EventKind::Displaced,
        ];
        let _: (Link, [Position; 2], f64) = (crossing.link, [crossing.from, crossing.to], crossing.progress);
        let _: (Position, [f64; 2], [f64; 2]) = (cart.position, cart.velocity, [cart.radius, cart.height]);
        let _ = [UnknownAgent, UnknownMovingObstacle, UnknownFilter, NotOnLink, Query(QueryError::Stale)];
        let _: Option<&'static str> = if let OutOfRange { rule, .. } = error { Some(rule) } else { None };
    }
}

mod level {
    use navbake_level::*;

    use super::*;

    have!(Clone; Shape, Area, Door, Link, Marker, Body);
    have!(Clone, Default; Level, Instance);
    have!(Clone, PartialEq; Figure, Purpose);
    have!(Clone, Default, Eq; Origin, ReadOptions, UpAxis);
    have!(Copy, Eq; FillRule, UpAxis);
    have!(Copy, Default, PartialEq, Into<[f64; 3]>; Point);
    have!(Into<Point>; [f32; 2], [f32; 3], [f64; 2], [f64; 3]);
    have!(Clone, Eq, Hash, Display, std::str::FromStr<Err = Diagnostic>; LayerChoice);
    have!(Clone, PartialEq, Error; Diagnostic);

    fn reading(options: ReadOptions, file: &File) -> Result<(), Diagnostic> {
        let (level, _): (Level, Vec<Level>) = (read(file, &options)?, read_levels(file, &options)?);
        let _: ([Vec<LayerChoice>; 2], Option<String>, bool) =
            ([options.walkable, options.obstacles], options.level, options.whole_world);
        let _ = [options.up, UpAxis::Y, UpAxis::Z];
        let _: (Origin, Option<&Shape>, ()) = (level.origin(), level.shapes().next(), level.validate()?);
        let _: ([Vec<Shape>; 2], Vec<Area>, Vec<Door>) = ([level.walkable, level.obstacles], level.areas, level.doors);
        let _: (Vec<Link>, Vec<Marker>, Vec<Body>, bool) = (level.links, level.markers, level.scene, level.y_down);
        let _: (Option<String>, Vec<PathBuf>, Vec<Diagnostic>, Vec<String>) =
            (level.name, level.files, level.warnings, level.notes);

        let origin: Origin = Origin::in_file(file).on_line(1_usize);
        let error = Diagnostic::new(&origin, "", String::new()).near([0.0_f64; 2]);
        let _: (&Origin, [&str; 2], Option<[f64; 2]>) =
            (error.origin(), [error.message(), error.help()], error.position());
        let _: (Option<Arc<File>>, [Option<usize>; 2]) = (origin.file, [origin.line, origin.column]);
        let _: ([Option<Arc<str>>; 2], Option<String>) = ([origin.level, origin.layer], origin.object);
        Ok(())
    }

    fn building(mut level: Level, Point { x, y, z }: Point, size: f64) -> Result<(), Diagnostic> {
        let at = Point { x, y, z };
        let [shape, ..] = [
            Shape::polygon([at]),
            Shape::rectangle([x, y], [z, size]),
            Shape::circle(at, size),
            Shape::line([at], size),
        ];
        let shape = Shape::new(shape.figure).with_floor("").with_origin(Origin::default());
        let _: (Option<&Point>, f64, &Option<String>, &Origin) =
            (shape.figure.points().next(), shape.figure.reach(), &shape.floor, &shape.origin);
        let _ = [
            Figure::Polygon { outline: vec![at], holes: vec![vec![at]] },
            Figure::Compound { rings: vec![vec![at]], fill: FillRule::NonZero },
            Figure::Circle { centre: at, radius: size },
            Figure::Line { points: vec![at], width: size },
        ];
        let _ = |rule: FillRule| match rule {
            FillRule::NonZero | FillRule::EvenOdd => (),
        };
        let (area, door, link, marker) =
            (Area::new("", size, shape.clone()), Door::new("", shape), Link::new("", at, at), Marker::new("", at));
        let _: ([String; 4], f64, [Shape; 2]) =
            ([area.name, door.name, link.name, marker.name], area.cost, [area.shape, door.shape]);
        let _: ([Point; 3], [Option<String>; 2], bool, Option<f64>) =
            ([link.from, link.to, marker.position], link.floors, link.one_way, link.cost);
        let body = Body::new(Purpose::Ground, vec![[at; 3]]).with_origin(link.origin);
        let _: (Vec<[Point; 3]>, [Origin; 2], Option<String>) =
            (body.triangles, [body.origin, marker.origin], marker.floor);
        let _ = [
            body.purpose,
            Purpose::Scenery,
            Purpose::Obstacle,
            Purpose::Area { name: String::new(), cost: size },
            Purpose::Door { name: String::new() },
        ];
        let Instance { name, at, turn, floor, origin, .. } = Instance::new("", at);
        let _: (String, Point, f64, Option<String>, Origin) = (name, at, turn, floor, origin);
        level.place(&Level::default(), Instance::default())
    }
}

mod baker {
    use navbake_baker::*;
    use navbake_level::{Diagnostic, Level};

    use super::*;

    have!(Clone; Bake);
    have!(Clone, Default, PartialEq; Settings, AgentShape);
    have!(Copy, Default, Eq; IndexBudget, Triangulator);
    have!(Copy, PartialEq; Progress);
    have!(Copy, Eq, Hash, Display; Stage);

    fn baking(level: &Level, own: Settings) -> Result<(), Diagnostic> {
        let done: Bake = bake(level, &own)?;
        let _: (&[u8], &[Diagnostic], io::Result<()>) = (done.bytes(), done.warnings(), done.save(File::new("")));
        let _: Vec<u8> = done.into_bytes();
        let _: Option<Bake> = bake_with_progress(level, &own, |Progress { stage, fraction, .. }| {
            use Stage::*;
            let _: ([Stage; 8], f64) =
                ([stage, Surface, Ground, Polygons, Landmarks, Visibility, Index, Chunks], fraction);
            ControlFlow::Break(())
        })?;
        let _: [f64; 7] =
            [own.step, own.slope, own.max_drop, own.max_jump, own.max_climb, own.simplify, own.min_island_area];
        let _: [Option<f64>; 4] = [own.height, own.cell_size, own.link_spacing, own.chunk_size];
        let _: [bool; 3] = [own.faces, own.chunks, own.drop_unmarked_islands];
        let _ = [own.triangulator, Triangulator::Delaunay, Triangulator::Earcut];
        let _ = [own.index, IndexBudget::Auto, IndexBudget::Bytes(0_u64), IndexBudget::Unlimited, IndexBudget::Off];
        let _: (f64, &[[f64; 2]]) = (own.agent.radius(), own.agent.footprint());
        let _ = [own.agent, AgentShape::with_radius(1.0_f64)?, AgentShape::with_footprint(&[[0.0_f64; 2]])?];
        Ok(())
    }

    /// A default is part of what a program was written against.
    #[test]
    fn the_defaults_are_those_of_release_1() {
        let own = Settings::default();
        assert_eq!([own.agent.radius(), own.step, own.slope], [0.0, 0.3, 45.0]);
        assert_eq!([own.max_drop, own.max_jump, own.max_climb, own.simplify, own.min_island_area], [0.0; 5]);
        assert_eq!([own.height, own.cell_size, own.link_spacing, own.chunk_size], [None; 4]);
        assert_eq!([own.faces, own.chunks, own.drop_unmarked_islands], [false; 3]);
        assert_eq!((own.triangulator, own.index), (Triangulator::Delaunay, IndexBudget::Auto));
    }
}

mod hertel_mehlhorn {
    use navbake_hertel_mehlhorn::{Error as Fault, Neighbour, Region, Regions, merge};

    use super::*;

    have!(Clone; Regions);
    have!(Copy; Region);
    have!(Copy, Eq, Hash; Neighbour);
    have!(Copy, Eq, Error; Fault);

    fn merging(region: Region, beyond: Neighbour) -> Result<(), Fault> {
        let regions: Regions = merge(&[[0.0_f64; 2]], &[[0_u32; 3]], |_: usize, _: usize| true)?;
        let _: ([usize; 2], bool) = ([regions.len(), regions.iter().len()], regions.is_empty());
        let _: [Option<Region>; 2] = [regions.get(0_usize), regions.iter().next()];
        let _: ([usize; 4], &[u32]) =
            ([region.index(), region.triangle(), beyond.region, beyond.edge], region.vertices());
        let _: (usize, Option<Option<Neighbour>>) = (region.neighbours().len(), region.neighbours().next());
        let _ =
            [Fault::TooLarge, Fault::MissingVertex(0_usize), Fault::NoPositiveArea(0_usize), Fault::Overlap(0_usize)];
        Ok(())
    }
}
