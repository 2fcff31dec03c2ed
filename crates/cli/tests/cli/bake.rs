//! `bake`, `info` and `export`.

use serde_json::{Value, json};

use crate::desk::{Desk, YARD};

#[test]
fn a_bake_sums_itself_up_and_info_and_export_agree() {
    let desk = Desk::new();
    desk.write("a.json", YARD);
    let summary = desk.run("bake a.json").exits(0).stdout;
    let info = desk.run("info a.nav --json").exits(0).json();
    assert!(summary.starts_with(&format!("a.nav: {} polygons, 1 island, ", info["polygons"])), "{summary}");
    assert_eq!(info["bytes"], desk.read("a.nav").len());
    assert_eq!((&info["doors"], &info["markers"]["exit"]), (&json!(["gate"]), &json!([19.0, 8.0, 0.0])));
    let pillar = 200.0 - 6.0 - info["area"].as_f64().unwrap();
    assert!((1.0..1.21).contains(&(pillar / std::f64::consts::PI)), "{pillar}");

    desk.run("export a.nav -o mesh.json").exits(0);
    let mesh: Value = serde_json::from_slice(&desk.read("mesh.json")).unwrap();
    assert_eq!(info["polygons"], mesh["polygons"].as_array().unwrap().len());
    assert_eq!(info["vertices"], mesh["vertices"].as_array().unwrap().len());
}

#[test]
fn a_failed_bake_says_why_and_leaves_the_earlier_file_whole() {
    let desk = Desk::baked(YARD);
    let earlier = desk.read("a.nav");
    desk.run("bake a.json -o a.nav --radius 6").refuses("radius 6 is too large");
    desk.run("bake a.json -o a.nav --radius -1").refuses("no radius");
    desk.run("bake a.json -o a.nav --radius 1 --footprint 0,0").refuses("footprint");
    desk.run_args(&["bake", "a.json", "--footprint", "-1,-1 1,-1 0,-0.5 0,1"]).refuses("not convex");
    desk.run("bake a.json -o a.json").refuses("has a level's ending");
    desk.run("bake missing.json -o a.nav").refuses("missing.json: cannot read");
    for (level, cause) in [
        (YARD.replace("\"doors\"", "\"dors\""), "a.json:5:3: unknown key \"dors\"\n  help: did you mean \"doors\""),
        (YARD.replace("\"cost\": 3", "\"cost\": 0.5"), "area \"mud\": the cost is out of range"),
        (YARD.replace("[19,8]", "[1e999,8]"), "marker \"exit\": the coordinate is out of range"),
        (YARD.replace("\"radius\": 1", "\"radius\": 100"), "obstacles cover all"),
        (r#"{"walkable": []}"#.to_owned(), "no walkable shape"),
    ] {
        desk.write("a.json", level);
        desk.run("bake a.json -o a.nav").refuses(cause);
    }
    assert_eq!(desk.read("a.nav"), earlier);
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 2);
}

#[test]
fn doubtful_shapes_are_warned_of_where_they_are() {
    let desk = Desk::new();
    let level = r#"{"walkable": [{"outline": [[0,0],[12,8],[12,0],[0,8]]},
                                 {"outline": [[0,0],[0.1,0.3],[0.2,0.6]]}],
                    "links": [{"name": "\u001b[2J", "from": [1,4], "to": [50,4]}]}"#;
    desk.write("a.json", level);
    let warnings = desk.run("bake a.json").exits(0).stderr;
    assert!(warnings.contains("a.json:1:15, walkable shape 1: a ring crosses itself"), "{warnings}");
    assert!(warnings.contains("(near 6,4)") && warnings.contains("walkable shape 2: a ring has no area"), "{warnings}");
    assert!(warnings.contains("off the mesh") && !warnings.contains('\u{1b}'), "{warnings}");
}

#[test]
fn a_file_that_is_no_whole_mesh_is_refused_with_its_fault() {
    let desk = Desk::baked(YARD);
    let whole = desk.read("a.nav");
    let changed = |at: usize| [&whole[..at], &[whole[at] ^ 2], &whole[at + 1..]].concat();
    for (bytes, fault) in [
        (whole[..100].to_vec(), "cut short"),
        (changed(200), "damaged"),
        (changed(8), "newer"),
        (YARD.into(), "not a baked"),
    ] {
        desk.write("b.nav", bytes);
        desk.run("info b.nav").refuses(fault);
    }
}
