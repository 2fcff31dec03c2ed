//! Paths on levels with doors, terrain, roads and links, beside Detour with the same.

use anyhow::Result;
use navbake_baker::IndexBudget;
use navbake_runtime::{Doors, Filter, FlowField, NavMesh, Options, Polygon, Query};

use crate::furniture::{Furniture, TERRAIN};
use crate::recast::{Detour, Question};
use crate::subject::{self, Subject, Trip};
use crate::tile::Tile;
use crate::timing::{Timed, best_of, figure, geometric_mean, mean, race, row, seconds, table};

/// The trips that are timed on each level.
const TRIPS: usize = 250;

/// The queries between two changes of a door.
const QUERIES_PER_TOGGLE: usize = 100;

/// A furnished level as one game has it.
struct Game {
    mesh: NavMesh,
    doors: Doors,
    filter: Filter,
}

impl Game {
    /// Every other door is closed. With all the furniture, the filter gives the terrain other costs.
    fn new(mesh: NavMesh, furniture: Furniture) -> Result<Self> {
        let (mut doors, mut filter) = (Doors::new(&mesh), Filter::new(&mesh));
        mesh.door_names().step_by(2).try_for_each(|name| doors.close(mesh.door(name)?))?;
        for (name, [_, cost]) in TERRAIN.into_iter().filter(|_| furniture == Furniture::All) {
            filter.set_area_cost(name, cost)?;
        }
        Ok(Self { mesh, doors, filter })
    }

    fn options(&self) -> Options<'_> {
        Options::new().doors(&self.doors).filter(&self.filter)
    }

    fn cost(&self) -> impl FnMut(Trip) -> Option<f64> {
        let mut query = Query::new(&self.mesh);
        move |[from, to]| query.find_path(from, to, self.options()).ok().map(|path| path.cost())
    }

    fn detour(&self, furniture: Furniture) -> Result<Detour> {
        let closed = Vec::from_iter(self.doors.closed_names());
        let cost = |polygon: Polygon| match polygon.area() {
            _ if polygon.door_names().any(|door| closed.contains(&door)) => 0.0,
            Some(area) if furniture == Furniture::All => {
                TERRAIN.iter().find(|own| own.0 == area.name()).map_or(1.0, |own| own.1[1])
            }
            area => area.map_or(1.0, |area| area.cost()),
        };
        Detour::of_tile(&Tile::priced(&self.mesh, cost)?)
    }

    fn toggle(&mut self, number: usize) -> Result<()> {
        let door =
            self.mesh.door(self.mesh.door_names().nth(number % self.mesh.door_names().len()).unwrap_or_default())?;
        Ok(self.doors.set_closed(door, !self.doors.is_closed(door)?)?)
    }

    /// The seconds that a new filter takes, and a door on average; then a path, with a door changed now and then and no
    /// `prepare`.
    fn changes(&mut self, trips: &[Trip]) -> Result<[f64; 3]> {
        let capacity = self.mesh.weights_capacity();
        let (filter, prepared) = best_of(|| {
            [0, capacity].into_iter().for_each(|sets| self.mesh.set_weights_capacity(sets));
            self.mesh.prepare(self.options())
        });
        let count = self.mesh.door_names().len();
        let (doors, toggled) = seconds(|| {
            (0..count).try_for_each(|door| self.toggle(door).and_then(|()| Ok(self.mesh.prepare(self.options())?)))
        });
        prepared.map_err(Into::into).and(toggled)?;
        // The doors are put back, so that the trips stay as reachable as they were.
        (0..count).try_for_each(|door| self.toggle(door))?;
        self.mesh.prepare(self.options())?;
        let mut query = Query::new(&self.mesh);
        let (busy, toggled) = seconds(|| {
            (0..count).try_for_each(|round| {
                // These are the closed doors: each is opened in turn, and then each is shut again.
                self.toggle(2 * round)?;
                for &[from, to] in trips.iter().cycle().skip(round * QUERIES_PER_TOGGLE).take(QUERIES_PER_TOGGLE) {
                    _ = query.find_path(from, to, self.options());
                }
                anyhow::Ok(())
            })
        });
        toggled?;
        Ok([filter, doors / count as f64, busy / (count * QUERIES_PER_TOGGLE) as f64])
    }
}

