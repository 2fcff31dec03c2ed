//! GeoJSON features. Coordinates are X and Y on a plane, unless the options say that they are degrees.

use crate::advice::Advice;
use crate::blocking::Label;
use crate::builder::{Builder, Thing};
use crate::convention::{CLASS_KEYS, Properties, Role, Tags, is_false, is_true};
use crate::degrees::{self, Span};
use crate::diagnostic::Parsed;
use crate::json::Json;
use crate::picker::{Picker, Scope};
use crate::region::covers;
use crate::{Diagnostic, Figure, Level, Origin, Point, ReadOptions, Shape, affine};

/// The ground that is left round a map of buildings that has none of its own, in metres.
const OUTSKIRTS: f64 = 10.0;

/// How many buildings are tried in telling whether a map's other polygons are the ground that they stand on.
const BUILDINGS_TRIED: usize = 64;

pub(crate) fn parse(text: &str, file: &Origin, options: &ReadOptions) -> Parsed<Level> {
    let root = Json::parse(text, file)?;
    let features = match root.get("type").text() {
        "FeatureCollection" => root.list("features", file)?,
        _ => std::slice::from_ref(&root),
    };
    let (mut picker, mut builder) = (Picker::new(options).choosing_ground(), Builder::default());
    let span = span_in_degrees(features);
    let middle = options.degrees.then(|| span.unwrap_or_default().middle());
    if !options.degrees && span.is_some_and(Span::is_like_a_place_on_earth) {
        let (message, advice) = ("the coordinates look like longitude and latitude", Advice::switch("degrees"));
        builder
            .doubt(Diagnostic::new(file, message, format!("if they are, give {advice} to work in metres")), [advice]);
    }
    let (mut unmarked, mut buildings, mut corners) = (Vec::new(), Vec::new(), Vec::new());
    for (number, feature) in (1..).zip(features) {
        let mut properties = Properties::default();
        feature.get("properties").entries().iter().for_each(|(key, value)| properties.add(key, value.as_property(key)));
        let id = feature.get("id").scalar().or(properties.get("id").map(str::to_owned));
        let name = properties.get("name").or(id.as_deref());
        let origin =
            file.of_object(format!("feature {number}{}", name.map(|own| format!(" {own:?}")).unwrap_or_default()));
        let classes = Vec::from_iter(CLASS_KEYS.iter().filter_map(|key| properties.get(key)));
        let label =
            Label { name: properties.get("name").unwrap_or_default(), classes: &classes, properties: &properties };
        let (figures, lines, points) = Default::default();
        let mut parts = Parts { properties: &properties, origin: &origin, middle, figures, lines, points };
        parts.add(geometry(feature))?;

        let (mut tags, mut is_marked) = tags_of(feature, label, id.as_deref(), &mut picker);
        let marker = picker.marker_name(label);
        if let Some(name) = marker.filter(|_| !tags.role.is_some_and(Role::is_terrain)) {
            tags = Tags { role: Some(Role::Marker), ..tags.or_named(name) };
        } else if parts.has_size() {
            // A place's name, such as `Old Town Wall`, says nothing of the polygon that has it.
            tags = picker.judge(&Scope::default(), Label { name: "", ..label }, "features", tags);
        }
        let is_building = properties.get("building").is_some_and(|kind| !is_false(kind) && kind != "roof");
        if options.degrees && is_building && tags.role.is_none() && !parts.figures.is_empty() {
            picker.choose(Role::Obstacle, "buildings");
            tags = Tags::of_role(Role::Obstacle);
            buildings.extend(affine::centre(&parts.figures));
        }
        is_marked |= tags.role.is_some() || label.is_sensor();
        builder.begin_layer();
        for thing in parts.into_things(tags.role, id.or(properties.get("name").map(str::to_owned)), &mut builder)? {
            corners.extend(affine::bounds(&thing.figures).unwrap_or([thing.centre; 2]));
            if options.is_in_game {
                builder.keep(&thing, label)?;
            }
            if is_marked {
                builder.add(&tags, Thing { may_share_name: marker.is_some(), ..thing })?;
            } else {
                unmarked.push(thing);
            }
        }
    }

    let is_ground = !picker.has(Role::Ground) && stand_on(&buildings, &unmarked);
    if is_ground {
        picker.choose(Role::Ground, "every polygon with no class");
    } else if let Some([low, high]) = affine::bounds(&[affine::polygon(corners)]).filter(|_| !picker.has(Role::Ground))
    {
        picker.choose(Role::Ground, &format!("the box round all features, and {OUTSKIRTS} m more"));
        let outskirts = Shape::rectangle(low.map(|at| at - OUTSKIRTS), high.map(|at| at + OUTSKIRTS));
        builder.add(&Tags::of_role(Role::Ground), Thing::new(file.clone(), vec![outskirts.figure]))?;
    }
    let left_out = unmarked.iter().filter(|thing| !is_ground || thing.figures.is_empty()).count();
    for thing in unmarked {
        builder.add(&Tags { role: is_ground.then_some(Role::Ground), ..Tags::default() }, thing)?;
    }
    let mut notes = picker.finish(&mut builder, file, ["property or class", "properties and classes"])?;
    notes.extend((left_out > 0).then(|| format!("features left out, as they have no known class: {left_out}")));
    notes
        .extend(middle.map(|[x, y]| format!("X and Y are metres east and north of longitude {x:.8}, latitude {y:.8}")));
    Ok(builder.finish(notes, false))
}

