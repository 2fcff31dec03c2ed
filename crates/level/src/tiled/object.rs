//! An object's shape and properties, from the object and the templates behind it.

use std::rc::Rc;

use super::document;
use crate::affine::{self, Affine};
use crate::convention::Properties;
use crate::diagnostic::Parsed;
use crate::json::Json;
use crate::{Diagnostic, Figure, Origin};

/// The keys of which one, or none for a rectangle, gives an object's shape.
const SHAPES: [&str; 7] = ["polygon", "polyline", "ellipse", "capsule", "point", "text", "@unknown"];

/// One of Tiled's files, parsed.
pub(super) struct File {
    pub(super) root: Json,
    pub(super) origin: Origin,
}

pub(super) struct Object<'a> {
    pub(super) saved: &'a Json,
    /// Its template, then that one's, and so on.
    pub(super) templates: Vec<Rc<File>>,
    pub(super) origin: Origin,
}

pub(super) enum Outline {
    Point,
    Figure(Figure),
    /// It has no shape that can be used, and this warning says why.
    Unreadable(Diagnostic),
}

impl Object<'_> {
    /// The object as saved, and then as each template has it.
    fn versions(&self) -> impl Iterator<Item = &Json> {
        std::iter::once(self.saved).chain(self.templates.iter().map(|file| file.root.get("object")))
    }

    /// The first version that has `key`.
    pub(super) fn with(&self, key: &str) -> &Json {
        self.versions().find(|version| version.has(key)).unwrap_or(self.saved)
    }

    pub(super) fn name(&self) -> &str {
        self.with("name").get("name").text()
    }

    pub(super) fn class(&self) -> &str {
        self.versions().map(document::class).find(|class| !class.is_empty()).unwrap_or_default()
    }

    pub(super) fn properties(&self) -> Properties {
        let mut properties = Properties::default();
        self.versions().for_each(|version| properties.inherit(&document::properties(version.get("properties"))));
        properties
    }

    fn number(&self, key: &str) -> Parsed<f64> {
        Ok(self.with(key).number(key, &self.origin)?.unwrap_or(0.0))
    }

    pub(super) fn size(&self) -> Parsed<[f64; 2]> {
        Ok([self.number("width")?, self.number("height")?])
    }

    /// Whether it is a rectangle of no size at (0, 0), as an object is that nobody has put anywhere.
    pub(super) fn is_unplaced(&self) -> Parsed<bool> {
        let has_shape = self.versions().any(|version| version.has("gid") || shape_of(version).is_some());
        Ok(!has_shape && self.size()? == [0.0; 2] && self.saved.pair(["x", "y"], &self.origin)? == [0.0; 2])
    }

    /// Turns pixels about the object's anchor, and puts that where `projection` draws it.
    pub(super) fn placement(&self, projection: Affine) -> Parsed<Affine> {
        let anchor = projection.apply(self.saved.pair(["x", "y"], &self.origin)?);
        Ok(Affine::turn(self.number("rotation")?).then(Affine::shift(anchor)))
    }

    /// In pixels. Tiled projects a shape first, and turns it on the screen.
    pub(super) fn outline(&self, projection: Affine) -> Parsed<Outline> {
        let ([a, b, c, d, ..], placement) = (projection.0, self.placement(projection)?);
        let place = Affine([a, b, c, d, 0.0, 0.0]).then(placement);
        let size = self.size()?;
        let unreadable = |message: String| {
            let warning = Diagnostic::new(&self.origin, message, "draw a rectangle, an ellipse or a polygon for it");
            Ok(Outline::Unreadable(warning.near(placement.apply([0.0; 2]))))
        };
        let figure = match self.versions().find_map(shape_of) {
            Some(key @ "polygon") => affine::polygon(self.points(key)?),
            Some(key @ "polyline") => {
                Figure::Line { points: self.points(key)?.into_iter().map(Into::into).collect(), width: self.width()? }
            }
            Some("text") => return unreadable("text has no shape, and is skipped".to_owned()),
            Some(key @ "@unknown") => {
                return unreadable(format!(
                    "the shape {:?} is unknown, and is skipped",
                    self.with(key).get(key).text()
                ));
            }
            Some("point") => return Ok(Outline::Point),
            // Before Tiled had points, a click made a rectangle of no size.
            None if size == [0.0; 2] => return Ok(Outline::Point),
            None => affine::rectangle(size),
            Some("capsule") => affine::rounded(size, [size[0].min(size[1]) / 2.0; 2], place.stretch()),
            Some(_) => affine::ellipse(size, place.stretch()),
        };
        Ok(Outline::Figure(place.figure(figure)))
    }

    fn points(&self, key: &str) -> Parsed<Vec<[f64; 2]>> {
        self.with(key).list(key, &self.origin)?.iter().map(|point| point.pair(["x", "y"], &self.origin)).collect()
    }

    /// The width of a polyline, in pixels.
    fn width(&self) -> Parsed<f64> {
        let properties = self.properties();
        let text = properties.get("width").unwrap_or("1");
        text.trim().parse().ok().filter(|&width: &f64| width >= 0.0 && width.is_finite()).ok_or_else(|| {
            Diagnostic::new(&self.origin, format!("{text:?} is no width"), "give the wall's width in pixels, such as 4")
        })
    }
}

/// The key that gives an object its shape. A rectangle has none.
fn shape_of(version: &Json) -> Option<&'static str> {
    SHAPES.into_iter().find(|key| !matches!(version.get(key), Json::Null | Json::Bool(false)))
}
