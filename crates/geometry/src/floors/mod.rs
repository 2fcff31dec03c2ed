//! Ground on several floors: where one covers another, and where they join.
//!
//! Each floor is a region of the plane, and is cut and triangulated on its own. The floors agree on the vertices of
//! their seams, which is all that joining them takes.

mod covers;
mod seams;
mod stitch;

use navbake_level::{Diagnostic, Origin};

pub(crate) use self::stitch::stitch;
use crate::boolean::Booleans;
use crate::climb::Climb;
use crate::facets::height;
use crate::ground::Ground;
use crate::kinds::{Kinds, OUTSIDE};
use crate::zones::Cut;

/// Takes from each floor what others cover, and finds the seams. `None` if a floor's edges could not be made to agree.
pub(crate) fn join(ground: &mut Ground, climb: Climb, kinds: &mut Kinds) -> Option<()> {
    if ground.floors.len() < 2 {
        return Some(());
    }
    let booleans = &mut Booleans::new();
    // The heightfield of a scene has seen to the headroom.
    if ground.known_seams.is_none() {
        covers::cut(ground, climb, booleans);
    }
    seams::find(ground, climb.most_rise(ground.lattice.unit), kinds, booleans)
}

/// The warning for shapes of one floor that meet at a rise which no agent could climb. They join all the same.
pub(crate) fn cliff_within_a_floor(
    cut: &Cut,
    kinds: &Kinds,
    ground: &Ground,
    climb: Climb,
    file: &Origin,
) -> Option<Diagnostic> {
    let inner = cut.borders.iter().flatten().filter(|border| border.right != OUTSIDE);
    let rises = inner.flat_map(|border| {
        let [left, right] = [border.left, border.right].map(|kind| &ground.facets[kinds.facet(kind) as usize]);
        border.ends.map(|end| ((height(left, end) - height(right, end)).abs(), end))
    });
    let (rise, place) = rises.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))?;
    (rise > climb.most_rise(ground.lattice.unit)).then(|| {
        let message = format!("shapes of one floor meet at a rise of {rise:.3}, and an agent walks straight across it");
        let help = "to make a cliff or a bridge of it, put the shapes on floors of their own";
        Diagnostic::new(file, message, help).near(ground.lattice.to_level(place))
    })
}
