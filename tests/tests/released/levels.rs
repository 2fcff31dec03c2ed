//! A level of each format keeps its meaning, and the same level gives the same bytes.

use navbake_baker::{Bake, IndexBudget};
use navbake_runtime::NavMesh;
use navbake_tests::settings;

use crate::in_repository;

/// Each of a sample's levels, at radius 0.4.
fn bake(sample: &str, chunk_size: Option<f64>) -> Vec<Bake> {
    let mut settings = settings(0.4, IndexBudget::Auto);
    (settings.height, settings.chunk_size) = (Some(1.8), chunk_size);
    let levels = navbake_level::read_levels(in_repository("levels").join(sample), &Default::default()).unwrap();
    levels.iter().map(|level| navbake_baker::bake(level, &settings).unwrap()).collect()
}

/// Before one of these samples is changed, copy it to `tests/fixtures` and test the copy.
#[test]
fn the_samples_of_release_1_mean_what_they_did() {
    // The area, and how many islands, floors, areas, doors, links and markers there are, in all the sample's levels.
    let samples: [(&str, f64, [usize; 6]); 11] = [
        ("cave-mask.png", 35785.0, [1, 1, 0, 0, 0, 0]),
        ("crypt.map", 321.9, [1, 1, 0, 0, 0, 0]),
        ("garden.svg", 229708.4, [2, 1, 1, 1, 1, 2]),
        ("harbour.tmx", 324086.1, [1, 1, 1, 2, 1, 2]),
        ("keep.json", 2021.1, [1, 1, 2, 2, 1, 2]),
        ("marsh.tmj", 130670.9, [1, 1, 1, 0, 0, 2]),
        ("mill.gltf", 646.5, [1, 3, 1, 2, 1, 3]),
        ("mill.json", 648.3, [1, 4, 1, 2, 1, 3]),
        ("mine.ldtk", 67608.7, [1, 1, 1, 1, 1, 2]),
        ("plaza.geojson", 2218.6, [1, 1, 1, 1, 0, 2]),
        ("village.json", 4969.2, [1, 1, 1, 5, 1, 7]),
    ];
    let changed = samples.into_iter().filter_map(|(sample, area, counts)| {
        let mut found = (0.0, [0; 6]);
        for mesh in bake(sample, None).iter().map(|bake| NavMesh::from_bytes(bake.bytes()).unwrap()) {
            let (info, floors, doors) = (mesh.info(), mesh.floor_names().len(), mesh.door_names().len());
            let own = [info.islands, floors, mesh.areas().len(), doors, mesh.links().len(), mesh.markers().len()];
            found = (found.0 + info.area, std::array::from_fn(|kind| found.1[kind] + own[kind]));
        }
        // The margin may be cut otherwise, within its slack.
        ((found.0 / area - 1.0).abs() > 0.01 || found.1 != counts).then_some((sample, found))
    });
    assert_eq!(Vec::from_iter(changed), []);
}

/// They should hold on every machine. A change to the baker may change them, and then every team's files: do that only
/// on purpose, and say so in the release.
#[test]
fn bakes_have_their_pinned_hashes() {
    let hash = |(sample, chunk_size)| format!("{:08x}", crc32fast::hash(bake(sample, chunk_size)[0].bytes()));
    let bakes = [("keep.json", None), ("mill.json", None), ("mill.gltf", None), ("village.json", Some(32.0))];
    assert_eq!(bakes.map(hash), ["93242550", "5af3546d", "48284eaa", "8d7a76e0"]);
}
