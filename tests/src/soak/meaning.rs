//! Holds a mesh to what its level's shapes mean, point by point. Within a hair of an edge, either answer is right.

use fastrand::Rng;
use navbake_level::{Figure, Shape};

use super::verdict::{Verdict, ensure};
use super::{Case, Kind, Tile, Tiling};
use crate::plane::{P, between, covers, distance, height_on, share_along, sides, to_outline, to_segment, turn};

fn floor_of(shape: &Shape) -> &str {
    shape.floor.as_deref().unwrap_or("")
}

/// The floors, in the order in which they cover each other.
fn floors(case: &Case) -> Vec<&str> {
    let mut floors = Vec::from_iter(case.level.walkable.iter().map(floor_of));
    floors.dedup();
    floors
}

/// Points anywhere, at any small distance from the drawn points and the meshes' corners, and in the middle of tiles.
fn samples(case: &Case, meshes: &[&Tiling]) -> Vec<P> {
    let mut rng = Rng::with_seed(case.seed);
    let mut points =
        Vec::from_iter((0..20 * case.rounds).map(|_| case.frame.place([0, 1].map(|_| 18.0 * rng.f64() - 1.0))));
    let drawn = case.level.shapes().flat_map(|shape| shape.figure.points()).map(|point| [point.x, point.y]);
    let tiles = Vec::from_iter(meshes.iter().flat_map(|mesh| &mesh.tiles));
    let corners = Vec::from_iter(drawn.chain(tiles.iter().flat_map(|tile| tile.ring.iter().copied())));
    for _ in 0..30 * case.rounds {
        let reach = 2.0 * case.hair() * (case.frame.scale / case.hair()).powf(rng.f64());
        points.push(corners[rng.usize(..corners.len())].map(|value| value + reach * (2.0 * rng.f64() - 1.0)));
        points.extend(rng.choice(&tiles).map(|tile| tile.middle().0));
    }
    // Every other point is checked with a door closed.
    points.extend(case.probes.iter().flat_map(|&at| [at; 2]));
    points
}

/// The height of a floor at a point: `Some(None)` where it has no ground, and `None` where rounding decides.
fn ground_at(case: &Case, over: &[&Shape], floor: &str, at: P) -> Option<Option<f64>> {
    let Some(own) = over.iter().find(|shape| floor_of(shape) == floor) else { return Some(None) };
    if case.level.obstacles.iter().any(|shape| floor_of(shape) == floor && covers(shape, at) == Some(true)) {
        return Some(None);
    }
    let (height, doubt) = (height_on(own, at), case.height_hair());
    let clearance = case.settings.height.unwrap_or(0.0).max(case.settings.step);
    let is_level = |shape: &Shape| shape.figure.points().all(|point| point.z == height);
    let rank = |floor: &str| floors(case).iter().position(|&other| other == floor);
    let mut ground = Some(Some(height));
    for other in over.iter().filter(|other| floor_of(other) != floor) {
        let gap = height_on(other, at) - height;
        if case.kind == Kind::Warped {
            ground = None;
        } else if is_level(own) && is_level(other) {
            if rank(floor_of(other)) > rank(floor) {
                return Some(None);
            }
        } else if gap.abs() < doubt || (gap - clearance).abs() < doubt + 1e-4 * clearance {
            ground = None;
        } else if (0.0..clearance).contains(&gap) {
            return Some(None);
        }
    }
    ground
}

