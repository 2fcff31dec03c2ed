//! The flags that decide what a level bakes to, which every command that bakes shares.

use clap::ValueEnum;
use navbake_baker::{AgentShape, IndexBudget, Settings, Triangulator};
use navbake_level::{LayerChoice, ReadOptions, UpAxis};

use crate::values;

const AGENT: &str = "Agent";
const LAYERS: &str = "Layers";
const SCENES: &str = "3D scenes";
const LINKS: &str = "Generated links";
const MESH: &str = "Mesh";

#[derive(clap::Args)]
pub struct LevelFlags {
    /// Half the agent's width, in the level's units [default: 0]
    #[arg(long, value_name = "R", value_parser = values::radius, allow_negative_numbers = true, help_heading = AGENT)]
    radius: Option<AgentShape>,
    /// The agent as a convex polygon about its reference point, which does not turn
    #[arg(long, value_name = "\"X,Y X,Y X,Y\"", value_parser = values::footprint)]
    #[arg(allow_hyphen_values = true, conflicts_with = "radius", help_heading = AGENT)]
    footprint: Option<AgentShape>,
    /// A named size of agent, with a radius or with a footprint as "NAME=X,Y X,Y X,Y"; may be repeated, for several
    /// in one file, of which the first is the default
    #[arg(long, value_name = "NAME=RADIUS", value_parser = values::agent)]
    #[arg(conflicts_with_all = ["radius", "footprint"], help_heading = AGENT)]
    agent: Vec<(String, AgentShape)>,
    /// The headroom that the agent needs [default: none, but 1.8 in a 3D scene]
    #[arg(long, value_name = "H", value_parser = values::size, allow_negative_numbers = true, help_heading = AGENT)]
    height: Option<f64>,
    /// The highest that the agent steps up or down [default: 0.3]
    #[arg(long, value_name = "S", value_parser = values::size, allow_negative_numbers = true, help_heading = AGENT)]
    step: Option<f64>,
    /// The steepest ground of a 3D scene that the agent stands on [default: 45]
    #[arg(long, value_name = "DEGREES", value_parser = values::slope)]
    #[arg(allow_negative_numbers = true, help_heading = AGENT)]
    slope: Option<f64>,
    /// A layer that is ground, or some of its values; may be repeated [default: chosen by the layers' names]
    #[arg(long, value_name = "LAYER[=VALUE,..]", help_heading = LAYERS)]
    walkable: Vec<LayerChoice>,
    /// A layer that blocks, or some of its values; may be repeated [default: chosen by the layers' names]
    #[arg(long, value_name = "LAYER[=VALUE,..]", help_heading = LAYERS)]
    obstacles: Vec<LayerChoice>,
    /// One more layer that blocks, beside those chosen by their names; may be repeated
    #[arg(long, value_name = "LAYER[=VALUE,..]", help_heading = LAYERS)]
    also_obstacles: Vec<LayerChoice>,
    /// Also block what has this property, class or LDtk tag; may be repeated
    #[arg(long, value_name = "NAME[=VALUE]", help_heading = LAYERS)]
    block_if: Vec<LayerChoice>,
    /// A layer of ground that reopens what the layers below it block; may be repeated
    #[arg(long, value_name = "LAYER[=VALUE,..]", help_heading = LAYERS)]
    bridges: Vec<LayerChoice>,
    /// Take objects and entities of this name or class as markers too; may be repeated
    #[arg(long, value_name = "NAME", help_heading = LAYERS)]
    markers: Vec<String>,
    /// Take GeoJSON as longitude and latitude. Sizes and results are then in metres about its middle
    #[arg(long, help_heading = LAYERS)]
    degrees: bool,
    /// Let a filled obstacle of an SVG cover its stroke too
    #[arg(long, help_heading = LAYERS)]
    strokes: bool,
    /// One level of an LDtk project, or with --chunks one world [default: all]
    #[arg(long, value_name = "NAME", help_heading = LAYERS)]
    level: Option<String>,
    /// The axis of a 3D scene that points up
    #[arg(long, value_enum, value_name = "AXIS", default_value = "y", ignore_case = true, help_heading = SCENES)]
    up: AxisName,
    /// The side of the cells in which a 3D scene's ground is found [default: about a third of the radius]
    #[arg(long, value_name = "SIZE", value_parser = values::positive)]
    #[arg(allow_negative_numbers = true, help_heading = SCENES)]
    cell_size: Option<f64>,
    /// How far the heights of a 3D scene's ground may be from its faces [default: 0.7 of a cell]
    #[arg(long, value_name = "DISTANCE", value_parser = values::positive)]
    #[arg(allow_negative_numbers = true, help_heading = SCENES)]
    height_error: Option<f64>,
    /// Walk over gaps in a 3D scene's ground up to this wide, as between planks [default: 0]
    #[arg(long, value_name = "WIDTH", value_parser = values::size)]
    #[arg(allow_negative_numbers = true, help_heading = SCENES)]
    max_gap: Option<f64>,
    /// Make ground of a 3D scene that is steeper than this an area of that cost; may be repeated
    #[arg(long, value_name = "DEGREES=COST", value_parser = navbake_project::steep)]
    #[arg(allow_hyphen_values = true, help_heading = SCENES)]
    steep: Vec<(f64, f64)>,
    /// Take a 3D scene's faces as they are: it is a walkable surface already
    #[arg(long, conflicts_with_all = ["cell_size", "slope", "height_error", "max_gap"], help_heading = SCENES)]
    faces: bool,
    /// Generate one-way links down from ledges up to this high
    #[arg(long, value_name = "HEIGHT", value_parser = values::size)]
    #[arg(allow_negative_numbers = true, help_heading = LINKS)]
    max_drop: Option<f64>,
    /// Generate links across gaps up to this wide
    #[arg(long, value_name = "DISTANCE", value_parser = values::size)]
    #[arg(allow_negative_numbers = true, help_heading = LINKS)]
    max_jump: Option<f64>,
    /// Generate links up and down ledges up to this high
    #[arg(long, value_name = "HEIGHT", value_parser = values::size)]
    #[arg(allow_negative_numbers = true, help_heading = LINKS)]
    max_climb: Option<f64>,
    /// About how far apart generated links are [default: twice the height, or more for a wide agent or a long jump]
    #[arg(long, value_name = "DISTANCE", value_parser = values::positive)]
    #[arg(allow_negative_numbers = true, help_heading = LINKS)]
    link_spacing: Option<f64>,
    /// Let the mesh's edge retreat by up to this distance, to save polygons [default: 0]
    #[arg(long, value_name = "DISTANCE", value_parser = values::size)]
    #[arg(allow_negative_numbers = true, help_heading = MESH)]
    simplify: Option<f64>,
    /// Drop islands with less area than this, unless they hold a marker or a link's end [default: 0]
    #[arg(long, value_name = "AREA", value_parser = values::size, allow_negative_numbers = true, help_heading = MESH)]
    min_island_area: Option<f64>,
    /// Drop islands that hold no marker and are not linked to one that does
    #[arg(long, help_heading = MESH)]
    drop_unmarked_islands: bool,
    /// Bake a world of chunks that a game loads and unloads: each instance or LDtk level is one, and so is the rest
    #[arg(long, help_heading = MESH)]
    chunks: bool,
    /// As --chunks, and cut the rest into squares of this side
    #[arg(long, value_name = "SIZE", value_parser = values::positive)]
    #[arg(allow_negative_numbers = true, help_heading = MESH)]
    chunk_size: Option<f64>,
    /// How to cut the ground into triangles
    #[arg(long, value_enum, default_value = "cdt", help_heading = MESH)]
    triangulator: TriangulatorName,
    /// The most memory for the index that makes exact paths fast: a size such as 20MB, auto (2 to 4 KiB a polygon),
    /// unlimited, or off for no index
    #[arg(long, value_name = "BUDGET", value_parser = navbake_project::index_budget, default_value = "auto")]
    #[arg(help_heading = MESH)]
    index: IndexBudget,
}

