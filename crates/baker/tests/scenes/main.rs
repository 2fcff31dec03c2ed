//! Scenes of boxes, ramps and hills, against what can be worked out from those shapes alone.

mod blocks;
mod links;
mod marks;
mod steps;
mod surface;
mod terrain;
