//! Checks an edit, and works out what it is on the lattice of one size. This changes nothing.

use navbake_format::MAGNITUDE;
use navbake_format::saved::{Edit, Figure};
use navbake_kernel::arc::{heading, turned};
use navbake_kernel::lattice::{HALF_SPAN, Vertex, convex_hull};
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Deck, Effect, Legend, Mesh, NONE, Part, Position};

use crate::cutting::Cutter;
use crate::decks::WELD;
use crate::links::Order;
use crate::margin;
use crate::sketch::{Paint, Sketch};

/// The farthest that a part reaches from the lattice's origin, in lattice units: four times the level's width.
const RANGE: f64 = (1 << 28) as f64;

/// The most points of a convex hull, of any other figure, and of the corners and crossings of a figure together.
pub const MOST_HULL_POINTS: usize = 256;
pub const MOST_POINTS: usize = 1024;
const MOST_PIXELS: usize = 4096;

/// Why an edit cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    NotFinite,
    /// The rule that it breaks.
    Rule(&'static str),
    /// It adds ground, and the file lacks the level's walls.
    NoDrawing,
}

#[derive(Default)]
pub(crate) struct Placing {
    pub(crate) parts: Vec<Part>,
    pub(crate) link: Option<Order>,
}

pub(crate) fn place(mesh: &Mesh, key: u64, edit: &Edit) -> Result<Placing, Refusal> {
    let (legend, mut placing) = (&*mesh.legend, Placing::default());
    match edit {
        Edit::Obstacle(figure) => placing.parts = obstacle(legend, key, figure)?,
        Edit::Area(figure, area) => {
            require((1.0..=1e15).contains(&area.cost), "an area's cost must be from 1 to 1e15")?;
            let (bodies, effect) = (bodies(legend, figure, 0.0)?, Effect::Area(legend.area_for(area)));
            placing.parts.extend(bodies.into_iter().map(|body| part(key, effect, body.clone(), body, figure.z)));
        }
        Edit::Ground(figure) => placing.parts = ground(mesh, key, figure, true)?,
        Edit::Platform { figure, pose: ([x, y, z], radians), is_docked } => {
            let heading = heading(*radians);
            let moved = |ring: &Vec<[f64; 2]>| {
                Vec::from_iter(ring.iter().map(|&at| turned(at, heading)).map(|[u, v]| [x + u, y + v]))
            };
            let [rings, holes] = [&figure.rings, &figure.holes].map(|rings| rings.iter().map(moved).collect());
            placing.parts = ground(mesh, key, &Figure { rings, holes, z: figure.z + z, ..*figure }, *is_docked)?;
        }
        Edit::Link { name, ends, one_way, cost, sizes } => {
            finite(ends.as_flattened())?;
            require(cost.is_none_or(|cost| (0.0..=MAGNITUDE).contains(&cost)), "a link's cost must be from 0 to 1e18")?;
            let order = Order { name: name.clone(), ends: ends.map(Position::from), one_way: *one_way, cost: *cost };
            placing.link = (sizes >> legend.size & 1 == 1).then_some(order);
        }
    }
    Ok(placing)
}

pub(crate) fn obstacle(legend: &Legend, key: u64, figure: &Figure) -> Result<Vec<Part>, Refusal> {
    let bodies = bodies(legend, figure, margin::reach(legend))?.into_iter();
    Ok(bodies.map(|body| part(key, Effect::Obstacle, margin::round_shape(legend, &body), body, figure.z)).collect())
}

