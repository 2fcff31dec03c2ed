//! Turns the paths that usvg finds into figures in the page's pixels.

use std::collections::HashMap;

use navbake_kernel::ring::sides;
use navbake_kernel::space::{area, turn};
use usvg::tiny_skia_path::{self, PathSegment};

use crate::affine::{self, Affine};
use crate::diagnostic::Parsed;
use crate::{Figure, FillRule, Origin, Point, limits};

/// How far a chord may lie from its curve, in pixels and as a fraction of the curve's length. The lesser holds.
const FLATNESS: [f64; 2] = [0.2, 0.004];

type Ring = Vec<[f64; 2]>;

/// A path where it is drawn.
pub(super) struct Placed<'a> {
    path: &'a usvg::Path,
    place: Affine,
    /// The convex outlines that clip it, as a frame does.
    frames: Vec<Ring>,
    /// Whether a mask, or a clip of another shape, hides some of it.
    pub(super) is_masked: bool,
}

/// What the XML says of an element's paths, and usvg does not.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    /// It asks for a polygon that covers the curve.
    pub(super) is_ellipse: bool,
    /// Its stroke's width is in the page's pixels.
    pub(super) has_fixed_stroke: bool,
}

/// The paths of each element, by its id. The paths of a `<use>` are its own.
pub(super) fn collect(tree: &usvg::Tree) -> HashMap<&str, Vec<Placed<'_>>> {
    fn walk<'a>(group: &'a usvg::Group, outer: &Context<'a>, found: &mut HashMap<&'a str, Vec<Placed<'a>>>) {
        let mut context = Context { place: to_affine(group.transform()).then(outer.place), ..outer.clone() };
        context.id = if group.id().is_empty() { outer.id } else { group.id() };
        let frame = group.clip_path().map(|clip| frame(clip, context.place));
        context.is_masked |= group.mask().is_some() || matches!(frame, Some(None));
        context.frames.extend(frame.flatten());
        for node in group.children() {
            match node {
                usvg::Node::Group(inner) => walk(inner, &context, found),
                usvg::Node::Path(path) => {
                    let Context { id, place, frames, is_masked } = context.clone();
                    let id = if path.id().is_empty() { id } else { path.id() };
                    found.entry(id).or_default().push(Placed { path, place, frames, is_masked });
                }
                _ => {}
            }
        }
    }
    let mut found = HashMap::new();
    walk(tree.root(), &Context { id: "", place: Affine::IDENTITY, frames: Vec::new(), is_masked: false }, &mut found);
    found
}

#[derive(Clone)]
struct Context<'a> {
    id: &'a str,
    place: Affine,
    frames: Vec<Ring>,
    is_masked: bool,
}

