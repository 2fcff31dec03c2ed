//! A JSON tree for the editors' files. It holds a layer's cells in four bytes each, and is lenient about which type
//! a number or a flag was saved as, which differs between versions.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::convention::Properties;
use crate::diagnostic::Parsed;
use crate::{Diagnostic, Origin, limits};

pub(crate) const SAVE_AGAIN: &str = "open the file in its editor and save it again, or mend it by hand";

#[derive(Debug)]
pub(crate) enum Json {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    /// A list of whole numbers under one of the keys that hold a layer's cells.
    Cells(Vec<u32>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub(crate) fn parse(text: &str, file: &Origin) -> Parsed<Self> {
        let (mut reader, nodes) = (serde_json::Deserializer::from_str(text), Cell::new(0));
        let tree = Seed { depth: 0, may_be_cells: false, nodes: &nodes }.deserialize(&mut reader);
        tree.and_then(|tree| reader.end().map(|()| tree)).map_err(|error| {
            // serde_json counts bytes, and editors count characters.
            let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
            let column = line.char_indices().take_while(|&(at, _)| at < error.column()).count().max(1);
            let origin = Origin { column: Some(column), ..file.on_line(error.line().max(1)) };
            if nodes.get() > limits::NODES {
                limits::passed(&origin, limits::NODES, "values")
            } else if error.is_data() {
                limits::too_deep(&origin)
            } else {
                let cause = error.to_string();
                let message = format!("this is not JSON: {}", cause.split(" at line ").next().unwrap_or_default());
                Diagnostic::new(&origin, message, "mend the syntax at or just before here")
            }
        })
    }

    /// `Null` where the key is absent.
    pub(crate) fn get(&self, key: &str) -> &Self {
        self.entries().iter().find(|entry| entry.0 == key).map_or(&Self::Null, |entry| &entry.1)
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        !matches!(self.get(key), Self::Null)
    }

    pub(crate) fn entries(&self) -> &[(String, Self)] {
        if let Self::Object(entries) = self { entries } else { &[] }
    }

    pub(crate) fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// Empty for all but text.
    pub(crate) fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    /// Text, a number or a flag, as text.
    pub(crate) fn scalar(&self) -> Option<String> {
        match self {
            Self::Bool(flag) => Some(flag.to_string()),
            Self::Number(number) => Some(number.to_string()),
            Self::Text(text) => Some(text.clone()),
            _ => None,
        }
    }

    /// The value of a custom property, as text. The only list that means anything is `agents`, which gets commas.
    pub(crate) fn as_property(&self, key: &str) -> Option<String> {
        if self.items().is_empty() || Properties::fold(key) != "agents" {
            return self.scalar();
        }
        // Tiled gives each item of a list its type and its value.
        let names = self.items().iter().filter_map(|item| item.scalar().or_else(|| item.get("value").scalar()));
        Some(Vec::from_iter(names).join(","))
    }

    pub(crate) fn is_true(&self) -> bool {
        self.scalar().is_some_and(|text| crate::convention::is_true(&text))
    }

    pub(crate) fn as_number(&self) -> Option<f64> {
        let number = if let Self::Number(number) = self { *number } else { self.text().trim().parse().ok()? };
        (number.abs() <= limits::MAGNITUDE).then_some(number)
    }

    pub(crate) fn number(&self, key: &str, origin: &Origin) -> Parsed<Option<f64>> {
        let wanted = || self.unlike(key, &format!("a number within {:e}", limits::MAGNITUDE), origin);
        self.has(key).then(|| self.get(key).as_number().ok_or_else(wanted)).transpose()
    }

    /// Two numbers, each 0 if absent.
    pub(crate) fn pair(&self, [x, y]: [&str; 2], origin: &Origin) -> Parsed<[f64; 2]> {
        Ok([self.number(x, origin)?.unwrap_or(0.0), self.number(y, origin)?.unwrap_or(0.0)])
    }

    /// A whole number that is not negative, and must be there.
    pub(crate) fn whole(&self, key: &str, origin: &Origin) -> Parsed<u32> {
        let number = self.get(key).as_number().filter(|&number| f64::from(number as u32) == number);
        let wanted = || self.unlike(key, &format!("a whole number up to the limit of {}", u32::MAX), origin);
        number.map(|number| number as u32).ok_or_else(wanted)
    }

    /// Empty if absent.
    pub(crate) fn list(&self, key: &str, origin: &Origin) -> Parsed<&[Self]> {
        match self.get(key) {
            Self::List(_) | Self::Null => Ok(self.get(key).items()),
            _ => Err(self.unlike(key, "a list", origin)),
        }
    }

    /// The error for a key that does not hold what is `wanted`.
    pub(crate) fn unlike(&self, key: &str, wanted: &str, origin: &Origin) -> Diagnostic {
        let message = match self.get(key).scalar() {
            Some(value) => format!("{key:?} is {:?}, and not {wanted}", value.chars().take(40).collect::<String>()),
            None if self.has(key) => format!("{key:?} is not {wanted}"),
            None => format!("{key:?} is missing"),
        };
        Diagnostic::new(origin, message, SAVE_AGAIN)
    }
}

#[derive(Clone, Copy)]
struct Seed<'a> {
    depth: usize,
    may_be_cells: bool,
    nodes: &'a Cell<usize>,
}

impl Seed<'_> {
    fn count<E: de::Error>(self, nodes: usize) -> Result<(), E> {
        self.nodes.set(self.nodes.get() + nodes);
        if self.nodes.get() > limits::NODES { Err(E::custom("too many values")) } else { Ok(()) }
    }

    fn inner<E: de::Error>(self) -> Result<Self, E> {
        let inner = Self { depth: self.depth + 1, may_be_cells: false, ..self };
        if inner.depth > limits::NESTING { Err(E::custom("too deep")) } else { Ok(inner) }
    }
}

impl<'de> DeserializeSeed<'de> for Seed<'_> {
    type Value = Json;

    fn deserialize<D: de::Deserializer<'de>>(self, reader: D) -> Result<Json, D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seed<'_> {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Json, E> {
        Ok(Json::Bool(flag))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(Json::Number(number as f64))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(Json::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Json, E> {
        Ok(Json::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Json, A::Error> {
        let (inner, mut cells, mut items) = (self.inner()?, Vec::new(), Vec::new());
        while let Some(item) = list.next_element_seed(inner)? {
            match item {
                Json::Number(number) if self.may_be_cells && items.is_empty() && f64::from(number as u32) == number => {
                    cells.push(number as u32);
                }
                item => {
                    self.count(cells.len() + 1)?;
                    items.extend(cells.drain(..).map(|cell| Json::Number(cell.into())).chain([item]));
                }
            }
        }
        Ok(if self.may_be_cells && items.is_empty() { Json::Cells(cells) } else { Json::List(items) })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Json, A::Error> {
        let (inner, mut entries) = (self.inner()?, Vec::new());
        while let Some(key) = object.next_key::<String>()? {
            self.count(1)?;
            let value = object.next_value_seed(Seed { may_be_cells: key == "data" || key == "intGridCsv", ..inner })?;
            entries.push((key, value));
        }
        Ok(Json::Object(entries))
    }
}
