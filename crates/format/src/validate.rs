//! Every rule that queries rely on to stay in bounds and to end.

use crate::error::{FormatError, require};
use crate::{Baked, Landmarks, NONE};
use navbake_kernel::lattice::{HALF_SPAN, cross, difference};

/// Far enough below `u32::MAX` that the runtime's tables, some of which are several times as long, fit too.
pub(crate) const MOST_EDGES: usize = 1 << 26;

/// Bounds every real number, so that sums and products of a few of them stay finite.
const MAGNITUDE: f64 = 1e18;

type Checked = Result<(), FormatError>;

impl Baked {
    /// Checks that every index is in range, every number is sane, every polygon is convex and twins are mutual.
    /// The hub trees are checked as they are unpacked.
    ///
    /// # Errors
    /// The first rule that is broken.
    pub fn validate(&self) -> Checked {
        self.validate_metadata()?;
        if let Some(atlas) = &self.atlas {
            let lengths = [&self.polygon_starts, &self.polygon_zones, &self.edge_vertices].map(Vec::len);
            require(lengths == [0; 3] && self.vertices.is_empty(), "it has both chunks and polygons")?;
            return atlas.validate(&self.metadata);
        }
        self.validate_arrays([self.metadata.zones.len(), self.metadata.facets.len()])?;
        self.validate_polygons()?;
        self.validate_links()?;
        let portals = self.edge_twins.iter().filter(|&&twin| twin != NONE).count() / 2;
        validate_landmarks(self.portal_landmarks.as_ref(), portals + 2 * self.metadata.links.len())?;
        validate_landmarks(self.cost_landmarks.as_ref(), self.vertices.len())?;
        validate_landmarks(self.vertex_landmarks.as_ref(), self.vertices.len())
    }

    pub(crate) fn validate_arrays(&self, [zones, facets]: [usize; 2]) -> Checked {
        let edges = self.edge_vertices.len();
        require(!self.polygon_zones.is_empty(), "it has no polygons")?;
        require(edges <= MOST_EDGES && self.vertices.len() <= edges, "it has too many edges or vertices")?;
        require(
            self.polygon_facets.len() == self.polygon_zones.len()
                && self.edge_twins.len() == edges
                && self.polygon_starts.len() == self.polygon_zones.len() + 1,
            "its arrays differ in length",
        )?;
        require(
            self.polygon_starts.first() == Some(&0)
                && self.polygon_starts.last() == Some(&(edges as u32))
                && self.polygon_starts.windows(2).all(|pair| pair[1].saturating_sub(pair[0]) >= 3),
            "its polygons do not divide its edges",
        )?;
        require(self.vertices.iter().all(|&vertex| is_on_lattice(vertex)), "a vertex is out of range")?;
        require(self.polygon_facets.iter().all(|&f| (f as usize) < facets), "a polygon names no facet")?;
        require(self.edge_vertices.iter().all(|&v| (v as usize) < self.vertices.len()), "an edge names no vertex")?;
        require(self.polygon_zones.iter().all(|&z| (z as usize) < zones), "a polygon names no zone")
    }

    pub(crate) fn validate_polygons(&self) -> Checked {
        let mut edge_ends = Vec::with_capacity(self.edge_vertices.len());
        for polygon in 0..self.polygon_zones.len() {
            let ring = self.ring(polygon);
            edge_ends.extend(ring[1..].iter().chain(&ring[..1]));
            let at = |k: usize| self.vertices[ring[k] as usize];
            let mut from = at(ring.len() - 1);
            let (mut before, mut turns_round) = (difference(from, at(ring.len() - 2)), 0);
            let mut is_convex = true;
            for k in 0..ring.len() {
                let after = difference(at(k), from);
                let turn = cross(before, after);
                is_convex &= turn > 0 || (turn == 0 && before[0] * after[0] + before[1] * after[1] > 0);
                // A star turns left at every corner too, but heads each way more than once.
                turns_round += u32::from(before < [0, 0] && after > [0, 0]);
                (from, before) = (at(k), after);
            }
            require(is_convex && turns_round == 1, "a polygon is not convex")?;
        }
        let is_mutual = |(edge, &twin): (usize, &u32)| {
            twin == NONE
                || self.edge_twins.get(twin as usize) == Some(&(edge as u32))
                    && self.edge_vertices[twin as usize] == edge_ends[edge]
        };
        require(self.edge_twins.iter().enumerate().all(is_mutual), "two neighbours disagree about their edge")
    }

