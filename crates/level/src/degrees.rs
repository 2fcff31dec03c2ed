//! Longitude and latitude, as metres on the plane that touches the WGS 84 ellipsoid at a level's middle.

/// The ellipsoid's equatorial radius in metres, and the square of its eccentricity.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// The farthest that a level may reach from its middle, in metres. Lengths there are short by 0.3%.
pub(crate) const FARTHEST: f64 = 500_000.0;

/// The box round some positions, in degrees. Longitudes run on past 180, so a level may lie across that meridian.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span(Option<[[f64; 2]; 2]>);

impl Span {
    pub(crate) fn add(&mut self, [longitude, latitude]: [f64; 2]) {
        let near = self.0.map_or(longitude, |[low, _]| low[0]);
        let at = [longitude - 360.0 * ((longitude - near) / 360.0).round(), latitude];
        let [low, high] = self.0.unwrap_or([at; 2]);
        self.0 = Some([[0, 1].map(|k| low[k].min(at[k])), [0, 1].map(|k| high[k].max(at[k]))]);
    }

    pub(crate) fn middle(self) -> [f64; 2] {
        self.0.map_or([0.0; 2], |[low, high]| [0, 1].map(|k| low[k].midpoint(high[k])))
    }

    /// Whether it is tiny beside its distance from (0, 0), as a town is in degrees and a level in its own units is not.
    pub(crate) fn is_like_a_place_on_earth(self) -> bool {
        let size = self.0.map_or(0.0, |[low, high]| (high[0] - low[0]).max(high[1] - low[1]));
        size > 0.0 && size < 1.0 && self.middle().iter().any(|degrees| degrees.abs() > 10.0 * size)
    }
}

pub(crate) fn is_in_range([longitude, latitude]: [f64; 2]) -> bool {
    longitude.abs() <= 360.0 && latitude.abs() <= 90.0
}

/// Metres east and north of `middle`. `None` beyond [`FARTHEST`].
pub(crate) fn project(position: [f64; 2], middle: [f64; 2]) -> Option<[f64; 2]> {
    // Axes through the Earth's centre, with X toward the middle's meridian, Y east and Z north.
    let in_space = |[longitude, latitude]: [f64; 2]| {
        let ((sin, cos), (east, ahead)) =
            (libm::sincos(latitude.to_radians()), libm::sincos((longitude - middle[0]).to_radians()));
        let normal = RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin * sin).sqrt();
        [normal * cos * ahead, normal * cos * east, normal * (1.0 - ECCENTRICITY_SQUARED) * sin]
    };
    let (at, origin, (sin, cos)) = (in_space(position), in_space(middle), libm::sincos(middle[1].to_radians()));
    let [x, y, z] = [0, 1, 2].map(|axis| at[axis] - origin[axis]);
    (x * x + y * y + z * z <= FARTHEST * FARTHEST).then_some([y, z * cos - x * sin])
}
