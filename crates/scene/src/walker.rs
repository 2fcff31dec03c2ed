//! The agent's size, and how finely a scene is sampled for it.

use navbake_level::internal::limits;
use navbake_level::{Diagnostic, Origin};

/// The agent, as far as it decides where one can stand. Lengths are in the level's units.
#[derive(Clone, Copy, Debug)]
pub struct Walker {
    /// Half its least width.
    pub radius: f64,
    /// The headroom that it needs.
    pub height: f64,
    /// The highest that it steps up or down.
    pub step: f64,
    /// The steepest ground that it stands on, in degrees.
    pub slope: f64,
}

/// How a scene's ground is found, beyond the agent's size. Lengths are in the level's units.
#[derive(Clone, Debug, Default)]
pub struct Sampling {
    /// Whether the faces are taken as they are, with no grid.
    pub faces: bool,
    /// The side of a cell, if not [`Walker::cell`].
    pub cell: Option<f64>,
    /// How far the detail mesh may lie from the scene. By default it suits the cell.
    pub height_error: Option<f64>,
    /// Gaps in the ground up to this wide are walked over.
    pub max_gap: f64,
    /// Ground steeper than each of these degrees is an area of that cost.
    pub steep: Vec<(f64, f64)>,
}

impl Sampling {
    pub(crate) fn validate(&self) -> Result<(), Diagnostic> {
        let is_size = |value: f64| (1e-9..=limits::MAGNITUDE).contains(&value);
        let is_bad = |&&(degrees, cost): &&(f64, f64)| {
            !((0.0..90.0).contains(&degrees) && (1.0..=limits::MAGNITUDE).contains(&cost))
        };
        let (message, help) = if let Some(cell) = self.cell.filter(|&cell| !is_size(cell)) {
            (format!("{cell:?} is no cell size"), "give more than 0")
        } else if let Some(error) = self.height_error.filter(|&error| !is_size(error)) {
            (format!("{error:?} is no height error"), "give more than 0")
        } else if self.max_gap != 0.0 && !is_size(self.max_gap) {
            (format!("{:?} is no width for a gap", self.max_gap), "give 0 or more")
        } else if let Some((degrees, cost)) = self.steep.iter().find(is_bad) {
            let help = "give degrees from 0 to less than 90, and a cost of at least 1";
            (format!("{degrees:?}={cost:?} is no rule for steep ground"), help)
        } else {
            return Ok(());
        };
        Err(Diagnostic::new(&Origin::default(), message, help))
    }
}

impl Walker {
    /// The default cell size: about a third of the radius. It is a round number, since designers put walls at those.
    pub fn cell(&self) -> f64 {
        let wanted = (self.radius / 3.0).clamp(self.height / 18.0, self.height / 6.0);
        round_sizes(wanted).take_while(|&size| size <= wanted * 1.001).last().unwrap_or(wanted)
    }

    pub(crate) fn validate(&self) -> Result<(), Diagnostic> {
        let is_size = |value: f64| (1e-9..=limits::MAGNITUDE).contains(&value);
        let (message, help) = match *self {
            Self { height, .. } if !is_size(height) => (format!("{height:?} is no height"), "give more than 0"),
            Self { step, height, .. } if !(0.0..height).contains(&step) => (
                format!("a step of {step:?} does not suit a height of {height}"),
                "give a --step from 0 to less than --height",
            ),
            Self { slope, .. } if !(0.0..90.0).contains(&slope) => {
                (format!("{slope:?} is no slope"), "give degrees from 0 to less than 90")
            }
            _ => return Ok(()),
        };
        Err(Diagnostic::new(&Origin::default(), message, help))
    }
}

/// 1, 1.25, 2, 2.5 and 5 times the powers of ten, rising from below `size`.
pub(crate) fn round_sizes(size: f64) -> impl Iterator<Item = f64> {
    let first = libm::log10(size).floor() as i32 - 3;
    // Through text, so that each is the very number that a designer would type.
    (first..first + 40)
        .flat_map(|exponent| [100, 125, 200, 250, 500].map(|digits| format!("{digits}e{exponent}")))
        .filter_map(|text| text.parse().ok())
}
