//! Finds the *seeds* of a query: the nodes at which a cheapest way from one of its ends can first bend.
//!
//! The look goes through open doors, and stops at each border between areas. As the labels' does, it takes a vertex
//! only if that hides something of use, and it keeps out of dead ends, unless they hold a link or another area.

use std::ops::{ControlFlow, Range};

use navbake_format::Site;
use navbake_kernel::{LEFT, RIGHT, Vec2};
use navbake_mesh::{Mesh, NONE, Spot};

use super::graph::Graph;
use super::openings::{BORDER, FLAGS, FURNISHED, GATE, LINKS, Opening, Openings};
use super::pricing::whole;
use crate::cone::Cone;
use crate::metric::Metric;
use crate::walk::{Exit, Viewer, Walk};
use crate::way::Waypoint;

/// A way is nearly straight if it is at most this many times as long as the straight line.
const NEARLY_STRAIGHT: f64 = 1.5;

/// A node in sight of an end.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub(super) node: u32,
    pub(super) weight: u32,
    /// The least that a whole way by it can weigh.
    pub(super) at_least: u32,
    /// A zone of the area that the way there crosses.
    pub(super) zone: u32,
    /// If the way there first meets a border and then runs along it, the opening; otherwise [`NONE`]. With the fraction
    /// of the way from right to left at which it meets it.
    bent: (u32, f32),
}

impl Seed {
    pub(super) fn straight(node: u32, weight: u32, zone: u32) -> Self {
        Self { node, weight, at_least: weight, zone, bent: (NONE, 0.0) }
    }

    /// Where the way to it meets a border first, if it does. That has the zone beyond the border.
    pub(super) fn bend(&self, mesh: &Mesh, openings: &Openings) -> Option<Waypoint> {
        let portal = mesh.portal(openings.details.get(self.bent.0 as usize)?.portal);
        let site = Some(Site::Border { edge: portal.edge, fraction: 0 });
        Some(Waypoint::new(portal.point(self.bent.1.into()), site, portal.zone_beyond))
    }
}

/// What one end sees.
#[derive(Default)]
pub(super) struct Look {
    pub(super) seeds: Vec<Seed>,
    /// The way straight to the other end, if that is in sight. Its node is [`NONE`].
    pub(super) straight: Option<Seed>,
    /// Whether a seed lies in line with the other end, so that a line of sight to it may have no width.
    pub(super) is_in_line: bool,
    /// Polygons entered.
    pub(super) work: usize,
    /// For each area that the end touches, the first opening of a polygon there, and its zone.
    starts: Vec<(u32, u32)>,
}

/// The fixed part of a look.
#[derive(Clone, Copy)]
pub(super) struct Scenery<'a> {
    pub(super) mesh: &'a Mesh,
    pub(super) graph: &'a Graph,
    pub(super) openings: &'a Openings,
    pub(super) metric: Metric<'a>,
    /// The look may pass over whatever lies on no way this short in a straight line, in lattice units.
    pub(super) longest: f64,
}

struct Seeker<'a> {
    scenery: Scenery<'a>,
    look: &'a mut Look,
    side: usize,
    apex: Vec2,
    zone: u32,
    /// Turns a length in that zone into a weight.
    factor: f64,
    /// The other end's first opening and rank, and the way to it from the apex.
    goal: u32,
    rank: u32,
    target: Vec2,
    /// Whether nothing can beat a straight way.
    stops_at_goal: bool,
    /// Whether the longest way is so nearly straight that testing each opening against it pays.
    prunes: bool,
}

