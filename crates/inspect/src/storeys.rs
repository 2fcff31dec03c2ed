//! A mesh as a map shows it: floor over floor, and coloured by height.

use std::collections::BTreeMap;

use navbake_kernel::planar::{area, between, clip, middle, sides};
use navbake_runtime::{NavMesh, Options, Polygon, Position, Query};

/// The colour of each equal band of the heights, from the lowest up. They grow lighter, so they keep their order in
/// grey and for the colour-blind, and all are pale enough for lines to show on them.
pub const HEIGHT_COLOURS: [&str; 16] = [
    "#7f8fc9", "#7f9bcd", "#7fa7d0", "#80b2d0", "#82bcce", "#86c5ca", "#8dcdc4", "#97d4bd", "#a3dab6", "#b1dfb0",
    "#c0e3ac", "#cfe7ab", "#ddebae", "#eaeeb6", "#f4f2c3", "#fbf7d5",
];

/// The floors of a mesh, in the order in which to paint them.
#[derive(Clone, Debug)]
pub struct Storeys<'a> {
    /// From the lowest up, by their mean heights. A floor with no polygon is left out.
    pub floors: Vec<Storey<'a>>,
    /// The least and the greatest height, unless the mesh is level.
    pub heights: Option<[f64; 2]>,
}

/// One floor of a mesh.
#[derive(Clone, Debug)]
pub struct Storey<'a> {
    /// Its place among the mesh's floors.
    pub index: usize,
    /// Empty for the floor of the shapes that name none.
    pub name: &'a str,
    /// In the mesh's order.
    pub polygons: Vec<Polygon<'a>>,
}

impl<'a> Storeys<'a> {
    /// The floors of `mesh`.
    pub fn of(mesh: &'a NavMesh) -> Self {
        let named = mesh.floor_names().enumerate();
        let mut floors = Vec::from_iter(named.map(|(index, name)| Storey { index, name, polygons: Vec::new() }));
        let mut sums = vec![[0.0; 2]; floors.len()];
        for polygon in mesh.polygons() {
            let ring = Vec::from_iter(polygon.vertices());
            let (area, [weight, sum]) = (area(&ring), &mut sums[polygon.floor()]);
            (*weight, *sum) = (*weight + area, *sum + area * middle(ring).z);
            floors[polygon.floor()].polygons.push(polygon);
        }
        floors.retain(|floor| !floor.polygons.is_empty());
        let mean = |floor: &Storey| sums[floor.index][1] / sums[floor.index][0];
        floors.sort_by(|a, b| mean(a).total_cmp(&mean(b)));
        let info = mesh.info();
        let is_level = info.high.z - info.low.z <= 1e-6 * info.low.ground_distance(info.high);
        Self { floors, heights: (!is_level).then_some([info.low.z, info.high.z]) }
    }

    /// A floor's polygons cut along the contours, by their places among [`HEIGHT_COLOURS`]. None on a level mesh.
    pub fn bands(&self, floor: &Storey) -> BTreeMap<usize, Vec<Vec<Position>>> {
        let mut bands = BTreeMap::<_, Vec<_>>::new();
        let Some([low, high]) = self.heights else { return bands };
        // The end colours are centred on the end heights, and rounding must not flicker a level floor between two.
        let place = |at: Position| (at.z - low) / (high - low) * (HEIGHT_COLOURS.len() - 1) as f64 + 0.5013;
        for ring in floor.polygons.iter().flat_map(|polygon| polygon.planar_parts()) {
            let places = || ring.iter().map(|&at| (place(at) as usize).min(HEIGHT_COLOURS.len() - 1));
            for band in places().min().unwrap_or(0)..=places().max().unwrap_or(0) {
                let over = clip(&ring, |at| place(at) - band as f64);
                bands.entry(band).or_default().push(clip(&over, |at| (band + 1) as f64 - place(at)));
            }
        }
        bands
    }

    /// The ground that shows at each point of a grid, row by row: that of `only` one floor, or else the one that is
    /// painted last. The point (column, row) lies at `corner` plus `spacing` times each.
    pub fn ground_on_grid(
        &self,
        only: Option<usize>,
        corner: [f64; 2],
        spacing: [f64; 2],
        counts: [u32; 2],
    ) -> Vec<Position> {
        let mut found = BTreeMap::new();
        for ring in self
            .floors
            .iter()
            .filter(|floor| only.is_none_or(|only| only == floor.index))
            .flat_map(|floor| &floor.polygons)
            .flat_map(|polygon| polygon.planar_parts())
        {
            let span = |ring: &[Position], axis: usize| {
                let places = || ring.iter().map(|at| ([at.x, at.y][axis] - corner[axis]) / spacing[axis]);
                let [least, most] = [places().fold(f64::INFINITY, f64::min), places().fold(-1.0, f64::max)];
                least.ceil() as u32..((most + 1.0) as u32).min(counts[axis])
            };
            for row in span(&ring, 1) {
                let y = corner[1] + f64::from(row) * spacing[1];
                let crossed = sides(&ring).filter(|[a, b]| (a.y > y) != (b.y > y));
                let [a, b] = crossed.map(|[a, b]| between([a, b], (y - a.y) / (b.y - a.y))).collect::<Vec<_>>()[..]
                else {
                    continue;
                };
                for column in span(&[a, b], 0).filter(|_| a.x != b.x) {
                    found.insert(
                        [row, column],
                        between([a, b], (corner[0] + f64::from(column) * spacing[0] - a.x) / (b.x - a.x)),
                    );
                }
            }
        }
        found.into_values().collect()
    }
}

/// The place among the mesh's floors of the one that a query would put a position on.
pub fn floor_at(query: &Query, position: Position) -> Option<usize> {
    Some(query.mesh().polygon(query.locate(position, Options::new()).ok()?.polygon()).ok()?.floor())
}
