//! Turns a route into the points of a path: taut round corners, and bent where the cost changes.

use super::funnel::{Bend, Funnel};
use super::pen::Pen;
use super::smooth::Smoother;
use super::{Hop, refraction};
use crate::layout::{Layout, LinkEnd, Portal, Spot};
use crate::path::StepKind;
use crate::terrain::Terrain;
use crate::{Options, Path, PolygonId};
use navbake_kernel::vec2::crossing_fraction;

/// Sliding the gates stops after this many rounds, or once a round gains less than this share of the cost.
const ROUNDS: usize = 12;
const LEAST_GAIN: f64 = 1e-4;

/// Points this many steps apart differ only by rounding. An agent told to walk from one to the other would stall.
pub(crate) const SAME: f64 = 4.0;

/// A portal of the route at which the cost changes.
#[derive(Clone, Copy)]
struct Gate {
    hop: usize,
    portal: u32,
    share: f64,
    /// Before it and after it.
    weights: [f64; 2],
    /// Its place in the latest line.
    bend: usize,
}

#[derive(Default)]
pub(crate) struct Straightener {
    funnel: Funnel,
    smoother: Smoother,
    gates: Vec<Gate>,
    trial: Vec<Bend>,
    best: Vec<Bend>,
}

/// A stretch of a route that has no link.
#[derive(Clone, Copy)]
struct Leg<'a> {
    layout: &'a Layout,
    terrain: Terrain<'a>,
    from: Spot,
    to: Spot,
    hops: &'a [Hop],
}

impl Leg<'_> {
    fn start(&self) -> Bend {
        Bend { at: self.from.at, crossed: 0 }
    }

    fn end(&self) -> Bend {
        Bend { at: self.to.at, crossed: self.hops.len() }
    }

    /// Each portal that `line` crosses, with the bends before and after it.
    fn crossings<'a>(&'a self, line: &'a [Bend]) -> impl Iterator<Item = (usize, &'a Portal, &'a [Bend])> {
        line.windows(2).flat_map(move |ends| {
            (ends[0].crossed..ends[1].crossed).filter_map(move |hop| match self.hops[hop] {
                Hop::Portal { portal, .. } => Some((hop, self.layout.portal(portal), ends)),
                Hop::Link(_) => None,
            })
        })
    }
}

impl Straightener {
    /// Writes the best path along `route`, whose polygons must all be open.
    pub(crate) fn write(&mut self, layout: &Layout, terrain: Terrain, ends: [Spot; 2], route: &[Hop], path: &mut Path) {
        path.begin(ends[0].position);
        for (leg, link) in legs(layout, terrain, ends, route) {
            self.pull(leg);
            self.emit(leg, path);
            if let Some(end) = link {
                let landing = layout.link_end(end.other);
                path.push(
                    layout.position_in(landing.polygon, landing.at),
                    StepKind { link: end.link, ..StepKind::PLAIN },
                );
            }
        }
        path.end();
    }

    /// The cost of that path, in steps.
    pub(crate) fn cost(&mut self, layout: &Layout, terrain: Terrain, ends: [Spot; 2], route: &[Hop]) -> f64 {
        legs(layout, terrain, ends, route).map(|(leg, link)| self.pull(leg) + link.map_or(0.0, |end| end.cost)).sum()
    }

    /// Adds to a written path what the options ask for. `route` starts in the polygon `first`.
    #[inline]
    pub(crate) fn dress(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        options: &Options,
        first: u32,
        route: &[Hop],
        path: &mut Path,
    ) {
        if options.smooth {
            self.smoother.smooth(layout, terrain, path);
        }
        if options.polygons {
            let polygons = std::iter::once(first).chain(route.iter().map(|hop| hop.destination(layout)));
            path.polygons.extend(polygons.map(|polygon| PolygonId::new(layout, polygon)));
        }
    }

    /// Fills `best`, and returns its cost in steps.
    fn pull(&mut self, leg: Leg) -> f64 {
        self.best.clear();
        self.best.push(leg.start());
        self.funnel.pull(leg.layout, leg.hops, leg.hops.len(), leg.end(), &mut self.best);
        let weight = leg.terrain.weight(leg.layout.cell(leg.from.polygon).zone);
        let refracted = if leg.terrain.uses_costs { self.refract(leg, weight) } else { None };
        refracted.unwrap_or_else(|| weight * length(&self.best))
    }

    /// Slides each gate to where Snell's law puts it between its neighbours, and pulls the line taut again. `None`
    /// if there are no gates.
    fn refract(&mut self, leg: Leg, first_weight: f64) -> Option<f64> {
        let mut weight = first_weight;
        self.gates.clear();
        for (hop, &step) in leg.hops.iter().enumerate() {
            let Hop::Portal { portal, share } = step else { continue };
            let after = leg.terrain.weight(leg.layout.portal(portal).zone_beyond);
            if after != weight {
                self.gates.push(Gate { hop, portal, share: share.into(), weights: [weight, after], bend: 0 });
            }
            weight = after;
        }
        if self.gates.is_empty() {
            return None;
        }
        // Gates close together slide slowly, so the start matters: the taut line's crossings, or the search's.
        let mut gates = self.gates.iter_mut().peekable();
        for (hop, portal, ends) in leg.crossings(&self.best) {
            if let Some(gate) = gates.next_if(|gate| gate.hop == hop) {
                gate.share = share_on(portal, ends);
            }
        }
        let least = self.descend(leg, first_weight, f64::INFINITY);
        for gate in &mut self.gates {
            if let Hop::Portal { share, .. } = leg.hops[gate.hop] {
                gate.share = share.into();
            }
        }
        Some(self.descend(leg, first_weight, least))
    }