#[derive(Clone, Copy, ValueEnum)]
enum TriangulatorName {
    /// Constrained Delaunay
    Cdt,
    /// Ear clipping
    Earcut,
}

#[derive(Clone, Copy, ValueEnum)]
enum AxisName {
    Y,
    Z,
}

impl LevelFlags {
    /// Whether any is given, other than at its default.
    pub fn is_given(&self) -> bool {
        (self.read_options(), self.settings()) != Default::default() || !self.agent.is_empty()
    }

    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.walkable = self.walkable.clone();
        options.obstacles = self.obstacles.clone();
        (options.also_obstacles, options.bridges) = (self.also_obstacles.clone(), self.bridges.clone());
        (options.block_if, options.markers) = (self.block_if.clone(), self.markers.clone());
        (options.degrees, options.strokes) = (self.degrees, self.strokes);
        options.level = self.level.clone();
        options.whole_world = self.chunks || self.chunk_size.is_some();
        options.up = match self.up {
            AxisName::Y => UpAxis::Y,
            AxisName::Z => UpAxis::Z,
        };
        options
    }

    /// The settings of each size of agent. There is at least one.
    pub fn sizes(&self) -> Vec<Settings> {
        let size = |agent: &(String, AgentShape)| {
            let mut settings = self.settings();
            (settings.name, settings.agent) = agent.clone();
            settings
        };
        if self.agent.is_empty() { vec![self.settings()] } else { self.agent.iter().map(size).collect() }
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.agent = self.radius.as_ref().or(self.footprint.as_ref()).cloned().unwrap_or_default();
        settings.triangulator = match self.triangulator {
            TriangulatorName::Cdt => Triangulator::Delaunay,
            TriangulatorName::Earcut => Triangulator::Earcut,
        };
        (settings.height, settings.cell_size, settings.faces) = (self.height, self.cell_size, self.faces);
        (settings.step, settings.slope) = (self.step.unwrap_or(settings.step), self.slope.unwrap_or(settings.slope));
        [settings.max_drop, settings.max_jump, settings.max_climb] =
            [self.max_drop, self.max_jump, self.max_climb].map(Option::unwrap_or_default);
        (settings.height_error, settings.max_gap) = (self.height_error, self.max_gap.unwrap_or(0.0));
        settings.steep = self.steep.clone();
        settings.link_spacing = self.link_spacing;
        (settings.chunks, settings.chunk_size) = (self.chunks, self.chunk_size);
        settings.index = self.index;
        settings.simplify = self.simplify.unwrap_or(0.0);
        settings.min_island_area = self.min_island_area.unwrap_or(0.0);
        settings.drop_unmarked_islands = self.drop_unmarked_islands;
        settings
    }
}
