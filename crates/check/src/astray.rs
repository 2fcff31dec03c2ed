//! Markers and links that have missed their floor. A query would put them on another, over or under it.

use navbake_kernel::planar;
use navbake_level::{Diagnostic, Origin, Point};
use navbake_runtime::{Marker, Position};

use crate::checker::Checker;
use crate::words::amount;
use crate::{Finding, Kind, Severity, survey};

/// Whether the bake found no ground for a point of a marker or a link.
pub(crate) fn is_warned_of(warnings: &[Diagnostic], origin: &Origin, at: Point) -> bool {
    warnings.iter().any(|warning| warning.position() == Some([at.x, at.y]) && warning.origin() == origin)
}

/// Why something is off the floor that it names, and what to do.
pub(crate) fn off_its_floor(floor: &str) -> (String, String) {
    (format!("floor {floor:?} has no room for the agent there"), "move it onto that floor, or name another".to_owned())
}

impl Checker<'_> {
    /// Warns of each marker that names no floor, and is nearer to the edge of one than to the ground that it is put on.
    /// It is most likely in a wall of the first. `headroom` is the least height between two storeys.
    pub(crate) fn markers_between_floors(&mut self, headroom: f64) {
        let Some(severity) = self.rules.input.filter(|_| self.mesh.floor_names().len() > 1) else { return };
        let mut walls = None;
        for marker in self.mesh.markers() {
            let at = marker.position();
            let Some(rise) =
                self.locate(at).map(|found| found.position().z - at.z).filter(|rise| rise.abs() > headroom)
            else {
                continue;
            };
            let walls = walls.get_or_insert_with(|| survey::walls(self.mesh, &survey::open_polygons(self.mesh, &[])));
            let level = walls
                .iter()
                .map(|&wall| planar::nearest_on(wall, at))
                .filter(|own| (own.z - at.z).abs() < headroom / 2.0);
            let nearest = level.min_by(|a, b| a.ground_distance(at).total_cmp(&b.ground_distance(at)));
            if let Some(nearest) = nearest.filter(|nearest| nearest.ground_distance(at) < rise.abs()) {
                let finding = self.between_floors(severity, marker, rise, nearest);
                self.push_once(finding);
            }
        }
    }

    fn between_floors(&self, severity: Severity, marker: Marker, rise: f64, nearest: Position) -> Finding {
        let (name, at, side) =
            (marker.name(), self.places.name(marker.position()), if rise > 0.0 { "above" } else { "below" });
        let message = format!(
            "marker {name:?} at {at} has no ground at its own height, and counts as on the floor {} {side}",
            amount(rise.abs())
        );
        let help = format!(
            "give it that floor's height, or move it; the nearest ground at its own is {}",
            self.places.name(nearest)
        );
        Finding::new(severity, Kind::Input, message, help)
            .with_origin(&self.origin(marker))
            .at(marker.position())
            .naming(&[name])
    }
}
