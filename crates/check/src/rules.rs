//! What a level is held to.

use navbake_level::Origin;

use crate::Severity;

/// The rules for one level and one agent. A severity of `None` turns its rule off.
#[derive(Clone, Debug, PartialEq)]
pub struct Rules {
    /// The marker from which all must be reached. With none, `spawn`, or else the first.
    pub start: Option<String>,
    /// For a marker that is off the mesh.
    pub off_mesh: Option<Severity>,
    /// For a marker that cannot be reached from the start.
    pub unreachable: Option<Severity>,
    /// For ground that cannot be reached from the start.
    pub stranded: Option<Severity>,
    /// Stranded islands of up to this area, in the level's units squared, are let be.
    pub max_stranded_area: f64,
    /// For a link with an end off the mesh.
    pub dead_link: Option<Severity>,
    /// For a warp that leads nowhere, or off the mesh.
    pub warp: Option<Severity>,
    /// For a way to a place from which the game's start cannot be reached.
    pub no_way_back: Option<Severity>,
    /// For a level of several islands in which no way was tried.
    pub untested: Option<Severity>,
    /// For what the reader or the baker finds doubtful.
    pub input: Option<Severity>,
    /// The most polygons.
    pub max_polygons: Option<usize>,
    /// The most bytes in the baked file.
    pub max_bytes: Option<u64>,
    /// Who must reach whom, and who must not.
    pub routes: Vec<Route>,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            start: None,
            off_mesh: Some(Severity::Error),
            unreachable: Some(Severity::Error),
            stranded: Some(Severity::Warning),
            max_stranded_area: 0.0,
            dead_link: Some(Severity::Warning),
            warp: Some(Severity::Error),
            no_way_back: Some(Severity::Warning),
            untested: Some(Severity::Warning),
            input: Some(Severity::Warning),
            max_polygons: None,
            max_bytes: None,
            routes: Vec::new(),
        }
    }
}

/// A rule on the way from each of some markers to each of some others. A name may be a pattern, such as `key_*`.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// The markers to start from.
    pub from: Vec<String>,
    /// The markers to go to.
    pub to: Vec<String>,
    /// The doors that are closed.
    pub close: Vec<String>,
    /// Whether there must be a way, or must be none.
    pub reachable: bool,
    /// The longest that the agent's path may be, in the level's units.
    pub max_length: Option<f64>,
    /// Where the rule is written.
    pub origin: Origin,
}
