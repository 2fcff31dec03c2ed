//! Keeps track of which polygons each part touches, and swaps those for their pieces.
//!
//! A polygon's pieces depend only on the parts that stand near it now, and never on the order in which they came.

use std::collections::{BTreeMap, BTreeSet};

use navbake_format::Facet;
use navbake_kernel::Bounds;
use navbake_kernel::lattice::{HALF_SPAN, Vertex, is_axis_aligned};
use navbake_kernel::ring::sides;
use navbake_mesh::{Block, Deck, EditedMesh, Lineage, NONE, Part, Polygon};

use crate::cutting::Cutter;
use crate::decks::{self, Storey};
use crate::dividing::Divider;
use crate::editor::Editor;
use crate::links::Links;
use crate::ranges::{Ranges, grow};
use crate::sketch::{Sketch, Stroke};
use crate::{joining, margin, rims, seats};

/// A polygon with more pieces than this has a block of its own, or every edit near it would have to group them again.
const FEW_PIECES: usize = 6;

/// Edits the mesh of one size.
pub(crate) struct Carver {
    pub(crate) editor: Editor,
    pub(crate) links: Links,
    divider: Divider,
    cutter: Cutter,
    /// For each part, the whole polygons that it stands on, ascending.
    seats: Vec<Vec<u32>>,
    /// The parts whose seats have to be found.
    unseated: BTreeSet<u32>,
    /// The slots of the mesh's placed facets.
    facets: Ranges,
}

impl Carver {
    pub(crate) fn new(mesh: &mut EditedMesh) -> Self {
        let (links, divider, cutter, seats, unseated, facets) = Default::default();
        Self { editor: Editor::new(mesh), links, divider, cutter, seats, unseated, facets }
    }

    /// Returns its slot.
    pub(crate) fn insert(&mut self, mesh: &mut EditedMesh, part: Part) -> u32 {
        let slot = mesh.parts.insert(part);
        grow(&mut self.seats, slot + 1, Vec::new());
        self.unseated.insert(slot);
        self.disturb(mesh, slot);
        slot
    }

    pub(crate) fn remove(&mut self, mesh: &mut EditedMesh, slot: u32) {
        self.disturb(mesh, slot);
        self.seat(mesh, slot, Vec::new());
        mesh.parts.remove(slot);
    }

    /// Lifts all that bears on a window while `edit` changes the whole polygons there.
    pub(crate) fn around(
        &mut self,
        mesh: &mut EditedMesh,
        window: Bounds,
        edit: impl FnOnce(&mut EditedMesh, &mut Editor),
    ) {
        self.recut(mesh);
        let window = window.grown(Part::NEAR);
        let mut lifted = BTreeSet::from_iter(mesh.parts.meeting(window).into_iter().map(|found| found.0));
        // Far parts may have divided a polygon there, and so bent its edges.
        for sheet in mesh.sheets.iter().filter(|sheet| sheet.carved > 0) {
            sheet.tree.overlapping(window, |whole| {
                lifted.extend(
                    mesh.cells.leaves(mesh.lineage(whole).cell, Bounds::ALL).flat_map(|leaf| &mesh.cells[leaf].parts),
                );
            });
        }
        lifted.iter().for_each(|&slot| self.seat(mesh, slot, Vec::new()));
        self.recut(mesh);
        self.links.lift_all(mesh, &mut self.editor, window);
        edit(mesh, &mut self.editor);
        self.unseated.extend(lifted);
    }

    /// Brings the pieces, the portals, the links and the regions up to date.
    pub(crate) fn commit(&mut self, mesh: &mut EditedMesh) {
        self.recut(mesh);
        self.editor.write_portals(mesh);
        self.links.lay(mesh, &mut self.editor);
        self.editor.commit(mesh);
    }

