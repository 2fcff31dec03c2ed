//! What the mesh of a small 3D scene must keep to.

use navbake_level::{Body, Purpose};

use super::bodies::CLEARING;
use super::{Case, Kind, Tile, Tiling, Verdict, ensure};
use crate::plane::{P, distance, sides, turn};

type Corner = [f64; 3];

/// Edges are good to a cell or so, and a place is held to the faces within this many cells of it along each axis.
const REACH: f64 = 2.0;

/// Open ground is on the mesh. The mesh is on the scene's faces and in no solid, and it climbs no more than a step.
pub(super) fn check(case: &Case, mesh: &Tiling) -> Verdict {
    let (settings, clearing) = (&case.settings, case.frame.place(CLEARING));
    ensure!(mesh.tiles.iter().any(|tile| tile.holds(clearing)), "ground is lost: {clearing:?}");
    let (cell, step) = (settings.cell_size.unwrap_or(case.hair()), settings.step + case.height_hair());
    let bodies = case.level.scene.iter().filter(|body| !matches!(body.purpose, Purpose::Door { .. }));
    let faces = Vec::from_iter(bodies.flat_map(|body| &body.triangles).map(|face| face.map(Corner::from)));
    for tile in &mesh.tiles {
        for part in &tile.parts {
            let [x, y, z] = [0, 1, 2]
                .map(|k| part[0][k] + part.iter().map(|own| own[k] - part[0][k]).sum::<f64>() / part.len() as f64);
            // On a kerb's face, or on clutter within the margin, the height is that of the ground beside it.
            let is_near = |&[low, high]: &[f64; 2]| low - step - cell < z && z < high + step + cell;
            ensure!(
                heights_near(&faces, [x, y], REACH * cell).iter().any(is_near),
                "in the air: {:?}, {z} high",
                [x, y]
            );
            let solids = if case.kind == Kind::Solids { &case.level.scene[1..] } else { &[] };
            let waist = [x, y, z + settings.height.unwrap_or(0.0) / 2.0];
            ensure!(solids.iter().all(|solid| depth(solid, waist) < REACH * cell), "inside a solid: {waist:?}");
            for (a, b) in part
                .iter()
                .zip(part.iter().cycle().skip(1))
                .filter(|(a, b)| distance(flat(a), flat(b)) > 8.0 * case.hair())
            {
                let (at, out) = ([0, 1].map(|k| a[k].midpoint(b[k])), case.hair() / distance(flat(a), flat(b)));
                let beyond = [at[0] + out * (b[1] - a[1]), at[1] - out * (b[0] - a[0])];
                let mut near = tile.beyond.iter().flatten().map(|&other| &mesh.tiles[other]).chain([tile]);
                let crosses = |other: &&Tile| {
                    std::ptr::eq(*other, tile) || other.edges().any(|edge| is_portal(mesh, edge, tile, at, case.hair()))
                };
                let Some(other) = near.by_ref().filter(crosses).find_map(|other| height(other, beyond, at)) else {
                    continue;
                };
                let own = a[2].midpoint(b[2]);
                let is_climbed = || {
                    !settings.faces
                        && has_way_up(
                            heights_near(&faces, at, REACH * cell),
                            [own.min(other), own.max(other)],
                            step + 0.02 * cell,
                            1.5 * cell,
                        )
                };
                ensure!(
                    (own - other).abs() <= step || is_climbed(),
                    "a cliff is joined: from {own} to {other} at {at:?}"
                );
            }
        }
    }
    Ok(())
}

fn flat(corner: &Corner) -> P {
    [corner[0], corner[1]]
}

/// Whether an edge leads to `tile`, and passes `at`.
fn is_portal(
    mesh: &Tiling,
    (ends, _, beyond): ((P, P), [f64; 2], Option<usize>),
    tile: &Tile,
    at: P,
    hair: f64,
) -> bool {
    beyond.is_some_and(|own| std::ptr::eq(&mesh.tiles[own], tile)) && crate::plane::to_segment(at, ends) < hair
}

/// At `at`, by the planar part that holds `inside`.
fn height(tile: &Tile, inside: P, at: P) -> Option<f64> {
    let fans = tile.parts.iter().flat_map(|part| part.windows(2).skip(1).map(|side| [part[0], side[0], side[1]]));
    fans.into_iter().find_map(|face| {
        let plan = face.each_ref().map(flat);
        let weights = [1, 2, 0].map(|k| turn(plan[k], plan[(k + 1) % 3], at));
        sides(&plan)
            .all(|(a, b)| turn(a, b, inside) > 0.0)
            .then(|| (0..3).map(|k| weights[k] * face[k][2]).sum::<f64>() / weights.iter().sum::<f64>())
    })
}

/// For each face that is not upright and comes within `reach` of a place, its least and greatest height there.
fn heights_near(faces: &[[Corner; 3]], at: P, reach: f64) -> Vec<[f64; 2]> {
    let is_clear = |face: &[Corner; 3], k: usize, sign: f64| face.iter().all(|own| sign * (own[k] - at[k]) > reach);
    let near = faces.iter().filter(|face| !(0..2).any(|k| is_clear(face, k, 1.0) || is_clear(face, k, -1.0)));
    let ranges = near.filter(|face| turn(flat(&face[0]), flat(&face[1]), flat(&face[2])) != 0.0).filter_map(|face| {
        let ring = [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)].into_iter().fold(face.to_vec(), |ring, (k, sign)| {
            let (mut kept, room) = (Vec::new(), |own: &Corner| reach - sign * (own[k] - at[k]));
            for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                kept.extend((room(a) >= 0.0).then_some(*a));
                let fraction = room(a) / (room(a) - room(b));
                kept.extend((room(a) * room(b) < 0.0).then(|| [0, 1, 2].map(|k| a[k] + fraction * (b[k] - a[k]))));
            }
            kept
        });
        ring.iter().map(|own| [own[2]; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    });
    ranges.collect()
}

/// Whether faces with these ranges of heights lead from `low` up to `high`, with no rise over `step`. The mesh's heights
/// are within `error` of the faces'.
fn has_way_up(mut ranges: Vec<[f64; 2]>, [low, high]: [f64; 2], step: f64, error: f64) -> bool {
    ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let start = ranges.iter().filter(|own| own[0] <= low + error).map(|own| own[1]).fold(low, f64::max);
    ranges.iter().fold(start, |reached, own| if own[0] <= reached + step { reached.max(own[1]) } else { reached })
        >= high - error
}

/// How far a point lies inside a convex body. Negative outside.
fn depth(body: &Body, point: Corner) -> f64 {
    let depths = body.triangles.iter().map(|face| {
        let [a, b, c] = face.map(Corner::from);
        let [u, v, w] = [b, c, point].map(|own| [0, 1, 2].map(|k| own[k] - a[k]));
        let normal = [1, 2, 0].map(|k| u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k]);
        -(0..3).map(|k| normal[k] * w[k]).sum::<f64>() / normal.iter().map(|own| own * own).sum::<f64>().sqrt()
    });
    depths.fold(f64::INFINITY, f64::min)
}
