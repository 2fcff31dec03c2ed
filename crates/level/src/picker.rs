//! Decides what is ground, an obstacle or a marker: what flags ask for, or else what plainly says so.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use crate::advice::Advice;
use crate::blocking::{Label, is_denied, same, word_of};
use crate::builder::Builder;
use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::likely::Likely;
use crate::text::{list, suggest};
use crate::{Diagnostic, LayerChoice, Origin, ReadOptions};

/// What a layer, with the groups round it, hands down to the things in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub(crate) tags: Tags,
    /// The name of the layer or group by which it was chosen as ground or an obstacle.
    pub(crate) chosen_as: Option<Arc<str>>,
    /// Nothing in a layer of sensors blocks.
    pub(crate) is_sensor: bool,
    /// Indexes into the picker's requests, each with whether it takes the whole layer.
    picks: Vec<(usize, bool)>,
}

impl Scope {
    /// Whether the layer, or a part of it, is ground or an obstacle.
    pub(crate) fn is_terrain(&self) -> bool {
        self.is_asked_for() || self.tags.role.is_some_and(Role::is_terrain)
    }

    /// Whether a flag names the layer.
    pub(crate) fn is_asked_for(&self) -> bool {
        !self.picks.is_empty()
    }

    /// The same scope, in which a request for `LAYER=VALUE` still holds but one for a bare `LAYER` does not.
    pub(crate) fn by_value_only(mut self) -> Self {
        self.picks.retain(|&(_, is_whole)| !is_whole);
        self
    }
}

/// One value of a flag that picks layers.
struct Request<'a> {
    flag: &'static str,
    role: Role,
    text: String,
    layer: &'a str,
    values: Vec<&'a str>,
    is_found: bool,
    /// The values that its layers hold. `None` where a whole layer is taken.
    offered: Option<BTreeSet<String>>,
}

/// What the picker knows of ground, or of obstacles.
#[derive(Default)]
struct Choice {
    /// Whether things get the role from their own labels, since no flag has asked for layers instead.
    is_automatic: bool,
    /// What got the role in that way, for the notes, each with whether release 0.1 left it out.
    chosen: BTreeMap<String, bool>,
    /// The names of the layers among them.
    layers: Vec<String>,
}

pub(crate) struct Picker<'a> {
    options: &'a ReadOptions,
    requests: Vec<Request<'a>>,
    ground: Choice,
    obstacles: Choice,
    /// What release 0.1 took as obstacles, and this does not.
    spared: BTreeSet<String>,
    /// For each value of `--block-if`, and of `--markers`: whether it has picked anything.
    has_blocked: Vec<bool>,
    has_marked: Vec<bool>,
    likely: Likely,
    layers: Vec<String>,
    known_layers: HashSet<String>,
}

