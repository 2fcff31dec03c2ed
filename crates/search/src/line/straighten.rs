//! Turns a route into the points of a path: taut round corners, and bent where the cost changes.

use navbake_kernel::Vec2;
use navbake_kernel::vec2::crossing_fraction;
use navbake_mesh::{LinkEnd, Mesh, Portal, Spot};

use super::pen::Pen;
use super::polyline::{Polyline, SAME, StepKind};
use super::taut::{Bend, Puller};
use crate::metric::Metric;
use crate::refraction;
use crate::route::Hop;

/// Sliding the gates stops after this many rounds, or once a round gains less than this fraction of the cost.
const ROUNDS: usize = 12;
const LEAST_GAIN: f64 = 1e-4;

/// A portal of the route at which the cost changes.
#[derive(Clone, Copy)]
struct Gate {
    hop: usize,
    portal: u32,
    fraction: f64,
    /// Before it and after it.
    weights: [f64; 2],
    /// Its place in the latest line.
    bend: usize,
}

#[derive(Default)]
pub struct Straightener {
    puller: Puller,
    gates: Vec<Gate>,
    trial: Vec<Bend>,
    best: Vec<Bend>,
    borders: Vec<u32>,
}

/// A stretch of a route that has no link.
#[derive(Clone, Copy)]
struct Leg<'a> {
    mesh: &'a Mesh,
    metric: Metric<'a>,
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
                Hop::Portal { portal, .. } => Some((hop, self.mesh.portal(portal), ends)),
                Hop::Link(_) => None,
            })
        })
    }
}

impl Straightener {
    /// Writes the best path along `route`, whose polygons must all be open.
    pub fn write(&mut self, mesh: &Mesh, metric: Metric, ends: [Spot; 2], route: &[Hop], path: &mut Polyline) {
        path.begin(ends[0].position);
        for (leg, link) in legs(mesh, metric, ends, route) {
            self.pull(leg);
            self.emit(leg, path);
            if let Some(end) = link {
                let landing = mesh.link_end(end.other);
                path.push(
                    mesh,
                    mesh.position_in(landing.polygon, landing.at),
                    StepKind { link: end.link, ..StepKind::PLAIN },
                );
            }
        }
        path.end();
    }

    /// The cost of that path, in lattice units.
    pub fn cost(&mut self, mesh: &Mesh, metric: Metric, ends: [Spot; 2], route: &[Hop]) -> f64 {
        legs(mesh, metric, ends, route).map(|(leg, link)| self.pull(leg) + link.map_or(0.0, |end| end.cost)).sum()
    }

    /// Where to cut a route short so that its first `corners` corners stay: at its first link, or at the first portal
    /// that is wholly hidden behind so many. `None` if it has neither.
    pub fn horizon(
        &mut self,
        mesh: &Mesh,
        start: Vec2,
        route: impl Iterator<Item = Hop>,
        corners: usize,
    ) -> Option<usize> {
        self.puller.horizon(mesh, start, route, corners)
    }

    /// Fills `best`, and returns its cost in lattice units.
    fn pull(&mut self, leg: Leg) -> f64 {
        self.best.clear();
        self.best.push(leg.start());
        self.puller.pull(leg.mesh, leg.hops, leg.hops.len(), leg.end(), &mut self.best);
        let weight = leg.metric.weight(leg.mesh.polygon(leg.from.polygon).zone);
        let refracted = if leg.metric.uses_costs { self.refract(leg, weight) } else { None };
        refracted.unwrap_or_else(|| weight * length(&self.best))
    }

    /// Slides each gate to where Snell's law puts it between its neighbours, and pulls the line taut again. `None`
    /// if there are no gates.
    fn refract(&mut self, leg: Leg, first_weight: f64) -> Option<f64> {
        let mut weight = first_weight;
        self.gates.clear();
        for (hop, &way) in leg.hops.iter().enumerate() {
            let Hop::Portal { portal, fraction } = way else { continue };
            let after = leg.metric.weight(leg.mesh.portal(portal).zone_beyond);
            if after != weight {
                self.gates.push(Gate { hop, portal, fraction: fraction.into(), weights: [weight, after], bend: 0 });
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
                gate.fraction = fraction_on(portal, ends);
            }
        }
        let least = self.descend(leg, first_weight, f64::INFINITY);
        for gate in &mut self.gates {
            if let Hop::Portal { fraction, .. } = leg.hops[gate.hop] {
                gate.fraction = fraction.into();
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
                let portal = leg.mesh.portal(gate.portal);
                let neighbours = [self.trial[gate.bend - 1].at, self.trial[gate.bend + 1].at];
                gate.fraction = refraction::crossing(
                    portal.segment(),
                    [0.0, 1.0],
                    [0, 1].map(|k| (neighbours[k], gate.weights[k])),
                );
                self.trial[gate.bend].at = portal.point(gate.fraction);
            }
        }
        least
    }

