//! Reads the small values that all parts of an LDtk file share.

use crate::json::Json;

/// The definition with the given `uid`, or `Null`.
pub(super) fn find<'a>(definitions: &'a Json, uid: &Json) -> &'a Json {
    let is_it = |definition: &&Json| uid.as_number().is_some() && definition.get("uid").as_number() == uid.as_number();
    definitions.items().iter().find(is_it).unwrap_or(&Json::Null)
}

pub(super) fn identifier(node: &Json) -> &str {
    node.get("identifier").text()
}

pub(super) fn texts(list: &Json) -> impl Iterator<Item = &str> {
    list.items().iter().map(Json::text)
}

pub(super) fn two(list: &Json) -> Option<[f64; 2]> {
    let [x, y] = list.items() else { return None };
    Some([x.as_number()?, y.as_number()?])
}
