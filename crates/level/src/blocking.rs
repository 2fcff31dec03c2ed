//! The names, classes and properties by which games plainly say that something blocks, or that it does not.

use crate::convention::{Properties, is_false, is_true};

/// Words that only ever mean collision, so that whatever follows them tells what collides: `Collision water`.
const COLLISION: [&str; 12] = [
    "collision",
    "collider",
    "collidable",
    "collide",
    "colliding",
    "blocked",
    "blocking",
    "blocker",
    "impassable",
    "impassible",
    "unwalkable",
    "nonwalkable",
];

/// Words that also describe other things, so that they count only at the end of a name: `Castle walls` are walls, and
/// `Wall torches` are torches.
const NOUNS: [&str; 3] = ["wall", "obstacle", "solid"];

/// Words that may follow one of [`NOUNS`] and leave it the name's subject.
const FILLERS: [&str; 45] = [
    "layer",
    "tile",
    "tilemap",
    "object",
    "obj",
    "shape",
    "map",
    "mask",
    "grid",
    "group",
    "box",
    "boxe",
    "rect",
    "polygon",
    "line",
    "cell",
    "area",
    "block",
    "data",
    "copy",
    "main",
    "base",
    "lower",
    "upper",
    "bottom",
    "low",
    "high",
    "left",
    "right",
    "north",
    "south",
    "east",
    "west",
    "inner",
    "outer",
    "inside",
    "outside",
    "interior",
    "exterior",
    "static",
    "horizontal",
    "vertical",
    "corner",
    "segment",
    "piece",
];

/// Words that deny the rest of a name, or make art of it.
const DENIALS: [&str; 36] = [
    "no",
    "non",
    "not",
    "without",
    "off",
    "disabled",
    "ignore",
    "ignored",
    "unused",
    "fake",
    "passable",
    "sensor",
    "trigger",
    "debug",
    "decor",
    "deco",
    "decoration",
    "decorative",
    "decal",
    "art",
    "visual",
    "shadow",
    "paper",
    "background",
    "bg",
    "backdrop",
    "foreground",
    "fg",
    "overlay",
    "fringe",
    "above",
    "over",
    "behind",
    "on",
    "color",
    "colour",
];

/// Properties that block when true, and those that block when false. Keys are as [`Properties`] folds them.
const BLOCKS_IF_TRUE: [&str; 15] = [
    "collides",
    "solid",
    "collide",
    "collidable",
    "collision",
    "collider",
    "gecollide",
    "blocked",
    "blocking",
    "blocks",
    "blocksmovement",
    "obstacle",
    "wall",
    "impassable",
    "unwalkable",
];
const BLOCKS_IF_FALSE: [&str; 4] = ["walkable", "passable", "canwalk", "traversable"];

const SENSORS: [&str; 2] = ["sensor", "trigger"];

/// What kind of word makes a name an obstacle's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    /// It is there to collide with.
    Collision,
    /// It may well be the picture of a wall.
    Wall,
    /// `obstacle` or `solid`.
    Other,
}

/// The words of a name, in lower case and in the singular. Digits separate words, and so does a capital in `camelCase`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let (mut words, mut last) = (vec![String::new()], ' ');
    // No real name is longer, and a map may have millions of things that share one.
    for c in name.chars().take(200) {
        if !c.is_alphabetic() || (c.is_uppercase() && last.is_lowercase()) {
            words.push(String::new());
        }
        words.last_mut().into_iter().for_each(|word| word.extend(c.to_lowercase().filter(|_| c.is_alphabetic())));
        last = c;
    }
    words.retain(|word| !word.is_empty());
    words.into_iter().map(|word| singular(&word).to_owned()).collect()
}

fn singular(word: &str) -> &str {
    word.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(word)
}

/// Whether a name plainly says that its thing blocks, and by which kind of word.
pub(crate) fn word_of(name: &str) -> Option<Word> {
    let words = words(name);
    let is_filler = |word: &str| FILLERS.contains(&word) || word.chars().count() == 1;
    // `collisionlayer` has no capital to split it at, but `wallpaper` must stay whole.
    let is = |word: &str, known: &str| {
        let rest = word.strip_prefix(known);
        rest.is_some_and(|rest| {
            rest.is_empty() || [rest, rest.trim_start_matches('s')].iter().any(|own| FILLERS.contains(own))
        })
    };
    if let [first, second, rest @ ..] = &words[..]
        && ["no", "non", "not"].contains(&first.as_str())
        && ["walk", "walkable", "passable"].contains(&second.as_str())
    {
        return rest.iter().all(|word| is_filler(word)).then_some(Word::Collision);
    }
    if is_denied(name) {
        return None;
    }
    if words.iter().any(|word| COLLISION.iter().any(|known| is(word, known))) {
        return Some(Word::Collision);
    }
    let subject = words.iter().rfind(|word| !is_filler(word))?;
    NOUNS.iter().find(|noun| is(subject, noun)).map(|&noun| if noun == "wall" { Word::Wall } else { Word::Other })
}

