//! What a level holds, whatever format it came from.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::contents::Contents;
use crate::found_ground::FoundGround;
use crate::{Body, Diagnostic, Figure, Origin, Point};

/// A level as its designer drew it. Shapes may overlap, touch, repeat and cross themselves.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Level {
    /// The shapes whose union is ground.
    pub walkable: Vec<Shape>,
    /// The shapes cut out of the ground.
    pub obstacles: Vec<Shape>,
    /// Ground with a name and a cost. Where areas overlap, the later one wins.
    pub areas: Vec<Area>,
    /// Shapes that block while the game holds them closed.
    pub doors: Vec<Door>,
    /// Jumps, ladders and teleporters.
    pub links: Vec<Link>,
    /// Named places.
    pub markers: Vec<Marker>,
    /// The objects of a 3D scene, whose standable surface is ground too.
    pub scene: Vec<Body>,
    /// Only in a level that a bake has made of a scene.
    pub(crate) found_ground: Option<Arc<FoundGround>>,
    /// What the reader saw beyond the shapes.
    pub(crate) contents: Arc<Contents>,
    /// The levels that have been [placed](Self::place) in it.
    pub(crate) parts: Vec<Part>,
    /// About how many points they brought, counted against the limit.
    pub(crate) placed_points: usize,
    /// The bytes in the names that they brought.
    pub(crate) placed_names: usize,
    /// Whether the editor draws Y down the screen. Only pictures depend on it.
    pub y_down: bool,
    /// Its name, in a format whose files hold several levels.
    pub name: Option<String>,
    /// Every file that was read, the level's own first.
    pub files: Vec<PathBuf>,
    /// What the reader found doubtful.
    pub warnings: Vec<Diagnostic>,
    /// What the reader chose where it was not told, such as which layers are obstacles. Names in them are quoted.
    pub notes: Vec<String>,
}

impl Level {
    /// The level's own file, for a message about the level as a whole.
    pub fn origin(&self) -> Origin {
        let file = self.files.first().map_or_else(Origin::default, |file| Origin::in_file(file));
        Origin { level: self.name.as_deref().map(Into::into), ..file }
    }

    /// The shapes of the ground, obstacles, areas and doors, in that order.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        let areas = self.areas.iter().map(|area| &area.shape);
        self.walkable.iter().chain(&self.obstacles).chain(areas).chain(self.doors.iter().map(|door| &door.shape))
    }
}

/// A figure on a floor, and where it was drawn.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shape {
    /// The part of the plane that it covers.
    pub figure: Figure,
    /// Its floor. Shapes that name none share one.
    pub floor: Option<String>,
    /// Its place in the source.
    pub origin: Origin,
}

impl Shape {
    /// A shape on the unnamed floor.
    pub fn new(figure: Figure) -> Self {
        Self { figure, floor: None, origin: Origin::default() }
    }

    /// The inside of one ring, which may run either way.
    pub fn polygon(outline: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self::new(Figure::Polygon { outline: outline.into_iter().map(Into::into).collect(), holes: Vec::new() })
    }

    /// An axis-aligned rectangle between two opposite corners.
    pub fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Self {
        Self::polygon([[x0, y0], [x1, y0], [x1, y1], [x0, y1]])
    }

    /// A disc.
    pub fn circle(centre: impl Into<Point>, radius: f64) -> Self {
        Self::new(Figure::Circle { centre: centre.into(), radius })
    }

    /// A wall of the given width along the points, with flat ends.
    pub fn line(points: impl IntoIterator<Item = impl Into<Point>>, width: f64) -> Self {
        Self::new(Figure::Line { points: points.into_iter().map(Into::into).collect(), width })
    }

    /// The same shape, on the floor of this name.
    #[must_use]
    pub fn with_floor(self, floor: impl Into<String>) -> Self {
        Self { floor: Some(floor.into()), ..self }
    }

    /// The same shape, drawn at `origin`.
    #[must_use]
    pub fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }
}

/// Ground that costs more to cross, or that the game wants to recognise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Area {
    /// Several areas may share a name.
    pub name: String,
    /// Multiplies distance. At least 1.
    pub cost: f64,
    /// Where it lies.
    pub shape: Shape,
}

impl Area {
    /// An area whose `cost`, at least 1, multiplies distance.
    pub fn new(name: impl Into<String>, cost: f64, shape: Shape) -> Self {
        let name = name.into();
        Self { shape: Shape { origin: shape.origin.or_named("area", &name), ..shape }, name, cost }
    }
}

/// A shape that blocks as an obstacle would while it is closed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Door {
    /// Doors that share a name open and close together.
    pub name: String,
    /// What it blocks.
    pub shape: Shape,
}

impl Door {
    /// A door, open until the game closes it.
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        let name = name.into();
        Self { shape: Shape { origin: shape.origin.or_named("door", &name), ..shape }, name }
    }
}

/// A way between two points that is not walked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    /// Tells the game what to play. Several links may share a name.
    pub name: String,
    /// Where it starts.
    pub from: Point,
    /// Where it ends.
    pub to: Point,
    /// The floors of its start and its end. An end that names none is on the floor nearest to its height.
    pub floors: [Option<String>; 2],
    /// Whether it cannot be taken backwards.
    pub one_way: bool,
    /// The names of the only sizes of agent that take it. With none, all do.
    pub agents: Vec<String>,
    /// Its whole cost, at least 0. With none, its length.
    pub cost: Option<f64>,
    /// Its place in the source.
    pub origin: Origin,
}

impl Link {
    /// A link that runs both ways and costs its length.
    pub fn new(name: impl Into<String>, from: impl Into<Point>, to: impl Into<Point>) -> Self {
        let (name, from, to) = (name.into(), from.into(), to.into());
        let origin = Origin::default().or_named("link", &name);
        Self { name, from, to, floors: [None, None], one_way: false, agents: Vec::new(), cost: None, origin }
    }
}

/// A named place, such as `spawn` or `exit`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Marker {
    /// Unique in its level.
    pub name: String,
    /// Where it stands.
    pub position: Point,
    /// What it covers, if it is a zone and not a point. A check asks only that some of it can be reached.
    pub extent: Vec<Figure>,
    /// Its floor, which then gives it its height. With none, it is on the floor nearest to its height.
    pub floor: Option<String>,
    /// Its place in the source.
    pub origin: Origin,
}

impl Marker {
    /// A marker at `position`.
    pub fn new(name: impl Into<String>, position: impl Into<Point>) -> Self {
        let name = name.into();
        let origin = Origin::default().or_named("marker", &name);
        Self { origin, name, position: position.into(), extent: Vec::new(), floor: None }
    }
}

/// Where one level is put in another.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Instance {
    /// Unique in its level. Its doors, markers and named floors are called `name/own name`.
    pub name: String,
    /// Where its origin comes to lie.
    pub at: Point,
    /// How far it is turned about that, in degrees from X toward Y.
    pub turn: f64,
    /// The floor that its shapes go on if they name none.
    pub floor: Option<String>,
    /// Its place in the source.
    pub origin: Origin,
}

impl Instance {
    /// An instance that is not turned.
    pub fn new(name: impl Into<String>, at: impl Into<Point>) -> Self {
        Self { name: name.into(), at: at.into(), ..Self::default() }
    }
}

/// A level that has been put in another. Baked in chunks, it is a chunk of its own.
#[derive(Clone, Debug)]
pub struct Part {
    /// Where it was put.
    pub instance: Instance,
    /// The range of the outer level's walkable shapes that came from it.
    pub walkable: Range<usize>,
}
