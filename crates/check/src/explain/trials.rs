//! Trial bakes for smaller agents, which find the gap that is too narrow or the ceiling that is too low.
//!
//! The level is baked again for smaller agents, by bisection, so the radius that is reported is one that a real bake
//! lets through, on floors and with doors and links. The path of the largest such agent is the widest way, and the
//! gap is the shortest line from wall to wall that this path crosses.

use std::collections::HashMap;

use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_kernel::planar;
use navbake_level::{Level, Point};
use navbake_runtime::{Location, NavMesh, Options, Path, Position, Query};
use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use crate::subject::position;
use crate::survey::{self, Segment};

/// Meshes kept for the next route, whose bisection mostly asks for the same radii.
const MESHES_KEPT: usize = 24;

/// Bakes of one level for shrunken copies of its agent.
pub(super) struct Trials<'a> {
    level: &'a Level,
    settings: &'a Settings,
    mesh: &'a NavMesh,
    /// The offset of the middle of the agent's footprint from its position. A footprint shrinks toward it, and every
    /// position on a trial's mesh is that of the middle.
    centre: Position,
    /// The level with its links' ends where the real agent takes them.
    adapted: Option<Level>,
    /// By the bits of the radius.
    meshes: HashMap<u64, Option<NavMesh>>,
}

/// The largest smaller agent that gets through, and its path.
pub(super) struct Squeeze {
    pub(super) radius: f64,
    pub(super) route: Vec<Position>,
    /// The sides of the tightest gap, and the real agent's width across it.
    pub(super) narrowest: Option<(Segment, f64)>,
}

impl<'a> Trials<'a> {
    pub(super) fn new(level: &'a Level, settings: &'a Settings, mesh: &'a NavMesh) -> Self {
        let centre = planar::middle(settings.agent.footprint().iter().map(|&corner| Position::from(corner)));
        Self { level, settings, mesh, centre, adapted: None, meshes: HashMap::new() }
    }

