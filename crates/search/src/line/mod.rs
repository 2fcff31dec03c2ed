//! Turns a route into the points of a path, as Detour's `findStraightPath` does.

mod pen;
mod polyline;
mod smooth;
mod straighten;
mod taut;

pub use polyline::{Polyline, SAME, StepKind};
pub(crate) use smooth::Smoother;
pub use straighten::Straightener;
