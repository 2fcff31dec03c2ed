//! What can go wrong in loading a mesh and in asking it a question.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use navbake_format::FormatError;
use navbake_world::Refusal;

/// Why a mesh, a chunk or a saved world could not be loaded. Its text says what to do.
#[derive(Debug)]
pub struct LoadError {
    file: Option<PathBuf>,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    Format(FormatError),
    OtherMesh,
    /// The same two, of a saved world.
    Saved(FormatError),
    OtherFile,
}

/// The kinds of [`LoadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LoadErrorKind {
    /// The file could not be read.
    Io,
    /// It is not a baked navmesh, or not a saved world.
    Foreign,
    /// It is cut short.
    Truncated,
    /// Its checksum or its contents are wrong.
    Damaged,
    /// A later version of navbake wrote it.
    Newer,
    /// The chunk's id or the saved world is from another file.
    OtherMesh,
}

impl LoadError {
    /// What kind of fault it is.
    pub fn kind(&self) -> LoadErrorKind {
        match &self.cause {
            Cause::Io(_) => LoadErrorKind::Io,
            Cause::Format(error) | Cause::Saved(error) => match error {
                FormatError::Foreign => LoadErrorKind::Foreign,
                FormatError::Truncated { .. } => LoadErrorKind::Truncated,
                FormatError::Damaged(_) => LoadErrorKind::Damaged,
                FormatError::Newer(_) => LoadErrorKind::Newer,
            },
            Cause::OtherMesh | Cause::OtherFile => LoadErrorKind::OtherMesh,
        }
    }

    /// What the system said, if the kind is [`Io`](LoadErrorKind::Io). The error's own text includes it.
    pub fn io_error(&self) -> Option<&io::Error> {
        if let Cause::Io(error) = &self.cause { Some(error) } else { None }
    }

    pub(crate) fn other_mesh() -> Self {
        Self { file: None, cause: Cause::OtherMesh }
    }

    pub(crate) fn other_file() -> Self {
        Self { file: None, cause: Cause::OtherFile }
    }

    pub(crate) fn saved(error: FormatError) -> Self {
        Self { file: None, cause: Cause::Saved(error) }
    }

    pub(crate) fn io(error: io::Error) -> Self {
        Self { file: None, cause: Cause::Io(error) }
    }

    pub(crate) fn format(error: FormatError) -> Self {
        Self { file: None, cause: Cause::Format(error) }
    }

    pub(crate) fn in_file(self, file: &Path) -> Self {
        Self { file: Some(file.to_owned()), ..self }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", file.display())?;
        }
        match &self.cause {
            Cause::Io(error) => write!(f, "cannot read the file: {error}; check its path and its permissions"),
            Cause::Format(error) => error.fmt(f),
            Cause::OtherMesh => write!(f, "the chunk is another world's; take its id from this one"),
            Cause::Saved(FormatError::Foreign) => write!(f, "this is not a saved world; give what World::save gave"),
            Cause::Saved(FormatError::Truncated { expected, found }) => {
                write!(f, "the saved world is cut short after {found} of {expected} bytes; use another save")
            }
            Cause::Saved(FormatError::Damaged(rule)) => {
                write!(f, "the saved world is damaged ({rule}); use another save")
            }
            Cause::Saved(FormatError::Newer(reason)) => {
                write!(f, "a newer navbake saved this world ({reason}); upgrade")
            }
            Cause::OtherFile => {
                write!(f, "the world was saved with another baked file; load that one, or make its edits anew")
            }
        }
    }
}

impl std::error::Error for LoadError {}

