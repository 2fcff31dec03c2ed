//! What can be reached from where, by a walk of the small graph of regions.

use navbake_mesh::{Ground, Mesh, NONE};

use crate::metric::Metric;
use crate::scratch::Stamped;

/// Scratch for walking the graph of regions.
#[derive(Default)]
pub struct Reach {
    seen: Stamped<()>,
    queue: Vec<u32>,
}

impl Reach {
    /// Whether any way leads from one open polygon to another.
    #[inline]
    pub fn connects(&mut self, mesh: Ground, metric: Metric, from: u32, to: u32) -> bool {
        let (start, goal) = (mesh.polygon(from), mesh.polygon(to));
        if start.region == goal.region || (start.island == goal.island && !metric.blocks && !mesh.is_cut()) {
            return true;
        }
        (start.island == goal.island || metric.uses_links || mesh.has_new_ways())
            && self.spread(&mesh, metric, from, goal.region)
    }

    /// Finds all that can be reached from a polygon, for [`has`](Self::has) to tell.
    pub fn flood(&mut self, mesh: &Mesh, metric: Metric, from: u32) {
        self.spread(mesh, metric, from, NONE);
    }

    pub fn has(&self, mesh: &Mesh, polygon: u32) -> bool {
        self.seen.get(mesh.polygon(polygon).region).is_some()
    }

    /// The regions that the latest flood reached.
    pub fn regions(&self) -> &[u32] {
        &self.queue
    }

    fn spread(&mut self, mesh: &Mesh, metric: Metric, from: u32, goal: u32) -> bool {
        let regions = &mesh.regions;
        self.seen.reset(regions.len());
        self.queue.clear();
        self.queue.push(mesh.polygon(from).region);
        self.seen.set(mesh.polygon(from).region, ());
        let mut next = 0;
        while let Some(&region) = self.queue.get(next) {
            next += 1;
            for &(beyond, end) in &regions[region as usize].ways {
                if self.seen.get(beyond).is_none()
                    && metric.is_open(regions[beyond as usize].zone)
                    && (end == NONE || metric.may_take(mesh.link_end(end)))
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
