//! Generates links along ledges: drops to the ground below, and jumps across gaps.
//!
//! From points along each wall of the mesh, a ray looks straight out for the nearest ground within reach. A link is
//! kept if the agent's body is clear of everything on the way, no like link is near, and it saves a real detour.

mod clearance;
mod leap;

use std::collections::BTreeSet;

use navbake_geometry::AgentShape;
use navbake_kernel::space::{Vector, between, bounds, length, minus};
use navbake_level::internal::limits;
use navbake_level::{Body, Diagnostic, Level, Link, Origin};
use navbake_mesh::{BakedMesh, Ground, NONE, Spot};
use navbake_scene::Walker;
use navbake_search::line::Polyline;
use navbake_search::{Metric, Mode, Planner, Request};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use self::clearance::Clearance;
use self::leap::{Leap, sides};
use crate::progress::Halt;
use crate::{Settings, draft, ground, landmarks};

/// Links that are generated for one level.
const MOST_LINKS: usize = 20_000;

/// Points along its walls that are looked out from.
const MOST_POINTS: f64 = 4e6;

/// A link is worth having if the walk is more than this many times as long.
const DETOUR: f64 = 2.0;

/// What the agent can do, in the level's units.
pub(crate) struct Reach {
    walker: Walker,
    drop: f64,
    jump: f64,
    climb: f64,
    spacing: f64,
}

impl Reach {
    /// `None` if no links are asked for.
    pub(crate) fn of(settings: &Settings, walker: Walker) -> Result<Option<Self>, Diagnostic> {
        let &Settings { max_drop: drop, max_jump: jump, max_climb: climb, .. } = settings;
        let usual = (2.0 * walker.height).max(6.0 * walker.radius).max(jump).clamp(1e-9, limits::MAGNITUDE);
        let spacing = settings.link_spacing.unwrap_or(usual);
        for (what, value, least) in
            [("drop", drop, 0.0), ("jump", jump, 0.0), ("climb", climb, 0.0), ("spacing for links", spacing, 1e-9)]
        {
            if !(least..=limits::MAGNITUDE).contains(&value) {
                let help = "give more than 0, in the level's units";
                return Err(Diagnostic::new(&Origin::default(), format!("{value:?} is no {what}"), help));
            }
        }
        Ok((drop > 0.0 || jump > 0.0 || climb > 0.0).then_some(Self {
            walker,
            drop: drop.max(climb),
            jump,
            climb,
            spacing,
        }))
    }
}

/// The agent's width along a direction that is 1 long.
pub(crate) fn width_along(agent: &AgentShape, [x, y]: [f64; 2]) -> f64 {
    let [[least], [most]] = bounds(agent.footprint().iter().map(|corner| [corner[0] * x + corner[1] * y]));
    if agent.footprint().is_empty() { 2.0 * agent.radius() } else { most - least }
}

