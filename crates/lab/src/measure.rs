//! Runs a method, and sums up how it did.

use std::time::{Duration, Instant};

use navbake_runtime::Position;
use serde::Serialize;

use crate::budget::{Deadline, Halt};
use crate::ground::straightness;
use crate::solver::{Answer, Solver};
use crate::{Lab, Method, Trip};

/// Quick methods are asked again, and each query's least time counts, which sheds most of a machine's noise.
const ROUNDS: usize = 3;
const QUICK: Duration = Duration::from_millis(300);

/// The cosine of one degree. A lesser change of heading is no turn.
const STRAIGHT: f64 = 0.999_847_7;

/// How one method did. A figure is missing if nothing was there to measure.
#[derive(Clone, Debug, Serialize)]
pub struct Outcome {
    pub(crate) method: String,
    #[serde(skip)]
    pub(crate) is_navbake: bool,
    pub(crate) build_micros: Option<f64>,
    pub(crate) memory_bytes: Option<u64>,
    /// These two are means over the queries that it finished.
    pub(crate) micros: Option<f64>,
    pub(crate) expanded: Option<u64>,
    /// These three are over the paths that it found.
    pub(crate) excess_percent: Option<f64>,
    pub(crate) worst_excess_percent: Option<f64>,
    pub(crate) turns: Option<f64>,
    /// Queries that it finished, and those of them for which it found no path.
    pub(crate) queries: usize,
    pub(crate) failures: usize,
    /// Why it did not finish them all.
    pub(crate) stopped: Option<String>,
}

/// What one method did on one query, for a picture.
pub struct Trace {
    pub(crate) method: Method,
    pub(crate) answer: Result<Answer, Halt>,
}

impl Lab {
    /// Builds the method and asks it the trips in order, until its budget runs out.
    pub fn measure(&self, method: Method, trips: &[Trip]) -> Outcome {
        let deadline = Deadline::after(self.tuning.budget);
        let (mut solver, mut scores) = (Solver::new(self, method, deadline), Vec::new());
        let asked =
            solver.as_mut().map_err(|halt| halt.clone()).and_then(|solver| ask(solver, trips, deadline, &mut scores));
        let (solver, budget) = (solver.ok(), self.tuning.budget.as_secs_f64());
        let stopped = asked.err().map(|halt| match (halt, &solver) {
            (Halt::TooLarge(limit), _) => format!("not built: {limit}"),
            (Halt::OutOfTime, None) => format!("stopped at its budget of {budget} s, before it was built"),
            (Halt::OutOfTime, Some(_)) => {
                format!("stopped at its budget of {budget} s, after {} of {} queries", scores.len(), trips.len())
            }
        });
        let paths: Vec<Shape> = scores.iter().filter_map(|score| score.shape).collect();
        Outcome {
            method: method.to_string(),
            is_navbake: method.graph.is_navbake(),
            build_micros: solver.as_ref().map(|solver| micros(solver.build_time)),
            memory_bytes: solver.map(|solver| solver.bytes),
            micros: mean(&scores, |score| micros(score.time)),
            expanded: mean(&scores, |score| score.expanded as f64).map(|mean| mean.round() as u64),
            excess_percent: mean(&paths, |path| path.excess_percent),
            worst_excess_percent: paths.iter().map(|path| path.excess_percent).reduce(f64::max),
            turns: mean(&paths, |path| path.turns as f64),
            queries: scores.len(),
            failures: scores.len() - paths.len(),
            stopped,
        }
    }

    /// Builds the method and follows it through one trip, within a budget of its own.
    pub fn trace(&self, method: Method, trip: &Trip) -> Trace {
        let deadline = Deadline::after(self.tuning.budget);
        let answer = Solver::new(self, method, deadline).and_then(|mut solver| solver.answer(trip, deadline, true));
        Trace { method, answer }
    }
}

struct Score {
    time: Duration,
    expanded: u64,
    shape: Option<Shape>,
}

/// How good a path is.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) excess_percent: f64,
    pub(crate) turns: usize,
}

impl Shape {
    /// `None` if there are no points.
    pub(crate) fn of(points: &[Position], trip: &Trip) -> Option<Self> {
        let mut points = points.to_vec();
        points.dedup_by(|a, b| a.ground_distance(*b) == 0.0);
        let ratio = length(&points) / trip.shortest;
        // The index rounds its distances, and a trip may go nowhere. A path that is really too short is not hidden.
        let excess_percent = if ratio.is_finite() && (ratio - 1.0).abs() > 1e-6 { 100.0 * (ratio - 1.0) } else { 0.0 };
        let turns = points.windows(3).filter(|three| straightness(three[0], three[1], three[2]) < STRAIGHT).count();
        (!points.is_empty()).then_some(Self { excess_percent, turns })
    }
}

pub(crate) fn length(points: &[Position]) -> f64 {
    points.windows(2).map(|ends| ends[0].ground_distance(ends[1])).sum()
}

fn ask(solver: &mut Solver, trips: &[Trip], deadline: Deadline, scores: &mut Vec<Score>) -> Result<(), Halt> {
    let started = Instant::now();
    for trip in trips {
        let Answer { points, time, expanded, .. } = solver.answer(trip, deadline, false)?;
        scores.push(Score { time, expanded, shape: Shape::of(&points, trip) });
    }
    for _ in 1..if started.elapsed() < QUICK { ROUNDS } else { 1 } {
        for (trip, score) in trips.iter().zip(&mut *scores) {
            let Ok(again) = solver.answer(trip, deadline, false) else { return Ok(()) };
            score.time = score.time.min(again.time);
        }
    }
    Ok(())
}

fn micros(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e3
}

fn mean<T>(items: &[T], figure: impl Fn(&T) -> f64) -> Option<f64> {
    (!items.is_empty()).then(|| items.iter().map(figure).sum::<f64>() / items.len() as f64)
}
