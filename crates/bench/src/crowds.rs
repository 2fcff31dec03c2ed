//! Crowds beside DetourCrowd. An update is only as good as the headway that it makes and the bodies that it keeps
//! apart, so both are measured too, from the positions alone.

use std::collections::HashMap;

use anyhow::Result;
use navbake_baker::IndexBudget;
use navbake_crowd::{AgentSettings, Crowd, State};
use navbake_lab::generate;
use navbake_level::{Level, Shape};
use navbake_runtime::{NavMesh, Options, Position, Query, Rng};

use crate::detour_crowd::{Avoidance, DetourCrowd};
use crate::subject::{self, Trip};
use crate::timing::{figure, mean, row, seconds, table};

/// The agent of Recast's demo, at the radius of the other tables. In metres and seconds.
const RADIUS: f64 = 0.4;
const SPEED: f64 = 3.5;
const ACCELERATION: f64 = 8.0;

const FRAME: f64 = 1.0 / 30.0;
const FRAMES: usize = 200;

/// The lengths of the trips. Nobody arrives and rests, and every way fits in DetourCrowd's corridor.
const TRIP: std::ops::Range<f64> = 25.0..50.0;

/// An agent has arrived once it has been within this many metres of its goal. A race ends after so many seconds.
const ARRIVED: f64 = 1.0;
const LONGEST_RACE: f64 = 180.0;

enum Rival {
    Navbake(Box<Crowd>),
    Detour(DetourCrowd),
}

struct Entrant {
    name: &'static str,
    rival: Rival,
    milliseconds: Vec<f64>,
    /// For each agent in each sampled frame, how deep it is in another, as a share of its width.
    overlaps: Vec<f64>,
}

/// Measures the levels whose names hold `wanted`.
pub fn run(wanted: &str) -> Result<()> {
    updates(wanted)?;
    races(wanted)?;
    if "scatter".contains(wanted) { growth() } else { Ok(()) }
}

/// Generated levels, each at two sizes with about the same room for an agent.
fn updates(wanted: &str) -> Result<()> {
    table(
        &format!("Crowds, over {FRAMES} updates of a thirtieth of a second"),
        "Level | Agents | Crowd | Mean ms | Slowest 1% ms | Times navbake's | \
         Headway % | Agents over a tenth overlapped % | Deepest overlap %",
    );
    let cases = [
        ("scatter", 1000, generate::scatter(9, 1)),
        ("scatter", 10_000, generate::scatter(33, 1)),
        ("rooms", 1000, generate::rooms(8, 1)),
        ("rooms", 10_000, generate::rooms(25, 1)),
    ];
    for (name, agents, level) in cases.iter().filter(|case| case.0.contains(wanted)) {
        let mesh = subject::mesh(level, RADIUS, IndexBudget::Auto)?;
        let trips = trips(&mesh, *agents)?;
        let mut entrants = entrants(&mesh, &trips, ALL)?;
        for frame in 1..=FRAMES {
            // They take turns frame by frame, so that the machine's noise falls on all alike.
            for entrant in &mut entrants {
                let (time, outcome) = seconds(|| entrant.rival.update());
                entrant.milliseconds.push(outcome.map(|()| time * 1e3)?);
                if frame % 10 == 0 {
                    entrant.overlaps.extend(overlaps(&entrant.rival.positions()));
                }
            }
        }
        let own = mean(entrants[0].milliseconds.iter().copied());
        for Entrant { name: crowd, rival, mut milliseconds, overlaps } in entrants {
            milliseconds.sort_by(f64::total_cmp);
            let time = mean(milliseconds.iter().copied());
            let overlapping = mean(overlaps.iter().map(|&depth| f64::from(depth > 0.1)));
            let shares =
                [headway(&mesh, &trips, &rival.positions())?, overlapping, overlaps.into_iter().fold(0.0, f64::max)];
            let figures = [time, milliseconds[FRAMES * 99 / 100], time / own]
                .into_iter()
                .chain(shares.map(|share| 100.0 * share));
            let names = [name.to_string(), agents.to_string(), crowd.to_owned()];
            row(&names.into_iter().chain(figures.map(figure)).collect::<Vec<_>>());
        }
    }
    Ok(())
}

