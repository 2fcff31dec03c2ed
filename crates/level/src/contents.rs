//! What a project needs to know of a level beyond its shapes: to follow warps, and to propose settings.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::advice::Advice;
use crate::blocking::same;
use crate::convention::Properties;
use crate::{Figure, Origin, Point};

/// The farthest tile that a landing may name, in cells. It keeps the arithmetic on cells from overflowing.
const FARTHEST_TILE: f64 = 1e9;

/// What a reader saw in a level.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// Its objects, entities or features. They are kept only for a level that is read as part of a game.
    pub objects: Vec<Object>,
    /// The names of its layers.
    pub layers: Vec<String>,
    /// Where its editor's world view has it, if levels that touch there are neighbours.
    pub placement: Option<Placement>,
    /// The flags that picked nothing in it.
    pub unmatched: Vec<Advice>,
    /// The flags that would settle the reader's doubts in the likeliest way.
    pub proposals: Vec<Advice>,
    /// Whether the reader looked for obstacles and found none.
    pub lacks_obstacles: bool,
    pub(crate) tiling: Option<Arc<dyn Tiling>>,
}

/// How a level's tiles lie, in pixels. The bounds let a level cross threads and a caught panic.
pub(crate) trait Tiling: Debug + Send + Sync + RefUnwindSafe {
    /// The middle of the tile in a column and a row.
    fn middle(&self, tile: [i64; 2]) -> [f64; 2];

    /// The width of a corridor of single tiles.
    fn corridor_width(&self) -> f64;
}

impl Contents {
    /// The middle of the tile in a column and a row. `None` in a level with no tiles.
    pub fn middle_of_tile(&self, tile: [f64; 2]) -> Option<[f64; 2]> {
        Some(self.tiling.as_ref()?.middle(tile.map(|index| index.floor().clamp(-FARTHEST_TILE, FARTHEST_TILE) as i64)))
    }

    /// The width of a corridor of single tiles, in pixels.
    pub fn corridor_width(&self) -> Option<f64> {
        self.tiling.as_ref().map(|tiling| tiling.corridor_width())
    }
}

/// A level's place among others.
#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    /// Tells apart the planes in which one file lays out its levels.
    pub plane: String,
    /// Where the level's origin lies in that plane, in pixels.
    pub at: [f64; 2],
}

/// Something that a designer has placed.
#[derive(Clone, Debug, Default)]
pub struct Object {
    /// It may be empty.
    pub name: String,
    /// Its class or tags. With none, its layer's name.
    pub classes: Vec<String>,
    /// What other things refer to it by.
    pub id: Option<String>,
    /// Its fields that refer to an entity, each with that entity's id.
    pub references: Vec<(String, String)>,
    /// If it is a link, the id that it leads to and whether it is one-way.
    pub link: Option<(String, bool)>,
    /// As [`Link::agents`](crate::Link::agents), if it is a link.
    pub agents: Vec<String>,
    /// Its middle.
    pub centre: Point,
    /// What it covers.
    pub extent: Vec<Figure>,
    /// Its place in the source.
    pub origin: Origin,
    pub(crate) properties: Properties,
}

impl Object {
    /// In any letter case.
    pub fn has_class(&self, class: &str) -> bool {
        self.classes.iter().any(|own| same(own, class))
    }

    /// A property's value. Letter case and separators in the key do not matter.
    pub fn property(&self, key: &str) -> Option<&str> {
        self.properties.get(&Properties::fold(key))
    }

    /// The id of the entity that a field refers to.
    pub fn reference(&self, key: &str) -> Option<&str> {
        self.references.iter().find(|own| Properties::fold(&own.0) == Properties::fold(key)).map(|own| own.1.as_str())
    }

    /// Each key as it is written, with its value.
    pub fn properties(&self) -> impl Iterator<Item = (&str, &str)> {
        self.properties.entries().map(|(_, written, value)| (written, value))
    }
}
