//! SVG drawings, in the page's pixels. usvg works out the geometry, and the XML says what each shape is.
//!
//! usvg keeps nothing of an element but its id, so every element is given one before it is handed over.

mod clones;
mod effort;
mod names;
mod outline;
mod strokes;
mod style;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use roxmltree::{Document, Node, NodeId};
use simplecss::Rule;

use self::names::{names, own_tags};
use self::outline::{Manner, Placed};
use crate::blocking::{Label, word_of, words};
use crate::builder::{Builder, Thing};
use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::picker::{Picker, Scope};
use crate::text::Cursor;
use crate::{Diagnostic, Figure, Level, Origin, ReadOptions, affine, doubts, limits, xml};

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
    let sheets = style::sheets(&document);
    let rules = style::rules(&sheets);
    effort::check(&document, &rules, file)?;
    clones::check(&document, file)?;
    let (marked, ids) = with_ids(&document);
    let tree = convert(&marked, file)?;
    let page = [tree.size().width(), tree.size().height()].map(f64::from);
    let mut reader = Reader {
        picker: Picker::new(options).choosing_ground(),
        builder: Builder::default(),
        cursor: Cursor::new(text, file.clone()),
        rules: &rules,
        has_named_obstacles: false,
        elements: Vec::new(),
    };
    reader.visit(document.root_element(), &Surroundings::default());

    let Reader { mut picker, mut builder, elements, has_named_obstacles, .. } = reader;
    // A lone shape called `North wall`, or a flag that adds to the choice, must not open all the other shapes.
    let is_plain_drawing = !picker.has(Role::Ground)
        && picker.is_choosing(Role::Obstacle)
        && !has_named_obstacles
        && !picker.has_chosen_layer(Role::Obstacle);
    let (paths, mut things) = (outline::collect(&tree), Vec::<(Tags, Thing)>::new());
    let (mut points, mut borders, mut marker_groups) = (0, Vec::new(), HashMap::new());
    for mut element in elements {
        let paths = ids.get(&element.node.id()).and_then(|id| paths.get(id.as_str())).map_or(&[][..], Vec::as_slice);
        let is_guessed = is_plain_drawing && element.tags.role.is_none() && !element.is_sensor;
        if is_guessed && !element.is_hidden && (paths.is_empty() || paths.iter().any(Placed::is_visible)) {
            element.tags = Tags::of_role(Role::Obstacle);
        }
        let Some(mut thing) = element.thing(paths, &mut builder)? else { continue };
        let is_backdrop = affine::bounds(&thing.figures).is_some_and(|[low, high]| {
            element.node.has_tag_name("rect") && (0..2).all(|k| low[k] <= 0.0 && high[k] >= page[k] * (1.0 - 1e-6))
        });
        if is_guessed && is_backdrop && paths.iter().any(Placed::is_filled) {
            continue;
        } else if is_guessed {
            picker.choose(Role::Obstacle, "every visible shape, as none is named as ground or an obstacle");
        }
        let is_wanted = element.tags.role == Some(Role::Obstacle) && (options.strokes || points < doubts::MOST_POINTS);
        for border in paths.iter().filter(|_| is_wanted).filter_map(|path| path.border(element.manner)) {
            if options.strokes { thing.figures.push(border) } else { borders.push((thing.origin.clone(), border)) }
        }
        points += thing.figures.iter().flat_map(Figure::points).count();
        if points > limits::POINTS {
            return Err(limits::passed(&thing.origin, limits::POINTS, "points"));
        }
        if options.is_in_game {
            let (names, classes) = (names(element.node), Vec::from_iter(names::classes(element.node)));
            let name = names.first().map_or("", String::as_str);
            builder.keep(&thing, Label { name, classes: &classes, properties: &names::properties(element.node) })?;
        }
        match element.marker_group.map(|group| *marker_groups.entry(group).or_insert(things.len())) {
            Some(index) if index < things.len() => things[index].1.figures.extend(thing.figures),
            _ => things.push((element.tags, thing)),
        }
    }
    for marker in marker_groups.into_values() {
        things[marker].1.centre = affine::centre(&things[marker].1.figures).unwrap_or_default();
    }
    if !picker.has(Role::Ground) {
        picker.choose(Role::Ground, "the page");
        things.push((Tags::of_role(Role::Ground), Thing::new(file.clone(), vec![affine::rectangle(page)])));
    }
    let mut figures: Vec<_> = things.iter_mut().flat_map(|(_, thing)| &mut thing.figures).collect();
    outline::mend_rounding(&mut figures, page[0].max(page[1]));
    for (tags, thing) in things {
        builder.begin_layer();
        builder.add(&tags, thing)?;
    }
    strokes::warn_if_closing(&mut builder, &borders);
    doubts::inverted(&mut builder, &picker, file);
    let notes = picker.finish(&mut builder, file, ["layer or id", "layers and ids"])?;
    Ok(builder.finish(notes, true))
}

/// Whether anything in a drawing is named as ground or an obstacle, which tells a level from an icon.
pub(crate) fn names_terrain(text: &str) -> bool {
    let is_terrain = |node: Node| {
        let names = names(node);
        let is_layer = node.has_tag_name("g") && names.first().is_some_and(|name| word_of(name).is_some());
        is_layer || own_tags(&names, &names::properties(node)).role.is_some_and(Role::is_terrain)
    };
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
    rules: &'a [Rule<'a>],
    /// Whether anything is called by one of the convention's own words for an obstacle.
    has_named_obstacles: bool,
    elements: Vec<Element<'a, 'input>>,
}

