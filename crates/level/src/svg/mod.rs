//! SVG drawings, in the page's pixels. usvg works out the geometry, and the XML says what each shape is.
//!
//! usvg keeps nothing of an element but its id, so every element is given one before it is handed over.

mod clones;
mod effort;
mod outline;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use roxmltree::{Document, Node, NodeId};

use self::outline::Placed;
use crate::builder::{Builder, Thing};
use crate::convention::{Properties, Role, Tags};
use crate::diagnostic::Parsed;
use crate::picker::{Picker, Scope};
use crate::text::Cursor;
use crate::{Diagnostic, Level, Origin, ReadOptions, affine, limits, xml};

const GROUPS: [&str; 4] = ["svg", "g", "a", "switch"];
const SHAPES: [&str; 8] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "use"];
const SHAPELESS: [&str; 4] = ["text", "image", "flowRoot", "foreignObject"];

/// A style sheet that shows what is hidden, since designers hide their collision layers, and that turns off arrowheads
/// and shadows, which are no part of a shape.
const STYLE: &str = "* { display: inline !important; filter: none !important; marker-start: none !important; \
                     marker-mid: none !important; marker-end: none !important }";

pub(crate) fn parse(text: &str, file: &Origin, options: &ReadOptions) -> Parsed<Level> {
    let document = xml::parse(text, file)?;
    if document.root_element().tag_name().name() != "svg" {
        return Err(Diagnostic::new(file, "this is no SVG drawing", "export it again as SVG"));
    }
    effort::check(&document, file)?;
    clones::check(&document, file)?;
    let (marked, ids) = with_ids(&document);
    let tree = convert(&marked, file)?;
    let page = [tree.size().width(), tree.size().height()].map(f64::from);
    let mut reader = Reader {
        picker: Picker::new(options).choosing_ground(),
        builder: Builder::default(),
        cursor: Cursor::new(text, file.clone()),
        elements: Vec::new(),
    };
    reader.visit(document.root_element(), &Scope::default(), None, false);

    let Reader { mut picker, mut builder, elements, .. } = reader;
    let is_plain_drawing = !picker.has(Role::Ground) && !picker.has(Role::Obstacle);
    let (paths, mut things) = (outline::collect(&tree), Vec::new());
    let mut points = 0;
    for mut element in elements {
        let paths = ids.get(&element.node.id()).and_then(|id| paths.get(id.as_str())).map_or(&[][..], Vec::as_slice);
        let is_guessed = is_plain_drawing && element.tags.role.is_none();
        if is_guessed && !element.is_hidden && (paths.is_empty() || paths.iter().any(Placed::is_visible)) {
            element.tags = Tags::of_role(Role::Obstacle);
        }
        let Some(thing) = element.thing(paths, &mut builder)? else { continue };
        let is_backdrop = affine::bounds(&thing.figures).is_some_and(|[low, high]| {
            element.node.has_tag_name("rect") && (0..2).all(|k| low[k] <= 0.0 && high[k] >= page[k] * (1.0 - 1e-6))
        });
        points += thing.figures.iter().map(|figure| figure.points().count()).sum::<usize>();
        if points > limits::POINTS {
            return Err(limits::passed(&thing.origin, limits::POINTS, "points"));
        }
        if is_guessed && is_backdrop && paths.iter().any(Placed::is_filled) {
            continue;
        } else if is_guessed {
            picker.choose(Role::Obstacle, "every visible shape, as none is named as ground or an obstacle");
        }
        things.push((element.tags, thing));
    }
    if !picker.has(Role::Ground) {
        picker.choose(Role::Ground, "the page");
        things.push((Tags::of_role(Role::Ground), Thing::new(file.clone(), vec![affine::rectangle(page)])));
    }
    let mut figures: Vec<_> = things.iter_mut().flat_map(|(_, thing)| &mut thing.figures).collect();
    outline::mend_rounding(&mut figures, page[0].max(page[1]));
    things.into_iter().try_for_each(|(tags, thing)| builder.add(&tags, thing))?;
    Ok(builder.finish(picker.finish(file, ["layer or id", "layers and ids"])?, true))
}