fn geometry(feature: &Json) -> &Json {
    if feature.get("type").text() == "Feature" { feature.get("geometry") } else { feature }
}

/// Tools that convert tables often save the numbers as text.
fn position_of(value: &Json) -> Option<[f64; 2]> {
    let [x, y, ..] = value.items() else { return None };
    Some([x.as_number()?, y.as_number()?])
}

/// The box round all positions. `None` if one cannot be degrees.
fn span_in_degrees(features: &[Json]) -> Option<Span> {
    fn add(value: &Json, span: &mut Span) -> Option<()> {
        if let Some(position) = position_of(value) {
            return degrees::is_in_range(position).then(|| span.add(position));
        }
        match value.items() {
            [] if value.has("geometries") => add(value.get("geometries"), span),
            [] if value.has("coordinates") => add(value.get("coordinates"), span),
            items => items.iter().try_for_each(|item| add(item, span)),
        }
    }
    let mut span = Span::default();
    features.iter().try_for_each(|feature| add(geometry(feature), &mut span)).map(|()| span)
}

/// Whether most of the buildings stand on these things. If not, they are parks and lakes beside the buildings.
fn stand_on(buildings: &[[f64; 2]], things: &[Thing]) -> bool {
    let tried = Vec::from_iter(buildings.iter().step_by(buildings.len().div_ceil(BUILDINGS_TRIED).max(1)));
    let stands = |at: &[f64; 2]| things.iter().flat_map(|thing| &thing.figures).any(|figure| covers(figure, *at));
    2 * tried.iter().filter(|at| stands(at)).count() >= tried.len()
}

/// A feature's tags, and whether it says what it is. `--obstacles kind=rock` asks for a property's value, and a bare
/// `--obstacles rock` for a class, a name, or a property that is set.
fn tags_of(feature: &Json, label: Label, id: Option<&str>, picker: &mut Picker) -> (Tags, bool) {
    let (properties, classes) = (label.properties, || label.classes.iter().copied());
    let entries = feature.get("properties").entries();
    let by_flag = entries.iter().filter(|entry| entry.1.is_true()).map(|entry| entry.0.as_str());
    let mut said = classes().chain(by_flag).map(|word| (Tags::of_name(word), word)).find(|said| said.0.role.is_some());
    if said.is_none() && (properties.is_solid() || properties.get("walkable").is_some_and(|flag| !is_true(flag))) {
        said = Some((Tags::of_role(Role::Obstacle), "obstacle"));
    }
    let by_name = Some(Tags::of_name(label.name)).filter(|tags| tags.name.is_some());
    let (by_class, word) = said.unwrap_or_default();
    let own = by_name.unwrap_or_default().or(Tags::of_properties(properties)).or(by_class);
    let has_role = own.role.is_some();
    let own = picker.admit(own, || format!("features marked {word:?}"));

    let names: Vec<&str> = classes().chain([label.name]).chain(id).collect();
    let mut scopes = vec![(picker.enter(&Scope::default(), &names, Tags::default()), String::new())];
    for (key, value) in entries {
        let Some(text) = value.scalar() else { continue };
        let scope = picker.enter(&Scope::default(), &[key], Tags::default());
        let is_set = !matches!(text.as_str(), "" | "0" | "false" | "no");
        scopes.push((if is_set { scope } else { scope.by_value_only() }, text));
    }
    let asked = scopes.iter().filter_map(|(scope, value)| picker.resolve(scope, &[value], Tags::default()).role).max();
    (asked.map_or(own, Tags::of_role), has_role || asked.is_some())
}

/// The pieces of one feature's geometry.
struct Parts<'a> {
    properties: &'a Properties,
    origin: &'a Origin,
    /// The longitude and latitude about which positions are projected, if they are.
    middle: Option<[f64; 2]>,
    figures: Vec<Figure>,
    lines: Vec<Vec<Point>>,
    points: Vec<Point>,
}

