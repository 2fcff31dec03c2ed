//! The cheapest way from some sources to every point, kept so that any point's can be read off.
//!
//! The interval search leaves each polygon with the few roots that see into it. A point's way starts toward the
//! cheapest of those that see the point itself.

use super::intervals::{Intervals, Root, RootKind, Task, View};
use super::refraction;
use crate::layout::{Layout, Portal, Spot};
use crate::scratch::Stamped;
use crate::terrain::Terrain;
use navbake_kernel::vec2::Vec2;

#[derive(Default)]
pub(crate) struct Survey {
    pub(crate) roots: Vec<Root>,
    /// By polygon, and then by least cost.
    views: Vec<View>,
    /// Each polygon's range of `views`.
    ranges: Stamped<[u32; 2]>,
    /// In steps.
    pub(crate) limit: f64,
}

/// The first stretch of a point's way to the sources.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    /// Of the whole way, in steps.
    pub(crate) cost: f64,
    pub(crate) root: u32,
    /// Where the stretch ends: at the root or, on a border, beside it.
    pub(crate) toward: Vec2,
}

impl Survey {
    pub(crate) fn take(
        &mut self,
        search: &mut Intervals,
        layout: &Layout,
        terrain: Terrain,
        task: Task,
        sources: &[Spot],
    ) {
        search.start(layout, terrain, Task { surveys: true, ..task }, sources, &[]);
        search.run(layout, terrain, &mut { usize::MAX });
        self.roots.clone_from(&search.roots);
        self.limit = task.limit;
        // A counting sort, which keeps the search's own order of rising cost within each polygon.
        self.ranges.reset(layout.polygon_count());
        for view in &search.views {
            let [_, count] = self.ranges.get(view.polygon).unwrap_or_default();
            self.ranges.set(view.polygon, [u32::MAX, count + 1]);
        }
        self.views.clone_from(&search.views);
        let mut free = 0;
        for view in &search.views {
            let [first, next] = match self.ranges.get(view.polygon) {
                Some([u32::MAX, count]) => {
                    free += count;
                    [free - count; 2]
                }
                range => range.unwrap_or_default(),
            };
            self.views[next as usize] = *view;
            self.ranges.set(view.polygon, [first, next + 1]);
        }
    }

    /// The views of each polygon that was reached, the cheapest polygon first.
    pub(crate) fn polygons(&self) -> impl Iterator<Item = &[View]> + Clone {
        self.views.chunk_by(|a, b| a.polygon == b.polygon)
    }

    /// `None` if no way within the limit leads to the point `at` of `polygon`.
    #[inline]
    pub(crate) fn read(&self, layout: &Layout, polygon: u32, at: Vec2) -> Option<Reading> {
        let [first, end] = self.ranges.get(polygon)?;
        let mut best = Reading { cost: f64::INFINITY, root: 0, toward: at };
        let mut refracted = None;
        for view in &self.views[first as usize..end as usize] {
            let root = &self.roots[view.root as usize];
            if view.least > best.cost && layout.border_count == 0 {
                break;
            }
            let (cost, toward) = match root.kind {
                RootKind::Border { portal, stretch } if layout.portal(portal).beyond == polygon => {
                    if refracted.replace((portal, root.parent, stretch)) == Some((portal, root.parent, stretch)) {
                        continue;
                    }
                    self.refract(layout.portal(portal), stretch, root, at)
                }
                _ if view.cone.hides(at - root.at) != [false; 2] => continue,
                _ => (root.cost + root.weight * at.distance(root.at), root.at),
            };
            if cost < best.cost {
                best = Reading { cost, root: view.root, toward };
            }
        }
        (best.cost.is_finite() && best.cost <= self.limit).then_some(best)
    }

    /// Beside a border, crosses it where it suits this point and not where the search happened to.
    fn refract(&self, border: &Portal, stretch: [f32; 2], root: &Root, at: Vec2) -> (f64, Vec2) {
        let parent = &self.roots[root.parent as usize];
        let share = refraction::crossing(
            border.span(),
            stretch.map(f64::from),
            [(at, root.weight), (parent.at, parent.weight)],
        );
        let toward = border.point(share);
        (parent.cost + parent.weight * parent.at.distance(toward) + root.weight * toward.distance(at), toward)
    }
}
