//! Finds gaps that the radius shuts though they are about as wide as the agent, as a one-tile corridor is for an
//! agent one tile wide.
//!
//! A gap is narrowest between a corner that juts into the ground and the wall that faces it.

use navbake_level::{Diagnostic, Origin};
use rstar::{PointDistance, RTree};

use crate::ground::Ground;
use crate::lattice::{Vertex, as_line, corners, sides, snap, turn};
use crate::margin::{GUARD, Margin};

/// A gap narrower than this share of the agent is taken to be shut on purpose.
const NEARLY: f64 = 0.85;

/// Edges looked at from one corner, nearest first. It bounds the work on a finely drawn outline.
const EDGES_TRIED: usize = 64;

/// Gaps looked at in all.
const GAPS_COUNTED: usize = 1000;

/// The warning for a level of one floor, whose margin has yet to be taken off.
pub(crate) fn warning(ground: &Ground, radius: f64, file: &Origin) -> Option<Diagnostic> {
    let Margin::Disc { radius: margin } = ground.margin else { return None };
    let (open, lattice) = (&ground.floors[0].rings, ground.lattice);
    let tree = RTree::bulk_load(open.iter().flat_map(|ring| sides(ring)).map(as_line).collect());
    let widths = 2.0 * margin * NEARLY..=2.0 * margin;
    let gap = |[a, b, c]: [Vertex; 3]| {
        let corner = b.map(f64::from);
        let is_ahead = |far: [f64; 2], side: Vertex| {
            let (across, along) = ([0, 1].map(|k| far[k] - corner[k]), [0, 1].map(|k| f64::from(side[k]) - corner[k]));
            across[0] * along[0] + across[1] * along[1] <= GUARD * libm::hypot(along[0], along[1])
        };
        let near =
            tree.nearest_neighbor_iter(corner).take(EDGES_TRIED).map(|wall| (wall, wall.distance_2(&corner).sqrt()));
        let facing = near
            .take_while(|entry| entry.1 <= *widths.end())
            .filter(|(wall, width)| widths.contains(width) && turn(snap(wall.from), snap(wall.to), b) > 0);
        let across = facing.map(|(wall, width)| (wall.nearest_point(&corner), width));
        across.filter(|&(far, _)| is_ahead(far, a) && is_ahead(far, c)).find_map(|(far, width)| {
            let middle = [0, 1].map(|axis| (corner[axis] + far[axis]) / 2.0);
            let clearance = tree.nearest_neighbor(middle)?.distance_2(&middle).sqrt();
            (clearance >= width / 2.0 - GUARD).then_some((snap(middle), width))
        })
    };
    let jutting = open.iter().flat_map(|ring| corners(ring)).filter(|&[a, b, c]| turn(a, b, c) < 0);
    let mut gaps: Vec<(Vertex, f64)> = jutting.filter_map(gap).take(GAPS_COUNTED).collect();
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

/// To four significant digits, which hides the lattice's rounding.
fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}
