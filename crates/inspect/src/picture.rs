//! A map of a mesh for people. Its colours are from Okabe and Ito's set, which the colour-blind can tell apart.

use std::collections::BTreeMap;

use navbake_check::words;
use navbake_kernel::planar::{area, between, middle, sides};
use navbake_kernel::space;
use navbake_runtime::{FlowField, NavMesh, Path, Polygon, Position, Query};

use crate::storeys::{HEIGHT_COLOURS, Storey, Storeys, floor_at};
use crate::svg::{BACKGROUND, Canvas};

/// The largest island has the first; the others take the rest in turn.
const ISLANDS: [&str; 4] = ["#eef1f4", "#c5cdd6", "#d9d2c3", "#b4c4c0"];
const AREAS: [&str; 4] = ["#e69f00", "#56b4e9", "#009e73", "#f0e442"];
const DOOR: &str = "#cc79a7";
const LINK: &str = "#0072b2";
const PATH: &str = "#d55e00";

/// What to draw.
#[derive(Clone, Debug)]
pub struct Picture<'a> {
    mesh: &'a NavMesh,
    /// The longer side, in pixels.
    pub size: u32,
    /// The one floor to draw, by its place among the mesh's. With none, all are drawn, the higher over the lower.
    pub floor: Option<usize>,
    /// A path to draw over the mesh.
    pub path: Option<&'a Path>,
    /// A flow field to draw as arrows.
    pub flow: Option<&'a FlowField>,
    /// The doors to draw as closed.
    pub closed_doors: &'a [String],
}

impl<'a> Picture<'a> {
    /// The longer side unless another is asked for, in pixels.
    pub const USUAL_SIZE: u32 = 1200;

    /// The mesh with its areas, doors, links and markers.
    pub fn new(mesh: &'a NavMesh) -> Self {
        Self { mesh, size: Self::USUAL_SIZE, floor: None, path: None, flow: None, closed_doors: &[] }
    }

    /// The picture as an SVG document.
    pub fn to_svg(&self) -> String {
        let mut canvas = Canvas::new(&self.mesh.info(), self.size);
        let mut labels = Vec::new();
        let (storeys, query) = (Storeys::of(self.mesh), Query::new(self.mesh));
        // What is on no floor shows with each.
        let shows = |at| self.floor.is_none_or(|only| floor_at(&query, at).is_none_or(|floor| floor == only));
        for floor in storeys.floors.iter().filter(|floor| self.floor.is_none_or(|only| only == floor.index)) {
            if storeys.heights.is_some() {
                draw_heights(&mut canvas, &storeys, floor);
            } else {
                self.draw_islands(&mut canvas, floor);
            }
            self.draw_zones(&mut canvas, floor, &mut labels);
            self.draw_edges(&mut canvas, floor, storeys.heights.is_some());
        }
        if let Some(flow) = self.flow {
            draw_flow(&mut canvas, &storeys, self.floor, flow);
        }
        self.draw_links(&mut canvas, &shows, &mut labels);
        if let Some(path) = self.path {
            draw_path(&mut canvas, path, &shows);
        }
        for marker in self.mesh.markers().filter(|marker| shows(marker.position())) {
            let [x, y] = canvas.pixel(marker.position());
            canvas.dot([x, y], 5.0, "#fff");
            labels.push(([x, y - 17.0], marker.name().to_owned()));
        }
        labels.iter().for_each(|(at, text)| canvas.label(*at, text));
        if let Some(heights) = storeys.heights {
            draw_scale(&mut canvas, heights);
        }
        canvas.finish()
    }

