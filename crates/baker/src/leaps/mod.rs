//! Generates links along ledges: drops to the ground below, and jumps across gaps.
//!
//! From points along each wall of the mesh, a ray looks straight out for the nearest ground within reach. A link is
//! kept if the agent's body is clear of everything on the way, no like link is near, and it saves a real detour.

mod clearance;

use std::collections::BTreeSet;

use navbake_geometry::AgentShape;
use navbake_kernel::space::{Vector, between, bounds, length, minus};
use navbake_level::internal::limits;
use navbake_level::{Body, Diagnostic, Level, Link, Origin};
use navbake_runtime::{Mode, NavMesh, Options, Polygon, Query};
use navbake_scene::Walker;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use self::clearance::Clearance;
use crate::{IndexBudget, Settings};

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

/// A way from a ledge to other ground.
struct Leap<'a> {
    ends: [Vector; 2],
    polygons: [Polygon<'a>; 2],
    /// Along the ground, and 1 long.
    direction: [f64; 2],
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
    let mut draft = settings.clone();
    (draft.index, draft.drop_unmarked_islands) = (IndexBudget::Off, false);
    (draft.chunks, draft.chunk_size) = (false, None);
    let mesh = load(level, &draft)?;
    (draft.agent, draft.min_island_area, draft.simplify) = (AgentShape::default(), 0.0, 0.0);
    let bare = scene.is_empty().then(|| load(level, &draft)).transpose()?;
    let clearance = Clearance::new(level, scene, bare.as_ref(), &mesh, reach.walker);
    let too_many = |limit: String| {
        let message = format!("at a spacing of {}, the ledges pass the limit of {limit}", reach.spacing);
        Diagnostic::new(&level.origin(), message, "give a larger --link-spacing")
    };
    let ledges = ledges(&mesh);
    if ledges.iter().map(|ledge| ledge.0 / reach.spacing).sum::<f64>() > MOST_POINTS {
        return Err(too_many(format!("{MOST_POINTS} points to look out from")));
    }

    let (finder, mut query) = (Finder::new(&mesh, &settings.agent, reach), Query::new(&mesh));
    let (mut kept, mut starts) = (Vec::<Leap>::new(), RTree::<GeomWithData<Vector, (Vector, [usize; 2])>>::new());
    for (size, polygon, [a, b]) in ledges {
        let (count, direction) =
            ((size / reach.spacing).round().max(1.0), [b[1] - a[1], a[0] - b[0]].map(|own| own / size));
        let points = (0..count as usize).map(|place| between(a, b, (place as f64 + 0.5) / count));
        for leap in points.flat_map(|start| finder.leaps(polygon, start, direction)).flatten() {
            let ([from, to], islands, near) = (leap.ends, leap.polygons.map(Polygon::island), 0.66 * reach.spacing);
            let is_alike = |(end, joined): (Vector, [usize; 2])| joined == islands && length(minus(end, to)) <= near;
            if starts.locate_within_distance(from, near * near).any(|other| is_alike(other.data))
                || !clearance.lets(&leap)
            {
                continue;
            }
            let walk = query.find_path(from, to, Options::new().mode(Mode::AStar));
            if walk.is_ok_and(|walk| walk.length() <= DETOUR * length(minus(to, from))) {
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
        keep_marked(&mut kept, &query);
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

impl Leap<'_> {
    fn is_one_way(&self, reach: &Reach) -> bool {
        self.ends[0][2] - self.ends[1][2] > within(reach.climb.max(reach.walker.step))
    }
}

/// A limit with room for rounding, so that a ledge drawn exactly that high is within it.
fn within(limit: f64) -> f64 {
    limit * (1.0 + 1e-4)
}

fn load(level: &Level, settings: &Settings) -> Result<NavMesh, Diagnostic> {
    NavMesh::from_bytes(crate::bake(level, settings)?.bytes()).map_err(|error| {
        Diagnostic::new(
            &level.origin(),
            error.to_string(),
            "this is a fault in navbake: please report it with the level",
        )
    })
}

fn sides(polygon: Polygon) -> impl Iterator<Item = [Vector; 2]> {
    let next = polygon.vertices().skip(1).chain(polygon.vertices().take(1));
    polygon.vertices().zip(next).map(|(a, b)| [a.into(), b.into()])
}

/// The walls of the mesh with their lengths. The longest come first, so that theirs are the links that are kept.
fn ledges(mesh: &NavMesh) -> Vec<(f64, Polygon<'_>, [Vector; 2])> {
    let mut ledges = Vec::new();
    // A link from a doorway could lead round its door.
    for polygon in mesh.polygons().filter(|polygon| polygon.door_names().len() == 0) {
        let walls = sides(polygon).zip(polygon.neighbours()).filter(|side| side.1.is_none());
        ledges.extend(walls.map(|([a, b], _)| (length([b[0] - a[0], b[1] - a[1]]), polygon, [a, b])));
    }
    ledges.sort_by(|a, b| b.0.total_cmp(&a.0));
    ledges
}

struct Finder<'a> {
    polygons: Vec<Polygon<'a>>,
    tree: RTree<GeomWithData<Rectangle<Vector>, usize>>,
    agent: &'a AgentShape,
    reach: &'a Reach,
}

impl<'a> Finder<'a> {
    fn new(mesh: &'a NavMesh, agent: &'a AgentShape, reach: &'a Reach) -> Self {
        let boxed = |polygon: Polygon| {
            let [low, high] = bounds(polygon.vertices().map(Vector::from));
            GeomWithData::new(Rectangle::from_corners(low, high), polygon.id().index())
        };
        Self {
            polygons: mesh.polygons().collect(),
            tree: RTree::bulk_load(mesh.polygons().map(boxed).collect()),
            agent,
            reach,
        }
    }

    /// The nearest way across, and the nearest way down. A way up is found from its top.
    fn leaps(&self, from: Polygon<'a>, start: Vector, direction: [f64; 2]) -> [Option<Leap<'a>>; 2] {
        let Reach { walker, drop, jump, .. } = *self.reach;
        // Both ends keep the agent's margin from the gap, and at a corner that is up to a tenth wider.
        let (width, hair) = (width_along(self.agent, direction), walker.height / 200.0);
        let farthest = [jump, jump.max(walker.height / 4.0)].map(|gap| within(width + gap) + hair);
        let along = |distance: f64, z: f64| [start[0] + distance * direction[0], start[1] + distance * direction[1], z];
        let step = within(walker.step) + 1e-9 * walker.height;
        let [low, high] = bounds([along(0.0, start[2] + step), along(farthest[1], start[2] - within(drop).max(step))]);
        let mut best: [Option<(f64, f64, usize)>; 2] = [None; 2];
        for index in self.tree.locate_in_envelope_intersecting(AABB::from_corners(low, high)).map(|found| found.data) {
            let Some((distance, z)) = landing(self.polygons[index], start, direction, width + hair) else { continue };
            let (fall, found) = (start[2] - z, (distance, -z, index));
            let kind = usize::from(fall > step);
            let is_allowed = if fall > step { fall <= within(drop) } else { jump > 0.0 && -fall <= step };
            if is_allowed && distance <= farthest[kind] && best[kind].is_none_or(|known| found < known) {
                best[kind] = Some(found);
            }
        }
        best.map(|found| {
            let (distance, depth, index) = found?;
            Some(Leap { ends: [start, along(distance, -depth)], polygons: [from, self.polygons[index]], direction })
        })
    }
}

/// How far a ray goes, and at least `least`, until it is over a polygon, and the polygon's height there.
fn landing(polygon: Polygon, start: Vector, [x, y]: [f64; 2], least: f64) -> Option<(f64, f64)> {
    let aside = |at: Vector| (at[1] - start[1]) * x - (at[0] - start[0]) * y;
    let crossings = sides(polygon).filter(|&[a, b]| (aside(a) > 0.0) != (aside(b) > 0.0)).map(|[a, b]| {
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
fn keep_marked(leaps: &mut Vec<Leap>, query: &Query) {
    let mesh = query.mesh();
    let island = |at| Some(mesh.polygon(query.locate(at, Options::new()).ok()?.polygon()).ok()?.island());
    let drawn = mesh.links().filter_map(|link| Some([island(link.ends()[0])?, island(link.ends()[1])?]));
    let pairs = drawn.chain(leaps.iter().map(|leap| leap.polygons.map(Polygon::island)));
    let joins = BTreeSet::from_iter(pairs.flat_map(|[a, b]| [[a, b], [b, a]]));
    let (mut stack, mut marked) =
        (Vec::from_iter(mesh.markers().filter_map(|own| island(own.position()))), BTreeSet::new());
    while let Some(island) = stack.pop() {
        if marked.insert(island) {
            stack.extend(joins.range([island, 0]..=[island, usize::MAX]).map(|join| join[1]));
        }
    }
    leaps.retain(|leap| marked.contains(&leap.polygons[0].island()));
}
