//! Reachability without a search of the mesh.
//!
//! A region is connected ground of one zone, so a door or a filter opens or blocks it whole. On a mesh, the graph of
//! regions grows with the doors, areas and links, and not with the size. In a world, a region also keeps within one
//! block of polygons, so that a change has only its own blocks to group again.

use std::ops::Range;

use super::{Bounds, Layout, NONE};
use crate::scratch::Stamped;
use crate::terrain::Terrain;

/// The whole polygons in a block. They follow a Hilbert curve, and so lie together.
const BLOCK: u32 = 64;

#[derive(Clone, Default)]
pub(crate) struct Regions {
    /// In a world, some are unused and have no polygons.
    pub(crate) all: Vec<Region>,
    /// On a mesh, the regions that are not plain ground.
    pub(crate) marked: Vec<u32>,
    /// On a mesh, the area of the regions up to and including each, in square steps.
    pub(crate) totals: Vec<f64>,
    /// In a world, the regions of each block, and the unused ones.
    of_blocks: Vec<Vec<u32>>,
    unused: Vec<u32>,
}

#[derive(Clone)]
pub(crate) struct Region {
    pub(crate) zone: u32,
    /// Empty for plain ground.
    pub(crate) bounds: Bounds,
    /// Each with the area of those up to and including it, in square steps.
    pub(crate) polygons: Vec<(u32, f64)>,
    /// The regions one step away, each with the link end that leads there, or [`NONE`] on foot. Each way has its
    /// reverse, though a link may not allow it.
    ways: Vec<(u32, u32)>,
}

impl Region {
    /// In square steps.
    pub(crate) fn area(&self) -> f64 {
        self.polygons.last().map_or(0.0, |last| last.1)
    }
}

impl Layout {
    /// Finds the regions of a mesh.
    pub(crate) fn group_whole(&mut self) {
        self.regions = Regions::default();
        let found = self.group(&Vec::from_iter(0..self.polygon_count() as u32), |_, _| true);
        let Regions { all, marked, totals, .. } = &mut self.regions;
        marked.extend(found.into_iter().filter(|&region| all[region as usize].zone != 0));
        all.iter().for_each(|region| totals.push(totals.last().unwrap_or(&0.0) + region.area()));
    }

    /// The block of a polygon.
    pub(crate) fn block(&self, polygon: u32) -> u32 {
        self.detail(polygon).whole / BLOCK
    }

    /// The blocks of some whole polygons.
    pub(crate) fn blocks(polygons: Range<u32>) -> Range<u32> {
        polygons.start / BLOCK..polygons.end.div_ceil(BLOCK)
    }

    /// Finds the regions of some blocks of a world anew. They must all differ.
    pub(crate) fn group_blocks(&mut self, blocks: &[u32]) {
        let (count, mut polygons) = (self.polygon_count() as u32, Vec::new());
        self.regions.of_blocks.resize_with(count.div_ceil(BLOCK) as usize, Vec::new);
        for &block in blocks {
            let Regions { all, of_blocks, unused, .. } = &mut self.regions;
            for region in of_blocks[block as usize].drain(..) {
                all[region as usize].polygons.clear();
                while let Some((beyond, _)) = all[region as usize].ways.pop() {
                    all[beyond as usize].ways.retain(|way| way.0 != region);
                }
                unused.push(region);
            }
            let slots = BLOCK * block..count.min(BLOCK * (block + 1));
            polygons.extend(slots.filter(|&slot| self.detail(slot).whole == slot).flat_map(|whole| self.pieces(whole)));
        }
        for region in self.group(&polygons, |layout, [a, b]| layout.block(a) == layout.block(b)) {
            let block = self.block(self.regions.all[region as usize].polygons[0].0);
            self.regions.of_blocks[block as usize].push(region);
        }
    }

