//! Holds a level to its rules: markers, stranded ground, links and budgets. Routes are in `routes`.

use std::collections::{HashMap, HashSet};

use navbake_baker::internal::Prepared;
use navbake_baker::{Bake, IndexBudget, Settings};
use navbake_level::{Diagnostic, Level, Origin, Point};
use navbake_runtime::{Location, Marker, NavMesh, Options, Position, Query};

use crate::astray::{is_warned_of, off_its_floor};
use crate::cause::Cause;
use crate::gap::Trials;
use crate::survey::{self, Islands, Places};
use crate::words::{self, amount};
use crate::{Finding, Kind, Rules, Severity};

/// Stranded islands that get a finding each. The smaller ones share one.
const ISLANDS_LISTED: usize = 5;

/// A level's mesh, and what is wrong with it.
#[derive(Clone, Debug)]
pub struct Checked {
    /// It has its index only if a rule limits the file's size.
    pub mesh: NavMesh,
    /// The gravest first. They include the bake's warnings.
    pub findings: Vec<Finding>,
}

/// Bakes a level in memory and holds it to `rules`.
///
/// # Errors
/// The level cannot be baked.
pub fn check(level: &Level, settings: &Settings, rules: &Rules) -> Result<Checked, Diagnostic> {
    let Prepared { level, mut settings } = Prepared::new(level, settings)?;
    let level = &*level;
    if rules.max_bytes.is_none() {
        settings.index = IndexBudget::Off;
    }
    let bake = navbake_baker::bake(level, &settings)?;
    let mesh = load(level, &bake)?;
    Ok(Checked { findings: check_mesh(level, &settings, &mesh, bake.warnings(), rules), mesh })
}

/// Loads a bake as a game would, which is the last check on it before it is shown or saved.
///
/// # Errors
/// The baker wrote what the runtime refuses.
pub fn load(level: &Level, bake: &Bake) -> Result<NavMesh, Diagnostic> {
    NavMesh::from_bytes(bake.bytes())
        .map_err(|error| Diagnostic::new(&level.origin(), error.to_string(), words::OUR_FAULT))
}

/// As [`check`], for the `mesh` and the `warnings` that `level` and `settings` have been baked to already. Those
/// are as [`Prepared`] gives them, or a scene's ground is found again for each smaller agent that is tried.
pub fn check_mesh(
    level: &Level,
    settings: &Settings,
    mesh: &NavMesh,
    warnings: &[Diagnostic],
    rules: &Rules,
) -> Vec<Finding> {
    let astray = level.markers.iter().zip(mesh.markers()).filter_map(|(drawn, baked)| {
        let floor = drawn.floor.as_deref().filter(|_| is_warned_of(warnings, &drawn.origin, drawn.position))?;
        Some((baked.position(), floor))
    });
    let mut checker = Checker {
        astray: astray.collect(),
        level,
        mesh,
        rules,
        query: Query::new(mesh),
        islands: Islands::of(mesh),
        places: Places::of(mesh),
        origins: level.markers.iter().map(|marker| (marker.name.as_str(), &marker.origin)).collect(),
        trials: Trials::new(level, settings, mesh),
        causes: HashMap::new(),
        findings: Vec::new(),
        told: HashMap::new(),
    };
    let spared = checker.routes();
    checker.markers_on_the_mesh(&spared);
    if let Some(start) = checker.start() {
        checker.markers_in_reach(start, &spared);
        checker.stranded_ground(start);
    }
    checker.markers_between_floors(settings.height.unwrap_or(navbake_baker::internal::USUAL_HEIGHT).max(settings.step));
    checker.links(warnings);
    checker.budgets();
    checker.bake_warnings(warnings);
    checker.findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
    checker.findings
}

