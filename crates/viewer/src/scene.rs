//! All that the page draws of one mesh. `page/types.js` describes the same fields.

use std::collections::BTreeMap;

use navbake_check::diff::Diff;
use navbake_inspect::storeys::{HEIGHT_COLOURS, Storey, Storeys, floor_at};
use navbake_kernel::planar::{self, sides};
use navbake_runtime::{NavMesh, Polygon, Query};
use serde::Serialize;

use crate::outline::{Chain, Points};
use crate::source::{Source, SourceLayers};

#[derive(Serialize)]
struct Scene<'a> {
    points: Vec<f64>,
    y_down: bool,
    polygons: Vec<Chain>,
    polygon_islands: Vec<usize>,
    polygon_floors: Vec<usize>,
    /// In the level's units squared.
    island_sizes: Vec<f64>,
    /// In the order in which to paint them.
    floors: Vec<Floor<'a>>,
    heights: Option<Heights>,
    links: Vec<Link<'a>>,
    markers: Vec<Marker<'a>>,
    has_source: bool,
    has_changes: bool,
}

#[derive(Serialize)]
struct Heights {
    range: [f64; 2],
    colours: &'static [&'static str],
}

#[derive(Default, Serialize)]
struct Floor<'a> {
    /// Its place among the mesh's floors, unless it has no polygon.
    index: Option<usize>,
    name: &'a str,
    portals: Vec<[u32; 2]>,
    /// Only on a mesh with heights, where the background may not show them.
    walls: Vec<[u32; 2]>,
    /// Rings, by their places among the colours for heights.
    bands: BTreeMap<usize, Vec<Chain>>,
    islands: Vec<Region<'a>>,
    areas: Vec<Region<'a>>,
    doors: Vec<Region<'a>>,
    #[serde(flatten)]
    source: SourceLayers,
    gained: Vec<Chain>,
    lost: Vec<Chain>,
}

/// The part on one floor of an island, an area or a door.
#[derive(Serialize)]
struct Region<'a> {
    /// Its place among the mesh's islands, areas or doors.
    index: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<f64>,
    rings: Vec<Chain>,
    /// In the level's units squared.
    size: f64,
    /// The middle of its largest polygon, where its label goes.
    heart: [f64; 3],
}

#[derive(Serialize)]
struct Link<'a> {
    name: &'a str,
    ends: [[f64; 3]; 2],
    floors: [Option<usize>; 2],
    one_way: bool,
    cost: f64,
}

#[derive(Serialize)]
struct Marker<'a> {
    name: &'a str,
    at: [f64; 3],
    floor: Option<usize>,
}

/// The scene as JSON.
pub(crate) fn write(mesh: &NavMesh, source: Option<Source>, diff: Option<&Diff>) -> String {
    let (mut points, storeys, query) = (Points::default(), Storeys::of(mesh), Query::new(mesh));
    let polygons = Vec::from_iter(mesh.polygons().map(|polygon| points.chain(polygon.vertices())));
    let mut floors =
        Vec::from_iter(storeys.floors.iter().map(|own| Floor::of(mesh, &storeys, own, &polygons, &mut points)));
    let mut island_sizes = vec![0.0; mesh.info().islands];
    floors.iter().flat_map(|floor| &floor.islands).for_each(|island| island_sizes[island.index] += island.size);
    for (name, layers) in source.iter().flat_map(|source| source.layers(&mut points)) {
        Floor::named(&mut floors, name).source = layers;
    }
    for (is_gained, patches) in diff.iter().flat_map(|diff| [(true, &diff.gained), (false, &diff.lost)]) {
        for patch in patches {
            let floor = Floor::named(&mut floors, &patch.floor);
            let rings = patch.rings.iter().map(|ring| points.chain(ring.iter().copied()));
            if is_gained { &mut floor.gained } else { &mut floor.lost }.extend(rings);
        }
    }
    let links = mesh.links().map(|link| Link {
        name: link.name(),
        ends: link.ends().map(Into::into),
        floors: link.ends().map(|end| floor_at(&query, end)),
        one_way: link.is_one_way(),
        cost: link.cost(),
    });
    let markers = mesh.markers().map(|own| Marker {
        name: own.name(),
        at: own.position().into(),
        floor: floor_at(&query, own.position()),
    });
    crate::status::json(&Scene {
        points: points.into_numbers(),
        y_down: mesh.info().y_down,
        polygons,
        polygon_islands: mesh.polygons().map(Polygon::island).collect(),
        polygon_floors: mesh.polygons().map(Polygon::floor).collect(),
        island_sizes,
        floors,
        heights: storeys.heights.map(|range| Heights { range, colours: &HEIGHT_COLOURS }),
        links: links.collect(),
        markers: markers.collect(),
        has_source: source.is_some(),
        has_changes: diff.is_some(),
    })
}