    /// Improves the gates from where they are. A line cheaper than `least` becomes the best; its cost is returned.
    fn descend(&mut self, leg: Leg, first_weight: f64, mut least: f64) -> f64 {
        let mut latest = f64::INFINITY;
        for _ in 0..ROUNDS {
            let cost = self.pull_through_gates(leg, first_weight);
            if cost < least {
                least = cost;
                self.best.clone_from(&self.trial);
            }
            if cost >= latest * (1.0 - LEAST_GAIN) {
                break;
            }
            latest = cost;
            for gate in &mut self.gates {
                let portal = leg.layout.portal(gate.portal);
                let neighbours = [self.trial[gate.bend - 1].at, self.trial[gate.bend + 1].at];
                gate.share =
                    refraction::crossing(portal.span(), [0.0, 1.0], [0, 1].map(|k| (neighbours[k], gate.weights[k])));
                self.trial[gate.bend].at = portal.point(gate.share);
            }
        }
        least
    }

    /// Fills `trial`, and returns its cost in steps.
    fn pull_through_gates(&mut self, leg: Leg, first_weight: f64) -> f64 {
        self.trial.clear();
        self.trial.push(leg.start());
        let (mut cost, mut weight) = (0.0, first_weight);
        for index in 0..=self.gates.len() {
            let (until, end) = match self.gates.get(index) {
                Some(gate) => {
                    (gate.hop, Bend { at: leg.layout.portal(gate.portal).point(gate.share), crossed: gate.hop + 1 })
                }
                None => (leg.hops.len(), leg.end()),
            };
            let first = self.trial.len() - 1;
            self.funnel.pull(leg.layout, leg.hops, until, end, &mut self.trial);
            cost += weight * length(&self.trial[first..]);
            if let Some(gate) = self.gates.get_mut(index) {
                (gate.bend, weight) = (self.trial.len() - 1, gate.weights[1]);
            }
        }
        cost
    }

    fn emit(&self, leg: Leg, path: &mut Path) {
        let layout = leg.layout;
        let mut pen = Pen::new(layout, leg.terrain, leg.from, path);
        let has_changes = !layout.metadata.areas.is_empty() || layout.flat.is_none();
        for (index, ends) in self.best.windows(2).enumerate() {
            let is_last = index + 2 == self.best.len();
            // The portal that the next bend lies on. The cost changes on no other.
            let under_bend = ends[1].crossed.checked_sub(1).filter(|_| !is_last);
            let mut after_bend = None;
            for (hop, portal, _) in leg.crossings(if has_changes { ends } else { &[] }) {
                if after_bend.is_some() {
                    after_bend = Some(portal.beyond);
                } else if pen.changes_in(portal.beyond) {
                    let at = portal.point(share_on(portal, ends));
                    if Some(hop) == under_bend || at.distance(ends[1].at) <= SAME {
                        after_bend = Some(portal.beyond);
                        continue;
                    }
                    if at.distance(pen.at) > SAME {
                        pen.line_to(at);
                    }
                    pen.enter(portal.beyond);
                }
            }
            if is_last {
                pen.end_at(leg.to);
            } else if ends[1].at.distance(leg.from.at) > SAME {
                pen.line_to(ends[1].at);
            }
            after_bend.into_iter().for_each(|polygon| pen.enter(polygon));
        }
    }
}

/// The stretches of a route between its links, each with the link end at which it stops.
fn legs<'a>(
    layout: &'a Layout,
    terrain: Terrain<'a>,
    [start, goal]: [Spot; 2],
    route: &'a [Hop],
) -> impl Iterator<Item = (Leg<'a>, Option<&'a LinkEnd>)> {
    let mut rest = Some((start, route));
    std::iter::from_fn(move || {
        let (from, hops) = rest?;
        let link = (0..).zip(hops).filter(|_| terrain.uses_links).find_map(|(index, hop)| match *hop {
            Hop::Link(end) => Some((index, layout.link_end(end))),
            Hop::Portal { .. } => None,
        });
        rest = link.map(|(index, _)| (hops[index].landing(layout), &hops[index + 1..]));
        let (to, hops) = link.map_or((goal, hops), |(index, end)| (layout.spot(end.polygon, end.at), &hops[..index]));
        Some((Leg { layout, terrain, from, to, hops }, link.map(|link| link.1)))
    })
}

/// In steps.
fn length(line: &[Bend]) -> f64 {
    line.windows(2).map(|ends| ends[0].at.distance(ends[1].at)).sum()
}

/// Where the segment between two bends crosses a portal. One that runs along it crosses as early as it can.
fn share_on(portal: &Portal, ends: &[Bend]) -> f64 {
    let ((right, left), from, to) = (portal.span(), ends[0].at, ends[1].at);
    if (left - right).cross(to - from) == 0.0 {
        from.fraction_along(right, left)
    } else {
        crossing_fraction(right, left, from, to)
    }
}
