//! Finds a game's warps: the class of objects that have a property whose values name its levels.

use std::collections::{BTreeMap, BTreeSet};

use navbake_check::game::LevelNames;
use navbake_check::words;
use navbake_level::Level;
use navbake_level::internal::{Object, contents, same, toml_string, words_of};

/// Words that tell a level called `2` from any other number.
const HINTS: [&str; 14] = [
    "map",
    "level",
    "room",
    "scene",
    "dest",
    "destination",
    "target",
    "to",
    "warp",
    "portal",
    "teleport",
    "door",
    "exit",
    "next",
];

/// An object, and the level that it leads to.
type Jump<'a> = (&'a Object, &'a Level);

/// The tables `[[game.warps]]` for some levels, each of which is given with its name.
pub(super) fn propose(levels: &[(String, &Level)], seen: &mut Vec<String>) -> String {
    let names = LevelNames::new(levels.iter().map(|level| level.0.as_str()));
    let mut classes = BTreeMap::<String, Vec<(usize, &Object)>>::new();
    for (index, (_, level)) in levels.iter().enumerate() {
        for object in &contents(level).objects {
            object
                .classes
                .iter()
                .take(1)
                .for_each(|class| classes.entry(class.to_lowercase()).or_default().push((index, object)));
        }
    }
    let mut text = String::new();
    for (class, objects) in &classes {
        let jumps_by = |key: &str| -> Vec<Jump> {
            let has_hint = [class, key].into_iter().flat_map(words_of).any(|word| HINTS.contains(&word.as_str()));
            let jump = |&(from, object): &(usize, &'_ Object)| {
                let value = object.property(key).filter(|value| has_hint || value.parse::<f64>().is_err())?;
                names.find(value, Some(from)).first().map(|&to| (to, to != from))
            };
            let jumps = Vec::from_iter(objects.iter().filter_map(|own| Some((own.1, jump(own)?))));
            let leaves = jumps.iter().any(|jump| jump.1.1);
            jumps.into_iter().filter(|_| leaves).map(|(object, (to, _))| (object, levels[to].1)).collect()
        };
        let keys = BTreeSet::from_iter(objects.iter().flat_map(|own| own.1.properties()).map(|property| property.0));
        let Some((key, jumps)) = keys.iter().map(|&key| (key, jumps_by(key))).max_by_key(|own| own.1.len()) else {
            continue;
        };
        // The rule would hold every object of the class, and fail those that lead nowhere.
        if 2 * jumps.len() < objects.len() {
            seen.extend((!jumps.is_empty()).then(|| {
                format!(
                    "not taken as warps: of {} of class {class:?}, only {} name a level",
                    words::count(objects.len(), "object"),
                    jumps.len()
                )
            }));
            continue;
        }
        let others = Vec::from_iter(keys.iter().copied().filter(|other| !same(other, key)));
        let table = format!("[[game.warps]]\nclass = {}\nlevel = {}\n", toml_string(class), toml_string(key));
        let (how, table) = match landing(&jumps, &others) {
            Some((how, lines)) => (how, table + &lines),
            None => (
                "a place that is not known, so their table is commented out".to_owned(),
                String::from_iter(table.lines().map(|line| format!("# {line}\n"))),
            ),
        };
        seen.push(format!(
            "warps: {} of class {class:?}, to the level {key:?} at {how}",
            words::count(objects.len(), "object")
        ));
        text += &format!("\n{table}");
    }
    text
}

/// Where most of the jumps land, in words and as lines of their table.
fn landing(jumps: &[Jump], keys: &[&str]) -> Option<(String, String)> {
    let count = |holds: &dyn Fn(&Jump) -> bool| jumps.iter().filter(|jump| holds(jump)).count();
    let is_most = |count: usize| 2 * count >= jumps.len();
    let number = |object: &Object, key: &str| object.property(key)?.trim().parse::<f64>().ok();
    let best = |score: &dyn Fn(&str) -> usize| {
        keys.iter().map(|&key| (score(key), key)).filter(|own| is_most(own.0)).max().map(|own| own.1)
    };
    let axis = |words: [&str; 3]| {
        let is_axis = |key: &str| {
            key.to_lowercase().ends_with(words[0]) || words_of(key).iter().any(|word| words.contains(&word.as_str()))
        };
        best(&|key| count(&|(object, _)| is_axis(key) && number(object, key).is_some()))
    };
    if let (Some(x), Some(y)) = (axis(["x", "col", "column"]), axis(["y", "row", "line"])) {
        // Pixels that are taken for tiles land far outside the level.
        let as_tile = |(object, level): &Jump| contents(level).middle_of_tile([number(object, x)?, number(object, y)?]);
        let is_tile = 10 * count(&|jump| as_tile(jump).is_some_and(|at| is_within(jump.1, at)))
            > 7 * count(&|jump| number(jump.0, x).is_some());
        let unit = if is_tile { "tile" } else { "pixel" };
        return Some((
            format!("the {unit} {x:?}, {y:?}"),
            format!("x = {}\ny = {}\nunit = \"{unit}\"\n", toml_string(x), toml_string(y)),
        ));
    }
    let names_an_object = |(object, level): &Jump, key: &str| {
        let others = contents(level).objects.iter().filter(|&other| !std::ptr::eq(other, *object));
        object
            .property(key)
            .is_some_and(|name| !name.is_empty() && others.into_iter().any(|other| same(&other.name, name)))
    };
    if let Some(key) = best(&|key| count(&|jump| names_an_object(jump, key))) {
        return Some((format!("the object {key:?}"), format!("object = {}\n", toml_string(key))));
    }
    let has_spawn = |(_, level): &Jump| level.markers.iter().any(|marker| marker.name == "spawn");
    is_most(count(&has_spawn)).then(|| ("its marker \"spawn\"".to_owned(), String::new()))
}

/// Whether a place is in the box round a level's ground.
fn is_within(level: &Level, [x, y]: [f64; 2]) -> bool {
    let corners = || level.walkable.iter().flat_map(|shape| shape.figure.points());
    corners().any(|at| at.x <= x)
        && corners().any(|at| at.x >= x)
        && corners().any(|at| at.y <= y)
        && corners().any(|at| at.y >= y)
}
