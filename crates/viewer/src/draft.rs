//! A level baked for looking at: with no index, and with the stages before the mesh.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use navbake_baker::internal::{Prepared, triangulate};
use navbake_baker::{AgentShape, Bake, IndexBudget, Settings};
use navbake_level::{Diagnostic, Level, Origin};
use navbake_runtime::NavMesh;

use crate::scene;
use crate::source::Source;

const OUR_FAULT: &str = "this is a fault in navbake: please report it with the level";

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
    pub(crate) fn of(level: Level, settings: &Settings) -> Result<Self, Diagnostic> {
        let (drawn, prepared) = (level.walkable.len(), Prepared::new(&level, settings)?);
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
        let mesh = load(&level, &bake)?;
        let scene = scene::write(
            &mesh,
            Some(Source { level: &level, drawn, surface: &surface, ground: ground.as_ref() }),
            None,
        );
        Ok(Self { level, settings, mesh, warnings: bake.warnings().to_vec(), scene })
    }
}

pub(crate) fn load(level: &Level, bake: &Bake) -> Result<NavMesh, Diagnostic> {
    NavMesh::from_bytes(bake.bytes()).map_err(|error| Diagnostic::new(&level.origin(), error.to_string(), OUR_FAULT))
}

/// Keeps a fault that one save sets off from ending the viewer.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Diagnostic::new(&Origin::default(), "the work on this level broke off", OUR_FAULT)))
}
