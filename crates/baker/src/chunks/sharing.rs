//! Stores each chunk's mesh, and that of a building only once.
//!
//! Every instance is baked where it stands, so that what is round it counts. It then shares the mesh of an earlier one
//! if that, moved and turned, is the same ground to within rounding.

use std::collections::{BTreeMap, HashMap, HashSet};

use navbake_format::{Chunk, Metadata, Stored};
use navbake_kernel::arc::{heading, turned};
use navbake_kernel::lattice::{Vertex, distance, turn};
use navbake_kernel::ring::sides;
use navbake_level::Instance;

use super::piece::{Packed, Piece, Polygon, Seam};

/// Two bakes of one corner may differ by this many lattice units: each rounds its walls, and then where their margins
/// cross.
const ALIKE: f64 = 32.0;

/// Heights this many lattice units apart may differ only by rounding.
const LEVEL: f64 = 256.0;

/// The most earlier meshes that an instance is compared with.
const MOST_TRIED: usize = 16;

/// A stored mesh that instances may fraction.
struct Template<'a> {
    instance: &'a Instance,
    piece: Piece,
    packed: Packed,
    stored: Stored,
    outline: Outline,
}

/// For each piece, its chunk with the mesh and its placing filled in, and the stored edge of each of its seams.
pub(super) fn store(
    pieces: &[Piece],
    instances: &[Option<&Instance>],
    metadata: &Metadata,
    bytes: &mut Vec<u8>,
) -> Vec<(Chunk, Vec<u32>)> {
    let (mut templates, mut placed) = (BTreeMap::<usize, Vec<Template>>::new(), Vec::new());
    let area = |piece: &Piece| piece.polygons.iter().map(|polygon| piece.twice_area(polygon) as f64).sum::<f64>();
    let areas: Vec<f64> = pieces.iter().map(area).collect();
    let mut sorted: Vec<f64> =
        areas.iter().zip(instances).filter(|entry| entry.1.is_some()).map(|entry| *entry.0).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    for ((piece, instance), area) in pieces.iter().zip(instances).zip(areas) {
        let [below, within] = [0.999, 1.001].map(|fraction| sorted.partition_point(|&other| other < fraction * area));
        let Some(instance) = instance.filter(|_| within - below > 1) else {
            let packed = piece.pack();
            placed.push(as_stored(&packed, packed.mesh.store(bytes)));
            continue;
        };
        let (alike, outline) = (templates.entry(piece.seams.len()).or_default(), Outline::of(piece));
        let candidates = alike.iter().filter(|template| (template.outline.twice_area() / area - 1.0).abs() < 1e-3);
        let shared =
            candidates.take(MOST_TRIED).find_map(|template| template.fit(piece, &outline, instance, metadata, bytes));
        placed.push(shared.unwrap_or_else(|| {
            let piece = piece.sturdy();
            let packed = piece.pack();
            let stored = packed.mesh.store(bytes);
            let chunk = as_stored(&packed, stored);
            alike.push(Template { instance, piece, packed, stored, outline });
            chunk
        }));
    }
    placed
}

fn as_stored(packed: &Packed, stored: Stored) -> (Chunk, Vec<u32>) {
    let [zones, facets] = packed.kinds.clone();
    (Chunk { stored, heading: [1.0, 0.0], zones, facets, ..Chunk::default() }, packed.seams.clone())
}

/// What tells one piece of ground from another, however it is cut into polygons.
struct Outline {
    /// The vertices at which a wall or a border truly bends.
    corners: Vec<Vertex>,
    /// Ascending.
    vertices: Vec<Vertex>,
    /// Twice the area of each kind of ground, in square lattice units.
    areas: BTreeMap<[u32; 2], f64>,
    /// Of all walls and borders, in lattice units.
    length: f64,
}

impl Outline {
    fn of(piece: &Piece) -> Self {
        let kinded = || piece.polygons.iter().flat_map(|polygon| sides(&polygon.ring).map(|edge| (edge, polygon.kind)));
        let all: HashSet<((u32, u32), [u32; 2])> = kinded().collect();
        let rim: Vec<_> = kinded().filter(|&((a, b), kind)| !all.contains(&((b, a), kind))).collect();
        let onward: HashMap<(u32, [u32; 2]), u32> = rim.iter().map(|&((a, b), kind)| ((a, kind), b)).collect();
        let bends = |&&((a, b), kind): &&((u32, u32), [u32; 2])| {
            onward.get(&(b, kind)).is_some_and(|&c| piece.sharpness([a, b, c]).abs() > ALIKE)
        };
        let (mut vertices, mut areas) = (piece.vertices.clone(), BTreeMap::new());
        vertices.sort_unstable();
        piece
            .polygons
            .iter()
            .for_each(|polygon| *areas.entry(polygon.kind).or_default() += piece.twice_area(polygon) as f64);
        Self {
            corners: rim.iter().filter(bends).map(|&((_, b), _)| piece.at(b)).collect(),
            length: rim.iter().map(|&((a, b), _)| distance(piece.at(a), piece.at(b))).sum(),
            vertices,
            areas,
        }
    }

