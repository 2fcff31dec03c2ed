//! Random edits of every kind, for a world and for a level that has them all.

use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_level::{Area, Figure, Level, Link, Point, Shape};
use navbake_runtime::{EditId, LinkSettings, NavMesh, Outline, World};
use navbake_tests::heaps::Heap;
use navbake_tests::plane::P;
use navbake_tests::{assert_sound, settings};

#[derive(Clone)]
pub enum Edit {
    Obstacle(Shape),
    Area(Area),
    Ground(Shape),
    Link(Link),
}

/// A point, a disc, and a footprint that lies off its reference point.
pub fn sizes(radius: f64, index: IndexBudget) -> [Settings; 3] {
    let mut sizes = [settings(0.0, index), settings(radius, index), settings(0.0, index)];
    sizes[2].agent = AgentShape::with_footprint(&[[0.0, -0.25], [0.5, 0.0], [0.125, 0.25]]).unwrap();
    sizes.iter_mut().zip(["point", "disc", "cart"]).for_each(|(size, name)| size.name = name.to_owned());
    sizes
}

pub fn bake_sizes(level: &Level, sizes: &[Settings]) -> Option<NavMesh> {
    match navbake_baker::bake_sizes(level, sizes, |_| std::ops::ControlFlow::Continue(())) {
        Ok(bake) => Some(NavMesh::from_bytes(bake?.bytes()).unwrap()),
        Err(error) if error.message().contains("no ground") => None,
        Err(error) => panic!("{error}"),
    }
}

/// A furnished level with no links, whose obstacles can be given holes, and with room for added ground all round it.
pub fn level(heap: &mut Heap) -> Level {
    let mut level = heap.furnished_level();
    level.links.clear();
    level.areas.truncate(heap.rng.usize(..3));
    level.obstacles.retain(|shape| matches!(shape.figure, Figure::Polygon { .. }));
    level.walkable.extend([-8.0, 24.0].map(|at| Shape::rectangle([at; 2], [at + 0.125; 2])));
    level
}

fn polygon(heap: &mut Heap, reach: f64, may_have_holes: bool) -> Shape {
    loop {
        let shape = heap.shape(reach);
        if matches!(&shape.figure, Figure::Polygon { holes, .. } if may_have_holes || holes.is_empty()) {
            return shape;
        }
    }
}

pub fn outline(shape: &Shape) -> Outline {
    let Figure::Polygon { outline, holes } = &shape.figure else { panic!("edits are polygons") };
    let ring = |ring: &[Point]| Vec::from_iter(ring.iter().map(|point| [point.x, point.y, point.z]));
    holes.iter().fold(Outline::polygon(ring(outline)), |own, hole| own.with_hole(ring(hole)))
}

impl Edit {
    pub fn random(heap: &mut Heap) -> Self {
        let reach = [1.0, 1.0, 3.0][heap.rng.usize(..3)];
        match heap.rng.u32(..10) {
            0..4 => Self::Obstacle(polygon(heap, reach, true)),
            4..7 => Self::Ground(polygon(heap, reach, false)),
            7..9 => {
                let (name, cost) = [("oil", 3.0), ("road", 1.0), ("a0", 1.5)][heap.rng.usize(..3)];
                Self::Area(Area::new(name, cost, polygon(heap, reach, true)))
            }
            _ => {
                let mut link = Link::new("rope", heap.end(), heap.end());
                (link.one_way, link.cost) = (heap.rng.bool(), heap.rng.bool().then(|| f64::from(heap.rng.u32(..12))));
                Self::Link(link)
            }
        }
    }

    /// `None` if it has no area.
    pub fn add_to(&self, world: &mut World) -> Option<EditId> {
        let added = match self {
            Self::Obstacle(shape) => world.add_obstacle(&outline(shape)),
            Self::Area(area) => world.add_area(&area.name, area.cost, &outline(&area.shape)),
            Self::Ground(shape) => world.add_ground(&outline(shape)),
            Self::Link(link) => {
                let mut settings = LinkSettings::new(&link.name, [link.from.x, link.from.y], [link.to.x, link.to.y]);
                (settings.one_way, settings.cost) = (link.one_way, link.cost);
                world.add_link(&settings)
            }
        };
        added.inspect_err(|error| assert!(error.to_string().contains("some area"), "{error}")).ok()
    }

    pub fn link_ends(&self) -> Vec<P> {
        if let Self::Link(link) = self { [link.from, link.to].map(|end| [end.x, end.y]).to_vec() } else { Vec::new() }
    }
}

/// Adds, moves or removes one edit.
pub fn change(heap: &mut Heap, world: &mut World, standing: &mut Vec<(EditId, Edit)>) {
    let place = heap.rng.usize(..standing.len().max(1));
    match (heap.rng.u32(..6), standing.get_mut(place)) {
        (0, Some(_)) => world.remove_edit(standing.remove(place).0).unwrap(),
        (1, Some((id, Edit::Obstacle(shape) | Edit::Ground(shape) | Edit::Area(Area { shape, .. })))) => {
            let moved = polygon(heap, 2.0, false);
            if world.move_edit(*id, &outline(&moved)).is_ok() {
                *shape = moved;
            }
        }
        _ => {
            let edit = Edit::random(heap);
            standing.extend(edit.add_to(world).map(|id| (id, edit)));
        }
    }
    assert_sound(world);
}

/// The level that a designer would draw for the same ground.
pub fn redrawn(level: &Level, standing: &[(EditId, Edit)]) -> Level {
    let mut level = level.clone();
    for (_, edit) in standing {
        if let Edit::Ground(shape @ Shape { figure: Figure::Polygon { outline, .. }, .. }) = edit {
            level.walkable.push(shape.clone());
            for obstacle in &mut level.obstacles {
                let Figure::Polygon { holes, .. } = &mut obstacle.figure else { panic!("obstacles are polygons") };
                holes.push(outline.clone());
            }
        }
    }
    for (_, edit) in standing {
        match edit.clone() {
            Edit::Obstacle(shape) => level.obstacles.push(shape),
            Edit::Area(area) => level.areas.push(area),
            Edit::Link(link) => level.links.push(link),
            Edit::Ground(_) => {}
        }
    }
    level
}
