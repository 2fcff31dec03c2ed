//! What a search yields.

use navbake_mesh::{Mesh, Spot};

/// A part of a route, from one polygon into another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hop {
    /// `fraction` is where the search crossed it, from 0 at the right end to 1 at the left.
    Portal { portal: u32, fraction: f32 },
    /// The link end at which it is entered.
    Link(u32),
}

impl Hop {
    pub fn through(portal: u32) -> Self {
        Self::Portal { portal, fraction: 0.5 }
    }

    /// Where it ends.
    pub fn landing(self, mesh: &Mesh) -> Spot {
        let at = match self {
            Self::Portal { portal, fraction } => mesh.portal(portal).point(fraction.into()),
            Self::Link(end) => mesh.link_end(mesh.link_end(end).other).at,
        };
        mesh.spot(self.destination(mesh), at)
    }

    /// The polygon that it leads into.
    pub fn destination(self, mesh: &Mesh) -> u32 {
        match self {
            Self::Portal { portal, .. } => mesh.portal(portal).beyond,
            Self::Link(end) => mesh.link_end(mesh.link_end(end).other).polygon,
        }
    }
}

/// How a stretch of searching ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// At the target with this index.
    Reached(u32),
    /// There is nothing left to try.
    Exhausted,
    /// The budget ran out.
    Paused,
}
