//! The ground that a deck adds, with the margin that a fresh bake would give it.
//!
//! The true ground is now the drawn ground and the deck's parts together. Its walls are the drawn walls that no part
//! covers, and the sides of parts that lie on no other ground. The agent fits wherever it is clear of those. Only near
//! a part does that differ from the baked mesh, so each part has a *cover*, its ring, outside which nothing is added.
//!
//! ```text
//!     ############:.........:####        #  rock            ===  a part, dug out of it
//!     ############: ======= :####        -  the baked mesh   :   its cover
//!     ############: =+++++= :####        +  what is added: the part and the old margin beside it,
//!                 :  +++++  :               less the margin of the walls that there are now
//!     ---------------------------
//! ```

use navbake_format::Role;
use navbake_kernel::lattice::{GUARD, Vertex, is_axis_aligned, turn};
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Cell, Deck, Drawn, DrawnSide, EditedMesh, Mesh, NONE, Part};

use crate::editor::Editor;
use crate::rims::ends;
use crate::sketch::{Paint, Sketch};
use crate::{margin, seats};

/// A part is this many lattice units larger than it was given, so that it overlaps what it was meant to touch.
pub(crate) const WELD: i32 = 2;

/// Heights this many lattice units apart differ only by rounding.
const LEVEL: f64 = 256.0;

/// The ground at the height of one deck.
#[derive(Clone, Copy)]
pub(crate) struct Storey<'a> {
    mesh: &'a Mesh,
    deck: Deck,
    /// `None` if the deck is loose.
    drawn: Option<&'a Drawn>,
    /// In the level's units.
    z: f64,
}

impl<'a> Storey<'a> {
    /// `None` unless the part is ground.
    pub(crate) fn of(mesh: &'a Mesh, part: &Part) -> Option<Self> {
        let deck = part.deck()?;
        let drawn = matches!(deck, Deck::Fixed(_)).then(|| mesh.legend.drawn()).flatten();
        Some(Self { mesh, deck, drawn, z: part.z })
    }

    /// Whether the level's ground between two heights can join it.
    pub(crate) fn reaches(self, [a, b]: [f64; 2]) -> bool {
        self.drawn.is_some_and(|drawn| {
            let rise = drawn.step + LEVEL * self.mesh.legend.unit;
            a.min(b) <= self.z + rise && a.max(b) >= self.z - rise
        })
    }

    pub(crate) fn has(self, side: &DrawnSide) -> bool {
        self.reaches(side.ends.map(|end| self.mesh.flat.unwrap_or_else(|| side.height(&self.mesh.legend, end.into()))))
    }

    /// Its drawn walls whose boxes meet a window.
    pub(crate) fn walls(self, window: Bounds, walls: &mut Vec<[Vertex; 2]>) {
        for drawn in self.drawn.iter() {
            drawn
                .sides
                .meeting(window, |side| walls.extend((side.beyond == NONE && self.has(side)).then_some(side.ends)));
        }
    }

    /// Its parts whose covers' boxes meet a window.
    pub(crate) fn parts(self, mesh: &EditedMesh, window: Bounds) -> Vec<&Part> {
        mesh.parts
            .meeting(window)
            .into_iter()
            .map(|found| found.1)
            .filter(|own| own.deck() == Some(self.deck))
            .collect()
    }

    /// The floor whose drawn ground is at a point, if any is at this height.
    pub(crate) fn floor_at(self, mesh: &EditedMesh, at: Vec2) -> Option<u32> {
        let (legend, mut reach) = (&*mesh.legend, margin::reach(&mesh.legend) + self.drawn?.retreat / mesh.legend.unit);
        // Two walls are equally near by their common corner. The one that faces the point more squarely tells its side.
        let mut nearest: Option<(f64, f64, DrawnSide)> = None;
        let most = reach;
        self.drawn?.sides.near(at, &mut reach, |side, reach| {
            let [a, b] = side.ends.map(Vec2::from);
            let (distance, depth) = (at.nearest_on(a, b).distance(at), (b - a).normalised().cross(at - a));
            let beats = |(least, deepest, _): (f64, f64, DrawnSide)| {
                distance < least - 1e-3 || (distance <= least + 1e-3 && depth.abs() > deepest.abs())
            };
            if side.beyond == NONE && distance <= most && nearest.is_none_or(beats) && self.has(side) {
                (nearest, *reach) = (Some((distance, depth, *side)), distance + 1.0);
            }
        });
        if let Some((_, depth, side)) = nearest {
            let z = mesh.flat.unwrap_or_else(|| legend.height(side.facet, [at.x, at.y]));
            return (depth >= 0.0 && self.reaches([z; 2])).then_some(side.floor);
        }
        // Far from all walls, the drawn ground is where the mesh is.
        let (at, mut floor) = (at.rounded(), None);
        for sheet in &mesh.sheets {
            sheet.tree.overlapping(Bounds::at(at), |whole| {
                if mesh.contains(whole, at) && self.reaches([mesh.position_in(whole, at).z; 2]) {
                    floor = Some(mesh.facet(whole).floor);
                }
            });
        }
        floor
    }

