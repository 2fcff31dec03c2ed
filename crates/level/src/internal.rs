//! What navbake's other crates need of this one. They depend on its exact version: this is no part of the public API.

use std::sync::Arc;

pub use crate::advice::{Advice, toml_string};
pub use crate::blocking::same;
pub use crate::contents::{Contents, Object, Placement};
pub use crate::diagnostic::inert;
pub use crate::doubts::INVERTED;
pub use crate::found_ground::{FoundGround, Heights};
pub use crate::model::Part;
pub use crate::read::{is_level_file, level_names};
pub use crate::region::rings;
pub use crate::scene::obj::is_marked;
pub use crate::text::{nearest_name, read_text, read_text_lossy};
pub use crate::tiled::{project_of, read_world};
use crate::{Level, ReadOptions};

/// The largest input that is taken.
pub mod limits {
    pub use crate::limits::*;
}

/// The levels that have been [placed](Level::place) in one.
pub fn parts(level: &Level) -> &[Part] {
    &level.parts
}

/// What the reader saw beyond the level's shapes.
pub fn contents(level: &Level) -> &Contents {
    &level.contents
}

/// The words of a name, in lower case and in the singular.
pub fn words_of(name: &str) -> Vec<String> {
    crate::blocking::words(name)
}

/// Makes `options` those of a project's group, in which a game's own layer need not be in every level. A level
/// `is_in_game` if the project says how its levels join.
pub fn share(options: &mut ReadOptions, is_in_game: bool) {
    (options.is_shared, options.is_in_game) = (true, is_in_game);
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
        contents: level.contents.clone(),
        parts: level.parts.clone(),
        name: level.name.clone(),
        files: level.files.clone(),
        warnings: level.warnings.clone(),
        notes: level.notes.clone(),
        ..*level
    }
}
