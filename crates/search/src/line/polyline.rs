//! The points of a path, with what lies between each two.

use navbake_mesh::{Mesh, NONE, Position};

/// Heights this many lattice units apart differ only by rounding.
const LEVEL: f64 = 256.0;

/// Points this many lattice units apart differ only by rounding. An agent told to walk from one to the other would
/// stall.
pub const SAME: f64 = 4.0;

/// What a step goes over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StepKind {
    /// Indexes into the mesh's areas and links, or [`NONE`].
    pub area: u32,
    pub link: u32,
    /// Multiplies the length of a step on foot.
    pub weight: f64,
}

impl StepKind {
    pub const PLAIN: Self = Self { area: NONE, link: NONE, weight: 1.0 };
}

/// Lengths and costs are in the level's units.
#[derive(Debug, Default)]
pub struct Polyline {
    pub points: Vec<Position>,
    /// One for each step, or fewer if the last steps are on plain ground.
    kinds: Vec<StepKind>,
    pub length: f64,
    pub cost: f64,
}

impl Polyline {
    /// Becomes a copy of `source`, in its own memory.
    pub fn copy(&mut self, source: &Self) {
        self.points.clone_from(&source.points);
        self.kinds.clone_from(&source.kinds);
        (self.length, self.cost) = (source.length, source.cost);
    }

    pub fn kind(&self, step: usize) -> StepKind {
        self.kinds.get(step).copied().unwrap_or(StepKind::PLAIN)
    }

    #[inline]
    pub fn begin(&mut self, start: Position) {
        self.points.clear();
        self.kinds.clear();
        (self.length, self.cost) = (0.0, 0.0);
        self.points.push(start);
    }

    /// Adds a step. One on foot that goes nowhere is left out.
    #[inline]
    pub fn push(&mut self, mesh: &Mesh, to: Position, kind: StepKind) {
        let length = self.points.last().map_or(0.0, |from| from.ground_distance(to));
        let is_level = || self.points.last().is_none_or(|from| (from.z - to.z).abs() <= LEVEL * mesh.legend.unit);
        if length == 0.0 && kind.link == NONE && is_level() {
            return;
        }
        if kind != StepKind::PLAIN {
            self.kinds.resize(self.points.len() - 1, StepKind::PLAIN);
            self.kinds.push(kind);
        }
        self.length += length;
        self.cost += match kind.link {
            NONE => length * kind.weight,
            link => mesh.link(link).cost,
        };
        self.points.push(to);
    }

    /// A path that goes nowhere still has both its ends.
    #[inline]
    pub fn end(&mut self) {
        if let [only] = self.points[..] {
            self.points.push(only);
        }
    }
}
