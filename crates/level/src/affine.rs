//! Maps of the plane, and the outlines that editors draw with them.

use std::f64::consts::PI;

use crate::{Figure, Point};

/// `[a, b, c, d, e, f]` takes (x, y) to (a x + c y + e, b x + d y + f), as in SVG.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Affine(pub(crate) [f64; 6]);

impl Affine {
    pub(crate) const IDENTITY: Self = Self([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);

    pub(crate) fn shift([x, y]: [f64; 2]) -> Self {
        Self([1.0, 0.0, 0.0, 1.0, x, y])
    }

    pub(crate) fn scale([x, y]: [f64; 2]) -> Self {
        Self([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    /// Clockwise on a screen with Y down. Quarter turns are exact, so that turned walls stay flush.
    pub(crate) fn turn(degrees: f64) -> Self {
        let (sin, cos) = libm::sincos((degrees % 360.0) * PI / 180.0);
        let [sin, cos] = [sin, cos].map(|value| if degrees % 90.0 == 0.0 { value.round() } else { value });
        Self([cos, sin, -sin, cos, 0.0, 0.0])
    }

    /// This map, followed by `next`.
    pub(crate) fn then(self, next: Self) -> Self {
        let ([a, b, c, d, e, f], [g, h, i, j, ..]) = (self.0, next.0);
        let [x, y] = next.apply([e, f]);
        Self([g * a + i * b, h * a + j * b, g * c + i * d, h * c + j * d, x, y])
    }

    pub(crate) fn apply(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [a, b, c, d, e, f] = self.0;
        [a * x + c * y + e, b * x + d * y + f]
    }

    /// Moves a figure's points. A line keeps its width.
    pub(crate) fn figure(self, mut figure: Figure) -> Figure {
        figure.points_mut().for_each(|point| *point = self.apply([point.x, point.y]).into());
        figure
    }

    /// About how much it lengthens a line at most.
    pub(crate) fn stretch(self) -> f64 {
        let [a, b, c, d, ..] = self.0;
        (a * a + b * b).max(c * c + d * d).sqrt()
    }
}

pub(crate) fn polygon(outline: impl IntoIterator<Item = [f64; 2]>) -> Figure {
    Figure::Polygon { outline: outline.into_iter().map(Point::from).collect(), holes: Vec::new() }
}

/// From the origin to the corner `size`.
pub(crate) fn rectangle([width, height]: [f64; 2]) -> Figure {
    polygon([[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]])
}

/// Covers the ellipse in the box from the origin to `size`. A unit of `size` is drawn `stretch` pixels long.
pub(crate) fn ellipse(size: [f64; 2], stretch: f64) -> Figure {
    rounded(size, size.map(|side| side / 2.0), stretch)
}

/// Covers a disc with 16 corners.
pub(crate) fn disc([x, y]: [f64; 2], radius: f64) -> Figure {
    Affine::shift([x - radius, y - radius]).figure(ellipse([2.0 * radius; 2], 0.0))
}

/// Covers a box whose corners are quarters of an ellipse with `radii`. It lies flush with the box's sides, and
/// within about half a pixel of the curve.
pub(crate) fn rounded(size: [f64; 2], radii: [f64; 2], stretch: f64) -> Figure {
    let pixels = radii[0].abs().max(radii[1].abs()) * stretch;
    let segments = ((PI * pixels.sqrt() / 4.0).ceil() as u32).clamp(4, 64);
    let half_angle = PI / f64::from(4 * segments);
    // How far in from the box's side a corner lies, as a fraction of the radius.
    let inset = |segment: u32| 1.0 - libm::cos(f64::from(2 * segment + 1) * half_angle) / libm::cos(half_angle);
    let corner = |index: u32| {
        let (quarter, segment) = (index / segments, index % segments);
        let segment = if quarter % 2 == 0 { segment } else { segments - 1 - segment };
        let [x, y] = [radii[0] * inset(segment), radii[1] * inset(segments - 1 - segment)];
        [if matches!(quarter, 1 | 2) { size[0] - x } else { x }, if quarter >= 2 { size[1] - y } else { y }]
    };
    polygon((0..4 * segments).map(corner))
}

/// The least and greatest corners of the box round some figures' points.
pub(crate) fn bounds(figures: &[Figure]) -> Option<[[f64; 2]; 2]> {
    let boxes = figures.iter().flat_map(Figure::points).map(|point| [[point.x, point.y]; 2]);
    boxes.reduce(|[low, high], [at, _]| [[0, 1].map(|k| low[k].min(at[k])), [0, 1].map(|k| high[k].max(at[k]))])
}

/// The middle of that box.
pub(crate) fn centre(figures: &[Figure]) -> Option<[f64; 2]> {
    bounds(figures).map(|[low, high]| [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0))
}