    fn validate_metadata(&self) -> Checked {
        let metadata = &self.metadata;
        let positions = metadata.markers.iter().flat_map(|marker| &marker.position);
        require(
            metadata
                .origin
                .iter()
                .chain(metadata.footprint.as_flattened())
                .chain(positions)
                .chain(metadata.links.iter().flat_map(|link| &link.ends).map(|end| &end.height))
                .all(|&value| is_sane(value))
                && (1e-40..=MAGNITUDE).contains(&metadata.unit)
                && (0.0..=MAGNITUDE).contains(&metadata.radius)
                && metadata.areas.iter().all(|area| (1.0..=MAGNITUDE).contains(&area.cost))
                && metadata.links.iter().all(|link| (0.0..=MAGNITUDE).contains(&link.cost)),
            "a number is out of range",
        )?;
        require(
            metadata.zones.first().is_some_and(|plain| plain.area == NONE && plain.doors.is_empty()),
            "the first zone is not plain ground",
        )?;
        for facet in &metadata.facets {
            require((facet.floor as usize) < metadata.floors.len(), "a facet names no floor")?;
            // A steep facet far from the origin would be very high there.
            let is_plane = facet.slope.iter().chain([&facet.height]).all(|value| value.abs() <= MAGNITUDE * MAGNITUDE);
            require(is_plane, "a height is out of range")?;
        }
        for zone in &metadata.zones {
            require(zone.area == NONE || (zone.area as usize) < metadata.areas.len(), "a zone names no area")?;
            let are_doors = zone.doors.is_sorted_by(|a, b| a < b)
                && zone.doors.last().is_none_or(|&door| (door as usize) < metadata.doors.len());
            require(are_doors, "a zone names no door")?;
        }
        Ok(())
    }

    fn validate_links(&self) -> Checked {
        for end in self.metadata.links.iter().flat_map(|link| &link.ends) {
            require(
                (end.polygon as usize) < self.polygon_zones.len() && is_on_lattice(end.at),
                "a link is off the mesh",
            )?;
            let ring = self.ring(end.polygon as usize).iter().map(|&vertex| self.vertices[vertex as usize]);
            let mut sides = ring.clone().zip(ring.cycle().skip(1));
            require(sides.all(|(a, b)| cross(difference(b, a), difference(end.at, a)) >= 0), "a link is off the mesh")?;
        }
        Ok(())
    }

    /// The vertices of a polygon.
    pub fn ring(&self, polygon: usize) -> &[u32] {
        &self.edge_vertices[self.polygon_starts[polygon] as usize..self.polygon_starts[polygon + 1] as usize]
    }
}

pub(crate) fn validate_landmarks(landmarks: Option<&Landmarks>, count: usize) -> Checked {
    let is_sound = |Landmarks { unit, rows }: &Landmarks| {
        let signs = rows.as_flattened().iter().fold(0, |bits, value| bits | value);
        (1.0..=MAGNITUDE).contains(unit) && rows.len() == count && signs >= 0
    };
    require(landmarks.is_none_or(is_sound), "its landmarks do not fit its mesh")
}

pub(crate) fn is_sane(value: f64) -> bool {
    value.abs() <= MAGNITUDE
}

pub(crate) fn is_on_lattice(point: [i32; 2]) -> bool {
    point.iter().all(|value| f64::from(*value).abs() <= HALF_SPAN)
}
