//! The largest input that is read. Anything past a limit is refused before the work on it starts.
//!
//! Input at any one limit bakes within 8 GiB, which `.ci/limits` tries. A release may raise a limit, but never lower
//! it.

use crate::{Diagnostic, Origin};

/// Bytes in one file.
pub const FILE_BYTES: u64 = 256 << 20;

/// Cells in one grid.
pub const CELLS: usize = 8192 * 8192;

/// Cells in all the layers of one level. Compressed layers are unpacked no further than their stated size.
pub const TOTAL_CELLS: usize = 8 * CELLS;

/// Values in one JSON file, apart from the cells of a layer.
pub const NODES: usize = 16_000_000;

/// Nodes in one XML file. In Tiled's files, attributes and the points of polygons count too.
pub const XML_NODES: usize = 8_000_000;

/// Elements, lists or objects inside each other.
pub const NESTING: usize = 100;

/// Files in a chain of which each refers to the next. A cycle passes it.
pub const REFERENCES: usize = 16;

/// Places where two edges of a level's shapes cross.
pub const CROSSINGS: usize = 2_000_000;

/// Points in all the shapes of one level. A circle counts as 16, and each point of a line as 8.
pub const POINTS: usize = 4_000_000;

/// Corners that the agent's margin makes round all walls and doors, before those that it covers are dropped.
pub const MARGIN_CORNERS: usize = 2 * POINTS;

/// Places where two edges of that margin cross, on one floor.
pub const MARGIN_CROSSINGS: usize = 20_000_000;

/// Areas and doors over each piece that they cut a floor into, summed. It bounds the memory for their lists.
pub const OVERLAPS: usize = 20_000_000;

/// Bytes in the names that a layer hands to its shapes, or that instances copy, with each copy counted.
pub const NAME_BYTES: usize = 256 << 20;

/// Triangles in a 3D scene, with each copy of a mesh counted.
pub const TRIANGLES: usize = 8_000_000;

/// Corners of one face of an OBJ file.
pub const FACE_CORNERS: usize = 10_000;

/// Bytes in all the buffers that hold a glTF's meshes.
pub const BUFFER_BYTES: u64 = 1 << 30;

/// Levels placed in one level.
pub const INSTANCES: usize = 20_000;

/// The magnitude of a coordinate, size or cost, in the level's units.
pub const MAGNITUDE: f64 = 1e15;

pub(crate) fn passed(origin: &Origin, limit: usize, things: &str) -> Diagnostic {
    Diagnostic::new(origin, format!("the level passes the limit of {limit} {things}"), "split it into smaller levels")
}

/// Adds to a count of bytes in names, if that keeps it within [`NAME_BYTES`].
pub(crate) fn count_names(total: &mut usize, bytes: usize, origin: &Origin) -> Result<(), Diagnostic> {
    *total = total.saturating_add(bytes);
    if *total > NAME_BYTES {
        let message = format!("the level's names pass the limit of {} MiB, with each copy counted", NAME_BYTES >> 20);
        return Err(Diagnostic::new(origin, message, "use shorter names"));
    }
    Ok(())
}

pub(crate) fn too_deep(origin: &Origin) -> Diagnostic {
    let message = format!("the nesting passes the limit of {NESTING} levels");
    Diagnostic::new(origin, message, "use fewer groups inside groups")
}

/// The cells in a grid, if they are within [`CELLS`].
pub(crate) fn cells(width: usize, height: usize, origin: &Origin) -> Result<usize, Diagnostic> {
    if width.max(1).checked_mul(height.max(1)).is_none_or(|cells| cells > CELLS) {
        let message = format!("a grid of {width} x {height} is past the limit of {CELLS} cells");
        return Err(Diagnostic::new(origin, message, "split the level into smaller ones"));
    }
    Ok(width * height)
}
