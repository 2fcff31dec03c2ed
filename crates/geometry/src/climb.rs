//! How far up an agent steps, and how much headroom it needs.

use navbake_level::{Diagnostic, Origin};

/// Two heights that are this many lattice units apart may differ only by rounding.
pub(crate) const SAME_LEVEL: f64 = 64.0;

/// How an agent meets a change of height, in the level's units.
#[derive(Clone, Copy, Debug)]
pub struct Climb {
    /// The greatest rise at which two floors join.
    pub step: f64,
    /// The headroom that it needs, if any.
    pub height: Option<f64>,
}

impl Climb {
    pub(crate) fn validate(&self) -> Result<(), Diagnostic> {
        for (what, value) in [("step", self.step), ("height", self.height.unwrap_or(0.0))] {
            if !(0.0..=navbake_level::internal::limits::MAGNITUDE).contains(&value) {
                let help = "give 0 or more, in the level's units";
                return Err(Diagnostic::new(&Origin::default(), format!("{value:?} is no {what} for an agent"), help));
            }
        }
        Ok(())
    }

    /// The step with room for rounding, so that stairs drawn exactly that high can be climbed.
    pub(crate) fn most_rise(&self, lattice_unit: f64) -> f64 {
        self.step * (1.0 + 1e-5) + SAME_LEVEL * lattice_unit
    }
}
