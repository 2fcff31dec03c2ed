//! Keeps the floors as they are before erosion, for a game's lines of sight and for the ground that it adds.

use navbake_format::{Layer, NONE, Role, Side};
use navbake_kernel::lattice::{Ring, Vertex, turn};
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, ItemTree, Vec2};

use crate::ground::{Floor, box_round};

/// A side takes its facet from this many lattice units to its left.
const INSIDE: f64 = 4.0;

/// Areas and doors are numbered as in the level.
pub(crate) fn layers(floors: &[Floor]) -> Vec<Layer> {
    let mut layers = Vec::new();
    for (index, floor) in (0..).zip(floors) {
        let first = floor.slabs.first().map_or(0, |slab| slab.facet);
        let is_planar = floor.slabs.iter().all(|slab| slab.facet == first);
        let slabs = floor.slabs.iter().filter(|_| !is_planar).enumerate();
        let slabs = ItemTree::new(slabs.map(|(rank, slab)| (box_round(&slab.rings), rank)));
        let facet_beside = |a: Vertex, b: Vertex| {
            let (a, b, mut top) = (Vec2::from(a), Vec2::from(b), None);
            let at = ((a + b) * 0.5 + (b - a).perpendicular().normalised() * INSIDE).rounded();
            slabs.meeting(Bounds::at(at), |&rank| {
                top = top.max(holds(&floor.slabs[rank].rings, at.to_vertex()).then_some(rank));
            });
            top.map_or(first, |rank| floor.slabs[rank].facet)
        };
        let areas = floor.areas.iter().map(|(area, rings)| (Role::Area(*area as u32), rings));
        let doors = floor.doors.iter().map(|(door, rings)| (Role::Door(*door as u32), rings));
        for (role, rings) in [(Role::Ground, &floor.rings)].into_iter().chain(areas).chain(doors) {
            let side = |(a, b): (Vertex, Vertex)| Side {
                start: a,
                beyond: floor.seams.get(&[a, b]).copied().filter(|_| role == Role::Ground).unwrap_or(NONE),
                facet: if is_planar { first } else { facet_beside(a, b) },
            };
            let rings = rings.iter().filter(|ring| !ring.is_empty());
            let rings = Vec::from_iter(rings.map(|ring| Vec::from_iter(sides(ring).map(side))));
            layers.extend((!rings.is_empty()).then_some(Layer { role, floor: index, rings }));
        }
    }
    layers
}

fn holds(rings: &[Ring], at: Vertex) -> bool {
    let crosses =
        |&(a, b): &(Vertex, Vertex)| (a[1] <= at[1]) != (b[1] <= at[1]) && (turn(a, b, at) > 0) == (a[1] < b[1]);
    rings.iter().flat_map(|ring| sides(ring)).filter(crosses).count() % 2 == 1
}
