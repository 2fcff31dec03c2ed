//! Keeps track of which polygons each obstacle touches, and swaps those for their pieces.
//!
//! A polygon's pieces depend only on the obstacles that touch it now, and never on the order in which they came.

use std::collections::{BTreeMap, BTreeSet};

use navbake_kernel::lattice::Vertex;
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{EditedMesh, NONE, Polygon, ROUNDING};

use crate::cutting::{Cutter, Fold, Whole};
use crate::editor::Editor;
use crate::outline::Outline;

struct Standing {
    outline: Outline,
    /// The world's version at which it was added.
    born: u64,
    /// Whole polygons.
    touched: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct Carver {
    obstacles: Vec<Option<Standing>>,
    unused: Vec<u32>,
    /// Each whole polygon with each obstacle that touches it.
    touches: BTreeSet<(u32, u32)>,
    /// Where rounding has squeezed a polygon flat, so that its neighbours meet.
    folds: BTreeMap<u32, Vec<Fold>>,
    /// The whole polygons to cut again.
    pending: Vec<u32>,
    cutter: Cutter,
}

impl Carver {
    pub(crate) fn born(&self, slot: u32) -> Option<u64> {
        Some(self.obstacles.get(slot as usize)?.as_ref()?.born)
    }

    /// Whether an obstacle has this outline already.
    pub(crate) fn has(&self, slot: u32, outline: &Outline) -> bool {
        self.obstacles[slot as usize]
            .as_ref()
            .is_some_and(|own| own.outline.ring == outline.ring && own.outline.z == outline.z)
    }

    pub(crate) fn add(&mut self, mesh: &EditedMesh, editor: &Editor, outline: Outline) -> u32 {
        let slot = self.unused.pop().unwrap_or_else(|| {
            self.obstacles.push(None);
            self.obstacles.len() as u32 - 1
        });
        self.set_down(mesh, editor, slot, outline, mesh.stamp.version);
        slot
    }

    /// With no outline, the obstacle is removed.
    pub(crate) fn replace(&mut self, mesh: &EditedMesh, editor: &Editor, slot: u32, outline: Option<Outline>) {
        match self.lift(slot).zip(outline) {
            Some((before, outline)) => self.set_down(mesh, editor, slot, outline, before.born),
            None => self.unused.push(slot),
        }
    }

    /// Lifts the obstacles that reach into a box while `edit` changes the whole polygons there.
    pub(crate) fn around(
        &mut self,
        mesh: &mut EditedMesh,
        editor: &mut Editor,
        window: Bounds,
        edit: impl FnOnce(&mut EditedMesh, &mut Editor),
    ) {
        let is_near = |standing: &Standing| !standing.outline.bounds.intersection(window).is_empty();
        let near: Vec<u32> = (0..)
            .zip(&self.obstacles)
            .filter(|(_, slot)| slot.as_ref().is_some_and(is_near))
            .map(|(slot, _)| slot)
            .collect();
        let lifted: Vec<(u32, Standing)> = near.into_iter().filter_map(|slot| Some((slot, self.lift(slot)?))).collect();
        self.recut(mesh, editor);
        edit(mesh, editor);
        for (slot, Standing { outline, born, .. }) in lifted {
            self.set_down(mesh, editor, slot, outline, born);
        }
    }

    fn lift(&mut self, slot: u32) -> Option<Standing> {
        let standing = self.obstacles[slot as usize].take()?;
        standing.touched.iter().for_each(|&whole| _ = self.touches.remove(&(whole, slot)));
        self.pending.extend(&standing.touched);
        Some(standing)
    }

    fn set_down(&mut self, mesh: &EditedMesh, editor: &Editor, slot: u32, outline: Outline, born: u64) {
        let touched = touched(mesh, editor, &outline);
        self.touches.extend(touched.iter().map(|&whole| (whole, slot)));
        self.pending.extend(&touched);
        self.obstacles[slot as usize] = Some(Standing { outline, born, touched });
    }