    /// Puts `polygons` in new regions, which it returns.
    fn group(&mut self, polygons: &[u32], may_join: impl Fn(&Self, [u32; 2]) -> bool) -> Vec<u32> {
        polygons.iter().for_each(|&polygon| self.cells[polygon as usize].region = NONE);
        let (mut found, mut stack, mut ways) = (Vec::new(), Vec::new(), Vec::new());
        for &seed in polygons {
            if self.cell(seed).region != NONE {
                continue;
            }
            let (index, zone) =
                (self.regions.unused.pop().unwrap_or(self.regions.all.len() as u32), self.cell(seed).zone);
            let mut region = Region { zone, bounds: Bounds::EMPTY, polygons: Vec::new(), ways: Vec::new() };
            self.cells[seed as usize].region = index;
            stack.push(seed);
            while let Some(polygon) = stack.pop() {
                if zone != 0 {
                    region.bounds = region.bounds.union(self.bounds(polygon));
                }
                region.polygons.push((polygon, region.area() + self.twice_area(polygon) / 2.0));
                for portal in self.portals_of(polygon) {
                    let (beyond, zone_beyond) = (self.portal(portal).beyond, self.portal(portal).zone_beyond);
                    if zone_beyond != zone || !may_join(self, [polygon, beyond]) {
                        ways.push((index, beyond, NONE));
                    } else if std::mem::replace(&mut self.cells[beyond as usize].region, index) == NONE {
                        stack.push(beyond);
                    }
                }
                let laid = self.link_ends_of(polygon).filter(|&end| self.link_end(end).is_laid);
                ways.extend(laid.map(|end| (index, self.link_end(end ^ 1).polygon, end)));
            }
            match self.regions.all.get_mut(index as usize) {
                Some(slot) => *slot = region,
                None => self.regions.all.push(region),
            }
            found.push(index);
        }
        let both_ways = |(from, beyond, end): (u32, u32, u32)| {
            let to = self.cell(beyond).region;
            [(from, to, end), (to, from, if end == NONE { NONE } else { end ^ 1 })]
        };
        let mut ways: Vec<(u32, u32, u32)> =
            ways.into_iter().flat_map(both_ways).filter(|way| way.0 != way.1).collect();
        ways.sort_unstable();
        ways.dedup();
        ways.into_iter().for_each(|(from, to, end)| self.regions.all[from as usize].ways.push((to, end)));
        found
    }
}

/// Scratch for walking the graph of regions.
#[derive(Default)]
pub(crate) struct Reach {
    seen: Stamped<()>,
    queue: Vec<u32>,
}

impl Reach {
    /// Whether any way leads from one open polygon to another.
    #[inline]
    pub(crate) fn connects(&mut self, layout: &Layout, terrain: Terrain, from: u32, to: u32) -> bool {
        let (start, goal) = (layout.cell(from), layout.cell(to));
        if start.region == goal.region || (start.island == goal.island && !terrain.blocks && !layout.is_cut) {
            return true;
        }
        (start.island == goal.island || terrain.uses_links) && self.spread(layout, terrain, from, goal.region)
    }

    /// Finds all that can be reached from a polygon, for [`has`](Self::has) to tell.
    pub(crate) fn flood(&mut self, layout: &Layout, terrain: Terrain, from: u32) {
        self.spread(layout, terrain, from, NONE);
    }

    pub(crate) fn has(&self, layout: &Layout, polygon: u32) -> bool {
        self.seen.get(layout.cell(polygon).region).is_some()
    }

    /// The regions that the latest flood reached.
    pub(crate) fn regions(&self) -> &[u32] {
        &self.queue
    }

    fn spread(&mut self, layout: &Layout, terrain: Terrain, from: u32, goal: u32) -> bool {
        let regions = &layout.regions.all;
        self.seen.reset(regions.len());
        self.queue.clear();
        self.queue.push(layout.cell(from).region);
        self.seen.set(layout.cell(from).region, ());
        let mut next = 0;
        while let Some(&region) = self.queue.get(next) {
            next += 1;
            for &(beyond, end) in &regions[region as usize].ways {
                if self.seen.get(beyond).is_none()
                    && terrain.is_open(regions[beyond as usize].zone)
                    && (end == NONE || terrain.may_take(layout.link_end(end)))
                {
                    if beyond == goal {
                        return true;
                    }
                    self.seen.set(beyond, ());
                    self.queue.push(beyond);
                }
            }
        }
        false
    }
}
