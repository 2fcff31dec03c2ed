//! From the objects in a game's levels to its warps, each with the place that it leads to.

use std::collections::{BTreeSet, HashMap};

use navbake_baker::Settings;
use navbake_level::internal::{Object, contents, limits, rings, same};
use navbake_level::{Level, Marker, Origin};

use super::model::Place;
use super::{Destination, Game, LevelNames, Member, Warp};
use crate::{Finding, Kind, Severity, words};

/// Which objects are warps, and which of their properties say where they lead.
#[derive(Clone, Debug, PartialEq)]
pub struct WarpRule {
    /// Their class, in any letter case.
    pub class: String,
    /// The property that names the level. With none it is the warp's own, or that of the entity referred to.
    pub level: Option<String>,
    /// Where in that level.
    pub landing: Landing,
    /// Where the rule is written.
    pub origin: Origin,
}

/// How a warp says where it lands.
#[derive(Clone, Debug, PartialEq)]
pub enum Landing {
    /// At the middle of the tile whose column and row these two properties give.
    Tile([String; 2]),
    /// At the X and Y that these two properties give.
    Pixel([String; 2]),
    /// At the object that this property names or refers to.
    Object(String),
    /// It does not: at the level's marker `spawn`.
    Spawn,
}

/// A level of a game, with what it was read as and is baked with. Those are `None` if it could not be read.
pub type Source<'a> = (Member, Option<(&'a Level, &'a Settings)>);

/// What is wrong with a warp, what to do, and the level that it was meant to lead to.
type Fault = (String, String, Option<usize>);

struct Planner<'a> {
    levels: Vec<Option<&'a Level>>,
    names: LevelNames<'a>,
    /// LDtk's entities by their ids, each with its level.
    entities: HashMap<&'a str, Vec<(usize, &'a Object)>>,
}

/// The game that `rules` make of some levels for an agent, and what is to be said of the rules. `start` indexes
/// `sources`.
pub fn plan(sources: &[Source], agent: &str, start: Option<usize>, rules: &[WarpRule]) -> (Game, Vec<Finding>) {
    let levels = Vec::from_iter(sources.iter().map(|source| source.1.map(|read| read.0)));
    let mut entities = HashMap::<_, Vec<_>>::new();
    for (index, level) in levels.iter().enumerate() {
        for object in level.iter().filter(|level| level.name.is_some()).flat_map(|level| &contents(level).objects) {
            object.id.iter().for_each(|id| entities.entry(id.as_str()).or_default().push((index, object)));
        }
    }
    let planner = Planner { levels, names: LevelNames::new(sources.iter().map(|own| own.0.name.as_str())), entities };
    let (mut is_used, mut guessed, mut members) = (vec![false; rules.len()], BTreeSet::new(), Vec::new());
    for (index, (member, read)) in sources.iter().enumerate() {
        let mut member = member.clone();
        read.iter().for_each(|(level, settings)| member.describe(level, settings));
        for object in read.iter().flat_map(|read| &contents(read.0).objects) {
            // Of several rules for one class, an object follows the first whose properties it has.
            let fitting = (0..rules.len()).filter(|&rule| object.has_class(&rules[rule].class));
            if let Some(rule) = fitting.min_by_key(|&rule| !has_properties(object, &rules[rule])) {
                is_used[rule] = true;
                member.warps.push(warp(object, planner.by_rule(index, object, &rules[rule]), false));
            } else if let Some((id, is_one_way)) = &object.link {
                let is_taken = object.agents.is_empty() || object.agents.iter().any(|own| own == agent);
                let to = planner.leaving(index, id).filter(|_| is_taken);
                member.warps.extend(to.map(|to| warp(object, to, !is_one_way)));
            } else if rules.is_empty() {
                for to in object.references.iter().filter_map(|(_, id)| planner.leaving(index, id)) {
                    guessed.extend(object.classes.first().map(String::as_str));
                    member.warps.push(warp(object, to, false));
                }
            }
        }
        members.push(member);
    }
    (Game::new(start, members), planner.remarks(rules, &is_used, guessed))
}

