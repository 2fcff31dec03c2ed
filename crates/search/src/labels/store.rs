//! The labels in memory, unpacked from the file's trees.

use navbake_format::{Forest, FormatError};
use navbake_kernel::{LEFT, RIGHT, Vec2};
use navbake_mesh::Mesh;

use super::sight::{Bend, Openings};

/// Hubs, vertices and places in a tree. Most meshes need only 16 bits, which saves two fifths of the memory.
pub trait Id: Copy + Default + Into<u32> + TryFrom<usize> {}
impl Id for u16 {}
impl Id for u32 {}

#[derive(Clone, Copy, Default)]
pub(super) struct Entry<I> {
    /// In the labels' unit. Below 2^30.
    pub(super) distance: u32,
    pub(super) hub: I,
    /// The reflex vertex's place in the hub's tree.
    node: I,
}

#[derive(Clone, Copy)]
struct Node<I> {
    vertex: I,
    /// The hub is its own parent.
    parent: I,
}

pub struct Labels<I> {
    /// Lattice units in one unit of distance.
    pub(super) unit: f64,
    /// Where each half label starts in `entries`. Its hubs ascend.
    label_starts: Vec<u32>,
    entries: Vec<Entry<I>>,
    pub(super) tree_starts: Vec<u32>,
    /// In preorder, so that a way to the hub stays within a few cache lines.
    nodes: Vec<Node<I>>,
    pub(super) openings: Openings,
}

pub enum HubLabels {
    Narrow(Labels<u16>),
    Wide(Labels<u32>),
}

impl HubLabels {
    pub fn unpack(mesh: &Mesh, forest: &Forest) -> Result<Self, FormatError> {
        if is_narrow(mesh.vertices.len()) {
            Labels::unpack(mesh, forest).map(Self::Narrow)
        } else {
            Labels::unpack(mesh, forest).map(Self::Wide)
        }
    }

    /// The most tree nodes whose labels fit in `bytes`.
    pub fn entries_within(bytes: u64, mesh: &Mesh) -> Option<u64> {
        let vertices = mesh.vertices.len();
        let sizes =
            [(size_of::<Entry<u32>>(), size_of::<Node<u32>>()), (size_of::<Entry<u16>>(), size_of::<Node<u16>>())];
        let (entry, node) = sizes[usize::from(is_narrow(vertices))];
        // Each vertex has two starts of half labels and, as a hub, a start of a tree and a second entry of its own.
        let fixed = (vertices + 1) * (3 * size_of::<u32>() + entry) + Openings::bytes_for(mesh.portals.len());
        Some((bytes.checked_sub(fixed as u64)? / (entry + node) as u64).min(MOST_NODES as u64))
    }

    /// The memory that they take.
    pub fn bytes(&self, mesh: &Mesh) -> u64 {
        Openings::bytes_for(mesh.portals.len()) as u64
            + match self {
                Self::Narrow(labels) => labels.bytes(),
                Self::Wide(labels) => labels.bytes(),
            }
    }
}

/// Keeps the number of entries within 32 bits.
const MOST_NODES: usize = 1 << 30;

fn is_narrow(vertices: usize) -> bool {
    vertices <= usize::from(u16::MAX)
}

/// A direction into the wall at each bend. The side of a way that touches the reflex vertex is the side that this is
/// on.
fn inward_directions(mesh: &Mesh) -> Vec<Vec2> {
    let inward = |vertex: u32| mesh.walls_at(vertex).map_or(Vec2::ZERO, |[leaving, arriving]| leaving + arriving);
    (0..).zip(&mesh.vertices).map(|(index, vertex)| if vertex.is_reflex { inward(index) } else { Vec2::ZERO }).collect()
}

