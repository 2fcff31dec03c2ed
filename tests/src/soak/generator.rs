//! The level and the settings of each seed.

use std::f64::consts::TAU;

use fastrand::Rng;
use navbake_baker::{AgentShape, IndexBudget, Settings, Triangulator};
use navbake_level::{Area, Door, Level, Link, Point, Shape};

use super::bodies::{heap_of_faces, landscape, solids};
use super::case::{Case, Frame, Kind, WEIGHTS, grain};
use crate::heaps::{Heap, SIDE, on_floor, points_mut, widen};
use crate::plane::P;

impl Frame {
    /// `farthest` is the greatest power of ten by which it is shifted.
    fn random(rng: &mut Rng, farthest: i32) -> Self {
        let scale = pick(rng, &[1.0, 1.0, 1.0, 32.0, 0.1, 1e-4, 77.7]);
        let reach = if rng.u32(..3) == 0 { scale * 10_f64.powi(rng.i32(1..=farthest)) } else { 0.0 };
        let angle = pick(rng, &[0.0, 0.0, 0.0, 1.0, 1.0, 1e-7]) * TAU * rng.f64();
        Self { scale, angle, shift: [0, 1].map(|_| reach * (2.0 * rng.f64() - 1.0)) }
    }

    fn lift(self, point: &mut Point) {
        let [x, y] = self.place([point.x, point.y]);
        *point = Point { x, y, z: self.scale * point.z };
    }
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let mut heap = Heap::new(seed);
        let kind = pick(&mut heap.rng, &Vec::from_iter(WEIGHTS.iter().flat_map(|&(kind, weight)| vec![kind; weight])));
        let mut level = draw(kind, &mut heap);
        let rng = &mut heap.rng;
        // Far from the origin the lattice is coarse, so that what rounding seldom does comes up often.
        let frame = Frame::random(rng, if kind.is_scene() { 6 } else { 12 });
        for shape in shapes_mut(&mut level) {
            points_mut(shape).for_each(|point| frame.lift(point));
            widen(shape, frame.scale);
        }
        let ends = level.links.iter_mut().flat_map(|link| [&mut link.from, &mut link.to]);
        let corners = level.scene.iter_mut().flat_map(|body| body.triangles.as_flattened_mut());
        ends.chain(corners).for_each(|point| frame.lift(point));

        let settings = settings(kind, rng, frame.scale);
        let grain = grain(&level, frame);
        if kind == Kind::Hairline {
            let reach = grain * pick(rng, &[0.5, 1.0, 3.0, 10.0]);
            for point in shapes_mut(&mut level).flat_map(points_mut) {
                (point.x, point.y) = (point.x + reach * (rng.f64() - 0.5), point.y + reach * (rng.f64() - 0.5));
            }
        }
        Self { seed, kind, level, settings, probes: Vec::new(), rounds: 1, frame, grain }
    }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.u32(..choices.len() as u32) as usize]
}

fn shapes_mut(level: &mut Level) -> impl Iterator<Item = &mut Shape> {
    let marks = level.areas.iter_mut().map(|area| &mut area.shape);
    let marks = marks.chain(level.doors.iter_mut().map(|door| &mut door.shape));
    level.walkable.iter_mut().chain(&mut level.obstacles).chain(marks)
}

