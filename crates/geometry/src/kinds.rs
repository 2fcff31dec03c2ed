//! The kinds of ground. A polygon is all of one kind.

use std::collections::{BTreeMap, HashMap};

use navbake_level::Level;

/// The kind of what is not ground.
pub(crate) const OUTSIDE: u32 = u32::MAX;

/// Ground that lies in the same area and under the same doors.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Zone {
    /// The first of the level's areas that has this name and cost.
    pub area: Option<usize>,
    /// For each door that blocks here, the first of the level's doors that has its name. Ascending.
    pub doors: Vec<usize>,
}

/// All that two triangles must share to be merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kind {
    /// An index into the zones.
    pub zone: u32,
    /// An index into the facets.
    pub facet: u32,
    /// An index into the chunks, or 0 where there are none.
    pub chunk: u32,
}

/// Numbers the kinds as they are met, in an order that may differ from run to run.
pub(crate) struct Kinds {
    all: Vec<(Zone, [u32; 2])>,
    ids: HashMap<(Zone, [u32; 2]), u32>,
    /// For each of the level's areas and doors, the index of the first with its name, and for an area also its cost.
    areas: Vec<usize>,
    doors: Vec<usize>,
}

impl Kinds {
    pub(crate) fn new(level: &Level) -> Self {
        let areas = firsts(level.areas.iter().map(|area| (&area.name, area.cost.to_bits())));
        Self { all: Vec::new(), ids: HashMap::new(), areas, doors: firsts(level.doors.iter().map(|door| &door.name)) }
    }

    pub(crate) fn facet(&self, kind: u32) -> u32 {
        self.all[kind as usize].1[0]
    }

    /// The zones in ascending order, plain ground first, and each kind by its number.
    pub(crate) fn into_canonical(self) -> (Vec<Zone>, Vec<Kind>) {
        let mut zones: Vec<Zone> = self.all.iter().map(|kind| kind.0.clone()).chain([Zone::default()]).collect();
        zones.sort_unstable();
        zones.dedup();
        let kind = |(zone, [facet, chunk]): (Zone, [u32; 2])| Kind {
            zone: zones.partition_point(|other| *other < zone) as u32,
            facet,
            chunk,
        };
        let kinds = self.all.into_iter().map(kind).collect();
        (zones, kinds)
    }

    pub(crate) fn id(&mut self, zone: &Zone, parts: [u32; 2]) -> u32 {
        *self.ids.entry((zone.clone(), parts)).or_insert_with_key(|kind| {
            self.all.push(kind.clone());
            self.all.len() as u32 - 1
        })
    }

    /// The zone of ground that lies in one of the level's areas, if any, and under some of its doors.
    pub(crate) fn zone(&self, area: Option<usize>, mut doors: Vec<usize>) -> Zone {
        doors.iter_mut().for_each(|door| *door = self.doors[*door]);
        doors.sort_unstable();
        doors.dedup();
        Zone { area: area.map(|area| self.areas[area]), doors }
    }
}

/// For each item, the index of the first that equals it.
fn firsts<T: Ord>(items: impl Iterator<Item = T>) -> Vec<usize> {
    let mut seen = BTreeMap::new();
    items.enumerate().map(|(index, item)| *seen.entry(item).or_insert(index)).collect()
}
