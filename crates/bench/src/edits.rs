//! Edits of a world beside baking it again, and a file of several sizes beside a file for each.

use std::ops::ControlFlow;

use anyhow::{Context, Result};
use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_level::{Level, Shape};
use navbake_runtime::{EditId, LinkSettings, NavMesh, Options, Outline, Pose, Query, QueryError, Rng, World};

use crate::paths::length;
use crate::subject::{self, Subject, Trip};
use crate::timing::{ROUNDS, best_of, figure, mean, race, row, seconds, table};

const RADIUS: f64 = 0.4;

/// The cells along a side of the mine.
const MINE: usize = 256;

/// Edits of one kind that are timed together.
const BATCH: usize = 100;

/// Makes an edit at a cell of the mine.
type AddEdit<'a> = &'a dyn Fn(&mut World, [usize; 2]) -> Result<EditId, QueryError>;

pub fn run(subject: &Subject) -> Result<()> {
    mine()?;
    towers()?;
    new_ways(subject)?;
    sizes(subject)
}

/// Galleries on every eighth row and column, and rock with seeded pockets between them.
fn is_rock([x, y]: [usize; 2]) -> bool {
    x % 8 != 0 && y % 8 != 0 && (x * 7919 + y * 104_729) % 11 != 0
}

fn cell([x, y]: [usize; 2]) -> Outline {
    Outline::oriented_box([x as f64 + 0.5, y as f64 + 0.5], [1.0; 2], 0.0)
}

fn mine() -> Result<()> {
    let (mut level, mut rng) = (Level::default(), fastrand::Rng::with_seed(1));
    let mut rock = Vec::from_iter((0..MINE * MINE).map(|own| [own % MINE, own / MINE]).filter(|&at| is_rock(at)));
    rng.shuffle(&mut rock);
    let corner = |[x, y]: [usize; 2], by: usize| [(x + by) as f64, (y + by) as f64];
    level.walkable.push(Shape::rectangle([0.0; 2], [MINE as f64; 2]));
    let mut rebake = |dug: usize, index: IndexBudget| {
        level.obstacles = Vec::from_iter(rock[dug..].iter().map(|&at| Shape::rectangle(corner(at, 0), corner(at, 1))));
        let (time, bytes) = seconds(|| subject::bake(&level, RADIUS, index));
        bytes.map(|bytes| (time, bytes))
    };
    let mut world = World::new(&NavMesh::from_bytes(&rebake(0, IndexBudget::Off)?.1)?);
    table(
        &format!("One edit of a mine of {MINE} by {MINE} cells, beside baking it as it then is"),
        "Cells dug | Bake with an index, ms | With none | Dig one, µs (the bake with none over that) | An area | An L | A link",
    );
    let mut dug = 0;
    for count in [0, 1000, 10_000, 30_000] {
        rock[dug..count].iter().try_for_each(|&at| world.add_ground(&cell(at)).map(drop))?;
        let (indexed, bake) = (rebake(count, IndexBudget::Auto)?.0, rebake(count, IndexBudget::Off)?.0);
        let (places, mut cells) =
            (&rock[count..count + BATCH], vec![count.to_string(), figure(indexed * 1e3), figure(bake * 1e3)]);
        let l = |at: [usize; 2]| {
            let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 0.5], [0.5, 0.5], [0.5, 2.0], [0.0, 2.0]];
            Outline::polygon(corners.map(|[u, v]| [at[0] as f64 + u, (at[1] / 8 * 8) as f64 + v]))
        };
        let gallery = |at: [usize; 2]| [at[0] as f64 + 0.5, (at[1] / 8 * 8) as f64 + 0.5];
        let kinds: [AddEdit; 4] = [
            &|world, at| world.add_ground(&cell(at)),
            &|world, at| world.add_area("oil", 3.0, &Outline::circle(gallery(at), 1.5)),
            &|world, at| world.add_obstacle(&l(at)),
            &|world, at| world.add_link(&LinkSettings::new("rope", gallery(at), gallery([at[1], at[0]]))),
        ];
        for add in kinds {
            let mut least = f64::INFINITY;
            for _ in 0..ROUNDS {
                let (time, ids) =
                    seconds(|| places.iter().map(|&at| add(&mut world, at)).collect::<Result<Vec<_>, _>>());
                ids?.into_iter().try_for_each(|id| world.remove_edit(id))?;
                least = least.min(time / BATCH as f64);
            }
            cells.push(format!("{} ({})", figure(least * 1e6), figure(bake / least)));
        }
        row(&cells);
        dug = count;
    }
    Ok(())
}

fn open_field(side: f64) -> Result<NavMesh> {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0; 2], [side; 2]));
    subject::mesh(&level, RADIUS, IndexBudget::Auto)
}

