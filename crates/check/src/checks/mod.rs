//! Holds a level to its rules. Each check is a function that reads the [`Subject`] and adds findings to a [`Checker`].

mod checker;
mod floors;
mod level;
mod markers;
mod routes;

use checker::Checker;
use navbake_baker::internal::{Prepared, USUAL_HEIGHT};
use navbake_baker::{Bake, IndexBudget, Settings};
use navbake_level::{Diagnostic, Level};
use navbake_runtime::NavMesh;

use crate::subject::Subject;
use crate::{Finding, Rules, words};

/// A level's mesh, and what is wrong with it.
#[derive(Clone, Debug)]
pub struct Checked {
    /// It has its index only if a rule limits the file's size.
    pub mesh: NavMesh,
    /// The gravest first. They include the bake's warnings.
    pub findings: Vec<Finding>,
}

/// Bakes a level in memory and holds it to `rules`.
///
/// # Errors
/// The level cannot be baked.
pub fn check(level: &Level, settings: &Settings, rules: &Rules) -> Result<Checked, Diagnostic> {
    let Prepared { level, mut settings } = Prepared::new(level, settings)?;
    let level = &*level;
    if rules.max_bytes.is_none() {
        settings.index = IndexBudget::Off;
    }
    let bake = navbake_baker::bake(level, &settings)?;
    let mesh = load(level, &bake)?;
    Ok(Checked { findings: check_mesh(level, &settings, &mesh, bake.warnings(), rules), mesh })
}

/// Loads a bake as a game would, which is the last check on it before it is shown or saved.
///
/// # Errors
/// The baker wrote what the runtime refuses.
pub fn load(level: &Level, bake: &Bake) -> Result<NavMesh, Diagnostic> {
    NavMesh::from_bytes(bake.bytes())
        .map_err(|error| Diagnostic::new(&level.origin(), error.to_string(), words::OUR_FAULT))
}

/// As [`check`], for the `mesh` and the `warnings` that `level` and `settings` have been baked to already. Pass the
/// level and settings that [`Prepared`] gives, or a scene is voxelised again for each smaller agent that is tried.
pub fn check_mesh(
    level: &Level,
    settings: &Settings,
    mesh: &NavMesh,
    warnings: &[Diagnostic],
    rules: &Rules,
) -> Vec<Finding> {
    let subject = Subject::new(level, settings, mesh, warnings);
    let mut checker = Checker::new(&subject, rules);
    let ruled = routes::check(&mut checker);
    markers::on_the_mesh(&mut checker, &ruled);
    if let Some(start) = markers::start(&mut checker) {
        markers::in_reach(&mut checker, start, &ruled);
        level::stranded_ground(&mut checker, start);
    }
    floors::markers_between(&mut checker, settings.height.unwrap_or(USUAL_HEIGHT).max(settings.step));
    level::links(&mut checker);
    level::budgets(&mut checker);
    level::bake_warnings(&mut checker);
    checker.finish()
}
