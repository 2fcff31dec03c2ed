//! Puts the ends of links on the ground as it is now.

use std::collections::BTreeSet;
use std::sync::Arc;

use navbake_format::Link;
use navbake_kernel::{Bounds, BoxGrid, Vec2};
use navbake_mesh::{EditedMesh, Ground, LinkEnd, NONE, PlacedLink, Position, ROUNDING};

use crate::editor::Editor;
use crate::ranges::{Ranges, grow};

/// A link as a game asked for it.
#[derive(Clone)]
pub(crate) struct Order {
    pub(crate) name: String,
    pub(crate) ends: [Position; 2],
    pub(crate) one_way: bool,
    /// In the level's units. By default it is the link's length.
    pub(crate) cost: Option<f64>,
}

/// The links that a game has placed, by their slots in the mesh.
#[derive(Default)]
pub(crate) struct Links {
    orders: Vec<Option<(u64, Order)>>,
    slots: Ranges,
    /// The ground that each end could be moved to.
    grid: BoxGrid,
    /// Those whose ground may have changed.
    pending: BTreeSet<u32>,
}

impl Links {
    /// Returns its slot.
    pub(crate) fn insert(&mut self, mesh: &mut EditedMesh, key: u64, order: Order) -> u32 {
        let slot = self.slots.take(1).start;
        grow(&mut mesh.placed_links, slot + 1, None);
        grow(&mut self.orders, slot + 1, None);
        for end in mesh.link_ends.len() as u32..first_end(mesh, slot) + 2 {
            let (at, other, link) = (Vec2::ZERO, end ^ 1, end / 2);
            let [polygon, next, node] = [NONE; 3];
            let [is_present, is_laid, is_entrance] = [false; 3];
            mesh.link_ends.push(LinkEnd {
                at,
                polygon,
                link,
                other,
                next,
                is_present,
                is_laid,
                node,
                is_entrance,
                cost: 0.0,
            });
        }
        (0..2).for_each(|side| self.grid.insert(reach(mesh, order.ends[side as usize]), 2 * slot + side));
        self.orders[slot as usize] = Some((key, order));
        self.pending.insert(slot);
        slot
    }

    pub(crate) fn remove(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, slot: u32) {
        let Some((_, order)) = self.orders[slot as usize].take() else { return };
        (0..2).for_each(|side| self.grid.remove(reach(mesh, order.ends[side as usize]), 2 * slot + side));
        lift(mesh, editor, slot);
        mesh.placed_links[slot as usize] = None;
        self.slots.give_back(slot..slot + 1);
    }

    /// Notes that the ground in a window has changed.
    pub(crate) fn disturb(&mut self, window: Bounds) {
        self.grid.meeting(window, |end| _ = self.pending.insert(end / 2));
    }

    /// Takes the links that may end in a window off the ground, until they are laid again.
    pub(crate) fn lift_all(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, window: Bounds) {
        self.disturb(window);
        self.pending
            .iter()
            .filter(|&&slot| self.orders[slot as usize].is_some())
            .for_each(|&slot| lift(mesh, editor, slot));
    }

    /// Finds ground for an end that was in the polygon `whole`, or in a piece of it.
    pub(crate) fn relay(&mut self, mesh: &mut EditedMesh, end: u32, whole: u32) {
        match end.checked_sub(first_end(mesh, 0)) {
            Some(placed) => {
                mesh.lay_link_end(end, NONE);
                self.pending.insert(placed / 2);
            }
            None => lay_baked_end(mesh, end, whole),
        }
    }

