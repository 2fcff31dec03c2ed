//! Where the nodes of the hierarchy lie on the mesh.

use navbake_format::Site;
use navbake_kernel::Vec2;
use navbake_mesh::{Mesh, Spot};

/// Where a site is. One on a border need not be a lattice point.
pub fn site_point(mesh: &Mesh, site: Site) -> Vec2 {
    match site {
        Site::Vertex(vertex) => mesh.vertices[vertex as usize].at.into(),
        Site::Corner(edge) => mesh.edge(edge).at.into(),
        Site::Border { edge, fraction } => mesh.portal(mesh.edge(edge).portal).point(f64::from(fraction) / 65536.0),
        Site::LinkEnd(end) => mesh.link_end(end).at,
    }
}

/// The lattice point that stands for a site at `at`, in one of its polygons. A border has one on each side, and this
/// gives the one in `area`. `None` for a vertex that no polygon has, which only a damaged file can name.
pub fn site_spot(mesh: &Mesh, site: Site, at: Vec2, area: u32) -> Option<Spot> {
    let polygon = match site {
        Site::Vertex(vertex) => mesh.edges.get(mesh.vertices[vertex as usize].edge as usize)?.polygon,
        Site::Corner(edge) => mesh.edge(edge).polygon,
        Site::LinkEnd(end) => mesh.link_end(end).polygon,
        Site::Border { edge, .. } => {
            let (own, beyond) = (mesh.edge(edge).polygon, mesh.portal(mesh.edge(edge).portal).beyond);
            return Some(mesh.settle(if mesh.area_of(own) == area { own } else { beyond }, at));
        }
    };
    Some(mesh.spot(polygon, at))
}
