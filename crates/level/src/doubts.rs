//! Warnings where the choice of ground and obstacles may not be what the designer meant. Each gives a flag to paste.

use std::collections::BTreeSet;
use std::ops::Range;

use navbake_kernel::clip::between;

use crate::advice::Advice;
use crate::blocking::{Word, word_of, words};
use crate::builder::Builder;
use crate::convention::Role;
use crate::picker::{Picker, Scope};
use crate::region::{Region, covers};
use crate::text::list;
use crate::{Diagnostic, Figure, Origin, Shape};

/// How the warning of a layer that is the wrong way round starts. A check gives it in place of an error for each marker.
pub const INVERTED: &str = "no marker stands on the ground";

/// Less than this share of a cell is a slip of the hand, and no disagreement.
const LEAST_CELLS: f64 = 0.2;

/// Doubts that take a union of shapes are not looked into past this many points, to keep a huge level quick.
pub(crate) const MOST_POINTS: usize = 200_000;

/// The markers that are tried in telling whether a layer is the wrong way round.
const MARKERS_TRIED: usize = 32;

/// Words for the values of an IntGrid that a character may well pass.
const PASSABLE: [&str; 21] = [
    "ladder",
    "water",
    "shallow",
    "floor",
    "ground",
    "grass",
    "sand",
    "road",
    "path",
    "bridge",
    "stair",
    "platform",
    "oneway",
    "vine",
    "rope",
    "ice",
    "mud",
    "air",
    "empty",
    "carpet",
    "climbable",
];

/// What a reader of tiles gathers for its warnings.
#[derive(Default)]
pub(crate) struct Doubts {
    /// The layers that block by their names, each with the level's obstacles that came from it.
    art: Vec<(String, Range<usize>)>,
    collision: Vec<(String, Range<usize>)>,
    /// What would block if no flag had turned the automatic choice off, and the values of `--block-if` for it.
    turned_off: Vec<Figure>,
    turned_off_points: usize,
    turned_off_by: BTreeSet<String>,
}

impl Doubts {
    /// Notes a layer that has been read, and the `obstacles` that it added.
    pub(crate) fn add_layer(&mut self, scope: &Scope, has_tiles: bool, obstacles: Range<usize>) {
        let Some(name) = scope.chosen_as.as_deref().filter(|_| scope.tags.role == Some(Role::Obstacle)) else { return };
        match word_of(name) {
            Some(Word::Wall) if has_tiles => self.art.push((name.to_owned(), obstacles)),
            Some(Word::Collision) => self.collision.push((name.to_owned(), obstacles)),
            _ => {}
        }
    }

    /// Notes the shapes of tiles that do not block, and the value of `--block-if` with which they would.
    pub(crate) fn add_turned_off(&mut self, value: &str, figures: impl IntoIterator<Item = Figure>) {
        self.turned_off_by.insert(value.to_owned());
        for figure in figures {
            self.turned_off_points += figure.points().count();
            if self.turned_off_points > MOST_POINTS {
                break;
            }
            self.turned_off.push(figure);
        }
    }

    /// Adds the warnings. `cell_area` is in pixels squared.
    pub(crate) fn raise(self, builder: &mut Builder, picker: &Picker, cell_area: f64, file: &Origin) {
        // An empty collision layer says that the level is open, unless another looks like the real one.
        let is_bare = !picker.has(Role::Obstacle)
            || (builder.level().obstacles.is_empty() && picker.likely().strong().next().is_some());
        if picker.is_choosing(Role::Obstacle) && is_bare && !picker.has_chosen_layer(Role::Ground) {
            no_obstacles(builder, picker, file);
        }
        self.art_against_collision(builder, cell_area, file);
        self.shapes_turned_off(builder, picker, cell_area, file);
        inverted(builder, picker, file);
    }

    fn art_against_collision(&self, builder: &mut Builder, cell_area: f64, file: &Origin) {
        let obstacles = &builder.level().obstacles;
        if self.art.is_empty() || self.collision.is_empty() || !is_small(obstacles) {
            return;
        }
        let [art, collision] = [&self.art, &self.collision]
            .map(|layers| region(layers.iter().flat_map(|layer| &obstacles[layer.1.clone()])));
        let extra = art.less(&collision);
        // Layers that never overlap share the work: one has the walls, and the other the furniture.
        if extra.area() < LEAST_CELLS * cell_area || art.within(&collision).is_empty() {
            return;
        }
        let [art, collision] =
            [&self.art, &self.collision].map(|layers| BTreeSet::from_iter(layers.iter().map(|own| &own.0)));
        let quoted = |names: &BTreeSet<&String>| list(names.iter().map(|name| format!("{name:?}")));
        let message = format!("the tiles of {} block where {} does not", quoted(&art), quoted(&collision));
        let (alone, both) = (Advice::new("obstacles", collision.clone()), Advice::new("obstacles", &art | &collision));
        let help = format!("if they are only art, give {alone}; if both layers block, give {both}");
        builder.doubt(Diagnostic::new(file, message, help).near(extra.place().unwrap_or_default()), [alone]);
    }