impl<I: Id> Labels<I> {
    fn unpack(mesh: &Mesh, forest: &Forest) -> Result<Self, FormatError> {
        let inward = inward_directions(mesh);
        let mut label_starts = vec![0; 2 * mesh.vertices.len() + 2];
        let (mut tree_starts, mut nodes) = (Vec::new(), Vec::new());
        // Each node's half label and distance, and each ancestor's place, position and distance.
        let (mut members, mut ancestors) = (Vec::<(u32, f64)>::new(), Vec::<(I, Vec2, f64)>::new());
        let (mut fits, mut farthest, mut first) = (true, 0.0_f64, 0);
        forest.for_each(mesh.vertices.len(), |node| {
            let mut id = |index: usize| I::try_from(index).inspect_err(|_| fits = false).unwrap_or_default();
            let at = Vec2::from(mesh.vertices[node.vertex as usize].at);
            ancestors.truncate(node.depth as usize);
            let (parent, side, distance) = match ancestors.last() {
                Some(&(parent, ahead, rest)) => {
                    let side = if (ahead - at).cross(inward[node.vertex as usize]) > 0.0 { LEFT } else { RIGHT };
                    (parent, side, rest + ahead.distance(at))
                }
                None => {
                    first = nodes.len();
                    tree_starts.push(first as u32);
                    id(tree_starts.len());
                    // A hub is in both halves of its own label.
                    label_starts[2 * node.vertex as usize + LEFT + 2] += 1;
                    (I::default(), RIGHT, 0.0)
                }
            };
            let label = 2 * node.vertex + side as u32;
            label_starts[label as usize + 2] += 1;
            farthest = farthest.max(distance);
            ancestors.push((id(nodes.len() - first), at, distance));
            nodes.push(Node { vertex: id(node.vertex as usize), parent });
            members.push((label, distance));
        })?;
        if !fits || nodes.len() > MOST_NODES {
            return Err(FormatError::Damaged("the hub trees are too large for their mesh"));
        }
        tree_starts.push(nodes.len() as u32);
        nodes.shrink_to_fit();

        // Counts sit two places on, so that filling each label moves its start into place.
        for label in 1..label_starts.len() {
            label_starts[label] += label_starts[label - 1];
        }
        let mut entries = vec![Entry::default(); nodes.len() + tree_starts.len() - 1];
        // No straight line on the lattice is longer than 2^27 lattice units, so the way to a reflex vertex fits this
        // unit too.
        let unit = farthest.max(f64::from(1 << 27)) / f64::from((1 << 30) - 1);
        let id = |index: usize| I::try_from(index).unwrap_or_default();
        for (hub, range) in tree_starts.windows(2).enumerate() {
            let tree = &members[range[0] as usize..range[1] as usize];
            for (node, &(label, distance)) in tree.iter().enumerate().chain([(0, &(tree[0].0 + 1, 0.0))]) {
                let free = &mut label_starts[label as usize + 1];
                entries[*free as usize] =
                    Entry { distance: (distance / unit + 0.5) as u32, hub: id(hub), node: id(node) };
                *free += 1;
            }
        }
        Ok(Self { unit, label_starts, entries, tree_starts, nodes, openings: Openings::new(mesh) })
    }

    fn bytes(&self) -> u64 {
        let starts = size_of_val(&self.label_starts[..]) + size_of_val(&self.tree_starts[..]);
        (starts + size_of_val(&self.entries[..]) + size_of_val(&self.nodes[..])) as u64
    }

    #[inline]
    pub(super) fn label(&self, bend: &Bend) -> &[Entry<I>] {
        &self.entries
            [self.label_starts[bend.label as usize] as usize..self.label_starts[bend.label as usize + 1] as usize]
    }

    #[inline]
    pub(super) fn units(&self, bend: &Bend) -> u64 {
        u64::from((bend.distance / self.unit + 0.5) as u32)
    }

    /// Appends the vertices from an entry's reflex vertex to its hub.
    #[inline]
    pub(super) fn climb(&self, entry: Entry<I>, vertices: &mut Vec<u32>) {
        let tree = &self.nodes[self.tree_starts[entry.hub.into() as usize] as usize..];
        let mut place: u32 = entry.node.into();
        loop {
            let node = tree[place as usize];
            vertices.push(node.vertex.into());
            if place == 0 {
                return;
            }
            place = node.parent.into();
        }
    }
}