impl<'a> Picker<'a> {
    /// Once `--walkable` or `--obstacles` is given, nothing is chosen by its own label.
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        let roles = [Role::Ground, Role::Obstacle, Role::Obstacle, Role::Bridge];
        let requests = options.layer_flags().into_iter().zip(roles).flat_map(|((flag, choices), role)| {
            choices.iter().map(move |choice: &'a LayerChoice| {
                let ((layer, values), text) = (choice.parts(), choice.to_string());
                Request { flag, role, text, layer, values, is_found: false, offered: Some(BTreeSet::new()) }
            })
        });
        let choice = || Choice {
            is_automatic: options.walkable.is_empty() && options.obstacles.is_empty(),
            ..Choice::default()
        };
        Self {
            options,
            requests: requests.collect(),
            ground: choice(),
            obstacles: choice(),
            spared: BTreeSet::new(),
            has_blocked: vec![false; options.block_if.len()],
            has_marked: vec![false; options.markers.len()],
            likely: Likely::default(),
            layers: Vec::new(),
            known_layers: HashSet::new(),
        }
    }

    /// For a format with no cells to fall back on: the ground is chosen by name even if obstacles are asked for.
    pub(crate) fn choosing_ground(mut self) -> Self {
        self.ground.is_automatic = self.options.walkable.is_empty();
        self
    }

    pub(crate) fn options(&self) -> &'a ReadOptions {
        self.options
    }

    fn choice(&self, role: Role) -> &Choice {
        if role == Role::Ground { &self.ground } else { &self.obstacles }
    }

    fn choice_mut(&mut self, role: Role) -> &mut Choice {
        if role == Role::Ground { &mut self.ground } else { &mut self.obstacles }
    }

    /// Here and below, `role` is ground or obstacle.
    pub(crate) fn is_choosing(&self, role: Role) -> bool {
        self.choice(role).is_automatic
    }

    /// Whether anything was asked for or chosen as `role`.
    pub(crate) fn has(&self, role: Role) -> bool {
        !self.choice(role).chosen.is_empty()
            || self.requests.iter().any(|own| own.role == role && (own.is_found || !self.may_miss(own)))
    }

    /// The layers that flags ask for as `role`.
    pub(crate) fn asked(&self, role: Role) -> Vec<&str> {
        self.requests.iter().filter(|request| request.role == role).map(|request| request.text.as_str()).collect()
    }

    /// The layers that got `role` by their own labels.
    pub(crate) fn chosen_layers(&self, role: Role) -> &[String] {
        &self.choice(role).layers
    }

    pub(crate) fn has_chosen_layer(&self, role: Role) -> bool {
        !self.chosen_layers(role).is_empty()
    }

    pub(crate) fn likely(&self) -> &Likely {
        &self.likely
    }

    /// Notes a layer that has something in it, in case no obstacle is found.
    pub(crate) fn consider(&mut self, scope: &Scope, layer: &str) {
        if scope.tags.role.is_none() && !scope.is_sensor {
            self.likely.add_layer(layer);
        }
    }

    /// Notes a choice for the designer to read.
    pub(crate) fn choose(&mut self, role: Role, what: &str) {
        self.record(role, what, false);
    }

    /// As [`choose`](Self::choose), for an obstacle that release 0.1 left out.
    pub(crate) fn choose_anew(&mut self, what: &str) {
        self.record(Role::Obstacle, what, true);
    }

    fn record(&mut self, role: Role, what: &str, is_new: bool) {
        let chosen = &mut self.choice_mut(role).chosen;
        if !chosen.contains_key(what) {
            chosen.insert(what.to_owned(), is_new);
        }
    }

    /// Notes something that does not block, though it did in release 0.1.
    pub(crate) fn spare(&mut self, what: &str) {
        if !self.spared.contains(what) {
            self.spared.insert(what.to_owned());
        }
    }

    /// Whether `--block-if` picks something.
    pub(crate) fn is_blocked_by_flag(&mut self, label: Label) -> bool {
        let mut is_picked = false;
        for (index, choice) in self.options.block_if.iter().enumerate().filter(|_| !label.is_sensor()) {
            let (name, values) = choice.parts();
            if label.has(name, &values) {
                (self.has_blocked[index], is_picked) = (true, true);
                self.choose(Role::Obstacle, &format!("what has {:?}", choice.to_string()));
            }
        }
        is_picked
    }

    /// Whether a property, or else a class, or else a name plainly says that something blocks, and flags let that count.
    /// `plural` is the format's word for such things.
    pub(crate) fn is_blocked_by_label(&mut self, label: Label, plural: &str) -> bool {
        if !self.is_choosing(Role::Obstacle) || label.is_sensor() {
            return false;
        }
        let is_classless = label.classes.iter().all(|class| class.is_empty());
        let why = match label.by_property() {
            Some((blocks, key, value)) => blocks.then(|| format!("with a {value} {key:?}")),
            None if is_classless => word_of(label.name).map(|_| format!("called {:?}", label.name)),
            None => {
                label.classes.iter().find(|class| word_of(class).is_some()).map(|class| format!("marked {class:?}"))
            }
        };
        match &why {
            Some(why) => self.choose_anew(&format!("{plural} {why}")),
            None if self.obstacles.chosen.is_empty() => self.likely.add_label(label),
            None => {}
        }
        why.is_some()
    }

    /// Whether `--markers` picks something, and if so its name, or else the class that it was picked by.
    pub(crate) fn marker_name<'l>(&mut self, label: Label<'l>) -> Option<&'l str> {
        let mut found = None;
        for (wanted, has_marked) in self.options.markers.iter().zip(&mut self.has_marked) {
            let own = std::iter::once(label.name).chain(label.classes.iter().copied()).find(|own| same(own, wanted));
            *has_marked |= own.is_some();
            found = found.or(own);
        }
        found.map(|class| if label.name.trim().is_empty() { class } else { label.name })
    }

    /// Enters a layer or a group that answers to any of `names`, and may block by its `label`.
    pub(crate) fn enter_layer(&mut self, outer: &Scope, names: &[&str], label: Label, mut own: Tags) -> Scope {
        let what = format!("layer {:?}", label.name);
        let is_open = label.is_sensor() || label.by_property().is_some_and(|(blocks, ..)| !blocks);
        // A group of walls may hold their shadows.
        let is_art = own.role.is_none() && outer.chosen_as.is_some() && is_denied(label.name);
        let is_spared = own.role.or(outer.tags.role) == Some(Role::Obstacle) && (is_open || is_art);
        if is_spared && self.is_choosing(Role::Obstacle) {
            self.spare(&what);
        }
        own.role.take_if(|_| is_spared);
        let is_plain = own.role.is_none() && !is_spared && outer.tags.role != Some(Role::Door);
        let has_role = own.role.is_some_and(|role| role.is_terrain() && self.is_choosing(role));
        let mut scope = self.enter(outer, names, own);
        scope.is_sensor |= label.is_sensor();
        scope.tags.role.take_if(|_| is_spared);
        let is_named = is_plain && !is_open && self.is_choosing(Role::Obstacle) && word_of(label.name).is_some();
        if is_named {
            self.choose_anew(&what);
        }
        if self.is_blocked_by_flag(label) || is_named || (is_plain && self.is_blocked_by_label(label, "layers")) {
            scope.tags = Tags::of_role(Role::Obstacle);
        }
        if let Some(role) = scope.tags.role.filter(|_| (has_role || is_named) && !scope.is_asked_for()) {
            scope.chosen_as = Some(label.name.into());
            // Two are enough to tell that there is more than one.
            let layers = &mut self.choice_mut(role).layers;
            if layers.len() < 2 && !layers.iter().any(|known| known == label.name) {
                layers.push(label.name.to_owned());
            }
        }
        scope
    }

    /// Enters something that answers to any of `names`, and has the role that `own` gives it.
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
        Scope { tags: own.within(&outer.tags), picks, chosen_as: outer.chosen_as.clone(), is_sensor: outer.is_sensor }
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

    /// The tags of an object with a shape, once its own label has had its say. `tags` are those that it has so far.
    pub(crate) fn judge(&mut self, scope: &Scope, label: Label, plural: &str, tags: Tags) -> Tags {
        if scope.is_sensor || label.is_sensor() {
            if tags.role != Some(Role::Obstacle) {
                return tags;
            }
            self.spare("sensors");
            return Tags::default();
        }
        let may_block = matches!(tags.role, None | Some(Role::Ground | Role::Area));
        let blocks = self.is_blocked_by_flag(label) || (may_block && self.is_blocked_by_label(label, plural));
        if blocks { Tags::of_role(Role::Obstacle) } else { tags }
    }

    /// Accepts the values asked of `scope` for which `is_real` holds. A value that the project defines is no
    /// misspelling, even if this level does not use it.
    pub(crate) fn allow(&mut self, scope: &Scope, is_real: impl Fn(&str) -> bool) {
        for &(index, _) in &scope.picks {
            let Request { values, offered: Some(offered), .. } = &mut self.requests[index] else { continue };
            offered.extend(values.iter().filter(|value| is_real(value)).map(|&value| value.to_owned()));
        }
    }

    /// Not every level of a game has a pond or a bridge.
    fn may_miss(&self, request: &Request) -> bool {
        self.options.is_shared && !["walkable", "obstacles"].contains(&request.flag)
    }

    /// The error for a request whose layer or value is not in the level.
    fn fault(&self, request: &Request, file: &Origin, [noun, plural]: [&str; 2]) -> Option<Diagnostic> {
        let Request { layer, values, is_found, offered, .. } = request;
        if !is_found {
            return Some(Diagnostic::new(
                file,
                format!("there is no {noun} {layer:?}"),
                suggest(layer, plural, &self.layers),
            ));
        }
        let offered = offered.as_ref()?;
        let value = values.iter().find(|&&value| !offered.contains(value))?;
        let help = suggest(value, "values", &Vec::from_iter(offered));
        Some(Diagnostic::new(file, format!("the {noun} {layer:?} has no value {value:?}"), help))
    }

    /// The notes on what was chosen. `nouns` are the format's words for a layer and for several.
    ///
    /// # Errors
    /// A layer or a value that was asked for is not in the level.
    pub(crate) fn finish(self, builder: &mut Builder, file: &Origin, nouns: [&str; 2]) -> Parsed<Vec<String>> {
        let mut unmatched = Vec::new();
        for request in &self.requests {
            match self.fault(request, file, nouns) {
                Some(_) if self.may_miss(request) => unmatched.push(Advice::new(request.flag, [&request.text])),
                Some(fault) => return Err(fault),
                None => {}
            }
        }
        let blocked =
            self.options.block_if.iter().zip(&self.has_blocked).map(|(own, has)| ("block-if", own.to_string(), has));
        let marked = self.options.markers.iter().zip(&self.has_marked).map(|(own, has)| ("markers", own.clone(), has));
        unmatched.extend(blocked.chain(marked).filter(|own| !own.2).map(|(flag, value, _)| Advice::new(flag, [value])));
        for advice in unmatched.iter().filter(|_| !self.options.is_shared) {
            builder.warn(Diagnostic::new(
                file,
                format!("{advice} picks nothing"),
                "mend its spelling, or leave it out",
            ));
        }
        let notes = self.notes();
        (builder.contents().unmatched, builder.contents().layers) = (unmatched, self.layers);
        Ok(notes)
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.ground.is_automatic {
            notes.push(format!("ground: {} (--walkable chooses otherwise)", list(self.ground.chosen.keys().cloned())));
        }
        if self.obstacles.is_automatic {
            let added = self.requests.iter().filter(|own| own.role == Role::Obstacle && own.is_found);
            let all = list(self.obstacles.chosen.keys().cloned().chain(added.map(|own| format!("{:?}", own.text))));
            notes.push(format!(
                "obstacles: {} (--obstacles chooses otherwise)",
                if all.is_empty() { "none found" } else { &all }
            ));
        }
        let new = list(self.obstacles.chosen.iter().filter(|own| *own.1).map(|own| own.0.clone()));
        for (what, change) in [(new, "block"), (list(self.spared.iter().cloned()), "do not block")] {
            notes.extend((!what.is_empty()).then(|| format!("unlike in release 0.1, these {change}: {what}")));
        }
        notes
    }
}
