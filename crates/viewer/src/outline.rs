//! The points that a scene's rings share, and rings from loose edges.

use std::collections::{BTreeMap, HashMap};

/// Indexes of [`Points`]: a ring or a line.
pub(crate) type Chain = Vec<u32>;

/// Each position once, so that the many layers of a scene cost little more than one.
#[derive(Default)]
pub(crate) struct Points {
    all: Vec<[f64; 3]>,
    indexes: HashMap<[u64; 3], u32>,
}

impl Points {
    pub(crate) fn add(&mut self, point: impl Into<[f64; 3]>) -> u32 {
        let point = point.into();
        *self.indexes.entry(point.map(f64::to_bits)).or_insert_with(|| {
            self.all.push(point);
            self.all.len() as u32 - 1
        })
    }

    pub(crate) fn chain(&mut self, points: impl IntoIterator<Item = impl Into<[f64; 3]>>) -> Chain {
        points.into_iter().map(|point| self.add(point)).collect()
    }

    /// Joins the directed edges round some ground into rings. Where rings touch, any way of joining them fills
    /// the same ground by the non-zero rule. Edges meet whatever their heights, as they do at a step.
    pub(crate) fn rings(&self, edges: impl IntoIterator<Item = [u32; 2]>) -> Vec<Chain> {
        let place = |point: u32| [0, 1].map(|axis| self.all[point as usize][axis].to_bits());
        let mut leaving = BTreeMap::<_, Vec<[u32; 2]>>::new();
        edges.into_iter().for_each(|edge| leaving.entry(place(edge[0])).or_default().push(edge));
        let mut rings = Vec::new();
        for mut at in Vec::from_iter(leaving.keys().copied()) {
            let mut ring = Vec::new();
            while let Some([from, to]) = leaving.get_mut(&at).and_then(Vec::pop) {
                ring.push(from);
                at = place(to);
            }
            rings.extend((!ring.is_empty()).then_some(ring));
        }
        rings
    }

    /// X, Y and Z of each in turn.
    pub(crate) fn into_numbers(self) -> Vec<f64> {
        self.all.into_flattened()
    }
}
