//! The cheapest way from some sources to every point, kept so that any point's can be read off.
//!
//! Polyanya leaves each polygon with the few roots that see into it. A point's way starts toward the
//! cheapest of those that see the point itself.

use navbake_kernel::Vec2;
use navbake_mesh::{Ground, Mesh, Portal, Spot};

use crate::metric::Metric;
use crate::polyanya::{Descent, Polyanya, Root, RootKind, Task, View};
use crate::refraction;
use crate::scratch::Stamped;

#[derive(Default)]
pub struct Survey {
    pub roots: Vec<Root>,
    /// By polygon, and then by least cost. A repair leaves unused ones between the polygons.
    views: Vec<View>,
    /// Each polygon's range of `views`.
    ranges: Stamped<[u32; 2]>,
    /// Empty unless it is to be repaired.
    pub(crate) descents: Vec<Descent>,
    /// In lattice units.
    pub limit: f64,
}

/// The first stretch of a point's way to the sources.
#[derive(Clone, Copy)]
pub struct Reading {
    /// Of the whole way, in lattice units.
    pub cost: f64,
    pub root: u32,
    /// Where the stretch ends: at the root or, on a border, beside it.
    pub toward: Vec2,
}

impl Survey {
    pub fn take(&mut self, search: &mut Polyanya, mesh: Ground, metric: Metric, task: Task, sources: &[Spot]) {
        search.start(mesh, metric, Task { surveys: true, ..task }, sources, &[]);
        search.run(mesh, metric, &mut { usize::MAX });
        self.roots.clone_from(&search.roots);
        self.limit = task.limit;
        // A counting sort, which keeps the search's own order of rising cost within each polygon.
        self.ranges.reset(mesh.polygon_count());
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

    /// The views of each polygon that was reached, the cheapest polygon first. It must not have been repaired.
    pub fn polygons(&self) -> impl Iterator<Item = &[View]> + Clone {
        self.views.chunk_by(|a, b| a.polygon == b.polygon)
    }

    /// The views in its memory, used or not.
    pub(crate) fn size(&self) -> usize {
        self.views.len()
    }

    /// Makes room for the polygons that a world has gained.
    pub(crate) fn make_room(&mut self, mesh: &Mesh) {
        self.ranges.grow(mesh.polygon_count());
    }

    #[inline]
    pub(crate) fn views_of(&self, polygon: u32) -> &[View] {
        self.ranges.get(polygon).map_or(&[], |[first, end]| &self.views[first as usize..end as usize])
    }

    /// Takes a polygon's dropped views out of use.
    pub(crate) fn sweep(&mut self, polygon: u32) {
        let Some([first, end]) = self.ranges.get(polygon) else { return };
        let mut kept = first;
        for index in first..end {
            let view = self.views[index as usize];
            self.views[kept as usize] = view;
            kept += u32::from(!self.descents[view.id as usize].is_dropped());
        }
        self.ranges.set(polygon, [first, kept]);
    }

    /// Adds those of some views that it does not have. A polygon that gains any moves to the end of the list.
    pub(crate) fn merge(&mut self, views: &mut Vec<View>) {
        views.retain(|new| !self.views_of(new.polygon).iter().any(|old| old.is(new.root, new.cone)));
        views.sort_unstable_by_key(|view| view.polygon);
        for gained in views.chunk_by(|a, b| a.polygon == b.polygon) {
            let ([first, end], start) = (self.ranges.get(gained[0].polygon).unwrap_or_default(), self.views.len());
            self.views.extend_from_within(first as usize..end as usize);
            self.views.extend(gained);
            self.views[start..].sort_unstable_by(|a, b| a.least.total_cmp(&b.least).then(a.id.cmp(&b.id)));
            self.ranges.set(gained[0].polygon, [start as u32, self.views.len() as u32]);
        }
    }

    /// `None` if no way within the limit leads to the point `at` of `polygon`.
    #[inline]
    pub fn read(&self, mesh: &Mesh, polygon: u32, at: Vec2) -> Option<Reading> {
        let [first, end] = self.ranges.get(polygon)?;
        let mut best = Reading { cost: f64::INFINITY, root: 0, toward: at };
        let mut refracted = None;
        for view in &self.views[first as usize..end as usize] {
            let root = &self.roots[view.root as usize];
            if view.least > best.cost && mesh.border_count == 0 {
                break;
            }
            let (cost, toward) = match root.kind {
                RootKind::Border { portal, stretch, .. } if mesh.portal(portal).beyond == polygon => {
                    if refracted.replace((portal, root.parent, stretch)) == Some((portal, root.parent, stretch)) {
                        continue;
                    }
                    self.refract(mesh.portal(portal), stretch, root, at)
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
        let fraction = refraction::crossing(
            border.segment(),
            stretch.map(f64::from),
            [(at, root.weight), (parent.at, parent.weight)],
        );
        let toward = border.point(fraction);
        (parent.cost + parent.weight * parent.at.distance(toward) + root.weight * toward.distance(at), toward)
    }
}
