//! What a level with no obstacles most likely means as its walls.

use std::collections::BTreeSet;

use crate::advice::Advice;
use crate::blocking::{Label, is_denied, word_of, words};
use crate::convention::{is_false, is_true};

/// Words of names that a game hardly uses for anything but what stops a character.
const STRONG: [&str; 12] = [
    "stop",
    "block",
    "barrier",
    "bound",
    "boundary",
    "boundarie",
    "meta",
    "physic",
    "hitbox",
    "hitboxe",
    "nogo",
    "col",
];

/// Words for things that are often in the way.
const WEAK: [&str; 16] = [
    "wall",
    "solid",
    "water",
    "pond",
    "river",
    "lava",
    "rock",
    "tree",
    "fence",
    "building",
    "house",
    "cliff",
    "furniture",
    "prop",
    "world",
    "structure",
];

/// Words for what is walked on, or under.
const FLOORS: [&str; 9] = ["ground", "floor", "grass", "road", "path", "sand", "dirt", "roof", "sky"];

/// How many candidates are kept, and how many of them a message names.
const KEPT: usize = 200;
const NAMED: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Odds {
    Strong,
    Weak,
    Any,
}

/// The flags that would make obstacles of a level's layers, properties and classes, the likeliest first.
#[derive(Default)]
pub(crate) struct Likely(BTreeSet<(Odds, Advice)>);

impl Likely {
    /// A layer that has something in it.
    pub(crate) fn add_layer(&mut self, name: &str) {
        let is_floor = words(name).iter().any(|word| FLOORS.contains(&word.as_str()));
        if !name.trim().is_empty() && !is_denied(name) && (!is_floor || odds(name) < Odds::Any) {
            self.add(odds(name), "also-obstacles", name);
        }
    }

    /// The true properties, the classes, and texts such as `kind=wall`, of something that does not block.
    pub(crate) fn add_label(&mut self, label: Label) {
        for (_, written, _) in label.flags().filter(|&(.., value)| value) {
            self.add(odds(written).min(Odds::Weak), "block-if", written);
        }
        for (_, written, value) in label.properties.entries() {
            let is_text = !is_true(value) && !is_false(value) && !["", "none"].contains(&value.trim());
            // A comma would make two values of it.
            if is_text && !value.contains(',') && word_of(written).or_else(|| word_of(value)).is_some() {
                self.add(Odds::Weak, "block-if", &format!("{written}={value}"));
            }
        }
        for class in label.classes.iter().filter(|class| odds(class) < Odds::Any) {
            self.add(odds(class), "block-if", class);
        }
    }

    fn add(&mut self, odds: Odds, flag: &str, value: &str) {
        if self.0.len() < KEPT {
            self.0.insert((odds, Advice::new(flag, [value])));
        }
    }

    pub(crate) fn named(&self) -> impl Iterator<Item = &Advice> {
        self.0.iter().take(NAMED).map(|candidate| &candidate.1)
    }

    /// Those that are likely enough to be proposed for a new project.
    pub(crate) fn strong(&self) -> impl Iterator<Item = &Advice> {
        self.0.iter().filter(|candidate| candidate.0 == Odds::Strong).map(|candidate| &candidate.1)
    }
}

fn odds(name: &str) -> Odds {
    let has = |known: &[&str]| !is_denied(name) && words(name).iter().any(|word| known.contains(&word.as_str()));
    [(Odds::Strong, has(&STRONG)), (Odds::Weak, has(&WEAK))]
        .into_iter()
        .find(|own| own.1)
        .map_or(Odds::Any, |own| own.0)
}
