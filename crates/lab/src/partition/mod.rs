//! How near the mesh comes to the fewest convex polygons that could cover its ground.

mod keil;

use navbake_runtime::Position;
use serde::Serialize;

use crate::ground::Ground;

/// The most corners of an island whose true minimum is worked out, which takes cubic time.
pub(crate) const SMALL: usize = 200;

/// Counts of convex pieces, summed over the islands.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Partition {
    pub(crate) triangles: usize,
    /// After Hertel–Mehlhorn.
    pub(crate) polygons: usize,
    #[serde(rename = "reflex_corners")]
    pub(crate) reflex_vertices: usize,
    pub(crate) lower_bound: usize,
    pub(crate) islands: usize,
    /// The islands that are small and have no holes, their polygons, and the fewest that diagonals could cut them into.
    pub(crate) small_islands: usize,
    pub(crate) small_polygons: usize,
    pub(crate) small_minimum: usize,
}

#[derive(Clone, Default)]
struct Island {
    polygons: usize,
    reflex_vertices: usize,
    /// Twice its Euler characteristic. That is 1 minus its number of holes.
    twice_euler: isize,
    wall: usize,
}

impl Partition {
    pub(crate) fn of(ground: &Ground, is_stacked: bool) -> Self {
        let mut islands = vec![Island::default(); ground.islands.iter().max().map_or(0, |last| last + 1)];
        let island_of = |side: usize| ground.islands[ground.sides[side].polygon];
        for &island in &ground.islands {
            islands[island].polygons += 1;
            islands[island].twice_euler += 2;
        }
        // Walls and their corners cancel out, which leaves the portals and the vertices that no wall touches.
        for (index, side) in ground.sides.iter().enumerate() {
            let is_first_round_inner_vertex = ground.fan(index).find(|&other| other <= index) == Some(index);
            islands[island_of(index)].twice_euler +=
                2 * isize::from(is_first_round_inner_vertex) - isize::from(side.twin.is_some());
        }
        let mut next_walls = vec![0; ground.sides.len()];
        for corner in ground.corners() {
            let ([arriving, leaving], island) = (corner.walls, &mut islands[island_of(corner.walls[0])]);
            (next_walls[arriving], island.wall) = (leaving, leaving);
            island.reflex_vertices += usize::from(corner.is_reflex());
        }
        let (triangles, polygons) = (ground.info.triangles, ground.info.polygons);
        let mut all = Self { triangles, polygons, islands: islands.len(), ..Self::default() };
        for Island { polygons, reflex_vertices, twice_euler, wall } in islands {
            all.reflex_vertices += reflex_vertices;
            // A cut resolves at most two reflex vertices, and either opens a hole or adds a piece.
            all.lower_bound += (reflex_vertices.div_ceil(2) as isize + twice_euler / 2).max(1) as usize;
            let walls = std::iter::successors(Some(wall), |&side| Some(next_walls[side]).filter(|&next| next != wall));
            let ring: Vec<Position> = walls.take(SMALL + 1).map(|side| ground.sides[side].from).collect();
            if twice_euler == 2
                && !is_stacked
                && ring.len() <= SMALL
                && let Some(minimum) = keil::fewest_pieces(&ring)
            {
                all.small_islands += 1;
                all.small_polygons += polygons;
                all.small_minimum += minimum;
            }
        }
        all
    }
}
