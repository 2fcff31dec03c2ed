//! Baking 3D scenes beside Recast, and how far the mesh lies from the scene's surface.

use std::path::Path;

use anyhow::Result;
use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_kernel::space::{Piece, Vector};
use navbake_level::{Body, Level, Point, Purpose, ReadOptions};
use navbake_runtime::{NavMesh, Options, Query, Rng};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::recast::{Soup, Walker};
use crate::timing::{ROUNDS, figure, mean, row, seconds, table};

/// The agent of Recast's own demo.
const WALKER: Walker = Walker { radius: 0.6, height: 2.0, step: 0.9, slope: 45.0 };

/// Random points of a mesh at which its height is measured, besides its corners.
const SAMPLES: usize = 20_000;

/// The scenes of `folder` whose names hold `filter`, or with no folder the sample mill and generated hills.
pub fn run(folder: Option<&Path>, filter: &str) -> Result<()> {
    let (mut files, mut scenes) =
        (vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../../levels/mill.gltf")], Vec::new());
    match folder {
        Some(folder) => files = Vec::from_iter(std::fs::read_dir(folder)?.flatten().map(|entry| entry.path())),
        None => scenes.push(("hills".to_owned(), hills())),
    }
    files.retain(|file| file.extension().is_some_and(|ending| ["obj", "gltf", "glb"].iter().any(|own| ending == *own)));
    files.sort();
    for file in files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        scenes.push((name, navbake_level::read(&file, &ReadOptions::default())?));
    }
    scenes.retain(|scene| scene.0.contains(filter));
    if !scenes.is_empty() {
        let columns = "Scene | Triangles | Cell | Recast, ms | One thread, ms (ratio) | All threads, ms (ratio) | Polygons | Recast's polygons | Off the surface, cells: mean, worst";
        table("Baking 3D scenes", columns);
    }
    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut rows = scenes.iter().flat_map(|scene| [0.1, 0.2, 0.3].map(|cell| (scene, cell)));
    rows.try_for_each(|((name, level), cell)| measure(name, level, cell, &alone))
}

fn measure(name: &str, level: &Level, cell: f64, alone: &rayon::ThreadPool) -> Result<()> {
    let mut settings = Settings::default();
    (settings.agent, settings.index, settings.cell_size) =
        (AgentShape::with_radius(WALKER.radius)?, IndexBudget::Off, Some(cell));
    (settings.height, settings.step, settings.slope) = (Some(WALKER.height), WALKER.step, WALKER.slope);
    let solids = level.scene.iter().filter(|body| navbake_scene::is_solid(body, WALKER.step));
    let triangles = Vec::from_iter(solids.flat_map(navbake_scene::triangles_of));
    let (soup, mut times, mut bytes) = (Soup::of_scene(&triangles), [f64::INFINITY; 3], Vec::new());
    let mut their_polygons = 0;
    for _ in 0..ROUNDS {
        let (theirs, baked) = seconds(|| soup.bake_scene(cell, &WALKER));
        let (one, _) = alone.install(|| seconds(|| navbake_baker::bake(level, &settings)));
        let (all, bake) = seconds(|| navbake_baker::bake(level, &settings));
        their_polygons = baked?;
        (times, bytes) = ([0, 1, 2].map(|k| times[k].min([theirs, one, all][k])), bake?.bytes().to_vec());
    }
    let mesh = NavMesh::from_bytes(&bytes)?;
    let errors = errors(&mesh, &triangles, cell)?;
    row(&[
        name.to_owned(),
        triangles.len().to_string(),
        cell.to_string(),
        figure(1e3 * times[0]),
        format!("{} ({})", figure(1e3 * times[1]), figure(times[1] / times[0])),
        format!("{} ({})", figure(1e3 * times[2]), figure(times[2] / times[0])),
        mesh.polygons().len().to_string(),
        their_polygons.to_string(),
        format!("{:.2}, {:.2}", mean(errors[..SAMPLES].iter().copied()), errors.iter().copied().fold(0.0, f64::max)),
    ]);
    Ok(())
}

/// For random points and then the corners, in cells: half the side of the least cube about it that meets a face.
fn errors(mesh: &NavMesh, triangles: &[[Vector; 3]], cell: f64) -> Result<Vec<f64>> {
    let boxed = |corners: &[Vector; 3]| GeomWithData::new(Rectangle::from(AABB::from_points(corners)), *corners);
    let (tree, query, mut rng) =
        (RTree::bulk_load(triangles.iter().map(boxed).collect()), Query::new(mesh), Rng::new(1));
    let mut points = (0..SAMPLES)
        .map(|_| Ok(query.random_point(&mut rng, Options::new())?.position()))
        .collect::<Result<Vec<_>>>()?;
    points.extend(mesh.polygons().flat_map(|polygon| polygon.planar_parts()).flatten());
    let meets = |at: Vector, cells: f64| {
        let [low, high] = [-cells, cells].map(|reach| at.map(|own| own + reach * cell));
        tree.locate_in_envelope_intersecting(AABB::from_corners(low, high)).any(|face| {
            !(0..3)
                .fold(&mut Piece::new(face.data), |piece, k| piece.within(low[k], high[k], |own| own[k]))
                .corners()
                .is_empty()
        })
    };
    let error = |at: Vector| {
        let halve = |[near, far]: [f64; 2], _| {
            if meets(at, near.midpoint(far)) { [near, near.midpoint(far)] } else { [near.midpoint(far), far] }
        };
        (0..12).fold([0.0, 8.0], halve)[1]
    };
    Ok(points.into_iter().map(|at| error(at.into())).collect())
}

/// A hundred units square.
fn hills() -> Level {
    let corner = |[column, row]: [u32; 2]| {
        let [x, y] = [column, row].map(f64::from);
        Point::from([x, y, 4.0 * (x / 9.0).sin() * (y / 11.0).cos() + 1.5 * (x / 3.1 + y / 4.3).sin()])
    };
    let cells = (0..100).flat_map(|i| {
        (0..100).flat_map(move |j| [[[i, j], [i + 1, j], [i + 1, j + 1]], [[i, j], [i + 1, j + 1], [i, j + 1]]])
    });
    let mut level = Level::default();
    level.scene.push(Body::new(Purpose::Ground, cells.map(|cell| cell.map(corner)).collect()));
    level
}
