//! The point of its path that an agent makes for.

use navbake_runtime::Path;

use crate::vec2::{Vec2, flat};

/// The next point of the path.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Corner {
    pub(crate) at: Vec2,
    pub(crate) kind: CornerKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum CornerKind {
    #[default]
    End,
    /// The start of a link.
    Entrance,
    /// The path goes on for `length` in the direction `onward`. `side` is 1 if it turns left, -1 if right, and 0
    /// if no wall is there.
    Turn { onward: Vec2, side: f64, length: f64 },
}

impl Corner {
    /// `path` leads toward `end`. Its points where only the slope or the area changes are passed over, as is any within
    /// `rounding` of a straight line.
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

    /// For an agent within `radius` of it, a point a little way on. The cheapest way may pass through the very tip of
    /// an area, and an agent with momentum would circle that for ever.
    pub(crate) fn shortcut(&self, from: Vec2, radius: f64) -> Option<Self> {
        let CornerKind::Turn { onward, length, .. } = self.kind else { return None };
        let kind = CornerKind::Turn { onward, side: 0.0, length: 0.0 };
        (self.at - from).is_within(radius).then(|| Self { at: self.at + onward * length.min(2.0 * radius), kind })
    }

    /// Whether an agent here can make for the point after it.
    pub(crate) fn is_rounded(&self, from: Vec2) -> bool {
        match self.kind {
            CornerKind::Turn { onward, side, .. } => {
                side * onward.cross(from - self.at) < 0.0 || (side == 0.0 && onward.dot(from - self.at) >= 0.0)
            }
            CornerKind::End | CornerKind::Entrance => false,
        }
    }
}
