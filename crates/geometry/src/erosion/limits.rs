//! Refuses a margin so intricate that eroding would take minutes or gigabytes.

use navbake_kernel::lattice::Ring;
use navbake_level::internal::limits;
use navbake_level::{Diagnostic, Origin};

use crate::crossings::crossing_past;
use crate::ground::Ground;
use crate::margin::Margin;

/// # Errors
/// The margin round the walls and doors would pass [`limits::MARGIN_CORNERS`] or [`limits::MARGIN_CROSSINGS`].
pub(crate) fn check_limits(ground: &Ground, file: &Origin) -> Result<(), Diagnostic> {
    let passed = |limit: usize, things: &str, help: &str| {
        Diagnostic::new(file, format!("the agent's margin passes the limit of {limit} {things}"), help)
    };
    let mut corners = 0;
    for floor in ground.floors.iter().filter(|_| !matches!(ground.margin, Margin::None)) {
        let doors = floor.doors.values().flatten().map(|ring| ring.iter().rev().copied().collect());
        let mut curves = Vec::new();
        for ring in floor.rings.iter().cloned().chain(doors) {
            let mut curve = Ring::new();
            ground.margin.trace(&ring, |corner| {
                corners += 1;
                curve.extend((corners <= limits::MARGIN_CORNERS).then_some(corner));
            });
            if corners > limits::MARGIN_CORNERS {
                let help = "split the level into smaller ones, or give a footprint of fewer corners";
                return Err(passed(limits::MARGIN_CORNERS, "corners", help));
            }
            curves.push(curve);
        }
        if let Some(place) = crossing_past(&curves, limits::MARGIN_CROSSINGS) {
            let help = "see that the radius or footprint is in the level's own units, or merge small obstacles";
            return Err(passed(limits::MARGIN_CROSSINGS, "crossings", help).near(ground.lattice.to_level(place)));
        }
    }
    Ok(())
}
