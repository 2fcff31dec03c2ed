//! Erosion: takes the agent's margin off the ground, on one floor or on many. `docs/erosion.md` tells it at more
//! length.
//!
//! **The margin is made of pieces.** A point is too near a wall if a short straight ray reaches it from that wall. The
//! rays from one wall are parallel, and make a *strip*. Those from a reflex vertex spread, and make a *fan*. Each piece
//! is a convex polygon with lattice corners. Its far side is its *front*, and it shares a *spoke* with the next piece.
//!
//! ```text
//!          front                        Count 1 on the ground, and take off 1 for each piece over a
//!     +-------------+.                  point. The agent fits where the count is still 1.
//!     | ^  ^  ^  ^  |  `+
//!     | |  strip |  | /  \   fan        That count is a winding number: of the ground's edges, less
//!     +=============o-----+             the pieces' edges. Walls and spokes cancel, which leaves the
//!          wall     #  -> |             fronts as one closed *offset curve* (Chen and McMains, 2005).
//! ```
//!
//! On one floor that is all: one curve for each ring of walls, and one fill by the positive rule.
//!
//! **At a seam, a ray changes floors.** So a piece that meets seams is first cut into *cells*, each on the floor that
//! its rays are on there. It is cut along the ray through each end of a seam inside it. Every seam then crosses a part
//! from side to side, and what lies beyond the seam moves to the other floor, where the same is done again.
//!
//! ```text
//!     +--------+--------+
//!     |   B    :        |      v ... :   the ray through the end of a seam
//!     |- - - - v    A   |      - - - v   a seam from floor A to floor B
//!     |   A    :        |
//!     +========+========+      A wall of floor A. Ground of A that lies under B keeps its room.
//! ```
//!
//! A ray that leaves its floor by a wall may run on, since all that it can reach there is in that wall's margin too. If
//! it comes to a seam of its floor from the outside, it ends: the ground there is reached from the other floor, or not
//! at all.
//!
//! **Every test is exact.** Each cut is along a line through two lattice points, so each corner of a cell is a fraction
//! with a fixed number of bits. Nothing is rounded until all the edges are snap-rounded together, which keeps winding
//! numbers, and bends a seam alike on both its floors.
//!
//! A door grows by the same pieces, laid outward from its edges.

mod cells;
mod limits;
mod pieces;

use navbake_kernel::Bounds;
use navbake_kernel::lattice::{Ring, Vertex};

pub(crate) use self::limits::check_limits;
use crate::boolean::Booleans;
use crate::chain::{self, Chain, Outlines};
use crate::ground::{Floor, Ground};
use crate::margin::Margin;
use crate::noding;
use crate::walls::{Corner, Sides};

/// Shrinks each floor to where the agent fits, and grows each door to where it blocks the agent.
/// `None` if the walls do not close into rings.
pub(crate) fn erode(ground: &mut Ground) -> Option<()> {
    let (floors, booleans) = (&mut ground.floors[..], &mut Booleans::new());
    // Rays must start inside the body, so a footprint that lies off its reference point moves the ground instead.
    let (pivot, margin) = ground.margin.about_pivot();
    if pivot != [0, 0] {
        floors.iter_mut().for_each(|floor| shift(floor, pivot));
    }
    let has_size = !matches!(margin, Margin::None);
    let mut sides = Sides::of(floors);
    if has_size && stand_doors_on_seams(floors, &sides, margin.reach(), booleans) {
        sides = Sides::of(floors);
    }

    let mut outlines = Vec::from_iter(floors.iter().map(|floor| {
        let changes = has_size || !floor.seams.is_empty();
        changes.then(|| Outlines { ground: Chain::of_edges(floor.seams.keys().copied()), ..Outlines::default() })
    }));
    let mut eroder = Eroder { margin: &margin, sides: &sides, outlines: &mut outlines };
    for (floor, corners) in sides.wall_rings()? {
        eroder.offset(floor, None, &corners);
    }
    for (index, floor) in (0..).zip(floors.iter_mut()).filter(|_| has_size) {
        if floor.seams.is_empty() {
            std::mem::take(&mut floor.rings).iter().for_each(|ring| eroder.offset_whole(index, None, ring));
        }
        for (door, mut rings) in std::mem::take(&mut floor.doors) {
            for ring in &mut rings {
                ring.reverse();
                eroder.offset(index, Some(door), &sides.door_ring(index, ring));
            }
        }
    }
    chain::fill(floors, outlines, booleans);
    Some(())
}

