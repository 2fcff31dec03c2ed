//! What `init` makes of a game that has habits of its own.

use crate::desk::{Desk, YARD, repository};
use crate::maps::{map, object};

fn project(desk: &Desk) -> String {
    String::from_utf8(desk.read("navbake.toml")).unwrap()
}

/// Two maps whose walls are in a layer `Meta`, and whose portals have these properties beside `target`.
fn game(landing: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    let portal = |level| object("Portal", "gate", [3, 0], &[&[("target", level), ("delay", "2")], landing].concat());
    let with_meta = |objects: String| map(&["#....", "#...."], &objects).replace("Collision", "Meta");
    desk.write(
        "maps/town.tmx",
        with_meta(portal("inn") + &object("PlayerStart", "", [1, 0], &[]) + &object("Enemy spawn", "", [0, 0], &[])),
    );
    desk.write("maps/inn.tmx", with_meta(portal("town.tmx")));
    desk
}

#[test]
fn it_proposes_the_walls_the_markers_the_warps_the_start_and_the_radius() {
    for (landing, line) in [
        (&[("destX", "2"), ("destY", "1")][..], "unit = \"tile\""),
        (&[("to_x", "25"), ("to_y", "15")], "unit = \"pixel\""),
        (&[("arrive", "gate")], "object = \"arrive\""),
    ] {
        let desk = game(landing);
        assert!(desk.run("init").exits(0).stdout.contains("warps: 2 objects of class \"portal\""));
        let text = project(&desk);
        for line in [
            line,
            "radius = 3.75 ",
            "also_obstacles = \"Meta\"",
            "markers = \"PlayerStart\"",
            "\nstart = \"maps/town.tmx\"",
        ] {
            assert!(text.contains(line), "{line} is not in {text}");
        }
        assert!(desk.run("check --strict").exits(0).stdout.contains("2 warps tried"));
    }
}

#[test]
fn warps_whose_landing_is_not_known_are_only_suggested() {
    let desk = game(&[]);
    desk.run("init").exits(0);
    let text = project(&desk);
    assert!(text.contains("# [[game.warps]]") && text.contains("# start = "), "{text}");
    desk.run("check").exits(0);
}

#[test]
fn it_leaves_out_automapping_rules_and_tileset_images() {
    let desk = game(&[]);
    desk.write("maps/rules.txt", "# Cliffs\nauto/cliffs.tmx\n");
    desk.write("maps/auto/cliffs.tmx", map(&["#."], ""));
    desk.write(
        "maps/shore.tmx",
        map(&["#."], "").replace("Collision", "input_Ground").replace("Things", "output_Ground"),
    );
    desk.write("art/tiles.tsx", "<tileset><image source=\"collision.png\"/></tileset>");
    for name in ["art/collision.png", "art/cave-mask.png"] {
        desk.write(name, std::fs::read(repository("levels/cave-mask.png")).unwrap());
    }
    let said = desk.run("init").exits(0).stdout;
    assert!(
        said.contains("3 level files") && said.contains("rules: \"maps/auto/cliffs.tmx\", \"maps/shore.tmx\""),
        "{said}"
    );
    assert_eq!(desk.run("check --json").json()["entries"].as_array().unwrap().len(), 3);
}

#[test]
fn levels_of_different_units_share_a_radius_in_tiles() {
    let desk = game(&[]);
    desk.write("yard.json", YARD);
    desk.run("init").exits(0);
    desk.run("bake").exits(0);
    let radius = |file: &str| desk.run(&format!("info baked/player/{file}.nav --json")).json()["radius"].as_f64();
    assert_eq!([radius("yard"), radius("maps/inn")], [Some(0.375), Some(3.75)]);
}

#[test]
fn in_a_project_advice_is_a_line_of_its_file() {
    let desk = game(&[]);
    desk.write("navbake.toml", "[[levels]]\nfiles = 'maps/*.tmx'");
    assert!(desk.run("check").stdout.contains("`also_obstacles = \"Meta\"`"));
}
