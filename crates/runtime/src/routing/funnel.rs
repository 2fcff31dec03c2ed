//! The shortest line through a run of portals, in linear time (Lee and Preparata, 1984).

use super::Hop;
use super::cone::{LEFT, RIGHT};
use crate::layout::{Layout, NONE};
use navbake_kernel::vec2::Vec2;

/// A point of a line through portals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bend {
    pub(super) at: Vec2,
    /// How many hops of the route are behind it. Except at the route's ends, it lies on the last of those.
    pub(super) crossed: usize,
}

/// The shortest ways from an apex to the two ends of the latest portal.
#[derive(Default)]
pub(super) struct Funnel {
    /// Each starts at its entry of `heads`; what lies before has been passed.
    chains: [Vec<Bend>; 2],
    heads: [usize; 2],
}

impl Funnel {
    /// Extends `bends`, whose last is the start, to `end`. The line passes through `hops[start.crossed..until]`.
    pub(super) fn pull(&mut self, layout: &Layout, hops: &[Hop], until: usize, end: Bend, bends: &mut Vec<Bend>) {
        let Some(&(mut apex)) = bends.last() else { return };
        self.chains.iter_mut().for_each(Vec::clear);
        self.heads = [0; 2];
        let mut latest = [NONE; 2];
        for (index, hop) in hops.iter().enumerate().take(until).skip(apex.crossed) {
            let &Hop::Portal { portal, .. } = hop else { continue };
            let portal = layout.portal(portal);
            if portal.ends[RIGHT] != latest[RIGHT] {
                self.add::<RIGHT>(Bend { at: portal.right.into(), crossed: index + 1 }, &mut apex, bends);
            }
            if portal.ends[LEFT] != latest[LEFT] {
                self.add::<LEFT>(Bend { at: portal.left.into(), crossed: index + 1 }, &mut apex, bends);
            }
            latest = portal.ends;
        }
        self.add::<LEFT>(end, &mut apex, bends);
        bends.extend(&self.chains[LEFT][self.heads[LEFT]..]);
    }

    #[inline]
    fn add<const SIDE: usize>(&mut self, point: Bend, apex: &mut Bend, bends: &mut Vec<Bend>) {
        let outward = if SIDE == LEFT { 1.0 } else { -1.0 };
        let turn = |from: Vec2, via: Vec2| outward * (via - from).cross(point.at - from);
        let (chain, head) = (&mut self.chains[SIDE], self.heads[SIDE]);
        while chain.len() > head {
            let before = if chain.len() > head + 1 { chain[chain.len() - 2].at } else { apex.at };
            if turn(before, chain[chain.len() - 1].at) > 0.0 {
                return chain.push(point);
            }
            chain.pop();
        }
        chain.push(point);
        // The point is in sight of the apex, unless it has passed behind the other side.
        while let Some(&next) = self.chains[1 - SIDE].get(self.heads[1 - SIDE])
            && (turn(apex.at, next.at) < 0.0 || next.at == apex.at)
        {
            self.heads[1 - SIDE] += 1;
            if next.at != apex.at {
                *apex = Bend { crossed: next.crossed.max(apex.crossed), ..next };
                bends.push(*apex);
            }
        }
    }
}
