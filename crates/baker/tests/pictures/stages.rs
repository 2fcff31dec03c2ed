//! A picture of what each stage makes of the yard.

use navbake_baker::internal::{Prepared, triangulate};
use navbake_kernel::space::{Flat, Vector, dot, flat, length, normal};
use navbake_level::internal::{Heights, found_ground};
use navbake_level::{Figure, Level};
use navbake_runtime::{NavMesh, Obstacle, Options, Path, Polygon, Position, Query, World};
use navbake_scene::{Snapshot, TracedBorder};

use crate::svg::{EYE, Picture, oblique, plan, section};
use crate::yard::{self, CELL, TRIP, WALKER};

const FACET_COLOURS: [&str; 6] = ["#bcd9f0", "#f6d49b", "#bfe3bd", "#e3c4e8", "#f4b9b2", "#d9d4a3"];
const GROUND: &str = "fill='#bcd9f0' stroke='#2b5d8a'";
const CORRIDOR: &str = "fill='#f6d49b' stroke='#2b5d8a'";
const RED: &str = "#c8321e";

/// Each picture's name and text.
pub fn all() -> Vec<(&'static str, String)> {
    let (level, settings) = (yard::level(), yard::settings());
    let snapshot = Snapshot::of(&level, &WALKER, CELL).unwrap();
    let prepared = Prepared::new(&level, &settings).unwrap();
    let mesh = NavMesh::from_bytes(navbake_baker::bake(&level, &settings).unwrap().bytes()).unwrap();
    assert!(mesh.floor_names().eq(["storey 1", "storey 2"]), "the plans have two panels");
    let pictures = [
        ("scene", scene()),
        ("heightfield", heightfield(&snapshot)),
        ("facets", facets(&snapshot)),
        ("borders", borders(&snapshot)),
        ("floors", floors(&prepared.level)),
        ("triangles", triangles(&prepared)),
        ("polygons", polygons(&mesh)),
        ("path", path(&mesh)),
        ("carved", carved(&mesh)),
    ];
    pictures.map(|(name, picture)| (name, picture.finish())).into()
}

fn scene() -> Picture {
    let mut picture = Picture::new(336.0);
    for face in yard::faces() {
        let normal = normal([face[0], face[1], face[2]]);
        if dot(normal, EYE) > 0.0 {
            let grey = (175.0 + 70.0 * dot(normal, [-0.3, -0.3, 0.9]) / length(normal)) as u8;
            let style = format!("fill='rgb({grey},{grey},{grey})' stroke='#555'");
            picture.polygons([face.into_iter().map(oblique)], &style);
        }
    }
    picture
}

/// One row of cells, which passes through the ramp and the deck.
fn heightfield(snapshot: &Snapshot) -> Picture {
    let is_in_row = |at: Vector| (7.0..7.0 + CELL).contains(&at[1]);
    let mut picture = Picture::new(216.0);
    for (is_walkable, style) in [(false, "fill='#999'"), (true, "fill='#4d94cf'")] {
        let spans = snapshot.spans.iter().filter(|span| is_in_row(span.0[0]) && span.1 == is_walkable);
        // The span of a level face has no height, so each is drawn a little taller than it is.
        let boxes = spans.map(|span| span.0.map(section)).map(|[[x, bottom], [_, top]]| {
            [[x - 7.0, bottom + 1.5], [x + 7.0, bottom + 1.5], [x + 7.0, top - 1.5], [x - 7.0, top - 1.5]]
        });
        picture.polygons(boxes, style);
    }
    let places = snapshot.compact_spans.iter().filter(|span| is_in_row(span.0));
    picture.dots(places.map(|span| section(span.0)).map(|[x, y]| [x, y - 10.0]), RED, 6.0);
    picture
}

fn facets(snapshot: &Snapshot) -> Picture {
    let mut picture = Picture::of_storeys();
    for (facet, &floor) in (0..).zip(&snapshot.floors) {
        let cells = snapshot.compact_spans.iter().filter(|span| span.1 == Some(facet)).map(|span| flat(span.0));
        let cells = Vec::from_iter(cells);
        let runs = cells.chunk_by(|a, b| *b == [a[0] + CELL, a[1]]).map(|run| {
            let ([left, y], right, half) = (run[0], run[run.len() - 1][0], CELL / 2.0);
            [[left - half, y - half], [right + half, y - half], [right + half, y + half], [left - half, y + half]]
                .map(|corner| plan(floor, corner))
        });
        picture.polygons(runs, &format!("fill='{}'", FACET_COLOURS[facet as usize % FACET_COLOURS.len()]));
    }
    let [width, depth] = yard::SIZE;
    let ticks = |end: f64| (0..=(end / CELL) as u32).map(|index| f64::from(index) * CELL);
    let grid = ticks(width).map(|x| [[x, 0.0], [x, depth]]).chain(ticks(depth).map(|y| [[0.0, y], [width, y]]));
    let lines = grid.flat_map(|line| [0, 1].map(|floor| line.map(|end| plan(floor, end))));
    picture.lines(lines, "stroke='#fff' stroke-width='.7'");
    picture
}

