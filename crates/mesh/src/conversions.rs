//! What converts to a position, and back.

use crate::position::Position;

/// So that a list can be given to a query as it is.
macro_rules! convert_references {
    ($($owned:ty),*) => {$(
        impl From<&$owned> for Position {
            fn from(owned: &$owned) -> Self {
                (*owned).into()
            }
        }
    )*};
}

convert_references!(Position);

macro_rules! convert_arrays {
    ($($number:ty),*) => {$(
        impl From<[$number; 2]> for Position {
            fn from([x, y]: [$number; 2]) -> Self {
                Self::new(x.into(), y.into(), 0.0)
            }
        }

        impl From<[$number; 3]> for Position {
            fn from([x, y, z]: [$number; 3]) -> Self {
                Self::new(x.into(), y.into(), z.into())
            }
        }

        impl From<Position> for [$number; 2] {
            fn from(position: Position) -> Self {
                [position.x as $number, position.y as $number]
            }
        }

        impl From<Position> for [$number; 3] {
            fn from(position: Position) -> Self {
                [position.x as $number, position.y as $number, position.z as $number]
            }
        }

        convert_references!([$number; 2], [$number; 3]);
    )*};
}

convert_arrays!(f32, f64);

#[cfg(any(feature = "glam-0_34", feature = "mint"))]
macro_rules! convert_vectors {
    ($($vector:ty as $array:ty),*) => {$(
        impl From<$vector> for Position {
            fn from(vector: $vector) -> Self {
                Into::<$array>::into(vector).into()
            }
        }

        impl From<Position> for $vector {
            fn from(position: Position) -> Self {
                <$array>::from(position).into()
            }
        }

        convert_references!($vector);
    )*};
}

#[cfg(feature = "glam-0_34")]
convert_vectors!(glam::Vec2 as [f32; 2], glam::Vec3 as [f32; 3], glam::DVec2 as [f64; 2], glam::DVec3 as [f64; 3]);

#[cfg(feature = "mint")]
convert_vectors!(
    mint::Point2<f32> as [f32; 2],
    mint::Point3<f32> as [f32; 3],
    mint::Point2<f64> as [f64; 2],
    mint::Point3<f64> as [f64; 3],
    mint::Vector2<f32> as [f32; 2],
    mint::Vector3<f32> as [f32; 3],
    mint::Vector2<f64> as [f64; 2],
    mint::Vector3<f64> as [f64; 3]
);
