//! A found path.

use std::sync::Arc;

use navbake_mesh::{Ground, Legend, NONE, PlacedLink};
use navbake_search::line::{Polyline, StepKind};

use crate::{Area, Link, NavMesh, PolygonId, Position};

/// A way from a start to a goal. Lengths and costs are in the level's units.
#[derive(Debug)]
pub struct Path {
    pub(crate) mesh: NavMesh,
    /// That of its world, if that is of another load of the file. Only that one knows the areas which were placed there.
    pub(crate) legend: Option<Arc<Legend>>,
    pub(crate) line: Polyline,
    pub(crate) polygons: Vec<PolygonId>,
    /// Those of its world, if it takes any of them.
    pub(crate) placed_links: Vec<Option<Arc<PlacedLink>>>,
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
        self.legend.clone_from(&source.legend);
        self.line.copy(&source.line);
        self.polygons.clone_from(&source.polygons);
        self.placed_links.clone_from(&source.placed_links);
        (self.is_partial, self.aim) = (source.is_partial, source.aim);
    }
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
    /// Keeps what its steps need to name the areas and links of the ground that its line was drawn on.
    #[inline]
    pub(crate) fn name_parts(&mut self, ground: Ground) {
        self.mesh.own = ground.legend.size;
        self.legend = (!std::ptr::eq(&*ground.legend, self.mesh.legend())).then(|| ground.legend.clone());
        self.placed_links.clear();
        if !ground.placed_links.is_empty()
            && (0..self.line.points.len()).any(|step| ground.placed_link(self.line.kind(step).link).is_some())
        {
            self.placed_links.clone_from(&ground.placed_links);
        }
    }

    /// Both ends and every corner, with a point wherever the area or the slope changes. A step up or down has a point
    /// at its foot and one right above it. There are always two or more.
    pub fn points(&self) -> &[Position] {
        &self.line.points
    }

    /// The length of the points in three dimensions, so with every rise and fall of the ground.
    pub fn surface_length(&self) -> f64 {
        let length = |ends: &[Position]| {
            navbake_kernel::space::length([ends[0].ground_distance(ends[1]), ends[1].z - ends[0].z])
        };
        self.line.points.windows(2).map(length).sum()
    }

    /// The steps between the points, each with its area or link, so that the game can play a swim or a jump.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        let legend = self.legend.as_deref().unwrap_or(self.mesh.legend());
        self.line.points.windows(2).enumerate().map(move |(index, ends)| {
            let StepKind { area, link, .. } = self.line.kind(index);
            let link = (link != NONE).then(|| Link::of(legend, &self.placed_links, link));
            Step { from: ends[0], to: ends[1], area: legend.area(area).map(Area), link }
        })
    }

    /// The length of the points on the ground plane, links included.
    pub fn length(&self) -> f64 {
        self.line.length
    }

    /// Each step's length times its area's cost, plus the links' costs.
    pub fn cost(&self) -> f64 {
        self.line.cost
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
        let (line, polygons, placed_links, aim) = Default::default();
        Self { mesh: mesh.clone(), legend: None, line, polygons, placed_links, is_partial: false, aim }
    }
}