    /// Whether an agent at a point that is clear of all walls has true ground under it, and not the void beyond one.
    pub(crate) fn bears(self, mesh: &EditedMesh, at: Vec2) -> bool {
        let (corners, unit) = (&mesh.legend.footprint, mesh.legend.unit);
        let middle = corners.iter().fold(at, |sum, &[x, y]| sum + Vec2 { x, y } * (1.0 / unit / corners.len() as f64));
        self.parts(mesh, Bounds::at(middle.rounded())).iter().any(|part| part.holds(middle.rounded().to_vertex()))
            || self.floor_at(mesh, middle).is_some()
    }
}

/// The sketch of one leaf of a deck, unless no ground is near it.
pub(crate) fn sketch(mesh: &EditedMesh, editor: &Editor, cell: &Cell) -> Option<Sketch> {
    let parts = Vec::from_iter(cell.parts.iter().filter_map(|&slot| mesh.parts.get(slot)));
    let covers = Vec::from_iter(parts.iter().map(|part| &***part).filter(|part| part.deck().is_some()));
    let (storey, mut sketch) = (Storey::of(mesh, covers.first()?)?, Sketch::new(cell.bounds));
    sketch.boxes.extend(covers.iter().map(|cover| cover.bounds.intersection(cell.bounds)));
    sketch.add_ring(Paint::Window, &cell.bounds.corners());
    add_baked_ground(mesh, editor, storey, &covers, &mut sketch);
    add_walls(mesh, storey, &covers, &mut sketch);
    parts.iter().for_each(|part| sketch.add_part(part));
    add_marks(mesh, storey, &mut sketch);
    Some(sketch)
}

/// The baked polygons keep their ground, and their walls are the deck's rim.
fn add_baked_ground(mesh: &EditedMesh, editor: &Editor, storey: Storey, covers: &[&Part], sketch: &mut Sketch) {
    let mut wholes = Vec::new();
    for (cover, &window) in covers.iter().zip(&sketch.boxes).filter(|_| storey.drawn.is_some()) {
        let mut visit =
            |whole: u32| wholes.extend((!wholes.contains(&whole) && seats::nears(mesh, cover, whole)).then_some(whole));
        mesh.sheets.iter().for_each(|sheet| sheet.tree.overlapping(window.grown(Part::NEAR), &mut visit));
    }
    wholes.retain(|&whole| mesh.flat.is_some() || storey.reaches(mesh.height_range(whole)));
    wholes.sort_unstable();
    let strokes = wholes.iter().flat_map(|&whole| mesh.edges_of(whole)).filter_map(|edge| {
        match editor.whole_beyond(mesh, edge) {
            None => Some((ends(mesh, edge), edge)),
            Some(beyond) => wholes.binary_search(&beyond).is_err().then(|| (ends(mesh, edge), NONE)),
        }
    });
    sketch.add(Paint::Blocked, strokes);
}

