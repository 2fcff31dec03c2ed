//! What the numbers in a mesh stand for.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use navbake_format::{Area, Metadata, NONE, Zone};
use navbake_kernel::{Bounds, ItemTree, Vec2};

use crate::drawn::Drawn;
use crate::position::Position;
use crate::shelf::Shelf;

/// A position this many lattice units off the mesh is on it but for rounding. An `f32` loses about that much at the
/// level's edge.
pub const ROUNDING: f64 = 32.0;

/// The lattice, areas, doors, links and markers of one size in a file. Every mesh and world that is made from one load shares it.
#[derive(Clone)]
pub struct Legend {
    metadata: Metadata,
    /// The file's checksum, which tells its doors and sizes from another's.
    pub file_tag: u32,
    /// That plus `size`, which tells this mesh's ids from another's.
    pub tag: u32,
    /// Its place among the file's sizes of agent.
    pub size: u32,
    pub file_bytes: u64,
    /// The level's own cost of each area.
    pub area_costs: Vec<f64>,
    /// Every link end, by its place.
    pub link_ends: ItemTree<u32>,
    /// The ends of the links that cost less than the straight distance between them, each by the place of its other
    /// end.
    pub shortcuts: ItemTree<u32>,
    extra: Arc<Extra>,
}

/// What only worlds need. It grows, and never changes otherwise.
#[derive(Default)]
struct Extra {
    /// Those that any world has needed, numbered on from the level's own. They are kept here, and not in the worlds, so
    /// that a path or a query can lend them out.
    areas: Shelf<(String, u64), Area>,
    zones: Shelf<(u32, Vec<u32>), Zone>,
    drawn: OnceLock<Option<Drawn>>,
}

impl Deref for Legend {
    type Target = Metadata;

    #[inline]
    fn deref(&self) -> &Metadata {
        &self.metadata
    }
}

impl Legend {
    /// That of a file's first size.
    pub fn new(metadata: Metadata, tag: u32, file_bytes: u64) -> Self {
        let area_costs = metadata.areas.iter().map(|area| area.cost).collect();
        let link = |end: u32| &metadata.links[end as usize / 2];
        // A world may move an end by as much as rounding.
        let place = |end: u32| Bounds::around(&[link(end).ends[end as usize % 2].at], ROUNDING as i32);
        let is_shortcut = |&end: &u32| {
            link(end).cost / metadata.unit < Vec2::from(link(end).ends[0].at).distance(link(end).ends[1].at.into())
        };
        let ends = 0..2 * metadata.links.len() as u32;
        let shortcuts = ItemTree::new(ends.clone().filter(is_shortcut).map(|end| (place(end ^ 1), end)));
        let link_ends = ItemTree::new(ends.map(|end| (place(end), end)));
        Self {
            metadata,
            file_tag: tag,
            tag,
            size: 0,
            file_bytes,
            area_costs,
            link_ends,
            shortcuts,
            extra: Arc::default(),
        }
    }

    /// One of the level's, or one that [`zone_for`](Self::zone_for) gave.
    #[inline]
    pub fn zone(&self, zone: u32) -> &Zone {
        let placed = || self.extra.zones.get(zone - self.zones.len() as u32).unwrap_or(&self.zones[0]);
        self.zones.get(zone as usize).unwrap_or_else(placed)
    }

    /// One of the level's, or one that [`area_for`](Self::area_for) gave. `None` for [`NONE`].
    #[inline]
    pub fn area(&self, area: u32) -> Option<&Area> {
        let placed = || self.extra.areas.get(area - self.areas.len() as u32);
        if area == NONE { None } else { self.areas.get(area as usize).or_else(placed) }
    }

    /// The number of the zone with this area and these ascending doors.
    pub fn zone_for(&self, area: u32, doors: &[u32]) -> u32 {
        let make = |(area, doors): &(u32, Vec<u32>)| Zone { area: *area, doors: doors.clone() };
        let placed = || self.zones.len() + self.extra.zones.place((area, doors.to_vec()), make) as usize;
        self.zones.iter().position(|zone| zone.area == area && zone.doors == doors).unwrap_or_else(placed) as u32
    }

    /// The number of the area with this name and cost.
    pub fn area_for(&self, area: &Area) -> u32 {
        let key = || (area.name.clone(), area.cost.to_bits());
        let placed = || self.areas.len() + self.extra.areas.place(key(), |_| area.clone()) as usize;
        self.areas.iter().position(|own| own == area).unwrap_or_else(placed) as u32
    }

    /// The level before erosion, if the file has it. The first call unpacks it.
    pub fn drawn(&self) -> Option<&Drawn> {
        self.extra.drawn.get_or_init(|| Drawn::of(self)).as_ref()
    }

    /// The same, as that of another size.
    #[must_use]
    pub fn numbered(self, size: u32) -> Self {
        Self { tag: self.file_tag.wrapping_add(size), size, ..self }
    }

    /// Whether two are of one file, at any of its sizes. The counts make a clash of checksums harmless.
    #[inline]
    pub fn is_of_file(&self, other: &Self) -> bool {
        let key = |own: &Self| (own.file_tag, own.file_bytes, own.areas.len(), own.doors.len());
        std::ptr::eq(self, other) || key(self) == key(other)
    }

    /// Whether two are loads of one size of one file.
    #[inline]
    pub fn is_same(&self, other: &Self) -> bool {
        let key = |own: &Self| (own.size, own.zones.len(), own.links.len());
        std::ptr::eq(self, other) || (self.is_of_file(other) && key(self) == key(other))
    }

    /// A position in lattice units, not rounded.
    #[inline]
    pub fn to_units(&self, position: Position) -> Vec2 {
        Vec2 { x: (position.x - self.origin[0]) / self.unit, y: (position.y - self.origin[1]) / self.unit }
    }

    /// As [`to_units`](Self::to_units), but a position that is absurdly far off is brought nearer along each axis, so
    /// that no product overflows.
    #[inline]
    pub fn to_bounded_units(&self, position: Position) -> Vec2 {
        let Vec2 { x, y } = self.to_units(position);
        Vec2 { x: x.clamp(-1e15, 1e15), y: y.clamp(-1e15, 1e15) }
    }

    #[inline]
    pub fn to_position(&self, at: Vec2, z: f64) -> Position {
        Position { x: self.origin[0] + at.x * self.unit, y: self.origin[1] + at.y * self.unit, z }
    }

    /// How far a position may be from the mesh and still be moved onto it, in lattice units.
    #[inline]
    pub fn snap_distance(&self) -> f64 {
        1.5 * self.radius / self.unit + ROUNDING
    }
}

impl std::fmt::Debug for Legend {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Legend").field("tag", &self.tag).finish_non_exhaustive()
    }
}
