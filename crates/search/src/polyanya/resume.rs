//! Takes up a survey again, beside the views of it that still hold.

use navbake_kernel::Vec2;
use navbake_mesh::{Ground, NONE};

use super::state::{Descent, Item, Job, Polyanya, Root, RootKind, Task, VIEW, View, Worker};
use crate::metric::Metric;
use crate::scratch::Stamped;

/// A search that goes on from an earlier one, and adds to its roots and descents. It leaves only new views in
/// [`Polyanya::views`], and repeats of the ones that it was told to go on from.
pub(crate) struct Resumed<'a, Known> {
    worker: Worker<'a>,
    /// The views that still hold in a polygon.
    known: Known,
    /// The polygons from whose known views the costs of the vertices have been taken.
    recalled: &'a mut Stamped<()>,
}

impl Polyanya {
    /// Exchanges its roots and descents with a survey's: once before it is resumed, and once after.
    pub(crate) fn exchange(&mut self, roots: &mut Vec<Root>, descents: &mut Vec<Descent>) {
        std::mem::swap(&mut self.roots, roots);
        std::mem::swap(&mut self.descents, descents);
    }
}

impl<'a, Known: Fn(u32) -> &'a [View]> Resumed<'a, Known> {
    pub(crate) fn new(
        state: &'a mut Polyanya,
        mesh: Ground<'a>,
        metric: Metric<'a>,
        task: Task,
        known: Known,
        recalled: &'a mut Stamped<()>,
    ) -> Self {
        state.forget_work(&mesh, task);
        recalled.reset(mesh.polygon_count());
        Self { worker: Worker { mesh, metric, state }, known, recalled }
    }

    /// Lets a root that still holds keep its place, so that only a cheaper way makes another there.
    pub(crate) fn hold(&mut self, root: u32) {
        let (worker, root) = (&self.worker, &self.worker.state.roots[root as usize]);
        let key = match root.kind {
            RootKind::Source => None,
            RootKind::Vertex { edge, .. } => worker.vertex_key(edge, root.weight),
            RootKind::Border { portal, slot, .. } => Some(worker.border_keys(portal) + u32::from(slot)),
            RootKind::Link(end) => Some(worker.mesh.vertices.len() as u32 + worker.mesh.link_end(end).other),
        };
        if let Some((key, cost)) = key.zip(Some(root.cost)) {
            self.worker.state.claim(key, cost);
        }
    }

    /// Looks round from a root again. `first` is its first view, or [`NONE`] for a source that has lost it.
    pub(crate) fn spread(&mut self, index: u32, polygon: u32, first: u32) {
        let root = self.worker.state.roots[index as usize];
        let (behind, turn) = match root.kind {
            RootKind::Vertex { behind, side, .. } => (behind, Some(side)),
            RootKind::Border { portal, .. } => (self.worker.mesh.portal(portal).twin, None),
            RootKind::Source | RootKind::Link(_) => (NONE, None),
        };
        let job = Job::Spread { polygon, behind, turn, key: NONE, bid: 0.0 };
        self.take(Item { job, root: index, trail: VIEW | first, bound: root.cost });
    }

    /// Carries a view's window across its polygon again.
    pub(crate) fn look(&mut self, view: &View) {
        let (at, (right, left)) =
            (self.worker.state.roots[view.root as usize].at, self.worker.mesh.portal(view.entry).segment());
        let grazes = [view.cone.right.cross(right - at) == 0.0, view.cone.left.cross(left - at) == 0.0];
        let job = Job::Window { portal: view.entry, cone: view.cone, grazes };
        self.take(Item { job, root: view.root, trail: VIEW | view.id, bound: view.least });
    }

    /// Searches to the end. A window that is known already goes no further.
    pub(crate) fn finish(mut self) {
        while let Some((_, index)) = self.worker.state.queue.pop() {
            let state = &mut *self.worker.state;
            state.free_items.push(index);
            let item = state.items[index as usize];
            let is_void = match item.job {
                Job::Window { portal, cone, .. } => {
                    let mut known = (self.known)(self.worker.mesh.portal(portal).beyond).iter();
                    known.any(|view| view.is(item.root, cone))
                }
                Job::Spread { key, bid, .. } => state.claims.get(key).is_some_and(|won| won < bid),
                Job::Arrive(_) => true,
            };
            if !is_void {
                self.take(item);
            }
        }
    }

    fn take(&mut self, item: Item) {
        match item.job {
            Job::Window { portal, cone, grazes } => {
                self.recall(self.worker.mesh.portal(portal).beyond);
                self.worker.look_through(item, portal, cone, grazes);
            }
            Job::Spread { polygon, behind, turn, .. } => {
                self.recall(polygon);
                self.worker.spread(item, polygon, behind, turn.map(usize::from));
            }
            Job::Arrive(_) => {}
        }
    }

    /// Notes what the known ways to a polygon's vertices cost, which stops the windows that do no better.
    fn recall(&mut self, polygon: u32) {
        if self.recalled.get(polygon).is_some() {
            return;
        }
        self.recalled.set(polygon, ());
        let (mesh, state) = (self.worker.mesh, &mut *self.worker.state);
        for view in (self.known)(polygon) {
            let root = &state.roots[view.root as usize];
            for corner in mesh.ring(polygon) {
                let ray = Vec2::from(corner.at) - root.at;
                if view.cone.hides(ray) == [false; 2] && !mesh.vertices[corner.vertex as usize].is_on_border {
                    let cost = root.cost + root.weight * ray.length();
                    state.seen.set(corner.vertex, state.seen.get(corner.vertex).map_or(cost, |least| least.min(cost)));
                }
            }
        }
    }
}
