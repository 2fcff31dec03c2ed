//! The check for markers that lie between floors, which a query would put on a floor above or below the one meant.

use navbake_kernel::planar;
use navbake_runtime::{Marker, Position};

use super::checker::Checker;
use crate::subject::Subject;
use crate::words::amount;
use crate::{Finding, Kind, Severity, survey};

/// Warns of each marker that is nearer to the edge of the floor at its own height than to the ground that a query puts
/// it on. It is most likely inside a wall of its own floor.
/// `headroom` is the least height between two floors.
pub(super) fn markers_between(checker: &mut Checker, headroom: f64) {
    let Some(severity) = checker.rules.input.filter(|_| checker.subject.mesh.floor_names().len() > 1) else { return };
    let mut walls = None;
    for marker in checker.subject.mesh.markers() {
        let at = marker.position();
        let Some(rise) =
            checker.subject.locate(at).map(|found| found.position().z - at.z).filter(|rise| rise.abs() > headroom)
        else {
            continue;
        };
        let walls = walls.get_or_insert_with(|| {
            survey::walls(checker.subject.mesh, &survey::open_polygons(checker.subject.mesh, &[]))
        });
        let level =
            walls.iter().map(|&wall| planar::nearest_on(wall, at)).filter(|own| (own.z - at.z).abs() < headroom / 2.0);
        let nearest = level.min_by(|a, b| a.ground_distance(at).total_cmp(&b.ground_distance(at)));
        if let Some(nearest) = nearest.filter(|nearest| nearest.ground_distance(at) < rise.abs()) {
            checker.push_once(finding(checker.subject, severity, marker, rise, nearest));
        }
    }
}

fn finding(subject: &Subject, severity: Severity, marker: Marker, rise: f64, nearest: Position) -> Finding {
    let (name, at, side) =
        (marker.name(), subject.places.name(marker.position()), if rise > 0.0 { "above" } else { "below" });
    let message = format!(
        "marker {name:?} at {at} has no ground at its own height, and counts as on the floor {} {side}",
        amount(rise.abs())
    );
    let help = format!(
        "give it that floor's height, or move it; the nearest ground at its own is {}",
        subject.places.name(nearest)
    );
    Finding::new(severity, Kind::Input, message, help)
        .with_origin(&subject.origin(marker))
        .at(marker.position())
        .naming(&[name])
}
