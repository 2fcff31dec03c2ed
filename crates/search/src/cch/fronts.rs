//! Which arcs the hierarchy has. This depends on the graph and its order, and on no weight.
//!
//! A *front* is a run of nodes, its *pivots*, that are contracted together. Its *boundary* is the higher nodes that
//! they reach by way of lower ones. Every pivot is given an arc to every later pivot and to all the boundary, so the
//! arcs are dense rows, which vector instructions can read. The words are those of the multifrontal method for sparse
//! matrices (Duff and Reid, "The multifrontal solution of indefinite sparse symmetric linear equations", 1983), which
//! is the same work with `min` for `+` and `+` for `*`.
//!
//! ```text
//!                 pivots     boundary
//!               +---------+-----------+
//!      pivots   | . a a a | a a a a a |     a: the front's arcs, which queries read
//!               |   . a a | a a a a a |
//!               |     . a | a a a a a |
//!               +---------+-----------+
//!      boundary           | . u u u u |     u: its update, the ways between boundary nodes through this
//!                         |   . u u u |        front and those below it, which its parent starts from
//! ```
//!
//! A front's parent is the one that holds its first boundary node, and all the rest of its boundary is in that front
//! too.

use std::ops::Range;

use navbake_mesh::NONE;

use super::graph::{Graph, LINK};
use super::simd::LANES;

/// The start's side, whose ways lead up, and the goal's, whose ways lead down.
pub(super) const UP: usize = 0;
pub(super) const DOWN: usize = 1;

/// The most nodes in a front, and the most entries of all the fronts' squares for each node. They bound a file's claim
/// on time and memory.
const WIDEST: usize = 2048;
const ENTRIES_PER_NODE: usize = 4096;

#[derive(Clone)]
pub(super) struct Front {
    pub(super) first: u32,
    pub(super) pivots: u32,
    /// In [`Fronts::boundaries`].
    boundary: Range<u32>,
    /// In [`Fronts::bunches`].
    bunches: Range<u32>,
    pub(super) parent: u32,
    pub(super) first_child: u32,
    pub(super) next_sibling: u32,
    /// Whether its update outlasts the customization, so that a change beside it need not work that out again.
    pub(super) keeps_update: bool,
}

impl Front {
    /// Its pivots and its boundary.
    #[inline]
    pub(super) fn width(&self) -> usize {
        self.pivots as usize + self.boundary.len()
    }

    /// Blocks of [`LANES`] in a whole row.
    #[inline]
    pub(super) fn blocks(&self) -> usize {
        self.width().div_ceil(LANES)
    }

    /// Blocks before a row. Each row leaves out the whole blocks that lie before its own column.
    #[inline]
    pub(super) fn row_start(&self, row: usize) -> usize {
        let skipped = row / LANES;
        row * self.blocks() - skipped * (row % LANES) - LANES * skipped * skipped.saturating_sub(1) / 2
    }

    /// The block and the lane of an entry above the diagonal.
    #[inline]
    pub(super) fn entry(&self, row: usize, column: usize) -> (usize, usize) {
        (self.row_start(row) + column / LANES - row / LANES, column % LANES)
    }

    /// Entries of its update in one direction.
    pub(super) fn update_entries(&self) -> usize {
        self.boundary.len() * self.boundary.len().saturating_sub(1) / 2
    }
}

/// The nodes of a boundary that lie in one block of [`LANES`] nodes.
#[derive(Clone, Copy)]
pub(super) struct Bunch {
    pub(super) block: u32,
    /// A bit for each of them.
    pub(super) lanes: u16,
    /// The front's column of the first.
    pub(super) column: u16,
}

pub(super) struct Fronts {
    /// Each comes after its children.
    pub(super) all: Vec<Front>,
    /// The front of each node.
    pub(super) owners: Vec<u32>,
    boundaries: Vec<u32>,
    /// The same in bunches.
    bunches: Vec<Bunch>,
    /// For each class, the fronts that have an edge of it up from a pivot.
    pub(super) of_classes: Vec<Vec<u32>>,
    /// 2 if any link is one-way, so that an arc's two directions may differ. Otherwise 1.
    pub(super) directions: usize,
    /// The blocks of arcs in the fronts above a node, on average.
    pub(super) climb_blocks: usize,
}

