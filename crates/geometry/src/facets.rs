//! The height of the ground: each walkable shape is one plane, or is cut into triangles that are.

use std::collections::BTreeMap;

use i_overlay::core::fill_rule::FillRule;
use navbake_format::Facet;
use navbake_kernel::lattice::{Lattice, Ring, Vertex, snap};
use navbake_kernel::ring::sides;
use navbake_level::{Figure, Point};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use crate::boolean::Booleans;
use crate::delaunay;
use crate::kinds::OUTSIDE;

/// A shape is taken as planar if no point is farther from one plane than this fraction of its size.
const FLATNESS: f64 = 1e-4;

/// Two planes are one if their slopes, and their heights in lattice units, round to the same multiples of these.
const SAME_SLOPE: f64 = 1e-6;
const SAME_HEIGHT: f64 = 16.0;

/// The plane through the widest triangle of `points`, which are in lattice units but for their heights.
fn through(floor: u32, points: &[[f64; 3]]) -> Facet {
    let anchor = points.first().copied().unwrap_or_default();
    let offsets = points.iter().map(|point| [0, 1, 2].map(|axis| point[axis] - anchor[axis]));
    let most = |measure: &dyn Fn([f64; 3]) -> f64| {
        offsets.clone().max_by(|&a, &b| measure(a).total_cmp(&measure(b))).unwrap_or_default()
    };
    let u = most(&|v| v[0] * v[0] + v[1] * v[1]);
    let v = most(&|v| (u[0] * v[1] - u[1] * v[0]).abs());
    let (area, squared) = (u[0] * v[1] - u[1] * v[0], u[0] * u[0] + u[1] * u[1]);
    let slope = if area.abs() > 1e-9 * squared && squared >= 1.0 {
        [(u[2] * v[1] - u[1] * v[2]) / area, (u[0] * v[2] - u[2] * v[0]) / area]
    } else if squared >= 1.0 {
        [u[0] * u[2] / squared, u[1] * u[2] / squared]
    } else {
        [0.0; 2]
    };
    // Adding zero turns -0 into 0.
    Facet {
        floor,
        height: anchor[2] - slope[0] * anchor[0] - slope[1] * anchor[1],
        slope: slope.map(|rise| rise + 0.0),
    }
}

/// A facet's height at a vertex, in the level's units.
pub(crate) fn height(facet: &Facet, vertex: Vertex) -> f64 {
    facet.at(vertex.map(f64::from))
}

/// A planar piece of a walkable shape, with no obstacle cut from it.
pub(crate) struct Slab {
    pub(crate) facet: u32,
    /// The greatest height of its shape, in the level's units. Of a floor's slabs that overlap, the highest shows.
    pub(crate) top: f64,
    pub(crate) rings: Vec<Ring>,
}

type PlaneKey = [u64; 3];

/// Numbers the facets as they are met.
pub(crate) struct Facets {
    lattice: Lattice,
    /// Floors in one plane get the same coefficients, so that a path across their seam gets no needless point.
    planes: BTreeMap<PlaneKey, Facet>,
    ids: BTreeMap<(u32, PlaneKey), u32>,
    pub(crate) all: Vec<Facet>,
}

impl Facets {
    pub(crate) fn new(lattice: Lattice) -> Self {
        Self { lattice, planes: BTreeMap::new(), ids: BTreeMap::new(), all: Vec::new() }
    }

