//! `generate`, with its levels read back by the other commands.

use crate::desk::Desk;

#[test]
fn every_kind_is_seeded_and_can_be_crossed() {
    let desk = Desk::new();
    let mazes = ["binary-tree", "sidewinder", "aldous-broder", "wilson", "backtracker"];
    let kinds =
        mazes.map(|name| format!("maze --algorithm {name}")).into_iter().chain(["rooms".into(), "scatter".into()]);
    let mut seen = Vec::new();
    for kind in kinds {
        for (size, seed, name) in [(5, 1, "a"), (5, 1, "again"), (5, 2, "other"), (1, 1, "least")] {
            desk.run(&format!("generate {kind} --size {size} --seed {seed} -o {name}.json")).exits(0);
        }
        assert_eq!(desk.read("a.json"), desk.read("again.json"), "{kind}");
        for level in [desk.read("a.json"), desk.read("other.json")] {
            assert!(!seen.contains(&level), "{kind}");
            serde_json::from_slice::<serde_json::Value>(&level).unwrap();
            seen.push(level);
        }
        for name in ["a", "least"] {
            desk.run(&format!("bake {name}.json --radius 0.4 -o a.nav")).exits(0);
            desk.run("path a.nav --from spawn --to exit").exits(0);
        }
    }
}

#[test]
fn a_written_level_bakes_as_the_one_that_the_benchmarks_use() {
    let desk = Desk::new();
    desk.run("generate scatter --size 6 --seed 3 -o a.json").exits(0);
    desk.run("bake a.json -o a.nav").exits(0);
    let bake = navbake_baker::bake(&navbake_lab::generate::scatter(6, 3), &Default::default()).unwrap();
    assert!(desk.read("a.nav") == bake.bytes());
}

#[test]
fn bad_requests_are_refused_and_leave_the_file_whole() {
    let desk = Desk::new();
    desk.write("a.json", "earlier");
    desk.run("generate cave -o a.json").refuses("maze, rooms, scatter");
    desk.run("generate maze --size 0 -o a.json").refuses("--size");
    desk.run("generate maze --size 4000000000 -o a.json").refuses("at most 1000");
    desk.run("generate rooms --algorithm wilson -o a.json").refuses("is for a maze");
    desk.run("generate maze -o a.tmx").refuses("ends in .json");
    assert_eq!(desk.read("a.json"), b"earlier");
}
