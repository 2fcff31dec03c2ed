//! Decides which layers are ground and obstacles: those asked for, or else those whose names say so.

use std::collections::{BTreeSet, HashSet};

use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::text::{list, suggest};
use crate::{Diagnostic, LayerChoice, Origin, ReadOptions};

/// What a layer, with the groups round it, hands down to the things in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub(crate) tags: Tags,
    /// Indexes into the picker's requests, each with whether it takes the whole layer.
    picks: Vec<(usize, bool)>,
}

impl Scope {
    /// Whether the layer, or a part of it, is ground or an obstacle.
    pub(crate) fn is_terrain(&self) -> bool {
        !self.picks.is_empty() || self.tags.role.is_some_and(Role::is_terrain)
    }

    /// The same scope, in which a request for `LAYER=VALUE` still holds but one for a bare `LAYER` does not.
    pub(crate) fn by_value_only(mut self) -> Self {
        self.picks.retain(|&(_, is_whole)| !is_whole);
        self
    }
}

/// One `--walkable` or `--obstacles`.
struct Request<'a> {
    role: Role,
    text: String,
    layer: &'a str,
    values: Vec<&'a str>,
    is_found: bool,
    /// The values that its layers hold. `None` where a whole layer is taken.
    offered: Option<BTreeSet<String>>,
}

pub(crate) struct Picker<'a> {
    requests: Vec<Request<'a>>,
    /// For ground and for obstacles: whether layers get that role from their own names, since no flag asked for any.
    is_choosing: [bool; 2],
    /// For ground and for obstacles: what got the role in that way, for the notes.
    chosen: [BTreeSet<String>; 2],
    layers: Vec<String>,
    known_layers: HashSet<String>,
}

impl<'a> Picker<'a> {
    /// Once any layer is asked for, none is chosen by name.
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        let request = |role, choice: &'a LayerChoice| {
            let (layer, values) = choice.parts();
            Request { role, text: choice.to_string(), layer, values, is_found: false, offered: Some(BTreeSet::new()) }
        };
        let ground = options.walkable.iter().map(|choice| request(Role::Ground, choice));
        let requests: Vec<_> =
            ground.chain(options.obstacles.iter().map(|choice| request(Role::Obstacle, choice))).collect();
        let is_choosing = [requests.is_empty(); 2];
        Self { requests, is_choosing, chosen: Default::default(), layers: Vec::new(), known_layers: HashSet::new() }
    }

    /// For a format with no cells to fall back on: the ground is chosen by name even if obstacles are asked for.
    pub(crate) fn choosing_ground(mut self) -> Self {
        self.is_choosing[0] = self.requests.iter().all(|request| request.role != Role::Ground);
        self
    }

    pub(crate) fn is_choosing(&self, role: Role) -> bool {
        self.is_choosing.get(role as usize).is_some_and(|&is_choosing| is_choosing)
    }

    /// Whether anything was asked for or chosen as `role`, which is ground or obstacle.
    pub(crate) fn has(&self, role: Role) -> bool {
        !self.chosen[role as usize].is_empty() || self.requests.iter().any(|request| request.role == role)
    }

    /// Notes a choice for the designer to read.
    pub(crate) fn choose(&mut self, role: Role, what: &str) {
        if let Some(chosen) = self.chosen.get_mut(role as usize).filter(|chosen| !chosen.contains(what)) {
            chosen.insert(what.to_owned());
        }
    }

    /// Enters a layer or a group that answers to any of `names`.
    pub(crate) fn enter(&mut self, outer: &Scope, names: &[&str], own: Tags) -> Scope {
        self.enter_as(outer, names, own, "layer")
    }

    /// As [`enter`](Self::enter), where the format's word for a layer is `noun`.
    pub(crate) fn enter_as(&mut self, outer: &Scope, names: &[&str], own: Tags, noun: &str) -> Scope {
        let mut picks = outer.picks.clone();
        for (index, request) in self.requests.iter_mut().enumerate() {
            // A layer's own name may hold an equals sign.
            let is_whole = names.contains(&request.text.as_str());
            if is_whole || names.contains(&request.layer) {
                request.is_found = true;
                request.offered.take_if(|_| is_whole);
                picks.push((index, is_whole));
            }
        }
        for &name in names.iter().filter(|name| !name.is_empty()) {
            if self.known_layers.insert(name.to_owned()) {
                self.layers.push(name.to_owned());
            }
        }
        let own = self.admit(own, || format!("{noun} {:?}", names.first().unwrap_or(&"")));
        Scope { tags: own.within(&outer.tags), picks }
    }

    /// Lets a thing that calls itself ground or an obstacle keep that role, and notes it as `what`. If flags have
    /// chosen instead, it loses the role.
    pub(crate) fn admit(&mut self, mut own: Tags, what: impl FnOnce() -> String) -> Tags {
        match own.role.filter(|role| role.is_terrain()) {
            Some(role) if self.is_choosing(role) => self.choose(role, &what()),
            Some(_) => own.role = None,
            None => {}
        }
        own
    }

    /// The tags of a thing in `scope` that answers to any of `values`. Being asked for overrules its own role.
    pub(crate) fn resolve(&mut self, scope: &Scope, values: &[&str], own: Tags) -> Tags {
        let mut asked = None;
        for &(index, is_whole) in &scope.picks {
            let request = &mut self.requests[index];
            if let Some(offered) = &mut request.offered {
                offered.extend(values.iter().filter(|value| !value.is_empty()).map(|&value| value.to_owned()));
            }
            if is_whole || request.values.iter().any(|value| values.contains(value)) {
                asked = asked.max(Some(request.role));
            }
        }
        let tags = own.within(&scope.tags);
        match asked.or(tags.role.filter(|role| role.is_terrain())) {
            Some(role) => Tags::of_role(role),
            None => tags,
        }
    }

    /// Accepts the values asked of `scope` for which `is_real` holds. A value that the project defines is no
    /// misspelling, even if this level does not use it.
    pub(crate) fn allow(&mut self, scope: &Scope, is_real: impl Fn(&str) -> bool) {
        for &(index, _) in &scope.picks {
            let Request { values, offered: Some(offered), .. } = &mut self.requests[index] else { continue };
            offered.extend(values.iter().filter(|value| is_real(value)).map(|&value| value.to_owned()));
        }
    }

    /// The notes on what was chosen. `noun` and `plural` are the format's words for a layer.
    ///
    /// # Errors
    /// A layer or a value that was asked for is not in the level.
    pub(crate) fn finish(self, file: &Origin, [noun, plural]: [&str; 2]) -> Parsed<Vec<String>> {
        for Request { layer, values, is_found, offered, .. } in &self.requests {
            if !is_found {
                let help = suggest(layer, plural, &self.layers);
                return Err(Diagnostic::new(file, format!("there is no {noun} {layer:?}"), help));
            }
            if let Some(offered) = offered
                && let Some(value) = values.iter().find(|&&value| !offered.contains(value))
            {
                let help = suggest(value, "values", &Vec::from_iter(offered));
                return Err(Diagnostic::new(file, format!("the {noun} {layer:?} has no value {value:?}"), help));
            }
        }
        let [ground, obstacles] = self.chosen.map(|chosen| list(chosen.into_iter()));
        let mut notes = Vec::new();
        if self.is_choosing[0] {
            notes.push(format!("ground: {ground} (--walkable chooses otherwise)"));
        }
        if self.is_choosing[1] {
            let obstacles = if obstacles.is_empty() { "none found" } else { &obstacles };
            notes.push(format!("obstacles: {obstacles} (--obstacles chooses otherwise)"));
        }
        Ok(notes)
    }
}
