//! Makes the jobs of each `[[levels]]`: one for each of its levels and agents.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use navbake_baker::{AgentShape, Settings};
use navbake_check::{Finding, Kind, Rules, Severity, words};
use navbake_level::{Diagnostic, LayerChoice, Origin, ReadOptions};
use rayon::prelude::*;
use toml::Spanned;

use crate::Job;
use crate::config::{self, Config, Levels, Names, listed};
use crate::discover::{Finder, Pattern, level_names};
use crate::outputs::{LevelKey, is_device};
use crate::source::Source;
use crate::world::{World, is_world};

pub(super) type Planned<T> = Result<T, Diagnostic>;

pub(super) struct Planner<'a> {
    pub(super) source: Source,
    pub(super) config: &'a Config,
    pub(super) root: &'a Path,
    pub(super) finder: Finder<'a>,
    pub(super) findings: Vec<Finding>,
    /// The `.world` files that have been read, by their paths from the project's folder.
    pub(super) worlds: BTreeSet<String>,
}

impl Planner<'_> {
    /// The jobs of each level of one `[[levels]]`, with no rules or output yet.
    pub(super) fn group(&mut self, table: &Spanned<Levels>) -> Planned<Vec<(LevelKey, Vec<Job>)>> {
        let (group, origin) = (table.get_ref(), self.source.of(table));
        let layers = |names: &Option<Names>| -> Planned<Vec<LayerChoice>> {
            listed(names.as_ref()).iter().map(|name| name.parse().map_err(|error| placed(&error, &origin))).collect()
        };
        let mut read = ReadOptions::default();
        (read.walkable, read.obstacles) = (layers(&group.walkable)?, layers(&group.obstacles)?);
        (read.also_obstacles, read.bridges) = (layers(&group.also_obstacles)?, layers(&group.bridges)?);
        (read.block_if, read.markers) = (layers(&group.block_if)?, listed(group.markers.as_ref()).to_vec());
        (read.degrees, read.strokes) = (group.degrees.unwrap_or(false), group.strokes.unwrap_or(false));
        navbake_level::internal::share(&mut read, self.config.game.is_some());
        read.up = group.up.map(Into::into).unwrap_or_default();
        read.whole_world = group.chunks.unwrap_or(false) || group.chunk_size.is_some();
        let agents = self.agents(group, &origin)?;
        let (sizes, known_agents) = (self.sizes(group, &agents, &origin)?, Arc::from(self.agent_names()));
        let job = |(file, level): &LevelKey, settings: &Settings| {
            let mut read = read.clone();
            read.level.clone_from(level);
            Job {
                name: level.as_ref().map_or_else(|| file.clone(), |level| format!("{file}/{level}")),
                agent: Some(settings.name.clone()),
                file: self.root.join(file),
                read,
                settings: settings.clone(),
                rules: Rules::default(),
                output: Default::default(),
                sizes: Arc::clone(&sizes),
                known_agents: Arc::clone(&known_agents),
                has_keys: true,
            }
        };

        let files = self.files(group, &origin)?;
        let levels_in = |file: String| -> Vec<LevelKey> {
            let all = || if read.whole_world { Vec::new() } else { level_names(&self.root.join(&file)) };
            let names = group.level.as_ref().map_or_else(all, |names| names.all().to_vec());
            if names.is_empty() {
                vec![(file, None)]
            } else {
                names.into_iter().map(|name| (file.clone(), Some(name))).collect()
            }
        };
        let keys: Vec<LevelKey> = files.into_par_iter().flat_map_iter(levels_in).collect();
        Ok(keys.into_iter().map(|key| (key.clone(), agents.iter().map(|agent| job(&key, agent)).collect())).collect())
    }

    /// A group's files, by their paths from the project's folder.
    fn files(&mut self, group: &Levels, origin: &Origin) -> Planned<Vec<String>> {
        let (excluded, mut files) = (patterns(group.exclude.as_ref(), origin)?, Vec::new());
        let mut warn = |message: String, help| {
            self.findings.push(Finding::new(Severity::Warning, Kind::Input, message, help).with_origin(origin));
        };
        for pattern in patterns(Some(&group.files), origin)? {
            let (found, text) = (self.finder.files(&pattern)?, &pattern.text);
            if found.is_empty() && self.root.join(text).is_dir() {
                warn(format!("{text:?} is a folder"), "name the files in it, as in \"maps/*.tmx\"");
            } else if found.is_empty() {
                let help = "mend the pattern, which starts from this file's folder, or remove it";
                warn(format!("no file matches {text:?}"), help);
            }
            let is_wanted = |file: &String| !excluded.iter().any(|pattern| pattern.covers(file));
            let (worlds, mut found): (Vec<_>, Vec<_>) =
                found.into_iter().filter(is_wanted).partition(|file| is_world(file));
            for world in worlds {
                found.extend(World::read(self.root, &world)?.maps.into_iter().map(|map| map.0).filter(is_wanted));
                self.worlds.insert(world);
            }
            for file in found {
                if file.contains(char::REPLACEMENT_CHARACTER) && !self.root.join(&file).exists() {
                    warn(format!("{file:?} is left out, since its name is not Unicode"), "rename it, or exclude it");
                } else {
                    files.push(file);
                }
            }
        }
        Ok(files)
    }

    /// The sizes of a group's files, if its `agents` share them: in the order of its own list, or else of their tables.
    fn sizes(&self, group: &Levels, agents: &[Settings], origin: &Origin) -> Planned<Arc<[Settings]>> {
        let mut sizes = if group.one_file == Some(true) { agents.to_vec() } else { Vec::new() };
        if sizes.len() > 1 && (sizes[0].chunks || sizes[0].chunk_size.is_some()) {
            let help = "remove `one_file`, to bake a file for each agent";
            return Err(Diagnostic::new(origin, "a world of chunks holds one size of agent", help));
        }
        sizes.sort_by_key(|size| {
            let in_list = listed(group.agents.as_ref()).iter().position(|name| *name == size.name);
            (in_list, self.config.agents.get(&size.name).map(|table| table.span().start))
        });
        Ok(sizes.into())
    }

    /// The settings of each agent that a group is baked for.
    fn agents(&self, group: &Levels, origin: &Origin) -> Planned<Vec<Settings>> {
        self.known_agents(group.agents.as_ref(), origin)?;
        let scale = group.scale.map_or(1.0, |scale| scale.0);
        if scale == 0.0 {
            return Err(Diagnostic::new(origin, "the scale is 0", "give the level's units in one unit of the agents'"));
        }
        let mut settings = Settings::default();
        settings.simplify = group.simplify.map_or(0.0, |distance| distance.0);
        settings.min_island_area = group.min_island_area.map_or(0.0, |area| area.0);
        settings.drop_unmarked_islands = group.drop_unmarked_islands.unwrap_or(false);
        settings.triangulator = group.triangulator.map(Into::into).unwrap_or_default();
        settings.index = group.index.map(Into::into).unwrap_or_default();
        (settings.cell_size, settings.faces) = (group.cell_size.map(|size| size.0), group.faces.unwrap_or(false));
        settings.height_error = group.height_error.map(|distance| distance.0);
        settings.link_spacing = group.link_spacing.map(|distance| distance.0);
        (settings.chunks, settings.chunk_size) = (group.chunks.unwrap_or(false), group.chunk_size.map(|size| size.0));
        if let Some((key, _)) = [
            ("cell_size", settings.cell_size),
            ("height_error", settings.height_error),
            ("link_spacing", settings.link_spacing),
            ("chunk_size", settings.chunk_size),
        ]
        .iter()
        .find(|own| own.1 == Some(0.0))
        {
            return Err(Diagnostic::new(origin, format!("`{key}` is 0"), "give more than 0, or leave it out"));
        }
        if settings.faces && settings.cell_size.is_some() {
            return Err(Diagnostic::new(origin, "with `faces` there are no cells", "remove `cell_size`, or `faces`"));
        }
        if self.config.agents.is_empty() {
            DEFAULT_AGENT.clone_into(&mut settings.name);
            return Ok(vec![settings]);
        }
        let mut agents = Vec::new();
        for (name, table) in &self.config.agents {
            let (given, origin, mut settings) = (table.get_ref(), self.source.of(table), settings.clone());
            let scaled = |size: Option<config::Size>| size.map(|size| size.0 * scale);
            (settings.name, settings.agent) = (name.clone(), body(name, given, scale, &origin)?);
            (settings.height, settings.step) = (scaled(given.height), scaled(given.step).unwrap_or(settings.step));
            [settings.max_drop, settings.max_jump, settings.max_climb] =
                [given.max_drop, given.max_jump, given.max_climb].map(|size| scaled(size).unwrap_or(0.0));
            settings.max_gap = scaled(given.max_gap).unwrap_or(0.0);
            let steep = |rule: &String| {
                crate::steep::steep(rule)
                    .map_err(|help| Diagnostic::new(&origin, format!("{rule:?} is no rule for steep ground"), help))
            };
            settings.steep = listed(given.steep.as_ref()).iter().map(steep).collect::<Planned<_>>()?;
            settings.slope = given.slope.map_or(settings.slope, |degrees| degrees.0);
            if settings.slope >= 90.0 {
                return Err(Diagnostic::new(&origin, "the slope is too steep", "give degrees from 0 to less than 90"));
            }
            if group.agents.as_ref().is_none_or(|names| names.all().contains(name)) {
                agents.push(settings);
            }
        }
        Ok(agents)
    }

    fn agent_names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.config.agents.keys().cloned());
        names.extend(names.is_empty().then(|| DEFAULT_AGENT.to_owned()));
        names
    }

    pub(super) fn known_agents(&self, names: Option<&Names>, origin: &Origin) -> Planned<()> {
        let known = self.agent_names();
        match listed(names).iter().find(|name| !known.contains(name)) {
            Some(name) => Err(Diagnostic::new(
                origin,
                format!("no agent is called {name:?}"),
                words::choices(name, "agents", known.iter().map(String::as_str)),
            )),
            None => Ok(()),
        }
    }
}