/// Why a query has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryError {
    /// The start, or the only position given, is farther from open ground than the agent's margin. If a door has shut
    /// on an agent, [`Query::relocate`](crate::Query::relocate) finds it other ground.
    StartOffMesh,
    /// The goal is farther from open ground than the agent's margin.
    GoalOffMesh,
    /// Both ends are on the mesh, and no way joins them, or none within the range of a flow field.
    Unreachable,
    /// A closed door or a forbidden area or link lies on a [`Corridor`](crate::Corridor), or its ground has changed.
    Blocked,
    /// A position is NaN or infinite.
    NotFinite,
    /// A number is outside the range that the text gives.
    #[non_exhaustive]
    OutOfRange {
        /// What the number must be.
        rule: &'static str,
    },
    /// An id, filter or set of doors was made for another mesh, or an edit's id by another world.
    OtherMesh,
    /// The edit or polygon is gone, or the [`World`](crate::World) has changed under a search or a flow field.
    Stale,
    /// The mesh is that of a [`World`](crate::World) of chunks, and the options do not give the world.
    NoWorld,
    /// The file lacks the level's true walls, which lines of sight and added ground need. Release 0.1 did not store them.
    NoWalls,
    /// The [`Search`](crate::Search) has not been started.
    NotStarted,
    /// The path was found without [`Options::polygons`](crate::Options::polygons), which a corridor needs.
    NoPolygons,
    /// The world has no chunk of this name.
    #[non_exhaustive]
    UnknownChunk {
        /// As it was given.
        name: String,
    },
    /// The mesh has no door of this name.
    #[non_exhaustive]
    UnknownDoor {
        /// As it was given.
        name: String,
    },
    /// The mesh has no area of this name.
    #[non_exhaustive]
    UnknownArea {
        /// As it was given.
        name: String,
    },
    /// The mesh has no link of this name.
    #[non_exhaustive]
    UnknownLink {
        /// As it was given.
        name: String,
    },
    /// The mesh has no size of this name.
    #[non_exhaustive]
    UnknownSize {
        /// As it was given.
        name: String,
    },
    /// The mesh has no marker of this name.
    #[non_exhaustive]
    UnknownMarker {
        /// As it was given.
        name: String,
    },
}

impl QueryError {
    /// Not a `From`, which would put an internal type in the public API.
    pub(crate) fn unreachable(_: navbake_search::Unreachable) -> Self {
        Self::Unreachable
    }

    pub(crate) fn refused(refusal: Refusal) -> Self {
        match refusal {
            Refusal::NotFinite => Self::NotFinite,
            Refusal::Rule(rule) => Self::OutOfRange { rule },
            Refusal::NoDrawing => Self::NoWalls,
        }
    }
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StartOffMesh => write!(f, "the position or start is off the mesh; move it onto open ground"),
            Self::GoalOffMesh => write!(f, "the goal is off the mesh; move it onto open ground"),
            Self::Unreachable => write!(f, "no way leads from the start to the goal"),
            Self::Blocked => write!(f, "the corridor is blocked; plan it again"),
            Self::NotFinite => write!(f, "a position is NaN or infinite"),
            Self::OutOfRange { rule } => write!(f, "{rule}"),
            Self::OtherMesh => {
                write!(f, "an id, filter or set of doors belongs to another mesh or world; make it from this one")
            }
            Self::Stale => {
                write!(f, "the world has changed since this id, search or flow field was made; make it again")
            }
            Self::NoWorld => write!(f, "this mesh's polygons are in its world's chunks; give Options::world"),
            Self::NoWalls => write!(f, "the baked file lacks the level's true walls; bake it again with this version"),
            Self::NotStarted => write!(f, "the search has not been started; start it first"),
            Self::NoPolygons => write!(f, "the path lists no polygons; find it with Options::polygons"),
            Self::UnknownChunk { name } => write!(f, "the world has no chunk called {name:?}"),
            Self::UnknownDoor { name } => write!(f, "the mesh has no door called {name:?}"),
            Self::UnknownArea { name } => write!(f, "the mesh has no area called {name:?}"),
            Self::UnknownLink { name } => write!(f, "the mesh has no link called {name:?}"),
            Self::UnknownSize { name } => write!(f, "the mesh has no size of agent called {name:?}"),
            Self::UnknownMarker { name } => write!(f, "the mesh has no marker called {name:?}"),
        }
    }
}

impl std::error::Error for QueryError {}