/// `level` has shapes alone, and `scene` is what they were found in, if anything.
pub(crate) fn generate(
    level: &Level,
    scene: &[Body],
    settings: &Settings,
    reach: &Reach,
) -> Result<Vec<Link>, Diagnostic> {
    let mut plain = settings.clone();
    (plain.drop_unmarked_islands, plain.chunks, plain.chunk_size) = (false, false, None);
    let mesh = mesh_of(level, &plain)?;
    (plain.agent, plain.min_island_area, plain.simplify) = (AgentShape::default(), 0.0, 0.0);
    let bare = scene.is_empty().then(|| mesh_of(level, &plain)).transpose()?;
    let clearance = Clearance::new(level, scene, bare.as_ref(), &mesh, reach.walker);
    let too_many = |limit: String| {
        let message = format!("at a spacing of {}, the ledges pass the limit of {limit}", reach.spacing);
        Diagnostic::new(&level.origin(), message, "give a larger --link-spacing")
    };
    let ledges = ledges(&mesh);
    if ledges.iter().map(|ledge| ledge.0 / reach.spacing).sum::<f64>() > MOST_POINTS {
        return Err(too_many(format!("{MOST_POINTS} points to look out from")));
    }

    let (finder, (mut planner, mut line)) = (Finder::new(&mesh, &settings.agent, reach), Default::default());
    let (mut kept, mut starts) = (Vec::<Leap>::new(), RTree::<GeomWithData<Vector, (Vector, [u32; 2])>>::new());
    for (size, polygon, [a, b]) in ledges {
        let (count, direction) =
            ((size / reach.spacing).round().max(1.0), [b[1] - a[1], a[0] - b[0]].map(|own| own / size));
        let points = (0..count as usize).map(|place| between(a, b, (place as f64 + 0.5) / count));
        for leap in points.flat_map(|start| finder.leaps(polygon, start, direction)).flatten() {
            let ([from, to], islands, near) =
                (leap.ends, leap.polygons.map(|own| mesh.polygon(own).island), 0.66 * reach.spacing);
            let is_alike = |(end, joined): (Vector, [u32; 2])| joined == islands && length(minus(end, to)) <= near;
            if starts.locate_within_distance(from, near * near).any(|other| is_alike(other.data))
                || !clearance.lets(&leap)
            {
                continue;
            }
            if walk(&mesh, &mut planner, &mut line, leap.ends)
                .is_some_and(|walk| walk <= DETOUR * length(minus(to, from)))
            {
                continue;
            }
            starts.insert(GeomWithData::new(from, (to, islands)));
            if !leap.is_one_way(reach) {
                starts.insert(GeomWithData::new(to, (from, [islands[1], islands[0]])));
            }
            kept.push(leap);
            if kept.len() > MOST_LINKS {
                return Err(too_many(format!("{MOST_LINKS} links")));
            }
        }
    }
    if settings.drop_unmarked_islands {
        keep_marked(&mut kept, &mesh);
    }
    let mut origin = level.origin();
    origin.object = Some("a generated link".to_owned());
    let link = |leap: &Leap| {
        let mut link = Link::new(if leap.is_one_way(reach) { "drop" } else { "jump" }, leap.ends[0], leap.ends[1]);
        (link.one_way, link.origin) = (leap.is_one_way(reach), origin.clone());
        link
    };
    Ok(kept.iter().map(link).collect())
}

impl Leap {
    fn is_one_way(&self, reach: &Reach) -> bool {
        self.ends[0][2] - self.ends[1][2] > within(reach.climb.max(reach.walker.step))
    }
}

/// A limit with room for rounding, so that a ledge drawn exactly that high is within it.
fn within(limit: f64) -> f64 {
    limit * (1.0 + 1e-4)
}

/// The level's polygons, with the landmarks of A*.
fn mesh_of(level: &Level, settings: &Settings) -> Result<BakedMesh, Diagnostic> {
    let build = || -> Result<BakedMesh, Halt> {
        let mut mesh = draft::mesh(&ground::build(level, settings, &mut Vec::new(), &mut |_| Ok(()))?.baked)?;
        mesh.landmarks.portals = Some(landmarks::for_portals(&mesh).0);
        Ok(mesh)
    };
    build().map_err(|halt| halt.explain(level))
}

/// The spot for a position, as a query finds it.
fn locate(mesh: &BakedMesh, at: Vector) -> Option<Spot> {
    Ground::from(mesh).nearest(at.into(), mesh.legend.snap_distance(), |_| true)
}

/// The length of the way that A* finds between two positions, in the level's units.
fn walk(mesh: &BakedMesh, planner: &mut Planner, line: &mut Polyline, [from, to]: [Vector; 2]) -> Option<f64> {
    let (metric, request) = (Metric::of_level(&mesh.legend), Request { mode: Mode::AStar, ..Request::PLAIN });
    planner.begin(mesh.into(), metric, &request, [locate(mesh, from)?, locate(mesh, to)?]).ok()?;
    planner.finish(mesh.into(), metric).ok()?;
    planner.write(mesh.into(), metric, &request, line);
    Some(line.length)
}

/// The walls of the mesh with their lengths. The longest come first, so that theirs are the links that are kept.
fn ledges(mesh: &BakedMesh) -> Vec<(f64, u32, [Vector; 2])> {
    let mut ledges = Vec::new();
    // A link from a doorway could lead round its door.
    let is_doorless = |&polygon: &u32| mesh.legend.zones[mesh.polygon(polygon).zone as usize].doors.is_empty();
    for polygon in (0..mesh.polygon_count() as u32).filter(is_doorless) {
        let walls = sides(mesh, polygon).zip(mesh.ring(polygon)).filter(|side| side.1.portal == NONE);
        ledges.extend(walls.map(|([a, b], _)| (length([b[0] - a[0], b[1] - a[1]]), polygon, [a, b])));
    }
    ledges.sort_by(|a, b| b.0.total_cmp(&a.0));
    ledges
}

struct Finder<'a> {
    mesh: &'a BakedMesh,
    tree: RTree<GeomWithData<Rectangle<Vector>, u32>>,
    agent: &'a AgentShape,
    reach: &'a Reach,
}