fn settings(kind: Kind, rng: &mut Rng, scale: f64) -> Settings {
    let mut settings = Settings::default();
    settings.agent = match rng.u32(..10) {
        0..3 => Ok(AgentShape::default()),
        3..6 => AgentShape::with_radius(scale * pick(rng, &[0.25, 0.5, 1.0])),
        _ if kind.is_scene() => AgentShape::with_radius(scale * 0.6 * rng.f64()),
        6 => AgentShape::with_radius(scale * 1.5 * rng.f64()),
        7 => AgentShape::with_radius(scale * 10_f64.powf(8.0 * rng.f64() - 7.0)),
        _ => {
            AgentShape::with_footprint(&Vec::from_iter(footprint(rng).into_iter().map(|at| at.map(|own| scale * own))))
        }
    }
    .unwrap();
    settings.step = 0.3 * scale;
    settings.triangulator = pick(rng, &[Triangulator::Delaunay, Triangulator::Delaunay, Triangulator::Earcut]);
    settings.index = pick(rng, &[IndexBudget::Off, IndexBudget::Off, IndexBudget::Auto]);
    settings.chunk_size = (rng.u32(..8) == 0 && kind != Kind::Extremes).then(|| scale * pick(rng, &[3.0, 4.0, 5.7]));
    if kind > Kind::Patchwork {
        settings.height = (rng.bool() || kind.is_scene()).then_some(1.5 * scale);
        if rng.u32(..8) == 0 {
            (settings.max_drop, settings.max_jump) = (2.0 * scale, scale);
        }
    }
    if kind.is_scene() {
        settings.faces = rng.u32(..6) == 0 && kind == Kind::Scene;
        settings.cell_size = (!settings.faces).then(|| scale * pick(rng, &[0.125, 0.2, 0.3]));
    }
    settings.simplify = if rng.u32(..8) == 0 { 0.3 * scale * rng.f64() } else { 0.0 };
    settings
}

fn footprint(rng: &mut Rng) -> Vec<P> {
    let shift = pick(rng, &[[0.0; 2], [0.0; 2], [0.0; 2], [1.0, 0.5]]);
    let [x, y] = [0, 1].map(|_| pick(rng, &[0.5, 0.5, 0.25, 1.0, 0.03]));
    let (count, start) = (rng.u32(3..9), TAU * rng.f64());
    let on_ellipse = |k: u32| (start + TAU * f64::from(k) / f64::from(count)).sin_cos();
    let corners = match rng.bool() {
        true => vec![[-x, -y], [x, -y], [x, y], [-x, y]],
        false => (0..count).map(on_ellipse).map(|(sin, cos)| [x * cos, y * sin]).collect(),
    };
    corners.into_iter().map(|[x, y]| [x + shift[0], y + shift[1]]).collect()
}

fn draw(kind: Kind, heap: &mut Heap) -> Level {
    let mut level = Level::default();
    match kind {
        Kind::Heap | Kind::Hairline => return heap.furnished_level(),
        Kind::Extremes => return extremes(heap),
        Kind::Patchwork => {
            let whole = heap.furnished_level();
            return heap.in_floors(&whole);
        }
        Kind::Scene | Kind::Solids | Kind::Landscape => {
            let draw = if kind == Kind::Scene {
                heap_of_faces
            } else if kind == Kind::Solids {
                solids
            } else {
                landscape
            };
            level.scene = draw(&mut heap.rng);
            return level;
        }
        Kind::Scribble => scribble(&mut level, &mut heap.rng),
        Kind::Tiles => tiles(&mut level, &mut heap.rng),
        Kind::Tower => level = heap.tower(),
        Kind::Stairs => stairs(&mut level, &mut heap.rng),
        Kind::Warped => {
            for floor in 0..heap.rng.u32(1..4) {
                let mut shape = on_floor(&heap.shape(9.0), &format!("f{floor}"), 0.0);
                points_mut(&mut shape).for_each(|point| point.z = pick(&mut heap.rng, &[0.0, 0.0, 0.2, 1.0, 3.0]));
                level.walkable.push(shape);
            }
        }
    }
    for index in 0..heap.rng.u32(..4) {
        let floor = heap.rng.choice(&level.walkable).and_then(|shape| shape.floor.clone());
        let [mut area, mut door] = [7.0, 4.0].map(|reach| heap.shape(reach));
        (area.floor, door.floor) = (floor.clone(), floor);
        level.areas.push(Area::new(format!("a{index}"), 2.0, area));
        level.doors.push(Door::new(format!("d{}", index / 2), door));
        let link = Link::new("link", heap.end(), heap.end());
        level.links.extend(heap.rng.bool().then_some(link));
    }
    level
}

