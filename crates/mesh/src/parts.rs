//! What a game has put in its world, on the lattice of one size.

use std::sync::Arc;

use navbake_kernel::lattice::{Vertex, turn};
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, BoxGrid};

/// A convex part of an obstacle, of an area or of added ground.
pub struct Part {
    /// That of its edit. Of two areas that overlap, the one with the higher key wins.
    pub key: u64,
    pub effect: Effect,
    /// Its own corners, anticlockwise.
    pub body: Vec<Vertex>,
    /// The places of the agent that it bears on, likewise: its body with the agent's margin.
    pub ring: Vec<Vertex>,
    /// Round all that is near the two.
    pub bounds: Bounds,
    /// In the level's units.
    pub z: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Obstacle,
    /// An area of the legend.
    Area(u32),
    Ground(Deck),
}

/// Added ground that is cut as one, and joins up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Deck {
    /// All at the height that has these bits. It joins the level's own ground too.
    Fixed(u64),
    /// The platform with this key, which is not docked and joins nothing.
    Loose(u64),
}

impl Part {
    /// An edge that is farther than this many lattice units from a ring passes no pixel that the ring does.
    pub const NEAR: i32 = 2;

    /// Whether a convex ring, or the edge between two vertices, comes near its ring.
    pub fn nears(&self, ring: &[Vertex]) -> bool {
        let shuts_out = |own: &[Vertex], other: &[Vertex]| {
            sides(own).any(|(a, b)| {
                let slack = i64::from(Self::NEAR) * (i64::from(a[0].abs_diff(b[0])) + i64::from(a[1].abs_diff(b[1])));
                other.iter().all(|&point| turn(a, b, point) < -slack)
            })
        };
        self.bounds.meets(Bounds::around(ring, 0)) && !shuts_out(&self.ring, ring) && !shuts_out(ring, &self.ring)
    }

    /// Whether a point is in its body or on the edge of that.
    pub fn holds(&self, point: Vertex) -> bool {
        sides(&self.body).all(|(a, b)| turn(a, b, point) >= 0)
    }

    pub fn deck(&self) -> Option<Deck> {
        if let Effect::Ground(deck) = self.effect { Some(deck) } else { None }
    }
}

/// Parts are named by their slots, which are used again.
#[derive(Clone, Default)]
pub struct Parts {
    slots: Vec<Option<Arc<Part>>>,
    unused: Vec<u32>,
    grid: BoxGrid,
}

impl Parts {
    pub fn insert(&mut self, part: Part) -> u32 {
        let slot = self.unused.pop().unwrap_or(self.slots.len() as u32);
        self.slots.resize(self.slots.len().max(slot as usize + 1), None);
        self.grid.insert(part.bounds, slot);
        self.slots[slot as usize] = Some(Arc::new(part));
        slot
    }

    pub fn remove(&mut self, slot: u32) {
        if let Some(part) = self.slots[slot as usize].take() {
            self.grid.remove(part.bounds, slot);
            self.unused.push(slot);
        }
    }

    pub fn get(&self, slot: u32) -> Option<&Arc<Part>> {
        self.slots.get(slot as usize)?.as_ref()
    }

    /// Those whose boxes meet a window, each with its slot, in no set order.
    pub fn meeting(&self, window: Bounds) -> Vec<(u32, &Part)> {
        let mut found = Vec::new();
        self.grid.meeting(window, |slot| found.extend(self.get(slot).map(|part| (slot, &**part))));
        found
    }
}