    /// Moves the ends of the pending links onto the mesh, as a bake would. The mesh's portals must be up to date.
    pub(crate) fn lay(&mut self, mesh: &mut EditedMesh, editor: &mut Editor) {
        for slot in std::mem::take(&mut self.pending) {
            let Some((key, order)) = self.orders.get(slot as usize).and_then(Option::as_ref) else { continue };
            let (placed, first) = (place(mesh, *key, order), first_end(mesh, slot));
            let ends = placed.link.ends.map(|end| end.polygon);
            let ends = if ends.contains(&NONE) { [NONE; 2] } else { ends };
            let is_in_place = (0..2).all(|side| mesh.link_end(first + side).polygon == ends[side as usize]);
            if !(is_in_place && mesh.placed_links[slot as usize].as_deref() == Some(&placed)) {
                lift(mesh, editor, slot);
                let Link { ends: stored, one_way, cost, .. } = placed.link;
                mesh.placed_links[slot as usize] = Some(Arc::new(placed));
                for (side, end) in (first..first + 2).enumerate() {
                    let (at, is_entrance, cost) =
                        (stored[side].at.into(), side == 0 || !one_way, cost / mesh.legend.unit);
                    mesh.link_ends[end as usize] = LinkEnd { at, is_entrance, cost, ..*mesh.link_end(end) };
                    mesh.lay_link_end(end, ends[side]);
                    editor.touch(mesh, ends[side]);
                }
            }
        }
        let count = self.orders.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let ends = first_end(mesh, count as u32) as usize;
        self.orders.truncate(count);
        mesh.placed_links.truncate(count);
        mesh.link_ends.truncate(ends);
    }
}

fn first_end(mesh: &EditedMesh, slot: u32) -> u32 {
    2 * (mesh.legend.links.len() as u32 + slot)
}

fn reach(mesh: &EditedMesh, end: Position) -> Bounds {
    Bounds::at(mesh.legend.to_bounded_units(end)).grown((mesh.legend.snap_distance() + 2.0) as i32)
}

fn lift(mesh: &mut EditedMesh, editor: &mut Editor, slot: u32) {
    for end in first_end(mesh, slot)..first_end(mesh, slot + 1) {
        editor.touch(mesh, mesh.link_end(end).polygon);
        mesh.lay_link_end(end, NONE);
    }
}

/// An end that is off the mesh has no polygon.
fn place(mesh: &EditedMesh, key: u64, order: &Order) -> PlacedLink {
    let ends = order.ends.map(|end| match Ground::from(mesh).nearest(end, mesh.legend.snap_distance(), |_| true) {
        Some(spot) => (spot.at, mesh.position_in(spot.polygon, spot.at).z, spot.polygon),
        None => (mesh.legend.to_bounded_units(end), end.z, NONE),
    });
    let [from, to] = ends.map(|(at, z, _)| mesh.to_position(at, z));
    let cost =
        order.cost.unwrap_or_else(|| navbake_kernel::space::length([to.x - from.x, to.y - from.y, to.z - from.z]));
    let ends = ends.map(|(at, height, polygon)| navbake_format::LinkEnd { at: at.to_vertex(), height, polygon });
    PlacedLink {
        world: mesh.stamp.world,
        key,
        link: Link { name: order.name.clone(), ends, one_way: order.one_way, cost },
    }
}

/// Puts an end of one of the level's links in the piece that holds it. One under an obstacle waits in the list of the
/// hidden polygon.
pub(crate) fn lay_baked_end(mesh: &mut EditedMesh, end: u32, whole: u32) {
    let at = Vec2::from(mesh.legend.links[end as usize / 2].ends[end as usize % 2].at);
    let pieces = mesh.pieces_in(whole, Bounds::at(at).grown(ROUNDING as i32));
    // Rounding may have bent the edge that it was on, or turned its chunk.
    let is_beside = |&piece: &u32| mesh.distance_to(piece, at) <= ROUNDING;
    let holder = pieces.clone().find(|&piece| mesh.contains(piece, at)).or_else(|| { pieces }.find(is_beside));
    mesh.link_ends[end as usize].at = holder.map_or(at, |piece| mesh.settle(piece, at).at);
    mesh.lay_link_end(end, holder.unwrap_or(whole));
}
