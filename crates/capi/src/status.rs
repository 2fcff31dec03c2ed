//! Status codes, and the failures that they stand for.

use std::fmt;

use navbake_crowd::CrowdError;
use navbake_runtime::{LoadError, LoadErrorKind, QueryError};

/// The revision of this interface. A later one only adds to it.
pub const NAVBAKE_REVISION: u32 = 2;

/// How a call went. Later revisions may add codes: take any that you do not know as a failure.
#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NavbakeStatus {
    /// It worked.
    Ok = 0,
    /// A failure with no code of its own. The message tells.
    Failed = 1,
    /// A pointer or a handle that is needed is null.
    Null = 2,
    /// A number is NaN or out of its range, a size is wrong, or a string is not UTF-8.
    InvalidArgument = 3,
    /// The handle was destroyed, or is of another type.
    InvalidHandle = 4,
    /// Another thread is using the object, and one of the two calls changes it.
    Busy = 5,
    /// The buffer holds only the first part of the answer. The count tells how much there is.
    BufferTooSmall = 6,
    /// A mode, a flag or a field is from a later revision than this library.
    Unsupported = 7,
    /// A bug in navbake. Objects that the call was changing can only be destroyed.
    Panic = 8,
    /// The file cannot be read.
    FileUnreadable = 20,
    /// It is not a baked navmesh.
    FileForeign = 21,
    /// It is cut short.
    FileTruncated = 22,
    /// Its checksum or its contents are wrong.
    FileDamaged = 23,
    /// A later version of navbake wrote it.
    FileNewer = 24,
    /// The start, or the only position given, is off the mesh.
    StartOffMesh = 40,
    /// The goal is off the mesh.
    GoalOffMesh = 41,
    /// Both ends are on the mesh, and no way joins them.
    Unreachable = 42,
    /// The corridor is blocked, and has to be planned again.
    Blocked = 43,
    /// The arguments were made for different meshes.
    OtherMesh = 44,
    /// The agent, edit or polygon is gone, or the world has changed under a search or a flow field.
    Stale = 45,
    /// The mesh is that of a world of chunks, and the options do not give the world.
    NoWorld = 46,
    /// Nothing has that name or number.
    NotFound = 47,
    /// The agent is not on a link, or no link lies ahead of it.
    NoLink = 48,
    /// The file lacks the level's true walls, which lines of sight and added ground need. Bake it again.
    NoWalls = 49,
}

/// Why a call failed. It is put into words only if asked for, so an unreachable goal allocates nothing.
pub(crate) enum Failure {
    /// The status, the argument at fault, and what is wrong with it.
    Argument(NavbakeStatus, &'static str, &'static str),
    Load(LoadError),
    Query(QueryError),
    Crowd(CrowdError),
    Panic(String),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn status(&self) -> NavbakeStatus {
        use NavbakeStatus as Status;
        match self {
            Self::Argument(status, ..) => *status,
            Self::Load(error) => match error.kind() {
                LoadErrorKind::Io => Status::FileUnreadable,
                LoadErrorKind::Foreign => Status::FileForeign,
                LoadErrorKind::Truncated => Status::FileTruncated,
                LoadErrorKind::Damaged => Status::FileDamaged,
                LoadErrorKind::Newer => Status::FileNewer,
                LoadErrorKind::OtherMesh => Status::OtherMesh,
                _ => Status::Failed,
            },
            Self::Query(error) | Self::Crowd(CrowdError::Query(error)) => match error {
                QueryError::StartOffMesh => Status::StartOffMesh,
                QueryError::GoalOffMesh => Status::GoalOffMesh,
                QueryError::Unreachable => Status::Unreachable,
                QueryError::Blocked => Status::Blocked,
                QueryError::NotFinite
                | QueryError::OutOfRange { .. }
                | QueryError::NotStarted
                | QueryError::NoPolygons => Status::InvalidArgument,
                QueryError::OtherMesh => Status::OtherMesh,
                QueryError::Stale => Status::Stale,
                QueryError::NoWorld => Status::NoWorld,
                QueryError::NoWalls => Status::NoWalls,
                QueryError::UnknownChunk { .. }
                | QueryError::UnknownDoor { .. }
                | QueryError::UnknownArea { .. }
                | QueryError::UnknownLink { .. }
                | QueryError::UnknownSize { .. }
                | QueryError::UnknownMarker { .. } => Status::NotFound,
                _ => Status::Failed,
            },
            Self::Crowd(CrowdError::UnknownAgent | CrowdError::UnknownMovingObstacle) => Status::Stale,
            Self::Crowd(CrowdError::UnknownFilter) => Status::NotFound,
            Self::Crowd(CrowdError::NotOnLink) => Status::NoLink,
            Self::Crowd(CrowdError::OutOfRange { .. }) => Status::InvalidArgument,
            Self::Crowd(CrowdError::SaveDamaged) => Status::FileDamaged,
            Self::Crowd(CrowdError::SaveOfOtherVersion { .. }) => Status::FileNewer,
            Self::Crowd(CrowdError::SaveOfOtherMesh) => Status::OtherMesh,
            Self::Crowd(_) => Status::Failed,
            Self::Panic(_) => Status::Panic,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(_, name, fault) => write!(f, "{name} {fault}"),
            Self::Load(error) => error.fmt(f),
            Self::Query(QueryError::NoWorld) | Self::Crowd(CrowdError::Query(QueryError::NoWorld)) => {
                write!(f, "this mesh's polygons are in its world's chunks; give the world in the options")
            }
            Self::Query(error) => error.fmt(f),
            Self::Crowd(error) => error.fmt(f),
            Self::Panic(text) => write!(f, "navbake has a bug ({text}); please report it"),
        }
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        Self::Load(error)
    }
}

impl From<QueryError> for Failure {
    fn from(error: QueryError) -> Self {
        Self::Query(error)
    }
}

impl From<CrowdError> for Failure {
    fn from(error: CrowdError) -> Self {
        Self::Crowd(error)
    }
}
