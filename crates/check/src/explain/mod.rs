//! Says why a marker is off the mesh, or why no way leads from one to another, in terms that a designer can act on.

mod barrier;
mod trials;

use std::collections::HashMap;

use navbake_kernel::planar;
use navbake_level::{Figure, Shape};
use navbake_runtime::{Location, Marker, Options, Position, Query};
use trials::{Squeeze, Trials};

use crate::subject::{Subject, position};
use crate::words::amount;
use crate::{Finding, Gap, Kind, Severity, survey};

/// The most causes that are looked for in one level, since each may take ten bakes.
const CAUSES_SOUGHT: usize = 32;

#[derive(Clone)]
struct Cause {
    why: String,
    help: String,
    place: Position,
    gap: Option<Gap>,
    route: Vec<Position>,
}

impl Cause {
    fn new(why: String, help: &str, place: Position) -> Self {
        Self { why, help: help.to_owned(), place, gap: None, route: Vec::new() }
    }
}

pub(crate) struct Explainer<'a> {
    subject: &'a Subject<'a>,
    query: Query,
    trials: Trials<'a>,
    /// By the two ends and the doors that are closed. The ends are islands, or polygons if any door is closed.
    causes: HashMap<([usize; 2], Vec<&'a str>), Cause>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(subject: &'a Subject<'a>) -> Self {
        let trials = Trials::new(subject.level, subject.settings, subject.mesh);
        Self { subject, query: Query::new(subject.mesh), trials, causes: HashMap::new() }
    }

    /// Whether an agent of no size could stand at a position.
    pub(crate) fn is_on_the_ground(&mut self, position: Position) -> bool {
        self.trials.is_on_the_ground(position)
    }

    /// The finding for a marker that is off the mesh.
    pub(crate) fn off_mesh(&mut self, severity: Severity, marker: Marker) -> Finding {
        let (why, help) = self.why_off_mesh(marker.position());
        let (name, at) = (marker.name(), self.subject.places.name(marker.position()));
        Finding::new(severity, Kind::OffMesh, format!("marker {name:?} at {at} is off the mesh: {why}"), help)
            .with_origin(&self.subject.origin(marker))
            .at(marker.position())
            .naming(&[name])
    }

    /// Why a position is off the mesh, and what to do.
    pub(crate) fn why_off_mesh(&mut self, position: Position) -> (String, String) {
        if let Some(floor) = self.subject.missed_floor(position).filter(|_| self.subject.mesh.floor_names().len() > 1) {
            return off_its_floor(floor);
        }
        let (why, or) = if self.is_on_the_ground(position) {
            ("the agent does not fit on the ground there", ", or make room")
        } else {
            ("it is in an obstacle or outside the ground", "")
        };
        let nearest = self.query.nearest_point(position, Options::new()).map_or(position, Location::position);
        let (place, distance) = (self.subject.places.name(nearest), amount(nearest.ground_distance(position)));
        (why.to_owned(), format!("move it{or}; the nearest point of the mesh is {place}, {distance} away"))
    }

    /// The finding for two positions on the mesh that no way joins. Its message is `headline`, and then the cause.
    pub(crate) fn no_way(
        &mut self,
        severity: Severity,
        headline: &str,
        ends: [Position; 2],
        closed: &[&'a str],
    ) -> Finding {
        let cause = match ends.map(|end| self.subject.locate(end)) {
            [Some(from), Some(to)] => self.known_cause([from, to], closed),
            _ => None,
        };
        let cause = cause.unwrap_or_else(|| {
            Cause::new("no way leads there".to_owned(), "mend the other routes first, to learn why", ends[1])
        });
        let finding = Finding::new(severity, Kind::Unreachable, format!("{headline}: {}", cause.why), cause.help);
        Finding { gap: cause.gap, route: cause.route, ..finding.at(cause.place) }
    }

    fn known_cause(&mut self, ends: [Location; 2], closed: &[&'a str]) -> Option<Cause> {
        let places =
            ends.map(|end| if closed.is_empty() { self.subject.islands.at(end) } else { end.polygon().index() });
        let key = (places, closed.to_vec());
        if !self.causes.contains_key(&key) && self.causes.len() < CAUSES_SOUGHT {
            let cause = self.cause(ends.map(Location::position), closed)?;
            self.causes.insert(key.clone(), cause);
        }
        self.causes.get(&key).cloned()
    }

    fn cause(&mut self, ends: [Position; 2], closed: &[&str]) -> Option<Cause> {
        let door = self.closed_door(ends, closed);
        let gap = self.trials.squeeze(ends, closed).map(|squeeze| self.too_narrow(squeeze, ends[1]));
        match (door, gap) {
            (Some(door), Some(gap)) => Some(Cause { why: format!("{}; on another way, {}", door.why, gap.why), ..gap }),
            (Some(cause), None) | (None, Some(cause)) => Some(cause),
            (None, None) => {
                self.one_way_link(ends).or_else(|| self.too_low(ends, closed)).or_else(|| self.walled_off(ends))
            }
        }
    }

    fn closed_door(&mut self, [from, to]: [Position; 2], closed: &[&str]) -> Option<Cause> {
        let path = self.query.find_path(from, to, Options::new().polygons(true)).ok()?;
        let mut crossed = path.polygons().iter().filter_map(|&id| self.subject.mesh.polygon(id).ok());
        let (door, polygon) =
            crossed.find_map(|polygon| Some((polygon.door_names().find(|door| closed.contains(door))?, polygon)))?;
        let place = planar::middle(polygon.vertices());
        let why = format!("door {door:?} at {} is in the way", self.subject.places.name(place));
        let help = "open another way round it, or move the marker to the near side";
        Some(Cause { route: path.points().to_vec(), ..Cause::new(why, help, place) })
    }

    fn too_narrow(&self, squeeze: Squeeze, goal: Position) -> Cause {
        let Squeeze { radius, route, narrowest } = squeeze;
        let agent = self.trials.agent();
        let smaller = if agent.footprint().is_empty() {
            format!("the largest radius that would pass is {radius}")
        } else {
            format!("the footprint would pass at {}% of its size", amount(100.0 * radius / agent.radius()))
        };
        let Some((sides, needed)) = narrowest else {
            let why = "the agent has no room on the way, or at an end of a link".to_owned();
            return Cause { route, ..Cause::new(why, &format!("make room; {smaller}"), goal) };
        };
        let (place, width) = (planar::between(sides, 0.5), sides[0].ground_distance(sides[1]));
        let beside = match self.obstacles_at(sides)[..] {
            [one] => format!(", beside {one},"),
            [one, other] => format!(", between {one} and {other},"),
            _ => String::new(),
        };
        let (at, wide) = (self.subject.places.name(place), amount(width));
        let why = format!("the gap at {at}{beside} is {wide} wide, too narrow for an agent {} wide", amount(needed));
        // The margin round a corner is up to a tenth wider than the agent.
        let enough = if width > needed * 1.000_001 { 1.1 * needed } else { needed };
        let help = format!("widen it to more than {}; {smaller}", amount(enough));
        Cause { gap: Some(Gap { sides, width, largest_radius: radius }), route, ..Cause::new(why, &help, place) }
    }

    fn too_low(&self, ends: [Position; 2], closed: &[&str]) -> Option<Cause> {
        let (route, place, height) = self.trials.low_ceiling(ends, closed)?;
        let why = format!(
            "the way passes under a floor near {}, with less headroom than {height}",
            self.subject.places.name(place)
        );
        Some(Cause { route, ..Cause::new(why, "raise that floor, or open another way", place) })
    }

    fn one_way_link(&mut self, [from, to]: [Position; 2]) -> Option<Cause> {
        let back = self.query.find_path(to, from, Options::new()).ok()?;
        let link = back.steps().filter_map(|step| step.link).filter(|link| link.is_one_way()).last()?;
        let place = link.ends()[1];
        let why = format!(
            "link {:?}, which ends at {}, leads only the other way",
            link.name(),
            self.subject.places.name(place)
        );
        Some(Cause::new(why, "let the link run both ways, or add another", place))
    }

    fn walled_off(&mut self, ends: [Position; 2]) -> Option<Cause> {
        let (ground, ends) = self.trials.bare_ground(ends)?;
        let sides = barrier::thinnest(&ground, ends)?;
        let place = planar::between(sides, 0.5);
        let (at, apart) = (self.subject.places.name(place), sides[0].ground_distance(sides[1]));
        let rise = (sides[1].z - sides[0].z).abs();
        let by = match self.obstacles_at(sides)[..] {
            [] => String::new(),
            ref obstacles => format!(" by {}", obstacles.join(" and ")),
        };
        let why = if rise > apart {
            format!("it is cut off; the two sides come nearest at {at}, {} apart in height", amount(rise))
        } else if apart < 1e-6 * survey::extent(&ground) {
            format!("it is walled off{by}; the two sides touch at {at}, but a gap of no width is closed")
        } else {
            format!("it is walled off{by}; the wall is thinnest at {at}, where it is {} thick", amount(apart))
        };
        let needed = 2.0 * self.trials.agent().radius();
        let way = if needed > 0.0 { format!("a way more than {} wide", amount(needed)) } else { "a way".to_owned() };
        let mend = if rise > apart { "add a ramp or stairs".to_owned() } else { format!("open {way}") };
        Some(Cause::new(why, &format!("{mend}, or add a link"), place))
    }

    /// The designer's names for the obstacles on whose edges two points lie.
    fn obstacles_at(&self, points: [Position; 2]) -> Vec<&'a str> {
        let slack = 1e-5 * survey::extent(self.subject.mesh);
        let at = |point| {
            let polygon = self.subject.locate(point).and_then(|found| self.subject.mesh.polygon(found.polygon()).ok());
            let floor = polygon.and_then(|polygon| self.subject.mesh.floor_names().nth(polygon.floor()));
            let is_on_it =
                |shape: &Shape| floor.is_none_or(|floor| shape.floor.as_deref().unwrap_or_default() == floor);
            let shape =
                self.subject.level.obstacles.iter().rfind(|shape| is_on_it(shape) && touches(shape, point, slack))?;
            shape.origin.object.as_deref()
        };
        let mut names: Vec<&str> = points.into_iter().filter_map(at).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}

/// Why something is off the floor that it names, and what to do.
pub(crate) fn off_its_floor(floor: &str) -> (String, String) {
    (format!("floor {floor:?} has no room for the agent there"), "move it onto that floor, or name another".to_owned())
}

/// Whether a point lies on a shape's edge, to within `slack`.
fn touches(shape: &Shape, point: Position, slack: f64) -> bool {
    // A circle's polygon lies within 1.1 times its radius.
    let reach = 1.1 * shape.figure.reach() + slack;
    let is_near = |chain: &Vec<_>, is_ring: bool| {
        let chain: Vec<Position> = chain.iter().copied().map(position).collect();
        let mut sides = planar::sides(&chain).take(chain.len().saturating_sub(usize::from(!is_ring)));
        sides.any(|side| planar::distance_to(side, point) <= reach)
    };
    match &shape.figure {
        Figure::Polygon { outline, holes } => std::iter::once(outline).chain(holes).any(|ring| is_near(ring, true)),
        Figure::Compound { rings, .. } => rings.iter().any(|ring| is_near(ring, true)),
        Figure::Line { points, .. } => is_near(points, false),
        figure => figure.points().any(|&centre| point.ground_distance(position(centre)) <= reach),
    }
}