/// Whether anything in a drawing is named as ground or an obstacle, which tells a level from an icon.
pub(crate) fn names_terrain(text: &str) -> bool {
    let is_terrain = |node: Node| own_tags(node).role.is_some_and(Role::is_terrain);
    xml::parse(text, &Origin::default()).is_ok_and(|document| document.descendants().any(is_terrain))
}

/// The text with a unique id on every shape, and those ids.
fn with_ids(document: &Document) -> (String, HashMap<NodeId, String>) {
    let text = document.input_text();
    let mut taken: HashSet<&str> = HashSet::new();
    let (mut marked, mut copied, mut ids) = (String::new(), 0, HashMap::new());
    for node in document.descendants().filter(Node::is_element) {
        let own = node.attribute_node("id");
        if let Some(own) = own.filter(|own| !own.value().is_empty() && taken.insert(own.value())) {
            ids.insert(node.id(), own.value().to_owned());
            continue;
        }
        let start = node.range().start;
        let name_end = start + text[start..].find(|c: char| c.is_whitespace() || c == '/' || c == '>').unwrap_or(0);
        let replaced = own.map_or(name_end..name_end, |own| own.range());
        // An element that an entity brought in lies elsewhere in the text.
        if SHAPES.contains(&node.tag_name().name())
            && replaced.start >= copied.max(document.root_element().range().start)
        {
            let id = format!("navbake-shape-{}", node.id().get());
            marked.extend([&text[copied..replaced.start], " id=\"", &id, "\" "]);
            copied = replaced.end;
            ids.insert(node.id(), id);
        }
    }
    (marked + &text[copied..], ids)
}

fn convert(text: &str, file: &Origin) -> Parsed<usvg::Tree> {
    // A `<use>` nests what it copies.
    let max_depth = effort::MOST_DEPTH as u32;
    let options = usvg::Options { style_sheet: Some(STYLE.to_owned()), max_depth, ..usvg::Options::default() };
    let mut resolvers = usvg::Resolvers::default();
    resolvers.image_href.resolve_data = Box::new(|_, _, _, _| None);
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    usvg::Tree::from_str(text, &options, &resolvers).map_err(|error| match error {
        usvg::Error::ElementsLimitReached | usvg::Error::ParsingFailed(roxmltree::Error::NodesLimitReached) => {
            let message = "the drawing's clones form a cycle, or pass the limit on nesting or of a million elements";
            Diagnostic::new(file, message, "unlink the clones, or split the drawing")
        }
        error => {
            let help = "give the drawing a width and a height, and save it again as SVG";
            Diagnostic::new(file, format!("the drawing cannot be read: {error}"), help)
        }
    })
}

struct Reader<'a, 'input> {
    picker: Picker<'a>,
    builder: Builder,
    cursor: Cursor<'input>,
    elements: Vec<Element<'a, 'input>>,
}

/// Something drawn that is not a group.
struct Element<'a, 'input> {
    node: Node<'a, 'input>,
    tags: Tags,
    origin: Origin,
    is_hidden: bool,
}

impl<'a, 'input> Reader<'a, 'input> {
    fn visit(&mut self, node: Node<'a, 'input>, outer: &Scope, layer: Option<&Arc<str>>, is_hidden: bool) {
        let tag = node.tag_name().name();
        let is_group = GROUPS.contains(&tag);
        if !(is_group || SHAPES.contains(&tag) || SHAPELESS.contains(&tag)) {
            return;
        }
        let style = node.attribute("style").unwrap_or_default().replace(' ', "");
        let is_hidden = is_hidden || node.attribute("display") == Some("none") || style.contains("display:none");
        let (names, own) = (names(node), own_tags(node));
        let mut origin = self.cursor.onward(node.range().start);
        origin.layer = layer.cloned();
        origin.object = Some(names.first().map_or_else(|| tag.to_owned(), |name| format!("{tag} {name:?}")));
        if node.attribute("transform").is_some_and(|text| text.parse::<svgtypes::Transform>().is_err()) {
            self.builder.warn(Diagnostic::new(
                &origin,
                "the transform cannot be read, and is ignored",
                "mend its syntax",
            ));
        }
        if is_group {
            let scope = self.picker.enter(outer, &names, own);
            let own_layer = names.first().filter(|_| node.parent_element().is_some()).map(|&name| Arc::from(name));
            return node
                .children()
                .for_each(|child| self.visit(child, &scope, own_layer.as_ref().or(layer), is_hidden));
        }
        let own = self.picker.admit(own, || origin.object.clone().unwrap_or_default());
        // With no role of its own, its label may still give a name and a cost.
        let details = if own.role.is_none() { names.first().map(|name| Tags::of_details(name)) } else { None };
        let scope = self.picker.enter(outer, &names, Tags::default());
        let tags = self.picker.resolve(&scope, &names, own.or(details.unwrap_or_default()));
        self.elements.push(Element { node, tags, origin, is_hidden });
    }
}

