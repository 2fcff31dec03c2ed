//! Repairing a flow field after one tower, beside building it again.

use anyhow::Result;
use navbake_baker::IndexBudget;
use navbake_level::{Level, Shape};
use navbake_runtime::{FlowField, Obstacle, Options, Position, Query, Rng, World};

use crate::subject::{self, Subject};
use crate::timing::{ROUNDS, figure, mean, row, seconds, table};

const RADIUS: f64 = 0.4;
const TOWERS: usize = 200;

pub fn run(subject: &Subject) -> Result<()> {
    table(
        &format!("A flow field after each of {TOWERS} towers, at radius {RADIUS}. Milliseconds: mean (worst)"),
        "Level | A tower is | Repair | Rebuild | Median repair",
    );
    let mut field = Level::default();
    field.walkable.push(Shape::rectangle([0.0; 2], [200.0; 2]));
    for (name, level) in [(subject.name(), subject.level()?), ("An open field".to_owned(), field)] {
        let mut least = vec![[f64::INFINITY; 2]; 2 * TOWERS];
        let mesh = subject::mesh(&level, RADIUS, IndexBudget::Off)?;
        for _ in 0..ROUNDS {
            for (least, times) in least.iter_mut().zip(build_and_raze(World::new(&mesh))?) {
                *least = [0, 1].map(|k| least[k].min(1e3 * times[k]));
            }
        }
        for (change, times) in ["built", "removed"].into_iter().zip(least.chunks(TOWERS)) {
            let [repairs, rebuilds] = [0, 1].map(|k| {
                let mut sorted = Vec::from_iter(times.iter().map(|pair| pair[k]));
                sorted.sort_by(f64::total_cmp);
                sorted
            });
            let cell =
                |times: &[f64]| format!("{} ({})", figure(mean(times.iter().copied())), figure(times[TOWERS - 1]));
            row(&[name.clone(), change.to_owned(), cell(&repairs), cell(&rebuilds), figure(repairs[TOWERS / 2])]);
        }
    }
    Ok(())
}

/// Builds the towers at random places, and removes them in the same order. Gives the seconds of a repair and of a
/// rebuild after each change.
fn build_and_raze(mut world: World) -> Result<Vec<[f64; 2]>> {
    let (mut query, mut rng) = (Query::new(world.mesh()), Rng::new(5));
    // Of a few tries, the one that most of the others can reach, so that the goal is not on an islet.
    let tries =
        (0..16).map(|_| Ok(query.random_point(&mut rng, Options::new())?.position())).collect::<Result<Vec<_>>>()?;
    let joined = |at: &Position| {
        tries.iter().filter(|&&other| query.is_reachable(*at, other, Options::new()) == Ok(true)).count()
    };
    let goal = tries.iter().copied().max_by_key(joined).unwrap_or_default();
    let mut places = Vec::new();
    while places.len() < TOWERS {
        let at = query.random_reachable_point(goal, &mut rng, Options::new())?.position();
        places.extend((at.ground_distance(goal) > 3.0).then_some(at));
    }

    let mut field = || FlowField::new(&mut query, [goal], f64::INFINITY, Options::new().world(&world));
    let (mut repaired, mut rebuilt, mut towers, mut times) = (field()?, field()?, Vec::new(), Vec::new());
    for turn in 0..2 * TOWERS {
        match places.get(turn) {
            Some(&at) => towers.push(world.add_obstacle(&Obstacle::oriented_box(at, [2.0, 2.0], 0.0))?),
            None => world.remove_obstacle(towers[turn - TOWERS])?,
        }
        let options = Options::new().world(&world);
        let (repair, first) = seconds(|| repaired.repair(&mut query, options));
        let (rebuild, second) = seconds(|| rebuilt.rebuild(&mut query, [goal], f64::INFINITY, options));
        first.and(second)?;
        times.push([repair, rebuild]);
    }
    Ok(times)
}