fn has_properties(object: &Object, rule: &WarpRule) -> bool {
    let keys = match &rule.landing {
        Landing::Tile(keys) | Landing::Pixel(keys) => &keys[..],
        Landing::Object(key) => std::slice::from_ref(key),
        Landing::Spawn => &[],
    };
    keys.iter().chain(&rule.level).all(|key| value(object, key).is_ok() || object.reference(key).is_some())
}

fn warp(object: &Object, to: Result<Destination, Fault>, is_two_way: bool) -> Warp {
    let name =
        Some(&object.name).filter(|name| !name.is_empty()).or(object.classes.first()).cloned().unwrap_or_default();
    let to = to.unwrap_or_else(|(why, help, meant)| Destination::Nowhere { why, help, meant });
    Warp { name, trigger: place_of(object), to, is_two_way, origin: object.origin.clone() }
}

fn place_of(object: &Object) -> Place {
    Place { at: object.centre.into(), extent: rings(&object.extent) }
}

fn place_of_marker(marker: &Marker) -> Place {
    Place { at: marker.position.into(), extent: rings(&marker.extent) }
}

fn value<'a>(object: &'a Object, key: &str) -> Result<&'a str, (String, String)> {
    let value = object.property(key).map(str::trim).filter(|value| !value.is_empty());
    value.ok_or_else(|| {
        (format!("it has no {key:?}"), "fill that property in, or give the object another class".to_owned())
    })
}

fn number(object: &Object, key: &str) -> Result<f64, (String, String)> {
    let text = value(object, key)?;
    let number = text.parse().ok().filter(|number: &f64| number.abs() <= limits::MAGNITUDE);
    number.ok_or_else(|| (format!("its {key:?} is {text:?}"), "give that property a number".to_owned()))
}

