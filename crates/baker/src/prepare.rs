//! The first stage of a bake: a scene becomes floors, and ledges get their links.

use std::borrow::Cow;
use std::ops::ControlFlow;

use navbake_geometry::AgentShape;
use navbake_level::{Diagnostic, Level};
use navbake_scene::{TileMemory, Walker};

use crate::progress::{Halt, Progress, Report, Stage};
use crate::settings::USUAL_HEIGHT;
use crate::{Settings, leaps};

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
        Self::reporting(original, settings, memory, &mut |_| Ok(())).map_err(|halt| halt.explain(original))
    }

    pub(crate) fn reporting(
        original: &'a Level,
        settings: &Settings,
        memory: Option<&TileMemory>,
        report: Report,
    ) -> Result<Self, Halt> {
        let walker = Walker {
            radius: least_width(&settings.agent) / 2.0,
            height: settings.height.unwrap_or(USUAL_HEIGHT),
            step: settings.step,
            slope: settings.slope,
        };
        let reach = leaps::Reach::of(settings, walker)?;
        let (mut level, mut settings) = (Cow::Borrowed(original), settings.clone());
        (settings.max_drop, settings.max_jump, settings.max_climb) = (0.0, 0.0, 0.0);
        if !original.scene.is_empty() {
            let mut report = |done, total| {
                report(Progress::new(Stage::Surface, done, total)).map_or(ControlFlow::Break(()), ControlFlow::Continue)
            };
            let floors = navbake_scene::floors(original, &walker, &settings.sampling(), memory, &mut report)?
                .ok_or(Halt::Cancelled)?;
            settings.step = floors.step;
            // The grid has seen to the headroom, and floors that it has fitted must not be cut for it again.
            settings
                .height
                .take_if(|_| !settings.faces && navbake_level::internal::found_ground(&floors.level).is_none());
            level = Cow::Owned(floors.level);
        }
        if let Some(reach) = reach {
            let links = leaps::generate(&level, &original.scene, &settings, &reach)?;
            level.to_mut().links.extend(links);
        }
        Ok(Self { level, settings })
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
