//! The flags that say how to find a path, which `path` and `render` share.

use std::collections::BTreeSet;

use anyhow::{Error, Result, anyhow, bail};
use clap::ValueEnum;
use navbake_check::words;
use navbake_runtime::{Area, Doors, Filter, Link, Marker, Mode, NavMesh, Options, Position, QueryError};

use crate::values;

#[derive(clap::Args)]
pub struct RouteFlags {
    /// How to search
    #[arg(long, value_enum, default_value = "auto")]
    mode: ModeName,
    /// Close a door; may be repeated
    #[arg(long, value_name = "DOOR")]
    pub close: Vec<String>,
    /// Give an area another cost, of at least 1; may be repeated
    #[arg(long, value_name = "AREA=N", value_parser = area_cost)]
    cost: Vec<(String, f64)>,
    /// Keep out of an area, or off a link; may be repeated
    #[arg(long, value_name = "AREA|LINK")]
    avoid: Vec<String>,
    /// If the goal cannot be reached, go to the nearest point that can
    #[arg(long)]
    partial: bool,
    /// Curve the path through its corners
    #[arg(long)]
    smooth: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModeName {
    /// The cheapest path: exact where no cost, link or closed door bears on it
    Auto,
    /// A* and the funnel
    Astar,
    /// The exact shortest walk, which ignores costs and links
    Shortest,
}

fn area_cost(text: &str) -> Result<(String, f64), String> {
    let (area, cost) = text.rsplit_once('=').ok_or("write the area's name and its cost, as in mud=3")?;
    Ok((area.to_owned(), values::number(cost)?))
}

/// The flags, with their names looked up in a mesh.
pub struct Rules {
    doors: Doors,
    filter: Filter,
    options: Options<'static>,
}

impl RouteFlags {
    pub fn resolve(&self, mesh: &NavMesh) -> Result<Rules> {
        let explain = |error: QueryError| with_choices(mesh, error);
        let (mut doors, mut filter) = (Doors::new(mesh), Filter::new(mesh));
        for name in &self.close {
            doors.close(mesh.door(name).map_err(explain)?)?;
        }
        for (name, cost) in &self.cost {
            filter.set_area_cost(name, *cost).map_err(explain)?;
        }
        for name in &self.avoid {
            let is_link = filter.forbid_link(name).is_ok();
            if filter.forbid_area(name).is_err() && !is_link {
                let known = BTreeSet::from_iter(mesh.areas().map(Area::name).chain(mesh.links().map(Link::name)));
                bail!(
                    "the mesh has no area or link called {name:?}; {}",
                    words::choices(name, "areas and links", known)
                );
            }
        }
        let mode = match self.mode {
            ModeName::Auto => Mode::Auto,
            ModeName::Astar => Mode::AStar,
            ModeName::Shortest => Mode::Shortest,
        };
        Ok(Rules { doors, filter, options: Options::new().mode(mode).partial(self.partial).smooth(self.smooth) })
    }
}

impl Rules {
    pub fn options(&self) -> Options<'_> {
        self.options.doors(&self.doors).filter(&self.filter)
    }
}

/// An end as the user gave it: coordinates, or a marker's name.
pub fn end(mesh: &NavMesh, text: &str) -> Result<Position> {
    match (values::position(text), mesh.marker(text)) {
        (Ok(position), _) | (_, Ok(position)) => Ok(position),
        (Err(message), _) if text.contains(',') => Err(anyhow!(message)),
        (_, Err(error)) => Err(anyhow!("{}; or write a position as X,Y", with_choices(mesh, error))),
    }
}

/// Adds the names that the mesh does have to an error about one that it has not.
fn with_choices(mesh: &NavMesh, error: QueryError) -> Error {
    let (wrong, kind, names): (_, _, Vec<&str>) = match &error {
        QueryError::UnknownDoor { name, .. } => (name, "doors", mesh.door_names().collect()),
        QueryError::UnknownArea { name, .. } => (name, "areas", mesh.areas().map(Area::name).collect()),
        QueryError::UnknownMarker { name, .. } => (name, "markers", mesh.markers().map(Marker::name).collect()),
        _ => return error.into(),
    };
    anyhow!("{error}; {}", words::choices(wrong, kind, names))
}
