//! What a journey has learnt of chunks in which doors, a filter or obstacles bar some ways.
//!
//! The baked costs know nothing of those. Without this, a journey would be led back to each barrier as soon as its
//! chunk was unloaded.

use std::collections::BTreeMap;

use crate::layout::{Layout, NONE};
use crate::terrain::Terrain;
use crate::world::Chart;

#[derive(Clone, Debug, Default)]
pub(crate) struct Barriers(BTreeMap<u32, Parts>);

/// A number for each part of a chunk that was joined when it was last seen. One-way links join both ways here.
#[derive(Clone, Debug)]
pub(super) struct Parts {
    /// That of each of the chunk's exits.
    pub(super) exits: Vec<u32>,
    pub(super) goal: Option<u32>,
}

impl Barriers {
    /// `None` for a chunk that is loaded, or of which nothing is known.
    #[inline]
    pub(super) fn of(&self, layout: &Layout, chunk: u32) -> Option<&Parts> {
        self.0.get(&chunk).filter(|_| layout.sheet_of(chunk).is_none())
    }

    /// Looks at the chunks that a search went into, and again at those known ones that are loaded.
    pub(super) fn learn(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        chart: &Chart,
        entered: &mut Vec<u32>,
        goal: Option<u32>,
    ) {
        entered.extend(self.0.keys());
        entered.sort_unstable();
        entered.dedup();
        for &chunk in entered.iter().filter(|&&chunk| layout.sheet_of(chunk).is_some()) {
            if is_altered(layout, terrain, chart, chunk) {
                self.0.insert(chunk, Parts::of(layout, terrain, chart, chunk, goal));
            } else {
                self.0.remove(&chunk);
            }
        }
    }
}

/// Whether a chunk is loaded, and may differ from what was baked.
pub(super) fn is_altered(layout: &Layout, terrain: Terrain, chart: &Chart, chunk: u32) -> bool {
    let is_furnished = || chart.atlas.chunks[chunk as usize].zones != [0] || chart.link_ends_of(chunk).next().is_some();
    layout.sheet_of(chunk).is_some_and(|sheet| sheet.carved > 0 || (terrain.is_altered() && is_furnished()))
}

impl Parts {
    fn of(layout: &Layout, terrain: Terrain, chart: &Chart, chunk: u32, goal: Option<u32>) -> Self {
        let wholes = layout.sheet_of(chunk).into_iter().flat_map(|sheet| sheet.polygons.clone());
        let mut open = Vec::from_iter(wholes.flat_map(|whole| layout.pieces(whole)));
        open.retain(|&polygon| terrain.is_open(layout.cell(polygon).zone));
        open.sort_unstable();
        // The members of the sets are the exits, and then the open polygons.
        let exits = chart.exits_of(chunk);
        let of_exit = |exit: u32| exits.contains(&exit).then(|| exit - exits.start);
        let of_polygon = |polygon: u32| open.binary_search(&polygon).ok().map(|place| (exits.len() + place) as u32);
        let mut parents = Vec::from_iter(0..(exits.len() + open.len()) as u32);
        for (own, &polygon) in (exits.len() as u32..).zip(&open) {
            let by_edges = layout.edges_of(polygon).filter_map(|edge| match layout.edge_exits[edge as usize] {
                NONE => of_polygon(layout.portals.get(layout.edge(edge).portal as usize)?.beyond),
                exit => of_exit(exit),
            });
            let by_links = layout.link_ends_of(polygon).filter_map(|index| {
                let end = layout.link_end(index);
                match chart.link_exits[index as usize] {
                    NONE => of_polygon(layout.link_end(end.other).polygon).filter(|_| terrain.may_take(end)),
                    exit => of_exit(exit),
                }
            });
            for other in by_edges.chain(by_links) {
                let [own, other] = [own, other].map(|member| root(&mut parents, member));
                parents[own as usize] = other;
            }
        }
        let goal = goal.and_then(of_polygon).map(|member| root(&mut parents, member));
        Self { exits: (0..exits.len() as u32).map(|exit| root(&mut parents, exit)).collect(), goal }
    }
}

/// Of a member's set, halving the way to it.
fn root(parents: &mut [u32], mut member: u32) -> u32 {
    while parents[member as usize] != member {
        parents[member as usize] = parents[parents[member as usize] as usize];
        member = parents[member as usize];
    }
    member
}
