//! The settings that give up ground for a smaller mesh, and the dropping of islands.

use navbake_kernel::lattice::{GUARD, Lattice, Vertex, snap, turn};
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, ItemTree};
use navbake_level::{Diagnostic, Level, Origin, Point};
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, PointDistance, RTree};

use crate::agent::AgentShape;
use crate::ground::Ground;
use crate::kinds::{Kinds, OUTSIDE};
use crate::rings::is_clipped;
use crate::triangles::TriangleMesh;

/// What ground may be given up. The default gives up none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tidying {
    /// How far the edge may retreat, in the level's units.
    pub simplify: f64,
    /// The least area of an island with no marker or link's end, in the level's square units.
    pub min_island_area: f64,
    /// Whether an island must hold a marker, or be linked to one that does.
    pub drop_unmarked_islands: bool,
}

impl Tidying {
    pub(crate) fn validate(&self) -> Result<(), Diagnostic> {
        for (what, value) in
            [("tolerance for simplifying", self.simplify), ("least area of an island", self.min_island_area)]
        {
            if !(0.0..f64::INFINITY).contains(&value) {
                return Err(Diagnostic::new(&Origin::default(), format!("{value:?} is no {what}"), "give 0 or more"));
            }
        }
        Ok(())
    }

    /// # Errors
    /// No island is left.
    pub(crate) fn drop_islands(
        &self,
        mesh: &mut TriangleMesh,
        level: &Level,
        agent: &AgentShape,
        ground: &Ground,
        kinds: &Kinds,
    ) -> Result<(), Diagnostic> {
        if self.min_island_area == 0.0 && !self.drop_unmarked_islands {
            return Ok(());
        }
        let (islands, lattice) = (mesh.components(|_, _| true), ground.lattice);
        let finder = Finder::new(mesh, &islands, kinds, 1.5 * agent.radius() / lattice.unit + 2.0 * GUARD);
        let island_at = |point: Point, floor: &Option<String>| finder.island_at(point, floor.as_deref(), ground);
        let mut linked = vec![Vec::new(); islands.len()];
        for (from, to) in level
            .links
            .iter()
            .filter_map(|link| island_at(link.from, &link.floors[0]).zip(island_at(link.to, &link.floors[1])))
        {
            linked[from].push(to);
            linked[to].push(from);
        }
        let mut is_marked = vec![false; islands.len()];
        let mut stack: Vec<usize> =
            level.markers.iter().filter_map(|marker| island_at(marker.position, &marker.floor)).collect();
        while let Some(island) = stack.pop() {
            if !std::mem::replace(&mut is_marked[island], true) {
                stack.extend(&linked[island]);
            }
        }

        let mut largest: f64 = 0.0;
        for (index, triangles) in islands.iter().enumerate() {
            let twice_area: i128 = triangles.iter().map(|&triangle| i128::from(mesh.twice_area(triangle))).sum();
            let area = twice_area as f64 / 2.0 * lattice.unit * lattice.unit;
            largest = largest.max(area);
            let is_tiny = area < self.min_island_area && linked[index].is_empty();
            if !is_marked[index] && (is_tiny || self.drop_unmarked_islands) {
                triangles.iter().for_each(|&triangle| mesh.labels[triangle] = OUTSIDE);
            }
        }
        if !mesh.is_empty() {
            return Ok(());
        }
        let (cause, help) = if self.drop_unmarked_islands {
            ("no island holds a marker", "put a marker on the ground, or leave out --drop-unmarked-islands".to_owned())
        } else {
            ("every island is too small", format!("give a --min-island-area of at most {largest}, the largest's area"))
        };
        Err(Diagnostic::new(&level.origin(), format!("the level has no ground left: {cause}"), help))
    }
}

/// The markers and the links' ends that lie near enough to matter.
pub(crate) fn anchors(level: &Level, lattice: Lattice) -> ItemTree<Vertex> {
    let ends = level.links.iter().flat_map(|link| [link.from, link.to]);
    let points = level.markers.iter().map(|marker| marker.position).chain(ends);
    ItemTree::new(points.filter_map(|point| on_lattice(point, lattice)).map(|at| (Bounds::around(&[at], 0), at)))
}

fn on_lattice(point: Point, lattice: Lattice) -> Option<Vertex> {
    Some(lattice.to_units([point.x, point.y])).filter(|&units| !is_clipped(units)).map(snap)
}

/// A triangle's box, with its corners, its island and its facet.
type Boxed = GeomWithData<Rectangle<[f64; 2]>, ([Vertex; 3], usize, u32)>;

/// Finds the island onto which a query would move a point.
struct Finder {
    triangles: RTree<Boxed>,
    /// In lattice units.
    reach: f64,
}

impl Finder {
    fn new(mesh: &TriangleMesh, islands: &[Vec<usize>], kinds: &Kinds, reach: f64) -> Self {
        let boxed = |triangle: usize, island: usize| {
            let corners = mesh.triangles[triangle].map(|vertex| mesh.vertices[vertex as usize]);
            let bounds = Rectangle::from_aabb(AABB::from_points(&corners.map(|corner| corner.map(f64::from))));
            Boxed::new(bounds, (corners, island, kinds.facet(mesh.labels[triangle])))
        };
        let members =
            islands.iter().enumerate().flat_map(|(island, members)| members.iter().map(move |&t| (t, island)));
        Self { triangles: RTree::bulk_load(members.map(|(triangle, island)| boxed(triangle, island)).collect()), reach }
    }

    fn island_at(&self, point: Point, floor: Option<&str>, ground: &Ground) -> Option<usize> {
        let vertex = on_lattice(point, ground.lattice)?;
        let position = vertex.map(f64::from);
        let measure = |&Boxed { data: (corners, island, index), .. }: &Boxed| {
            let facet = ground.facets[index as usize];
            let is_inside = sides(&corners).all(|(a, b)| turn(a, b, vertex) >= 0);
            let lines = sides(&corners).map(|(a, b)| Line::new(a.map(f64::from), b.map(f64::from)));
            let to_side = lines.map(|line| line.distance_2(&position)).fold(f64::INFINITY, f64::min);
            let aside = if is_inside { 0.0 } else { to_side.sqrt() };
            let drop = match floor {
                Some(name) => (ground.floors[facet.floor as usize].name == name).then_some(0.0)?,
                None => (ground.height(index, vertex) - point.z).abs() / ground.lattice.unit,
            };
            (aside <= self.reach).then_some((1.5 * aside + drop, (facet.floor, corners.into_iter().min()), island))
        };
        let near = self.triangles.locate_within_distance(position, self.reach * self.reach).filter_map(measure);
        // The least corner settles a tie alike on every run, which an island's number would not.
        near.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|entry| entry.2)
    }
}
