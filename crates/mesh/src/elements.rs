//! The items of a mesh's arrays. Positions, lengths and costs are in lattice units.

use std::ops::Range;

use navbake_kernel::{Bounds, Vec2};

/// Where the ground pinches, each side has its own.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub at: [i32; 2],
    /// An edge that starts here: the wall, if there is one.
    pub edge: u32,
    /// The ground spans more than half a turn between two walls here, or winds round it, so a shortest path may bend.
    pub is_reflex: bool,
    /// Polygons of different zones meet here, so a closed door or a change of cost can make a path bend here.
    pub is_on_border: bool,
}

/// A side of a polygon, with the polygon on its left.
#[derive(Clone, Copy)]
pub struct Edge {
    /// Where it starts.
    pub at: [i32; 2],
    pub vertex: u32,
    pub polygon: u32,
    /// [`NONE`](crate::NONE) for a wall.
    pub portal: u32,
}

/// What searches read of a polygon.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Polygon {
    /// The first, and one past the last.
    pub edges: [u32; 2],
    pub portals: [u32; 2],
    pub zone: u32,
    pub region: u32,
    pub island: u32,
    /// Its number in the order that `dead_ends.rs` gives the polygons.
    pub rank: u32,
}

/// The rest of what is kept for a polygon.
#[derive(Clone, Copy, Default)]
pub struct Detail {
    pub facet: u32,
    /// The first of the link ends in it, or [`NONE`](crate::NONE).
    pub first_link_end: u32,
}

/// A way out of a polygon. Right and left are as seen on the way out.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Portal {
    pub right: [i32; 2],
    pub left: [i32; 2],
    /// The vertices at the right and left.
    pub ends: [u32; 2],
    pub edge: u32,
    /// The polygon that it leads into.
    pub beyond: u32,
    /// That polygon's zone and portals, kept here to save a search a cache miss at each portal.
    pub zone_beyond: u32,
    pub exits: [u32; 2],
    /// The same edge, crossed the other way.
    pub twin: u32,
    /// Shared with its twin: its node in the graph of midpoints.
    pub node: u32,
    /// The first and the count of the ranks that it can be on a shortest way to. The run may wrap round.
    pub goals: [u32; 2],
    /// Whether it can be on a shortest way to a link.
    pub leads_to_link: bool,
}

impl Portal {
    /// Whether it can be on a shortest way to the polygon of this rank.
    #[inline]
    pub fn leads_to(&self, rank: u32) -> bool {
        rank.wrapping_sub(self.goals[0]) < self.goals[1]
    }

    #[inline]
    pub fn exits(&self) -> Range<u32> {
        self.exits[0]..self.exits[1]
    }

    /// Its right and left ends.
    #[inline]
    pub fn segment(&self) -> (Vec2, Vec2) {
        (self.right.into(), self.left.into())
    }

    /// The point a `fraction` of the way from right to left.
    #[inline]
    pub fn point(&self, fraction: f64) -> Vec2 {
        Vec2::between(self.right.into(), self.left.into(), fraction)
    }

    #[inline]
    pub fn middle(&self) -> Vec2 {
        Vec2::from([self.right[0] + self.left[0], self.right[1] + self.left[1]]) * 0.5
    }
}

/// One end of a link, as a way to its other end.
#[derive(Clone, Copy)]
pub struct LinkEnd {
    pub at: Vec2,
    pub polygon: u32,
    pub link: u32,
    pub other: u32,
    /// The next link end in the same polygon, or [`NONE`](crate::NONE).
    pub next: u32,
    /// Whether this end, and whether both, are on live ground.
    pub is_present: bool,
    pub is_laid: bool,
    /// Its node in the graph of midpoints.
    pub node: u32,
    /// Whether the link may be taken from this end.
    pub is_entrance: bool,
    /// In lattice units.
    pub cost: f64,
}

/// A link that a game has put in its world, as it lies now.
#[derive(Debug, PartialEq)]
pub struct PlacedLink {
    /// Those of its world and of its edit.
    pub world: u64,
    pub key: u64,
    pub link: navbake_format::Link,
}

/// Connected ground of one zone.
#[derive(Clone)]
pub struct Region {
    pub zone: u32,
    /// Empty for plain ground.
    pub bounds: Bounds,
    /// Each with the area of those up to and including it, in square lattice units.
    pub polygons: Vec<(u32, f64)>,
    /// The neighbouring regions, each with the link end that leads there, or [`NONE`](crate::NONE) on foot. Each way
    /// has its reverse, though a link may not allow it.
    pub ways: Vec<(u32, u32)>,
}

impl Region {
    /// In square lattice units.
    pub fn area(&self) -> f64 {
        self.polygons.last().map_or(0.0, |last| last.1)
    }
}
