//! An order for many agents at once.

use navbake_runtime::Position;

use crate::CrowdError;
use crate::codec::{Reader, Saved, Taken, Writer, saved};
use crate::error::{checked_position, checked_velocity};

/// The shape that a group keeps on its way, and in which it stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Formation {
    /// As round as the group's number allows.
    Cluster,
    /// Rows of so many abreast, from 1. A column has few, and a line has the whole group.
    Ranks(u32),
    /// A triangle with its tip forward.
    Wedge,
}

impl Saved for Formation {
    fn put(&self, to: &mut Writer) {
        match *self {
            Self::Cluster => 0u8.put(to),
            Self::Ranks(files) => (1u8, files).put(to),
            Self::Wedge => 2u8.put(to),
        }
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        Ok(match from.take::<u8>()? {
            0 => Self::Cluster,
            1 => Self::Ranks(from.take()?),
            2 => Self::Wedge,
            _ => return Err(CrowdError::SaveDamaged),
        })
    }
}

/// What [`Crowd::order_group`](crate::Crowd::order_group) is told.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupOrder {
    /// Where the middle of the formation stops.
    pub goal: Position,
    /// By default a cluster.
    pub formation: Formation,
    /// From one place to the next, in widths of the widest member, from 1.2 to 100. By default 1.5.
    pub spacing: f64,
    /// The direction on the ground plane in which it faces when it stops. By default the one in which it came.
    pub facing: Option<[f64; 2]>,
}

saved!(GroupOrder { goal, formation, spacing, facing });

impl GroupOrder {
    /// One to go there, and keep together.
    pub fn new(goal: impl Into<Position>) -> Self {
        Self { goal: goal.into(), formation: Formation::Cluster, spacing: 1.5, facing: None }
    }

    pub(crate) fn check(&self) -> Result<(), CrowdError> {
        checked_position(self.goal)?;
        let is_direction = |facing| checked_velocity(facing).is_ok_and(|facing| facing.squared() > 1e-30);
        let rule = if self.formation == Formation::Ranks(0) {
            "a formation's ranks must have 1 or more abreast"
        } else if !(1.2..=100.0).contains(&self.spacing) {
            "a group's spacing must be from 1.2 to 100 widths"
        } else if !self.facing.is_none_or(is_direction) {
            "a group's facing must be a direction, with components up to 1e15 that are not both 0"
        } else {
            return Ok(());
        };
        Err(CrowdError::OutOfRange { rule })
    }
}