    /// Gives the pending polygons their pieces, or makes them whole again.
    pub(crate) fn recut(&mut self, mesh: &mut EditedMesh, editor: &mut Editor) {
        let mut wholes = std::mem::take(&mut self.pending);
        wholes.sort_unstable();
        wholes.dedup();
        for &whole in &wholes {
            let link_ends = clear(mesh, editor, whole);
            let was_carved = self.folds.remove(&whole).is_some();
            let slots = self.touches.range((whole, 0)..=(whole, NONE)).map(|touch| touch.1);
            let outlines: Vec<&Outline> =
                slots.filter_map(|slot| Some(&self.obstacles[slot as usize].as_ref()?.outline)).collect();
            if outlines.is_empty() {
                editor.show(mesh, whole);
            } else {
                self.cutter.cut(&Whole::new(mesh, editor, whole), &outlines);
                self.cutter.pieces().for_each(|piece| add_piece(mesh, editor, whole, piece));
                self.folds.insert(whole, std::mem::take(&mut self.cutter.folds));
            }
            let sheet = mesh.place_of(mesh.lineage(whole).chunk).unwrap_or(0);
            mesh.sheets[sheet].carved =
                mesh.sheets[sheet].carved + usize::from(!outlines.is_empty()) - usize::from(was_carved);
            link_ends.into_iter().for_each(|end| lay_link_end(mesh, end, whole));
        }
        for &whole in &wholes {
            join_pieces(mesh, editor, whole);
            self.join(mesh, editor, whole);
            if self.folds.get(&whole).is_some_and(|folds| !folds.is_empty()) {
                for edge in mesh.edges_of(whole) {
                    if let Some(twin) = mesh.edges.get(editor.joints[edge as usize].whole_twin as usize) {
                        self.join(mesh, editor, twin.polygon);
                    }
                }
            }
        }
        wholes.clear();
        self.pending = wholes;
    }