/// The agent of a project that names none.
const DEFAULT_AGENT: &str = "default";

fn body(name: &str, given: &config::Agent, scale: f64, origin: &Origin) -> Planned<AgentShape> {
    if name.is_empty() || name.trim() != name || !name.chars().all(|c| c.is_alphanumeric() || "-_ ".contains(c)) {
        let message = format!("the agent's name {name:?} cannot be a folder's");
        return Err(Diagnostic::new(origin, message, "use only letters, digits, spaces, - and _"));
    }
    if is_device(name) {
        let message = format!("the agent's name {name:?} cannot be a folder's on Windows, where it names a device");
        return Err(Diagnostic::new(origin, message, "give it another name"));
    }
    let agent = match (given.radius, &given.footprint) {
        (Some(_), Some(_)) => {
            return Err(Diagnostic::new(origin, "the agent has both a radius and a footprint", "remove one of them"));
        }
        (_, Some(corners)) => {
            AgentShape::with_footprint(&Vec::from_iter(corners.iter().map(|at| at.map(|own| own * scale))))
        }
        (radius, None) => AgentShape::with_radius(radius.map_or(0.0, |radius| radius.0 * scale)),
    };
    agent.map_err(|error| placed(&error, origin))
}

pub(super) fn patterns(written: Option<&Names>, origin: &Origin) -> Planned<Vec<Pattern>> {
    listed(written).iter().map(|text| Pattern::new(text, origin)).collect()
}

fn placed(error: &Diagnostic, origin: &Origin) -> Diagnostic {
    Diagnostic::new(origin, error.message(), error.help())
}