    fn twice_area(&self) -> f64 {
        self.areas.values().sum()
    }
}

/// Whether each of `points` is near one of the ascending `vertices`.
fn are_among(mut points: impl Iterator<Item = Vertex>, vertices: &[Vertex]) -> bool {
    points.all(|point| {
        let column =
            vertices[vertices.partition_point(|vertex| f64::from(vertex[0]) < f64::from(point[0]) - ALIKE)..].iter();
        column
            .take_while(|vertex| f64::from(vertex[0]) <= f64::from(point[0]) + ALIKE)
            .any(|&vertex| distance(vertex, point) <= ALIKE)
    })
}

impl Template<'_> {
    /// The chunk that has this mesh in place of `piece`, if the two are the same ground.
    fn fit(
        &self,
        piece: &Piece,
        outline: &Outline,
        instance: &Instance,
        metadata: &Metadata,
        bytes: &[u8],
    ) -> Option<(Chunk, Vec<u32>)> {
        let in_steps = |instance: &Instance| {
            [(instance.at.x - metadata.origin[0]) / metadata.unit, (instance.at.y - metadata.origin[1]) / metadata.unit]
        };
        let heading = heading(((instance.turn - self.instance.turn) % 360.0).to_radians());
        let (from, to) = (turned(in_steps(self.instance), heading), in_steps(instance));
        let mut chunk =
            Chunk { stored: self.stored, heading, shift: [to[0] - from[0], to[1] - from[1]], ..Chunk::default() };

        let mut moved: Vec<Vertex> = self.piece.vertices.iter().map(|&vertex| chunk.place(vertex)).collect();
        moved.sort_unstable();
        let corners = self.outline.corners.iter().map(|&corner| chunk.place(corner));
        (are_among(corners, &outline.vertices) && are_among(outline.corners.iter().copied(), &moved)).then_some(())?;

        let (mut tables, mut matched) = ([BTreeMap::new(), BTreeMap::new()], HashSet::new());
        for (&kind, area) in &self.outline.areas {
            let own = self.kind_in(kind, piece, &chunk, instance.at.z - self.instance.at.z, metadata)?;
            let is_consistent = (0..2).all(|part| *tables[part].entry(kind[part]).or_insert(own[part]) == own[part]);
            (is_consistent && matched.insert(own) && (outline.areas[&own] - area).abs() <= ALIKE * outline.length)
                .then_some(())?;
        }
        (matched.len() == outline.areas.len()).then_some(())?;
        [chunk.zones, chunk.facets] = tables.map(|table| table.into_values().collect());

        let (mut edges, mut exits) = (Vec::new(), Vec::new());
        for seam in &piece.seams {
            let exit = |edge: u32| piece.exit(seam, edge, metadata);
            let is_same = |(own, _): &(&Seam, &u32)| {
                let rise =
                    exit(0).height - self.piece.exit(own, 0, metadata).height - (instance.at.z - self.instance.at.z);
                (0..2).all(|end| distance(chunk.place(self.piece.at(own.ends[end])), piece.at(seam.ends[end])) <= ALIKE)
                    && rise.abs() <= LEVEL * metadata.unit
            };
            edges.push(*self.piece.seams.iter().zip(&self.packed.seams).find(is_same)?.1);
            exits.push(exit(edges[edges.len() - 1]));
        }
        chunk.unpack(&exits, &bytes[self.stored.offset as usize..][..self.stored.length as usize]).ok()?;
        Some((chunk, edges))
    }

    /// The kind that `piece` has where this has its largest polygon of `kind`.
    fn kind_in(
        &self,
        kind: [u32; 2],
        piece: &Piece,
        chunk: &Chunk,
        rise: f64,
        metadata: &Metadata,
    ) -> Option<[u32; 2]> {
        let of_kind = self.piece.polygons.iter().filter(|polygon| polygon.kind == kind);
        let ring = &of_kind.max_by_key(|polygon| self.piece.twice_area(polygon))?.ring;
        let sum = |axis: usize| ring.iter().map(|&vertex| i64::from(self.piece.at(vertex)[axis])).sum::<i64>();
        let middle = [0, 1].map(|axis| (sum(axis) / ring.len() as i64) as i32);
        let height = |facet: u32, at: Vertex| metadata.height(facet, at.map(f64::from));
        let (at, expected) = (chunk.place(middle), height(kind[1], middle) + rise);
        let holds = |polygon: &&Polygon| {
            (height(polygon.kind[1], at) - expected).abs() <= LEVEL * metadata.unit
                && sides(&polygon.ring).all(|(a, b)| turn(piece.at(a), piece.at(b), at) >= 0)
        };
        Some(piece.polygons.iter().find(holds)?.kind)
    }
}