/// Whether a name says that its thing is art, or does not collide.
pub(crate) fn is_denied(name: &str) -> bool {
    let words = words(name);
    // `Old collision` and `Castle walls (old)` are drafts, but `Old Town walls` are walls.
    let is_draft = matches!(&words[..], [word, _] | [.., word] if word == "old");
    is_draft || words.iter().any(|word| DENIALS.contains(&word.as_str()))
}

/// What an editor has saved about a layer, an object or a tile.
#[derive(Clone, Copy)]
pub(crate) struct Label<'a> {
    pub(crate) name: &'a str,
    /// Its class, or its tags.
    pub(crate) classes: &'a [&'a str],
    pub(crate) properties: &'a Properties,
}

impl<'a> Label<'a> {
    /// A sensor reports that it is touched, and stops nothing.
    pub(crate) fn is_sensor(self) -> bool {
        let is_word = |word: &str| SENSORS.iter().any(|known| word.eq_ignore_ascii_case(known));
        let by_property = self.flags().find(|(key, ..)| is_word(key)).map(|(.., value)| value);
        by_property.unwrap_or_else(|| self.classes.iter().any(|class| is_word(class.trim())))
    }

    /// What its properties say: whether it blocks, and the property as it is written, with its value. Where they
    /// disagree, it blocks.
    pub(crate) fn by_property(self) -> Option<(bool, &'a str, bool)> {
        let said = self.flags().filter_map(|(key, written, value)| {
            let blocks_if = BLOCKS_IF_TRUE.contains(&key);
            (blocks_if || BLOCKS_IF_FALSE.contains(&key)).then_some((value == blocks_if, written, value))
        });
        said.min_by_key(|&(blocks, ..)| !blocks)
    }

    /// Whether it has this class, or this property with one of `values`. With no values, the property must be true.
    pub(crate) fn has(self, name: &str, values: &[&str]) -> bool {
        let is_class = |wanted: &str| self.classes.iter().any(|class| same(class, wanted));
        let value = self.properties.get(&Properties::fold(name));
        if values.is_empty() {
            return value.map_or_else(|| is_class(name), is_true);
        }
        let is_alike = |own: &str, wanted: &str| {
            let numbers = own.trim().parse::<f64>().ok().zip(wanted.parse::<f64>().ok());
            numbers.map_or_else(
                || same(own, wanted) || (is_true(own) && is_true(wanted)) || (is_false(own) && is_false(wanted)),
                |(own, wanted)| own == wanted,
            )
        };
        let names_class = ["class", "type", "tag"].iter().any(|key| same(key, name));
        values.iter().any(|wanted| value.is_some_and(|own| is_alike(own, wanted)) || (names_class && is_class(wanted)))
    }

    /// The properties that are true or false: the folded key without an `is` or a `has`, the key as it is written, and
    /// the value.
    pub(crate) fn flags(self) -> impl Iterator<Item = (&'a str, &'a str, bool)> {
        self.properties.entries().filter(|(.., value)| is_true(value) || is_false(value)).map(
            |(key, written, value)| {
                (key.strip_prefix("is").or_else(|| key.strip_prefix("has")).unwrap_or(key), written, is_true(value))
            },
        )
    }
}

/// Whether two names differ by no more than letter case.
pub fn same(one: &str, other: &str) -> bool {
    one.trim().chars().flat_map(char::to_lowercase).eq(other.trim().chars().flat_map(char::to_lowercase))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_plainly_say_so_block_and_no_others() {
        let walls = "Collision Layer;collision_1;CollisionLayer;COLLISIONLAYER;Solid Tiles;Castle walls;Walls (north);\
                     wallslayer;collision_water;Tree colliders;Obstacles2;Non-walkable;Wall B;Blocked cells;\
                     Old Town walls";
        let others = "Wallpaper;Wall decor;No collision;NoCollision;nonsolid;non-solid;Wall torches;wall_shadows;\
                      Behind walls;Solid colour;Collision debug;Cornwall;Consolidated;Unblocked;Walkable;Wall tops;;7;\
                      Old collision;Castle walls (old)";
        walls.split(';').for_each(|name| assert!(word_of(name).is_some(), "{name}"));
        others.split(';').for_each(|name| assert_eq!(word_of(name), None, "{name}"));
    }
}
