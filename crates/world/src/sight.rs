//! Follows a line of sight along the ground, against the walls as they were drawn and not against their margins.
//!
//! A line may graze a corner and run along a wall, but nothing is seen through a gap of no width. So it is followed
//! twice, moved by a hair to its right and to its left, and is clear if either is.

use navbake_format::Role;
use navbake_kernel::lattice::{Vertex, turn};
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Drawn, DrawnSide, Effect, Ground, NONE, Part, ROUNDING, Spot};

use crate::decks::{self, Storey, WELD};

/// An eye that is on a wall is moved this many lattice units off it.
const NUDGE: f64 = 4.0;

/// Added ground is a little larger than it was given, so there the hair is this many lattice units.
const HAIR: f64 = 4.0 * WELD as f64;

/// What a line of sight meets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    Wall,
    Door(u32),
    /// The key of its edit.
    Obstacle(u64),
}

/// Where a line of sight ends.
#[derive(Clone, Copy)]
pub struct Stop {
    /// Of the way from the eye to the target.
    pub fraction: f64,
    /// The side that it meets, which has the eye on its left.
    pub side: [Vertex; 2],
    pub screen: Screen,
    /// Of the ground there, in the level's units.
    pub z: f64,
}

/// What a stretch of the line passes over.
#[derive(Clone, Copy)]
enum Footing<'a> {
    Floor(u32),
    /// A deck, by one of its parts.
    Deck(&'a Part),
}

pub struct Eye<'a> {
    ground: Ground<'a>,
    drawn: &'a Drawn,
    /// For each door, or empty.
    closed: &'a [bool],
    pub at: Vertex,
    footing: Footing<'a>,
}

/// One of the two lines.
#[derive(Clone, Copy)]
struct Ray {
    ends: [Vertex; 2],
    /// Whether it is moved to the right, so that a point on the true line is to its left.
    is_right: bool,
}

impl Ray {
    /// The fraction at which it goes from a side's left, or from the side itself, to its right.
    fn leaves(self, [a, b]: [Vertex; 2]) -> Option<f64> {
        let is_left = |point: Vertex| turn(self.ends[0], self.ends[1], point) > -i64::from(self.is_right);
        let [first, last] = self.ends.map(|end| turn(a, b, end) as f64);
        (!is_left(a) && is_left(b) && first >= 0.0 && last < 0.0).then(|| first / (first - last))
    }

    fn point(self, fraction: f64) -> Vec2 {
        Vec2::between(self.ends[0].into(), self.ends[1].into(), fraction)
    }
}

impl<'a> Eye<'a> {
    /// The eye at the lattice point `at`, for which `spot` is the nearest on the mesh. It is at the spot if a wall lies
    /// between the two. `None` if the file has no drawing.
    pub fn new(ground: Ground<'a>, closed: &'a [bool], spot: Spot, at: Vertex) -> Option<Self> {
        let drawn = ground.mesh.legend.drawn()?;
        let mut eye = Self { ground, drawn, closed, at: spot.at.to_vertex(), footing: footing(ground, spot) };
        let ring = ground.ring(spot.polygon);
        let middle = ring.iter().fold(Vec2::ZERO, |sum, edge| sum + edge.at.into()) * (1.0 / ring.len() as f64);
        let off_walls = |at: Vertex| {
            let (point, mut is_on_wall) = (Vec2::from(at), false);
            drawn.sides.meeting(Bounds::around(&[at], 1), |side| {
                is_on_wall |= point.nearest_on(side.ends[0].into(), side.ends[1].into()).distance(point) < 1.0;
            });
            if is_on_wall { (point + (middle - point).at_most(NUDGE)).rounded().to_vertex() } else { at }
        };
        let at = off_walls(at);
        eye.at = off_walls(eye.at);
        if let (None, footing) = eye.follow(Ray { ends: [eye.at, at], is_right: true }) {
            (eye.at, eye.footing) = (at, footing);
        }
        Some(eye)
    }

    /// What first hides a target. What is within rounding of the target does not.
    pub fn look(&self, target: Vertex) -> Option<Stop> {
        let (ends, length) = ([self.at, target], Vec2::from(self.at).distance(target.into()));
        let stop = |is_right: bool| {
            self.follow(Ray { ends, is_right }).0.filter(|own| (1.0 - own.fraction) * length > ROUNDING)
        };
        let (right, left) = (stop(true)?, stop(false)?);
        Some(if right.fraction >= left.fraction { right } else { left })
    }