    /// Notes what a part that comes or goes bears on, beyond the cells that it is near.
    fn disturb(&mut self, mesh: &EditedMesh, slot: u32) {
        let Some(part) = mesh.parts.get(slot) else { return };
        self.links.disturb(part.bounds);
        let Some(storey) = Storey::of(mesh, part) else { return };
        let (near, mut walls) = (mesh.parts.meeting(part.bounds), Vec::new());
        self.unseated.extend(near.iter().filter(|(_, other)| other.deck().is_none()).map(|found| found.0));
        storey.walls(Bounds::around(&part.body, 0), &mut walls);
        let siblings = near.iter().filter(|(_, other)| other.deck() == part.deck());
        walls.extend(siblings.flat_map(|(_, other)| sides(&other.body)).map(<[Vertex; 2]>::from));
        // The margin of a slanted wall is rounded anew all along it.
        walls.retain(|&[a, b]| !is_axis_aligned(a, b) && decks::inside(&part.body, [a, b]).is_some());
        let root = part.deck().and_then(|deck| mesh.decks.get(&deck)).map_or(NONE, |&whole| mesh.lineage(whole).cell);
        let reach = margin::reach(&mesh.legend) as i32;
        for wall in walls {
            let leaves = mesh.cells.leaves(root, Bounds::around(&wall, reach));
            self.divider.stale.extend(leaves.filter(|&leaf| mesh.cells[leaf].bounds.is_near_segment(wall, reach)));
        }
    }

    /// Stands a part on these whole polygons, and on no others.
    fn seat(&mut self, mesh: &mut EditedMesh, slot: u32, mut wholes: Vec<u32>) {
        let Some(part) = mesh.parts.get(slot).cloned() else { return };
        wholes.sort_unstable();
        wholes.dedup();
        let before = std::mem::take(&mut self.seats[slot as usize]);
        for &whole in before.iter().filter(|whole| wholes.binary_search(whole).is_err()) {
            self.divider.remove(mesh, &mut self.editor, mesh.lineage(whole).cell, slot, &part);
        }
        for &whole in wholes.iter().filter(|whole| before.binary_search(whole).is_err()) {
            let root = self.divider.open(mesh, &mut self.editor, whole);
            self.divider.insert(mesh, &mut self.editor, root, slot, &part);
        }
        self.seats[slot as usize] = wholes;
    }

    /// Ground stands on its deck. Anything else stands on the ground that is nearest to its height, and on any that is
    /// within a step of that.
    fn find_seats(&mut self, mesh: &mut EditedMesh, part: &Part) -> Vec<u32> {
        if let Some(deck) = part.deck() {
            return vec![self.deck(mesh, deck, part.z)];
        }
        let mut near = Vec::new();
        for sheet in &mesh.sheets {
            sheet.tree.overlapping(part.bounds, |whole| near.extend(seats::nears(mesh, part, whole).then_some(whole)));
        }
        let (mut wholes, drop) = seats::on_own_floor(mesh, part, near, |edge| self.editor.whole_beyond(mesh, edge));
        let has_decks = !(mesh.decks.is_empty() && self.unseated.is_empty());
        let others = if has_decks { mesh.parts.meeting(part.bounds) } else { Vec::new() };
        let under =
            others.iter().filter_map(|(_, other)| Some((other.deck().filter(|_| other.nears(&part.ring))?, other.z)));
        let decks = BTreeMap::from_iter(under);
        if let Some(least) = decks.values().map(|z| (z - part.z).abs()).reduce(f64::min) {
            let most = least.min(drop) + mesh.legend.drawn().map_or(0.0, |drawn| drawn.step);
            wholes.retain(|_| drop <= most);
            let beside = decks.into_iter().filter(|(_, z)| (z - part.z).abs() <= most);
            wholes.extend(beside.map(|(deck, z)| self.deck(mesh, deck, z)));
        }
        wholes
    }

    /// The whole polygon of a deck at the height `z`, which is made if there is none.
    fn deck(&mut self, mesh: &mut EditedMesh, deck: Deck, z: f64) -> u32 {
        let (baked, level) = (mesh.legend.facets.len() as u32, Facet { floor: 0, height: z, slope: [0.0; 2] });
        if !mesh.decks.contains_key(&deck) {
            let (whole, facet) = (self.editor.take_polygons(mesh, 1).start, self.facets.take(1).start);
            grow(&mut mesh.placed_facets, facet + 1, level);
            let lineage = Lineage::of_whole(whole, NONE, 0);
            self.editor.add(mesh, whole, (Polygon::default(), baked + facet), lineage, std::iter::empty());
            self.editor.hide(mesh, whole);
            let bounds = Bounds::around(&[[0; 2]], HALF_SPAN as i32);
            let (sheet, place) = match deck {
                Deck::Fixed(height) => (NONE - 1, height),
                Deck::Loose(key) => (NONE, key),
            };
            self.divider.plant(mesh, whole, bounds, |slot| Block { sheet, place, cell: Some((bounds.low, slot)) });
            mesh.decks.insert(deck, whole);
        }
        let (whole, facet) = (mesh.decks[&deck], mesh.detail(mesh.decks[&deck]).facet - baked);
        mesh.placed_facets[facet as usize] = level;
        whole
    }

