//! What a search is asked for.

/// How a path is searched for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// The cheapest path. It is exact where no cost, link or closed door bears on it, and close to the cheapest
    /// elsewhere, bending at the borders of areas.
    #[default]
    Auto,
    /// A* over the midpoints of portals, then the funnel. It heeds all that `Auto` does, and needs no index, but
    /// may pass an obstacle on the longer side.
    AStar,
    /// The exact shortest walk. It ignores costs and links; closed doors and forbidden areas still block.
    Shortest,
}

/// The part of a query's options that is not its [`Metric`](crate::Metric).
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub mode: Mode,
    /// Multiplies the heuristic. At least 1.
    pub heuristic_weight: f64,
    /// Whether the route is wanted, and not only the points.
    pub route: bool,
    pub smooth: bool,
}

impl Request {
    pub const PLAIN: Self = Self { mode: Mode::Auto, heuristic_weight: 1.0, route: false, smooth: false };
}
