//! The transforms of glTF's nodes.

use navbake_kernel::space::{Vector, dot, normal};

use crate::Origin;
use crate::diagnostic::Parsed;
use crate::json::Json;

/// Where the three axes and the origin go.
#[derive(Clone, Copy)]
pub(super) struct Transform([Vector; 4]);

impl Transform {
    pub(super) const IDENTITY: Self = Self([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]]);

    pub(super) fn of_node(node: &Json, origin: &Origin) -> Parsed<Self> {
        if let Some(matrix) = numbers::<16>(node, "matrix", origin)? {
            return Ok(Self([0, 4, 8, 12].map(|column| [0, 1, 2].map(|row| matrix[column + row]))));
        }
        let (translation, scale) = (numbers(node, "translation", origin)?, numbers(node, "scale", origin)?);
        Ok(Self::of_parts(translation, numbers(node, "rotation", origin)?, scale))
    }

    /// Scales, then turns by a quaternion, then moves.
    pub(super) fn of_parts(translation: Option<Vector>, rotation: Option<[f64; 4]>, scale: Option<Vector>) -> Self {
        let [x, y, z, w] = rotation.unwrap_or_default();
        // Dividing by the length mends a quaternion that rounding has left off 1.
        let s = Some(2.0 / (x * x + y * y + z * z + w * w)).filter(|s| s.is_finite()).unwrap_or(0.0);
        let axes = [
            [1.0 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)],
            [s * (x * y - z * w), 1.0 - s * (x * x + z * z), s * (y * z + x * w)],
            [s * (x * z + y * w), s * (y * z - x * w), 1.0 - s * (x * x + y * y)],
        ];
        let [a, b, c] = [0, 1, 2].map(|axis| axes[axis].map(|value| value * scale.map_or(1.0, |scale| scale[axis])));
        Self([a, b, c, translation.unwrap_or_default()])
    }

    /// `inner` first, and then this.
    pub(super) fn after(self, inner: Self) -> Self {
        let [a, b, c, origin] = inner.0;
        Self([self.direction(a), self.direction(b), self.direction(c), self.point(origin)])
    }

    fn direction(self, vector: Vector) -> Vector {
        [0, 1, 2].map(|k| self.0[0][k] * vector[0] + self.0[1][k] * vector[1] + self.0[2][k] * vector[2])
    }

    pub(super) fn point(self, point: Vector) -> Vector {
        let turned = self.direction(point);
        [0, 1, 2].map(|k| turned[k] + self.0[3][k])
    }

    /// Transforms faces. A mirror would turn them inside out, so then their corners are reversed.
    pub(super) fn faces(self, faces: &[[Vector; 3]]) -> impl Iterator<Item = [Vector; 3]> {
        let [a, b, c, _] = self.0;
        let volume = dot(a, normal([[0.0; 3], b, c]));
        faces.iter().map(move |&[a, b, c]| if volume < 0.0 { [a, c, b] } else { [a, b, c] }.map(|at| self.point(at)))
    }
}

fn numbers<const N: usize>(node: &Json, key: &str, origin: &Origin) -> Parsed<Option<[f64; N]>> {
    let read = || {
        let values: Option<Vec<f64>> = node.get(key).items().iter().map(Json::as_number).collect();
        values
            .and_then(|values| values.try_into().ok())
            .ok_or_else(|| node.unlike(key, &format!("{N} numbers"), origin))
    };
    node.has(key).then(read).transpose()
}
