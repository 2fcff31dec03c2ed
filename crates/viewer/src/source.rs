//! The layers that show what a mesh was made from, which a baked file does not hold.

use std::collections::{BTreeMap, HashSet};

use navbake_geometry::Surface;
use navbake_kernel::planar::sides;
use navbake_level::{Figure, FillRule, Level, Point, Shape};
use serde::Serialize;

use crate::outline::{Chain, Points};

pub(crate) struct Source<'a> {
    pub(crate) level: &'a Level,
    /// How many of its walkable shapes were drawn. The rest were found in a scene.
    pub(crate) drawn: usize,
    /// The mesh's triangles.
    pub(crate) surface: &'a Surface,
    /// The ground before erosion, if that differs from the mesh.
    pub(crate) ground: Option<&'a Surface>,
}

/// Those of one floor.
#[derive(Default, Serialize)]
pub(crate) struct SourceLayers {
    shapes: Vec<DrawnShape>,
    ground: Vec<Chain>,
    triangle_sides: Vec<[u32; 2]>,
}

#[derive(Serialize)]
struct DrawnShape {
    role: &'static str,
    origin: String,
    form: &'static str,
    chains: Vec<Chain>,
    reach: f64,
}

impl<'a> Source<'a> {
    /// By the names of the floors.
    pub(crate) fn layers(&self, points: &mut Points) -> BTreeMap<&'a str, SourceLayers> {
        let (level, mut floors) = (self.level, BTreeMap::<_, SourceLayers>::new());
        let roles = [
            (Some("walkable"), self.drawn),
            (None, level.walkable.len() - self.drawn),
            (Some("obstacle"), level.obstacles.len()),
            (Some("area"), level.areas.len()),
            (Some("door"), level.doors.len()),
        ];
        let roles = roles.into_iter().flat_map(|(role, count)| std::iter::repeat_n(role, count));
        for (shape, role) in level.shapes().zip(roles) {
            let floor = floors.entry(shape.floor.as_deref().unwrap_or_default()).or_default();
            floor.shapes.extend(role.and_then(|role| DrawnShape::of(shape, role, points)));
        }
        for (name, [shared, _]) in triangle_sides(self.surface, points) {
            floors.entry(name).or_default().triangle_sides = shared;
        }
        for (name, [_, outer]) in self.ground.map(|ground| triangle_sides(ground, points)).unwrap_or_default() {
            floors.entry(name).or_default().ground = points.rings(outer);
        }
        floors
    }
}

/// For each floor, the sides that two triangles share, once each, and then those on its edge.
fn triangle_sides<'a>(surface: &'a Surface, points: &mut Points) -> Vec<(&'a str, [Vec<[u32; 2]>; 2])> {
    let positions = surface.vertices.iter().zip(surface.heights()).map(|(&vertex, z)| {
        let [x, y] = surface.lattice.to_level(vertex);
        [x, y, z]
    });
    let vertices = points.chain(positions);
    let known: HashSet<[u32; 2]> = surface.triangles.iter().flat_map(|triangle| sides(triangle)).collect();
    let mut floors = Vec::from_iter(surface.floors.iter().map(|name| (name.as_str(), [Vec::new(), Vec::new()])));
    for (triangle, kind) in surface.triangles.iter().zip(&surface.kinds) {
        let [shared, outer] = &mut floors[surface.facets[kind.facet as usize].floor as usize].1;
        for [from, to] in sides(triangle) {
            let side = [vertices[from as usize], vertices[to as usize]];
            if !known.contains(&[to, from]) {
                outer.push(side);
            } else if from < to {
                shared.push(side);
            }
        }
    }
    floors
}

impl DrawnShape {
    fn of(shape: &Shape, role: &'static str, points: &mut Points) -> Option<Self> {
        let (form, chains): (_, Vec<&[Point]>) = match &shape.figure {
            Figure::Polygon { outline, holes } => {
                let rings = std::iter::once(outline).chain(holes).map(Vec::as_slice);
                (if holes.is_empty() { "nonzero" } else { "evenodd" }, rings.collect())
            }
            Figure::Compound { rings, fill } => {
                let form = if *fill == FillRule::EvenOdd { "evenodd" } else { "nonzero" };
                (form, rings.iter().map(Vec::as_slice).collect())
            }
            Figure::Circle { centre, .. } => ("circle", vec![std::slice::from_ref(centre)]),
            Figure::Line { points, .. } => ("line", vec![points]),
            _ => return None,
        };
        let chains = chains.into_iter().filter(|chain| !chain.is_empty());
        let chains = chains.map(|chain| points.chain(chain.iter().map(|point| [point.x, point.y, point.z]))).collect();
        // The file's own name is enough beside the level's, and keeps a machine's folders out of a report.
        let mut origin = shape.origin.clone();
        origin.file = origin.file.and_then(|file| Some(std::path::Path::new(file.file_name()?).into()));
        origin.column = None;
        Some(Self { role, origin: origin.to_string(), form, chains, reach: shape.figure.reach() })
    }
}
