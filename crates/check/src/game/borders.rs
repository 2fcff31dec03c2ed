//! Where an agent walks from one level into its neighbour.
//!
//! Each mesh ends a margin short of its level's edge. So two islands join where their walls face each other across no
//! more than the agent's width, since the two grounds must then touch. A wall of any thickness makes it more.
//!
//! ```text
//!      mesh A    |<-R->:<-R->|    mesh B
//!   -------------+     :     +-------------
//!                    border
//! ```

use std::collections::{BTreeMap, BTreeSet};

use navbake_kernel::{clip, planar};
use navbake_runtime::Position;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, Envelope, RTree};

use super::Member;
use crate::survey::{self, Stand, Stands};

/// A level, and a place on its side of a border.
pub(super) type Side = (usize, Stand);

/// A level in a plane.
struct Laid<'a> {
    level: usize,
    member: &'a Member,
    stands: &'a Stands<'a>,
    at: [f64; 2],
    /// The box round its mesh and the margin, in the plane.
    bounds: AABB<[f64; 2]>,
    /// Less than this is rounding.
    slack: f64,
}

/// A crossing for each two islands that join.
pub(super) fn crossings(members: &[Member], stands: &[Option<&Stands>]) -> Vec<[Side; 2]> {
    let mut planes = BTreeMap::<&str, Vec<Laid>>::new();
    for (level, (member, stands)) in members.iter().zip(stands).enumerate() {
        let Some(stands) = stands else { continue };
        let (info, slack) = (stands.mesh.info(), 1e-6 * survey::extent(stands.mesh));
        for (plane, at) in &member.placements {
            let margin = 2.0 * info.radius + member.simplify + slack;
            let corner = |own: Position, by: f64| [own.x + at[0] + by, own.y + at[1] + by];
            let bounds = AABB::from_corners(corner(info.low, -margin), corner(info.high, margin));
            planes.entry(plane).or_default().push(Laid { level, member, stands, at: *at, bounds, slack });
        }
    }
    let mut pairs = Vec::new();
    for levels in planes.values() {
        let tree =
            RTree::bulk_load(levels.iter().map(|own| GeomWithData::new(Rectangle::from(own.bounds), own)).collect());
        for one in levels {
            let near = tree.locate_in_envelope_intersecting(one.bounds).map(|other| other.data);
            pairs.extend(near.filter(|other| other.level > one.level).map(|other| [one, other]));
        }
    }
    pairs.sort_by_key(|pair| pair.map(|own| own.level));
    pairs.into_par_iter().flat_map_iter(between).collect()
}

fn between([one, other]: [&Laid; 2]) -> Vec<[Side; 2]> {
    let shift = [0, 1].map(|axis| one.at[axis] - other.at[axis]);
    // From the first level's coordinates to the second's.
    let moved = |at: Position| Position::new(at.x + shift[0], at.y + shift[1], at.z);
    let (mut known, mut found) = (BTreeSet::new(), Vec::new());
    let mut join = |islands: [usize; 2], [here, there]: [Position; 2]| {
        if known.insert(islands) {
            found.push([
                (one.level, Stand { island: islands[0], at: here }),
                (other.level, Stand { island: islands[1], at: there }),
            ]);
        }
    };
    let lines = other
        .walls_near(one)
        .map(|wall| GeomWithData::new(Line::<[f64; 2]>::new(wall.1[0].into(), wall.1[1].into()), wall));
    let (tree, slack) = (RTree::bulk_load(lines.collect()), one.slack.max(other.slack));
    for (island, wall) in one.walls_near(other) {
        let length = wall[0].ground_distance(wall[1]);
        let along = [(wall[1].x - wall[0].x) / length, (wall[1].y - wall[0].y) / length];
        let outward = [along[1], -along[0]];
        let gap = one.reach(outward) + other.reach(outward.map(|own| -own)) + slack;
        let corners = wall.map(moved).map(|end| [-gap, gap].map(|by| [end.x + by, end.y + by]));
        let (start, mut near) = (
            moved(wall[0]),
            Vec::from_iter(tree.locate_in_envelope_intersecting(AABB::from_points(corners.as_flattened()))),
        );
        near.sort_by_key(|own| own.data.0);
        for &(beyond, facing) in near.into_iter().map(|own| &own.data) {
            // The facing wall, as distances along this one and out from it.
            let ends = facing
                .map(|end| [along, outward].map(|axis| (end.x - start.x) * axis[0] + (end.y - start.y) * axis[1]));
            let limits: [&dyn Fn([f64; 2]) -> f64; 4] =
                [&|at| at[0], &|at| length - at[0], &|at| at[1] + slack, &|at| gap - at[1]];
            let part = limits.iter().fold(ends.to_vec(), |part, limit| clip::clip(&part, limit));
            let (low, high) = part.iter().fold((length, 0.0_f64), |(low, high), at| (low.min(at[0]), high.max(at[0])));
            if ends[0][0] > ends[1][0] && high - low > 10.0 * slack {
                let here = planar::between(wall, low.midpoint(high) / length);
                join([island, beyond], [here, planar::nearest_on(facing, moved(here))]);
            }
        }
    }
    // Maps of a world may also overlap.
    for polygon in one.stands.mesh.polygons() {
        let ring = Vec::from_iter(polygon.vertices().map(|corner| <[f64; 2]>::from(moved(corner))));
        for foothold in other.stands.footholds().of(&[ring], 0.0).into_iter().filter(|own| own.area > 0.0) {
            let [x, y, z] = foothold.at;
            let places = [Position::new(x - shift[0], y - shift[1], z), Position::new(x, y, z)];
            join([polygon.island(), other.stands.islands.of_polygon(foothold.polygon)], places);
        }
    }
    found
}

impl Laid<'_> {
    /// Its walls that lie near the other level, each with its island. The mesh is on a wall's left.
    fn walls_near(&self, other: &Self) -> impl Iterator<Item = (usize, [Position; 2])> {
        let walls = self.stands.mesh.polygons().flat_map(|polygon| {
            let ring = survey::ring(polygon);
            let walls = planar::sides(&ring).zip(polygon.neighbours()).filter(|side| side.1.is_none());
            Vec::from_iter(walls.map(|side| (polygon.island(), side.0)))
        });
        let (at, bounds) = (self.at, other.bounds);
        walls.filter(move |(_, wall)| {
            bounds.intersects(&AABB::from_points(&wall.map(|end| [end.x + at[0], end.y + at[1]])))
        })
    }

    /// How far the ground may go on past a wall, in a direction of length 1.
    fn reach(&self, [x, y]: [f64; 2]) -> f64 {
        let corners = self.member.footprint.iter().map(|corner| corner[0] * x + corner[1] * y);
        corners.reduce(f64::max).unwrap_or(self.stands.mesh.info().radius) + self.member.simplify
    }
}
