//! The native JSON level. It is read from a syntax tree, so that every shape and every fault has its line.

use jsonc_parser::ast::{ObjectProp, Value};
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions};

use crate::diagnostic::Parsed;
use crate::instances::Reference;
use crate::text::Cursor;
use crate::text::nearest_name;
use crate::{Area, Diagnostic, Door, Figure, Instance, Level, Link, Marker, Origin, Point, Shape, limits};

const LEVEL_KEYS: &[&str] = &["walkable", "obstacles", "areas", "doors", "links", "markers", "instances", "$schema"];
const SHAPE_KEYS: &[&str] = &["outline", "holes", "circle", "radius", "line", "width", "floor", "name"];
const LINK_KEYS: &[&str] = &["name", "from", "to", "one_way", "agents", "cost", "floor", "from_floor", "to_floor"];
const SMALLEST_LEVEL: &str = r#"the smallest level is {"walkable": [{"outline": [[0,0], [9,0], [0,9]]}]}"#;

/// The level, and the other levels that are still to be placed in it.
pub(crate) fn parse(text: &str, file: &Origin) -> Parsed<(Level, Vec<Reference>)> {
    let mut reader = Reader { cursor: Cursor::new(text, file.clone()), object: None };
    // The syntax tree takes up to 400 bytes a value, so values are counted first, by the punctuation before each.
    if let Some((at, _)) = text.bytes().enumerate().filter(|(_, byte)| b",[{".contains(byte)).nth(limits::NODES) {
        return Err(limits::passed(&reader.cursor.origin(at), limits::NODES, "values"));
    }
    let syntax = ParseOptions {
        allow_comments: true,
        allow_trailing_commas: true,
        allow_loose_object_property_names: false,
        // A lost comma would turn `[1 -2]` into a point without a word.
        allow_missing_commas: false,
        allow_single_quoted_strings: false,
        allow_hexadecimal_numbers: false,
        allow_non_finite_numbers: false,
        ..ParseOptions::default()
    };
    let tree = jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &syntax).map_err(|error| {
        let origin = reader.cursor.origin(error.range().start);
        Diagnostic::new(
            &origin,
            format!("this is not JSON: {}", error.kind()),
            "mend the syntax at or just before here",
        )
    })?;
    reader.level(&tree.value.ok_or_else(|| Diagnostic::new(file, "the file is empty", SMALLEST_LEVEL))?)
}

/// A JSON object that has been checked for unknown keys.
struct Fields<'a> {
    whole: &'a Value<'a>,
    properties: &'a [ObjectProp<'a>],
}

impl<'a> Fields<'a> {
    /// A `null` counts as absent, since that is how programs write an empty option.
    fn get(&self, key: &str) -> Option<&'a Value<'a>> {
        let value = &self.properties.iter().find(|property| property.name.as_str() == key)?.value;
        value.as_null_keyword().is_none().then_some(value)
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    /// The designer's name for the item being read.
    object: Option<String>,
}

impl Reader<'_> {
    fn level(&mut self, root: &Value) -> Parsed<(Level, Vec<Reference>)> {
        let fields = self.fields(root, LEVEL_KEYS)?;
        if fields.get("walkable").or(fields.get("instances")).is_none() {
            return Err(self.fault(root, "the level has no \"walkable\" list", SMALLEST_LEVEL));
        }
        let level = Level {
            walkable: self.items(fields.get("walkable"), "walkable shape", Self::plain_shape)?,
            obstacles: self.items(fields.get("obstacles"), "obstacle", Self::plain_shape)?,
            areas: self.items(fields.get("areas"), "area", Self::area)?,
            doors: self.items(fields.get("doors"), "door", Self::door)?,
            links: self.items(fields.get("links"), "link", Self::link)?,
            markers: fields.get("markers").map_or(Ok(Vec::new()), |markers| self.markers(markers))?,
            ..Level::default()
        };
        Ok((level, self.items(fields.get("instances"), "instance", Self::instance)?))
    }

    fn instance(&mut self, item: &Value) -> Parsed<Reference> {
        let fields = self.fields(item, &["name", "file", "level", "at", "turn", "floor"])?;
        let instance = Instance {
            origin: self.origin(item),
            name: self.required(&fields, "name", Self::string)?,
            at: self.required(&fields, "at", Self::point)?,
            turn: self.optional(&fields, "turn", Self::number)?.unwrap_or(0.0),
            floor: self.optional(&fields, "floor", Self::string)?,
        };
        let file = self.required(&fields, "file", Self::string)?;
        Ok(Reference { instance, file, level: self.optional(&fields, "level", Self::string)? })
    }