    pub(super) fn agent(&self) -> &'a AgentShape {
        &self.settings.agent
    }

    /// Whether an agent of no size could stand at a position.
    pub(super) fn is_on_the_ground(&mut self, position: Position) -> bool {
        self.bake(0.0).is_some_and(|ground| Query::new(&ground).locate(position, Options::new()).is_ok())
    }

    /// The ground with no erosion, and two positions of the agent as they lie on it.
    pub(super) fn bare_ground(&mut self, ends: [Position; 2]) -> Option<(NavMesh, [Position; 2])> {
        Some((self.bake(0.0)?, ends.map(|end| self.centred(end))))
    }

    /// `None` if no smaller agent gets from one end to the other either.
    pub(super) fn squeeze(&mut self, ends: [Position; 2], closed: &[&str]) -> Option<Squeeze> {
        let (ground, ends) = self.bare_ground(ends).filter(|_| self.agent().radius() > 0.0)?;
        path(&ground, ends, closed)?;
        let mut too_large = self.agent().radius();
        // Each round bisects to three figures. If no radius passes, the next round starts from the least that was
        // tried.
        for _ in 0..3 {
            let exponent = too_large.log10().floor() as i32 - 2;
            // Through text, so that the radius is the very number that the designer would type.
            let radius = |digits: u32| format!("{digits}e{exponent}").parse().unwrap_or(0.0);
            let (mut passes, mut fails, mut widest) = (0, (too_large / radius(1)).ceil() as u32, None);
            while fails > passes + 1 {
                let digits = passes.midpoint(fails);
                match self.bake(radius(digits)).and_then(|mesh| path(&mesh, ends, closed)) {
                    Some(path) => (passes, widest) = (digits, Some(path)),
                    None => fails = digits,
                }
            }
            if let Some(path) = widest {
                let narrowest = self.narrowest(&ground, &path, closed);
                return Some(Squeeze { radius: radius(passes), route: path.points().to_vec(), narrowest });
            }
            too_large = radius(1);
        }
        let route = path(&ground, ends, closed)?.points().to_vec();
        Some(Squeeze { radius: 0.0, route, narrowest: None })
    }

    /// The way that the agent would take if it needed no headroom, and the first place on it that it cannot reach.
    pub(super) fn low_ceiling(&self, ends: [Position; 2], closed: &[&str]) -> Option<(Vec<Position>, Position, f64)> {
        let mut settings = self.settings.clone();
        let height = settings.height.take()?;
        (settings.index, settings.drop_unmarked_islands) = (IndexBudget::Off, false);
        let mesh = NavMesh::from_bytes(navbake_baker::bake(self.level, &settings).ok()?.bytes()).ok()?;
        let (way, mut query) = (path(&mesh, ends, closed)?, Query::new(self.mesh));
        let points = way
            .steps()
            .flat_map(|step| (0..=32).map(move |part| planar::between([step.from, step.to], f64::from(part) / 32.0)));
        let place = { points }.find(|&at| query.is_reachable(ends[0], at, Options::new()) != Ok(true));
        Some((way.points().to_vec(), place.unwrap_or(ends[1]), height))
    }

    fn narrowest(&self, ground: &NavMesh, path: &Path, closed: &[&str]) -> Option<(Segment, f64)> {
        let walls = survey::walls(ground, &survey::open_polygons(ground, closed));
        let lines =
            walls.iter().map(|&wall| GeomWithData::new(Line::<[f64; 2]>::new(wall[0].into(), wall[1].into()), wall));
        let (tree, query) = (RTree::bulk_load(lines.collect()), Query::new(ground));
        // Erosion closes no gap that is wider, even between two corners, where the margin is a tenth more.
        let reach = 2.2 * self.agent().radius();
        // Each with its width as a fraction of the agent's, and how far along the path it lies.
        let (mut gaps, mut walked) = (Vec::new(), 0.0);
        for step in path.steps().filter(|step| step.link.is_none()).map(|step| [step.from, step.to]) {
            let corners = step.map(|end| [[end.x - reach, end.y - reach], [end.x + reach, end.y + reach]]);
            let around = AABB::from_points(corners.as_flattened());
            let near = tree.locate_in_envelope_intersecting(around).map(|wall| wall.data[0]);
            for corner in near.filter(|&corner| planar::distance_to(step, corner) <= reach) {
                for wall in tree.locate_within_distance(corner.into(), reach * reach) {
                    let gap = [corner, planar::nearest_on(wall.data, corner)];
                    let Some(crossing) = planar::crossing(step, gap) else { continue };
                    let room = gap[0].ground_distance(gap[1]) / self.width_across(gap);
                    let floor_at = |z| query.locate(Position { z, ..crossing }, Options::new()).map(Location::polygon);
                    let most_rise = self.settings.step + gap[0].ground_distance(gap[1]);
                    let is_level = |side: &Position| {
                        (side.z - crossing.z).abs() <= most_rise && floor_at(side.z) == floor_at(crossing.z)
                    };
                    if room < 1.1 && gap.iter().all(is_level) {
                        gaps.push((gap, room, walked + step[0].ground_distance(crossing)));
                    }
                }
            }
            walked += step[0].ground_distance(step[1]);
        }
        // Of gaps that are alike, such as the two mouths of a doorway, the first on the way is reported.
        let least = gaps.iter().map(|gap| gap.1).min_by(f64::total_cmp)?;
        let (gap, ..) = gaps.into_iter().filter(|gap| gap.1 <= least + 1e-5).min_by(|a, b| a.2.total_cmp(&b.2))?;
        Some((gap, self.width_across(gap)))
    }

    /// The real agent's width along the line of a gap.
    fn width_across(&self, [a, b]: Segment) -> f64 {
        let along = self.agent().footprint().iter().map(|[x, y]| x * (b.x - a.x) + y * (b.y - a.y));
        let span = along.map(|at| (at, at)).reduce(|(low, high), (at, _)| (low.min(at), high.max(at)));
        span.map_or(2.0 * self.agent().radius(), |(low, high)| (high - low) / a.ground_distance(b))
    }

    fn bake(&mut self, radius: f64) -> Option<NavMesh> {
        if self.agent().radius() == 0.0 {
            return Some(self.mesh.clone());
        }
        if let Some(mesh) = self.meshes.get(&radius.to_bits()) {
            return mesh.clone();
        }
        let mut settings = self.settings.clone();
        (settings.agent, settings.index) = (self.shrunken(radius)?, IndexBudget::Off);
        (settings.min_island_area, settings.drop_unmarked_islands) = (0.0, false);
        if radius == 0.0 {
            // Gaps are measured on this one, so its walls stay as they were drawn.
            settings.simplify = 0.0;
        }
        let level = self.adapted.take().unwrap_or_else(|| self.with_real_link_ends());
        let bake = navbake_baker::bake(self.adapted.insert(level), &settings).ok();
        let mesh = bake.and_then(|bake| NavMesh::from_bytes(bake.bytes()).ok());
        if self.meshes.len() >= MESHES_KEPT {
            self.meshes.retain(|&bits, _| bits == 0);
        }
        self.meshes.insert(radius.to_bits(), mesh.clone());
        mesh
    }

    fn shrunken(&self, radius: f64) -> Option<AgentShape> {
        if radius == 0.0 || self.agent().footprint().is_empty() {
            return AgentShape::with_radius(radius).ok();
        }
        let scale = radius / self.agent().radius();
        let shrink = |&[x, y]: &[f64; 2]| [(x - self.centre.x) * scale, (y - self.centre.y) * scale];
        AgentShape::with_footprint(&Vec::from_iter(self.agent().footprint().iter().map(shrink))).ok()
    }

    /// Moves the links' ends to where the real agent takes them. An end in its margin was moved onto the mesh, but a
    /// smaller agent's bake would leave it where it was drawn.
    fn with_real_link_ends(&self) -> Level {
        let (mut level, query) = (self.level.clone(), Query::new(self.mesh));
        let (names, reach) = (Vec::from_iter(self.mesh.floor_names()), 1.5 * self.agent().radius());
        let floor_of =
            |at| Some(names[self.mesh.polygon(query.locate(at, Options::new()).ok()?.polygon()).ok()?.floor()]);
        for (end, floor) in
            level.links.iter_mut().flat_map(|link| [&mut link.from, &mut link.to].into_iter().zip(&link.floors))
        {
            let drawn = position(*end);
            let moved = match floor.as_deref() {
                None => query.locate(drawn, Options::new()).ok().map(Location::position),
                // An end that names its floor has no height to locate it by, so take the nearest baked end there.
                floor => (self.mesh.links().flat_map(|link| link.ends()))
                    .filter(|&own| own.ground_distance(drawn) <= reach && floor_of(own) == floor)
                    .min_by(|a, b| a.ground_distance(drawn).total_cmp(&b.ground_distance(drawn))),
            };
            let moved = moved.unwrap_or(drawn);
            *end = Point::from(<[f64; 3]>::from(self.centred(moved)));
        }
        level
    }

    fn centred(&self, at: Position) -> Position {
        Position::new(at.x + self.centre.x, at.y + self.centre.y, at.z)
    }
}

fn path(mesh: &NavMesh, [from, to]: [Position; 2], closed: &[&str]) -> Option<Path> {
    Query::new(mesh).find_path(from, to, Options::new().doors(&survey::doors(mesh, closed))).ok().cloned()
}
