//! Measures a drawing's paths with its clones copied out. usvg limits only the number of their elements.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};

use crate::diagnostic::Parsed;
use crate::{Diagnostic, Origin, limits};

/// Bytes of path data: 16 for each point that a level may have.
const MOST_BYTES: usize = 16 * limits::POINTS;

pub(super) fn check(document: &Document, file: &Origin) -> Parsed<()> {
    let mut paths = Paths::default();
    for (id, node) in document.descendants().filter_map(|node| Some((node.attribute("id")?, node))) {
        paths.by_id.entry(id).or_insert(node);
    }
    let clones = document.descendants().filter(|node| node.has_tag_name("use"));
    if clones.map(|clone| paths.bytes(clone, 0)).fold(0, usize::saturating_add) > MOST_BYTES {
        let message = format!("the drawing's clones pass the limit of {MOST_BYTES} bytes of path data");
        return Err(Diagnostic::new(file, message, "simplify the paths that are cloned, or split the drawing"));
    }
    Ok(())
}

#[derive(Default)]
struct Paths<'a, 'input> {
    by_id: HashMap<&'a str, Node<'a, 'input>>,
    /// An element that is still being measured has 0, which ends a cycle.
    known: HashMap<NodeId, usize>,
}

impl<'a, 'input> Paths<'a, 'input> {
    /// The path data of an element, of those inside it, and of those that they copy.
    fn bytes(&mut self, node: Node<'a, 'input>, depth: usize) -> usize {
        // usvg refuses clones that lie deeper.
        if let Some(&bytes) = self.known.get(&node.id()).or((depth > 2 * limits::NESTING).then_some(&0)) {
            return bytes;
        }
        self.known.insert(node.id(), 0);
        let links = node.attributes().filter(|attribute| node.has_tag_name("use") && attribute.name() == "href");
        let ids = links.filter_map(|link| link.value().trim().strip_prefix('#'));
        let copied = ids.filter_map(|id| self.by_id.get(id).copied());
        let inner = Vec::from_iter(node.children().filter(Node::is_element).chain(copied));
        let own = ["d", "points"].into_iter().filter_map(|key| node.attribute(key)).map(str::len).sum();
        let bytes = inner.into_iter().map(|inner| self.bytes(inner, depth + 1)).fold(own, usize::saturating_add);
        self.known.insert(node.id(), bytes);
        bytes
    }
}
