//! Warnings of what is probably wrong with a scene or with the settings that it is baked with.

use navbake_kernel::space::{Vector, distance, flat};
use navbake_level::{Diagnostic, Level, Origin};

use crate::pipeline::{Buried, Scene};
use crate::walker::{Walker, round_sizes};

/// No body is this many times as wide as it is high, and no step this small a fraction of its height but none at all.
const WIDEST: f64 = 8.0;
const LEAST_STEP: f64 = 1.0 / 60.0;

/// The proportions of a person, for the advice.
const HEIGHT_PER_RADIUS: f64 = 4.5;
const STEPS_PER_HEIGHT: f64 = 6.0;

/// Where only some of an agent's sizes were given in the scene's units, as for a scene in centimetres.
pub(crate) fn of_walker(walker: &Walker, file: &Origin) -> Option<Diagnostic> {
    let Walker { radius, height, step, .. } = *walker;
    let round = |size: f64| format!("{size:.1e}").parse().unwrap_or(size);
    let (message, flags) = if 2.0 * radius > WIDEST * height {
        let meant = round(HEIGHT_PER_RADIUS * radius);
        let message = format!("a height of {height} cannot be meant for an agent of radius {radius}");
        (message, format!("--height {meant} --step {}", round(meant / STEPS_PER_HEIGHT)))
    } else if step > 0.0 && step < LEAST_STEP * height {
        let message = format!("a step of {step} cannot be meant for an agent {height} high, and climbs no stairs");
        (message, format!("--step {}", round(height / STEPS_PER_HEIGHT)))
    } else {
        return None;
    };
    Some(Diagnostic::new(file, message, format!("give every size in the scene's own units, such as {flags}")))
}

/// `cuts` are the spans at which a stair has lost its link, in cells. Clutter has a few too, so it takes a row of them as
/// wide as the agent.
pub(crate) fn of_stairs(scene: &Scene, cuts: &[Vector], file: &Origin) -> Option<Diagnostic> {
    let width = (2.0 * scene.gauge.radius).max(2.0);
    let is_wide = |&(index, own): &(usize, &Vector)| {
        let is_near = |other: &&Vector| {
            distance(flat(*own), flat(**other)) <= width + 1.0 && (own[2] - other[2]).abs() <= scene.gauge.step / 4.0
        };
        cuts[index..].iter().take(1024).filter(is_near).count() as f64 >= width.floor()
    };
    let ((_, &place), cell) = (cuts.iter().enumerate().find(is_wide)?, scene.frame.cell);
    let finer = round_sizes(cell / 2.0).take_while(|&size| size <= 0.501 * cell).last().unwrap_or(cell / 2.0);
    let message = format!("cells of {cell} are too coarse for the treads of these stairs, so the stairs are cut");
    let warning = Diagnostic::new(file, message, format!("give --cell-size {finer} or less"));
    Some(warning.near(flat(scene.frame.to_level(place))))
}

/// Ground inside a solid is left out without a word, unless there is more of it than of the `rest`, or something was put
/// on it.
pub(crate) fn of_buried(scene: &Scene, buried: &[Buried], rest: f64, level: &Level) -> Vec<Diagnostic> {
    let help = "if the agent is to walk inside it, turn its faces inward, give it an opening, or mark it as ignored";
    let large =
        buried.iter().filter(|own| own.area > rest).map(|own| ("most of the ground".to_owned(), own.body, own.point));
    let markers = level.markers.iter().map(|marker| (format!("the marker {:?}", marker.name), marker.position));
    let ends = level
        .links
        .iter()
        .flat_map(|link| [link.from, link.to].map(|end| (format!("an end of the link {:?}", link.name), end)));
    let places = Vec::from_iter(markers.chain(ends).filter(|_| !buried.is_empty()));
    let round = scene.solids_round(places.iter().map(|own| own.1.into()));
    let held = places.into_iter().zip(round).filter_map(|((what, point), body)| Some((what, body?, point.into())));
    let warnings = large.chain(held).map(|(what, body, point)| {
        let message = format!("{what} lies inside this closed solid, where there is no ground");
        Diagnostic::new(&body.origin, message, help).near(flat(point))
    });
    warnings.collect()
}
