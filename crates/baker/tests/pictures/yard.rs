//! The level in the pictures: a yard with a deck, a ramp up to it, a low wall and a mound. Lengths are in metres.

use navbake_baker::{AgentShape, Settings};
use navbake_kernel::space::{Flat, Vector};
use navbake_level::{Body, Level, Point, Purpose};
use navbake_scene::Walker;

pub const SIZE: Flat = [12.0, 8.0];
pub const CELL: f64 = 0.25;
pub const WALKER: Walker = Walker { radius: 0.4, height: 1.8, step: 0.3, slope: 45.0 };

/// From the ground in front of the deck to the top of it.
pub const TRIP: [Vector; 2] = [[11.0, 3.8, 0.0], [11.0, 5.6, 2.5]];

/// Convex faces whose corners run anticlockwise from outside. None hides a later one from the pictures' viewpoint.
pub fn faces() -> Vec<Vec<Vector>> {
    let rectangle = |[left, near]: Flat, [right, far]: Flat| [[left, near], [right, near], [right, far], [left, far]];
    let ramp = |[x, _]: Flat| (x - 2.0) / 2.0;
    let foot = [[1.6, 0.0], [1.1, 1.1], [0.0, 1.6], [-1.1, 1.1], [-1.6, 0.0], [-1.1, -1.1], [0.0, -1.6], [1.1, -1.1]];
    let foot = foot.map(|[x, y]| [9.0 + x, 2.0 + y, 0.0]);
    [
        prism(rectangle([0.0, 0.0], SIZE), |_| [-0.2, 0.0]),
        prism(rectangle([7.2, 5.2], [7.6, 5.6]), |_| [0.0, 2.3]),
        prism(rectangle([2.0, 6.0], [7.0, 8.0]), |at| [ramp(at) - 0.2, ramp(at)]),
        prism(rectangle([7.0, 5.0], SIZE), |_| [2.3, 2.5]),
        prism([[3.6, 2.9], [5.8, 4.0], [5.5, 4.6], [3.3, 3.5]], |_| [0.0, 1.0]),
        (0..8).map(|k| vec![foot[k], foot[(k + 1) % 8], [9.0, 2.0, 0.7]]).collect(),
    ]
    .concat()
}

/// A closed solid. `heights` gives its bottom and its top at a corner.
fn prism(outline: [Flat; 4], heights: impl Fn(Flat) -> [f64; 2]) -> Vec<Vec<Vector>> {
    let [bottom, top] = [0, 1].map(|end| outline.map(|[x, y]| [x, y, heights([x, y])[end]]));
    let sides = (0..4).map(|k| vec![bottom[k], bottom[(k + 1) % 4], top[(k + 1) % 4], top[k]]);
    sides.chain([bottom.into_iter().rev().collect(), top.to_vec()]).collect()
}

pub fn level() -> Level {
    let fan = |face: Vec<Vector>| (2..face.len()).map(move |k| [face[0], face[k - 1], face[k]].map(Point::from));
    let mut level = Level::default();
    level.scene.push(Body::new(Purpose::Ground, faces().into_iter().flat_map(fan).collect()));
    level
}

pub fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.agent = AgentShape::with_radius(WALKER.radius).unwrap();
    (settings.height, settings.step, settings.slope) = (Some(WALKER.height), WALKER.step, WALKER.slope);
    settings.cell_size = Some(CELL);
    settings
}
