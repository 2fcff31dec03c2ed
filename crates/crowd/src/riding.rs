//! Carries agents along with the platforms that they stand on.
//!
//! A platform that moves gets new polygons, so who is aboard has to be noted before that: at the end of each update.

use navbake_runtime::{Pose, Position, Query};

use crate::body::Body;
use crate::ground::{Ground, ROUNDING};
use crate::position::{at_height, flat};
use crate::walker::{Order, Ride, Walker};

/// Notes which platform an agent stands on, if any.
pub(crate) fn board(walker: &mut Walker, ground: Ground, query: &Query) {
    walker.ride = ground.terrain(&walker.settings).filter(|_| walker.is_on_foot()).and_then(|terrain| {
        let platform = terrain.platform_under(walker.location)?;
        let is_aboard = |goal: &Position| {
            let place = query.locate(terrain.aboard(platform, *goal), ground.options(&walker.settings));
            place.is_ok_and(|place| terrain.platform_under(place) == Some(platform))
        };
        Some(Ride { platform, pose: terrain.pose(platform)?, goal: walker.goal().filter(is_aboard) })
    });
}

/// Moves an agent as its platform has moved since it boarded. Returns whether it did.
pub(crate) fn carry(walker: &mut Walker, body: &mut Body, ground: Ground) -> bool {
    let (Some(ride), Some(terrain)) = (walker.ride.take(), ground.terrain(&walker.settings)) else { return false };
    let Some(pose) = terrain.pose(ride.platform).filter(|_| !terrain.is_live(walker.location.polygon())) else {
        return false;
    };
    let carried =
        |position: Position| if pose == ride.pose { position } else { pose.to_world(ride.pose.to_local(position)) };
    // What rounding took is carried too, or an agent at rest would creep over the deck.
    let from = walker.location.position();
    let exact = carried(at_height(flat(from) + walker.remainder, from.z));
    walker.location = terrain.aboard(ride.platform, exact);
    walker.remainder = (flat(exact) - flat(walker.location.position())).at_most(ROUNDING * walker.settings.radius);
    walker.lose_corridor();
    if pose == ride.pose {
        return false;
    }
    if let Some(goal) = ride.goal.filter(|&goal| walker.goal() == Some(goal)) {
        (walker.order, walker.route.end) = (Order::Reach(carried(goal)), carried(walker.route.end));
    }
    walker.route.corner.at = flat(carried(at_height(walker.route.corner.at, from.z)));
    walker.route.detour.clear();
    (walker.march, walker.boundary) = Default::default();
    let turn = Pose::new([0.0; 2], pose.radians - ride.pose.radians);
    (body.at, body.feet) = (flat(walker.location.position()), walker.location.position().z);
    body.velocity = flat(turn.to_world(at_height(body.velocity, 0.0)));
    true
}
