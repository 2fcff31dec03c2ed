//! What an element is called, as each editor spells it, and what that says.

use roxmltree::Node;

use crate::convention::{Properties, Role, Tags};

/// What an element answers to: its label in Inkscape, Illustrator or Affinity, its id, and its classes. An id comes as
/// the designer typed it, and then as it was saved.
pub(super) fn names(node: Node) -> Vec<String> {
    let is_label = |attribute: &roxmltree::Attribute| match attribute.namespace() {
        Some(_) => matches!(attribute.name(), "label" | "id"),
        None => attribute.name() == "data-name",
    };
    let (labels, id) =
        (node.attributes().filter(is_label).map(|attribute| attribute.value().to_owned()), node.attribute("id"));
    let typed = id.map(as_typed).filter(|typed| Some(typed.as_str()) != id);
    labels.chain(typed).chain(id.into_iter().chain(classes(node)).map(str::to_owned)).collect()
}

pub(super) fn classes<'a>(node: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    node.attribute("class").unwrap_or_default().split_whitespace()
}

/// Undoes what editors do to a name to make an id of it.
fn as_typed(id: &str) -> String {
    // Illustrator numbers a second `spawn` as `spawn_1_`, and writes punctuation as in `wall_x5F_2`.
    let numbered = id.strip_suffix('_').and_then(|rest| rest.rsplit_once('_'));
    let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let (mut name, mut rest) = (String::new(), numbered.filter(|own| is_number(own.1)).map_or(id, |own| own.0));
    while let Some((plain, after)) = rest.split_once("_x") {
        let digits = after.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F')).count();
        let code = Some(&after[..digits]).filter(|_| matches!(digits, 2 | 4) && after[digits..].starts_with('_'));
        name += plain;
        rest = match code.and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?)) {
            Some(escaped) => {
                name.push(escaped);
                &after[digits + 1..]
            }
            None => {
                name += "_x";
                after
            }
        };
    }
    name += rest;
    // Figma writes each byte of a name's UTF-8 as a character of its own.
    let bytes: Option<Vec<u8>> = name.chars().map(|c| u8::try_from(c).ok()).collect();
    bytes.and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or(name)
}

/// An element's `data-` attributes.
pub(super) fn properties(node: Node) -> Properties {
    let mut properties = Properties::default();
    for attribute in node.attributes().filter(|attribute| attribute.name() != "data-name") {
        if let Some(key) = attribute.name().strip_prefix("data-") {
            properties.add(key, Some(attribute.value().to_owned()));
        }
    }
    properties
}

/// What an element with these `names` says of itself.
pub(super) fn own_tags(names: &[String], properties: &Properties) -> Tags {
    let said = names.iter().map(|name| Tags::of_identifier(name)).enumerate().find(|said| said.1.role.is_some());
    Tags::of_properties(properties).or(match said {
        // A class or an id gave the role, so the label is free to be the name.
        Some((1.., tags)) if !tags.role.is_some_and(Role::is_terrain) => tags.or(Tags::of_details(&names[0])),
        Some((_, tags)) => tags,
        None => Tags::default(),
    })
}