    /// Gives the stale leaves their pieces, and makes whole again the polygons that nothing bears on.
    fn recut(&mut self, mesh: &mut EditedMesh) {
        while let Some(slot) = self.unseated.pop_first() {
            let Some(part) = mesh.parts.get(slot).cloned() else { continue };
            let wholes = self.find_seats(mesh, &part);
            self.seat(mesh, slot, wholes);
        }
        // First each leaf enters its bends of the rim. That can make others stale, but changes no bend of theirs.
        let mut sketches = BTreeMap::new();
        for leaf in self.take_stale(mesh) {
            let drawing = self.sketch(mesh, leaf);
            let bends =
                drawing.iter().flat_map(|(own, pixels)| rims::bends_of(mesh, &self.editor, own, pixels)).collect();
            let Divider { rims, cuts, .. } = &mut self.divider;
            rims.withdraw(&std::mem::replace(&mut cuts[leaf as usize].bends, bends));
            rims.enter(&cuts[leaf as usize].bends);
            sketches.insert(leaf, drawing);
        }
        for (edge, point) in self.divider.rims.take_changes(mesh, &self.editor) {
            let whole = mesh.edge(edge).polygon;
            self.divider.open(mesh, &mut self.editor, whole);
            self.divider.disturb(mesh, whole, point);
            let decks = mesh.decks.values().filter(|_| self.editor.whole_beyond(mesh, edge).is_none());
            for leaf in decks.flat_map(|&deck| mesh.cells.leaves(mesh.lineage(deck).cell, Bounds::around(&[point], 0)))
            {
                let mut parts = mesh.cells[leaf].parts.iter().filter_map(|&slot| mesh.parts.get(slot));
                self.divider.stale.extend(parts.any(|part| part.bounds.holds(point)).then_some(leaf));
            }
        }
        for leaf in self.take_stale(mesh) {
            sketches.entry(leaf).or_insert_with(|| self.sketch(mesh, leaf));
        }

        let (mut wholes, mut fresh) = (Vec::new(), Vec::new());
        sketches.keys().for_each(|&leaf| self.divider.clear(mesh, &mut self.editor, leaf));
        for (leaf, drawing) in sketches {
            wholes.push(mesh.cells[leaf].whole);
            if !self.restore(mesh, leaf, &mut fresh)
                && let Some((sketch, pixels)) = drawing
            {
                self.cut(mesh, leaf, &sketch, pixels, &mut fresh);
            }
        }
        fresh.into_iter().for_each(|polygon| joining::outward(mesh, &mut self.editor, &self.divider.cuts, polygon));
        wholes.sort_unstable();
        wholes.dedup();
        let waiting =
            Vec::from_iter(wholes.iter().flat_map(|&whole| mesh.link_ends_of(whole).map(move |end| (end, whole))));
        for (end, whole) in waiting.into_iter().chain(self.divider.loose_ends.drain(..)) {
            self.links.relay(mesh, end, whole);
            self.editor.touch(mesh, mesh.link_end(end).polygon);
        }
    }

    fn take_stale(&mut self, mesh: &EditedMesh) -> BTreeSet<u32> {
        self.divider.stale.drain(..).filter(|&cell| mesh.cells.is_leaf(cell)).collect()
    }

    /// A leaf's sketch and its own hot pixels, unless it can have no ground.
    fn sketch(&self, mesh: &EditedMesh, leaf: u32) -> Option<(Sketch, Vec<Vertex>)> {
        let cell = &mesh.cells[leaf];
        let sketch = if mesh.lineage(cell.whole).chunk == NONE {
            decks::sketch(mesh, &self.editor, cell)?
        } else {
            let mut sketch = Sketch::of_polygon(mesh, cell.whole, cell.bounds);
            cell.parts.iter().filter_map(|&slot| mesh.parts.get(slot)).for_each(|part| sketch.add_part(part));
            sketch
        };
        let pixels = sketch.pixels(usize::MAX)?;
        Some((sketch, pixels))
    }

