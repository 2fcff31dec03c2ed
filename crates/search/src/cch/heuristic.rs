//! Lower bounds on the weight between each node and one end of a query, for many nodes at once.
//!
//! A bound is the larger of the straight distance and what a few [landmarks](crate::landmarks) say. Each landmark
//! counts twice, once with its distances negated, so that a bound is one subtraction. A query picks the few that part
//! its two ends the most.

use navbake_format::{LANDMARKS, Site};
use navbake_mesh::{BakedMesh, ROUNDING, Spot};

use super::fronts::Fronts;
use super::graph::Graph;
use super::look::Seed;
use super::potentials::{Potentials, Row};
use super::pricing::INFINITE;
use super::simd::LANES;
use crate::landmarks::{Bracket, by_shortcut};
use crate::metric::Metric;
use crate::site::site_spot;

/// The signed landmarks that one query uses.
const PICKED: usize = 4;

/// A bound is lowered by this fraction and by [`ROUNDING`], for what an `f32` loses, and since a sightline may pass a
/// lattice unit or two inside a wall.
const SAFETY: f32 = 1.0 - 1e-5;

/// The nodes' places and distances, each in an array of its own that has a block of lanes to spare.
pub(super) struct Tables {
    places: [Vec<f32>; 2],
    /// For each signed landmark. All are 0 on a mesh that has none.
    distances: Vec<Vec<i16>>,
}

fn bracket(mesh: &BakedMesh, spot: Spot) -> [i16; 2 * LANDMARKS] {
    let of_spot = |landmarks| Bracket::of_spot(mesh.into(), landmarks, spot.polygon, spot.at, 1.0);
    mesh.landmarks.vertices.as_ref().map(of_spot).unwrap_or_default().signed()
}

impl Tables {
    pub(super) fn new(mesh: &BakedMesh, graph: &Graph) -> Self {
        let length = graph.nodes.len() + LANES;
        let mut tables =
            Self { places: [0, 1].map(|_| vec![0.0; length]), distances: vec![vec![0; length]; 2 * LANDMARKS] };
        for (index, node) in graph.nodes.iter().enumerate() {
            (tables.places[0][index], tables.places[1][index]) = node.at.narrow().into();
            let signed = match (node.site, &mesh.landmarks.vertices) {
                (Site::Vertex(vertex), Some(landmarks)) => {
                    Bracket::spanning(&landmarks.rows[vertex as usize..][..1]).signed()
                }
                _ => site_spot(mesh, node.site, node.at, 0).map_or([0; 2 * LANDMARKS], |spot| bracket(mesh, spot)),
            };
            tables.distances.iter_mut().zip(signed).for_each(|(column, value)| column[index] = value);
        }
        tables
    }

    pub(super) fn bytes(&self) -> usize {
        self.places[0].len() * (2 * size_of::<f32>() + 2 * LANDMARKS * size_of::<i16>())
    }

    /// For each connected part of the graph, the node that is nearest to each landmark.
    pub(super) fn sources(&self, fronts: &Fronts) -> Vec<[u32; LANDMARKS]> {
        let (mut parts, mut sources) = (vec![0; fronts.all.len()], Vec::new());
        for (index, front) in fronts.all.iter().enumerate().rev() {
            parts[index] = parts.get(front.parent as usize).copied().unwrap_or(sources.len());
            sources.resize(sources.len().max(parts[index] + 1), [front.first; LANDMARKS]);
            for (nearest, negated) in sources[parts[index]].iter_mut().zip(&self.distances[LANDMARKS..]) {
                *nearest = (front.first..front.first + front.pivots)
                    .chain([*nearest])
                    .max_by_key(|&node| negated[node as usize])
                    .unwrap_or(0);
            }
        }
        sources
    }