impl<'a> Finder<'a> {
    fn new(mesh: &'a BakedMesh, agent: &'a AgentShape, reach: &'a Reach) -> Self {
        let boxed = |polygon: u32| {
            let [low, high] = bounds(sides(mesh, polygon).map(|side| side[0]));
            GeomWithData::new(Rectangle::from_corners(low, high), polygon)
        };
        Self { mesh, tree: RTree::bulk_load((0..mesh.polygon_count() as u32).map(boxed).collect()), agent, reach }
    }

    /// The nearest way across, and the nearest way down. A way up is found from its top.
    fn leaps(&self, from: u32, start: Vector, direction: [f64; 2]) -> [Option<Leap>; 2] {
        let Reach { walker, drop, jump, .. } = *self.reach;
        // Both ends keep the agent's margin from the gap, and at a corner that is up to a tenth wider.
        let (width, hair) = (width_along(self.agent, direction), walker.height / 200.0);
        let farthest = [jump, jump.max(walker.height / 4.0)].map(|gap| within(width + gap) + hair);
        let along = |distance: f64, z: f64| [start[0] + distance * direction[0], start[1] + distance * direction[1], z];
        let step = within(walker.step) + 1e-9 * walker.height;
        let [low, high] = bounds([along(0.0, start[2] + step), along(farthest[1], start[2] - within(drop).max(step))]);
        let mut best: [Option<(f64, f64, u32)>; 2] = [None; 2];
        for index in self.tree.locate_in_envelope_intersecting(AABB::from_corners(low, high)).map(|found| found.data) {
            let Some((distance, z)) = landing(sides(self.mesh, index), start, direction, width + hair) else {
                continue;
            };
            let (fall, found) = (start[2] - z, (distance, -z, index));
            let kind = usize::from(fall > step);
            let is_allowed = if fall > step { fall <= within(drop) } else { jump > 0.0 && -fall <= step };
            if is_allowed && distance <= farthest[kind] && best[kind].is_none_or(|known| found < known) {
                best[kind] = Some(found);
            }
        }
        best.map(|found| {
            let (distance, depth, index) = found?;
            Some(Leap { ends: [start, along(distance, -depth)], polygons: [from, index], direction })
        })
    }
}

/// How far a ray goes, and at least `least`, until it is over a polygon, and the polygon's height there.
fn landing(
    sides: impl Iterator<Item = [Vector; 2]>,
    start: Vector,
    [x, y]: [f64; 2],
    least: f64,
) -> Option<(f64, f64)> {
    let aside = |at: Vector| (at[1] - start[1]) * x - (at[0] - start[0]) * y;
    let crossings = sides.filter(|&[a, b]| (aside(a) > 0.0) != (aside(b) > 0.0)).map(|[a, b]| {
        let at = between(a, b, aside(a) / (aside(a) - aside(b)));
        [(at[0] - start[0]) * x + (at[1] - start[1]) * y, at[2]]
    });
    let [one, other] = <[_; 2]>::try_from(Vec::from_iter(crossings)).ok()?;
    let [entry, exit] = if one[0] < other[0] { [one, other] } else { [other, one] };
    let [distance, z] =
        if entry[0] >= least { entry } else { between(entry, exit, (least - entry[0]) / (exit[0] - entry[0])) };
    (exit[0] > least).then_some((distance, z))
}

/// Keeps the leaps between islands that hold a marker or are linked to one that does, since the rest will be dropped.
fn keep_marked(leaps: &mut Vec<Leap>, mesh: &BakedMesh) {
    let island = |polygon: u32| mesh.polygon(polygon).island;
    let drawn = mesh.legend.links.iter().map(|link| link.ends.map(|end| end.polygon));
    let pairs = drawn.chain(leaps.iter().map(|leap| leap.polygons)).map(|polygons| polygons.map(island));
    let joins = BTreeSet::from_iter(pairs.flat_map(|[a, b]| [[a, b], [b, a]]));
    let (mut stack, mut marked) = (
        Vec::from_iter(mesh.legend.markers.iter().filter_map(|own| Some(island(locate(mesh, own.position)?.polygon)))),
        BTreeSet::new(),
    );
    while let Some(island) = stack.pop() {
        if marked.insert(island) {
            stack.extend(joins.range([island, 0]..=[island, u32::MAX]).map(|join| join[1]));
        }
    }
    leaps.retain(|leap| marked.contains(&island(leap.polygons[0])));
}
