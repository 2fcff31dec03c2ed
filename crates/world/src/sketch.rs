//! The shapes that decide what ground there is in one box, before they are rounded.

use std::ops::Range;

use navbake_kernel::Bounds;
use navbake_kernel::lattice::{Vertex, crossing, difference, turn};
use navbake_kernel::ring::sides;
use navbake_mesh::{Effect, Mesh, NONE, Part};

/// What a shape does to the points that it winds round. A point is ground if it is in the window and in any
/// [`Ground`](Paint::Ground), and in no [`Blocked`](Paint::Blocked).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paint {
    Window,
    Ground,
    Blocked,
    /// The highest rank wins.
    Area {
        rank: u64,
        area: u32,
    },
    Door(u32),
}

/// An edge of a shape.
#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    pub(crate) ends: [Vertex; 2],
    /// The edge of a polygon that it is, or [`NONE`]. Such a stroke is part of the *rim*.
    pub(crate) along: u32,
    /// Whether it comes near the window. The others only count toward winding numbers.
    pub(crate) is_near: bool,
}

pub(crate) struct Shape {
    pub(crate) paint: Paint,
    pub(crate) bounds: Bounds,
    pub(crate) strokes: Range<usize>,
}

pub(crate) struct Sketch {
    pub(crate) window: Bounds,
    pub(crate) shapes: Vec<Shape>,
    pub(crate) strokes: Vec<Stroke>,
    /// The zone of ground that no area or door is painted on.
    pub(crate) zone: u32,
    /// Ground can only be to the left of all these edges and, if there are any boxes, in one of them.
    fences: Vec<[Vertex; 2]>,
    pub(crate) boxes: Vec<Bounds>,
}

impl Sketch {
    pub(crate) fn new(window: Bounds) -> Self {
        Self { window, shapes: Vec::new(), strokes: Vec::new(), zone: 0, fences: Vec::new(), boxes: Vec::new() }
    }

    /// A polygon's ground in a window.
    pub(crate) fn of_polygon(mesh: &Mesh, polygon: u32, window: Bounds) -> Self {
        let mut sketch = Self { zone: mesh.polygon(polygon).zone, ..Self::new(window) };
        let rim = mesh.edges_of(polygon).map(|edge| ([edge, mesh.next(edge)].map(|own| mesh.edge(own).at), edge));
        sketch.add(Paint::Ground, rim);
        sketch.fences.extend(sketch.strokes.iter().filter(|stroke| stroke.is_near).map(|stroke| stroke.ends));
        if window.union(sketch.shapes[0].bounds.grown(Part::NEAR)) != window {
            sketch.add_ring(Paint::Window, &window.corners());
        }
        sketch
    }

    /// `strokes` must be closed: as many leave each point as arrive.
    pub(crate) fn add(&mut self, paint: Paint, strokes: impl Iterator<Item = ([Vertex; 2], u32)>) {
        let (first, mut bounds, window) = (self.strokes.len(), Bounds::EMPTY, self.window.grown(1));
        // A winding number counts the strokes to the east of a point.
        let eastward = Bounds { high: [i32::MAX, window.high[1]], ..window };
        for (ends, along) in strokes.filter(|(ends, _)| ends[0] != ends[1]) {
            bounds = bounds.union(Bounds::around(&ends, 1));
            if eastward.meets(Bounds::around(&ends, 0)) {
                self.strokes.push(Stroke { ends, along, is_near: window.is_near_segment(ends, 0) });
            }
        }
        self.shapes.push(Shape { paint, bounds, strokes: first..self.strokes.len() });
    }

    pub(crate) fn add_ring(&mut self, paint: Paint, ring: &[Vertex]) {
        self.add(paint, sides(ring).map(|ends| (ends.into(), NONE)));
    }

    pub(crate) fn add_part(&mut self, part: &Part) {
        let paint = match part.effect {
            Effect::Obstacle => Paint::Blocked,
            // A game's areas lie over the level's.
            Effect::Area(area) => Paint::Area { rank: part.key + (1 << 32), area },
            Effect::Ground(_) => Paint::Ground,
        };
        self.add_ring(paint, &part.ring);
    }

    pub(crate) fn rim(&self) -> impl Iterator<Item = &Stroke> + Clone {
        self.strokes.iter().filter(|stroke| stroke.is_near && stroke.along != NONE)
    }

    /// Whether a pixel can bear on any ground.
    pub(crate) fn wants(&self, pixel: Vertex) -> bool {
        let is_beside = |&[a, b]: &[Vertex; 2]| {
            let [x, y] = difference(b, a);
            turn(a, b, pixel) >= -(x.abs() + y.abs())
        };
        self.window.holds(pixel)
            && (self.boxes.is_empty() || self.boxes.iter().any(|bounds| bounds.holds(pixel)))
            && self.fences.iter().all(is_beside)
    }

    /// The hot pixels that it wants among the strokes' corners and crossings, ascending. The rim's own corners are left
    /// out. `None` if there are more than `most`.
    pub(crate) fn pixels(&self, most: usize) -> Option<Vec<Vertex>> {
        let near = self.strokes.iter().filter(|stroke| stroke.is_near);
        let mut pixels =
            Vec::from_iter(near.clone().filter(|stroke| stroke.along == NONE).map(|stroke| stroke.ends[0]));
        pixels.retain(|&pixel| self.wants(pixel));
        let mut sweep = Vec::from_iter(near.map(|stroke| (Bounds::around(&stroke.ends, 0), stroke.ends)));
        sweep.sort_unstable_by_key(|(bounds, _)| bounds.low[0]);
        for (index, &(bounds, [a, b])) in sweep.iter().enumerate() {
            let later = sweep[index + 1..].iter().take_while(|other| other.0.low[0] <= bounds.high[0]);
            let crossings = later.filter(|other| other.0.meets(bounds)).filter_map(|&(_, [c, d])| crossing(a, b, c, d));
            pixels.extend(crossings.filter(|&pixel| self.wants(pixel)));
            if pixels.len() > most {
                return None;
            }
        }
        pixels.sort_unstable();
        pixels.dedup();
        Some(pixels)
    }
}