impl Look {
    /// `side` is 0 for the start and 1 for the goal. It breaks if the way straight to `to` is sure to be the cheapest.
    pub(super) fn take(&mut self, walk: &mut Walk, scenery: Scenery, ends: &[Spot; 2], side: usize) -> ControlFlow<()> {
        let (from, to) = (&ends[side], &ends[1 - side]);
        let Scenery { mesh, graph, openings, metric, .. } = scenery;
        self.seeds.clear();
        self.starts.clear();
        self.starts.push((openings.firsts[from.polygon as usize], mesh.polygon(from.polygon).zone));
        (self.straight, self.is_in_line) = (None, false);
        let (goal, rank) = (openings.firsts[to.polygon as usize], mesh.polygon(to.polygon).rank);
        let mut next = 0;
        while let Some(&(first, zone)) = self.starts.get(next) {
            next += 1;
            let (apex, target, weight) = (from.at, to.at - from.at, metric.weight(zone));
            let stops_at_goal = weight == 1.0 && !metric.uses_shortcuts();
            let mut seeker = Seeker {
                scenery,
                look: self,
                side,
                apex,
                zone,
                factor: weight / graph.unit,
                goal,
                rank,
                target,
                stops_at_goal,
                prunes: !target.is_within(scenery.longest / NEARLY_STRAIGHT),
            };
            for bend in walk.look(&mut seeker, apex, first, ())? {
                seeker.look.is_in_line |= (bend.ray.cross(target) == 0.0) & (bend.ray.dot(target - bend.ray) >= 0.0);
                seeker.sow(openings.details[bend.exit as usize].nodes[bend.side as usize], bend.ray);
            }
        }
        ControlFlow::Continue(())
    }
}

impl Seeker<'_> {
    #[inline(always)]
    fn sow(&mut self, node: u32, ray: Vec2) {
        self.keep(Seed::straight(node, whole(ray.length() * self.factor), self.zone), ray);
    }

    #[inline(always)]
    fn keep(&mut self, seed: Seed, ray: Vec2) {
        // The weight was rounded up, and a unit less is surely no more than the length.
        let left = self.scenery.longest - f64::from(seed.weight - 1) * self.scenery.graph.unit;
        if (seed.node != NONE) & (left >= 0.0) & (self.target - ray).is_within(left) {
            self.look.seeds.push(seed);
        }
    }

    /// Whether every way to the other end through an opening is too long.
    #[inline(always)]
    fn is_astray(&self, opening: &Opening) -> bool {
        let (right, left) = (Vec2::from(opening.right) - self.apex, Vec2::from(opening.left) - self.apex);
        let (along, behind) = (left - right, (left - right).cross(self.target - right).max(0.0));
        // A target on the apex's side of the opening is as far as its mirror image.
        let target = self.target - along.perpendicular() * (2.0 * behind / along.squared());
        let (is_right, is_left) = (right.cross(target) < 0.0, left.cross(target) > 0.0);
        let by = [target, left, right, right][2 * usize::from(is_right) + usize::from(is_left)];
        // Behind the apex, either end may be the nearer.
        let length = |by: Vec2| by.length() + by.distance(target);
        if is_right & is_left {
            length(right).min(length(left)) > self.scenery.longest
        } else {
            length(by) > self.scenery.longest
        }
    }

    /// Returns whether any lie in the cone's right and left shadows.
    #[inline(always)]
    fn see_links(&mut self, first: u32, cone: Cone) -> [bool; 2] {
        let mut shadows = [false; 2];
        for end in &self.scenery.openings.link_ends[first as usize..] {
            let (ray, serves) = (Vec2::from(end.at) - self.apex, end.serves[self.side]);
            let hidden = cone.hides(ray);
            shadows = [RIGHT, LEFT].map(|side| shadows[side] | (hidden[side] & serves));
            if serves & !hidden[RIGHT] & !hidden[LEFT] {
                self.sow(end.node, ray);
            }
            if end.is_last {
                break;
            }
        }
        shadows
    }

    fn see_border(&mut self, index: u32, cone: Cone) {
        let Scenery { openings: Openings { all, details, points, .. }, graph, metric, .. } = self.scenery;
        let (opening, detail) = (&all[index as usize], &details[index as usize]);
        let (right, left) = (Vec2::from(opening.right) - self.apex, Vec2::from(opening.left) - self.apex);
        let is_touching = cone.right == Vec2::ZERO;
        let [from, to] = if is_touching { [0.0, 1.0] } else { cone.stretch(right, left) };
        let (beyond, along) = (metric.weight(detail.zone_beyond) / graph.unit, left - right);
        // From dear ground the cheapest way to a node meets the border at the critical angle of Snell's law, and goes
        // on along its cheap side. So the choice among nodes is not left to how squarely each happens to lie.
        let critical = (beyond < self.factor).then(|| {
            let (foot, height) = (-right.dot(along) / along.squared(), right.cross(along).abs() / along.squared());
            let aside = height * beyond / (self.factor * self.factor - beyond * beyond).sqrt();
            [(foot - aside).max(from).min(to), (foot + aside).min(to).max(from)]
        });
        let (factor, zone) = (self.factor, self.zone);
        let mut sow = |node: u32, fraction: f64| {
            let crossing = critical.map_or(fraction, |[first, last]| fraction.max(first).min(last));
            let rest = if crossing == fraction { 0.0 } else { beyond * (fraction - crossing).abs() * along.length() };
            let weight = whole((right + along * crossing).length() * factor + rest);
            let bent = (if crossing == fraction { NONE } else { index }, crossing as f32);
            self.keep(Seed { bent, ..Seed::straight(node, weight, zone) }, right + along * fraction);
        };
        for side in [RIGHT, LEFT] {
            if cone.hides([right, left][side]) == [false; 2] {
                sow(detail.nodes[side], side as f64);
            }
        }
        for &(fraction, node) in &points[detail.points[0] as usize..detail.points[1] as usize] {
            if (from..=to).contains(&f64::from(fraction)) {
                sow(node, fraction.into());
            }
        }
        if is_touching && self.look.starts.iter().all(|start| start.0 != opening.onward) {
            self.look.starts.push((opening.onward, detail.zone_beyond));
        }
    }

    /// An end that lies on a node has that for a seed, though no ray leads there.
    fn see_apex(&mut self, polygon: u32) {
        let Scenery { mesh, openings, .. } = self.scenery;
        for edge in mesh.edges_of(polygon) {
            if Vec2::from(mesh.edge(edge).at) == self.apex {
                self.sow(openings.corners[edge as usize], Vec2::ZERO);
            }
        }
    }
}