pub(crate) struct Checker<'a> {
    pub(crate) level: &'a Level,
    pub(crate) mesh: &'a NavMesh,
    pub(crate) rules: &'a Rules,
    pub(crate) query: Query,
    pub(crate) islands: Islands,
    pub(crate) places: Places,
    origins: HashMap<&'a str, &'a Origin>,
    /// The markers that are off the floor that they name, and that floor.
    astray: Vec<(Position, &'a str)>,
    pub(crate) trials: Trials<'a>,
    /// By two islands, or by two polygons and the doors that are closed.
    pub(crate) causes: HashMap<([usize; 2], Vec<&'a str>), Cause>,
    findings: Vec<Finding>,
    /// Places in `findings`, by message.
    told: HashMap<String, usize>,
}

impl<'a> Checker<'a> {
    pub(crate) fn locate(&self, position: Position) -> Option<Location> {
        self.query.locate(position, Options::new()).ok().filter(|_| self.astray.iter().all(|own| own.0 != position))
    }

    /// The marker's line. Messages name the marker themselves.
    pub(crate) fn origin(&self, marker: Marker) -> Origin {
        let mut origin = self.origins.get(marker.name()).map_or_else(|| self.level.origin(), |&own| own.clone());
        origin.object = None;
        origin
    }

    /// Several rules can come upon one fault. It is told once, at the gravest of their severities.
    pub(crate) fn push_once(&mut self, finding: Finding) {
        let index = *self.told.entry(finding.message.clone()).or_insert(self.findings.len());
        match self.findings.get_mut(index) {
            Some(told) => told.severity = told.severity.max(finding.severity),
            None => self.findings.push(finding),
        }
    }

    fn start(&mut self) -> Option<Marker<'a>> {
        let Some(name) = &self.rules.start else { return survey::start(self.mesh) };
        let start = self.mesh.markers().find(|marker| marker.name() == name);
        if start.is_none() {
            let message = format!("the rules start from marker {name:?}, which the level lacks");
            let help = words::choices(name, "markers", self.mesh.markers().map(Marker::name));
            self.report(Severity::Error, Kind::UnknownName, message, help, None);
        }
        start
    }

    /// `spared` are the routes that have a rule of their own.
    fn markers_on_the_mesh(&mut self, spared: &[Spared]) {
        let Some(severity) = self.rules.off_mesh else { return };
        for marker in self.mesh.markers() {
            if self.locate(marker.position()).is_some() {
                continue;
            }
            // A place that the agent must not reach may well be too tight for it.
            let is_forbidden = spared.iter().any(|route| route.to == marker.name() && !route.reachable);
            if !(is_forbidden && self.trials.is_on_the_ground(marker.position())) {
                let finding = self.off_mesh(severity, marker);
                self.push_once(finding);
            }
        }
    }

    pub(crate) fn off_mesh(&mut self, severity: Severity, marker: Marker) -> Finding {
        let (why, help) = self.why_off_mesh(marker.position());
        let (name, at) = (marker.name(), self.places.name(marker.position()));
        Finding::new(severity, Kind::OffMesh, format!("marker {name:?} at {at} is off the mesh: {why}"), help)
            .with_origin(&self.origin(marker))
            .at(marker.position())
            .naming(&[name])
    }

    fn why_off_mesh(&mut self, position: Position) -> (String, String) {
        if let Some((_, floor)) = self.astray.iter().find(|own| own.0 == position && self.mesh.floor_names().len() > 1)
        {
            return off_its_floor(floor);
        }
        let (why, or) = if self.trials.is_on_the_ground(position) {
            ("the agent does not fit on the ground there", ", or make room")
        } else {
            ("it is in an obstacle or outside the ground", "")
        };
        let nearest = self.query.nearest_point(position, Options::new()).map_or(position, Location::position);
        let (place, distance) = (self.places.name(nearest), amount(nearest.ground_distance(position)));
        (why.to_owned(), format!("move it{or}; the nearest point of the mesh is {place}, {distance} away"))
    }

    fn markers_in_reach(&mut self, start: Marker<'a>, spared: &[Spared]) {
        let Some(severity) = self.rules.unreachable else { return };
        let Some(from) = self.locate(start.position()) else {
            let finding = self.off_mesh(severity, start);
            return self.push_once(finding);
        };
        let reached = self.islands.reached_from(self.islands.at(from));
        for goal in self.mesh.markers() {
            let is_cut_off = self.locate(goal.position()).is_some_and(|to| !reached[self.islands.at(to)]);
            if is_cut_off && !spared.iter().any(|route| route.from == start.name() && route.to == goal.name()) {
                let finding = self.unreachable(severity, [start, goal], &[]);
                self.findings.push(finding);
            }
        }
    }

    fn stranded_ground(&mut self, start: Marker) {
        let (Some(severity), Some(from)) = (self.rules.stranded, self.locate(start.position())) else { return };
        let reached = self.islands.reached_from(self.islands.at(from));
        let islands = self.islands.areas.iter().copied().zip(self.islands.hearts.iter().copied()).zip(reached);
        let mut stranded: Vec<(f64, Position)> = islands
            .filter(|&((area, _), reached)| !reached && area > self.rules.max_stranded_area)
            .map(|(island, _)| island)
            .collect();
        stranded.sort_by(|a, b| b.0.total_cmp(&a.0));
        let rest = stranded.split_off(stranded.len().min(ISLANDS_LISTED));
        for group in stranded.chunks(1).chain([&rest[..]]) {
            let Some(&(_, heart)) = group.first() else { continue };
            let (area, at) = (amount(group.iter().map(|island| island.0).sum()), self.places.name(heart));
            let what = match group.len() {
                1 => format!("ground of area {area} around {at}"),
                more => format!("{more} more islands, of area {area} in all, the largest around {at},"),
            };
            let message = format!("{what} cannot be reached from {:?}", start.name());
            let help = "open a way to it, or cover it with an obstacle";
            self.report(severity, Kind::Stranded, message, help.to_owned(), Some(heart));
        }
    }

    fn links(&mut self, warnings: &[Diagnostic]) {
        let Some(severity) = self.rules.dead_link else { return };
        for link in &self.level.links {
            for ((end, drawn), floor) in [("start", link.from), ("end", link.to)].into_iter().zip(&link.floors) {
                let point = position(drawn);
                let floor = floor.as_deref().filter(|_| is_warned_of(warnings, &link.origin, drawn));
                if floor.is_some() || self.locate(point).is_none() {
                    let (why, help) = floor.map_or_else(|| self.why_off_mesh(point), off_its_floor);
                    let at = self.places.name(point);
                    let message = format!("the link is left out, since its {end} at {at} is off the mesh: {why}");
                    self.findings.push(
                        Finding::new(severity, Kind::DeadLink, message, help).with_origin(&link.origin).at(point),
                    );
                }
            }
        }
    }

    fn budgets(&mut self) {
        let info = self.mesh.info();
        if let Some(most) = self.rules.max_polygons.filter(|&most| info.polygons > most) {
            let message = format!("the mesh has {}, and its budget is {most}", words::count(info.polygons, "polygon"));
            let help = "simplify the outlines, use fewer small obstacles, or raise max_polygons";
            self.report(Severity::Error, Kind::Budget, message, help.to_owned(), None);
        }
        if let Some(most) = self.rules.max_bytes.filter(|&most| info.file_bytes > most) {
            let message = format!("the baked file has {} bytes, and its budget is {most}", info.file_bytes);
            let help = "give the index less room, simplify the level, or raise max_bytes";
            self.report(Severity::Error, Kind::Budget, message, help.to_owned(), None);
        }
    }

    /// Passes on all but those about markers and links off the mesh, which have rules of their own.
    fn bake_warnings(&mut self, warnings: &[Diagnostic]) {
        let Some(severity) = self.rules.input else { return };
        let markers = self.level.markers.iter().map(|marker| (&marker.origin, marker.position));
        let ends = self.level.links.iter().flat_map(|link| [(&link.origin, link.from), (&link.origin, link.to)]);
        let places = HashSet::<_>::from_iter(
            markers.chain(ends).map(|(origin, at)| (origin.to_string(), [at.x, at.y].map(f64::to_bits))),
        );
        let has_rule = |warning: &Diagnostic| {
            let is_off_mesh = warning.message().contains("off the mesh");
            is_off_mesh
                && warning
                    .position()
                    .is_some_and(|at| places.contains(&(warning.origin().to_string(), at.map(f64::to_bits))))
        };
        let others = warnings.iter().filter(|warning| !has_rule(warning));
        self.findings
            .extend(others.map(|warning| Finding { severity, ..Finding::of_input(Severity::Warning, warning) }));
    }

    /// A finding about the level as a whole.
    fn report(&mut self, severity: Severity, kind: Kind, message: String, help: String, position: Option<Position>) {
        let finding = Finding::new(severity, kind, message, help).with_origin(&self.level.origin());
        self.findings.push(Finding { position, ..finding });
    }
}

/// Two markers between which a route's rule, with all doors open, takes the place of the general one.
pub(crate) struct Spared<'a> {
    pub(crate) from: &'a str,
    pub(crate) to: &'a str,
    pub(crate) reachable: bool,
}

pub(crate) fn position(point: Point) -> Position {
    Position::new(point.x, point.y, point.z)
}
