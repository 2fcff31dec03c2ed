//! Carving obstacles beside baking the mesh again, and paths among them.

use anyhow::Result;
use navbake_baker::IndexBudget;
use navbake_runtime::{Mode, NavMesh, Obstacle, Options, Position, Query, Rng, World};

use crate::bakes::side_by_side;
use crate::paths::length;
use crate::recast::{Detour, Question};
use crate::subject::{self, Subject, Trip};
use crate::timing::{ROUNDS, best_of, figure, race, row, seconds, table};

const RADIUS: f64 = 0.4;

/// Obstacles that stand at once while changes are timed.
const STANDING: usize = 200;

/// A cart, turned by its number.
fn cart(at: Position, number: usize) -> Obstacle {
    Obstacle::oriented_box(at, [3.0, 1.5], number as f64)
}

fn places(mesh: &NavMesh, count: usize) -> Result<Vec<Position>> {
    let (query, mut rng) = (Query::new(mesh), Rng::new(3));
    (0..count).map(|_| Ok(query.random_point(&mut rng, Options::new())?.position())).collect()
}

pub fn run(subject: &Subject) -> Result<()> {
    table(
        &format!("Changing one of {STANDING} obstacles on {}, at radius {RADIUS}", subject.name()),
        "Copies of the level | Polygons | Add, µs | Move, µs | Remove, µs | Bake over move",
    );
    for copies in [1, 10] {
        let level = side_by_side(subject, copies)?;
        let (bake, bytes) = best_of(|| subject::bake(&level, RADIUS, IndexBudget::Off));
        let mesh = NavMesh::from_bytes(&bytes?)?;
        let (places, mut least) = (places(&mesh, STANDING)?, [f64::INFINITY; 3]);
        for _ in 0..ROUNDS {
            let mut world = World::new(&mesh);
            let add = |(number, &at)| world.add_obstacle(&cart(at, number));
            let (adding, ids) = seconds(|| places.iter().enumerate().map(add).collect::<Result<Vec<_>, _>>());
            let ids = ids?;
            let nudge = |number: usize| {
                world.move_obstacle(ids[number], &cart([places[number].x + 0.5, places[number].y].into(), number))
            };
            let (moving, moved) = seconds(|| (0..STANDING).try_for_each(nudge));
            let (removing, removed) = seconds(|| ids.iter().try_for_each(|&id| world.remove_obstacle(id)));
            moved.and(removed)?;
            least = [0, 1, 2].map(|k| least[k].min([adding, moving, removing][k] / STANDING as f64));
        }
        let counts = [copies.to_string(), mesh.info().polygons.to_string()];
        row(&[&counts[..], &least.map(|time| figure(time * 1e6)), &[figure(bake / least[1])]].concat());
    }

    table(
        "Microseconds a path among obstacles: mean (times Detour's speed on the bare level)",
        "Obstacles | Paths changed | Detour | auto | shortest | auto's excess, %: mean (worst)",
    );
    let mesh = subject::mesh(&subject.level()?, RADIUS, IndexBudget::Auto)?;
    let (all_trips, mut detour) = (subject.trips(&mesh), Detour::new(&mesh)?);
    for count in [10, 100, 1000] {
        let mut world = World::new(&mesh);
        for (number, at) in places(&mesh, count)?.into_iter().enumerate() {
            world.add_obstacle(&cart(at, number))?;
        }
        let options = Options::new().world(&world);
        let mut is_joined = length(&mesh, options);
        let trips: Vec<Trip> = all_trips.iter().copied().filter(|&trip| is_joined(trip).is_some()).collect();
        let [detour, auto, shortest, bare] = race(
            &trips,
            [
                &mut |trip| detour.ask(Question::Path, trip, 0.0),
                &mut length(&mesh, options),
                &mut length(&mesh, options.mode(Mode::Shortest)),
                &mut length(&mesh, Options::new()),
            ],
        );
        let pairs = shortest.answers.iter().zip(&bare.answers).filter_map(|(carved, bare)| carved.zip(*bare));
        let changed = format!("{}%", 100 * pairs.filter(|(a, b)| (a - b).abs() > 1e-3).count() / trips.len().max(1));
        let versus = |micros: f64| format!("{} ({})", figure(micros), figure(detour.mean() / micros));
        let [mean, worst] = auto.excess(&shortest);
        row(&[
            count.to_string(),
            changed,
            figure(detour.mean()),
            versus(auto.mean()),
            versus(shortest.mean()),
            format!("{mean:.2} ({worst:.1})"),
        ]);
    }
    Ok(())
}
