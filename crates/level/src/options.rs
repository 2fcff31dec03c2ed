//! The choices that a level's format leaves to whoever reads it.

use std::fmt;
use std::str::FromStr;

use crate::{Diagnostic, Origin};

/// How to read a level. With the default, layers are chosen by their names, and [`Level::notes`] says which.
///
/// [`Level::notes`]: crate::Level::notes
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The layers that are ground.
    pub walkable: Vec<LayerChoice>,
    /// The layers that are cut out of the ground.
    pub obstacles: Vec<LayerChoice>,
    /// More layers that are cut out of the ground. Unlike `obstacles`, they leave the automatic choice on.
    pub also_obstacles: Vec<LayerChoice>,
    /// Layers of ground that reopen what the layers below them block.
    pub bridges: Vec<LayerChoice>,
    /// Properties, classes and LDtk tags that block, each as `NAME` or `NAME=VALUE,..`. A bare property must be true.
    pub block_if: Vec<LayerChoice>,
    /// Objects and entities with one of these names or classes, in any letter case, are markers.
    pub markers: Vec<String>,
    /// Whether GeoJSON is longitude and latitude. The level is then in metres about its middle, and buildings block.
    pub degrees: bool,
    /// Whether a filled obstacle of an SVG covers its stroke too.
    pub strokes: bool,
    /// Whether these options are for many levels, so that a layer in `also_obstacles` or `bridges` may be missing.
    pub(crate) is_shared: bool,
    /// Whether the level is part of a game, which needs its objects and follows the links that leave it.
    pub(crate) is_in_game: bool,
    /// Which of an LDtk project's levels to read, by its [name](crate::Level::name).
    pub level: Option<String>,
    /// Whether to read all the levels of an LDtk world as one, each in its place. `level` then picks among worlds.
    pub whole_world: bool,
    /// How many levels this one is being placed in.
    pub(crate) depth: u8,
    /// Which of a 3D scene's axes points up.
    pub up: UpAxis,
}

impl ReadOptions {
    /// Each flag that picks layers, with its values.
    pub(crate) fn layer_flags(&self) -> [(&'static str, &[LayerChoice]); 4] {
        [
            ("walkable", &self.walkable),
            ("obstacles", &self.obstacles),
            ("also-obstacles", &self.also_obstacles),
            ("bridges", &self.bridges),
        ]
    }
}

/// The axis of an OBJ or glTF file that points up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum UpAxis {
    /// The file's (x, y, z) is the level's (x, -z, y).
    #[default]
    Y,
    /// The file's axes are the level's.
    Z,
}

/// A layer, or some of the values in it. Its text is `LAYER` or `LAYER=VALUE,..`.
///
/// ```
/// let choice: navbake_level::LayerChoice = "Collisions=walls,3".parse()?;
/// assert_eq!(choice.to_string(), "Collisions=walls,3");
/// # Ok::<(), navbake_level::Diagnostic>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LayerChoice(String);

impl LayerChoice {
    /// The layer's name and its values, which are none for a whole layer.
    pub(crate) fn parts(&self) -> (&str, Vec<&str>) {
        match self.0.split_once('=') {
            Some((layer, values)) => (layer, values.split(',').map(str::trim).collect()),
            None => (&self.0, Vec::new()),
        }
    }
}

impl FromStr for LayerChoice {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let (layer, values) = text.split_once('=').unwrap_or((text, "any"));
        if layer.trim().is_empty() || values.split(',').any(|value| value.trim().is_empty()) {
            let message = format!("{text:?} lacks a layer's name or a value");
            return Err(Diagnostic::new(&Origin::default(), message, "write LAYER or LAYER=VALUE,VALUE"));
        }
        Ok(Self(text.to_owned()))
    }
}

impl fmt::Display for LayerChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
