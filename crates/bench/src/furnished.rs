//! Paths on levels with areas, doors and links added, beside Detour's plain query on the bare level.

use anyhow::Result;
use navbake_baker::IndexBudget;
use navbake_level::{Area, Door, Level, Link, Shape};
use navbake_runtime::{Doors, FlowField, Mode, NavMesh, Options, Query, Rng};

use crate::paths::length;
use crate::recast::{Detour, Question};
use crate::subject::{self, Subject, Trip};
use crate::timing::{figure, race, row, table};

/// Trips whose cost is compared with a thorough search's.
const SAMPLE: usize = 100;

/// Adds `count` each of mud patches, doors and jumps. Patches and doors lie on the trips' own paths, so they matter.
pub fn furnish(mut level: Level, mesh: &NavMesh, trips: &[Trip], count: usize) -> Result<Level> {
    let (mut query, mut rng) = (Query::new(mesh), Rng::new(2));
    let unit = mesh.info().area.sqrt() / 100.0;
    for index in 0..count {
        let mut on_path = |trip: usize| -> Result<[f64; 2]> {
            let [from, to] = trips[trip % trips.len()];
            let points = query.find_path(from, to, Options::new())?.points();
            Ok(points[points.len() / 2].into())
        };
        let (patch, [x, y]) = (on_path(137 * index + 411)?, on_path(211 * index + 733)?);
        level.areas.push(Area::new("mud", 3.0, Shape::circle(patch, 3.0 * unit)));
        level.doors.push(Door::new(index.to_string(), Shape::rectangle([x - unit, y - unit], [x + unit, y + unit])));
        let from = query.random_point(&mut rng, Options::new())?.position();
        let to = query.nearest_point([from.x + 5.0 * unit, from.y + 3.0 * unit], Options::new())?.position();
        level.links.push(Link::new("jump", [from.x, from.y], [to.x, to.y]));
    }
    Ok(level)
}

pub fn run(subjects: &[Subject]) -> Result<()> {
    table(
        "Microseconds a path with areas, closed doors and links: mean (times Detour's speed on the bare level)",
        "Level | Of each | Paths changed | Detour | auto | astar | auto's worst excess, %",
    );
    for subject in subjects {
        let level = subject.level()?;
        let bare = subject::mesh(&level, 0.0, IndexBudget::Auto)?;
        let (all_trips, mut detour) = (subject.trips(&bare), Detour::new(&bare)?);
        for count in [1, 8] {
            let furnished = furnish(level.clone(), &bare, &all_trips, count)?;
            let mesh = subject::mesh(&furnished, 0.0, IndexBudget::Auto)?;
            let mut doors = Doors::new(&mesh);
            // Every other door is closed, the first included.
            mesh.door_names().step_by(2).try_for_each(|name| doors.close(mesh.door(name)?))?;
            let options = Options::new().doors(&doors);
            // An unreachable goal is answered at once, and would flatter the mean.
            let mut query = Query::new(&mesh);
            let trips: Vec<Trip> = all_trips
                .iter()
                .copied()
                .filter(|&[from, to]| query.is_reachable(from, to, options) == Ok(true))
                .collect();
            let [detour, auto, astar] = race(
                &trips,
                [
                    &mut |trip| detour.ask(Question::Path, trip, 0.0),
                    &mut |[from, to]| query.find_path(from, to, options).ok().map(|path| path.cost()),
                    &mut length(&mesh, options.mode(Mode::AStar)),
                ],
            );
            let plain = trips.iter().copied().map(length(&bare, Options::new()));
            let changed = plain
                .zip(&auto.answers)
                .filter(|(plain, cost)| plain.zip(**cost).is_none_or(|(a, b)| (a - b).abs() > 1e-3))
                .count();
            // A flow field's search is not steered, and samples every border finely.
            let sample = trips.iter().zip(&auto.answers).step_by(trips.len().div_ceil(SAMPLE).max(1));
            let excess = |(&[from, to], cost): (&Trip, &Option<f64>)| {
                let best = FlowField::new(&mut query, [to], (*cost)?, options).ok()?.at(from).ok()?.cost;
                Some(100.0 * ((*cost)? / best - 1.0))
            };
            let worst = sample.filter_map(excess).fold(0.0, f64::max);
            let versus = |micros: f64| format!("{} ({})", figure(micros), figure(detour.mean() / micros));
            let share = format!("{}%", 100 * changed / trips.len().max(1));
            row(&[
                subject.name(),
                count.to_string(),
                share,
                figure(detour.mean()),
                versus(auto.mean()),
                versus(astar.mean()),
                format!("{worst:.1}"),
            ]);
        }
    }
    Ok(())
}
