//! A found path.

use crate::layout::NONE;
use crate::{Area, Link, NavMesh, PolygonId, Position};

/// Heights this many steps apart differ only by rounding.
const LEVEL: f64 = 256.0;

/// A way from a start to a goal. Lengths and costs are in the level's units.
#[derive(Debug)]
pub struct Path {
    pub(crate) mesh: NavMesh,
    pub(crate) points: Vec<Position>,
    /// One for each step, or none at all while every step is on plain ground.
    kinds: Vec<StepKind>,
    pub(crate) polygons: Vec<PolygonId>,
    length: f64,
    cost: f64,
    pub(crate) is_partial: bool,
    /// The goal that was asked for, which a partial path stops short of.
    pub(crate) aim: Position,
}

impl Clone for Path {
    fn clone(&self) -> Self {
        let mut copy = Self::empty(&self.mesh);
        copy.clone_from(self);
        copy
    }

    /// Reuses this path's memory.
    fn clone_from(&mut self, source: &Self) {
        self.mesh.clone_from(&source.mesh);
        self.points.clone_from(&source.points);
        self.kinds.clone_from(&source.kinds);
        self.polygons.clone_from(&source.polygons);
        (self.length, self.cost, self.is_partial, self.aim) =
            (source.length, source.cost, source.is_partial, source.aim);
    }
}

/// What a step goes over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StepKind {
    /// Indexes into the mesh's areas and links, or [`NONE`].
    pub(crate) area: u32,
    pub(crate) link: u32,
    /// Multiplies the length of a step on foot.
    pub(crate) weight: f64,
}

impl StepKind {
    pub(crate) const PLAIN: Self = Self { area: NONE, link: NONE, weight: 1.0 };
}

/// The part of a path between two of its points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step<'a> {
    /// Where it starts.
    pub from: Position,
    /// Where it ends.
    pub to: Position,
    /// The area that it crosses on foot.
    pub area: Option<Area<'a>>,
    /// The link that it takes.
    pub link: Option<Link<'a>>,
}

impl Path {
    /// Both ends and every corner, with a point wherever the area or the slope changes. A step up or down has a point
    /// at its foot and one right above it. There are always two or more.
    pub fn points(&self) -> &[Position] {
        &self.points
    }

    /// The steps between the points, each with its area or link, so that the game can play a swim or a jump.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        let layout = &*self.mesh.layout;
        self.points.windows(2).enumerate().map(move |(index, ends)| {
            let StepKind { area, link, .. } = self.kind(index);
            let area = layout.metadata.areas.get(area as usize).map(Area);
            Step { from: ends[0], to: ends[1], area, link: (link != NONE).then_some(Link { layout, index: link }) }
        })
    }

    /// The length of the points on the ground plane, links included.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Each step's length times its area's cost, plus the links' costs.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The polygons that it crosses, in order. Empty unless [`Options::polygons`](crate::Options::polygons) asked.
    pub fn polygons(&self) -> &[PolygonId] {
        &self.polygons
    }

    /// Whether it stops short of the goal.
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    pub(crate) fn empty(mesh: &NavMesh) -> Self {
        let (points, kinds, polygons, aim) = Default::default();
        Self { mesh: mesh.clone(), points, kinds, polygons, length: 0.0, cost: 0.0, is_partial: false, aim }
    }

    /// Makes room for `points`, so that the first queries need not.
    pub(crate) fn reserve(&mut self, points: usize) {
        self.points.reserve(points);
    }

    pub(crate) fn kind(&self, step: usize) -> StepKind {
        self.kinds.get(step).copied().unwrap_or(StepKind::PLAIN)
    }

    #[inline]
    pub(crate) fn begin(&mut self, start: Position) {
        self.points.clear();
        self.kinds.clear();
        self.polygons.clear();
        (self.length, self.cost, self.is_partial) = (0.0, 0.0, false);
        self.points.push(start);
    }

    /// Adds a step. One on foot that goes nowhere is left out.
    #[inline]
    pub(crate) fn push(&mut self, to: Position, kind: StepKind) {
        let length = self.points.last().map_or(0.0, |from| from.ground_distance(to));
        let is_level =
            || self.points.last().is_none_or(|from| (from.z - to.z).abs() <= LEVEL * self.mesh.layout.metadata.unit);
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
            link => self.mesh.layout.metadata.links[link as usize].cost,
        };
        self.points.push(to);
    }

    /// A path that goes nowhere still has both its ends.
    #[inline]
    pub(crate) fn end(&mut self) {
        if let [only] = self.points[..] {
            self.points.push(only);
        }
    }
}