impl Placed<'_> {
    /// What the path covers: its fill, or with none its stroke. Where `outline_encloses`, a closed path with no fill
    /// covers its inside.
    pub(super) fn figure(&self, outline_encloses: bool, manner: Manner, origin: &Origin) -> Parsed<Figure> {
        let data = self.path.data();
        let mut rings = flatten(data, self.place).ok_or_else(|| limits::passed(origin, limits::POINTS, "points"))?;
        let is_closed = data.segments().any(|segment| segment == PathSegment::Close);
        let is_filled = self.is_filled() && rings.iter().any(|ring| !is_straight(ring));
        if let Some(band) = (!(is_filled || (is_closed && outline_encloses))).then(|| self.band(manner)).flatten() {
            return Ok(band);
        }
        if let Some(frame) = data.compute_tight_bounds().filter(|_| manner.is_ellipse) {
            let place = Affine::shift([frame.x(), frame.y()].map(f64::from)).then(self.place);
            let ellipse = affine::ellipse([frame.width(), frame.height()].map(f64::from), place.stretch());
            rings = vec![ellipse.points().map(|point| place.apply([point.x, point.y])).collect()];
        }
        let is_even_odd = self.path.fill().is_some_and(|fill| fill.rule() == usvg::FillRule::EvenOdd);
        Ok(self.clipped(rings, if is_even_odd { FillRule::EvenOdd } else { FillRule::NonZero }))
    }

    /// The stroke round a filled path, which [`figure`](Self::figure) leaves out.
    pub(super) fn border(&self, manner: Manner) -> Option<Figure> {
        (self.is_filled() && self.is_stroked()).then(|| self.band(manner)).flatten()
    }

    /// What the stroke covers, with its dashes closed up. A clear one counts only where there is no fill at all.
    fn band(&self, manner: Manner) -> Option<Figure> {
        let stroke = self.path.stroke().filter(|_| self.is_stroked() || self.path.fill().is_none())?;
        let (data, solid) = (self.path.data(), tiny_skia_path::Stroke { dash: None, ..stroke.to_tiny_skia() });
        let rings = if manner.has_fixed_stroke {
            let [sx, ky, kx, sy, tx, ty] = self.place.0.map(|value| value as f32);
            let on_page = data.clone().transform(usvg::Transform { sx, ky, kx, sy, tx, ty });
            on_page.and_then(|path| flatten(&path.stroke(&solid, 1.0)?, Affine::IDENTITY))
        } else {
            data.stroke(&solid, self.place.stretch().clamp(1.0, 1e3) as f32).and_then(|band| flatten(&band, self.place))
        };
        Some(self.clipped(rings.unwrap_or_default(), FillRule::NonZero))
    }

    fn clipped(&self, rings: Vec<Ring>, fill: FillRule) -> Figure {
        let rings = rings.into_iter().map(|ring| self.frames.iter().fold(ring, clip)).filter(|ring| !ring.is_empty());
        Figure::Compound { rings: rings.map(|ring| ring.into_iter().map(Point::from).collect()).collect(), fill }
    }

    /// The first and last points of an open path.
    pub(super) fn ends(&self) -> Option<[[f64; 2]; 2]> {
        let data = self.path.data();
        let ends = [data.points().first()?, data.points().last()?].map(|&point| self.place.apply(to_pair(point)));
        data.segments().all(|segment| segment != PathSegment::Close).then_some(ends)
    }

    /// A fill that paints nothing is no fill.
    pub(super) fn is_filled(&self) -> bool {
        self.path.fill().is_some_and(|fill| fill.opacity().get() > 0.0)
    }

    fn is_stroked(&self) -> bool {
        self.path.stroke().is_some_and(|stroke| stroke.opacity().get() > 0.0)
    }

    pub(super) fn is_visible(&self) -> bool {
        self.path.is_visible() && (self.is_filled() || self.is_stroked())
    }
}

/// Makes coordinates equal that differ only by usvg's 32-bit rounding, so that shapes drawn flush leave no crack.
pub(super) fn mend_rounding(figures: &mut [&mut Figure], page_extent: f64) {
    let mut points: Vec<&mut Point> = figures.iter_mut().flat_map(|figure| figure.points_mut()).collect();
    let tolerance = page_extent * 4.0 * f64::from(f32::EPSILON);
    let axes: [fn(&mut Point) -> &mut f64; 2] = [|point| &mut point.x, |point| &mut point.y];
    for axis in axes {
        let mut values: Vec<&mut f64> = points.iter_mut().map(|point| axis(point)).collect();
        values.sort_unstable_by(|a, b| a.total_cmp(b));
        let (mut first, mut shared) = (f64::NEG_INFINITY, 0.0);
        for value in values.into_iter().filter(|value| value.is_finite()) {
            if *value - first > tolerance {
                let round = (*value * 16.0).round() / 16.0;
                (first, shared) = (*value, if (round - *value).abs() <= tolerance { round } else { *value });
            }
            *value = shared;
        }
    }
}

