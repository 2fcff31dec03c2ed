//! Takes from each floor what another covers too closely to leave room.
//!
//! Ground under a floor that is within a step of it is always taken. So a dais in the middle of a hall, or the foot of
//! a ramp, comes to share an edge with the hall, and joins it as any two floors do.

use navbake_format::Facet;
use navbake_kernel::Bounds;
use navbake_kernel::clip::clip;
use navbake_kernel::lattice::{Ring, snap};
use navbake_kernel::space::Flat;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::boolean::Booleans;
use crate::climb::{Climb, SAME_LEVEL};
use crate::facets::{Slab, height};
use crate::ground::{Ground, box_round};
use crate::noding;

pub(super) fn cut(ground: &mut Ground, climb: Climb, booleans: &mut Booleans) {
    let level = SAME_LEVEL * ground.lattice.unit;
    let headroom = climb.height.map_or(0.0, |height| height * (1.0 - 1e-5) - level);
    let clearance = climb.most_rise(ground.lattice.unit).max(headroom);
    let slabs: Vec<Placed> = ground
        .floors
        .iter()
        .flat_map(|floor| &floor.slabs)
        .filter_map(|slab| Placed::new(slab, &ground.facets))
        .collect();
    let boxed =
        |(index, slab): (usize, &Placed)| GeomWithData::new(Rectangle::from_corners(slab.low, slab.high), index);
    let tree = RTree::bulk_load(slabs.iter().enumerate().map(boxed).collect());

    let mut covers = vec![Vec::new(); ground.floors.len()];
    for lower in &slabs {
        let room = AABB::from_corners(
            [lower.low[0] + 1.0, lower.low[1] + 1.0, lower.low[2] - level],
            [lower.high[0] - 1.0, lower.high[1] - 1.0, lower.high[2] + clearance],
        );
        let above = tree.locate_in_envelope_intersecting(room).map(|found| &slabs[found.data]);
        for upper in above.filter(|upper| upper.facet.floor != lower.facet.floor) {
            let floor = lower.facet.floor as usize;
            let is_whole_floor = ground.floors[floor].slabs.len() == 1;
            covers[floor].extend(covered(lower, is_whole_floor, upper, [level, clearance], booleans));
        }
    }
    for (floor, covers) in ground.floors.iter_mut().zip(covers).filter(|(_, covers)| !covers.is_empty()) {
        let count = floor.rings.len();
        floor.rings.extend(covers);
        noding::weld(&mut floor.rings);
        floor.rings = booleans.difference(&floor.rings[..count], &floor.rings[count..]);
    }
}

/// A slab with its box: in lattice units along X and Y, and in the level's units along Z.
struct Placed<'a> {
    rings: &'a [Ring],
    facet: Facet,
    low: [f64; 3],
    high: [f64; 3],
}

impl<'a> Placed<'a> {
    fn new(slab: &'a Slab, facets: &[Facet]) -> Option<Self> {
        let Bounds { low, high } = Some(box_round(&slab.rings)).filter(|bounds| !bounds.is_empty())?;
        let facet = facets[slab.facet as usize];
        let [bottom, top] = range(slab.rings.iter().flatten().map(|&vertex| height(&facet, vertex)));
        let corner = |[x, y]: [i32; 2], z: f64| [f64::from(x), f64::from(y), z];
        Some(Self { rings: &slab.rings, facet, low: corner(low, bottom), high: corner(high, top) })
    }
}

/// The part of `lower` over which `upper` lies by no more than `clearance`. Of two whose heights differ by no
/// more than `level`, the later floor is the upper. Both numbers are in the level's units.
///
/// If `lower` is a whole floor, the answer may reach beyond it. Cutting it to size would round the points where the two
/// outlines cross once more, which can move an edge too far for the floors to join along it.
fn covered(
    lower: &Placed,
    is_whole_floor: bool,
    upper: &Placed,
    [level, clearance]: [f64; 2],
    booleans: &mut Booleans,
) -> Vec<Ring> {
    let overlap = booleans.intersection(lower.rings, upper.rings);
    if overlap.is_empty() {
        return overlap;
    }
    let gap = |at: Flat| upper.facet.at(at) - lower.facet.at(at);
    let [least, most] = range(overlap.iter().flatten().map(|vertex| gap(vertex.map(f64::from))));
    let is_under = most <= level && (least < -level || upper.facet.floor < lower.facet.floor);
    if is_under || least > clearance {
        return Vec::new();
    }
    // Floors that pierce each other both start from their overlap, so that they round the line between them alike.
    let cover = if is_whole_floor && least >= -level { upper.rings.to_vec() } else { overlap };
    if least >= -level && most <= clearance {
        return cover;
    }
    // The gap is linear, so the part that is too low is a band between two lines.
    let Bounds { low, high } = box_round(&cover);
    let ([x0, y0], [x1, y1]) = (low.map(|value| f64::from(value - 8)), high.map(|value| f64::from(value + 8)));
    let mut band = vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
    if least < -level {
        band = clip(&band, gap);
    }
    let band = clip(&band, |at| clearance - gap(at));
    booleans.intersection(&cover, &[band.into_iter().map(snap).collect()])
}

fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], value| [least.min(value), most.max(value)])
}