fn add_walls(mesh: &EditedMesh, storey: Storey, covers: &[&Part], sketch: &mut Sketch) {
    let reach = margin::reach(&mesh.legend) as i32;
    let (windows, mut walls) = (Vec::from_iter(sketch.boxes.iter().map(|own| own.grown(reach))), Vec::new());
    windows.iter().for_each(|&window| storey.walls(window, &mut walls));
    walls.sort_unstable();
    walls.dedup();
    let around = windows.iter().copied().fold(Bounds::EMPTY, Bounds::union);
    let (nearby, is_near) =
        (storey.parts(mesh, around), |ends: [Vertex; 2]| windows.iter().any(|own| own.is_near_segment(ends, 0)));
    let of_parts = covers.iter().flat_map(|part| sides(&part.body)).map(|ends| (ends.into(), false));
    for (wall, is_drawn) in walls.into_iter().map(|wall| (wall, true)).chain(of_parts).filter(|own| is_near(own.0)) {
        // Where a stretch of a slanted wall ends decides how all its margin is rounded, however far off that is.
        let is_local = is_axis_aligned(wall[0], wall[1]) || around.union(Bounds::around(&wall, 0)) == around;
        let far = if is_local { Vec::new() } else { storey.parts(mesh, Bounds::around(&wall, 0)) };
        let over = if is_local { &nearby } else { &far };
        let mut covered = Vec::from_iter(over.iter().filter_map(|part| inside(&part.body, wall)));
        if !is_drawn && gaps(&mut covered).next().is_some() {
            covered.extend(on_drawn_ground(mesh, storey, wall));
        }
        let [a, b] = wall.map(Vec2::from);
        for gap in gaps(&mut covered) {
            let stretch = gap.map(|fraction| Vec2::between(a, b, fraction).rounded().to_vertex());
            if is_near(stretch) {
                let guard = GUARD + if is_drawn { 0.0 } else { WELD.into() };
                sketch.add_ring(Paint::Blocked, &margin::round_wall(&mesh.legend, wall, stretch, guard));
            }
        }
    }
}

/// The level's own areas and doors lie on added ground too.
fn add_marks(mesh: &EditedMesh, storey: Storey, sketch: &mut Sketch) {
    let around = sketch.boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
    let window = around.grown(margin::reach(&mesh.legend) as i32);
    for drawn in storey.drawn.iter() {
        drawn.marks.meeting(window, |mark| {
            let paint = match mark.role {
                _ if !mark.sides.iter().any(|side| storey.has(side)) => return,
                Role::Area(area) => Paint::Area { rank: mark.rank.into(), area },
                Role::Door(door) => Paint::Door(door),
                Role::Ground => return,
            };
            sketch.add(paint, mark.sides.iter().map(|side| (side.ends, NONE)));
            for side in
                mark.sides.iter().filter(|side| matches!(paint, Paint::Door(_)) && window.is_near_segment(side.ends, 0))
            {
                sketch.add_ring(paint, &margin::round_wall(&mesh.legend, side.ends, side.ends, GUARD));
            }
        });
    }
}

/// The fractions of a segment between which it is inside a convex ring, and not merely on its edge.
pub(crate) fn inside(ring: &[Vertex], [from, to]: [Vertex; 2]) -> Option<[f64; 2]> {
    let [mut enters, mut leaves] = [0.0_f64, 1.0];
    for (a, b) in sides(ring) {
        let [first, last] = [from, to].map(|end| turn(a, b, end) as f64);
        match (first > 0.0, last > 0.0) {
            (false, false) => return None,
            (false, true) => enters = enters.max(first / (first - last)),
            (true, false) => leaves = leaves.min(first / (first - last)),
            (true, true) => {}
        }
    }
    (enters < leaves).then_some([enters, leaves])
}

/// The stretches of a segment that lie on the drawn ground, as fractions of it.
fn on_drawn_ground(mesh: &EditedMesh, storey: Storey, [from, to]: [Vertex; 2]) -> Vec<[f64; 2]> {
    let (mut walls, mut fractions) = (Vec::new(), vec![0.0, 1.0]);
    storey.walls(Bounds::around(&[from, to], 0), &mut walls);
    for [a, b] in walls.into_iter().filter(|&[a, b]| turn(from, to, a).signum() * turn(from, to, b).signum() <= 0) {
        let [first, last] = [from, to].map(|end| turn(a, b, end) as f64);
        fractions.extend((first * last < 0.0).then(|| first / (first - last)));
    }
    fractions.sort_unstable_by(f64::total_cmp);
    let middle = |[first, last]: [f64; 2]| Vec2::between(from.into(), to.into(), first.midpoint(last));
    let stretches = fractions.windows(2).map(|pair| [pair[0], pair[1]]);
    stretches.filter(|&stretch| storey.floor_at(mesh, middle(stretch)).is_some()).collect()
}

/// What some intervals leave of the one from 0 to 1.
fn gaps(intervals: &mut [[f64; 2]]) -> impl Iterator<Item = [f64; 2]> {
    intervals.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut reached = 0.0_f64;
    intervals.iter().chain(&[[1.0; 2]]).filter_map(move |&[start, end]| {
        let gap = (reached < start).then_some([reached, start]);
        reached = reached.max(end);
        gap
    })
}