/// Whole trips, until nineteen in twenty have arrived.
fn races(wanted: &str) -> Result<()> {
    table(
        &format!("Crowds, until 95% have arrived or for {LONGEST_RACE} s"),
        "Scene | Agents | Crowd | Mean ms | Times navbake's | 95% arrive after s | Arrived % | Deepest overlap %",
    );
    for name in ["choke", "crossing", "maze", "scatter", "rooms"].into_iter().filter(|name| name.contains(wanted)) {
        let (mesh, trips) = scene(name)?;
        let mut entrants = entrants(&mesh, &trips, &ALL[..3])?;
        let mut arrivals = vec![vec![false; trips.len()]; entrants.len()];
        let share = |arrived: &[bool]| mean(arrived.iter().map(|&own| f64::from(own)));
        for _ in 0..(LONGEST_RACE / FRAME) as usize {
            for (entrant, arrived) in entrants.iter_mut().zip(&mut arrivals).filter(|own| share(own.1) < 0.95) {
                let (time, outcome) = seconds(|| entrant.rival.update());
                entrant.milliseconds.push(outcome.map(|()| time * 1e3)?);
                let positions = entrant.rival.positions();
                for ((arrived, at), trip) in arrived.iter_mut().zip(&positions).zip(&trips) {
                    *arrived |= at.ground_distance(trip[1]) < ARRIVED;
                }
                if entrant.milliseconds.len() % 10 == 0 {
                    entrant.overlaps.push(overlaps(&positions).into_iter().fold(0.0, f64::max));
                }
            }
        }
        let own = mean(entrants[0].milliseconds.iter().copied());
        for (entrant, arrived) in entrants.into_iter().zip(&arrivals) {
            let (time, deepest) =
                (mean(entrant.milliseconds.iter().copied()), entrant.overlaps.into_iter().fold(0.0, f64::max));
            let after =
                if share(arrived) < 0.95 { "never".into() } else { figure(entrant.milliseconds.len() as f64 * FRAME) };
            let [time, ratio, arrived, deepest] =
                [time, time / own, 100.0 * share(arrived), 100.0 * deepest].map(figure);
            row(&[name.into(), trips.len().to_string(), entrant.name.into(), time, ratio, after, arrived, deepest]);
        }
    }
    Ok(())
}

fn scene(name: &str) -> Result<(NavMesh, Vec<Trip>)> {
    let mut field = Level::default();
    field.walkable.push(Shape::rectangle([-70.0; 2], [70.0; 2]));
    // A block of 25 by 20 that walks 70 m along X, and so keeps its order.
    let block =
        (0..500).map(|k| [-35.0, 35.0].map(|x| [x + 1.5 * f64::from(k / 20 - 12), 1.5 * (f64::from(k % 20) - 9.5)]));
    let mesh = |level: &Level| subject::mesh(level, RADIUS, IndexBudget::Auto);
    let at_random = |level: Level, count: usize| {
        let mesh = mesh(&level)?;
        trips(&mesh, count).map(|trips| (mesh, trips))
    };
    match name {
        "choke" => {
            field.obstacles.extend([-1.0, 1.0].map(|side| Shape::rectangle([-2.0, side * 2.0], [2.0, side * 70.0])));
            Ok((mesh(&field)?, block.map(|trip| trip.map(Position::from)).collect()))
        }
        "crossing" => {
            let both = block.flat_map(|trip| [trip, trip.map(|[x, y]| [y + 0.3, x])]);
            Ok((mesh(&field)?, both.map(|trip| trip.map(Position::from)).collect()))
        }
        "maze" => at_random(generate::maze(24, 1, generate::Algorithm::Backtracker), 400),
        "scatter" => at_random(generate::scatter(9, 1), 1000),
        _ => at_random(generate::rooms(8, 1), 1000),
    }
}

