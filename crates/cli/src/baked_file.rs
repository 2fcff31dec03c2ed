//! The baked file that a command reads, and the size of agent in it.

use std::path::PathBuf;

use anyhow::{Context, Result};
use navbake_check::words;
use navbake_runtime::{NavMesh, Size};

#[derive(clap::Args)]
pub struct BakedFile {
    /// The baked file
    #[arg(value_name = "FILE.nav")]
    pub file: PathBuf,
    /// One of the file's agents [default: the first]
    #[arg(long, value_name = "NAME")]
    agent: Option<String>,
}

impl BakedFile {
    /// The mesh of the chosen agent.
    pub fn load(&self) -> Result<NavMesh> {
        let mesh = NavMesh::load(&self.file)?;
        let Some(name) = &self.agent else { return Ok(mesh) };
        mesh.size(name).map(Size::mesh).ok().with_context(|| {
            let help = if mesh.sizes().all(|size| size.name().is_empty()) {
                "its only agent has no name, so leave out --agent".to_owned()
            } else {
                words::choices(name, "agents", mesh.sizes().map(Size::name))
            };
            format!("{}: no agent is called {name:?}; {help}", self.file.display())
        })
    }
}
