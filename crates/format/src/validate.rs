//! Every rule that queries rely on to stay in bounds and to end.

use crate::contents::MAGNITUDE;
use crate::error::{FormatError, require};
use crate::{Atlas, Baked, Chunk, Exit, Hierarchy, Landmarks, Metadata, NONE, Site};
use navbake_kernel::lattice::{HALF_SPAN, cross, difference};

/// Far enough below `u32::MAX` that the runtime's tables, some of which are several times as long, fit too.
const MOST_EDGES: usize = 1 << 26;

type Checked = Result<(), FormatError>;

impl Baked {
    /// Checks that every index is in range, every number is sane, every polygon is convex and twins are mutual.
    /// The hub trees are checked as they are unpacked.
    ///
    /// # Errors
    /// The first rule that is broken.
    pub fn validate(&self) -> Checked {
        self.validate_metadata()?;
        for size in &self.other_sizes {
            require(self.atlas.is_none() && size.atlas.is_none(), "it has both chunks and sizes")?;
            size.validate()?;
        }
        if let Some(atlas) = &self.atlas {
            let lengths = [&self.polygon_starts, &self.polygon_zones, &self.edge_vertices].map(Vec::len);
            require(lengths == [0; 3] && self.vertices.is_empty(), "it has both chunks and polygons")?;
            return atlas.validate(&self.metadata);
        }
        self.validate_arrays([self.metadata.zones.len(), self.metadata.facets.len()])?;
        self.validate_polygons()?;
        self.validate_links()?;
        require(self.hierarchy.as_ref().is_none_or(|own| self.fits(own)), "its hierarchy does not fit its mesh")?;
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
        require(
            [0, metadata.facets.len()].contains(&metadata.detail_meshes.len()),
            "its detail meshes do not fit its facets",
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

    fn fits(&self, Hierarchy { unit, spacing, sites, fronts, classes, sightlines, .. }: &Hierarchy) -> bool {
        let is_site = |site: &Site| match *site {
            Site::Vertex(vertex) => (vertex as usize) < self.vertices.len(),
            Site::Corner(edge) => (edge as usize) < self.edge_twins.len(),
            Site::Border { edge, .. } => self.edge_twins.get(edge as usize).is_some_and(|&twin| twin != NONE),
            Site::LinkEnd(end) => (end as usize) < 2 * self.metadata.links.len(),
        };
        let is_class = |zones: &Vec<u32>| {
            !zones.is_empty() && zones.iter().all(|&zone| (zone as usize) < self.metadata.zones.len())
        };
        (1e-3..=MAGNITUDE).contains(unit)
            && (1.0..=MAGNITUDE).contains(spacing)
            && sites.len() + classes.len() < Hierarchy::MOST_NODES
            && sites.iter().all(is_site)
            && classes.iter().all(is_class)
            && fronts.iter().all(|&size| size > 0)
            && fronts.iter().map(|&size| u64::from(size)).sum::<u64>() == sites.len() as u64
            && sightlines.is_sorted_by(|a, b| a < b)
            && sightlines.iter().all(|line| {
                line.nodes[0] < line.nodes[1]
                    && (line.nodes[1] as usize) < sites.len()
                    && (line.class as usize) < classes.len()
            })
    }

    /// The vertices of a polygon.
    pub fn ring(&self, polygon: usize) -> &[u32] {
        &self.edge_vertices[self.polygon_starts[polygon] as usize..self.polygon_starts[polygon + 1] as usize]
    }
}

impl Atlas {
    fn validate(&self, metadata: &Metadata) -> Result<(), FormatError> {
        let total = |each: fn(&Chunk) -> u128| self.chunks.iter().map(each).sum::<u128>();
        require(
            !self.chunks.is_empty()
                && total(|chunk| chunk.exits.into()) == self.exits.len() as u128
                && total(|chunk| u128::from(chunk.exits).pow(2)) == self.costs.len() as u128,
            "its chunks do not divide its exits",
        )?;
        // Each edge takes at least eight bytes.
        require(total(|chunk| chunk.stored.length.into()) <= 16 * MOST_EDGES as u128, "its chunks are too large")?;
        for chunk in &self.chunks {
            require(
                chunk.heading.iter().chain(&chunk.shift).all(|&value| is_sane(value))
                    && chunk.unit >= 0.0
                    && is_sane(chunk.unit)
                    && chunk.bounds.into_iter().all(is_on_lattice)
                    && chunk.zones.iter().all(|&zone| (zone as usize) < metadata.zones.len())
                    && chunk.facets.iter().all(|&facet| (facet as usize) < metadata.facets.len()),
                "a chunk is out of range",
            )?;
        }
        let link_ends = || metadata.links.iter().flat_map(|link| &link.ends);
        let is_placed = link_ends().all(|end| (end.polygon as usize) < self.chunks.len() && is_on_lattice(end.at));
        require(is_placed, "a link is off the mesh")?;
        let (owners, link_chunks) = (self.owners(), Vec::from_iter(link_ends().map(|end| end.polygon)));
        let is_mutual = |(index, exit): (usize, &Exit)| {
            self.exits.get(exit.other as usize).is_some_and(|other| {
                other.other as usize == index
                    && owners[exit.other as usize] != owners[index]
                    && exit.ends.into_iter().all(is_on_lattice)
                    && is_sane(exit.height)
                    && match exit.link_end {
                        NONE => other.link_end == NONE && other.ends == [exit.ends[1], exit.ends[0]],
                        end => other.link_end == end ^ 1 && link_chunks.get(end as usize) == Some(&owners[index]),
                    }
            })
        };
        require(self.exits.iter().enumerate().all(is_mutual), "two chunks disagree about their seam")?;
        validate_landmarks(self.landmarks.as_ref(), self.exits.len())
    }
}

fn validate_landmarks(landmarks: Option<&Landmarks>, count: usize) -> Checked {
    let is_sound = |Landmarks { unit, rows }: &Landmarks| {
        let signs = rows.as_flattened().iter().fold(0, |bits, value| bits | value);
        (1.0..=MAGNITUDE).contains(unit) && rows.len() == count && signs >= 0
    };
    require(landmarks.is_none_or(is_sound), "its landmarks do not fit its mesh")
}

fn is_sane(value: f64) -> bool {
    value.abs() <= MAGNITUDE
}

pub(crate) fn is_on_lattice(point: [i32; 2]) -> bool {
    point.iter().all(|value| f64::from(*value).abs() <= HALF_SPAN)
}
