//! Saved worlds, which must answer to the bit as the original does.

use std::fmt::Write;
use std::io::Cursor;

use navbake_baker::IndexBudget;
use navbake_runtime::{FlowField, LoadErrorKind, Mode, Options, Outline, Query, Rng, World};
use navbake_tests::heaps::Heap;
use navbake_tests::{assert_sound, seeds, settings};

use crate::edits::{self, change};
use crate::reshaping::two_rooms;

/// The answers to many questions, with every digit.
fn answers(world: &World) -> String {
    let (mut query, mut rng, options) = (Query::new(world.mesh()), Rng::new(1), Options::new().world(world));
    let mut rings = Vec::from_iter(world.polygons().map(|own| format!("{:?}\n", Vec::from_iter(own.vertices()))));
    rings.sort();
    let mut text = rings.concat();
    for _ in 0..6 {
        let Ok(from) = query.random_point(&mut rng, options) else { break };
        let to = query.random_reachable_point(from, &mut rng, options).unwrap().position();
        for mode in [Mode::Auto, Mode::AStar, Mode::Shortest] {
            let path = query.find_path(from, to, options.mode(mode)).map(|path| (path.points().to_vec(), path.cost()));
            writeln!(text, "{mode:?} {path:?}").unwrap();
        }
        writeln!(text, "{:?}", query.walls_in_range(from, 3.0, options)).unwrap();
        writeln!(text, "{:?}", query.move_along_surface(from, to, options).map(|at| at.position())).unwrap();
        let field = FlowField::new(&mut query, [to], f64::INFINITY, options).unwrap();
        writeln!(text, "{:?}", field.at(from).map(|flow| (flow.direction, flow.cost))).unwrap();
    }
    text
}

#[track_caller]
fn assert_same(one: &World, other: &World) {
    let (expected, found) = (answers(one), answers(other));
    assert_eq!(found.lines().zip(expected.lines()).find(|pair| pair.0 != pair.1), None);
    assert_eq!((found.len(), one.save()), (expected.len(), other.save()));
}

#[test]
fn a_restored_world_answers_to_the_bit_whatever_it_held_before() {
    for seed in seeds(100) {
        let mut heap = Heap::new(seed);
        let mut level = if seed % 5 == 4 { heap.tower() } else { heap.furnished_level() };
        level.walkable.extend(edits::level(&mut heap).walkable.into_iter().rev().take(2));
        let mut settings = settings([0.0, 0.3][heap.rng.usize(..2)], IndexBudget::Unlimited);
        settings.chunk_size = (seed % 4 == 3).then_some(5.7);
        let Ok(bake) = navbake_baker::bake(&level, &settings) else { continue };
        let open = || World::from_reader(Cursor::new(bake.bytes().to_vec())).unwrap();
        let mut play = |world: &mut World, standing: &mut Vec<_>| {
            let chunks = Vec::from_iter(world.chunks().map(|chunk| chunk.id()));
            for _ in 0..heap.rng.u32(5..40) {
                change(&mut heap, world, standing);
                for &chunk in chunks.get(heap.rng.usize(..chunks.len().max(1))).iter() {
                    if heap.rng.u32(..4) > 0 {
                        world.load_chunk(*chunk).unwrap()
                    } else {
                        world.unload_chunk(*chunk).unwrap()
                    }
                }
            }
        };
        let (mut world, mut fresh, mut standing) = (open(), open(), Vec::new());
        play(&mut world, &mut standing);
        let saved = world.save();
        fresh.restore(&saved).unwrap();
        assert_same(&world, &fresh);

        play(&mut world, &mut standing);
        world.restore(&saved).unwrap();
        assert_sound(&world);
        assert_same(&world, &fresh);
        let barrel = Outline::circle([8.0, 8.0], 1.0);
        assert_eq!(world.add_obstacle(&barrel).unwrap().key(), fresh.add_obstacle(&barrel).unwrap().key());
    }
}

#[test]
fn damaged_and_foreign_saves_are_refused_and_change_nothing() {
    let (mut heap, mut world) = (Heap::new(2), World::new(&two_rooms(0.4)));
    world.add_ground(&Outline::circle([10.0, 5.0], 3.0)).unwrap();
    while world.edits().len() < 8 {
        let edit = edits::Edit::random(&mut heap);
        _ = !matches!(edit, edits::Edit::Ground(_)) && edit.add_to(&mut world).is_some();
    }
    let (saved, mut other) = (world.save(), World::new(world.mesh()));
    let mut kind = |bytes: &[u8]| other.restore(bytes).unwrap_err().kind();
    (8..saved.len()).for_each(|length| assert_eq!(kind(&saved[..length]), LoadErrorKind::Truncated));
    for at in 0..saved.len() {
        let mut damaged = saved.clone();
        damaged[at] ^= 4;
        assert_eq!(kind(&damaged) == LoadErrorKind::Newer, (8..12).contains(&at));
    }
    assert_eq!(kind(navbake_tests::KEEP), LoadErrorKind::Foreign);
    assert_eq!(kind(&World::new(&two_rooms(0.3)).save()), LoadErrorKind::OtherMesh);
    assert_eq!(other.version(), 0);

    // With the checksum made right, whatever is taken must still be a sound world.
    for seed in seeds(400) {
        let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), saved.clone());
        let at = random.usize(24..bytes.len());
        bytes[at] = [0, 0xff, 0x7f, bytes[at] ^ 1, random.u8(..)][random.usize(..5)];
        let checksum = crc32fast::hash(&bytes[24..]);
        bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
        let before = other.save();
        assert!(other.restore(&bytes).is_ok() || other.save() == before);
        assert_sound(&other);
    }
}
