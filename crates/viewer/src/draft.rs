//! A level baked for looking at: with no index, and with the stages before the mesh.

use std::borrow::Cow;

use navbake_baker::internal::{Prepared, TileMemory, triangulate};
use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_level::{Diagnostic, Level};
use navbake_project::Job;
use navbake_runtime::NavMesh;

use crate::scene;
use crate::source::Source;

pub(crate) struct Draft {
    /// With a scene's ground found and its links generated, for the bakes that follow.
    pub(crate) level: Level,
    pub(crate) settings: Settings,
    pub(crate) mesh: NavMesh,
    pub(crate) warnings: Vec<Diagnostic>,
    /// JSON.
    pub(crate) scene: String,
}

impl Draft {
    /// `settings` stand in for the job's own.
    pub(crate) fn of(
        job: &Job,
        level: Level,
        settings: &Settings,
        tiles: Option<&TileMemory>,
    ) -> Result<Self, Diagnostic> {
        let (drawn, prepared) = (level.walkable.len(), job.prepare(&level, settings, tiles)?);
        let (level, settings) = match prepared {
            Prepared { level: Cow::Owned(changed), settings } => (changed, settings),
            Prepared { settings, .. } => (level, settings),
        };
        let mut quick = settings.clone();
        quick.index = IndexBudget::Off;
        // The ground as it was drawn, before the margin and the tidying took any.
        let mut whole = settings.clone();
        (whole.agent, whole.simplify, whole.min_island_area, whole.drop_unmarked_islands) =
            (AgentShape::default(), 0.0, 0.0, false);
        let surface = || triangulate(&level, &settings, &mut Vec::new());
        let ground = || (whole != settings).then(|| triangulate(&level, &whole, &mut Vec::new()).ok()).flatten();
        let (bake, (surface, ground)) =
            rayon::join(|| navbake_baker::bake(&level, &quick), || rayon::join(surface, ground));
        let (bake, surface) = (bake?, surface?);
        let mesh = navbake_check::load(&level, &bake)?;
        let scene = scene::write(
            &mesh,
            Some(Source { level: &level, drawn, surface: &surface, ground: ground.as_ref() }),
            None,
        );
        Ok(Self { level, settings, mesh, warnings: bake.warnings().to_vec(), scene })
    }
}
