//! A query of the hierarchy.
//!
//! It first guesses a bound on the way's weight, and the looks and the climb pass over all that lies on no way within
//! that. If they find none, they go on with a higher one, up to the best way that they did find. So a guess decides only
//! how long a query takes.

use std::sync::{Arc, Weak};

use navbake_mesh::{BakedMesh, NONE, ROUNDING, Spot};

use super::cache::Set;
use super::climb::{Climb, Ends};
use super::graph::{Edge, Graph, LINK};
use super::job::Prepared;
use super::loaded::Cch;
use super::look::{Look, Scenery, Seed};
use super::pricing::{INFINITE, Pricing, whole};
use super::search::GraphSearch;
use super::simd::widest;
use crate::metric::Metric;
use crate::reach::Reach;
use crate::walk::Walk;
use crate::way::{Way, Waypoint};

/// A query remembers the sets of as many metrics as the cache holds, but at least this many, so that it need not take
/// the cache's lock.
const LEAST_MEMOS: usize = 16;

/// A guess that was too low grows by one of these factors for later queries. A second look starts afresh, and a second
/// climb does not, so the climb's guess may be too low more often.
const LOOK_RISE: f64 = 2.5;
const CLIMB_RISE: f64 = 1.15;

/// How many times its lower bound a way is guessed to weigh at most. It is learnt from the queries, and settles where
/// it is too low for about one look in 25, and one climb in four.
#[derive(Clone, Copy)]
struct Guess(f64);

impl Guess {
    const FIRST: Self = Self(1.15);

    /// For a way that weighs `at_least`.
    fn bound(self, at_least: f64, graph: &Graph) -> u32 {
        whole(at_least * self.0 + 0.5 * graph.spacing / graph.unit)
    }

    /// For the next try of the same query.
    fn widened(self) -> Self {
        Self(1.02 + 2.5 * (self.0 - 1.0))
    }

    fn learn(&mut self, was_enough: bool, rise: f64) {
        self.0 = 1.0 + ((self.0 - 1.0) * if was_enough { 0.96 } else { rise }).clamp(0.01, 1000.0);
    }
}

struct Memo {
    serials: [u64; 3],
    pricing: Arc<Pricing>,
    set: Weak<Set>,
    /// For the looks, and for the climb.
    guesses: [Guess; 2],
}

/// Scratch for queries of one hierarchy.
#[derive(Default)]
pub(crate) struct Router {
    walk: Walk,
    looks: [Look; 2],
    climb: Climb,
    search: GraphSearch,
    reach: Reach,
    nodes: Vec<Edge>,
    /// The latest first.
    memos: Vec<Memo>,
}

impl Router {
    /// Makes room for ordinary queries, so that even the first need not allocate.
    pub(crate) fn prepare(&mut self, cch: &Cch) {
        self.climb.prepare(&cch.fronts);
        self.walk.reserve(256);
        self.looks.iter_mut().for_each(|look| look.seeds.reserve(1024));
        self.nodes.reserve(256);
    }

    /// The polygons that the latest query looked into, and the blocks of arcs that it read.
    pub(crate) fn work(&self) -> [usize; 2] {
        [self.looks[0].work + self.looks[1].work, self.climb.work]
    }

    /// Puts the cheapest way along the graph in `way`, and returns its cost in lattice units. `None` if there is none,
    /// or if it is too costly for the weights' range.
    pub(crate) fn find(
        &mut self,
        cch: &Cch,
        mesh: &BakedMesh,
        metric: Metric,
        ends: [Spot; 2],
        way: &mut Way,
    ) -> Option<f64> {
        let (graph, set) = (&cch.graph, self.ready_set(cch, mesh, metric));
        let prepared = set.as_ref().and_then(|set| set.weights.get());
        // A search for a goal that cannot be reached would cover all that can be.
        if prepared.is_none() && !self.reach.connects(mesh.into(), metric, ends[0].polygon, ends[1].polygon) {
            return None;
        }
        // Links open every dead end to the looks, and make ways nearly straight. Only then does bounding the looks pay.
        let bounds_looks = prepared.is_some() && metric.uses_links && !metric.uses_shortcuts() && !metric.uses_costs;
        let guessed = bounds_looks
            .then(|| self.memos[0].guesses[0].bound(cch.tables.heuristics(mesh, graph, metric, ends).1, graph));
        let mut bound = guessed.unwrap_or(INFINITE);
        (self.looks[0].work, self.looks[1].work, self.climb.work) = (0, 0, 0);
        self.nodes.clear();
        let (least, straight) = loop {
            let longest = if bound == INFINITE || metric.uses_shortcuts() {
                f64::INFINITY
            } else {
                f64::from(bound) * graph.unit + ROUNDING
            };
            let (straight, is_sure) =
                self.look(Scenery { mesh, graph, openings: &cch.openings, metric, longest }, &ends);
            let limit = straight.map_or(INFINITE, |seed| seed.weight);
            let least = match prepared {
                _ if is_sure => break (limit, straight),
                Some(prepared) => self.climb(cch, prepared, metric, ends, [limit, bound]),
                None => {
                    let heuristics = Some(&cch.tables.heuristics(mesh, graph, metric, ends).0);
                    let ends = Ends { seeds: [&self.looks[0].seeds, &self.looks[1].seeds], heuristics, limit };
                    self.search.run(graph, &self.memos[0].pricing, ends, &mut self.nodes)
                }
            };
            if least <= bound {
                // No guess is enough for a goal that cannot be reached.
                if guessed.is_some() && least < INFINITE {
                    self.memos[0].guesses[0].learn(Some(bound) == guessed, LOOK_RISE);
                }
                break (least, straight);
            }
            bound = least;
        };
        way.start(ends[0]);
        let last_zone = if self.nodes.is_empty() { straight?.zone } else { self.lay_out(cch, mesh, way)? };
        way.end(ends[1], last_zone);
        (least < INFINITE).then(|| f64::from(least) * graph.unit)
    }