impl Element<'_, '_> {
    /// `None` if it has no role, or no shape.
    fn thing(&self, paths: &[Placed], builder: &mut Builder) -> Parsed<Option<Thing>> {
        let (Some(role), tag) = (self.tags.role, self.node.tag_name().name()) else { return Ok(None) };
        let mut warn = |message: &str, help: &str| builder.warn(Diagnostic::new(&self.origin, message, help));
        if SHAPELESS.contains(&tag) {
            warn(
                &format!("<{tag}> has no outline, and is skipped"),
                "convert it to a path, or move it to another layer",
            );
            return Ok(None);
        }
        if paths.is_empty() {
            warn("the shape is empty or cannot be read, and is skipped", "give it a size, mend its data, or remove it");
            return Ok(None);
        }
        if self.node.attribute("d").is_some_and(|data| svgtypes::PathParser::from(data).any(|segment| segment.is_err()))
        {
            warn("the path's data breaks off, and only its start is used", "mend the attribute `d`");
        }
        if paths.iter().any(|path| path.is_masked) {
            let help = "cut the shape itself with a path operation, such as Intersection or Flatten";
            warn("a mask, or a clip that is not convex, is ignored: the whole shape counts", help);
        }
        let (encloses, is_ellipse) = (matches!(role, Role::Ground | Role::Area), matches!(tag, "circle" | "ellipse"));
        let (mut figures, mut points) = (Vec::new(), 0);
        for path in paths {
            let figure = path.figure(encloses, is_ellipse, &self.origin)?;
            points += figure.points().count();
            if points > limits::POINTS {
                return Err(limits::passed(&self.origin, limits::POINTS, "points"));
            }
            figures.push(figure);
        }
        Ok(Some(Thing { ends: paths[0].ends(), ..Thing::new(self.origin.clone(), figures) }))
    }
}

/// What an element answers to: its label in Inkscape, Illustrator or Affinity, its id, and its classes.
fn names<'a>(node: Node<'a, '_>) -> Vec<&'a str> {
    let is_label = |attribute: &roxmltree::Attribute| match attribute.namespace() {
        Some(_) => matches!(attribute.name(), "label" | "id"),
        None => attribute.name() == "data-name",
    };
    let labels = node.attributes().filter(is_label).map(|attribute| attribute.value());
    labels.chain(node.attribute("id")).chain(node.attribute("class").unwrap_or_default().split_whitespace()).collect()
}

fn own_tags(node: Node) -> Tags {
    let mut properties = Properties::default();
    for attribute in node.attributes().filter(|attribute| attribute.name() != "data-name") {
        if let Some(key) = attribute.name().strip_prefix("data-") {
            properties.add(key, Some(attribute.value().to_owned()));
        }
    }
    let names = names(node);
    let said = names.iter().map(|name| Tags::of_identifier(name)).enumerate().find(|said| said.1.role.is_some());
    Tags::of_properties(&properties).or(match said {
        // A class or an id gave the role, so the label is free to be the name.
        Some((1.., tags)) if !tags.role.is_some_and(Role::is_terrain) => tags.or(Tags::of_details(names[0])),
        Some((_, tags)) => tags,
        None => Tags::default(),
    })
}
