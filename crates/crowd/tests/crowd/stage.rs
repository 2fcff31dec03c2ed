//! A crowd on a level, with a watch on what must hold in every frame.

use navbake_baker::IndexBudget;
use navbake_crowd::{Agent, AgentId, AgentSettings, Crowd, Event, EventKind, State};
use navbake_level::{Door, Level, Shape};
use navbake_runtime::{Doors, NavMesh, Options, Position, World};
use navbake_tests::oracle::Oracle;
use navbake_tests::plane::P;
use navbake_tests::{bake, settings};

pub const RADIUS: f64 = 0.4;
pub const SPEED: f64 = 2.0;

/// Speeds, each with the seconds in a frame.
pub const PACES: [(f64, f64); 3] = [(1.2, 0.1), (3.0, 1.0 / 30.0), (7.0, 1.0 / 144.0)];

pub fn person() -> AgentSettings {
    AgentSettings::new(RADIUS, SPEED)
}

/// Open ground, from -`half` to `half` both ways.
pub fn field(half: f64) -> Level {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([-half; 2], [half; 2]));
    level
}

/// A field cut in two along X = 0 by a wall with doorways, each given by its name, its Y and its width.
pub fn two_rooms(thickness: f64, doorways: &[(&str, f64, f64)]) -> Level {
    let (mut level, half) = (Level::default(), thickness / 2.0);
    level.walkable.extend([-1.0, 1.0].map(|side| Shape::rectangle([side * half, -10.0], [side * 20.0, 10.0])));
    for &(name, y, width) in doorways {
        let across = |half: f64| Shape::rectangle([-half, y - width / 2.0], [half, y + width / 2.0]);
        level.walkable.push(across(half));
        level.doors.push(Door::new(name, across(0.1)));
    }
    level
}

/// Places in files of eight, 1.2 apart, that start at `x` and go on away from X = 0.
pub fn ranks(x: f64, count: usize) -> impl Iterator<Item = P> {
    (0..count).map(move |k| [x + x.signum() * 1.2 * (k / 8) as f64, 1.2 * (k % 8) as f64 - 4.2])
}

/// Places in a square block, 1 apart.
pub fn block([x, y]: P, count: usize) -> impl Iterator<Item = P> {
    let side = (count as f64).sqrt().ceil() as usize;
    let offset = move |k: usize| k as f64 - (side - 1) as f64 / 2.0;
    (0..count).map(move |k| [x + offset(k / side), y + offset(k % side)])
}

pub struct Stage {
    pub mesh: NavMesh,
    pub doors: Doors,
    pub world: World,
    pub crowd: Crowd,
    /// In seconds.
    pub frame: f64,
    pub time: f64,
    pub events: Vec<Event>,
    /// The deepest that two agents have been in each other, as a fraction of the sum of their radii.
    pub overlap: f64,
    oracle: Oracle,
}

impl Stage {
    pub fn new(level: &Level) -> Self {
        Self::on(bake(level, &settings(RADIUS, IndexBudget::Auto)).unwrap())
    }

    pub fn on(mesh: NavMesh) -> Self {
        let (doors, crowd, oracle) = (Doors::new(&mesh), Crowd::new(&mesh), Oracle::new(&mesh, &[]));
        let world = World::new(&mesh);
        Self { mesh, doors, world, crowd, frame: 1.0 / 30.0, time: 0.0, events: Vec::new(), overlap: 0.0, oracle }
    }

    pub fn with_budget(mut self, polygons: usize) -> Self {
        let mut settings = self.crowd.settings();
        settings.search_budget = polygons;
        self.crowd.set_settings(settings).unwrap();
        self
    }

    pub fn add(&mut self, at: impl Into<Position>, settings: AgentSettings) -> AgentId {
        self.crowd.add_agent(at.into(), settings, Options::new().world(&self.world)).unwrap()
    }

    pub fn send(&mut self, from: impl Into<Position>, to: impl Into<Position>) -> AgentId {
        self.send_as(person(), from, to)
    }

    pub fn send_as(&mut self, settings: AgentSettings, from: impl Into<Position>, to: impl Into<Position>) -> AgentId {
        let id = self.add(from, settings);
        self.crowd.set_goal(id, to).unwrap();
        id
    }

