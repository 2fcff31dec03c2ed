//! `navbake export`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use navbake_inspect::export;

use crate::answer::Answer;
use crate::baked_file::BakedFile;
use crate::output;

/// Write a baked mesh's polygons for other programs
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake export keep.nav -o mesh.json
  navbake export keep.nav -o keep.glb

JSON and GeoJSON keep the level's axes. OBJ and glTF are Y-up: X,Y,Z becomes X,Z,-Y.")]
pub struct Args {
    #[command(flatten)]
    baked: BakedFile,
    /// The file to write; its ending names the format: .json, .obj, .gltf, .glb or .geojson
    #[arg(short, long, value_name = "MESH")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<Answer> {
    let mesh = args.baked.load()?;
    let bytes = match output::ending(&args.output).as_str() {
        "json" => export::to_json(&mesh)?.into_bytes(),
        "obj" => export::to_obj(&mesh).into_bytes(),
        "gltf" => export::to_gltf(&mesh).into_bytes(),
        "glb" => export::to_glb(&mesh),
        "geojson" => export::to_geojson(&mesh).into_bytes(),
        _ => bail!(
            "{}: the ending names no export format; use .json, .obj, .gltf, .glb or .geojson",
            args.output.display()
        ),
    };
    output::write_file(&args.output, &bytes, &[&args.baked.file])?;
    Ok(Answer::Yes)
}
