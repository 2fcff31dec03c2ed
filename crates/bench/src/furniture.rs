//! Puts doors, terrain, roads and links on a bare level, at random but always alike.

use std::f64::consts::TAU;

use anyhow::Result;
use navbake_level::{Area, Door, Level, Link, Shape};
use navbake_runtime::{NavMesh, Options, Position, Query, Rng};

use crate::subject::Trip;

const DOORS: usize = 60;
const PATCHES: usize = 45;
const ROADS: usize = 8;
const LINKS: usize = 400;

/// The kinds of terrain, each with its cost in the level and in the filter of the kind [`Furniture::All`].
pub const TERRAIN: [(&str, [f64; 2]); 3] = [("grass", [1.5, 1.0]), ("mud", [2.5, 6.0]), ("water", [4.0, 2.0])];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Furniture {
    /// Across narrow places on the trips' own paths.
    Doors,
    /// Patches that add up to a quarter of the ground.
    Terrain,
    /// All ground costs 2, but for roads along some trips' paths.
    Roads,
    /// Jumps over walls, every other one one-way.
    Links,
    /// The doors, the terrain and the links.
    All,
}

impl Furniture {
    pub const KINDS: [Self; 5] = [Self::Doors, Self::Terrain, Self::Roads, Self::Links, Self::All];

    /// `mesh` is the level's, at radius 0.
    pub fn put_on(self, mut level: Level, mesh: &NavMesh, trips: &[Trip]) -> Result<Level> {
        let mut furnisher = Furnisher {
            query: Query::new(mesh),
            rng: Rng::new(2),
            dice: fastrand::Rng::with_seed(2),
            trips,
            size: mesh.info().area.sqrt(),
        };
        let has = |kind: Self| self == kind || self == Self::All;
        if has(Self::Doors) {
            furnisher.doors(&mut level);
        }
        if has(Self::Terrain) {
            furnisher.terrain(&mut level)?;
        }
        if has(Self::Links) {
            furnisher.links(&mut level)?;
        }
        if self == Self::Roads {
            furnisher.roads(&mut level);
        }
        Ok(level)
    }
}

struct Furnisher<'a> {
    query: Query,
    rng: Rng,
    dice: fastrand::Rng,
    trips: &'a [Trip],
    /// The side of a square as large as the ground, in the level's units.
    size: f64,
}

impl Furnisher<'_> {
    fn any_path(&mut self) -> Vec<[f64; 2]> {
        let [from, to] = self.trips[self.dice.usize(..self.trips.len())];
        self.query
            .find_path(from, to, Options::new())
            .map_or(Vec::new(), |path| path.points().iter().map(|&at| at.into()).collect())
    }

    fn beside(&mut self, at: [f64; 2], distance: f64) -> [f64; 2] {
        let (sin, cos) = (TAU * self.dice.f64()).sin_cos();
        [at[0] + distance * cos, at[1] + distance * sin]
    }

    fn doors(&mut self, level: &mut Level) {
        for _ in 0..100 * DOORS {
            let points = self.any_path();
            let Some(&[a, b]) = points.windows(2).nth(self.dice.usize(..points.len().max(1))) else { continue };
            let (middle, length) = ([(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0], Position::from(a).ground_distance(b));
            let across =
                |reach: f64| [middle[0] + (b[1] - a[1]) * reach / length, middle[1] - (b[0] - a[0]) * reach / length];
            let wall =
                |side: f64| self.query.raycast(middle, across(side * self.size / 30.0), Options::new()).ok().flatten();
            if let (Some(right), Some(left), true) = (wall(1.0), wall(-1.0), level.doors.len() < DOORS) {
                let width = self.size / 1000.0;
                let ends = [across(right.distance + width), across(-left.distance - width)];
                level.doors.push(Door::new(level.doors.len().to_string(), Shape::line(ends, width)));
            }
        }
    }

    fn terrain(&mut self, level: &mut Level) -> Result<()> {
        for (name, [cost, _]) in TERRAIN.into_iter().cycle().take(PATCHES) {
            let Position { x, y, .. } = self.query.random_point(&mut self.rng, Options::new())?.position();
            // Part of each lies over walls.
            let radius = self.size * (0.4 / PATCHES as f64 / 3.0).sqrt();
            let corner = |corner: u32| {
                let ((sin, cos), radius) =
                    ((TAU * f64::from(corner) / 9.0).sin_cos(), radius * (0.7 + 0.6 * self.dice.f64()));
                [x + radius * cos, y + radius * sin]
            };
            level.areas.push(Area::new(name, cost, Shape::polygon(Vec::from_iter((0..9).map(corner)))));
        }
        Ok(())
    }

    fn roads(&mut self, level: &mut Level) {
        let info = self.query.mesh().info();
        level.areas.push(Area::new(
            "rough",
            2.0,
            Shape::rectangle([info.low.x - 1.0, info.low.y - 1.0], [info.high.x + 1.0, info.high.y + 1.0]),
        ));
        for _ in 0..ROADS {
            let points = self.any_path();
            level
                .areas
                .extend((points.len() > 1).then(|| Area::new("road", 1.0, Shape::line(points, self.size / 100.0))));
        }
    }

    fn links(&mut self, level: &mut Level) -> Result<()> {
        for _ in 0..1000 * LINKS {
            let from: [f64; 2] = self.query.random_point(&mut self.rng, Options::new())?.position().into();
            let distance = self.size * (0.01 + 0.02 * self.dice.f64());
            let to = self.beside(from, distance);
            if self.query.locate(to, Options::new()).is_ok()
                && !self.query.can_walk_straight(from, to, Options::new())?
            {
                let mut link = Link::new("jump", from, to);
                link.one_way = level.links.len() % 2 == 1;
                level.links.push(link);
            }
            if level.links.len() == LINKS {
                break;
            }
        }
        Ok(())
    }
}