    /// Joins the walls of a polygon's pieces to whatever runs back along them.
    fn join(&self, mesh: &EditedMesh, editor: &mut Editor, whole: u32) {
        let ends = |edge: u32| [edge, mesh.next(edge)].map(|edge| mesh.edge(edge).at);
        let edges = |whole: u32| mesh.pieces(whole).flat_map(|piece| mesh.edges_of(piece));
        for edge in edges(whole) {
            let ([a, b], mut along) = (ends(edge), editor.joints[edge as usize].along);
            // The bound is for a damaged file, whose flat polygons could lead round in a ring.
            for _ in 0..=self.folds.len() {
                let beyond = editor.joints.get(along as usize).map_or(NONE, |joint| joint.whole_twin);
                if beyond == NONE || editor.joints[edge as usize].twin != NONE {
                    break;
                }
                let neighbour = mesh.edge(beyond).polygon;
                let fits = |&other: &u32| {
                    let joint = editor.joints[other as usize];
                    joint.along == beyond && joint.twin == NONE && ends(other) == [b, a]
                };
                if let Some(twin) = edges(neighbour).find(fits) {
                    editor.join(mesh, [edge, twin]);
                }
                let mut folds = self.folds.get(&neighbour).into_iter().flatten();
                along = folds
                    .find(|fold| fold.edges[0] == beyond && fold.ends == [b, a])
                    .map_or(NONE, |fold| fold.edges[1]);
            }
        }
    }
}

/// The whole polygons that an outline comes near, on the floor where it stands and as far as seams lead from that.
fn touched(mesh: &EditedMesh, editor: &Editor, outline: &Outline) -> Vec<u32> {
    let ring = |whole: u32| Vec::from_iter(mesh.ring(whole).iter().map(|edge| edge.at));
    let mut touched = Vec::new();
    for sheet in &mesh.sheets {
        sheet.tree.overlapping(outline.bounds, |whole| touched.extend(outline.nears(&ring(whole)).then_some(whole)));
    }
    let middle = (Vec2::from(outline.bounds.low) + outline.bounds.high.into()) * 0.5;
    let drop = |&whole: &u32| {
        let mut z = mesh.position_in(whole, middle).z;
        // A plane goes on past the polygon, and must not be followed there.
        if mesh.detail_mesh(whole).is_none() {
            let [low, high] = mesh.height_range(whole);
            z = z.min(high).max(low);
        }
        ((z - outline.z).abs().to_bits(), mesh.facet(whole).floor)
    };
    let floor = touched.iter().map(drop).min().map(|nearest| nearest.1);
    touched.retain(|&whole| Some(mesh.facet(whole).floor) == floor);
    let mut known: BTreeSet<u32> = touched.iter().copied().collect();
    let mut next = 0;
    while let Some(&whole) = touched.get(next) {
        next += 1;
        for (edge, (a, b)) in mesh.edges_of(whole).zip(sides(&ring(whole))) {
            if let Some(twin) = mesh.edges.get(editor.joints[edge as usize].whole_twin as usize)
                && !known.contains(&twin.polygon)
                && outline.nears(&[a, b])
            {
                known.insert(twin.polygon);
                touched.push(twin.polygon);
            }
        }
    }
    touched
}

/// Takes a polygon and any pieces of it out of use, and returns the link ends that were in them.
fn clear(mesh: &mut EditedMesh, editor: &mut Editor, whole: u32) -> Vec<u32> {
    let mut link_ends = Vec::new();
    let mut polygon = whole;
    while polygon != NONE {
        link_ends.extend(mesh.link_ends_of(polygon));
        let next_piece = mesh.lineage(polygon).next_piece;
        editor.hide(mesh, polygon);
        if polygon != whole {
            editor.discard(mesh, polygon);
        }
        polygon = next_piece;
    }
    mesh.lineages[whole as usize].next_piece = NONE;
    mesh.details[whole as usize].first_link_end = NONE;
    link_ends.sort_unstable_by(|a, b| b.cmp(a));
    link_ends
}

/// `corners` has each with the edge of `whole` that the piece's own edge from there lies on.
fn add_piece(mesh: &mut EditedMesh, editor: &mut Editor, whole: u32, corners: &[(Vertex, u32)]) {
    let (piece, edges) = (editor.take_polygons(mesh, 1).start, editor.take_edges(mesh, corners.len()));
    let slots = Polygon { edges: [edges.start, edges.end], ..*mesh.polygon(whole) };
    editor.add(
        mesh,
        piece,
        (slots, mesh.detail(whole).facet),
        *mesh.lineage(whole),
        corners.iter().map(|corner| corner.0),
    );
    mesh.lineages[whole as usize].next_piece = piece;
    for (edge, &(_, along)) in edges.zip(corners) {
        editor.joints[edge as usize].along = along;
        let exit = mesh.exit_on(along);
        mesh.set_exit_on(edge, exit);
    }
}

/// Joins the pieces of one polygon to each other.
fn join_pieces(mesh: &EditedMesh, editor: &mut Editor, whole: u32) {
    let edges = mesh.pieces(whole).flat_map(|piece| mesh.edges_of(piece));
    let keyed = edges.filter(|&edge| editor.joints[edge as usize].along == NONE).map(|edge| {
        let [a, b] = [edge, mesh.next(edge)].map(|edge| mesh.edge(edge).at);
        ([a.min(b), a.max(b)], edge)
    });
    let mut inner: Vec<([Vertex; 2], u32)> = keyed.collect();
    inner.sort_unstable();
    for pair in inner.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        editor.join(mesh, [pair[0].1, pair[1].1]);
    }
}

/// Puts a link's end in the piece that holds it. One under an obstacle waits in the list of the hidden polygon.
pub(crate) fn lay_link_end(mesh: &mut EditedMesh, end: u32, whole: u32) {
    let at = Vec2::from(mesh.legend.links[end as usize / 2].ends[end as usize % 2].at);
    // Rounding may have bent the edge that it was on, or turned its chunk.
    let is_beside = |&piece: &u32| mesh.distance_to(piece, at) <= ROUNDING;
    let holder =
        mesh.pieces(whole).find(|&piece| mesh.contains(piece, at)).or_else(|| mesh.pieces(whole).find(is_beside));
    mesh.link_ends[end as usize].at = holder.map_or(at, |piece| mesh.settle(piece, at).at);
    mesh.lay_link_end(end, holder.unwrap_or(whole));
}
