//! Copies of a crowd, and its threads: each goes on to the same bits.

use navbake_baker::IndexBudget;
use navbake_crowd::{AgentSettings, Crowd, CrowdError, GroupOrder, MovingObstacle, State};
use navbake_lab::generate;
use navbake_runtime::{Doors, Filter, LinkSettings, NavMesh, Obstacle, Options, World};
use navbake_tests::heaps::Heap;
use navbake_tests::{KEEP, bake, seeds, settings};

use crate::stage::{RADIUS, Stage, block, field, person, two_rooms};

/// All that a game can read, to the bit.
fn seen(crowd: &Crowd) -> String {
    let agents = crowd.agents().map(|agent| format!("{agent:?} {:?} {}", agent.goal(), agent.stuck_for()));
    // An added link's id depends on the order of a world's edits.
    let events =
        crowd.events().iter().map(|event| (event.agent, event.kind, event.link.map(|id| crowd.mesh().link(id).ok())));
    format!("{:?} {:?}", Vec::from_iter(agents), Vec::from_iter(events))
}

struct Game {
    crowd: Crowd,
    world: World,
    doors: Doors,
}

impl Game {
    fn new(mesh: &NavMesh, crowd: impl FnOnce(Options) -> Crowd, doors: Doors, saved_world: &[u8]) -> Self {
        let mut world = World::new(mesh);
        world.restore(saved_world).unwrap();
        Self { crowd: crowd(Options::new().world(&world)), world, doors }
    }

    fn save(&self) -> Vec<u8> {
        self.crowd.save(Options::new().world(&self.world)).unwrap()
    }

    fn reloaded(&self) -> Self {
        let mesh = self.crowd.mesh();
        let restore = |options: Options| Crowd::restore(mesh, &self.save(), options).unwrap();
        Self::new(mesh, restore, self.doors.clone(), &self.world.save())
    }

    fn update(&mut self) {
        self.crowd.update(0.04, Options::new().world(&self.world).doors(&self.doors)).unwrap();
    }

    /// Gives the order that a seed stands for.
    fn act(&mut self, seed: u64) {
        let (mut heap, crowd) = (Heap::new(seed), &mut self.crowd);
        let (place, mesh, ids) = (heap.end(), crowd.mesh().clone(), Vec::from_iter(crowd.agents().map(|own| own.id())));
        match (heap.rng.u32(..20), heap.rng.choice(ids.iter().copied())) {
            (0..7, _) | (_, None) => {
                let mut own = AgentSettings::new(0.25, [0.0, 1.0, 2.0, 3.0][heap.rng.usize(..4)]);
                let mut filter = Filter::new(&mesh);
                mesh.areas().take(1).for_each(|area| _ = filter.set_area_cost(area.name(), 7.0).unwrap());
                mesh.links().take(1).for_each(|link| _ = filter.forbid_link(link.name()).unwrap());
                own.filter = (heap.rng.u32(..4) == 0).then(|| crowd.add_filter(filter).unwrap());
                own.slowed_by_cost = heap.rng.bool();
                _ = crowd.add_agent(place, own, Options::new().world(&self.world));
            }
            (7..12, Some(id)) => crowd.set_goal(id, place).unwrap(),
            (12, _) => ids.iter().for_each(|&id| crowd.set_goal(id, place).unwrap()),
            (13 | 14, _) => crowd.order_group(&ids, GroupOrder::new(place)).unwrap(),
            (15, Some(id)) => crowd.remove_agent(id).unwrap(),
            (16, _) => _ = crowd.add_moving_obstacle(MovingObstacle::new(place, 0.3)).unwrap(),
            (17 | 18, _) => {
                let (world, outline) = (&mut self.world, Obstacle::circle(place, 0.5));
                let oldest = world.edits().next();
                // Some of these are refused, as ground is on a level with several floors.
                _ = match (heap.rng.u32(..6), oldest) {
                    (0, Some(edit)) => world.remove_edit(edit).map(|()| edit),
                    (1, _) => world.add_area("oil", 3.0, &outline),
                    (2, _) => world.add_ground(&outline),
                    (3, _) => world.add_link(&LinkSettings::new("rope", place, heap.end())),
                    _ => world.add_obstacle(&outline),
                };
            }
            _ => {
                self.doors = Doors::new(&mesh);
                let shut = mesh.door_names().filter(|_| heap.rng.bool());
                shut.for_each(|name| self.doors.close(mesh.door(name).unwrap()).unwrap());
            }
        }
    }
}

/// Plays a game beside a twin that is saved and restored, in a new world, at every turn.
fn play(seed: u64, turns: u64) -> Option<Game> {
    let index = if seed.is_multiple_of(2) { IndexBudget::Off } else { IndexBudget::Auto };
    let mesh = bake(&Heap::new(seed).furnished_level(), &settings(0.25, index))?;
    let mut game = Game::new(&mesh, |_| Crowd::new(&mesh), Doors::new(&mesh), &World::new(&mesh).save());
    let mut twin = game.reloaded();
    for turn in 0..turns {
        [&mut game, &mut twin].into_iter().for_each(|each| each.act(1000 * seed + turn));
        twin = twin.reloaded();
        twin.crowd = twin.crowd.clone();
        for _ in 0..5 {
            [&mut game, &mut twin].into_iter().for_each(Game::update);
        }
        assert_eq!(seen(&game.crowd), seen(&twin.crowd), "turn {turn}");
    }
    Some(game)
}

#[test]
fn a_restored_crowd_goes_on_to_the_same_bits_in_an_equal_world() {
    let walking = |game: Game| game.crowd.agents().filter(|agent| agent.state() == State::Walking).count();
    assert!(seeds(12).filter_map(|seed| play(seed, 70)).map(walking).sum::<usize>() > 0);
}