/// For an agent of no size: the mesh is the ground, with its heights, areas and doors, and has no crack.
pub(super) fn check_ground(case: &Case, mesh: &Tiling) -> Verdict {
    let (level, hair) = (&case.level, case.hair());
    for at in samples(case, &[mesh]) {
        if level.shapes().any(|shape| to_outline(shape, at) <= hair) {
            continue;
        }
        let over = Vec::from_iter(level.walkable.iter().filter(|shape| covers(shape, at) == Some(true)));
        for floor in floors(case) {
            let Some(expected) = ground_at(case, &over, floor, at) else { continue };
            let tile = mesh.holding(floor, at).map(|index| &mesh.tiles[index]);
            ensure!(tile.is_some() == expected.is_some(), "wrong ground: {at:?} of {floor:?} should be {expected:?}");
            let Some((tile, height)) = tile.zip(expected) else { continue };
            let is_here = |shape: &Shape| floor_of(shape) == floor && covers(shape, at) == Some(true);
            let area = level.areas.iter().rfind(|area| is_here(&area.shape)).map(|area| &area.name);
            ensure!(tile.area.as_ref() == area, "wrong area: {at:?} of {floor:?} should be in {area:?}");
            let agrees = |name: &String| {
                tile.doors.contains(name) == level.doors.iter().any(|door| door.name == *name && is_here(&door.shape))
            };
            ensure!(level.doors.iter().all(|door| agrees(&door.name)), "wrong doors: {at:?} of {floor:?}");
            let (middle, found) = tile.middle();
            ensure!(
                at != middle || case.kind == Kind::Warped || (found - height).abs() <= case.height_hair(),
                "wrong height: {at:?} of {floor:?} should be at {height}, and is at {found}"
            );
        }
    }
    if case.kind != Kind::Warped {
        mesh.check_rises(case.settings.step * 1.0001 + case.height_hair())?;
    }
    if case.kind.has_slivers() { Ok(()) } else { check_cracks(case, mesh) }
}

/// No two walls lie back to back within a step of each other, unless an obstacle parts them. Short ones may do so
/// by chance, at the tip of a wedge, and so may the side of a circle's polygon where the circle only touches.
fn check_cracks(case: &Case, mesh: &Tiling) -> Verdict {
    let (hair, edges) = (case.hair(), mesh.tiles.iter().flat_map(Tile::edges));
    let walls = Vec::from_iter(edges.filter(|&((a, b), _, beyond)| beyond.is_none() && distance(a, b) > 5000.0 * hair));
    let is_by_rim = |shape: &Shape, at: P| matches!(shape.figure, Figure::Circle { radius, .. } if to_outline(shape, at) < 0.01 * radius);
    for &((a, b), [from, to], _) in &walls {
        let faces = |&((c, d), [start, end], _): &((P, P), [f64; 2], _)| {
            let (at, along) = (between(a, b, 0.5), [0, 1].map(|k| (b[k] - a[k]) * (d[k] - c[k])));
            along[0] + along[1] < 0.0
                && [a, b].iter().all(|&end| turn(c, d, end).abs() < hair / 2.0 * distance(c, d))
                && to_segment(at, (c, d)) < hair / 2.0
                && distance(at, c).min(distance(at, d)) > 50.0 * hair
                && (start + (end - start) * distance(c, at) / distance(c, d) - from.midpoint(to)).abs()
                    < case.settings.step - case.height_hair()
                && case.level.obstacles.iter().all(|shape| to_outline(shape, at) > hair)
                && !case.level.walkable.iter().any(|shape| is_by_rim(shape, at))
        };
        ensure!(!walls.iter().any(faces), "a crack: from {a:?} to {b:?}, {from} high");
    }
    Ok(())
}

