//! The next corner of an agent's straight path, which it steers toward. Detour's `findCorners` gives the same.

use navbake_kernel::Vec2;
use navbake_runtime::Path;

use crate::CrowdError;
use crate::codec::{Reader, Saved, Taken, Writer, saved};
use crate::position::flat;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Corner {
    pub(crate) at: Vec2,
    pub(crate) kind: CornerKind,
}

saved!(Corner { at, kind });

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum CornerKind {
    /// The end of the corridor.
    #[default]
    End,
    /// The start of a link.
    Entrance,
    /// The path goes on for `length` in the direction `onward`. `side` is 1 if it turns left, -1 if right, and 0
    /// if no wall is there.
    Turn { onward: Vec2, side: f64, length: f64 },
}

impl Saved for CornerKind {
    fn put(&self, to: &mut Writer) {
        match *self {
            Self::End => 0u8.put(to),
            Self::Entrance => 1u8.put(to),
            Self::Turn { onward, side, length } => ((2u8, onward), (side, length)).put(to),
        }
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        Ok(match from.take::<u8>()? {
            0 => Self::End,
            1 => Self::Entrance,
            2 => Self::Turn { onward: from.take()?, side: from.take()?, length: from.take()? },
            _ => return Err(CrowdError::SaveDamaged),
        })
    }
}

impl Corner {
    /// The first corner of `path`, which is the start of a corridor that ends at `end`. A point that lies within
    /// `rounding` of a straight line is no corner: only the slope or the area changes there.
    pub(crate) fn first_of(path: &Path, end: Vec2, rounding: f64) -> Self {
        let start = flat(path.points()[0]);
        let (mut at, mut area) = (start, None);
        for step in path.steps() {
            if step.link.is_some() {
                return Self { at, kind: CornerKind::Entrance };
            }
            let to = flat(step.to);
            let (onward, length) = (to - at).split();
            let turn = (at - start).cross(to - at);
            if turn.abs() > rounding * (to - start).length()
                || (at - start).dot(onward) < -rounding && length > rounding
            {
                let side = if step.area == area { turn.signum() } else { 0.0 };
                return Self { at, kind: CornerKind::Turn { onward, side, length } };
            }
            (at, area) = (to, if length > 0.0 { step.area } else { area });
        }
        let straight_on = || CornerKind::Turn { onward: (at - start).split().0, side: 0.0, length: 0.0 };
        Self { at, kind: if (at - end).is_within(rounding) { CornerKind::End } else { straight_on() } }
    }

    /// A point a little past the corner, for an agent that is within `radius` of it. The cheapest path may pass through
    /// the very tip of an area, and an agent with momentum would circle that for ever.
    pub(crate) fn shortcut(&self, from: Vec2, radius: f64) -> Option<Self> {
        let CornerKind::Turn { onward, length, .. } = self.kind else { return None };
        let kind = CornerKind::Turn { onward, side: 0.0, length: 0.0 };
        (self.at - from).is_within(radius).then(|| Self { at: self.at + onward * length.min(2.0 * radius), kind })
    }

    /// Whether an agent at `from` has come round this corner, and can steer toward the next.
    pub(crate) fn is_passed(&self, from: Vec2) -> bool {
        match self.kind {
            CornerKind::Turn { onward, side, .. } => {
                side * onward.cross(from - self.at) < 0.0 || (side == 0.0 && onward.dot(from - self.at) >= 0.0)
            }
            CornerKind::End | CornerKind::Entrance => false,
        }
    }
}
