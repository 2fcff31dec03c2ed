//! Ground gained and lost.
//!
//! Each polygon has the other mesh's polygons of the same floor subtracted from it. Two polygons that overlap on the
//! ground plane are of one floor if each is the nearest in height to the other, so a floor that was only raised is no
//! change.

use std::collections::BTreeSet;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use navbake_kernel::{planar, space};
use navbake_runtime::{NavMesh, Options, Polygon, Position, Query};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::survey;

/// Ground thinner than this fraction of the level's diagonal is rounding: two bakes may snap to different lattices.
const SLIVER: f64 = 3e-7;

/// A piece of one polygon that the other mesh lacks.
#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    /// Its outline, then its holes, which run the other way.
    pub rings: Vec<Vec<Position>>,
    /// In the level's units squared.
    pub(super) area: f64,
    /// The mean of the outline's corners.
    pub(super) middle: Position,
    /// The index of its polygon, in the mesh that has it.
    pub(super) polygon: usize,
    /// The name of its floor there.
    pub floor: String,
}

/// The area of some patches, in the level's units squared.
pub fn total(patches: &[Patch]) -> f64 {
    patches.iter().fold(0.0, |sum, patch| sum + patch.area)
}

pub(super) struct Change {
    pub(super) gained: Vec<Patch>,
    pub(super) lost: Vec<Patch>,
    /// Each old island and new island that have ground in common.
    pub(super) shared: BTreeSet<[usize; 2]>,
}

pub(super) fn compare(old: &NavMesh, new: &NavMesh) -> Change {
    let sliver = SLIVER * survey::extent(old).max(survey::extent(new));
    let rings = [old, new].map(|mesh| Vec::from_iter(mesh.polygons().map(survey::ring)));
    let polygons = [old, new].map(|mesh| Vec::from_iter(mesh.polygons()));
    let queries = [old, new].map(Query::new);
    let boxes =
        rings[1].iter().enumerate().map(|(index, ring)| GeomWithData::new(Rectangle::from(bounds(ring)), index));
    let tree = RTree::bulk_load(boxes.collect());

    let mut covers = rings.each_ref().map(|rings| vec![Vec::new(); rings.len()]);
    let mut shared = BTreeSet::new();
    for (before, ring) in rings[0].iter().enumerate() {
        for after in tree.locate_in_envelope_intersecting(bounds(ring)).map(|found| found.data) {
            let common = overlap(ring, &rings[1][after]);
            let (area, pair) = (planar::area(&common), [polygons[0][before], polygons[1][after]]);
            if area > 0.0 && is_one_floor(pair, planar::middle(common.iter().copied()), &queries) {
                covers[0][before].push(after);
                covers[1][after].push(before);
                if area > sliver * perimeter(&common) {
                    shared.insert(pair.map(Polygon::island));
                }
            }
        }
    }
    let [lost, gained] = [(0, 1), (1, 0)].map(|(own, other)| {
        let floors = Vec::from_iter([old, new][own].floor_names());
        let polygons = [old, new][own].polygons().zip(rings[own].iter().zip(&covers[own]));
        let patches = polygons.flat_map(|(polygon, (ring, cover))| {
            uncovered(
                polygon,
                floors[polygon.floor()],
                ring,
                &Vec::from_iter(cover.iter().map(|&index| &rings[other][index][..])),
            )
        });
        patches
            .filter(|patch| patch.area > sliver * patch.rings.iter().map(|ring| perimeter(ring)).sum::<f64>())
            .collect()
    });
    Change { gained, lost, shared }
}

fn uncovered(polygon: Polygon, floor: &str, ring: &[Position], cover: &[&[Position]]) -> Vec<Patch> {
    if cover.contains(&ring) {
        return Vec::new();
    }
    let contour = |ring: &[Position]| Vec::from_iter(ring.iter().copied().map(<[f64; 2]>::from));
    let cover = Vec::from_iter(cover.iter().map(|ring| contour(ring)));
    let lift = |[x, y]: [f64; 2]| Position::new(x, y, polygon.height_at([x, y]));
    let patch = |shape: Vec<Vec<[f64; 2]>>| {
        let rings: Vec<Vec<Position>> = shape.into_iter().map(|ring| ring.into_iter().map(lift).collect()).collect();
        let area = rings.iter().map(|ring| planar::area(ring)).sum::<f64>().abs();
        Some(Patch {
            middle: planar::middle(rings.first()?.iter().copied()),
            rings,
            area,
            polygon: polygon.id().index(),
            floor: floor.to_owned(),
        })
    };
    contour(ring).overlay(&cover, OverlayRule::Difference, FillRule::NonZero).into_iter().filter_map(patch).collect()
}

fn is_one_floor(polygons: [Polygon; 2], point: Position, queries: &[Query; 2]) -> bool {
    let heights = polygons.map(|polygon| polygon.height_at(point));
    let apart = (heights[0] - heights[1]).abs();
    let has_nearer = |query: &Query, z: f64| {
        let nearest = query.locate(Position { z, ..point }, Options::new());
        nearest.is_ok_and(|nearest| (nearest.position().z - z).abs() < 0.5 * apart)
    };
    let is_rounding = apart <= 1e-4 * perimeter(&survey::ring(polygons[0]));
    is_rounding || !(has_nearer(&queries[1], heights[0]) || has_nearer(&queries[0], heights[1]))
}

/// What two convex rings have in common.
fn overlap(ring: &[Position], window: &[Position]) -> Vec<Position> {
    planar::sides(window).fold(ring.to_vec(), |ring, [a, b]| planar::clip(&ring, |corner| planar::turn(a, b, corner)))
}

fn perimeter(ring: &[Position]) -> f64 {
    planar::sides(ring).map(|[a, b]| a.ground_distance(b)).sum()
}

fn bounds(ring: &[Position]) -> AABB<[f64; 2]> {
    let [low, high] = space::bounds(ring.iter().copied().map(<[f64; 2]>::from));
    AABB::from_corners(low, high)
}
