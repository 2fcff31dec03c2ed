//! `navbake compare`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressIterator, ProgressStyle};
use navbake_lab::{Finish, Heuristic, Lab, Method, Pairings, Representation, Search, Trip, Tuning, report};

use crate::answer::Answer;
use crate::level_flags::LevelFlags;
use crate::{output, picture, queries, route, target, values};

/// More panels than this make a picture that nobody can read.
const MOST_PANELS: usize = 64;

/// Measure grids, waypoints and other methods beside navbake, on your own level
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake compare keep.json --radius 0.4 --plot bars.png
  navbake compare keep.json --graph grid8,hexagons --search astar,dijkstra --finish none,smooth
  navbake compare keep.json --draw explored.png --from spawn --to exit
  navbake compare keep.json --partition

With none of --graph, --search, --heuristic and --finish, it runs a usual set of methods.
With any, it runs every pairing of their values.")]
pub struct Args {
    /// The level, in any format that `bake` reads
    #[arg(value_name = "LEVEL")]
    file: PathBuf,
    /// Print a JSON list, with one object for each method
    #[arg(long)]
    json: bool,
    /// Draw the table as bars: .svg or .png
    #[arg(long, value_name = "PICTURE", value_parser = picture::file())]
    plot: Option<PathBuf>,
    /// Draw each method's expanded nodes and path for one query, side by side: .svg or .png
    #[arg(long, value_name = "PICTURE", value_parser = picture::file())]
    draw: Option<PathBuf>,
    /// The start of the query to draw: X,Y or X,Y,Z, or a marker's name [default: the query of median length]
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true, requires_all = ["to", "draw"])]
    from: Option<String>,
    /// Its goal, likewise
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true, requires = "from")]
    to: Option<String>,
    /// Instead of running methods, tell how near the mesh comes to the fewest convex polygons
    #[arg(long, conflicts_with_all = ["plot", "draw", "batch", "queries", "Methods"])]
    partition: bool,
    /// How many random queries to ask
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    queries: u32,
    /// The seed for them
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Ask the queries in this file instead, as `path --batch` reads it
    #[arg(long, value_name = "QUERIES.tsv", conflicts_with_all = ["queries", "seed"])]
    batch: Option<PathBuf>,
    /// The most time for one method's build and queries
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = positive, allow_negative_numbers = true)]
    budget: f64,
    #[command(flatten, next_help_heading = "Methods")]
    methods: Methods,
    /// The side of a grid's square; other cells get its area [default: the level's tiles, or 10,000 to 40,000 cells]
    #[arg(long, value_name = "SIZE", value_parser = positive, allow_negative_numbers = true)]
    grid_cell: Option<f64>,
    /// The distance between waypoints in the open [default: 8 cells]
    #[arg(long, value_name = "DISTANCE", value_parser = positive, allow_negative_numbers = true)]
    waypoint_spacing: Option<f64>,
    /// What a right angle costs with --finish turn-penalty [default: 1 cell]
    #[arg(long, value_name = "DISTANCE", value_parser = positive, allow_negative_numbers = true)]
    turn_penalty: Option<f64>,
    /// What weighted-astar multiplies its heuristic by
    #[arg(long, value_name = "W", default_value = "1.5", value_parser = positive, allow_negative_numbers = true)]
    weight: f64,
    /// The nodes that beam keeps at each depth
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = clap::value_parser!(u32).range(1..))]
    beam_width: u32,
    #[command(flatten)]
    flags: LevelFlags,
}

#[derive(Clone, clap::Args)]
struct Methods {
    /// How to represent the level [default: grid8, or midpoints for the funnel or stacked floors]
    #[arg(long, value_name = "GRAPH,..", value_delimiter = ',')]
    graph: Vec<Representation>,
    /// How to search it [default: astar]
    #[arg(long, value_name = "SEARCH,..", value_delimiter = ',')]
    search: Vec<Search>,
    /// For the searches that take one [default: manhattan on grid4, octile on grid8, else euclidean]
    #[arg(long, value_name = "HEURISTIC,..", value_delimiter = ',')]
    heuristic: Vec<Heuristic>,
    /// How to improve the route [default: none]
    #[arg(long, value_name = "FINISH,..", value_delimiter = ',')]
    finish: Vec<Finish>,
}