    fn items<T>(
        &mut self,
        list: Option<&Value>,
        kind: &str,
        read: fn(&mut Self, &Value) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        for (number, item) in (1..).zip(list.map_or(Ok(&[][..]), |list| self.list(list))?) {
            self.object = Some(match item.as_object().and_then(|object| object.get_string("name")) {
                Some(name) => format!("{kind} {:?}", name.value),
                None => format!("{kind} {number}"),
            });
            items.push(read(self, item)?);
        }
        self.object = None;
        Ok(items)
    }

    fn plain_shape(&mut self, item: &Value) -> Parsed<Shape> {
        let fields = self.fields(item, SHAPE_KEYS)?;
        self.shape(&fields)
    }

    fn area(&mut self, item: &Value) -> Parsed<Area> {
        let fields = self.fields(item, &[SHAPE_KEYS, &["cost"]].concat())?;
        let name = self.required(&fields, "name", Self::string)?;
        let cost = self.optional(&fields, "cost", Self::number)?.unwrap_or(1.0);
        Ok(Area::new(name, cost, self.shape(&fields)?))
    }

    fn door(&mut self, item: &Value) -> Parsed<Door> {
        let fields = self.fields(item, SHAPE_KEYS)?;
        Ok(Door::new(self.required(&fields, "name", Self::string)?, self.shape(&fields)?))
    }

    fn link(&mut self, item: &Value) -> Parsed<Link> {
        let fields = self.fields(item, LINK_KEYS)?;
        let floor = self.optional(&fields, "floor", Self::string)?;
        let [from, to] = ["from_floor", "to_floor"].map(|key| self.optional(&fields, key, Self::string));
        Ok(Link {
            floors: [from?.or(floor.clone()), to?.or(floor)],
            origin: self.origin(item),
            name: self.optional(&fields, "name", Self::string)?.unwrap_or_default(),
            from: self.required(&fields, "from", Self::point)?,
            to: self.required(&fields, "to", Self::point)?,
            one_way: self.optional(&fields, "one_way", Self::boolean)?.unwrap_or(false),
            agents: self.optional(&fields, "agents", Self::agents)?.unwrap_or_default(),
            cost: self.optional(&fields, "cost", Self::number)?,
        })
    }

    fn agents(&mut self, value: &Value) -> Parsed<Vec<String>> {
        let names: Vec<String> = self.list(value)?.iter().map(|name| self.string(name)).collect::<Parsed<_>>()?;
        if names.is_empty() || names.iter().any(String::is_empty) {
            let help = r#"name those that take it, as in ["soldier"], or leave the key out for all"#;
            return Err(self.fault(value, "the link's agents lack a name", help));
        }
        Ok(names)
    }

    fn markers(&mut self, markers: &Value) -> Parsed<Vec<Marker>> {
        let help = r#"write them as {"spawn": [1, 1], "exit": [9, 9]}"#;
        let object = markers.as_object().ok_or_else(|| self.fault(markers, "the markers are not an object", help))?;
        let marker = |property: &ObjectProp| {
            let name = property.name.as_str().to_owned();
            self.object = Some(format!("marker {name:?}"));
            let (position, floor) = if property.value.as_object().is_some() {
                let fields = self.fields(&property.value, &["at", "floor"])?;
                (self.required(&fields, "at", Self::point)?, self.optional(&fields, "floor", Self::string)?)
            } else {
                (self.point(&property.value)?, None)
            };
            Ok(Marker { name, origin: self.origin(property), position, extent: Vec::new(), floor })
        };
        object.properties.iter().map(marker).collect()
    }