pub fn run(subjects: &[Subject]) -> Result<()> {
    table(
        "Furnished levels: microseconds a path, mean (99th percentile); percent over the least cost found, mean (worst)",
        "Level | With | Detour | auto | Times Detour's speed | No index | Detour's excess | auto's excess | Bytes a polygon",
    );
    let (mut speedups, mut changes, mut fields) = (Vec::new(), Vec::new(), Vec::new());
    for subject in subjects {
        let level = subject.level()?;
        let bare = subject::mesh(&level, 0.0, IndexBudget::Auto)?;
        let all_trips = subject.trips(&bare);
        for furniture in Furniture::KINDS {
            let furnished = furniture.put_on(level.clone(), &bare, &all_trips)?;
            let game = |index: IndexBudget| Game::new(subject::mesh(&furnished, 0.0, index)?, furniture);
            let (mut game, unindexed) = (game(IndexBudget::Auto)?, game(IndexBudget::Off)?);
            let (mut detour, mut query) = (game.detour(furniture)?, Query::new(&game.mesh));
            game.mesh.prepare(game.options())?;
            // An unreachable goal is answered at once, and would flatter the mean.
            let mut trips = all_trips.clone();
            trips.retain(|&[from, to]| query.is_reachable(from, to, game.options()) == Ok(true));
            let trips = Vec::from_iter(trips.iter().copied().step_by(trips.len().div_ceil(TRIPS).max(1)));
            let [mut rival, auto] = race(&trips, [&mut |trip| detour.ask(Question::Path, trip, 0.0), &mut game.cost()]);
            rival.answers = trips.iter().map(|&trip| detour.ask(Question::Cost, trip, 0.0)).collect();
            let (searching, searched) = seconds(|| Vec::from_iter(trips.iter().copied().map(unindexed.cost())));
            let answers =
                searched.iter().zip(&auto.answers).map(|(searched, auto)| searched.zip(*auto).map(|(a, b)| a.min(b)));
            let least = Timed { micros: Vec::new(), answers: answers.collect() };
            let times = |timed: &Timed| format!("{} ({})", figure(timed.mean()), figure(timed.p99()));
            let excess = |timed: &Timed| format!("{:.2} ({:.1})", timed.excess(&least)[0], timed.excess(&least)[1]);
            let (info, names) = (game.mesh.info(), [subject.name(), format!("{furniture:?}").to_lowercase()]);
            speedups.push(rival.mean() / auto.mean());
            let cells = [
                times(&rival),
                times(&auto),
                figure(rival.mean() / auto.mean()),
                figure(1e6 * searching / trips.len() as f64),
                excess(&rival),
                excess(&auto),
                (info.memory_bytes / info.polygons as u64).to_string(),
            ];
            row(&[&names[..], &cells].concat());
            if matches!(furniture, Furniture::Terrain | Furniture::Roads | Furniture::All) {
                fields.push([&names[..], &field(&game, &trips)?].concat());
            }
            if game.mesh.door_names().len() > 0 {
                let [filter, door, busy] = game.changes(&trips)?.map(|seconds| seconds * 1e6);
                let cells = [
                    info.weights_bytes as f64 / 1e6,
                    filter / 1e3,
                    filter / rival.mean(),
                    door / 1e3,
                    filter / door,
                    rival.mean() / busy,
                ];
                changes.push([&names[..], &cells.map(figure)].concat());
            }
        }
    }
    println!("\nauto has {} times Detour's speed, as a geometric mean.", figure(geometric_mean(&speedups)));
    table(
        "Bringing the index up to date",
        "Level | With | One set of weights, MB | A new filter, ms | In Detour's queries | A door, ms | Filter over door | Times Detour's speed, with a door changed every 100 paths",
    );
    changes.iter().for_each(|cells| row(cells));
    table(
        "Flow fields",
        "Level | With | The whole level, ms | Percent over `find_path` on the longer half of the trips: mean (worst)",
    );
    fields.iter().for_each(|cells| row(cells));
    Ok(())
}

/// The time of a flow field toward a trip's goal, and its excess from the other trips' starts.
fn field(game: &Game, trips: &[Trip]) -> Result<[String; 2]> {
    let (mut query, goal) = (Query::new(&game.mesh), trips[trips.len() / 2][1]);
    let (time, field) = best_of(|| FlowField::new(&mut query, [goal], f64::INFINITY, game.options()));
    let field = field?;
    let both = |&[from, _]: &Trip| Some((query.find_cost(from, goal, game.options()).ok()?, field.at(from).ok()?.cost));
    let mut costs = Vec::from_iter(trips.iter().filter_map(both));
    costs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let excesses = Vec::from_iter(costs[costs.len() / 2..].iter().map(|(path, field)| 100.0 * (field / path - 1.0)));
    Ok([
        figure(time * 1e3),
        format!("{:.2} ({:.1})", mean(excesses.iter().copied()), excesses.iter().copied().fold(0.0, f64::max)),
    ])
}
