//! From the project's file to its jobs.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use navbake_baker::{AgentShape, Settings};
use navbake_check::{Finding, Kind, Route, Rules, Severity, words};
use navbake_level::{Diagnostic, LayerChoice, Origin, ReadOptions};
use rayon::prelude::*;
use toml::Spanned;

use crate::config::{self, Config, Levels, Names, listed};
use crate::discover::{Finder, Pattern, level_names};
use crate::{Job, Project, Shard};

type Planned<T> = Result<T, Diagnostic>;

/// A level's file from the project's folder, and its name in that file if the file holds several.
type LevelKey = (String, Option<String>);

pub(crate) fn plan(file: &Path, output: Option<&Path>) -> Planned<Project> {
    let text = navbake_level::internal::read_text(file)?;
    let source = Source { text: &text, file: Origin::in_file(file) };
    let config: Config = toml::from_str(&text).map_err(|error| source.explain(&error))?;
    let root = file.parent().unwrap_or(Path::new(""));
    let own_output = || root.join(config.output.as_deref().unwrap_or("baked").replace('\\', "/"));
    let output = output.map_or_else(own_output, Path::to_owned);
    let mut planner =
        Planner { source, config: &config, root, finder: Finder::new(root, Some(&output)), findings: Vec::new() };

    let mut levels = BTreeMap::new();
    for group in &config.levels {
        levels.extend(planner.group(group)?);
    }
    if levels.values().all(Vec::is_empty) {
        let help = "give paths from this file's folder under [[levels]], such as files = [\"maps/*.tmx\"]";
        return Err(Diagnostic::new(&planner.source.file, "the project has no levels: no file matches", help));
    }
    name_outputs(&mut levels, &output, &planner.source.file)?;
    let mut jobs: Vec<Job> = levels.into_values().flatten().collect();
    planner.rules(&mut jobs)?;
    let (folders, findings) = (planner.finder.folders, planner.findings);
    Ok(Project { file: Some(file.to_owned()), output, jobs, shard: Shard::default(), folders, findings })
}

struct Source<'a> {
    text: &'a str,
    file: Origin,
}

impl Source<'_> {
    fn at(&self, offset: usize) -> Origin {
        self.file.on_line(1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count())
    }

    fn of<T>(&self, table: &Spanned<T>) -> Origin {
        self.at(table.span().start)
    }

    fn explain(&self, error: &toml::de::Error) -> Diagnostic {
        let origin = error.span().map_or_else(|| self.file.clone(), |span| self.at(span.start));
        // serde lists the wrong word and then the right ones, each in backquotes.
        let mut quoted = error.message().split('`').skip(1).step_by(2);
        let nearest = quoted.next().and_then(|wrong| navbake_level::internal::nearest_name(wrong, quoted));
        let help = match nearest.filter(|_| error.message().starts_with("unknown")) {
            Some(nearest) => format!("did you mean {nearest:?}?"),
            None if error.message().contains("map, expected a sequence") => {
                "write the table's name in double brackets, as in [[levels]] or [[rules]]".to_owned()
            }
            None => "`navbake schema project` lists the keys and their values".to_owned(),
        };
        Diagnostic::new(&origin, error.message().trim(), help)
    }
}

struct Planner<'a> {
    source: Source<'a>,
    config: &'a Config,
    root: &'a Path,
    finder: Finder<'a>,
    findings: Vec<Finding>,
}

