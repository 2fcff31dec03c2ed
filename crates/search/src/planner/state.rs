//! What the planner keeps from one call to the next.

use std::sync::Arc;

use navbake_mesh::Spot;

use crate::astar::AStar;
use crate::cch::Router;
use crate::chains::Chains;
use crate::index::Index;
use crate::labels::Join;
use crate::line::{Smoother, Straightener};
use crate::polyanya::Polyanya;
use crate::reach::Reach;
use crate::route::Hop;
use crate::way::Way;

/// No way leads from the start to the goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unreachable;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Stage {
    /// The answer is the walk by the index's vertices, all on plain ground.
    #[default]
    Vertices,
    /// The answer is `way`, and `route` is its route if that was requested.
    Way,
    /// The answer is along `route`.
    Route,
    AStar,
    /// `has_fallback` says that `route` is the answer unless the search beats it.
    Polyanya {
        has_fallback: bool,
    },
}

#[derive(Default)]
pub struct Planner {
    /// That of the size in hand, which `join` and `router` are for too.
    pub(super) index: Arc<Index>,
    pub(super) size: u32,
    /// Those three for each size of the file. The size in hand has placeholders here.
    pub(super) shelved: Vec<(Arc<Index>, Join, Router)>,
    pub(super) stage: Stage,
    /// The start and the goal, as located.
    pub ends: [Spot; 2],
    pub route: Vec<Hop>,
    pub(super) route_so_far: Vec<Hop>,
    /// A lower bound on any way by an added link or over added ground, in lattice units, if the ends are on baked ground.
    pub(super) by_new_ways: f64,
    pub(super) chains: Chains,
    pub(super) join: Join,
    pub(super) router: Router,
    pub(super) way: Way,
    pub(super) astar: AStar,
    pub polyanya: Polyanya,
    /// From the goal to the start.
    pub(super) reverse: Polyanya,
    pub reach: Reach,
    pub straightener: Straightener,
    pub(super) smoother: Smoother,
}
