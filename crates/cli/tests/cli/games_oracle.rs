//! Random games, against a flood of their tiles.

use std::collections::BTreeSet;

use serde_json::json;

use crate::check::findings;
use crate::desk::Desk;
use crate::maps::{GAME, WARPS, map, marker, warp};

/// One grid of tiles is cut into 3 by 2 maps, each of this many tiles a side.
const SIDE: usize = 4;
const SIZE: [usize; 2] = [3 * SIDE, 2 * SIDE];
const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

type Tile = [usize; 2];

struct Game {
    open: BTreeSet<Tile>,
    warps: Vec<[Tile; 2]>,
    /// The first is the start.
    markers: Vec<Tile>,
}

fn level_of([x, y]: Tile) -> usize {
    x / SIDE + 3 * (y / SIDE)
}

impl Game {
    fn new(random: &mut fastrand::Rng) -> Self {
        let tiles = (0..SIZE[0]).flat_map(|x| (0..SIZE[1]).map(move |y| [x, y]));
        let open = BTreeSet::from_iter(tiles.filter(|tile| tile.map(|own| own % SIDE) == [1, 1] || random.f64() < 0.6));
        let mut any = || *random.choice(&open).unwrap();
        let markers = std::iter::once([1, 1]).chain((0..8).map(|_| any())).collect();
        Self { warps: (0..3).map(|_| [any(), any()]).collect(), markers, open }
    }

    fn save(&self, desk: &Desk) {
        let (local, mut maps) = (|tile: Tile| tile.map(|own| own % SIDE), Vec::new());
        for (level, name) in NAMES.iter().enumerate() {
            let [left, top] = [level % 3 * SIDE, level / 3 * SIDE];
            let row =
                |y| String::from_iter((left..left + SIDE).map(|x| if self.open.contains(&[x, y]) { '.' } else { '#' }));
            let markers = self.markers.iter().enumerate().filter(|own| level_of(*own.1) == level);
            let markers = markers.map(|(index, &at)| {
                marker(&if index == 0 { "spawn".to_owned() } else { format!("m{index}") }, local(at))
            });
            let warps = self
                .warps
                .iter()
                .filter(|own| level_of(own[0]) == level)
                .map(|&[from, to]| warp(local(from), NAMES[level_of(to)], local(to)));
            desk.write(
                &format!("{name}.tmx"),
                map(&Vec::from_iter((top..top + SIDE).map(row)), &String::from_iter(markers.chain(warps))),
            );
            maps.push(json!({"fileName": format!("{name}.tmx"), "x": 10 * left, "y": 10 * top}));
        }
        desk.write("all.world", json!({"maps": maps}).to_string());
        desk.write("navbake.toml", format!("{GAME}{WARPS}"));
    }

    fn flood(&self, start: Tile) -> BTreeSet<Tile> {
        let (mut reached, mut stack) = (BTreeSet::new(), vec![start]);
        while let Some(tile @ [x, y]) = stack.pop() {
            if self.open.contains(&tile) && reached.insert(tile) {
                stack.extend([[x + 1, y], [x, y + 1], [x.wrapping_sub(1), y], [x, y.wrapping_sub(1)]]);
                stack.extend(self.warps.iter().filter(|own| own[0] == tile).map(|own| own[1]));
            }
        }
        reached
    }
}

#[test]
fn check_names_exactly_what_a_flood_does_not_reach() {
    for seed in 0..30 {
        let (game, desk) = (Game::new(&mut fastrand::Rng::with_seed(seed)), Desk::new());
        game.save(&desk);
        let (reached, run) = (game.flood([1, 1]), desk.run("check --json"));
        let errors = findings(&run, "unreachable");
        let is_entered = |level: usize| reached.iter().any(|&tile| level_of(tile) == level);
        for (level, name) in NAMES.iter().enumerate() {
            let names_it = |error: &&serde_json::Value| {
                let message = error["message"].as_str().unwrap();
                let is_own = error["file"] == format!("{name}.tmx") && message.starts_with("the level");
                is_own || message.split("also cuts off").skip(1).any(|rest| rest.contains(&format!("\"{name}.tmx\"")))
            };
            assert_eq!(
                errors.iter().filter(names_it).count(),
                usize::from(!is_entered(level)),
                "seed {seed}, {name}: {errors:#?}"
            );
        }
        for (index, tile) in game.markers.iter().enumerate().skip(1).filter(|own| is_entered(level_of(*own.1))) {
            let named = errors.iter().flat_map(|error| error["markers"].as_array().unwrap());
            let times = named.filter(|name| name.as_str().unwrap().ends_with(&format!("m{index}"))).count();
            assert_eq!(times, usize::from(!reached.contains(tile)), "seed {seed}, m{index}: {errors:#?}");
        }
        let has_trap = reached.iter().any(|&tile| !game.flood(tile).contains(&[1, 1]));
        assert_eq!(!findings(&run, "no-way-back").is_empty(), has_trap, "seed {seed}");
    }
}

#[test]
fn diff_fails_if_the_start_loses_a_marker_and_never_for_new_ground() {
    let mut losses = 0;
    for seed in 0..30 {
        let (mut random, desk) = (fastrand::Rng::with_seed(seed), Desk::new());
        let mut game = Game::new(&mut random);
        game.save(&desk);
        desk.run("bake -o old").exits(0);
        let before = game.flood([1, 1]);
        let needed = Vec::from_iter(game.markers.iter().chain(game.warps.as_flattened()).copied());
        game.open.retain(|tile| needed.contains(tile) || tile.map(|own| own % SIDE) == [1, 1] || random.f64() < 0.9);
        game.save(&desk);
        desk.run("bake -o new").exits(0);
        let after = game.flood([1, 1]);
        if game.markers.iter().any(|tile| before.contains(tile) && !after.contains(tile)) {
            losses += 1;
            assert_eq!(desk.run("diff old new").status, 1, "seed {seed}");
        }
        assert_eq!(desk.run("diff new old").status, 0, "seed {seed}");
    }
    assert!(losses > 5);
}