impl Fronts {
    /// `sizes` are the numbers of pivots. `None` if the fronts pass the limits.
    pub(super) fn new(graph: &Graph, sizes: &[u32], directions: usize, least_kept: u32) -> Option<Self> {
        let owners =
            Vec::from_iter((0..).zip(sizes).flat_map(|(front, &size)| std::iter::repeat_n(front, size as usize)));
        let (mut all, mut boundaries, mut boundary) = (Vec::<Front>::new(), Vec::new(), Vec::new());
        let mut bunches = Vec::new();
        let (mut of_classes, mut noted_by) = (vec![Vec::new(); graph.classes.len()], vec![NONE; owners.len()]);
        let (mut first_children, mut below) = (vec![NONE; sizes.len()], sizes.to_vec());
        let (mut first, mut blocks, mut entries_left) = (0, 0, ENTRIES_PER_NODE * owners.len());
        for (index, &pivots) in (0..).zip(sizes) {
            let mut note = |node: u32| {
                if node >= first + pivots && std::mem::replace(&mut noted_by[node as usize], index) != index {
                    boundary.push(node);
                }
            };
            for edge in (first..first + pivots).flat_map(|node| graph.edges_up(node)) {
                note(edge.to);
                let fronts: &mut Vec<u32> = &mut of_classes[edge.class as usize];
                if edge.class != LINK && fronts.last() != Some(&index) {
                    fronts.push(index);
                }
            }
            let first_child = first_children[index as usize];
            for child in
                std::iter::successors(all.get(first_child as usize), |child| all.get(child.next_sibling as usize))
            {
                boundaries[child.boundary.start as usize..child.boundary.end as usize]
                    .iter()
                    .copied()
                    .for_each(&mut note);
            }
            boundary.sort_unstable();
            let (parent, start) =
                (boundary.first().map_or(NONE, |&node| owners[node as usize]), boundaries.len() as u32);
            let (first_bunch, mut column) = (bunches.len() as u32, pivots as usize);
            for own in boundary.chunk_by(|a, b| a / LANES as u32 == b / LANES as u32) {
                let lanes = own.iter().fold(0, |lanes, node| lanes | 1 << (node % LANES as u32));
                bunches.push(Bunch { block: own[0] / LANES as u32, lanes, column: column as u16 });
                column += own.len();
            }
            boundaries.append(&mut boundary);
            let next_sibling =
                first_children.get_mut(parent as usize).map_or(NONE, |own| std::mem::replace(own, index));
            let nodes = below[index as usize];
            below.get_mut(parent as usize).into_iter().for_each(|total| *total += nodes);
            let (boundary, keeps_update) = (start..boundaries.len() as u32, nodes >= least_kept);
            let front = Front {
                first,
                pivots,
                boundary,
                bunches: first_bunch..bunches.len() as u32,
                parent,
                first_child,
                next_sibling,
                keeps_update,
            };
            entries_left = entries_left.checked_sub(Some(front.width()).filter(|&width| width <= WIDEST)?.pow(2))?;
            blocks += u64::from(nodes) * front.row_start(pivots as usize) as u64;
            all.push(front);
            first += pivots;
        }
        boundaries.shrink_to_fit();
        bunches.shrink_to_fit();
        Some(Self {
            climb_blocks: (blocks / owners.len().max(1) as u64) as usize,
            all,
            owners,
            boundaries,
            bunches,
            of_classes,
            directions,
        })
    }

    /// Ascending.
    #[inline]
    pub(super) fn boundary(&self, front: &Front) -> &[u32] {
        &self.boundaries[front.boundary.start as usize..front.boundary.end as usize]
    }

    /// Ascending.
    #[inline]
    pub(super) fn bunches(&self, front: &Front) -> &[Bunch] {
        &self.bunches[front.bunches.start as usize..front.bunches.end as usize]
    }

    /// The place of a node, which is no lower than the front's first, among its pivots and then its boundary.
    #[inline]
    pub(super) fn column(&self, front: &Front, node: u32) -> Option<usize> {
        match (node - front.first).checked_sub(front.pivots) {
            None => Some((node - front.first) as usize),
            Some(_) => {
                let (bunches, bit) = (self.bunches(front), 1 << (node % LANES as u32));
                let bunch = bunches[bunches.binary_search_by_key(&(node / LANES as u32), |own| own.block).ok()?];
                (bunch.lanes & bit != 0)
                    .then(|| bunch.column as usize + (bunch.lanes & (bit - 1)).count_ones() as usize)
            }
        }
    }

    /// One side's rows of a front.
    #[inline(always)]
    pub(super) fn side<'a, T>(&self, front: &Front, both: &'a [T], side: usize) -> &'a [T] {
        if side == DOWN && self.directions == 2 { &both[front.row_start(front.pivots as usize)..] } else { both }
    }

    pub(super) fn children(&self, front: &Front) -> impl Iterator<Item = u32> + use<'_> {
        let some = |front: u32| (front != NONE).then_some(front);
        std::iter::successors(some(front.first_child), move |&child| some(self.all[child as usize].next_sibling))
    }

    pub(super) fn bytes(&self) -> usize {
        let classes = self.of_classes.iter().map(|fronts| size_of_val(fronts) + size_of_val(&fronts[..]));
        size_of_val(&self.all[..])
            + size_of_val(&self.owners[..])
            + size_of_val(&self.boundaries[..])
            + size_of_val(&self.bunches[..])
            + classes.sum::<usize>()
    }
}
