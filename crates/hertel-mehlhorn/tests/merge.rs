//! Properties of the merge, on random meshes with holes, pinches and collinear points.

use navbake_hertel_mehlhorn::{Error, Neighbour, merge};
use spade::{DelaunayTriangulation, Point2, Triangulation};

fn turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

#[test]
fn regions_are_convex_tile_each_colour_and_keep_only_essential_diagonals() {
    for seed in 0..500 {
        let mut random = fastrand::Rng::with_seed(seed);
        let points = (0..40).map(|_| Point2::new(random.i32(0..9) as f64, random.i32(0..9) as f64)).collect();
        let delaunay = DelaunayTriangulation::<Point2<f64>>::bulk_load(points).unwrap();
        let vertices: Vec<[f64; 2]> = delaunay.vertices().map(|v| [v.position().x, v.position().y]).collect();
        let faces = delaunay.inner_faces().filter(|_| random.u8(..8) > 0);
        let triangles: Vec<[u32; 3]> = faces.map(|face| face.vertices().map(|v| v.index() as u32)).collect();
        let colours: Vec<usize> = triangles.iter().map(|_| (random.u8(..6) == 0) as usize).collect();
        let regions = merge(&vertices, &triangles, |a, b| colours[a] == colours[b]).unwrap();

        let at = |ring: &[u32], k: usize| vertices[ring[k % ring.len()] as usize];
        let area = |ring: &[u32]| (0..ring.len()).map(|k| turn([0.0; 2], at(ring, k), at(ring, k + 1))).sum::<f64>();
        let mut uncovered = [0.0; 2];
        triangles.iter().zip(&colours).for_each(|(triangle, &colour)| uncovered[colour] += area(triangle));
        for region in regions.iter() {
            let (ring, colour) = (region.vertices(), colours[region.triangle()]);
            uncovered[colour] -= area(ring);
            for (k, neighbour) in region.neighbours().enumerate() {
                assert!((0..ring.len()).all(|j| turn(at(ring, k), at(ring, k + 1), at(ring, j)) >= 0.0));
                let Some(Neighbour { region: other, edge: j, .. }) = neighbour else { continue };
                let other = regions.get(other).unwrap();
                let back = other.neighbours().nth(j).flatten().unwrap();
                assert_eq!((back.region, back.edge), (region.index(), k));
                let far = other.vertices();
                assert_eq!((at(far, j), at(far, j + 1)), (at(ring, k + 1), at(ring, k)));
                let reflex = |a, b, c| a == c || turn(a, b, c) < 0.0;
                let essential = reflex(at(ring, k + ring.len() - 1), at(ring, k), at(far, j + 2))
                    || reflex(at(far, j + far.len() - 1), at(far, j), at(ring, k + 2));
                assert!(essential || colours[other.triangle()] != colour, "seed {seed}");
            }
        }
        assert_eq!(uncovered, [0.0; 2], "seed {seed}");
    }
}

#[test]
fn a_region_may_have_any_number_of_corners() {
    let vertices: Vec<[f64; 2]> = (0..20_000).map(|x| [x as f64, (x * x) as f64]).collect();
    let fan: Vec<[u32; 3]> = (1..19_999).map(|k| [0, k, k + 1]).collect();
    let regions = merge(&vertices, &fan, |_, _| true).unwrap();
    assert_eq!([0, 1].map(|index| regions.get(index).map(|region| region.vertices().len())), [Some(20_000), None]);
}

#[test]
fn bad_triangles_are_named() {
    let vertices = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [f64::NAN, 0.0]];
    let error = |second| merge(&vertices, &[[0, 1, 2], second], |_, _| true).unwrap_err();
    assert_eq!(error([0, 1, 5]), Error::MissingVertex(1));
    assert_eq!(error([1, 2, 3]), Error::NoPositiveArea(1));
    assert_eq!(error([1, 4, 2]), Error::NoPositiveArea(1));
    assert_eq!(error([0, 1, 3]), Error::Overlap(1));
}
