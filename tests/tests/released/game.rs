//! A whole small game, with no screen: a player, a crate to push, a gate, mud, a jump, guards, a thread that plans, and
//! a saved game.

use std::error::Error;
use std::thread::{self, JoinHandle};

use navbake_baker::{AgentShape, Settings};
use navbake_crowd::{AgentId, AgentSettings, Crowd, EventKind, MovingObstacle, MovingObstacleId};
use navbake_level::{Area, Door, Level, Link, Marker, Shape};
use navbake_runtime::{
    Corridor, Doors, Filter, Location, NavMesh, Obstacle, ObstacleId, Options, Path, Position, Query, QueryError, World,
};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// In metres and seconds.
const RADIUS: f64 = 0.4;
const HEIGHT: f64 = 1.8;
const SPEED: f64 = 4.0;
const SIGHT: f64 = 9.0;
const FRAME: f64 = 1.0 / 60.0;
const BEATS: [[[f64; 2]; 2]; 2] = [[[18.0, 3.0], [27.0, 3.0]], [[27.0, 17.0], [18.0, 17.0]]];

fn bake() -> Outcome<NavMesh> {
    let mut level = Level::default();
    level.walkable = vec![Shape::rectangle([0.0, 0.0], [30.0, 20.0]), Shape::rectangle([32.0, 0.0], [40.0, 20.0])];
    level.obstacles = vec![Shape::rectangle([14.0, 0.0], [15.0, 8.0]), Shape::rectangle([14.0, 11.0], [15.0, 20.0])];
    level.doors.push(Door::new("gate", Shape::rectangle([14.0, 8.0], [15.0, 11.0])));
    level.areas.push(Area::new("mud", 3.0, Shape::rectangle([20.0, 0.0], [23.0, 20.0])));
    level.links.push(Link::new("jump", [29.0, 10.0], [33.0, 10.0]));
    level.markers = vec![Marker::new("spawn", [6.0, 9.5]), Marker::new("exit", [38.0, 10.0])];
    let mut settings = Settings::default();
    settings.agent = AgentShape::with_radius(RADIUS)?;
    Ok(NavMesh::from_bytes(navbake_baker::bake(&level, &settings)?.bytes())?)
}

/// All that outlasts the program.
#[derive(Clone, Debug, PartialEq)]
struct Saved {
    player: Position,
    crate_centre: Position,
    closed: Vec<String>,
    guards: Vec<Position>,
}

struct Ground {
    world: World,
    doors: Doors,
}

impl Ground {
    fn options(&self) -> Options<'_> {
        Options::new().world(&self.world).doors(&self.doors)
    }
}

struct Guard {
    id: AgentId,
    leg: usize,
}

struct Game {
    ground: Ground,
    query: Query,
    crowd: Crowd,
    guards: Vec<Guard>,
    player: Location,
    /// The player, as the guards avoid it.
    body: MovingObstacleId,
    stick: Option<[f64; 2]>,
    planning: Option<JoinHandle<Result<Path, QueryError>>>,
    way: Option<Corridor>,
    crate_id: ObstacleId,
    crate_centre: Position,
    jumps: u32,
    was_seen: bool,
}

fn crate_at(centre: Position) -> Obstacle {
    Obstacle::oriented_box(centre, [1.0, 1.0], 0.0)
}

impl Game {
    fn load(mesh: &NavMesh, saved: &Saved) -> Outcome<Self> {
        let mut ground = Ground { world: World::new(mesh), doors: Doors::new(mesh) };
        saved.closed.iter().try_for_each(|name| ground.doors.close(mesh.door(name)?))?;
        let crate_id = ground.world.add_obstacle(&crate_at(saved.crate_centre))?;

        let (query, mut crowd, mut armoured) = (Query::new(mesh), Crowd::new(mesh), Filter::new(mesh));
        armoured.forbid_link("jump")?;
        let mut settings = AgentSettings::new(RADIUS, 2.5);
        (settings.filter, settings.stopping_distance) = (Some(crowd.add_filter(armoured)?), 1.0);
        let mut guards = Vec::new();
        for position in &saved.guards {
            guards.push(Guard { id: crowd.add_agent(position, settings, ground.options())?, leg: 1 });
        }
        let player = query.locate(saved.player, ground.options())?;
        let body = crowd.add_moving_obstacle(MovingObstacle::new(player, RADIUS))?;
        let (stick, planning, way, jumps, was_seen) = Default::default();
        let crate_centre = saved.crate_centre;
        Ok(Self {
            ground,
            query,
            crowd,
            guards,
            player,
            body,
            stick,
            planning,
            way,
            crate_id,
            crate_centre,
            jumps,
            was_seen,
        })
    }

    fn save(&self) -> Saved {
        Saved {
            player: self.player.position(),
            crate_centre: self.crate_centre,
            closed: self.ground.doors.closed_names().map(str::to_owned).collect(),
            guards: self.crowd.agents().map(|guard| guard.position()).collect(),
        }
    }

