//! A journey's way, cut where it passes from one chunk to another. Added ground is in no chunk, and belongs to the leg
//! that leads onto it.

use navbake_kernel::Vec2;
use navbake_kernel::vec2::crossing_fraction;
use navbake_mesh::{EditedMesh, NONE, Position};
use navbake_search::Hop;
use navbake_search::line::Polyline;

/// The part of a journey in one chunk.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    /// [`NONE`] only for a whole journey that keeps to added ground.
    pub chunk: u32,
    pub end: Position,
    /// The cost from its end to the goal, in the level's units.
    pub rest: f64,
}

impl Leg {
    pub fn is_loaded(&self, mesh: &EditedMesh) -> bool {
        self.chunk == NONE || mesh.sheet_of(self.chunk).is_some()
    }

    /// Replaces the legs before `legs[target]` with those of a path to its end, and returns its new place. The path
    /// starts in the polygon `start` and follows `route`.
    pub fn retrace(
        legs: &mut Vec<Self>,
        target: usize,
        mesh: &EditedMesh,
        start: u32,
        (route, line): (&[Hop], &Polyline),
    ) -> usize {
        let (aim, kept) = (legs[target], legs.len() - target);
        legs.drain(..target);
        let (mut polygon, mut chunk) = (start, mesh.lineage(start).chunk);
        for &hop in route {
            let beyond = mesh.lineage(hop.destination(mesh)).chunk;
            if beyond != chunk && beyond != NONE {
                let (at, share) = crossing(mesh, hop, line);
                let leg =
                    Self { chunk, end: mesh.position_in(polygon, at), rest: aim.rest + (1.0 - share) * line.cost };
                legs.extend((chunk != NONE).then_some(leg));
                chunk = beyond;
            }
            polygon = hop.destination(mesh);
        }
        if kept == 1 {
            legs[0].chunk = chunk;
        } else if legs.len() > kept && legs[legs.len() - 1].chunk == aim.chunk && legs[1].chunk == chunk {
            // The leg's end lies on a seam, and was located on the far side of it.
            legs.pop();
        }
        let count = legs.len() - kept;
        legs.rotate_right(count);
        count
    }
}

/// Where a path makes a hop, and the share of its length that lies before that.
fn crossing(mesh: &EditedMesh, hop: Hop, line: &Polyline) -> (Vec2, f64) {
    let (right, left) = match hop {
        Hop::Portal { portal, .. } => mesh.portal(portal).segment(),
        Hop::Link(end) => (mesh.link_end(end).at, mesh.link_end(end).at),
    };
    let (mut walked, mut best) = (0.0, (f64::INFINITY, right, 0.0));
    for step in line.points.windows(2) {
        let [from, to] = [step[0], step[1]].map(|point| mesh.to_units(point));
        let at = Vec2::between(right, left, crossing_fraction(right, left, from, to));
        let nearest = at.nearest_on(from, to);
        if at.distance(nearest) < best.0 {
            best = (at.distance(nearest), at, walked + from.distance(nearest));
        }
        walked += from.distance(to);
    }
    (best.1, best.2 / walked.max(1.0))
}