/// navbake alone, on ever larger levels with about the same room for an agent.
fn growth() -> Result<()> {
    table("Crowds as they grow", "Agents | Mean ms | Microseconds an agent | Mean ms on two threads | Times as fast");
    for (agents, size) in [(1000, 9), (3000, 17), (10_000, 33), (50_000, 76)] {
        let mesh = subject::mesh(&generate::scatter(size, 1), RADIUS, IndexBudget::Auto)?;
        let mut entrants = entrants(&mesh, &trips(&mesh, agents)?, &ALL[..2])?;
        for _ in 0..FRAMES {
            for entrant in &mut entrants {
                let (time, outcome) = seconds(|| entrant.rival.update());
                entrant.milliseconds.push(outcome.map(|()| time * 1e3)?);
            }
        }
        let [one, two] = [0, 1].map(|k| mean(entrants[k].milliseconds.iter().copied()));
        let figures = [one, 1e3 * one / agents as f64, two, one / two].map(figure);
        row(&[agents.to_string()].into_iter().chain(figures).collect::<Vec<_>>());
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Kind {
    /// On so many threads.
    Navbake(usize),
    Detour(Avoidance),
}

const ALL: &[(&str, Kind)] = &[
    ("navbake", Kind::Navbake(1)),
    ("navbake, two threads", Kind::Navbake(2)),
    ("DetourCrowd, high quality", Kind::Detour(Avoidance::High)),
    ("DetourCrowd, low quality", Kind::Detour(Avoidance::Low)),
    ("DetourCrowd, no avoidance", Kind::Detour(Avoidance::Off)),
];

/// A crowd of each kind, with all its ways found.
fn entrants(mesh: &NavMesh, trips: &[Trip], kinds: &[(&'static str, Kind)]) -> Result<Vec<Entrant>> {
    let (mut crowd, mut agent) = (Crowd::new(mesh), AgentSettings::new(RADIUS, SPEED));
    agent.max_acceleration = ACCELERATION;
    for &[from, to] in trips {
        let id = crowd.add_agent(from, agent, Options::new())?;
        crowd.set_goal(id, to)?;
    }
    while crowd.agents().any(|agent| agent.state() == State::Planning) {
        crowd.update(0.0, Options::new())?;
    }
    let enter = |&(name, kind): &(&'static str, Kind)| {
        let rival = match kind {
            Kind::Navbake(threads) => {
                let (mut own, mut settings) = (Box::new(crowd.clone()), crowd.settings());
                settings.threads = threads;
                own.set_settings(settings)?;
                Rival::Navbake(own)
            }
            Kind::Detour(avoidance) => Rival::Detour(DetourCrowd::new(mesh, trips, &agent, avoidance)?),
        };
        Ok(Entrant { name, rival, milliseconds: Vec::new(), overlaps: Vec::new() })
    };
    kinds.iter().map(enter).collect()
}

impl Rival {
    fn update(&mut self) -> Result<()> {
        match self {
            Self::Navbake(crowd) => crowd.update(FRAME, Options::new())?,
            Self::Detour(crowd) => crowd.update(FRAME),
        }
        Ok(())
    }

    fn positions(&self) -> Vec<Position> {
        match self {
            Self::Navbake(crowd) => crowd.agents().map(|agent| agent.position()).collect(),
            Self::Detour(crowd) => crowd.positions(),
        }
    }
}

/// Seeded trips, from starts at which no two agents overlap.
fn trips(mesh: &NavMesh, count: usize) -> Result<Vec<Trip>> {
    let (mut query, mut rng, options) = (Query::new(mesh), Rng::new(1), Options::new());
    let (mut trips, mut starts, mut offsets) = (Vec::new(), Plots::default(), fastrand::Rng::with_seed(1));
    while trips.len() < count {
        let from = query.random_point(&mut rng, options)?;
        let [x, y] = [(); 2].map(|()| TRIP.end * (2.0 * offsets.f64() - 1.0));
        let Ok(to) = query.locate([from.position().x + x, from.position().y + y], options) else { continue };
        if from.position().ground_distance(to.position()) < TRIP.end
            && starts.near(from.position()).all(|other| other.ground_distance(from.position()) > 2.0 * RADIUS)
            && query.find_cost(from, to, options).is_ok_and(|length| TRIP.contains(&length))
        {
            starts.add(from.position());
            trips.push([from.position(), to.position()]);
        }
    }
    Ok(trips)
}

/// How much nearer the agents are to their goals by the shortest way, as a share of a walk at full speed.
fn headway(mesh: &NavMesh, trips: &[Trip], positions: &[Position]) -> Result<f64> {
    let (mut query, mut gained) = (Query::new(mesh), 0.0);
    for (&[from, to], &now) in trips.iter().zip(positions) {
        gained += query.find_cost(from, to, Options::new())? - query.find_cost(now, to, Options::new())?;
    }
    Ok(gained / (trips.len() as f64 * SPEED * FRAME * FRAMES as f64))
}

fn overlaps(positions: &[Position]) -> Vec<f64> {
    let mut plots = Plots::default();
    positions.iter().for_each(|&at| plots.add(at));
    let depth = |&at: &Position| {
        let mut distances: Vec<f64> = plots.near(at).map(|other| other.ground_distance(at)).collect();
        distances.sort_by(f64::total_cmp);
        // The nearest is itself.
        distances.get(1).map_or(0.0, |distance| (1.0 - distance / (2.0 * RADIUS)).max(0.0))
    };
    positions.iter().map(depth).collect()
}

/// Positions, in squares as wide as an agent.
#[derive(Default)]
struct Plots(HashMap<[i32; 2], Vec<Position>>);

impl Plots {
    fn plot(at: Position) -> [i32; 2] {
        [at.x, at.y].map(|value| (value / (2.0 * RADIUS)).floor() as i32)
    }

    fn add(&mut self, at: Position) {
        self.0.entry(Self::plot(at)).or_default().push(at);
    }

    fn near(&self, at: Position) -> impl Iterator<Item = Position> {
        let [x, y] = Self::plot(at);
        (0..9).filter_map(move |k| self.0.get(&[x + k % 3 - 1, y + k / 3 - 1])).flatten().copied()
    }
}