impl Planner<'_> {
    fn by_rule(&self, from: usize, object: &Object, rule: &WarpRule) -> Result<Destination, Fault> {
        if let Landing::Object(key) = &rule.landing
            && let Some(id) = object.reference(key)
        {
            return self.by_reference(from, id);
        }
        let index = rule.level.as_ref().map_or(Ok(from), |key| self.level_named(from, object, key))?;
        let Some(level) = self.levels[index] else { return Ok(Destination::Unknown { level: index }) };
        let place = self.landing(object, &rule.landing, level, self.names.name(index));
        Ok(Destination::Landing { level: index, place: place.map_err(|(why, help)| (why, help, Some(index)))? })
    }

    fn level_named(&self, from: usize, object: &Object, key: &str) -> Result<usize, Fault> {
        let written = value(object, key).map_err(|(why, help)| (why, help, None))?;
        match self.names.find(written, Some(from))[..] {
            [only] => Ok(only),
            [] => {
                let meant = self.names.meant(written);
                let guess =
                    meant.map(|meant| format!("did you mean {:?}? ", self.names.name(meant))).unwrap_or_default();
                let help = format!(
                    "{guess}{} its {key:?}, or add that level to the project",
                    if meant.is_some() { "Mend" } else { "mend" }
                );
                Err((format!("there is no level {written:?}"), help, meant))
            }
            ref several => {
                let all = words::names(several.iter().map(|&index| self.names.name(index)));
                Err((
                    format!("{written:?} may be any of {all}"),
                    format!("add a folder or an ending to its {key:?}"),
                    Some(several[0]),
                ))
            }
        }
    }

    fn landing(
        &self,
        object: &Object,
        landing: &Landing,
        level: &Level,
        name: &str,
    ) -> Result<Place, (String, String)> {
        let point = |[x, y]: [f64; 2]| Place { at: [x, y, 0.0], extent: Vec::new() };
        let marker = |wanted: &str| level.markers.iter().find(|marker| marker.name == wanted).map(place_of_marker);
        match landing {
            Landing::Pixel([x, y]) => Ok(point([number(object, x)?, number(object, y)?])),
            Landing::Tile([x, y]) => {
                let middle = contents(level).middle_of_tile([number(object, x)?, number(object, y)?]);
                middle
                    .map(point)
                    .ok_or_else(|| (format!("{name:?} has no tiles"), "give such warps `unit = \"pixel\"`".to_owned()))
            }
            Landing::Spawn => marker("spawn").ok_or_else(|| {
                (
                    format!("{name:?} has no marker \"spawn\""),
                    "add one, or say where warps land with `x` and `y`, or `object`".to_owned(),
                )
            }),
            Landing::Object(key) => {
                let (wanted, objects) = (value(object, key)?, &contents(level).objects);
                // Tiled saves a property that refers to an object as that object's number.
                let has_id =
                    |own: &&Object| own.id.as_deref().is_some_and(|id| id.trim_start_matches("object ") == wanted);
                let others = || objects.iter().filter(|&own| !std::ptr::eq(own, object));
                let found = others().find(|own| own.name == wanted).or_else(|| others().find(has_id));
                let found = found.or_else(|| others().find(|own| same(&own.name, wanted)));
                found.map(place_of).or_else(|| marker(wanted)).ok_or_else(|| {
                    let known = objects
                        .iter()
                        .map(|own| own.name.as_str())
                        .chain(level.markers.iter().map(|own| own.name.as_str()));
                    let known = BTreeSet::from_iter(known.filter(|own| !own.is_empty()));
                    (format!("{name:?} has no object {wanted:?}"), words::choices(wanted, "objects", known))
                })
            }
        }
    }

    fn by_reference(&self, from: usize, id: &str) -> Result<Destination, Fault> {
        // A copy of an LDtk project keeps its ids.
        let file = |index: usize| self.levels[index].and_then(|level| level.files.first());
        let found = self
            .entities
            .get(id)
            .into_iter()
            .flatten()
            .filter(|own| file(own.0) == file(from))
            .min_by_key(|own| own.0 != from);
        let &(level, entity) = found.ok_or_else(|| {
            let help = "point it at an entity again, or add that entity's level to the project";
            (format!("it refers to {id:?}, which is in no level of the game"), help.to_owned(), None)
        })?;
        Ok(Destination::Landing { level, place: place_of(entity) })
    }

    /// As [`by_reference`](Self::by_reference), but `None` for an entity of the same level.
    fn leaving(&self, from: usize, id: &str) -> Option<Result<Destination, Fault>> {
        Some(self.by_reference(from, id)).filter(|to| !matches!(to, Ok(to) if to.level() == Some(from)))
    }

    fn remarks(&self, rules: &[WarpRule], is_used: &[bool], guessed: BTreeSet<&str>) -> Vec<Finding> {
        let mut findings = Vec::new();
        let is_all_read = self.levels.iter().all(Option::is_some);
        let has_class = |rule: &WarpRule| {
            rules.iter().zip(is_used).any(|(other, &is_used)| is_used && same(&other.class, &rule.class))
        };
        for rule in rules.iter().filter(|rule| is_all_read && !has_class(rule)) {
            let objects = self.levels.iter().flatten().flat_map(|level| &contents(level).objects);
            let classes = BTreeSet::from_iter(objects.flat_map(|object| &object.classes).map(String::as_str));
            let (message, help) =
                (format!("no object has the class {:?}", rule.class), words::choices(&rule.class, "classes", classes));
            findings.push(Finding::new(Severity::Error, Kind::UnknownName, message, help).with_origin(&rule.origin));
        }
        if !guessed.is_empty() {
            let message =
                format!("the entities {} refer to other levels, and are taken as warps", words::names(guessed));
            let help = "if only some of them are, give those a table [[game.warps]]";
            findings.push(Finding::new(Severity::Note, Kind::Input, message, help));
        }
        findings
    }
}