    fn shape(&mut self, fields: &Fields) -> Parsed<Shape> {
        let help = r#"give "outline" with any "holes", or "circle" with "radius", or "line" with "width""#;
        let kinds = [["outline", "holes"], ["circle", "radius"], ["line", "width"]];
        let mut used = kinds.iter().filter(|keys| keys.iter().any(|key| fields.get(key).is_some()));
        let figure = match (used.next(), used.next()) {
            (None, _) => return Err(self.fault(fields.whole, "the shape has no outline, circle or line", help)),
            (Some([one, _]), Some([other, _])) => {
                let message = format!("the shape mixes the keys of {one:?} and {other:?}");
                return Err(self.fault(fields.whole, &message, help));
            }
            (Some(["outline", _]), None) => Figure::Polygon {
                outline: self.required(fields, "outline", Self::points)?,
                holes: self.optional(fields, "holes", Self::rings)?.unwrap_or_default(),
            },
            (Some(["circle", _]), None) => Figure::Circle {
                centre: self.required(fields, "circle", Self::point)?,
                radius: self.required(fields, "radius", Self::number)?,
            },
            (Some(_), None) => Figure::Line {
                points: self.required(fields, "line", Self::points)?,
                width: self.required(fields, "width", Self::number)?,
            },
        };
        Ok(Shape { figure, floor: self.optional(fields, "floor", Self::string)?, origin: self.origin(fields.whole) })
    }

    fn fields<'a>(&mut self, whole: &'a Value<'a>, keys: &[&str]) -> Parsed<Fields<'a>> {
        let object = whole.as_object().ok_or_else(|| self.fault(whole, "expected an object", "write it in { }"))?;
        for (index, property) in object.properties.iter().enumerate() {
            let key = property.name.as_str();
            if !keys.contains(&key) {
                let nearest = nearest_name(key, keys.iter().copied()).unwrap_or_default();
                let help = format!(
                    "did you mean {nearest:?}? The keys here are: {}. Others may need a later navbake",
                    keys.join(", ")
                );
                return Err(self.fault(property, &format!("unknown key {key:?}"), &help));
            }
            if object.properties[..index].iter().any(|earlier| earlier.name.as_str() == key) {
                return Err(self.fault(property, &format!("the key {key:?} is given twice"), "join the two into one"));
            }
        }
        Ok(Fields { whole, properties: &object.properties })
    }

    fn optional<T>(
        &mut self,
        fields: &Fields,
        key: &str,
        read: fn(&mut Self, &Value) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        fields.get(key).map(|value| read(self, value)).transpose()
    }

    fn required<T>(&mut self, fields: &Fields, key: &str, read: fn(&mut Self, &Value) -> Parsed<T>) -> Parsed<T> {
        let value = self.optional(fields, key, read)?;
        value.ok_or_else(|| self.fault(fields.whole, &format!("the key {key:?} is missing"), "add it to this object"))
    }

    fn list<'a>(&mut self, value: &'a Value<'a>) -> Parsed<&'a [Value<'a>]> {
        Ok(&value.as_array().ok_or_else(|| self.fault(value, "expected a list", "write it in [ ]"))?.elements)
    }

    fn rings(&mut self, value: &Value) -> Parsed<Vec<Vec<Point>>> {
        self.list(value)?.iter().map(|ring| self.points(ring)).collect()
    }

    fn points(&mut self, value: &Value) -> Parsed<Vec<Point>> {
        self.list(value)?.iter().map(|point| self.point(point)).collect()
    }

    fn point(&mut self, value: &Value) -> Parsed<Point> {
        match value.as_array().map(|array| &array.elements[..]) {
            Some([x, y]) => Ok([self.number(x)?, self.number(y)?].into()),
            Some([x, y, z]) => Ok([self.number(x)?, self.number(y)?, self.number(z)?].into()),
            _ => Err(self.fault(value, "expected a point", "write it as [X, Y] or [X, Y, Z]")),
        }
    }

    fn number(&mut self, value: &Value) -> Parsed<f64> {
        let number = value.as_number_lit().and_then(|number| number.value.parse().ok());
        number.ok_or_else(|| self.fault(value, "expected a number", "write it without quotes, such as 2.5"))
    }

    fn string(&mut self, value: &Value) -> Parsed<String> {
        let text = value.as_string_lit().map(|text| text.value.to_string());
        text.ok_or_else(|| self.fault(value, "expected a name", "write it in double quotes"))
    }

    fn boolean(&mut self, value: &Value) -> Parsed<bool> {
        let flag = value.as_boolean_lit().map(|flag| flag.value);
        flag.ok_or_else(|| self.fault(value, "expected true or false", "write it in lower case, without quotes"))
    }

    fn origin(&mut self, node: &impl Ranged) -> Origin {
        Origin { object: self.object.clone(), ..self.cursor.origin(node.start()) }
    }

    fn fault(&mut self, node: &impl Ranged, message: &str, help: &str) -> Diagnostic {
        Diagnostic::new(&self.origin(node), message, help)
    }
}