fn borders(snapshot: &Snapshot) -> Picture {
    let in_panels = |border: &TracedBorder| {
        let mut floors = Vec::from_iter(border.floors.into_iter().flatten());
        floors.dedup();
        Vec::from_iter(floors.into_iter().map(|floor| Vec::from_iter(border.points.iter().map(|&at| plan(floor, at)))))
    };
    let mut picture = Picture::of_storeys();
    picture.dots(snapshot.traced.iter().flat_map(in_panels).flatten(), "#aaa", 4.0);
    for (is_wall, style) in [(true, "stroke='#222'"), (false, "stroke='#1f7fd1' stroke-width='1.5'")] {
        let borders = snapshot.simplified.iter().filter(|border| border.floors[1].is_none() == is_wall);
        picture.lines(borders.flat_map(in_panels), style);
    }
    picture.dots(snapshot.simplified.iter().flat_map(in_panels).flatten(), RED, 5.0);
    picture
}

/// Draws each walkable shape of a level that a scene has become.
fn draw_shapes(picture: &mut Picture, level: &Level, style: &str) {
    for shape in &level.walkable {
        let Figure::Compound { rings, .. } = &shape.figure else { panic!("a scene's floor is one shape") };
        let (floor, rings) = (usize::from(shape.floor.as_deref() == Some("storey 2")), rings.iter());
        picture.polygons(rings.map(|ring| ring.iter().map(|at| plan(floor, [at.x, at.y]))), style);
    }
}

fn floors(level: &Level) -> Picture {
    let mut picture = Picture::of_storeys();
    draw_shapes(&mut picture, level, GROUND);
    for (floor, (_, heights)) in found_ground(level).unwrap().floors.iter().enumerate() {
        let Heights::Triangles(triangles) = heights else { continue };
        for triangle in triangles {
            picture.polygons(
                [triangle.map(|[x, y, _]| plan(floor, [x, y]))],
                "fill='none' stroke='#7fa7c9' stroke-width='0.6'",
            );
        }
    }
    picture
}

fn triangles(prepared: &Prepared) -> Picture {
    let surface = triangulate(&prepared.level, &prepared.settings, &mut Vec::new()).unwrap();
    let mut picture = Picture::of_storeys();
    draw_shapes(&mut picture, &prepared.level, "fill='#f4b9b2'");
    let triangles = surface.triangles.iter().zip(&surface.kinds).map(|(corners, kind)| {
        let floor = surface.facets[kind.facet as usize].floor as usize;
        corners.map(|corner| plan(floor, surface.lattice.to_level(surface.vertices[corner as usize])))
    });
    picture.polygons(triangles, &format!("{GROUND} stroke-width='.7'"));
    picture
}

fn polygons(mesh: &NavMesh) -> Picture {
    let mut picture = Picture::of_storeys();
    let ring = |polygon: Polygon| Vec::from_iter(polygon.vertices().map(|at| plan(polygon.floor(), [at.x, at.y])));
    picture.polygons(mesh.polygons().map(ring), GROUND);
    picture
}

fn path(mesh: &NavMesh) -> Picture {
    let mut query = Query::new(mesh);
    with_path(mesh.polygons(), query.find_path(TRIP[0], TRIP[1], Options::new().polygons(true)).unwrap())
}

fn carved(mesh: &NavMesh) -> Picture {
    let (mut world, mut query) = (World::new(mesh), Query::new(mesh));
    let (barrel, radius) = ([5.6, 5.3, 0.0], 0.4);
    world.add_obstacle(&Obstacle::circle(barrel, radius)).unwrap();
    let path = query.find_path(TRIP[0], TRIP[1], Options::new().world(&world).polygons(true)).unwrap();
    let mut picture = with_path(world.polygons(), path);
    let rim = (0..24).map(|k| (f64::from(k) * 15.0).to_radians().sin_cos());
    let rim = rim.map(|(sin, cos)| oblique([barrel[0] + radius * cos, barrel[1] + radius * sin, 0.0]));
    picture.polygons([rim], "fill='#555'");
    picture
}

/// A mesh in the oblique view, with a path and its corridor.
fn with_path<'a>(polygons: impl Iterator<Item = Polygon<'a>>, path: &Path) -> Picture {
    let project = |at: Position| -> Flat { oblique([at.x, at.y, at.z]) };
    let top = |polygon: &Polygon| polygon.vertices().map(|at| at.z).fold(0.0, f64::max);
    let mut rising = Vec::from_iter(polygons);
    rising.sort_by(|a, b| top(a).total_cmp(&top(b)));
    let mut picture = Picture::new(336.0);
    for polygon in rising {
        let style = if path.polygons().contains(&polygon.id()) { CORRIDOR } else { GROUND };
        picture.polygons([polygon.vertices().map(project)], style);
    }
    let points = Vec::from_iter(path.points().iter().copied().map(project));
    picture.lines([points.clone()], &format!("stroke='{RED}' stroke-width='2.5'"));
    picture.dots([points[0], points[points.len() - 1]], RED, 9.0);
    picture
}
