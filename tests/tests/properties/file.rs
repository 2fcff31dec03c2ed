//! The baked file: the same bytes every time, and no harm from any other bytes.

use navbake_baker::IndexBudget;
use navbake_lab::generate;
use navbake_runtime::{Doors, FlowField, LoadErrorKind, Mode, NavMesh, Options, Query, Rng};
use navbake_tests::heaps::Heap;
use navbake_tests::{KEEP as VERSION_1, seeds, settings};

/// Sets the header's length and checksum to match the rest.
fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let (checksum, length) = (crc32fast::hash(&bytes[24..]), bytes.len() as u64);
    bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
    bytes[16..24].copy_from_slice(&length.to_le_bytes());
    bytes
}

fn fault(bytes: &[u8]) -> Option<LoadErrorKind> {
    NavMesh::from_bytes(bytes).err().map(|error| error.kind())
}

#[test]
fn the_bytes_are_the_same_on_every_run_at_any_number_of_threads() {
    for level in [generate::rooms(8, 3), generate::scatter(10, 3), Heap::new(1).furnished_level()] {
        let bake = |threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                navbake_baker::bake(&level, &settings(0.25, IndexBudget::Unlimited)).unwrap().bytes().to_vec()
            })
        };
        assert!([2, 3, 7].into_iter().all(|threads| bake(threads) == bake(1)));
    }
}

#[test]
fn every_truncation_and_changed_byte_is_refused() {
    for at in (0..200).chain((200..VERSION_1.len()).step_by(97)) {
        assert_eq!(fault(&VERSION_1[..at]), Some(LoadErrorKind::Truncated));
        let mut changed = VERSION_1.to_vec();
        changed[at] ^= 0x10;
        assert!(fault(&changed).is_some());
    }
    assert_eq!(fault(b"\x89PNG\r\n\x1a\n"), Some(LoadErrorKind::Foreign));
    assert_eq!(NavMesh::load("no such file").unwrap_err().kind(), LoadErrorKind::Io);
}

#[test]
fn an_unknown_section_is_skipped_unless_it_is_required() {
    let with = |tag: &[u8]| resealed([VERSION_1, tag, &3u64.to_le_bytes(), b"abc"].concat());
    assert_eq!(fault(&with(b"note")), None);
    assert_eq!(fault(&with(b"NEED")), Some(LoadErrorKind::Newer));
}

#[test]
fn damage_behind_a_right_checksum_is_refused_or_harmless() {
    // The hierarchy is the last section, and most of this file.
    let furnished =
        navbake_baker::bake(&Heap::new(3).furnished_level(), &settings(0.0, IndexBudget::Unlimited)).unwrap();
    for seed in seeds(3000) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut bytes = if seed % 2 == 0 { VERSION_1 } else { furnished.bytes() }.to_vec();
        let hierarchy = bytes.windows(4).position(|tag| tag == b"cchs").unwrap_or(24);
        for _ in 0..random.u32(1..4) {
            let at = if random.bool() {
                random.usize(hierarchy..bytes.len().min(hierarchy + 700))
            } else {
                random.usize(24..bytes.len())
            };
            bytes[at] = [0, 0xff, bytes[at] ^ 1, random.u8(..)][random.usize(..4)];
        }
        let Ok(mesh) = NavMesh::from_bytes(&resealed(bytes)) else { continue };
        let (mut query, mut rng, mut doors) = (Query::new(&mesh), Rng::new(seed), Doors::new(&mesh));
        mesh.door_names().take(random.usize(..3)).for_each(|name| doors.close(mesh.door(name).unwrap()).unwrap());
        for mode in [Mode::Auto, Mode::AStar, Mode::Shortest] {
            let options = Options::new().mode(mode).doors(&doors).polygons(random.bool()).smooth(random.bool());
            let [Ok(from), Ok(to)] = [0, 1].map(|_| query.random_point(&mut rng, options)) else { continue };
            assert!(query.find_path(from, to, options).map_or(true, |path| path.steps().count() >= 1));
            _ = FlowField::new(&mut query, [to], 10.0, options).map(|field| field.at(from).is_ok());
        }
    }
}

#[test]
fn a_write_replaces_the_file_whole_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("new/a.nav");
    let bakes = [3, 2].map(|size| navbake_baker::bake(&generate::rooms(size, 1), &Default::default()).unwrap());
    bakes.iter().for_each(|bake| bake.save(&file).unwrap());
    assert_eq!(std::fs::read(&file).unwrap(), bakes[1].bytes());
    assert!(bakes[0].save(file.join("under a file")).is_err());
    assert_eq!(std::fs::read_dir(folder.path().join("new")).unwrap().count(), 1);
}
