//! What converts to a place.

use crate::{Location, Place, Position};

impl From<&Location> for Position {
    fn from(location: &Location) -> Self {
        location.position()
    }
}

/// So that a list can be given to a query as it is.
macro_rules! convert_references {
    ($($owned:ty),*) => {$(
        impl From<&$owned> for Place {
            fn from(owned: &$owned) -> Self {
                (*owned).into()
            }
        }
    )*};
}

convert_references!(Position, Location);

/// For what converts to a position already.
macro_rules! convert_to_place {
    ($($vector:ty),*) => {$(
        impl From<$vector> for Place {
            fn from(vector: $vector) -> Self {
                Position::from(vector).into()
            }
        }

        convert_references!($vector);
    )*};
}

convert_to_place!([f32; 2], [f32; 3], [f64; 2], [f64; 3]);

#[cfg(feature = "glam-0_34")]
convert_to_place!(glam::Vec2, glam::Vec3, glam::DVec2, glam::DVec3);

#[cfg(feature = "mint")]
convert_to_place!(mint::Point2<f32>, mint::Point3<f32>, mint::Point2<f64>, mint::Point3<f64>);

#[cfg(feature = "mint")]
convert_to_place!(mint::Vector2<f32>, mint::Vector3<f32>, mint::Vector2<f64>, mint::Vector3<f64>);
