//! What the fuzz targets share.

pub mod bake;
pub mod nav;
pub mod questions;
pub mod readers;
pub mod scratch;
pub mod text;

use fastrand::Rng;

/// Numbers at the edges of types and of navbake's limits.
const EXTREMES: [f64; 14] =
    [0.0, 5e-324, 1e-300, 1e-40, 1e-12, 1e-6, 1.0, 1e6, 1e9, 1e15, 1e18, 1e36, 1e300, f64::INFINITY];

/// # Panics
/// There are no items.
fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}
