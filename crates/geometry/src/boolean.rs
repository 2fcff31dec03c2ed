//! Fills, differences and intersections of rings, through i_overlay's integer interface.
//!
//! Results keep every vertex that another edge touches, so no vertex lies inside an edge.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;
use navbake_kernel::lattice::Ring;

/// Keeps its buffers between operations, since a level needs several for each of its shapes.
pub(crate) struct Booleans(Overlay<i32>);

impl Booleans {
    pub(crate) fn new() -> Self {
        Self(Overlay::new_custom(0, IntOverlayOptions::keep_all_points(), Solver::default()))
    }

    /// The boundary of what `rings` enclose by `rule`.
    pub(crate) fn fill(&mut self, rings: &[Ring], rule: FillRule) -> Vec<Ring> {
        self.run(rings, &[], OverlayRule::Subject, rule)
    }

    /// The union of the regions `kept` less the union of the regions `cut`.
    pub(crate) fn difference(&mut self, kept: &[Ring], cut: &[Ring]) -> Vec<Ring> {
        self.run(kept, cut, OverlayRule::Difference, FillRule::Positive)
    }

    /// What the regions `one` have in common with the regions `other`.
    pub(crate) fn intersection(&mut self, one: &[Ring], other: &[Ring]) -> Vec<Ring> {
        self.run(one, other, OverlayRule::Intersect, FillRule::Positive)
    }

    fn run(&mut self, subject: &[Ring], clip: &[Ring], operation: OverlayRule, rule: FillRule) -> Vec<Ring> {
        self.0.clear();
        for (rings, role) in [(subject, ShapeType::Subject), (clip, ShapeType::Clip)] {
            for ring in rings.iter().filter(|ring| ring.len() >= 3) {
                self.0.add_path_iter(ring.iter().map(|&[x, y]| IntPoint::new(x, y)), role);
            }
        }
        let contours = self.0.overlay(operation, rule).into_iter().flatten();
        contours.map(|contour| contour.into_iter().map(|point| [point.x, point.y]).collect()).collect()
    }
}