#[test]
fn a_search_that_is_under_way_ends_in_the_same_update() {
    let level = generate::maze(40, 1, generate::Algorithm::Backtracker);
    let mut stage = Stage::on(bake(&level, &settings(RADIUS, IndexBudget::Off)).unwrap()).with_budget(64);
    let id = stage.send(stage.mesh.marker("spawn").unwrap(), stage.mesh.marker("exit").unwrap());
    let (mut crowd, options) = (stage.crowd, Options::new().world(&stage.world));
    (0..3).for_each(|_| crowd.update(0.02, options).unwrap());
    assert_eq!(crowd.agent(id).unwrap().state(), State::Planning);
    let other_world = World::new(&stage.mesh);
    let elsewhere = Options::new().world(&other_world);
    let (mut copy, mut restored) =
        (crowd.clone(), Crowd::restore(&stage.mesh, &crowd.save(options).unwrap(), elsewhere).unwrap());
    while crowd.agent(id).unwrap().velocity() == [0.0; 2] {
        for (each, options) in [(&mut crowd, options), (&mut copy, options), (&mut restored, elsewhere)] {
            each.update(0.02, options).unwrap();
        }
        assert_eq!([seen(&copy), seen(&restored)], [seen(&crowd), seen(&crowd)]);
    }
}

#[test]
fn in_another_world_agents_find_their_ground_and_their_paths_anew() {
    let mut stage = Stage::new(&field(20.0));
    block([-10.0, 0.0], 9).for_each(|[x, y]| _ = stage.send([x, y], [x + 20.0, y]));
    stage.run_for(1.0);
    let bytes = stage.crowd.save(Options::new().world(&stage.world)).unwrap();
    stage.world.add_obstacle(&Obstacle::circle([-6.0, 0.0], 2.0)).unwrap();
    stage.crowd = Crowd::restore(&stage.mesh, &bytes, Options::new().world(&stage.world)).unwrap();
    stage.finish_on_goals(20.0);
}

/// Gives bytes that have been tampered with the checksum that they would have been saved with.
fn seal(bytes: &mut [u8]) {
    let (body, sum) = bytes.split_last_chunk_mut().unwrap();
    let (words, rest) = body.as_chunks();
    let words = words.iter().map(|&word| u64::from_le_bytes(word)).chain(rest.iter().map(|&byte| byte.into()));
    let mix = |sum: u64, word: u64| (sum ^ word).wrapping_mul(0x0100_0000_01b3).rotate_left(29);
    *sum = words.fold(0xcbf2_9ce4_8422_2325, mix).to_le_bytes();
}

#[test]
fn damaged_bytes_and_those_of_another_mesh_or_version_are_refused() {
    let game = play(1, 15).unwrap();
    let (mut bytes, options) = (game.save(), Options::new().world(&game.world));
    let refusal = |bytes: &[u8]| Crowd::restore(game.crowd.mesh(), bytes, options).err();
    for at in 0..bytes.len() {
        bytes[at] ^= 1 << (at % 8);
        assert_eq!([refusal(&bytes), refusal(&bytes[..at])], [const { Some(CrowdError::SaveDamaged) }; 2]);
        bytes[at] ^= 1 << (at % 8);
    }
    let keep = NavMesh::from_bytes(KEEP).unwrap();
    assert_eq!(Crowd::restore(&keep, &bytes, Options::new()).err(), Some(CrowdError::SaveOfOtherMesh));
    bytes[8] = 99;
    seal(&mut bytes);
    assert!(matches!(refusal(&bytes), Some(CrowdError::SaveOfOtherVersion { version: 99, .. })));
}

#[test]
fn wrong_bytes_with_a_right_checksum_cause_no_panic() {
    let mut outcomes = [0; 2];
    for (seed, game) in seeds(4).filter_map(|seed| Some((seed, play(seed, 30)?))) {
        let (saved, options) = (game.save(), Options::new().world(&game.world));
        let mut rng = fastrand::Rng::with_seed(seed);
        for _ in 0..600 {
            let (mut bytes, at) = (saved.clone(), rng.usize(16..saved.len() - 16));
            match rng.u32(..4) {
                0 => bytes[at..at + 8].fill(0xff),
                1 => bytes[at] ^= 0x80,
                _ => bytes[at] = rng.u8(..),
            }
            seal(&mut bytes);
            let restored = Crowd::restore(game.crowd.mesh(), &bytes, options);
            outcomes[usize::from(restored.is_ok())] += 1;
            restored.into_iter().for_each(|mut crowd| (0..2).for_each(|_| crowd.update(0.15, options).unwrap()));
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10));
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let mut stage = Stage::new(&two_rooms(1.0, &[("near", 0.0, 2.0), ("far", 8.0, 2.0)]));
    let small = AgentSettings::new(0.2, person().max_speed);
    let places = (0..800).map(|k| [f64::from(k / 40) * 0.45 - 10.0, f64::from(k % 40) * 0.45 - 9.0]);
    let ids: Vec<_> = places.map(|at| stage.send_as(small, at, [3.0, 0.0])).collect();
    stage.crowd.order_group(&ids[100..200], GroupOrder::new([-15.0, 0.0])).unwrap();
    let runs = [1, 2, 3].map(|threads| {
        let (mut crowd, mut settings) = (stage.crowd.clone(), stage.crowd.settings());
        settings.threads = threads;
        crowd.set_settings(settings).unwrap();
        let mut events = Vec::new();
        for _ in 0..20 {
            crowd.update(0.2, Options::new()).unwrap();
            events.extend_from_slice(crowd.events());
        }
        (events, crowd.save(Options::new()).unwrap())
    });
    assert!(!runs[0].0.is_empty() && runs[1] == runs[0] && runs[2] == runs[0]);
}
