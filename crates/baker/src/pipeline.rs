//! The stages of a bake in their order, for each size of agent.

use navbake_format::Baked;
use navbake_level::{Diagnostic, Level};
use navbake_scene::TileMemory;

use crate::ground::{self, Ground};
use crate::output::Bake;
use crate::prepare::{Found, Prepared, shares_ground};
use crate::progress::{Halt, Progress, Report, Stage};
use crate::{Settings, abreast, chunks, index, landmarks, sizes};

/// As [`bake_sizes`](crate::bake_sizes), with a memory of a scene's tiles for each size. Sizes that share their ground
/// use that of the first of them.
pub fn bake_remembering(level: &Level, sizes: &[Settings], memories: &[&TileMemory]) -> Result<Bake, Diagnostic> {
    run(level, sizes, memories, &mut |_| Ok(())).map_err(|halt| halt.explain(level))
}

pub(crate) fn run(level: &Level, sizes: &[Settings], memories: &[&TileMemory], report: Report) -> Result<Bake, Halt> {
    sizes::check(level, sizes)?;
    let grounds = find_grounds(level, sizes, memories, report)?;
    let outcomes = abreast::each(sizes.len(), report, |index, report| {
        let prepared = grounds[index].clone()?.fit(level, &sizes[index])?;
        bake_size(&prepared, report).map_err(|halt| halt.explain(level))
    })?;
    drop(grounds);
    let errors = outcomes.iter().map(|outcome| Vec::from_iter(outcome.as_ref().err().cloned())).collect();
    if let Some(error) = sizes::merge(sizes, errors).into_iter().next() {
        return Err(error.into());
    }
    let (mut meshes, stored, warnings): (Vec<_>, Vec<_>, Vec<_>) = outcomes.into_iter().flatten().collect();
    let mut bytes = encode(&sizes::gather(level, meshes.remove(0), meshes)?, level)?;
    bytes.extend(stored.into_iter().flatten());
    Ok(Bake { bytes, warnings: sizes::merge(sizes, warnings) })
}

/// The ground of each size, or why it has none. It is found once for all those that share it.
fn find_grounds<'a>(
    level: &'a Level,
    sizes: &[Settings],
    memories: &[&TileMemory],
    report: Report,
) -> Result<Vec<Result<Found<'a>, Diagnostic>>, Halt> {
    report(Progress::new(Stage::Surface, 0, 1))?;
    let mut grounds = Vec::<Result<Found, Diagnostic>>::new();
    for (index, size) in sizes.iter().enumerate() {
        let ground = match sizes[..index].iter().position(|earlier| shares_ground(earlier, size)) {
            Some(earlier) => grounds[earlier].clone(),
            None => match Found::new(level, size, sizes.iter(), memories.get(index).copied(), report) {
                Err(Halt::Cancelled) => return Err(Halt::Cancelled),
                found => found.map_err(|halt| halt.explain(level)),
            },
        };
        grounds.push(ground);
    }
    Ok(grounds)
}

/// The mesh, the stored meshes of its chunks if it has any, and the warnings.
fn bake_size(
    Prepared { level, settings }: &Prepared,
    report: Report,
) -> Result<(Baked, Vec<u8>, Vec<Diagnostic>), Halt> {
    let mut warnings = level.warnings.clone();

    let Ground { mut baked, polygon_chunks, chunks } = ground::build(level, settings, &mut warnings, report)?;

    if !chunks.is_empty() {
        baked.validate()?;
        let (head, stored) = chunks::build(baked, &polygon_chunks, &chunks, level, report)?;
        return Ok((head, stored, warnings));
    }
    report(Progress::new(Stage::Landmarks, 0, 1))?;
    let relaxed = landmarks::relax(&baked)?;
    let (portal_landmarks, sites) = landmarks::for_portals(&relaxed);
    baked.portal_landmarks = Some(portal_landmarks);
    warnings.extend(index::build(&mut baked, &relaxed, &sites, settings.index, &level.origin(), report)?);
    Ok((baked, Vec::new(), warnings))
}

fn encode(baked: &Baked, level: &Level) -> Result<Vec<u8>, Halt> {
    baked.validate()?;
    let message = "the level's areas, doors, links and markers pass the limit of 32 MiB";
    let help = "use fewer of them or shorter names, or split the level";
    baked.encode().ok_or_else(|| Diagnostic::new(&level.origin(), message, help).into())
}
