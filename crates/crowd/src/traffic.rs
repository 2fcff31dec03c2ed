//! What a path would meet besides the mesh: those who stand fast, and jams.
//!
//! A jam is measured, not predicted, as the speed field of Treuille, Cooper and Popović's continuum crowds is: where
//! agents make good a tenth of their speed, a way takes ten times as long.

use navbake_kernel::{Vec2, planar};
use navbake_runtime::{Path, Position};

use crate::body::Body;
use crate::grid::ProximityGrid;
use crate::population::Population;
use crate::position::flat;
use crate::right_of_way::Rank;
use crate::stance::Doing;
use crate::walker::Walker;

/// An agent is in a jam while it makes good less than this fraction of its speed.
pub(crate) const JAMMED: f64 = 0.5;

/// No jam is taken to be slower than this fraction, so that every way keeps a finite cost.
const SLOWEST: f32 = 0.04;

/// The side of a cell, in the jammed agents' mean radius, and how many of them hold up all who cross it.
const CELL: f64 = 5.0;
const FULL_CELL: f32 = 4.0;

/// Worked out anew for each update that finds a path.
#[derive(Default)]
pub(crate) struct Traffic {
    /// Agents and moving obstacles that are at rest, and do not make way for everyone.
    pub(crate) standers: Vec<Body>,
    grid: ProximityGrid,
    /// The cell and pace of each jammed agent.
    jammed: Vec<([i32; 3], f32)>,
    /// Each cell with a jam, in order, and how much longer it takes to cross than if empty, as a multiple of that.
    cells: Vec<([i32; 3], f32)>,
    /// The side of a cell, in the level's units.
    side: f64,
}

/// The agent for which a way is judged.
#[derive(Clone, Copy)]
pub(crate) struct Traveller {
    pub(crate) radius: f64,
    height: f32,
    rank: Rank,
    goal: Vec2,
    stopping_distance: f64,
}

impl Traveller {
    pub(crate) fn new(walker: &Walker, goal: Position) -> Self {
        let settings = &walker.settings;
        let (radius, height, stopping_distance) = (settings.radius, settings.height as f32, settings.stopping_distance);
        Self { radius, height, rank: Rank::returning(settings), goal: flat(goal), stopping_distance }
    }

    /// Whether it has to go round a stander, if it passes with its feet at this height. One at its goal is not gone
    /// round, but walked up to.
    fn minds(&self, stander: &Body, feet: f64) -> bool {
        stander.rank < self.rank
            && Body { feet, height: self.height, ..Body::ABSENT }.is_level_with(stander)
            && !(stander.at - self.goal).is_within(self.radius + stander.radius + self.stopping_distance)
    }
}

impl Traffic {
    pub(crate) fn measure(&mut self, population: &Population) {
        let Population { bodies, stances, obstacle_bodies, .. } = population;
        self.standers.clear();
        self.jammed.clear();
        self.cells.clear();
        self.jammed.reserve(bodies.len());
        self.cells.reserve(bodies.len());
        let each = || stances.iter().zip(bodies);
        let is_jammed = |doing, pace: f32| doing == Doing::Walking && f64::from(pace) < JAMMED;
        let (mut count, mut radii) = (0.0, 0.0);
        for (index, (stance, body)) in each().enumerate() {
            if stance.stands_fast {
                self.standers.push(Body { rank: Rank::at_rest(&population.walkers[index].settings), ..*body });
            } else if is_jammed(stance.doing, stance.pace) {
                (count, radii) = (count + 1.0, radii + body.radius);
            }
        }
        self.standers.extend(obstacle_bodies.iter().filter(|body| body.is_present() && body.velocity == Vec2::ZERO));
        if !self.standers.is_empty() {
            let mean_radius = self.standers.iter().map(|body| body.radius).sum::<f64>() / self.standers.len() as f64;
            self.grid.forget();
            self.grid.refresh(&self.standers, 0.0, || 2.0 * CELL * mean_radius);
        }
        if count < f64::from(FULL_CELL) {
            return;
        }
        self.side = CELL * radii / count;
        for (stance, body) in each().filter(|(stance, _)| is_jammed(stance.doing, stance.pace)) {
            self.jammed.push((self.cell(Position::new(body.at.x, body.at.y, body.feet)), stance.pace));
        }
        self.jammed.sort_unstable_by_key(|&(cell, pace)| (cell, pace.to_bits()));
        self.cells.extend(self.jammed.chunk_by(|a, b| a.0 == b.0).filter(|agents| agents.len() > 1).map(|agents| {
            let count = agents.len() as f32;
            let pace = (agents.iter().map(|agent| agent.1).sum::<f32>() / count).max(SLOWEST);
            (agents[0].0, (1.0 / pace - 1.0) * (count / FULL_CELL).min(1.0))
        }));
    }

    fn cell(&self, Position { x, y, z }: Position) -> [i32; 3] {
        [x, y, z].map(|value| (value / self.side).round() as i32)
    }

    /// The length that an agent could walk in the time that jams add to a straight line. `work` counts the cells.
    pub(crate) fn delay(&self, line: [Position; 2], work: &mut usize) -> f64 {
        if self.cells.is_empty() {
            return 0.0;
        }
        let length = line[0].ground_distance(line[1]);
        let samples = (length / self.side).ceil().clamp(1.0, 256.0);
        *work += samples as usize;
        let slowness = |sample: usize| {
            let cell = self.cell(planar::between(line, (sample as f64 + 0.5) / samples));
            self.cells.binary_search_by_key(&cell, |own| own.0).map_or(0.0, |index| self.cells[index].1)
        };
        f64::from((0..samples as usize).map(slowness).sum::<f32>()) * length / samples
    }

    /// The first stander that a straight line runs into. `work` counts those that were tried.
    pub(crate) fn first_hit(&self, traveller: &Traveller, line: [Position; 2], work: &mut usize) -> Option<usize> {
        if self.standers.is_empty() {
            return None;
        }
        let ([from, to], mut first) = (line.map(flat), None);
        let reach = 0.5 * (to - from).length() + traveller.radius + self.grid.widest;
        self.grid.near((from + to) * 0.5, reach, |entries| {
            *work += entries.len().div_ceil(4);
            for entry in entries {
                let (stander, along) = (&self.standers[entry.index as usize], entry.at.fraction_along(from, to));
                // A line that starts in touch with one, and leads away, is clear of it.
                if along > 0.0
                    && (Vec2::between(from, to, along) - entry.at).is_within(traveller.radius + stander.radius)
                    && traveller.minds(stander, planar::between(line, along).z)
                    && first.is_none_or(|(least, _)| along < least)
                {
                    first = Some((along, entry.index as usize));
                }
            }
        });
        first.map(|(_, index)| index)
    }

    /// A path's cost with the delay of jams added, and how far off the first stander is that it runs into.
    pub(crate) fn judge(&self, traveller: &Traveller, path: &Path) -> (f64, Option<f64>) {
        let lines = || path.steps().filter(|step| step.link.is_none()).map(|step| [step.from, step.to]);
        if self.cells.is_empty() && self.standers.is_empty() {
            return (path.cost(), None);
        }
        let delay: f64 = lines().map(|line| self.delay(line, &mut 0)).sum();
        let hit = lines().find_map(|line| self.first_hit(traveller, line, &mut 0));
        (path.cost() + delay, hit.map(|index| (self.standers[index].at - flat(path.points()[0])).length()))
    }
}
