//! How a game's levels join, in a form that a bake saves beside the meshes for `diff` to read.

use std::collections::BTreeMap;
use std::path::{Component, Path};

use navbake_baker::Settings;
use navbake_level::internal::{limits, read_text, rings};
use navbake_level::{Diagnostic, Level, Origin};
use serde::{Deserialize, Serialize};

/// The name of a game's file in an agent's output folder.
pub const FILE_NAME: &str = "navbake-game.json";

const VERSION: u32 = 1;

/// Rings, with outlines running one way and holes the other.
pub(crate) type Extent = Vec<Vec<[f64; 2]>>;

/// The levels of a game for one agent.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Game {
    version: u32,
    /// An index into `levels`.
    pub(crate) start: Option<usize>,
    pub(crate) levels: Vec<Member>,
}

/// One level of a game.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Member {
    /// As reports call it.
    pub name: String,
    /// Its baked file, from the game's. `None` if it is not baked for this agent.
    pub baked: Option<String>,
    /// The agent's name, if that file holds all the level's agents. `baked` is then from the folder above the game's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size: Option<String>,
    /// The marker that the rules start from.
    pub start: Option<String>,
    /// Each plane that it lies in beside other levels, with where its origin is there.
    pub placements: Vec<(String, [f64; 2])>,
    /// The agent's corners, or none for a disc.
    pub(crate) footprint: Vec<[f64; 2]>,
    /// How far the mesh's edge may have retreated.
    pub(crate) simplify: f64,
    /// The extents of the markers that have one.
    pub(crate) zones: BTreeMap<String, Extent>,
    pub(crate) warps: Vec<Warp>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Warp {
    /// Its name, or else its class.
    pub(crate) name: String,
    pub(crate) trigger: Place,
    pub(crate) to: Destination,
    pub(crate) is_two_way: bool,
    #[serde(skip)]
    pub(crate) origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    pub(crate) at: [f64; 3],
    pub(crate) extent: Extent,
}

/// Levels are indexes into [`Game::levels`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Destination {
    Landing {
        level: usize,
        place: Place,
    },
    /// A level that could not be read, or is not baked for this agent.
    Unknown {
        level: usize,
    },
    /// `meant` is the level that it was most likely meant to lead to.
    Nowhere {
        why: String,
        help: String,
        meant: Option<usize>,
    },
}

impl Destination {
    pub(crate) fn level(&self) -> Option<usize> {
        match *self {
            Self::Landing { level, .. } | Self::Unknown { level } => Some(level),
            Self::Nowhere { meant, .. } => meant,
        }
    }
}

impl Member {
    /// Takes what it needs of its level, and of the settings that it is baked with.
    pub(crate) fn describe(&mut self, level: &Level, settings: &Settings) {
        let zones = level.markers.iter().filter(|marker| !marker.extent.is_empty());
        self.zones = zones.map(|marker| (marker.name.clone(), rings(&marker.extent))).collect();
        (self.footprint, self.simplify) = (settings.agent.footprint().to_vec(), settings.simplify);
    }

    fn numbers(&self) -> impl Iterator<Item = f64> {
        let places = self.warps.iter().flat_map(|warp| {
            let landing = if let Destination::Landing { place, .. } = &warp.to { Some(place) } else { None };
            landing.into_iter().chain([&warp.trigger])
        });
        let rings = places.clone().map(|place| &place.extent).chain(self.zones.values()).flatten();
        let points = rings.flatten().chain(&self.footprint).chain(self.placements.iter().map(|own| &own.1));
        points.flatten().copied().chain(places.flat_map(|place| place.at)).chain([self.simplify])
    }
}

impl Game {
    pub(crate) fn new(start: Option<usize>, levels: Vec<Member>) -> Self {
        Self { version: VERSION, start, levels }
    }

    /// The text of its file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("only a map with keys other than text can fail, and there is none") + "\n"
    }

    /// Reads its file.
    pub(crate) fn load(file: &Path) -> Result<Self, Diagnostic> {
        let refuse = |why: &str| {
            Diagnostic::new(
                &Origin::in_file(file),
                format!("the game's file {why}"),
                "bake the project again with this navbake",
            )
        };
        let game: Self =
            serde_json::from_str(&read_text(file)?).map_err(|error| refuse(&format!("cannot be read: {error}")))?;
        let mut levels =
            game.levels.iter().flat_map(|own| &own.warps).filter_map(|warp| warp.to.level()).chain(game.start);
        let is_inside = |path: &String| Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
        let is_sound = |member: &Member| {
            member.baked.iter().all(is_inside) && member.numbers().all(|own| own.abs() <= limits::MAGNITUDE * 1e3)
        };
        if game.version != VERSION {
            Err(refuse(&format!("is of format {}, and this navbake reads {VERSION}", game.version)))
        } else if levels.any(|level| level >= game.levels.len()) || !game.levels.iter().all(is_sound) {
            Err(refuse("is damaged"))
        } else {
            Ok(game)
        }
    }
}