    /// The slabs of a walkable figure that covers `region`. Its holes' heights are not looked at.
    pub(crate) fn slabs(
        &mut self,
        floor: u32,
        figure: &Figure,
        region: Vec<Ring>,
        booleans: &mut Booleans,
    ) -> Vec<Slab> {
        let chains = self.chains(figure);
        let points = chains.concat();
        let top = points.iter().fold(f64::NEG_INFINITY, |top, point| top.max(point[2]));
        let plane = through(floor, &points);
        let size = points.iter().map(|p| libm::hypot(p[0] - points[0][0], p[1] - points[0][1])).fold(0.0, f64::max);
        if points.iter().all(|&[x, y, z]| (plane.at([x, y]) - z).abs() <= FLATNESS * size * self.lattice.unit) {
            return vec![Slab { facet: self.id(plane), top, rings: region }];
        }
        let has_holes = matches!(figure, Figure::Polygon { holes, .. } if !holes.is_empty());
        let whole = if has_holes {
            booleans.fill(&[chains[0].iter().map(|&[x, y, _]| snap([x, y])).collect()], FillRule::NonZero)
        } else {
            region.clone()
        };
        let Some(triangles) = triangles(&whole) else {
            return vec![Slab { facet: self.id(plane), top, rings: region }];
        };
        let rim = Rim::new(&chains, !matches!(figure, Figure::Line { .. }));
        let slab = |triangle: Ring| {
            let corners: Vec<_> = triangle.iter().map(|&corner| rim.lift(corner.map(f64::from))).collect();
            let rings = if has_holes { booleans.intersection(&[triangle], &region) } else { vec![triangle] };
            Slab { facet: self.id(through(floor, &corners)), top, rings }
        };
        triangles.into_iter().map(slab).collect()
    }

    /// The points that give a figure its heights, in lattice units.
    fn chains(&self, figure: &Figure) -> Vec<Vec<[f64; 3]>> {
        let in_units = |point: &Point| {
            let [x, y] = self.lattice.to_units([point.x, point.y]);
            [x, y, point.z]
        };
        match figure {
            Figure::Polygon { outline, .. } => vec![outline.iter().map(in_units).collect()],
            Figure::Compound { rings, .. } => rings.iter().map(|ring| ring.iter().map(in_units).collect()).collect(),
            _ => vec![figure.points().map(in_units).collect()],
        }
    }

    fn id(&mut self, plane: Facet) -> u32 {
        let (floor, unit) = (plane.floor, self.lattice.unit);
        let [along_x, along_y] = plane.slope.map(|rise| rise / unit / SAME_SLOPE);
        let key = [plane.height / unit / SAME_HEIGHT, along_x, along_y].map(|value| (value.round() + 0.0).to_bits());
        let plane = *self.planes.entry(key).or_insert(plane);
        *self.ids.entry((floor, key)).or_insert_with(|| {
            self.all.push(Facet { floor, ..plane });
            self.all.len() as u32 - 1
        })
    }
}

fn triangles(region: &[Ring]) -> Option<Vec<Ring>> {
    let edges: Vec<[Vertex; 2]> = region.iter().flat_map(|ring| sides(ring)).map(|(a, b)| [a, b]).collect();
    let mut mesh = delaunay::triangulate(&edges, OUTSIDE, |_, _, left| if left { 0 } else { OUTSIDE })?;
    mesh.break_ties();
    let (vertices, triangles, _) = mesh.into_canonical();
    Some(triangles.into_iter().map(|triangle| triangle.map(|corner| vertices[corner as usize]).to_vec()).collect())
}

/// The drawn edges of a figure, with the heights of their ends.
struct Rim(RTree<GeomWithData<Line<[f64; 2]>, [f64; 2]>>);

impl Rim {
    fn new(chains: &[Vec<[f64; 3]>], are_closed: bool) -> Self {
        let edges =
            chains.iter().flat_map(|chain| sides(chain).take(chain.len().saturating_sub(usize::from(!are_closed))));
        let edge =
            |(a, b): ([f64; 3], [f64; 3])| GeomWithData::new(Line::new([a[0], a[1]], [b[0], b[1]]), [a[2], b[2]]);
        Self(RTree::bulk_load(edges.filter(|(a, b)| a[..2] != b[..2]).map(edge).collect()))
    }

    /// A position with the height of the nearest drawn point.
    fn lift(&self, at: [f64; 2]) -> [f64; 3] {
        let height = self.0.nearest_neighbor(at).map_or(0.0, |edge| {
            let (line, [from, to]) = (edge.geom(), edge.data);
            let fraction = (Line::new(line.from, line.nearest_point(&at)).length_2() / line.length_2()).sqrt();
            from + (to - from) * fraction
        });
        [at[0], at[1], height]
    }
}