pub fn run(args: &Args) -> Result<Answer> {
    ensure!(args.plot.is_none() || args.plot != args.draw, "--plot and --draw name the same file; give each its own");
    let Ok([settings]) = <[_; 1]>::try_from(args.flags.sizes()) else {
        bail!("methods are compared for one size of agent; give --agent once, and run the command for each");
    };
    target::refuse_other_than_level(&args.file)?;
    let level = navbake_level::read(&args.file, &args.flags.read_options())?;
    let inputs = Vec::from_iter(level.files.iter().chain(&args.batch).cloned());
    level.notes.iter().for_each(output::note);
    let generates_links = settings.max_drop + settings.max_jump + settings.max_climb > 0.0;
    if generates_links || level.areas.len() + level.doors.len() + level.links.len() > 0 {
        output::note("the level's areas, doors and links are left out: methods are compared on plain ground");
    }
    let Args { grid_cell: cell, waypoint_spacing: spacing, turn_penalty, weight, beam_width: beam, .. } = *args;
    let tuning = Tuning { cell, spacing, turn_penalty, weight, beam, budget: Duration::from_secs_f64(args.budget) };
    let lab = Lab::new(level, &settings, tuning)?;
    if let [first, others @ ..] = lab.warnings() {
        output::warn(first);
        if !others.is_empty() {
            output::note(format!("`navbake bake` shows {}", output::count(others.len(), "more warning")));
        }
    }
    match (args.partition, args.json) {
        (true, true) => writeln!(io::stdout(), "{}", serde_json::to_string(&lab.partition())?)?,
        (true, false) => write!(io::stdout(), "{}", report::partition(&lab.partition()))?,
        (false, _) => compare(args, &lab, &inputs)?,
    }
    Ok(Answer::Yes)
}

fn compare(args: &Args, lab: &Lab, inputs: &[PathBuf]) -> Result<()> {
    let Methods { graph, search, heuristic, finish } = args.methods.clone();
    let (methods, faults) =
        lab.methods(&Pairings { graphs: graph, searches: search, heuristics: heuristic, finishes: finish });
    ensure!(!methods.is_empty(), "there is no method to run: {}", faults.join("\n"));
    faults.iter().for_each(output::note);
    let count = methods.len();
    ensure!(args.draw.is_none() || count <= MOST_PANELS, "--draw takes {MOST_PANELS} methods, not {count}; pair fewer");
    let trips = trips(args, lab)?;
    let drawn = match args.from.as_ref().zip(args.to.as_ref()) {
        Some((from, to)) => {
            let ends = [route::end(lab.mesh(), from)?, route::end(lab.mesh(), to)?];
            lab.trips(&[ends]).pop().transpose().context("the query to draw has no path")?
        }
        None => Trip::typical(&trips),
    };
    let (rows, setup) =
        (each(&methods, |method| lab.measure(method, &trips))?, report::setup(lab, &methods, trips.len()));
    // The figures took a while, so they are printed even if a picture cannot be written, and the reverse.
    let printed = if args.json {
        writeln!(io::stdout(), "{}", serde_json::to_string(&rows)?)
    } else {
        write!(io::stdout(), "{}: {setup}\n{}", args.file.display(), report::table(&rows))
    };
    if let Some(file) = &args.plot {
        picture::write(file, report::plot(&rows, &setup), inputs)?;
    }
    if let Some((file, trip)) = args.draw.as_ref().zip(drawn) {
        picture::write(
            file,
            report::explored(lab, &trip, &each(&methods, |method| lab.trace(method, &trip))?),
            inputs,
        )?;
    }
    Ok(printed?)
}

fn trips(args: &Args, lab: &Lab) -> Result<Vec<Trip>> {
    let ends = match &args.batch {
        Some(file) => queries::read(file)?,
        None => navbake_lab::random_ends(lab.mesh(), args.queries as usize, args.seed),
    };
    let trips = Vec::from_iter(lab.trips(&ends).into_iter().flatten());
    let file = args.batch.as_ref().unwrap_or(&args.file).display();
    ensure!(!trips.is_empty(), "{file}: no query has a path; give ends that are on the mesh and joined");
    if trips.len() < ends.len() {
        output::note(format!("queries that have no path are left out: {} of {}", ends.len() - trips.len(), ends.len()));
    }
    Ok(trips)
}

/// Works through the methods with a bar, which shows only on a terminal.
fn each<T>(methods: &[Method], work: impl Fn(Method) -> T) -> Result<Vec<T>> {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}")?;
    let bar = ProgressBar::new(methods.len() as u64).with_style(style).with_finish(ProgressFinish::AndClear);
    let named = methods.iter().progress_with(bar.clone()).inspect(|method| bar.set_message(method.to_string()));
    Ok(named.map(|&method| work(method)).collect())
}

fn positive(text: &str) -> Result<f64, String> {
    let (value, most) = (values::positive(text)?, navbake_level::internal::limits::MAGNITUDE);
    if value <= most { Ok(value) } else { Err(format!("{text} is too large; give at most {most:e}")) }
}
