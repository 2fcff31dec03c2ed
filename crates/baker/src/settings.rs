//! What a bake is asked for.

use navbake_geometry::{AgentShape, Chunking, Climb, Tidying, Triangulator};
use navbake_scene::Sampling;

/// An agent's height where one is needed and none is given, in the level's units.
pub const USUAL_HEIGHT: f64 = 1.8;

/// How to bake. Start from the default: a point-sized agent, with the index.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// What a game calls this size of agent. The sizes of one file need different names. The default is empty.
    ///
    /// A link that [names its agents](navbake_level::Link::agents) is left out unless this is one of them.
    pub name: String,
    /// The body that must fit on the ground.
    pub agent: AgentShape,
    /// The greatest rise at which two floors join, in the level's units. The default is 0.3.
    pub step: f64,
    /// The headroom that the agent needs under another floor, in the level's units. By default it needs none, but in a
    /// 3D scene 1.8.
    pub height: Option<f64>,
    /// The steepest ground of a 3D scene that the agent stands on, in degrees from 0 to less than 90. The default is
    /// 45.
    pub slope: f64,
    /// The side of the cells in which a 3D scene's ground is found, in the level's units. By default it suits the
    /// agent.
    pub cell_size: Option<f64>,
    /// How far the heights of a 3D scene's ground may be from its faces, in the level's units. The default is 0.7 of a
    /// cell.
    pub height_error: Option<f64>,
    /// Gaps in a 3D scene's ground up to this wide are walked over, in the level's units.
    pub max_gap: f64,
    /// Pairs of a slope in degrees and a cost. Ground of a 3D scene that is steeper is an area of that cost, called
    /// `steep 30` for a slope of 30.
    pub steep: Vec<(f64, f64)>,
    /// Whether a 3D scene is a walkable surface already, whose faces are taken as they are.
    pub faces: bool,
    /// Generates one-way links called `drop`, down from ledges up to this high, in the level's units.
    pub max_drop: f64,
    /// Generates links called `jump`, across gaps up to this wide, in the level's units.
    pub max_jump: f64,
    /// Generates links called `jump`, up and down ledges up to this high, in the level's units.
    pub max_climb: f64,
    /// About how far apart generated links are along a ledge, in the level's units. By default it suits the agent.
    pub link_spacing: Option<f64>,
    /// Whether to bake a world of chunks, which a game loads and unloads. Each instance is one, and so is the rest of
    /// the level. A world has no index.
    pub chunks: bool,
    /// Bakes a world too, and cuts what is no instance into squares of this side, in the level's units.
    pub chunk_size: Option<f64>,
    /// How the ground is cut into triangles.
    pub triangulator: Triangulator,
    /// How large the index for exact paths may be.
    pub index: IndexBudget,
    /// How far the mesh's edge may retreat to save vertices, in the level's units. It never advances.
    pub simplify: f64,
    /// Islands with less area than this are dropped, in the level's square units. One that holds a marker or a
    /// link's end is kept.
    pub min_island_area: f64,
    /// Whether to drop the islands that hold no marker, and that no links join to one that does.
    pub drop_unmarked_islands: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            name: String::new(),
            agent: AgentShape::default(),
            step: 0.3,
            height: None,
            slope: 45.0,
            cell_size: None,
            height_error: None,
            max_gap: 0.0,
            steep: Vec::new(),
            faces: false,
            max_drop: 0.0,
            max_jump: 0.0,
            max_climb: 0.0,
            link_spacing: None,
            chunks: false,
            chunk_size: None,
            triangulator: Triangulator::default(),
            index: IndexBudget::default(),
            simplify: 0.0,
            min_island_area: 0.0,
            drop_unmarked_islands: false,
        }
    }
}

impl Settings {
    pub(crate) fn climb(&self) -> Climb {
        Climb { step: self.step, height: self.height }
    }

    pub(crate) fn sampling(&self) -> Sampling {
        let Self { faces, cell_size, height_error, max_gap, .. } = *self;
        Sampling { faces, cell: cell_size, height_error, max_gap, steep: self.steep.clone() }
    }

    pub(crate) fn chunking(&self) -> Chunking {
        self.chunk_size.map_or(if self.chunks { Chunking::Parts } else { Chunking::Off }, Chunking::Grid)
    }

    pub(crate) fn tidying(&self) -> Tidying {
        let Self { simplify, min_island_area, drop_unmarked_islands, .. } = *self;
        Tidying { simplify, min_island_area, drop_unmarked_islands }
    }
}

/// The most memory that the index may take in the game. It takes less in the file.
///
/// A level whose index would be larger gets a lean one or none, with a warning. Paths are exact all the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IndexBudget {
    /// 2 KiB for each polygon, but at least 256 KiB and at most 512 MiB. With doors, areas or links, the mesh and its
    /// index may together take 4 KiB for each polygon, but at least 4 MiB and at most 1 GiB.
    #[default]
    Auto,
    /// This many bytes.
    Bytes(u64),
    /// As much as it takes.
    Unlimited,
    /// Bake no index, which is fastest to bake.
    Off,
}