struct Eroder<'a> {
    margin: &'a Margin,
    sides: &'a Sides,
    /// For each floor.
    outlines: &'a mut [Option<Outlines>],
}

impl Eroder<'_> {
    fn chain(&mut self, floor: u32, door: Option<usize>) -> &mut Chain {
        let outlines = self.outlines[floor as usize].get_or_insert_default();
        match door {
            Some(door) => outlines.doors.entry(door).or_default(),
            None => &mut outlines.ground,
        }
    }

    /// Adds a ring of walls that starts on `floor`, or the ring of a door on it, less the ring's pieces.
    fn offset(&mut self, floor: u32, door: Option<usize>, corners: &[Corner]) {
        let (margin, sides, ring) = (self.margin, self.sides, Ring::from_iter(corners.iter().map(|corner| corner.at)));
        if !sides.has_seam_in(floor, Bounds::around(&ring, margin.reach())) {
            return self.offset_whole(floor, door, &ring);
        }
        for (from, to) in corners.iter().zip(ring.iter().cycle().skip(1)) {
            let own = from.floor.filter(|_| door.is_none()).unwrap_or(floor);
            self.chain(own, door).add([from.at, *to].into());
        }
        let mut take_off = |floor: u32, piece: cells::Piece| {
            piece.cut(floor, sides, |floor, cell| {
                let chain = self.chain(floor, door);
                cell.clockwise_edges().for_each(|edge| chain.add(edge));
            });
        };
        pieces::lay(corners, margin, &mut take_off);
        if door.is_none() {
            pieces::lay_notches(corners, margin, &mut take_off);
        }
    }

    /// With no seam in reach, no piece is cut, and the sum is the ring's offset curve.
    fn offset_whole(&mut self, floor: u32, door: Option<usize>, ring: &Ring) {
        let mut curve = Vec::with_capacity(2 * ring.len());
        self.margin.trace(ring, |corner| curve.push(corner));
        self.chain(floor, door).add_ring(curve);
    }
}

/// Cuts each door that has a seam within `reach` down to its floor, and gives the two the same vertices where they
/// meet. Each edge of the door then faces one floor. Returns whether there was such a door.
fn stand_doors_on_seams(floors: &mut [Floor], sides: &Sides, reach: i32, booleans: &mut Booleans) -> bool {
    let mut standing = Vec::new();
    for (index, floor) in (0..).zip(floors.iter()) {
        for (door, rings) in &floor.doors {
            // The seams are about to be rounded, and may come a little nearer.
            if sides.has_seam_in(index, Bounds::around(&rings.concat(), reach + 2)) {
                // A door that ends where its floor ends must leave no sliver there, which would get a whole margin.
                let mut both = [&rings[..], &floor.rings].concat();
                noding::weld(&mut both);
                let (own, ground) = both.split_at(rings.len());
                standing.push((index as usize, *door, booleans.intersection(own, ground)));
            }
        }
    }
    if standing.is_empty() {
        return false;
    }
    let outline = |floor: &Floor| Outlines { ground: Chain::of_rings(floor.rings.clone()), ..Outlines::default() };
    let mut outlines = Vec::from_iter(floors.iter().map(|floor| (!floor.seams.is_empty()).then(|| outline(floor))));
    for (floor, door, rings) in &mut standing {
        rings.iter_mut().for_each(|ring| ring.reverse());
        outlines[*floor].get_or_insert_default().doors.insert(*door, Chain::of_rings(std::mem::take(rings)));
    }
    chain::fill(floors, outlines, booleans);
    for (floor, door, _) in standing {
        let Floor { rings: ground, doors, .. } = &mut floors[floor];
        doors.entry(door).and_modify(|rings| *rings = booleans.intersection(rings, ground));
    }
    true
}

fn shift(floor: &mut Floor, by: Vertex) {
    let moved = |vertex: Vertex| [vertex[0] + by[0], vertex[1] + by[1]];
    // Where floors join, the facets move with the seams, so that each floor's ground still lies in its own.
    let slabs = floor.slabs.iter_mut().filter(|_| !floor.seams.is_empty()).map(|slab| &mut slab.rings);
    for rings in slabs.chain(floor.doors.values_mut()).chain([&mut floor.rings]) {
        rings.iter_mut().flatten().for_each(|vertex| *vertex = moved(*vertex));
    }
    floor.seams = floor.seams.iter().map(|(ends, &beyond)| (ends.map(moved), beyond)).collect();
}
