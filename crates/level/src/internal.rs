//! What navbake's other crates need of this one. They depend on its exact version: this is no part of the public API.

use std::sync::Arc;

use crate::Level;
pub use crate::found_ground::{FoundGround, Heights};
pub use crate::model::Part;
pub use crate::read::{is_level_file, level_names};
pub use crate::scene::obj::is_marked;
pub use crate::text::{nearest_name, read_text, read_text_lossy};

/// The largest input that is taken.
pub mod limits {
    pub use crate::limits::*;
}

/// The levels that have been [placed](Level::place) in one.
pub fn parts(level: &Level) -> &[Part] {
    &level.parts
}

/// What a bake has found out about the floors that it made of a scene.
pub fn found_ground(level: &Level) -> Option<&FoundGround> {
    level.found_ground.as_deref()
}

/// It must describe every floor of the level.
pub fn set_found_ground(level: &mut Level, found: FoundGround) {
    level.found_ground = Some(Arc::new(found));
}

/// A copy of all but the level's scene, which may be very large.
pub fn without_scene(level: &Level) -> Level {
    Level {
        walkable: level.walkable.clone(),
        obstacles: level.obstacles.clone(),
        areas: level.areas.clone(),
        doors: level.doors.clone(),
        links: level.links.clone(),
        markers: level.markers.clone(),
        scene: Vec::new(),
        found_ground: None,
        parts: level.parts.clone(),
        name: level.name.clone(),
        files: level.files.clone(),
        warnings: level.warnings.clone(),
        notes: level.notes.clone(),
        ..*level
    }
}
