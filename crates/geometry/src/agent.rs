//! The size of the character that a mesh is baked for.

use geo::{Area, ConvexHull, LineString, Polygon};
use navbake_level::internal::limits;
use navbake_level::{Diagnostic, Origin};

/// The body that must fit on the ground. The default is a point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AgentShape {
    radius: f64,
    footprint: Vec<[f64; 2]>,
}

impl AgentShape {
    /// A disc, with its radius in the level's units.
    ///
    /// # Errors
    /// The radius is negative or not finite.
    pub fn with_radius(radius: f64) -> Result<Self, Diagnostic> {
        if !(0.0..=limits::MAGNITUDE).contains(&radius) {
            let help = "give half the agent's width in the level's units: 0 or more";
            return Err(Diagnostic::new(&Origin::default(), format!("{radius:?} is no radius"), help));
        }
        Ok(Self { radius: radius.abs(), footprint: Vec::new() })
    }

    /// A convex polygon that does not turn. Its corners are in the level's units from the agent's reference point,
    /// in order either way round.
    ///
    /// # Errors
    /// The polygon is not convex, has no area, or has more than 256 corners.
    pub fn with_footprint(corners: &[[f64; 2]]) -> Result<Self, Diagnostic> {
        let refuse = |message: &str| {
            let help = "give 3 to 256 corners of a convex polygon, in order round it";
            Err(Diagnostic::new(&Origin::default(), message, help))
        };
        if corners.len() > 256 {
            return refuse("the footprint has too many corners");
        }
        if !corners.iter().flatten().all(|value| value.abs() <= limits::MAGNITUDE) {
            return refuse("a corner of the footprint is out of range");
        }
        let footprint = convex_hull(corners);
        let hull_area = polygon(&footprint).unsigned_area();
        if hull_area == 0.0 {
            return refuse("the footprint has no area");
        }
        // The tolerance admits a corner on a straight side, whose decimals do not land on it exactly.
        if (polygon(corners).unsigned_area() / hull_area - 1.0).abs() > 1e-9 {
            return refuse("the footprint is not convex");
        }
        let radius = footprint.iter().map(|[x, y]| (x * x + y * y).sqrt()).fold(0.0, f64::max);
        Ok(Self { radius, footprint })
    }

    /// How far the body reaches from its reference point, in the level's units.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The footprint's corners, with positive area. Empty for a disc.
    pub fn footprint(&self) -> &[[f64; 2]] {
        &self.footprint
    }
}

pub(crate) fn polygon(corners: &[[f64; 2]]) -> Polygon {
    Polygon::new(LineString::from(corners.to_vec()), Vec::new())
}

/// With positive area, and with its first corner not repeated.
pub(crate) fn convex_hull(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    polygon(points).convex_hull().exterior().coords().skip(1).map(|corner| [corner.x, corner.y]).collect()
}
