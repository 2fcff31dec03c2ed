//! How Polyanya expands an item: looking round from a root, looking through a window, and bending round a vertex.

use navbake_kernel::{LEFT, RIGHT, Vec2};
use navbake_mesh::{NONE, Portal};

use super::heuristic::Sighted;
use super::state::{Item, Job, Root, RootKind, TIE, Worker};
use crate::cone::{Aspect, Cone};
use crate::route::Hop;

impl Worker<'_> {
    /// Looks round from the item's root, in `first` and in every other polygon that it lies on the edge of.
    pub(super) fn spread(&mut self, item: Item, first: u32, behind: u32, turn: Option<usize>) {
        let (mesh, root) = (self.mesh, self.state.roots[item.root as usize]);
        // The ray that grazed a vertex. Only its first polygon reaches to the lit side of that.
        let mut shadow = turn.map(|side| (side, root.at - self.state.roots[root.parent as usize].at));
        if self.state.heuristic.is_some() && item.bound - root.cost < self.state.nearest.0 {
            self.state.nearest = (item.bound - root.cost, item.trail);
        }
        self.state.around.clear();
        self.state.around.push((first, item.trail));
        let mut next = 0;
        while let Some(&(polygon, trail)) = self.state.around.get(next) {
            next += 1;
            let mut item = Item { trail, ..item };
            self.visit(&mut item, &root, polygon, Cone::default(), root.cost);
            for index in mesh.portals_of(polygon) {
                let portal = mesh.portal(index);
                let Some(weight) = self.weight_beyond(&root, portal) else { continue };
                let (right, left) = (Vec2::from(portal.right) - root.at, Vec2::from(portal.left) - root.at);
                match Aspect::from_inside(right, left) {
                    Aspect::Visible(cone, _) => {
                        if let Some((cone, grazes)) = within(shadow, cone) {
                            self.offer(&item, &root, index, weight, cone, grazes);
                        }
                    }
                    Aspect::Touching if weight != root.weight => {
                        self.follow_border(&item, &root, index, weight, index == behind)
                    }
                    Aspect::Touching => {
                        if index != behind && !self.state.around.iter().any(|seen| seen.0 == portal.beyond) {
                            let trail = self.state.extend_trail(item.trail, Hop::through(index));
                            self.state.around.push((portal.beyond, trail));
                        }
                    }
                    Aspect::EdgeOn(side) => self.turn_at_exit(&item, &root, portal, side),
                    Aspect::Hidden => {}
                }
            }
            shadow = None;
        }
    }

    /// Carries a window across the polygon beyond its portal.
    #[inline]
    pub(super) fn look_through(&mut self, mut item: Item, index: u32, cone: Cone, grazes: [bool; 2]) {
        let (mesh, root) = (self.mesh, self.state.roots[item.root as usize]);
        let entry = mesh.portal(index);
        item.trail = self.state.extend_trail(item.trail, Hop::through(index));
        let least = item.bound;
        let mut shadows = self.visit(&mut item, &root, entry.beyond, cone, least);
        for index in entry.exits().filter(|&exit| exit != entry.twin) {
            let portal = mesh.portal(index);
            let Some(weight) = self.weight_beyond(&root, portal) else { continue };
            let (right, left) = (Vec2::from(portal.right) - root.at, Vec2::from(portal.left) - root.at);
            match cone.exit(right, left, &mut shadows) {
                Aspect::Visible(cone, grazes) => self.offer(&item, &root, index, weight, cone, grazes),
                Aspect::EdgeOn(side) => self.turn_at_exit(&item, &root, portal, side),
                Aspect::Touching | Aspect::Hidden => {}
            }
        }
        // The entry's right end is the left end of its twin, which is this polygon's own portal.
        let back = mesh.portal(entry.twin).edge;
        if shadows[RIGHT] && grazes[RIGHT] {
            self.turn(&item, &root, mesh.next(back), RIGHT, entry.twin);
        }
        if shadows[LEFT] && grazes[LEFT] {
            self.turn(&item, &root, back, LEFT, entry.twin);
        }
    }

    /// The weight beyond a portal, unless it is blocked or of no use.
    #[inline]
    fn weight_beyond(&self, root: &Root, portal: &Portal) -> Option<f64> {
        // From costly ground, even a dead end may be the cheaper way round.
        let is_of_use = self.state.heuristic.as_ref().and_then(|own| own.rank).is_none_or(|rank| portal.leads_to(rank))
            || (self.metric.uses_links && portal.leads_to_link)
            || root.weight > 1.0;
        is_of_use.then(|| self.metric.weight(portal.zone_beyond)).filter(|weight| weight.is_finite())
    }

    /// Sees to the targets and links in a polygon. Returns whether any lie in the cone's right and left shadows.
    #[inline]
    fn visit(&mut self, item: &mut Item, root: &Root, polygon: u32, cone: Cone, least: f64) -> [bool; 2] {
        let mesh = self.mesh;
        let mut shadows = [false; 2];
        let mut sees = |at: Vec2| {
            let hidden = cone.hides(at - root.at);
            shadows = [RIGHT, LEFT].map(|side| shadows[side] | hidden[side]);
            hidden == [false; 2]
        };
        if self.state.task.surveys {
            self.state.keep_view(item, polygon, cone, least);
            mesh.ring(polygon).iter().for_each(|edge| _ = sees(edge.at.into()));
        }
        for target in self.state.targets_in(polygon) {
            let at = self.state.targets[target].spot.at;
            if sees(at) {
                self.state.arrive(target, root.cost + root.weight * root.at.distance(at), item);
            }
        }
        if self.metric.uses_links {
            for end in mesh.link_ends_of(polygon) {
                let (near, far) = (mesh.link_end(end), mesh.link_end(mesh.link_end(end).other));
                if self.metric.may_take(if self.state.task.backward { far } else { near }) && sees(near.at) {
                    self.take_link(item, root, end);
                }
            }
        }
        shadows
    }

    fn take_link(&mut self, item: &Item, root: &Root, end: u32) {
        let (mesh, near) = (self.mesh, self.mesh.link_end(end));
        let far = mesh.link_end(near.other);
        let weight = self.metric.weight(mesh.polygon(far.polygon).zone);
        let cost = root.cost + root.weight * root.at.distance(near.at) + near.cost;
        let key = mesh.vertices.len() as u32 + near.other;
        // There and back by a free link ties with staying, and an agent that asked again at each end would never leave.
        let is_way_back = matches!(root.kind, RootKind::Link(came_by) if came_by == near.other);
        if weight.is_finite() && !is_way_back && self.state.claim(key, cost) {
            let vertex = mesh.ring(far.polygon)[0];
            let ahead = self.ahead(far.at, vertex.vertex, weight, far.at.distance(vertex.at.into()));
            let trail = self.state.extend_trail(item.trail, Hop::Link(end));
            let landing = Root { at: far.at, cost, weight, parent: item.root, kind: RootKind::Link(end), ..*root };
            let job = Job::Spread { polygon: far.polygon, behind: NONE, turn: None, key, bid: cost };
            self.state.push_root(item, landing, job, trail, ahead);
        }
    }

    /// Queues the window that `cone` makes in a portal, unless other ways reach all of it more cheaply.
    #[inline]
    fn offer(&mut self, item: &Item, root: &Root, index: u32, weight: f64, cone: Cone, grazes: [bool; 2]) {
        let (mesh, portal) = (self.mesh, self.mesh.portal(index));
        let (right, left) = (Vec2::from(portal.right) - root.at, Vec2::from(portal.left) - root.at);
        let stretch = cone.stretch(right, left);
        if weight != root.weight {
            return self.cross_border(item, root, index, weight, stretch, false);
        }
        let ends = stretch.map(|fraction| right + (left - right) * fraction);
        let width = right.distance(left);
        let from_far_vertex = [(1.0 - stretch[RIGHT]) * width, stretch[LEFT] * width];
        let sighted = Sighted { ends, distances: ends.map(Vec2::length), from_far_vertex };
        for side in [RIGHT, LEFT] {
            // Xin and Wang's filter (2009): if the way by a vertex beats this one at the window's far end, it does
            // so all along the window. Vertices on borders are left out, since they may have two sides.
            let (vertex, far) = (portal.ends[side], 1 - side);
            let by_vertex = self.state.seen.get(vertex).unwrap_or(f64::INFINITY);
            if by_vertex + weight * from_far_vertex[far] < (root.cost + weight * sighted.distances[far]) * (1.0 - TIE) {
                return;
            }
            let direct = root.cost + weight * sighted.distances[side];
            if grazes[side]
                && direct < by_vertex
                && (mesh.border_count == 0 || !mesh.vertices[vertex as usize].is_on_border)
            {
                self.state.seen.set(vertex, direct);
            }
        }
        let ahead = match &self.state.heuristic {
            Some(heuristic) => heuristic.through(mesh, root.at, weight, portal, &sighted),
            None => weight * sighted.nearest(),
        };
        let job = Job::Window { portal: index, cone, grazes };
        self.state.push(Item { job, bound: item.bound.max(root.cost + ahead), ..*item });
    }

    /// Turns at the near end of an exit that the root sees edge-on.
    fn turn_at_exit(&mut self, item: &Item, root: &Root, exit: &Portal, side: usize) {
        self.turn(item, root, if side == RIGHT { exit.edge } else { self.mesh.next(exit.edge) }, side, NONE);
    }

    /// Makes a root of the vertex at which `edge` starts, which the item's root passes on its `side`.
    #[inline]
    fn turn(&mut self, item: &Item, root: &Root, edge: u32, side: usize, behind: u32) {
        let corner = self.mesh.edge(edge);
        let (at, Some(key)) = (Vec2::from(corner.at), self.vertex_key(edge, root.weight)) else { return };
        let cost = root.cost + root.weight * root.at.distance(at);
        if self.state.seen.get(corner.vertex).is_none_or(|least| cost * (1.0 - TIE) <= least)
            && self.state.claim(key, cost)
        {
            let job = Job::Spread { polygon: corner.polygon, behind, turn: Some(side as u8), key, bid: cost };
            let ahead = self.ahead(at, corner.vertex, 1.0, 0.0);
            self.state.push_root(
                item,
                Root {
                    at,
                    cost,
                    parent: item.root,
                    kind: RootKind::Vertex { edge, behind, side: side as u8 },
                    ..*root
                },
                job,
                item.trail,
                ahead,
            );
        }
    }

    /// The key of the vertex at which `edge` starts, if a way on ground of this weight can bend there.
    #[inline]
    pub(super) fn vertex_key(&self, edge: u32, weight: f64) -> Option<u32> {
        let index = self.mesh.edge(edge).vertex;
        let vertex = &self.mesh.vertices[index as usize];
        if vertex.is_on_border { self.fan_key(edge, weight) } else { vertex.is_reflex.then_some(index) }
    }

    /// A lower bound on the rest of the way from a point that is `distance` from a vertex in plain sight.
    #[inline]
    pub(super) fn ahead(&self, at: Vec2, vertex: u32, weight: f64, distance: f64) -> f64 {
        self.state.heuristic.as_ref().map_or(0.0, |heuristic| heuristic.beside(self.mesh, at, vertex, weight, distance))
    }
}

/// The part of a cone that lies in a vertex's shadow, and whether each of its rays is still the cone's own.
#[inline]
fn within(shadow: Option<(usize, Vec2)>, cone: Cone) -> Option<(Cone, [bool; 2])> {
    let Some((side, ray)) = shadow else { return Some((cone, [true; 2])) };
    let (right, left) = (ray.cross(cone.right), ray.cross(cone.left));
    match side {
        RIGHT if right < 0.0 && left > 0.0 => Some((Cone { left: ray, ..cone }, [true, false])),
        RIGHT => (right < 0.0 || left < 0.0).then_some((cone, [true; 2])),
        _ if right < 0.0 && left > 0.0 => Some((Cone { right: ray, ..cone }, [false, true])),
        _ => (right > 0.0 || left > 0.0).then_some((cone, [true; 2])),
    }
}
