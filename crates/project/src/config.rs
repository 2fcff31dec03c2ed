//! `navbake.toml` as it is written. The comments on its keys become the descriptions of its JSON Schema.

use std::collections::BTreeMap;

use navbake_baker::{IndexBudget, Triangulator};
use navbake_check::Severity;
use navbake_level::UpAxis;
use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

/// Which levels navbake bakes, for which agents, and what it checks.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "navbake.toml")]
pub(crate) struct Config {
    /// The oldest navbake that may read this file, such as "0.1". An older one says so, whatever else the file holds.
    #[expect(dead_code, reason = "it is read on its own, before any other key can be refused")]
    min_version: Option<String>,
    /// The folder for the baked files, from this file's folder. The default is "baked".
    pub(crate) output: Option<String>,
    /// The characters that each level is baked for, by name. With none, there is one of no size, called "default".
    #[serde(default)]
    #[schemars(with = "BTreeMap<String, Agent>")]
    pub(crate) agents: BTreeMap<String, Spanned<Agent>>,
    /// Groups of levels that share their import settings. A level in several groups belongs to the last.
    #[schemars(with = "Vec<Levels>")]
    pub(crate) levels: Vec<Spanned<Levels>>,
    /// What `navbake check` holds levels to. A later table overrides the keys of an earlier one.
    #[serde(default)]
    #[schemars(with = "Vec<Rules>")]
    pub(crate) rules: Vec<Spanned<Rules>>,
    /// Who must reach whom, and who must not.
    #[serde(default)]
    #[schemars(with = "Vec<Route>")]
    pub(crate) routes: Vec<Spanned<Route>>,
    /// Makes one game of the levels: `check` and `diff` then follow warps, and the borders that levels share.
    #[schemars(with = "Option<Game>")]
    pub(crate) game: Option<Spanned<Game>>,
}

/// How the levels join.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Game {
    /// The level at whose marker "spawn" the game starts. With none, each level is checked from the ways into it.
    pub(crate) start: Option<String>,
    /// Tiled's .world files, as paths or patterns. The default is those in the levels' folders and above.
    pub(crate) worlds: Option<Names>,
    /// The objects that lead to another level.
    #[serde(default)]
    #[schemars(with = "Vec<Warps>")]
    pub(crate) warps: Vec<Spanned<Warps>>,
}

/// Objects of one class, and the properties that say where they lead.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Warps {
    /// Their class, in any letter case.
    pub(crate) class: String,
    /// The property that names the level, with or without its folder and ending. The default is the warp's own level.
    pub(crate) level: Option<String>,
    /// The property that gives the landing's X.
    pub(crate) x: Option<String>,
    /// The property that gives the landing's Y.
    pub(crate) y: Option<String>,
    /// What X and Y count: "tile" for the middle of that tile, or "pixel".
    pub(crate) unit: Option<Unit>,
    /// In place of X and Y: the property that names an object in that level. With neither, a warp lands at "spawn".
    pub(crate) object: Option<String>,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Unit {
    Tile,
    Pixel,
}

/// A character's size, and what it can do.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table for each agent, such as [agents.player]")]
pub(crate) struct Agent {
    /// Half its width. The default is 0.
    pub(crate) radius: Option<Size>,
    /// In place of a radius: the corners of a convex polygon about its reference point, which does not turn.
    pub(crate) footprint: Option<Vec<[f64; 2]>>,
    /// The headroom that it needs. The default is none, but 1.8 in a 3D scene.
    pub(crate) height: Option<Size>,
    /// The highest that it steps up or down. The default is 0.3.
    pub(crate) step: Option<Size>,
    /// The steepest ground of a 3D scene that it stands on, in degrees under 90. The default is 45.
    pub(crate) slope: Option<Size>,
    /// It walks over gaps in a 3D scene's ground up to this wide. The default is 0.
    pub(crate) max_gap: Option<Size>,
    /// Ground of a 3D scene that is steeper than some degrees is an area of some cost, as "DEGREES=COST".
    pub(crate) steep: Option<Names>,
    /// Generates one-way links down from ledges up to this high. The default is 0.
    pub(crate) max_drop: Option<Size>,
    /// Generates links across gaps up to this wide. The default is 0.
    pub(crate) max_jump: Option<Size>,
    /// Generates links up and down ledges up to this high. The default is 0.
    pub(crate) max_climb: Option<Size>,
}

