//! Checks and diffs of levels that warps, worlds and LDtk's references join.

use serde_json::{Value, json};

use crate::check::findings;
use crate::desk::{Desk, Run};
use crate::maps::{GAME, WARPS, map, marker, object, warp};

/// The exit lies behind a wall in `a`, and is reached by way of `b`.
fn game() -> Desk {
    let desk = Desk::new();
    desk.write("navbake.toml", format!("{GAME}{WARPS}"));
    let things =
        [marker("spawn", [0, 0]), warp([1, 0], "b", [0, 0]), warp([3, 0], "b.tmx", [2, 0]), marker("exit", [4, 0])];
    desk.write("a.tmx", map(&["..#.."], &things.concat()));
    desk.write("b.tmx", passage("...#", ""));
    desk
}

fn passage(row: &str, more: &str) -> String {
    map(&[row], &(warp([0, 0], "a", [1, 0]) + &warp([2, 0], "a", [3, 0]) + more))
}

/// Each error and warning, as its level, kind and message.
fn faults(run: &Run) -> Vec<String> {
    let (report, text) = (run.json(), |value: &Value| value.as_str().unwrap().to_owned());
    let each = report["entries"].as_array().unwrap().iter().flat_map(|entry| {
        let own = entry["findings"].as_array().unwrap().iter().filter(|own| own["severity"] != "note");
        own.map(|own| format!("{} {}: {}", text(&entry["name"]), text(&own["kind"]), text(&own["message"])))
    });
    each.collect()
}

#[track_caller]
fn assert_faults(run: Run, expected: &[&str]) {
    let found = faults(&run);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(own, part)| own.contains(part)),
        "{found:#?}"
    );
}

#[test]
fn a_way_may_lead_through_other_levels_and_the_report_says_what_was_tried() {
    let desk = game();
    assert_eq!(desk.run("check --strict --json").exits(0).json()["tested"], json!({"ways": 2, "warps": 4}));
    assert!(desk.run("check").stdout.ends_with("2 ways and 4 warps tried\n"));
    desk.run("check --strict --shard 1/2").exits(0);
    desk.run("check a.tmx --radius 3").exits(1);
}

#[test]
fn a_warp_that_cannot_work_is_one_error() {
    for (broken, why) in [
        (
            warp([1, 0], "cellar", [0, 0]),
            "b.tmx warp: warp \"to cellar\" at 15,5 leads nowhere: there is no level \"cellar\"",
        ),
        (warp([1, 0], "a", [2, 0]), "b.tmx warp: warp \"to a\" at 15,5 lands off the mesh, at 25,5 in \"a.tmx\""),
        (warp([1, 0], "a", [9, 9]), "lands off the mesh"),
        (object("warp", "", [1, 0], &[("map", "a"), ("x", "one"), ("y", "0")]), "its \"x\" is \"one\""),
        (object("warp", "", [1, 0], &[]), "it has no \"map\""),
    ] {
        let desk = game();
        desk.write("b.tmx", passage("...#", &broken));
        assert_faults(desk.run("check --json").exits(1), &[why]);
    }
}

#[test]
fn a_warp_may_land_at_an_object() {
    let desk = Desk::new();
    desk.write("navbake.toml", format!("{GAME}[[game.warps]]\nclass = 'gate'\nlevel = 'map'\nobject = 'place'"));
    let gate = |name, level, place| object("gate", name, [1, 0], &[("map", level), ("place", place)]);
    desk.write("a.tmx", map(&["..#"], &(marker("spawn", [0, 0]) + &gate("out", "b", "in"))));
    desk.write("b.tmx", map(&["..#"], &gate("in", "a", "out")));
    desk.run("check --strict").exits(0);
    desk.write("b.tmx", map(&["..#"], &gate("inn", "a", "out")));
    assert_faults(desk.run("check --json").exits(1), &["\"b.tmx\" has no object \"in\""]);
}

