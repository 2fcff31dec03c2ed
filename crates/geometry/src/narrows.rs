//! Finds gaps that the radius shuts though they are about as wide as the agent, as a one-tile corridor is for an
//! agent one tile wide.
//!
//! A gap is narrowest between a reflex vertex and the wall that faces it. The two may be on different floors, if the
//! way between them leads across seams from the one floor to the other.

use navbake_kernel::Bounds;
use navbake_kernel::lattice::{GUARD, Vertex, snap, turn};
use navbake_kernel::ring::{corners, sides};
use navbake_level::{Diagnostic, Origin};
use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree};

use crate::ground::Ground;
use crate::margin::Margin;
use crate::walls::Sides;

/// A gap narrower than this fraction of the agent is taken to be shut on purpose.
const NEARLY: f64 = 0.85;

/// Walls looked at from one vertex, nearest first. It bounds the work on a finely drawn outline.
const WALLS_TRIED: usize = 64;

/// Gaps looked at in all.
const GAPS_COUNTED: usize = 1000;

/// The warning for ground whose margin has yet to be taken off. `radius` is in the level's units.
pub(crate) fn warning(ground: &Ground, radius: f64, file: &Origin) -> Option<Diagnostic> {
    let Margin::Disc { radius: margin } = ground.margin else { return None };
    let (lattice, floors) = (ground.lattice, || (0..).zip(&ground.floors));
    let walls = floors().flat_map(|(index, floor)| {
        let walls =
            floor.rings.iter().flat_map(|ring| sides(ring)).filter(|&(a, b)| !floor.seams.contains_key(&[a, b]));
        walls.map(move |(a, b)| GeomWithData::new(Line::new(a.map(f64::from), b.map(f64::from)), index))
    });
    let finder =
        Finder { walls: RTree::bulk_load(walls.collect()), sides: Sides::of(&ground.floors), width: 2.0 * margin };

    let on_lone_floors = floors().filter(|(_, floor)| floor.seams.is_empty()).flat_map(|(index, floor)| {
        let reflex = floor.rings.iter().flat_map(|ring| corners(ring)).filter(|&[a, b, c]| turn(a, b, c) < 0);
        reflex.map(move |corner| (corner, index))
    });
    let rings = finder.sides.wall_rings()?;
    let on_joined_floors =
        rings.iter().flat_map(|ring| &ring.1).filter(|corner| corner.is_reflex()).filter_map(|corner| {
            let [a, c] =
                [corner.angle.zero(), corner.angle].map(|wall| [0, 1].map(|k| corner.at[k] + wall.direction()[k]));
            finder.gap([a, corner.at, c], |floor| corner.sectors.iter().any(|sector| sector.0 == floor))
        });
    let gaps = on_lone_floors.filter_map(|(corner, own)| finder.gap(corner, |floor| floor == own));
    let mut gaps: Vec<(Vertex, f64)> = gaps.chain(on_joined_floors).take(GAPS_COUNTED).collect();
    let bound = if gaps.len() == GAPS_COUNTED { "at least " } else { "" };
    gaps.sort_by_key(|gap| gap.0);
    gaps.dedup_by_key(|gap| gap.0);
    let &(place, width) = gaps.iter().min_by(|a, b| b.1.total_cmp(&a.1))?;
    let width = rounded(width * lattice.unit);
    let others = match gaps.len() - 1 {
        0 => String::new(),
        1 => ", and 1 more place like it".to_owned(),
        more => format!(", and {bound}{more} more places like it"),
    };
    let message = format!("the radius {radius} shuts a corridor that is {width} wide{others}");
    let help = format!(
        "a corridor must be wider than twice the radius: widen it, or give a radius such as {}",
        rounded(0.45 * width)
    );
    Some(Diagnostic::new(file, message, help).near(lattice.to_level(place)))
}

/// A wall with its floor.
type Wall = GeomWithData<Line<[f64; 2]>, u32>;

struct Finder {
    walls: RTree<Wall>,
    sides: Sides,
    /// The agent's, in lattice units.
    width: f64,
}

impl Finder {
    /// The middle and the width of a gap at the reflex vertex `b`, which lies on the floors that `is_own`.
    fn gap(&self, [a, b, c]: [Vertex; 3], is_own: impl Fn(u32) -> bool) -> Option<(Vertex, f64)> {
        let corner = b.map(f64::from);
        // Otherwise the gap is narrower farther along one of the vertex's own walls.
        let is_ahead = |far: [f64; 2], side: Vertex| {
            let (across, along) = ([0, 1].map(|k| far[k] - corner[k]), [0, 1].map(|k| f64::from(side[k]) - corner[k]));
            across[0] * along[0] + across[1] * along[1] <= GUARD * libm::hypot(along[0], along[1])
        };
        let mut facing = self.walls_within(corner, self.width).filter(|&(wall, _, width)| {
            width >= NEARLY * self.width && turn(snap(wall.geom().from), snap(wall.geom().to), b) > 0
        });
        facing.find_map(|(wall, far, width)| {
            if !(is_ahead(far, a) && is_ahead(far, c) && is_own(self.floor_at_end(wall.data, [snap(far), b]))) {
                return None;
            }
            let middle = [0, 1].map(|axis| (corner[axis] + far[axis]) / 2.0);
            let floor = self.floor_at_end(wall.data, [far, middle].map(snap));
            let mut nearer = self.walls_within(middle, width / 2.0 - GUARD);
            let is_open = !nearer.any(|(wall, at, _)| self.floor_at_end(wall.data, [at, middle].map(snap)) == floor);
            is_open.then_some((snap(middle), width))
        })
    }

    /// The walls of all floors near a point, nearest first, each with its nearest point and the distance to that.
    fn walls_within(&self, point: [f64; 2], reach: f64) -> impl Iterator<Item = (&Wall, [f64; 2], f64)> {
        let walls = self.walls.nearest_neighbor_iter(point).take(WALLS_TRIED);
        let placed = walls.map(move |wall| (wall, wall.geom().nearest_point(&point), wall.distance_2(&point).sqrt()));
        placed.take_while(move |entry| entry.2 <= reach)
    }

    /// The floor on which a straight walk ends, if it starts on `floor` and takes every seam that it comes to.
    fn floor_at_end(&self, mut floor: u32, [from, to]: [Vertex; 2]) -> u32 {
        let mut crossed = Vec::new();
        loop {
            let mut exits = Vec::new();
            self.sides.seams_in(floor, Bounds::around(&[from, to], 0), |&([a, b], beyond)| {
                let [before, after] = [from, to].map(|end| turn(a, b, end));
                if before > 0 && after < 0 && turn(from, to, a) < 0 && turn(from, to, b) >= 0 {
                    exits.push((before as f64 / (before as f64 - after as f64), (floor, a), beyond));
                }
            });
            // Seams that meet on the way are all crossed at one fraction of it, but for rounding.
            let is_ahead = |&(fraction, seam, _): &(f64, _, u32)| {
                crossed.iter().all(|&(earlier, other)| other != seam && earlier <= fraction + 1e-12)
            };
            let first = exits.into_iter().filter(is_ahead).min_by(|one, other| one.0.total_cmp(&other.0));
            let Some((fraction, seam, beyond)) = first else { return floor };
            crossed.push((fraction, seam));
            floor = beyond;
        }
    }
}

/// To four significant digits, which hides the lattice's rounding.
fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}
