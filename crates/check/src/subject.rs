//! The level that is being checked, with its bake and what can be read off the two.

use std::collections::HashMap;

use navbake_baker::internal::Prepared;
use navbake_baker::{Bake, IndexBudget, Settings};
use navbake_level::{Diagnostic, Level, Origin, Point};
use navbake_runtime::{Location, Marker, NavMesh, Options, Position};

use crate::survey::{Islands, Places, Stands};
use crate::{Rules, words};

/// A level that has been baked in memory, to be checked.
#[derive(Clone, Debug)]
pub struct Baked {
    /// As [`Prepared`] gives it, or a scene would be voxelised again for each smaller agent that is tried.
    pub level: Level,
    /// Likewise.
    pub settings: Settings,
    /// What they bake to. It needs its index only if a rule limits the file's size.
    pub mesh: NavMesh,
    /// Those of the bake.
    pub warnings: Vec<Diagnostic>,
}

impl Baked {
    /// Bakes no more than `rules` need.
    ///
    /// # Errors
    /// The level cannot be baked.
    pub fn new(level: &Level, settings: &Settings, rules: &Rules) -> Result<Self, Diagnostic> {
        let Prepared { level, mut settings } = Prepared::new(level, settings)?;
        if rules.max_bytes.is_none() {
            settings.index = IndexBudget::Off;
        }
        let bake = navbake_baker::bake(&level, &settings)?;
        let mesh = load(&level, &bake)?;
        Ok(Self { level: level.into_owned(), settings, mesh, warnings: bake.warnings().to_vec() })
    }
}

/// Loads a bake as a game would, which is the last check on it before it is shown or saved.
///
/// # Errors
/// The baker wrote what the runtime refuses.
pub fn load(level: &Level, bake: &Bake) -> Result<NavMesh, Diagnostic> {
    NavMesh::from_bytes(bake.bytes())
        .map_err(|error| Diagnostic::new(&level.origin(), error.to_string(), words::OUR_FAULT))
}

pub(crate) struct Subject<'a> {
    pub(crate) level: &'a Level,
    pub(crate) settings: &'a Settings,
    pub(crate) mesh: &'a NavMesh,
    /// Those of the bake.
    pub(crate) warnings: &'a [Diagnostic],
    pub(crate) islands: &'a Islands,
    pub(crate) places: Places,
    stands: &'a Stands<'a>,
    /// Where each marker is written, by its name.
    origins: HashMap<&'a str, &'a Origin>,
    /// The markers that are off the floor that they name, each with that floor.
    off_floor: Vec<(Position, &'a str)>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(Baked { level, settings, mesh, warnings }: &'a Baked, stands: &'a Stands<'a>) -> Self {
        let off_floor = level.markers.iter().zip(mesh.markers()).filter_map(|(drawn, baked)| {
            let floor = drawn.floor.as_deref().filter(|_| is_warned_of(warnings, &drawn.origin, drawn.position))?;
            Some((baked.position(), floor))
        });
        Self {
            level,
            settings,
            mesh,
            warnings,
            islands: &stands.islands,
            places: Places::of(mesh),
            stands,
            origins: level.markers.iter().map(|marker| (marker.name.as_str(), &marker.origin)).collect(),
            off_floor: off_floor.collect(),
        }
    }

    /// `None` off the mesh. That includes a marker that is off its own floor, which a query would put on another.
    pub(crate) fn locate(&self, position: Position) -> Option<Location> {
        self.stands.query.locate(position, Options::new()).ok().filter(|_| self.missed_floor(position).is_none())
    }

    /// The floor that the marker at this position names, if it is not on that.
    pub(crate) fn missed_floor(&self, position: Position) -> Option<&'a str> {
        self.off_floor.iter().find(|own| own.0 == position).map(|own| own.1)
    }

    /// The file and line of a marker, without its name, which messages give themselves.
    pub(crate) fn origin(&self, marker: Marker) -> Origin {
        let mut origin = self.origins.get(marker.name()).map_or_else(|| self.level.origin(), |&own| own.clone());
        origin.object = None;
        origin
    }
}

/// Whether the bake found no ground for a point of a marker or a link.
pub(crate) fn is_warned_of(warnings: &[Diagnostic], origin: &Origin, at: Point) -> bool {
    warnings.iter().any(|warning| warning.position() == Some([at.x, at.y]) && warning.origin() == origin)
}

pub(crate) fn position(point: Point) -> Position {
    Position::new(point.x, point.y, point.z)
}
