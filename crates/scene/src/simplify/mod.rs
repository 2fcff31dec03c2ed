//! Stage 11: drops the samples that the borders can do without, by Douglas and Peucker's method: replace a border by one
//! chord, and split that at its farthest sample until it fits.
//!
//! Each border is simplified on its own, so two may come to cross, which would join the two sides of a wall or a cliff.
//! [`mod@untangle`] then takes samples back until none do.

mod chords;
mod untangle;

use self::chords::Simplifier;
use self::untangle::untangle;
use crate::borders::Borders;
use crate::grid::Gauge;
use crate::outskirts::Outskirts;

/// For each border, the places of the points that it keeps, ascending. `floors` has each facet's floor.
pub(crate) fn simplify(traced: &mut Borders, ground: &Outskirts, floors: &[usize], gauge: &Gauge) -> Vec<Vec<usize>> {
    let work = Simplifier::new(&mut traced.samples, &traced.borders, ground, gauge.fit());
    let work = untangle(work, &traced.walls, floors, gauge.step.midpoint(gauge.height));
    let mut kept = Vec::from_iter(traced.borders.iter().map(|_| vec![0]));
    work.chords.into_iter().flatten().for_each(|chord| kept[chord.border].push(chord.ends[1]));
    kept.iter_mut().for_each(|places| places.sort_unstable());
    kept
}