fn towers() -> Result<()> {
    let (mesh, mut rng) = (open_field(64.0)?, fastrand::Rng::with_seed(1));
    table(
        "Microseconds a tower on an open field",
        "Order | The first | The first 10 | The last 10 of 1,024 | The slowest | `would_block` at the end | Moving a ferry",
    );
    let mut places = Vec::from_iter((0..1024).map(|own| [own % 32, own / 32].map(|own| f64::from(own) * 2.0 + 0.5)));
    for order in ["By rows", "At random"] {
        let (mut least, mut world) = (vec![f64::INFINITY; places.len()], World::new(&mesh));
        for _ in 0..ROUNDS {
            world = World::new(&mesh);
            for (&at, least) in places.iter().zip(&mut least) {
                let (time, added) = seconds(|| world.add_obstacle(&Outline::oriented_box(at, [1.0; 2], 0.0)));
                *least = least.min(added.map(|_| time * 1e6)?);
            }
        }
        let (mut query, wall) = (Query::new(&mesh), Outline::oriented_box([31.5, 31.5], [1.0; 2], 0.0));
        let (trial, _) = best_of(|| query.would_block(&wall, [[1.5, 1.5]], [61.5, 61.5], Options::new().world(&world)));
        let (mut lake, mut turn) = (World::new(&mesh), 0.0);
        let ferry = lake.add_platform(&open_field(6.0)?, Pose::default())?;
        let (moving, _) = best_of(|| {
            turn += 0.1;
            lake.move_platform(ferry, Pose::new([20.0, 20.0], turn))
        });
        let ten = |own: &[f64]| mean(own[..10].iter().copied());
        let times = [
            least[0],
            ten(&least),
            ten(&least[1014..]),
            least.iter().copied().fold(0.0, f64::max),
            trial * 1e6,
            moving * 1e6,
        ];
        row(&[vec![order.to_owned()], times.map(figure).to_vec()].concat());
        rng.shuffle(&mut places);
    }
    Ok(())
}

fn new_ways(subject: &Subject) -> Result<()> {
    let mesh = subject::mesh(&subject.level()?, RADIUS, IndexBudget::Auto)?;
    let trips = Vec::from_iter(subject.trips(&mesh).into_iter().step_by(8));
    let (query, mut rng) = (Query::new(&mesh), Rng::new(3));
    table(
        &format!("Microseconds a path on {} after other edits", subject.name()),
        "Edits of each kind | None | Areas | Links | Ground",
    );
    for count in [1, 10, 100] {
        let mut worlds = [(); 3].map(|()| World::new(&mesh));
        for _ in 0..count {
            let at = query.random_point(&mut rng, Options::new())?.position();
            worlds[0].add_area("oil", 3.0, &Outline::circle(at, 3.0))?;
            worlds[1].add_link(&LinkSettings::new(
                "rope",
                at,
                query.nearest_point([at.x + 8.0, at.y], Options::new())?,
            ))?;
            worlds[2].add_ground(&Outline::oriented_box(at, [8.0, 2.0], 0.0))?;
        }
        let [areas, links, ground] = &mut worlds.each_ref().map(|world| length(&mesh, Options::new().world(world)));
        let timed = race(&trips, [&mut length(&mesh, Options::new()), areas, links, ground]);
        row(&[vec![count.to_string()], timed.map(|own| figure(own.mean())).to_vec()].concat());
    }
    Ok(())
}

fn sizes(subject: &Subject) -> Result<()> {
    let (level, mut sizes) = (subject.level()?, Vec::new());
    for radius in [0.2, RADIUS, 0.9] {
        let mut settings = Settings::default();
        (settings.name, settings.agent) = (radius.to_string(), AgentShape::with_radius(radius)?);
        sizes.push(settings);
    }
    let (together, bake) = seconds(|| navbake_baker::bake_sizes(&level, &sizes, |_| ControlFlow::Continue(())));
    let bake = bake?.context("the bake was cancelled")?;
    let mesh = NavMesh::from_bytes(bake.bytes())?;
    table(
        &format!(
            "Three sizes of {} in one file: {} s and {} MB",
            subject.name(),
            figure(together),
            figure(bake.bytes().len() as f64 / 1e6)
        ),
        "Radius | Alone: bake, s | File, MB | A path, µs | A path in the one file, µs",
    );
    for (size, settings) in mesh.sizes().zip(&sizes) {
        let (time, alone) = seconds(|| navbake_baker::bake(&level, settings));
        let alone = NavMesh::from_bytes(alone?.bytes())?;
        let mut is_joined = length(&alone, Options::new());
        let trips: Vec<Trip> = subject.trips(&alone).into_iter().filter(|&trip| is_joined(trip).is_some()).collect();
        let [own, shared] = race(&trips, [&mut is_joined, &mut length(&mesh, Options::new().size(size.id()))]);
        let figures = [time, alone.info().file_bytes as f64 / 1e6, own.mean(), shared.mean()].map(figure);
        row(&[vec![size.name().to_owned()], figures.to_vec()].concat());
    }
    Ok(())
}
