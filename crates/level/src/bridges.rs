//! Bridges: ground that reopens what the layers below it block.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::region::{self, Region};
use crate::{Diagnostic, Figure, Level, Shape, affine};

pub(crate) struct Bridge {
    pub(crate) shape: Shape,
    /// How many of the level's obstacles lie in the layers below it.
    pub(crate) obstacles_below: usize,
}

/// Cuts the bridges out of the obstacles below them, and adds them to the ground.
pub(crate) fn lay(level: &mut Level, bridges: Vec<Bridge>) {
    let Some(first) = bridges.first() else { return };
    let boxes =
        bridges.iter().filter_map(|own| Some(GeomWithData::new(Rectangle::from(bounds(&own.shape.figure)?), own)));
    let tree = RTree::bulk_load(boxes.collect());
    let (mut has_reopened, mut has_obstacle_above) = (false, false);
    for (index, mut obstacle) in std::mem::take(&mut level.obstacles).into_iter().enumerate() {
        let near = bounds(&obstacle.figure).into_iter().flat_map(|own| tree.locate_in_envelope_intersecting(own));
        let (above, below): (Vec<&Bridge>, _) = near.map(|own| own.data).partition(|own| index < own.obstacles_below);
        let overlap = |bridges: &[&Bridge]| {
            let deck = Region::of(bridges.iter().map(|bridge| &bridge.shape.figure));
            let blocked = (!deck.is_empty()).then(|| Region::of([&obstacle.figure]))?;
            (!blocked.within(&deck).is_empty()).then(|| blocked.less(&deck))
        };
        has_obstacle_above = has_obstacle_above || overlap(&below).is_some();
        if let Some(rest) = overlap(&above) {
            has_reopened = true;
            if rest.is_empty() {
                continue;
            }
            obstacle.figure = rest.into_figure();
        }
        level.obstacles.push(obstacle);
    }
    if has_obstacle_above && !has_reopened {
        let message = "the bridge reopens nothing, since what blocks there is not in a layer below it";
        level.warnings.push(Diagnostic::new(&first.shape.origin, message, "move its layer above the one that blocks"));
    }
    level.walkable.extend(bridges.into_iter().map(|bridge| bridge.shape));
}

fn bounds(figure: &Figure) -> Option<AABB<[f64; 2]>> {
    let [low, high] = affine::bounds(std::slice::from_ref(figure)).filter(|_| region::is_in_range(figure))?;
    Some(AABB::from_corners(low.map(|at| at - 1.1 * figure.reach()), high.map(|at| at + 1.1 * figure.reach())))
}