    pub fn agent(&self, id: AgentId) -> Agent<'_> {
        self.crowd.agent(id).unwrap()
    }

    pub fn at(&self, id: AgentId) -> Position {
        self.agent(id).position()
    }

    pub fn count(&self, state: State) -> usize {
        self.crowd.agents().filter(|agent| agent.state() == state).count()
    }

    pub fn events_of(&self, id: AgentId) -> Vec<EventKind> {
        self.events.iter().filter(|event| event.agent == id).map(|event| event.kind).collect()
    }

    /// Shuts these doors, and opens the rest.
    pub fn shut(&mut self, names: &[&str]) {
        self.doors = Doors::new(&self.mesh);
        names.iter().for_each(|name| self.doors.close(self.mesh.door(name).unwrap()).unwrap());
        self.oracle = Oracle::new(&self.mesh, names);
    }

    /// One frame, in which every agent must keep to open ground and to its speed.
    pub fn tick(&mut self) {
        let before: Vec<Position> = self.crowd.agents().map(Agent::position).collect();
        self.crowd.update(self.frame, Options::new().doors(&self.doors).world(&self.world)).unwrap();
        self.time += self.frame;
        self.events.extend(self.crowd.events());
        let mut on_foot = Vec::new();
        for (agent, before) in self.crowd.agents().zip(before).filter(|(agent, _)| agent.state() != State::OnLink) {
            let (at, settings) = (agent.position(), agent.settings());
            let is_on_ground = !self.oracle.holding(at.into()).is_empty() || self.oracle.to_ground(at.into()) < 1e-4;
            assert!(is_on_ground, "{agent:?} is off the mesh");
            let has_jumped = |event: &Event| {
                event.agent == agent.id() && matches!(event.kind, EventKind::LeftLink | EventKind::Displaced)
            };
            let most = settings.max_speed * self.frame + 0.02 * settings.radius;
            assert!(
                at.ground_distance(before) <= most || self.crowd.events().iter().any(has_jumped),
                "{agent:?} leapt"
            );
            for &(other, radius) in on_foot.iter().filter(|other: &&(Position, f64)| (other.0.z - at.z).abs() < 1.0) {
                self.overlap = self.overlap.max(1.0 - at.ground_distance(other) / (radius + settings.radius));
            }
            on_foot.push((at, settings.radius));
        }
    }

    pub fn run_for(&mut self, seconds: f64) {
        (0..(seconds / self.frame).round() as usize).for_each(|_| self.tick());
    }

    /// Runs until something holds, which must be within so many seconds.
    #[track_caller]
    pub fn run_until(&mut self, seconds: f64, mut holds: impl FnMut(&Self) -> bool) {
        let deadline = self.time + seconds;
        while !holds(self) {
            let is_busy = |agent: &Agent| !matches!(agent.state(), State::Arrived | State::Idle);
            assert!(self.time < deadline, "out of time: {:?}", self.crowd.agents().filter(is_busy).collect::<Vec<_>>());
            self.tick();
        }
    }

    /// Runs until all that have a goal have arrived.
    #[track_caller]
    pub fn finish(&mut self, seconds: f64) {
        self.run_until(seconds, |stage| {
            stage.count(State::Arrived) + stage.count(State::Idle) == stage.crowd.agent_count()
        });
    }

    /// As [`finish`](Self::finish), and then each must come to stand on its own goal.
    #[track_caller]
    pub fn finish_on_goals(&mut self, seconds: f64) {
        self.finish(seconds);
        let is_home = |agent: Agent| agent.goal().is_none_or(|goal| goal.ground_distance(agent.position()) < 0.05);
        self.run_until(10.0, |stage| stage.crowd.agents().all(is_home));
    }

    /// Runs until nobody has moved 5 cm for 5 s, which must begin within so many seconds.
    #[track_caller]
    pub fn come_to_rest(&mut self, seconds: f64) {
        let (mut since, mut places) = (self.time, Vec::from_iter(self.crowd.agents().map(Agent::position)));
        self.run_until(seconds + 5.5, |stage| {
            if stage.crowd.agents().zip(&places).any(|(agent, place)| agent.position().ground_distance(place) > 0.05) {
                (since, places) = (stage.time, stage.crowd.agents().map(Agent::position).collect());
            }
            stage.time > since + 5.0
        });
    }

    #[track_caller]
    pub fn assert_overlap_under(&self, fraction: f64) {
        assert!(self.overlap < fraction, "two agents overlapped by {:.1}%", 100.0 * self.overlap);
    }
}
