//! The doubt about strokes. A filled obstacle does not cover its stroke, so a gap that looks shut may be open.

use crate::advice::Advice;
use crate::builder::Builder;
use crate::doubts::MOST_POINTS;
use crate::region::Region;
use crate::{Diagnostic, Figure, Origin, affine};

/// Warns if the level's ground would have other pieces or holes with `strokes`, which do not count, cut out of it.
pub(super) fn warn_if_closing(builder: &mut Builder, strokes: &[(Origin, Figure)]) {
    let level = builder.level();
    let figures = level.shapes().map(|shape| &shape.figure).chain(strokes.iter().map(|stroke| &stroke.1));
    if strokes.is_empty() || figures.flat_map(Figure::points).nth(MOST_POINTS).is_some() {
        return;
    }
    let [ground, obstacles] =
        [&level.walkable, &level.obstacles].map(|own| Region::of(own.iter().map(|shape| &shape.figure)));
    let open = ground.less(&obstacles);
    let closes =
        |count: usize| open.less(&Region::of(strokes[..count].iter().map(|own| &own.1))).topology() != open.topology();
    if !closes(strokes.len()) {
        return;
    }
    // Bisection finds a stroke that makes the difference.
    let (mut too_few, mut enough) = (0, strokes.len());
    while enough > too_few + 1 {
        let count = too_few.midpoint(enough);
        *(if closes(count) { &mut enough } else { &mut too_few }) = count;
    }
    let ((origin, stroke), earlier) = (&strokes[too_few], Region::of(strokes[..too_few].iter().map(|own| &own.1)));
    let place = Region::of([stroke]).within(&earlier).place().or_else(|| affine::centre(std::slice::from_ref(stroke)));
    let advice = Advice::switch("strokes");
    let message = "the shape's stroke closes a gap in the drawing, but only its fill blocks";
    let help = format!("to have strokes block, give {advice}; if the gap is meant, make the stroke thinner");
    builder.doubt(Diagnostic::new(origin, message, help).near(place.unwrap_or_default()), [advice]);
}