    fn shapes_turned_off(&self, builder: &mut Builder, picker: &Picker, cell_area: f64, file: &Origin) {
        let level = builder.level();
        let mut open = Region::of(&self.turned_off);
        if !open.is_empty()
            && self.turned_off_points <= MOST_POINTS
            && is_small(&level.obstacles)
            && is_small(&level.walkable)
        {
            open = open.less(&region(&level.obstacles)).within(&region(&level.walkable));
        }
        // A tile's shape may be as small as a lamp post.
        let Some(place) = open.place().filter(|_| open.area() > 1e-3 * cell_area) else { return };
        let by_tiles = Advice::new("block-if", &self.turned_off_by);
        let help = match picker.asked(Role::Obstacle) {
            layers if layers.is_empty() || !picker.asked(Role::Ground).is_empty() => {
                format!("to have them block, add {by_tiles}")
            }
            layers => format!(
                "to have them block too, give {} instead, or add {by_tiles}",
                Advice::new("also-obstacles", layers)
            ),
        };
        let message =
            "some tiles have collision shapes or properties of their own, and naming a layer has turned those off";
        builder.warn(Diagnostic::new(file, message, help).near(place));
    }
}

fn no_obstacles(builder: &mut Builder, picker: &Picker, file: &Origin) {
    let help = match list(picker.likely().named().map(Advice::to_string)) {
        flags if flags.is_empty() => "if something should block, put it in a layer called Collision".to_owned(),
        flags => format!("if something should block, call its layer Collision, or try one of: {flags}"),
    };
    let warning = Diagnostic::new(file, "no obstacle was found, so the whole level is ground", help);
    builder.doubt(warning, picker.likely().strong().cloned());
    builder.contents().lacks_obstacles = true;
}

/// Warns if the markers show that a layer holds the opposite of what its name says.
pub(crate) fn inverted(builder: &mut Builder, picker: &Picker, file: &Origin) {
    let level = builder.level();
    let markers = || level.markers.iter().take(MARKERS_TRIED);
    // A zone counts by its middle and by places near its corners.
    let places = Vec::from_iter(markers().flat_map(|marker| {
        let (middle, corners) = ([marker.position.x, marker.position.y], marker.extent.iter().flat_map(Figure::points));
        std::iter::once(middle).chain(corners.take(8).map(move |corner| between(middle, [corner.x, corner.y], 0.9)))
    }));
    let are_several = markers().any(|marker| marker.position != level.markers[0].position);
    let is_in = |shapes: &[Shape], place| shapes.iter().any(|shape| covers(&shape.figure, place));
    // One marker in a wall is more likely a marker in the wrong place.
    let (layer, why, flag) = match (picker.chosen_layers(Role::Ground), picker.chosen_layers(Role::Obstacle)) {
        ([layer], _) if !places.is_empty() && !places.iter().any(|&place| is_in(&level.walkable, place)) => {
            (layer, "all are outside", "obstacles")
        }
        ([], [layer]) if are_several && places.iter().all(|&place| is_in(&level.obstacles, place)) => {
            (layer, "all are inside", "walkable")
        }
        _ => return,
    };
    let (advice, held) = (Advice::new(flag, [layer]), if flag == "obstacles" { "what blocks" } else { "the ground" });
    let message = format!("{INVERTED}: {why} the layer {layer:?}");
    let help = format!("if that layer holds {held}, give {advice}; if not, move the markers");
    builder.doubt(Diagnostic::new(file, message, help).near(places[0]), [advice]);
}

/// Warns of an IntGrid that blocks by its name, if some of the values that it `uses` do not sound like walls.
/// `blocking` are all the values that it defines and that block, each by its identifier or else its number.
pub(crate) fn mixed_values(builder: &mut Builder, layer: &str, blocking: &[String], uses: &[&str], origin: &Origin) {
    let is_passable = |value: &str| {
        let words = words(value);
        word_of(value).is_none() && words.iter().chain([&words.concat()]).any(|word| PASSABLE.contains(&word.as_str()))
    };
    let passable = list(uses.iter().filter(|value| is_passable(value)).map(|value| format!("{value:?}")));
    let walls = Vec::from_iter(blocking.iter().map(String::as_str).filter(|value| !is_passable(value)));
    if !passable.is_empty() && !walls.is_empty() {
        let (advice, all) =
            (Advice::new("obstacles", [format!("{layer}={}", walls.join(","))]), Advice::new("obstacles", [layer]));
        let message = format!("every value of the layer blocks, and so does {passable}");
        let help = format!("to pick its walls alone, give {advice}; if all of it blocks, give {all}");
        builder.doubt(Diagnostic::new(origin, message, help), [advice]);
    }
}

fn region<'a>(shapes: impl IntoIterator<Item = &'a Shape>) -> Region {
    Region::of(shapes.into_iter().map(|shape| &shape.figure))
}

fn is_small(shapes: &[Shape]) -> bool {
    shapes.iter().flat_map(|shape| shape.figure.points()).nth(MOST_POINTS).is_none()
}