impl Parts<'_> {
    fn add(&mut self, geometry: &Json) -> Parsed<()> {
        let (kind, coordinates) = (geometry.get("type").text(), geometry.get("coordinates"));
        let (kind, members) = match kind.strip_prefix("Multi") {
            Some(single) => (single, self.list(coordinates)?),
            None => (kind, std::slice::from_ref(coordinates)),
        };
        for member in members {
            match kind {
                // RFC 7946 lets a reader take empty coordinates as no geometry.
                "Point" | "LineString" | "Polygon" if matches!(member, Json::List(items) if items.is_empty()) => {}
                "Point" => self.points.push(self.position(member)?),
                "LineString" => self.lines.push(self.positions(member)?),
                "Polygon" => {
                    let mut rings = self.list(member)?.iter().map(|ring| self.positions(ring));
                    let outline = rings.next().transpose()?.unwrap_or_default();
                    let holes = rings.collect::<Parsed<_>>()?;
                    self.figures.push(Figure::Polygon { outline, holes });
                }
                "GeometryCollection" => {
                    geometry.list("geometries", self.origin)?.iter().try_for_each(|inner| self.add(inner))?
                }
                _ if matches!(geometry, Json::Null) => {}
                _ => {
                    let help = "give a FeatureCollection of Features whose geometries are polygons, lines or points";
                    return Err(Diagnostic::new(self.origin, format!("{kind:?} is no type of geometry"), help));
                }
            }
        }
        Ok(())
    }

    fn list<'a>(&self, value: &'a Json) -> Parsed<&'a [Json]> {
        if let Json::List(items) = value { Ok(items) } else { Err(self.malformed()) }
    }

    fn positions(&self, value: &Json) -> Parsed<Vec<Point>> {
        self.list(value)?.iter().map(|position| self.position(position)).collect()
    }

    fn position(&self, value: &Json) -> Parsed<Point> {
        let position = position_of(value).ok_or_else(|| self.malformed())?;
        let Some(middle) = self.middle else { return Ok(position.into()) };
        if !degrees::is_in_range(position) {
            let message = format!("{position:?} is no longitude and latitude");
            return Err(Diagnostic::new(self.origin, message, "leave out --degrees, or put the longitude first"));
        }
        degrees::project(position, middle).map(Into::into).ok_or_else(|| {
            let message =
                format!("{position:?} is past the limit of {} km from the level's middle", degrees::FARTHEST / 1e3);
            Diagnostic::new(self.origin, message, "split the map, or leave out --degrees if it is in other units")
        })
    }

    /// Whether it could cover ground. A line or a point does so only by a property.
    fn has_size(&self) -> bool {
        let is_sized = |is_empty: bool, key| is_empty || self.properties.get(key).is_some();
        is_sized(self.lines.is_empty(), "width") && is_sized(self.points.is_empty(), "radius")
    }

    fn malformed(&self) -> Diagnostic {
        let help = "write a position as [X, Y], a line as a list of positions, and a polygon as a list of rings";
        Diagnostic::new(self.origin, "the coordinates do not fit the geometry's type", help)
    }

    /// One thing, or for links and markers one for each line or point.
    fn into_things(mut self, role: Option<Role>, id: Option<String>, builder: &mut Builder) -> Parsed<Vec<Thing>> {
        let plain = Thing {
            origin: self.origin.clone(),
            id,
            to: self.properties.get("to").map(str::to_owned),
            ..Thing::default()
        };
        let flat = |point: &Point| [point.x, point.y];
        if matches!(role, Some(Role::Ground | Role::Bridge | Role::Obstacle | Role::Area | Role::Door)) {
            for points in std::mem::take(&mut self.lines) {
                let width = self.size("width", "line", points.first())?;
                self.figures.push(Figure::Line { points, width });
            }
            for centre in std::mem::take(&mut self.points) {
                self.figures.push(Figure::Circle { centre, radius: self.size("radius", "point", Some(&centre))? });
            }
        }
        let mut things: Vec<Thing> =
            self.points.iter().map(|point| Thing { centre: flat(point), ..plain.clone() }).collect();
        for points in self.lines {
            let ends = points.first().zip(points.last()).map(|(from, to)| [flat(from), flat(to)]);
            let mut figures = vec![Figure::Line { points, width: 0.0 }];
            let centre = affine::centre(&figures).unwrap_or_default();
            figures.retain(|_| role == Some(Role::Marker));
            things.push(Thing { centre, ends, figures, ..plain.clone() });
        }
        if !self.figures.is_empty() {
            things.push(Thing {
                centre: affine::centre(&self.figures).unwrap_or_default(),
                figures: self.figures,
                ..plain
            });
        }
        if things.is_empty() {
            builder.warn(Diagnostic::new(
                self.origin,
                "the feature has no geometry, and is skipped",
                "draw it, or remove it",
            ));
        }
        Ok(things)
    }

    /// A line or a point covers ground only by a property, since the file has no natural unit.
    fn size(&self, key: &str, kind: &str, at: Option<&Point>) -> Parsed<f64> {
        self.properties.get(key).and_then(|text| text.trim().parse().ok()).ok_or_else(|| {
            let help = format!("give it a number as its property {key:?}, or draw it as a polygon");
            let error = Diagnostic::new(self.origin, format!("the {kind} has no {key}"), help);
            at.into_iter().fold(error, |error, point| error.near([point.x, point.y]))
        })
    }
}
