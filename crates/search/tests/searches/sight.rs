//! Cones, the cone walk and dead ends.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};

use navbake_kernel::{LEFT, RIGHT};
use navbake_mesh::BakedMesh;
use navbake_search::cone::{Aspect, Cone};
use navbake_search::walk::{Exit, Viewer, Walk};

use crate::plan::{self, in_level, spot};

#[test]
fn an_exit_narrows_a_cone_on_the_side_where_its_own_end_is_in_sight() {
    let (cone, mut shadows) = (Cone { right: [1, -1].into(), left: [1, 1].into() }, [false; 2]);
    let Aspect::Visible(narrowed, grazes) = cone.exit([4, 0].into(), [4, 9].into(), &mut shadows) else { panic!() };
    assert_eq!((narrowed.right, narrowed.left), ([4, 0].into(), cone.left));
    assert_eq!((grazes, shadows), ([true, false], [false, true]));
    assert!(matches!(cone.exit([4, 5].into(), [4, 9].into(), &mut shadows), Aspect::Hidden));
    assert!(matches!(cone.exit([2, -2].into(), [5, -5].into(), &mut shadows), Aspect::EdgeOn(RIGHT)));
}

/// Notes the polygons that it sees into.
struct Notes<'a> {
    mesh: &'a BakedMesh,
    polygons: BTreeSet<u32>,
}

impl Viewer for Notes<'_> {
    type Carried = ();

    fn enter(&mut self, polygon: u32, _: Cone, (): ()) -> ControlFlow<(), ([bool; 2], Range<u32>)> {
        self.polygons.insert(polygon);
        ControlFlow::Continue(([false; 2], self.mesh.portals_of(polygon)))
    }

    fn exit(&self, portal: u32) -> Exit {
        self.mesh.portal(portal).into()
    }
}

#[test]
fn the_walk_sees_up_to_a_corner_and_names_the_vertex_that_hides_the_rest() {
    let mesh = plan::mesh(&["###.", "###.", "###.", "...."], &[]);
    let (from, mut notes, mut walk) =
        (spot(&mesh, [0.5, 0.5]), Notes { mesh: &mesh, polygons: BTreeSet::new() }, Walk::default());
    let bends = walk.look(&mut notes, from.at, from.polygon, ()).continue_value().unwrap();
    let vertices = bends
        .iter()
        .map(|bend| (mesh.vertices[mesh.portal(bend.exit).ends[bend.side as usize] as usize], bend.side as usize));
    let reflex =
        Vec::from_iter(vertices.filter(|own| own.0.is_reflex).map(|(vertex, side)| (in_level(vertex.at.into()), side)));
    // The ray past (3, 1) rises by a fifth, so it ends in the first square of the upper arm.
    assert_eq!(notes.polygons, BTreeSet::from([0, 1, 2, 3, 4]));
    assert_eq!(reflex, [([3.0, 1.0], LEFT)]);
}

#[test]
fn a_portal_leads_only_to_the_part_of_the_mesh_behind_it() {
    // A ring, with a dead end off its lower right square.
    let mesh = plan::mesh(&["...##", ".#.##", "....."], &[]);
    let polygon = |at: [f64; 2]| spot(&mesh, at).polygon;
    let leads = |from: [f64; 2], into: [f64; 2], goal: [f64; 2]| {
        let mut portals = mesh.portals_of(polygon(from)).map(|portal| mesh.portal(portal));
        portals.find(|portal| portal.beyond == polygon(into)).unwrap().leads_to(mesh.polygon(polygon(goal)).rank)
    };
    let (fork, far_in_ring, far_in_dead_end) = ([2.5, 0.5], [0.5, 2.5], [4.5, 0.5]);
    assert!(leads(fork, [3.5, 0.5], far_in_dead_end) && !leads(fork, [3.5, 0.5], far_in_ring));
    for round_the_ring in [[1.5, 0.5], [2.5, 1.5]] {
        assert!(leads(fork, round_the_ring, far_in_ring) && !leads(fork, round_the_ring, far_in_dead_end));
    }
}
