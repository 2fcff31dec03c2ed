//! The road along which a group marches: the leader's path, and the room on either side of it.
//!
//! A member keeps a distance along the road and a distance aside, so the formation bends with it. Where the road is
//! narrow on one side the files shift to the other, and where it is narrow on both they close up:
//!
//! ```text
//!     - - - - .   #####   . - - - -
//!     - - - - - ` - - - ' - - - - -     the files
//!     - - - - - . - - - . - - - - -
//!     - - - - '   #####   ` - - - -
//! ```

use navbake_kernel::{Vec2, planar};
use navbake_runtime::{Options, Path, Position, Query};

use crate::codec::saved;
use crate::position::{at_height, flat};

/// A longer road has its stations farther apart.
const MOST_STATIONS: f64 = 4096.0;

/// The road widens by at most this much for each unit of its length, so the files close up well before a gate.
const TAPER: f64 = 0.6;

/// A road's direction is that of the chord over this many stations before and behind, which rounds its corners.
const SMOOTHING: usize = 2;

/// Lengths are in the level's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    pub(crate) at: Position,
    /// Of length 1.
    pub(crate) ahead: Vec2,
    /// The room to its left and to its right.
    pub(crate) room: [f64; 2],
    /// Whether a link lies between it and the next.
    pub(crate) is_at_link: bool,
}

saved!(Station { at, ahead, room, is_at_link });

/// It has two stations or more.
#[derive(Clone, Debug)]
pub(crate) struct Guide {
    pub(crate) stations: Vec<Station>,
    /// The walk from each to the next.
    pub(crate) step: f64,
    /// Half the formation's width.
    pub(crate) flank: f64,
}

saved!(Guide { stations, step, flank });

impl Guide {
    /// A road with no room yet.
    pub(super) fn along(path: &Path, pitch: f64, flank: f64) -> Self {
        let walks = path.steps().filter(|step| step.link.is_none());
        let length: f64 = walks.map(|step| step.from.ground_distance(step.to)).sum();
        let step = if length > 0.0 { length / (length / pitch).ceil().min(MOST_STATIONS) } else { pitch };
        let station = |at| Station { at, ahead: Vec2 { x: 1.0, y: 0.0 }, room: [0.0; 2], is_at_link: false };
        let (mut stations, mut to_next) = (vec![station(path.points()[0])], step);
        for leg in path.steps() {
            let (own, last) = (leg.from.ground_distance(leg.to), stations.len() - 1);
            if leg.link.is_some() {
                stations[last].is_at_link = true;
                continue;
            }
            while to_next < own {
                stations.push(station(planar::between([leg.from, leg.to], to_next / own)));
                to_next += step;
            }
            to_next -= own;
        }
        if to_next < 0.5 * step || stations.len() == 1 {
            stations.push(station(path.points()[path.points().len() - 1]));
        }
        for index in 0..stations.len() {
            let [behind, before] = [index.saturating_sub(SMOOTHING), (index + SMOOTHING).min(stations.len() - 1)];
            let (ahead, chord) = (flat(stations[before].at) - flat(stations[behind].at)).split();
            stations[index].ahead = if chord > 0.0 { ahead } else { stations[index].ahead };
        }
        Self { stations, step, flank }
    }

    /// Measures the room. The outer files keep `clearance` from the edge of the ground.
    pub(super) fn survey(&mut self, clearance: f64, query: &Query, options: Options) {
        let most = 2.0 * self.flank + clearance;
        for station in &mut self.stations {
            station.room = [most, -most].map(|aside| {
                let to = at_height(flat(station.at) + station.ahead.perpendicular() * aside, 0.0);
                let free =
                    query.raycast(station.at, to, options).map_or(0.0, |hit| hit.map_or(most, |hit| hit.distance));
                if station.is_at_link { 0.0 } else { (free - clearance).max(0.0) }
            });
        }
        let forward = (1..self.stations.len()).map(|index| (index - 1, index));
        for (from, to) in forward.clone().chain(forward.rev().map(|(from, to)| (to, from))) {
            let [from_room, room] = [self.stations[from].room, self.stations[to].room];
            self.stations[to].room = [0, 1].map(|side| room[side].min(from_room[side] + TAPER * self.step));
        }
    }

    pub(super) fn last(&self) -> &Station {
        &self.stations[self.stations.len() - 1]
    }

    pub(super) fn length(&self) -> f64 {
        self.step * (self.stations.len() - 1) as f64
    }

    /// Moves `station` to the last that a point has passed, and gives the point's distances along the road and aside.
    pub(super) fn project(&self, point: Vec2, station: &mut usize) -> Vec2 {
        let past = |station: &Station| station.ahead.dot(point - flat(station.at));
        let is_across = |[from, to]: [&Station; 2]| {
            (point - flat(to.at)).squared() < (point - flat(from.at)).squared() || !from.is_at_link
        };
        while let Some([from, to]) = self.stations.get(*station..*station + 2)
            && past(to) >= 0.0
            && is_across([from, to])
        {
            *station += 1;
        }
        let own = &self.stations[*station];
        Vec2 { x: self.step * *station as f64 + past(own), y: own.ahead.cross(point - flat(own.at)) }
    }

    /// The point of a file at a distance along the road, and the fraction of its width that the formation has there.
    /// `aside` is the file's place when there is room. None if a link lies between there and the station `from`.
    pub(super) fn in_file(&self, from: usize, along: f64, aside: f64) -> Option<(Vec2, f64)> {
        let index = ((along / self.step) as usize).min(self.stations.len() - 1);
        let Station { at, ahead, room: [left, right], .. } = self.stations[index];
        let flank = self.flank.min(0.5 * (left + right));
        let squeeze = if self.flank > 0.0 { flank / self.flank } else { 1.0 };
        let aside = aside * squeeze + 0f64.max(flank - right).min(left - flank);
        let point = flat(at) + ahead * (along - self.step * index as f64) + ahead.perpendicular() * aside;
        (!self.stations[from.min(index)..=index].iter().any(|station| station.is_at_link)).then_some((point, squeeze))
    }
}
