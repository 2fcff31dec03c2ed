//! The parts of a method, their names, and which of them go together.

use std::fmt;

use clap::ValueEnum;

/// How the level is represented.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Representation {
    /// Square cells with 4 neighbours
    Grid4,
    /// Square cells with 8 neighbours
    Grid8,
    /// Hexagonal cells
    Hexagons,
    /// Triangular cells
    Triangles,
    /// Waypoints, each with the Dirichlet domain round it
    Waypoints,
    /// The visibility graph of the reflex corners
    Visibility,
    /// The navmesh, by its polygons' centres
    Centres,
    /// The navmesh, by its portals' midpoints
    Midpoints,
    /// navbake's own astar mode
    NavbakeAstar,
    /// navbake's own shortest mode
    NavbakeShortest,
    /// navbake's own auto mode
    NavbakeAuto,
}

impl Representation {
    /// Whether it is one of navbake's modes, which take no search, heuristic or finish.
    pub(crate) fn is_navbake(self) -> bool {
        matches!(self, Self::NavbakeAstar | Self::NavbakeShortest | Self::NavbakeAuto)
    }

    pub(crate) fn is_grid(self) -> bool {
        matches!(self, Self::Grid4 | Self::Grid8 | Self::Hexagons | Self::Triangles)
    }

    pub(crate) fn has_portals(self) -> bool {
        matches!(self, Self::Centres | Self::Midpoints)
    }

    /// Whether it holds only one height for each point of the plane.
    fn is_flat(self) -> bool {
        !self.is_navbake() && !self.has_portals()
    }

    /// The tightest of the straight heuristics that never overestimates on it.
    fn heuristic(self) -> Heuristic {
        match self {
            Self::Grid4 => Heuristic::Manhattan,
            Self::Grid8 => Heuristic::Octile,
            _ => Heuristic::Euclidean,
        }
    }
}

/// How a route through the graph is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Search {
    /// Breadth-first: the fewest edges
    Bfs,
    /// Breadth-first from both ends
    BidirectionalBfs,
    /// Depth-first: any route
    Dfs,
    /// Iterative deepening: the fewest edges
    Iddfs,
    /// Dijkstra with a binary heap
    Dijkstra,
    /// Dijkstra with a bucket queue
    DijkstraBuckets,
    /// Dijkstra from both ends
    Bidirectional,
    /// Greedy best-first
    Greedy,
    /// Breadth-first, keeping only the best nodes of each depth
    Beam,
    /// A*
    Astar,
    /// A* with its heuristic multiplied
    WeightedAstar,
    /// Iterative-deepening A*
    IdaStar,
    /// A table of all distances, by Bellman–Ford from each node
    BellmanFord,
    /// The same table, by Floyd–Warshall
    FloydWarshall,
    /// The same table, by Johnson's algorithm
    Johnson,
}

impl Search {
    fn is_informed(self) -> bool {
        matches!(self, Self::Greedy | Self::Beam | Self::Astar | Self::WeightedAstar | Self::IdaStar)
    }

    pub(crate) fn counts_edges(self) -> bool {
        matches!(self, Self::Bfs | Self::BidirectionalBfs | Self::Dfs | Self::Iddfs)
    }

    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::BellmanFord | Self::FloydWarshall | Self::Johnson)
    }
}

/// How the rest of the way is estimated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Heuristic {
    /// Zero
    None,
    /// The distance along the axes
    Manhattan,
    /// The distance along the axes and diagonals
    Octile,
    /// The straight distance
    Euclidean,
    /// A table of the least distances between 64 clusters
    Clusters,
    /// Distances to 8 landmarks
    Landmarks,
}

/// What is done to improve the route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Finish {
    /// Walk from node to node
    None,
    /// Charge for turning during the search
    TurnPenalty,
    /// Skip each point while the next is in sight
    Smooth,
    /// Pull the path taut through its portals
    Funnel,
}

