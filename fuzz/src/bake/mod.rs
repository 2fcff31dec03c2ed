//! Bakes an arbitrary level, and checks that the result is a refusal or a sound mesh.

mod draw;

use std::fmt;
use std::sync::Once;

use navbake_baker::{Settings, bake};
use navbake_format::Baked;
use navbake_level::ReadOptions;
use navbake_runtime::{Mode, NavMesh, Options, Polygon, Position, Query};

use crate::scratch::Scratch;

/// A level's files, its own first, and how to bake it. `cargo fuzz fmt` prints them.
pub struct Case {
    files: Vec<(&'static str, String)>,
    settings: Settings,
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|(name, text)| writeln!(f, "==== {name}\n{text}"))?;
        writeln!(f, "==== {:?}", self.settings)
    }
}

impl Case {
    /// # Panics
    /// The bake is at fault.
    pub fn run(&self) {
        // On one thread, an input covers the same code every time.
        static POOL: Once = Once::new();
        POOL.call_once(|| rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap());
        let scratch = Scratch::create();
        let files = Vec::from_iter(self.files.iter().map(|(name, text)| scratch.write(name, text).unwrap()));
        let Ok(level) = navbake_level::read(&files[0], &ReadOptions::default()) else { return };
        match bake(&level, &self.settings) {
            Ok(bake) => {
                let mesh = NavMesh::from_bytes(bake.bytes()).unwrap();
                let step = Baked::decode(bake.bytes()).unwrap().metadata.unit;
                assert_no_overlap(&mesh, 2.0 * step);
                assert_modes_agree(&mesh, 256.0 * step);
                crate::questions::ask_all(bake.bytes());
            }
            Err(error) => assert!(!error.help().contains("fault in navbake"), "{error}"),
        }
    }
}

/// No polygon's middle lies more than `slack` inside another of its floor.
fn assert_no_overlap(mesh: &NavMesh, slack: f64) {
    let rings = Vec::from_iter(mesh.polygons().map(|polygon| (polygon.floor(), Vec::from_iter(polygon.vertices()))));
    for polygon in mesh.polygons().take(40) {
        let at = middle(polygon);
        let holds = |ring: &[Position]| {
            ring.iter().zip(ring.iter().cycle().skip(1)).all(|(a, b)| {
                (b.x - a.x) * (at.y - a.y) - (b.y - a.y) * (at.x - a.x) > slack * (b.x - a.x).hypot(b.y - a.y)
            })
        };
        let holders = rings.iter().filter(|(floor, ring)| *floor == polygon.floor() && holds(ring));
        assert!(holders.count() <= 1, "two polygons overlap at {at:?}");
    }
}

/// The searches agree about what can be reached, and none finds a shorter walk than the exact one.
fn assert_modes_agree(mesh: &NavMesh, slack: f64) {
    let (mut query, middles) = (Query::new(mesh), Vec::from_iter(mesh.polygons().map(middle)));
    for (&from, &to) in middles.iter().zip(middles.iter().rev()).step_by(middles.len().div_ceil(4)) {
        let Ok(is_reachable) = query.is_reachable(from, to, Options::new()) else { continue };
        let [auto, astar, shortest] = [Mode::Auto, Mode::AStar, Mode::Shortest]
            .map(|mode| query.find_path(from, to, Options::new().mode(mode)).ok().map(|path| path.length()));
        assert_eq!([auto, astar].map(|length| length.is_some()), [is_reachable; 2], "from {from:?} to {to:?}");
        if is_reachable && mesh.links().len() == 0 {
            let is_least = |other: Option<f64>| shortest.zip(other).is_some_and(|(a, b)| a <= b + slack);
            assert!(is_least(auto) && is_least(astar), "{shortest:?} {auto:?} {astar:?} from {from:?} to {to:?}");
        }
    }
}

fn middle(polygon: Polygon) -> Position {
    let mean = |axis: fn(Position) -> f64| polygon.vertices().map(axis).sum::<f64>() / polygon.vertices().len() as f64;
    Position::new(mean(|at| at.x), mean(|at| at.y), mean(|at| at.z))
}