    /// As [`Climb::run`], which it gives lower bounds first if it can guess them.
    fn climb(
        &mut self,
        cch: &Cch,
        prepared: &Prepared,
        metric: Metric,
        ends: [Spot; 2],
        [limit, bound]: [u32; 2],
    ) -> u32 {
        let graph = &cch.graph;
        let steering = prepared.potentials.as_ref().map(|own| {
            widest(
                #[inline(always)]
                || {
                    cch.tables.by_potentials(
                        graph,
                        own,
                        metric,
                        ends,
                        self.looks.each_mut().map(|look| &mut look.seeds[..]),
                    )
                },
            )
        });
        let seeds = self.looks.each_ref().map(|look| &look.seeds[..]);
        let ends = Ends { seeds, heuristics: steering.as_ref().map(|steering| &steering.0), limit };
        let guess = &mut self.memos[0].guesses[1];
        let (mut trial, mut found, mut is_first) = (*guess, INFINITE, true);
        loop {
            let guessed = steering.as_ref().map_or(bound, |steering| trial.bound(steering.1, graph).min(bound));
            let guessed = guessed.min(found);
            let least = self.climb.run(graph, &cch.fronts, &prepared.weights, ends, guessed, &mut self.nodes);
            if least <= guessed || guessed == bound {
                if least <= bound && least < INFINITE {
                    guess.learn(is_first, CLIMB_RISE);
                }
                self.climb.forget(&cch.fronts);
                return least;
            }
            (trial, found, is_first) = (trial.widened(), least, false);
        }
    }

    /// Looks from both ends. Returns the straight way between them if there is one, and whether that is sure to be the
    /// cheapest.
    fn look(&mut self, scenery: Scenery, ends: &[Spot; 2]) -> (Option<Seed>, bool) {
        for (side, look) in self.looks.iter_mut().enumerate() {
            if look.take(&mut self.walk, scenery, ends, side).is_break() {
                return (look.straight, true);
            }
        }
        let ([start, goal], Scenery { mesh, graph, metric, .. }) = (*ends, scenery);
        let grazing = || {
            let zone = mesh.polygon(start.polygon).zone;
            let may_enter = |other: u32| {
                metric.is_open(other) && mesh.legend.zones[other as usize].area == mesh.area_of(start.polygon)
            };
            let is_seen = self.looks.iter().any(|look| look.is_in_line) && mesh.sees(start, goal, may_enter);
            is_seen.then(|| {
                Seed::straight(NONE, whole(start.at.distance(goal.at) * metric.weight(zone) / graph.unit), zone)
            })
        };
        (self.looks.iter().filter_map(|look| look.straight).min_by_key(|seed| seed.weight).or_else(grazing), false)
    }

    /// Adds the nodes that were found to a way that has only its start. Returns the zone of the leg from there to the
    /// goal.
    fn lay_out(&self, cch: &Cch, mesh: &BakedMesh, way: &mut Way) -> Option<u32> {
        let seed_of = |side: usize, edge: &Edge| {
            self.looks[side].seeds.iter().filter(|seed| seed.node == edge.to).min_by_key(|seed| seed.weight)
        };
        let (first, last) = (seed_of(0, self.nodes.first()?)?, seed_of(1, self.nodes.last()?)?);
        let [leaving, arriving] = [first, last].map(|seed| seed.bend(mesh, &cch.openings));
        way.points.extend(leaving.map(|bend| Waypoint { zone: first.zone, ..bend }));
        for &Edge { to, class } in &self.nodes {
            let zone = match class {
                NONE => leaving.map_or(first.zone, |bend| bend.zone),
                LINK => NONE,
                _ => cch.graph.classes[class as usize][0],
            };
            let node = cch.graph.nodes[to as usize];
            way.points.push(Waypoint {
                is_loose: class == NONE && leaving.is_some(),
                ..Waypoint::new(node.at, Some(node.site), zone)
            });
        }
        way.points.last_mut()?.is_loose |= arriving.is_some();
        way.points.extend(arriving);
        Some(last.zone)
    }

    /// The metric's set of weights, if that is ready or one slice of work makes it so. The metric's memo is left first.
    #[inline]
    fn ready_set(&mut self, cch: &Cch, mesh: &BakedMesh, metric: Metric) -> Option<Arc<Set>> {
        let place = self.memos.iter().position(|memo| memo.serials == metric.serials()).unwrap_or_else(|| {
            self.memos.truncate(cch.capacity().max(LEAST_MEMOS) - 1);
            let guesses = self.memos.first().map_or([Guess::FIRST; 2], |latest| latest.guesses);
            let pricing = Arc::new(Pricing::new(mesh, &cch.graph, metric));
            self.memos.push(Memo { serials: metric.serials(), pricing, set: Weak::new(), guesses });
            self.memos.len() - 1
        });
        self.memos[..=place].rotate_right(1);
        let memo = &mut self.memos[0];
        if let Some(set) = memo.set.upgrade().filter(|set| set.weights.get().is_some()) {
            cch.cache.touch(&set);
            return Some(set);
        }
        let set = cch.cache.admit(&memo.pricing, metric.owners(), false)?;
        cch.work_on(mesh, metric, &set, false);
        // The cache may have given another metric's set to finish first.
        let set = Some(set).filter(|set| set.pricing == memo.pricing)?;
        memo.set = Arc::downgrade(&set);
        Some(set)
    }
}