impl<'a> Floor<'a> {
    /// `rings` are those of all the mesh's polygons.
    fn of(mesh: &'a NavMesh, storeys: &Storeys, storey: &Storey<'a>, rings: &[Chain], points: &mut Points) -> Self {
        let mut floor = Self { index: Some(storey.index), name: storey.name, ..Self::default() };
        let (mut islands, mut doors) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        // Every area is listed, so that each has one colour on all floors.
        let mut areas = BTreeMap::from_iter(mesh.areas().map(|own| ((own.name(), own.cost().to_bits()), Vec::new())));
        for &polygon in &storey.polygons {
            islands.entry(polygon.island()).or_default().push(polygon);
            if let Some(area) = polygon.area() {
                areas.entry((area.name(), area.cost().to_bits())).or_default().push(polygon);
            }
            polygon.door_names().for_each(|door| doors.entry(door).or_default().push(polygon));
            for (side, beyond) in sides(&rings[polygon.id().index()]).zip(polygon.neighbours()) {
                match beyond.and_then(|id| mesh.polygon(id).ok()) {
                    Some(other) => floor
                        .portals
                        .extend((other.id() > polygon.id() || other.floor() != storey.index).then_some(side)),
                    None => floor.walls.extend(storeys.heights.map(|_| side)),
                }
            }
        }
        let region = |index, members: &[Polygon]| Region::of(index, members, rings, points);
        floor.islands = islands.iter().map(|(&island, members)| region(island, members)).collect();
        let areas = areas.into_iter().enumerate().filter(|(_, (_, members))| !members.is_empty());
        floor.areas.extend(areas.map(|(index, ((name, cost), members))| Region {
            name: Some(name),
            cost: Some(f64::from_bits(cost)),
            ..region(index, &members)
        }));
        floor.doors.extend(
            (0..).zip(doors).map(|(index, (name, members))| Region { name: Some(name), ..region(index, &members) }),
        );
        let bands = storeys.bands(storey).into_iter();
        floor.bands =
            bands.map(|(band, rings)| (band, rings.into_iter().map(|ring| points.chain(ring)).collect())).collect();
        floor
    }

    /// A floor that the mesh lacks is added, under the others.
    fn named<'f>(floors: &'f mut Vec<Self>, name: &'a str) -> &'f mut Self {
        let place = floors.iter().position(|floor| floor.name == name).unwrap_or_else(|| {
            floors.insert(0, Self { name, ..Self::default() });
            0
        });
        &mut floors[place]
    }
}

impl Region<'_> {
    /// `members` are in the mesh's order, and `rings` are those of all its polygons.
    fn of(index: usize, members: &[Polygon], rings: &[Chain], points: &Points) -> Self {
        let is_member = |id| members.binary_search_by_key(&id, |member| member.id()).is_ok();
        let edges = members.iter().flat_map(|member| sides(&rings[member.id().index()]).zip(member.neighbours()));
        let rings = points.rings(edges.filter(|(_, beyond)| !beyond.is_some_and(is_member)).map(|(side, _)| side));
        let (mut size, mut largest, mut heart) = (0.0, f64::NEG_INFINITY, [0.0; 3]);
        for member in members {
            let area = planar::area(&Vec::from_iter(member.vertices()));
            size += area;
            if area > largest {
                (largest, heart) = (area, planar::middle(member.vertices()).into());
            }
        }
        Self { index, name: None, cost: None, rings, size, heart }
    }
}
