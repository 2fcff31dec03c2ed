//! Scenes to bake, and what to ask of their meshes.

use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_level::{Body, Level, Point, Purpose};
use navbake_runtime::{NavMesh, Options, Position, Query};

/// An upright box, turned about its middle.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub middle: [f64; 2],
    pub half: [f64; 2],
    pub angle: f64,
    pub heights: [f64; 2],
}

impl Block {
    pub fn new([x0, x1]: [f64; 2], [y0, y1]: [f64; 2], heights: [f64; 2]) -> Self {
        Self {
            middle: [x0.midpoint(x1), y0.midpoint(y1)],
            half: [(x1 - x0) / 2.0, (y1 - y0) / 2.0],
            angle: 0.0,
            heights,
        }
    }

    /// The same, turned about the origin.
    pub fn turned(self, angle: f64) -> Self {
        Self { middle: turn(self.middle, angle), angle: self.angle + angle, ..self }
    }

    pub fn triangles(self) -> Vec<[Point; 3]> {
        let corner = |bits: usize| {
            let [x, y] = turn([0, 1].map(|axis| self.half[axis] * [-1.0, 1.0][bits >> axis & 1]), self.angle);
            Point::from([self.middle[0] + x, self.middle[1] + y, self.heights[bits >> 2]])
        };
        let sides = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        sides.into_iter().flat_map(|side| quad(side.map(corner))).collect()
    }

    /// From its edge in plan: negative inside.
    pub fn distance(self, at: Position) -> f64 {
        let local = turn([at.x - self.middle[0], at.y - self.middle[1]], -self.angle);
        let [x, y] = [0, 1].map(|axis| local[axis].abs() - self.half[axis]);
        x.max(0.0).hypot(y.max(0.0)) + x.max(y).min(0.0)
    }
}

pub fn turn([x, y]: [f64; 2], angle: f64) -> [f64; 2] {
    [x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos()]
}

pub fn quad<P: Into<Point>>(corners: [P; 4]) -> [[Point; 3]; 2] {
    let [a, b, c, d] = corners.map(Into::into);
    [[a, b, c], [a, c, d]]
}

pub fn scene(triangles: impl IntoIterator<Item = [Point; 3]>) -> Level {
    let mut level = Level::default();
    level.scene.push(Body::new(Purpose::Ground, triangles.into_iter().collect()));
    level
}

pub fn built(blocks: &[Block]) -> Level {
    scene(blocks.iter().flat_map(|block| block.triangles()))
}

/// For an agent of the usual height, step and slope.
pub fn settings(radius: f64, cell: f64) -> Settings {
    let mut settings = Settings::default();
    (settings.agent, settings.cell_size, settings.index) =
        (AgentShape::with_radius(radius).unwrap(), Some(cell), IndexBudget::Off);
    settings
}

#[track_caller]
pub fn bake(level: &Level, settings: &Settings) -> NavMesh {
    let bake = navbake_baker::bake(level, settings).unwrap_or_else(|error| panic!("{error}"));
    assert!(bake.warnings().iter().all(|own| own.message().contains("shuts a corridor")), "{:?}", bake.warnings());
    NavMesh::from_bytes(bake.bytes()).unwrap()
}

/// Whether the mesh has ground at a place, within `rise` of its height.
pub fn has_ground(mesh: &NavMesh, at: impl Into<Position>, rise: f64) -> bool {
    let at = at.into();
    let found = Query::new(mesh).locate(at, Options::new()).map(|found| found.position());
    found.is_ok_and(|found| found.ground_distance(at) < 1e-6 && (found.z - at.z).abs() <= rise)
}

/// The corners and the middle of each planar part of each polygon.
pub fn points(mesh: &NavMesh) -> impl Iterator<Item = Position> {
    mesh.polygons().flat_map(|polygon| polygon.planar_parts()).flat_map(|ring| {
        let mean = |axis: usize| ring.iter().map(|&at| <[f64; 3]>::from(at)[axis]).sum::<f64>() / ring.len() as f64;
        let middle = [0, 1, 2].map(mean).into();
        ring.into_iter().chain([middle])
    })
}

/// The greatest rise from one planar part of the mesh to the next.
pub fn greatest_step(mesh: &NavMesh) -> f64 {
    let (mut query, mut greatest) = (Query::new(mesh), 0.0_f64);
    for ring in mesh.polygons().flat_map(|polygon| polygon.planar_parts()) {
        for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| a.ground_distance(**b) > 0.01) {
            let out = 1e-4 / a.ground_distance(*b);
            let beside = |by: f64| {
                Position::new(
                    a.x.midpoint(b.x) + by * (b.y - a.y),
                    a.y.midpoint(b.y) - by * (b.x - a.x),
                    a.z.midpoint(b.z),
                )
            };
            let [Ok(from), Ok(to)] = [-out, out].map(|by| query.locate(beside(by), Options::new())) else { continue };
            if query.find_path(from, to, Options::new()).is_ok_and(|path| path.length() < 1e-3) {
                greatest = greatest.max((from.position().z - to.position().z).abs());
            }
        }
    }
    greatest
}

pub const GROUND: Block = Block { middle: [0.0; 2], half: [6.0; 2], angle: 0.0, heights: [-0.5, 0.0] };

/// `NAVBAKE_SEEDS` multiplies their number, and `NAVBAKE_SEED` picks one.
pub fn seeds(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let seeds = number("NAVBAKE_SEED").map_or(0..count * number("NAVBAKE_SEEDS").unwrap_or(1), |seed| seed..seed + 1);
    seeds.inspect(|seed| println!("NAVBAKE_SEED={seed}")).map(fastrand::Rng::with_seed)
}
