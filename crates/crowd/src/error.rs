//! Why a crowd refuses a call, and the checks that every number passes on its way in.

use std::fmt;

use navbake_kernel::Vec2;
use navbake_runtime::{Position, QueryError};

/// No number may be larger than this, so that no product of a few of them overflows.
const LARGEST: f64 = 1e15;

/// Why a call was refused. The crowd is as it was before the call.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CrowdError {
    /// The agent has been removed, or was never in this crowd.
    UnknownAgent,
    /// The moving obstacle has been removed, or was never in this crowd.
    UnknownMovingObstacle,
    /// The filter was not added to this crowd.
    UnknownFilter,
    /// The agent is not on a link.
    NotOnLink,
    /// A number is NaN, or outside the range that the text gives.
    #[non_exhaustive]
    OutOfRange {
        /// What the number must be.
        rule: &'static str,
    },
    /// The bytes are not those of a saved crowd, or are cut short or damaged.
    SaveDamaged,
    /// The crowd was saved by a release of navbake that lays its bytes out otherwise.
    #[non_exhaustive]
    SaveOfOtherVersion {
        /// The version of that layout.
        version: u32,
    },
    /// The crowd was saved on another mesh, or on another bake of its level.
    SaveOfOtherMesh,
    /// The mesh refused: a position is off it, or the options or a filter were made for another.
    Query(QueryError),
}

impl From<QueryError> for CrowdError {
    fn from(error: QueryError) -> Self {
        Self::Query(error)
    }
}

impl fmt::Display for CrowdError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownAgent => write!(f, "the crowd has no such agent; an id ends when its agent is removed"),
            Self::UnknownMovingObstacle => {
                write!(f, "the crowd has no such moving obstacle; an id ends when its obstacle is removed")
            }
            Self::UnknownFilter => write!(f, "the crowd has no such filter; use an id from this crowd's add_filter"),
            Self::NotOnLink => write!(f, "the agent is not on a link; wait until it has entered one"),
            Self::OutOfRange { rule } => write!(f, "{rule}"),
            Self::SaveDamaged => write!(f, "the bytes are not a saved crowd, or are damaged; give all that save gave"),
            Self::SaveOfOtherVersion { version } => {
                write!(
                    f,
                    "the crowd was saved in layout {version}; restore it with the release of navbake that saved it"
                )
            }
            Self::SaveOfOtherMesh => write!(f, "the crowd was saved on another mesh; load the file that it walked on"),
            Self::Query(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for CrowdError {}

/// Refuses a number outside the range from `least` to 1e15.
pub(crate) fn at_least(least: f64, value: f64, rule: &'static str) -> Result<(), CrowdError> {
    if (least..=LARGEST).contains(&value) { Ok(()) } else { Err(CrowdError::OutOfRange { rule }) }
}

pub(crate) fn checked_position(position: Position) -> Result<Position, CrowdError> {
    for value in [position.x, position.y, position.z] {
        at_least(-LARGEST, value, "a position's coordinates must be from -1e15 to 1e15")?;
    }
    Ok(position)
}

pub(crate) fn checked_velocity([x, y]: [f64; 2]) -> Result<Vec2, CrowdError> {
    for value in [x, y] {
        at_least(-LARGEST, value, "a velocity's components must be from -1e15 to 1e15")?;
    }
    Ok(Vec2 { x, y })
}