    fn click(&mut self, goal: Position) {
        let Ground { world, doors } = &self.ground;
        let (mut query, snapshot, doors, from) =
            (Query::new(world.mesh()), world.snapshot(), doors.clone(), self.player);
        self.stick = None;
        self.planning = Some(thread::spawn(move || {
            let options = Options::new().snapshot(&snapshot).doors(&doors).partial(true).polygons(true);
            query.find_path(from, goal, options).cloned()
        }));
    }

    fn update(&mut self) -> Outcome {
        let before = self.player.position();
        self.player = self.query.relocate(self.player, HEIGHT, self.ground.options())?;
        let mud = self.query.area_at(self.player, self.ground.options())?.map_or(1.0, |area| area.cost());
        match self.stick {
            Some(stick) => self.push_on(stick.map(|part| part * SPEED * FRAME / mud))?,
            None => self.walk_on(SPEED * FRAME / mud)?,
        }
        let (now, mut body) = (self.player.position(), MovingObstacle::new(before, RADIUS));
        body.velocity = [(now.x - before.x) / FRAME, (now.y - before.y) / FRAME];
        self.crowd.set_moving_obstacle(self.body, body)?;
        self.move_guards()
    }

    fn push_on(&mut self, [x, y]: [f64; 2]) -> Outcome {
        let at = self.player.position();
        let to = [at.x + x, at.y + y];
        let is_stopped = self.query.raycast(self.player, to, self.ground.options())?.is_some();
        if is_stopped && at.ground_distance(self.crate_centre) < 1.1 {
            self.crate_centre = [self.crate_centre.x + x, self.crate_centre.y + y].into();
            self.ground.world.move_obstacle(self.crate_id, &crate_at(self.crate_centre))?;
        }
        self.player = self.query.move_along_surface(self.player, to, self.ground.options())?;
        Ok(())
    }

    fn walk_on(&mut self, stride: f64) -> Outcome {
        let options = self.ground.options();
        // A real game would go on until the thread `is_finished`.
        if let Some(planning) = self.planning.take() {
            self.way = Some(Corridor::from_path(&planning.join().unwrap()?, options)?);
        }
        let Some(way) = &mut self.way else { return Ok(()) };
        if way.is_partial() || way.is_blocked(options)? {
            way.replan(&mut self.query, options)?;
        }
        let Some(step) = way.path_ahead(&mut self.query, 1, options)?.steps().next() else { return Ok(()) };
        self.jumps += u32::from(step.link.is_some());
        self.player = match step.link {
            Some(_) => way.take_link(options)?.unwrap_or(self.player),
            None => way.move_agent(step.from.toward(step.to, stride), options)?,
        };
        Ok(())
    }

    fn move_guards(&mut self) -> Outcome {
        let options = self.ground.options();
        for (guard, beat) in self.guards.iter().zip(BEATS) {
            let agent = self.crowd.agent(guard.id)?;
            let sees = agent.position().ground_distance(self.player) < SIGHT
                && self.query.can_walk_straight(agent.location(), self.player, options)?;
            self.was_seen |= sees;
            self.crowd.set_goal(guard.id, if sees { self.player.position() } else { beat[guard.leg].into() })?;
        }
        self.crowd.update(FRAME, options)?;
        for event in self.crowd.events().iter().filter(|event| event.kind == EventKind::Arrived) {
            self.guards[event.agent.index()].leg ^= 1;
        }
        Ok(())
    }

    fn play(&mut self, seconds: u32) -> Outcome {
        (0..60 * seconds).try_for_each(|_| self.update())
    }
}

#[test]
fn the_game_can_be_played_to_its_end() -> Outcome {
    let mesh = bake()?;
    let (spawn, exit) = (mesh.marker("spawn")?, mesh.marker("exit")?);
    let guards = BEATS.map(|beat| beat[0].into()).to_vec();
    let start = Saved { player: spawn, crate_centre: [8.0, 9.5].into(), closed: vec!["gate".to_owned()], guards };
    let mut game = Game::load(&mesh, &start)?;

    game.stick = Some([1.0, 0.0]);
    game.play(1)?;
    assert!(game.crate_centre.x > 10.0 && game.player.position().x < game.crate_centre.x - 0.89);

    game.click(exit);
    game.play(3)?;
    assert!(game.player.position().ground_distance([13.6, 10.0]) < 1e-3 && !game.was_seen);

    let saved = game.save();
    assert_ne!(saved.guards, start.guards);
    let mut loaded = Game::load(&mesh, &saved)?;
    assert_eq!(loaded.save(), saved);
    loaded.click(exit);
    for mut game in [game, loaded] {
        game.ground.doors.open(mesh.door("gate")?)?;
        game.play(9)?;
        assert!(game.player.position().ground_distance(exit) < 1e-3 && game.jumps == 1 && game.was_seen);
        assert!(game.crowd.agents().all(|guard| guard.position().x < 30.0));
    }
    Ok(())
}
