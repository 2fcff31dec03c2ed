//! Random skirmishes: levels, sizes, speeds, frame rates, orders and buildings.
//!
//! With `NAVBAKE_FILMS` set to a folder, each leaves a film there.

#[path = "../../examples/village/film.rs"]
mod film;

use fastrand::Rng;
use film::Film;
use navbake_crowd::{Agent, AgentId, AgentSettings, EventKind, Formation, GroupOrder, State};
use navbake_lab::generate;
use navbake_runtime::{Obstacle, ObstacleId, Options, Position, Query};
use navbake_tests::seeds;

use crate::stage::{Stage, two_rooms};

struct Skirmish {
    stage: Stage,
    query: Query,
    rng: Rng,
    squads: Vec<Vec<AgentId>>,
    buildings: Vec<ObstacleId>,
    /// Where it is to be written, and its frames so far.
    film: Option<(String, Film, u32)>,
}

impl Skirmish {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut stage = Stage::new(&match seed % 4 {
            0 => generate::rooms(3, seed),
            1 => generate::scatter(4, seed),
            2 => generate::maze(6, seed, generate::Algorithm::Backtracker),
            _ => two_rooms(0.2, &[("south", -5.0, 1.0 + rng.f64()), ("north", 6.0, 1.0 + 3.0 * rng.f64())]),
        });
        stage.frame = 1.0 / [10.0, 20.0, 30.0, 60.0][rng.usize(..4)];
        let folder = std::env::var("NAVBAKE_FILMS").ok();
        let film = folder.map(|folder| (format!("{folder}/{seed}.svg"), Film::new(&stage.mesh), 0));
        let mut game = Self { query: Query::new(&stage.mesh), stage, rng, squads: vec![], buildings: vec![], film };
        for _ in 0..4 {
            let (camp, rng) = (game.anywhere(), &mut game.rng);
            let radius = [0.25, 0.4, 0.4, 0.55][rng.usize(..4)];
            let settings = AgentSettings::new(radius, 1.5 + 3.5 * rng.f64());
            let squad = (0..rng.usize(1..(6.0 / radius) as usize)).map(|_| game.stage.add(camp, settings)).collect();
            game.squads.push(squad);
        }
        game
    }

    fn anywhere(&mut self) -> Position {
        let mut rng = navbake_runtime::Rng::new(self.rng.u64(..));
        self.query.random_point(&mut rng, Options::new()).unwrap().position()
    }

    fn act(&mut self) {
        let (place, squad) = (self.anywhere(), self.squads[self.rng.usize(..self.squads.len())].clone());
        match self.rng.u32(..10) {
            0..3 => {
                let stopping_distance = [0.0, 0.0, 1.5][self.rng.usize(..3)];
                for id in squad {
                    let mut settings = self.stage.agent(id).settings();
                    settings.stopping_distance = stopping_distance;
                    self.stage.crowd.set_agent_settings(id, settings).unwrap();
                    self.stage.crowd.set_goal(id, place).unwrap();
                }
            }
            3..6 => {
                let mut order = GroupOrder::new(place);
                order.formation = [Formation::Cluster, Formation::Wedge, Formation::Ranks(4)][self.rng.usize(..3)];
                self.stage.crowd.order_group(&squad, order).unwrap();
            }
            6 => squad.into_iter().for_each(|id| {
                let own = self.anywhere();
                self.stage.crowd.set_goal(id, own).unwrap();
            }),
            7 if !self.buildings.is_empty() => self.stage.world.remove_obstacle(self.buildings.remove(0)).unwrap(),
            _ => {
                let site = if self.rng.bool() { self.stage.at(squad[0]) } else { place };
                let building = Obstacle::oriented_box(site, [0, 1].map(|_| 1.0 + 2.0 * self.rng.f64()), self.rng.f64());
                self.buildings.push(self.stage.world.add_obstacle(&building).unwrap());
            }
        }
    }

    /// One frame, in which nobody may cross a baked wall or stand in a building.
    fn tick(&mut self) {
        let before: Vec<_> = self.stage.crowd.agents().map(Agent::position).collect();
        self.stage.tick();
        let Stage { crowd, world, time, .. } = &self.stage;
        for (agent, from) in crowd.agents().zip(before).filter(|own| own.0.state() != State::Suspended) {
            let (to, is_displaced) = (agent.position(), |kind| kind == EventKind::Displaced);
            let is_thrown = crowd.events().iter().any(|event| event.agent == agent.id() && is_displaced(event.kind));
            let walk = self.query.find_cost(from, to, Options::new()).unwrap();
            assert!(walk < 3.0 * from.ground_distance(to) + 0.01 || (is_thrown && walk < 4.0), "{agent:?} from {from}");
            let ground = self.query.nearest_point(to, Options::new().world(world)).unwrap();
            assert!(ground.position().ground_distance(to) < 1e-4, "{agent:?} is in a building");
        }
        if let Some((_, film, frames)) = self.film.as_mut().filter(|film| f64::from(film.2) < 4.0 * time) {
            film.shoot(world, None, &Vec::from_iter(crowd.agents().map(|own| (own.position(), own.settings().radius))));
            *frames += 1;
        }
    }

    fn run_for(&mut self, seconds: f64) {
        (0..(seconds / self.stage.frame) as usize).for_each(|_| self.tick());
    }

    /// Runs until all have stopped trying, and nobody has moved 5 cm for 5 s.
    fn run_out(&mut self) {
        loop {
            let before: Vec<_> = self.stage.crowd.agents().map(Agent::position).collect();
            self.run_for(5.0);
            let is_busy = |(agent, from): &(Agent, Position)| {
                matches!(agent.state(), State::Planning | State::Walking)
                    || agent.position().ground_distance(from) > 0.05
            };
            let busy: Vec<_> = self.stage.crowd.agents().zip(before).filter(is_busy).map(|own| own.0).collect();
            if busy.is_empty() {
                return;
            }
            assert!(self.stage.time < 400.0, "no rest: {busy:?}");
        }
    }
}

/// Also when a check has failed, which is when the film is most wanted.
impl Drop for Skirmish {
    fn drop(&mut self) {
        if let Some((file, film, frames @ 1..)) = &self.film {
            std::fs::write(file, film.to_svg(frames.div_ceil(8))).unwrap();
        }
    }
}

#[test]
fn nobody_crosses_a_wall_all_who_can_arrive_do_and_the_crowd_comes_to_rest() {
    for seed in seeds(8) {
        let mut game = Skirmish::new(seed);
        for _ in 0..14 {
            game.act();
            game.run_for(1.5);
        }
        game.run_out();
        let Skirmish { stage, query, .. } = &mut game;
        // They may stand in single file, but no farther off than all of them would reach.
        let file: f64 = stage.crowd.agents().map(|agent| 2.0 * agent.settings().radius).sum();
        for (agent, goal) in stage.crowd.agents().filter_map(|agent| Some((agent, agent.goal()?))) {
            match query.find_cost(agent.position(), goal, Options::new().world(&stage.world)) {
                Ok(left) => assert!(agent.state() == State::Arrived && left < 2.0 + 0.5 * file, "{agent:?}: {left}"),
                Err(_) => assert!(matches!(agent.state(), State::CutOff | State::Suspended), "{agent:?} to {goal}"),
            }
        }
    }
}
