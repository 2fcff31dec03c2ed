//! Parts of the plane that can be added and subtracted, for bridges and for a reader's doubts.

use i_overlay::core::fill_rule::FillRule as Fill;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use navbake_kernel::{planar, space};

use crate::affine::{self, disc};
use crate::{Figure, FillRule, Point, limits};

type Ring = Vec<[f64; 2]>;

/// Pieces, each an outline and then its holes. A point is inside where all the rings together wind round it. Pieces
/// may overlap until an operation has merged them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Region(Vec<Vec<Ring>>);

impl Region {
    /// All that the figures cover. One with a number out of range is left for the bake to refuse.
    pub(crate) fn of<'a>(figures: impl IntoIterator<Item = &'a Figure>) -> Self {
        Self(
            figures
                .into_iter()
                .filter(|figure| is_in_range(figure))
                .flat_map(|figure| Self::of_one(figure).0)
                .collect(),
        )
    }

    fn of_one(figure: &Figure) -> Self {
        let ring = |points: &Vec<Point>| Ring::from_iter(points.iter().map(|point| [point.x, point.y]));
        let filled = |rings: Vec<Ring>, fill| Self(vec![rings]).combine(&Self::default(), OverlayRule::Subject, fill);
        match figure {
            Figure::Polygon { outline, holes } => {
                let outline = filled(vec![ring(outline)], Fill::NonZero);
                let holes = holes.iter().flat_map(|hole| filled(vec![ring(hole)], Fill::NonZero).0);
                Some(Self(holes.collect()))
                    .filter(|holes| !holes.is_empty())
                    .map_or(outline.clone(), |holes| outline.less(&holes))
            }
            Figure::Compound { rings, fill } => filled(
                rings.iter().map(ring).collect(),
                if *fill == FillRule::EvenOdd { Fill::EvenOdd } else { Fill::NonZero },
            ),
            Figure::Circle { centre, radius } => Self::of_one(&disc([centre.x, centre.y], *radius)),
            Figure::Line { points, width } => {
                let points = ring(points);
                let joins = points.iter().skip(1).take(points.len().saturating_sub(2)).map(|&at| disc(at, width / 2.0));
                let bands = points.windows(2).filter(|ends| ends[0] != ends[1]).map(|ends| {
                    let (a, b) = (ends[0], ends[1]);
                    let scale = width / 2.0 / space::distance(a, b);
                    let aside = |[x, y]: [f64; 2], sign: f64| {
                        [x + sign * scale * (b[1] - a[1]), y - sign * scale * (b[0] - a[0])]
                    };
                    affine::polygon([aside(a, 1.0), aside(b, 1.0), aside(b, -1.0), aside(a, -1.0)])
                });
                Self::of(&Vec::from_iter(bands.chain(joins)))
            }
        }
    }

    pub(crate) fn less(&self, other: &Self) -> Self {
        self.combine(other, OverlayRule::Difference, Fill::NonZero)
    }

    pub(crate) fn within(&self, other: &Self) -> Self {
        self.combine(other, OverlayRule::Intersect, Fill::NonZero)
    }

    fn combine(&self, other: &Self, rule: OverlayRule, fill: Fill) -> Self {
        let rings = |region: &Self| Vec::from_iter(region.rings().filter(|ring| ring.len() > 2).cloned());
        let (subject, clip) = (rings(self), rings(other));
        let mut axes =
            [0, 1].map(|axis| Vec::from_iter(subject.iter().chain(&clip).flatten().map(|point| point[axis])));
        axes.iter_mut().for_each(|values| values.sort_unstable_by(f64::total_cmp));
        let spans =
            axes.each_ref().map(|values| values.last().zip(values.first()).map_or(0.0, |(high, low)| high - low));
        if subject.is_empty() || spans.iter().any(|&span| span < 1e-30) {
            return Self::default();
        }
        let mut pieces = subject.overlay(&clip, rule, fill);
        // i_overlay rounds to a grid of its own. Giving coordinates back keeps shapes that were flush from cracking.
        let rounding = spans[0].max(spans[1]) / f64::from(1 << 28);
        for point in pieces.iter_mut().flatten().flatten() {
            for (value, given) in point.iter_mut().zip(&axes) {
                let nearest = given.get(given.partition_point(|&own| own < *value - rounding));
                *value = nearest.copied().filter(|&own| own <= *value + rounding).unwrap_or(*value);
            }
        }
        Self(pieces)
    }

    pub(crate) fn rings(&self) -> impl Iterator<Item = &Ring> {
        self.0.iter().flatten()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In the level's units squared. It is right only after an operation.
    pub(crate) fn area(&self) -> f64 {
        self.rings().map(|ring| planar::area(ring)).sum::<f64>().abs()
    }

    /// How many pieces and how many rings it has after an operation. Closing a gap changes one or the other.
    pub(crate) fn topology(&self) -> [usize; 2] {
        [self.0.len(), self.rings().count()]
    }

    /// The middle of the box round its largest piece.
    pub(crate) fn place(&self) -> Option<[f64; 2]> {
        let outlines = self.0.iter().filter_map(|piece| piece.first());
        let largest = outlines.max_by(|a, b| planar::area(a).abs().total_cmp(&planar::area(b).abs()))?;
        affine::centre(&[affine::polygon(largest.iter().copied())])
    }

    pub(crate) fn into_figure(self) -> Figure {
        let rings = self.0.into_iter().flatten().map(|ring| ring.into_iter().map(Point::from).collect());
        Figure::Compound { rings: rings.collect(), fill: FillRule::NonZero }
    }
}

/// Whether a figure covers a point. On its edge the answer may be either.
pub(crate) fn covers(figure: &Figure, [x, y]: [f64; 2]) -> bool {
    let winding = |ring: &Vec<Point>| -> i32 {
        let crossed = planar::sides(ring).filter(|[a, b]| (a.y > y) != (b.y > y));
        let ahead = crossed.filter(|[a, b]| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x) > x);
        ahead.map(|[_, b]| if b.y > y { 1 } else { -1 }).sum()
    };
    let place = |point: &Point| [point.x, point.y, 0.0];
    match figure {
        Figure::Polygon { outline, holes } => winding(outline) != 0 && holes.iter().all(|hole| winding(hole) == 0),
        Figure::Compound { rings, fill: FillRule::NonZero } => rings.iter().map(winding).sum::<i32>() != 0,
        Figure::Compound { rings, .. } => rings.iter().map(winding).sum::<i32>() % 2 != 0,
        Figure::Circle { centre, radius } => space::distance([centre.x, centre.y], [x, y]) < *radius,
        Figure::Line { points, width } => points
            .windows(2)
            .any(|ends| planar::distance_to([place(&ends[0]), place(&ends[1])], [x, y, 0.0]) < width / 2.0),
    }
}

/// The rings of some figures, with outlines running one way and holes the other. A line of no width is a ring that
/// runs there and back.
pub fn rings(figures: &[Figure]) -> Vec<Vec<[f64; 2]>> {
    let bare_lines = figures.iter().filter(|figure| is_in_range(figure)).filter_map(|figure| match figure {
        Figure::Line { points, width: 0.0 } => {
            Some(points.iter().chain(points.iter().rev()).map(|at| [at.x, at.y]).collect())
        }
        _ => None,
    });
    Region::of(figures).0.into_iter().flatten().chain(bare_lines).collect()
}

pub(crate) fn is_in_range(figure: &Figure) -> bool {
    let mut numbers = figure.points().flat_map(|point| [point.x, point.y]).chain([figure.reach()]);
    numbers.all(|number| number.abs() <= limits::MAGNITUDE)
}