impl Planner<'_> {
    /// The jobs of each level of one `[[levels]]`, with no rules or output yet.
    fn group(&mut self, table: &Spanned<Levels>) -> Planned<Vec<(LevelKey, Vec<Job>)>> {
        let (group, origin) = (table.get_ref(), self.source.of(table));
        let layers = |names: &Option<Names>| -> Planned<Vec<LayerChoice>> {
            listed(names.as_ref()).iter().map(|name| name.parse().map_err(|error| placed(&error, &origin))).collect()
        };
        let mut read = ReadOptions::default();
        (read.walkable, read.obstacles) = (layers(&group.walkable)?, layers(&group.obstacles)?);
        read.up = group.up.map(Into::into).unwrap_or_default();
        read.whole_world = group.chunks.unwrap_or(false) || group.chunk_size.is_some();
        let agents = self.agents(group, &origin)?;
        let job = |(file, level): &LevelKey, (agent, settings): &(String, Settings)| {
            let mut read = read.clone();
            read.level.clone_from(level);
            Job {
                name: level.as_ref().map_or_else(|| file.clone(), |level| format!("{file}/{level}")),
                agent: Some(agent.clone()),
                file: self.root.join(file),
                read,
                settings: settings.clone(),
                rules: Rules::default(),
                output: Default::default(),
            }
        };

        let excluded = patterns(group.exclude.as_ref(), &origin)?;
        let mut files = Vec::new();
        for pattern in patterns(Some(&group.files), &origin)? {
            let found = self.finder.files(&pattern)?;
            if found.is_empty() {
                let message = format!("no file matches {:?}", pattern.text);
                let help = "mend the pattern, which starts from this file's folder, or remove it";
                self.findings.push(Finding::new(Severity::Warning, Kind::Input, message, help).with_origin(&origin));
            }
            files.extend(found.into_iter().filter(|file| !excluded.iter().any(|pattern| pattern.covers(file))));
        }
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

    /// The name of each agent that a group is baked for, with the settings of that bake.
    fn agents(&self, group: &Levels, origin: &Origin) -> Planned<Vec<(String, Settings)>> {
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
        settings.link_spacing = group.link_spacing.map(|distance| distance.0);
        (settings.chunks, settings.chunk_size) = (group.chunks.unwrap_or(false), group.chunk_size.map(|size| size.0));
        if let Some((key, _)) = [
            ("cell_size", settings.cell_size),
            ("link_spacing", settings.link_spacing),
            ("chunk_size", settings.chunk_size),
        ]
        .iter()
        .find(|own| own.1 == Some(0.0))
        {
            return Err(Diagnostic::new(origin, format!("`{key}` is 0"), "give more than 0, or leave it out"));
        }
        if self.config.agents.is_empty() {
            return Ok(vec![(DEFAULT_AGENT.to_owned(), settings)]);
        }
        let mut agents = Vec::new();
        for (name, table) in &self.config.agents {
            let (given, origin, mut settings) = (table.get_ref(), self.source.of(table), settings.clone());
            let scaled = |size: Option<config::Size>| size.map(|size| size.0 * scale);
            settings.agent = body(name, given, scale, &origin)?;
            (settings.height, settings.step) = (scaled(given.height), scaled(given.step).unwrap_or(settings.step));
            [settings.max_drop, settings.max_jump, settings.max_climb] =
                [given.max_drop, given.max_jump, given.max_climb].map(|size| scaled(size).unwrap_or(0.0));
            settings.slope = given.slope.map_or(settings.slope, |degrees| degrees.0);
            if settings.slope >= 90.0 {
                return Err(Diagnostic::new(&origin, "the slope is too steep", "give degrees from 0 to less than 90"));
            }
            if group.agents.as_ref().is_none_or(|names| names.all().contains(name)) {
                agents.push((name.clone(), settings));
            }
        }
        Ok(agents)
    }

    fn known_agents(&self, names: Option<&Names>, origin: &Origin) -> Planned<()> {
        let mut known: Vec<&str> = self.config.agents.keys().map(String::as_str).collect();
        known.extend(known.is_empty().then_some(DEFAULT_AGENT));
        match listed(names).iter().find(|name| !known.contains(&name.as_str())) {
            Some(name) => Err(Diagnostic::new(
                origin,
                format!("no agent is called {name:?}"),
                words::choices(name, "agents", known),
            )),
            None => Ok(()),
        }
    }

    fn rules(&mut self, jobs: &mut [Job]) -> Planned<()> {
        for table in &self.config.rules {
            let (given, origin) = (table.get_ref(), self.source.of(table));
            for rules in self.select(jobs, given.levels.as_ref(), given.agents.as_ref(), &origin)? {
                rules.start = given.start.clone().or(rules.start.take());
                rules.off_mesh = given.off_mesh.map_or(rules.off_mesh, Into::into);
                rules.unreachable = given.unreachable.map_or(rules.unreachable, Into::into);
                rules.stranded = given.stranded.map_or(rules.stranded, Into::into);
                rules.max_stranded_area = given.max_stranded_area.map_or(rules.max_stranded_area, |area| area.0);
                rules.dead_links = given.dead_links.map_or(rules.dead_links, Into::into);
                rules.input = given.input.map_or(rules.input, Into::into);
                rules.max_polygons = given.max_polygons.or(rules.max_polygons);
                rules.max_bytes = given.max_bytes.or(rules.max_bytes);
            }
        }
        for table in &self.config.routes {
            let (given, origin) = (table.get_ref(), self.source.of(table));
            let mut route = Route::new(given.from.all().to_vec(), given.to.all().to_vec());
            route.closed = listed(given.closed.as_ref()).to_vec();
            route.reachable = given.reachable.unwrap_or(true);
            route.max_length = given.max_length.map(|length| length.0);
            route.origin = origin.clone();
            if route.from.is_empty() || route.to.is_empty() {
                return Err(Diagnostic::new(&origin, "the route names no marker", "fill in both `from` and `to`"));
            }
            if !route.reachable && route.max_length.is_some() {
                let message = "a route that must not exist has a max_length";
                return Err(Diagnostic::new(&origin, message, "remove max_length, or `reachable = false`"));
            }
            for rules in self.select(jobs, given.levels.as_ref(), given.agents.as_ref(), &origin)? {
                rules.routes.push(route.clone());
            }
        }
        Ok(())
    }

    /// The rules of the jobs that a table is for. A table or a pattern that is for none fails the check, since its
    /// rule never could.
    fn select<'j>(
        &mut self,
        jobs: &'j mut [Job],
        levels: Option<&Names>,
        agents: Option<&Names>,
        origin: &Origin,
    ) -> Planned<Vec<&'j mut Rules>> {
        self.known_agents(agents, origin)?;
        let patterns = patterns(levels, origin)?;
        let mut idle = |message: String, help: String| {
            self.findings.push(Finding::new(Severity::Error, Kind::UnknownName, message, help).with_origin(origin));
        };
        let stray = patterns.iter().find(|pattern| !jobs.iter().any(|job| pattern.covers(&job.name)));
        if let Some(Pattern { text, .. }) = stray {
            let mut names: Vec<&str> = jobs.iter().map(|job| job.name.as_str()).collect();
            names.dedup();
            idle(format!("no level of the project matches {text:?}"), words::choices(text, "levels", names));
        }
        let is_chosen = |job: &&mut Job| {
            (levels.is_none() || patterns.iter().any(|pattern| pattern.covers(&job.name)))
                && agents.is_none_or(|names| job.agent.as_ref().is_some_and(|agent| names.all().contains(agent)))
        };
        let chosen: Vec<&mut Rules> = jobs.iter_mut().filter(is_chosen).map(|job| &mut job.rules).collect();
        if chosen.is_empty() && stray.is_none() {
            idle("none of these levels is baked for these agents".to_owned(), "mend `levels` or `agents`".to_owned());
        }
        Ok(chosen)
    }
}