fn extremes(heap: &mut Heap) -> Level {
    let mut level = heap.furnished_level();
    for _ in 0..heap.rng.u32(1..8) {
        let (mut shape, [x, y]) = (heap.shape(3.0), heap.end());
        let is_walkable = heap.rng.u32(..4) == 0;
        let mut factor = || 10_f64.powi(heap.rng.i32(-9..if is_walkable { 4 } else { 8 }));
        let (along, across) = (factor(), factor());
        let across = if heap.rng.bool() { along } else { across };
        let (sin, cos) = (pick(&mut heap.rng, &[0.0, TAU]) * heap.rng.f64()).sin_cos();
        let first = shape.figure.points().next().copied().unwrap_or_default();
        for point in points_mut(&mut shape) {
            let [u, v] = [along * (point.x - first.x), across * (point.y - first.y)];
            (point.x, point.y) = (x + u * cos - v * sin, y + u * sin + v * cos);
        }
        widen(&mut shape, across.min(1.0));
        match heap.rng.u32(..5) {
            _ if is_walkable => level.walkable.push(shape),
            0 => level.areas.push(Area::new("a3", 3.0, shape)),
            1 => level.doors.push(Door::new("d0", shape)),
            _ => level.obstacles.push(shape),
        }
    }
    level
}

fn scribble(level: &mut Level, rng: &mut Rng) {
    let spacing = pick(rng, &[4.0, 2.0, 16.0 / 3.0, 0.1]);
    for index in 0..rng.u32(1..5) {
        let mut point = |_| [0, 1].map(|_| (SIDE * rng.f64() / spacing).round() * spacing);
        let mut points = Vec::from_iter((0..16).map(&mut point));
        points.truncate(rng.u32(3..=16) as usize);
        let shape = match rng.u32(..3) {
            0 => Shape::line(points, pick(rng, &[0.01, 0.5, 2.0])),
            _ => Shape::polygon(points),
        };
        if index == 0 || rng.bool() { &mut level.walkable } else { &mut level.obstacles }.push(shape);
    }
}

fn tiles(level: &mut Level, rng: &mut Rng) {
    let (side, shear) = (pick(rng, &[1.0, 2.0, 1.7]), pick(rng, &[0.0, 0.0, 0.5, 1.0 / 3.0]));
    let (count, is_solid) = (rng.u32(2..9), rng.bool());
    let corner = |[i, j]: [u32; 2]| [side * (f64::from(i) + shear * f64::from(j)), side * f64::from(j)];
    let square = |i: u32, j: u32, size: u32| [[i, j], [i + size, j], [i + size, j + size], [i, j + size]].map(corner);
    level.walkable.push(Shape::polygon(square(0, 0, if is_solid { count } else { 1 })));
    for (i, j) in (0..count).flat_map(|i| (0..count).map(move |j| (i, j))) {
        let mut corners = square(i, j, pick(rng, &[1, 1, 1, 2])).to_vec();
        if rng.u32(..3) == 0 {
            corners.remove(rng.u32(..4) as usize);
        }
        let shapes = if is_solid { &mut level.obstacles } else { &mut level.walkable };
        shapes.extend((rng.u32(..10) < if is_solid { 2 } else { 6 }).then(|| Shape::polygon(corners)));
    }
}

fn stairs(level: &mut Level, rng: &mut Rng) {
    level.walkable.push(on_floor(&Shape::rectangle([0.0; 2], [SIDE; 2]), "hall", 0.0));
    let (per_turn, rise) = (f64::from(rng.u32(4..13)), pick(rng, &[0.1, 0.25, 0.3, 0.5]));
    let (inner, outer, is_smooth) = (pick(rng, &[0.0, 0.3, 2.0]), pick(rng, &[4.0, 7.0, 8.0]), rng.bool());
    for tread in 0..rng.u32(2..20) {
        let corner = |onward: u32, reach: f64| {
            let (sin, cos) = (TAU * (f64::from(tread + onward) % per_turn) / per_turn).sin_cos();
            [8.0 + reach * cos, 8.0 + reach * sin, rise * f64::from(tread + if is_smooth { onward } else { 1 })]
        };
        let [a, b, c, d] = [corner(0, inner), corner(0, outer), corner(1, outer), corner(1, inner)];
        for outline in [[a, b, c], [a, c, d]].into_iter().take(if inner > 0.0 { 2 } else { 1 }) {
            let mut shape = Shape::polygon(outline);
            shape.floor = Some(format!("f{tread}"));
            level.walkable.push(shape);
        }
    }
}
