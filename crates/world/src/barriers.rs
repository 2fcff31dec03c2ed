//! What a journey has learnt of chunks in which doors, a filter or obstacles bar some ways.
//!
//! The baked costs know nothing of those. Without this, a journey would be led back to each barrier as soon as its
//! chunk was unloaded.

use std::collections::BTreeMap;

use navbake_kernel::sets::Sets;
use navbake_mesh::{Directory, EditedMesh, NONE};
use navbake_search::Metric;

#[derive(Clone, Debug, Default)]
pub struct Barriers(BTreeMap<u32, Parts>);

/// A number for each part of a chunk that was joined when it was last seen. One-way links join both ways here.
#[derive(Clone, Debug)]
pub(crate) struct Parts {
    /// That of each of the chunk's exits.
    pub(crate) exits: Vec<u32>,
    pub(crate) goal: Option<u32>,
}

impl Barriers {
    /// `None` for a chunk that is loaded, or of which nothing is known.
    #[inline]
    pub(crate) fn of(&self, mesh: &EditedMesh, chunk: u32) -> Option<&Parts> {
        self.0.get(&chunk).filter(|_| mesh.sheet_of(chunk).is_none())
    }

    /// Looks at the chunks that a search went into, and again at those known ones that are loaded.
    pub(crate) fn learn(
        &mut self,
        mesh: &EditedMesh,
        metric: Metric,
        directory: &Directory,
        entered: &mut Vec<u32>,
        goal: Option<u32>,
    ) {
        entered.extend(self.0.keys());
        entered.sort_unstable();
        entered.dedup();
        for &chunk in entered.iter().filter(|&&chunk| mesh.sheet_of(chunk).is_some()) {
            if is_altered(mesh, metric, directory, chunk) {
                self.0.insert(chunk, Parts::of(mesh, metric, directory, chunk, goal));
            } else {
                self.0.remove(&chunk);
            }
        }
    }
}

/// Whether a chunk is loaded, and may differ from what was baked.
pub(crate) fn is_altered(mesh: &EditedMesh, metric: Metric, directory: &Directory, chunk: u32) -> bool {
    let is_furnished =
        || directory.atlas.chunks[chunk as usize].zones != [0] || directory.link_ends_of(chunk).next().is_some();
    mesh.sheet_of(chunk).is_some_and(|sheet| sheet.carved > 0 || (metric.is_altered() && is_furnished()))
}

impl Parts {
    fn of(mesh: &EditedMesh, metric: Metric, directory: &Directory, chunk: u32, goal: Option<u32>) -> Self {
        let wholes = mesh.sheet_of(chunk).into_iter().flat_map(|sheet| sheet.tree.polygons.clone());
        let mut open = Vec::from_iter(wholes.flat_map(|whole| mesh.pieces(whole)));
        open.retain(|&polygon| metric.is_open(mesh.polygon(polygon).zone));
        open.sort_unstable();
        // The members of the sets are the exits, and then the open polygons.
        let exits = directory.exits_of(chunk);
        let of_exit = |exit: u32| exits.contains(&exit).then(|| exit - exits.start);
        let of_polygon = |polygon: u32| open.binary_search(&polygon).ok().map(|place| (exits.len() + place) as u32);
        let mut sets = Sets::new(exits.len() + open.len());
        for (own, &polygon) in (exits.len() as u32..).zip(&open) {
            let by_edges = mesh.edges_of(polygon).filter_map(|edge| match mesh.exit_on(edge) {
                NONE => of_polygon(mesh.portals.get(mesh.edge(edge).portal as usize)?.beyond),
                exit => of_exit(exit),
            });
            let by_links = mesh.link_ends_of(polygon).filter_map(|index| {
                let end = mesh.link_end(index);
                match directory.link_exits[index as usize] {
                    NONE => of_polygon(mesh.link_end(end.other).polygon).filter(|_| metric.may_take(end)),
                    exit => of_exit(exit),
                }
            });
            by_edges.chain(by_links).for_each(|other| sets.unite(own, other));
        }
        let goal = goal.and_then(of_polygon).map(|member| sets.root(member));
        Self { exits: (0..exits.len() as u32).map(|exit| sets.root(exit)).collect(), goal }
    }
}