/// The agent of a project that names none.
const DEFAULT_AGENT: &str = "default";

fn body(name: &str, given: &config::Agent, scale: f64, origin: &Origin) -> Planned<AgentShape> {
    if name.is_empty() || name.trim() != name || !name.chars().all(|c| c.is_alphanumeric() || "-_ ".contains(c)) {
        let message = format!("the agent's name {name:?} cannot be a folder's");
        return Err(Diagnostic::new(origin, message, "use only letters, digits, spaces, - and _"));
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

fn patterns(written: Option<&Names>, origin: &Origin) -> Planned<Vec<Pattern>> {
    listed(written).iter().map(|text| Pattern::new(text, origin)).collect()
}

fn placed(error: &Diagnostic, origin: &Origin) -> Diagnostic {
    Diagnostic::new(origin, error.message(), error.help())
}

/// `maps/keep.tmx` bakes to `AGENT/maps/keep.nav`. Levels that would share a file keep their endings in its name.
fn name_outputs(levels: &mut BTreeMap<LevelKey, Vec<Job>>, output: &Path, project: &Origin) -> Planned<()> {
    let name = |(file, level): &LevelKey, keeps_ending: bool| {
        let file = if keeps_ending { file.clone() } else { words::path(&Path::new(file).with_extension("")) };
        let parts = file.split('/').chain(level.iter().flat_map(|level| level.split(['/', '\\'])));
        Vec::from_iter(parts.filter(|part| !["", ".."].contains(part))).join("/") + ".nav"
    };
    // Letter case is ignored, as it is by some of the file systems that the folder will be copied to.
    let mut uses = HashMap::<String, usize>::new();
    levels.keys().for_each(|key| *uses.entry(name(key, false).to_lowercase()).or_default() += 1);
    let mut taken = HashMap::new();
    for (key, jobs) in levels {
        let name = name(key, uses[&name(key, false).to_lowercase()] > 1);
        for job in jobs {
            job.output = output.join(job.agent.as_deref().unwrap_or_default()).join(&name);
            if let Some(other) = taken.insert(job.output.to_string_lossy().to_lowercase(), &key.0) {
                let message = format!("{other:?} and {:?} would both bake to {}", key.0, words::path(&job.output));
                return Err(Diagnostic::new(project, message, "rename one of the levels or agents, or exclude it"));
            }
        }
    }
    Ok(())
}