/// One way to answer path queries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub(crate) graph: Representation,
    pub(crate) search: Search,
    pub(crate) heuristic: Heuristic,
    pub(crate) finish: Finish,
}

impl Method {
    /// Parts that the graph or the search has no use for are dropped.
    pub(crate) fn new(graph: Representation, search: Search, heuristic: Option<Heuristic>, finish: Finish) -> Self {
        if graph.is_navbake() {
            return Self { graph, search: Search::Astar, heuristic: Heuristic::None, finish: Finish::None };
        }
        let heuristic = if search.is_informed() { heuristic.unwrap_or(graph.heuristic()) } else { Heuristic::None };
        Self { graph, search, heuristic, finish }
    }

    /// Why it cannot work, on a level whose ground does or does not lie over itself.
    pub(crate) fn fault(self, is_stacked: bool) -> Option<&'static str> {
        let heeds_costs = !(self.search.counts_edges() || self.search.is_table() || self.search == Search::Greedy);
        if is_stacked && self.graph.is_flat() {
            Some(
                "this level's ground lies over itself, which grids, waypoints and the visibility graph cannot hold; \
                 use centres, midpoints or navbake's modes",
            )
        } else if self.finish == Finish::Funnel && !self.graph.has_portals() {
            Some("the funnel needs portals; use it with centres or midpoints")
        } else if self.finish == Finish::TurnPenalty && !heeds_costs {
            Some("a turn penalty needs a search that adds up costs for each query, such as astar or dijkstra")
        } else {
            None
        }
    }
}

/// The parts as the flags name them, without those that are none.
impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let search = self.search.to_possible_value().filter(|_| !self.graph.is_navbake());
        let parts = [
            self.graph.to_possible_value(),
            search,
            self.heuristic.to_possible_value(),
            self.finish.to_possible_value(),
        ];
        let names = parts.iter().flatten().map(|part| part.get_name()).filter(|&name| name != "none");
        f.pad(&Vec::from_iter(names).join(" "))
    }
}

/// The parts to pair, each with each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pairings {
    /// With none, `Grid8`, or `Midpoints` for the funnel or stacked floors.
    pub graphs: Vec<Representation>,
    /// With none, A*.
    pub searches: Vec<Search>,
    /// With none, the one that suits each graph.
    pub heuristics: Vec<Heuristic>,
    /// With none, routes are left as they are.
    pub finishes: Vec<Finish>,
}

impl Pairings {
    /// Every pairing once, whether it can work or not. With no parts named, the methods that games most often use.
    pub(crate) fn methods(&self, is_stacked: bool) -> Vec<Method> {
        use Representation::*;
        if *self == Self::default() {
            let usual = [
                (Grid4, Finish::None),
                (Grid8, Finish::None),
                (Grid8, Finish::Smooth),
                (Waypoints, Finish::Smooth),
                (Visibility, Finish::None),
                (Centres, Finish::Funnel),
                (Midpoints, Finish::Funnel),
                (NavbakeAstar, Finish::None),
                (NavbakeShortest, Finish::None),
            ];
            return usual.map(|(graph, finish)| Method::new(graph, Search::Astar, None, finish)).into();
        }
        fn or<T: Copy>(given: &[T], default: T) -> Vec<T> {
            if given.is_empty() { vec![default] } else { given.to_vec() }
        }
        let usual_graph = if is_stacked || self.finishes.contains(&Finish::Funnel) { Midpoints } else { Grid8 };
        let heuristics = or(&Vec::from_iter(self.heuristics.iter().copied().map(Some)), None);
        let mut methods = Vec::new();
        for graph in or(&self.graphs, usual_graph) {
            for search in or(&self.searches, Search::Astar) {
                for &heuristic in &heuristics {
                    for finish in or(&self.finishes, Finish::None) {
                        let method = Method::new(graph, search, heuristic, finish);
                        if !methods.contains(&method) {
                            methods.push(method);
                        }
                    }
                }
            }
        }
        methods
    }
}