impl Viewer for Seeker<'_> {
    type Carried = ();

    #[inline(always)]
    fn enter(&mut self, first: u32, cone: Cone, (): ()) -> ControlFlow<(), ([bool; 2], Range<u32>)> {
        let Scenery { openings, metric, .. } = self.scenery;
        let (Opening { end, goals, .. }, mut shadows) = (openings.all[first as usize], [false; 2]);
        self.look.work += 1;
        if cone.right == Vec2::ZERO {
            self.see_apex(openings.details[first as usize].polygon);
        }
        if end & LINKS != 0 && metric.uses_links {
            shadows = self.see_links(openings.details[first as usize].first_link_end, cone);
        }
        if first == self.goal {
            let (hidden, weight) = (cone.hides(self.target), whole(self.target.length() * self.factor));
            shadows = [RIGHT, LEFT].map(|side| shadows[side] | hidden[side]);
            if hidden == [false; 2] && self.look.straight.is_none_or(|known| weight < known.weight) {
                self.look.straight = Some(Seed::straight(NONE, weight, self.zone));
                if self.stops_at_goal {
                    return ControlFlow::Break(());
                }
            }
        }
        let is_usual = self.rank.wrapping_sub(goals[0]) < goals[1];
        ControlFlow::Continue((
            shadows,
            first..if is_usual {
                end & !FLAGS
            } else {
                openings.firsts[openings.details[first as usize].polygon as usize + 1]
            },
        ))
    }

    #[inline(always)]
    fn exit(&self, index: u32) -> Exit {
        let Scenery { openings, metric, .. } = &self.scenery;
        let Opening { right, left, goals, onward, end } = openings.all[index as usize];
        let is_open = end & GATE == 0 || metric.is_open(openings.details[index as usize].zone_beyond);
        Exit {
            right,
            left,
            beyond: onward,
            is_of_use: ((self.rank.wrapping_sub(goals[0]) < goals[1]) | (end & FURNISHED != 0)) & is_open,
        }
    }

    #[inline(always)]
    fn follow(&mut self, index: u32, cone: Cone, (): ()) -> Option<()> {
        let opening = &self.scenery.openings.all[index as usize];
        if self.prunes && cone.right != Vec2::ZERO && self.is_astray(opening) {
            return None;
        }
        if opening.end & BORDER == 0 {
            return Some(());
        }
        self.see_border(index, cone);
        None
    }
}
