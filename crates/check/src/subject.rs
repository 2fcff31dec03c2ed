//! The level that is being checked, with its bake and what can be read off the two.

use std::collections::HashMap;

use navbake_baker::Settings;
use navbake_level::{Diagnostic, Level, Origin, Point};
use navbake_runtime::{Location, Marker, NavMesh, Options, Position, Query};

use crate::survey::{Islands, Places};

pub(crate) struct Subject<'a> {
    pub(crate) level: &'a Level,
    pub(crate) settings: &'a Settings,
    pub(crate) mesh: &'a NavMesh,
    /// Those of the bake.
    pub(crate) warnings: &'a [Diagnostic],
    pub(crate) islands: Islands,
    pub(crate) places: Places,
    query: Query,
    /// Where each marker is written, by its name.
    origins: HashMap<&'a str, &'a Origin>,
    /// The markers that are off the floor that they name, each with that floor.
    off_floor: Vec<(Position, &'a str)>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(level: &'a Level, settings: &'a Settings, mesh: &'a NavMesh, warnings: &'a [Diagnostic]) -> Self {
        let off_floor = level.markers.iter().zip(mesh.markers()).filter_map(|(drawn, baked)| {
            let floor = drawn.floor.as_deref().filter(|_| is_warned_of(warnings, &drawn.origin, drawn.position))?;
            Some((baked.position(), floor))
        });
        Self {
            level,
            settings,
            mesh,
            warnings,
            islands: Islands::of(mesh),
            places: Places::of(mesh),
            query: Query::new(mesh),
            origins: level.markers.iter().map(|marker| (marker.name.as_str(), &marker.origin)).collect(),
            off_floor: off_floor.collect(),
        }
    }

    /// `None` off the mesh. That includes a marker that is off its own floor, which a query would put on another.
    pub(crate) fn locate(&self, position: Position) -> Option<Location> {
        self.query.locate(position, Options::new()).ok().filter(|_| self.missed_floor(position).is_none())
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