    /// Where a ray stops, and what it is over at its end.
    fn follow(&self, ray: Ray) -> (Option<Stop>, Footing<'a>) {
        let (mut crossed, mut parts) = (Vec::new(), Vec::new());
        self.drawn.sides.near_segment(ray.ends, 0, |side| {
            let [a, b] = side.ends;
            crossed.extend(ray.leaves([a, b]).map(|fraction| (fraction, true, *side)));
            crossed.extend(ray.leaves([b, a]).map(|fraction| (fraction, false, *side)));
        });
        crossed.sort_by(|a, b| a.0.total_cmp(&b.0));
        parts.extend(
            self.ground
                .edited()
                .iter()
                .flat_map(|mesh| mesh.parts.meeting(Bounds::around(&ray.ends, 0)))
                .map(|own| own.1),
        );
        parts.retain(|part| part.bounds.is_near_segment(ray.ends, 0));
        parts.sort_unstable_by_key(|part| (part.key, part.body[0], part.body[1]));

        // A side that is met at a corner may come out a rounding error before the one that led to it.
        let (mut from, mut footing, tie) = (0.0, self.footing, 1e-12);
        loop {
            let (until, next) = match footing {
                Footing::Floor(floor) => {
                    let exit = crossed.iter().position(|own| own.1 && own.2.floor == floor && own.0 >= from - tie);
                    exit.map(|place| crossed.remove(place)).map_or((1.0, Ok(None)), |(fraction, _, side)| {
                        (fraction, self.beyond(ray, fraction, &side, &parts).map(Some))
                    })
                }
                Footing::Deck(part) => self.across_deck(ray, from, part, &parts, &mut crossed),
            };
            if let Some(stop) = self.screen(ray, [from, until], footing, &parts) {
                return (Some(stop), footing);
            }
            match next {
                Ok(Some(next)) => (from, footing) = (until, next),
                Ok(None) => return (None, footing),
                Err(stop) => return (Some(stop), footing),
            }
        }
    }

