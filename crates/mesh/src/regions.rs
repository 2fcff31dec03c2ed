//! Groups polygons into regions, so that reachability needs no search of the mesh.
//!
//! A region is connected ground of one zone, so a door or a filter opens or blocks it whole. The graph of regions grows
//! with the doors, areas and links, and not with the size of the level.

use navbake_format::NONE;
use navbake_kernel::Bounds;

use crate::elements::Region;
use crate::mesh::Mesh;

impl Mesh {
    /// Empties a region, and parts it from its neighbours.
    pub(crate) fn dissolve(&mut self, region: u32) {
        self.regions[region as usize].polygons.clear();
        while let Some((beyond, _)) = self.regions[region as usize].ways.pop() {
            self.regions[beyond as usize].ways.retain(|way| way.0 != region);
        }
    }

    /// Puts `polygons` in new regions, which it returns. Those take the slots of `unused` first.
    pub(crate) fn group(
        &mut self,
        polygons: &[u32],
        unused: &mut Vec<u32>,
        may_join: impl Fn([u32; 2]) -> bool,
    ) -> Vec<u32> {
        polygons.iter().for_each(|&polygon| self.polygons[polygon as usize].region = NONE);
        let (mut found, mut stack, mut ways) = (Vec::new(), Vec::new(), Vec::new());
        for &seed in polygons {
            if self.polygon(seed).region != NONE {
                continue;
            }
            let (index, zone) = (unused.pop().unwrap_or(self.regions.len() as u32), self.polygon(seed).zone);
            let mut region = Region { zone, bounds: Bounds::EMPTY, polygons: Vec::new(), ways: Vec::new() };
            self.polygons[seed as usize].region = index;
            stack.push(seed);
            while let Some(polygon) = stack.pop() {
                if zone != 0 {
                    region.bounds = region.bounds.union(self.bounds(polygon));
                }
                region.polygons.push((polygon, region.area() + self.twice_area(polygon) / 2.0));
                for portal in self.portals_of(polygon) {
                    let (beyond, zone_beyond) = (self.portal(portal).beyond, self.portal(portal).zone_beyond);
                    if zone_beyond != zone || !may_join([polygon, beyond]) {
                        ways.push((index, beyond, NONE));
                    } else if std::mem::replace(&mut self.polygons[beyond as usize].region, index) == NONE {
                        stack.push(beyond);
                    }
                }
                let laid = self.link_ends_of(polygon).filter(|&end| self.link_end(end).is_laid);
                ways.extend(laid.map(|end| (index, self.link_end(end ^ 1).polygon, end)));
            }
            match self.regions.get_mut(index as usize) {
                Some(slot) => *slot = region,
                None => self.regions.push(region),
            }
            found.push(index);
        }
        let both_ways = |(from, beyond, end): (u32, u32, u32)| {
            let to = self.polygon(beyond).region;
            [(from, to, end), (to, from, if end == NONE { NONE } else { end ^ 1 })]
        };
        let mut ways: Vec<(u32, u32, u32)> =
            ways.into_iter().flat_map(both_ways).filter(|way| way.0 != way.1).collect();
        ways.sort_unstable();
        ways.dedup();
        ways.into_iter().for_each(|(from, to, end)| self.regions[from as usize].ways.push((to, end)));
        found
    }
}