/// Level files, and how to read and bake them.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Levels {
    /// Paths from this file's folder. `*` stands for any part of a name, and `**` for any folders. A .world file
    /// stands for its maps.
    pub(crate) files: Names,
    /// Files to leave out, written likewise.
    pub(crate) exclude: Option<Names>,
    /// The agents to bake for. The default is all.
    pub(crate) agents: Option<Names>,
    /// Whether each level's agents are baked into one file, of which the first is the default. The default is false.
    pub(crate) one_file: Option<bool>,
    /// These levels' units in one unit of the agents' sizes, such as 16 pixels to the tile. The default is 1.
    pub(crate) scale: Option<Size>,
    /// The layers that are ground, as LAYER or LAYER=VALUE,VALUE.
    pub(crate) walkable: Option<Names>,
    /// The layers that block, as LAYER or LAYER=VALUE,VALUE.
    pub(crate) obstacles: Option<Names>,
    /// More layers that block, written likewise. These leave the automatic choice on.
    pub(crate) also_obstacles: Option<Names>,
    /// Layers of ground that reopen what the layers below them block, written likewise.
    pub(crate) bridges: Option<Names>,
    /// Properties, classes and LDtk tags that block, as NAME or NAME=VALUE,VALUE.
    pub(crate) block_if: Option<Names>,
    /// Objects and entities of these names or classes are markers too.
    pub(crate) markers: Option<Names>,
    /// Whether GeoJSON is longitude and latitude, to be taken as metres about its middle. The default is false.
    pub(crate) degrees: Option<bool>,
    /// Whether a filled obstacle of an SVG covers its stroke too. The default is false.
    pub(crate) strokes: Option<bool>,
    /// The levels of an LDtk project to bake. The default is all.
    pub(crate) level: Option<Names>,
    /// The axis of a 3D scene that points up. The default is "y".
    pub(crate) up: Option<AxisName>,
    /// The side of the cells in which a 3D scene's ground is found, in its units. The default suits the agent.
    pub(crate) cell_size: Option<Size>,
    /// How far the heights of a 3D scene's ground may be from its faces, in its units. The default is 0.7 of a cell.
    pub(crate) height_error: Option<Size>,
    /// Whether a 3D scene is a walkable surface already, whose faces are taken as they are. The default is false.
    pub(crate) faces: Option<bool>,
    /// About how far apart generated links are, in the level's units. The default suits the agent.
    pub(crate) link_spacing: Option<Size>,
    /// Whether to bake a world of chunks: each instance or LDtk level is one, and so is the rest. The default is false.
    pub(crate) chunks: Option<bool>,
    /// Bakes a world of chunks too, and cuts the rest into squares of this side, in the level's units.
    pub(crate) chunk_size: Option<Size>,
    /// How far the mesh's edge may retreat to save polygons, in the level's units. The default is 0.
    pub(crate) simplify: Option<Size>,
    /// Islands of less area are dropped, unless they hold a marker or a link's end. The default is 0.
    pub(crate) min_island_area: Option<Size>,
    /// Whether to drop the islands that hold no marker and are not linked to one that does. The default is false.
    pub(crate) drop_unmarked_islands: Option<bool>,
    /// How the ground is cut into triangles. The default is "cdt".
    pub(crate) triangulator: Option<TriangulatorName>,
    /// The most memory for the index that makes exact paths fast. The default is "auto".
    pub(crate) index: Option<Index>,
}

