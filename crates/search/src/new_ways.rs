//! How far the index's answer can be beaten in a world that has been given links or ground.
//!
//! A way that uses any of those keeps to the baked mesh until it comes to the first, and again after the last. The
//! landmarks bound both of these stretches. If the two bounds together reach the cost of the index's way, none beats it.

use navbake_kernel::Vec2;
use navbake_mesh::{BakedMesh, Deck, Ground, NONE, Spot};

use crate::landmarks::{Bracket, placed_ends};
use crate::metric::Metric;

/// With more cells of added ground than this, bounding them all would take as long as a search.
const FEW_CELLS: usize = 32;

/// Whether any added ground joins the level's own.
pub(crate) fn has_ground(ground: Ground) -> bool {
    ground.edited().is_some_and(|mesh| mesh.decks.keys().any(|deck| matches!(deck, Deck::Fixed(_))))
}

/// A spot of a world on the mesh that was baked, unless it is on added ground.
#[inline]
pub(crate) fn on_base(ground: Ground, base: &BakedMesh, spot: Spot) -> Option<Spot> {
    let Some(mesh) = ground.edited() else { return Some(spot) };
    let whole = Some(mesh.lineage(spot.polygon)).filter(|own| own.chunk != NONE)?.whole;
    // Carving may have moved a wall by a lattice unit, and the spot with it.
    Some(if base.contains(whole, spot.at) { Spot { polygon: whole, ..spot } } else { base.settle(whole, spot.at) })
}

/// A lower bound on any way by an added link or over added ground, in lattice units. The ends are on `base`.
pub(crate) fn least_cost(ground: Ground, base: &BakedMesh, metric: Metric, ends: [Spot; 2]) -> f64 {
    let Some(mesh) = ground.edited() else { return f64::INFINITY };
    let (landmarks, is_metric) = (base.landmarks.vertices.as_ref(), !metric.baked().uses_shortcuts());
    let bracket = |whole: u32, at: Vec2| landmarks.map(|own| Bracket::of_spot(base.into(), own, whole, at, 1.0));
    let (brackets, mut least) = (ends.map(|end| bracket(end.polygon, end.at)), [f64::INFINITY; 2]);
    // The way comes within `slack` lattice units of a point of a whole polygon.
    let mut offer = |sides: &[usize], whole: u32, at: Vec2, slack: f64| {
        let own = bracket(whole, at);
        for &side in sides {
            let apart = landmarks.zip(own.zip(brackets[side])).map_or(0.0, |(all, (own, end))| own.apart(all, &end));
            let straight = if is_metric { ends[side].at.distance(at) } else { 0.0 };
            least[side] = least[side].min((apart.max(straight) - slack).max(0.0));
        }
    };
    for end in placed_ends(mesh).filter(|&end| metric.may_take(mesh.link_end(end))) {
        for (side, own) in [mesh.link_end(end), mesh.link_end(end ^ 1)].into_iter().enumerate() {
            // An end on added ground is come to over that.
            if mesh.lineage(own.polygon).chunk != NONE {
                offer(&[side], mesh.lineage(own.polygon).whole, own.at, 0.0);
            }
        }
    }
    let fixed = mesh.decks.iter().filter(|(deck, _)| matches!(deck, Deck::Fixed(_)));
    let leaves = fixed.flat_map(|(_, &whole)| mesh.cells.leaves(mesh.lineage(whole).cell, base.tree.bounds));
    for (count, leaf) in leaves.enumerate() {
        if count == FEW_CELLS {
            return 0.0;
        }
        let parts = mesh.cells[leaf].parts.iter().filter_map(|&slot| mesh.parts.get(slot));
        for bounds in parts.filter(|part| part.deck().is_some()).map(|part| part.bounds) {
            let middle = Vec2::between(bounds.low.into(), bounds.high.into(), 0.5);
            base.tree.overlapping(bounds, |whole| {
                let on_sides = base.sides(whole).map(|(_, a, b)| middle.nearest_on(a, b));
                let at = on_sides.min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle))).unwrap_or(middle);
                offer(&[0, 1], whole, at, at.distance(middle) + middle.distance(bounds.low.into()));
            });
        }
    }
    least[0] + least[1]
}