fn ground(mesh: &Mesh, key: u64, figure: &Figure, is_fixed: bool) -> Result<Vec<Part>, Refusal> {
    let legend = &*mesh.legend;
    let reach = margin::reach(legend) + legend.drawn().ok_or(Refusal::NoDrawing)?.retreat / legend.unit;
    let bodies = bodies(legend, figure, reach)?;
    require(
        !bodies.is_empty() && bodies.iter().flatten().flatten().all(|value| f64::from(value.abs() + WELD) <= HALF_SPAN),
        "added ground must keep within the box round the level's walkable shapes; draw them larger, under an obstacle",
    )?;
    require(figure.z.abs() <= MAGNITUDE, "a height must be within 1e18")?;
    // Adding zero turns -0 into 0.
    let z = mesh.flat.unwrap_or(figure.z) + 0.0;
    let effect = Effect::Ground(if is_fixed { Deck::Fixed(z.to_bits()) } else { Deck::Loose(key) });
    let welded = bodies.iter().map(|body| margin::padded(body, WELD));
    Ok(welded.map(|body| part(key, effect, margin::padded(&body, reach as i32), body, z)).collect())
}

fn part(key: u64, effect: Effect, ring: Vec<Vertex>, body: Vec<Vertex>, z: f64) -> Part {
    Part { key, effect, bounds: Bounds::around(&ring, Part::NEAR).union(Bounds::around(&body, 0)), body, ring, z }
}

/// Convex rings that together are a figure, or none if it is far from the level. Each will grow by up to `reach` lattice
/// units.
fn bodies(legend: &Legend, figure: &Figure, reach: f64) -> Result<Vec<Vec<Vertex>>, Refusal> {
    let points = || figure.rings.iter().chain(&figure.holes).flatten();
    require(!figure.is_hull || points().count() <= MOST_HULL_POINTS, "a convex hull may have at most 256 points")?;
    require(points().count() <= MOST_POINTS, "an outline may have at most 1,024 points")?;
    points().try_for_each(|&[x, y]| finite(&[x, y, figure.z]))?;
    let in_units = |&[x, y]: &[f64; 2]| legend.to_bounded_units(Position { x, y, z: 0.0 }).rounded();
    if points().map(in_units).any(|point| point.x.abs().max(point.y.abs()) + reach > RANGE) {
        let is_beyond = |along: fn(Vec2) -> f64| points().all(|point| along(in_units(point)) - reach > RANGE / 8.0);
        let is_far = is_beyond(|p| p.x) || is_beyond(|p| -p.x) || is_beyond(|p| p.y) || is_beyond(|p| -p.y);
        return require(is_far, "an outline on the level must keep within four of its widths").map(|()| Vec::new());
    }
    let on_lattice = |ring: &Vec<[f64; 2]>| Vec::from_iter(ring.iter().map(|point| in_units(point).to_vertex()));
    let rings = Vec::from_iter(figure.rings.iter().map(on_lattice));
    let mut bodies = if figure.is_hull && figure.holes.is_empty() {
        vec![convex_hull(rings.concat())]
    } else {
        let rings = if figure.is_hull { vec![convex_hull(rings.concat())] } else { rings };
        let (mut sketch, mut cutter) = (Sketch::new(Bounds::around(&[[0; 2]], RANGE as i32 + 1)), Cutter::default());
        sketch.add(Paint::Ground, rings.iter().flat_map(|ring| sides(ring)).map(|ends| (ends.into(), NONE)));
        figure.holes.iter().for_each(|hole| sketch.add_ring(Paint::Blocked, &on_lattice(hole)));
        let pixels =
            sketch.pixels(MOST_PIXELS).ok_or(Refusal::Rule("an outline may cross itself at most 3,072 times"))?;
        cutter.cut(legend, &sketch, pixels, |_| Vec::new(), |_| true);
        cutter.pieces().map(|(_, corners)| convex_hull(corners.iter().map(|corner| corner.0).collect())).collect()
    };
    bodies.retain(|body| body.len() >= 3);
    require(!bodies.is_empty(), "an outline must have some area").map(|()| bodies)
}

fn finite(values: &[f64]) -> Result<(), Refusal> {
    values.iter().all(|value| value.is_finite()).then_some(()).ok_or(Refusal::NotFinite)
}

fn require(holds: bool, rule: &'static str) -> Result<(), Refusal> {
    holds.then_some(()).ok_or(Refusal::Rule(rule))
}
