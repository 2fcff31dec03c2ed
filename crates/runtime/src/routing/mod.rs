//! From two spots to a path.
//!
//! A search yields a route: the portals and links on the way. `straighten` then turns any route into points. The
//! index yields corners directly, and `planner` decides which of them answers a query.

pub(crate) mod astar;
pub(crate) mod barriers;
pub(crate) mod coarse;
mod cone;
mod funnel;
pub(crate) mod intervals;
pub(crate) mod labels;
mod lower_bound;
mod pen;
pub(crate) mod planner;
pub(crate) mod refraction;
mod sight;
mod smooth;
pub(crate) mod straighten;
pub(crate) mod survey;

pub(crate) use cone::Cone;

use crate::layout::{Layout, Spot};

/// A step of a route, from one polygon into another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hop {
    /// `share` is where the search crossed it, from 0 at the right end to 1 at the left.
    Portal { portal: u32, share: f32 },
    /// The link end at which it is entered.
    Link(u32),
}

impl Hop {
    pub(crate) fn through(portal: u32) -> Self {
        Self::Portal { portal, share: 0.5 }
    }

    /// Where it ends.
    pub(crate) fn landing(self, layout: &Layout) -> Spot {
        let at = match self {
            Self::Portal { portal, share } => layout.portal(portal).point(share.into()),
            Self::Link(end) => layout.link_end(layout.link_end(end).other).at,
        };
        layout.spot(self.destination(layout), at)
    }

    /// The polygon that it leads into.
    pub(crate) fn destination(self, layout: &Layout) -> u32 {
        match self {
            Self::Portal { portal, .. } => layout.portal(portal).beyond,
            Self::Link(end) => layout.link_end(layout.link_end(end).other).polygon,
        }
    }
}

/// How a stretch of searching ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// At the target with this index.
    Reached(u32),
    /// There is nothing left to try.
    Exhausted,
    /// The budget ran out.
    Paused,
}
