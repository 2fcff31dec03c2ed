//! Stage 8: drops the samples that the borders can do without, by Douglas and Peucker's method: replace a border by one
//! chord, and split that at its farthest sample until it fits.
//!
//! Each border is simplified on its own, so two may come to cross, which would join the two sides of a wall or a cliff.
//! [`mod@untangle`] then takes samples back until none do.

mod chords;
mod untangle;

use self::chords::Simplifier;
use self::untangle::untangle;
use crate::borders::Borders;
use crate::facets::Surface;

/// `floors` has each facet's floor, and `headroom` is the agent's height in cells.
pub(crate) fn simplify(traced: &mut Borders, surfaces: &[Surface], floors: &[usize], headroom: f64) {
    let work = Simplifier::new(&mut traced.samples, &traced.borders, surfaces);
    let work = untangle(work, &traced.walls, floors, headroom);
    let mut kept = Vec::from_iter(traced.borders.iter().map(|_| vec![0]));
    work.chords.into_iter().flatten().for_each(|chord| kept[chord.border].push(chord.ends[1]));
    for (border, mut places) in traced.borders.iter_mut().zip(kept) {
        places.sort_unstable();
        border.points = places.into_iter().map(|place| border.points[place]).collect();
    }
}
