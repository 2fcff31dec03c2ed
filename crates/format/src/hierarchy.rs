//! The shape of a customizable contraction hierarchy: a graph on the mesh, and the order of its nodes.
//!
//! The file holds no weights. They depend on the game's doors and costs, and are put in at run time.

use crate::numbers::{read_number, write_number};

/// A graph whose nodes are numbered from the least important.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hierarchy {
    /// Lattice units in one unit of its weights.
    pub unit: f64,
    /// The most that two nodes on a border are apart, in lattice units.
    pub spacing: f64,
    /// A front with this many nodes in and below it keeps what a change beside it would otherwise have to work out
    /// again.
    pub least_kept: u32,
    /// Where each node is.
    pub sites: Vec<Site>,
    /// The lengths of the runs of nodes that are contracted together.
    pub fronts: Vec<u32>,
    /// The sets of zones that sightlines cross.
    pub classes: Vec<Vec<u32>>,
    /// Ascending.
    pub sightlines: Vec<Sightline>,
}

/// A place at which a cheapest way may bend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// A vertex, in all the polygons round it.
    Vertex(u32),
    /// The vertex at which this edge starts, in the edge's polygon alone.
    Corner(u32),
    /// A point on a border between two areas.
    Border {
        /// Either of the two twins.
        edge: u32,
        /// Of the way along it, in 65,536ths.
        fraction: u16,
    },
    /// Twice a link's number, plus one for its end.
    LinkEnd(u32),
}

/// A straight walk between two nodes, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sightline {
    /// The lesser first.
    pub nodes: [u32; 2],
    /// An index into [`Hierarchy::classes`].
    pub class: u32,
}

impl Hierarchy {
    /// Nodes and classes together stay below this, so that one of them and a weight fit in the 53 bits of an `f64`.
    pub const MOST_NODES: usize = (1 << 21) - 1;

    pub(crate) fn encode(&self) -> Vec<u8> {
        let mut bytes = [self.unit, self.spacing].map(f64::to_le_bytes).concat();
        let mut put = |number: u32| write_number(&mut bytes, number.into());
        put(self.least_kept);
        put(self.sites.len() as u32);
        for &site in &self.sites {
            match site {
                Site::Vertex(vertex) => put(4 * vertex),
                Site::Corner(edge) => put(4 * edge + 1),
                Site::Border { edge, fraction } => [4 * edge + 2, fraction.into()].into_iter().for_each(&mut put),
                Site::LinkEnd(end) => put(4 * end + 3),
            }
        }
        put(self.classes.len() as u32);
        for list in self.classes.iter().chain([&self.fronts]) {
            put(list.len() as u32);
            list.iter().copied().for_each(&mut put);
        }
        let mut rest = &self.sightlines[..];
        for node in 0..self.sites.len() as u32 {
            let (own, later) = rest.split_at(rest.partition_point(|line| line.nodes[0] == node));
            put(own.len() as u32);
            let (mut to, mut class) = (node, 0);
            for line in own {
                // A node's sightlines are nearly all of one class, which is written only where it changes.
                put(2 * (line.nodes[1] - to) + u32::from(line.class != class));
                (line.class != class).then(|| put(line.class));
                (to, class) = (line.nodes[1], line.class);
            }
            rest = later;
        }
        bytes
    }

    /// Each item takes a byte or more, so a false count runs out of bytes before it can use up memory.
    pub(crate) fn decode(bytes: &[u8]) -> Option<Self> {
        let ((unit, rest), mut sightlines) = (bytes.split_first_chunk()?, Vec::new());
        let (spacing, mut rest) = rest.split_first_chunk()?;
        let mut next = || u32::try_from(read_number(&mut rest)?).ok();
        let (least_kept, count) = (next()?, next()?);
        let site = |_| {
            let number = next()?;
            Some(match number % 4 {
                0 => Site::Vertex(number / 4),
                1 => Site::Corner(number / 4),
                2 => Site::Border { edge: number / 4, fraction: next()?.try_into().ok()? },
                _ => Site::LinkEnd(number / 4),
            })
        };
        let sites = (0..count).map(site).collect::<Option<_>>()?;
        let lists = (0..=next()?).map(|_| (0..next()?).map(|_| next()).collect::<Option<Vec<u32>>>());
        let mut classes = lists.collect::<Option<Vec<_>>>()?;
        let fronts = classes.pop()?;
        for node in 0..count {
            let (mut to, mut class) = (node, 0);
            for _ in 0..next()? {
                let number = next()?;
                (to, class) = (to.checked_add(number / 2)?, if number % 2 == 1 { next()? } else { class });
                sightlines.push(Sightline { nodes: [node, to], class });
            }
        }
        let [unit, spacing] = [*unit, *spacing].map(f64::from_le_bytes);
        rest.is_empty().then_some(Self { unit, spacing, least_kept, sites, fronts, classes, sightlines })
    }
}
