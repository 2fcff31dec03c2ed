//! Lets the agent cross steep ground that is no higher than a step: a slanted kerb, a ridge or a gutter.
//!
//! A cell that holds only steep faces gets a span on trial. It stays if a straight line through it, along an axis or a
//! diagonal, comes to firm ground on both sides, and all heights along that line are within a step of each other.
//!
//! ```text
//!     o   o   ?   ?   o   o   ?   ?   ?   ?       o  firm spans     ?  spans on trial
//!    ________       ________              /
//!            \     /        \           /         The gutter is crossed. On the right, the ground falls and then
//!             \   /          \        /           rises by more than a step, and the spans there are dropped.
//!              \_/            \_____/
//! ```

use crate::grid::{Gauge, HEIGHT_TOLERANCE};
use crate::spans::{Clearance, CompactSpan};
use crate::triangles::{NONE, Triangle};

/// The directions that each line takes by turns.
const LINES: [[usize; 2]; 4] = [[0, 0], [1, 1], [0, 1], [1, 2]];

/// Drops the spans on trial that are part of no kerb, and gives the rest the plane of the firm ground that fits
/// them better.
pub(crate) fn settle(spans: &mut Vec<CompactSpan>, clearances: &[Clearance], triangles: &[Triangle], gauge: &Gauge) {
    let on_trial = Vec::from_iter((0..spans.len()).filter(|&span| clearances[span].is_steep));
    if on_trial.is_empty() {
        return;
    }
    let most = (gauge.step + HEIGHT_TOLERANCE) as f32;
    // The firm span that a line leads to, widening `range` by the heights on the way.
    let follow = |mut span: usize, turns: [usize; 2], range: &mut [f32; 2]| {
        for moves in 0..gauge.kerb as usize * if turns[0] == turns[1] { 1 } else { 2 } {
            span = spans[span].neighbours[turns[moves % 2] % 4] as usize;
            let Clearance { ground: [low, high], is_steep, .. } = *clearances.get(span)?;
            // Firm ground counts by its point that is nearest in height.
            *range = if is_steep {
                [range[0].min(low), range[1].max(high)]
            } else {
                [range[0].min(high), range[1].max(low)]
            };
            if range[1] - range[0] > most {
                break;
            } else if !is_steep {
                return Some(span);
            }
        }
        None
    };
    let crossing = |span: usize| {
        LINES.into_iter().find_map(|[first, second]| {
            let mut range = clearances[span].ground;
            let ends = [follow(span, [first, second], &mut range)?, follow(span, [second + 2, first + 2], &mut range)?];
            let [low, high] = clearances[span].ground;
            let height =
                |firm: usize| triangles[spans[firm].triangle as usize].plane().height(spans[span].middle()) as f32;
            let error = |firm: usize| (height(firm) - low.midpoint(high)).abs();
            let firm = ends[usize::from(error(ends[1]) < error(ends[0]))];
            (error(firm) <= most).then(|| (spans[firm].triangle, height(firm), range))
        })
    };
    let crossings = Vec::from_iter(on_trial.iter().map(|&span| crossing(span)));
    let mut is_kept = vec![true; spans.len()];
    for (span, crossing) in on_trial.into_iter().zip(crossings) {
        let Some((triangle, height, range)) = crossing else {
            is_kept[span] = false;
            continue;
        };
        spans[span] = CompactSpan { triangle, plane_triangle: triangle, height, ..spans[span] };
        // A kerb is no tread, so it must not be a way up to other ground beside it.
        for (direction, next) in spans[span].neighbours.into_iter().enumerate() {
            let is_too_far = |own: &Clearance| own.ground[0] - range[0] > most || range[1] - own.ground[1] > most;
            if clearances.get(next as usize).is_some_and(|own| !own.is_steep && is_too_far(own)) {
                (spans[span].neighbours[direction], spans[next as usize].neighbours[(direction + 2) % 4]) =
                    (NONE, NONE);
            }
        }
    }
    let mut count = 0;
    let places = Vec::from_iter(is_kept.iter().map(|&is_kept| {
        count += u32::from(is_kept);
        if is_kept { count - 1 } else { NONE }
    }));
    let mut is_kept = is_kept.into_iter();
    spans.retain_mut(|span| {
        span.neighbours = span.neighbours.map(|next| places.get(next as usize).copied().unwrap_or(NONE));
        is_kept.next() == Some(true)
    });
}