    /// If a leaf is a root that nothing bears on, gives its polygon back, or does away with its deck.
    fn restore(&mut self, mesh: &mut EditedMesh, leaf: u32, fresh: &mut Vec<u32>) -> bool {
        let (cell, whole) = (&mesh.cells[leaf], mesh.cells[leaf].whole);
        if cell.parent != NONE
            || !cell.parts.is_empty()
            || mesh.edges_of(whole).any(|edge| self.divider.rims.is_bent(edge))
        {
            return false;
        }
        self.divider.uproot(mesh, &mut self.editor, leaf);
        if let Some(sheet) = mesh.place_of(mesh.lineage(whole).chunk) {
            mesh.sheets[sheet].carved -= 1;
            self.editor.show(mesh, whole);
            fresh.push(whole);
        } else {
            let facet = mesh.detail(whole).facet - mesh.legend.facets.len() as u32;
            self.facets.give_back(facet..facet + 1);
            mesh.decks.retain(|_, own| *own != whole);
            self.editor.discard(mesh, whole);
        }
        true
    }

    /// Gives a leaf its pieces, and adds to `fresh` the polygons that may have twins to find.
    fn cut(
        &mut self,
        mesh: &mut EditedMesh,
        leaf: u32,
        sketch: &Sketch,
        mut pixels: Vec<Vertex>,
        fresh: &mut Vec<u32>,
    ) {
        let (cell, whole) = (&mesh.cells[leaf], mesh.cells[leaf].whole);
        let neighbours = mesh.cells.leaves(mesh.lineage(whole).cell, cell.bounds).filter(|&other| other != leaf);
        pixels.extend(neighbours.flat_map(|other| mesh.cells[other].bounds.corners()).filter(|&at| sketch.wants(at)));
        let storey = cell.parts.iter().find_map(|&slot| Storey::of(mesh, mesh.parts.get(slot)?));
        let bends = |stroke: &Stroke| self.divider.rims.bends(mesh, &self.editor, stroke.along, cell.bounds);
        self.cutter.cut(&mesh.legend, sketch, pixels, bends, |at| storey.is_none_or(|storey| storey.bears(mesh, at)));
        for (zone, corners) in self.cutter.pieces() {
            fresh.push(add_piece(mesh, &mut self.editor, leaf, zone, corners));
        }
        if mesh.cells[leaf].parent == NONE && mesh.lineage(whole).chunk != NONE {
            let (cell, shared) = (&mesh.cells[leaf], mesh.block_of(whole));
            let own = Block { place: mesh.lineage(whole).place.into(), cell: Some((cell.bounds.low, leaf)), ..shared };
            mesh.cells[leaf].block = if cell.pieces.len() > FEW_PIECES { own } else { shared };
        }
        joining::within_leaf(mesh, &mut self.editor, leaf);
        // The polygons on the two sides of a fold meet each other.
        self.divider.cuts[leaf as usize].folds = self.cutter.folds();
        for fold in &self.divider.cuts[leaf as usize].folds {
            let beyond = self.editor.whole_beyond(mesh, fold.edges[0]).into_iter();
            fresh.extend(beyond.flat_map(|beyond| mesh.pieces_in(beyond, Bounds::around(&fold.ends, 0))));
        }
    }
}

/// `corners` has each with the edge of a whole polygon that the piece's own edge from there lies on.
fn add_piece(mesh: &mut EditedMesh, editor: &mut Editor, leaf: u32, zone: u32, corners: &[(Vertex, u32)]) -> u32 {
    let (piece, edges) = (editor.take_polygons(mesh, 1).start, editor.take_edges(mesh, corners.len()));
    let whole = mesh.cells[leaf].whole;
    let (under, lineage) = (*mesh.polygon(whole), Lineage { cell: leaf, ..*mesh.lineage(whole) });
    let slots = Polygon { edges: [edges.start, edges.end], zone, ..under };
    editor.add(mesh, piece, (slots, mesh.detail(whole).facet), lineage, corners.iter().map(|corner| corner.0));
    mesh.cells[leaf].pieces.push(piece);
    if zone != under.zone {
        *mesh.overlays.entry([zone, under.zone]).or_default() += 1;
    }
    for (edge, &(_, along)) in edges.zip(corners) {
        editor.joints[edge as usize].along = along;
        let exit = if lineage.chunk == NONE { NONE } else { mesh.exit_on(along) };
        mesh.set_exit_on(edge, exit);
    }
    piece
}
