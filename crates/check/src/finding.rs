//! One thing that a check, a diff or a bake has to say.

use std::fmt;

use navbake_level::{Diagnostic, Origin};
use navbake_runtime::Position;

use crate::words;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// A change that is no fault.
    Note,
    /// Worth a look.
    Warning,
    /// It fails the run.
    Error,
}

impl Severity {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// What a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A file cannot be read, baked or written.
    Unusable,
    /// Something in a file is doubtful.
    Input,
    /// A marker is off the mesh.
    OffMesh,
    /// A marker or a level cannot be reached, and must be.
    Unreachable,
    /// A marker can be reached, and must not be.
    Reachable,
    /// A route is longer than its limit.
    TooLong,
    /// A rule names a marker or a door that the level lacks.
    UnknownName,
    /// No way leads to some ground.
    Stranded,
    /// An end of a link is off the mesh, or no agent can step on a warp.
    DeadLink,
    /// A warp leads nowhere, or off the mesh.
    Warp,
    /// A way leads to a place from which the start cannot be reached.
    NoWayBack,
    /// A level has several islands, and no way was tried in it.
    Untested,
    /// The mesh has too many polygons or bytes.
    Budget,
    /// A baked file is not what its level bakes to.
    Stale,
    /// There is new ground.
    GroundGained,
    /// Ground is gone.
    GroundLost,
    /// An island fell apart.
    IslandSplit,
    /// Islands became one.
    IslandsJoined,
    /// A marker could be reached from another, and no longer can.
    RouteBroken,
    /// A marker could not be reached, and now can.
    RouteOpened,
    /// The way between two markers grew.
    RouteLonger,
    /// A marker or a baked file is new.
    Added,
    /// A marker or a baked file is gone.
    Removed,
}

impl Kind {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unusable => "unusable",
            Self::Input => "input",
            Self::OffMesh => "off-mesh",
            Self::Unreachable => "unreachable",
            Self::Reachable => "reachable",
            Self::TooLong => "too-long",
            Self::UnknownName => "unknown-name",
            Self::Stranded => "stranded",
            Self::DeadLink => "dead-link",
            Self::Warp => "warp",
            Self::NoWayBack => "no-way-back",
            Self::Untested => "untested",
            Self::Budget => "budget",
            Self::Stale => "stale",
            Self::GroundGained => "ground-gained",
            Self::GroundLost => "ground-lost",
            Self::IslandSplit => "island-split",
            Self::IslandsJoined => "islands-joined",
            Self::RouteBroken => "route-broken",
            Self::RouteOpened => "route-opened",
            Self::RouteLonger => "route-longer",
            Self::Added => "added",
            Self::Removed => "removed",
        }
    }
}

/// Something to tell the designer. Its text holds names from the level, so escape it for wherever it is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    /// What it is about.
    pub kind: Kind,
    /// What is wrong, with its place in the level.
    pub message: String,
    /// What to do. Empty if there is nothing to do.
    pub help: String,
    /// Where in the source.
    pub origin: Origin,
    /// Where to look in the level.
    pub position: Option<Position>,
    /// The markers concerned. For a route, its start and its goal, and then others that the same cause cuts off.
    pub markers: Vec<String>,
    /// The route concerned: the one that is forbidden, too long or broken, or that a smaller agent would take.
    pub route: Vec<Position>,
    /// The gap that stops the agent.
    pub gap: Option<Gap>,
}

/// The narrowest place on the widest way between two markers. Lengths are in the level's units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// A point on the wall at each side.
    pub sides: [Position; 2],
    /// The distance between them.
    pub width: f64,
    /// The largest radius, to three figures, with which a bake lets the agent through. For a footprint, how far the
    /// largest shrunken copy that passes would reach.
    pub largest_radius: f64,
}

impl Finding {
    /// A finding with no place.
    pub fn new(severity: Severity, kind: Kind, message: impl Into<String>, help: impl Into<String>) -> Self {
        let (message, help, origin) = (message.into(), help.into(), Origin::default());
        Self { severity, kind, message, help, origin, position: None, markers: vec![], route: vec![], gap: None }
    }

    /// An error or a warning from reading or baking a level.
    pub fn of_input(severity: Severity, diagnostic: &Diagnostic) -> Self {
        // The level's size is not known here, so each coordinate keeps three decimals, or four figures if it is small.
        let round = |value: f64| words::number(value, 10.0 * value.abs().min(1.0));
        let near = diagnostic.position().map(|[x, y]| format!(" (near {},{})", round(x), round(y))).unwrap_or_default();
        let kind = if severity == Severity::Error { Kind::Unusable } else { Kind::Input };
        let finding = Self::new(severity, kind, format!("{}{near}", diagnostic.message()), diagnostic.help());
        Self { position: diagnostic.position().map(Into::into), ..finding.with_origin(diagnostic.origin()) }
    }

    /// The same, with its place in the source.
    #[must_use]
    pub fn with_origin(self, origin: &Origin) -> Self {
        Self { origin: origin.clone(), ..self }
    }

    pub(crate) fn is_bad_input(&self) -> bool {
        self.kind == Kind::Unusable
    }

    /// The message after its place in the source, on one line.
    pub fn located(&self) -> String {
        let origin = self.origin.to_string();
        words::inert(&if origin.is_empty() { self.message.clone() } else { format!("{origin}: {}", self.message) })
    }

    pub(crate) fn at(self, position: Position) -> Self {
        Self { position: Some(position), ..self }
    }

    pub(crate) fn naming(self, markers: &[&str]) -> Self {
        Self { markers: markers.iter().map(|&name| name.to_owned()).collect(), ..self }
    }

    pub(crate) fn along(self, route: &[Position]) -> Self {
        Self { route: route.to_vec(), ..self }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.severity.name(), self.located())?;
        if self.help.is_empty() { Ok(()) } else { write!(f, "\n  help: {}", words::inert(&self.help)) }
    }
}
