//! Refuses the drawings on which usvg would work for ever or overflow the stack. It has limits only for clones.

use std::cell::Cell;
use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};
use simplecss::{AttributeOperator, PseudoClass, Rule};
use svgtypes::{PathParser, PathSegment};

use crate::diagnostic::Parsed;
use crate::text::Cursor;
use crate::{Diagnostic, Origin, limits};

/// The definitions that usvg expands anew wherever something refers to them.
const DEFINITIONS: [&str; 3] = ["clipPath", "mask", "pattern"];

/// The elements that one definition may come to, with all that it refers to copied out, and how deep they may lie.
const MOST_ELEMENTS: usize = 1_000_000;
pub(super) const MOST_DEPTH: usize = 2 * limits::NESTING;

/// The elements that one selector may look at in trying one element.
const MOST_VISITS: usize = 10_000;

/// An arc takes more curves the larger it is: some thousands at this radius, in the drawing's units.
const WIDEST_ARC: f64 = 1e21;

pub(super) fn check<'a>(document: &'a Document, rules: &'a [Rule<'a>], file: &Origin) -> Parsed<()> {
    let refuse = |node: Node, message: &str, help: &str| {
        let origin = Cursor::new(document.input_text(), file.clone()).origin(node.range().start);
        Err(Diagnostic::new(&origin, message, help))
    };
    let elements = || document.descendants().filter(Node::is_element);
    let chained = Vec::from_iter(rules.iter().filter(|rule| rule.selector.to_string().contains(' ')));
    let mut references = References { rules, by_id: HashMap::new(), sizes: HashMap::new() };
    for node in elements() {
        if chained.iter().any(|rule| matches(rule, node).is_none()) {
            let message = format!("a selector of the style sheet passes the limit of {MOST_VISITS} steps here");
            return refuse(node, &message, "style the shapes by plain classes");
        }
        if widest_arc(node) > WIDEST_ARC {
            let message = format!("an arc's radius is past the limit of {WIDEST_ARC:e}");
            return refuse(node, &message, "draw a straight line or a smaller arc");
        }
        node.attribute("id").into_iter().for_each(|id| references.by_id.entry(id).or_default().push(node));
    }
    match elements().find(|&node| is_definition(node) && references.size(node, 0).is_none()) {
        Some(node) => {
            let message = "clips, masks or patterns in each other pass the limit on nesting or of a million elements";
            refuse(node, message, "release the clips and masks, or flatten them")
        }
        None => Ok(()),
    }
}

fn is_definition(node: Node) -> bool {
    DEFINITIONS.contains(&node.tag_name().name())
}

/// An upper bound on the radius of any arc in a shape, in the drawing's units.
fn widest_arc(node: Node) -> f64 {
    let length = |key| node.attribute(key)?.trim().parse::<svgtypes::Length>().ok();
    let mut widest = ["r", "rx", "ry"].into_iter().filter_map(length).map(|length| length.number).fold(0.0, f64::max);
    let mut travelled = 0.0;
    let data = node.attribute("d").filter(|data| data.contains(['a', 'A'])).unwrap_or_default();
    for segment in PathParser::from(data).map_while(Result::ok) {
        travelled += match segment {
            PathSegment::MoveTo { x, y, .. }
            | PathSegment::LineTo { x, y, .. }
            | PathSegment::CurveTo { x, y, .. }
            | PathSegment::SmoothCurveTo { x, y, .. }
            | PathSegment::Quadratic { x, y, .. }
            | PathSegment::SmoothQuadratic { x, y, .. }
            | PathSegment::EllipticalArc { x, y, .. } => x.abs() + y.abs(),
            PathSegment::HorizontalLineTo { x: along, .. } | PathSegment::VerticalLineTo { y: along, .. } => {
                along.abs()
            }
            PathSegment::ClosePath { .. } => 0.0,
        };
        // An ellipse grows until it spans the arc's ends. With next to no radius, the arc is a straight line.
        if let PathSegment::EllipticalArc { rx, ry, .. } = segment
            && let narrow @ 1e-5.. = rx.abs().min(ry.abs())
        {
            widest = widest.max(rx.abs().max(ry.abs()) * (travelled / narrow).max(1.0));
        }
    }
    widest
}

struct References<'a, 'input> {
    rules: &'a [Rule<'a>],
    by_id: HashMap<&'a str, Vec<Node<'a, 'input>>>,
    /// Each element's count of elements and their depth. One that is still being measured has none, which ends a cycle.
    sizes: HashMap<NodeId, [usize; 2]>,
}

impl<'a, 'input> References<'a, 'input> {
    /// The count and the depth of an element that lies `depth` deep. `None` past a limit.
    fn size(&mut self, node: Node<'a, 'input>, depth: usize) -> Option<[usize; 2]> {
        if let Some(&size) = self.sizes.get(&node.id()) {
            return Some(size).filter(|size| depth + size[1] <= MOST_DEPTH);
        }
        if depth == MOST_DEPTH {
            return None;
        }
        self.sizes.insert(node.id(), [0; 2]);
        // A definition's shapes inherit their paint from where it stands.
        let outer = node.ancestors().filter(|&outer| outer.is_element() && is_definition(node));
        let inherited = outer.flat_map(|outer| self.targets(outer)).filter(|target| target.has_tag_name("pattern"));
        let inner = Vec::from_iter(node.children().filter(Node::is_element).chain(self.targets(node)).chain(inherited));
        let mut size = [1, 1];
        for inner in inner {
            let [count, height] = self.size(inner, depth + 1)?;
            size = Some([size[0] + count, size[1].max(height + 1)]).filter(|size| size[0] <= MOST_ELEMENTS)?;
        }
        self.sizes.insert(node.id(), size);
        Some(size)
    }

    /// What an element refers to, by its attributes or by the style sheet.
    fn targets(&self, node: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
        let rules = self.rules.iter().filter(move |rule| matches(rule, node) == Some(true));
        let values = rules.flat_map(|rule| &rule.declarations).map(|declaration| declaration.value);
        let values = values.chain(node.attributes().map(|attribute| attribute.value()));
        let ids = values.flat_map(|value| value.split('#').skip(1));
        let ids = ids.filter_map(|rest| rest.split([' ', ')', '"', '\'']).next());
        ids.filter_map(|id| self.by_id.get(id)).flatten().copied()
    }
}

/// Whether a rule applies to an element. `None` past [`MOST_VISITS`].
pub(super) fn matches(rule: &Rule, node: Node) -> Option<bool> {
    let visits = Cell::new(0);
    Some(rule.selector.matches(&Counted { node, visits: &visits })).filter(|_| visits.get() <= MOST_VISITS)
}

/// An element that counts the visits of a selector. Once they pass the limit it reports no parent and no sibling,
/// which ends the search.
struct Counted<'a, 'input> {
    node: Node<'a, 'input>,
    visits: &'a Cell<usize>,
}

impl<'a, 'input> Counted<'a, 'input> {
    fn visit(&self, to: Option<Node<'a, 'input>>) -> Option<Self> {
        self.visits.set(self.visits.get() + 1);
        to.filter(|_| self.visits.get() <= MOST_VISITS).map(|node| Self { node, ..*self })
    }
}

impl simplecss::Element for Counted<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.visit(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.visit(self.node.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
