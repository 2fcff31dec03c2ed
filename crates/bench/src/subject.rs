//! The levels to measure, each with its queries.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_lab::generate;
use navbake_level::{Level, ReadOptions};
use navbake_runtime::{NavMesh, Position};

const RANDOM_TRIPS: usize = 1000;

pub type Trip = [Position; 2];

/// A level file, or the name of a generated level.
#[derive(Clone)]
pub struct Subject(pub PathBuf);

impl Subject {
    /// The `.map` and `.json` levels of a folder or, with none, the generated ones.
    pub fn all(folder: Option<&Path>) -> Result<Vec<Self>> {
        let Some(folder) = folder else { return Ok(["maze", "rooms", "scatter"].map(|name| Self(name.into())).into()) };
        let entries = std::fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
        let mut files: Vec<PathBuf> = entries.filter_map(|entry| Some(entry.ok()?.path())).collect();
        files.retain(|file| file.extension().is_some_and(|ending| ending == "map" || ending == "json"));
        files.sort_by_key(|file| (file.metadata().map_or(0, |about| about.len()), file.clone()));
        Ok(files.into_iter().map(Self).filter(|subject| subject.level().is_ok()).collect())
    }

    pub fn name(&self) -> String {
        self.0.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn level(&self) -> Result<Level> {
        Ok(match self.0.to_str() {
            Some("maze") => generate::maze(60, 1, generate::Algorithm::Backtracker),
            Some("rooms") => generate::rooms(24, 1),
            Some("scatter") => generate::scatter(30, 1),
            _ => navbake_level::read(&self.0, &ReadOptions::default())?,
        })
    }

    /// The first four columns of the `.tsv` beside the level or, with none, seeded random pairs that are joined.
    pub fn trips(&self, mesh: &NavMesh) -> Vec<Trip> {
        if let Ok(text) = navbake_level::internal::read_text(&self.0.with_extension("tsv")) {
            let trip = |row: &str| match row
                .split_whitespace()
                .map_while(|cell| cell.parse().ok())
                .collect::<Vec<f64>>()[..]
            {
                [a, b, c, d, ..] => Some([[a, b].into(), [c, d].into()]),
                _ => None,
            };
            return text.lines().filter_map(trip).collect();
        }
        navbake_lab::random_ends(mesh, RANDOM_TRIPS, 1)
    }
}

pub fn bake(level: &Level, radius: f64, index: IndexBudget) -> Result<Vec<u8>> {
    let mut settings = Settings::default();
    (settings.agent, settings.index) = (AgentShape::with_radius(radius)?, index);
    Ok(navbake_baker::bake(level, &settings)?.bytes().to_vec())
}

pub fn mesh(level: &Level, radius: f64, index: IndexBudget) -> Result<NavMesh> {
    Ok(NavMesh::from_bytes(&bake(level, radius, index)?)?)
}
