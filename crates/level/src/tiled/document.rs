//! Reads any of Tiled's files as the tree of its JSON form, so that one reader serves both forms.

use roxmltree::Node;

use crate::convention::Properties;
use crate::diagnostic::Parsed;
use crate::json::Json;
use crate::text::Cursor;
use crate::{Origin, limits, xml};

/// The key under which an XML element's line is kept.
const LINE: &str = "@line";

pub(super) fn parse(text: &str, file: &Origin) -> Parsed<Json> {
    if !text.trim_start().starts_with('<') {
        return Json::parse(text, file);
    }
    let document = xml::parse(text, file)?;
    let points = |node: Node| node.attribute("points").unwrap_or_default().split_whitespace().count();
    if document.descendants().map(|node| 1 + node.attributes().len() + points(node)).sum::<usize>() > limits::XML_NODES
    {
        return Err(limits::passed(file, limits::XML_NODES, "XML nodes, attributes and points"));
    }
    Ok(convert(document.root_element(), &mut Cursor::new(text, Origin::default())))
}

/// `outer`, on the line of `node` where that is known.
pub(super) fn origin_of(node: &Json, outer: &Origin) -> Origin {
    Origin { line: node.get(LINE).as_number().map(|line| line as usize), ..outer.clone() }
}

/// Reads a list of properties, or the object that Tiled wrote before 1.2.
pub(super) fn properties(saved: &Json) -> Properties {
    let mut properties = Properties::default();
    let listed = saved.items().iter().map(|item| (item.get("name").text(), item.get("value")));
    for (name, value) in listed.chain(saved.entries().iter().map(|(name, value)| (name.as_str(), value))) {
        properties.add(name, value.as_property(name));
    }
    properties
}

/// An object's or a tile's class, which all versions but 1.9 save as `type`.
pub(super) fn class(node: &Json) -> &str {
    node.get(if node.has("class") { "class" } else { "type" }).text()
}

fn convert(element: Node, cursor: &mut Cursor) -> Json {
    let tag = element.tag_name().name();
    let mut entries = vec![entry(LINE, Json::Number(cursor.onward(element.range().start).line.unwrap_or(1) as f64))];
    match tag {
        "layer" => entries.push(entry("type", text("tilelayer"))),
        "map" | "tileset" | "objectgroup" | "imagelayer" | "group" => entries.push(entry("type", text(tag))),
        _ => {}
    }
    entries.extend(element.attributes().map(|attribute| entry(attribute.name(), text(attribute.value()))));
    match tag {
        "property" if element.attribute("type") == Some("list") => {
            let items = named(element, "item").filter_map(|item| item.attribute("value"));
            entries.push(entry("value", Json::List(items.map(text).collect())));
        }
        "property" => entries.push(entry("value", text(element.text().unwrap_or_default()))),
        "chunk" => return Json::Object(entries.into_iter().chain([entry("data", cells(element))]).collect()),
        _ => {}
    }
    let mut lists = ["layers", "tilesets", "objects", "tiles", "properties", "chunks"].map(|key| (key, Vec::new()));
    let [layers, tilesets, objects, tiles, properties, chunks] = lists.each_mut().map(|list| &mut list.1);
    for child in element.children().filter(Node::is_element) {
        let mut copy = |attribute, key| entries.extend(child.attribute(attribute).map(|value| entry(key, text(value))));
        match (tag, child.tag_name().name()) {
            ("tile", name @ "objectgroup")
            | ("template", name @ ("object" | "tileset"))
            | (_, name @ ("tileoffset" | "grid")) => {
                entries.push(entry(name, convert(child, cursor)));
            }
            (_, "layer" | "objectgroup" | "imagelayer" | "group") => layers.push(convert(child, cursor)),
            (_, "tileset") => tilesets.push(convert(child, cursor)),
            (_, "object") => objects.push(convert(child, cursor)),
            (_, "tile") => tiles.push(convert(child, cursor)),
            (_, "properties") => properties.extend(named(child, "property").map(|item| convert(item, cursor))),
            (_, "image") => {
                copy("width", "imagewidth");
                copy("height", "imageheight");
            }
            (_, "data") => {
                copy("encoding", "encoding");
                copy("compression", "compression");
                chunks.extend(named(child, "chunk").map(|chunk| convert(chunk, cursor)));
                entries.extend(chunks.is_empty().then(|| entry("data", cells(child))));
            }
            (_, name @ ("polygon" | "polyline")) => {
                let point = |pair: &str| {
                    let (x, y) = pair.split_once(',').unwrap_or((pair, ""));
                    Json::Object(vec![entry("x", text(x)), entry("y", text(y))])
                };
                let points = child.attribute("points").unwrap_or_default().split_whitespace();
                entries.push(entry(name, Json::List(points.map(point).collect())));
            }
            (_, name @ ("ellipse" | "capsule" | "point" | "text")) => entries.push(entry(name, Json::Bool(true))),
            ("object", name) => entries.push(entry("@unknown", text(name))),
            _ => {}
        }
    }
    entries.extend(lists.into_iter().filter(|list| !list.1.is_empty()).map(|(key, list)| entry(key, Json::List(list))));
    Json::Object(entries)
}

/// The content of `<data>` or `<chunk>` as text. The oldest form, an element for each tile, becomes CSV.
fn cells(element: Node) -> Json {
    let tiles: Vec<&str> = named(element, "tile").map(|tile| tile.attribute("gid").unwrap_or("0")).collect();
    let parts = element.children().filter(Node::is_text).filter_map(|part| part.text());
    Json::Text(if tiles.is_empty() { parts.collect() } else { tiles.join(",") })
}

fn named<'a, 'input>(element: Node<'a, 'input>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    element.children().filter(move |child| child.has_tag_name(tag))
}

fn entry(key: &str, value: Json) -> (String, Json) {
    (key.to_owned(), value)
}

fn text(value: &str) -> Json {
    Json::Text(value.to_owned())
}