/// One ring for each subpath. `None` past [`limits::POINTS`].
fn flatten(path: &tiny_skia_path::Path, place: Affine) -> Option<Vec<Ring>> {
    let (mut rings, mut points) = (Vec::<Ring>::new(), 0);
    let at = |point| place.apply(to_pair(point));
    for segment in path.segments() {
        let controls = match segment {
            PathSegment::MoveTo(to) => {
                rings.push(vec![at(to)]);
                continue;
            }
            PathSegment::Close => continue,
            PathSegment::LineTo(to) => vec![at(to)],
            PathSegment::QuadTo(control, to) => vec![at(control), at(to)],
            PathSegment::CubicTo(first, second, to) => vec![at(first), at(second), at(to)],
        };
        let ring = rings.last_mut()?;
        let curve: Ring = ring.last().copied().into_iter().chain(controls).collect();
        let segments = segment_count(&curve);
        ring.extend((1..=segments).map(|segment| bezier(curve.clone(), segment as f64 / segments as f64)));
        points += segments;
        if points > limits::POINTS {
            return None;
        }
    }
    Some(rings)
}

/// How many equal segments keep a Bézier curve within [`FLATNESS`], by Wang's bound.
fn segment_count(curve: &[[f64; 2]]) -> usize {
    let length: f64 = curve.windows(2).map(|p| libm::hypot(p[1][0] - p[0][0], p[1][1] - p[0][1])).sum();
    let bend = |p: &[[f64; 2]]| libm::hypot(p[0][0] - 2.0 * p[1][0] + p[2][0], p[0][1] - 2.0 * p[1][1] + p[2][1]);
    let degree = curve.len() as f64 - 1.0;
    let sag = degree * (degree - 1.0) / 8.0 * curve.windows(3).map(bend).fold(0.0, f64::max);
    ((sag / FLATNESS[0].min(FLATNESS[1] * length)).sqrt().ceil() as usize).clamp(1, 256)
}

/// De Casteljau's construction, which is exact at the curve's end.
fn bezier(mut curve: Ring, fraction: f64) -> [f64; 2] {
    for last in (1..curve.len()).rev() {
        for index in 0..last {
            curve[index] = [0, 1].map(|axis| (1.0 - fraction) * curve[index][axis] + fraction * curve[index + 1][axis]);
        }
    }
    curve[0]
}

/// A clip's outline with positive area, if it is a single convex one.
fn frame(clip: &usvg::ClipPath, place: Affine) -> Option<Ring> {
    let (mut group, mut place) = (clip.root(), to_affine(clip.transform()).then(place));
    let path = loop {
        match group.children() {
            [usvg::Node::Group(inner)] if inner.clip_path().is_none() => {
                (group, place) = (inner, to_affine(inner.transform()).then(place));
            }
            [usvg::Node::Path(path)] if clip.clip_path().is_none() => break path,
            _ => return None,
        }
    };
    let [mut ring] = <[Ring; 1]>::try_from(flatten(path.data(), place)?).ok().filter(|[ring]| ring.len() <= 256)?;
    if area(&ring) < 0.0 {
        ring.reverse();
    }
    let is_convex = sides(&ring).all(|(a, b)| ring.iter().all(|&point| turn(a, b, point) >= -1e-3));
    is_convex.then_some(ring)
}

/// The part of a ring that is inside a convex frame.
fn clip(ring: Ring, frame: &Ring) -> Ring {
    sides(frame).fold(ring, |ring, (from, to)| navbake_kernel::clip::clip(&ring, |point| turn(from, to, point)))
}

fn is_straight(ring: &Ring) -> bool {
    sides(ring).all(|(a, b)| turn(ring[0], a, b) == 0.0)
}

fn to_pair(point: tiny_skia_path::Point) -> [f64; 2] {
    [point.x.into(), point.y.into()]
}

fn to_affine(usvg::Transform { sx, ky, kx, sy, tx, ty }: usvg::Transform) -> Affine {
    Affine([sx, ky, kx, sy, tx, ty].map(f64::from))
}