/// Rules for some levels and agents, or for all.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rules {
    /// The levels that this is for, as paths or patterns. The default is all.
    pub(crate) levels: Option<Names>,
    /// The agents that this is for. The default is all.
    pub(crate) agents: Option<Names>,
    /// The marker from which all must be reached. The default is "spawn", or else the first marker.
    pub(crate) start: Option<String>,
    /// For a marker off the mesh. The default is "error".
    pub(crate) off_mesh: Option<Gravity>,
    /// For a marker that cannot be reached from the start. The default is "error".
    pub(crate) unreachable: Option<Gravity>,
    /// For ground that cannot be reached from the start. The default is "warning".
    pub(crate) stranded: Option<Gravity>,
    /// Stranded islands of up to this area are let be. The default is 0.
    pub(crate) max_stranded_area: Option<Size>,
    /// For a link with an end off the mesh, or a warp that no agent can step on. The default is "warning".
    pub(crate) dead_link: Option<Gravity>,
    /// For a warp that leads nowhere, or off the mesh. The default is "error".
    pub(crate) warp: Option<Gravity>,
    /// For a way to a place from which the game's start cannot be reached. The default is "warning".
    pub(crate) no_way_back: Option<Gravity>,
    /// For a level of several islands in which no way was tried. The default is "warning".
    pub(crate) untested: Option<Gravity>,
    /// For what the reader or the baker finds doubtful. The default is "warning".
    pub(crate) input: Option<Gravity>,
    /// The most polygons in one mesh.
    pub(crate) max_polygons: Option<usize>,
    /// The most bytes in one baked file.
    pub(crate) max_bytes: Option<u64>,
}

/// A rule on the way from each of some markers to each of some others.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Route {
    /// The levels that this is for, as paths or patterns. The default is all.
    pub(crate) levels: Option<Names>,
    /// The agents that this is for. The default is all.
    pub(crate) agents: Option<Names>,
    /// The markers to start from, as names or patterns such as "spawn_*".
    pub(crate) from: Names,
    /// The markers to go to, likewise.
    pub(crate) to: Names,
    /// The doors to close, likewise. The default is none.
    pub(crate) close: Option<Names>,
    /// Whether there must be a way (true, the default), or must be none (false).
    pub(crate) reachable: Option<bool>,
    /// The longest that the agent's path may be, in the level's units.
    pub(crate) max_length: Option<Size>,
}

/// One name, or a list of them.
#[derive(Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a name in quotes, or a list of them in [ ]")]
pub(crate) enum Names {
    One(String),
    Many(Vec<String>),
}

impl Names {
    pub(crate) fn all(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Many(names) => names,
        }
    }
}

/// The names under a key that may be absent.
pub(crate) fn listed(names: Option<&Names>) -> &[String] {
    names.map_or(&[], Names::all)
}

/// A number that is 0 or more.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(try_from = "f64")]
#[schemars(extend("minimum" = 0))]
pub(crate) struct Size(pub(crate) f64);

impl TryFrom<f64> for Size {
    type Error = &'static str;

    fn try_from(value: f64) -> Result<Self, Self::Error> {
        if value.is_finite() && value >= 0.0 { Ok(Self(value.abs())) } else { Err("expected a number, 0 or more") }
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Gravity {
    Off,
    Warning,
    Error,
}

impl From<Gravity> for Option<Severity> {
    fn from(gravity: Gravity) -> Self {
        match gravity {
            Gravity::Off => None,
            Gravity::Warning => Some(Severity::Warning),
            Gravity::Error => Some(Severity::Error),
        }
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum TriangulatorName {
    Cdt,
    Earcut,
}

impl From<TriangulatorName> for Triangulator {
    fn from(name: TriangulatorName) -> Self {
        match name {
            TriangulatorName::Cdt => Self::Delaunay,
            TriangulatorName::Earcut => Self::Earcut,
        }
    }
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum AxisName {
    Y,
    Z,
}

impl From<AxisName> for UpAxis {
    fn from(name: AxisName) -> Self {
        match name {
            AxisName::Y => Self::Y,
            AxisName::Z => Self::Z,
        }
    }
}

/// A word, a size such as "20MB", or a number of bytes.
#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected \"auto\", \"off\", \"unlimited\", or a size such as \"20MB\"")]
pub(crate) enum Index {
    Bytes(u64),
    Text(Budget),
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(extend("examples" = ["auto", "off", "unlimited", "20MB"]))]
pub(crate) struct Budget(#[schemars(with = "String")] IndexBudget);

impl TryFrom<String> for Budget {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        crate::index_budget(&text).map(Self)
    }
}

impl From<Index> for IndexBudget {
    fn from(index: Index) -> Self {
        match index {
            Index::Bytes(bytes) => Self::Bytes(bytes),
            Index::Text(Budget(budget)) => budget,
        }
    }
}
