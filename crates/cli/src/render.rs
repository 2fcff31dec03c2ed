//! `navbake render`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use navbake_check::words;
use navbake_inspect::Picture;
use navbake_runtime::{FlowField, NavMesh, Query};

use crate::answer::Answer;
use crate::baked_file::BakedFile;
use crate::{output, picture, route};

/// Draw a baked mesh, with a path if wanted
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake render keep.nav -o keep.svg
  navbake render keep.nav -o keep.png --from spawn --to exit --close portcullis
  navbake render keep.nav -o flow.png --flow exit
  navbake render mill.nav -o upstairs.png --floor \"storey 2\"

If there is no path, the mesh is drawn without one and the exit status is 1.")]
pub struct Args {
    #[command(flatten)]
    baked: BakedFile,
    /// The picture to write: .svg or .png
    #[arg(short, long, value_name = "PICTURE", value_parser = picture::file())]
    output: PathBuf,
    /// The picture's longer side, in pixels
    #[arg(long, value_name = "PIXELS", default_value_t = Picture::USUAL_SIZE)]
    #[arg(value_parser = clap::value_parser!(u32).range(100..=8192))]
    size: u32,
    /// Draw only this floor [default: all, the higher over the lower]
    #[arg(long, value_name = "NAME")]
    floor: Option<String>,
    /// Draw a path from here: X,Y or X,Y,Z, or a marker's name
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true, requires = "to")]
    from: Option<String>,
    /// The path's goal, likewise
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true, requires = "from")]
    to: Option<String>,
    /// Draw the flow field toward this goal; may be repeated
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    flow: Vec<String>,
    #[command(flatten)]
    route: route::RouteFlags,
}

pub fn run(args: &Args) -> Result<Answer> {
    let mesh = args.baked.load()?;
    let rules = args.route.resolve(&mesh)?;
    let mut query = Query::new(&mesh);
    let goals = args.flow.iter().map(|goal| route::end(&mesh, goal)).collect::<Result<Vec<_>>>()?;
    let field = (!goals.is_empty()).then(|| FlowField::new(&mut query, goals, f64::INFINITY, rules.options()));
    let field = field.transpose()?;
    let mut picture = Picture::new(&mesh);
    picture.floor = args.floor.as_deref().map(|name| floor(&mesh, name)).transpose()?;
    picture.flow = field.as_ref();
    (picture.size, picture.closed_doors) = (args.size, &args.route.close);
    let mut answer = Answer::Yes;
    if let (Some(from), Some(to)) = (&args.from, &args.to) {
        let found = query.find_path(route::end(&mesh, from)?, route::end(&mesh, to)?, rules.options());
        picture.path = found.inspect_err(|error| output::warn(format!("no path is drawn: {error}"))).ok();
        if picture.path.is_none_or(|path| path.is_partial()) {
            answer = Answer::No;
        }
    }
    picture::write(&args.output, picture.to_svg(), &[&args.baked.file])?;
    Ok(answer)
}

fn floor(mesh: &NavMesh, name: &str) -> Result<usize> {
    let choices = || words::choices(name, "named floors", mesh.floor_names().filter(|own| !own.is_empty()));
    mesh.floor_names()
        .position(|own| own == name)
        .with_context(|| format!("no floor is called {name:?}; {}", choices()))
}
