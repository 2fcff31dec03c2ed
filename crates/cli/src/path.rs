//! `navbake path`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use navbake_runtime::{NavMesh, Options, Path, Position, Query, QueryError};
use serde::Serialize;

use crate::answer::Answer;
use crate::baked_file::BakedFile;
use crate::{output, queries, route};

/// Queries answered before their answers are printed, which bounds the memory for a long batch.
const BATCH: usize = 1 << 16;

/// Find a path, or a batch of them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake path keep.nav --from spawn --to exit
  navbake path keep.nav --from 4,8 --to 40,12 --close portcullis --cost mud=8 --json
  navbake path army.nav --from spawn --to exit --agent tank
  navbake path keep.nav --batch queries.tsv --threads 0 --json

A single query exits 1 if there is no path. A batch exits 0 whatever its answers are.")]
pub struct Args {
    #[command(flatten)]
    baked: BakedFile,
    /// The start: X,Y or X,Y,Z, or a marker's name
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true, required_unless_present = "batch", requires = "to")]
    from: Option<String>,
    /// The goal, likewise
    #[arg(
        long,
        value_name = "PLACE",
        allow_hyphen_values = true,
        required_unless_present = "batch",
        requires = "from"
    )]
    to: Option<String>,
    /// A file of queries, with the columns from_x, from_y, to_x, to_y and, if wanted, from_z and to_z
    #[arg(long, value_name = "QUERIES.tsv", conflicts_with_all = ["from", "to"])]
    batch: Option<PathBuf>,
    /// Threads for a batch; 0 uses all cores
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(0..=1024))]
    threads: u16,
    #[command(flatten)]
    route: route::RouteFlags,
    /// List the polygons that the path crosses, as numbered by `export`
    #[arg(long)]
    polygons: bool,
    /// Print one JSON object on one line for each query
    #[arg(long)]
    json: bool,
}

struct Reply {
    path: Result<Path, QueryError>,
    /// From two positions to the finished points.
    time: Duration,
}

pub fn run(args: &Args) -> Result<Answer> {
    let mesh = args.baked.load()?;
    let trips = match (&args.batch, &args.from, &args.to) {
        (_, Some(from), Some(to)) => vec![[route::end(&mesh, from)?, route::end(&mesh, to)?]],
        (batch, ..) => batch.as_deref().map(queries::read).transpose()?.unwrap_or_default(),
    };
    let rules = args.route.resolve(&mesh)?;
    let options = rules.options().polygons(args.polygons);
    if args.batch.is_some() {
        mesh.prepare(options)?;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    let (mut number, mut found, mut time) = (0, 0, Duration::ZERO);
    for trips in trips.chunks(BATCH) {
        for reply in mesh.batch(trips, args.threads.into(), |query, &trip| ask(query, trip, options)) {
            number += 1;
            found += usize::from(reply.path.as_ref().is_ok_and(|path| !path.is_partial()));
            time += reply.time;
            match (args.json, &args.batch) {
                (true, _) => writeln!(out, "{}", serde_json::to_string(&JsonReply::new(&reply)?)?)?,
                (false, Some(_)) => writeln!(out, "{number}: {}", headline(&reply))?,
                (false, None) => describe(&mut out, &mesh, &reply)?,
            }
        }
    }
    if args.batch.is_some() && !args.json {
        writeln!(out, "found {found} of {number} paths, in {} each", output::duration(time / number.max(1)))?;
    }
    out.flush()?;
    Ok(if args.batch.is_some() || found == 1 { Answer::Yes } else { Answer::No })
}

fn ask(query: &mut Query, [from, to]: [Position; 2], options: Options) -> Reply {
    let started = Instant::now();
    let path = query.find_path(from, to, options);
    let time = started.elapsed();
    Reply { path: path.cloned(), time }
}

fn headline(reply: &Reply) -> String {
    match &reply.path {
        Ok(path) => format!(
            "{}length {}, cost {}, {}, in {}",
            if path.is_partial() { "partial, " } else { "" },
            output::number(path.length(), path.length()),
            output::number(path.cost(), path.cost()),
            output::count(path.points().len(), "point"),
            output::duration(reply.time),
        ),
        Err(error) => format!("no path: {error}"),
    }
}

fn describe(out: &mut impl Write, mesh: &NavMesh, reply: &Reply) -> io::Result<()> {
    writeln!(out, "{}", headline(reply))?;
    let (Ok(path), info) = (&reply.path, mesh.info()) else { return Ok(()) };
    let scale = info.low.ground_distance(info.high) / 10.0;
    writeln!(out, "  {}", output::position(path.points()[0], scale))?;
    for step in path.steps() {
        let by = step.link.map(|link| format!("  by {:?}", link.name()));
        let through = step.area.map(|area| format!("  through {:?}", area.name()));
        writeln!(out, "  {}{}", output::position(step.to, scale), by.or(through).unwrap_or_default())?;
    }
    if !path.polygons().is_empty() {
        writeln!(out, "polygons: {:?}", Vec::from_iter(path.polygons().iter().map(|id| id.index())))?;
    }
    Ok(())
}

#[derive(Serialize)]
struct JsonReply<'a> {
    status: &'static str,
    length: Option<f64>,
    surface_length: Option<f64>,
    cost: Option<f64>,
    points: Vec<[f64; 3]>,
    micros: f64,
    /// Only where some step is not on plain ground.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    steps: Vec<JsonStep<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    polygons: Vec<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
}

#[derive(Serialize)]
struct JsonStep<'a> {
    area: Option<&'a str>,
    link: Option<&'a str>,
}

impl<'a> JsonReply<'a> {
    fn new(reply: &'a Reply) -> Result<Self, QueryError> {
        let status = match &reply.path {
            Ok(path) if !path.is_partial() => "found",
            Ok(_) | Err(QueryError::Unreachable) => "unreachable",
            Err(QueryError::StartOffMesh | QueryError::GoalOffMesh) => "off-mesh",
            Err(other) => return Err(other.clone()),
        };
        let path = reply.path.as_ref().ok();
        let marked = path.filter(|path| path.steps().any(|step| step.area.is_some() || step.link.is_some()));
        let steps = marked.into_iter().flat_map(Path::steps);
        Ok(Self {
            status,
            length: path.map(Path::length),
            surface_length: path.map(Path::surface_length),
            cost: path.map(Path::cost),
            points: path.into_iter().flat_map(Path::points).map(|&point| point.into()).collect(),
            micros: reply.time.as_nanos() as f64 / 1e3,
            steps: steps
                .map(|step| JsonStep {
                    area: step.area.map(|area| area.name()),
                    link: step.link.map(|link| link.name()),
                })
                .collect(),
            polygons: path.into_iter().flat_map(Path::polygons).map(|id| id.index()).collect(),
            partial: path.is_some_and(Path::is_partial),
        })
    }
}