#[test]
fn levels_that_are_cut_off_together_are_one_error_and_a_trap_is_a_warning() {
    let desk = game();
    desk.write("c.tmx", map(&["..#"], &warp([0, 0], "d", [1, 0])));
    desk.write("d.tmx", map(&["..#"], &warp([0, 0], "c", [1, 0])));
    assert_faults(desk.run("check --json").exits(1), &["also cuts off 1 level (\"d.tmx\")"]);
    desk.write("b.tmx", passage("...#", &warp([1, 0], "c", [1, 0])));
    assert_faults(desk.run("check --json").exits(0), &["b.tmx no-way-back: warp \"to c\""]);
    desk.write("navbake.toml", format!("{GAME}{WARPS}[[rules]]\nno_way_back = 'error'"));
    desk.run("check").exits(1);
}

#[test]
fn a_diff_fails_when_a_change_in_one_level_cuts_off_another() {
    let desk = game();
    desk.run("bake -o old").exits(0);
    desk.run("bake").exits(0);
    desk.run("diff old baked --strict").exits(0);
    desk.write("b.tmx", passage(".#.#", ""));
    desk.run("bake").exits(0);
    let run = desk.run("diff old baked --json").exits(1);
    assert!(
        faults(&run).iter().any(|own| own.starts_with("player/b.nav route-broken: 1 marker (\"a.tmx/exit\")")),
        "{}",
        run.stdout
    );

    // A warp is no part of a mesh.
    desk.write("b.tmx", passage("...#", "").replace("value='3'", "value='0'"));
    desk.run("bake").exits(0);
    assert_eq!(desk.read("old/player/b.nav"), desk.read("baked/player/b.nav"));
    assert_faults(desk.run("diff old baked --json").exits(1), &["player/b.nav route-broken"]);
    desk.write("baked/player/navbake-game.json", r#"{"version": 1, "start": 7, "levels": []}"#);
    desk.run("diff old baked").refuses("the game's file is damaged");
}

#[test]
fn the_games_file_is_kept_up_to_date_like_a_baked_one() {
    let (desk, file) = (game(), "baked/player/navbake-game.json");
    desk.run("bake").exits(0);
    let first = desk.read(file);
    desk.run("bake --check").exits(0);
    desk.write("navbake.toml", format!("{GAME}{}", WARPS.replace("tile", "pixel")));
    assert!(desk.run("bake --check").exits(1).stdout.contains("navbake-game.json is out of date"));
    desk.write("b.tmx", "<map");
    desk.run("bake").exits(2);
    assert_eq!(desk.read(file), first);
    desk.write("b.tmx", passage("...#", ""));
    desk.write("navbake.toml", GAME.split("[game]").next().unwrap());
    desk.run("bake").exits(0);
    assert!(!desk.path(file).exists());
}

#[test]
fn ldtk_levels_join_at_their_borders_and_by_references() {
    let level = |name: &str, x: u32, cells: [u8; 3], entities: Value| {
        json!({"identifier": name, "iid": name, "pxWid": 30, "pxHei": 10, "worldX": x, "worldY": 0, "layerInstances": [
            {"__identifier": "Things", "__type": "Entities", "__gridSize": 10, "entityInstances": entities},
            {"__identifier": "Walls", "__type": "IntGrid", "__gridSize": 10, "__cWid": 3, "__cHei": 1, "intGridCsv": cells}]})
    };
    let entity = |kind: &str, id: &str, to: Option<&str>| {
        let fields = Vec::from_iter(to.map(|to| json!({"__identifier": "other", "__value": {"entityIid": to}})));
        json!([{"__identifier": kind, "iid": id, "px": [10, 0], "width": 10, "height": 10, "fieldInstances": fields}])
    };
    let project = |wall: u8| {
        let hall = level("Hall", 0, [1, 0, 0], entity("Spawn", "s", None));
        let yard = level("Yard", 30, [wall, 0, 1], entity("Stairs", "down", Some("up")));
        let cave = level("Cave", 900, [1, 0, 1], entity("Stairs", "up", Some("down")));
        json!({"defs": {}, "worldLayout": "Free", "levels": [cave, hall, yard]}).to_string()
    };
    let desk = Desk::new();
    desk.write("w.ldtk", project(0));
    assert!(desk.run("init").exits(0).stdout.contains("start: \"spawn\" in \"w.ldtk/Hall\""));
    desk.run("check --strict").exits(0);
    desk.write("navbake.toml", "[[levels]]\nfiles = 'w.ldtk'\n[game]\nstart = 'w.ldtk'");
    desk.run("check --strict").exits(0);
    desk.write("w.ldtk", project(1));
    assert_faults(
        desk.run("check --json").exits(1),
        &["the level cannot be reached from the start in \"w.ldtk/Hall\""],
    );
}

#[test]
fn a_world_may_place_its_maps_by_a_pattern_and_stand_for_them() {
    let desk = Desk::new();
    desk.write("navbake.toml", "[[levels]]\nfiles = 'maps/all.world'\n[game]\nstart = 'm_0_0'");
    desk.write(
        "maps/all.world",
        json!({"patterns": [{"regexp": r"m_(\d+)_(\d+)\.tmx", "multiplierX": 20, "multiplierY": 10}]}).to_string(),
    );
    desk.write("maps/m_0_0.tmx", map(&["#."], &marker("spawn", [1, 0])));
    desk.write("maps/m_1_0.tmx", map(&[".#"], ""));
    desk.run("check --strict").exits(0);
    desk.write("maps/m_2_0.tmx", map(&[".#"], ""));
    assert_faults(desk.run("check --json").exits(1), &["maps/m_2_0.tmx unreachable"]);
}

#[test]
fn a_mistake_in_the_games_table_never_passes() {
    for (text, status, words) in [
        (GAME.replace("'a'", "'z'") + WARPS, 1, "\"z\", is no level"),
        (GAME.replace("'a'", "'b'") + WARPS, 1, "has no marker \"spawn\""),
        (GAME.to_owned() + &WARPS.replace("'warp'", "'wrap'"), 1, "did you mean \"Warp\""),
        (GAME.to_owned() + &WARPS.replace("unit = 'tile'", ""), 2, "have no unit"),
        (format!("{GAME}{WARPS}object = 'to'"), 2, "remove `object`"),
        (format!("{GAME}worlds = '*.world'\n{WARPS}"), 1, "no file matches"),
        (GAME.replace("[game]", "bridges = 'Dek'\n[game]") + WARPS, 1, "`bridges = \"Dek\"` picks nothing"),
    ] {
        let desk = game();
        desk.write("navbake.toml", &text);
        let run = desk.run("check").exits(status);
        assert!(run.stdout.contains(words) || run.stderr.contains(words), "{text}\n{}{}", run.stdout, run.stderr);
    }
}

#[test]
fn a_zone_passes_if_any_of_it_is_reached_and_a_check_that_tried_nothing_warns() {
    let desk = Desk::new();
    let zone = |width: u8| format!("<object class='marker' name='nest' x='10' width='{width}' height='10'/>");
    desk.write("a.tmx", map(&["..###.."], &(marker("spawn", [0, 0]) + &zone(50))));
    assert_eq!(findings(&desk.run("check a.tmx --radius 3 --json").exits(0), "off-mesh").len(), 0);
    desk.write(
        "a.tmx",
        map(&["..###.."], &(marker("spawn", [0, 0]) + &marker("bat", [3, 0]) + &marker("rat", [3, 0]))),
    );
    assert_eq!(findings(&desk.run("check a.tmx --json").exits(1), "off-mesh")[0]["markers"], json!(["bat", "rat"]));
    desk.write("a.tmx", map(&["..###.."], ""));
    assert_faults(desk.run("check a.tmx --strict --json").exits(1), &["untested: no way was tried"]);
}
