//! Path queries beside Detour and polyanya, all on the same polygons.

use anyhow::{Result, anyhow};
use navbake_baker::IndexBudget;
use navbake_runtime::{Mode, NavMesh, Options, Query};

use crate::recast::{Detour, Question};
use crate::subject::{self, Subject, Trip};
use crate::timing::{Timed, figure, geometric_mean, race, row, table};

pub const METHODS: [&str; 5] = ["Detour", "polyanya", "shortest, no index", "astar", "shortest"];

pub fn length<'a>(mesh: &NavMesh, options: Options<'a>) -> impl FnMut(Trip) -> Option<f64> + use<'a> {
    let mut query = Query::new(mesh);
    move |[from, to]| query.find_path(from, to, options).ok().map(|path| path.length())
}

/// Returns each level's name and the mean of each of [`METHODS`], in microseconds.
pub fn run(subjects: &[Subject], radius: f64) -> Result<Vec<(String, [f64; 5])>> {
    let mut results: Vec<(String, [Timed; 5])> = Vec::new();
    for subject in subjects {
        let level = subject.level()?;
        let (mesh, bare) =
            (subject::mesh(&level, radius, IndexBudget::Auto)?, subject::mesh(&level, radius, IndexBudget::Off)?);
        let (mut detour, polyanya) = (Detour::new(&mesh)?, polyanya(&mesh)?);
        // Ends in the margin are moved beforehand, since each library has its own idea of how far they may be.
        let query = Query::new(&mesh);
        let moved = |trip: Trip| {
            Some([
                query.locate(trip[0], Options::new()).ok()?.position(),
                query.locate(trip[1], Options::new()).ok()?.position(),
            ])
        };
        let mut is_joined = length(&mesh, Options::new());
        let trips: Vec<Trip> =
            subject.trips(&mesh).into_iter().filter_map(moved).filter(|&trip| is_joined(trip).is_some()).collect();
        let shortest = Options::new().mode(Mode::Shortest);
        let timed = race(
            &trips,
            [
                &mut |trip| detour.ask(Question::Path, trip, 0.0),
                &mut |[from, to]| polyanya.path(vector(from.into()), vector(to.into())).map(|path| path.length.into()),
                &mut length(&bare, shortest),
                &mut length(&bare, Options::new().mode(Mode::AStar)),
                &mut length(&mesh, shortest),
            ],
        );
        results.push((subject.name(), timed));
    }

    let columns = format!("Level | {}", METHODS.join(" | "));
    table(&format!("Microseconds a path at radius {radius}: mean (99th percentile)"), &columns);
    for (name, timed) in &results {
        row(&[
            &[name.clone()][..],
            &timed.each_ref().map(|timed| format!("{} ({})", figure(timed.mean()), figure(timed.p99()))),
        ]
        .concat());
    }
    let speedup = |method: usize| {
        geometric_mean(&Vec::from_iter(results.iter().map(|(_, timed)| timed[0].mean() / timed[method].mean())))
    };
    row(&[
        &["Times Detour's speed, geometric mean".to_owned()][..],
        &[0, 1, 2, 3, 4].map(|method| figure(speedup(method))),
    ]
    .concat());

    table("Percent longer than the shortest: mean (worst)", "Level | Detour | polyanya | shortest, no index | astar");
    for (name, timed) in &results {
        let excess = |method: usize| {
            let ([mean, worst], failed) = (
                timed[method].excess(&timed[4]),
                timed[method].answers.iter().filter(|answer| answer.is_none()).count(),
            );
            format!(
                "{mean:.2} ({worst:.1}){}",
                if failed > 0 { format!(", {failed} not found") } else { String::new() }
            )
        };
        row(&[&[name.clone()][..], &[0, 1, 2, 3].map(excess)].concat());
    }
    Ok(results.into_iter().map(|(name, timed)| (name, timed.each_ref().map(Timed::mean))).collect())
}

fn vector(at: [f32; 2]) -> polyanya::Coords {
    polyanya::Coords::on_mesh(at.into())
}

fn polyanya(mesh: &NavMesh) -> Result<polyanya::Mesh> {
    // For each vertex: each polygon round it, with the next polygon clockwise and the next anticlockwise.
    let mut fans = vec![Vec::new(); mesh.vertices().len()];
    let mut polygons = Vec::new();
    for polygon in mesh.polygons() {
        let beyond: Vec<u32> = polygon.neighbours().map(|id| id.map_or(u32::MAX, |id| id.index() as u32)).collect();
        for (k, vertex) in polygon.vertex_indexes().enumerate() {
            fans[vertex].push([polygons.len() as u32, beyond[k], beyond[(k + beyond.len() - 1) % beyond.len()]]);
        }
        let is_dead_end = beyond.iter().filter(|&&other| other != u32::MAX).count() <= 1;
        polygons
            .push(polyanya::Polygon::new(polygon.vertex_indexes().map(|vertex| vertex as u32).collect(), is_dead_end));
    }
    let vertices = mesh.vertices().zip(fans).map(|(at, fan)| {
        let at_wall = fan.iter().find(|entry| entry[1] == u32::MAX);
        let round =
            std::iter::successors(at_wall.or(fan.first()), |latest| fan.iter().find(|entry| entry[0] == latest[2]));
        let polygons = round.take(fan.len()).map(|entry| entry[0]).chain(at_wall.map(|_| u32::MAX));
        polyanya::Vertex::new(<[f32; 2]>::from(at).into(), polygons.collect())
    });
    polyanya::Mesh::new(vertices.collect(), polygons).map_err(|error| anyhow!("polyanya refused the mesh: {error}"))
}