    /// As [`heuristics`](Self::heuristics), by a filter's own potentials, for the ways between some seeds. It also
    /// tells each seed the least that a way by it can weigh.
    #[inline(always)]
    pub(super) fn by_potentials<'a>(
        &'a self,
        graph: &Graph,
        potentials: &'a Potentials,
        metric: Metric,
        ends: [Spot; 2],
        seeds: [&mut [Seed]; 2],
    ) -> ([Heuristic<'a>; 2], f64) {
        // The least that each potential can be at the start, and the most at the goal.
        let (mut start, mut goal, scale): (Row, Row, _) =
            ([i16::MAX; 2 * LANDMARKS], [i16::MIN; 2 * LANDMARKS], 1.0 / potentials.unit);
        let units = |seed: &Seed| ((f64::from(seed.weight) * scale) as i32).min(i16::MAX.into()) as i16;
        for seed in &*seeds[0] {
            let (row, units) = (&potentials.rows[seed.node as usize], units(seed));
            start.iter_mut().zip(row).for_each(|(least, value)| *least = value.saturating_add(units).min(*least));
        }
        for seed in &*seeds[1] {
            let (row, units) = (&potentials.rows[seed.node as usize], units(seed));
            goal.iter_mut().zip(row).for_each(|(most, value)| *most = value.saturating_sub(units).max(*most));
        }
        // Flipping the bits negates and takes one away, which makes up for the rounding.
        for (seeds, (flip, offsets)) in seeds.into_iter().zip([(0, goal.map(|value| !value)), (-1, start)]) {
            for seed in seeds {
                let row = potentials.rows[seed.node as usize].iter().zip(offsets);
                let rest = row.fold(0, |most, (value, offset)| (value ^ flip).saturating_add(offset).max(most));
                seed.at_least = seed.weight.saturating_add(rest as u32 * potentials.unit as u32);
            }
        }
        // The best of each quarter of them, which is quicker to find than the best four, and as good.
        let mut best = [i32::MIN; PICKED];
        for k in 0..2 * LANDMARKS {
            best[k % PICKED] = best[k % PICKED].max((i32::from(start[k]) - i32::from(goal[k])) << 8 | k as i32);
        }
        let toward = |end: Spot, flip: i16| Heuristic {
            places: [&self.places[0], &self.places[1]],
            end: end.at.narrow(),
            longest: if metric.uses_shortcuts() { 0.0 } else { f32::INFINITY },
            columns: best
                .map(|best| best as usize % 256)
                .map(|k| (&potentials.columns[k][..], if flip == 0 { !goal[k] } else { start[k] })),
            flip,
            landmark_unit: (potentials.unit * graph.unit) as f32,
            scale: SAFETY / graph.unit as f32,
        };
        let straight = if metric.uses_shortcuts() { 0.0 } else { ends[0].at.distance(ends[1].at) / graph.unit };
        let least = f64::from(best.into_iter().fold(0, i32::max) >> 8) * potentials.unit;
        ([toward(ends[1], 0), toward(ends[0], -1)], least.max(straight))
    }

    /// For the ways on to the goal, and for those from the start; and about the least that the whole way can weigh.
    pub(super) fn heuristics(
        &self,
        mesh: &BakedMesh,
        graph: &Graph,
        metric: Metric,
        [start, goal]: [Spot; 2],
    ) -> ([Heuristic<'_>; 2], f64) {
        let [from, to] = [start, goal].map(|spot| bracket(mesh, spot));
        let mut order: [usize; LANDMARKS] = std::array::from_fn(|k| if from[k] > to[k] { k } else { k + LANDMARKS });
        let negated = |k: usize| (k + LANDMARKS) % (2 * LANDMARKS);
        order.sort_unstable_by_key(|&k| -i32::from(from[k]) - i32::from(to[negated(k)]));
        let scale = SAFETY / graph.unit as f32;
        let toward = |end: Spot, own: [i16; 2 * LANDMARKS], picked: [usize; PICKED], longest: f64| Heuristic {
            places: [&self.places[0], &self.places[1]],
            end: end.at.narrow(),
            longest: longest as f32,
            // One unit makes up for the landmarks' rounding.
            columns: picked.map(|k| (&self.distances[k][..], own[negated(k)].saturating_sub(1))),
            landmark_unit: mesh.landmarks.vertices.as_ref().map_or(0.0, |landmarks| landmarks.unit as f32),
            scale,
            flip: 0,
        };
        let picked = std::array::from_fn(|place| order[place]);
        let onward = toward(goal, to, picked, by_shortcut(mesh, metric, goal.at));
        let by_landmarks =
            (f64::from(from[order[0]]) + f64::from(to[negated(order[0])])) * f64::from(onward.landmark_unit);
        let least = start.at.distance(goal.at).min(onward.longest.into()).max(by_landmarks) / graph.unit;
        (
            [
                onward,
                toward(start, from, picked.map(negated), if metric.uses_shortcuts() { 0.0 } else { f64::INFINITY }),
            ],
            least,
        )
    }
}

pub(super) struct Heuristic<'a> {
    places: [&'a [f32]; 2],
    end: [f32; 2],
    /// The most that a straight distance counts for, since a link may be cheaper than its length. In lattice units.
    longest: f32,
    /// Each with what has to be added to a node's entry to give a bound.
    columns: [(&'a [i16], i16); PICKED],
    /// All ones if the entries count negated, and otherwise 0.
    flip: i16,
    /// Lattice units in one of the landmarks', and weight in a lattice unit.
    landmark_unit: f32,
    scale: f32,
}

impl Heuristic<'_> {
    /// The bounds of `N` nodes from `first` on, where `N` is at most [`LANES`]. Each is at most [`INFINITE`].
    #[inline(always)]
    pub(super) fn bounds<const N: usize>(&self, first: usize) -> [u32; N] {
        let mut by_landmarks = [0_i16; N];
        for (column, offset) in self.columns {
            for (most, &entry) in by_landmarks.iter_mut().zip(&column[first..first + N]) {
                *most = (*most).max((entry ^ self.flip).saturating_add(offset));
            }
        }
        let ([xs, ys], mut bounds) = ([&self.places[0][first..first + N], &self.places[1][first..first + N]], [0; N]);
        // Plain comparisons are single vector instructions, where `min` and `as` would have to heed NaN.
        let least = |a: f32, b: f32| if a < b { a } else { b };
        let most = |a: f32, b: f32| if a > b { a } else { b };
        for lane in 0..N {
            let (x, y) = (xs[lane] - self.end[0], ys[lane] - self.end[1]);
            let length =
                most(least((x * x + y * y).sqrt(), self.longest), f32::from(by_landmarks[lane]) * self.landmark_unit);
            // In 512ths, the weight is whole once 2^23 is added, and is then the low bits.
            let coarse =
                least(most((length - ROUNDING as f32) * (self.scale / 512.0) - 1.0, 0.0), (INFINITE / 512) as f32);
            bounds[lane] = (coarse + 8_388_608.0).to_bits() << 9;
        }
        bounds
    }
}