/// What the groups round an element hand down to it.
#[derive(Clone, Default)]
struct Surroundings {
    scope: Scope,
    layer: Option<Arc<str>>,
    is_hidden: bool,
    /// The group that is one marker, whatever shapes it is drawn with.
    marker_group: Option<NodeId>,
}

/// Something drawn that is not a group.
struct Element<'a, 'input> {
    node: Node<'a, 'input>,
    tags: Tags,
    origin: Origin,
    is_hidden: bool,
    is_sensor: bool,
    manner: Manner,
    marker_group: Option<NodeId>,
}

impl<'a, 'input> Reader<'a, 'input> {
    fn visit(&mut self, node: Node<'a, 'input>, outer: &Surroundings) {
        let tag = node.tag_name().name();
        let is_group = GROUPS.contains(&tag);
        if !(is_group || SHAPES.contains(&tag) || SHAPELESS.contains(&tag)) {
            return;
        }
        let is_hidden = outer.is_hidden || style::is_hidden(self.rules, node);
        let (all_names, properties) = (names(node), names::properties(node));
        let (mut own, names) =
            (own_tags(&all_names, &properties), Vec::from_iter(all_names.iter().map(String::as_str)));
        // An editor's own classes, such as `st0`, must not hide what a name says.
        let label = Label { name: names.first().unwrap_or(&""), classes: &names, properties: &properties };
        if let Some(name) = self.picker.marker_name(label) {
            own = Tags { role: Some(Role::Marker), ..own.or_named(name) };
        }
        self.has_named_obstacles |= own.role == Some(Role::Obstacle);
        let mut origin = self.cursor.onward(node.range().start);
        origin.layer = outer.layer.clone();
        origin.object = Some(names.first().map_or_else(|| tag.to_owned(), |name| format!("{tag} {name:?}")));
        if node.attribute("transform").is_some_and(|text| text.parse::<svgtypes::Transform>().is_err()) {
            self.builder.warn(Diagnostic::new(
                &origin,
                "the transform cannot be read, and is ignored",
                "mend its syntax",
            ));
        }
        if is_group {
            let inner = Surroundings { is_hidden, ..self.enter_group(node, outer, label, own) };
            return node.children().for_each(|child| self.visit(child, &inner));
        }
        let marker_group = outer.marker_group.filter(|_| own.role.is_none());
        if marker_group.is_some() && SHAPELESS.contains(&tag) {
            // A marker's caption.
            return;
        }
        let own = self.picker.admit(own, || origin.object.clone().unwrap_or_default());
        // With no role of its own, its label may still give a name and a cost.
        let details =
            names.first().filter(|_| own.role.is_none() && marker_group.is_none()).map(|name| Tags::of_details(name));
        let scope = self.picker.enter(&outer.scope, &names, Tags::default());
        let tags = self.picker.resolve(&scope, &names, own.or(details.unwrap_or_default()));
        let tags = self.picker.judge(&scope, label, "shapes", tags);
        let manner = Manner {
            is_ellipse: matches!(tag, "circle" | "ellipse"),
            has_fixed_stroke: style::has_fixed_stroke(self.rules, node),
        };
        let marker_group = marker_group.filter(|_| tags.role == Some(Role::Marker));
        let is_sensor = scope.is_sensor || label.is_sensor();
        self.elements.push(Element { node, tags, origin, is_hidden, is_sensor, manner, marker_group });
    }

    fn enter_group(&mut self, node: Node, outer: &Surroundings, label: Label, mut own: Tags) -> Surroundings {
        // In a layer of markers, a group that is no layer is one of them.
        let is_layer = node.attributes().any(|own| own.name() == "groupmode" && own.value() == "layer");
        let is_member = own.role.is_none() && outer.scope.tags.role == Some(Role::Marker) && !is_layer;
        let is_wrapper = label.name.is_empty() || node.children().filter(Node::is_element).any(has_label);
        let is_marker = (own.role == Some(Role::Marker) && own.name.is_some())
            || (is_member && !is_wrapper && outer.marker_group.is_none());
        if is_marker {
            own = own.or(Tags::of_details(label.name));
        }
        let marker_group = if is_marker { Some(node.id()) } else { outer.marker_group.filter(|_| own.role.is_none()) };
        let own_layer = Some(label.name).filter(|name| !name.is_empty() && node.parent_element().is_some());
        Surroundings {
            scope: self.picker.enter_layer(&outer.scope, label.classes, label, own),
            layer: own_layer.map(Arc::from).or_else(|| outer.layer.clone()),
            is_hidden: outer.is_hidden,
            marker_group,
        }
    }
}

/// Whether a designer has named an element. Editors number the others after their kind, as in `circle6` or `Vector_2`.
fn has_label(node: Node) -> bool {
    let kinds = ["g", "group", "vector", "rectangle", "tspan"].iter().chain(&SHAPES).chain(&SHAPELESS);
    let is_given = |name: &String| !kinds.clone().any(|kind| words(name).concat() == *kind);
    names(node).iter().take(1).any(|name| is_given(name) && !names::classes(node).any(|class| class == name))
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
        let encloses = matches!(role, Role::Ground | Role::Bridge | Role::Area | Role::Marker);
        let (mut figures, mut points) = (Vec::new(), 0);
        for path in paths {
            let figure = path.figure(encloses, self.manner, &self.origin)?;
            points += figure.points().count();
            if points > limits::POINTS {
                return Err(limits::passed(&self.origin, limits::POINTS, "points"));
            }
            figures.push(figure);
        }
        Ok(Some(Thing { ends: paths[0].ends(), ..Thing::new(self.origin.clone(), figures) }))
    }
}
