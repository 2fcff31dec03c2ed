//! Random levels, and slow answers that share no code with navbake's own.

#![allow(missing_docs)]

pub mod heaps;
pub mod oracle;
pub mod plane;
pub mod soak;

use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_level::Level;
use navbake_runtime::{NavMesh, World};

use crate::plane::{P, area, sides, turn};

/// `levels/keep.json` at radius 0.4, as format 1 was first written. It must never be baked again.
pub const KEEP: &[u8] = include_bytes!("../fixtures/keep-v1.nav");

/// `levels/village.json` at radius 0.4 in chunks of 32, likewise.
pub const VILLAGE: &[u8] = include_bytes!("../fixtures/village-v1.nav");

/// `fixtures/quarry.json` for a `soldier` of radius 0.4 and a `tank` of 1.5, likewise.
pub const QUARRY: &[u8] = include_bytes!("../fixtures/quarry-v1-sizes.nav");

/// A deck of 4 by 3 about its origin, likewise.
pub const RAFT: &[u8] = include_bytes!("../fixtures/raft-v1.nav");

#[cfg(doctest)]
#[doc = include_str!("../../docs/edits.md")]
struct Edits;

#[cfg(doctest)]
#[doc = include_str!("../../docs/game.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/worlds.md")]
struct Worlds;

#[cfg(doctest)]
#[doc = include_str!("../../docs/crowds.md")]
struct Crowds;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

/// The crates' registry pages.
#[cfg(doctest)]
mod readmes {
    #[doc = include_str!("../../crates/baker/README.md")]
    struct Baker;
    #[doc = include_str!("../../crates/crowd/README.md")]
    struct Crowd;
    #[doc = include_str!("../../crates/hertel-mehlhorn/README.md")]
    struct HertelMehlhorn;
    #[doc = include_str!("../../crates/level/README.md")]
    struct Level;
    #[doc = include_str!("../../crates/runtime/README.md")]
    struct Runtime;
}

/// The seeds of a property test. `NAVBAKE_SEEDS=100` runs a hundred times as many, and `NAVBAKE_SEED=7` only that one.
pub fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let number = |name: &str| std::env::var(name).ok().and_then(|text| text.parse::<u64>().ok());
    let all = number("NAVBAKE_SEED").map_or(0..count * number("NAVBAKE_SEEDS").unwrap_or(1), |seed| seed..seed + 1);
    all.map(|seed| (seed, Blame(seed))).scan(None, |current, (seed, blame)| {
        *current = Some(blame);
        Some(seed)
    })
}

/// Names the seed in hand if a test fails.
struct Blame(u64);

impl Drop for Blame {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("repeat with NAVBAKE_SEED={}", self.0);
        }
    }
}

pub fn settings(radius: f64, index: IndexBudget) -> Settings {
    let mut settings = Settings::default();
    (settings.agent, settings.index) = (AgentShape::with_radius(radius).unwrap(), index);
    settings
}

/// `None` if no ground is left. Any other failure panics.
pub fn bake(level: &Level, settings: &Settings) -> Option<NavMesh> {
    match navbake_baker::bake(level, settings) {
        Ok(bake) => Some(NavMesh::from_bytes(bake.bytes()).unwrap()),
        Err(error) if error.message().contains("no ground") => None,
        Err(error) => panic!("{error}"),
    }
}

/// Asserts that every polygon of a world is convex, and that neighbours agree about their edges and vertices.
#[track_caller]
pub fn assert_sound(world: &World) {
    for polygon in world.mesh().sizes().flat_map(|size| world.polygons_of(size.id()).unwrap()) {
        let (ring, vertices) =
            (Vec::from_iter(polygon.vertices().map(P::from)), Vec::from_iter(polygon.vertex_indexes()));
        assert!(area(&ring) > 0.0 && sides(&ring).all(|(a, b)| a != b && ring.iter().all(|&c| turn(a, b, c) >= 0.0)));
        for (edge, beyond) in polygon.neighbours().enumerate().filter_map(|(edge, id)| Some((edge, id?))) {
            let other = world.polygon(beyond).unwrap();
            let corners = Vec::from_iter(other.vertex_indexes().zip(other.vertices().map(P::from)));
            let [start, end] = [edge, (edge + 1) % ring.len()].map(|corner| (vertices[corner], ring[corner]));
            let back = corners.iter().position(|&corner| corner == end).unwrap();
            assert_eq!(
                (corners[(back + 1) % corners.len()], other.neighbours().nth(back)),
                (start, Some(Some(polygon.id())))
            );
        }
    }
}
