//! The first stage of a bake: a scene becomes floors, and the agent gets its links.

use std::borrow::Cow;
use std::ops::ControlFlow;

use navbake_geometry::AgentShape;
use navbake_level::{Diagnostic, Level};
use navbake_scene::{TileMemory, Walker};

use crate::progress::{Halt, Progress, Report, Stage};
use crate::settings::USUAL_HEIGHT;
use crate::{Settings, leaps, limited, sizes};

/// A level of shapes and links alone, and the settings with which it bakes to the same bytes as the original.
/// Checks and the viewer use it to bake one level several times.
#[derive(Debug)]
pub struct Prepared<'a> {
    /// Borrowed if there was nothing to do.
    pub level: Cow<'a, Level>,
    /// They generate no links.
    pub settings: Settings,
}

impl<'a> Prepared<'a> {
    /// On a level that is prepared already, this does nothing.
    pub fn new(original: &'a Level, settings: &Settings) -> Result<Self, Diagnostic> {
        Self::remembering(original, settings, None)
    }

    /// As [`new`](Self::new). Of a scene, it works out only the tiles that `memory` lacks, and leaves all its own there.
    pub fn remembering(
        original: &'a Level,
        settings: &Settings,
        memory: Option<&TileMemory>,
    ) -> Result<Self, Diagnostic> {
        Self::among(original, settings, &[], memory)
    }

    /// As [`remembering`](Self::remembering), with the ground that `settings` have in a file of these `sizes`. They
    /// stand in for the size of their name.
    pub fn among(
        original: &'a Level,
        settings: &Settings,
        sizes: &[Settings],
        memory: Option<&TileMemory>,
    ) -> Result<Self, Diagnostic> {
        if !sizes.is_empty() {
            sizes::check(original, sizes)?;
        }
        let others = sizes.iter().filter(|other| other.name != settings.name);
        let found = Found::new(original, settings, others, memory, &mut |_| Ok(()));
        found.map_err(|halt| halt.explain(original))?.fit(original, settings)
    }
}

/// A level with the ground of its scene found, which serves all the sizes that [share](shares_ground) it.
#[derive(Clone)]
pub(crate) struct Found<'a> {
    level: Cow<'a, Level>,
    /// These two take the place of the settings' own.
    step: f64,
    height: Option<f64>,
}

impl<'a> Found<'a> {
    /// The ground is found for the narrowest of those that share it, since that holds the ground of the wider.
    pub(crate) fn new<'s>(
        original: &'a Level,
        settings: &Settings,
        others: impl Iterator<Item = &'s Settings>,
        memory: Option<&TileMemory>,
        report: Report,
    ) -> Result<Self, Halt> {
        if original.scene.is_empty() {
            return Ok(Self { level: Cow::Borrowed(original), step: settings.step, height: settings.height });
        }
        let mut narrowest = walker(settings);
        let radii = others.filter(|other| shares_ground(settings, other)).map(|other| walker(other).radius);
        narrowest.radius = radii.fold(narrowest.radius, f64::min);
        let mut report = |done, total| {
            report(Progress::new(Stage::Surface, done, total)).map_or(ControlFlow::Break(()), ControlFlow::Continue)
        };
        let floors = navbake_scene::floors(original, &narrowest, &settings.sampling(), memory, &mut report)?
            .ok_or(Halt::Cancelled)?;
        // The grid has seen to the headroom, and floors that it has fitted must not be cut for it again.
        let height = settings
            .height
            .filter(|_| settings.faces || navbake_level::internal::found_ground(&floors.level).is_some());
        Ok(Self { level: Cow::Owned(floors.level), step: floors.step, height })
    }

    /// Gives it the links of one size.
    pub(crate) fn fit(self, original: &Level, settings: &Settings) -> Result<Prepared<'a>, Diagnostic> {
        let reach = leaps::Reach::of(settings, walker(settings))?;
        let Self { mut level, step, height } = self;
        let settings = Settings { step, height, max_drop: 0.0, max_jump: 0.0, max_climb: 0.0, ..settings.clone() };
        limited::keep_links_for(&settings.name, &mut level);
        if let Some(reach) = reach {
            let links = leaps::generate(&level, &original.scene, &settings, &reach)?;
            level.to_mut().links.extend(links);
        }
        Ok(Prepared { level, settings })
    }
}

/// Whether two sizes stand on the same ground of a scene, but for their margins.
pub(crate) fn shares_ground(one: &Settings, other: &Settings) -> bool {
    let key =
        |own: &Settings| (own.height, own.step, own.slope, own.faces, own.cell_size, own.height_error, own.max_gap);
    key(one) == key(other) && one.steep == other.steep
}

fn walker(settings: &Settings) -> Walker {
    Walker {
        radius: least_width(&settings.agent) / 2.0,
        height: settings.height.unwrap_or(USUAL_HEIGHT),
        step: settings.step,
        slope: settings.slope,
    }
}

fn least_width(agent: &AgentShape) -> f64 {
    let corners = agent.footprint();
    let widths = corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| {
        let across = [b[1] - a[1], a[0] - b[0]];
        leaps::width_along(agent, across.map(|value| value / (across[0] * across[0] + across[1] * across[1]).sqrt()))
    });
    widths.fold(2.0 * agent.radius(), f64::min)
}
