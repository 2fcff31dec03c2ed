//! The region that each shape of a level stands for.

use i_overlay::core::fill_rule::FillRule;
use navbake_kernel::lattice::{Lattice, Ring, is_axis_aligned, twice_area};
use navbake_kernel::ring::sides;
use navbake_level::{Diagnostic, Figure, Level, Point, Shape};

use crate::boolean::Booleans;
use crate::rings::{Snapper, is_clipped};
use crate::{crossings, noding};

pub(crate) struct Regions {
    /// For each of [`Level::shapes`], the rings that keep it on their left.
    pub(crate) regions: Vec<Vec<Ring>>,
    /// Whether every edge is axis-aligned, and just where it was drawn.
    pub(crate) is_exact: bool,
    /// Whether edges were bent after their shapes were filled, so that a region may now touch itself.
    pub(crate) are_bent: bool,
}

/// # Errors
/// The shapes cross too often.
pub(crate) fn regions(
    level: &Level,
    lattice: Lattice,
    booleans: &mut Booleans,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Regions, Diagnostic> {
    let mut snapper = Snapper::new(lattice);
    let (mut rings, mut counts) = (Vec::new(), Vec::new());
    for shape in level.shapes() {
        let own = snapper.rings(&shape.figure);
        counts.push(own.len());
        rings.extend(own);
    }
    let is_square = rings.iter().flat_map(|ring| sides(ring)).all(|(a, b)| is_axis_aligned(a, b));
    crossings::check(&rings, lattice, &level.origin())?;
    noding::weld(&mut rings);

    let (mut filler, mut rings) = (Filler { booleans, lattice, warnings }, rings.into_iter());
    let (mut regions, mut drawn, mut rounded) = (Vec::new(), Vec::new(), Vec::new());
    for (shape, count) in level.shapes().zip(counts) {
        let own = Vec::from_iter(rings.by_ref().take(count));
        drawn.clear();
        drawn.extend(own.iter().filter(|_| !is_square).flatten().copied());
        drawn.sort_unstable();
        let region = filler.shape(shape, own);
        rounded.extend(region.iter().filter(|_| !is_square).flatten().filter(|at| drawn.binary_search(at).is_err()));
        regions.push(region);
    }
    // Where a shape crosses itself its edges are now bent, and those that lay along them must bend too.
    let are_bent = !rounded.is_empty();
    noding::weld_to(regions.iter_mut().flatten(), rounded);
    Ok(Regions { regions, is_exact: is_square && !snapper.moved, are_bent })
}

/// Gives each shape its meaning, and warns of rings that are unlikely to be meant.
struct Filler<'a> {
    booleans: &'a mut Booleans,
    lattice: Lattice,
    warnings: &'a mut Vec<Diagnostic>,
}

impl Filler<'_> {
    fn shape(&mut self, shape: &Shape, rings: Vec<Ring>) -> Vec<Ring> {
        let region = match &shape.figure {
            Figure::Polygon { outline, holes } => {
                let drawn = std::iter::once(outline).chain(holes);
                let mut fills = rings.into_iter().zip(drawn).map(|(ring, drawn)| self.ring(shape, ring, drawn));
                let outline = fills.next().unwrap_or_default();
                let holes: Vec<Ring> = fills.flatten().collect();
                return if holes.is_empty() { outline } else { self.booleans.difference(&outline, &holes) };
            }
            Figure::Compound { rings: drawn, .. } if drawn.is_empty() => return Vec::new(),
            Figure::Compound { fill: navbake_level::FillRule::EvenOdd, .. } => {
                self.booleans.fill(&rings, FillRule::EvenOdd)
            }
            _ => self.booleans.fill(&rings, FillRule::NonZero),
        };
        if region.is_empty() {
            self.warn_of_no_area(shape, shape.figure.points().next());
        }
        region
    }

    fn ring(&mut self, shape: &Shape, ring: Ring, drawn: &[Point]) -> Vec<Ring> {
        let enclosed = twice_area(&ring).abs();
        let rings = [ring];
        let region = self.booleans.fill(&rings, FillRule::NonZero);
        if region.is_empty() {
            self.warn_of_no_area(shape, drawn.first());
        } else if region.iter().map(|ring| twice_area(ring)).sum::<i128>() != enclosed {
            let mut warning = Diagnostic::new(
                &shape.origin,
                "a ring crosses itself, and is filled by the non-zero rule",
                "if that is not meant, put its points in order round the shape",
            );
            let [mut known] = rings;
            known.sort_unstable();
            if let Some(&crossing) = region.iter().flatten().find(|vertex| known.binary_search(vertex).is_err()) {
                warning = warning.near(self.lattice.to_level(crossing));
            }
            self.warnings.push(warning);
        }
        region
    }

    fn warn_of_no_area(&mut self, shape: &Shape, first: Option<&Point>) {
        // A shape far outside the ground was clipped away, which is no fault of its own.
        let is_far = |p: &Point| is_clipped(self.lattice.to_units([p.x, p.y]));
        if first.is_some_and(is_far) {
            return;
        }
        let warning =
            Diagnostic::new(&shape.origin, "a ring has no area, and is skipped", "give it some width, or remove it");
        self.warnings.push(match first {
            Some(point) => warning.near([point.x, point.y]),
            None => warning,
        });
    }
}
