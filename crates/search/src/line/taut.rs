//! Pulls a line taut through the portals of a route, with the kernel's funnel.

use navbake_kernel::funnel::Funnel;
use navbake_kernel::{LEFT, RIGHT, Vec2};
use navbake_mesh::{Mesh, NONE};

use crate::route::Hop;

/// A point of a line through portals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bend {
    pub(super) at: Vec2,
    /// How many hops of the route are behind it. Except at the route's ends, it lies on the last of those.
    pub(super) crossed: usize,
}

#[derive(Default)]
pub(super) struct Puller {
    /// Each of its points has its [`Bend::crossed`].
    funnel: Funnel<usize>,
    /// The vertices at the ends of the latest portal, which the next need not add again.
    latest: [u32; 2],
}

impl Puller {
    /// Extends `bends`, whose last is the start, to `end`. The line passes through `hops[start.crossed..until]`.
    pub(super) fn pull(&mut self, mesh: &Mesh, hops: &[Hop], until: usize, end: Bend, bends: &mut Vec<Bend>) {
        let Some(&start) = bends.last() else { return };
        let mut behind = start.crossed;
        let mut bend = |at: Vec2, crossed: usize| {
            behind = behind.max(crossed);
            bends.push(Bend { at, crossed: behind });
        };
        self.start(start.at);
        for (index, hop) in hops.iter().enumerate().take(until).skip(start.crossed) {
            if let &Hop::Portal { portal, .. } = hop {
                self.add(mesh, portal, index + 1, &mut bend);
            }
        }
        self.funnel.finish(end.at, end.crossed, bend);
    }

    /// See [`Straightener::horizon`](super::Straightener::horizon).
    pub(super) fn horizon(
        &mut self,
        mesh: &Mesh,
        start: Vec2,
        route: impl Iterator<Item = Hop>,
        corners: usize,
    ) -> Option<usize> {
        let mut found = 0;
        self.start(start);
        route.into_iter().position(|hop| {
            let Hop::Portal { portal, .. } = hop else { return true };
            self.add(mesh, portal, 0, &mut |_, _| found += 1);
            found >= corners.max(1)
        })
    }

    #[inline]
    fn start(&mut self, at: Vec2) {
        self.funnel.start(at);
        self.latest = [NONE; 2];
    }

    #[inline]
    fn add(&mut self, mesh: &Mesh, portal: u32, crossed: usize, bend: &mut impl FnMut(Vec2, usize)) {
        let portal = mesh.portal(portal);
        if portal.ends[RIGHT] != self.latest[RIGHT] {
            self.funnel.add::<RIGHT>(portal.right.into(), crossed, &mut *bend);
        }
        if portal.ends[LEFT] != self.latest[LEFT] {
            self.funnel.add::<LEFT>(portal.left.into(), crossed, bend);
        }
        self.latest = portal.ends;
    }
}