/// The mesh is where the agent fits on the bare `ground`, with the doors open and with one of them closed.
pub(super) fn check_margin(case: &Case, ground: &Tiling, mesh: &Tiling) -> Verdict {
    let (agent, hair) = (&case.settings.agent, case.hair());
    let (footprint, count) = (agent.footprint(), agent.footprint().len().max(1) as f64);
    // A corner is cut as an octagon would cut it, and rounding reaches farther at a footprint's sharp one.
    let slack = case.settings.simplify + if footprint.is_empty() { 0.1 * agent.radius() + hair } else { 8.0 * hair };
    let is_aside = sides(footprint).any(|(a, b)| turn(a, b, [0.0; 2]) <= 0.0);
    if is_aside && floors(case).len() > 1 && case.kind != Kind::Patchwork {
        // Nothing says which of two stacked floors is that of a reference point outside the body.
        return Ok(());
    }
    let middle = [0, 1].map(|k| if is_aside { footprint.iter().map(|at| at[k]).sum::<f64>() / count } else { 0.0 });
    let seams = Vec::from_iter(ground.tiles.iter().flat_map(|tile| {
        let leaves = |other: usize| ground.tiles[other].floor != tile.floor;
        tile.edges().filter(move |edge| edge.2.is_some_and(leaves)).map(|edge| edge.0)
    }));
    for (index, at) in samples(case, &[ground, mesh]).into_iter().enumerate() {
        let door = case.level.doors.first().filter(|_| index % 2 == 1).map(|door| &door.name);
        let is_open = |tile: &Tile| door.is_none_or(|door| !tile.doors.contains(door));
        let gap = |(a, b): (P, P)| {
            let edge @ (a, b) = ([a[0] - at[0], a[1] - at[1]], [b[0] - at[0], b[1] - at[1]]);
            if footprint.is_empty() { to_segment([0.0; 2], edge) - agent.radius() } else { separation(footprint, a, b) }
        };
        let stands = [at[0] + middle[0], at[1] + middle[1]];
        // A footprint widens the lattice, on which a wall of a hair's thickness may then round otherwise.
        let may_vanish = |(a, b): (P, P)| {
            let (foot, fraction) = (between(a, b, share_along(stands, (a, b)).clamp(0.0, 1.0)), hair / distance(a, b));
            let behind = [foot[0] + fraction * (b[1] - a[1]), foot[1] - fraction * (b[0] - a[0])];
            case.kind.has_slivers() && !footprint.is_empty() && ground.tiles.iter().any(|tile| tile.holds(behind))
        };
        let has_room = |first: usize, room: f64| {
            let near = ground.flood(first, |edge, _| gap(edge) < room).into_iter().map(|index| &ground.tiles[index]);
            let is_clear = |wall: (P, P)| gap(wall) >= room || room < 0.0 && may_vanish(wall);
            near.clone().all(is_open) && near.flat_map(Tile::edges).all(|e| e.2.is_some() || is_clear(e.0))
        };
        // Rounding may give a point on a seam to either floor.
        if seams.iter().any(|&seam| to_segment(stands, seam) < hair) {
            continue;
        }
        let on_any = |mesh: &Tiling, at: P| mesh.tiles.iter().position(|tile| tile.holds(at));
        for floor in floors(case) {
            let (tile, under) = match is_aside {
                true => (on_any(mesh, at), on_any(ground, stands)),
                false => (mesh.holding(floor, at), ground.holding(floor, at)),
            };
            if tile.is_some_and(|tile| is_open(&mesh.tiles[tile])) {
                let is_at_edge = || ground.tiles.iter().flat_map(Tile::edges).any(|e| to_segment(stands, e.0) < hair);
                let fits = under.is_some_and(|under| has_room(under, -hair)) || agent.radius() < hair && is_at_edge();
                ensure!(fits, "too near a wall: {at:?} of {floor:?}, with {door:?} closed");
            } else {
                let fits = under.is_some_and(|under| has_room(under, slack));
                let is_near = |shape: &Shape| to_outline(shape, at) < agent.radius() + slack;
                let is_excused = || case.kind.has_slivers() && case.level.shapes().any(is_near);
                ensure!(!fits || is_excused(), "ground is lost: {at:?} of {floor:?}, with {door:?} closed");
            }
        }
    }
    Ok(())
}

/// The widest gap between a convex body and a segment across a side of either. Negative if they overlap.
fn separation(body: &[P], a: P, b: P) -> f64 {
    let beyond = |(u, v): (P, P), points: &[P]| {
        points.iter().map(|&point| -turn(u, v, point) / distance(u, v)).fold(f64::INFINITY, f64::min)
    };
    sides(body).map(|side| beyond(side, &[a, b])).fold(beyond((a, b), body).max(beyond((b, a), body)), f64::max)
}