    /// Fills `trial`, and returns its cost in lattice units.
    fn pull_through_gates(&mut self, leg: Leg, first_weight: f64) -> f64 {
        self.trial.clear();
        self.trial.push(leg.start());
        let (mut cost, mut weight) = (0.0, first_weight);
        for index in 0..=self.gates.len() {
            let (until, end) = match self.gates.get(index) {
                Some(gate) => {
                    (gate.hop, Bend { at: leg.mesh.portal(gate.portal).point(gate.fraction), crossed: gate.hop + 1 })
                }
                None => (leg.hops.len(), leg.end()),
            };
            let first = self.trial.len() - 1;
            self.puller.pull(leg.mesh, leg.hops, until, end, &mut self.trial);
            cost += weight * length(&self.trial[first..]);
            if let Some(gate) = self.gates.get_mut(index) {
                (gate.bend, weight) = (self.trial.len() - 1, gate.weights[1]);
            }
        }
        cost
    }

    fn emit(&mut self, leg: Leg, path: &mut Polyline) {
        let mesh = leg.mesh;
        let mut pen = Pen::new(mesh, leg.metric, leg.from, path, &mut self.borders);
        let has_changes = mesh.has_areas || mesh.flat.is_none();
        for (index, ends) in self.best.windows(2).enumerate() {
            let is_last = index + 2 == self.best.len();
            // The portal that the next bend lies on. The cost changes on no other.
            let under_bend = ends[1].crossed.checked_sub(1).filter(|_| !is_last);
            if leg.metric.uses_costs {
                let hops = &leg.hops[ends[0].crossed.saturating_sub(1)..ends[1].crossed];
                let first = (ends[0].crossed == 0).then_some(leg.from.polygon);
                pen.heed_borders(first.into_iter().chain(hops.iter().map(|hop| hop.destination(mesh))));
            }
            let mut after_bend = None;
            for (hop, portal, _) in leg.crossings(if has_changes { ends } else { &[] }) {
                if after_bend.is_some() {
                    after_bend = Some(portal.beyond);
                } else if pen.changes_in(portal.beyond) {
                    let at = portal.point(fraction_on(portal, ends));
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
    mesh: &'a Mesh,
    metric: Metric<'a>,
    [start, goal]: [Spot; 2],
    route: &'a [Hop],
) -> impl Iterator<Item = (Leg<'a>, Option<&'a LinkEnd>)> {
    let mut rest = Some((start, route));
    std::iter::from_fn(move || {
        let (from, hops) = rest?;
        let link = (0..).zip(hops).filter(|_| metric.uses_links).find_map(|(index, hop)| match *hop {
            Hop::Link(end) => Some((index, mesh.link_end(end))),
            Hop::Portal { .. } => None,
        });
        rest = link.map(|(index, _)| (hops[index].landing(mesh), &hops[index + 1..]));
        let (to, hops) = link.map_or((goal, hops), |(index, end)| (mesh.spot(end.polygon, end.at), &hops[..index]));
        Some((Leg { mesh, metric, from, to, hops }, link.map(|link| link.1)))
    })
}

/// In lattice units.
fn length(line: &[Bend]) -> f64 {
    line.windows(2).map(|ends| ends[0].at.distance(ends[1].at)).sum()
}

/// Where the segment between two bends crosses a portal. One that runs along it crosses as early as it can.
fn fraction_on(portal: &Portal, ends: &[Bend]) -> f64 {
    let ((right, left), from, to) = (portal.segment(), ends[0].at, ends[1].at);
    if (left - right).cross(to - from) == 0.0 {
        from.fraction_along(right, left)
    } else {
        crossing_fraction(right, left, from, to)
    }
}