    fn draw_islands(&self, canvas: &mut Canvas, floor: &Storey) {
        let mut islands = vec![(0.0, Vec::new()); self.mesh.info().islands];
        for polygon in self.mesh.polygons() {
            let (ring, (size, rings)) = (ring(canvas, polygon), &mut islands[polygon.island()]);
            *size += area(&ring).abs();
            rings.extend((polygon.floor() == floor.index).then_some(ring));
        }
        islands.sort_by(|a, b| b.0.total_cmp(&a.0));
        let tints = ISLANDS[..1].iter().chain(ISLANDS[1..].iter().cycle());
        for ((_, rings), tint) in islands.into_iter().zip(tints) {
            canvas.chains("island", &format!(r#"fill="{tint}""#), rings);
        }
    }

    fn draw_zones(&self, canvas: &mut Canvas, floor: &Storey, labels: &mut Vec<([f64; 2], String)>) {
        // Every area is listed, so that each has one colour on all floors.
        let mut areas =
            BTreeMap::from_iter(self.mesh.areas().map(|own| ((own.name(), own.cost().to_bits()), Vec::new())));
        let mut doors = BTreeMap::<_, Vec<_>>::new();
        for &polygon in &floor.polygons {
            if let Some(area) = polygon.area() {
                areas.entry((area.name(), area.cost().to_bits())).or_default().push(ring(canvas, polygon));
            }
            polygon.door_names().for_each(|door| doors.entry(door).or_default().push(ring(canvas, polygon)));
        }
        for (((name, cost), rings), colour) in
            areas.into_iter().zip(AREAS.iter().cycle()).filter(|own| !own.0.1.is_empty())
        {
            labels.push((label_point(&rings), format!("{name} ×{}", f64::from_bits(cost))));
            canvas.chains("area", &format!(r#"fill="{colour}" fill-opacity="0.55""#), rings);
        }
        for (name, rings) in doors {
            let is_closed = self.closed_doors.iter().any(|closed| closed == name);
            labels.push((label_point(&rings), if is_closed { format!("{name} (closed)") } else { name.to_owned() }));
            let opacity = if is_closed { 1.0 } else { 0.45 };
            canvas.chains("door", &format!(r#"fill="{DOOR}" fill-opacity="{opacity}""#), rings);
        }
    }

    fn draw_edges(&self, canvas: &mut Canvas, floor: &Storey, has_heights: bool) {
        let (mut portals, mut walls) = (Vec::new(), Vec::new());
        for &polygon in &floor.polygons {
            let ring = ring(canvas, polygon);
            for (side, beyond) in sides(&ring).zip(polygon.neighbours()) {
                match beyond.and_then(|id| self.mesh.polygon(id).ok()) {
                    Some(other) => {
                        portals.extend((other.id() > polygon.id() || other.floor() != floor.index).then_some(side))
                    }
                    None => walls.extend(has_heights.then_some(side)),
                }
            }
        }
        // Lines thin out as they crowd, so that a large level does not turn grey.
        let width = (f64::from(self.size) / 30.0 / (portals.len() as f64).sqrt()).clamp(0.3, 1.0);
        canvas.chains(
            "portals",
            &format!(r##"stroke="#57606a" stroke-opacity="0.45" stroke-width="{width:.2}""##),
            portals,
        );
        // Where one floor lies over another, the background does not show its edge.
        canvas.chains("walls", &format!(r#"stroke="{BACKGROUND}" stroke-width="{:.2}""#, 1.5 * width), walls);
    }

    fn draw_links(&self, canvas: &mut Canvas, shows: &dyn Fn(Position) -> bool, labels: &mut Vec<([f64; 2], String)>) {
        let mut uses = BTreeMap::<_, usize>::new();
        for link in self.mesh.links().filter(|link| link.ends().into_iter().any(shows)) {
            let [from, to] = link.ends().map(|end| canvas.pixel(end));
            canvas.chains(
                "link",
                &format!(r#"stroke="{LINK}" stroke-width="2.5" stroke-dasharray="2 6""#),
                [[from, to]],
            );
            let heads = [(from, to), (to, from)].map(|(tail, tip)| arrowhead(tail, tip, 10.0));
            canvas.chains(
                "link",
                &format!(r#"stroke="{LINK}" stroke-width="2.5""#),
                heads.into_iter().take(if link.is_one_way() { 1 } else { 2 }),
            );
            // Generated links are many, and share two names.
            if *uses.entry(link.name()).and_modify(|count| *count += 1).or_insert(1) <= 3 {
                labels.push(([from[0].midpoint(to[0]), from[1].midpoint(to[1]) - 16.0], link.name().to_owned()));
            }
        }
    }
}

fn draw_heights(canvas: &mut Canvas, storeys: &Storeys, floor: &Storey) {
    for (band, rings) in storeys.bands(floor) {
        let rings = Vec::from_iter(rings.iter().map(|ring| Vec::from_iter(ring.iter().map(|&at| canvas.pixel(at)))));
        // The stroke covers the hairline between two bands.
        let colour = HEIGHT_COLOURS[band];
        canvas.chains("height", &format!(r#"fill="{colour}" stroke="{colour}" stroke-width="0.5""#), rings);
    }
}

/// A row under the map, which grows the canvas.
fn draw_scale(canvas: &mut Canvas, [low, high]: [f64; 2]) {
    const SWATCH: f64 = 10.0;
    let [from, to] = [low, high].map(|height| words::number(height, 100.0 * (high - low)));
    let texts = [format!("height {from}"), to];
    let widths = texts.each_ref().map(|text| 8.0 * text.len() as f64 + 12.0);
    let (left, y) = (20.0 + widths[0], canvas.size[1] + 2.0);
    let right = left + SWATCH * HEIGHT_COLOURS.len() as f64;
    canvas.size = [canvas.size[0].max(right + widths[1]), y + 22.0];
    for (place, colour) in (0..).zip(HEIGHT_COLOURS) {
        let [start, end] = [place, place + 1].map(|edge| left + SWATCH * f64::from(edge));
        canvas.chains(
            "scale",
            &format!(r#"fill="{colour}""#),
            [[[start, y - 7.0], [end, y - 7.0], [end, y + 7.0], [start, y + 7.0]]],
        );
    }
    canvas.label([left - widths[0] / 2.0, y], &texts[0]);
    canvas.label([right + widths[1] / 2.0, y], &texts[1]);
}

fn draw_flow(canvas: &mut Canvas, storeys: &Storeys, floor: Option<usize>, field: &FlowField) {
    /// Pixels between two arrows.
    const SPACING: f64 = 22.0;
    let [first, second] = [0.5, 1.5].map(|place| canvas.position([place * SPACING; 2]));
    let (spacing, counts) = ([second.x - first.x, second.y - first.y], canvas.size.map(|side| (side / SPACING) as u32));
    let mut strokes = Vec::new();
    for at in storeys.ground_on_grid(floor, first.into(), spacing, counts) {
        let Some(flow) = field.at(at).ok().filter(|flow| flow.distance > 0.0) else { continue };
        let middle = canvas.pixel(at);
        let ahead =
            canvas.pixel([at.x + flow.distance * flow.direction[0], at.y + flow.distance * flow.direction[1]].into());
        let reach = 0.33 * SPACING / space::distance(middle, ahead);
        let [tail, tip] = [-reach, reach].map(|fraction| space::between(middle, ahead, fraction));
        strokes.extend([vec![tail, tip], arrowhead(tail, tip, 4.5).to_vec()]);
    }
    canvas.chains("flow", &format!(r#"stroke="{LINK}" stroke-width="1.3""#), strokes);
}

fn draw_path(canvas: &mut Canvas, path: &Path, shows: &dyn Fn(Position) -> bool) {
    let strokes = [(false, "none"), (true, "1 8")].map(|link| [(link, false, 1.5), (link, true, 4.0)]);
    // It is thin where it is on a floor that is not drawn.
    for ((is_link, dashes), is_shown, width) in strokes.into_iter().flatten() {
        let steps = path.steps().filter(|step| step.link.is_some() == is_link);
        let steps = steps.filter(|step| shows(between([step.from, step.to], 0.5)) == is_shown);
        let steps: Vec<_> = steps.map(|step| [step.from, step.to].map(|end| canvas.pixel(end))).collect();
        canvas.chains("path", &format!(r#"stroke="{PATH}" stroke-width="{width}" stroke-dasharray="{dashes}""#), steps);
    }
    for &end in [path.points().first(), path.points().last()].into_iter().flatten() {
        canvas.dot(canvas.pixel(end), 7.0, PATH);
    }
}

/// Two barbs of the given length in pixels, meeting at `tip`.
fn arrowhead(tail: [f64; 2], tip: [f64; 2], length: f64) -> [[f64; 2]; 3] {
    let scale = length / space::distance(tail, tip).max(1e-9);
    let [x, y] = [0, 1].map(|axis| (tail[axis] - tip[axis]) * scale);
    [[tip[0] + x - y / 2.0, tip[1] + y + x / 2.0], tip, [tip[0] + x + y / 2.0, tip[1] + y - x / 2.0]]
}

fn ring(canvas: &Canvas, polygon: Polygon) -> Vec<[f64; 2]> {
    polygon.vertices().map(|vertex: Position| canvas.pixel(vertex)).collect()
}

/// The middle of the largest ring, which unlike the middle of them all is sure to lie in one.
fn label_point(rings: &[Vec<[f64; 2]>]) -> [f64; 2] {
    let largest = rings.iter().max_by(|a, b| area(a).abs().total_cmp(&area(b).abs()));
    largest.map_or([0.0; 2], |ring| space::flat(middle(ring.iter().map(|&[x, y]| [x, y, 0.0]))))
}
