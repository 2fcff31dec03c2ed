//! The result of a merge.

/// Convex regions, numbered from 0.
#[derive(Clone, Debug)]
pub struct Regions {
    pub(crate) starts: Vec<usize>,
    pub(crate) vertices: Vec<u32>,
    /// For each edge, the region beyond it and its number there.
    pub(crate) neighbours: Vec<Option<[u32; 2]>>,
    pub(crate) triangles: Vec<usize>,
}

impl Regions {
    /// How many regions there are.
    pub fn len(&self) -> usize {
        self.triangles.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.triangles.is_empty()
    }

    /// The region with this number, if there are so many.
    pub fn get(&self, index: usize) -> Option<Region<'_>> {
        (index < self.len()).then_some(Region { regions: self, index })
    }

    /// Every region, in the order of their numbers.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Region<'_>> + Clone {
        (0..self.len()).map(|index| Region { regions: self, index })
    }
}

/// One convex region.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    regions: &'a Regions,
    index: usize,
}

impl<'a> Region<'a> {
    /// Its number.
    pub fn index(self) -> usize {
        self.index
    }

    /// Its corners, anticlockwise, as indexes of the vertices that were given. Edge `k` runs from corner `k` to the
    /// next.
    pub fn vertices(self) -> &'a [u32] {
        &self.regions.vertices[self.edges()]
    }

    /// What lies beyond each of its edges.
    pub fn neighbours(self) -> impl ExactSizeIterator<Item = Option<Neighbour>> + Clone + 'a {
        let neighbour = |[region, edge]: [u32; 2]| Neighbour { region: region as usize, edge: edge as usize };
        self.regions.neighbours[self.edges()].iter().map(move |beyond| beyond.map(neighbour))
    }

    /// The index of one triangle in it, by which to look up what they all have in common.
    pub fn triangle(self) -> usize {
        self.regions.triangles[self.index]
    }

    fn edges(self) -> std::ops::Range<usize> {
        self.regions.starts[self.index]..self.regions.starts[self.index + 1]
    }
}

impl std::fmt::Debug for Region<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Region").field("index", &self.index).field("vertices", &self.vertices()).finish()
    }
}

/// The other side of an edge that two regions share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Neighbour {
    /// The region there.
    pub region: usize,
    /// The edge's number in that region.
    pub edge: usize,
}
