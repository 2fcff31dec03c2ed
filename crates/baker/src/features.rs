//! Carries a level's areas, doors, links and markers into the file.

use std::collections::{BTreeMap, BTreeSet};

use navbake_format::{Area, Baked, Drawing, FormatError, Layer, Link, LinkEnd, Marker, Metadata, NONE, Role, Zone};
use navbake_geometry::Surface;
use navbake_level::internal::{nearest_name, rings};
use navbake_level::{Diagnostic, Level, Origin, Point};
use navbake_mesh::{BakedMesh, Ground, Position};

use crate::extents::Footholds;
use crate::{Settings, draft};

/// An agent reaches this many times its height above the ground.
const REACH: f64 = 1.5;

/// All the metadata but the links, which need the mesh.
pub(crate) fn describe(level: &Level, settings: &Settings, surface: &Surface) -> Metadata {
    let (areas, area_ids) = distinct(level.areas.iter().map(|area| (&area.name, area.cost.to_bits())));
    let (doors, door_ids) = distinct(level.doors.iter().map(|door| &door.name));
    let zone = |zone: &navbake_geometry::Zone| Zone {
        area: zone.area.map_or(NONE, |area| area_ids[area]),
        doors: zone.doors.iter().map(|&door| door_ids[door]).collect(),
    };
    let marker =
        |marker: &navbake_level::Marker| Marker { name: marker.name.clone(), position: marker.position.into() };
    let layer = |layer: &Layer| {
        let role = match layer.role {
            Role::Ground => Role::Ground,
            Role::Area(area) => Role::Area(area_ids[area as usize]),
            Role::Door(door) => Role::Door(door_ids[door as usize]),
        };
        Layer { role, ..layer.clone() }
    };
    let layers = surface.drawn.iter().map(layer).collect();
    Metadata {
        name: settings.name.clone(),
        drawing: Some(Drawing { step: settings.step, retreat: settings.simplify, layers }.encode().into()),
        origin: surface.lattice.origin,
        unit: surface.lattice.unit,
        radius: settings.agent.radius(),
        footprint: settings.agent.footprint().to_vec(),
        y_down: level.y_down,
        triangles: surface.triangles.len() as u32,
        floors: surface.floors.clone(),
        facets: surface.facets.clone(),
        detail_meshes: surface.detail_meshes.clone(),
        areas: areas.into_iter().map(|(name, cost)| Area { name: name.clone(), cost: f64::from_bits(cost) }).collect(),
        doors: doors.into_iter().cloned().collect(),
        zones: surface.zones.iter().map(zone).collect(),
        links: Vec::new(),
        markers: level.markers.iter().map(marker).collect(),
    }
}

/// Moves the links' ends onto the mesh, and warns of all that the level names but the mesh does not reach.
/// `height` is the agent's, in the level's units.
pub(crate) fn place(
    level: &Level,
    height: f64,
    baked: &mut Baked,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), FormatError> {
    warn_of_idle_shapes(level, baked, warnings);
    if level.links.is_empty() && level.markers.is_empty() {
        return Ok(());
    }
    let mesh = draft::mesh(baked)?;
    let floors = &baked.metadata.floors;
    let mut locate = |point: Point, floor: &Option<String>, origin: &Origin, message: &str| {
        let index = floor.as_ref().map(|name| floors.iter().position(|own| own == name).ok_or(name)).transpose();
        let found = index.ok().and_then(|floor| snap(&mesh, point, floor.map(|index| index as u32)));
        if found.is_none() {
            let help = match index.map_err(|name| (name, nearest_name(name, floors.iter().map(String::as_str)))) {
                Ok(_) => "move it onto the ground, clear of obstacles".to_owned(),
                Err((name, None | Some(""))) => format!("no floor is called {name:?}; leave its floor out"),
                Err((name, Some(nearest))) => format!("no floor is called {name:?}; did you mean {nearest:?}?"),
            };
            warnings.push(Diagnostic::new(origin, message, help).near([point.x, point.y]));
        }
        found
    };
    for link in &level.links {
        let message = "an end of the link is off the mesh, so it is left out";
        let ends = [0, 1].map(|end| locate([link.from, link.to][end], &link.floors[end], &link.origin, message));
        let [Some(from), Some(to)] = ends else { continue };
        let [a, b] = [from, to].map(|end| <[f64; 3]>::from(mesh.to_position(end.at.into(), end.height)));
        let length = (0..3).map(|axis| (b[axis] - a[axis]) * (b[axis] - a[axis])).sum::<f64>().sqrt();
        let cost = link.cost.unwrap_or(length);
        baked.metadata.links.push(Link { name: link.name.clone(), ends: [from, to], one_way: link.one_way, cost });
    }
    let (mut astray, mut footholds) = (Vec::new(), None);
    for (marker, stored) in level.markers.iter().zip(&mut baked.metadata.markers) {
        let mut position = marker.position;
        // A game asks for a path to a zone's position, so that must not be the rock in its middle.
        if !marker.extent.is_empty() && snap(&mesh, position, None).is_none() {
            let footholds = footholds.get_or_insert_with(|| footholds_of(&mesh));
            position = footholds.of(&rings(&marker.extent), position.z).first().map_or(position, |own| own.at.into());
            stored.position = position.into();
        }
        let found = locate(position, &marker.floor, &marker.origin, "the marker is off the mesh");
        astray.extend(found.and_then(|found| far_from_ground(level, marker, found.height, height)));
        if let Some(name) = &marker.floor {
            // One that is off its floor must not be found on another.
            let first =
                || level.walkable.iter().find(|shape| shape.floor.as_ref() == Some(name))?.figure.points().next();
            stored.position[2] = found.map(|end| end.height).or_else(|| Some(first()?.z)).unwrap_or(marker.position.z);
        }
    }
    warnings.extend(astray);
    Ok(())
}