    /// What the ray is over once it has left a floor by a side.
    fn beyond(&self, ray: Ray, fraction: f64, side: &DrawnSide, parts: &[&'a Part]) -> Result<Footing<'a>, Stop> {
        let (at, legend) = (ray.point(fraction), &self.ground.mesh.legend);
        let z = self.ground.flat.unwrap_or_else(|| side.height(legend, at));
        let bears = |part: &&&Part| {
            part.holds(at.rounded().to_vertex())
                && Storey::of(self.ground.mesh, part).is_some_and(|own| own.reaches([z; 2]))
        };
        match side.beyond {
            NONE => parts.iter().find(bears).map(|part| Footing::Deck(part)),
            floor => Some(Footing::Floor(floor)),
        }
        .ok_or(Stop { fraction, side: side.ends, screen: Screen::Wall, z })
    }

    /// The fraction up to which the ray stays on the deck of a part, and what comes then: a floor, its end or a wall.
    fn across_deck(
        &self,
        ray: Ray,
        from: f64,
        part: &Part,
        parts: &[&'a Part],
        crossed: &mut Vec<(f64, bool, DrawnSide)>,
    ) -> (f64, Result<Option<Footing<'a>>, Stop>) {
        let along = Vec2::from(ray.ends[1]) - ray.ends[0].into();
        let aside = along.perpendicular().normalised() * if ray.is_right { -HAIR } else { HAIR };
        let moved = ray.ends.map(|end| (Vec2::from(end) + aside).rounded().to_vertex());
        let own = parts.iter().filter(|other| other.deck() == part.deck());
        let mut stretches = Vec::from_iter(own.filter_map(|other| Some((decks::inside(&other.body, moved)?, *other))));
        stretches.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        // The moved line may come to the deck a little later than the true one, and leave it a little sooner.
        let (slack, mut until, mut last) = (8.0 * HAIR / along.length().max(1.0), from, part);
        for ([enters, leaves], other) in stretches {
            if enters <= until.max(from + slack) && leaves > until {
                (until, last) = (leaves, other);
            }
        }
        let is_ashore = |&(fraction, leaves, side): &(f64, bool, DrawnSide)| {
            let storey = Storey::of(self.ground.mesh, part);
            !leaves && (from - slack..=until + slack).contains(&fraction) && storey.is_some_and(|own| own.has(&side))
        };
        if let Some((fraction, _, side)) = crossed.iter().position(is_ashore).map(|place| crossed.remove(place)) {
            return (fraction, Ok(Some(Footing::Floor(side.floor))));
        }
        let at = ray.point(until);
        let distance = |&(a, b): &(Vertex, Vertex)| at.nearest_on(a.into(), b.into()).distance(at);
        let facing = sides(&last.body).filter(|&(a, b)| turn(a, b, moved[1]) < turn(a, b, moved[0]));
        let side = facing.min_by(|a, b| distance(a).total_cmp(&distance(b))).filter(|_| until < 1.0);
        (
            until,
            side.map_or(Ok(None), |side| {
                Err(Stop { fraction: until, side: side.into(), screen: Screen::Wall, z: part.z })
            }),
        )
    }

    /// The first closed door or obstacle between two fractions.
    fn screen(&self, ray: Ray, [from, until]: [f64; 2], footing: Footing, parts: &[&Part]) -> Option<Stop> {
        let mut first: Option<Stop> = None;
        let mut offer = |[a, b]: [Vertex; 2], screen: Screen, height: &dyn Fn(Vec2) -> Option<f64>| {
            let fraction = ray.leaves([b, a]).filter(|own| (from..=until).contains(own));
            if let Some(fraction) = fraction.filter(|&own| first.is_none_or(|first| own < first.fraction)) {
                first = height(ray.point(fraction)).map(|z| Stop { fraction, side: [b, a], screen, z }).or(first);
            }
        };
        self.drawn.marks.search(
            |bounds| !self.closed.is_empty() && bounds.is_near_segment(ray.ends, 0),
            |mark| {
                let Role::Door(door) = mark.role else { return };
                for side in mark.sides.iter().filter(|_| self.closed[door as usize]) {
                    offer(side.ends, Screen::Door(door), &|at| match footing {
                        Footing::Floor(floor) => (side.floor == floor).then(|| side.height(&self.ground.legend, at)),
                        Footing::Deck(part) => Storey::of(self.ground.mesh, part)?.has(side).then_some(part.z),
                    });
                }
            },
        );
        for part in parts.iter().filter(|part| part.effect == Effect::Obstacle) {
            for side in sides(&part.body) {
                offer(side.into(), Screen::Obstacle(part.key), &|at| self.height_beside(part, at, footing));
            }
        }
        first
    }

    /// The height of the footing at a point of an obstacle, unless other ground is clearly nearer to the obstacle's own.
    fn height_beside(&self, obstacle: &Part, at: Vec2, footing: Footing) -> Option<f64> {
        let (ground, position) = (self.ground, self.ground.to_position(at, obstacle.z));
        if ground.flat.is_some() {
            return ground.flat;
        }
        let is_baked = |polygon: u32| ground.edited().is_none_or(|mesh| mesh.lineage(polygon).chunk != NONE);
        let own = match footing {
            Footing::Floor(floor) => {
                ground
                    .nearest(position, f64::INFINITY, |own| is_baked(own) && ground.facet(own).floor == floor)?
                    .position
            }
            Footing::Deck(part) => ground.to_position(at, part.z),
        };
        let nearest = ground.nearest(position, f64::INFINITY, |_| true).map_or(own, |spot| spot.position);
        let allowance = self.drawn.step + own.ground_distance(position);
        ((own.z - obstacle.z).abs() <= (nearest.z - obstacle.z).abs() + allowance).then_some(own.z)
    }
}

fn footing(ground: Ground<'_>, spot: Spot) -> Footing<'_> {
    let added = ground.edited().filter(|mesh| mesh.lineage(spot.polygon).chunk == NONE).and_then(|mesh| {
        let slots = &mesh.cells[mesh.lineage(spot.polygon).cell].parts;
        let part = slots.iter().filter_map(|&slot| mesh.parts.get(slot)).find(|part| part.deck().is_some())?;
        Some(Storey::of(mesh, part)?.floor_at(mesh, spot.at).map_or(Footing::Deck(part), Footing::Floor))
    });
    added.unwrap_or(Footing::Floor(ground.facet(spot.polygon).floor))
}
