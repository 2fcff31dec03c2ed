//! Random points, uniform by area on the ground plane. The same seed gives the same points on every machine.

use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Ground, Kind, Region, Spot};
use navbake_search::polyanya::View;

use crate::checked::Locate;
use crate::{Location, Options, Place, Query, QueryError};

/// Draws for a point in range before the centre is given instead. Only ground far thinner than it is long needs many.
const DRAWS: usize = 10_000;

/// A seeded source of random numbers (SplitMix64). It is not for secrets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rng(u64);

impl Rng {
    /// A source that always gives the same numbers for the same seed.
    pub const fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// The seed of a source that goes on from here, for a saved game.
    pub const fn state(&self) -> u64 {
        self.0
    }

    /// From 0 up to 1.
    fn fraction(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ bits >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }

    /// One of the items, each as likely as its weight.
    fn pick<T>(&mut self, items: impl Iterator<Item = (T, f64)> + Clone) -> Option<T> {
        let mut rest = self.fraction() * items.clone().map(|item| item.1).sum::<f64>();
        let mut picked = None;
        for (item, weight) in items.filter(|item| item.1 > 0.0) {
            (picked, rest) = (Some(item), rest - weight);
            if rest < 0.0 {
                break;
            }
        }
        picked
    }
}

impl Query {
    /// A random point of open ground.
    ///
    /// # Errors
    /// No ground is open, or the options are for another mesh.
    #[doc(alias("findRandomPoint"))]
    pub fn random_point(&self, rng: &mut Rng, options: Options) -> Result<Location, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let all = &ground.regions;
        let totals = if let Kind::Baked(baked) = ground.kind { &baked.area_totals[..] } else { &[] };
        let region = match totals.last().filter(|_| !metric.blocks) {
            Some(total) => {
                let mark = rng.fraction() * total;
                all.get(totals.partition_point(|&sum| sum <= mark).min(all.len() - 1))
            }
            None => pick_region(ground, rng, |region| metric.is_open(region.zone)),
        };
        let spot = region.and_then(|region| point_in(ground, rng, region));
        spot.map(|spot| Location::new(ground, spot)).ok_or(QueryError::Unreachable)
    }

    /// A random point that can be reached from a position.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, or the options are for another mesh.
    pub fn random_reachable_point(
        &mut self,
        from: impl Into<Place>,
        rng: &mut Rng,
        options: Options,
    ) -> Result<Location, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let start = ground.locate(from.into(), metric)?;
        let reach = &mut self.pathfinder.planner.reach;
        reach.flood(&ground, metric, start.polygon);
        let reached = reach.regions().iter().map(|&region| &ground.regions[region as usize]);
        let region = match ground.kind {
            Kind::Baked(_) => rng.pick(reached.map(|region| (region, region.area()))),
            Kind::Edited(_) => pick_region(ground, rng, |region| reach.has(&ground, region.polygons[0].0)),
        };
        Ok(Location::new(ground, region.and_then(|region| point_in(ground, rng, region)).unwrap_or(start)))
    }

    /// A random point to which the path from a position costs no more than `range`.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, the range is negative, or the options are for another mesh.
    #[doc(alias("findRandomPointAroundCircle"))]
    pub fn random_point_in_range(
        &mut self,
        from: impl Into<Place>,
        range: f64,
        rng: &mut Rng,
        options: Options,
    ) -> Result<Location, QueryError> {
        let start = self.survey_from(from.into(), range, &options)?;
        let (ground, survey) = (options.ground(&self.mesh)?.0, &self.survey);
        // A box round all of a polygon that is in range. Drawing from these and rejecting misses is uniform.
        let window = |views: &[View]| {
            let reach = views.iter().map(|view| &survey.roots[view.root as usize]).map(|root| {
                let radius = (survey.limit - root.cost) / root.weight + 1.0;
                let corner = Vec2 { x: radius, y: radius };
                Bounds::at(root.at - corner).union(Bounds::at(root.at + corner))
            });
            let Bounds { low, high } =
                reach.fold(Bounds::EMPTY, Bounds::union).intersection(ground.bounds(views[0].polygon));
            let size = Vec2::from(high) - Vec2::from(low);
            ((views[0].polygon, Vec2::from(low), size), size.x.max(0.0) * size.y.max(0.0))
        };
        let windows = &mut self.spots.windows;
        windows.clear();
        windows.extend(survey.polygons().map(window));
        let draw = |_| {
            let (polygon, low, size) = rng.pick(windows.iter().copied())?;
            let at = Vec2 { x: low.x + rng.fraction() * size.x, y: low.y + rng.fraction() * size.y }.rounded();
            (ground.contains(polygon, at) && survey.read(&ground, polygon, at).is_some())
                .then(|| ground.spot(polygon, at))
        };
        Ok(Location::new(ground, (0..DRAWS).find_map(draw).unwrap_or(start)))
    }
}

/// By area. A world's regions are taken in an order that does not depend on its past.
fn pick_region<'a>(ground: Ground<'a>, rng: &mut Rng, is_wanted: impl Fn(&Region) -> bool) -> Option<&'a Region> {
    let (all, edited) = (&ground.mesh.regions, ground.edited());
    let baked = if edited.is_some() { &[] } else { &all[..] };
    let ordered = edited.into_iter().flat_map(|mesh| mesh.ordered_regions()).map(|region| &all[region as usize]);
    rng.pick(baked.iter().chain(ordered).filter(|region| is_wanted(region)).map(|region| (region, region.area())))
}

fn point_in(ground: Ground, rng: &mut Rng, region: &Region) -> Option<Spot> {
    let (members, mark) = (&region.polygons, rng.fraction() * region.area());
    let polygon = members[members.partition_point(|member| member.1 <= mark).min(members.len() - 1)].0;

    let ring = ground.ring(polygon);
    let apex = Vec2::from(ring[0].at);
    let fan = ring.windows(2).map(|pair| (Vec2::from(pair[0].at) - apex, Vec2::from(pair[1].at) - apex));
    let (u, v) = rng.pick(fan.map(|(u, v)| ((u, v), u.cross(v))))?;
    let (s, t) = (rng.fraction(), rng.fraction());
    let (s, t) = if s + t > 1.0 { (1.0 - s, 1.0 - t) } else { (s, t) };
    Some(ground.settle(polygon, apex + u * s + v * t))
}