/// The warning for a marker of a scene that the agent could not touch from the ground, which is at the height `ground`
/// there. In other levels a marker often has no height at all.
pub fn far_from_ground(level: &Level, marker: &navbake_level::Marker, ground: f64, height: f64) -> Option<Diagnostic> {
    let (rise, surface) = (marker.position.z - ground, navbake_scene::surface_origin(level));
    let is_far = rise > REACH * height || rise < -height;
    (is_far && marker.floor.is_none() && level.walkable.iter().all(|shape| shape.origin == surface)).then(|| {
        let side = if rise > 0.0 { "above" } else { "below" };
        let message =
            format!("the marker {:?} is off the mesh: it is {:.2} {side} the nearest ground", marker.name, rise.abs());
        let help = "move it to the ground, or give the agent ground that it fits on at the marker's height";
        Diagnostic::new(&marker.origin, message, help).near([marker.position.x, marker.position.y])
    })
}

fn footholds_of(mesh: &BakedMesh) -> Footholds {
    let polygons = (0..mesh.polygon_count() as u32).map(|polygon| {
        let corners = mesh.sides(polygon).map(|(_, corner, _)| mesh.position_in(polygon, corner).into());
        (mesh.facet(polygon).floor as usize, corners.collect())
    });
    Footholds::new(polygons.collect(), mesh.legend.radius)
}

/// Moves a point onto the mesh as a query would, or onto one floor of it.
fn snap(mesh: &BakedMesh, point: Point, floor: Option<u32>) -> Option<LinkEnd> {
    let is_on_floor = |polygon: u32| floor.is_none_or(|floor| mesh.facet(polygon).floor == floor);
    let spot = Ground::from(mesh).nearest(
        Position::new(point.x, point.y, point.z),
        mesh.legend.snap_distance(),
        is_on_floor,
    )?;
    Some(LinkEnd { at: spot.at.to_vertex(), height: mesh.position_in(spot.polygon, spot.at).z, polygon: spot.polygon })
}

fn warn_of_idle_shapes(level: &Level, baked: &Baked, warnings: &mut Vec<Diagnostic>) {
    let Metadata { areas, doors, zones, .. } = &baked.metadata;
    let mut is_used = vec![false; zones.len()];
    baked.polygon_zones.iter().for_each(|&zone| is_used[zone as usize] = true);
    let used = || zones.iter().zip(&is_used).filter(|entry| *entry.1).map(|entry| entry.0);
    let used_areas: BTreeSet<&String> =
        used().filter_map(|zone| areas.get(zone.area as usize)).map(|area| &area.name).collect();
    let used_doors: BTreeSet<&String> =
        used().flat_map(|zone| &zone.doors).map(|&door| &doors[door as usize]).collect();
    for area in level.areas.iter().filter(|area| !used_areas.contains(&area.name)) {
        let help = "move it onto the ground, or after the areas that cover it";
        warnings.push(Diagnostic::new(&area.shape.origin, "the area covers none of the mesh", help));
    }
    for door in level.doors.iter().filter(|door| !used_doors.contains(&door.name)) {
        let help = "move it onto the ground, and leave its doorway free of obstacles";
        warnings.push(Diagnostic::new(&door.shape.origin, "the door blocks none of the mesh", help));
    }
}

/// The different items in the order in which they first appear, and each item's place among them.
fn distinct<T: Ord + Copy>(items: impl Iterator<Item = T>) -> (Vec<T>, Vec<u32>) {
    let (mut firsts, mut seen) = (Vec::new(), BTreeMap::new());
    let place = |item: T| {
        *seen.entry(item).or_insert_with(|| {
            firsts.push(item);
            firsts.len() as u32 - 1
        })
    };
    let places = items.map(place).collect();
    (firsts, places)
}
