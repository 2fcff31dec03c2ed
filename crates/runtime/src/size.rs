//! The sizes of agent that one file was baked for.

use std::fmt;

use navbake_kernel::Vec2;
use navbake_kernel::ring::sides;
use navbake_mesh::Legend;

use crate::{NavMesh, QueryError};

/// A size of one file, to give to [`Options::size`](crate::Options::size). It stays valid for every load of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SizeId {
    pub(crate) tag: u32,
    pub(crate) index: u32,
}

impl SizeId {
    /// Its place among [`NavMesh::sizes`], for the game's own tables and its saved games.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// A size of agent, which has ground of its own.
///
/// ```
/// # use navbake_runtime::{NavMesh, Options, Query, QueryError};
/// # fn example(mesh: &NavMesh, query: &mut Query) -> Result<(), QueryError> {
/// let tank = mesh.size("tank")?.id();
/// let path = query.find_path([1.0, 1.0], [19.0, 9.0], Options::new().size(tank))?;
/// # Ok(()) }
/// ```
#[derive(Clone, Copy)]
pub struct Size<'a> {
    mesh: &'a NavMesh,
    index: u32,
}

impl<'a> Size<'a> {
    /// Its id.
    pub fn id(self) -> SizeId {
        SizeId { tag: self.legend().file_tag, index: self.index }
    }

    /// The name that it was baked with. That of a file's only size may be empty.
    pub fn name(self) -> &'a str {
        &self.legend().name
    }

    /// How far the agent reaches from its reference point, in the level's units.
    pub fn radius(self) -> f64 {
        self.legend().radius
    }

    /// The corners of its footprint, in the level's units from its reference point. Empty for a disc.
    pub fn footprint(self) -> &'a [[f64; 2]] {
        &self.legend().footprint
    }

    /// Another handle of the same file, whose own size is this. Its polygons, links and [`info`](NavMesh::info) are
    /// this size's, and so are the answers of its queries, unless their options name another.
    pub fn mesh(self) -> NavMesh {
        self.mesh.of_size(self.index)
    }

    fn legend(self) -> &'a Legend {
        self.mesh.sizes[self.index as usize].legend()
    }

    /// The radius of the widest disc about its reference point that its body covers, in the level's units.
    fn inner_radius(self) -> f64 {
        let corner = |[x, y]: [f64; 2]| Vec2 { x, y };
        let depths = sides(self.footprint()).map(|(a, b)| corner(a).cross(corner(b)) / corner(a).distance(corner(b)));
        depths.fold(self.radius(), f64::min)
    }
}

impl fmt::Debug for Size<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Size").field(&self.name()).finish()
    }
}

impl NavMesh {
    /// Every size in the file, in the order in which they were given. There is at least one.
    pub fn sizes(&self) -> impl ExactSizeIterator<Item = Size<'_>> {
        (0..self.sizes.len() as u32).map(|index| Size { mesh: self, index })
    }

    /// The size that this handle shows, and that its queries ask for by default. After loading, it is the first.
    pub fn own_size(&self) -> Size<'_> {
        Size { mesh: self, index: self.own }
    }

    /// The size of this name.
    ///
    /// # Errors
    /// No size has the name.
    pub fn size(&self, name: &str) -> Result<Size<'_>, QueryError> {
        self.sizes().find(|size| size.name() == name).ok_or_else(|| QueryError::UnknownSize { name: name.to_owned() })
    }

    /// The smallest size whose body covers a disc of this radius, in the level's units. `None` if all are too small.
    pub fn size_holding(&self, radius: f64) -> Option<Size<'_>> {
        self.sizes().filter(|size| size.inner_radius() >= radius).min_by(|a, b| a.radius().total_cmp(&b.radius()))
    }
}
