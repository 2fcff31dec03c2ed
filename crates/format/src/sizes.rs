//! What one size of agent has of its own. The rest of its metadata is the first size's, and is stored once.

use serde::{Deserialize, Serialize};

use crate::{Facet, Link, Marker, Metadata, Zone};

/// The most sizes in a file.
pub const MOST_SIZES: usize = 32;

/// A `None` stands for the first size's. The order of the fields is the order of the bytes.
#[derive(Serialize, Deserialize)]
pub(crate) struct Own {
    origin: [f64; 2],
    unit: f64,
    radius: f64,
    footprint: Vec<[f64; 2]>,
    triangles: u32,
    zones: Vec<Zone>,
    links: Vec<Link>,
    floors: Option<Vec<String>>,
    facets: Option<Vec<Facet>>,
    markers: Option<Vec<Marker>>,
    pub(crate) shares_detail_meshes: bool,
    pub(crate) shares_drawing: bool,
}

impl Own {
    pub(crate) fn of(own: &Metadata, first: &Metadata) -> Self {
        fn unless_same<T: Clone + PartialEq>(own: &T, first: &T) -> Option<T> {
            (own != first).then(|| own.clone())
        }
        Self {
            origin: own.origin,
            unit: own.unit,
            radius: own.radius,
            footprint: own.footprint.clone(),
            triangles: own.triangles,
            zones: own.zones.clone(),
            links: own.links.clone(),
            floors: unless_same(&own.floors, &first.floors),
            facets: unless_same(&own.facets, &first.facets),
            markers: unless_same(&own.markers, &first.markers),
            shares_detail_meshes: own.detail_meshes == first.detail_meshes,
            shares_drawing: own.drawing == first.drawing,
        }
    }

    /// `read` has what the size's own sections gave.
    pub(crate) fn into_metadata(self, read: Metadata, first: &Metadata) -> Metadata {
        Metadata {
            origin: self.origin,
            unit: self.unit,
            radius: self.radius,
            footprint: self.footprint,
            y_down: first.y_down,
            triangles: self.triangles,
            floors: self.floors.unwrap_or_else(|| first.floors.clone()),
            facets: self.facets.unwrap_or_else(|| first.facets.clone()),
            areas: first.areas.clone(),
            doors: first.doors.clone(),
            zones: self.zones,
            links: self.links,
            markers: self.markers.unwrap_or_else(|| first.markers.clone()),
            detail_meshes: if self.shares_detail_meshes { first.detail_meshes.clone() } else { read.detail_meshes },
            drawing: if self.shares_drawing { first.drawing.clone() } else { read.drawing },
            name: read.name,
        }
    }
}
