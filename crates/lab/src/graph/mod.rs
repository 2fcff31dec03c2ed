//! The ways to represent a level for a search. Every edge can be walked, both ways, and costs its length.

mod grid;
mod interface;
mod navmesh;
mod network;
mod visibility;
mod waypoints;

pub(crate) use grid::default_cell;
use grid::{Grid, Tiling};
pub(crate) use interface::{Edge, GOAL, Graph, Joined, Node, START};
use navmesh::{Centres, Midpoints};
use visibility::Visibility;
use waypoints::Waypoints;

use crate::Representation;
use crate::budget::{Deadline, Halt};
use crate::ground::Ground;

/// `None` for navbake's own modes. `cell` and `spacing` are in the level's units.
pub(crate) fn build<'a>(
    kind: Representation,
    ground: &'a Ground,
    [cell, spacing]: [f64; 2],
    deadline: Deadline,
) -> Result<Option<Box<dyn Graph + 'a>>, Halt> {
    let grid = |tiling| Grid::new(ground, tiling, cell, deadline).map(Box::new);
    Ok(Some(match kind {
        Representation::Grid4 => grid(Tiling::Squares4)?,
        Representation::Grid8 => grid(Tiling::Squares8)?,
        Representation::Hexagons => grid(Tiling::Hexagons)?,
        Representation::Triangles => grid(Tiling::Triangles)?,
        Representation::Waypoints => Box::new(Waypoints::new(ground, spacing, deadline)?),
        Representation::Visibility => Box::new(Visibility::new(ground, deadline)?),
        Representation::Centres => Box::new(Centres::new(ground)),
        Representation::Midpoints => Box::new(Midpoints::new(ground)),
        Representation::NavbakeAstar | Representation::NavbakeShortest | Representation::NavbakeAuto => {
            return Ok(None);
        }
    }))
}
