//! Remembers the tiles of a level's latest bake, so that the next need only work out those that an edit has touched.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use xxhash_rust::xxh3::{Xxh3, xxh3_64, xxh3_128_with_seed};

use crate::grid::Gauge;
use crate::outskirts::TileGround;
use crate::tiles::Tile;

/// A hash of all that a tile's ground depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key(u128);

impl Key {
    fn of(tile: &Tile) -> Self {
        let (Gauge { radius, height, step, tread, kerb, error }, mut hash) = (tile.gauge, Xxh3::new());
        let mut add = |values: &[f64]| values.iter().for_each(|value| hash.update(&value.to_le_bytes()));
        add(&[radius, height, step, tread, kerb.into(), error]);
        add(tile.cells.rectangle().as_flattened());
        for triangle in &tile.triangles {
            add(triangle.corners.as_flattened());
            add(&[f64::from(triangle.kind as u8)]);
        }
        Self(hash.digest128())
    }
}

type Tiles = HashMap<Key, Arc<TileGround>>;

#[derive(Default)]
struct State {
    /// Those of the latest bake that ended, and of the one under way.
    earlier: Tiles,
    current: Tiles,
    counts: [usize; 2],
}

/// The tiles of one level. A bake gives the same bytes with it as without.
#[derive(Default)]
pub struct TileMemory(Mutex<State>);

impl TileMemory {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The ground of a tile, which `bake` works out unless it is known.
    pub(crate) fn recall_or<E>(
        &self,
        tile: &Tile,
        bake: impl FnOnce() -> Result<Arc<TileGround>, E>,
    ) -> Result<Arc<TileGround>, E> {
        let key = Key::of(tile);
        let known = self.lock().earlier.get(&key).cloned();
        let ground = known.map_or_else(bake, Ok)?;
        self.lock().current.insert(key, Arc::clone(&ground));
        Ok(ground)
    }

    /// Forgets the tiles that this bake had no use for.
    pub(crate) fn end_bake(&self) {
        let State { earlier, current, counts } = &mut *self.lock();
        *counts = [current.keys().filter(|key| !earlier.contains_key(key)).count(), current.len()];
        *earlier = std::mem::take(current);
    }

    /// How many tiles the latest bake had to work out, and how many it had.
    pub fn counts(&self) -> [usize; 2] {
        self.lock().counts
    }

    /// `baker` must tell this build of navbake from any other, since the tiles are of use to no other.
    pub fn to_bytes(&self, baker: &str) -> Vec<u8> {
        let state = self.lock();
        let tiles = Vec::from_iter(state.earlier.iter().map(|(key, ground)| (key.0, &**ground)));
        let mut bytes = bincode::serde::encode_to_vec(tiles, bincode::config::legacy()).unwrap_or_default();
        bytes.extend(seal(&bytes, baker));
        bytes
    }

    /// It is empty unless the bytes are whole, and are what the same `baker` wrote.
    pub fn from_bytes(bytes: &[u8], baker: &str) -> Self {
        let sealed = bytes.split_last_chunk().filter(|(body, own)| seal(body, baker) == **own);
        let decoded = sealed.and_then(|own| bincode::serde::decode_from_slice(own.0, bincode::config::legacy()).ok());
        let (tiles, _): (Vec<(u128, TileGround)>, _) = decoded.unwrap_or_default();
        let earlier = tiles.into_iter().map(|(key, ground)| (Key(key), Arc::new(ground))).collect();
        Self(Mutex::new(State { earlier, ..State::default() }))
    }
}

fn seal(bytes: &[u8], baker: &str) -> [u8; 16] {
    xxh3_128_with_seed(bytes, xxh3_64(baker.as_bytes())).to_le_bytes()
}

impl std::fmt::Debug for TileMemory {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("TileMemory").field(&self.counts()).finish()
    }
}
